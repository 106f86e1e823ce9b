//! Builds the terms of a project: each task's own, and then those that depend on other tasks.

use super::network::Network;
use super::project::Terms;
use super::task::{FixedDate, InheritedDates, Progress, TaskTerms};
use super::unlevelled::unlevelled_dates;
use model::*;

impl<'p> Terms<'p> {
    pub fn new(project: &'p Project) -> Result<Self, Fault> {
        let mut terms = Self::of_each_task(project);
        let has_progress = terms.tasks.iter().any(|task| task.progress != Progress::NotStarted);
        if has_progress || project.summaries.iter().any(|summary| summary.manual_dates.is_some()) {
            terms.hold_back_by_actual_dates();
        }
        terms.find_first_instant();
        if has_progress && let Some(data_date) = project.data_date {
            terms.hold_back_by_data_date(data_date);
        }
        if project.conventions.fixed_dates == FixedDates::Move {
            for task in terms.tasks.iter_mut() {
                task.let_fixed_date_move(terms.clocks.of(task.calendar));
            }
        }
        terms.apply_unlevelled_dates()?;
        terms.pin_at_fixed_dates();
        Ok(terms)
    }

    fn of_each_task(project: &'p Project) -> Self {
        let clocks = Clocks::new(project);
        let inherited = InheritedDates::by_summary(project);
        let tasks = project.tasks.map(|task| {
            let inherited = task.planning.parent.map_or_else(InheritedDates::default, |parent| inherited[parent]);
            TaskTerms::new(project, &clocks, task, inherited)
        });
        let counts = |task: TaskId| project.tasks[task].counts_in_summaries();
        let actuals = |task: TaskId| project.tasks[task].planning.actuals;
        let work = project.rolled_up(|task| counts(task).then(Span::default));
        let starts = project.rolled_up(|task| Some(Span::at(actuals(task)?.start)));
        let finishes = project.rolled_up(|task| if counts(task) { actuals(task)?.finish.map(Span::at) } else { None });
        Self {
            project,
            clocks,
            tasks,
            holds_work: work.map(Option::is_some),
            actual_starts: starts.map(|span| span.map(|span| project.counted_date(span.start))),
            actual_finishes: finishes.map(|span| span.map(|span| project.counted_date(span.finish))),
            first_instant: project.timescale.origin(),
        }
    }

    /// A lag after a start or finish that has happened counts from the actual date.
    fn hold_back_by_actual_dates(&mut self) {
        for (link, _) in self.project.all_links() {
            if let Node::Task(task) = link.to
                && let Some(date) = self.allowed_by_actual_date(link)
            {
                self.tasks[task].release = self.tasks[task].release.max(self.start_to_enter_at(task, link.kind, date));
            }
        }
    }

    fn find_first_instant(&mut self) {
        if !self.project.timescale.is_dated() {
            // There are no periods before the first.
            for task in self.tasks.iter_mut() {
                task.release = task.release.max(self.first_instant);
            }
            return;
        }
        let of_task = |task: &TaskTerms| task.fixed_date.map_or(task.release, |date| date.start().min(task.release));
        let of_summary_link = |&link: &SummaryLink| match link.from {
            Node::Task(_) => self.allowed_by_actual_date(link),
            _ if self.project.manual_date_left_by(&link).is_some() => self.allowed_by_actual_date(link),
            Node::Summary(summary) if link.kind.leaves_finish() => self.actual_finishes[summary],
            Node::Summary(summary) => self.actual_starts[summary],
        };
        let dates = self.tasks.iter().map(of_task).chain(self.project.summary_links.iter().filter_map(of_summary_link));
        self.first_instant = dates.fold(self.first_instant, Instant::min);
    }

    /// MS Project leaves unfinished work in the past, but a levelled schedule may not, unless the work is pinned there.
    fn hold_back_by_data_date(&mut self, data_date: Instant) {
        for task in self.tasks.iter_mut().filter(|task| task.is_scheduled() && task.pin.is_none()) {
            task.release = task.release.max(data_date);
        }
    }

    fn apply_unlevelled_dates(&mut self) -> Result<(), Fault> {
        let has_limit = |task: &TaskTerms| matches!(task.fixed_date, Some(FixedDate::NoLaterThan(_)));
        if !self.tasks.iter().any(|task| task.is_as_late_as_possible || has_limit(task)) {
            return Ok(());
        }
        let network = Network::new(self)?;
        let dates = unlevelled_dates(self, &network);
        let is_held_at_limit = |&task: &TaskId| {
            has_limit(&self.tasks[task]) && dates.tasks[task].start < network.first_start(&dates, task)
        };
        let held_at_limit: Vec<TaskId> = self.tasks.ids().filter(is_held_at_limit).collect();
        for (task, span) in self.tasks.iter_mut().zip(dates.tasks.iter()) {
            if task.is_as_late_as_possible && task.pin.is_none() {
                task.release = span.start;
            }
        }
        for task in held_at_limit {
            self.fix(task, dates.tasks[task].start);
        }
        Ok(())
    }

    fn pin_at_fixed_dates(&mut self) {
        for task in self.tasks.ids() {
            if let Some(FixedDate::Mandatory(_) | FixedDate::Manual(_)) = self.tasks[task].fixed_date
                && let Some(start) = self.exact_start(task)
            {
                self.fix(task, start);
            }
        }
    }

    /// Pins the task at `start`, whatever its links and its other dates say.
    fn fix(&mut self, task: TaskId, start: Instant) {
        let task = &mut self.tasks[task];
        task.pin = Some(start);
        task.release = self.first_instant;
        task.overrides_links = true;
    }
}
