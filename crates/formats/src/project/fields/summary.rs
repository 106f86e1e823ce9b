//! The fields of a summary. In the table of tasks, a plain field has a cell in the column of the task's field that has
//! the same key.

use super::descriptor::{Fields, descriptors};
use super::json::ObjectReader;
use crate::json::JsonField;
use crate::project::context::ProjectReader;
use model::*;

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
    }
}
.fields();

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
