//! The fields of a link.

use super::descriptor::{Fields, descriptors};
use super::json::{ObjectReader, ObjectWriter};
use crate::json::write::WrittenDuration;
use crate::json::{JsonField, Object, Range};
use crate::project::context::{ProjectReader, ProjectWriter};
use model::*;
use std::io;

/// A link as a file has it. The file keeps links between tasks and links on summaries in one list.
pub struct FileLink {
    terms: SummaryLink,
    /// The lag as a percentage of the predecessor's duration, if it was given so.
    percent: Option<i16>,
}

pub static LINK: Fields<FileLink> = descriptors! {
    for FileLink;
    SummaryLink in (link.terms) {
        from: read_apart("from", |out, link| out.put(out.project.id_of(link.terms.from))).required().defined_as("id"),
        to: read_apart("to", |out, link| out.put(out.project.id_of(link.terms.to))).required().defined_as("id"),
        kind: plain("type"),
        lag: own("lag", read_lag, write_lag).defined_as("link_lag"),
        calendar: own("calendar", read_calendar, |out, link| out.put_calendar(link.terms.calendar)).defined_as("id"),
    }
}
.fields();

pub fn read_links<'t>(reader: &mut ProjectReader<'t>, list: JsonField<'t>, project: &mut Project) {
    project.links = IdVec::with_capacity(list.value.count().unwrap_or(0));
    ObjectReader::new(&LINK).each(reader, list, "Link", |reader, object, fields| {
        read_link(reader, object, fields, project);
    });
}

fn read_link<'t>(
    reader: &mut ProjectReader<'t>,
    object: Object<'t>,
    fields: &ObjectReader<'t, FileLink>,
    project: &mut Project,
) {
    let faults_before = reader.json.faults.count();
    let [from, to] = ["from", "to"].map(|key| {
        let field = reader.json.required(object, key);
        if !project.summaries.is_empty()
            && let Some(summary) = reader.find_summary(field?)
        {
            return Some(Node::Summary(summary));
        }
        reader.json.reference(field, &reader.task_ids).map(Node::Task)
    });
    // A link with a faulty end is read on for its other faults, and then dropped.
    let [from, to] = [from, to].map(|end| end.unwrap_or(Node::Summary(SummaryId::default())));
    let terms = SummaryLink { from, to, kind: LinkKind::default(), lag: WorkTime::ZERO, calendar: None };
    let mut link = FileLink { terms, percent: None };
    fields.read(reader, &mut link);
    if let (Some(percent), Node::Task(from)) = (link.percent, from) {
        link.terms.lag = Link::lag_of(percent, project.tasks[from].duration);
    }
    if reader.json.faults.count() == faults_before {
        project.add_link(link.terms, link.percent);
    }
}

pub fn write_links(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    if project.all_links().next().is_none() {
        return Ok(());
    }
    ObjectWriter::new(&LINK).put_list(out, project.all_links().map(|(terms, percent)| FileLink { terms, percent }))
}

/// Only a link from a task can have a percentage as its lag.
fn read_lag<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, link: &mut FileLink) {
    if let Node::Task(_) = link.terms.from {
        link.percent = field.value.text().and_then(|text| text.trim().strip_suffix('%')?.trim().parse().ok());
    }
    if link.percent.is_none() {
        link.terms.lag = reader.json.work(Some(field), Range::Any).unwrap_or_default();
    }
}

fn write_lag(out: &mut ProjectWriter, link: &FileLink) -> io::Result<()> {
    match link.percent {
        Some(percent) => out.put(format!("{percent}%")),
        None if link.terms.lag == WorkTime::ZERO => Ok(()),
        None => out.put(WrittenDuration(out.project.timescale, link.terms.lag)),
    }
}

fn read_calendar<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, link: &mut FileLink) {
    link.terms.calendar = reader.json.reference(Some(field), &reader.calendar_ids);
}
