//! Names of any script and length, made fit to be drawn.

use std::borrow::Cow;

const ISOLATE: char = '\u{2068}';
const END_ISOLATE: char = '\u{2069}';

fn is_right_to_left(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
        || matches!(letter, '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}

/// Whether XML cannot hold the character, or it would turn the text after it around.
pub fn is_unprintable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{fffe}' | '\u{ffff}')
}

/// Puts text on one line, and isolates its direction unless its parts are already isolated.
pub fn legible(text: &str) -> Cow<'_, str> {
    if !text.contains(|letter| is_unprintable(letter) || is_right_to_left(letter)) {
        return text.into();
    }
    let line = text.replace(is_unprintable, " ");
    let needs_isolating = line.contains(is_right_to_left) && !line.contains(ISOLATE);
    if needs_isolating { format!("{ISOLATE}{line}{END_ISOLATE}") } else { line }.into()
}

/// A letter's width in pixels at the charts' size of type. It is a little more than the usual sans-serif faces take.
fn letter_width(letter: char) -> f64 {
    match letter {
        ISOLATE | END_ISOLATE | '\u{300}'..='\u{36f}' => 0.0,
        'i' | 'j' | 'l' | '\'' | '|' => 2.8,
        ' ' | '.' | ',' | ':' | ';' | '!' | 'f' | 't' | 'I' | '/' => 3.4,
        'r' | '(' | ')' | '-' | '[' | ']' => 4.0,
        'm' | 'M' | 'w' | '%' | 'ж' | 'ш' | 'щ' | 'ю' | 'ф' => 9.4,
        'W' | '@' | '…' | '—' | 'Ж' | 'Ш' | 'Щ' | 'Ю' | '\u{2e80}'.. => 11.2,
        _ if letter.is_uppercase() => 7.8,
        _ => 6.2,
    }
}

pub fn width(text: &str) -> f64 {
    text.chars().map(letter_width).sum()
}

/// The first of the letters that fit in this width.
fn within(letters: impl Iterator<Item = char>, mut room: f64) -> Vec<char> {
    let fits = |&letter: &char| {
        room -= letter_width(letter);
        room >= 0.0
    };
    letters.take_while(fits).collect()
}

/// A name cut to a width, which cannot change the order of the words around it. It loses its middle, because names that
/// begin alike often differ in a floor or a room at their end.
pub fn fitted(name: &str, most: f64) -> String {
    const SHARE_OF_END: f64 = 0.45;
    const MOST_LETTERS: usize = 400;
    let letters = || name.chars().filter(|letter| !('\u{2066}'..=END_ISOLATE).contains(letter));
    let line: String = letters().take(MOST_LETTERS + 1).collect();
    if width(&line) <= most && line.chars().count() <= MOST_LETTERS {
        return legible(&line).into();
    }
    let room = most - letter_width('…');
    let end: String = within(letters().rev().take(MOST_LETTERS / 2), SHARE_OF_END * room).into_iter().rev().collect();
    let end = end.split_once(' ').map_or(&*end, |(_, whole_words)| whole_words);
    let beginning = String::from_iter(within(letters().take(MOST_LETTERS / 2), room - width(end)));
    legible(&format!("{}…{end}", beginning.trim_end())).into()
}

/// A name cut to the length that a sentence can hold.
pub fn quoted(name: &str) -> String {
    fitted(name, 420.0)
}

/// Sorts `Room 9` before `Room 10`, whatever the case.
pub fn natural_key(name: &str) -> Vec<u8> {
    let lower = name.to_lowercase();
    let mut key = Vec::with_capacity(name.len() + 4);
    for run in lower.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let zeros = run.iter().take_while(|&&byte| byte == b'0').count();
        if run[0].is_ascii_digit() {
            key.extend([b'0', (run.len() - zeros).min(255) as u8]);
        }
        key.extend(&run[zeros..]);
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_break_a_line_or_turn_its_neighbours_around() {
        assert_eq!(quoted("a\u{0}b\nc\u{202e}d\u{2067}"), "a b c d");
        assert_eq!(quoted("חדר 12"), "\u{2068}חדר 12\u{2069}");
        let sentence = format!("3 × {}", quoted("חדר"));
        assert_eq!(legible(&sentence), sentence);
    }

    #[test]
    fn a_cut_name_fits_in_any_script() {
        for name in ["Plasterboard to walls", "Штукатурка стен и потолков", "二階の内装仕上げ工事"]
        {
            let cut = fitted(name, 70.0);
            assert!(cut.contains('…') && (50.0..=70.0).contains(&width(&cut)), "{cut}");
            assert_eq!(fitted(name, 300.0), name);
        }
    }

    #[test]
    fn a_cut_name_keeps_the_floor_at_its_end() {
        let name = |floor| fitted(&format!("Install the suspended ceiling grid, Level {floor}"), 150.0);
        for floor in [3, 12] {
            let cut = name(floor);
            assert!(
                cut.starts_with("Install the") && cut.contains('…') && cut.ends_with(&format!("Level {floor}")),
                "{cut}"
            );
        }
    }

    #[test]
    fn numbers_in_names_sort_by_value() {
        let mut names = ["room 10", "Room 9b", "Room 009", "Lobby"];
        names.sort_by_key(|name| natural_key(name));
        assert_eq!(names, ["Lobby", "Room 009", "Room 9b", "room 10"]);
    }
}
