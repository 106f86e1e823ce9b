//! Links in the form that is quickest to follow, for the searches that follow them millions of times.

use crate::problem::Problem;
use model::*;

/// What a link allows the task that it leads to.
#[derive(Clone, Copy)]
pub enum Step {
    /// Both tasks and the lag are on one calendar, so the task can start this long after its predecessor does.
    Offset(WorkTime),
    ByCalendars(LinkId),
}

impl Step {
    pub fn new(problem: &Problem, id: LinkId) -> Self {
        let timing = &*problem.timing;
        let link = &timing.links[id];
        let [from, to] = [link.from, link.to].map(|task| problem.job(task));
        let has_one_calendar = from.calendar == to.calendar
            && from.duration.min(to.duration) > WorkTime::ZERO
            && (link.lag == WorkTime::ZERO || link.calendar.or(timing.calendar) == from.calendar);
        if timing.timescale.is_dated() && !has_one_calendar {
            return Self::ByCalendars(id);
        }
        let own = if link.kind.leaves_finish() { from.duration } else { WorkTime::ZERO };
        let next = if link.kind.enters_finish() { to.duration } else { WorkTime::ZERO };
        Self::Offset(own + link.lag - next)
    }

    /// The successor's first start, if the predecessor has this one.
    #[inline]
    pub fn after(self, problem: &Problem, start: WorkTime) -> WorkTime {
        match self {
            Self::Offset(offset) => start + offset,
            Self::ByCalendars(id) => {
                let link = &problem.timing.links[id];
                problem.timing.first_start_by_link(link, problem.job(link.from).span(start))
            }
        }
    }
}
