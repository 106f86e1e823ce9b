//! The numbers by which an MS Project file knows a project's items. Imported items keep theirs.

use super::numbers::text_fields;
use crate::source::Source;
use crate::xml::Element;
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// MS Project refuses a file with a higher UID.
const HIGHEST_UID: u32 = 2_097_151;

/// An imported file that is being written back.
#[derive(Clone, Copy)]
pub struct ImportedFile<'a> {
    pub source: &'a Source,
    pub root: Element<'a>,
}

pub struct Uids {
    pub rows: FxHashMap<Node, String>,
    pub calendars: IdVec<CalendarId, String>,
    pub resources: IdVec<ResourceId, String>,
    /// The `FieldID` of each text field that is used, and its code type unless it holds the rows' ids.
    pub fields: Vec<(i64, Option<CodeTypeId>)>,
    pub last_assignment: u32,
}

impl Uids {
    pub fn new(project: &Project, file: Option<ImportedFile>, notes: &mut Notes) -> Self {
        let known = |kind, id: &str| file.and_then(|file| file.source.keys.get(kind, id)).map(String::from);
        let [mut calendar, mut resource, last_assignment] =
            [["Calendars", "Calendar"], ["Resources", "Resource"], ["Assignments", "Assignment"]]
                .map(|[list, item]| highest(uids_in(file, list, item)));
        let rows = number_rows(project, file, notes);
        let has_other_ids = rows.iter().any(|(&node, uid)| project.id_of(node) != uid);
        Self {
            calendars: project
                .calendars
                .ids()
                .map(|id| known("Calendar", &project.calendars[id].id).unwrap_or_else(|| next(&mut calendar)))
                .collect(),
            resources: project
                .resources
                .ids()
                .map(|id| known("Resource", &project.resources[id].id).unwrap_or_else(|| next(&mut resource)))
                .collect(),
            fields: choose_fields(project, file, has_other_ids, notes),
            rows,
            last_assignment,
        }
    }
}

fn uids_in<'a>(file: Option<ImportedFile<'a>>, list: &'static str, item: &'static str) -> FxHashSet<&'a str> {
    file.into_iter().flat_map(|file| file.root.listed(list, item)).filter_map(|item| item.get("UID")).collect()
}

fn highest<'a>(uids: impl IntoIterator<Item = &'a str>) -> u32 {
    uids.into_iter().filter_map(as_uid).max().unwrap_or(0)
}

pub fn next(last: &mut u32) -> String {
    *last += 1;
    last.to_string()
}

fn as_uid(id: &str) -> Option<u32> {
    id.parse().ok().filter(|uid: &u32| (1..=HIGHEST_UID).contains(uid) && uid.to_string() == id)
}

/// A row's id is its UID where it can be. A new file numbers all its rows afresh if any id cannot.
fn number_rows(project: &Project, file: Option<ImportedFile>, notes: &mut Notes) -> FxHashMap<Node, String> {
    let nodes: Vec<Node> = project.outline().into_iter().map(|row| row.0).collect();
    let ids = || nodes.iter().map(|&node| project.id_of(node));
    let Some(ImportedFile { source, .. }) = file else {
        if ids().all(|id| as_uid(id).is_some()) {
            return nodes.iter().copied().zip(ids().map(String::from)).collect();
        }
        if ids().all(|id| id.parse::<u64>().is_ok_and(|id| id > 0)) {
            let text = "MS Project takes no task number over 2,097,151, so the tasks were numbered afresh. \
                        Their ids are in the text field Activity ID";
            notes.add(NoteKind::Approximated, text);
        }
        return nodes.iter().zip(1..).map(|(&node, uid)| (node, format!("{uid}"))).collect();
    };
    let imported = &source.project;
    let mut unclaimed: FxHashSet<&str> = imported
        .tasks
        .iter()
        .map(|task| &*task.id)
        .chain(imported.summaries.iter().map(|summary| &*summary.id))
        .collect();
    let mut rows = FxHashMap::default();
    for (id, task) in project.tasks.entries() {
        rows.extend(unclaimed.take(&*task.key_in_original()).map(|uid| (Node::Task(id), uid.to_string())));
    }
    for &node in nodes.iter().filter(|node| matches!(node, Node::Summary(_))) {
        rows.extend(unclaimed.take(project.id_of(node)).map(|uid| (node, uid.to_string())));
    }
    let taken = uids_in(file, "Tasks", "Task");
    let mut last = highest(taken.iter().copied().chain(ids()));
    for (&node, id) in nodes.iter().zip(ids()) {
        let is_free = as_uid(id).is_some() && !taken.contains(id);
        rows.entry(node).or_insert_with(|| if is_free { id.into() } else { next(&mut last) });
    }
    rows
}

/// A code goes back to the field that it came from, or to the one that it is named after, or else to a free one.
fn choose_fields(
    project: &Project,
    file: Option<ImportedFile>,
    has_other_ids: bool,
    notes: &mut Notes,
) -> Vec<(i64, Option<CodeTypeId>)> {
    let in_file = file.into_iter().flat_map(|file| file.root.descendants("FieldID"));
    let mut taken: FxHashSet<i64> = in_file.filter_map(|id| id.text().parse().ok()).collect();
    let mut fields = Vec::new();
    let mut homeless = Vec::new();
    for (of_type, name) in project.code_types.entries() {
        let imported = file.and_then(|file| Some((file.source, file.source.keys.get("Field", name)?.parse().ok())));
        let named = text_fields().zip(1..).find(|(_, number)| *name == format!("Text{number}")).map(|field| field.0);
        match (imported, named) {
            (Some((_, Some(id))), _) if text_fields().any(|text| text == id) => fields.push((id, Some(of_type))),
            // An outline code stays in the file as it is, unless its values have been edited.
            (Some((source, _)), _) if !has_edited_values(project, of_type, source) => {}
            (_, Some(id)) if taken.insert(id) => fields.push((id, Some(of_type))),
            _ => homeless.push(of_type),
        }
    }
    let mut free: Vec<i64> = text_fields().filter(|id| !taken.contains(id)).collect();
    let for_ids = (has_other_ids && !free.is_empty()).then(|| free.remove(homeless.len().min(free.len() - 1)));
    for &of_type in homeless.iter().skip(free.len()) {
        let text = "MS Project has too few text fields for these activity codes";
        notes.about(NoteKind::LeftOut, text, &project.code_types[of_type]);
    }
    fields.extend(free.into_iter().zip(homeless.into_iter().map(Some)));
    fields.extend(for_ids.map(|id| (id, None)));
    fields.sort_unstable();
    fields
}

pub fn code_value(project: &Project, task: TaskId, of_type: CodeTypeId) -> Option<&str> {
    let mut codes = project.tasks[task].planning.codes.iter().map(|&code| &project.codes[code]);
    codes.find(|code| code.of_type == of_type).map(|code| code.value.as_str())
}

fn has_edited_values(project: &Project, of_type: CodeTypeId, source: &Source) -> bool {
    let imported = &source.project;
    let old_type = imported.code_types.ids().find(|&old| imported.code_types[old] == project.code_types[of_type]);
    let old_value = |old: Option<TaskId>| code_value(imported, old?, old_type?);
    source.imported_tasks(project).entries().any(|(task, &old)| code_value(project, task, of_type) != old_value(old))
}
