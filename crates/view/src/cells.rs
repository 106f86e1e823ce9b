//! The text of one table's cells, in two buffers.

use crate::texts::Texts;
use edit::sheet::{self, Field, Table};
use model::*;
use serde::{Deserialize, Serialize};

ids!(RowId);

/// This can stand between the cells of a line, since no cell holds a control character.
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
        let texts = sheet::Texts::new(project);
        let rows = sheet::rows(project, table);
        let mut lines = Texts::default();
        let mut line = String::new();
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
        if row >= self.row_count {
            return "";
        }
        let column = self.fields.iter().position(|&other| other == field);
        column.and_then(|column| self.line(row).split(SEPARATOR).nth(column)).unwrap_or("")
    }
}
