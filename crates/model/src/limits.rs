//! The largest input that is accepted. `docs/guide/command-line.md` lists these for users.

use crate::fault::{Code, Fault};
use crate::message::{ItemKind, Message};

pub const FILE_BYTES: u64 = 256 << 20;
pub const NESTING: usize = 64;
pub const HORIZON_YEARS: i16 = 200;
pub const HORIZON_PERIODS: i64 = 1 << 31;
/// The largest coordinate, size, distance, capacity or speed. It keeps every sum and product finite.
pub const MAGNITUDE: f64 = 1e9;
/// The most cells along one axis of a curve's grid. It keeps the count of all cells within 128 bits.
pub const CELLS: f64 = 1e12;

/// A limit on how many there are of something.
#[derive(Clone, Copy)]
pub struct Count {
    what: &'static str,
    pub most: usize,
}

pub const TASKS: Count = Count { what: "tasks", most: 1_000_000 };
pub const WORKSPACES: Count = Count { what: "locations", most: 200_000 };
pub const LINKS: Count = Count { what: "links", most: 5_000_000 };
/// Recurring holidays, and shutdowns in formats that list each day, are written out.
pub const EXCEPTIONS: Count = Count { what: "calendar exceptions, once they are written out,", most: 2_000_000 };
pub const OVERLAPS: Count = Count { what: "pairs of overlapping locations", most: 10_000_000 };

/// Workspaces that each hold the one before twice would otherwise double the work 64 times over.
pub const FACES: Count =
    Count { what: "triangles in its shapes, once their references are written out,", most: 10_000_000 };

impl Count {
    pub fn check(self, count: usize) -> Result<(), Fault> {
        if count <= self.most {
            return Ok(());
        }
        let cause = format!("it has more {} than the limit of {}", self.what, with_commas(self.most as u64));
        Err(Fault::new(Code::Limit, "The project", cause, "Split it into smaller projects"))
    }
}

pub fn check_file_size(bytes: u64) -> Result<(), Fault> {
    if bytes <= FILE_BYTES {
        return Ok(());
    }
    let cause = format!("it is larger than the limit of {} MiB", FILE_BYTES >> 20);
    Err(Fault::new(Code::Limit, "The file", cause, "Split the project, or save it without indentation"))
}

pub fn check_outline_depth(depth: usize, summary: &str) -> Result<(), Fault> {
    if depth <= NESTING {
        return Ok(());
    }
    let cause = format!("it lies deeper in the WBS than the limit of {NESTING} levels");
    let item = Message::joined(["Summary ".into(), Message::item(ItemKind::Summary, summary)]);
    Err(Fault::new(Code::Limit, item, cause, "Flatten the WBS"))
}

/// `1 task` or `1,200 tasks`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(count as u64), if count == 1 { "" } else { "s" })
}

/// `1234567` as `1,234,567`.
pub fn with_commas(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}
