//! The critical path method as P6 and MS Project compute it.

use crate::remaining::{Remaining, is_levelled, plain_timing};
use crate::stretch::stretch;
use crate::wording::{self, TaskNames};
use instance::{CriticalPath, Infeasibility, Timing};
use model::*;

type StartsAndSpans = (IdVec<TaskId, WorkTime>, IdVec<TaskId, Span>);

pub struct Dates {
    /// The dates as a schedule holds them. They are the early dates, except for MS Project's tasks that are under way
    /// or as late as possible.
    pub planned: IdVec<TaskId, Span>,
    pub early: IdVec<TaskId, Span>,
    pub late: IdVec<TaskId, Span>,
    pub total_float: IdVec<TaskId, WorkTime>,
}

impl Dates {
    pub fn new(project: &Project) -> Result<Self, Faults> {
        if project.is_plain() {
            let timing = plain_timing(project);
            let worded = |found| wording::faults(TaskNames { project, added_ids: &[] }, &timing, found);
            let CriticalPath { early, late, total_float } = CriticalPath::new(&timing).map_err(worded)?;
            return Ok(Self { planned: early.clone(), early, late, total_float });
        }
        Self::of_remaining(project, &Remaining::new(project)?)
    }

    pub(crate) fn of_remaining(project: &Project, remaining: &Remaining) -> Result<Self, Faults> {
        let timing = &remaining.timing;
        let passes = Passes::run(project, remaining, true)?;
        let spans = |starts: &IdVec<TaskId, WorkTime>| {
            lifted(project, &starts.entries().map(|(task, &start)| timing.job(task).span(start)).collect::<Vec<_>>())
        };
        let planned = spans(&passes.planned);
        let mut early = spans(&passes.early);
        let mut late = spans(&passes.late);
        let float =
            |(id, task): (TaskId, &Task)| timing.clocks.of(task.calendar).between(early[id].finish, late[id].finish);
        let total_float: IdVec<TaskId, WorkTime> = project.tasks.entries().map(float).collect();
        for (id, task) in project.tasks.entries() {
            if total_float[id] == WorkTime::ZERO && task.work_left() == WorkTime::ZERO && is_levelled(task) {
                late[id] = early[id];
            }
            if project.conventions.tool == Tool::MsProject {
                early[id] = task.whole_span(early[id]);
                late[id] = task.whole_span(late[id]);
            }
        }
        Ok(Self { planned, early, late, total_float })
    }
}

/// The spans of a project's tasks, given those of the work that is left.
pub fn lifted(project: &Project, plain: &[Span]) -> IdVec<TaskId, Span> {
    let span = |(task, &span): (&Task, &Span)| match task.planning.actuals {
        Some(Actuals { start, finish: Some(finish), .. }) => Span { start, finish },
        _ => span,
    };
    let mut spans = project.tasks.iter().zip(plain).map(span).collect();
    stretch(project, &mut spans);
    spans
}

/// The starts of the work that is left, by the forward and the backward pass.
pub struct Passes {
    pub planned: IdVec<TaskId, WorkTime>,
    early: IdVec<TaskId, WorkTime>,
    late: IdVec<TaskId, WorkTime>,
}

struct PassCalculator<'a> {
    whole: &'a Project,
    remaining: &'a Remaining,
    timing: &'a Timing,
    with_delays: bool,
}

impl Passes {
    pub fn run(whole: &Project, remaining: &Remaining, with_delays: bool) -> Result<Self, Faults> {
        let calculation = PassCalculator { whole, remaining, timing: &remaining.timing, with_delays };
        let (mut early, spans) = calculation.forward(None)?;
        let last_finish = calculation.last_finish(&spans);
        let binds = remaining.binding_links(&spans);
        let finish = whole.finish_by.unwrap_or(last_finish);
        let late = calculation.backward(&early, finish, &binds);
        if !remaining.overrides.iter().any(|date_override| date_override.as_late_as_possible) {
            return Ok(Self { planned: early.clone(), early, late });
        }
        if whole.conventions.tool == Tool::P6 {
            calculation.use_up_free_float(&mut early, last_finish, &binds);
            return Ok(Self { planned: early.clone(), early, late });
        }
        // MS Project uses up all the float, and so pushes the successors too.
        let (early, spans) = calculation.forward(Some(&late))?;
        let planned =
            spans.entries().map(|(task, span)| remaining.timing.job(task).first_start_from(span.start)).collect();
        Ok(Self { planned, early, late })
    }
}

impl PassCalculator<'_> {
    fn fixed(&self, task: TaskId) -> Option<WorkTime> {
        self.timing
            .pin(task)
            .or(self.remaining.overrides[task].fixed.map(|date| self.timing.job(task).first_start_from(date)))
    }

    /// Adds the task's levelling delay to a start. The delay is elapsed time, and counts from a working instant.
    fn delayed(&self, task: TaskId, start: WorkTime) -> WorkTime {
        let job = self.timing.job(task);
        let delay = self.remaining.overrides[task].delay;
        if delay == WorkTime::ZERO || !self.with_delays {
            return start;
        }
        let from = self.timing.clocks.of(job.calendar).next_working(job.span(start).start);
        job.first_start_from(Instant(from.0 + delay.0))
    }

    fn undelayed(&self, task: TaskId, start: WorkTime) -> WorkTime {
        let job = self.timing.job(task);
        let delay = self.remaining.overrides[task].delay;
        if delay == WorkTime::ZERO || !self.with_delays {
            return start;
        }
        job.first_start_from(Instant(job.span(start).start.0 - delay.0))
    }

    /// Returns the early starts, and the spans that successors go by. If `late` is given, tasks that are as late as
    /// possible run at those starts.
    fn forward(&self, late: Option<&IdVec<TaskId, WorkTime>>) -> Result<StartsAndSpans, Faults> {
        let timing = self.timing;
        let count = self.remaining.overrides.len();
        let mut starts = IdVec::filled(count, WorkTime::ZERO);
        let mut spans = IdVec::filled(count, Span::default());
        let horizon = timing.timescale.horizon();
        for &task in &timing.network.order {
            let date_override = &self.remaining.overrides[task];
            let job = timing.job(task);
            let start = self.delayed(task, self.remaining.ready(task, &spans));
            let start = date_override.latest.map_or(start, |latest| start.min(job.first_start_from(latest)));
            starts[task] = self.fixed(task).unwrap_or(start);
            spans[task] = job.span(match late {
                Some(late) if date_override.as_late_as_possible && self.fixed(task).is_none() => {
                    late[task].max(starts[task])
                }
                _ => starts[task],
            });
            if spans[task].finish > horizon {
                let names = self.remaining.names(self.whole);
                return Err(wording::faults(names, timing, vec![Infeasibility::PastHorizon(task)]));
            }
        }
        Ok((starts, spans))
    }

    fn last_finish(&self, spans: &[Span]) -> Instant {
        let counted = self.whole.tasks.iter().zip(spans).filter(|(task, _)| !task.planning.role.stretches());
        let finishes =
            counted.map(|(task, span)| task.planning.actuals.and_then(|actuals| actuals.finish).unwrap_or(span.finish));
        finishes.max().unwrap_or_default()
    }

    fn onward<'l>(&'l self, task: TaskId, binds: &'l IdVec<LinkId, bool>) -> impl Iterator<Item = &'l Link> {
        self.timing.network.outgoing[task].iter().filter(|&&link| binds[link]).map(|&link| &self.timing.links[link])
    }

    /// The last start that a link allows its predecessor. The tools count back from the date that they show, such as
    /// Friday 17:00, although Monday 08:00 would do as well.
    fn last_start(&self, link: &Link, successor_start: WorkTime) -> WorkTime {
        let span = self.timing.job(link.to).span(successor_start);
        let clock = self.timing.clocks.of(link.calendar);
        let enters = if link.kind.enters_finish() { span.finish } else { span.start };
        let leaves = if link.lag == WorkTime::ZERO { enters } else { clock.start_at(clock.worked(enters) - link.lag) };
        let job = self.timing.job(link.from);
        if link.kind.leaves_finish() { job.last_start_to_finish_by(leaves) } else { job.first_start_from(leaves) }
    }

    /// Moves a finish milestone back to the end of its calendar's last working time. Other tasks keep their start.
    fn drawn_back(&self, task: TaskId, start: WorkTime) -> WorkTime {
        let job = self.timing.job(task);
        let own = self.whole.tasks.get(task.index());
        let is_finish_milestone = |task: &Task| task.planning.role == Role::FinishMilestone && is_levelled(task);
        if job.duration > WorkTime::ZERO || !own.is_some_and(is_finish_milestone) {
            return start;
        }
        let clock = self.timing.clocks.of(job.calendar);
        job.first_start_from(clock.finish_at(clock.worked(job.span(start).start)))
    }

    /// Returns `None` if the usual order will do, or if there is no other.
    fn order_with_late_links(&self) -> Option<Vec<TaskId>> {
        if self.remaining.late_links.is_empty() {
            return None;
        }
        let links = self.timing.links.iter().chain(&self.remaining.late_links).copied().collect();
        let order = Network::new(self.timing.tasks.len(), &links).order;
        (order.len() == self.timing.tasks.len()).then_some(order)
    }

    fn backward(
        &self,
        early: &IdVec<TaskId, WorkTime>,
        finish: Instant,
        binds: &IdVec<LinkId, bool>,
    ) -> IdVec<TaskId, WorkTime> {
        // Until a task's turn comes, `late` holds the start that its deadline allows.
        let timing = self.timing;
        let mut late = early.ids().map(|task| self.timing.due(task, finish)).collect::<IdVec<_, _>>();
        let late_links = Grouped::new(early.len(), self.remaining.late_links.iter().map(|link| (link.from, *link)));
        for &task in self.order_with_late_links().as_ref().unwrap_or(&timing.network.order).iter().rev() {
            if timing.pin(task).is_some() {
                late[task] = early[task];
                continue;
            }
            if let Some(date) = self.remaining.overrides[task].fixed_late {
                late[task] = timing.job(task).first_start_from(date);
                continue;
            }
            let by_links = self
                .onward(task, binds)
                .chain(&late_links[task])
                .map(|link| self.last_start(link, self.undelayed(link.to, late[link.to])))
                .min();
            let is_own = || self.whole.tasks.get(task.index()).is_some_and(is_levelled);
            let by_open_end = (self.whole.conventions.open_ends_critical && is_own()).then_some(early[task]);
            let last = by_links.or(by_open_end).into_iter().fold(late[task], WorkTime::min);
            let drawn_back = self.drawn_back(task, last);
            late[task] = if last < early[task] { drawn_back } else { drawn_back.max(early[task]) };
        }
        late
    }

    fn use_up_free_float(&self, starts: &mut IdVec<TaskId, WorkTime>, finish: Instant, binds: &IdVec<LinkId, bool>) {
        let is_free =
            |task: &&TaskId| self.remaining.overrides[**task].as_late_as_possible && self.fixed(**task).is_none();
        for &task in self.timing.network.order.iter().rev().filter(is_free) {
            let by_links = self.onward(task, binds).map(|link| self.last_start(link, starts[link.to]));
            starts[task] = by_links.fold(self.timing.due(task, finish), WorkTime::min).max(starts[task]);
        }
    }
}
