//! Reads P6's activities.

use super::reader::P6Reader;
use super::tables::Row;
use super::words::{self, Status};
use crate::importer::combined;
use model::*;
use rustc_hash::FxHashSet;

fn damaged(line: usize, how: String) -> Fault {
    Fault::new(
        Code::Unreadable,
        format!("Line {line}"),
        format!("{how}, so the file is damaged"),
        "Export the file from P6 again",
    )
}

impl<'t> P6Reader<'t> {
    pub fn read_activities(&mut self) -> Result<(), Fault> {
        let place = |row: Row<'t>| {
            (
                (self.summaries.get(row.get("wbs_id")).copied(), row.get("task_id").parse::<i64>().ok()),
                row.table,
                row.source,
            )
        };
        let rows = self.tables.rows_up_to("TASK", &["task_id", "proj_id", "wbs_id"]).filter(|row| self.owns(row));
        let mut lines = rows.map(place).collect::<Vec<_>>();
        let mut on_resources = FxHashSet::default();
        let mut suspensions = Vec::new();
        let now = self.own_rows("PROJECT").next().and_then(|row| self.date(&row, "last_recalc_date"));
        limits::TASKS.check(lines.len())?;
        // In the order of the outline, which is then the same in both forms of a file.
        lines.sort_by_key(|line| line.0);
        for row in lines.into_iter().map(|(_, table, line)| table.row(line, table.columns.len())) {
            let key = row.get("task_id");
            let is_short = row.stops_before("task_code");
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
            if matches!(row.get("task_type"), words::ON_RESOURCES | "Resource Dependent") {
                on_resources.insert(task);
            }
            self.read_external_dates(&row, task);
            suspensions.extend(self.suspension_to_come(&row, task, now).map(|pause| (task, pause)));
        }
        // Lags count on the activities' own calendars, so the links are read before any of those is replaced.
        self.read_links()?;
        self.read_assignments(&on_resources, now)?;
        suspensions.into_iter().try_for_each(|(task, pause)| self.suspend(task, pause))
    }

    fn read_external_dates(&mut self, row: &Row, task: TaskId) {
        let [first, last] =
            ["external_early_start_date", "external_late_end_date"].map(|column| self.date(row, column));
        if self.heeds_other_projects && first.or(last).is_some() {
            self.into.add_outside_dates(task, first, last);
        }
    }

    /// The time from an activity's suspend date to its resume date, if its work is still going on.
    fn suspension_to_come(&mut self, row: &Row, task: TaskId, now: Option<Instant>) -> Option<Span> {
        let actuals = self.into.project.tasks[task].planning.actuals?;
        let (start, finish) = (self.date(row, "suspend_date")?, actuals.resume?);
        (start > now?).then_some(Span { start, finish })
    }

    /// Gives the activity a calendar of its own, in which the pause is not worked.
    fn suspend(&mut self, id: TaskId, Span { start, finish }: Span) -> Result<(), Fault> {
        let project = &mut self.into.project;
        let task = &mut project.tasks[id];
        task.planning.actuals = task.planning.actuals.map(|actuals| Actuals { resume: None, ..actuals });
        let finish = finish.min(Instant(start.0 + i64::from(limits::HORIZON_YEARS) * 365 * MINUTES_PER_DAY));
        if finish <= start {
            return Ok(());
        }
        let minute = |instant: Instant| (instant.0 - instant.day().midnight().0) as u16;
        let until = Shift { opens: 0, closes: minute(start) };
        let from = Shift { opens: minute(finish), ..Shift::ALL_DAY };
        let on = |day: Day, hours: Vec<Shift>| CalendarException { from: day, to: day, hours };
        let exceptions = match start.day() == finish.day() {
            true => vec![on(start.day(), vec![until, from])],
            false => vec![
                CalendarException { from: start.day(), to: finish.day(), hours: Vec::new() },
                on(start.day(), vec![until]),
                on(finish.day(), vec![from]),
            ],
        };
        let own = &project.calendars[task.calendar.or(project.calendar).unwrap_or_default()];
        let hours = combined(own, &Calendar { exceptions, ..Calendar::round_the_clock() }, true);
        let calendar = Calendar { id: format!("{}, {} suspended", own.id, task.id), ..hours };
        let text = "These activities are to be suspended, so each has a calendar of its own without that time";
        self.into.notes.about(NoteKind::Assumed, text, &task.id);
        let calendar = self.into.add_calendar(calendar)?;
        self.into.replace_calendar(id, calendar);
        Ok(())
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
                span: Span { start: actuals.map_or(span.start, |actuals| actuals.start.min(span.start)), ..span },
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
            calendar: if calendar == self.into.project.calendar { None } else { calendar },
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
                let shown = shown?;
                (shown.start, (status == Status::Complete).then_some(shown.finish))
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
    }
}
