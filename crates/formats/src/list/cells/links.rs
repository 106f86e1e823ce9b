//! Links, such as `12FS+2d`, in the notations of several tools and languages.

use super::items::{items, quoted_name};
use super::lengths::{Length, Scale, duration};
use crate::list::vocabulary::{Vocabulary, folded};
use crate::loose;
use model::LinkKind::{self, *};
use std::sync::LazyLock;

/// The kinds of link as MS Project and P6 shorten them in English, German, Spanish, French, Portuguese, Italian, Dutch,
/// Polish and Russian, and as they are spelt out.
static KINDS: LazyLock<Vocabulary<LinkKind>> = LazyLock::new(|| {
    const ENDS: [(&str, &str, &str); 9] = [
        ("start", "finish", "to"),
        ("start", "end", "to"),
        ("s", "f", "to"),
        ("anfang", "ende", "zu"),
        ("comienzo", "fin", "a"),
        ("début", "fin", "à"),
        ("início", "término", "a"),
        ("inizio", "fine", "a"),
        ("начало", "окончание", ""),
    ];
    let short = [
        (FinishStart, "fs prfs ea nf fc fd ti fi eb zr он"),
        (StartStart, "ss prss aa af cc dd ii bb rr нн"),
        (FinishFinish, "ff prff ee ef tt zz оо"),
        (StartFinish, "sf prsf ae cf df it if be rz но"),
    ];
    let all = short.map(|(kind, short)| {
        let spelt_out = ENDS.map(|(start, finish, to)| {
            let [from, into] = [kind.leaves_finish(), kind.enters_finish()].map(|at| if at { finish } else { start });
            format!("{from}{into} {from}{to}{into}")
        });
        (kind, format!("{short} {}", spelt_out.join(" ")))
    });
    Vocabulary::new(all.iter().map(|(kind, words)| (*kind, words.as_str())))
});

/// These may stand around a link's type and its lag. GanttProject writes `12-FS=P2D`, or `12-FS>P2D`.
const PUNCTUATION: [char; 9] = [' ', ':', '(', ')', '[', ']', '=', '>', ','];
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinkTerms {
    pub kind: LinkKind,
    pub lag: Length,
    pub percent: Option<i16>,
}

/// `SS`, `CC` or `Start to Start`.
pub fn link_kind(text: &str) -> Option<LinkKind> {
    KINDS.get(&folded(text))
}

/// The links in a cell, each still as text. Programs often write them as a list in brackets: `['A', 'B']`.
pub fn link_items(text: &str) -> Vec<&str> {
    let inner = [('[', ']'), ('{', '}')].iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    match inner {
        Some(inner) => items(inner).into_iter().map(|item| item.trim_matches('\'')).collect(),
        None => items(text),
    }
}

/// `12FS+2d`, `A-100 SS`, `7-50%` or P6's `A100: FF 2`. The longest beginning that `find` knows is the id.
pub fn link<T>(item: &str, day: f64, find: impl Fn(&str) -> Option<T>) -> Option<(T, LinkTerms)> {
    scaled_link(item, Scale::of_days(day), &find)
}

fn scaled_link<T>(item: &str, scale: Scale, find: &impl Fn(&str) -> Option<T>) -> Option<(T, LinkTerms)> {
    const LONGEST_TERMS: usize = 40;
    if let Some((id, rest)) = quoted_name(item) {
        return find(&id).zip(terms(rest, scale));
    }
    let ends = item.char_indices().map(|(at, _)| at).chain([item.len()]).rev().take(LONGEST_TERMS);
    ends.into_iter().find_map(|end| Some((find(item[..end].trim())?, terms(&item[end..], scale)?)))
}

/// As [`link`], for an item of a list. It may hold several links, or have the type first, as in `SS:12+2d`.
pub fn links<T>(item: &str, scale: Scale, find: impl Fn(&str) -> Option<T>) -> Option<Vec<(T, LinkTerms)>> {
    const JOINS: [&str; 8] = ["and", "und", "et", "y", "e", "en", "i", "и"];
    let with_kind_first = |item: &str| {
        let (word, rest) = item.split_at(item.find(|letter: char| !letter.is_alphabetic())?);
        let (found, terms) = scaled_link(rest.trim_matches(PUNCTUATION), scale, &find)?;
        Some((found, LinkTerms { kind: link_kind(word)?, ..terms }))
    };
    let one = |item: &str| {
        scaled_link(item, scale, &find)
            .or_else(|| scaled_link(item.strip_prefix('#')?, scale, &find))
            .or_else(|| with_kind_first(item))
    };
    let apart = |separators: &[char]| {
        let parts = item.split(separators).map(str::trim);
        let parts = parts.filter(|part| !part.is_empty() && (!JOINS.contains(part) || find(part).is_some()));
        parts.map(one).collect::<Option<Vec<_>>>().filter(|links| !links.is_empty())
    };
    let signs = ['&', '|', '/', '、', '，', '；'];
    one(item).map(|link| vec![link]).or_else(|| apart(&signs)).or_else(|| apart(&[&signs[..], &[' ']].concat()))
}

/// What follows a link's id.
fn terms(text: &str, scale: Scale) -> Option<LinkTerms> {
    let text = text.trim_matches(PUNCTUATION);
    if text.is_empty() {
        return Some(LinkTerms::default());
    }
    let text = text.to_lowercase();
    let words = text.trim_start_matches(['-', '_']);
    // The type ends with a letter, before the first digit.
    let end = words.find(|letter: char| letter.is_ascii_digit() || matches!(letter, '=' | '>')).unwrap_or(words.len());
    let letters = words[..end].char_indices().rev().filter(|(_, letter)| letter.is_alphabetic());
    let mut ends = letters.map(|(at, letter)| at + letter.len_utf8());
    let named = ends.find_map(|end| Some((link_kind(&words[..end])?, &words[end..])));
    let (kind, rest) = named.unwrap_or((FinishStart, &text));
    let rest = rest.trim_start_matches(PUNCTUATION);
    let after_word = rest.strip_prefix("lag").map(|amount| amount.trim_start_matches(PUNCTUATION));
    let terms = if rest.is_empty() {
        LinkTerms::default()
    } else if named.is_some() || after_word.is_some() || rest.starts_with('+') || rest.starts_with(MINUS_SIGNS) {
        lag(after_word.unwrap_or(rest), scale)?
    } else {
        return None;
    };
    Some(LinkTerms { kind, ..terms })
}

/// `2`, `+2d`, `-50%` or `P-1D`.
pub fn lag(text: &str, scale: Scale) -> Option<LinkTerms> {
    let text = text.strip_prefix('+').unwrap_or(text).trim_start();
    if text.starts_with(['p', 'P']) {
        return Some(LinkTerms { lag: Length::working(loose::iso_duration(text, scale.day)?), ..LinkTerms::default() });
    }
    let (sign, amount) = text.strip_prefix(MINUS_SIGNS).map_or((1.0, text), |amount| (-1.0, amount));
    if let Some(percent) = amount.strip_suffix('%') {
        return Some(LinkTerms {
            percent: Some((sign * loose::number(percent)?).round() as i16),
            ..LinkTerms::default()
        });
    }
    let lag = duration(amount, scale)?;
    // No time is the same on every calendar.
    let lag = if lag.minutes == 0.0 { Length::default() } else { Length { minutes: sign * lag.minutes, ..lag } };
    Some(LinkTerms { lag, ..LinkTerms::default() })
}

#[cfg(test)]
mod tests {
    use super::super::DAY;
    use super::*;
    use model::Keyword;

    fn read(item: &str) -> Option<Vec<(&'static str, &'static str, f64)>> {
        let found = links(item, Scale::of_days(DAY), |id| ["A", "A-1", "12"].into_iter().find(|&known| known == id))?;
        Some(found.into_iter().map(|(id, terms)| (id, terms.kind.word(), terms.lag.minutes)).collect())
    }

    #[test]
    fn the_longest_known_id_is_taken_out_of_a_link() {
        assert_eq!(read("A-1"), Some(vec![("A-1", "FS", 0.0)]));
        assert_eq!(read("A-1-2h"), Some(vec![("A-1", "FS", -120.0)]));
        assert_eq!(read("12: ff 2"), Some(vec![("12", "FF", 960.0)]));
        assert_eq!([read("123"), read("12XS"), read("12 A B")], [None, None, None]);
    }

    #[test]
    fn one_link_in_many_notations() {
        for item in [
            "12SS-1d",
            "12CC-1 día",
            "12DD-1 jour",
            "12II-1 dia",
            "12AA-1 Tag",
            "12НН-1 дн",
            "12RR-1 dzień",
            "12-SS=P-1D",
            "12-SS>P-1D",
            "12 (SS -1)",
            "12[SS-8h]",
            "12:SS:-1",
            "SS:12-1d",
            "#12 SS lag -1",
            "12 Start-to-Start -1 day",
            "12SS+-1d",
        ] {
            assert_eq!(read(item), Some(vec![("12", "SS", -480.0)]), "{item}");
        }
        for item in ["12 A", "12 and A", "12/A", "12 & A"] {
            assert_eq!(read(item), Some(vec![("12", "FS", 0.0), ("A", "FS", 0.0)]), "{item}");
        }
    }
}
