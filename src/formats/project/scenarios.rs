//! The scenarios in a project file. Each holds a whole project.

use super::read::read_value;
use super::write::{ProjectObject, list};
use crate::formats::json::write::object;
use crate::formats::json::{Field, Reader, Value};
use crate::formats::{Document, Reading};
use crate::model::*;
use serde::Serialize;
use std::sync::Arc;

pub fn write(scenarios: &[Arc<Scenario>]) -> Option<impl Serialize> {
    fn one(scenario: &Arc<Scenario>) -> impl Serialize {
        object! { name: &scenario.name, project: ProjectObject(&scenario.project, scenario.schedule.as_ref(), &[]) }
    }
    list(scenarios, one)
}

/// A faulty one must not lock the project, so it is left out with a warning.
pub fn read_scenarios(file: Value, document: &mut Document) {
    let mut reader = Reader::new("The project", Timescale::Undated);
    let field = file.get("scenarios").map(|value| Field { name: "scenarios", value });
    reader.each(field, "Scenario", &["name", "project"], |reader, item| {
        let [name, project] = ["name", "project"].map(|name| reader.required(item, name));
        let Some((name, project)) = reader.text(name).zip(project) else { return };
        let read = read_value(project.value).map_err(Faults::from);
        match read.and_then(|Reading { document, faults }| faults.or(document)) {
            Ok(Document { project, schedule, .. }) => {
                let name = unused_id(&name, |name| document.scenarios.iter().any(|other| other.name == name));
                document.scenarios.push(Arc::new(Scenario { name, project, schedule }));
            }
            Err(faults) => {
                document.warnings.push(format!("The scenario {} was left out. {}", quoted(&name), faults.listed[0]))
            }
        }
    });
    document.warnings.extend(reader.faults.listed.iter().map(|fault| format!("A scenario was left out. {fault}")));
}
