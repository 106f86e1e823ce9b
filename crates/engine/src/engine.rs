//! A project that is ready to be solved.

use analysis::Analysis;
use check::Violation;
use geometry::{Geometry, Metric};
use instance::{Infeasibility, Instance, Timing};
use model::*;
use planning::{Dates, Lowering};
use solver::search::SearchContext;
use solver::{Chain, PriorSchedule, Problem, Rule, Solver};
use std::sync::Arc;

/// Every schedule that it takes or gives is one of the project as the user has it, unless a method says otherwise.
pub struct Engine<'p> {
    geometry: &'p Geometry,
    pub(crate) lowering: Lowering<'p>,
    pub(crate) problem: Arc<Problem>,
}

impl<'p> Engine<'p> {
    /// Refuses a project that can have no schedule, with all the reasons at once.
    pub fn new(project: &'p Project, geometry: &'p Geometry) -> Result<Self, Faults> {
        Self::compile(project, geometry, solver::compile)
    }

    /// For dates that are only shown and never levelled, so that pins may clash with each other.
    pub fn for_display(project: &'p Project, geometry: &'p Geometry) -> Result<Self, Faults> {
        Self::compile(project, geometry, solver::compile_with_clashing_pins)
    }

    fn compile(
        project: &'p Project,
        geometry: &'p Geometry,
        compile: fn(Instance) -> Result<Problem, Vec<Infeasibility>>,
    ) -> Result<Self, Faults> {
        let lowering = Lowering::new(project)?;
        let problem = compile(lowering.instance(geometry)?).map_err(|found| lowering.faults(found))?;
        Ok(Self { geometry, lowering, problem: Arc::new(problem) })
    }

    pub fn project(&self) -> &'p Project {
        self.lowering.project
    }

    pub fn geometry(&self) -> &'p Geometry {
        self.geometry
    }

    /// The durations, deadlines and calendars of the work that is left.
    pub fn timing(&self) -> &Timing {
        &self.problem.timing
    }

    pub fn has_pins(&self) -> bool {
        self.timing().tasks.iter().any(|task| task.pinned.is_some())
    }

    /// How a resource's distances are measured, if it travels.
    pub fn metric_of(&self, resource: ResourceId) -> Option<&Metric> {
        self.problem.resources[resource].mobility.as_ref().map(|mobility| &*mobility.metric)
    }

    /// The best of one pass by each chain of rules. With no chain, every rule is tried.
    pub fn solve_by_rules(&self, chains: &[Chain]) -> Result<Schedule, Faults> {
        self.best_of_rules(chains).map(|best| self.lowering.lift(best))
    }

    /// What [`crate::Rules::Flow`] gives.
    pub fn solve_by_flow(&self) -> Result<Schedule, Faults> {
        let mut solver = self.after_rules(&rules_before_flow());
        solver.attempt_flow();
        self.best_of(&solver).map(|best| self.lowering.lift(best))
    }

    /// As [`Self::solve_by_rules`], but the schedule is still the solver's.
    pub(crate) fn best_of_rules(&self, chains: &[Chain]) -> Result<Schedule, Faults> {
        self.best_of(&self.after_rules(chains))
    }

    fn after_rules(&self, chains: &[Chain]) -> Solver<'_> {
        let mut solver = Solver::new(&self.problem);
        let all = solver::useful_rules(&self.problem);
        for chain in if chains.is_empty() { &all } else { chains } {
            solver.attempt(chain);
        }
        solver.attempt_rerouting();
        solver
    }

    fn best_of(&self, solver: &Solver) -> Result<Schedule, Faults> {
        let best = solver.best().map_err(|found| self.lowering.faults(found))?;
        Ok(solver::tightened(&self.problem, best))
    }

    /// Mends a schedule after an edit, and moves as little as it can.
    pub fn repair(&self, prior: &PriorSchedule) -> Result<Schedule, Faults> {
        let repaired = solver::repaired(&self.problem, prior).map_err(|found| self.lowering.faults(found))?;
        Ok(self.lowering.lift(repaired))
    }

    /// The dates by the critical path alone, whatever they overload, and the same as a schedule.
    pub fn unlevelled(&self) -> Result<(Dates, Schedule), Faults> {
        let dates = Dates::new(self.project())?;
        let schedule = self.schedule_of(dates.planned.clone());
        Ok((dates, schedule))
    }

    /// A schedule that has these dates, and no moves.
    pub fn schedule_of(&self, spans: IdVec<TaskId, Span>) -> Schedule {
        self.lowering.schedule_of(spans)
    }

    /// Every rule that a schedule breaks. The checker sees the project itself, and nothing of the solver's input.
    pub fn check(&self, schedule: &Schedule) -> Result<Vec<Violation>, Fault> {
        check::check(self.project(), self.geometry, schedule)
    }

    /// Why each task starts when it does, and its float. With the `unlevelled` dates, the float is theirs.
    pub fn explain(&self, schedule: &Schedule, unlevelled: Option<&Dates>) -> Analysis {
        let lowered = self.lowering.lower(schedule);
        let mut analysis = Analysis::new(&self.problem, &lowered);
        if unlevelled.is_some() {
            analysis.free_float_by_links(&self.problem, &lowered);
        }
        analysis.lifted(&self.lowering, &schedule.spans, unlevelled)
    }

    /// For an island that runs in a worker of its own, and so has made an engine of its own.
    pub fn search_context(&self, first: &Schedule) -> SearchContext {
        SearchContext::new(Arc::clone(&self.problem), first)
    }

    /// Turns a schedule of the solver's into one for the user.
    pub(crate) fn finish(&self, found: Schedule) -> Schedule {
        self.lowering.lift(solver::tightened(&self.problem, found))
    }
}

/// The paper's rule, and the usual rule of other tools, so that the result is no worse than either.
pub(crate) fn rules_before_flow() -> Vec<Chain> {
    vec![Rule::Mdr.into(), Rule::Lft.into()]
}

/// As [`Engine::check`], also for a project that the solver would refuse.
pub fn check(project: &Project, geometry: &Geometry, schedule: &Schedule) -> Result<Vec<Violation>, Faults> {
    // Where links on summaries form a cycle, the lowering can list every task on it.
    check::check(project, geometry, schedule).map_err(|fault| Lowering::new(project).err().unwrap_or(fault.into()))
}
