//! Reads buildings, zones and rooms: `Block B`, `Zone 3`, `east wing`, `room 1.02`, `L03Z2`.

use super::floors::short_level;
use super::scanner::Scanner;
use crate::places::{numbers, words};
use model::capitalised;

impl Scanner<'_> {
    /// `north west wing`, `South Tower`, `zone east`.
    fn by_side(&mut self) -> Option<usize> {
        let count = |from: usize| (from..from + 2).take_while(|&ahead| words::is_side(self.word(ahead))).count();
        let (sides, noun) = if count(0) > 0 { (0..count(0), count(0)) } else { (1..1 + count(1), 0) };
        let side: String = sides.clone().map(|ahead| self.word(ahead)).collect();
        let list = match self.word(noun) {
            _ if side.is_empty() => return None,
            // `Building North` is more often a part of one than its name.
            word if words::is_zone(word) || words::is_building(word) && noun == 0 => &mut self.found.zones,
            word if words::is_building(word) && !self.word(noun + 1).starts_with("work") => &mut self.found.buildings,
            _ => return None,
        };
        list.push(capitalised(&side));
        Some(sides.len() + 1)
    }

    pub(super) fn labelled(&mut self) -> Option<usize> {
        if let Some(taken) = self.by_side() {
            return Some(taken);
        }
        let (word, next) = (self.word(0), self.word(1));
        if word == "all" && words::is_zone(next.trim_end_matches('s')) {
            return Some(2);
        }
        let is = |test: fn(&str) -> bool| test(word) || word.strip_suffix('s').is_some_and(test);
        let (is_zone, is_room) = (is(words::is_zone), is(words::is_room));
        let first = 1 + usize::from(matches!(next, "no" | "nr"));
        // `Plant room L2` is on a floor, and is not room L2.
        let is_level = self.word(first).starts_with('l') && short_level(self.word(first)).is_some()
            || words::follows_number(self.word(first + 1));
        if !(is_zone || is_room || is(words::is_building))
            || !numbers::is_label(self.word(first))
            || !self.is_attached(first)
            || is_level
        {
            return None;
        }
        let is_alike = |end: &usize| {
            let [a, b] = [first, *end].map(|ahead| self.word(ahead));
            numbers::is_label(b)
                && a.len().abs_diff(b.len()) <= 1
                && a.starts_with(char::is_numeric) == b.starts_with(char::is_numeric)
                && short_level(b).is_none()
                && !words::follows_number(self.word(end + 1))
        };
        let last = self.other_end(first + 1).filter(is_alike).unwrap_or(first);
        let labels =
            [first, last].map(|ahead| if is_room { self.word(ahead).into() } else { numbers::label(self.word(ahead)) });
        if is_zone {
            self.found.zones.extend(labels);
        } else if is_room {
            self.found.rooms.extend(labels);
        } else {
            self.found.buildings.extend(labels);
        }
        Some(last + 1)
    }

    /// `Z4`, `L03Z2`, and the tower in `T1 L2`.
    pub(super) fn abbreviation(&mut self) -> Option<usize> {
        let word = self.word(0);
        let is_number = |digits: &str| digits.len() <= 2 && numbers::cardinal(digits).is_some();
        if let Some(tower) =
            word.strip_prefix('t').filter(|&tower| is_number(tower) && short_level(self.word(1)).is_some())
        {
            self.found.buildings.push(numbers::label(tower));
            return Some(1);
        }
        let (floor, zone) = word.split_once("zone").or(word.split_once('z')).filter(|(_, zone)| is_number(zone))?;
        let level = if floor.is_empty() { None } else { Some(short_level(floor).or(words::named_level(floor))?) };
        self.found.levels.extend(level);
        self.found.zones.push(numbers::label(zone));
        Some(1)
    }
}
