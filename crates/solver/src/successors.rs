//! Counts successors for the rules that weigh them.

use crate::random::Random;
use instance::Timing;
use model::*;

/// Up to here all successors are counted exactly, which takes time in proportion to tasks × links.
const MOST_TASKS_TO_COUNT: usize = 20_000;

/// Each task's direct successors, once each however many links lead there.
pub fn direct(timing: &Timing) -> Grouped<TaskId, TaskId> {
    let mut all = Grouped::default();
    let mut next = Vec::new();
    for task in timing.tasks.ids() {
        next.extend(timing.network.outgoing[task].iter().map(|&link| timing.links[link].to));
        next.sort_unstable();
        next.dedup();
        all.push_group(next.drain(..));
    }
    all
}

/// The number of each task's successors, direct and indirect.
pub fn count_all(timing: &Timing) -> IdVec<TaskId, f64> {
    let next = direct(timing);
    let order = &timing.network.order;
    if order.len() <= MOST_TASKS_TO_COUNT { count(&next, order) } else { estimate(&next, order) }
}

/// Follows 512 possible successors at a time, one bit each.
fn count(next: &Grouped<TaskId, TaskId>, order: &[TaskId]) -> IdVec<TaskId, f64> {
    const WORDS: usize = 8;
    let mut counts = IdVec::filled(order.len(), 0.0);
    let mut reached = IdVec::<TaskId, [u64; WORDS]>::filled(order.len(), [0; WORDS]);
    for first in (0..order.len()).step_by(64 * WORDS) {
        for &task in order.iter().rev() {
            let mut bits = [0; WORDS];
            for &successor in &next[task] {
                bits.iter_mut().zip(reached[successor]).for_each(|(word, more)| *word |= more);
            }
            counts[task] += f64::from(bits.iter().map(|word| word.count_ones()).sum::<u32>());
            if let Some(bit) = task.index().checked_sub(first).filter(|&bit| bit < 64 * WORDS) {
                bits[bit / 64] |= 1 << (bit % 64);
            }
            reached[task] = bits;
        }
    }
    counts
}

/// Cohen's estimate: give each task random numbers in (0, 1); the more tasks one reaches, the
/// smaller the least number among them. A task always ranks at least as high as its successors.
fn estimate(next: &Grouped<TaskId, TaskId>, order: &[TaskId]) -> IdVec<TaskId, f64> {
    const DRAWS: usize = 16;
    const ROUNDS: usize = 16;
    let mut sums = IdVec::filled(order.len(), 0.0);
    let mut least = IdVec::<TaskId, [u32; DRAWS]>::filled(order.len(), [0; DRAWS]);
    for round in 0..ROUNDS {
        for &task in order.iter().rev() {
            let mut draws = [u32::MAX; DRAWS];
            for &successor in &next[task] {
                draws.iter_mut().zip(least[successor]).for_each(|(draw, other)| *draw = other.min(*draw));
            }
            sums[task] += draws.iter().map(|&draw| (f64::from(draw) + 1.0) / 2f64.powi(32)).sum::<f64>();
            least[task] = std::array::from_fn(|at| {
                draws[at].min((Random::new(((task.index() * ROUNDS + round) * DRAWS + at) as u64).bits() >> 32) as u32)
            });
        }
    }
    sums.map(|sum| (DRAWS * ROUNDS) as f64 / sum - 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_is_exact_and_the_estimate_is_close_on_a_ladder() {
        const SIZE: usize = 1500;
        let rungs = (0..SIZE).flat_map(|task| [(task, task + 1), (task, task + 2)]).filter(|&(_, to)| to < SIZE);
        let next = Grouped::new(SIZE, rungs.map(|(from, to)| (TaskId::new(from), TaskId::new(to))));
        let order: Vec<TaskId> = (0..SIZE).map(TaskId::new).collect();
        let (counted, estimated) = (count(&next, &order), estimate(&next, &order));
        for &task in &order {
            let successors = (SIZE - 1 - task.index()) as f64;
            assert_eq!(counted[task], successors);
            assert!((estimated[task] - successors).abs() <= 0.4 * successors, "{} for {successors}", estimated[task]);
        }
    }
}
