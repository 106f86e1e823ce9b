//! Reads floors: `Level 03`, `3rd floor`, `basement 2`, `L3`, and ranges of them.

use super::scanner::Scanner;
use crate::places::address::Level;
use crate::places::{numbers, words};

/// `L3`, `F3`, `3F`, `B2`, `Level3`, `UG1`.
pub fn short_level(word: &str) -> Option<Level> {
    let start = word.find(|letter: char| letter.is_ascii_digit())?;
    let end = word.rfind(|letter: char| letter.is_ascii_digit())? + 1;
    if end - start > 2 {
        return None;
    }
    let number: i16 = word[start..end].parse().ok()?;
    match (&word[..start], &word[end..]) {
        ("l" | "f" | "lv", "") | ("", "f" | "og") => Some(Level::numbered(number)),
        (noun, "") if words::is_floor(noun) => Some(Level::numbered(number)),
        (noun, "") if (matches!(noun, "b" | "ug") || words::is_basement(noun)) && (1..10).contains(&number) => {
            Some(Level::Basement(-number))
        }
        _ => None,
    }
}

/// The floor that a word names where a floor is expected, as at the other end of a range.
fn expected_level(word: &str) -> Option<Level> {
    let basement = words::is_basement(word).then_some(Level::Basement(-1));
    short_level(word).or(words::named_level(word)).or(words::field_level(word)).or(basement)
}

fn is_noun(word: &str) -> bool {
    words::is_floor(word) || words::is_floors(word)
}

impl Scanner<'_> {
    fn is_negative(&self, ahead: usize) -> bool {
        let gap = self.gap(ahead);
        gap.ends_with(" -") || gap.ends_with('−') || gap == "-" && self.at + ahead == 0
    }

    fn number(&self, ahead: usize) -> Option<i16> {
        let is_spaced_out =
            self.gap(ahead) == " - " && self.word(ahead - 1) == "level" && !words::is_unit(self.word(ahead + 1));
        let number = numbers::cardinal(self.word(ahead))?;
        if !self.is_attached(ahead) && !is_spaced_out {
            return None;
        }
        Some(if self.is_negative(ahead) { -number } else { number })
    }

    pub(super) fn floor(&mut self) -> Option<usize> {
        let (level, is_sure, taken) = self.one_floor()?;
        let before = self.range_start();
        let (after, taken) = self.range_rest(level, taken);
        let is_one_of_many = self.at >= 2
            && words::is_joiner(self.words[self.at - 1].text)
            && words::is_floors(self.words[self.at - 2].text);
        if is_sure || before.or(after).is_some() {
            self.found.levels.extend([Some(level), before, after].into_iter().flatten());
        } else if !is_one_of_many {
            self.found.hint.get_or_insert(level);
        }
        Some(taken)
    }

    /// The floor that starts here, whether it is more than a hint, and the count of its words.
    fn one_floor(&self) -> Option<(Level, bool, usize)> {
        let (word, next) = (self.word(0), self.word(1));
        let with_noun = 1 + usize::from(words::is_floor(next) && self.number(2).is_none());
        let is_amount = self.at > 0 && self.words[self.at - 1].text.ends_with(char::is_numeric);
        let (level, taken) = if is_noun(word)
            && let Some(number) = self.number(1)
        {
            (Level::numbered(number), 2)
        } else if words::is_floor(word)
            && self.is_attached(1)
            && let Some(level) = if word != "floor" || self.is_field { expected_level(next) } else { short_level(next) }
        {
            (level, 2)
        } else if let Some(counted) = self.counted_floor() {
            counted
        } else if words::is_basement(word) || word == "ug" && self.is_field {
            let ahead = 1 + usize::from(words::is_floor(next));
            let Some(number) = self.number(ahead).filter(|&number| number != 0) else {
                return Some((Level::Basement(-1), false, with_noun));
            };
            (Level::Basement(-number.abs()), ahead + 1 + usize::from(words::is_floor(self.word(ahead + 1))))
        } else if (word, next) == ("lower", "ground") {
            (Level::Basement(-1), 2 + usize::from(words::is_floor(self.word(2))))
        } else if word == "ground" && is_noun(next)
            || matches!((word, self.gap(1), next), ("begane", _, "grond") | ("planta", _, "baja") | ("g", "/", "f"))
        {
            (Level::Ground, 2)
        } else if let Some(level) = words::named_level(word) {
            (level, with_noun)
        } else if let Some(level) = short_level(word)
            && !self.is_a_mark()
        {
            (level, 1)
        } else if self.is_field
            && (with_noun == 2 || self.words.len() <= 2)
            && let Some(level) = words::field_level(word)
        {
            (level, with_noun)
        } else if word == "kg" && is_amount {
            return None;
        } else {
            return Some((words::hinted_level(word)?, with_noun == 2, with_noun));
        };
        Some((level, true, taken))
    }

    /// `footing F2` and `lintel L2` are things on a drawing, but `fire door L3` is on a floor.
    fn is_a_mark(&self) -> bool {
        let before = self.at.checked_sub(1).map_or("", |before| self.words[before].text);
        words::takes_mark(before)
            && (!self.word(0).starts_with('l') || matches!(before, "lintel" | "type" | "mark" | "lift"))
    }

    /// `3rd floor`, `twenty-first floor`, `2nd basement`, `3. OG`, `1/F`, `R+1`.
    fn counted_floor(&self) -> Option<(Level, usize)> {
        match (self.word(0), self.gap(1), self.word(1)) {
            ("r", "+", number) | (number, "/", "f") => return Some((Level::numbered(numbers::cardinal(number)?), 2)),
            _ => {}
        }
        let tens = numbers::tens(self.word(0));
        let at = usize::from(tens.is_some());
        let (word, noun) = (self.word(at), self.word(at + 1));
        let is_below = words::is_basement(noun) || noun == "ug";
        let takes_cardinal = words::follows_number(noun)
            || noun == "ug" && self.gap(1).starts_with('.')
            || self.is_field && self.word(2).is_empty() && !words::is_floors(noun);
        if !is_noun(noun) && !is_below {
            return None;
        }
        let number = match numbers::ordinal(word) {
            None if takes_cardinal => numbers::cardinal(word)?,
            ordinal => ordinal?,
        };
        let sign = if is_below || self.is_negative(0) { -1 } else { 1 };
        Some((
            Level::numbered(sign * (number + tens.unwrap_or(0))),
            at + 2 + usize::from(is_below && words::is_floor(self.word(at + 2))),
        ))
    }

    /// A word before this floor that is a floor only because it starts a range: `ground and first floor`, `1.-3. OG`.
    fn range_start(&self) -> Option<Level> {
        let is_joined = words::is_joiner(self.words[self.at.checked_sub(1)?].text);
        let is_marked = matches!(self.gap(0), "-" | "–" | ".-" | "/" | "&" | " & " | "+");
        if !is_joined && !is_marked {
            return None;
        }
        let word = self.words[self.at.checked_sub(1 + usize::from(is_joined))?].text;
        let is_counted = self.word(0).starts_with(char::is_numeric) || numbers::ordinal(self.word(0)).is_some();
        match numbers::ordinal(word).or(numbers::cardinal(word)) {
            Some(number) if is_counted => Some(Level::numbered(number)),
            _ => (word == "ground").then_some(Level::Ground),
        }
    }

    /// The last floor of a range or a list that goes on after `taken` words, and the words of it all.
    fn range_rest(&self, first: Level, mut taken: usize) -> (Option<Level>, usize) {
        let mut last = None;
        while let Some(end) = self.other_end(taken) {
            let word = self.word(end);
            let is_by_word = end > taken;
            let by_number = numbers::cardinal(word)
                .filter(|&number| number < 100)
                .map(Level::numbered)
                .filter(|&level| level > first);
            // `Level 3 - roof drains` is on one floor.
            let by_name = if is_by_word || !self.gap(end).contains(' ') { expected_level(word) } else { None };
            let is_named_in_full = is_by_word
                && (words::is_floor(word) || numbers::ordinal(word).is_some() && is_noun(self.word(end + 1)));
            match by_number.or(by_name) {
                Some(level) => (last, taken) = (Some(level), end + 1),
                // An end that is named in full is read as a floor of its own. It only makes the first more than a hint.
                None => return (last.or(is_named_in_full.then_some(first)), taken),
            }
        }
        (last, taken)
    }
}
