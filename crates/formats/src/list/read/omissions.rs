//! Tells what was guessed about a list's columns, and what in it was not read.

use super::reader::ListReader;
use crate::list::Column;
use crate::list::grid::{BareFormula, MOST_COLUMNS, Sheet};
use crate::list::side_table::SideTable;
use model::*;

const SAVE_AGAIN: &str =
    "Open the workbook in Excel or LibreOffice and save it, which stores the values of its formulas";

impl ListReader<'_> {
    pub fn note_columns(&mut self) {
        let (layout, notes) = (self.layout, &mut self.into.notes);
        let table = &layout.table;
        if !layout.guessed.is_empty() {
            let read_as = layout.columns.iter().map(|column| column.word()).collect::<Vec<_>>().join(",");
            let text = format!("These columns were recognised by their cells (--columns {read_as})");
            for &position in &layout.guessed {
                let item = format!("{} as {}", table.heading(position), layout.columns[position].word());
                notes.about(NoteKind::Assumed, &text, &item);
            }
        }
        for unused in &layout.unused {
            let text = format!(
                "The column {} looks like {}, but is only kept as a code. It can be given a meaning (--columns)",
                quoted(&unused.heading),
                unused.likeness.noun()
            );
            notes.add(NoteKind::LeftOut, text);
        }
        for (position, &column) in layout.columns.iter().enumerate() {
            let is_named_code = table.meaning(position).is_some_and(|meaning| meaning.0 == Column::Code);
            let is_told = is_named_code || layout.unused.iter().any(|unused| unused.position == position);
            let (kind, text) = match column {
                Column::Code if !is_told => (NoteKind::Assumed, "These columns are kept as codes, which move no dates"),
                Column::Skip if !table.sampled_cells(position).is_empty() => {
                    (NoteKind::LeftOut, "These columns were not read")
                }
                _ => continue,
            };
            notes.about(kind, format!("{text}; they can be given a meaning (--columns)"), &table.heading(position));
        }
        if self.grid.is_too_wide {
            let text = format!(
                "The list has more columns than the limit of {MOST_COLUMNS}, and those beyond it were not read. \
                 Move the ones that you need to the left"
            );
            notes.add(NoteKind::LeftOut, text);
        }
    }

    /// A formula with no stored value would be read as an empty cell. That is refused wherever it would move a date.
    pub fn refuse_bare_formulas(&mut self, rows: &[(usize, Node)]) {
        for formula in &self.grid.bare_formulas {
            let listed = rows
                .binary_search_by_key(&formula.row_number, |&(row, _)| self.grid.number(row))
                .ok()
                .map(|nth| rows[nth]);
            let column = self.layout.columns.get(formula.position).copied().unwrap_or_default();
            let is_needed = |&(row, node): &(usize, Node)| match column {
                _ if formula.has_stand_in => false,
                Column::Skip | Column::Code | Column::Plain(_) => false,
                Column::Start | Column::Finish | Column::Duration | Column::Done
                    if matches!(node, Node::Summary(_)) =>
                {
                    false
                }
                Column::Finish => self.cell(row, Column::Duration).is_empty(),
                Column::Duration => [Column::Start, Column::Finish].iter().any(|&end| self.cell(row, end).is_empty()),
                _ => true,
            };
            if let Some((row, _)) = listed.filter(is_needed) {
                let cause = format!(
                    "the formula {} in cell {}, with no stored value",
                    quoted(&formula.text),
                    cell_name(formula)
                );
                self.refuse_at::<()>(row, formula.position, Code::Value, &cause, SAVE_AGAIN);
            } else {
                self.note_bare_formula("", formula);
            }
        }
    }

    fn note_bare_formula(&mut self, sheet: &str, formula: &BareFormula) {
        let what = if formula.has_stand_in {
            "Every formula on the sheet has 0 or nothing as its stored value, so these may never have been worked out"
        } else {
            "These formulas have no stored value, and were read as empty"
        };
        let item = format!("{sheet}{}{}", cell_name(formula), formula.text);
        self.into.notes.about(NoteKind::NotUnderstood, format!("{what}. {SAVE_AGAIN}"), &item);
    }

    /// `is_read` says for each of `sides` whether it was, and the sheet `chosen` has the tasks.
    pub fn note_tables(&mut self, sheets: &[Sheet], chosen: usize, sides: &[SideTable], is_read: &[bool]) {
        for (nth, sheet) in sheets.iter().enumerate() {
            let on_it = || sides.iter().zip(is_read).filter(|(side, _)| std::ptr::eq(side.table.grid, &sheet.grid));
            if nth != chosen && on_it().all(|(_, is_read)| !is_read) {
                let text = format!(
                    "The file holds {} sheets, and the tasks were read from {}. These were not read, and can be chosen (--project)",
                    sheets.len(),
                    quoted(&sheets[chosen].name)
                );
                self.into.notes.about(NoteKind::LeftOut, text, &sheet.name);
                continue;
            }
            for (side, &is_read) in on_it() {
                if is_read {
                    let text = format!("Links, assignments or resources were also read from {}", side.name);
                    self.into.notes.add(NoteKind::Assumed, text);
                } else if nth != chosen || side.table.header > self.layout.table.header {
                    let text =
                        format!("{} was not read. It can be chosen instead (--header-row)", capitalised(&side.name));
                    self.into.notes.add(NoteKind::LeftOut, text);
                }
            }
            if nth != chosen {
                for formula in &sheet.grid.bare_formulas {
                    self.note_bare_formula(&format!("{}!", sheet.name), formula);
                }
            }
        }
    }
}

/// Such as `C12`.
fn cell_name(formula: &BareFormula) -> String {
    format!("{}{}", rust_xlsxwriter::utility::column_number_to_name(formula.position as u16), formula.row_number)
}
