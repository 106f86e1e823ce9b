//! Stores each snapshot as a new version of its project.

use super::database::{self, FORMAT, StorageError, StoredVersion};
use super::saving_state::{Destination, Saving, SavingState, Unstored};
use crate::browser::{call, enter_what_is_typed, property};
use crate::session;
use host::{File, scripts};
use leptos::prelude::*;
use protocol::Snapshot;
use wasm_bindgen_futures::spawn_local;

impl Destination {
    fn new(step: Option<String>) -> Self {
        Self { project: format!("{:016x}", getrandom::u64().unwrap_or_default()), number: 0, changes: None, step }
    }
}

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
        let earlier =
            before.filter(|before| self.state.project_untracked().is_read_again && before.revision.changes == 0);
        let earlier = earlier.and_then(|before| self.destination(before.revision.project_number));
        self.destinations.update_value(|destinations| {
            let destination = || {
                earlier
                    .map_or_else(|| Destination::new(None), |destination| Destination { changes: None, ..destination })
            };
            destinations.entry(snapshot.revision.project_number).or_insert_with(destination);
        });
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

    pub(super) fn destination(self, project_number: u32) -> Option<Destination> {
        self.destinations.with_value(|destinations| destinations.get(&project_number).cloned())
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

    /// The opened projects that Undo can come back to are no longer what is stored. They go on after this version, if it is
    /// given.
    pub(super) fn outdate_destinations(self, project: &str, newest: Option<u32>) {
        self.destinations.update_value(|destinations| {
            for destination in destinations.values_mut().filter(|destination| destination.project == project) {
                destination.number = newest.unwrap_or(destination.number);
                destination.changes = None;
            }
        });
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
            let outcome = self.store(&snapshot).await;
            self.queue.update_value(|queue| _ = queue.remove(0));
            self.note_outcome(&snapshot, outcome.as_ref().err().copied());
            if let Ok(destination) = outcome {
                if self.latest.with_value(|latest| latest.as_ref().map(|latest| latest.revision.project_number))
                    == Some(snapshot.revision.project_number)
                {
                    self.return_to_project(&destination.project);
                    self.stored.set(Some(snapshot.revision));
                }
                self.destinations.update_value(|destinations| {
                    _ = destinations.insert(snapshot.revision.project_number, destination)
                });
                self.list_change.notify();
                self.ask_for_persistent_storage(snapshot.revision.changes > 0);
            }
        }
    }

    async fn store(self, snapshot: &Snapshot<File>) -> Result<Destination, StorageError> {
        let Snapshot { revision, name, tasks, step, metadata, fingerprint, file, .. } = snapshot.clone();
        let mut destination = self.destination(revision.project_number).unwrap_or_else(|| Destination::new(None));
        if destination.number == 0 && fingerprint.is_some() {
            destination = self.untouched_copy(snapshot).await?.unwrap_or(destination);
        } else if destination.changes == Some(revision.changes)
            && database::versions(Some(&destination.project)).await?.is_empty()
        {
            // Undo has come back to a project that another tab has deleted since.
            destination.changes = None;
        }
        while destination.changes != Some(revision.changes) {
            let version = StoredVersion {
                format: FORMAT,
                project: destination.project.clone(),
                number: destination.number + 1,
                saved_at: js_sys::Date::now(),
                name: name.clone(),
                tasks,
                step: destination.step.clone().unwrap_or(step.clone()),
                metadata: metadata.clone(),
                fingerprint: fingerprint.clone(),
                file: file.0.clone(),
            };
            destination = if database::append(&version).await? {
                self.outdate_destinations(&version.project, Some(version.number));
                Destination {
                    project: version.project,
                    number: version.number,
                    changes: Some(revision.changes),
                    step: None,
                }
            } else {
                let notice = "Another tab has changed this project. So that neither overwrites the other, this tab's work is now a copy of its own. Both are under Projects.";
                self.notice.set(Some(notice.into()));
                Destination::new(Some(format!("Parted from another tab: {step}")))
            };
        }
        Ok(destination)
    }

    /// What was stored when the same file or link was opened before. If the user has changed that, it is offered.
    async fn untouched_copy(self, snapshot: &Snapshot<File>) -> Result<Option<Destination>, StorageError> {
        let all = database::versions(None).await?;
        let is_same = |version: &StoredVersion| version.fingerprint == snapshot.fingerprint;
        let copies = all.chunk_by(|a, b| a.project == b.project).filter(|own| own.iter().any(is_same));
        let (untouched, changed): (Vec<_>, Vec<_>) = copies.filter_map(<[_]>::last).partition(|newest| is_same(newest));
        // All empty projects have the same fingerprint, so a changed one is no copy of this one.
        let latest = if snapshot.tasks > 0 {
            changed.into_iter().max_by(|a, b| a.saved_at.total_cmp(&b.saved_at))
        } else {
            None
        };
        self.changed_copy.set(latest.map(|newest| newest.project.clone()));
        let destination = |copy: &&StoredVersion| Destination {
            project: copy.project.clone(),
            number: copy.number,
            changes: Some(0),
            step: None,
        };
        Ok(untouched.first().map(destination))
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
