//! What one project changes in another, in a form that can be applied to a later version of that other.
//!
//! Both are compared as project files, so every field is covered. The changes are an object with the fields that
//! differ, in which each list of items is an object with the items' ids as keys. Recorded progress is never part of them.

use super::file::{read, write_project};
use crate::Reading;
use model::*;
use serde_json::{Map, Value};

type Object = Map<String, Value>;

const LISTS: [&str; 7] = ["calendars", "workspaces", "resources", "codes", "summaries", "tasks", "links"];
const FACTS_OF_PROJECT: [&str; 4] = ["data_date", "frozen_until", "progress_update", "import"];
const FACTS_OF_TASK: [&str; 3] = ["progress", "baseline", "imported_id"];

fn file_of(project: &Project) -> Object {
    serde_json::from_slice(&write_project(&Project { import: None, progress_update: None, ..project.clone() }, None))
        .unwrap_or_default()
}

/// A link has no id, so its key is the JSON text of its two ends and its type.
fn key_of(item: &Value) -> String {
    match item["id"].as_str() {
        Some(id) => id.into(),
        None => Value::from_iter(["from", "to", "type"].map(|name| item[name].clone())).to_string(),
    }
}

fn ends_of_link(key: &str) -> Option<[String; 2]> {
    serde_json::from_str::<(String, String, Value)>(key).ok().map(|(from, to, _)| [from, to])
}

fn take_list(file: &mut Object, name: &str) -> Vec<Value> {
    if let Some(Value::Array(items)) = file.remove(name) { items } else { Vec::new() }
}

fn drop_facts(task: &mut Object) {
    if task.remove("frozen").is_some() {
        task.remove("pinned");
    }
    task.retain(|name, _| !FACTS_OF_TASK.contains(&&**name));
}

/// A project file without its facts, and with its lists as objects.
fn comparable(project: &Project) -> Object {
    let mut file = file_of(project);
    file.retain(|name, _| !FACTS_OF_PROJECT.contains(&&**name));
    for name in LISTS {
        let mut items = take_list(&mut file, name);
        if name == "tasks" {
            items.iter_mut().filter_map(Value::as_object_mut).for_each(drop_facts);
        }
        file.insert(name.into(), items.into_iter().map(|item| (key_of(&item), item)).collect());
    }
    file
}

/// The fields that differ. One that is gone is null.
fn difference(from: &Object, to: &Object) -> Object {
    let gone = from.keys().filter(|name| !to.contains_key(*name)).map(|name| (name.clone(), Value::Null));
    let changed = to.iter().filter(|(name, new)| from.get(*name) != Some(new));
    gone.chain(changed.map(|(name, new)| (name.clone(), new.clone()))).collect()
}

/// The changes that turn `from` into `to`, as JSON text. They remove no item but links between tasks that both have.
pub fn changes_between(from: &Project, to: &Project) -> String {
    let [from, to] = [from, to].map(comparable);
    let is_kept = |id: &String| to["tasks"].get(id).or(to["summaries"].get(id)).is_some();
    let mut changes = difference(&from, &to);
    for name in LISTS {
        let (Value::Object(old), Some(Value::Object(new))) = (&from[name], changes.remove(name)) else { continue };
        let mut items = difference(old, &new);
        items.retain(|key, change| match (old.get(key), &*change) {
            (Some(Value::Object(was)), Value::Object(is)) => {
                *change = difference(was, is).into();
                true
            }
            (_, Value::Null) => name == "links" && ends_of_link(key).is_some_and(|ends| ends.iter().all(is_kept)),
            _ => true,
        });
        if !items.is_empty() {
            changes.insert(name.into(), items.into());
        }
    }
    Value::from(changes).to_string()
}

fn change_fields(item: &mut Object, changes: &Object) {
    for (name, value) in changes {
        if value.is_null() {
            item.remove(name);
        } else {
            item.insert(name.clone(), value.clone());
        }
    }
}

/// A change to an item that is not there is passed over, unless it is a whole item.
fn change_list(mut items: Vec<Value>, mut changes: Object) -> Vec<Value> {
    items.retain_mut(|item| match (changes.remove(&key_of(item)), item) {
        (Some(Value::Object(change)), Value::Object(fields)) => {
            change_fields(fields, &change);
            true
        }
        (change, _) => change.is_none(),
    });
    items.extend(changes.into_iter().filter(|(key, item)| *key == key_of(item)).map(|(_, item)| item));
    items
}

/// The file lists each summary after its parent, but added ones come in the order of their ids.
fn sort_by_depth(summaries: &mut [Value], first_added: usize) {
    let parents: Object = summaries.iter().map(|summary| (key_of(summary), summary["parent"].clone())).collect();
    let depth = |summary: &Value| {
        std::iter::successors(summary["parent"].as_str(), |id| parents.get(*id)?.as_str()).take(parents.len()).count()
    };
    if summaries.len() > first_added {
        summaries.sort_by_cached_key(depth);
    }
}

/// Makes the changes, except those to tasks that are not `is_open`, and to the links into them.
pub fn with_changes(project: &Project, changes: &str, is_open: impl Fn(&str) -> bool) -> Result<Project, Faults> {
    let mut changes: Object = serde_json::from_str(changes).unwrap_or_default();
    changes.retain(|name, _| !FACTS_OF_PROJECT.contains(&&**name));
    let mut file = file_of(project);
    for name in LISTS {
        let Some(Value::Object(mut own)) = changes.remove(name) else { continue };
        if name == "tasks" {
            own.retain(|id, _| is_open(id));
        } else if name == "links" {
            let lists = ["tasks", "summaries"].into_iter().filter_map(|name| file.get(name)?.as_array());
            let ids: rustc_hash::FxHashSet<String> = lists.flatten().map(key_of).collect();
            let can_link = |[from, to]: [String; 2]| ids.contains(&from) && ids.contains(&to) && is_open(&to);
            own.retain(|key, _| ends_of_link(key).is_some_and(can_link));
        }
        let items = take_list(&mut file, name);
        let count = items.len();
        let mut items = change_list(items, own);
        if name == "summaries" {
            sort_by_depth(&mut items, count);
        }
        file.insert(name.into(), items.into());
    }
    change_fields(&mut file, &changes);
    let Reading { document, faults } = read(&Value::from(file).to_string())?;
    faults.or(Project { import: project.import.clone(), ..document.project })
}

/// The same changes, for a project in which the tasks and summaries have other ids.
pub fn changes_with_new_ids(changes: &str, new_id: impl Fn(&str) -> String) -> String {
    let mut changes: Object = serde_json::from_str(changes).unwrap_or_default();
    for name in ["tasks", "summaries", "links"] {
        let Some(Value::Object(items)) = changes.get_mut(name) else { continue };
        let renamed = |(key, mut item): (String, Value)| {
            for field in ["id", "parent", "from", "to"] {
                if let Some(Value::String(id)) = item.get_mut(field) {
                    *id = new_id(id);
                }
            }
            let key = match serde_json::from_str::<(String, String, Value)>(&key) {
                Ok((from, to, kind)) if name == "links" => {
                    serde_json::json!([new_id(&from), new_id(&to), kind]).to_string()
                }
                _ => new_id(&key),
            };
            (key, item)
        };
        *items = std::mem::take(items).into_iter().map(renamed).collect();
    }
    Value::from(changes).to_string()
}
