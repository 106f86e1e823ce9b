//! Stores each snapshot as a new version of its project, and keeps tabs that share a store from overwriting each other.
//!
//! An open project may add a version only after one that it has seen. Otherwise it goes on as a copy of its own.

use crate::thinning::surplus;
use protocol::{Revision, Snapshot};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub const FORMAT: u32 = 1;
/// The prefix of the step's name in a version that restores an earlier one.
const WENT_BACK: &str = "Went back to: ";

/// One version of a project. The names of its fields are a stored format.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredVersion<File> {
    pub format: u32,
    /// The project's id and the version's number together are the key.
    pub project: String,
    pub number: u32,
    /// When it was stored, in milliseconds since 1970.
    pub saved_at: f64,
    pub name: String,
    pub tasks: usize,
    pub step: String,
    #[serde(rename = "wrapping")]
    pub metadata: String,
    /// See [`Snapshot::fingerprint`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    pub file: File,
}

/// Tells one version from all others. The number alone could come again after a project was deleted.
#[derive(Clone, Copy, PartialEq)]
pub struct VersionId {
    pub number: u32,
    saved_at: f64,
}

impl<File> StoredVersion<File> {
    pub fn id(&self) -> VersionId {
        VersionId { number: self.number, saved_at: self.saved_at }
    }
}

/// In the page this is IndexedDB.
#[expect(async_fn_in_trait, reason = "no future crosses a thread, so none needs to be `Send`")]
pub trait Store {
    type File: Clone;
    type Error;

    /// The versions of one project or of all, sorted by project and with the oldest first.
    async fn versions(&self, project: Option<&str>) -> Result<Vec<StoredVersion<Self::File>>, Self::Error>;

    /// Shows the project's versions to `decide`, which gives the numbers of those to delete, and adds the new one. That
    /// is one transaction. If `decide` gives `None`, nothing is written and the result is `false`.
    async fn append(
        &self,
        version: &StoredVersion<Self::File>,
        decide: impl FnOnce(Vec<StoredVersion<Self::File>>) -> Option<Vec<u32>>,
    ) -> Result<bool, Self::Error>;

    fn size(file: &Self::File) -> f64;

    /// In milliseconds since 1970.
    fn now(&self) -> f64;

    fn random(&self) -> u64;
}

/// The stored project that an open project's snapshots are added to.
#[derive(Clone)]
struct Destination {
    project: String,
    /// The newest version that the open project has seen.
    seen: Option<VersionId>,
    /// The open project's count of changes in that version, or `None` if it was never like that version.
    changes: Option<u32>,
    /// A name for the next version, which replaces the name of its step.
    step: Option<String>,
}

impl Destination {
    fn new(store: &impl Store, step: Option<String>) -> Self {
        Self { project: format!("{:016x}", store.random()), seen: None, changes: None, step }
    }

    fn of<File>(version: &StoredVersion<File>, changes: u32) -> Self {
        Self { project: version.project.clone(), seen: Some(version.id()), changes: Some(changes), step: None }
    }
}

/// What became of a snapshot.
#[derive(Default)]
pub struct Stored {
    /// The id of the stored project that has it.
    pub project: String,
    /// Whether that is a new copy, because another tab had changed the project.
    pub has_parted: bool,
    /// The id of a stored project that the user made by changing the same file or link.
    pub changed_copy: Option<String>,
}

/// Where each of a tab's open projects is stored, by its number.
#[derive(Default)]
pub struct Destinations(Mutex<BTreeMap<u32, Destination>>);

impl Destinations {
    fn all(&self) -> MutexGuard<'_, BTreeMap<u32, Destination>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn project_of(&self, project_number: u32) -> Option<String> {
        self.all().get(&project_number).map(|destination| destination.project.clone())
    }

    /// An earlier version becomes the one after the `newest` that the user was shown, so that going back loses nothing.
    pub fn note_opened<File>(&self, project_number: u32, version: &StoredVersion<File>, newest: VersionId) {
        let mut destination = Destination::of(version, 0);
        if version.id() != newest {
            let step = format!("{WENT_BACK}{}", version.step.trim_start_matches(WENT_BACK));
            destination = Destination { seen: Some(newest), changes: None, step: Some(step), ..destination };
        }
        self.all().insert(project_number, destination);
    }

    /// A project goes on where another left off. `is_same` says that it begins just as the other was at that revision.
    pub fn note_successor(&self, project_number: u32, other: Revision, is_same: bool) {
        let mut all = self.all();
        let Some(destination) = all.get(&other.project_number).cloned() else { return };
        let changes = (is_same && destination.changes == Some(other.changes)).then_some(0);
        all.entry(project_number).or_insert(Destination { changes, ..destination });
    }

    /// This tab's other open projects, which Undo can come back to, have now seen the new version if they had seen the
    /// one before it.
    fn note_appended(&self, before: &Destination, newest: VersionId) {
        for other in
            self.all().values_mut().filter(|other| other.project == before.project && other.seen == before.seen)
        {
            other.seen = Some(newest);
            other.changes = None;
        }
    }

    pub async fn store<S: Store>(&self, store: &S, snapshot: &Snapshot<S::File>) -> Result<Stored, S::Error> {
        let Revision { project_number, changes } = snapshot.revision;
        let mut destination = self.all().entry(project_number).or_insert_with(|| Destination::new(store, None)).clone();
        let mut stored = Stored::default();
        if destination.seen.is_none() && snapshot.fingerprint.is_some() {
            let (untouched, changed) = copies(&store.versions(None).await?, snapshot);
            destination = untouched.unwrap_or(destination);
            stored.changed_copy = changed;
        } else if destination.changes == Some(changes) {
            // Undo may have come back to a project that another tab has changed or deleted since.
            let newest = store.versions(Some(&destination.project)).await?.last().map(StoredVersion::id);
            if newest != destination.seen {
                destination.changes = None;
            }
        }
        while destination.changes != Some(changes) {
            let version = next_version(store, &destination, snapshot);
            if store.append(&version, |all| thinned::<S>(all, &version, destination.seen)).await? {
                self.note_appended(&destination, version.id());
                destination = Destination::of(&version, changes);
            } else {
                stored.has_parted = true;
                destination = Destination::new(store, Some(format!("Parted from another tab: {}", snapshot.step)));
            }
        }
        stored.project.clone_from(&destination.project);
        self.all().insert(project_number, destination);
        Ok(stored)
    }
}

fn next_version<S: Store>(
    store: &S,
    destination: &Destination,
    snapshot: &Snapshot<S::File>,
) -> StoredVersion<S::File> {
    let Snapshot { name, tasks, step, metadata, fingerprint, file, .. } = snapshot.clone();
    StoredVersion {
        format: FORMAT,
        project: destination.project.clone(),
        number: destination.seen.map_or(0, |seen| seen.number) + 1,
        saved_at: store.now(),
        name,
        tasks,
        step: destination.step.clone().unwrap_or(step),
        metadata,
        fingerprint,
        file,
    }
}

/// The numbers of the versions that the new one makes surplus, or `None` if the newest is not the one that was `seen`.
fn thinned<S: Store>(
    mut all: Vec<StoredVersion<S::File>>,
    new: &StoredVersion<S::File>,
    seen: Option<VersionId>,
) -> Option<Vec<u32>> {
    if all.last().is_some_and(|newest| Some(newest.id()) != seen) {
        return None;
    }
    all.push(new.clone());
    let surplus = surplus(&Vec::from_iter(all.iter().map(|stored| (stored.saved_at, S::size(&stored.file)))));
    // The versions on either side of a going back are kept, since the work that was left is in no later version.
    let is_turn = |position: usize| all[position..].iter().take(2).any(|stored| stored.step.starts_with(WENT_BACK));
    Some(surplus.into_iter().filter(|&position| !is_turn(position)).map(|position| all[position].number).collect())
}

/// What was stored when the same file or link was opened before: a copy that is still unchanged, and the id of the latest
/// one that the user has changed.
fn copies<File>(all: &[StoredVersion<File>], snapshot: &Snapshot<File>) -> (Option<Destination>, Option<String>) {
    let is_same = |version: &StoredVersion<File>| version.fingerprint == snapshot.fingerprint;
    let copies = all.chunk_by(|a, b| a.project == b.project).filter(|own| own.iter().any(is_same));
    let (untouched, mut changed): (Vec<_>, Vec<_>) = copies.filter_map(<[_]>::last).partition(|newest| is_same(newest));
    // All empty projects have the same fingerprint, so a changed one is no copy of this one.
    if snapshot.tasks == 0 {
        changed.clear();
    }
    let latest = changed.into_iter().max_by(|a, b| a.saved_at.total_cmp(&b.saved_at));
    (untouched.first().map(|copy| Destination::of(copy, 0)), latest.map(|newest| newest.project.clone()))
}
