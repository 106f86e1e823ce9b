//! The P6 or MS Project file that a project was imported from. An export reads it again, for what the project itself
//! does not hold.

use crate::assignments::Assignments;
use crate::importer::Details;
use crate::keys::Keys;
use flate2::Compression;
use flate2::read::{DeflateDecoder, DeflateEncoder};
use model::*;
use planning::Destination;
use rustc_hash::FxHashMap;
use std::io::Read;

pub struct Source {
    pub format: ImportFormat,
    pub text: String,
    /// The project as it was imported.
    pub project: Project,
    pub details: Details,
    pub keys: Keys,
}

/// A project that is being written for another tool.
#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub project: &'a Project,
    pub format: ImportFormat,
    pub has_schedule: bool,
    pub source: Option<&'a Source>,
}

impl<'a> Export<'a> {
    /// The imported file, if the export is in its format and so writes it back.
    pub fn written_back(self) -> Option<&'a Source> {
        self.source.filter(|source| source.format == self.format)
    }

    pub fn assignments(self) -> Assignments {
        let fitted = |source: &Source| Assignments::new(self.project, &source.project, &source.details.assignments);
        self.source.map(fitted).unwrap_or_default()
    }

    pub fn destination(self) -> Destination {
        let source = self.written_back();
        let keeps_calendars = source.is_some_and(|source| source.project.calendars == self.project.calendars);
        Destination {
            tool: match self.format {
                ImportFormat::Xer | ImportFormat::P6Xml => Some(Tool::P6),
                ImportFormat::MsProject => Some(Tool::MsProject),
                ImportFormat::List | ImportFormat::Ifc => None,
            },
            links_moves: false,
            needs_half_hours: self.format == ImportFormat::P6Xml && !keeps_calendars,
            kept_calendars: source.map(|source| source.kept_calendars(self.project)).unwrap_or_default(),
        }
    }
}

/// Keeps an XML file with the project that was read from it.
pub fn keep_xml(project: &mut Project, text: &str) {
    let mut packed = Vec::new();
    if let Some(import) = &mut project.import
        && DeflateEncoder::new(text.as_bytes(), Compression::default()).read_to_end(&mut packed).is_ok()
    {
        import.packed_xml = Some(packed.into());
    }
}

/// The text of the imported file, if the project holds all of it.
pub fn text_of(import: &Import) -> Result<Option<String>, Fault> {
    if import.format == ImportFormat::Xer {
        return Ok(import.original.as_ref().map(|original| original.text.clone()));
    }
    let Some(packed) = &import.packed_xml else { return Ok(None) };
    // A file in a code page grows when it is decoded. Text that is cut off here is refused as XML.
    let text = std::io::read_to_string(DeflateDecoder::new(&packed[..]).take(2 * limits::FILE_BYTES));
    let damaged = |_| Fault::new(Code::Unreadable, "its packing", "it is damaged", "");
    text.map(Some).map_err(damaged)
}

/// Says of a fault that it lies in the file that the project holds.
pub fn in_source(fault: Fault) -> Fault {
    Fault {
        item: message!["The imported file that the project holds (", fault.item, ")"],
        remedy: message!["Remove ", Message::setting("import"), " from the project file, or import the file again"],
        ..fault
    }
}

impl Source {
    /// The export of the project as it was imported, which that of the project as it is now is compared with.
    pub fn unchanged(&self) -> Export<'_> {
        Export { project: &self.project, format: self.format, has_schedule: false, source: Some(self) }
    }

    /// For each task of `project`, the imported task that it was.
    pub fn imported_tasks(&self, project: &Project) -> IdVec<TaskId, Option<TaskId>> {
        let by_id: FxHashMap<&str, TaskId> = self.project.tasks.entries().map(|(id, task)| (&*task.id, id)).collect();
        project.tasks.map(|task| by_id.get(&*task.key_in_original()).copied())
    }

    /// A task that works by its resources' calendars has another calendar in the project than in the file. This gives
    /// the file's own for each task whose hours the file, written back, still gives rightly.
    pub fn kept_calendars(&self, project: &Project) -> FxHashMap<TaskId, Option<CalendarId>> {
        let imported = &self.project;
        let by_id: FxHashMap<&str, CalendarId> =
            project.calendars.entries().map(|(id, calendar)| (&*calendar.id, id)).collect();
        let now = imported.calendars.map(|calendar| by_id.get(&*calendar.id).copied());
        let is_unedited = |(id, calendar): (CalendarId, &Calendar)| {
            now[id].is_some_and(|id| project.calendars[id].works_as(calendar))
        };
        let are_unedited = imported.calendars.entries().all(is_unedited);
        let mut kept = FxHashMap::default();
        for (id, &old_id) in self.imported_tasks(project).entries() {
            let Some(old_id) = old_id else { continue };
            let (task, old) = (&project.tasks[id], &imported.tasks[old_id]);
            let is_same = task.calendar.or(project.calendar)
                == old.calendar.or(imported.calendar).and_then(|old| now[old])
                && resource_ids(project, task).eq(resource_ids(imported, old));
            match self.details.own_calendars.get(&old_id) {
                None if is_same => kept.insert(id, task.calendar),
                Some(own) if is_same && are_unedited => kept.insert(id, own.and_then(|own| now[own])),
                _ => None,
            };
        }
        kept
    }
}

fn resource_ids<'a>(project: &'a Project, task: &'a Task) -> impl Iterator<Item = &'a str> {
    task.needs.iter().map(|need| &*project.resources[need.resource].id)
}
