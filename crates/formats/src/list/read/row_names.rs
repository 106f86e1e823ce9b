//! The IDs, names and numbers by which a link can call a row.

use super::reader::ListReader;
use crate::list::Column;
use crate::list::cells::{self, DAY, Scale};
use crate::list::row_numbers::Numbering;
use crate::list::side_table::SideTable;
use model::*;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

pub struct RowNames<'g> {
    /// The rows by their WBS numbers. This is empty unless the list's links use those.
    wbs_numbers: FxHashMap<&'g str, Node>,
    ids: FxHashMap<String, Node>,
    /// An id in another case, or a name, will do as long as only one row has it.
    aliases: FxHashMap<String, Option<Node>>,
    sorted_ids: OnceCell<Vec<String>>,
}

impl RowNames<'_> {
    pub fn find(&self, id: &str) -> Option<Node> {
        // Some programs write every number with a decimal point.
        let known = self.wbs_numbers.get(id).or(self.ids.get(id)).or_else(|| self.ids.get(id.strip_suffix(".0")?));
        known.copied().or_else(|| *self.aliases.get(&id.to_lowercase())?)
    }

    /// Whether most of the cells in a column of another table name rows of this one.
    pub fn are_in(&self, side: &SideTable, position: usize) -> bool {
        let cells = side.table.sampled_cells(position);
        let is_known = |cell: &str| self.find(cell).is_some() || self.aliases.contains_key(&cell.to_lowercase());
        !cells.is_empty() && 2 * cells.iter().filter(|cell| is_known(cell.1)).count() >= cells.len()
    }

    /// Whether another row's ID begins with `id`, so that `id` could be what is left of that one.
    pub fn has_longer(&self, id: &str) -> bool {
        let sorted = self.sorted_ids.get_or_init(|| {
            let mut ids: Vec<String> = self.ids.keys().cloned().collect();
            ids.sort_unstable();
            ids
        });
        sorted.get(sorted.partition_point(|other| other.as_str() <= id)).is_some_and(|next| next.starts_with(id))
    }
}

impl<'g> ListReader<'g> {
    pub fn names(&self, rows: &[(usize, Node)]) -> RowNames<'g> {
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
        RowNames { wbs_numbers, ids, aliases, sorted_ids: OnceCell::new() }
    }

    /// The numbers of `rows` in a list with no IDs, by the first way of counting under which every link names another task.
    pub fn row_numbers(&mut self, rows: &[usize]) -> Vec<usize> {
        let layout = self.layout;
        let plain = Numbering::TasksOnly.numbers(&layout.table, rows);
        let mut named = Vec::new();
        for position in layout.positions(Column::Predecessors).chain(layout.positions(Column::Successors)) {
            for (nth, &row) in rows.iter().enumerate() {
                let items = cells::link_items(self.grid.get(row, position)).into_iter();
                let links =
                    items.filter_map(|item| cells::links(item, Scale::of_days(DAY), |id| id.parse::<usize>().ok()));
                named.extend(links.flatten().filter(|link| link.0 > 0).map(|(number, _)| (nth, number)));
            }
        }
        let has_wbs_numbers =
            rows.iter().any(|&row| self.cell(row, Column::Predecessors).contains('.')) && layout.has(Column::Wbs);
        if named.is_empty() || has_wbs_numbers {
            return plain;
        }
        let ways = Numbering::candidates(&layout.table).map(|way| (way, way.numbers(&layout.table, rows)));
        let fits = |numbers: &[usize]| {
            named.iter().all(|(nth, number)| numbers.binary_search(number).is_ok_and(|other| other != *nth))
        };
        let (way, numbers) = ways.iter().find(|way| fits(&way.1)).unwrap_or(&ways[0]);
        if ways[0].1 != ways[1].1 || *way == Numbering::OfSheet {
            let text = format!("The list has no IDs, so its links name rows by their numbers: {}", way.in_words());
            self.into.notes.add(NoteKind::Assumed, text);
        }
        numbers.clone()
    }
}
