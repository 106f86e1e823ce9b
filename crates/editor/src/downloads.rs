//! Writes the open project as a file to download, or as a share link.

use crate::project::{Content, Shown};
use edit::Direction;
use formats::{Spreadsheet, Target, Written, write, write_project, write_project_with, write_schedule};
use model::{Faults, Keyword};
use protocol::{Download, Export, Shared};
use storage::Metadata;
use storage::link::{self, Link};

const WITHOUT_SCHEDULE: &str = "The project has no schedule as it is. To open this file again, choose “Open it to mend” in the list of its faults.";

pub fn download(content: &Content, shown: &Shown, what: Export) -> Result<Download, Faults> {
    let project = &content.document.project;
    let levelled = shown.levelled();
    let json = |ending: &str, bytes| Download {
        name: format!("{}{ending}.json", content.stem),
        bytes,
        warnings: if shown.out_of_date.is_some() { vec![WITHOUT_SCHEDULE.into()] } else { Vec::new() },
        what,
    };
    Ok(match what {
        Export::For { target, links_moves } => {
            shown.require_up_to_date()?;
            // P6 looks for its own XML under the usual ending.
            let ending = if target == Target::P6Xml { "p6.xml" } else { target.word() };
            let name = format!("{}{}.{ending}", content.stem, if levelled.is_some() { ".levelled" } else { "" });
            let Written { bytes, warnings } = write(&content.document, levelled, target, links_moves)?;
            Download { name, bytes, warnings, what }
        }
        Export::Schedule => {
            shown.require_up_to_date()?;
            json(".schedule", write_schedule(project, &shown.schedule))
        }
        Export::Project => json("", write_project(project, None)),
        Export::ScheduledProject => {
            json(if levelled.is_some() { ".scheduled" } else { "" }, whole_file(content, shown))
        }
        Export::Saved => json("", whole_file(content, shown)),
    })
}

pub fn table_workbook(content: &Content, shown: &Shown, rows: &Spreadsheet) -> Result<Download, Faults> {
    shown.require_up_to_date()?;
    Ok(Download {
        name: format!("{}.table.xlsx", content.stem),
        bytes: rows.to_workbook(content.document.project.timescale.origin())?,
        warnings: Vec::new(),
        what: Export::For { target: Target::Xlsx, links_moves: false },
    })
}

/// The project file with the schedule that is shown, and with the scenarios.
fn whole_file(content: &Content, shown: &Shown) -> Vec<u8> {
    write_project_with(&content.document.project, shown.attachments(content))
}

pub fn share_link(content: &Content, shown: &Shown, view_state: String) -> Shared {
    // A search that is under way is not yet an undo step, so the schedule is compared too.
    let is_untouched =
        content.history.next(Direction::Undo).is_none() && content.saved.as_deref() == Some(&shown.schedule);
    let (linked, unpacked_bytes) = match content.example {
        Some(example) if is_untouched => (link::Content::Example(example), 0),
        _ => {
            let metadata =
                Metadata { stem: content.stem.clone(), unlevelled: shown.is_unlevelled(), ..Metadata::default() };
            let file = whole_file(content, shown);
            // The three parts have a separator between each two.
            let unpacked_bytes = metadata.text().len() + view_state.len() + file.len() + 2;
            (link::Content::Project(metadata, file), unpacked_bytes)
        }
    };
    Shared { fragment: Link { content: linked, view_state }.text(), unpacked_bytes, stem: content.stem.clone() }
}
