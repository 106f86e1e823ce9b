//! Summaries over tasks, and the links that leave or enter them.

use crate::{CalendarId, Instant, Link, LinkKind, PeriodConversion, Span, SummaryId, TaskId, WorkTime};

/// A summary's dates are those of the tasks under it. In a project, each summary is listed after its parent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// No task has the same id.
    pub id: String,
    pub name: Option<String>,
    pub parent: Option<SummaryId>,
    /// This date and the deadline hold for every task under the summary.
    pub not_before: Option<Instant>,
    pub deadline: Option<Instant>,
    /// The dates of a manually scheduled summary. The links that leave it count from these.
    pub manual_dates: Option<Span>,
}

impl Summary {
    /// Converts every date and duration in it, when a project with no dates is given a start.
    pub(crate) fn convert_periods(&mut self, to: PeriodConversion) {
        self.not_before = self.not_before.map(|date| to.start(date));
        self.deadline = self.deadline.map(|date| to.finish(date));
        self.manual_dates = self.manual_dates.map(|span| to.span(span));
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Task(TaskId),
    Summary(SummaryId),
}

/// A link with a summary at either end, or both. It enters a summary only at its start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SummaryLink {
    pub from: Node,
    pub to: Node,
    pub kind: LinkKind,
    pub lag: WorkTime,
    pub calendar: Option<CalendarId>,
}

impl SummaryLink {
    /// A link of the same kind, lag and calendar between two tasks.
    pub fn between(self, from: TaskId, to: TaskId) -> Link {
        Link { from, to, kind: self.kind, lag: self.lag, calendar: self.calendar, percent: None }
    }
}
