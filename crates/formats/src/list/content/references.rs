//! Whether a column's cells name other rows of the list, as links do.

use crate::list::cells::{self, DAY, LinkTerms, Scale};
use crate::list::row_numbers::Numbering;
use crate::list::table::Table;
use rustc_hash::{FxHashMap, FxHashSet};

/// What the rows can be called by. Rows are given by their positions in the table's body.
pub struct Keys<'g> {
    rows: FxHashMap<&'g str, usize>,
    /// Each way to number the rows, if they have no IDs.
    numberings: Vec<Vec<usize>>,
}

/// What a column's cells name.
#[derive(Default)]
pub struct References {
    /// Each naming row with the row that it names.
    pub pairs: Vec<(usize, usize)>,
    /// How many items name no row.
    pub misses: usize,
    /// Whether a cell has more than one number, which a column of counts or floors has not.
    is_more_than_numbers: bool,
}

impl<'g> Keys<'g> {
    pub fn new(table: &Table<'g>, ids: Option<usize>, names: Option<usize>) -> Self {
        let mut rows = FxHashMap::default();
        for position in ids.into_iter().chain(names) {
            for (nth, &row) in table.body.iter().enumerate() {
                let key = table.grid.get(row, position);
                if !key.is_empty() {
                    rows.entry(key.strip_suffix(".0").unwrap_or(key)).or_insert(nth);
                }
            }
        }
        let numberings = if ids.is_some() { &[] } else { &Numbering::candidates(table)[..2] };
        Self { rows, numberings: numberings.iter().map(|way| way.numbers(table, &table.body)).collect() }
    }

    pub fn references(&self, cells: &[(usize, &str)]) -> References {
        let by_numbers = self.numberings.iter().map(|numbers| self.references_by(cells, numbers));
        by_numbers.min_by_key(|found| found.misses).unwrap_or_else(|| self.references_by(cells, &[]))
    }

    fn references_by(&self, cells: &[(usize, &str)], numbers: &[usize]) -> References {
        let find = |key: &str| {
            let key = key.strip_suffix(".0").unwrap_or(key);
            self.rows.get(key).copied().or_else(|| numbers.binary_search(&key.parse().ok()?).ok())
        };
        let mut found = References::default();
        for &(nth, cell) in cells {
            if cell == "0" && find(cell).is_none() {
                continue;
            }
            found.is_more_than_numbers |= cell.parse::<f64>().is_err();
            for item in if find(cell).is_some() { vec![cell] } else { cells::link_items(cell) } {
                match cells::links(item, Scale::of_days(DAY), find) {
                    Some(links) => found.pairs.extend(links.into_iter().map(|(other, _)| (nth, other))),
                    None => found.misses += 1,
                }
            }
        }
        found
    }
}

impl References {
    /// Whether the column can be taken for links without asking.
    pub fn are_links(&self) -> bool {
        let targets: FxHashSet<usize> = self.pairs.iter().map(|pair| pair.1).collect();
        // Any small numbers are IDs too, but counts repeat a few values and point both up and down the list.
        let (distinct, all) = (targets.len(), self.pairs.len());
        let is_like_links = match self.direction() {
            Some(_) => all <= 10 || 3 * distinct >= all,
            None => 4 * distinct >= 3 * all,
        };
        self.misses == 0 && self.could_be_links() && (self.is_more_than_numbers || is_like_links)
    }

    pub fn could_be_links(&self) -> bool {
        self.pairs.len() > self.misses && !self.has_loop()
    }

    /// Whether nearly all the rows that are named lie further down the list, or nearly all further up.
    pub fn direction(&self) -> Option<std::cmp::Ordering> {
        let share = |order| self.pairs.iter().filter(|(row, named)| named.cmp(row) == order).count();
        let orders = [std::cmp::Ordering::Less, std::cmp::Ordering::Greater];
        orders.into_iter().find(|&order| 5 * share(order) >= 4 * self.pairs.len())
    }

    /// Takes away the pairs that lead to a row which names no other, until none is left or a loop is.
    fn has_loop(&self) -> bool {
        let mut left = self.pairs.clone();
        loop {
            let naming: FxHashSet<usize> = left.iter().map(|pair| pair.0).collect();
            let count = left.len();
            left.retain(|pair| naming.contains(&pair.1));
            if left.len() == count {
                return count > 0;
            }
        }
    }
}

/// Whether a cell is written as a link with a type, such as `12SS+1d`, whether or not the list has such a task.
pub fn has_link_notation(cell: &str) -> bool {
    let is_number = |id: &str| id.parse::<u32>().ok();
    let is_typed = |(_, terms): (u32, LinkTerms)| terms.kind != Default::default() || cell.contains("FS");
    cells::items(cell).into_iter().any(|item| cells::link(item, DAY, is_number).is_some_and(is_typed))
}
