//! Which rows are summaries, and what lies under what.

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
        // IDs such as `1.2` under `1` are WBS numbers too.
        let numbered = if layout.has(Column::Wbs) { Column::Wbs } else { Column::Id };
        let numbers: Vec<&str> = rows.iter().map(|&row| self.cell(row, numbered).trim_end_matches('.')).collect();
        let is_under = |pair: &[&str]| pair[1].strip_prefix(pair[0]).is_some_and(|rest| rest.starts_with('.'));
        let is_outline = if numbered == Column::Wbs {
            numbers.windows(2).any(is_under)
        } else {
            // But a task that was slipped in as `3.1` does not make a summary of task `3`, which has a duration.
            let mut parents = numbers.windows(2).zip(rows).filter(|(pair, _)| is_under(pair)).peekable();
            parents.peek().is_some()
                && layout.has(Column::Duration)
                && parents.all(|(_, &row)| self.cell(row, Column::Duration).is_empty())
        };
        if is_outline && numbers.windows(2).all(|pair| pair[0] != pair[1]) {
            return numbers.iter().map(|number| number.split('.').count() as i64).collect();
        }
        if let Some(position) = layout.position(Column::Wbs) {
            self.code_types.push((position, self.into.add_code_type(&layout.table.heading(position))));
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

    /// If the rows name their parents: their positions in the outline's order, and the depth of each in that order.
    fn by_parents(&mut self, rows: &[usize], numbers: &[usize]) -> Option<(Vec<usize>, Vec<i64>)> {
        let position = self.layout.position(Column::Parent)?;
        if self.layout.has(Column::Level) {
            return None;
        }
        let mut keys = FxHashMap::default();
        for column in [Column::Id, Column::Name] {
            for (nth, &row) in rows.iter().enumerate() {
                keys.entry(self.cell(row, column)).or_insert(nth);
            }
        }
        let parent = |nth: usize| {
            let key = Some(self.cell(rows[nth], Column::Parent)).filter(|key| !key.is_empty())?;
            keys.get(key).copied().or_else(|| numbers.binary_search(&key.parse().ok()?).ok())
        };
        let mut children = vec![Vec::new(); rows.len()];
        let mut waiting = Vec::new();
        let mut has_strangers = false;
        for nth in (0..rows.len()).rev() {
            match parent(nth) {
                Some(parent) => children[parent].push(nth),
                None => {
                    let key = self.cell(rows[nth], Column::Parent);
                    has_strangers |= !cells::is_blank(key) && key != "0";
                    waiting.push((nth, 0));
                }
            }
        }
        let (mut order, mut levels) = (Vec::new(), Vec::new());
        while let Some((nth, level)) = waiting.pop() {
            order.push(nth);
            levels.push(level);
            waiting.extend(children[nth].iter().map(|&child| (child, level + 1)));
        }
        // Rows that are their own ancestors are never reached.
        let is_tree = order.len() == rows.len();
        if has_strangers || !is_tree {
            let heading = self.layout.table.heading(position);
            let text = format!(
                "Not every cell of {} names a row above it in the outline, so it is kept as a code",
                quoted(&heading)
            );
            self.into.notes.add(NoteKind::Assumed, text);
            self.code_types.push((position, self.into.add_code_type(&heading)));
        }
        (is_tree && levels.contains(&1)).then_some((order, levels))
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

    /// Makes a task or a summary of each of `rows`, and returns those with their rows.
    pub fn read_rows(&mut self, rows: &[usize]) -> Result<Vec<(usize, Node)>, Fault> {
        let numbers = if self.layout.has(Column::Id) { Vec::new() } else { self.row_numbers(rows) };
        let (order, levels) =
            self.by_parents(rows, &numbers).unwrap_or_else(|| ((0..rows.len()).collect(), self.levels(rows)));
        let mut open = Vec::<(i64, SummaryId)>::new();
        let mut nodes = Vec::new();
        let is_summary = |nth: usize| levels.get(nth + 1).is_some_and(|&next| next > levels[nth] && next != i64::MAX);
        limits::TASKS.check((0..rows.len()).filter(|&nth| !is_summary(nth)).count())?;
        let mut typed_ids: FxHashMap<&str, usize> = FxHashMap::default();
        for &row in rows {
            typed_ids.entry(self.cell(row, Column::Id)).or_insert(row);
        }
        for (nth, &listed) in order.iter().enumerate() {
            let row = rows[listed];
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
                "" if !numbers.is_empty() => numbers[listed].to_string(),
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
        nodes.sort_by_key(|&(row, _)| row);
        Ok(nodes)
    }
}
