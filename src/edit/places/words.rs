//! The words that planners use for places.

use super::address::Level;

#[derive(Clone, Copy, Debug)]
pub struct Word<'t> {
    pub text: &'t str,
    /// What stands between it and the word before.
    pub gap: &'t str,
}

/// The runs of letters and digits in a text.
pub fn split(text: &str) -> Vec<Word<'_>> {
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let end = rest[start..].find(|letter: char| !letter.is_alphanumeric()).map_or(rest.len(), |end| start + end);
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
        "basement" | "bsmt" | "cellar" | "ug" | "untergeschoss" | "kellergeschoss" | "sótano" | "подвал" | "подвала"
    )
}

/// Floors that one word names beyond doubt.
pub fn named_level(word: &str) -> Option<Level> {
    match word {
        "gf" | "groundfloor" | "erdgeschoss" | "rdc" => Some(Level::Ground),
        "mezzanine" | "mezz" => Some(Level::Mezzanine),
        _ => None,
    }
}

/// Words that name a floor, but also occur in names of work that is done elsewhere.
pub fn hinted_level(word: &str) -> Option<Level> {
    match word {
        "roof" | "rooftop" | "dach" | "dak" | "кровля" | "кровли" => Some(Level::Roof),
        "foundation" | "foundations" | "underground" | "fundering" | "fundament" | "фундамент" => {
            Some(Level::Foundations)
        }
        _ => None,
    }
}

/// Words that name a floor only in a field that is known to hold places.
pub fn field_level(word: &str) -> Option<Level> {
    match word {
        "ground" | "g" | "eg" | "bg" => Some(Level::Ground),
        "kg" => Some(Level::Basement(-1)),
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
    matches!(word, "north" | "south" | "east" | "west" | "left" | "right" | "central")
}

pub fn is_building(word: &str) -> bool {
    matches!(
        word,
        "building" | "bldg" | "block" | "tower" | "gebäude" | "haus" | "gebouw" | "bâtiment" | "edificio" | "корпус"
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
            | "m²"
            | "m3"
            | "m³"
            | "sqm"
            | "sf"
            | "ft"
            | "kg"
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
    let name = name.to_lowercase();
    let words = split(&name);
    let has =
        |test: &dyn Fn(&str) -> bool| words.iter().any(|word| test(word.text.trim_end_matches('s')) || test(word.text));
    match () {
        // A level of detail or of priority is no floor.
        () if has(&|word| {
            matches!(word, "detail" | "priority" | "risk" | "wbs" | "schedule" | "report" | "effort" | "functional")
        }) =>
        {
            None
        }
        () if has(&is_floor) => Some("level"),
        () if has(&is_zone) => Some("zone"),
        () if has(&is_building) => Some("building"),
        () if has(&is_room) => Some("room"),
        () => words.iter().any(|word| is_general(word.text)).then_some(""),
    }
}

/// Whether the words are those of work at a desk, which may name a floor but is not done there.
pub fn is_office_work(words: &[Word]) -> bool {
    const STEMS: [&str; 10] =
        ["submit", "submis", "approv", "procur", "shopdraw", "drawing", "tender", "design", "engineering", "purchas"];
    let has = |stem: &str| words.iter().any(|word| word.text.starts_with(stem));
    STEMS.into_iter().any(has) && !has("inspect") && !has("install")
}

pub fn is_outside(words: &[Word]) -> bool {
    words.iter().any(|word| matches!(word.text, "external" | "exterior" | "landscape" | "landscaping"))
}

pub fn cardinal(word: &str) -> Option<i16> {
    const NAMES: [&str; 13] =
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];
    let digits = word.parse().ok().filter(|&number| word.len() <= 3 && number < 200);
    digits.or_else(|| NAMES.iter().position(|&name| name == word).map(|number| number as i16))
}

pub fn ordinal(word: &str) -> Option<i16> {
    const NAMES: [&str; 20] = [
        "first",
        "second",
        "third",
        "fourth",
        "fifth",
        "sixth",
        "seventh",
        "eighth",
        "ninth",
        "tenth",
        "eleventh",
        "twelfth",
        "thirteenth",
        "fourteenth",
        "fifteenth",
        "sixteenth",
        "seventeenth",
        "eighteenth",
        "nineteenth",
        "twentieth",
    ];
    let ending = word.trim_start_matches(|letter: char| letter.is_ascii_digit());
    if ending.len() < word.len() {
        let is_ordinal = matches!(ending, "st" | "nd" | "rd" | "th" | "e" | "er" | "ème" | "º" | "ª" | "й" | "го");
        return cardinal(&word[..word.len() - ending.len()]).filter(|_| is_ordinal);
    }
    // One slip is forgiven, as in "forth" or "secound", unless it could be of two names.
    let mut near = (1..).zip(NAMES).filter(|(_, name)| {
        word.len() > 4 && name[..1] == *word.get(..1).unwrap_or("") && strsim::damerau_levenshtein(name, word) == 1
    });
    let exact = (1..).zip(NAMES).find(|&(_, name)| name == word);
    exact.or_else(|| near.next().filter(|_| near.next().is_none())).map(|(number, _)| number)
}

/// What can follow a word such as `zone`: `3`, `B`, `2a` or `1A01`.
pub fn is_label(word: &str) -> bool {
    let has_digit = word.contains(|letter: char| letter.is_ascii_digit());
    let letters = word.chars().filter(|letter| !letter.is_ascii_digit()).count();
    !word.contains(' ')
        && word.len() <= 8
        && letters <= if has_digit { 3 } else { 1 }
        && (letters != 2 || ordinal(word).is_none())
}

pub fn label(word: &str) -> String {
    let trimmed = word.trim_start_matches('0');
    if trimmed.starts_with(|letter: char| letter.is_ascii_digit()) {
        trimmed
    } else if trimmed.is_empty() {
        "0"
    } else {
        word
    }
    .to_uppercase()
}
