//! Makes new orders of the tasks: from nothing, from one individual, or from two.

use super::context::SearchContext;
use super::individual::{Direction, Individual};
use crate::random::Random;
use model::*;
use std::ops::Range;

/// A crossover keeps this share of the father's length.
const KEPT: Range<f64> = 0.1..0.45;
/// The chance that the kept part is the father's busiest stretch, and not a random one.
const KEEPS_PEAK: f64 = 0.6;
/// For an individual of the first generation, random noise of up to this share of the critical path is added to the
/// late starts.
const BLUR: f64 = 0.25;
/// For the parallel scheme, a task of the mean size moves ahead by up to `MOST_ADVANCE` places, and any task moves back
/// by up to `JITTER`.
const MOST_ADVANCE: f64 = 20.0;
const JITTER: f64 = 8.0;
/// Bits of a sort key: the task's number is lowest, then some that break ties at random, then the time.
const TASK_BITS: u32 = 20;
const TIE_BITS: u32 = 8;

pub struct Breeder<'a> {
    context: &'a SearchContext,
    pub random: Random,
    /// The order that was made last. It respects the links.
    pub order: Vec<TaskId>,
    keys: Vec<u64>,
    waiting: IdVec<TaskId, u32>,
}

impl<'a> Breeder<'a> {
    pub fn new(context: &'a SearchContext, seed: u64) -> Self {
        Self {
            context,
            random: Random::new(seed),
            order: Vec::new(),
            keys: Vec::new(),
            waiting: context.predecessor_counts[0].clone(),
        }
    }

    /// Orders the tasks by `time`, which must be below 2³⁶. A task that comes up before its predecessors follows the
    /// last of them.
    fn sort(&mut self, direction: Direction, mut time: impl FnMut(&mut Random, TaskId) -> u64) {
        self.keys.clear();
        self.keys.extend(self.waiting.ids().map(|task| {
            (time(&mut self.random, task) << TIE_BITS | self.random.bits() >> (64 - TIE_BITS)) << TASK_BITS
                | task.index() as u64
        }));
        self.keys.sort_unstable();
        // Each task waits for its predecessors, and for its own turn.
        self.waiting
            .iter_mut()
            .zip(self.context.predecessor_counts[direction as usize].iter())
            .for_each(|(count, before)| *count = before + 1);
        self.order.clear();
        let mut released = 0;
        for key in &self.keys {
            let mut release = |order: &mut Vec<TaskId>, task: TaskId| {
                self.waiting[task] -= 1;
                if self.waiting[task] == 0 {
                    order.push(task);
                }
            };
            release(&mut self.order, TaskId::new((key & ((1 << TASK_BITS) - 1)) as usize));
            while let Some(&task) = self.order.get(released) {
                released += 1;
                self.context.next[direction as usize][task].iter().for_each(|&next| release(&mut self.order, next));
            }
        }
    }

    pub fn sample(&mut self, direction: Direction) {
        let urgency = &self.context.urgency[direction as usize];
        let blur = 16.0 * BLUR * f64::from(urgency.iter().copied().max().unwrap_or(0).clamp(4, 1 << 31));
        self.sort(direction, |random, task| {
            16 * u64::from(urgency[task]).min(1 << 31) + (blur * random.share()) as u64
        });
    }

    /// Makes the order in which a pass in this direction meets an individual's tasks.
    pub fn follow(&mut self, individual: &Individual, direction: Direction) {
        self.sort(direction, |_, task| individual.key(direction, task).into());
    }

    /// Like [`Self::follow`], but each task in a random stretch is put off by up to `blur` ticks.
    pub fn perturb(&mut self, individual: &Individual, direction: Direction, blur: f64) {
        let stretch = self.any_stretch(individual);
        let blur = blur.min(u32::MAX.into());
        self.sort(direction, |random, task| {
            let key = individual.key(direction, task);
            u64::from(key) + if stretch.contains(&key) { (blur * random.share()) as u64 } else { 0 }
        });
    }

    /// Turns the order into priorities for the parallel scheme, with a little noise. Large tasks move ahead, since
    /// small ones can fill in around them.
    pub fn priorities(&mut self) -> IdVec<TaskId, f32> {
        let weights = &self.context.weights;
        let mut priorities = IdVec::filled(self.order.len(), 0.0);
        let mean_weight = weights.iter().sum::<f32>().max(1e-3) / weights.len() as f32;
        let advance = (MOST_ADVANCE * self.random.share()) as f32 / mean_weight;
        for (place, &task) in self.order.iter().enumerate() {
            priorities[task] = place as f32 + (JITTER * self.random.share()) as f32 - advance * weights[task];
        }
        priorities
    }

    /// Makes an individual's order, except that one crew does the work between two of its tasks in reverse. This can
    /// undo a zigzag.
    pub fn reverse_a_crew(&mut self, individual: &Individual) {
        let task_data = &self.context.forward.task_data;
        let crew_of = |task: TaskId| task_data[task].demands.last().map(|demand| demand.resource);
        let one = TaskId::new(self.random.below(task_data.len()));
        let same_crew: Vec<TaskId> = task_data.ids().filter(|&task| crew_of(task) == crew_of(one)).collect();
        let other = same_crew[self.random.below(same_crew.len())];
        let (first, last) = (
            individual.starts[one].min(individual.starts[other]),
            individual.finishes[one].max(individual.finishes[other]),
        );
        self.sort(Direction::Forward, |_, task| {
            let is_turned =
                crew_of(task) == crew_of(one) && first <= individual.starts[task] && individual.finishes[task] <= last;
            u64::from(if is_turned { first + (last - individual.finishes[task]) } else { individual.starts[task] })
        });
    }

    /// Peak crossover, after Valls et al. and Debels and Vanhoucke: the tasks in one stretch keep the
    /// father's order, and those before and after it take the mother's. Returns the child's routes.
    pub fn cross(&mut self, father: &Individual, mother: &Individual, direction: Direction) -> IdVec<TaskId, bool> {
        let kept = if self.random.chance(KEEPS_PEAK) {
            self.busiest_stretch(father, direction)
        } else {
            self.any_stretch(father)
        };
        self.sort(direction, |_, task| {
            let by_father = father.key(direction, task);
            let by_mother = mother.key(direction, task);
            let part = u64::from(by_father >= kept.start) + u64::from(by_father >= kept.end);
            part << 32 | u64::from(if part == 1 { by_father } else { by_mother })
        });
        father
            .least_wait
            .ids()
            .map(|task| if kept.contains(&father.key(direction, task)) { father } else { mother }.least_wait[task])
            .collect()
    }

    fn kept_share(&mut self) -> f64 {
        KEPT.start + self.random.share() * (KEPT.end - KEPT.start)
    }

    fn any_stretch(&mut self, individual: &Individual) -> Range<u32> {
        let share = self.kept_share();
        let middle = self.random.share();
        let length = f64::from(individual.length()) + 1.0;
        ((middle - share / 2.0) * length) as u32..((middle + share / 2.0) * length).ceil() as u32
    }

    fn busiest_stretch(&mut self, individual: &Individual, direction: Direction) -> Range<u32> {
        const BINS: usize = 128;
        let (scale, mut work) = (BINS as f64 / f64::from(individual.length().max(1)), [0.0f32; BINS + 2]);
        for (task, &weight) in self.context.weights.entries() {
            let start = individual.key(direction, task);
            let [first, end] = [start, start + (individual.finishes[task] - individual.starts[task])]
                .map(|time| (f64::from(time) * scale) as u32 as usize);
            work[first + 1] += weight;
            work[end + 1] -= weight;
        }
        // Summing once gives the load in each bin, and summing twice gives the work done before it.
        for _ in 0..2 {
            (1..work.len()).for_each(|bin| work[bin] += work[bin - 1]);
        }
        let width = (self.kept_share() * BINS as f64) as usize;
        let first = (0..=BINS - width)
            .max_by(|&a, &b| (work[a + width] - work[a]).total_cmp(&(work[b + width] - work[b])))
            .unwrap_or(0);
        (first as f64 / scale) as u32..((first + width) as f64 / scale) as u32 + 1
    }

    /// Moves one task to any place between its predecessors and its successors, and returns it.
    pub fn shift(&mut self, direction: Direction) -> TaskId {
        let from = self.random.below(self.order.len());
        let task = self.order.remove(from);
        let [before, after] =
            [direction.opposite(), direction].map(|direction| &self.context.next[direction as usize][task]);
        let first = self.order[..from].iter().rposition(|other| before.contains(other)).map_or(0, |at| at + 1);
        let last = from + self.order[from..].iter().take_while(|other| !after.contains(other)).count();
        self.order.insert(first + self.random.below(last - first + 1), task);
        task
    }
}
