//! Tasks that have been picked, in the table or by their groups, to be put in a place together.

use super::fields::action;
use crate::state::State;
use edit::Edit;
use leptos::prelude::*;
use model::{Clue, TaskId};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use view::words::counted;

#[derive(Clone, Default)]
pub struct Picked {
    /// With the counts of their tasks.
    pub groups: FxHashMap<Clue, usize>,
    pub tasks: BTreeSet<TaskId>,
}

impl Picked {
    pub fn count(&self) -> usize {
        self.groups.values().sum::<usize>() + self.tasks.len()
    }

    pub fn set_tasks(&mut self, tasks: &[TaskId], is_on: bool) {
        tasks.iter().for_each(|task| _ = if is_on { self.tasks.insert(*task) } else { self.tasks.remove(task) });
    }
}

impl State {
    pub fn place_picked(self, workspace: Option<String>) {
        let Picked { groups, tasks } = std::mem::take(&mut *self.picked.write());
        self.edit(Edit::Place { groups: groups.into_keys().collect(), tasks: tasks.into_iter().collect(), workspace });
    }
}

/// Lies over the 3D view.
pub fn picked_banner(state: State) -> AnyView {
    let count = Memo::new(move |_| state.picked.read().count());
    view! {
        <div class="picked-banner" role="status" hidden=move || count.get() == 0>
            {move || format!("Click a space to put {} there", counted(count.get(), "task"))}
            {action("Cancel", false, move || state.picked.set(Picked::default()))}
        </div>
    }
    .into_any()
}
