//! Reads P6's activities, with their links and resources.

use super::read::Reader;
use super::tables::Row;
use super::words::{self, Status};
use crate::importer::combined;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

fn damaged(line: usize, how: String) -> Fault {
    Fault::new(
        Code::Unreadable,
        format!("Line {line}"),
        format!("{how}, so the file is damaged"),
        "Export the file from P6 again",
    )
}

impl<'t> Reader<'t> {
    pub fn read_activities(&mut self) -> Result<(), Fault> {
        let place = |row: Row<'t>| {
            (
                (self.summaries.get(row.get("wbs_id")).copied(), row.get("task_id").parse::<i64>().ok()),
                row.table,
                row.source,
            )
        };
        let rows = self.tables.rows_up_to("TASK", &["task_id", "proj_id", "wbs_id"]).filter(|row| self.owns(row));
        let (mut lines, mut on_resources) = (rows.map(place).collect::<Vec<_>>(), FxHashSet::default());
        limits::TASKS.check(lines.len())?;
        // In the order of the outline, which is then the same in both forms of a file.
        lines.sort_by_key(|line| line.0);
        for row in lines.into_iter().map(|(_, table, line)| table.row(line, table.columns.len())) {
            let (key, is_short) = (row.get("task_id"), row.stops_before("task_code"));
            if key.is_empty() || is_short {
                let missing = self.field_name(&row, if is_short { "task_code" } else { "task_id" });
                return Err(damaged(row.line, format!("this activity has no {missing}")));
            }
            let task = self.read_activity(&row);
            self.keys.remember("TASK", &task.id, key);
            let task = self.into.project.tasks.push(task);
            if self.tasks.insert(key.into(), task).is_some() {
                return Err(damaged(row.line, format!("a second activity has the number {}", quoted(key))));
            }
            on_resources
                .extend(matches!(row.get("task_type"), words::ON_RESOURCES | "Resource Dependent").then_some(task));
        }
        self.read_assignments(&on_resources)?;
        self.read_links()
    }

    fn hours(&mut self, row: &Row, hours: Option<f64>) -> Option<WorkTime> {
        Some(self.into.work(hours? * 60.0, || format!("Line {}", row.line)))
    }

    fn span(&mut self, row: &Row, [start, finish]: [&str; 2]) -> Option<Span> {
        self.date(row, start).zip(self.date(row, finish)).map(|(start, finish)| Span { start, finish })
    }

    fn read_activity(&mut self, row: &Row) -> Task {
        let wanted = Some(row.text("task_code")).filter(|code| !code.is_empty()).unwrap_or(row.get("task_id").into());
        let id = self.into.ids.claim(&wanted);
        if id != wanted {
            self.into.notes.about(NoteKind::Assumed, "These activities' IDs were taken, and have been numbered", &id);
        }
        let role = self.word(row, "task_type", words::ROLES).unwrap_or_default();
        let is_milestone = matches!(role, Role::StartMilestone | Role::FinishMilestone);
        let [planned, remaining] = ["target_drtn_hr_cnt", "remain_drtn_hr_cnt"].map(|column| {
            let hours = self.amount(row, column);
            if is_milestone { Some(WorkTime::ZERO) } else { self.hours(row, hours) }
        });
        if planned.or(remaining).is_none() {
            self.into.notes.about(
                NoteKind::Assumed,
                "These activities have no duration in the file, and were given none",
                &id,
            );
        }
        let calendar = self.calendars.get(row.get("clndr_id")).copied();
        if calendar.is_none() && !row.get("clndr_id").is_empty() && !self.calendars.is_empty() {
            self.into.notes.about(
                NoteKind::Assumed,
                "These activities' calendars are not in the file, so they use the project's",
                &id,
            );
        }
        // P6 shows the remaining dates. They differ from the early ones after its own levelling.
        let rest = self.span(row, ["restart_date", "reend_date"]);
        let early = self.span(row, ["early_start_date", "early_end_date"]).or(rest);
        let late = self
            .span(row, ["late_start_date", "late_end_date"])
            .or_else(|| self.span(row, ["rem_late_start_date", "rem_late_end_date"]));
        let shown = rest.or(early).or_else(|| self.span(row, ["target_start_date", "target_end_date"]));
        let actuals = self.read_actuals(row, &id, remaining.or(planned).unwrap_or_default(), shown);
        let baseline = match actuals {
            Some(Actuals { start, finish: Some(finish), .. }) => {
                Some(Baseline { span: Span { start, finish }, early: None, late: None })
            }
            _ => shown.map(|span| Baseline {
                span: Span { start: actuals.map_or(span.start, |actuals| actuals.start), ..span },
                early,
                late,
            }),
        };
        if !row.get("expect_end_date").is_empty() && actuals.is_none_or(|actuals| actuals.finish.is_none()) {
            let text = "These activities have an expected finish. They keep the remaining duration that P6 last gave them, \
                        and if they move, an export clears the date";
            self.into.notes.about(NoteKind::Approximated, text, &id);
        }
        // P6 schedules what remains, even of an activity that has not started.
        let to_schedule = remaining.filter(|&remaining| actuals.is_none() && remaining > WorkTime::ZERO);
        let mut task = Task {
            id,
            name: Some(row.text("task_name")).filter(|name| !name.is_empty()),
            duration: to_schedule.or(planned).or(remaining).unwrap_or_default(),
            calendar: calendar.filter(|_| calendar != self.into.project.calendar),
            planning: Planning {
                parent: self.summaries.get(row.get("wbs_id")).copied(),
                role,
                actuals,
                baseline,
                ..Planning::default()
            }
            .into(),
            ..Task::default()
        };
        self.read_constraints(row, &mut task);
        task
    }

    fn read_actuals(&mut self, row: &Row, id: &str, remaining: WorkTime, shown: Option<Span>) -> Option<Actuals> {
        let status = self.word(row, "status_code", words::STATUSES);
        let (start, finish) = (self.date(row, "act_start_date"), self.date(row, "act_end_date"));
        let (start, finish) = match (status, start.or(finish)) {
            (Some(Status::Waiting), _) | (None, None) => return None,
            (Some(Status::Active), Some(start)) => (start, None),
            (Some(Status::Complete), Some(start)) => (start, finish.or(Some(start))),
            (None, Some(start)) => (start, finish),
            (Some(status), None) => {
                self.into.notes.about(NoteKind::Assumed, "These activities have started, but have no actual dates; their planned ones stand in, if they have any", id);
                (shown?.start, shown.filter(|_| status == Status::Complete).map(|span| span.finish))
            }
        };
        let resume = self.date(row, "resume_date");
        Some(self.into.actuals(id, start, finish, remaining, resume))
    }

    fn read_constraints(&mut self, row: &Row, task: &mut Task) {
        for [kind, date] in [["cstr_type", "cstr_date"], ["cstr_type2", "cstr_date2"]] {
            let Some(kind) = self.word(row, kind, words::CONSTRAINTS) else { continue };
            match (kind, self.date(row, date)) {
                (None, _) => task.planning.as_late_as_possible = true,
                (_, None) => self.into.notes.about(
                    NoteKind::LeftOut,
                    "These activities have a constraint with no date",
                    &task.id,
                ),
                (Some((kind, is_mandatory)), Some(date)) => {
                    task.add_constraint(Constraint { kind, date, is_mandatory })
                }
            }
        }
        let [first, last] = ["external_early_start_date", "external_late_end_date"]
            .map(|column| self.date(row, column).filter(|_| self.heeds_other_projects));
        if first.or(last).is_some() {
            task.not_before = task.not_before.max(first);
            task.add_deadline(last);
            self.into.notes.about(NoteKind::Approximated, LINKED_OUTSIDE, &task.id);
        }
    }

    fn read_links(&mut self) -> Result<(), Fault> {
        let (mut others, mut clocks) = (None::<FxHashMap<&str, Row>>, None);
        for row in self.tables.rows("TASKPRED") {
            let ends = ["pred_task_id", "task_id"].map(|column| self.tasks.get(&row.key(column)).copied());
            if ends == [None; 2] {
                if row.get("proj_id") == self.project {
                    self.into.not_understood::<()>(
                        row.line,
                        &self.field_name(&row, "task_id"),
                        row.get("task_id"),
                        "an activity in the file",
                    );
                }
                continue;
            }
            // Some versions write PR_FS1.
            let kind = self
                .field(&row, "pred_type", "a kind of link", |text| {
                    words::meaning(words::LINK_KINDS, text.trim_end_matches('1'))
                })
                .unwrap_or_default();
            let lag = self.number(&row, "lag_hr_cnt");
            let lag = self.hours(&row, lag).unwrap_or_default();
            if let [Some(from), Some(to)] = ends {
                self.into.project.links.push(Link { from, to, kind, lag, ..Link::default() });
                limits::LINKS.check(self.into.project.links.len())?;
            } else {
                let others = others
                    .get_or_insert_with(|| self.tables.rows("TASK").map(|row| (row.get("task_id"), row)).collect());
                let other = others.get(row.get(if ends[0].is_none() { "pred_task_id" } else { "task_id" }));
                let clocks = clocks.get_or_insert_with(|| Clocks::new(&self.into.project));
                self.read_outside_link(ends, other, kind, lag, clocks);
            }
        }
        self.lag_calendar.apply(&mut self.into.project);
        Ok(())
    }

    /// The other project's dates are taken as they stand.
    fn read_outside_link(
        &mut self,
        ends: [Option<TaskId>; 2],
        other: Option<&Row>,
        kind: LinkKind,
        lag: WorkTime,
        clocks: &Clocks,
    ) {
        let (is_incoming, Some(own)) = (ends[0].is_none(), ends[0].or(ends[1])) else { return };
        let columns: &[&str] = match (is_incoming, kind.leaves_finish(), kind.enters_finish()) {
            (true, true, _) => &["act_end_date", "early_end_date", "reend_date"],
            (true, false, _) => &["act_start_date", "early_start_date", "restart_date"],
            (false, _, true) => &["late_end_date", "rem_late_end_date"],
            (false, _, false) => &["late_start_date", "rem_late_start_date"],
        };
        let date = other
            .filter(|_| self.heeds_other_projects)
            .and_then(|row| columns.iter().find_map(|column| self.date(row, column)));
        let task = &mut self.into.project.tasks[own];
        let Some(date) = date else {
            return self.into.notes.about(
                NoteKind::LeftOut,
                "These have a link to an activity that is not in the file, has no dates, or is set to be ignored",
                &task.id,
            );
        };
        let (clock, is_on_finish) =
            (clocks.of(task.calendar), if is_incoming { kind.enters_finish() } else { kind.leaves_finish() });
        let kind = if is_on_finish { ConstraintKind::FinishOn } else { ConstraintKind::StartOn };
        let span = Constraint::new(kind, clock.after(date, if is_incoming { lag } else { -lag }))
            .span(clock, task.work_left());
        if is_incoming {
            task.not_before = task.not_before.max(Some(span.start));
        } else {
            task.add_deadline(Some(span.finish));
        }
        self.into.notes.about(NoteKind::Approximated, LINKED_OUTSIDE, &task.id);
    }

    fn read_assignments(&mut self, on_resources: &FxHashSet<TaskId>) -> Result<(), Fault> {
        let uses = self
            .tables
            .rows_up_to("TASKRSRC", &["task_id", "rsrc_id"])
            .filter(|row| self.tasks.contains_key(&row.key("task_id")));
        let used: FxHashSet<&str> = uses.map(|row| row.get("rsrc_id")).collect();
        let used: std::collections::BTreeSet<_> = used.into_iter().map(|key| (key.len(), key)).collect();
        let resources: FxHashMap<&str, Row> = self.tables.rows("RSRC").map(|row| (row.get("rsrc_id"), row)).collect();
        let mut rates = FxHashMap::<&str, Vec<Row>>::default();
        self.tables.rows("RSRCRATE").for_each(|row| rates.entry(row.get("rsrc_id")).or_default().push(row));
        let now = self.own_rows("PROJECT").next().and_then(|row| self.date(&row, "last_recalc_date"));
        let mut worked_on = std::collections::BTreeMap::<TaskId, Vec<&str>>::new();
        let read = |(_, key)| {
            let row = resources.get(key).filter(|_| !str::is_empty(key))?;
            Some((key, (self.read_resource(row, rates.get(key).map_or(&[], Vec::as_slice), now), row.get("clndr_id"))))
        };
        let known: FxHashMap<&str, _> = used.into_iter().filter_map(read).collect();
        for row in self.tables.rows("TASKRSRC") {
            let Some(&task) = self.tasks.get(&row.key("task_id")) else { continue };
            let Some(&(resource, calendar)) = known.get(row.get("rsrc_id")) else {
                let text = "These activities are assigned only a role, or a resource that is not in the file";
                self.into.notes.about(NoteKind::LeftOut, text, &self.into.project.tasks[task].id);
                continue;
            };
            let is_material = self.into.project.resources[resource].kind == ResourceKind::Material;
            let units = self.units(&row, task, is_material);
            self.into.add_need(task, resource, units);
            if on_resources.contains(&task) && !is_material {
                worked_on.entry(task).or_default().push(calendar);
            }
        }
        self.into.project.tasks.iter_mut().for_each(|task| task.needs.sort_by_key(|need| need.resource));
        self.take_resources_calendars(worked_on)
    }

    fn read_resource(&mut self, row: &Row, rates: &[Row], now: Option<Instant>) -> ResourceId {
        let mut limits: Vec<_> = rates
            .iter()
            .filter_map(|rate| Some((self.date(rate, "start_date"), self.amount(rate, "max_qty_per_hr")?)))
            .collect();
        limits.sort_by_key(|&(from, _)| from);
        let in_force = limits.partition_point(|&(from, _)| from <= now).saturating_sub(1);
        let (name, kind) =
            (row.text("rsrc_name"), self.word(row, "rsrc_type", words::RESOURCE_KINDS).unwrap_or_default());
        let id = [row.text("rsrc_short_name"), name.clone()]
            .into_iter()
            .find(|id| !id.is_empty())
            .unwrap_or(row.get("rsrc_id").into());
        let resource = self.into.add_resource(&id, Some(&name), kind, limits.get(in_force).map(|limit| limit.1));
        let added = &self.into.project.resources[resource];
        if kind != ResourceKind::Material
            && limits[in_force.min(limits.len())..].windows(2).any(|pair| pair[0].1 != pair[1].1)
        {
            self.into.notes.about(
                NoteKind::Approximated,
                "These resources' limits change over time; the one at the data date holds throughout",
                added.label(),
            );
        }
        self.keys.remember("RSRC", &added.id, row.get("rsrc_id"));
        resource
    }

    fn units(&mut self, row: &Row, task: TaskId, is_material: bool) -> f64 {
        if is_material {
            return self.amount(row, "target_qty").or_else(|| self.amount(row, "remain_qty")).unwrap_or(0.0);
        }
        if self.number(row, "relag_drtn_hr_cnt").is_some_and(|lag| lag > 0.0) || !row.get("curv_id").is_empty() {
            let text = "These activities' resources have a lag or a curve, but are held evenly from start to finish";
            self.into.notes.about(NoteKind::Approximated, text, &self.into.project.tasks[task].id);
        }
        let task = &self.into.project.tasks[task];
        let [left, whole] = [task.work_left(), task.duration].map(|work| work.0 as f64 / 60.0);
        let (is_started, remaining) =
            (task.planning.actuals.is_some() && left > 0.0, self.amount(row, "remain_qty_per_hr"));
        let rate = remaining.filter(|&rate| rate > 0.0 || is_started).or_else(|| self.amount(row, "target_qty_per_hr"));
        let mut spread = |column, hours: f64| Some(self.amount(row, column).filter(|_| hours > 0.0)? / hours);
        rate.or(remaining).or_else(|| spread("remain_qty", left)).or_else(|| spread("target_qty", whole)).unwrap_or(1.0)
    }

    /// A resource-dependent activity is worked on whenever one of its resources works.
    fn take_resources_calendars(
        &mut self,
        worked_on: std::collections::BTreeMap<TaskId, Vec<&'t str>>,
    ) -> Result<(), Fault> {
        let (rows, mut known) = (self.calendar_rows(), FxHashMap::<Vec<&str>, CalendarId>::default());
        for (task, mut keys) in worked_on {
            if keys.extract_if(.., |key| !rows.contains_key(key)).count() > 0 {
                let text = "These activities depend on a resource whose calendar is not in the file, and do without it";
                self.into.notes.about(NoteKind::Assumed, text, &self.into.project.tasks[task].id);
            }
            keys.sort_unstable();
            keys.dedup();
            if keys.len() > 1 {
                let text =
                    "These activities' resources have different calendars; work goes on whenever one of them works";
                self.into.notes.about(NoteKind::Approximated, text, &self.into.project.tasks[task].id);
            }
            let calendar = match (&keys[..], known.get(&keys)) {
                ([], _) => continue,
                (_, Some(&calendar)) => calendar,
                ([key], _) if self.calendars.contains_key(key) => self.calendars[key],
                (_, None) => {
                    let each: Result<Vec<_>, _> =
                        keys.iter().map(|key| self.calendar_of(&rows[key], &rows, true)).collect();
                    let Some(either) =
                        each?.into_iter().reduce(|a, b| combined(&a, &b, false)).filter(|either| !either.has_no_work())
                    else {
                        continue;
                    };
                    if keys.len() == 1 {
                        self.add_calendar(keys[0], either)?
                    } else {
                        self.into.add_calendar(either)?
                    }
                }
            };
            known.insert(keys, calendar);
            self.into.project.tasks[task].calendar =
                Some(calendar).filter(|&own| Some(own) != self.into.project.calendar);
        }
        Ok(())
    }
}

const LINKED_OUTSIDE: &str = "These are linked to another project, whose dates stand as a first start or a deadline";
