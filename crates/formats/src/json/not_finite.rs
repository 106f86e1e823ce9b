//! `NaN`, `Infinity` and `1e999` are not JSON, but programs write them. They are passed to the reader,
//! which can then say whose they are.

/// Begins the text that stands for such a number.
pub const MARK: char = '\u{1}';

/// The same JSON with those numbers as marked texts; `None` if it has none.
pub fn marked(json: &str) -> Option<String> {
    let mut result = String::new();
    let mut rest = json;
    while !rest.is_empty() {
        let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || "+-.".contains(letter);
        let length = match rest.chars().next()? {
            '"' => quoted_length(rest)?,
            first if is_in_word(first) => rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()),
            other => other.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        match token.parse::<f64>() {
            Ok(number) if !number.is_finite() => result += &format!("\"\\u0001{number}\""),
            _ => result += token,
        }
        rest = after;
    }
    (result != json).then_some(result)
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    let closes = |byte: u8| {
        !std::mem::take(&mut is_escaped) && {
            is_escaped = byte == b'\\';
            byte == b'"'
        }
    };
    Some(text.bytes().position(closes)? + 1)
}
