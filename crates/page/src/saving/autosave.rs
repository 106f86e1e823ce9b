//! Stores each snapshot as a new version of its project.

use super::database::{IndexedDb, StorageError};
use super::saving_state::{Saving, SavingState, Unstored};
use crate::browser::{call, enter_what_is_typed, property};
use crate::session;
use host::{File, scripts};
use leptos::prelude::*;
use protocol::Snapshot;
use storage::versions::Stored;
use wasm_bindgen_futures::spawn_local;

const PARTED: &str = "Another tab has changed this project. So that neither overwrites the other, this tab's work is now a copy of its own. Both are under Projects.";

impl Saving {
    pub fn store_snapshot(self, snapshot: Snapshot<File>) {
        scripts::keep_for_rescue(&snapshot.name, &snapshot.file.0);
        let before = self.latest.try_update_value(|latest| latest.replace(snapshot.clone())).flatten();
        self.changed_copy.maybe_update(|copy| copy.take().is_some());
        if before.as_ref().is_some_and(|before| before.revision.project_number != snapshot.revision.project_number) {
            self.lock.set_value(None);
        }
        if let Some(example) = snapshot.example {
            session::return_to_example(example);
            return self.stored.set(Some(snapshot.revision));
        }
        // A file that is read again with other choices is still the same project, unless that has been worked on.
        if let Some(before) = before
            && self.state.project_untracked().is_read_again
            && before.revision.changes == 0
        {
            self.destinations.note_successor(snapshot.revision.project_number, before.revision, false);
        }
        self.enqueue(snapshot);
    }

    fn enqueue(self, snapshot: Snapshot<File>) {
        let is_idle = self.queue.try_update_value(|queue| {
            let outdated = queue
                .iter()
                .skip(1)
                .position(|waiting| waiting.revision.project_number == snapshot.revision.project_number);
            if let Some(position) = outdated {
                _ = queue.remove(position + 1);
            }
            queue.push(snapshot);
            queue.len() == 1
        });
        if is_idle == Some(true) {
            spawn_local(self.store_all());
        }
    }

    /// The latest snapshot of a stored project, if the browser does not have it yet.
    pub(super) fn unstored_snapshot(self, project: &str) -> Option<Snapshot<File>> {
        let refused = self.unstored.get_untracked().into_iter().map(|unstored| unstored.snapshot);
        let is_own = |snapshot: &Snapshot<File>| {
            self.destinations.project_of(snapshot.revision.project_number).is_some_and(|own| own == project)
        };
        refused.chain(self.queue.get_value()).rfind(is_own)
    }

    pub(super) fn store_again(self) {
        let is_waiting = |project_number| {
            self.queue.with_value(|queue| queue.iter().any(|own| own.revision.project_number == project_number))
        };
        let refused = self.unstored.get_untracked().into_iter().map(|unstored| unstored.snapshot);
        for snapshot in refused.filter(|snapshot| !is_waiting(snapshot.revision.project_number)) {
            self.enqueue(snapshot);
        }
    }

    fn note_outcome(self, snapshot: &Snapshot<File>, storage_error: Option<StorageError>) {
        self.unstored.update(|all| {
            let is_own =
                |unstored: &Unstored| unstored.snapshot.revision.project_number == snapshot.revision.project_number;
            let has_work = snapshot.revision.changes > 0 || all.iter().any(|own| is_own(own) && own.has_work);
            all.retain(|other| !is_own(other) && other.has_work);
            if storage_error.is_some() {
                all.push(Unstored { snapshot: snapshot.clone(), has_work });
            }
        });
        if storage_error.is_some() || self.unstored.read_untracked().is_empty() {
            self.storage_error.set(storage_error);
        }
    }

    async fn store_all(self) {
        while let Some(snapshot) = self.queue.with_value(|queue| queue.first().cloned()) {
            let outcome = self.destinations.store(&IndexedDb, &snapshot).await;
            self.queue.update_value(|queue| _ = queue.remove(0));
            self.note_outcome(&snapshot, outcome.as_ref().err().copied());
            if let Ok(Stored { project, has_parted, changed_copy }) = outcome {
                if has_parted {
                    self.notice.set(Some(PARTED.into()));
                }
                if changed_copy.is_some() {
                    self.changed_copy.set(changed_copy);
                }
                if self.latest.with_value(|latest| latest.as_ref().map(|latest| latest.revision.project_number))
                    == Some(snapshot.revision.project_number)
                {
                    self.return_to_project(&project);
                    self.stored.set(Some(snapshot.revision));
                }
                self.list_change.notify();
                self.ask_for_persistent_storage(snapshot.revision.changes > 0);
            }
        }
    }

    /// Asks the browser not to clear its storage. Firefox asks the user in turn, so until there is work to lose this
    /// only looks.
    fn ask_for_persistent_storage(self, has_work: bool) {
        let SavingState { is_persistent, has_asked_to_persist, .. } = *self;
        if has_asked_to_persist.get_value() || !has_work && is_persistent.get_untracked().is_some() {
            return;
        }
        has_asked_to_persist.set_value(has_work);
        is_persistent.update(|known| _ = known.get_or_insert(false));
        spawn_local(async move {
            let method = if has_work { "persist" } else { "persisted" };
            let answer = call(&property(&window(), &["navigator", "storage"]), method, &[]).await;
            is_persistent.set(Some(answer.is_ok_and(|answer| answer.is_truthy())));
        });
    }

    /// Whether all that is on show is stored.
    pub(super) fn is_stored(self) -> bool {
        let is_changing = self.state.is_solving() && !self.state.is_studying();
        !is_changing && self.stored.get() == Some(self.state.history.read().revision)
    }

    pub(super) fn is_at_risk(self) -> bool {
        let steps = self.state.history.get();
        let is_changing = self.state.is_solving()
            && !self.state.is_opening()
            && !self.state.is_studying()
            && !self.state.shows_untouched_preview();
        let is_safe = [self.stored.get(), self.filed.get()].contains(&Some(steps.revision));
        let is_lost = |own: &Unstored| own.has_work && self.filed.get() != Some(own.snapshot.revision);
        is_changing || steps.has_work && !is_safe || self.unstored.read().iter().any(is_lost)
    }

    pub(super) fn warn_before_leaving(self) {
        window_event_listener(leptos::ev::beforeunload, move |event| {
            enter_what_is_typed();
            if untrack(|| self.is_at_risk()) {
                event.prevent_default();
            }
        });
    }
}
