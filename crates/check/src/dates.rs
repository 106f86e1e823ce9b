//! Rules 1 and 2, links and dates, and the totals that follow from the dates.

use crate::{Broken, Judge, Violation};
use model::*;

impl Judge<'_> {
    pub(crate) fn check_tasks(&mut self) {
        for (id, task) in self.project.tasks.entries() {
            let (Span { start, finish }, clock) = (self.schedule.spans[id], self.clock(id));
            let (due, first_work) = (clock.after(start, task.duration), clock.next_working(start));
            let origin = self.project.timescale.origin();
            let release = task.not_before.unwrap_or(origin).max(origin);
            let moved_pin = task.pinned.filter(|&pin| start != pin && start != clock.next_working(pin));
            if finish != due {
                let message = format!(
                    "{} finishes at {}, but its duration ends at {}",
                    self.name(id),
                    self.when(finish),
                    self.when(due)
                );
                self.report(Broken::Duration, message);
            }
            if !task.is_milestone() && first_work != start {
                self.report(
                    Broken::Calendar,
                    format!("{} starts at {}, outside its working time", self.name(id), self.when(start)),
                );
            }
            if start < release {
                let message = format!(
                    "{} starts at {}, but may not before {}",
                    self.name(id),
                    self.when(start),
                    self.when(release)
                );
                self.report(Broken::Release, message);
            }
            if let Some(pin) = moved_pin {
                self.report(
                    Broken::Pin,
                    format!("{} starts at {}, but is pinned at {}", self.name(id), self.when(start), self.when(pin)),
                );
            }
        }
    }

    pub(crate) fn check_links(&mut self) {
        for link in self.project.links.iter() {
            let (before, after) = (self.schedule.spans[link.from], self.schedule.spans[link.to]);
            let (leaves, enters) = match link.kind {
                LinkKind::FinishStart => (before.finish, after.start),
                LinkKind::StartStart => (before.start, after.start),
                LinkKind::FinishFinish => (before.finish, after.finish),
                LinkKind::StartFinish => (before.start, after.finish),
            };
            let allowed = self.clocks.of(link.calendar).after(leaves, link.lag);
            let early = match self.project.tasks[link.to].is_milestone() {
                true => WorkTime(allowed.0 - enters.0),
                false => self.clock(link.to).between(enters, allowed),
            };
            if early > WorkTime::ZERO {
                let (from, to, kind) = (self.name(link.from), self.name(link.to), link.kind.word());
                self.report(
                    Broken::Link,
                    format!("{to} is {} too early for its {kind} link from {from}", self.amount(early)),
                );
            }
        }
    }

    pub(crate) fn check_figures(&mut self) {
        let (schedule, origin) = (self.schedule, self.project.timescale.origin());
        let last_finish = schedule.spans.iter().map(|span| span.finish).max().unwrap_or(origin);
        let makespan = self.clocks.of(None).between(origin, last_finish);
        let mut lateness = WorkTime::ZERO;
        for (id, task) in self.project.tasks.entries() {
            if let Some(deadline) = task.deadline {
                lateness += self.clock(id).between(deadline, schedule.spans[id].finish).max(WorkTime::ZERO);
            }
        }
        let is_valid = self.violations.is_empty();
        self.violations.extend(check_figures(schedule, makespan, lateness, is_valid));
    }
}

/// What a schedule states about itself, against what its tasks give. Only one that `is_valid` refutes a bound.
pub fn check_figures(schedule: &Schedule, makespan: WorkTime, lateness: WorkTime, is_valid: bool) -> Vec<Violation> {
    let figures = [("makespan", Some(schedule.makespan), makespan), ("lateness", schedule.lateness, lateness)];
    let misstated = figures.into_iter().filter_map(|(name, stated, found)| {
        Some(format!(
            "the {name} is stated as {}, but the tasks give {}",
            stated.filter(|&stated| stated != found)?.0,
            found.0
        ))
    });
    let mut messages: Vec<String> = misstated.collect();
    if let Some(bound) = schedule.lower_bound.filter(|&bound| bound > makespan && is_valid && messages.is_empty()) {
        messages.push(format!("the lower bound is stated as {}, above this schedule's {}", bound.0, makespan.0));
    }
    messages.into_iter().map(|message| Violation { rule: Broken::Figure, message, clash: None }).collect()
}
