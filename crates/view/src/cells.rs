//! The text of one table's cells, in two buffers.

use crate::outline::Texts;
use crate::{Board, words};
use edit::sheet::{self, Field, Table};
use model::*;
use serde::{Deserialize, Serialize};

ids!(RowId);

/// No cell holds a control character.
const SEPARATOR: char = '\t';

#[derive(Default, Serialize, Deserialize)]
pub struct Cells {
    pub row_count: usize,
    fields: Vec<Field>,
    ids: Texts<RowId>,
    lines: Texts<RowId>,
}

impl Cells {
    pub fn new(project: &Project, table: Table) -> Self {
        let (texts, rows) = (sheet::Texts::new(project), sheet::rows(project, table));
        let (mut lines, mut line) = (Texts::default(), String::new());
        for &(item, _) in &rows {
            line.clear();
            for &field in table.fields() {
                line += &texts.of(item, field);
                line.push(SEPARATOR);
            }
            lines.push(line.trim_end_matches(SEPARATOR));
        }
        Self {
            row_count: rows.len(),
            fields: table.fields().into(),
            ids: Texts::new(rows.iter().map(|row| &*row.1)),
            lines,
        }
    }

    pub fn id(&self, row: usize) -> &str {
        self.ids.of(RowId::new(row))
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        (0..self.row_count).map(|row| self.id(row))
    }

    /// All of a row's cells, to search in.
    pub fn line(&self, row: usize) -> &str {
        self.lines.of(RowId::new(row))
    }

    pub fn get(&self, row: usize, field: Field) -> &str {
        let column = self.fields.iter().position(|&other| other == field).filter(|_| row < self.row_count);
        column.and_then(|column| self.line(row).split(SEPARATOR).nth(column)).unwrap_or("")
    }
}

impl Board {
    /// A cell as the table shows it.
    pub fn cell(&self, node: Node, field: Field) -> String {
        let (outline, timescale) = (&self.outline, self.outline.timescale);
        let (span, track) = match node {
            Node::Task(task) => (self.whole_span(task), outline.tracking.of(task)),
            Node::Summary(summary) => (self.plan.summary_spans[summary], None),
        };
        let length = || words::short_work(timescale, self.clock.between(span.start, span.finish));
        // Marked as P6 marks an actual date.
        let date = |date, is_actual: bool| words::short_date(timescale, date) + if is_actual { " A" } else { "" };
        match (field, node) {
            (Field::Start, _) => date(span.start, track.is_some_and(|track| track.worked().is_some())),
            (Field::Finish, _) => date(span.finish, track.is_some_and(|track| track.is_finished())),
            (Field::Duration, Node::Summary(_)) => length(),
            (Field::Duration, _) if track.is_some_and(|track| track.stretches()) => length(),
            (Field::Float, Node::Task(task)) => {
                self.plan.standings[task].slack().map(|float| words::short_work(timescale, float)).unwrap_or_default()
            }
            (Field::Done, Node::Summary(summary)) => match outline.tracking.summaries_done[summary] {
                0.0 => String::new(),
                share => format!("{:.0}%", (100.0 * share).clamp(1.0, if share < 1.0 { 99.0 } else { 100.0 })),
            },
            _ => outline.cells.get(outline.cell_row(node), field).into(),
        }
    }
}
