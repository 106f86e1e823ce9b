//! A table with a row for each link, such as P6's `TASKPRED` sheet.

use super::links::{LinkSource, ListedLink};
use super::reader::ListReader;
use super::row_names::RowNames;
use crate::list::cells::{self, Length, LinkTerms, Scale, is_blank};
use crate::list::content::Shape;
use crate::list::side_table::{Field, SideTable};
use crate::list::{Column, units};
use model::*;

/// The positions of a link table's columns.
struct LinkColumns {
    from: usize,
    to: usize,
    kind: Option<usize>,
    lag: Option<usize>,
}

impl LinkColumns {
    fn of(side: &SideTable, names: &RowNames) -> Option<Self> {
        let table = &side.table;
        let shape = |position: usize| Shape::of(&table.sampled_cells(position));
        let kind = side.column(Column::LinkType).or((0..table.grid.width).find(|&at| shape(at) == Shape::LinkKinds));
        let from = side.column(Column::Predecessors).or(side.field(Field::From));
        let to = side.column(Column::Successors).or(side.field(Field::To));
        let own = side.task_columns().into_iter().find(|&at| names.are_in(side, at));
        let (from, to) = match (from, to) {
            _ if side.has_times() => return None,
            (Some(from), Some(to)) if names.are_in(side, from) || names.are_in(side, to) => (from, to),
            (Some(from), None) => (from, own?),
            (None, Some(to)) => (own?, to),
            _ if side.has_known_headings() => return None,
            _ => return Self::by_cells(side, names, kind),
        };
        Some(Self { from, to, kind, lag: side.column(Column::Lag) })
    }

    /// With unknown headings, the table must be two columns of tasks, and at most a type and a lag after them.
    fn by_cells(side: &SideTable, names: &RowNames, kind: Option<usize>) -> Option<Self> {
        let table = &side.table;
        let filled = (0..table.grid.width).filter(|&at| Some(at) != kind && !table.sampled_cells(at).is_empty());
        let (first, second, lag) = match filled.collect::<Vec<_>>()[..] {
            [first, second] => (first, second, None),
            [first, second, lag] if kind.is_some() => (first, second, Some(lag)),
            _ => return None,
        };
        let mut downwards = 0;
        for &row in &table.body {
            match [first, second].map(|at| names.find(table.grid.get(row, at))) {
                [Some(Node::Task(first)), Some(Node::Task(second))] if first != second => {
                    downwards += usize::from(first < second)
                }
                _ => return None,
            }
        }
        // Most links lead down the list.
        let (from, to) = if 2 * downwards >= table.body.len() { (first, second) } else { (second, first) };
        Some(Self { from, to, kind, lag })
    }
}

impl ListReader<'_> {
    /// Returns whether it is a table of this list's links. If so, they are added to `listed`.
    pub fn read_link_table(
        &mut self,
        side: &SideTable,
        names: &RowNames,
        p6_unit: Option<Length>,
        listed: &mut Vec<ListedLink>,
    ) -> bool {
        let Some(columns) = LinkColumns::of(side, names) else { return false };
        let grid = side.table.grid;
        let stated = columns.lag.and_then(|position| units::stated(&side.table, position, p6_unit));
        let scale = Scale { bare: stated.unwrap_or(self.layout.usual_unit()).with_day(self.day), day: self.day };
        for &row in &side.table.body {
            let [from_text, to_text] = [columns.from, columns.to].map(|position| grid.get(row, position));
            if is_blank(from_text) || is_blank(to_text) {
                continue;
            }
            let ends = |text: &str| {
                let items = if names.find(text).is_some() { vec![text] } else { cells::link_items(text) };
                let links = items.into_iter().map(|item| cells::links(item, scale, |id| names.find(id)));
                links.collect::<Option<Vec<_>>>().map(|links| links.concat())
            };
            let Some((froms, tos)) =
                ends(from_text).zip(ends(to_text)).filter(|(froms, tos)| froms.len().min(tos.len()) == 1)
            else {
                let text = format!("These links in {} name a task that is not in the list", side.name);
                self.into.notes.about(NoteKind::LeftOut, text, &format!("{from_text} to {to_text}"));
                continue;
            };
            let kind = self.link_cell(side, row, columns.kind, "SS", cells::link_kind);
            let lag = self.link_cell(side, row, columns.lag, "2d", |text| cells::lag(text, scale));
            for &(from, after_from) in &froms {
                for &(to, after_to) in &tos {
                    let written = if after_from == LinkTerms::default() { after_to } else { after_from };
                    let terms = LinkTerms { kind: kind.unwrap_or(written.kind), ..lag.unwrap_or(written) };
                    listed.push(ListedLink {
                        from,
                        to,
                        terms,
                        source: LinkSource::OwnTable,
                        row_number: grid.number(row),
                    });
                }
            }
        }
        true
    }

    fn link_cell<T>(
        &mut self,
        side: &SideTable,
        row: usize,
        position: Option<usize>,
        example: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        let text = side.cell(row, position);
        let value = read(text);
        if value.is_none() && !is_blank(text) {
            let item = format!("Row {} of {}", side.table.grid.number(row), side.name);
            let cause = format!("{} has {}", quoted(&side.table.heading(position?)), quoted(text));
            self.into.faults.add(Code::Value, item, cause, format!("Give one such as {example}"));
        }
        value
    }
}
