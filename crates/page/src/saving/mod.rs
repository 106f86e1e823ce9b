//! Nothing is lost: projects store themselves, come back after a reload or a crash, and are saved and shared.

mod autosave;
mod database;
mod disk;
mod notices;
mod offline;
mod projects;
mod returning;
mod share;

pub use notices::{KeepingNotices, SaveStatus};
pub use projects::{ProjectsButton, RecentProjects};
pub use share::ShareButton;

use super::state::State;
use autosave::{Home, Unstored};
use database::Trouble;
use host::locks::Held;
use host::messages::{Mark, Shared, Snapshot};
use leptos::prelude::*;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Saving {
    /// Where each opened project is stored, and the file that Save writes to, by the number of its editor.
    homes: StoredValue<FxHashMap<u32, Home>>,
    files: StoredValue<FxHashMap<u32, disk::OwnFile>, LocalStorage>,
    latest: StoredValue<Option<Snapshot>, LocalStorage>,
    /// Those still to be stored. The first is being written.
    queue: StoredValue<Vec<Snapshot>, LocalStorage>,
    /// On the stored project that is on show, so that no other tab deletes it.
    claim: StoredValue<Option<Held>, LocalStorage>,
    /// The project that the user made of what has just been opened again.
    changed_twin: RwSignal<Option<String>>,
    /// The latest that is stored, and that is in a file of the user's.
    stored: RwSignal<Option<Mark>>,
    pub filed: RwSignal<Option<Mark>>,
    unstored: RwSignal<Vec<Unstored>, LocalStorage>,
    is_writing_file: StoredValue<bool>,
    trouble: RwSignal<Option<Trouble>>,
    /// Whether the browser has promised not to clear its storage; `None` until something is stored.
    is_lasting: RwSignal<Option<bool>>,
    has_asked_to_last: StoredValue<bool>,
    /// Counts the changes to the list of projects.
    listing: RwSignal<u32>,
    notice: RwSignal<Option<String>>,
    /// The editor that is being opened again after the solver stopped.
    recovering: StoredValue<Option<u32>>,
    pub shared: RwSignal<Option<Shared>>,
    has_update: RwSignal<bool>,
    is_offline_ready: RwSignal<bool>,
}

impl Default for Saving {
    fn default() -> Self {
        Self {
            homes: StoredValue::default(),
            files: StoredValue::new_local(FxHashMap::default()),
            latest: StoredValue::new_local(None),
            queue: StoredValue::new_local(Vec::new()),
            claim: StoredValue::new_local(None),
            changed_twin: RwSignal::default(),
            stored: RwSignal::default(),
            filed: RwSignal::default(),
            unstored: RwSignal::new_local(Vec::new()),
            is_writing_file: StoredValue::default(),
            trouble: RwSignal::default(),
            is_lasting: RwSignal::default(),
            has_asked_to_last: StoredValue::default(),
            listing: RwSignal::default(),
            notice: RwSignal::default(),
            recovering: StoredValue::default(),
            shared: RwSignal::default(),
            has_update: RwSignal::default(),
            is_offline_ready: RwSignal::default(),
        }
    }
}

impl State {
    pub fn start_saving(self) {
        self.come_back();
        self.warn_before_leaving();
        self.load_solver_soon();
        self.prepare_for_offline();
    }
}
