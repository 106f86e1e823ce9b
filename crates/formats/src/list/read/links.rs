//! The cells that name predecessors and successors.

use super::reader::ListReader;
use super::row_names::RowNames;
use crate::list::Column;
use crate::list::cells::{self, LinkTerms, Scale, is_blank};
use model::*;
use rustc_hash::FxHashMap;

/// Where a list can give a link. Many give the same link in two or three of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LinkSource {
    OwnTable,
    Predecessors,
    Successors,
}

pub struct ListedLink {
    pub from: Node,
    pub to: Node,
    pub terms: LinkTerms,
    pub source: LinkSource,
    /// The number of the row that gives it.
    pub row_number: usize,
}

impl<'g> ListReader<'g> {
    /// Reads the columns of links in `rows`, and adds those links to `listed`.
    pub fn read_link_columns(
        &mut self,
        rows: &[(usize, Node)],
        names: &RowNames,
        listed: &mut Vec<ListedLink>,
    ) -> Result<(), Fault> {
        let layout = self.layout;
        for (column, source) in
            [(Column::Predecessors, LinkSource::Predecessors), (Column::Successors, LinkSource::Successors)]
        {
            for (nth, position) in layout.positions(column).enumerate() {
                let has_terms = column == Column::Predecessors || !layout.has(Column::Predecessors);
                for &(row, node) in rows {
                    let mut links = self.read_cell(row, position, names);
                    if has_terms && !links.is_empty() {
                        self.read_terms(row, nth, &mut links);
                    }
                    listed.extend(links.into_iter().map(|(other, terms)| {
                        let (from, to) = if column == Column::Predecessors { (other, node) } else { (node, other) };
                        ListedLink { from, to, terms, source, row_number: self.grid.number(row) }
                    }));
                    // Each link may come once from every source.
                    limits::LINKS.check(listed.len() / 3)?;
                }
            }
        }
        Ok(())
    }

    fn read_cell(&mut self, row: usize, position: usize, names: &RowNames) -> Vec<(Node, LinkTerms)> {
        let text = self.grid.get(row, position);
        let mut items = match names.find(text) {
            Some(_) => vec![text],
            None if is_blank(text) || text == "0" => return Vec::new(),
            None => cells::link_items(text),
        };
        let scale = self.layout.scale(row, position, self.day);
        if let [_, .., last] = items[..]
            && self.is_cut_off(row, position, last, scale, names)
        {
            items.pop();
        }
        items.into_iter().filter_map(|item| self.read_item(row, position, item, scale, names)).flatten().collect()
    }

    /// P6 and MS Project cut a long cell off at 255 or 256 characters. Returns whether its `last` item is of no use.
    fn is_cut_off(&mut self, row: usize, position: usize, last: &str, scale: Scale, names: &RowNames) -> bool {
        let text = self.grid.get(row, position);
        let has_dots = text.ends_with("...") || text.ends_with('…');
        let length = if text.len() < 240 { 0 } else { text.chars().count() };
        if !((254..=256).contains(&length) || has_dots && (240..=260).contains(&length)) {
            return false;
        }
        let has_both_ways = self.layout.has(Column::Predecessors) && self.layout.has(Column::Successors);
        let is_whole = text.ends_with([',', ';']);
        let is_broken = cells::links(last, scale, |id| names.find(id)).is_none();
        let is_useless = !is_whole && (is_broken || has_both_ways && names.has_longer(last));
        let ending = if has_both_ways {
            "The column for the other direction should have the rest"
        } else {
            "Links are lost unless another table has them: export the successors and the predecessors, or a table of links"
        };
        let heading = quoted(&self.layout.table.heading(position));
        let verb = if is_broken || is_whole { "was" } else { "may have been" };
        let text =
            format!("In these rows {heading} {verb} cut off at 256 characters, as P6 and MS Project do. {ending}");
        self.into.notes.about(NoteKind::LeftOut, text, &format!("Row {}", self.grid.number(row)));
        is_useless
    }

    fn read_item(
        &mut self,
        row: usize,
        position: usize,
        item: &str,
        scale: Scale,
        names: &RowNames,
    ) -> Option<Vec<(Node, LinkTerms)>> {
        let find = |id: &str| names.find(id);
        let is_row = |text: &str| text.trim().parse::<u32>().is_ok() && find(text.trim()).is_some();
        if find(item).is_none()
            && item.split_once(['-', '–']).is_some_and(|(first, last)| is_row(first) && is_row(last))
        {
            let cause = format!("{}, which could be a range of tasks or a lead", quoted(item));
            return self.refuse_at(
                row,
                position,
                Code::Value,
                &cause,
                "List each task, as in 1,2,3, or write a lead as 1FS-3d",
            );
        }
        // Where the comma is the decimal sign, a workbook holds `3,4` as 3.4.
        let apart = || item.split('.').map(|part| cells::link(part, scale.day, find)).collect::<Option<Vec<_>>>();
        let is_workbook = self.grid.separator.is_none();
        cells::links(item, scale, find).or_else(|| if is_workbook { apart() } else { None }).or_else(|| {
            let after_digit = |at: usize| item[..at].ends_with(|letter: char| letter.is_ascii_digit());
            let ends = item
                .char_indices()
                .take(100)
                .filter(|&(at, letter)| !letter.is_alphanumeric() || letter.is_alphabetic() && after_digit(at));
            let (code, cause) = match ends.map(|(at, _)| at).filter(|&at| find(&item[..at]).is_some()).last() {
                Some(at) if !item[at..].starts_with('.') => {
                    (Code::Value, format!("in which {} is not a known type of link or lag", quoted(item[at..].trim())))
                }
                _ => (Code::UnknownId, "which does not begin with a task of the list, or is no link".into()),
            };
            let remedy = "Write an ID from the list, with a type and lag if any, as in 12FS+2d";
            self.refuse_at(row, position, code, &format!("{}, {cause}", quoted(item)), remedy)
        })
    }

    /// Types and lags in columns of their own: one for all of a cell's links, or one for each. The `nth` column of
    /// links has the `nth` of each, or else the only one.
    fn read_terms(&mut self, row: usize, nth: usize, links: &mut [(Node, LinkTerms)]) {
        for (column, example) in [(Column::LinkType, "SS"), (Column::Lag, "2d")] {
            let positions = self.layout.positions(column);
            let nth = if positions.clone().count() == 1 { 0 } else { nth };
            let Some(position) = positions.into_iter().nth(nth) else { continue };
            let text = self.grid.get(row, position);
            if is_blank(text) {
                continue;
            }
            let scale = self.layout.scale(row, position, self.day);
            let read = |item: &str| match column {
                Column::Lag => cells::lag(item, scale),
                _ => cells::link_kind(item).map(|kind| LinkTerms { kind, ..LinkTerms::default() }),
            };
            let items = if links.len() == 1 { vec![text] } else { cells::items(text) };
            let given = items.into_iter().map(read).collect::<Option<Vec<_>>>();
            let Some(given) = given.filter(|given| [1, links.len()].contains(&given.len())) else {
                let remedy = format!("Give one such as {example}, or one for each predecessor");
                self.refuse_at::<()>(row, position, Code::Value, &quoted(text), &remedy);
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

    /// Adds each link once, however many places give it.
    pub fn add_links(&mut self, listed: &[ListedLink]) {
        let is_bare = |link: &ListedLink| link.terms == LinkTerms::default();
        // A column with only IDs says that two tasks are linked, and leaves it to another source to say how.
        let mut detailed = FxHashMap::default();
        for link in listed.iter().filter(|link| !is_bare(link)) {
            detailed.entry((link.from, link.to)).or_insert(link.source);
        }
        let mut added = FxHashMap::<_, &ListedLink>::default();
        for link in listed {
            if is_bare(link) && detailed.get(&(link.from, link.to)).is_some_and(|&source| source != link.source) {
                continue;
            }
            let first = *added.entry((link.from, link.to, link.terms.kind.word())).or_insert(link);
            let is_repeat =
                first.source != link.source || first.row_number != link.row_number && first.terms == link.terms;
            if !is_repeat {
                self.add_link(link);
            }
        }
    }

    fn add_link(&mut self, &ListedLink { from, to, terms, row_number, .. }: &ListedLink) {
        let LinkTerms { kind, lag, percent } = terms;
        let row = || format!("Row {row_number}");
        let calendar = lag.is_elapsed.then(|| self.into.elapsed_calendar());
        let lag = match (percent, from) {
            (Some(percent), Node::Task(from)) => Link::lag_of(percent, self.into.project.tasks[from].duration),
            (Some(_), Node::Summary(_)) => {
                self.into.faults.add(
                    Code::Value,
                    row(),
                    "it has a lag that is a share of a summary",
                    "Give the lag in days",
                );
                WorkTime::ZERO
            }
            (None, _) => self.into.work(lag.minutes, row),
        };
        self.into.add_link(SummaryLink { from, to, kind, lag, calendar }, percent);
    }
}
