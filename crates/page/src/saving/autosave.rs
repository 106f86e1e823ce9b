//! Stores each snapshot as a new version of its project.

use super::Saving;
use super::database::{self, FORMAT, Stored, Trouble};
use crate::browser::{call, enter_what_is_typed, property};
use crate::state::State;
use host::messages::Snapshot;
use host::scripts;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone)]
pub struct Home {
    pub project: String,
    /// Of the version that the next one follows.
    pub number: u32,
    /// The editor's count of changes in that version; `None` if the editor was never like it.
    pub changes: Option<u32>,
    /// For the next version, in the place of its step's name.
    pub step: Option<String>,
}

/// The latest snapshot of a editor, which the browser has refused.
#[derive(Clone)]
pub struct Unstored {
    pub snapshot: Snapshot,
    /// It is more than a file as it was opened.
    pub has_work: bool,
}

impl Home {
    fn new(step: Option<String>) -> Self {
        Self { project: format!("{:016x}", getrandom::u64().unwrap_or_default()), number: 0, changes: None, step }
    }
}

impl State {
    pub fn keep(self, snapshot: Snapshot) {
        let saving = self.saving;
        scripts::keep_for_rescue(&snapshot.name, &snapshot.file);
        let before = saving.latest.try_update_value(|latest| latest.replace(snapshot.clone())).flatten();
        saving.changed_twin.maybe_update(|twin| twin.take().is_some());
        if before.as_ref().is_some_and(|before| before.mark.editor != snapshot.mark.editor) {
            saving.claim.set_value(None);
        }
        if let Some(example) = snapshot.example {
            self.return_to_example(example);
            return saving.stored.set(Some(snapshot.mark));
        }
        // A file that is read again with other choices is still the same project, unless that has been worked on.
        let earlier = before.filter(|before| self.is_read_again.get_value() && before.mark.changes == 0);
        let earlier = earlier.and_then(|before| self.home(before.mark.editor));
        saving.homes.update_value(|homes| {
            let home = || earlier.map_or_else(|| Home::new(None), |home| Home { changes: None, ..home });
            homes.entry(snapshot.mark.editor).or_insert_with(home);
        });
        self.enqueue(snapshot);
    }

    fn enqueue(self, snapshot: Snapshot) {
        let is_idle = self.saving.queue.try_update_value(|queue| {
            let outdated = queue.iter().skip(1).position(|waiting| waiting.mark.editor == snapshot.mark.editor);
            outdated.into_iter().for_each(|position| _ = queue.remove(position + 1));
            queue.push(snapshot);
            queue.len() == 1
        });
        if is_idle == Some(true) {
            spawn_local(self.store_all());
        }
    }

    pub(super) fn home(self, editor: u32) -> Option<Home> {
        self.saving.homes.with_value(|homes| homes.get(&editor).cloned())
    }

    pub(super) fn store_again(self) {
        let is_waiting =
            |editor| self.saving.queue.with_value(|queue| queue.iter().any(|own| own.mark.editor == editor));
        let refused = self.saving.unstored.get_untracked().into_iter().map(|unstored| unstored.snapshot);
        refused.filter(|snapshot| !is_waiting(snapshot.mark.editor)).for_each(|snapshot| self.enqueue(snapshot));
    }

    /// The desks that Undo can come back to are no longer what is stored. They go on after this version, if it is given.
    pub(super) fn outdate_homes(self, project: &str, newest: Option<u32>) {
        self.saving.homes.update_value(|homes| {
            for home in homes.values_mut().filter(|home| home.project == project) {
                (home.number, home.changes) = (newest.unwrap_or(home.number), None);
            }
        });
    }

    fn note_outcome(self, snapshot: &Snapshot, trouble: Option<Trouble>) {
        let saving = self.saving;
        saving.unstored.update(|all| {
            let is_own = |unstored: &Unstored| unstored.snapshot.mark.editor == snapshot.mark.editor;
            let has_work = snapshot.mark.changes > 0 || all.iter().any(|own| is_own(own) && own.has_work);
            all.retain(|other| !is_own(other) && other.has_work);
            all.extend(trouble.map(|_| Unstored { snapshot: snapshot.clone(), has_work }));
        });
        if trouble.is_some() || saving.unstored.read_untracked().is_empty() {
            saving.trouble.set(trouble);
        }
    }

    async fn store_all(self) {
        let saving = self.saving;
        while let Some(snapshot) = saving.queue.with_value(|queue| queue.first().cloned()) {
            let outcome = self.store(&snapshot).await;
            saving.queue.update_value(|queue| _ = queue.remove(0));
            self.note_outcome(&snapshot, outcome.as_ref().err().copied());
            if let Ok(home) = outcome {
                if saving.latest.with_value(|latest| latest.as_ref().map(|latest| latest.mark.editor))
                    == Some(snapshot.mark.editor)
                {
                    self.return_to_project(&home.project);
                    saving.stored.set(Some(snapshot.mark));
                }
                saving.homes.update_value(|homes| _ = homes.insert(snapshot.mark.editor, home));
                saving.listing.update(|count| *count += 1);
                self.ask_for_lasting_storage(snapshot.mark.changes > 0);
            }
        }
    }

    async fn store(self, snapshot: &Snapshot) -> Result<Home, Trouble> {
        let Snapshot { mark, name, tasks, step, metadata, fingerprint, file, .. } = snapshot.clone();
        let mut home = self.home(mark.editor).unwrap_or_else(|| Home::new(None));
        if home.number == 0 && fingerprint.is_some() {
            home = self.untouched_twin(snapshot).await?.unwrap_or(home);
        } else if home.changes == Some(mark.changes) && database::versions(Some(&home.project)).await?.is_empty() {
            // Undo has come back to a project that another tab has deleted since.
            home.changes = None;
        }
        while home.changes != Some(mark.changes) {
            let version = Stored {
                format: FORMAT,
                project: home.project.clone(),
                number: home.number + 1,
                saved_at: js_sys::Date::now(),
                name: name.clone(),
                tasks,
                step: home.step.clone().unwrap_or(step.clone()),
                metadata: metadata.clone(),
                fingerprint: fingerprint.clone(),
                file: file.clone(),
            };
            home = if database::append(&version).await? {
                self.outdate_homes(&version.project, Some(version.number));
                Home { project: version.project, number: version.number, changes: Some(mark.changes), step: None }
            } else {
                let notice = "Another tab has changed this project. So that neither overwrites the other, this tab's work is now a copy of its own. Both are under Projects.";
                self.saving.notice.set(Some(notice.into()));
                Home::new(Some(format!("Parted from another tab: {step}")))
            };
        }
        Ok(home)
    }

    /// What was stored when the same file or link was opened before. If the user has changed that, it is offered.
    async fn untouched_twin(self, snapshot: &Snapshot) -> Result<Option<Home>, Trouble> {
        let all = database::versions(None).await?;
        let is_same = |version: &Stored| version.fingerprint == snapshot.fingerprint;
        let twins = all.chunk_by(|a, b| a.project == b.project).filter(|own| own.iter().any(is_same));
        let (untouched, changed): (Vec<_>, Vec<_>) = twins.filter_map(<[_]>::last).partition(|newest| is_same(newest));
        // Empty projects are all alike.
        let latest =
            changed.into_iter().max_by(|a, b| a.saved_at.total_cmp(&b.saved_at)).filter(|_| snapshot.tasks > 0);
        self.saving.changed_twin.set(latest.map(|newest| newest.project.clone()));
        let home =
            |twin: &&Stored| Home { project: twin.project.clone(), number: twin.number, changes: Some(0), step: None };
        Ok(untouched.first().map(home))
    }

    /// Firefox asks the user, so until there is work to lose we only look.
    fn ask_for_lasting_storage(self, has_work: bool) {
        let Saving { is_lasting, has_asked_to_last, .. } = self.saving;
        if has_asked_to_last.get_value() || !has_work && is_lasting.get_untracked().is_some() {
            return;
        }
        has_asked_to_last.set_value(has_work);
        is_lasting.update(|known| _ = known.get_or_insert(false));
        spawn_local(async move {
            let method = if has_work { "persist" } else { "persisted" };
            let answer = call(&property(&window(), &["navigator", "storage"]), method, &[]).await;
            is_lasting.set(Some(answer.is_ok_and(|answer| answer.is_truthy())));
        });
    }

    /// Whether all that is on show is stored.
    pub(super) fn is_stored(self) -> bool {
        let is_changing = self.is_solving() && !self.is_studying.get();
        !is_changing && self.saving.stored.get() == Some(self.steps.read().mark)
    }

    pub(super) fn is_at_risk(self) -> bool {
        let (steps, saving) = (self.steps.get(), self.saving);
        let is_changing =
            self.is_solving() && self.opening.read().is_none() && !self.is_studying.get() && !self.is_at_preview();
        let is_safe = [saving.stored.get(), saving.filed.get()].contains(&Some(steps.mark));
        let is_lost = |own: &Unstored| own.has_work && saving.filed.get() != Some(own.snapshot.mark);
        is_changing || steps.has_work && !is_safe || saving.unstored.read().iter().any(is_lost)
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
