//! One pass of the serial scheme over the whole model.

use crate::ledgers::{Ledgers, Routing, Slot, UnitChoice};
use crate::pins::MissedPin;
use crate::problem::Problem;
use instance::Infeasibility;
use model::*;

/// Why a pass gave no schedule.
pub enum Failure {
    PastHorizon(TaskId),
    LatePredecessors(Vec<MissedPin>),
    /// Pinned tasks that their crews could not reach in time.
    LateCrews(Vec<(TaskId, ResourceId)>),
}

impl Failure {
    pub fn explained(&self, problem: &Problem) -> Vec<Infeasibility> {
        let late_predecessors = |pin: &MissedPin| Infeasibility::LatePredecessors {
            task: pin.task,
            late_by: problem.timing.float(pin.task, pin.at, pin.at + pin.by),
            predecessors: pin.late_predecessors.clone(),
        };
        let late_crew = |&(task, resource): &(TaskId, ResourceId)| {
            let holds =
                |other: &TaskId| problem.task_data[*other].demands.iter().any(|demand| demand.resource == resource);
            let earlier_pins = problem.pins.iter().map(|pin| pin.0).take_while(|&other| other != task);
            Infeasibility::LateCrew { task, resource, from: earlier_pins.filter(holds).last() }
        };
        match self {
            Self::PastHorizon(task) => vec![Infeasibility::PastHorizon(*task)],
            Self::LatePredecessors(missed) => missed.iter().map(late_predecessors).collect(),
            Self::LateCrews(unsupplied) => unsupplied.iter().map(late_crew).collect(),
        }
    }
}

pub struct Pass<'a> {
    pub problem: &'a Problem,
    pub ledgers: Ledgers<'a>,
    pub spans: IdVec<TaskId, Span>,
    starts: IdVec<TaskId, WorkTime>,
    horizon: Instant,
}

impl<'a> Pass<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            ledgers: Ledgers::new(problem, Routing::Planned),
            spans: problem.task_data.map(|_| Span::default()),
            starts: problem.task_data.map(|_| WorkTime::ZERO),
            horizon: problem.timing.timescale.horizon(),
        }
    }

    /// Makes a pass in the given order, which must respect the links. Pinned tasks in it are skipped. The tasks that
    /// are marked in `least_wait` take the units that would wait least for them, and the others take the nearest.
    pub fn run_in_order(&mut self, order: &[TaskId], least_wait: &[bool]) -> Result<Schedule, Failure> {
        self.begin()?;
        let timing = &*self.problem.timing;
        for &task in order.iter().filter(|&&task| timing.pin(task).is_none()) {
            let waits_least = least_wait.get(task.index()) == Some(&true);
            self.ledgers.units().choice = if waits_least { UnitChoice::LeastWait } else { UnitChoice::Nearest };
            self.place(task, timing.ready(task, &self.spans))?;
        }
        self.end()
    }

    /// Empties the ledgers, and books the pinned tasks.
    pub fn begin(&mut self) -> Result<(), Failure> {
        self.ledgers.clear();
        self.ledgers.units().choice = UnitChoice::InTimeForPin;
        for &(task, start) in &self.problem.pins {
            self.ledgers.book(task, start);
            self.note_start(task, start);
        }
        let units = self.ledgers.units();
        units.choice = UnitChoice::Nearest;
        if units.unsupplied.is_empty() {
            Ok(())
        } else {
            Err(Failure::LateCrews(std::mem::take(&mut units.unsupplied)))
        }
    }

    /// Places a task at the earliest start from `ready` on that keeps every rule.
    #[inline(never)]
    pub fn place(&mut self, task: TaskId, ready: WorkTime) -> Result<WorkTime, Failure> {
        let job = self.problem.ledger_job(task);
        self.ledgers.select(task);
        let start = self.ledgers.earliest(job, ready);
        self.ledgers.take(Slot::new(job, start));
        self.note_start(task, start);
        if self.spans[task].finish > self.horizon { Err(Failure::PastHorizon(task)) } else { Ok(start) }
    }

    #[inline]
    fn note_start(&mut self, task: TaskId, start: WorkTime) {
        self.starts[task] = start;
        self.spans[task] = self.problem.job(task).span(start);
    }

    pub fn end(&mut self) -> Result<Schedule, Failure> {
        let problem = self.problem;
        let missed =
            problem.pins.iter().filter_map(|&(task, at)| MissedPin::find(&problem.timing, task, at, &self.spans));
        let missed: Vec<_> = missed.collect();
        if !missed.is_empty() {
            return Err(Failure::LatePredecessors(missed));
        }
        if problem.travel == Travel::Instant {
            let mut tasks: Vec<TaskId> = self.spans.ids().collect();
            tasks.sort_by_key(|&task| self.spans[task].start);
            for task in tasks {
                self.ledgers.units().route_afterwards(task, self.starts[task]);
            }
        }
        Ok(problem.schedule(self.spans.clone(), self.ledgers.units().moves()))
    }
}
