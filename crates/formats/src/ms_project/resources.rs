//! Reads MS Project's resources and assignments, and what those do to a task's calendar and length.

use super::assignments::{AssignmentElement, remaining_work_over_time};
use super::numbers::{FIXED_DURATION, is_nobody};
use super::reader::{MsProjectReader, TaskElements};
use crate::importer::combined;
use crate::xml::Element;
use model::*;
use rustc_hash::FxHashMap;

impl<'t> MsProjectReader<'t> {
    pub fn read_resources(&mut self, rows: &TaskElements<'t>) -> Result<(), Fault> {
        let elements = self.root.listed("Resources", "Resource");
        let resources: FxHashMap<_, _> = elements.filter_map(|element| self.read_resource(element)).collect();
        let mut assignments = self.into.project.tasks.map(|_| Vec::new());
        for element in self.root.listed("Assignments", "Assignment") {
            let resource = element.get("ResourceUID").and_then(|uid| resources.get(uid));
            let is_nobody = is_nobody(element.get("ResourceUID"));
            match (element.get("TaskUID").and_then(|uid| self.nodes.get(uid)).copied(), resource) {
                (Some(Node::Task(task)), Some(&(resource, calendar))) => {
                    let works = self.into.project.resources[resource].kind != ResourceKind::Material;
                    let calendar = works.then_some(calendar.unwrap_or(""));
                    assignments[task].push(AssignmentElement { element, resource: Some(resource), calendar });
                }
                (Some(Node::Task(task)), None) if is_nobody => {
                    assignments[task].push(AssignmentElement { element, resource: None, calendar: None })
                }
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
        self.read_assignments(rows, &assignments);
        Ok(())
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
        self.keys.remember("Resource", &self.into.project.resources[resource].id, uid);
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

    /// Its duration counts the time in which one of its resources works, and its own calendar allows it. A fixed duration
    /// counts on the task's own calendar alone.
    fn take_resources_calendars(
        &mut self,
        element: Element<'t>,
        task: TaskId,
        assignments: &[AssignmentElement<'t>],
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
        for uid in assignments.iter().filter_map(|assignment| assignment.calendar) {
            theirs.push(self.calendar(uid)?.or(own).unwrap_or(main));
        }
        if element.get("Type") == Some(FIXED_DURATION) {
            return Ok(());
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
        self.into.replace_calendar(task, calendar);
        Ok(())
    }

    /// A split task becomes one stretch of work, with its pauses in it.
    fn close_splits(&mut self, id: TaskId, assignments: &[AssignmentElement], clocks: &Clocks) {
        let task = &mut self.into.project.tasks[id];
        let mut busy = Vec::new();
        let mut has_pause = false;
        let clock = clocks.of(task.calendar);
        let working = assignments.iter().filter(|own| own.resource.is_none() || own.calendar.is_some());
        for (span, work) in working.flat_map(|own| remaining_work_over_time(own.element)) {
            let (from, to) = (clock.worked(span.start), clock.worked(span.finish));
            if work > 0.0 {
                busy.push((from, to));
            } else {
                has_pause |= from < to;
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
            self.into.details.split_tasks.insert(id);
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
