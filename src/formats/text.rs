//! From bytes to text, however the file was saved.

use crate::model::{Code, Fault, limits};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// The text, and a warning if its encoding had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>), Fault> {
    limits::check_file_size(bytes.len() as u64)?;
    let marked = Encoding::for_bom(bytes).or(match bytes {
        // Every format starts with ASCII, which gives UTF-16 away even without a mark.
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let (encoding, mark_length) = marked.unwrap_or((UTF_8, 0));
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]) {
        Some(text) => Ok((without_padding(text), None)),
        None if marked.is_some() => {
            let cause = format!("it starts as {} text, but has bytes that are not", encoding.name());
            Err(Fault::new(Code::Unreadable, "The file", cause, "Save it again as UTF-8"))
        }
        None => {
            let guess = guess_code_page(bytes);
            let warning = format!(
                "The file is not UTF-8 and was read as {}. If names look wrong, save it as UTF-8.",
                guess.name()
            );
            Ok((without_padding(guess.decode_without_bom_handling(bytes).0), Some(warning)))
        }
    }
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    const SAMPLE: usize = 1 << 20;
    let first = Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let last = bytes.len().min(first + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[first..last], last == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Drops the end-of-file mark of DOS and trailing zero bytes.
fn without_padding(text: Cow<str>) -> Cow<str> {
    let length = text.trim_end_matches(|c: char| c == '\x1a' || c == '\0' || c.is_whitespace()).len();
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[..length]),
        Cow::Owned(mut text) => {
            text.truncate(length);
            Cow::Owned(text)
        }
    }
}
