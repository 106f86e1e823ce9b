//! Takes the plain text out of notes, which are stored as RTF.

use encoding_rs::{Encoding, WINDOWS_1252};
use rustc_hash::FxHashMap;

/// The groups that hold no text of the note.
const HIDDEN: [&str; 7] = ["fonttbl", "colortbl", "stylesheet", "info", "pict", "object", "fldinst"];
/// The code pages of the fonts' character sets.
const CHARSETS: [(i32, u16); 14] = [
    (0, 1252),
    (128, 932),
    (129, 949),
    (134, 936),
    (136, 950),
    (161, 1253),
    (162, 1254),
    (163, 1258),
    (177, 1255),
    (178, 1256),
    (186, 1257),
    (204, 1251),
    (222, 874),
    (238, 1250),
];
const LETTERS: [(&str, char); 12] = [
    ("par", '\n'),
    ("line", '\n'),
    ("row", '\n'),
    ("tab", '\t'),
    ("cell", '\t'),
    ("bullet", '•'),
    ("endash", '–'),
    ("emdash", '—'),
    ("lquote", '‘'),
    ("rquote", '’'),
    ("ldblquote", '“'),
    ("rdblquote", '”'),
];

#[derive(Clone, Copy)]
struct Group {
    is_hidden: bool,
    font: i32,
    /// How many characters follow a Unicode letter, for readers that do not know it.
    stand_ins: i32,
}

struct Reader {
    text: Vec<u16>,
    /// Bytes that are yet to be decoded. A letter can take several.
    pending: Vec<u8>,
    group: Group,
    outer_groups: Vec<Group>,
    encoding: &'static Encoding,
    fonts: FxHashMap<i32, &'static Encoding>,
    to_skip: i32,
}

pub fn plain_text(stored: &[u8]) -> Option<String> {
    let mut rest = stored.split(|&byte| byte == 0).next()?;
    let mut reader = Reader {
        text: Vec::new(),
        pending: Vec::new(),
        group: Group { is_hidden: false, font: 0, stand_ins: 1 },
        outer_groups: Vec::new(),
        encoding: WINDOWS_1252,
        fonts: FxHashMap::default(),
        to_skip: 0,
    };
    if !rest.starts_with(b"{\\rtf") {
        reader.pending = std::mem::take(&mut rest).into();
    }
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        match byte {
            b'\\' => rest = reader.escape(rest),
            b'{' => reader.outer_groups.push(reader.group),
            b'}' => {
                reader.decode();
                reader.group = reader.outer_groups.pop().unwrap_or(reader.group);
            }
            b'\r' | b'\n' => {}
            _ => reader.byte(byte),
        }
    }
    reader.decode();
    let text = String::from_utf16_lossy(&reader.text);
    if text.trim().is_empty() { None } else { Some(text.trim_end().into()) }
}

impl Reader {
    fn byte(&mut self, byte: u8) {
        if self.to_skip > 0 {
            self.to_skip -= 1;
        } else if !self.group.is_hidden {
            self.pending.push(byte);
        }
    }

    fn unit(&mut self, unit: u16) {
        self.decode();
        if !self.group.is_hidden {
            self.text.push(unit);
        }
    }

    fn decode(&mut self) {
        let encoding = self.fonts.get(&self.group.font).unwrap_or(&self.encoding);
        self.text.extend(encoding.decode_without_bom_handling(&self.pending).0.encode_utf16());
        self.pending.clear();
    }

    /// Reads what follows a backslash, and returns the rest.
    fn escape<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        let ascii = |bytes| std::str::from_utf8(bytes).unwrap_or_default();
        match bytes {
            [b'\'', _, _, rest @ ..] => {
                self.byte(u8::from_str_radix(ascii(&bytes[1..3]), 16).unwrap_or(b'?'));
                rest
            }
            [first, ..] if first.is_ascii_alphabetic() => {
                let (word, rest) = bytes.split_at(bytes.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
                let sign = usize::from(rest.starts_with(b"-"));
                let digits = rest[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                let (number, rest) = rest.split_at(if digits == 0 { 0 } else { sign + digits });
                self.control_word(ascii(word), ascii(number).parse().unwrap_or(0));
                rest.strip_prefix(b" ").unwrap_or(rest)
            }
            [symbol, rest @ ..] => {
                match symbol {
                    b'*' => self.group.is_hidden = true,
                    b'\\' | b'{' | b'}' => self.byte(*symbol),
                    b'~' => self.byte(b' '),
                    b'_' => self.byte(b'-'),
                    b'\r' | b'\n' => self.byte(b'\n'),
                    _ => {}
                }
                rest
            }
            [] => bytes,
        }
    }

    fn control_word(&mut self, word: &str, number: i32) {
        self.decode();
        match word {
            "ansicpg" => self.encoding = codepage::to_encoding(number as u16).unwrap_or(WINDOWS_1252),
            "f" | "deff" => self.group.font = number,
            "fcharset" => {
                let page = CHARSETS.iter().find(|charset| charset.0 == number);
                if let Some(encoding) = page.and_then(|charset| codepage::to_encoding(charset.1)) {
                    self.fonts.insert(self.group.font, encoding);
                }
            }
            "uc" => self.group.stand_ins = number,
            "u" => {
                self.unit(number as u16);
                self.to_skip = self.group.stand_ins;
            }
            _ if HIDDEN.contains(&word) => self.group.is_hidden = true,
            _ => {
                if let Some(&(_, letter)) = LETTERS.iter().find(|letter| letter.0 == word) {
                    self.unit(letter as u16);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::plain_text;

    #[test]
    fn letters_are_decoded_by_their_font_and_hidden_groups_are_dropped() {
        let rtf = br"{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Gothic;}}
{\*\generator Riched20;}\pard Caf\'e9 \{1\}\par\f1\'c4\'ee\'ec {\f2\'93\'fa}\u8364?{\pict 0102}\u-10179?\u-8704?\par
}";
        assert_eq!(plain_text(rtf).unwrap(), "Café {1}\nДом 日€😀");
    }

    #[test]
    fn a_note_can_be_plain_or_empty() {
        assert_eq!(plain_text(b"Use C:\\plans {old}\0\0").unwrap(), "Use C:\\plans {old}");
        assert_eq!(plain_text(br"{\rtf1\pard\par}"), None);
    }
}
