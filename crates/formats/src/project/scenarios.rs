//! The scenarios in a project file. Each holds a whole project.

use super::read::read_value;
use super::write::{ProjectObject, list};
use crate::json::write::object;
use crate::json::{Field, Reader, Value};
use crate::{Document, Reading};
use model::*;
use serde::Serialize;
use std::sync::Arc;

pub fn write(scenarios: &[Arc<Scenario>]) -> Option<impl Serialize> {
    fn one(scenario: &Arc<Scenario>) -> impl Serialize {
        object! { name: &scenario.name, project: ProjectObject(&scenario.project, scenario.schedule.as_deref(), &[]) }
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
                document.scenarios.push(Arc::new(Scenario {
                    name,
                    project: project.into(),
                    schedule: schedule.map(Arc::new),
                }));
            }
            Err(faults) => {
                document.warnings.push(format!("The scenario {} was left out. {}", quoted(&name), faults.listed[0]))
            }
        }
    });
    document.warnings.extend(reader.faults.listed.iter().map(|fault| format!("A scenario was left out. {fault}")));
}

#[cfg(test)]
mod tests {
    use crate::write_project_with;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn scenarios_come_back_as_they_were_written_and_a_faulty_one_locks_nothing() {
        let project = |duration| json!({"tasks": [{"id": "a", "duration": duration}]});
        let mut file = project(json!(1));
        file["scenarios"] =
            json!([{"name": "Slow", "project": project(json!(9))}, {"name": "Bad", "project": project(json!("x"))}]);
        let first = opened(file);
        assert!(first.warnings.iter().any(|warning| warning.contains("\"Bad\" was left out")), "{:?}", first.warnings);
        let again =
            opened(serde_json::from_slice(&write_project_with(&first.project, None, &first.scenarios)).unwrap());
        assert_eq!((again.scenarios.len(), &again.scenarios), (1, &first.scenarios));
    }
}
