//! The versions of projects, in IndexedDB.

use crate::browser::error_name;
use host::File;
use idb::{Database, KeyPath, KeyRange, ObjectStore, Query, TransactionMode};
use storage::versions::Store;
use wasm_bindgen::JsValue;

const STORE: &str = "versions";

pub type StoredVersion = storage::versions::StoredVersion<File>;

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

pub struct IndexedDb;

impl Store for IndexedDb {
    type File = File;
    type Error = StorageError;

    async fn versions(&self, project: Option<&str>) -> Result<Vec<StoredVersion>, StorageError> {
        versions(project).await
    }

    async fn append(
        &self,
        version: &StoredVersion,
        decide: impl FnOnce(Vec<StoredVersion>) -> Option<Vec<u32>>,
    ) -> Result<bool, StorageError> {
        let store = begin(TransactionMode::ReadWrite).await?;
        let Some(surplus) = decide(read(&store, Some(all_of(&version.project)?)).await?) else { return Ok(false) };
        store.add(&serde_wasm_bindgen::to_value(version).map_err(|_| StorageError::Denied)?, None)?.await?;
        for number in surplus {
            store.delete(Query::Key(key(&version.project, number)))?;
        }
        finish(store).await.map(|()| true)
    }

    fn size(file: &File) -> f64 {
        file.0.size()
    }

    fn now(&self) -> f64 {
        js_sys::Date::now()
    }

    fn random(&self) -> u64 {
        getrandom::u64().unwrap_or_default()
    }
}

pub async fn delete(project: &str) -> Result<(), StorageError> {
    let store = begin(TransactionMode::ReadWrite).await?;
    store.delete(all_of(project)?)?;
    finish(store).await
}
