//! Which rows are tasks, which are summaries, and what lies under what.

use super::reader::ListReader;
use crate::list::dates::ListedDate;
use crate::list::{Column, cells};
use crate::loose;
use model::*;
use rustc_hash::FxHashMap;

impl ListReader<'_> {
    /// Each row's depth in the outline, by a column for it, by its WBS number, or by its indent.
    fn levels(&mut self, rows: &[usize]) -> Vec<i64> {
        let grid = self.grid;
        let layout = self.layout;
        if layout.position(Column::Level).is_some() {
            let mut level = |row: usize| match self.cell(row, Column::Level) {
                "" => None,
                text => loose::number(text).or_else(|| {
                    self.refuse(row, Column::Level, Code::Value, &quoted(text), "Give a level such as 1 or 2")
                }),
            };
            return rows.iter().map(|&row| level(row).map_or(i64::MAX, |level| level as i64)).collect();
        }
        let numbers: Vec<&str> = rows.iter().map(|&row| self.cell(row, Column::Wbs).trim_end_matches('.')).collect();
        if numbers.windows(2).any(|pair| pair[1].strip_prefix(pair[0]).is_some_and(|rest| rest.starts_with('.')))
            && numbers.windows(2).all(|pair| pair[0] != pair[1])
        {
            return numbers.iter().map(|number| number.split('.').count() as i64).collect();
        }
        if let Some(position) = layout.position(Column::Wbs) {
            self.code_types.push((position, self.into.add_code_type(&layout.heading(grid, position))));
        }
        let indent = |row: usize, column| {
            layout.position(column).map_or(0, |position| {
                grid.raw(row, position).chars().take_while(|letter| letter.is_whitespace()).count()
            })
        };
        // A single space is a slip, not an indent.
        let indents: Vec<i64> =
            rows.iter().map(|&row| indent(row, Column::Id).max(indent(row, Column::Name)) as i64 / 2).collect();
        if indents.windows(2).any(|pair| pair[0] != pair[1]) {
            return indents;
        }
        rows.iter().map(|&row| i64::from(!self.is_heading(row))).collect()
    }

    /// It is marked as a summary, or has only a name in a list whose tasks have IDs.
    fn is_heading(&self, row: usize) -> bool {
        let only_names =
            |(position, &column): (usize, &Column)| column == Column::Name || self.grid.get(row, position).is_empty();
        let has_more =
            || [Column::Duration, Column::Start].iter().any(|&column| self.layout.position(column).is_some());
        cells::is_yes(self.cell(row, Column::Summary))
            || self.layout.position(Column::Id).is_some()
                && has_more()
                && self.layout.columns.iter().enumerate().all(only_names)
    }

    pub fn read_rows(&mut self) -> Result<Vec<(usize, Node)>, Fault> {
        let mut rows = self.layout.body.clone();
        let ids = self.layout.position(Column::Id);
        rows.retain(|&row| self.is_task(row));
        let levels = self.levels(&rows);
        let mut open = Vec::<(i64, SummaryId)>::new();
        let mut nodes = Vec::new();
        let is_summary = |nth: usize| levels.get(nth + 1).is_some_and(|&next| next > levels[nth] && next != i64::MAX);
        limits::TASKS.check((0..rows.len()).filter(|&nth| !is_summary(nth)).count())?;
        let mut typed_ids: FxHashMap<&str, usize> = FxHashMap::default();
        for &row in &rows {
            typed_ids.entry(self.cell(row, Column::Id)).or_insert(row);
        }
        for (nth, &row) in rows.iter().enumerate() {
            open.retain(|&(above, _)| above < levels[nth]);
            let parent = open.last().map(|open| open.1);
            let is_summary = is_summary(nth);
            let typed = self.cell(row, Column::Id);
            let name = Some(self.cell(row, Column::Name)).filter(|name| !name.is_empty());
            // P6 copies a band of its WBS with the name where the ID would be.
            let is_band = is_summary && name.is_none();
            if !typed.is_empty() && typed_ids[typed] != row && !is_band {
                let cause = format!("{}, as row {} does", quoted(typed), self.grid.number(typed_ids[typed]));
                self.refuse::<()>(row, Column::Id, Code::RepeatedId, &cause, "Give each task its own ID");
            }
            let id = match typed {
                "" if ids.is_none() => (nth + 1).to_string(),
                "" => unused_id(&format!("Row {}", self.grid.number(row)), |id| typed_ids.contains_key(id)),
                typed => typed.into(),
            };
            let id = self.into.ids.claim(&id);
            let name = name.or(is_band.then_some(typed)).map(String::from);
            nodes.push((
                row,
                if is_summary {
                    limits::check_outline_depth(open.len() + 1, &id)?;
                    let [not_before, deadline] =
                        [Column::NotBefore, Column::Deadline].map(|column| self.date(row, column));
                    let summary = Summary {
                        id,
                        name,
                        parent,
                        not_before: not_before.map(ListedDate::first),
                        deadline: deadline.map(ListedDate::last),
                        manual_dates: None,
                    };
                    open.push((levels[nth], self.into.project.summaries.push(summary)));
                    Node::Summary(open[open.len() - 1].1)
                } else {
                    let task = self.into.project.tasks.push(Task {
                        id,
                        name,
                        planning: Planning { parent, ..Planning::default() }.into(),
                        ..Task::default()
                    });
                    self.read_task(row, task);
                    Node::Task(task)
                },
            ));
        }
        if nodes.is_empty() {
            self.into.faults.add(
                Code::Unreadable,
                "The list",
                "it has headings, but no tasks under them",
                "Add a row for each task, or choose another row for the headings",
            );
        }
        Ok(nodes)
    }

    /// Whether a row is a task or a summary. Blank rows, totals and remarks are neither.
    fn is_task(&mut self, row: usize) -> bool {
        let id = self.cell(row, Column::Id);
        let name = self.cell(row, Column::Name);
        let used = (0..self.grid.width)
            .filter(|&position| {
                self.layout.columns[position] != Column::Skip && !self.grid.get(row, position).is_empty()
            })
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
            && self.layout.columns.iter().filter(|&&column| column != Column::Skip).count() > 1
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
