//! What the page knows about where the user's work is kept.

use super::database::StorageError;
use crate::state::{Change, State};
use host::File;
use host::locks::Held;
use leptos::prelude::*;
use protocol::{Revision, Snapshot};
use rustc_hash::FxHashMap;
use storage::versions::Destinations;
use wasm_bindgen::JsValue;

/// A project's latest snapshot, which the browser has refused to store.
#[derive(Clone)]
pub struct Unstored {
    pub snapshot: Snapshot<File>,
    /// Whether the project is more than a file as it was opened.
    pub has_work: bool,
}

/// A file of the user's that Save writes to.
#[derive(Clone)]
pub struct OwnFile {
    pub handle: JsValue,
    /// When it was last written, as far as this tab knows, or `None` if the user has just chosen it.
    pub modified: Option<f64>,
}

/// A handle on [`SavingState`], which lasts as long as the page.
#[derive(Clone, Copy)]
pub struct Saving(&'static SavingState);

impl std::ops::Deref for Saving {
    type Target = SavingState;

    fn deref(&self) -> &SavingState {
        self.0
    }
}

pub struct SavingState {
    pub(super) state: State,
    pub(super) destinations: Destinations,
    /// The file that Save writes each opened project to, by its number.
    pub(super) files: StoredValue<FxHashMap<u32, OwnFile>, LocalStorage>,
    pub(super) latest: StoredValue<Option<Snapshot<File>>, LocalStorage>,
    /// The snapshots that are still to be stored. The first is being written.
    pub(super) queue: StoredValue<Vec<Snapshot<File>>, LocalStorage>,
    /// The lock on the stored project that is shown, which keeps other tabs from deleting it.
    pub(super) lock: StoredValue<Option<Held>, LocalStorage>,
    /// The id of a stored project that the user made by changing the file or link that has just been opened again.
    pub(super) changed_copy: RwSignal<Option<String>>,
    /// The latest state of the project that is stored in the browser.
    pub(super) stored: RwSignal<Option<Revision>>,
    /// The latest state of the project that is in a file of the user's.
    pub(super) filed: RwSignal<Option<Revision>>,
    pub(super) unstored: RwSignal<Vec<Unstored>, LocalStorage>,
    pub(super) is_writing_file: StoredValue<bool>,
    pub(super) storage_error: RwSignal<Option<StorageError>>,
    /// Whether the browser has promised not to clear its storage, or `None` until something is stored.
    pub(super) is_persistent: RwSignal<Option<bool>>,
    pub(super) has_asked_to_persist: StoredValue<bool>,
    /// Fires when the list of stored projects may have changed.
    pub(super) list_change: Trigger,
    pub(super) notice: RwSignal<Option<String>>,
    /// The number of the project that is being opened again after the worker was lost.
    pub(super) recovering: StoredValue<Option<u32>>,
    pub(super) has_update: RwSignal<bool>,
    pub(super) is_offline_ready: RwSignal<bool>,
    /// What the latest export could not hold as it is.
    pub export_notes: RwSignal<Vec<String>>,
}

impl Saving {
    pub fn provide(state: State) -> Self {
        let saving = Self(Box::leak(Box::new(SavingState {
            state,
            destinations: Destinations::default(),
            files: StoredValue::new_local(FxHashMap::default()),
            latest: StoredValue::new_local(None),
            queue: StoredValue::new_local(Vec::new()),
            lock: StoredValue::new_local(None),
            changed_copy: RwSignal::default(),
            stored: RwSignal::default(),
            filed: RwSignal::default(),
            unstored: RwSignal::new_local(Vec::new()),
            is_writing_file: StoredValue::default(),
            storage_error: RwSignal::default(),
            is_persistent: RwSignal::default(),
            has_asked_to_persist: StoredValue::default(),
            list_change: Trigger::new(),
            notice: RwSignal::default(),
            recovering: StoredValue::default(),
            has_update: RwSignal::default(),
            is_offline_ready: RwSignal::default(),
            export_notes: state.signal_reset_by(Change::Opening),
        })));
        provide_context(saving);
        saving
    }

    pub fn get() -> Self {
        expect_context()
    }
}
