//! What a file leaves open: what the user may choose, and what the reader found to choose from.

use crate::{Column, DateOrder, Preview};
use model::*;
use serde::{Deserialize, Serialize};

/// How the user wants a file to be read. Whatever is left out is detected.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// One of several projects, or of a workbook's sheets.
    pub project: Option<String>,
    pub encoding: Option<String>,
    pub date_order: Option<DateOrder>,
    /// The project's first day. This choice and those below it are only for task lists.
    pub start: Option<Day>,
    /// A list with no dates at all starts on the Monday after it.
    pub today: Option<Day>,
    pub separator: Option<char>,
    /// The row of the headings, counted from 1, or 0 if the list has none.
    pub header_row: Option<usize>,
    pub columns: Option<Vec<Column>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    /// The file itself is a planner's, and not a project file that was made from one.
    pub is_import: bool,
    /// A benchmark file is neither this nor an import.
    pub is_project_file: bool,
    pub encoding: Option<String>,
    pub is_encoding_in_doubt: bool,
    pub offers: Vec<Offer>,
    pub chosen: usize,
    pub preview: Option<Preview>,
}

/// A project or a sheet that a file holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    /// No other offer has the same id.
    pub id: String,
    pub name: String,
    pub tasks: usize,
}

impl Survey {
    /// Takes the offer that is `wanted`, by its id or else its name; or the largest, with a note.
    pub fn choose(offers: Vec<Offer>, wanted: Option<&str>, noun: &str, notes: &mut Notes) -> Result<Self, Fault> {
        let listed = name_list(offers.iter().map(|offer| offer.id.as_str()));
        let largest = |fits: &dyn Fn(&Offer) -> bool| {
            (0..offers.len()).rev().filter(|&nth| fits(&offers[nth])).max_by_key(|&nth| offers[nth].tasks)
        };
        let chosen = match wanted {
            Some(wanted) => {
                let is_alike = |text: &str| text.trim().to_lowercase() == wanted.trim().to_lowercase();
                let found = largest(&|offer| offer.id == wanted)
                    .or(largest(&|offer| is_alike(&offer.id)))
                    .or(largest(&|offer| is_alike(&offer.name)));
                found.ok_or_else(|| {
                    Fault::new(
                        Code::UnknownId,
                        "The file",
                        format!("it has no {noun} {}", quoted(wanted)),
                        format!("Choose one of {listed}"),
                    )
                })?
            }
            None => largest(&|_| true).unwrap_or(0),
        };
        if wanted.is_none() && offers.len() > 1 {
            let text = format!(
                "The file holds {} {noun}s, and the largest, {}, was opened. The others can be chosen (--project)",
                offers.len(),
                quoted(&offers[chosen].id)
            );
            for offer in offers.iter().filter(|offer| offer.id != offers[chosen].id) {
                notes.about(NoteKind::LeftOut, &text, &offer.id);
            }
        }
        Ok(Self { offers, chosen, ..Self::default() })
    }
}
