//! What a link asks, given the roles and the progress of the tasks at its ends.
//!
//! A link can ask two things. If the end that it leaves from has happened, its successor must keep the lag from that
//! actual date. If that end is still to come, or P6 carries the logic on, it must keep a lag from the scheduled date.

use super::project::Terms;
use super::task::{Progress, p6_data_date};
use model::*;

impl Terms<'_> {
    /// Whether the links into a task, and into the summaries above it, still count for it.
    pub fn heeds_predecessors(&self, task: TaskId) -> bool {
        match self.project.conventions.out_of_sequence {
            OutOfSequence::Retained => true,
            OutOfSequence::ActualDates => self.tasks[task].progress != Progress::Finished,
            OutOfSequence::Override => self.tasks[task].progress == Progress::NotStarted,
        }
    }

    /// Whether the successors of a finished task also wait for that task's unfinished predecessors.
    pub fn retains_logic(&self) -> bool {
        self.project.conventions.out_of_sequence == OutOfSequence::Retained && p6_data_date(self.project).is_some()
    }

    /// The date that the link allows its successor, if the end that it leaves from has happened.
    pub(super) fn allowed_by_actual_date(&self, link: SummaryLink) -> Option<Instant> {
        let happened = self.actual_date(&link)?;
        let link = self.in_force(link)?;
        if self.is_finished(link.to) {
            return None;
        }
        Some(self.clocks.of(link.calendar).after(happened, link.lag))
    }

    /// The link as it holds between scheduled dates, with the part of its lag that is still to pass.
    #[inline]
    pub fn between_scheduled_dates(&self, link: SummaryLink) -> Option<SummaryLink> {
        let mut link = self.in_force(link)?;
        if self.project.manual_date_left_by(&link).is_some() {
            return None;
        }
        if let Some(happened) = self.actual_date(&link) {
            let data_date = p6_data_date(self.project)?;
            let is_carried_on = match self.is_finished(link.from) {
                true => self.retains_logic(),
                false => !self.project.conventions.lag_from_actual_start,
            };
            if !is_carried_on {
                return None;
            }
            let passed = self.clocks.of(link.calendar).between(happened.min(data_date), data_date);
            link.lag = (link.lag - passed).max(WorkTime::ZERO);
        }
        Some(link)
    }

    /// `None` for a link that holds nothing back. A link passes into an inactive task without its lag.
    #[inline]
    fn in_force(&self, link: SummaryLink) -> Option<SummaryLink> {
        let has_source = self.takes_part_in_logic(link.from) || self.project.manual_date_left_by(&link).is_some();
        if !has_source || !self.takes_part_in_logic(link.to) {
            return None;
        }
        match link.to {
            Node::Task(task) if !self.heeds_predecessors(task) => None,
            Node::Task(task) if self.tasks[task].role == Role::Inactive => {
                Some(SummaryLink { lag: WorkTime::ZERO, ..link })
            }
            _ => Some(link),
        }
    }

    fn takes_part_in_logic(&self, node: Node) -> bool {
        match node {
            Node::Task(task) => !self.tasks[task].role.stretches(),
            Node::Summary(summary) => self.holds_work[summary],
        }
    }

    fn is_finished(&self, node: Node) -> bool {
        matches!(node, Node::Task(task) if self.tasks[task].progress == Progress::Finished)
    }

    /// When the end of a task that the link leaves from happened, if it has. The typed dates of a summary are as
    /// settled as that.
    #[inline]
    fn actual_date(&self, link: &SummaryLink) -> Option<Instant> {
        let Node::Task(task) = link.from else { return self.project.manual_date_left_by(link) };
        if self.tasks[task].progress == Progress::NotStarted {
            return None;
        }
        let actuals = self.project.tasks[task].planning.actuals?;
        let date = if link.kind.leaves_finish() { actuals.finish? } else { actuals.start };
        Some(self.project.counted_date(date))
    }
}
