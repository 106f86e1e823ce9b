//! Cuts names to the lengths that P6 and MS Project accept.

use model::*;

/// Cuts texts, and remembers which, for the export's warnings.
#[derive(Default)]
pub struct Shortener {
    /// What kind of text each was, its limit, and the whole of it.
    cut: Vec<(&'static str, usize, String)>,
}

impl Shortener {
    /// `what` names the kind of text in the plural, such as `activity names`.
    pub fn name(&mut self, text: &str, most: usize, what: &'static str) -> String {
        self.with_ending(text, most, what, "...")
    }

    /// As [`Self::name`], for a text that must stay distinct from others of its kind, as `position` is.
    pub fn id(&mut self, text: &str, most: usize, what: &'static str, position: usize) -> String {
        self.with_ending(text, most, what, &format!("~{}", position + 1))
    }

    fn with_ending(&mut self, text: &str, most: usize, what: &'static str, ending: &str) -> String {
        if text.chars().nth(most).is_none() {
            return text.into();
        }
        self.cut.push((what, most, text.into()));
        text.chars().take(most - ending.len()).chain(ending.chars()).collect()
    }

    /// Adds a note for each text that was cut, other than those that were cut in `unchanged` too.
    pub fn report(&self, tool: &str, unchanged: &Self, notes: &mut Notes) {
        let unchanged: rustc_hash::FxHashSet<_> = unchanged.cut.iter().collect();
        for (what, most, text) in self.cut.iter().filter(|cut| !unchanged.contains(cut)) {
            let note = format!("{tool} takes {what} of at most {most} letters, so these were shortened");
            notes.about(NoteKind::Approximated, note, text);
        }
    }
}
