//! A tool's own numbers for a project's items. Imported items keep theirs, and new ones get unused ones.

use rustc_hash::FxHashMap;

#[derive(Clone, Default)]
pub struct Keys {
    known: FxHashMap<&'static str, FxHashMap<String, String>>,
    highest: u64,
    /// Whether the file's numbers are kept. They are needed only for writing the file back.
    remembers: bool,
}

impl Keys {
    /// `taken` has the numbers that the file uses, among any other text.
    pub fn for_writing_back<'t>(taken: impl Iterator<Item = &'t str>) -> Self {
        let highest = taken.filter_map(|text| text.parse::<u32>().ok()).max();
        Self { highest: highest.unwrap_or(0).into(), remembers: true, ..Self::default() }
    }

    /// `id` is the project's name for the item that `table` has under `key`.
    pub fn remember(&mut self, table: &'static str, id: &str, key: &str) {
        if self.remembers {
            self.known.entry(table).or_default().insert(id.into(), key.into());
        }
    }

    pub fn get(&self, table: &'static str, id: &str) -> Option<&str> {
        self.known.get(table)?.get(id).map(String::as_str)
    }

    pub fn of(&mut self, table: &'static str, id: &str) -> String {
        let known = self.known.entry(table).or_default();
        known.get(id).cloned().unwrap_or_else(|| {
            self.highest += 1;
            known.entry(id.into()).or_insert(self.highest.to_string()).clone()
        })
    }
}
