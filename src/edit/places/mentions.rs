//! Finds the buildings, floors, zones and rooms that one text mentions.

use super::address::Level;
use super::words::{self, Word};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mentions {
    pub buildings: Vec<String>,
    pub levels: Vec<Level>,
    /// A floor that is only hinted at. It counts if nothing else names one.
    pub hint: Option<Level>,
    pub zones: Vec<String>,
    /// The numbers after words such as `room`.
    pub rooms: Vec<String>,
    /// The other words in small letters, with `|` where something was taken out.
    pub rest: String,
    pub is_office_work: bool,
    pub is_outside: bool,
}

impl Mentions {
    /// In a name or an outline, where most words are not about places.
    pub fn in_prose(text: &str) -> Self {
        Self::find(text, false)
    }

    /// In a field that holds places. A bare value such as `03` is read as if it came after `noun`.
    pub fn in_field(text: &str, noun: &str) -> Self {
        let (found, bare) = (Self::find(text, true), text.trim().to_lowercase());
        let is_bare = !noun.is_empty()
            && !found.has_any()
            && (words::is_label(bare.trim_start_matches('-')) || words::is_side(&bare));
        match () {
            () if !is_bare => found,
            () if words::ordinal(&bare).is_some() => Self::find(&format!("{bare} {noun}"), true),
            () => Self::find(&format!("{noun} {bare}"), true),
        }
    }

    pub fn has_any(&self) -> bool {
        self.hint.is_some()
            || !self.levels.is_empty()
            || [&self.buildings, &self.zones, &self.rooms].iter().any(|list| !list.is_empty())
    }

    /// All the other words as one phrase.
    pub fn phrase(&self) -> Option<String> {
        let phrase = self.rest.split(' ').filter(|word| !matches!(*word, "" | "|")).collect::<Vec<_>>().join(" ");
        Some(phrase).filter(|phrase| !phrase.is_empty())
    }

    fn find(text: &str, is_field: bool) -> Self {
        let text = text.to_lowercase();
        let all = words::split(&text);
        let mut scan = Scan {
            words: &all,
            at: 0,
            is_field,
            found: Self {
                is_office_work: !is_field && words::is_office_work(&all),
                is_outside: words::is_outside(&all),
                ..Self::default()
            },
        };
        while scan.at < all.len() {
            let taken = scan.floor().or_else(|| scan.labelled()).or_else(|| scan.abbreviation());
            scan.found.rest.extend([if taken.is_some() { "|" } else { all[scan.at].text }, " "]);
            scan.at += taken.unwrap_or(1);
        }
        let mut found = scan.found;
        found.levels.sort_unstable();
        found.levels.dedup();
        for list in [&mut found.buildings, &mut found.zones, &mut found.rooms] {
            list.sort_unstable();
            list.dedup();
        }
        found
    }
}

/// Each of its readers returns how many words it has understood.
struct Scan<'t> {
    words: &'t [Word<'t>],
    at: usize,
    is_field: bool,
    found: Mentions,
}

impl Scan<'_> {
    fn word(&self, ahead: usize) -> &str {
        self.words.get(self.at + ahead).map_or("", |word| word.text)
    }

    fn gap(&self, ahead: usize) -> &str {
        self.words.get(self.at + ahead).map_or("", |word| word.gap)
    }

    /// Whether a word belongs to the one before it, and does not begin something else.
    fn is_attached(&self, ahead: usize) -> bool {
        !self.word(ahead).is_empty()
            && self.gap(ahead).chars().all(|mark| " #-−+_.:".contains(mark))
            && !self.gap(ahead).contains("- ")
            && !words::is_unit(self.word(ahead + 1))
    }

    fn number(&self, ahead: usize) -> Option<i16> {
        let is_negative = self.gap(ahead).ends_with(" -") || self.gap(ahead).ends_with('−');
        words::cardinal(self.word(ahead))
            .filter(|_| self.is_attached(ahead))
            .map(|number| if is_negative { -number } else { number })
    }

    /// Where the other end stands, if a range or a list goes on from the word before `ahead`.
    fn other_end(&self, ahead: usize) -> Option<usize> {
        let is_last = self.word(ahead + 1).is_empty()
            || words::is_floor(self.word(ahead + 1))
            || words::is_floors(self.word(ahead + 1));
        match self.gap(ahead) {
            _ if words::is_joiner(self.word(ahead)) => Some(ahead + 1),
            "-" | "–" | "&" | " & " | "+" => Some(ahead),
            " - " | " – " | "," | ", " if is_last => Some(ahead),
            _ => None,
        }
        .filter(|&end| !words::is_unit(self.word(end + 1)))
    }

    fn floor(&mut self) -> Option<usize> {
        let (word, next) = (self.word(0), self.word(1));
        let is_noun = |word| words::is_floor(word) || words::is_floors(word);
        let with_noun = 1 + usize::from(words::is_floor(next) && self.number(2).is_none());
        let (level, taken) = if is_noun(word)
            && let Some(number) = self.number(1)
        {
            (Level::numbered(number), self.rest_of_range(2, number))
        } else if words::is_floor(word)
            && self.is_attached(1)
            && let Some(level) =
                short_level(next).or(words::named_level(next)).or(words::field_level(next).filter(|_| word != "floor"))
        {
            (level, 2)
        } else if words::is_basement(word) {
            let ahead = 1 + usize::from(words::is_floor(next));
            match self.number(ahead).filter(|&number| number != 0) {
                Some(number) => {
                    (Level::Basement(-number.abs()), ahead + 1 + usize::from(words::is_floor(self.word(ahead + 1))))
                }
                None => return self.hint(Level::Basement(-1), with_noun),
            }
        } else if (word, next) == ("lower", "ground") {
            (Level::Basement(-1), 2 + usize::from(words::is_floor(self.word(2))))
        } else if word == "ground" && words::is_floor(next)
            || (word, next) == ("begane", "grond")
            || (word, next) == ("planta", "baja")
        {
            (Level::Ground, 2)
        } else if let Some(level) = words::named_level(word) {
            (level, with_noun)
        } else if let Some(level) =
            words::field_level(word).filter(|_| self.is_field && (with_noun == 2 || self.words.len() <= 2))
        {
            (level, with_noun)
        } else if let Some(level) = words::hinted_level(word) {
            if words::is_floor(next) { (level, with_noun) } else { return self.hint(level, 1) }
        } else {
            return self.counted_floor();
        };
        self.found.levels.push(level);
        Some(taken)
    }

    /// `3rd floor`, `2nd basement`, `1st and 2nd floors`, `3. OG`.
    fn counted_floor(&mut self) -> Option<usize> {
        let is_noun = |word| words::is_floor(word) || words::is_floors(word) || words::is_basement(word);
        let last =
            if is_noun(self.word(1)) { 0 } else { self.other_end(1).filter(|&end| is_noun(self.word(end + 1)))? };
        let noun = self.word(last + 1);
        let count = |word| {
            words::ordinal(word).or(words::cardinal(word).filter(|_| words::follows_number(noun) || noun == "ug"))
        };
        let sign = if words::is_basement(noun) { -1 } else { 1 };
        let ends = [count(self.word(0))?, count(self.word(last))?];
        self.found.levels.extend(ends.map(|number| Level::numbered(sign * number)));
        Some(last + 2 + usize::from(sign < 0 && words::is_floor(self.word(last + 2))))
    }

    fn rest_of_range(&mut self, ahead: usize, first: i16) -> usize {
        let end = self.other_end(ahead).and_then(|end| Some((end, words::cardinal(self.word(end))?)));
        let Some((end, last)) = end.filter(|&(_, last)| last > first && last < 100) else { return ahead };
        self.found.levels.push(Level::numbered(last));
        end + 1
    }

    fn hint(&mut self, level: Level, taken: usize) -> Option<usize> {
        self.found.hint.get_or_insert(level);
        Some(taken)
    }

    /// `Zone 3`, `east wing`, `Block B`, `room 104`.
    fn labelled(&mut self) -> Option<usize> {
        let (word, next) = (self.word(0), self.word(1));
        if words::is_side(word) && words::is_zone(next) || words::is_zone(word) && words::is_side(next) {
            let side = if words::is_side(word) { word } else { next };
            self.found.zones.push(side[..1].to_uppercase() + &side[1..]);
            return Some(2);
        }
        let noun = word.strip_suffix('s').unwrap_or(word);
        if word == "all" && words::is_zone(next.trim_end_matches('s')) {
            return Some(2);
        }
        let is = |test: fn(&str) -> bool| test(word) || test(noun);
        let (is_zone, is_room) = (is(words::is_zone), is(words::is_room));
        if !(is_zone || is_room || is(words::is_building)) {
            return None;
        }
        let first = 1 + usize::from(matches!(next, "no" | "nr"));
        if !words::is_label(self.word(first)) || !self.is_attached(first) {
            return None;
        }
        let is_alike = |end: &usize| {
            words::is_label(self.word(*end))
                && self.word(*end).len().abs_diff(self.word(first).len()) <= 1
                && self.word(*end).starts_with(char::is_numeric) == self.word(first).starts_with(char::is_numeric)
        };
        let last = self.other_end(first + 1).filter(is_alike).unwrap_or(first);
        let labels =
            [first, last].map(|ahead| if is_room { self.word(ahead).into() } else { words::label(self.word(ahead)) });
        match () {
            () if is_zone => self.found.zones.extend(labels),
            () if is_room => self.found.rooms.extend(labels),
            () => self.found.buildings.extend(labels),
        }
        Some(last + 1)
    }

    /// `L3`, `B2`, `3F`, `Z4`, `L03Z2`.
    fn abbreviation(&mut self) -> Option<usize> {
        let word = self.word(0);
        if !word.contains(|letter: char| letter.is_ascii_digit())
            || self.at > 0 && words::takes_mark(self.words[self.at - 1].text)
        {
            return None;
        }
        let is_number = |digits: &&str| digits.len() <= 2 && words::cardinal(digits).is_some();
        let zoned = word.split_once("zone").or(word.split_once('z')).filter(|(_, zone)| is_number(zone));
        let (floor, zone) = zoned.map_or((word, None), |(floor, zone)| (floor, Some(words::label(zone))));
        let level = if floor.is_empty() { None } else { Some(short_level(floor).or(words::named_level(floor))?) };
        self.found.levels.extend(level);
        self.found.zones.extend(zone);
        Some(
            if let Some(Level::Upper(number)) = level
                && self.gap(1) != "-"
            {
                self.rest_of_range(1, number)
            } else {
                1
            },
        )
    }
}

fn short_level(word: &str) -> Option<Level> {
    let start = word.find(|letter: char| letter.is_ascii_digit())?;
    let end = word.rfind(|letter: char| letter.is_ascii_digit())? + 1;
    let number: i16 = word[start..end].parse().ok().filter(|_| end - start <= 2)?;
    match (&word[..start], &word[end..]) {
        ("l" | "f" | "lv", "") | ("", "f" | "og") => Some(Level::numbered(number)),
        (noun, "") if words::is_floor(noun) => Some(Level::numbered(number)),
        (noun, "") if (noun == "b" || words::is_basement(noun)) && (1..10).contains(&number) => {
            Some(Level::Basement(-number))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn levels(text: &str) -> Vec<Level> {
        Mentions::in_prose(text).levels
    }

    #[test]
    fn the_many_spellings_of_a_floor_are_one_place() {
        for text in [
            "L3",
            "Level 03",
            "3rd floor",
            "Third Floor",
            "Paint (lvl. 3)",
            "F3 Z1 :Tiles",
            "3F",
            "FLOOR-3",
            "Level three",
            "3. OG",
            "Стены 3 этажа",
            "L03Z2",
            "thrid floor",
            "Level 3 - 2nd fix",
            "Level 3 - 301 Kitchen",
        ] {
            assert_eq!(levels(text), [Level::Upper(3)], "{text}");
        }
        for text in ["B2", "Basement 2", "Level -2", "2nd basement", "Basement level 2", "Level B2", "Basement 2 floor"]
        {
            assert_eq!(levels(text), [Level::Basement(-2)], "{text}");
        }
        for text in ["GF", "Ground floor slab", "Level 00", "L0", "00 begane grond"] {
            assert_eq!(levels(text), [Level::Ground], "{text}");
        }
    }

    #[test]
    fn numbers_near_such_words_are_not_always_floors() {
        for text in [
            "1st electrical fix",
            "Floor finishes",
            "Screed floor 50 mm",
            "Floor 2nd fix",
            "Pour footing F2",
            "12 storey hotel",
            "Break ground",
            "Paint floor 2 coats",
            "Concrete B25",
            "Room B101",
            "Level the ground",
        ] {
            assert_eq!(levels(text), [], "{text}");
        }
        assert_eq!(Mentions::in_prose("Block works, area 200 m2").has_any(), false);
    }

    #[test]
    fn a_range_or_a_list_gives_both_its_ends() {
        for text in ["Levels 1-4", "Riser L1 to L4", "L1-L4", "1st & 4th floors", "floors 1 and 4"] {
            assert_eq!(levels(text), [Level::Upper(1), Level::Upper(4)], "{text}");
        }
        assert_eq!(Mentions::in_prose("Zones A & C").zones, ["A", "C"]);
    }

    #[test]
    fn a_field_lends_its_name_to_a_bare_value_and_keeps_the_words_that_are_left() {
        assert_eq!(Mentions::in_field("03", "level").levels, [Level::Upper(3)]);
        assert_eq!(Mentions::in_field("-1", "level").levels, [Level::Basement(-1)]);
        assert_eq!(Mentions::in_field("b", "zone").zones, ["B"]);
        let found = Mentions::in_field("Block B / Level 2 / Zone # 03 / Plant room", "");
        assert_eq!(
            (found.phrase().unwrap(), found.buildings, found.zones),
            ("plant room".into(), vec!["B".into()], vec!["3".to_string()])
        );
    }
}
