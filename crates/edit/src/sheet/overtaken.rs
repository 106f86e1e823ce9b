//! Moving the data date pushes the work that it passes. This keeps the dates which that work had, for when it is
//! reported as done.

use super::{Field, SheetEdit};
use model::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

#[derive(Default)]
pub struct Overtaken {
    /// The spans count only while this is the project's data date.
    data_date: Option<Instant>,
    spans: FxHashMap<String, Span>,
}

impl Overtaken {
    /// Takes note of an edit, in case it moved the data date. `spans` are the dates from before the edit.
    pub fn note(&mut self, before: &Project, spans: &[Span], after: &Project) {
        if after.data_date == before.data_date {
            return;
        }
        let Some(now) = after.data_date else { return };
        let passed = before.tasks.iter().zip(spans).filter(|(_, span)| span.start < now);
        *self = Self { data_date: Some(now), spans: passed.map(|(task, &span)| (task.id.clone(), span)).collect() };
    }

    /// The dates that an edit is to go by, given those on show.
    pub fn spans_for<'a>(&self, edit: &SheetEdit, project: &Project, shown: &'a [Span]) -> Cow<'a, [Span]> {
        let reports_work = matches!(edit, SheetEdit::Type { cells, .. }
            if cells.iter().all(|(spot, _)| matches!(spot.field, Field::Done | Field::Remaining)));
        if !reports_work || project.data_date != self.data_date {
            return shown.into();
        }
        project.tasks.iter().zip(shown).map(|(task, span)| *self.spans.get(&task.id).unwrap_or(span)).collect()
    }
}
