//! What the function that reads or writes one field can reach, besides the item that the field belongs to.

use crate::json::write::Writer;
use crate::json::{Ids, JsonField, Reader};
use model::*;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::borrow::Cow;
use std::io;
use std::sync::Arc;

/// The reader of one project, with what it has read so far that later fields may refer to.
pub struct ProjectReader<'t> {
    pub json: Reader<'t>,
    pub calendar_ids: Ids<CalendarId>,
    pub workspace_ids: Ids<WorkspaceId>,
    pub resource_ids: Ids<ResourceId>,
    pub task_ids: Ids<TaskId>,
    pub summary_ids: Ids<SummaryId>,
    pub code_type_ids: Ids<CodeTypeId>,
    pub code_ids: FxHashMap<CodeTypeId, Ids<CodeId>>,
    tag_ids: FxHashMap<Cow<'t, str>, TagId>,
    /// The tags stay here until the end, since each task can add to them.
    pub tags: IdVec<TagId, String>,
    /// The workspaces stay here until the end, since a resource's distance is checked against them.
    pub workspaces: IdVec<WorkspaceId, Workspace>,
    /// Whether the project's own distance could be read.
    pub has_distance: bool,
    /// Whether the project's start and calendars could be read. If not, pins cannot be judged.
    pub has_time: bool,
}

impl<'t> ProjectReader<'t> {
    pub fn new(json: Reader<'t>, task_count: usize, workspace_count: usize) -> Self {
        Self {
            json,
            calendar_ids: Ids::new(ItemKind::Calendar, 0),
            workspace_ids: Ids::new(ItemKind::Workspace, workspace_count),
            resource_ids: Ids::new(ItemKind::Resource, 0),
            task_ids: Ids::new(ItemKind::Task, task_count),
            summary_ids: Ids::new(ItemKind::Summary, 0),
            code_type_ids: Ids::new("Code", 0),
            code_ids: FxHashMap::default(),
            tag_ids: FxHashMap::default(),
            tags: IdVec::default(),
            workspaces: IdVec::with_capacity(workspace_count),
            has_distance: true,
            has_time: true,
        }
    }

    pub fn has_tag(&self, name: &str) -> bool {
        self.tag_ids.contains_key(name)
    }

    /// The tag with this name, which is added if it is new.
    pub fn tag(&mut self, name: Cow<'t, str>) -> TagId {
        *self.tag_ids.entry(name).or_insert_with_key(|name| self.tags.push(name.to_string()))
    }

    /// The summary that a field names, if it names one that has been read. This records no fault.
    pub fn find_summary(&self, field: JsonField) -> Option<SummaryId> {
        match field.value.text() {
            Some(id) => self.summary_ids.get(id),
            None => self.summary_ids.get(&field.value.number()?.to_string()),
        }
    }
}

/// What a project file holds besides the project.
#[derive(Clone, Copy, Default)]
pub struct Attachments<'a> {
    pub schedule: Option<&'a Schedule>,
    /// Whether the page is to open it at the unlevelled dates, even if it has a schedule.
    pub is_unlevelled: bool,
    pub scenarios: &'a [Arc<Scenario>],
}

/// The writer of one project. A field's function gives its value to [`Self::put`], or does nothing to leave it out.
pub struct ProjectWriter<'a, 'w> {
    pub json: &'a mut Writer<'w>,
    pub project: &'a Project,
    pub attachments: Attachments<'a>,
    /// The key of the field that is being written.
    pub key: &'static str,
}

impl ProjectWriter<'_, '_> {
    pub fn put(&mut self, value: impl Serialize) -> io::Result<()> {
        self.json.key(self.key)?;
        self.json.value(&value)
    }

    /// Leaves the field out if there is no value.
    pub fn put_some(&mut self, value: Option<impl Serialize>) -> io::Result<()> {
        value.map_or(Ok(()), |value| self.put(value))
    }

    pub fn put_calendar(&mut self, calendar: Option<CalendarId>) -> io::Result<()> {
        self.put_some(calendar.map(|id| &self.project.calendars[id].id))
    }

    pub fn put_workspace(&mut self, workspace: Option<WorkspaceId>) -> io::Result<()> {
        self.put_some(workspace.map(|id| &self.project.workspaces[id].id))
    }

    pub fn put_summary(&mut self, summary: Option<SummaryId>) -> io::Result<()> {
        self.put_some(summary.map(|id| &self.project.summaries[id].id))
    }
}
