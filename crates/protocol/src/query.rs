//! Requests that leave the project as it is, and their answers.

use crate::variant::Variant;
use edit::scenarios::Staleness;
use edit::sheet::Table;
use formats::{Spreadsheet, Target};
use model::{Fault, Faults};
use serde::{Deserialize, Serialize};
use view::measures::{Fit, FitWish};
use view::setup::{FloorPlan, Review};
use view::{Cells, Findings, Outline, Plan, Question};

/// A query is answered even while a search is under way, and does not end it.
#[derive(Serialize, Deserialize)]
pub enum Query {
    Export(Export),
    /// Asks for these rows, which the task table shows, as an Excel workbook.
    Workbook(Spreadsheet),
    Findings(Question),
    Fit(FitWish),
    Review,
    /// Asks for the plan of the storey that is nearest to this height.
    FloorPlan(f64),
    Cells(Table),
    Variant(Variant),
    /// Asks for a share link that opens with the view state of this text.
    Share(String),
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    /// No project is open, or the question is about items that the project no longer has.
    None,
    Download(Download),
    NotExported(Faults),
    Findings(Result<Box<Findings>, Fault>),
    Fit(Fit),
    Review(Box<Review>),
    FloorPlan(Box<FloorPlan>),
    Cells(Cells),
    /// A scenario comes with what it lacks, if the project has moved on from it.
    Variant(Result<Box<(Outline, Plan)>, Faults>, Option<Staleness>),
    Shared(Shared),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Export {
    Project,
    ScheduledProject,
    /// The project with its schedule, to be written over the file that the user has chosen.
    Saved,
    Schedule,
    For {
        target: Target,
        links_moves: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Download {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
    pub what: Export,
}

/// A share link.
#[derive(Clone, Serialize, Deserialize)]
pub struct Shared {
    pub fragment: String,
    pub unpacked_bytes: usize,
    /// The start of the names of downloads.
    pub stem: String,
}
