//! Looks words up whatever their case, accents, spaces and punctuation.

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Text in lower case, with only its letters and digits, and those without their accents.
pub fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect();
    }
    let letters = text.nfkd().flat_map(char::to_lowercase);
    letters.filter(|&letter| letter.is_alphanumeric() && !is_combining_mark(letter)).collect()
}

/// The folded words of a text. A capital after a small letter begins a word, as in `StartDate`.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for letter in text.chars() {
        if last.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() || is_combining_mark(letter) { letter } else { ' ' });
        last = letter;
    }
    spaced.split_whitespace().map(folded).collect()
}

/// What some words mean. Each word's rank is its position among those of the same meaning.
pub struct Vocabulary<T>(FxHashMap<String, (T, usize)>);

impl<T: Copy> Vocabulary<T> {
    /// Takes each meaning with its words, which spaces separate. A word that is listed twice keeps its first meaning.
    pub fn new<'w>(entries: impl IntoIterator<Item = (T, &'w str)>) -> Self {
        let mut meanings = FxHashMap::default();
        for (meaning, words) in entries {
            for (rank, word) in words.split_whitespace().enumerate() {
                meanings.entry(folded(word)).or_insert((meaning, rank));
            }
        }
        Self(meanings)
    }

    /// `word` must already be folded.
    pub fn ranked(&self, word: &str) -> Option<(T, usize)> {
        self.0.get(word).copied()
    }

    /// `word` must already be folded.
    pub fn get(&self, word: &str) -> Option<T> {
        Some(self.ranked(word)?.0)
    }
}
