//! A position among the words of a text, from which the readers of floors and labels look ahead.

use super::found::Mentions;
use crate::places::words::{self, Word};

/// The methods that read something return how many words they have understood.
pub struct Scanner<'t> {
    pub words: &'t [Word<'t>],
    pub at: usize,
    pub is_field: bool,
    pub found: Mentions,
}

impl<'t> Scanner<'t> {
    pub fn word(&self, ahead: usize) -> &'t str {
        self.words.get(self.at + ahead).map_or("", |word| word.text)
    }

    pub fn gap(&self, ahead: usize) -> &'t str {
        self.words.get(self.at + ahead).map_or("", |word| word.gap)
    }

    /// Whether a word belongs to the one before it, and does not begin something else.
    pub fn is_attached(&self, ahead: usize) -> bool {
        !self.word(ahead).is_empty()
            && self.gap(ahead).chars().all(|mark| " #-−+_.:".contains(mark))
            && !self.gap(ahead).contains("- ")
            && !words::is_unit(self.word(ahead + 1))
    }

    /// Where the other end stands, if a range or a list goes on from the word before `ahead`.
    pub fn other_end(&self, ahead: usize) -> Option<usize> {
        let next = self.word(ahead + 1);
        let is_last = next.is_empty() || words::is_floor(next) || words::is_floors(next);
        match self.gap(ahead) {
            _ if words::is_joiner(self.word(ahead)) => Some(ahead + 1),
            "-" | "–" | "/" | "&" | " & " | "+" => Some(ahead),
            "," | ", " if words::is_joiner(next) || self.gap(ahead + 1).contains([',', '&']) => Some(ahead),
            " - " | " – " | "," | ", " if is_last => Some(ahead),
            _ => None,
        }
        .filter(|&end| !words::is_unit(self.word(end + 1)))
    }
}
