//! From bytes to text, however the file was saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use model::{Code, Fault, limits, quoted};
use std::borrow::Cow;

pub struct Decoded<'b> {
    pub text: Cow<'b, str>,
    pub encoding: &'static Encoding,
    /// Whether the encoding was guessed, since nothing in the file names it.
    pub is_guess: bool,
}

/// Decodes a file in the `chosen` encoding. With none, it goes by a byte-order mark, then tries UTF-8, then goes by
/// an XML declaration, and last guesses.
pub fn decode<'b>(bytes: &'b [u8], chosen: Option<&str>) -> Result<Decoded<'b>, Fault> {
    limits::check_file_size(bytes.len() as u64)?;
    let lossy = |encoding: &'static Encoding, is_guess| Decoded {
        text: without_padding(encoding.decode_with_bom_removal(bytes).0),
        encoding,
        is_guess,
    };
    if let Some(label) = chosen {
        return Ok(lossy(named(label)?, false));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark_length) = marked.unwrap_or((UTF_8, 0));
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]) {
        Some(text) => Ok(Decoded { text: without_padding(text), encoding, is_guess: false }),
        None if marked.is_some() => {
            let cause = format!("it starts as {} text, but has bytes that are not", encoding.name());
            Err(Fault::new(Code::Unreadable, "The file", cause, "Save it again as UTF-8"))
        }
        None => {
            Ok(declared(bytes).map_or_else(|| lossy(guess_code_page(bytes), true), |encoding| lossy(encoding, false)))
        }
    }
}

pub fn named(label: &str) -> Result<&'static Encoding, Fault> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Fault::new(
            Code::Value,
            format!("The encoding {}", quoted(label)),
            "it is not known",
            "Name one such as utf-8, windows-1252 or windows-1251",
        )
    })
}

/// Every format has digits, separators and line ends early on, and their zero bytes give UTF-16 away.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let count = |is_it: fn(&[u8]) -> bool| pairs().filter(|pair| is_it(pair)).count();
    let (little, big) = (count(|pair| matches!(pair, [9..=126, 0])), count(|pair| matches!(pair, [0, 9..=126])));
    let is_text = count(|pair| pair == [0, 0]) == 0 && little.max(big) >= (pairs().count() / 8).max(2);
    is_text.then_some(if little >= big { UTF_16LE } else { UTF_16BE })
}

/// A legacy code page that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    const SAMPLE: usize = 1 << 16;
    // An XER file's currency signs are the same in every country, and would only mislead.
    let mut is_in_currencies = false;
    let lines = bytes.split(|&byte| byte == b'\n').filter(|line| {
        if line.starts_with(b"%T\t") {
            is_in_currencies = line.starts_with(b"%T\tCURRTYPE");
        }
        !is_in_currencies && !line.is_ascii()
    });
    let fields = lines.flat_map(|line| line.split(|&byte| byte == b'\t')).filter(|field| !field.is_ascii());
    let near_first_sign = fields.map(|field| &field[Encoding::ascii_valid_up_to(field).saturating_sub(64)..]);
    let sample: Vec<u8> = near_first_sign.flat_map(|field| field.iter().chain(b" ")).copied().take(SAMPLE).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}

/// Drops the end-of-file mark of DOS, and zero bytes.
fn without_padding(text: Cow<str>) -> Cow<str> {
    let text = if text.contains('\0') { text.replace('\0', "").into() } else { text };
    let length = text.trim_end_matches(|c: char| c == '\x1a' || c.is_whitespace()).len();
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[..length]),
        Cow::Owned(mut text) => {
            text.truncate(length);
            Cow::Owned(text)
        }
    }
}
