//! Reads the load, the times and the hours of MS Project's assignments.

use super::numbers::{FIXED_DURATION, REMAINING_WORK};
use super::reader::{MsProjectReader, TaskElements};
use crate::assignments::{Assignment, Durations};
use crate::loose;
use crate::xml::Element;
use model::*;

pub struct AssignmentElement<'t> {
    pub element: Element<'t>,
    pub resource: Option<ResourceId>,
    /// The UID of the resource's calendar, which may be empty. It is `None` for a material, and for nobody.
    pub calendar: Option<&'t str>,
}

/// Each stretch of time for which the file gives the remaining work, with the minutes of work in it.
pub fn remaining_work_over_time(assignment: Element) -> impl Iterator<Item = (Span, f64)> {
    assignment.all("TimephasedData").filter(|part| part.get("Type") == Some(REMAINING_WORK)).filter_map(|part| {
        let [start, finish] = ["Start", "Finish"].map(|end| loose::instant(part.get(end)?, None));
        Some((Span { start: start?, finish: finish? }, minutes(part, "Value").unwrap_or(0.0)))
    })
}

fn minutes(element: Element, name: &'static str) -> Option<f64> {
    loose::iso_duration(element.get(name)?, 0.0).filter(|minutes| (0.0..1e15).contains(minutes))
}

impl<'t> MsProjectReader<'t> {
    pub fn read_assignments(&mut self, rows: &TaskElements<'t>, elements: &IdVec<TaskId, Vec<AssignmentElement<'t>>>) {
        let clocks = Clocks::new(&self.into.project);
        let mut listed = Vec::new();
        for &(task_element, node) in rows {
            let Node::Task(task) = node else { continue };
            for own in &elements[task] {
                let Some(resource) = own.resource else { continue };
                let mut assignment = self.amounts(own.element, task, self.into.project.resources[resource].kind);
                if own.calendar.is_some() {
                    self.place(own, task, task_element, &mut assignment, &clocks);
                }
                listed.push((task, resource, assignment));
            }
        }
        self.into.add_assignments(listed);
    }

    fn amounts(&mut self, element: Element, task: TaskId, kind: ResourceKind) -> Assignment {
        let [work, actual, overtime, remaining] = ["Work", "ActualWork", "ActualOvertimeWork", "RemainingWork"]
            .map(|name| minutes(element, name).map(|minutes| minutes / 60.0));
        let stated = self.number(element, "Units").unwrap_or(1.0);
        // A material's quantity stands where the hours would. Its units may be only a rate, such as litres a day.
        let units =
            if kind == ResourceKind::Material { work.filter(|&work| work > 0.0).unwrap_or(stated) } else { stated };
        let durations = Durations::of(&self.into.project.tasks[task]);
        let even = Assignment::even(units.clamp(0.0, Resource::UNLIMITED), kind, durations);
        let Some(planned) = work else { return even };
        let share_done = if even.planned > 0.0 { even.actual / even.planned } else { 0.0 };
        let actual = actual.or(remaining.map(|left| planned - left)).unwrap_or(planned * share_done).max(0.0);
        let remaining = remaining.unwrap_or(planned - actual).max(0.0);
        Assignment { planned, actual, overtime: overtime.unwrap_or(0.0).min(actual), remaining, ..even }
    }

    /// Gives an assignment its load, its lag and its length. `Units` is only what was first typed: since Project 2010
    /// it stays as it is when the work or the duration changes.
    fn place(
        &mut self,
        own: &AssignmentElement<'t>,
        id: TaskId,
        task_element: Element,
        assignment: &mut Assignment,
        clocks: &Clocks,
    ) {
        let [start, finish] = ["Start", "Finish"].map(|end| self.date(own.element, end));
        let stated_peak = self.number(own.element, "PeakUnits").filter(|&peak| peak > 0.0);
        let task = &self.into.project.tasks[id];
        let left = Durations::of(task).left;
        let clock = clocks.of(task.calendar);
        let resumes = task.planning.actuals.and_then(|actuals| actuals.resume);
        let task_start = resumes.or(task.planning.baseline.map(|baseline| baseline.span.start));
        let has_known_start = task.planning.actuals.is_none() || resumes.is_some();
        let span = match start.zip(finish) {
            Some((start, finish)) if has_known_start => {
                Some(Span { start: start.max(task_start.unwrap_or(start)), finish })
            }
            _ => None,
        };
        let follows_resource = task_element.get("IgnoreResourceCalendar") != Some("1")
            && !task.calendar.is_some_and(|own| self.into.project.calendars[own].is_elapsed());
        let theirs = own.calendar.and_then(|uid| self.calendars.added.get(uid));
        let time = |span: Span| match theirs {
            Some(&theirs) if follows_resource => {
                clock.between(span.start, span.finish).min(clocks.of(Some(theirs)).between(span.start, span.finish))
            }
            _ => clock.between(span.start, span.finish),
        };
        let rate = |work: f64, time: WorkTime| (work > 0.0 && time > WorkTime::ZERO).then(|| work / time.0 as f64);

        let regular = assignment.remaining * 60.0 - minutes(own.element, "RemainingOvertimeWork").unwrap_or(0.0);
        let over_time = remaining_work_over_time(own.element).filter_map(|(span, work)| rate(work, time(span)));
        let is_spread = span.is_some() && task_element.get("Type") == Some(FIXED_DURATION);
        let average = rate(regular, span.map_or(left, |span| time(span).min(left)));
        let average = average.filter(|&average| is_spread || average > assignment.units);
        // The stated peak of work under way may lie in what is done.
        let peak = stated_peak.filter(|&peak| task.planning.actuals.is_none() || peak <= assignment.units);
        if let Some(load) = peak.or(over_time.reduce(f64::max)).or(average).or(stated_peak)
            && (load - assignment.units).abs() > 0.01 * assignment.units
        {
            assignment.units = ((load * 1e4).round() / 1e4).min(Resource::UNLIMITED);
        }
        if left == WorkTime::ZERO {
            return;
        }
        let lag = task_start.zip(span).map_or(WorkTime::ZERO, |(first, span)| clock.between(first, span.start));
        let by_work = rate(regular, WorkTime::TICK).map(|work| (work / assignment.units).min(left.0 as f64).round());
        let length = match span {
            Some(span) => Some(clock.between(span.start, span.finish).max(WorkTime::ZERO)),
            None => by_work.map(|minutes| WorkTime(minutes as i64)),
        };
        // With no length left, work that the dates have no room for would be no load at all.
        assignment.place(lag, length.filter(|&length| length > WorkTime::ZERO || assignment.actual > 0.0), left);
        assignment.planned_lag = if task.planning.actuals.is_none() { assignment.lag } else { WorkTime::ZERO };
    }
}
