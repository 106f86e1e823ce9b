//! The starts and finishes of tasks, for rules that follow a total over time.

use model::*;

/// A task starts or stops adding `amount` to some total.
#[derive(Clone, Copy)]
pub struct Change<T> {
    pub at: Instant,
    pub starts: bool,
    pub task: TaskId,
    pub amount: T,
}

impl<T: Copy> Change<T> {
    /// Adds the two changes of a task that runs for `span`. A task that takes no time makes none.
    pub fn add(changes: &mut Vec<Self>, span: Span, task: TaskId, amount: T) {
        if span.start < span.finish {
            changes.push(Self { at: span.start, starts: true, task, amount });
            changes.push(Self { at: span.finish, starts: false, task, amount });
        }
    }

    /// Groups changes by instant, in order, with those that stop first.
    pub fn by_instant(changes: &mut [Self]) -> impl Iterator<Item = &[Self]> {
        changes.sort_unstable_by_key(|change| (change.at, change.starts, change.task));
        changes.chunk_by(|a, b| a.at == b.at)
    }
}
