//! The annealing itself. At first all pins weigh alike. Later, one that stays missed weighs ever more until all are kept,
//! and then the weights fall again, so that the finish can press on them.

use super::changes::Changer;
use super::graph::Graph;
use super::lanes::Lanes;
use super::times::{Due, Times};
use crate::problem::Problem;
use crate::schemes::settled;
use crate::urgency::last_starts;
use model::*;

/// In mean durations. It falls to a hundredth of this.
const FIRST_TEMPERATURE: f64 = 2.0;
/// From this share of the search on, the pins' weights change.
const WEIGHING_FROM: f64 = 0.5;

/// What a tick costs by which a pin is missed, at least and at most.
const PIN_WEIGHTS: [f64; 2] = [25.0, 300.0];
/// The factors for a pin's weight after a step: if it is missed, if only others are, and if none is.
const WEIGHT_FACTORS: [f64; 3] = [1.2, 0.99, 0.95];
/// What a tick costs by which any other task is past its late start for the finish that is aimed at.
const WEIGHT_OF_FINISH: f64 = 0.3;
/// That finish is this share of the best so far.
const SHARE_AIMED_AT: f64 = 0.82;
/// What it costs to start a usual task a tick later. This pushes the gaps between pins toward the end, where they vanish.
const WEIGHT_OF_DELAY: f64 = 0.12;
/// Short moves leave the minutes to spare that close pins need.
const WEIGHT_OF_TRIPS: f64 = 5.0;

/// A step tries so many changes, or more if there are very many pins, unless they take too long.
const CHANGES_IN_A_STEP: usize = 50;
const MOST_PASSES_IN_A_STEP: u64 = 4;
/// The share of the changes that go to the work before a missed pin, while the weights are alike and once they are not.
const FOCUS: [f64; 2] = [0.3, 0.9];
/// They go back from the pin by up to this many tasks.
const FURTHEST_BACK: usize = 15;
/// To work out so many starts takes about as long as a pass takes for one task.
const STARTS_PER_PLACEMENT: u64 = 4;

pub struct SequenceSearch<'a> {
    graph: Graph<'a>,
    lanes: Lanes,
    times: Times,
    changer: Changer,
    mean_duration: f64,
    /// The pins that were missed when the last step ended.
    missed: Vec<TaskId>,
    /// On the ledgers' time line, the finish that a schedule must beat to be of interest.
    to_beat: Instant,
    changes: u64,
    /// The work of all steps, as the tasks that a pass would place in that time.
    placements: u64,
}

impl<'a> SequenceSearch<'a> {
    /// Begins from starts that keep the links, and from the `moves` as far as it can. Returns `None` if it does not suit
    /// the problem.
    pub fn new(problem: &'a Problem, starts: &IdVec<TaskId, WorkTime>, moves: &[Move], seed: u64) -> Option<Self> {
        let graph = Graph::new(problem)?;
        let work = |task: TaskId| graph.tasks[task].job.duration.0 as f64 * graph.visits_of[task].len() as f64;
        let mean_work = (starts.ids().map(work).sum::<f64>() / starts.len() as f64).max(1.0);
        let delay_weights = starts.ids().map(|task| WEIGHT_OF_DELAY * work(task) / mean_work);
        let mut times = Times::new(&graph, starts, delay_weights.collect());
        for &(task, start) in &problem.pins {
            times.dues[task] = Due { start, weight: PIN_WEIGHTS[0] };
        }
        let lanes = first_lanes(&graph, &times, moves);
        times.update_all(&graph, &lanes).then(|| Self {
            changer: Changer::new(&graph, seed),
            graph,
            lanes,
            times,
            mean_duration: problem.mean_duration(),
            missed: Vec::new(),
            to_beat: Instant::NEVER,
            changes: 0,
            placements: 0,
        })
    }

    pub fn from_schedule(problem: &'a Problem, schedule: &Schedule, seed: u64) -> Option<Self> {
        let starts = schedule.spans.entries().map(|(task, span)| problem.job(task).first_start_from(span.start));
        Self::new(problem, &starts.collect(), &schedule.moves, seed)
    }

    /// How many lanes a task that is in any has, on average.
    pub fn lanes_per_task(&self) -> f64 {
        let tasks = self.graph.tasks.ids().filter(|&task| !self.graph.visits_of[task].is_empty());
        self.graph.visits_of.item_count() as f64 / tasks.count().max(1) as f64
    }

    /// The work done so far, in passes over the whole project.
    pub fn passes(&self) -> u64 {
        self.placements.div_ceil(self.graph.tasks.len() as u64)
    }

    fn work_so_far(&self) -> u64 {
        self.times.placements / STARTS_PER_PLACEMENT + self.changes
    }

    /// Aims at a finish well before that of `best`, with no task further past its deadline than it is there.
    pub fn aim_past(&mut self, best: &Schedule) {
        let (problem, timing) = (self.graph.problem, &*self.graph.problem.timing);
        self.to_beat = self.to_beat.min(problem.ledger_instant(timing.project_finish(&best.spans)));
        let finish = problem.finish_within(WorkTime((best.makespan.0 as f64 * SHARE_AIMED_AT) as i64));
        let late = last_starts(timing, |task| {
            let target = timing.tasks[task].target().map_or(finish, |target| target.max(best.spans[task].finish));
            timing.pin(task).or(Some(problem.job(task).last_start_to_finish_by(target.min(finish))))
        });
        for (task, facts) in self.graph.tasks.entries().filter(|(_, facts)| !facts.is_pinned) {
            let start = late[task].unwrap_or(WorkTime::MAX).max(facts.early);
            self.times.dues[task] = Due { start, weight: WEIGHT_OF_FINISH };
        }
        self.times.update_all(&self.graph, &self.lanes);
    }

    /// Tries some changes, at a point of the search from 0 to 1. Returns a schedule if all pins are then kept, and it ends
    /// sooner than any before it.
    pub fn step(&mut self, progress: f64) -> Option<Schedule> {
        let squared = |value: f64| value * value;
        let temperature = FIRST_TEMPERATURE * self.mean_duration * squared(squared(squared(1.0 - 0.44 * progress)));
        let is_weighing = progress >= WEIGHING_FROM;
        let pins = &self.graph.problem.pins;
        let (began, most) = (self.work_so_far(), MOST_PASSES_IN_A_STEP * self.graph.tasks.len() as u64);
        for _ in 0..CHANGES_IN_A_STEP.max(pins.len() / 8) {
            if self.work_so_far() - began >= most {
                break;
            }
            let task = self.choose_task(FOCUS[usize::from(is_weighing)]);
            self.try_a_change(task, temperature);
        }
        self.list_missed_pins();
        if is_weighing {
            for &(task, _) in pins {
                let case =
                    if self.times.of[task].miss > WorkTime::ZERO { 0 } else { 1 + usize::from(self.missed.is_empty()) };
                let weight = &mut self.times.dues[task].weight;
                *weight = (*weight * WEIGHT_FACTORS[case]).clamp(PIN_WEIGHTS[0], PIN_WEIGHTS[1]);
            }
        }
        let found = if self.is_best() { self.schedule() } else { None };
        self.placements += most.min(self.work_so_far() - began);
        found
    }

    fn list_missed_pins(&mut self) {
        let pinned = self.graph.problem.pins.iter().map(|pin| pin.0);
        self.missed.clear();
        self.missed.extend(pinned.filter(|&task| self.times.of[task].miss > WorkTime::ZERO));
    }

    fn is_best(&self) -> bool {
        self.missed.is_empty() && self.times.of.iter().all(|time| time.span.finish < self.to_beat)
    }

    /// Any task, or one on the chain of work that is late for a pin.
    fn choose_task(&mut self, focus: f64) -> TaskId {
        let random = &mut self.changer.random;
        let pin = if random.chance(focus) { random.pick(&self.missed) } else { None };
        let Some(mut task) = pin else { return TaskId::new(random.below(self.graph.tasks.len())) };
        for _ in 1..random.of_any_scale(FURTHEST_BACK) {
            let Some(driver) = self.times.driver(&self.graph, &self.lanes, task) else { break };
            task = driver;
            if self.graph.tasks[task].is_pinned {
                break;
            }
        }
        task
    }

    fn try_a_change(&mut self, task: TaskId, temperature: f64) {
        let Self { graph, lanes, times, changer, .. } = self;
        self.changes += 1;
        if !changer.change(graph, lanes, times, task) {
            return;
        }
        let can_matter = lanes.changed().next().is_some() || !graph.neighbours[task].is_empty();
        let allowed = temperature * changer.random.exponential() - WEIGHT_OF_TRIPS * lanes.added_trips.0 as f64;
        if can_matter && times.update(graph, lanes) && times.added_cost <= allowed {
            lanes.keep();
            times.keep();
        } else {
            lanes.undo();
            times.undo();
        }
    }

    /// The dates are first worked out anew, since a change of turns can leave those of neighbours out of date.
    fn schedule(&mut self) -> Option<Schedule> {
        let problem = self.graph.problem;
        let has_dates = self.times.update_all(&self.graph, &self.lanes);
        self.list_missed_pins();
        if !has_dates || !self.is_best() {
            return None;
        }
        self.changes += self.graph.tasks.len() as u64;
        let spans = self.times.of.entries().map(|(task, time)| problem.job(task).span(time.start)).collect();
        let found = settled(problem, &Schedule { spans, moves: self.lanes.moves(&self.graph), ..Schedule::default() })?;
        self.to_beat = self.to_beat.min(problem.ledger_instant(problem.timing.project_finish(&found.spans)));
        Some(found)
    }
}

/// Takes the tasks in the order of their starts. Each gets the lanes that the `moves` bring it, or else those that came
/// free first.
fn first_lanes(graph: &Graph, times: &Times, moves: &[Move]) -> Lanes {
    let arrivals = Grouped::new(graph.tasks.len(), moves.iter().map(|&leg| (leg.to, leg)));
    let mut lanes = Lanes::new(graph);
    let mut order = graph.problem.timing.network.order.clone();
    order.sort_by_key(|&task| times.of[task].turn);
    for task in order {
        for gang in graph.gangs_of(task) {
            let resource = graph.visits[gang[0]].resource;
            let mut ends: Vec<_> =
                graph.lanes_of[resource].iter().map(|&lane| lanes.last_before(lane, |_| true)).collect();
            ends.sort_by_key(|&end| std::cmp::Reverse(times.span_of(graph, end).finish));
            let legs = arrivals[task].iter().filter(|leg| leg.resource == resource);
            let mut sources = legs.flat_map(|leg| (0..leg.units / graph.units_per_lane[resource]).map(|_| leg.from));
            for &visit in gang {
                let given =
                    sources.next().and_then(|from| ends.iter().position(|&end| graph.visits[end].task.get() == from));
                lanes.insert(graph, visit, ends.remove(given.unwrap_or(ends.len() - 1)));
            }
        }
    }
    lanes.keep();
    lanes
}
