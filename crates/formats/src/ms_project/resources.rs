//! Reads MS Project's resources and assignments, and what those do to a task's calendar and length.

use super::carried::{self, PartialAssignment};
use super::reader::{MsProjectReader, TaskElements};
use crate::importer::combined;
use crate::loose;
use crate::xml::Element;
use model::*;
use rustc_hash::FxHashMap;

impl<'t> MsProjectReader<'t> {
    /// Returns the fields that are only carried along.
    pub fn read_resources(&mut self, rows: &TaskElements<'t>) -> Result<Original, Fault> {
        let mut resources = FxHashMap::default();
        let mut elements = Vec::new();
        for element in self.root.listed("Resources", "Resource") {
            let Some((uid, resource)) = self.read_resource(element) else { continue };
            resources.insert(uid, resource);
            elements.push(element);
        }
        let mut works = Vec::new();
        let mut assignments =
            IdVec::<TaskId, Vec<(Element, Option<&str>)>>::filled(self.into.project.tasks.len(), Vec::new());
        for element in self.root.listed("Assignments", "Assignment") {
            let resource = element.get("ResourceUID").and_then(|uid| resources.get(uid));
            let is_nobody = matches!(element.get("ResourceUID"), None | Some("-65535" | "-1" | "0"));
            match (element.get("TaskUID").and_then(|uid| self.nodes.get(uid)).copied(), resource) {
                (Some(Node::Task(task)), Some(&(resource, calendar))) => {
                    let units = self.number(element, "Units").unwrap_or(1.0);
                    self.into.add_need(task, resource, units);
                    if self.into.project.resources[resource].kind != ResourceKind::Material {
                        assignments[task].push((element, Some(calendar.unwrap_or(""))));
                        if let Some(work) = element.get("Work").and_then(|work| loose::iso_duration(work, 0.0)) {
                            works.push((task, resource, work / units));
                        }
                    }
                }
                (Some(Node::Task(task)), None) if is_nobody => assignments[task].push((element, None)),
                (Some(node), _) if !is_nobody => {
                    let text = "These have an assignment that is not levelled: to a summary, of a cost, or of a resource that is not in the file";
                    self.into.notes.about(NoteKind::LeftOut, text, self.into.project.id_of(node));
                }
                _ => {}
            }
        }
        let mut known = FxHashMap::default();
        for &(element, node) in rows {
            let Node::Task(task) = node else { continue };
            self.take_resources_calendars(element, task, &assignments[task], &mut known)?;
        }
        let clocks = Clocks::new(&self.into.project);
        assignments.entries().for_each(|(task, assignments)| self.close_splits(task, assignments, &clocks));
        self.keep_typed_dates(rows);
        let partials: Vec<_> =
            works.into_iter().filter_map(|(task, resource, time)| self.partial(task, resource, time)).collect();
        Ok(carried::keep(&self.into.project, rows, &elements, &partials))
    }

    /// `minutes` is how long the assignment's work takes at its units.
    fn partial(&mut self, id: TaskId, resource: ResourceId, minutes: f64) -> Option<PartialAssignment> {
        let task = &self.into.project.tasks[id];
        let share = minutes / task.duration.0 as f64;
        if !share.is_normal() || (minutes - task.duration.0 as f64).abs() < 1.0 {
            return None;
        }
        if share < 0.99 && !task.planning.is_done() {
            let text = "These tasks' resources work for only part of the time, but are held from start to finish";
            self.into.notes.about(NoteKind::Approximated, text, &task.id);
        }
        Some(PartialAssignment { task: id, resource, share })
    }

    /// Adds a resource, and returns its UID, its position and the UID of its calendar.
    fn read_resource(&mut self, element: Element<'t>) -> Option<(&'t str, (ResourceId, Option<&'t str>))> {
        let uid = element.get("UID")?;
        let name = element.get("Name");
        let kind = self.whole(element, "Type");
        let is_cost = kind == Some(2) || self.flag(element, "IsCostResource") == Some(true);
        if self.flag(element, "IsNull") == Some(true)
            || is_cost
            || uid == "0" && name.is_none_or(|name| name == "Unassigned")
        {
            return None;
        }
        let (kind, limit) = if kind == Some(0) {
            (ResourceKind::Material, None)
        } else {
            (ResourceKind::Labour, self.number(element, "MaxUnits"))
        };
        let resource = self.into.add_resource(&name.map_or(format!("Resource {uid}"), String::from), name, kind, limit);
        // MS Project writes "always" as the first and the last day that it knows.
        let is_limited = |period: Element| {
            let is_within = |end| period.get(end).is_some_and(|date| ("1985".."2049").contains(&date));
            is_within("AvailableFrom") || is_within("AvailableTo")
        };
        if element.listed("AvailabilityPeriods", "AvailabilityPeriod").chain([element]).any(is_limited) {
            let text = "These resources are available only at times, or in changing numbers; their current limit holds throughout";
            self.into.notes.about(NoteKind::Approximated, text, self.into.project.resources[resource].label());
        }
        Some((uid, (resource, element.get("CalendarUID"))))
    }

    /// Its duration counts the time in which one of its resources works, and its own calendar allows it.
    fn take_resources_calendars(
        &mut self,
        element: Element<'t>,
        task: TaskId,
        assignments: &[(Element, Option<&'t str>)],
        known: &mut FxHashMap<(Vec<CalendarId>, Option<CalendarId>), CalendarId>,
    ) -> Result<(), Fault> {
        let own = self.own_calendar(element)?;
        let main = self.into.project.calendar.unwrap_or_default();
        let is_elapsed =
            self.into.project.tasks[task].calendar.is_some_and(|own| self.into.project.calendars[own].is_elapsed());
        if is_elapsed || own.is_some() && self.flag(element, "IgnoreResourceCalendar") == Some(true) {
            return Ok(());
        }
        let mut theirs = Vec::new();
        for uid in assignments.iter().filter_map(|assignment| assignment.1) {
            theirs.push(self.calendar(uid)?.or(own).unwrap_or(main));
        }
        theirs.sort_unstable();
        theirs.dedup();
        let own = own.filter(|&own| theirs != [own]);
        let calendar = match (&theirs[..], own, known.get(&(theirs.clone(), own))) {
            ([], ..) => return Ok(()),
            (&[only], None, _) | (_, _, Some(&only)) => only,
            _ => {
                let all = &self.into.project.calendars;
                let either = theirs[1..]
                    .iter()
                    .fold(all[theirs[0]].clone(), |either, &next| combined(&either, &all[next], false));
                let both = own.map_or(either.clone(), |own| combined(&all[own], &either, true));
                let same = own
                    .into_iter()
                    .chain([main])
                    .chain(theirs.iter().copied())
                    .find(|&other| all[other].works_as(&both));
                // With no time in common, MS Project too goes by the task's calendar.
                match (same, own) {
                    (Some(same), _) => same,
                    (None, Some(own)) if both.has_no_work() => own,
                    _ => self.into.add_calendar(both)?,
                }
            }
        };
        if theirs.len() > 1 {
            let text = "These tasks' resources have different calendars; work goes on whenever one of them works";
            self.into.notes.about(NoteKind::Approximated, text, &self.into.project.tasks[task].id);
        }
        known.insert((theirs, own), calendar);
        self.into.project.tasks[task].calendar = Some(calendar).filter(|&calendar| calendar != main);
        Ok(())
    }

    /// A split task becomes one stretch of work, with its pauses in it.
    fn close_splits(&mut self, task: TaskId, assignments: &[(Element, Option<&str>)], clocks: &Clocks) {
        const REMAINING_WORK: Option<&str> = Some("1");
        let task = &mut self.into.project.tasks[task];
        let mut busy = Vec::new();
        let mut has_pause = false;
        let clock = clocks.of(task.calendar);
        for part in assignments
            .iter()
            .flat_map(|assignment| assignment.0.all("TimephasedData"))
            .filter(|part| part.get("Type") == REMAINING_WORK)
        {
            let ends = ["Start", "Finish"].map(|end| Some(clock.worked(loose::instant(part.get(end)?, None)?)));
            let [Some(from), Some(to)] = ends else { continue };
            match part.get("Value").and_then(|value| loose::iso_duration(value, 0.0)) {
                Some(work) if work > 0.0 => busy.push((from, to)),
                _ => has_pause |= from < to,
            }
        }
        busy.sort_unstable();
        if !has_pause || task.work_left() <= WorkTime::ZERO {
            return;
        }
        let Some(&(first, _)) = busy.first() else { return };
        let (_, pauses) = busy.iter().fold((first, WorkTime::ZERO), |(until, pauses), &(from, to)| {
            (until.max(to), pauses + (from - until).max(WorkTime::ZERO))
        });
        let whole = busy.iter().map(|part| part.1).max().unwrap_or(first) - first;
        // The duration of a task of fixed duration already has its pauses in it.
        let more = pauses.min(whole - task.work_left());
        if more > WorkTime::ZERO {
            task.duration += more;
            if let Some(actuals) = &mut task.planning.actuals {
                actuals.remaining += more;
            }
            self.into.notes.about(
                NoteKind::Approximated,
                "These tasks are split; their pauses now count in their duration, and hold their resources",
                &task.id,
            );
        }
    }
}
