//! Cells that hold several items, and names that need quotes to stay one item.

use super::lengths::unit;
use super::marks::is_blank;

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
                && unit(word).is_some()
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
pub fn quoted_name(item: &str) -> Option<(String, &str)> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_separates_links_unless_it_is_in_a_lag() {
        assert_eq!(items("2FS+1,5d;3,4SS-2,5"), ["2FS+1,5d", "3", "4SS-2", "5"]);
        assert_eq!(items("Painters[0,5], \"Smith, J\"[2],"), ["Painters[0,5]", "\"Smith, J\"[2]"]);
    }
}
