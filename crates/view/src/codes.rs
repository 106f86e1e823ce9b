//! The tasks' activity codes, as the page needs them.

use crate::texts::Texts;
use edit::sheet::{Field, Table};
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub struct Codes {
    /// The heading of each code type's column.
    pub headings: Vec<String>,
    /// It is empty if the project has no code types.
    of_task: Grouped<TaskId, CodeId>,
    types: IdVec<CodeId, u32>,
    values: Texts<CodeId>,
    labels: Texts<CodeId>,
}

impl Codes {
    pub fn new(project: &Project) -> Self {
        if project.code_types.is_empty() {
            return Self::default();
        }
        let flat = |text: &str| text.replace(char::is_control, " ");
        let mut headings: Vec<String> = Vec::new();
        for name in project.code_types.iter() {
            // A heading names its column in links and searches, so no two may be the same.
            let mut ours = Table::Tasks.fields().iter().chain(&Field::DERIVED);
            let mut heading = flat(name);
            if ours.any(|field| field.heading().eq_ignore_ascii_case(name)) || headings.contains(&heading) {
                heading += " (code)";
            }
            headings.push(heading);
        }
        let label = |code: &ActivityCode| match &code.name {
            Some(name) if *name != code.value => flat(&format!("{} – {name}", code.value)),
            _ => flat(&code.value),
        };
        let values: Vec<String> = project.codes.iter().map(|code| flat(&code.value)).collect();
        let labels: Vec<String> = project.codes.iter().map(label).collect();
        Self {
            headings,
            of_task: project.tasks.iter().map(|task| task.planning.codes.iter().copied()).collect(),
            types: project.codes.map(|code| code.of_type.index() as u32),
            values: Texts::new(values.iter().map(String::as_str)),
            labels: Texts::new(labels.iter().map(String::as_str)),
        }
    }

    fn find(&self, task: TaskId, of_type: u32) -> Option<CodeId> {
        if self.headings.is_empty() {
            return None;
        }
        self.of_task[task].iter().copied().find(|&code| self.types[code] == of_type)
    }

    pub fn value(&self, task: TaskId, of_type: u32) -> &str {
        self.find(task, of_type).map_or("", |code| self.values.of(code))
    }

    /// The value with its description, as in `EL – Electrical`.
    pub fn label(&self, task: TaskId, of_type: u32) -> &str {
        self.find(task, of_type).map_or("", |code| self.labels.of(code))
    }
}
