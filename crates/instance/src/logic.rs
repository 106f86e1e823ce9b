//! Durations, dates and links: all that the critical path depends on.

use model::*;

#[derive(Clone)]
pub struct Logic {
    /// No task starts before the origin of this timescale.
    pub timescale: Timescale,
    /// The project's calendar, on which the makespan is counted.
    pub calendar: Option<CalendarId>,
    pub clocks: Clocks,
    pub tasks: IdVec<TaskId, TaskTimes>,
    pub links: IdVec<LinkId, Link>,
    /// The project's own deadline, for its last finish.
    pub deadline: Option<Instant>,
}

impl Logic {
    /// Makes a logic without calendars, in which every period is worked.
    pub fn undated(tasks: IdVec<TaskId, TaskTimes>, links: IdVec<LinkId, Link>) -> Self {
        let clocks = Clocks::new(&Project::default());
        Self { timescale: Timescale::Undated, calendar: None, clocks, tasks, links, deadline: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TaskTimes {
    pub duration: WorkTime,
    /// `None` means the project's calendar.
    pub calendar: Option<CalendarId>,
    pub not_before: Option<Instant>,
    pub pinned: Option<Instant>,
    pub deadline: Option<Instant>,
    /// A finish that a planner would prefer. The solver treats it as a deadline, but missing it is not reported as
    /// lateness.
    pub aim: Option<Instant>,
    /// A start milestone waits for a working instant of its calendar, where other milestones do not.
    pub is_start_milestone: bool,
    /// Like a crew or a space, this holds a task back only in levelling. It does not change the critical path.
    pub starts: Starts,
}

impl TaskTimes {
    /// A task on the project's calendar that no date holds.
    pub fn free(duration: WorkTime) -> Self {
        Self {
            duration,
            calendar: None,
            not_before: None,
            pinned: None,
            deadline: None,
            aim: None,
            is_start_milestone: false,
            starts: Starts::Any,
        }
    }

    pub fn is_milestone(&self) -> bool {
        self.duration == WorkTime::ZERO
    }

    /// The finish that the solver works toward: the earlier of the deadline and the aim.
    pub fn target(&self) -> Option<Instant> {
        self.deadline.into_iter().chain(self.aim).min()
    }
}
