//! Which of a project's facts a document states.
//!
//! A merge goes by the differences between the project as it was imported and as it is now. That is not enough for what
//! the imported file may hold otherwise than Elbowroom would write it, such as dates that are out of date or row numbers
//! that count blank rows. The document of the imported project leaves those facts out. The document of the present one
//! states them where they have changed, and there they replace the file's.

use crate::source::{Export, Source};
use model::*;
use planning::Handover;
use rustc_hash::FxHashSet;

/// The default states nothing.
#[derive(Default)]
pub struct Stated {
    /// It is set for a new file.
    everything: bool,
    outline: bool,
    /// Whether any dates are new, and with them the float of all tasks and the dates of all summaries.
    schedule: bool,
    moved_tasks: FxHashSet<TaskId>,
    /// The tasks whose hours the calendars and resources in the file would no longer give.
    tasks_with_new_hours: FxHashSet<TaskId>,
}

impl Stated {
    pub fn everything() -> Self {
        Self { everything: true, ..Self::default() }
    }

    pub fn changes(export: Export, source: &Source, imported: &Handover, handover: &Handover) -> Self {
        let project = &handover.project;
        let originals = source.imported_tasks(project);
        let kept_calendars = source.kept_calendars(export.project);
        let mut stated = Self {
            outline: outline_keys(project) != outline_keys(&imported.project),
            schedule: export.has_schedule
                || imported.dates.planned != handover.dates.planned
                || imported.project.finish_by.is_some(),
            ..Self::default()
        };
        for (id, task) in project.tasks.entries() {
            let has_moved = originals[id].is_none_or(|old_id| {
                let old = &imported.project.tasks[old_id];
                let planned = handover.dates.planned[id];
                let is_elsewhere = match old.planning.baseline {
                    Some(baseline) => baseline.span != task.whole_span(planned),
                    None => task.planning.role != Role::Inactive,
                };
                let resumes_elsewhere = task.planning.actuals.is_some() && planned != imported.dates.planned[old_id];
                stated.schedule && is_elsewhere || resumes_elsewhere || progress(task) != progress(old)
            });
            // A task that moves loses its split, so only a fixed duration keeps its length.
            let is_split = originals[id].is_some_and(|old| source.details.split_tasks.contains(&old));
            if !kept_calendars.contains_key(&id) || has_moved && is_split {
                stated.tasks_with_new_hours.insert(id);
            }
            if has_moved || !kept_calendars.contains_key(&id) {
                stated.moved_tasks.insert(id);
            }
        }
        stated
    }

    pub fn is_new_file(&self) -> bool {
        self.everything
    }

    pub fn outline(&self) -> bool {
        self.everything || self.outline
    }

    pub fn schedule(&self) -> bool {
        self.everything || self.schedule
    }

    pub fn dates(&self, node: Node) -> bool {
        match node {
            Node::Task(task) => self.everything || self.moved_tasks.contains(&task),
            Node::Summary(_) => self.schedule() || self.outline,
        }
    }

    pub fn calendar(&self, task: TaskId) -> bool {
        self.everything || self.tasks_with_new_hours.contains(&task)
    }
}

fn progress(task: &Task) -> (WorkTime, Option<Actuals>) {
    (task.duration, task.planning.actuals.map(|actuals| Actuals { resume: None, ..actuals }))
}

fn outline_keys(project: &Project) -> Vec<(String, usize)> {
    let key = |node| match node {
        Node::Task(task) => project.tasks[task].key_in_original(),
        Node::Summary(summary) => project.summaries[summary].id.clone(),
    };
    project.outline().into_iter().map(|(node, depth)| (key(node), depth)).collect()
}
