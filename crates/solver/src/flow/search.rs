//! The search itself: first the planner's plans, and then simulated annealing on the best of them.

use super::FlowModel;
use super::changes::{Changer, Kind, Undo};
use super::cost::{Aim, Outcome, Weights};
use super::dispatch::{Dispatcher, Record};
use super::first_plans::{FirstPlans, Recipe, STEPS};
use super::parts::Parts;
use super::plan::Plan;
use super::shares::Shares;
use super::work::Role;
use crate::problem::Problem;
use crate::repair::{PriorSchedule, repaired};
use crate::schemes::settled_in_order;
use model::*;

/// With ample time, the search at first accepts this share of the changes that make a plan worse.
const MOST_ACCEPTED: f64 = 0.04;
/// Time is ample if it allows this many runs over the whole project for each of its tasks.
const AMPLE_RUNS_PER_TASK: f64 = 200.0;
/// How quickly the temperature follows the share that is to be accepted.
const COOLING: f64 = 0.1;
/// A tick by which a pin is missed at first weighs as much as this many ticks of the makespan.
const FIRST_WEIGHT_OF_PINS: f64 = 0.1;

/// A plan, and what the dispatcher made of each of its parts.
#[derive(Clone)]
struct Tried {
    plan: Plan,
    outcomes: Vec<Outcome>,
}

/// The recipes that are being tried.
struct Recipes {
    next_step: usize,
    pending: Vec<Recipe>,
    tried: Vec<Recipe>,
    best: (Recipe, Option<Outcome>),
    /// The best of those whose crews serve all territories.
    best_pooled: Option<(Recipe, Outcome)>,
}

pub struct FlowSearch<'a> {
    problem: &'a Problem,
    model: &'a FlowModel,
    dispatcher: Dispatcher<'a>,
    changer: Changer<'a>,
    first_plans: FirstPlans<'a>,
    recipes: Recipes,
    /// The annealing goes on from `current`, which has these parts. `best` is the best of all so far.
    current: Tried,
    parts: Parts,
    best: Tried,
    is_best_new: bool,
    aim: Aim,
    weights: Weights,
    /// It rises while pins are missed, and falls while they are kept.
    weight_of_pins: f64,
    temperature: f64,
    accepted_share: f64,
    shares: Shares,
    /// The tasks that all runs have started, as a measure of the work done.
    placements: u64,
}

impl<'a> FlowSearch<'a> {
    /// `known` is the best schedule so far, here and below.
    pub fn new(problem: &'a Problem, model: &'a FlowModel, known: &Schedule, aim: Aim, seed: u64) -> Self {
        let mut first_plans = FirstPlans::new(problem, model);
        let recipe = first_plans.likeliest();
        let plan = first_plans.make(recipe, known, known.makespan);
        let parts = Parts::new(problem, model, &plan);
        let mut dispatcher = Dispatcher::new(problem, model);
        let outcomes: Vec<Outcome> = parts.all.iter().map(|part| dispatcher.run(&plan, &parts, part)).collect();
        let total = Outcome::total(problem, &outcomes);
        let current = Tried { plan, outcomes };
        Self {
            problem,
            model,
            dispatcher,
            changer: Changer::new(problem, model, seed),
            first_plans,
            recipes: Recipes {
                next_step: 0,
                pending: Vec::new(),
                tried: vec![recipe],
                best: (recipe, Some(total)),
                best_pooled: None,
            },
            best: current.clone(),
            current,
            parts,
            is_best_new: true,
            aim,
            weights: Weights::new(problem, aim, total.figures, WorkTime::ZERO, FIRST_WEIGHT_OF_PINS),
            weight_of_pins: FIRST_WEIGHT_OF_PINS,
            temperature: 1e-5,
            accepted_share: 0.0,
            shares: Shares::new(Kind::ALL.len()),
            placements: problem.task_data.len() as u64,
        }
    }

    /// The work done so far, in runs over the whole project.
    pub fn passes(&self) -> u64 {
        self.placements.div_ceil(self.problem.task_data.len() as u64)
    }

    pub fn is_trying_recipes(&self) -> bool {
        self.recipes.next_step < STEPS.len() || !self.recipes.pending.is_empty()
    }

    pub fn stop_trying_recipes(&mut self) {
        self.recipes.next_step = STEPS.len();
        self.recipes.pending.clear();
    }

    /// Tries the plans that follow the best schedule so far, for when another search has found a better one.
    pub fn try_following(&mut self) {
        self.recipes.pending.extend(self.first_plans.by_dates(self.recipes.best.0));
    }

    /// Tries plans with more patience, for when the finish need not be pressed any further.
    pub fn try_patience(&mut self) {
        let Recipes { pending, best, best_pooled, .. } = &mut self.recipes;
        pending.extend(self.first_plans.by_patience(best.0, best_pooled.map(|pooled| pooled.0)));
    }

    pub fn best_figures(&self) -> Option<Figures> {
        let total = self.total(&self.best);
        (total.past_pins == WorkTime::ZERO).then_some(total.figures)
    }

    fn total(&self, tried: &Tried) -> Outcome {
        Outcome::total(self.problem, &tried.outcomes)
    }

    /// Sets what to work toward. The share `left` of this aim's time is still to come, which has room for about
    /// `runs_left` runs.
    pub fn aim_at(&mut self, aim: Aim, left: f64, runs_left: f64) {
        let has_turned = aim.presses_finish != self.aim.presses_finish;
        self.aim = aim;
        if has_turned && !aim.objective.has_tolerance() {
            self.go_on_from(self.best.clone());
        }
        self.note_if_best();
        let now = self.total(&self.current).figures;
        let finish = if aim.presses_finish { now.makespan } else { self.total(&self.best).figures.makespan };
        let misses_pins = self.total(&self.current).past_pins > WorkTime::ZERO;
        self.weight_of_pins = (self.weight_of_pins * if misses_pins { 1.25 } else { 0.7 }).clamp(0.01, 1e3);
        self.weights = Weights::new(
            self.problem,
            aim,
            now,
            if self.is_trying_recipes() { WorkTime::ZERO } else { finish },
            self.weight_of_pins,
        );
        let ample = runs_left / (AMPLE_RUNS_PER_TASK * self.problem.task_data.len() as f64);
        self.accepted_share = MOST_ACCEPTED * ample.sqrt().min(1.0) * left;
    }

    pub fn step(&mut self, known: &Schedule) {
        if self.is_trying_recipes() { self.try_a_recipe(known) } else { self.try_a_change() }
    }

    fn try_a_recipe(&mut self, known: &Schedule) {
        let Recipes { next_step, pending, tried, best, .. } = &mut self.recipes;
        let Some(recipe) = pending.pop() else {
            *pending = self.first_plans.recipes(STEPS[*next_step], best.0);
            pending.retain(|recipe| !tried.contains(recipe));
            pending.reverse();
            tried.extend(pending.iter());
            *next_step += 1;
            return;
        };
        let finish = known.makespan.min(self.total(&self.best).figures.makespan);
        let plan = self.first_plans.make(recipe, known, finish);
        let parts = Parts::new(self.problem, self.model, &plan);
        let tried = Tried { outcomes: self.run_all(&plan, &parts), plan };
        let total = self.total(&tried);
        if self.is_best(total) {
            self.best = tried.clone();
            self.is_best_new = true;
        }
        let cost = |outcome| self.weights.cost(outcome);
        if self.recipes.best.1.is_none_or(|best| cost(total) < cost(best)) {
            self.recipes.best = (recipe, Some(total));
        }
        if recipe.is_pooled() && self.recipes.best_pooled.is_none_or(|(_, best)| cost(total) < cost(best)) {
            self.recipes.best_pooled = Some((recipe, total));
        }
        if cost(total) < cost(self.total(&self.current)) {
            (self.current, self.parts) = (tried, parts);
        }
    }

    fn go_on_from(&mut self, tried: Tried) {
        self.parts = Parts::new(self.problem, self.model, &tried.plan);
        self.current = tried;
    }

    fn run_all(&mut self, plan: &Plan, parts: &Parts) -> Vec<Outcome> {
        self.placements += self.problem.task_data.len() as u64;
        parts.all.iter().map(|part| self.dispatcher.run(plan, parts, part)).collect()
    }

    /// Half of the changes go to the part that is most behind its dates, if one is.
    fn any_part(&mut self) -> usize {
        let behind = self.current.outcomes.iter().map(|&outcome| self.weights.cost_of_dates(outcome)).enumerate();
        match behind.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((part, cost)) if cost > 0.0 && self.changer.random.chance(0.5) => part,
            _ => self.changer.random.below(self.parts.all.len()),
        }
    }

    fn try_a_change(&mut self) {
        let (number, kind) = (self.any_part(), self.shares.next());
        let part = &self.parts.all[number];
        let size = part.tasks.len() as u64 + 1;
        let before = self.current.outcomes[number];
        let Some(undo) = self.changer.change(Kind::ALL[kind], &mut self.current.plan, part, before.figures.makespan)
        else {
            self.shares.add(kind, size as f64 / 4.0, 0.0);
            self.placements += 1;
            return;
        };
        let placements = self.placements;
        let mut outcomes = self.current.outcomes.clone();
        let mut new_parts = None;
        if let Undo::Whole(_) = undo {
            let plan = self.current.plan.clone();
            outcomes = self.run_all(&plan, new_parts.insert(Parts::new(self.problem, self.model, &plan)));
        } else {
            outcomes[number] = self.dispatcher.run(&self.current.plan, &self.parts, part);
            self.placements += size;
        }
        let cost = |outcomes: &[Outcome]| outcomes.iter().map(|&outcome| self.weights.cost(outcome)).sum::<f64>();
        let loss = cost(&outcomes) - cost(&self.current.outcomes);
        self.shares.add(kind, (self.placements - placements) as f64, (-loss).max(0.0));
        if self.accepts(loss) {
            self.current.outcomes = outcomes;
            if let Some(parts) = new_parts {
                self.parts = parts;
            }
            self.note_if_best();
        } else {
            undo.apply(&mut self.current.plan);
        }
    }

    /// No one temperature suits all projects, so it is steered by the share of the losses that it lets through.
    fn accepts(&mut self, loss: f64) -> bool {
        if loss <= 1e-12 {
            return true;
        }
        let is_accepted = loss < self.temperature * self.changer.random.share();
        let change = if is_accepted { self.accepted_share - 1.0 } else { self.accepted_share };
        self.temperature = (self.temperature * (1.0 + COOLING * change)).max(1e-12);
        is_accepted
    }

    fn is_best(&self, total: Outcome) -> bool {
        self.weights.is_better(total, self.total(&self.best), self.aim.objective)
    }

    fn note_if_best(&mut self) {
        if self.is_best(self.total(&self.current)) {
            self.best.clone_from(&self.current);
            self.is_best_new = true;
        }
    }

    /// The schedule of the best plan, if that has changed since the last call and keeps every rule.
    pub fn take_found(&mut self) -> Option<Schedule> {
        if !std::mem::take(&mut self.is_best_new) {
            return None;
        }
        let problem = self.problem;
        let plan = self.best.plan.clone();
        let parts = Parts::new(problem, self.model, &plan);
        self.dispatcher.record = Some(Record { starts: Vec::new(), moves: self.model.work.kept_moves.clone() });
        self.run_all(&plan, &parts);
        let Record { starts, mut moves } = self.dispatcher.record.take()?;
        self.placements += problem.task_data.len() as u64;

        let mut spans = problem.critical_path.early.clone();
        starts.iter().for_each(|&(task, start)| spans[task] = problem.job(task).span(start));
        moves.sort_by_key(|leg| leg.to);
        let mut held_back: Vec<TaskId> =
            starts.iter().map(|start| start.0).filter(|&task| self.is_held_by(&plan, &parts, task)).collect();
        held_back.sort_unstable();
        let suggested = Schedule { spans, moves: moves.into(), held_back, ..Schedule::default() };

        let facts = &self.model.work.tasks;
        let in_role = |role| problem.timing.network.order.iter().copied().filter(move |&task| facts[task].role == role);
        let all = in_role(Role::Before).chain(starts.iter().map(|start| start.0)).chain(in_role(Role::After));
        let unpinned = all.filter(|&task| !facts[task].is_pinned);
        let order: Vec<TaskId> = problem.pins.iter().map(|pin| pin.0).chain(unpinned).collect();
        settled_in_order(problem, &suggested, &order).or_else(|| repaired(problem, &PriorSchedule::of(&suggested)).ok())
    }

    /// Whether a task's start may rest on a choice of the plan's that neither the ledgers nor the routes would keep: a
    /// team that comes late, or one that leaves units unused.
    fn is_held_by(&self, plan: &Plan, parts: &Parts, task: TaskId) -> bool {
        let teams = self.model.work.demands[task]
            .iter()
            .map(|demand| plan.teams.serving(Some(demand.resource), parts.territory_of[task]));
        teams.map(|team| &plan.teams.all[team]).any(|team| team.arrives > Instant::DAWN || team.units < team.stock)
    }
}
