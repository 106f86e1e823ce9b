//! MS Project XML (MSPDI).

mod calendars;
mod carried;
mod codes;
mod read;
mod resources;
mod tasks;
mod write;
mod write_calendar;

pub use read::read;
pub use write::write;

use model::{ConstraintKind, LinkKind};

/// By their numbers in the file.
const LINK_KINDS: [LinkKind; 4] =
    [LinkKind::FinishFinish, LinkKind::FinishStart, LinkKind::StartFinish, LinkKind::StartStart];
/// From number 2 on; 0 is as soon, and 1 as late, as possible.
const CONSTRAINTS: [ConstraintKind; 6] = [
    ConstraintKind::StartOn,
    ConstraintKind::FinishOn,
    ConstraintKind::StartFrom,
    ConstraintKind::StartBy,
    ConstraintKind::FinishFrom,
    ConstraintKind::FinishBy,
];
const DAYS: i64 = 7;
const ELAPSED_DAYS: i64 = 8;
const PERCENT: i64 = 19;
const ELAPSED_PERCENT: i64 = 20;

/// The `FieldID` of the tasks' fields Text1 to Text30.
fn text_fields() -> impl Iterator<Item = i64> + Clone {
    (188_743_731..=188_743_746).step_by(3).chain(188_743_747..=188_743_750).chain(188_743_997..=188_744_016)
}
