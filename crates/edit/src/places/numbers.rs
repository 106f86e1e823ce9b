//! Numbers and labels, as they stand beside the words for places.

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
        let is_ordinal = matches!(
            ending.trim_start_matches('-'),
            "st" | "nd" | "rd" | "th" | "e" | "er" | "ème" | "eme" | "o" | "й" | "ый" | "ой" | "го" | "м" | "ом"
        );
        return if is_ordinal { cardinal(&word[..word.len() - ending.len()]) } else { None };
    }
    if let Some(nth) = ["eerste", "tweede", "derde", "vierde", "vijfde"].iter().position(|&name| name == word) {
        return Some(nth as i16 + 1);
    }
    // One typing mistake is forgiven, as in "forth" or "secound", unless two names are equally near.
    let mut near = (1..).zip(NAMES).filter(|(_, name)| {
        word.len() > 4 && name[..1] == *word.get(..1).unwrap_or("") && strsim::damerau_levenshtein(name, word) == 1
    });
    if let Some((number, _)) = (1..).zip(NAMES).find(|&(_, name)| name == word) {
        return Some(number);
    }
    match (near.next(), near.next()) {
        (Some((number, _)), None) => Some(number),
        _ => None,
    }
}

/// What can follow a word such as `zone`: `3`, `B`, `2a` or `1A01`.
pub fn is_label(word: &str) -> bool {
    let has_digit = word.contains(|letter: char| letter.is_ascii_digit());
    let letters = word.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_size = matches!(word.trim_start_matches(|letter: char| letter.is_ascii_digit()), "mm" | "cm" | "m2" | "m3");
    !is_size
        && !word.contains(' ')
        && word.len() <= 10
        && letters <= if has_digit { 3 } else { 1 }
        && (word.len() < 3 || ordinal(word).is_none())
        && !word.is_empty()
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

/// The first word of `twenty-first`.
pub fn tens(word: &str) -> Option<i16> {
    (2..)
        .zip(["twenty", "thirty", "forty", "fifty", "sixty"])
        .find(|&(_, name)| name == word)
        .map(|(tens, _)| 10 * tens)
}
