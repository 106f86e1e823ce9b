//! The words that planners use for places.

use super::address::Level;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug)]
pub struct Word<'t> {
    pub text: &'t str,
    /// What stands between it and the word before.
    pub gap: &'t str,
}

/// The text in small letters, and the same however its accents and widths were typed.
pub fn folded(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.nfkc().flat_map(char::to_lowercase).collect() }
}

/// Whether a mark holds two runs together as one word: `1.02`, `G.01`, `A-101`, `2-й`. Other hyphens may be ranges.
fn is_one_word(before: &str, mark: char, after: &str) -> bool {
    let digits = after.bytes().take_while(u8::is_ascii_digit).count();
    let is_number = before.ends_with(|letter: char| letter.is_ascii_digit());
    let is_letter = before.chars().count() == 1;
    match mark {
        '.' => is_number && digits > 0 || is_letter && digits > 1 && before != "l",
        '-' => {
            (is_letter || is_number && before.len() == 2) && digits > 2
                || is_number && matches!(after, "й" | "ый" | "ой" | "го" | "м" | "ом")
        }
        _ => false,
    }
}

/// The runs of letters and digits in a text.
pub fn split(text: &str) -> Vec<Word<'_>> {
    let run = |text: &str| text.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(text.len());
    let mut words = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let (mut from, mut end) = (start, start + run(&rest[start..]));
        while let Some(mark @ ('.' | '-')) = rest[end..].chars().next()
            && is_one_word(&rest[from..end], mark, &rest[end + 1..][..run(&rest[end + 1..])])
        {
            (from, end) = (end + 1, end + 1 + run(&rest[end + 1..]));
        }
        words.push(Word { text: &rest[start..end], gap: &rest[..start] });
        rest = &rest[end..];
    }
    words
}

pub fn is_floor(word: &str) -> bool {
    matches!(
        word,
        "level"
            | "lvl"
            | "lev"
            | "floor"
            | "flr"
            | "fl"
            | "storey"
            | "story"
            | "ebene"
            | "geschoss"
            | "andar"
            | "niveau"
            | "nivel"
            | "planta"
            | "piso"
            | "piano"
            | "уровень"
    ) || follows_number(word)
}

/// Words for a floor that a plain number may come before, as in `3. OG`.
pub fn follows_number(word: &str) -> bool {
    matches!(
        word,
        "og" | "obergeschoss" | "stock" | "etage" | "étage" | "verdieping" | "этаж" | "этажа" | "этаже" | "эт"
    )
}

pub fn is_floors(word: &str) -> bool {
    matches!(word, "levels" | "floors" | "storeys" | "stories" | "этажи")
}

pub fn is_basement(word: &str) -> bool {
    matches!(
        word,
        "basement"
            | "bsmt"
            | "cellar"
            | "keller"
            | "kelder"
            | "untergeschoss"
            | "kellergeschoss"
            | "sótano"
            | "подвал"
            | "подвала"
    )
}

/// Floors that one word names beyond doubt.
pub fn named_level(word: &str) -> Option<Level> {
    match word {
        "gf" | "eg" | "groundfloor" | "erdgeschoss" | "rdc" => Some(Level::Ground),
        "mezzanine" | "mezz" => Some(Level::Mezzanine),
        _ => None,
    }
}

/// Words that name a floor, but also occur in names of work that is done elsewhere.
pub fn hinted_level(word: &str) -> Option<Level> {
    match word {
        "roof" | "rooftop" | "dach" | "dg" | "dachgeschoss" | "dak" | "кровля" | "кровли" => {
            Some(Level::Roof)
        }
        "kg" => Some(Level::Basement(-1)),
        "og" | "obergeschoss" => Some(Level::Upper(1)),
        "foundation" | "foundations" | "underground" | "fundering" | "fundament" | "фундамент" => {
            Some(Level::Foundations)
        }
        _ => None,
    }
}

/// Words that name a floor only in a field that is known to hold places.
pub fn field_level(word: &str) -> Option<Level> {
    match word {
        "ground" | "g" | "bg" => Some(Level::Ground),
        "rf" => Some(Level::Roof),
        "substructure" => Some(Level::Foundations),
        _ => hinted_level(word),
    }
}

pub fn is_zone(word: &str) -> bool {
    matches!(
        word,
        "zone" | "zn" | "area" | "sector" | "bay" | "wing" | "zona" | "bereich" | "abschnitt" | "захватка" | "зона"
    )
}

pub fn is_side(word: &str) -> bool {
    matches!(
        word,
        "north"
            | "south"
            | "east"
            | "west"
            | "left"
            | "right"
            | "central"
            | "northwest"
            | "northeast"
            | "southwest"
            | "southeast"
    )
}

pub fn is_building(word: &str) -> bool {
    matches!(
        word,
        "building"
            | "bldg"
            | "block"
            | "tower"
            | "villa"
            | "house"
            | "plot"
            | "gebäude"
            | "haus"
            | "gebouw"
            | "bâtiment"
            | "edificio"
            | "корпус"
    )
}

pub fn is_room(word: &str) -> bool {
    matches!(
        word,
        "room"
            | "rm"
            | "space"
            | "apartment"
            | "apt"
            | "flat"
            | "suite"
            | "raum"
            | "помещение"
            | "комната"
            | "квартира"
    )
}

/// Words that make the number before them an amount.
pub fn is_unit(word: &str) -> bool {
    matches!(
        word,
        "mm" | "cm"
            | "m"
            | "m2"
            | "m3"
            | "sqm"
            | "sf"
            | "ft"
            | "kg"
            | "v"
            | "volt"
            | "amp"
            | "inch"
            | "kv"
            | "kw"
            | "x"
            | "nr"
            | "pcs"
            | "coat"
            | "coats"
            | "layer"
            | "layers"
            | "days"
            | "weeks"
    )
}

/// Words after which a letter and a number are a mark on a drawing, as in `footing F2`.
pub fn takes_mark(word: &str) -> bool {
    matches!(
        word,
        "type"
            | "grade"
            | "class"
            | "mark"
            | "beam"
            | "lintel"
            | "footing"
            | "pile"
            | "door"
            | "window"
            | "grid"
            | "axis"
            | "line"
            | "boiler"
            | "fan"
            | "lift"
            | "panel"
            | "bill"
            | "rfi"
            | "section"
            | "item"
            | "drawing"
    )
}

pub fn is_joiner(word: &str) -> bool {
    matches!(word, "to" | "and" | "through" | "thru" | "bis" | "und" | "и")
}

/// Whether an activity code with this name holds places, and the word that its bare values are short of.
pub fn place_field(name: &str) -> Option<&'static str> {
    let is_general = |word| {
        matches!(word, "location" | "loc" | "place" | "workspace" | "where" | "ort" | "lieu" | "locatie" | "место")
    };
    let name = folded(name);
    let words = split(&name);
    let has =
        |test: &dyn Fn(&str) -> bool| words.iter().any(|word| test(word.text.trim_end_matches('s')) || test(word.text));
    // A level of detail or of priority is no floor.
    let is_other_level = |word: &str| {
        matches!(word, "detail" | "priority" | "risk" | "wbs" | "schedule" | "report" | "effort" | "functional")
    };
    if has(&is_other_level) {
        None
    } else if has(&is_floor) {
        Some("level")
    } else if has(&is_zone) {
        Some("zone")
    } else if has(&is_building) {
        Some("building")
    } else if has(&is_room) {
        Some("room")
    } else {
        words.iter().any(|word| is_general(word.text)).then_some("")
    }
}

/// How surely words describe office work, which may name a floor but is not done there.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum OfficeWork {
    #[default]
    No,
    /// A word such as `design` is there, but it could also name a studio or a contract.
    Perhaps,
    Surely,
}

pub fn office_work(words: &[Word]) -> OfficeWork {
    let has = |stems: &[&str]| words.iter().any(|word| stems.iter().any(|stem| word.text.starts_with(stem)));
    let is_approving = words.iter().any(|word| matches!(word.text, "approve" | "approval" | "approvals"));
    let has_shop_drawing = words.windows(2).any(|pair| pair[0].text == "shop" && pair[1].text.starts_with("drawing"));
    let is_paperwork = has(&["submit", "submis", "procur", "shopdraw", "tender", "purchas"]);
    if has(&["inspect", "install"]) {
        OfficeWork::No
    } else if is_approving || has_shop_drawing || is_paperwork {
        OfficeWork::Surely
    } else if has(&["design", "drawing", "engineering"]) {
        OfficeWork::Perhaps
    } else {
        OfficeWork::No
    }
}

pub fn is_outside(words: &[Word]) -> bool {
    words.iter().any(|word| matches!(word.text, "external" | "exterior" | "landscape" | "landscaping"))
}
