//! The work that is left to level, and the way between its schedules and the whole project's.

use crate::dates::{Passes, lifted};
use crate::fixed;
use crate::logic::{Logic, is_levelled};
use check::{Broken, Clash, Violation, check, clashes};
use geometry::Geometry;
use instance::Timing;
use model::*;

/// What a task of the plain project stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Task(TaskId),
    Summary(SummaryId),
}

pub struct Work<'p> {
    pub whole: &'p Project,
    /// `None` if the whole project is plain.
    lowered: Option<Lowered>,
}

struct Lowered {
    /// Its project has the rules that a schedule must keep, and its deadlines are the real ones.
    logic: Logic,
    /// The same with further deadlines, which tell the search what a planner would prefer.
    aims: Option<Project>,
    /// For each task that books a crew on behalf of fixed tasks, one of those. They follow the gates.
    bookers: Vec<TaskId>,
}

impl<'p> Work<'p> {
    pub fn new(whole: &'p Project) -> Result<Self, Faults> {
        Ok(Self { whole, lowered: (!whole.is_plain()).then(|| Lowered::new(whole)).transpose()? })
    }

    /// What the solver is given.
    pub fn to_solve(&self) -> &Project {
        self.lowered.as_ref().and_then(|lowered| lowered.aims.as_ref()).unwrap_or(self.rules())
    }

    /// What a schedule is judged and explained by.
    pub fn rules(&self) -> &Project {
        self.lowered.as_ref().map_or(self.whole, |lowered| &lowered.logic.project)
    }

    pub fn source_of(&self, task: TaskId) -> Source {
        let Some(Lowered { logic, bookers, .. }) = &self.lowered else { return Source::Task(task) };
        match (task.index().checked_sub(logic.holds.len() - bookers.len()), logic.holds[task].gate) {
            (Some(nth), _) => Source::Task(bookers[nth]),
            (None, gate) => gate.map_or(Source::Task(task), |(summary, _)| Source::Summary(summary)),
        }
    }

    /// `None` for a link on a summary.
    pub fn source_of_link(&self, link: LinkId) -> Option<LinkId> {
        self.lowered.as_ref().map_or(Some(link), |lowered| lowered.logic.sources[link])
    }

    /// The whole project's schedule, from the solver's.
    pub fn lift(&self, schedule: Schedule) -> Schedule {
        if self.lowered.is_none() {
            return schedule;
        }
        let clocks = Clocks::new(self.whole);
        let spans = lifted(self.whole, &schedule.spans);
        let (makespan, lateness) = self.figures(&clocks, &spans);
        let lower_bound = schedule.lower_bound.map(|bound| self.lift_length(bound).min(makespan));
        Schedule { spans, makespan, lateness: Some(lateness), lower_bound, ..schedule }
    }

    /// A makespan of the solver's, counted from the whole project's start.
    pub fn lift_length(&self, length: WorkTime) -> WorkTime {
        let [first, start] = [self.rules(), self.whole].map(|project| project.timescale.origin());
        let head =
            if first < start { Clock::new(&self.whole.main_calendar()).between(first, start) } else { WorkTime::ZERO };
        (length - head).max(WorkTime::ZERO)
    }

    /// A schedule of the whole project that has these dates, and no moves.
    pub fn schedule_of(&self, spans: IdVec<TaskId, Span>) -> Schedule {
        let (makespan, lateness) = self.figures(&Clocks::new(self.whole), &spans);
        Schedule { spans, makespan, lateness: Some(lateness), ..Schedule::default() }
    }

    /// Makespan and lateness.
    fn figures(&self, clocks: &Clocks, spans: &[Span]) -> (WorkTime, WorkTime) {
        let origin = self.whole.timescale.origin();
        let late = |(task, span): (&Task, &Span)| {
            task.deadline
                .map_or(WorkTime::ZERO, |date| clocks.of(task.calendar).between(date.min(span.finish), span.finish))
        };
        let finish = spans.iter().map(|span| span.finish).fold(origin, Instant::max);
        let lateness = self.rules().tasks.iter().zip(spans).map(late).fold(WorkTime::ZERO, |sum, late| sum + late);
        (clocks.of(None).between(origin, finish), lateness)
    }

    /// The plain project's schedule, from the whole one's. It states no figures but its makespan.
    pub fn lower<'s>(&self, schedule: &'s Schedule) -> std::borrow::Cow<'s, Schedule> {
        let Some(Lowered { logic, .. }) = &self.lowered else { return std::borrow::Cow::Borrowed(schedule) };
        let timing = Timing::new(&logic.project);
        let spans = logic.spans_under(&timing, self.whole, &schedule.spans);
        let (makespan, moves) = (timing.makespan(&spans), schedule.moves.clone());
        std::borrow::Cow::Owned(Schedule { spans, makespan, moves, seed: schedule.seed, ..Schedule::default() })
    }

    /// Every breach by a schedule of the whole project; none if it is valid.
    pub fn check(&self, geometry: &Geometry, schedule: &Schedule) -> Result<Vec<Violation>, Fault> {
        let mut violations = check(self.rules(), geometry, &self.lower(schedule))?;
        if self.lowered.is_none() {
            return Ok(violations);
        }
        let (whole, due) = (self.whole, lifted(self.whole, &schedule.spans));
        for (id, task) in whole.tasks.entries().filter(|&(id, _)| due[id] != schedule.spans[id]) {
            let [start, finish] = [due[id].start, due[id].finish].map(|date| whole.timescale.instant_in_words(date));
            let (rule, why) = match task.planning.is_done() {
                true => (Broken::Progress, "is finished, and ran"),
                false => (Broken::Duration, "stretches between other tasks, and so runs"),
            };
            violations.push(Violation {
                rule,
                message: format!("{} {why} from {start} to {finish}", quoted(&task.id)),
                clash: None,
            });
        }
        let (makespan, lateness) = self.figures(&Clocks::new(whole), &schedule.spans);
        let is_valid = violations.is_empty();
        violations.extend(check::check_figures(schedule, makespan, lateness, is_valid));
        Ok(violations)
    }

    /// As [`clashes`].
    pub fn clashes(
        &self,
        geometry: &Geometry,
        schedule: &Schedule,
        violations: &[Violation],
    ) -> Result<Vec<Clash>, Fault> {
        clashes(self.rules(), geometry, &self.lower(schedule), violations)
    }
}

impl Lowered {
    fn new(whole: &Project) -> Result<Self, Faults> {
        let mut logic = Logic::new(whole)?;
        if whole.conventions.fixed_dates == FixedDates::Move {
            fixed::loosen(&mut logic);
        }
        let is_progressed = whole.tasks.iter().any(|task| task.planning.actuals.is_some());
        if let Some(now) = whole.data_date.filter(|_| is_progressed) {
            // MS Project leaves unfinished work in the past until it is told otherwise.
            let own = logic.project.tasks.iter_mut().zip(whole.tasks.iter()).filter(|(_, task)| is_levelled(task));
            own.for_each(|(task, _)| {
                task.not_before = task.not_before.max(Some(now).filter(|_| task.pinned.is_none()))
            });
        }
        let timing = Timing::new(&logic.project);
        let starts = Passes::run(whole, &logic, &timing, false)?.planned;
        let spans: IdVec<TaskId, Span> = starts.entries().map(|(task, &start)| timing.job(task).span(start)).collect();
        let mut binds = logic.binding_links(&timing, &spans);
        let (pins, mut aims) = fixed::pins(&logic, &timing, &spans, &mut binds);

        for (id, task) in whole.tasks.entries() {
            let left = &mut logic.project.tasks[id];
            if logic.holds[id].as_late_as_possible && left.pinned.is_none() {
                left.not_before = Some(spans[id].start);
            }
            if task.work_left() > WorkTime::ZERO {
                (left.workspace, left.fill, left.tags) = (task.workspace, task.fill, task.tags.clone());
                left.needs = whole.booked(task).cloned().collect();
                // Work under way should not be put aside for the sake of work that has not begun.
                aims.extend(task.planning.actuals.map(|_| (id, spans[id].finish)));
            }
        }
        for task in pins {
            let left = &mut logic.project.tasks[task];
            (left.pinned, left.not_before) = (Some(spans[task].start), None);
        }
        let mut keeps = binds.iter().chain(binds.iter()).copied();
        logic.project.links.retain(|_| keeps.next() == Some(true));
        logic.sources.retain(|_| keeps.next() == Some(true));
        logic.project = Project {
            congestion: whole.congestion,
            travel: whole.travel,
            distance: whole.distance.clone(),
            workspaces: whole.workspaces.clone(),
            resources: whole.resources.clone(),
            tags: whole.tags.clone(),
            incompatible: whole.incompatible.clone(),
            ..logic.project
        };
        let bookers = fixed::book_overlaps(&mut logic, &spans);
        let aims = (!aims.is_empty()).then(|| {
            let mut project = logic.project.clone();
            for (task, finish) in aims {
                project.tasks[task].add_deadline(Some(finish));
            }
            project
        });
        Ok(Self { logic, aims, bookers })
    }
}
