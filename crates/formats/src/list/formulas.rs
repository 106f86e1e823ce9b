//! Keeps a spreadsheet from taking text in a CSV file for a formula.

use std::borrow::Cow;

const SIGNS: [char; 4] = ['=', '+', '-', '@'];
/// An Excel that splits at semicolons or tabs does not see our quotes, so a new cell begins after each of these.
const BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

pub fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '\'']).starts_with(['\t', '\r']) || has_sign(text)
}

fn has_sign(text: &str) -> bool {
    text.trim_start_matches([' ', '\'', '"']).starts_with(SIGNS)
}

/// Puts an apostrophe wherever a formula could begin.
pub fn guarded_cell(text: &str) -> String {
    let mut guarded = String::new();
    for (nth, part) in text.split_inclusive(BREAKS).enumerate() {
        if has_sign(part) || nth == 0 && looks_like_formula(part) {
            guarded.push('\'');
        }
        guarded += part;
    }
    guarded
}

/// Takes out the apostrophes that [`guarded_cell`] puts in.
pub fn unguarded_cell(text: &str) -> Cow<'_, str> {
    if !text.contains('\'') {
        return text.into();
    }
    let unguarded = |(nth, part): (usize, &'_ str)| match part.strip_prefix('\'') {
        Some(rest) if has_sign(rest) || nth == 0 && looks_like_formula(rest) => rest.to_string(),
        _ => part.to_string(),
    };
    text.split_inclusive(BREAKS).enumerate().map(unguarded).collect::<String>().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_part_of_a_cell_begins_a_formula_and_each_reads_back() {
        let texts = ["=1", "a;=1;", "a\t @x", "a\r\n-b", "a;\"+1\"", "a;'=1", "'=1", "\tx", "it's; fine"];
        let guarded = ["'=1", "a;'=1;", "a\t' @x", "a\r\n'-b", "a;'\"+1\"", "a;''=1", "''=1", "'\tx", "it's; fine"];
        assert_eq!(texts.map(guarded_cell), guarded);
        assert_eq!(guarded.map(unguarded_cell), texts);
    }
}
