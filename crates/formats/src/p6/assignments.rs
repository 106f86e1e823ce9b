//! Reads P6's resources and their assignments to activities.

use super::reader::P6Reader;
use super::tables::Row;
use super::words;
use crate::assignments::{Assignment, Durations};
use crate::importer::combined;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

impl<'t> P6Reader<'t> {
    pub fn read_assignments(&mut self, on_resources: &FxHashSet<TaskId>, now: Option<Instant>) -> Result<(), Fault> {
        let uses = self
            .tables
            .rows_up_to("TASKRSRC", &["task_id", "rsrc_id"])
            .filter(|row| self.tasks.contains_key(&row.key("task_id")));
        let used: FxHashSet<&str> = uses.map(|row| row.get("rsrc_id")).collect();
        let used: BTreeSet<_> = used.into_iter().map(|key| (key.len(), key)).collect();
        let resources: FxHashMap<&str, Row> = self.tables.rows("RSRC").map(|row| (row.get("rsrc_id"), row)).collect();
        let mut rates = FxHashMap::<&str, Vec<Row>>::default();
        self.tables.rows("RSRCRATE").for_each(|row| rates.entry(row.get("rsrc_id")).or_default().push(row));
        let clocks = Clocks::new(&self.into.project);
        let mut listed = Vec::new();
        let mut worked_on = BTreeMap::<TaskId, Vec<&str>>::new();
        let read = |(_, key)| {
            if str::is_empty(key) {
                return None;
            }
            let row = resources.get(key)?;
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
            let kind = self.into.project.resources[resource].kind;
            listed.push((task, resource, self.read_assignment(&row, task, kind, &clocks)));
            if on_resources.contains(&task) && kind != ResourceKind::Material {
                worked_on.entry(task).or_default().push(calendar);
            }
        }
        self.into.add_assignments(listed);
        self.take_resources_calendars(worked_on)
    }

    fn read_resource(&mut self, row: &Row, rates: &[Row], now: Option<Instant>) -> ResourceId {
        let mut limits: Vec<_> = rates
            .iter()
            .filter_map(|rate| Some((self.date(rate, "start_date"), self.amount(rate, "max_qty_per_hr")?)))
            .collect();
        limits.sort_by_key(|&(from, _)| from);
        let in_force = limits.partition_point(|&(from, _)| from <= now).saturating_sub(1);
        let name = row.text("rsrc_name");
        let kind = self.word(row, "rsrc_type", words::RESOURCE_KINDS).unwrap_or_default();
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

    fn read_assignment(&mut self, row: &Row, id: TaskId, kind: ResourceKind, clocks: &Clocks) -> Assignment {
        let [planned, remaining, regular, overtime] =
            ["target_qty", "remain_qty", "act_reg_qty", "act_ot_qty"].map(|column| self.amount(row, column));
        let durations = Durations::of(&self.into.project.tasks[id]);
        let units = match kind {
            ResourceKind::Material => planned.or(remaining).unwrap_or(0.0),
            _ => self.rate(row, id, planned, remaining),
        };
        let even = Assignment::even(units.min(Resource::UNLIMITED), kind, durations);
        let is_started = self.into.project.tasks[id].planning.actuals.is_some();
        let overtime = overtime.unwrap_or(0.0);
        let mut assignment = Assignment {
            key: Some(row.get("taskrsrc_id").into()),
            planned: planned.or(if is_started { None } else { remaining }).unwrap_or(even.planned),
            remaining: remaining.or(if is_started { None } else { planned }).unwrap_or(even.remaining),
            actual: regular.unwrap_or(even.actual) + overtime,
            overtime,
            ..even
        };
        if kind != ResourceKind::Material {
            self.place_assignment(row, id, &mut assignment, clocks);
        }
        assignment
    }

    /// How many of the resource work at once.
    fn rate(&mut self, row: &Row, task: TaskId, planned: Option<f64>, remaining: Option<f64>) -> f64 {
        let task = &self.into.project.tasks[task];
        if !row.get("curv_id").is_empty() {
            let text = "These activities' resources have a curve, but are held evenly from start to finish";
            self.into.notes.about(NoteKind::Approximated, text, &task.id);
        }
        let [left, whole] = [task.work_left(), task.duration].map(|work| work.0 as f64 / 60.0);
        let is_started = task.planning.actuals.is_some() && left > 0.0;
        let stated = self.amount(row, "remain_qty_per_hr");
        let rate = stated.filter(|&rate| rate > 0.0 || is_started).or_else(|| self.amount(row, "target_qty_per_hr"));
        let spread = |amount: Option<f64>, hours: f64| if hours > 0.0 { Some(amount? / hours) } else { None };
        rate.or(stated).or(spread(remaining, left)).or(spread(planned, whole)).unwrap_or(1.0)
    }

    /// An assignment starts after its lag, and lasts as long as its hours take at its rate.
    fn place_assignment(&mut self, row: &Row, id: TaskId, assignment: &mut Assignment, clocks: &Clocks) {
        let [lag, planned_lag] = ["relag_drtn_hr_cnt", "target_lag_drtn_hr_cnt"].map(|column| {
            let hours = self.number(row, column);
            self.hours(row, hours)
        });
        let own_start = if lag.is_none() { self.date(row, "restart_date") } else { None };
        let task = &self.into.project.tasks[id];
        let Durations { whole, left } = Durations::of(task);
        let is_started = task.planning.actuals.is_some();
        let by_dates = (task.planning.baseline.and_then(|baseline| baseline.early).zip(own_start))
            .map(|(early, start)| clocks.of(task.calendar).between(early.start, start));
        let lag = lag.or(by_dates).or(if is_started { None } else { planned_lag }).unwrap_or_default();
        assignment.planned_lag = planned_lag.unwrap_or(if is_started { WorkTime::ZERO } else { lag });
        let (lag, hours, available) = match task.planning.is_done() {
            true => (assignment.planned_lag, assignment.planned, whole),
            false => (lag, assignment.remaining, left),
        };
        // An assignment with no hours at all still says that the resource is needed.
        let has_length = assignment.units > 0.0 && (hours > 0.0 || assignment.actual > 0.0);
        let length =
            has_length.then(|| WorkTime((hours * 60.0 / assignment.units).min(available.0 as f64).round() as i64));
        assignment.place(lag, length, available);
    }

    /// A resource-dependent activity is worked on whenever one of its resources works.
    fn take_resources_calendars(&mut self, worked_on: BTreeMap<TaskId, Vec<&'t str>>) -> Result<(), Fault> {
        let rows = self.calendar_rows();
        let mut known = FxHashMap::<Vec<&str>, CalendarId>::default();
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
            self.into.replace_calendar(task, calendar);
        }
        Ok(())
    }
}
