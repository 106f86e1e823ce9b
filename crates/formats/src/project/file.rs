//! Reads and writes a whole project file: the project, its saved schedule and its scenarios.

use super::context::Attachments;
use super::fields::project::{read_project, write_project_object};
use super::parts::update;
use crate::json::write::{to_bytes, write_file};
use crate::json::{JsonField, Reader, Tree, Value};
use crate::{Document, Reading, schedule};
use model::*;
use std::io;
use std::sync::Arc;

pub fn write_project(project: &Project, schedule: Option<&Schedule>) -> Vec<u8> {
    write_project_with(project, Attachments { schedule, ..Attachments::default() })
}

pub fn write_project_with(project: &Project, attachments: Attachments) -> Vec<u8> {
    to_bytes(|json| write_project_object(json, project, attachments))
}

/// As [`write_project_with`], for a file that is not to be held in memory.
pub fn stream_project(project: &Project, attachments: Attachments, mut out: impl io::Write) -> io::Result<()> {
    write_file(&mut out, |json| write_project_object(json, project, attachments))
}

pub fn read(text: &str) -> Result<Reading, Fault> {
    let tree = Tree::parse(text)?;
    let mut reading = read_with_schedule(tree.root())?;
    read_progress_update(tree.root(), &mut reading.document);
    read_scenarios(tree.root(), &mut reading.document);
    reading.document.survey.is_project_file = true;
    Ok(reading)
}

fn read_with_schedule(file: Value) -> Result<Reading, Fault> {
    let (project, mut reader) = read_project(file)?;
    let is_unlevelled = reader.flag(file.get("unlevelled").map(|value| JsonField { name: "unlevelled", value }));
    let Reader { faults, warnings, .. } = reader;
    let mut document = Document { project, is_unlevelled, warnings, ..Document::default() };
    if faults.is_empty()
        && let Some(saved) = file.get("schedule")
    {
        // The project may have been edited since the schedule was saved, and must still open.
        match schedule::read_value(saved, &document.project) {
            Ok(saved) => document.schedule = Some(saved),
            Err(faults) => document.warnings.push(format!("The saved schedule was left out. {}", faults.listed[0])),
        }
    }
    Ok(Reading { document, faults })
}

/// The project itself has all the progress, so an update that cannot be read counts as applied.
fn read_progress_update(file: Value, document: &mut Document) {
    let Some(value) = file.get("progress_update") else { return };
    let mut reader = Reader::new("The progress update", document.project.timescale);
    let forecast = value.get("forecast").and_then(|forecast| {
        let Reading { document, faults } = read_with_schedule(forecast).ok()?;
        let Document { project, schedule, .. } = faults.or(document).ok()?;
        Some(Forecast { project: project.into(), schedule: schedule?.into() })
    });
    let field = JsonField { name: "progress_update", value };
    match forecast.and_then(|forecast| update::read(&mut reader, field, forecast)) {
        Some(update) if reader.faults.is_empty() => document.project.progress_update = Some(update),
        _ => document.warnings.push("The open progress update could not be read, so it counts as applied.".into()),
    }
}

/// A faulty scenario must not keep the project from opening, so it is left out with a warning.
fn read_scenarios(file: Value, document: &mut Document) {
    let mut reader = Reader::new("The project", Timescale::Undated);
    let field = file.get("scenarios").map(|value| JsonField { name: "scenarios", value });
    reader.each(field, "Scenario", &["name", "project", "changes"], |reader, item| {
        let [name, project] = ["name", "project"].map(|name| reader.required(item, name));
        let Some((name, project)) = reader.text(name).zip(project) else { return };
        let read = read_with_schedule(project.value).map_err(Faults::from);
        match read.and_then(|Reading { document, faults }| faults.or(document)) {
            Ok(Document { project, schedule, .. }) => {
                let name = unused_id(&name, |name| document.scenarios.iter().any(|other| other.name == name));
                let changes = item.get("changes").map(|changes| changes.value.to_json().to_string());
                let scenario = Scenario { name, project: project.into(), schedule: schedule.map(Arc::new), changes };
                document.scenarios.push(Arc::new(scenario));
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
    use super::*;
    use serde_json::json;

    fn opened(text: &str) -> Document {
        let Reading { document, faults } = read(text).unwrap();
        faults.or(document).unwrap()
    }

    #[test]
    fn scenarios_come_back_as_they_were_written_and_a_faulty_one_locks_nothing() {
        let project = |duration| json!({"tasks": [{"id": "a", "duration": duration}]});
        let mut file = project(json!(1));
        file["scenarios"] =
            json!([{"name": "Slow", "project": project(json!(9))}, {"name": "Bad", "project": project(json!("x"))}]);
        let first = opened(&file.to_string());
        assert!(first.warnings.iter().any(|warning| warning.contains("\"Bad\" was left out")), "{:?}", first.warnings);
        let again = opened(str::from_utf8(&write_project_with(&first.project, first.attachments())).unwrap());
        assert_eq!((again.scenarios.len(), &again.scenarios), (1, &first.scenarios));
    }

    #[test]
    fn a_fault_carries_its_item_and_its_field_as_data() {
        let file = json!({"tasks": [{"id": "6\" pipe", "duration": 1, "fill": -1}]});
        let fault = read(&file.to_string()).unwrap().faults.listed.remove(0);
        assert!(fault.item.0.contains(&Part::Item(ItemKind::Task, "6\" pipe".into())), "{fault:?}");
        assert!(fault.cause.0.contains(&Part::Setting("fill".into())), "{fault:?}");
        assert_eq!(fault.to_string(), r#"Task "6" pipe": "fill" has -1. Give a number that is 0 or more."#);
    }
}
