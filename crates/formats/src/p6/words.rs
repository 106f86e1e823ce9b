//! P6's codes: as an XER file spells each, as its XML does, and what it means here.

use model::*;
use planning::LagCalendar;

pub type Words<T> = &'static [(&'static str, &'static str, T)];

pub const LINK_KINDS: Words<LinkKind> = &[
    ("PR_FS", "Finish to Start", LinkKind::FinishStart),
    ("PR_SS", "Start to Start", LinkKind::StartStart),
    ("PR_FF", "Finish to Finish", LinkKind::FinishFinish),
    ("PR_SF", "Start to Finish", LinkKind::StartFinish),
];

pub const ON_RESOURCES: &str = "TT_Rsrc";
pub const ROLES: Words<Role> = &[
    ("TT_Task", "Task Dependent", Role::Work),
    (ON_RESOURCES, "Resource Dependent", Role::Work),
    ("TT_Mile", "Start Milestone", Role::StartMilestone),
    ("TT_FinMile", "Finish Milestone", Role::FinishMilestone),
    ("TT_LOE", "Level of Effort", Role::LevelOfEffort),
    ("TT_WBS", "WBS Summary", Role::Overview),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Waiting,
    Active,
    Complete,
}

pub const STATUSES: Words<Status> = &[
    ("TK_NotStart", "Not Started", Status::Waiting),
    ("TK_Active", "In Progress", Status::Active),
    ("TK_Complete", "Completed", Status::Complete),
];

/// The kind, and whether it is mandatory; `None` for as late as possible.
pub const CONSTRAINTS: Words<Option<(ConstraintKind, bool)>> = &[
    ("CS_MSOA", "Start On or After", Some((ConstraintKind::StartFrom, false))),
    ("CS_MSOB", "Start On or Before", Some((ConstraintKind::StartBy, false))),
    ("CS_MSO", "Start On", Some((ConstraintKind::StartOn, false))),
    ("CS_MEOA", "Finish On or After", Some((ConstraintKind::FinishFrom, false))),
    ("CS_MEOB", "Finish On or Before", Some((ConstraintKind::FinishBy, false))),
    ("CS_MEO", "Finish On", Some((ConstraintKind::FinishOn, false))),
    ("CS_MANDSTART", "Mandatory Start", Some((ConstraintKind::StartOn, true))),
    ("CS_MANDFIN", "Mandatory Finish", Some((ConstraintKind::FinishOn, true))),
    ("CS_ALAP", "As Late As Possible", None),
];

pub const RESOURCE_KINDS: Words<ResourceKind> = &[
    ("RT_Labor", "Labor", ResourceKind::Labour),
    ("RT_Equip", "Nonlabor", ResourceKind::Equipment),
    ("RT_Mat", "Material", ResourceKind::Material),
];

pub const LAG_CALENDARS: Words<LagCalendar> = &[
    ("rcal_Predecessor", "Predecessor Activity Calendar", LagCalendar::Predecessor),
    ("rcal_Successor", "Successor Activity Calendar", LagCalendar::Successor),
    ("rcal_ProjDefault", "Project Default Calendar", LagCalendar::Project),
    ("rcal_24Hour", "24 Hour Calendar", LagCalendar::Elapsed),
];

/// Only P6 XML has a single field for work out of sequence. An XER file has two flags.
pub const SEQUENCES: Words<OutOfSequence> = &[
    ("retained", "Retained Logic", OutOfSequence::Retained),
    ("override", "Progress Override", OutOfSequence::Override),
    ("actual", "Actual Dates", OutOfSequence::ActualDates),
];

pub const FLAGS: Words<bool> =
    &[("Y", "1", true), ("N", "0", false), ("true", "true", true), ("false", "false", false)];

/// The codes that are only written, and never read.
const OTHERS: Words<()> = &[
    ("CA_Base", "Global", ()),
    ("CA_Project", "Project", ()),
    ("CA_Rsrc", "Resource", ()),
    ("CP_Drtn", "Duration", ()),
    ("DT_FixedDrtn", "Fixed Duration and Units/Time", ()),
    ("AS_Project", "Project", ()),
    ("WS_Open", "Active", ()),
    ("COST_PER_QTY", "Price / Unit", ()),
];

/// What a code means, in either of its spellings and in any case.
pub fn meaning<T: Copy>(words: Words<T>, word: &str) -> Option<T> {
    words
        .iter()
        .find(|(xer, xml, _)| xer.eq_ignore_ascii_case(word) || xml.eq_ignore_ascii_case(word))
        .map(|word| word.2)
}

pub fn code<T: Copy + PartialEq>(words: Words<T>, meaning: T) -> &'static str {
    words.iter().find(|word| word.2 == meaning).map_or("", |word| word.0)
}

pub fn in_xml(code: &str) -> &str {
    fn find<T>(words: Words<T>, code: &str) -> Option<&'static str> {
        words.iter().find(|word| word.0 == code).map(|word| word.1)
    }
    let found = find(LINK_KINDS, code)
        .or(find(ROLES, code))
        .or(find(STATUSES, code))
        .or(find(CONSTRAINTS, code))
        .or(find(RESOURCE_KINDS, code));
    found
        .or(find(LAG_CALENDARS, code))
        .or(find(SEQUENCES, code))
        .or(find(FLAGS, code))
        .or(find(OTHERS, code))
        .unwrap_or(code)
}
