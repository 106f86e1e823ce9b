//! Short words and marks: nothing, yes and no, an actual date, and a constraint.

use model::*;

/// A date's text without P6's marks, and whether they say that it is an actual date.
pub fn marked_date(text: &str) -> (&str, bool) {
    let text = text.trim_end_matches('*').trim_end();
    text.strip_suffix(" A").map_or((text, false), |date| (date, true))
}

/// What people write where there is nothing to say.
pub fn is_blank(text: &str) -> bool {
    const WORDS: [&str; 19] = [
        "-", "--", "–", "—", "na", "n/a", "none", "null", "nan", "nat", "[]", "nv", "nd", "нд", "keine", "aucun",
        "ninguna", "nenhuma", "无",
    ];
    text.is_empty() || text.len() < 10 && WORDS.contains(&text.to_lowercase().as_str())
}

pub fn is_yes(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "yes" | "y" | "true" | "1" | "x" | "ja" | "oui" | "sí" | "sim" | "да" | "✓")
}

pub fn is_no(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "no" | "n" | "false" | "0" | "nein" | "non" | "não" | "нет")
}

/// Reads a constraint by MS Project's name or P6's. The inner `None` is for "as soon as possible" and the like.
pub fn constraint(text: &str) -> Option<Option<(ConstraintKind, bool)>> {
    use ConstraintKind::*;
    const NAMES: [(&str, ConstraintKind, bool); 8] = [
        ("startnoearlierthan startonorafter snet", StartFrom, false),
        ("startnolaterthan startonorbefore snlt", StartBy, false),
        ("finishnoearlierthan finishonorafter fnet", FinishFrom, false),
        ("finishnolaterthan finishonorbefore fnlt", FinishBy, false),
        ("starton", StartOn, false),
        ("finishon", FinishOn, false),
        ("muststarton mandatorystart mso", StartOn, true),
        ("mustfinishon mandatoryfinish mfo", FinishOn, true),
    ];
    let word = text.to_lowercase().replace([' ', '-'], "");
    if is_blank(text) || ["assoonaspossible", "asap", "aslateaspossible", "alap"].contains(&&*word) {
        return Some(None);
    }
    NAMES.iter().find(|named| named.0.split(' ').any(|name| name == word)).map(|named| Some((named.1, named.2)))
}

/// Whether a cell has what a program writes for a date that is missing: a zero, or the first day that it can count.
pub fn is_zero_date(text: &str) -> bool {
    const FIRST_DAYS: [[u32; 3]; 8] = [
        [1, 1, 1],
        [1, 1, 1753],
        [12, 30, 1899],
        [12, 31, 1899],
        [0, 1, 1900],
        [1, 1, 1900],
        [1, 1, 1970],
        [12, 31, 9999],
    ];
    let before_time =
        text.split_once(':').map_or(text, |(day, _)| day.trim_end_matches(|letter: char| letter.is_ascii_digit()));
    let runs = before_time.split(|letter: char| !letter.is_ascii_digit());
    let mut numbers: smallvec::SmallVec<[u32; 3]> = runs.filter_map(|run| run.parse().ok()).take(4).collect();
    numbers.sort_unstable();
    match numbers[..] {
        [] => crate::loose::time(text) == Some(0),
        // A workbook's days 0 and 1 come as lengths of time.
        [_] => matches!(text, "0" | "0h" | "24h"),
        [0, 0] | [0, 0, 0 | 1] | [0 | 1, 1900] | [30 | 31, 1899] => true,
        [first, second, third] => {
            FIRST_DAYS.contains(&[first, second, third]) && text.len() >= 8 && (third > 1 || text.contains("0001"))
        }
        _ => false,
    }
}
