//! The cells that name predecessors and successors.

use super::Reader;
use crate::formats::list::Column;
use crate::formats::list::cells::{self, is_blank};
use crate::model::*;
use rustc_hash::FxHashMap;

impl Reader<'_> {
    pub fn read_links(&mut self, rows: &[(usize, Node)]) -> Result<(), Fault> {
        limits::WORKSPACES.check(self.into.project.workspaces.len())?;
        let ids: FxHashMap<String, Node> =
            rows.iter().map(|&(_, node)| (self.into.project.id_of(node).into(), node)).collect();
        // An id in another case, or a name, will do as long as only one row has it.
        let mut aliases = FxHashMap::<String, Option<Node>>::default();
        for &(row, node) in rows {
            for alias in [self.into.project.id_of(node), self.cell(row, Column::Name)]
                .into_iter()
                .filter(|alias| !alias.is_empty())
            {
                aliases
                    .entry(alias.to_lowercase())
                    .and_modify(|known| *known = known.filter(|&other| other == node))
                    .or_insert(Some(node));
            }
        }
        let find = |id: &str| {
            ids.get(id)
                .or(id.strip_suffix(".0").and_then(|id| ids.get(id)))
                .copied()
                .or_else(|| *aliases.get(&id.to_lowercase())?)
        };
        let mut known = rustc_hash::FxHashSet::default();
        for column in [Column::Predecessors, Column::Successors] {
            for &(row, node) in rows {
                let text =
                    Some(self.cell(row, column)).filter(|text| !is_blank(text) || find(text).is_some()).unwrap_or("");
                for item in if find(text).is_some() { vec![text] } else { cells::items(text) } {
                    // Spaces separate too; and where the comma is the decimal sign, a workbook holds `3,4` as 3.4.
                    let apart = |separator| {
                        item.split(separator)
                            .filter(|part| !part.is_empty())
                            .map(|part| cells::link(part, find))
                            .collect::<Option<Vec<_>>>()
                    };
                    let read = cells::link(item, find)
                        .map(|link| vec![link])
                        .or_else(|| apart(' '))
                        .or_else(|| apart('.').filter(|_| self.grid.separator.is_none()));
                    let cause =
                        format!("{}, which does not begin with a task of the list, or is no link", quoted(item));
                    let read = read.or_else(|| {
                        self.refuse(
                            row,
                            column,
                            Code::UnknownId,
                            &cause,
                            "Write an ID from the list, with a type and lag if any, as in 12FS+2d",
                        )
                    });
                    for (other, terms) in read.into_iter().flatten() {
                        let (from, to) = if column == Column::Predecessors { (other, node) } else { (node, other) };
                        // The two columns say most things twice.
                        if known.insert((from, to, terms.kind.word())) || column == Column::Predecessors {
                            self.add_link(row, from, to, terms);
                        }
                    }
                    limits::LINKS.check(self.into.project.links.len())?;
                }
            }
        }
        Ok(())
    }

    fn add_link(&mut self, row: usize, from: Node, to: Node, cells::Terms { kind, lag, percent }: cells::Terms) {
        let calendar = lag.is_elapsed.then(|| self.into.elapsed_calendar());
        let lag = match (percent, from) {
            (Some(percent), Node::Task(from)) => Link::lag_of(percent, self.into.project.tasks[from].duration),
            (Some(_), Node::Summary(_)) => self
                .refuse(
                    row,
                    Column::Predecessors,
                    Code::Value,
                    "a lag that is a share of a summary",
                    "Give the lag in days",
                )
                .unwrap_or_default(),
            (None, _) => self.into.work(lag.minutes, || format!("Row {}", self.grid.number(row))),
        };
        self.into.add_link(SummaryLink { from, to, kind, lag, calendar }, percent);
    }
}
