//! The links between tasks.

use crate::elements::Form::*;
use crate::elements::{Element, put_fields};
use crate::field_map::Field;
use crate::outline::{Outline, WHOLE_PROJECT};
use crate::table::Row;
use formats::XmlWriter;
use rustc_hash::FxHashMap;

const PREDECESSOR: Field = 2;
const SUCCESSOR: Field = 5;
const ELEMENTS: &[Element] =
    &[("PredecessorUID", PREDECESSOR, Whole), ("Type", 7, Whole), ("LinkLag", 9, Whole), ("LagFormat", 10, Whole)];

/// The links into each task, by its UID.
pub struct Links<'t>(FxHashMap<i32, Vec<Row<'t>>>);

impl<'t> Links<'t> {
    pub fn new(rows: Vec<Row<'t>>, outline: &Outline) -> Self {
        let mut links = FxHashMap::<i32, Vec<Row>>::default();
        for row in rows {
            let (Some(from), Some(to)) = (row.whole(PREDECESSOR), row.whole(SUCCESSOR)) else { continue };
            let Some(successor) = outline.task(to) else { continue };
            // MS Project ignores a link into a task from itself or from one of its summaries.
            let is_inward = outline.task(from).is_some_and(|predecessor| successor.path.starts_with(&predecessor.path));
            if !is_inward && to != WHOLE_PROJECT {
                links.entry(to).or_default().push(row);
            }
        }
        Self(links)
    }

    pub fn write(&self, out: &mut XmlWriter, successor: i32) {
        for link in self.0.get(&successor).into_iter().flatten() {
            out.group("PredecessorLink", |out| put_fields(out, link, ELEMENTS));
        }
    }
}
