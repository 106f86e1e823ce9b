//! Fills in the actual dates that the user has not typed.

use super::forecast::{Expected, expected};
use model::*;

struct Dating<'a> {
    clocks: Clocks,
    expected: IdVec<TaskId, Option<Expected>>,
    links_into: Grouped<TaskId, Link>,
    update: &'a ProgressUpdate,
    /// No date that is filled in lies after this.
    limit: Instant,
}

/// The reported tasks take their dates from the forecast. Returns those that it has after the data date, whose dates are
/// only a guess.
pub fn fill_in(project: &mut Project, update: &ProgressUpdate) -> Vec<TaskId> {
    let horizon = project.timescale.horizon();
    let dating = Dating {
        clocks: Clocks::new(project),
        expected: expected(project, &update.forecast),
        links_into: Grouped::new(project.tasks.len(), project.links.iter().map(|&link| (link.to, link))),
        update,
        limit: if update.has_date { project.data_date.unwrap_or(horizon) } else { horizon },
    };
    let report = |(id, task): (TaskId, &Task)| Some((id, *update.reports.get(&task.id)?, task.planning.actuals?));
    let mut reported: Vec<_> = project.tasks.entries().filter_map(report).collect();
    reported.sort_by_key(|&(id, ..)| {
        dating.expected[id].map_or((horizon, horizon), |own| (own.span.start, own.span.finish))
    });
    let mut guessed = Vec::new();
    for (id, report, mut actuals) in reported {
        let mut is_guess = false;
        if !report.has_start {
            let finish = if report.has_finish { actuals.finish } else { None };
            (actuals.start, is_guess) = dating.start(project, id, actuals, finish.unwrap_or(horizon).min(dating.limit));
        }
        if actuals.finish.is_some() && !report.has_finish {
            let planned = report.expected_finish.unwrap_or_else(|| dating.planned_finish(project, id, actuals.start));
            is_guess |= planned > dating.limit;
            let clock = dating.clocks.of(project.tasks[id].calendar);
            let finish = if planned > dating.limit { clock.finish_at(clock.worked(dating.limit)) } else { planned };
            actuals.finish = Some(finish.max(actuals.start));
        }
        project.tasks[id].planning.actuals = Some(actuals);
        if is_guess {
            guessed.push(id);
        }
    }
    guessed
}

impl Dating<'_> {
    /// Also returns whether the start is a guess.
    fn start(&self, project: &Project, id: TaskId, actuals: Actuals, limit: Instant) -> (Instant, bool) {
        let task = &project.tasks[id];
        let clock = self.clocks.of(task.calendar);
        let planned =
            self.expected[id].map_or(actuals.start, |own| own.actuals.map_or(own.span.start, |old| old.start));
        let fits = |start: Instant| start < limit || task.is_milestone() && start == limit;
        let done = (task.duration - actuals.remaining).max(WorkTime::ZERO);
        let unlinked = if fits(planned) { planned } else { clock.after(limit, -done).max(project.timescale.origin()) };
        let ready = self.links_into[id].iter().filter_map(|link| self.allowed_by(project, link)).max();
        let start = match ready {
            Some(ready) if ready > unlinked && !task.is_milestone() && fits(clock.next_working(ready)) => {
                clock.next_working(ready)
            }
            _ => ready.map_or(unlinked, |ready| ready.max(unlinked)),
        };
        (start.min(limit), !fits(planned) || !fits(start))
    }

    /// The first start that a link from recorded work allows. A link that the forecast itself broke does not count.
    fn allowed_by(&self, project: &Project, link: &Link) -> Option<Instant> {
        let clock = self.clocks.of(link.calendar);
        let after =
            |start, finish| Some(clock.after(if link.kind.leaves_finish() { finish? } else { start }, link.lag));
        let was_broken = self.expected[link.from].zip(self.expected[link.to]).is_some_and(|(from, to)| {
            let start = from.actuals.map_or(from.span.start, |actuals| actuals.start);
            after(start, Some(from.span.finish)) > Some(to.span.start)
        });
        let actuals = project.tasks[link.from].planning.actuals?;
        if was_broken || link.kind.enters_finish() { None } else { after(actuals.start, actuals.finish) }
    }

    /// Work that was under way at the last update did not finish before that.
    fn planned_finish(&self, project: &Project, id: TaskId, start: Instant) -> Instant {
        let task = &project.tasks[id];
        match self.expected[id] {
            Some(own) if own.was_under_way() => {
                own.span.finish.max(self.update.forecast.project.data_date.unwrap_or(start))
            }
            Some(own) if task.planning.role.stretches() => own.span.finish,
            _ => self.clocks.of(task.calendar).after(start, task.duration),
        }
    }
}
