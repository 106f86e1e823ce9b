//! The fragment of a share link: `v1.hotel.9&tab=crews` for an example, or `v1.LENGTH.CHECKSUM.DATA`.

use crate::Metadata;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use examples::Example;
use model::{Code, Fault};
use std::io::{Read, Write};

const VERSION: u32 = 1;
/// The most bytes that a link may unpack to.
pub const MOST_BYTES: u64 = 32 << 20;
/// Mail and chat programs cut or refuse links that are longer than this.
pub const MOST_LETTERS_IN_MAIL: usize = 8000;

#[derive(Debug, PartialEq)]
pub enum Content {
    Example(Example),
    /// The bytes are a project file.
    Project(Metadata, Vec<u8>),
}

#[derive(Debug, PartialEq)]
pub struct Link {
    pub content: Content,
    /// The text of a [`view::ViewState`].
    pub view_state: String,
}

/// Whether a fragment has the form of a share link. Any other fragment is left alone.
pub fn is_link(fragment: &str) -> bool {
    fragment.strip_prefix('v').is_some_and(|rest| rest.starts_with(|letter: char| letter.is_ascii_digit()))
}

/// The example and the view state, if the link is a valid one to an example.
pub fn example_in(fragment: &str) -> Option<(Example, String)> {
    match Link::of_example(unbroken(fragment).strip_prefix(&format!("v{VERSION}."))?).ok()? {
        Link { content: Content::Example(example), view_state } => Some((example, view_state)),
        _ => None,
    }
}

fn unbroken(fragment: &str) -> String {
    let breaks = ["%20", "%0A", "%0D"].into_iter();
    breaks.fold(fragment.replace(char::is_whitespace, ""), |text, code| text.replace(code, ""))
}

fn checksum(data: &str) -> String {
    let mut sum = flate2::Crc::new();
    sum.update(data.as_bytes());
    format!("{:08x}", sum.sum())
}

fn fault(code: Code, cause: impl Into<model::Message>, remedy: &str) -> Fault {
    Fault::new(code, "The link", cause.into(), remedy)
}

fn cut_off(detail: &str) -> Fault {
    fault(Code::Unreadable, format!("it was cut off{detail}"), "Copy the whole link, or ask the sender for a file")
}

fn altered() -> Fault {
    fault(Code::Unreadable, "it was altered on its way", "Ask the sender for it again, or for a file")
}

impl Link {
    pub fn text(&self) -> String {
        let Self { content, view_state } = self;
        match content {
            Content::Example(example) if view_state.is_empty() => format!("v{VERSION}.{}", example.word()),
            Content::Example(example) => format!("v{VERSION}.{}.{}&{view_state}", example.word(), view_state.len()),
            Content::Project(metadata, file) => {
                let mut packer = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::best());
                let heading = format!("{}\n{view_state}\n", metadata.text());
                let packed = packer.write_all(heading.as_bytes()).and_then(|()| packer.write_all(file));
                let data = BASE64.encode(packed.and_then(|()| packer.finish()).unwrap_or_default());
                format!("v{VERSION}.{}.{}.{data}", data.len(), checksum(&data))
            }
        }
    }

    /// Line breaks that mail has put in, and punctuation after the end, do no harm.
    pub fn read(fragment: &str, most_bytes: u64) -> Result<Self, Fault> {
        let text = unbroken(fragment);
        let (version, rest) = text.split_once('.').ok_or_else(|| cut_off(""))?;
        match version.strip_prefix('v').and_then(|number| number.parse::<u32>().ok()) {
            Some(VERSION) if rest.starts_with(|letter: char| letter.is_ascii_digit()) => Self::unpack(rest, most_bytes),
            Some(VERSION) => Self::of_example(rest),
            Some(later) if later > VERSION => Err(fault(
                Code::Version,
                "it was made by a later version of Elbowroom",
                "Reload this page with a connection, so that it is updated, and open the link again",
            )),
            _ => Err(altered()),
        }
    }

    fn of_example(text: &str) -> Result<Self, Fault> {
        let (word, view_state) = text.trim_end_matches(['.', ',', ')', '>']).split_once('&').unzip();
        let word = word.unwrap_or(text.trim_end_matches(['.', ',', ')', '>']));
        // The view state's length may be left out of a link that is typed.
        let (word, length) = word.split_once('.').unwrap_or((word, "0"));
        if view_state.map_or(0, str::len) < length.parse().map_err(|_| altered())? {
            return Err(cut_off(""));
        }
        match Example::ALL.into_iter().chain(Example::RETIRED).find(|example| example.word().starts_with(word)) {
            Some(example) if example.word() == word => {
                Ok(Self { content: Content::Example(example), view_state: view_state.unwrap_or_default().into() })
            }
            Some(_) if view_state.is_none() => Err(cut_off("")),
            _ => Err(altered()),
        }
    }

    fn unpack(text: &str, most_bytes: u64) -> Result<Self, Fault> {
        let [length, sum, data] = text.splitn(3, '.').collect::<Vec<_>>()[..] else { return Err(cut_off("")) };
        let length: usize = length.parse().map_err(|_| altered())?;
        if data.len() < length {
            return Err(cut_off(&format!(", with {} of its {length} letters left", data.len())));
        }
        let data = data.get(..length).filter(|data| checksum(data) == sum).ok_or_else(altered)?;
        let packed = BASE64.decode(data).map_err(|_| altered())?;
        let mut bytes = Vec::new();
        let mut unpacker = flate2::read::DeflateDecoder::new(&packed[..]).take(most_bytes + 1);
        if unpacker.read_to_end(&mut bytes).map_err(|_| altered())? as u64 > most_bytes {
            let cause = format!("once unpacked, it is larger than the limit of {} MiB", most_bytes >> 20);
            return Err(fault(Code::Limit, cause, "Ask the sender for a file"));
        }
        let [metadata, view_state, file] = bytes.splitn(3, |&byte| byte == b'\n').collect::<Vec<_>>()[..] else {
            return Err(altered());
        };
        let metadata = Metadata { tried: None, ..Metadata::read(metadata) };
        Ok(Self {
            content: Content::Project(metadata, file.into()),
            view_state: String::from_utf8_lossy(view_state).into(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use formats::write_project;
    use proptest::prelude::*;
    use test_random::seeded;

    fn hotel() -> Link {
        let project = test_support::opened_example(Example::Hotel).project;
        let file = write_project(&project, Some(&Example::Hotel.schedule(&project).unwrap()));
        let metadata = Metadata { stem: "отель\n".into(), ..Metadata::default() };
        Link { content: Content::Project(metadata, file), view_state: "tab=crews".into() }
    }

    fn cause(text: &str) -> String {
        Link::read(text, MOST_BYTES).unwrap_err().cause.to_string()
    }

    #[test]
    fn the_hotel_fits_in_a_mail_and_outlasts_its_line_breaks() {
        let text = hotel().text();
        assert!(text.len() < MOST_LETTERS_IN_MAIL - 200, "{}", text.len());
        let mailed = format!("{}\r\n{}%20{}).", &text[..70], &text[70..140], &text[140..]);
        assert_eq!(Link::read(&mailed, MOST_BYTES).unwrap(), hotel());
    }

    #[test]
    fn wherever_a_link_is_cut_or_a_letter_is_changed_it_says_so() {
        let text = hotel().text();
        for end in 2..text.len() {
            assert!(cause(&text[..end]).contains("cut off"), "{end}");
        }
        for at in text.rfind('.').unwrap() + 1..text.len() {
            let other = if &text[at..=at] == "A" { "B" } else { "A" };
            assert!(cause(&[&text[..at], other, &text[at + 1..]].concat()).contains("altered"), "{at}");
        }
        assert!(cause(&text.replacen("v1", "v2", 1)).contains("later version"));
        assert!(cause("v1.hot").contains("cut off") && cause("v1.motel").contains("altered"));
    }

    #[test]
    fn a_link_that_unpacks_past_the_limit_is_refused() {
        let content = Content::Project(Metadata::default(), vec![b' '; (1 << 20) + 1]);
        let fault = Link::read(&Link { content, view_state: String::new() }.text(), 1 << 20).unwrap_err();
        assert_eq!((fault.code, fault.cause.to_string().contains("1 MiB")), (Code::Limit, true));
    }

    #[test]
    fn the_first_releases_link_holds_its_project_file() {
        let link = Link::read(include_str!("../../../tests/cases/released/link-1.txt"), MOST_BYTES).unwrap();
        let file = include_bytes!("../../../tests/cases/released/project-1.json");
        let metadata = Metadata { stem: "house".into(), ..Metadata::default() };
        assert_eq!(link, Link { content: Content::Project(metadata, file.into()), view_state: "task=2".into() });
    }

    proptest! {
        #![proptest_config(seeded(2000))]
        #[test]
        fn damage_that_passes_the_checksum_gives_a_fault_or_a_link(at: usize, cut in 0..9usize, text in "[-.&%=v0-9A-Z_é]{0,4}") {
            let sample = include_str!("../../../tests/cases/released/link-1.txt").trim();
            let damaged = |own: &str| [&own[..at % own.len()], &text, &own[(at % own.len() + cut).min(own.len())..]].concat();
            let data = damaged(sample.rsplit('.').next().unwrap());
            for text in [damaged(&sample[..30]) + &sample[30..], format!("v1.{}.{}.{data}", data.len(), checksum(&data))] {
                match Link::read(&text, MOST_BYTES) {
                    Ok(link) => prop_assert_eq!(Link::read(&link.text(), MOST_BYTES).unwrap(), link),
                    Err(fault) => prop_assert!(["cut off", "altered", "later"].iter().any(|cause| fault.cause.to_string().contains(cause))),
                }
            }
        }
    }

    #[test]
    fn an_example_is_a_few_words() {
        let link = Link { content: Content::Example(Example::FiveWorkers), view_state: "tab=site".into() };
        assert_eq!(link.text(), "v1.five-workers.8&tab=site");
        assert_eq!(Link::read(&link.text(), MOST_BYTES).unwrap(), link);
        assert!((17..link.text().len()).all(|end| cause(&link.text()[..end]).contains("cut off")));
        assert_eq!(Link::read("v1.five-workers&tab=site.", MOST_BYTES).unwrap(), link);
        assert_eq!(example_in("v1.five-%0Aworkers&tab=site."), Some((Example::FiveWorkers, link.view_state)));
        assert_eq!(["v2.hotel", "v1.hot", &hotel().text()].map(example_in), [None, None, None]);
    }
}
