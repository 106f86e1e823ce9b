//! What people type into cells: durations like `2.5d`, links like `12FS+2d`, and crews like `Painters[2]`.

use crate::loose;
use model::*;

pub const DAY: f64 = 480.0;
/// Working minutes, elapsed minutes, and the words for them.
const UNITS: [(f64, f64, &str); 5] = [
    (1.0, 1.0, "m min mins minute minutes minuten м мин"),
    (60.0, 60.0, "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur ч час часа часов"),
    (
        DAY,
        1440.0,
        "d dy dys day days wd t tag tage j jour jours día días dia dias g giorno giorni dag dagen д дн день дня дней",
    ),
    (
        5.0 * DAY,
        10_080.0,
        "w wk wks week weeks woche wochen sem semaine semaines semana semanas weken н нед неделя недели недель",
    ),
    (20.0 * DAY, 43_200.0, "mo mon mons month months monat monate mois mes meses мес"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Length {
    pub minutes: f64,
    pub is_elapsed: bool,
}

fn unit(word: &str) -> Option<Length> {
    let find = |word: &str| UNITS.iter().find(|unit| unit.2.split(' ').any(|known| known == word));
    let elapsed = || {
        find(word.strip_prefix("elapsed").or(word.strip_prefix("calendar")).or(word.strip_prefix(['e', 'c']))?.trim())
    };
    let working = find(word.strip_prefix("working").unwrap_or(word).trim());
    working
        .map(|unit| Length { minutes: unit.0, is_elapsed: false })
        .or(elapsed().map(|unit| Length { minutes: unit.1, is_elapsed: true }))
}

/// The minutes in a bare number under this heading.
pub fn unit_of_heading(heading: &str) -> f64 {
    let heading = heading.to_lowercase();
    let last = heading.split(|letter: char| !letter.is_alphabetic()).rfind(|word| !word.is_empty() && *word != "cnt");
    last.and_then(unit).map_or(DAY, |unit| unit.minutes)
}

/// `2d`, `2.5 days?`, `1d 4h`, `3ed`, `1:30` or `PT8H`. A bare number is so many times `usual` minutes.
pub fn duration(text: &str, usual: f64) -> Option<Length> {
    duration_in(text, usual, DAY)
}

/// As [`duration`], where a working day has `day` minutes.
pub fn duration_in(text: &str, usual: f64, day: f64) -> Option<Length> {
    let text = text.trim().trim_end_matches(['?', '*', '.']).to_lowercase();
    let working = |minutes| Some(Length { minutes, is_elapsed: false });
    if text.starts_with('p') {
        return working(loose::iso_duration(&text, day).filter(|&minutes| minutes >= 0.0)?);
    }
    if let Some((hours, rest)) = text.split_once(':') {
        let [hours, minutes] =
            [hours, rest.split(':').next()?].map(|part| part.trim().parse::<u32>().ok().map(f64::from));
        return working(hours? * 60.0 + minutes?);
    }
    let mut rest = text.as_str();
    let mut total = None::<Length>;
    while !rest.is_empty() {
        let (amount, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) = after.split_at(after.find(|letter: char| letter.is_ascii_digit()).unwrap_or(after.len()));
        let unit = if word.is_empty() {
            if total.is_some() {
                return None;
            }
            working(usual)?
        } else {
            let unit = unit(word.trim().trim_end_matches(['.', ',']))?;
            if unit.is_elapsed || unit.minutes < DAY { unit } else { working(unit.minutes / DAY * day)? }
        };
        total = Some(Length { minutes: total.unwrap_or_default().minutes + amount_of(amount)? * unit.minutes, ..unit });
        rest = after;
    }
    total.filter(|total| total.minutes >= 0.0)
}

fn amount_of(text: &str) -> Option<f64> {
    match text.trim() {
        "½" | "1/2" => Some(0.5),
        text if text.contains([' ', '\'']) && text.len() <= 4 => None,
        text => loose::number(text),
    }
}

/// A date's text without P6's marks, and whether they say that it is an actual date.
pub fn marked_date(text: &str) -> (&str, bool) {
    let text = text.trim_end_matches('*').trim_end();
    text.strip_suffix(" A").map_or((text, false), |date| (date, true))
}

/// What people write where there is nothing to say.
pub fn is_blank(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "" | "-" | "–" | "—" | "na" | "n/a" | "none" | "null" | "nv" | "нд")
}

pub fn is_yes(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "yes" | "y" | "true" | "1" | "x" | "ja" | "oui" | "sí" | "да")
}

pub fn is_no(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "no" | "n" | "false" | "0" | "nein" | "non" | "нет")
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

/// The items of a cell. A comma within brackets or quotes, or within a lag's number, separates nothing.
pub fn items(text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    let mut is_quoted = false;
    let mut is_in_lag = false;
    for (at, letter) in text.char_indices() {
        let is_decimal = || {
            let (before, after) = (&text[start..at], &text[at + 1..]);
            let unit_after = after.trim_start_matches(|letter: char| letter.is_ascii_digit());
            let word = unit_after.trim_start().split(|letter: char| !letter.is_alphabetic()).next().unwrap_or("");
            is_in_lag
                && before.ends_with(|letter: char| letter.is_ascii_digit())
                && unit_after.len() < after.len()
                && unit(&word.to_lowercase()).is_some()
        };
        match letter {
            '"' if is_quoted || text[start..at].trim().is_empty() || text[..at].ends_with('"') => {
                is_quoted = !is_quoted
            }
            _ if is_quoted => {}
            '[' | '(' => depth += 1,
            ']' | ')' => depth = i32::max(depth - 1, 0),
            '+' | '-' | '−' => is_in_lag = true,
            ',' if is_decimal() => {}
            ',' | ';' | '\n' if depth == 0 => {
                items.push(text[start..at].trim());
                start = at + 1;
                is_in_lag = false;
            }
            _ => {}
        }
    }
    items.push(text[start..].trim());
    items.retain(|item| !item.is_empty());
    items
}

/// A name in quotes, and what follows it.
fn quoted_name(item: &str) -> Option<(String, &str)> {
    let (name, rest) = item.strip_prefix('"')?.rsplit_once('"')?;
    Some((name.replace("\"\"", "\""), rest))
}

/// A name for a cell. It is in quotes unless it reads back the same without them.
pub fn spelt(name: &str, is_safe: impl Fn(char) -> bool) -> String {
    if name.chars().all(is_safe) && name.trim() == name && !is_blank(name) {
        name.into()
    } else {
        format!("\"{}\"", name.replace('"', "\"\""))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinkTerms {
    pub kind: LinkKind,
    pub lag: Length,
    pub percent: Option<i16>,
}

/// `12FS+2d`, `A-100 SS`, `7-50%` or P6's `A100: FF 2`. The longest beginning that `find` knows is the id.
pub fn link<T>(item: &str, day: f64, find: impl Fn(&str) -> Option<T>) -> Option<(T, LinkTerms)> {
    const LONGEST_TERMS: usize = 40;
    if let Some((id, rest)) = quoted_name(item) {
        return find(&id).zip(terms(rest, day));
    }
    let ends = item.char_indices().map(|(at, _)| at).chain([item.len()]).rev().take(LONGEST_TERMS);
    ends.into_iter().find_map(|end| terms(&item[end..], day).and_then(|terms| Some((find(item[..end].trim())?, terms))))
}

pub fn terms(text: &str, day: f64) -> Option<LinkTerms> {
    use LinkKind::*;
    /// The kinds of link in English, German and Russian.
    const KINDS: [(&str, LinkKind); 12] = [
        ("fs", FinishStart),
        ("ss", StartStart),
        ("ff", FinishFinish),
        ("sf", StartFinish),
        ("ea", FinishStart),
        ("aa", StartStart),
        ("ee", FinishFinish),
        ("ae", StartFinish),
        ("он", FinishStart),
        ("нн", StartStart),
        ("оо", FinishFinish),
        ("но", StartFinish),
    ];
    let text = text.trim_matches([' ', ':', '(', ')']).to_lowercase();
    let named = KINDS.iter().find_map(|&(word, kind)| Some((kind, text.strip_prefix(word)?.trim())));
    let (kind, rest) = named.unwrap_or((FinishStart, &text));
    let is_lag = named.is_some() || rest.starts_with(['+', '-', '−', '–']);
    let terms = if rest.is_empty() {
        LinkTerms::default()
    } else if is_lag {
        lag(rest, day, day)?
    } else {
        return None;
    };
    Some(LinkTerms { kind, ..terms })
}

/// `2`, `+2d` or `-50%`. A bare number is so many times `usual` minutes.
pub fn lag(text: &str, usual: f64, day: f64) -> Option<LinkTerms> {
    let (sign, amount) = text
        .strip_prefix(['-', '−', '–'])
        .map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |amount| (-1.0, amount));
    if let Some(percent) = amount.strip_suffix('%') {
        return Some(LinkTerms {
            percent: Some((sign * loose::number(percent)?).round() as i16),
            ..LinkTerms::default()
        });
    }
    let lag = duration_in(amount, usual, day)?;
    Some(LinkTerms { lag: Length { minutes: sign * lag.minutes, ..lag }, ..LinkTerms::default() })
}

/// `Painters[2]`, `Painters[200%]`, `Painters (2)`, `Painters x2` or `2 Painters`, with whether the amount has
/// a unit, as a material's does. `None` if what stands in square brackets is no amount.
pub fn crew(item: &str) -> Option<(String, f64, bool)> {
    let amount = |text: &str| {
        let (number, word) =
            text.split_at(text.find(|letter: char| letter.is_alphabetic() || letter == '%').unwrap_or(text.len()));
        let units = loose::number(number).filter(|&units| units >= 0.0)?;
        let is_heads = ["", "men", "people", "persons", "workers", "no", "nr"].contains(&word.trim());
        Some(if word.trim() == "%" { (units / 100.0, false) } else { (units, !is_heads) })
    };
    let (name, rest) = quoted_name(item).unwrap_or_else(|| {
        let (name, rest) = item.split_at(item.rfind('[').unwrap_or(item.len()));
        (name.trim().into(), rest)
    });
    if !rest.trim().is_empty() {
        let (units, is_material) = amount(rest.trim().strip_prefix('[')?.strip_suffix(']')?)?;
        return Some((name, units, is_material)).filter(|crew| !crew.0.is_empty());
    }
    if item.starts_with('"') {
        return Some((name, 1.0, false));
    }
    let after = || {
        item.strip_suffix(')')
            .and_then(|item| item.rsplit_once('('))
            .or(item.rsplit_once(" x"))
            .or(item.rsplit_once('×'))
    };
    let before = || {
        [" x ", "x ", "×", " "].into_iter().find_map(|sign| item.split_once(sign)).map(|(count, name)| (name, count))
    };
    let counted = after()
        .into_iter()
        .chain(before())
        .find_map(|(name, count)| Some((name.trim(), amount(count).filter(|amount| !amount.1)?.0)));
    Some(
        counted
            .filter(|crew| !crew.0.is_empty())
            .map_or((name, 1.0, false), |(name, units)| (name.into(), units, false)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_in_many_spellings() {
        for text in ["1.5", "1,5d", "1.5 days?", "12 hrs", "1d 4h", "720 min", "12:00", "PT12H", "0.3 wks", "1,5 Tage"]
        {
            assert_eq!(duration(text, DAY), Some(Length { minutes: 720.0, is_elapsed: false }), "{text}");
        }
        assert_eq!(duration("2 edays", DAY), Some(Length { minutes: 2880.0, is_elapsed: true }));
        assert_eq!(["", "soon", "-1d", "2 parsecs", "1d 4", "d", "2 3"].map(|text| duration(text, DAY)), [None; 7]);
    }

    #[test]
    fn a_comma_separates_links_unless_it_is_in_a_lag() {
        assert_eq!(items("2FS+1,5d;3,4SS-2,5"), ["2FS+1,5d", "3", "4SS-2", "5"]);
        assert_eq!(items("Painters[0,5], \"Smith, J\"[2],"), ["Painters[0,5]", "\"Smith, J\"[2]"]);
    }

    #[test]
    fn the_longest_known_id_is_taken_out_of_a_link() {
        let read = |item| {
            link(item, DAY, |id| ["A", "A-1", "12"].into_iter().find(|&known| known == id))
                .map(|(id, terms)| (id, terms.kind.word(), terms.lag.minutes))
        };
        assert_eq!(read("A-1"), Some(("A-1", "FS", 0.0)));
        assert_eq!(read("A-1-2h"), Some(("A-1", "FS", -120.0)));
        assert_eq!(read("12: ff 2"), Some(("12", "FF", 960.0)));
        assert_eq!([read("123"), read("12XS")], [None; 2]);
    }
}
