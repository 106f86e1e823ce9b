//! The fields of a summary. In the table of tasks, a plain field has a cell in the column of the task's field that has
//! the same key.

use super::descriptor::{Fields, descriptors};
use super::json::ObjectReader;
use crate::json::JsonField;
use crate::json::write::Stamp;
use crate::project::context::{ProjectReader, ProjectWriter};
use model::*;
use std::io;

pub static SUMMARY: Fields<Summary> = descriptors! {
    for Summary;
    Summary in (summary) {
        id: read_apart("id", |out, summary| out.put(&summary.id)).required(),
        name: plain("name"),
        parent: read_apart("parent", |out, summary| out.put_summary(summary.parent))
            .defined_as("id")
            .about("A summary that is listed earlier."),
        not_before: plain("not_before"),
        deadline: plain("deadline").end_of_day(),
        manual_dates: own("manual_dates", read_manual_dates, write_manual_dates)
            .defined_as("span")
            .about("The links that leave the summary count from these dates."),
    }
}
.fields();

fn read_manual_dates<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, summary: &mut Summary) {
    let json = &mut reader.json;
    let Some([start, finish]) = json.tuple(field, "a start and a finish") else { return };
    let (start, finish) = (json.instant_in_horizon(Some(start)), json.instant_in_horizon(Some(finish)));
    summary.manual_dates = start.zip(finish).map(|(start, finish)| Span { start, finish });
}

fn write_manual_dates(out: &mut ProjectWriter, summary: &Summary) -> io::Result<()> {
    let timescale = out.project.timescale;
    out.put_some(summary.manual_dates.map(|span| [span.start, span.finish].map(|date| Stamp(timescale, date))))
}

pub fn read_summaries<'t>(reader: &mut ProjectReader<'t>, list: JsonField<'t>, project: &mut Project) {
    let mut depths = IdVec::<SummaryId, usize>::default();
    ObjectReader::new(&SUMMARY).each(reader, list, ItemKind::Summary, |reader, object, fields| {
        // The parent is read before the id is entered, so that a summary cannot be its own parent.
        let mut parent = object.get("parent").and_then(|field| {
            let wanted = "the id of a summary that is listed before it";
            reader.find_summary(field).or_else(|| reader.json.expect(field, wanted))
        });
        let id = reader.json.new_id(object, &mut reader.summary_ids, SummaryId::new(project.summaries.len()));
        let mut depth = parent.map_or(1, |parent| depths[parent] + 1);
        if let Err(fault) = limits::check_outline_depth(depth, &id) {
            reader.json.faults.push(fault);
            parent = None;
            depth = 1;
        }
        depths.push(depth);
        let mut summary = Summary { id, parent, ..Summary::default() };
        fields.read(reader, &mut summary);
        project.summaries.push(summary);
    });
}
