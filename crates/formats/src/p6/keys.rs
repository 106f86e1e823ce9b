//! P6's own numbers for a project's items. Imported items keep theirs, and new ones get unused ones.

use super::tables::Tables;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Keys {
    known: FxHashMap<&'static str, FxHashMap<String, String>>,
    highest: u64,
    /// Whether the file's numbers are kept. They are needed only for writing the file back.
    remembers: bool,
}

impl Keys {
    pub fn for_writing_back(tables: &Tables) -> Self {
        let first_cells = tables
            .tables
            .iter()
            .flat_map(|table| &table.lines)
            .filter_map(|line| line.text.split('\t').next()?.parse::<u32>().ok());
        Self { highest: first_cells.max().unwrap_or(0).into(), remembers: true, ..Self::default() }
    }

    /// `id` is the project's name for the item that `table` has under `key`.
    pub fn remember(&mut self, table: &'static str, id: &str, key: &str) {
        if self.remembers {
            self.known.entry(table).or_default().insert(id.into(), key.into());
        }
    }

    pub fn of(&mut self, table: &'static str, id: &str) -> String {
        let known = self.known.entry(table).or_default();
        known.get(id).cloned().unwrap_or_else(|| {
            self.highest += 1;
            known.entry(id.into()).or_insert(self.highest.to_string()).clone()
        })
    }
}
