//! Goes through a text from left to right, and tries each reader at each word.

use super::found::Mentions;
use super::scanner::Scanner;
use crate::places::numbers;
use crate::places::words::{self, OfficeWork};

impl Mentions {
    /// Reads a name or an outline, where most words are not about places.
    pub fn in_prose(text: &str) -> Self {
        Self::find(text, false)
    }

    /// Reads a field that holds places. A bare value such as `03` is read as if it came after `noun`.
    pub fn in_field(text: &str, noun: &str) -> Self {
        let found = Self::find(text, true);
        let bare = words::folded(text.trim());
        let is_bare = !noun.is_empty()
            && !found.has_any()
            && (numbers::is_label(bare.trim_start_matches('-')) || words::is_side(&bare));
        if !is_bare {
            found
        } else if numbers::ordinal(&bare).is_some() {
            Self::find(&format!("{bare} {noun}"), true)
        } else {
            Self::find(&format!("{noun} {bare}"), true)
        }
    }

    fn find(text: &str, is_field: bool) -> Self {
        let text = words::folded(text);
        let all = words::split(&text);
        let mut scanner = Scanner {
            words: &all,
            at: 0,
            is_field,
            found: Self {
                office_work: if is_field { OfficeWork::No } else { words::office_work(&all) },
                is_outside: words::is_outside(&all),
                ..Self::default()
            },
        };
        while scanner.at < all.len() {
            let taken = scanner.floor().or_else(|| scanner.labelled()).or_else(|| scanner.abbreviation());
            scanner.found.rest.extend([if taken.is_some() { "|" } else { all[scanner.at].text }, " "]);
            scanner.at += taken.unwrap_or(1);
        }
        let mut found = scanner.found;
        found.levels.sort_unstable();
        found.levels.dedup();
        for list in [&mut found.buildings, &mut found.zones, &mut found.rooms] {
            list.sort_unstable();
            list.dedup();
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::places::address::Level;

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
            "на 3-м этаже",
            "R+3",
            "Ｌｅｖｅｌ ３",
            "3e e\u{301}tage",
            "3º andar",
            "3/F",
            "Level - 3",
            "3eme etage",
            "Fire door L3",
            "Plant room L3",
            "North Tower L3",
            "Level 3 - roof drains",
            "Haus 2 - 3. OG",
            "Level 3 - 2nd fix",
            "Level 3 - 301 Kitchen",
        ] {
            assert_eq!(levels(text), [Level::Upper(3)], "{text}");
        }
        for text in [
            "B2",
            "Basement 2",
            "Level -2",
            "2nd basement",
            "Basement level 2",
            "Level B2",
            "Стяжка -2 этаж",
            "2. UG",
            "Basement 2 floor",
        ] {
            assert_eq!(levels(text), [Level::Basement(-2)], "{text}");
        }
        for text in ["GF", "Ground floor slab", "Level 00", "L0", "G/F", "Estrich EG", "00 begane grond"] {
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
            "Slab at level 12.50",
            "Level +3.600",
            "UG 2 inch conduit",
        ] {
            assert_eq!(levels(text), [], "{text}");
        }
        assert!(!Mentions::in_prose("Block works, block 100mm, area 200 m2").has_any());
    }

    #[test]
    fn a_range_or_a_list_gives_both_its_ends() {
        for text in [
            "Levels 1-4",
            "Riser L1 to L4",
            "L1-L4",
            "1st & 4th floors",
            "floors 1 and 4",
            "Levels 1, 2 and 4",
            "Level 1/4 stair",
            "Estrich 1.-4. OG",
        ] {
            assert_eq!(levels(text), [Level::Upper(1), Level::Upper(4)], "{text}");
        }
        for text in [
            "Ground and first floor",
            "Basement to Level 3",
            "Level 2 to roof",
            "EG bis 2. OG",
            "Ground to 3rd floor riser",
        ] {
            assert_eq!(levels(text).len(), 2, "{text}");
        }
        assert!(!Mentions::in_prose("Pour floors and roof").has_any());
        assert_eq!(Mentions::in_prose("Zone A/B").zones, ["A", "B"]);
        assert_eq!(Mentions::in_prose("Zones A & C").zones, ["A", "C"]);
    }

    #[test]
    fn labels_are_read_whole() {
        assert_eq!(levels("Twenty-first floor"), [Level::Upper(21)]);
        assert_eq!(
            ["room 1.02", "Room A-101", "room 1-104"].map(|text| Mentions::in_prose(text).rooms.concat()),
            ["1.02", "a-101", "1-104"]
        );
        assert_eq!(
            ["Zone 1.2", "North West wing"].map(|text| Mentions::in_prose(text).zones.concat()),
            ["1.2", "Northwest"]
        );
        assert_eq!(
            ["Villa 3 GF", "T2 L2", "North Tower L1"].map(|text| Mentions::in_prose(text).buildings.concat()),
            ["3", "2", "North"]
        );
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
