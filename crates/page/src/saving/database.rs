//! The versions of projects, in IndexedDB.

use crate::browser::error_name;
use idb::{Database, KeyPath, KeyRange, ObjectStore, Query, TransactionMode};
use serde::{Deserialize, Serialize};
use storage::thinning::surplus;
use wasm_bindgen::JsValue;

const STORE: &str = "versions";
pub const FORMAT: u32 = 1;
/// The prefix of the step's name in a version that restores an earlier one.
pub const WENT_BACK: &str = "Went back to: ";

/// One version of a project. The names of its fields are a stored format.
#[derive(Clone, Serialize, Deserialize)]
pub struct StoredVersion {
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
    /// See [`protocol::Snapshot::fingerprint`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub file: web_sys::Blob,
}

#[derive(Clone, Copy, PartialEq)]
pub enum StorageError {
    Full,
    Denied,
    /// A later version of the page has changed the database.
    Outdated,
}

impl From<idb::Error> for StorageError {
    fn from(error: idb::Error) -> Self {
        match if let idb::Error::DomException(error) = error { error_name(&error) } else { String::new() }.as_str() {
            "QuotaExceededError" => Self::Full,
            "VersionError" => Self::Outdated,
            _ => Self::Denied,
        }
    }
}

/// The connection lasts for one transaction, so that it never holds up another tab's upgrade.
async fn begin(mode: TransactionMode) -> Result<ObjectStore, StorageError> {
    let store = ObjectStore::builder(STORE).key_path(Some(KeyPath::new_array(["project", "number"])));
    let database = Database::builder("elbowroom").version(1).add_object_store(store).build().await?;
    let transaction = database.transaction(&[STORE], mode)?;
    database.close();
    Ok(transaction.object_store(STORE)?)
}

async fn finish(store: ObjectStore) -> Result<(), StorageError> {
    if store.transaction().await?.is_committed() {
        return Ok(());
    }
    Err(store.transaction().error().map_or(StorageError::Denied, |error| idb::Error::DomException(error).into()))
}

fn key(project: &str, number: u32) -> JsValue {
    js_sys::Array::of2(&project.into(), &number.into()).into()
}

fn all_of(project: &str) -> Result<Query, StorageError> {
    Ok(KeyRange::bound(&key(project, 0), &key(project, u32::MAX), None, None)?.into())
}

async fn read(store: &ObjectStore, query: Option<Query>) -> Result<Vec<StoredVersion>, StorageError> {
    let all = store.get_all(query, None)?.await?;
    Ok(all.into_iter().filter_map(|value| serde_wasm_bindgen::from_value(value).ok()).collect())
}

/// The versions of one project or of all, sorted by project and with the oldest first.
pub async fn versions(project: Option<&str>) -> Result<Vec<StoredVersion>, StorageError> {
    let store = begin(TransactionMode::ReadOnly).await?;
    read(&store, project.map(all_of).transpose()?).await
}

/// Adds a version after the one before it. `false`, with nothing written, if another tab has added one since.
pub async fn append(version: &StoredVersion) -> Result<bool, StorageError> {
    let store = begin(TransactionMode::ReadWrite).await?;
    let mut all = read(&store, Some(all_of(&version.project)?)).await?;
    if all.last().is_some_and(|last| last.number + 1 != version.number) {
        return Ok(false);
    }
    store.add(&serde_wasm_bindgen::to_value(version).map_err(|_| StorageError::Denied)?, None)?.await?;
    all.push(version.clone());
    let surplus = surplus(&all.iter().map(|stored| (stored.saved_at, stored.file.size())).collect::<Vec<_>>());
    // The versions on either side of a going back are kept, since the work that was left is in no later version.
    let is_turn = |position: usize| all[position..].iter().take(2).any(|stored| stored.step.starts_with(WENT_BACK));
    for position in surplus.into_iter().filter(|&position| !is_turn(position)) {
        store.delete(Query::Key(key(&version.project, all[position].number)))?;
    }
    finish(store).await.map(|()| true)
}

pub async fn delete(project: &str) -> Result<(), StorageError> {
    let store = begin(TransactionMode::ReadWrite).await?;
    store.delete(all_of(project)?)?;
    finish(store).await
}
