//! Which rows are tasks, which only add links or crews to a task above, and which are neither.

use super::reader::ListReader;
use crate::list::Column;
use model::*;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Rows {
    /// The first row of each task and summary.
    pub firsts: Vec<usize>,
    /// Each further row of one, with that one's position in `firsts`.
    pub repeats: Vec<(usize, usize)>,
}

impl ListReader<'_> {
    pub fn sort_rows(&mut self) -> Rows {
        let mut rows = Rows::default();
        let mut by_id = FxHashMap::<&str, usize>::default();
        for &row in &self.layout.table.body {
            let id = self.cell(row, Column::Id);
            let is_unnamed = id.is_empty() && self.cell(row, Column::Name).is_empty();
            let earlier = if is_unnamed { rows.firsts.len().checked_sub(1) } else { by_id.get(id).copied() };
            match earlier {
                Some(nth) if self.continues(row, rows.firsts[nth]) => rows.repeats.push((row, nth)),
                _ if self.is_task(row) => {
                    if !id.is_empty() {
                        by_id.entry(id).or_insert(rows.firsts.len());
                    }
                    rows.firsts.push(row);
                }
                _ => {}
            }
        }
        for &(row, _) in &rows.repeats {
            let text = "These rows repeat or continue a task above, and only their links and crews were added to it";
            self.into.notes.about(NoteKind::Assumed, text, &format!("Row {}", self.grid.number(row)));
        }
        rows
    }

    /// Whether `row` has a link or a crew, and says nothing else that differs from the task's `first` row.
    fn continues(&self, row: usize, first: usize) -> bool {
        let mut adds = false;
        for (position, &column) in self.layout.columns.iter().enumerate() {
            let cell = self.grid.get(row, position);
            match column {
                _ if cell.is_empty() => {}
                Column::Predecessors | Column::Successors | Column::Resources => adds = true,
                Column::LinkType | Column::Lag | Column::CrewSize | Column::Skip | Column::Code => {}
                _ if cell == self.grid.get(first, position) => {}
                _ => return false,
            }
        }
        // A remark under the list can stand in any column, but it is not the next row.
        let is_unnamed = [Column::Id, Column::Name].iter().all(|&column| self.cell(row, column).is_empty());
        adds && !(is_unnamed && self.grid.blanks_above(row) > 0)
    }

    /// Whether a row is a task or a summary. Blank rows, totals and remarks are neither.
    fn is_task(&mut self, row: usize) -> bool {
        let id = self.cell(row, Column::Id);
        let name = self.cell(row, Column::Name);
        let is_used = |column: Column| !matches!(column, Column::Skip | Column::Code);
        let used = (0..self.grid.width)
            .filter(|&position| is_used(self.layout.columns[position]) && !self.grid.get(row, position).is_empty())
            .count();
        let is_total = |text: &str| {
            ["total", "totals", "sum", "grand total", "summe", "итого"]
                .contains(&text.trim_end_matches(':').to_lowercase().as_str())
        };
        let has_ids = self.layout.position(Column::Id).is_some();
        let is_indent_next = || {
            row + 1 < self.grid.height()
                && self
                    .layout
                    .position(Column::Id)
                    .is_some_and(|position| self.grid.raw(row + 1, position).starts_with("  "))
        };
        let is_only_numbered = name.is_empty()
            && used == 1
            && self.layout.columns.iter().filter(|&&column| is_used(column)).count() > 1
            && !is_indent_next();
        if used == 0 || is_only_numbered && !id.is_empty() && !id.contains(' ') {
            return false;
        }
        let is_remark = is_only_numbered
            || id.is_empty() && name.is_empty()
            || name.is_empty() && is_total(id)
            || is_total(name) && (id.is_empty() && has_ids || row + 1 == self.grid.height() && id.is_empty());
        if is_remark {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These rows name no task, or are totals or remarks",
                &format!("Row {}", self.grid.number(row)),
            );
        }
        !is_remark
    }
}
