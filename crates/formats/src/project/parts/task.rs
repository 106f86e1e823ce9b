//! Reads and writes a task's needs, constraints, progress and baseline.

use crate::json::write::{Number, Stamp, WrittenDuration, list, object, unless};
use crate::json::{JsonField, Range, Reader};
use crate::project::context::{ProjectReader, ProjectWriter};
use model::*;
use std::io;

pub fn read_needs<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.needs = Vec::with_capacity(field.value.count().unwrap_or(0));
    task.needs.extend(reader.json.list(Some(field)).filter_map(|field| read_need(reader, field)));
}

fn read_need<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>) -> Option<Need> {
    let json = &mut reader.json;
    let need = json.object(field, &["resource", "units", "workspace", "presence"])?;
    let resource = json.required_reference(need, "resource", &reader.resource_ids);
    let units = json.number(need.get("units"), Range::NotNegative).unwrap_or(1.0);
    let workspace = json.reference(need.get("workspace"), &reader.workspace_ids);
    let presence = json.number(need.get("presence"), Range::Share).unwrap_or(1.0);
    Some(Need { resource: resource?, units, workspace, presence })
}

pub fn write_needs(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    let project = out.project;
    out.put_some(list(&task.needs, |&Need { resource, units, workspace, presence }| {
        object! {
            resource: &project.resources[resource].id,
            units: Number(units),
            #[optional] workspace: workspace.map(|id| &project.workspaces[id].id),
            #[optional] presence: unless(presence, 1.0).map(Number),
        }
    }))
}

pub fn read_constraints<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    let json = &mut reader.json;
    task.planning.constraints = json.list(Some(field)).filter_map(|field| read_constraint(json, field)).collect();
}

fn read_constraint<'t>(json: &mut Reader<'t>, field: JsonField<'t>) -> Option<Constraint> {
    let item = json.object(field, &["type", "date", "mandatory"])?;
    let [kind, date] = ["type", "date"].map(|name| json.required(item, name));
    let kind = json.keyword::<ConstraintKind>(kind);
    let is_mandatory = json.flag(item.get("mandatory"));
    let date = if kind.is_some_and(ConstraintKind::is_on_finish) { json.deadline(date) } else { json.instant(date) };
    Some(Constraint { kind: kind?, date: date?, is_mandatory })
}

pub fn write_constraints(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    let timescale = out.project.timescale;
    out.put_some(list(&task.planning.constraints, |&Constraint { kind, date, is_mandatory }| {
        object! { r#type: kind.word(), date: Stamp(timescale, date), #[optional] mandatory: unless(is_mandatory, false) }
    }))
}

pub fn read_progress<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.planning.actuals = read_actuals(&mut reader.json, field, task.duration);
}

fn read_actuals<'t>(json: &mut Reader<'t>, field: JsonField<'t>, duration: WorkTime) -> Option<Actuals> {
    let item = json.object(field, &["start", "finish", "remaining", "resume"])?;
    let start = json.required(item, "start");
    let (start, finish) = (json.instant(start), json.deadline(item.get("finish")));
    let remaining = json.work(item.get("remaining"), Range::NotNegative).unwrap_or(duration);
    if finish.is_some_and(|finish| Some(finish) < start) {
        json.refuse(Code::Value, "its actual finish is before its actual start", "Swap or correct the two");
    }
    let remaining = if finish.is_some() { WorkTime::ZERO } else { remaining };
    Some(Actuals { start: start?, finish, remaining, resume: json.instant_in_horizon(item.get("resume")) })
}

pub fn write_progress(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    let Some(Actuals { start, finish, remaining, resume }) = task.planning.actuals else { return Ok(()) };
    let timescale = out.project.timescale;
    let stamp = |date| Stamp(timescale, date);
    out.put(object! {
        start: stamp(start),
        #[optional] finish: finish.map(stamp),
        #[optional] remaining: finish.is_none().then_some(WrittenDuration(timescale, remaining)),
        #[optional] resume: resume.map(stamp),
    })
}

pub fn read_baseline<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    let json = &mut reader.json;
    let Some(item) = json.object(field, &["dates", "early", "late"]) else { return };
    let [span, early, late] = [json.required(item, "dates"), item.get("early"), item.get("late")].map(|field| {
        let [start, finish] = json.tuple(field?, "a start and a finish")?.map(|end| json.instant(Some(end)));
        Some(Span { start: start?, finish: finish? })
    });
    task.planning.baseline = span.map(|span| Baseline { span, early, late });
}

pub fn write_baseline(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    let Some(Baseline { span, early, late }) = task.planning.baseline else { return Ok(()) };
    let timescale = out.project.timescale;
    let ends = |span: Span| [span.start, span.finish].map(|date| Stamp(timescale, date));
    out.put(object! { dates: ends(span), #[optional] early: early.map(ends), #[optional] late: late.map(ends) })
}
