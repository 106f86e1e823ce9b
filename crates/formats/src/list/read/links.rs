//! The cells that name predecessors and successors.

use super::reader::ListReader;
use crate::list::Column;
use crate::list::cells::{self, DAY, LinkTerms, is_blank};
use model::*;
use rustc_hash::FxHashMap;

/// What a link can call a row by.
struct RowNames<'g> {
    /// The rows by their WBS numbers. This is empty unless the list's links use those.
    wbs_numbers: FxHashMap<&'g str, Node>,
    ids: FxHashMap<String, Node>,
    /// An id in another case, or a name, will do as long as only one row has it.
    aliases: FxHashMap<String, Option<Node>>,
}

impl RowNames<'_> {
    fn find(&self, id: &str) -> Option<Node> {
        // Some programs write every number with a decimal point.
        let known = self.wbs_numbers.get(id).or(self.ids.get(id)).or_else(|| self.ids.get(id.strip_suffix(".0")?));
        known.copied().or_else(|| *self.aliases.get(&id.to_lowercase())?)
    }
}

impl<'g> ListReader<'g> {
    fn names(&self, rows: &[(usize, Node)]) -> RowNames<'g> {
        let id_of = |node| self.into.project.id_of(node);
        let ids: FxHashMap<String, Node> = rows.iter().map(|&(_, node)| (id_of(node).into(), node)).collect();
        let mut aliases = FxHashMap::<String, Option<Node>>::default();
        for &(row, node) in rows {
            let whole = id_of(node).strip_suffix(".0").unwrap_or("");
            for alias in
                [id_of(node), whole, self.cell(row, Column::Name)].into_iter().filter(|alias| !alias.is_empty())
            {
                aliases
                    .entry(alias.to_lowercase())
                    .and_modify(|known| *known = known.filter(|&other| other == node))
                    .or_insert(Some(node));
            }
        }
        let numbered = rows.iter().map(|&(row, node)| (self.cell(row, Column::Wbs), node));
        let mut wbs_numbers: FxHashMap<&str, Node> = numbered.filter(|(number, _)| !number.is_empty()).collect();
        let is_only_wbs =
            |id: &str| (id.contains('.') && wbs_numbers.contains_key(id) && !ids.contains_key(id)).then_some(());
        let mut items = rows.iter().flat_map(|&(row, _)| cells::items(self.cell(row, Column::Predecessors)));
        if wbs_numbers.len() < rows.len() || !items.any(|item| cells::link(item, DAY, is_only_wbs).is_some()) {
            wbs_numbers.clear();
        }
        RowNames { wbs_numbers, ids, aliases }
    }

    pub fn read_links(&mut self, rows: &[(usize, Node)]) -> Result<(), Fault> {
        limits::WORKSPACES.check(self.into.project.workspaces.len())?;
        let names = self.names(rows);
        let mut known = rustc_hash::FxHashSet::default();
        for column in [Column::Predecessors, Column::Successors] {
            for &(row, node) in rows {
                let text = self.cell(row, column);
                let items = match names.find(text) {
                    Some(_) => vec![text],
                    None if is_blank(text) => continue,
                    None => cells::items(text),
                };
                let mut links: Vec<_> =
                    items.into_iter().filter_map(|item| self.read_item(row, column, item, &names)).flatten().collect();
                if column == Column::Predecessors {
                    self.read_terms(row, &mut links);
                }
                for (other, terms) in links {
                    let (from, to) = if column == Column::Predecessors { (other, node) } else { (node, other) };
                    // A list with both columns gives most links twice, and each is added once.
                    if known.insert((from, to, terms.kind.word())) || column == Column::Predecessors {
                        self.add_link(row, from, to, terms);
                    }
                }
                limits::LINKS.check(self.into.project.links.len())?;
            }
        }
        Ok(())
    }

    fn read_item(
        &mut self,
        row: usize,
        column: Column,
        item: &str,
        names: &RowNames,
    ) -> Option<Vec<(Node, LinkTerms)>> {
        let find = |id: &str| names.find(id);
        let is_row = |text: &str| text.trim().parse::<u32>().is_ok() && find(text.trim()).is_some();
        if find(item).is_none()
            && item.split_once(['-', '–']).is_some_and(|(first, last)| is_row(first) && is_row(last))
        {
            let cause = format!("{}, which could be a range of tasks or a lead", quoted(item));
            return self.refuse(
                row,
                column,
                Code::Value,
                &cause,
                "List each task, as in 1,2,3, or write a lead as 1FS-3d",
            );
        }
        // Spaces separate too; and where the comma is the decimal sign, a workbook holds `3,4` as 3.4.
        let apart = |separator| {
            item.split(separator)
                .filter(|part| !part.is_empty())
                .map(|part| cells::link(part, DAY, find))
                .collect::<Option<Vec<_>>>()
        };
        let read = cells::link(item, DAY, find).map(|link| vec![link]).or_else(|| apart(' '));
        let is_workbook = self.grid.separator.is_none();
        read.or_else(|| if is_workbook { apart('.') } else { None }).or_else(|| {
            let cause = format!("{}, which does not begin with a task of the list, or is no link", quoted(item));
            self.refuse(
                row,
                column,
                Code::UnknownId,
                &cause,
                "Write an ID from the list, with a type and lag if any, as in 12FS+2d",
            )
        })
    }

    /// Types and lags in columns of their own: one for all of a row's links, or one for each.
    fn read_terms(&mut self, row: usize, links: &mut [(Node, LinkTerms)]) {
        for (column, example) in [(Column::LinkType, "SS"), (Column::Lag, "2d")] {
            let text = self.cell(row, column);
            if is_blank(text) || links.is_empty() {
                continue;
            }
            let usual =
                cells::unit_of_heading(&self.layout.heading(self.grid, self.layout.position(column).unwrap_or(0)));
            let read = |item: &str| match column {
                Column::Lag => cells::lag(item, usual, DAY),
                _ => cells::terms(
                    &item
                        .to_lowercase()
                        .replace("finish", "f")
                        .replace("start", "s")
                        .replace("to", "")
                        .replace([' ', '-'], ""),
                    DAY,
                ),
            };
            let items = if links.len() == 1 { vec![text] } else { cells::items(text) };
            let given = items.into_iter().map(read).collect::<Option<Vec<_>>>();
            let Some(given) = given.filter(|given| [1, links.len()].contains(&given.len())) else {
                let remedy = format!("Give one such as {example}, or one for each predecessor");
                self.refuse::<()>(row, column, Code::Value, &quoted(text), &remedy);
                continue;
            };
            for ((_, terms), &given) in links.iter_mut().zip(given.iter().cycle()) {
                *terms = if column == Column::Lag {
                    LinkTerms { kind: terms.kind, ..given }
                } else {
                    LinkTerms { kind: given.kind, ..*terms }
                };
            }
        }
    }

    fn add_link(&mut self, row: usize, from: Node, to: Node, LinkTerms { kind, lag, percent }: LinkTerms) {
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
