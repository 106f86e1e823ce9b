//! The numbers by which MS Project's files name kinds of link, constraints, formats and fields.

use model::{ConstraintKind, LinkKind};

/// The kinds of link, indexed by their numbers in the file.
pub const LINK_KINDS: [LinkKind; 4] =
    [LinkKind::FinishFinish, LinkKind::FinishStart, LinkKind::StartFinish, LinkKind::StartStart];
/// The kinds of constraint from number 2 on. Number 0 is "as soon as possible", and 1 is "as late as possible".
pub const CONSTRAINTS: [ConstraintKind; 6] = [
    ConstraintKind::StartOn,
    ConstraintKind::FinishOn,
    ConstraintKind::StartFrom,
    ConstraintKind::StartBy,
    ConstraintKind::FinishFrom,
    ConstraintKind::FinishBy,
];
pub const DAYS: i64 = 7;
pub const ELAPSED_DAYS: i64 = 8;
pub const PERCENT: i64 = 19;
pub const ELAPSED_PERCENT: i64 = 20;

/// The `FieldID` of the tasks' fields Text1 to Text30.
pub fn text_fields() -> impl Iterator<Item = i64> + Clone {
    (188_743_731..=188_743_746).step_by(3).chain(188_743_747..=188_743_750).chain(188_743_997..=188_744_016)
}

/// Whether a format of durations is one of elapsed time. The number of an estimated format has 32 added.
pub fn is_elapsed(format: i64) -> bool {
    matches!(format & 31, 4 | 6 | 8 | 10 | 12 | ELAPSED_PERCENT)
}

/// A task's `Type`.
pub const FIXED_DURATION: &str = "1";
/// The `Type` of an assignment's `TimephasedData` that holds its remaining work.
pub const REMAINING_WORK: &str = "1";
/// The `ResourceUID` of the assignment that a task with no resources has.
pub const NOBODY: &str = "-65535";

pub fn is_nobody(resource_uid: Option<&str>) -> bool {
    matches!(resource_uid, None | Some(NOBODY | "-1" | "0" | ""))
}
