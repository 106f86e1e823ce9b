//! Tasks that have been picked, in the table or by their groups, to be put in a place together.

use model::{Clue, TaskId};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Picked {
    /// The picked groups, each with the count of its tasks.
    pub groups: FxHashMap<Clue, usize>,
    pub tasks: BTreeSet<TaskId>,
}

impl Picked {
    pub fn count(&self) -> usize {
        self.groups.values().sum::<usize>() + self.tasks.len()
    }

    pub fn set_tasks(&mut self, tasks: &[TaskId], is_on: bool) {
        for task in tasks {
            if is_on {
                self.tasks.insert(*task);
            } else {
                self.tasks.remove(task);
            }
        }
    }
}
