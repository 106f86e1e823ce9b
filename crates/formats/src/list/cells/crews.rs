//! Crews with their sizes, such as `Painters[2]`.

use super::items::quoted_name;
use crate::list::vocabulary::{Vocabulary, words};
use crate::loose;
use std::sync::LazyLock;

/// After a number, these words give the size of a machine or a gang, and not how many there are.
static MEASURES: LazyLock<Vocabulary<()>> = LazyLock::new(|| Vocabulary::new([((), MEASURE_WORDS)]));
const MEASURE_WORDS: &str = "t te to ton tons tonne tonnes tonner tonnen tonelada toneladas tn kg lb m mm cm metre meter \
    metres meters ft foot feet in inch yd yard cy cu cubic l litre liter gal gallon kw kva hp ps v volt amp bar psi cfm \
    wheel wheeler axle phase post deg degree man men mann person т тн м квт";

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
        let by_sign = [" x ", "x ", "×"].into_iter().find_map(|sign| item.split_once(sign));
        let by_space = item.split_once(' ').filter(|(number, name)| is_count(number, name));
        by_sign.into_iter().chain(by_space).map(|(count, name)| (name, count))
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

/// Whether the number before a name counts it, as in `2 Painters`, or is part of it, as in `50 Ton Crane`.
fn is_count(number: &str, name: &str) -> bool {
    /// More than this before a name in the singular is a model's number, as in `360 Excavator`.
    const MOST_OF_A_SINGULAR: f64 = 20.0;
    let words = words(name);
    let has_own_number = name.starts_with(|letter: char| letter.is_ascii_digit());
    let is_measure = |word: &String| MEASURES.get(word).is_some();
    let is_size = words.len() > 1 && !has_own_number && words.first().is_some_and(is_measure);
    let is_plural = words.iter().any(|word| word.ends_with('s') || word.ends_with("men") || !word.is_ascii());
    !is_size && loose::number(number).is_some_and(|count| count <= MOST_OF_A_SINGULAR || is_plural)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_in_a_name_is_not_a_count() {
        for name in ["50 Ton Crane", "8 t digger", "360 Excavator", "3 Phase Generator", "4 man gang", "12 m boom"] {
            assert_eq!(crew(name), Some((name.into(), 1.0, false)));
        }
        let counted = ["2 x 50 Ton Crane", "50 Ton Crane[2]", "50 Ton Crane (2)", "2 50 Ton Crane"];
        assert_eq!(counted.map(crew), counted.map(|_| Some(("50 Ton Crane".into(), 2.0, false))));
        assert_eq!(["40 Labourers", "3 Maler", "2 men"].map(|item| crew(item).unwrap().1), [40.0, 3.0, 2.0]);
    }
}
