//! The tasks.

use crate::baselines;
use crate::custom_fields::CustomFields;
use crate::elements::Form::*;
use crate::elements::{Element, put_fields, put_if_set};
use crate::field_map::Field;
use crate::links::Links;
use crate::outline::{Outline, OutlineTask, WHOLE_PROJECT};
use crate::table::Row;
use formats::XmlWriter;

const CONSTRAINT: Field = 17;
const CONSTRAINT_DATE: Field = 18;
const LEVELLING_DELAY: Field = 20;
const SUBPROJECT_FILE: Field = 26;
const REMAINING_DURATION: Field = 31;
const ACTUAL_START: Field = 41;
pub const ACTUAL_FINISH: Field = 42;
const SUMMARY: Field = 92;
const LEVELLING_DELAY_FORMAT: Field = 178;
const EXTERNAL: Field = 232;
const ROW_IN_OTHER_FILE: Field = 255;
const SUBPROJECT_UID_OFFSET: Field = 458;
const MANUAL: Field = 1280;

/// What the number of a format of durations has added if the duration is an estimate.
const ESTIMATED: i32 = 32;

struct Timing {
    start: Field,
    finish: Field,
    duration: Field,
    format: Field,
}

const SCHEDULED: Timing = Timing { start: 35, finish: 36, duration: 29, format: 181 };
const TYPED: Timing = Timing { start: 1283, finish: 1284, duration: 1288, format: 1289 };

const IDENTITY: &[Element] = &[
    ("Name", 14, Text),
    ("Active", 1279, FlagUnless(true)),
    ("Manual", MANUAL, Flag),
    ("Type", 128, Whole),
    ("Contact", 112, Text),
    ("WBS", 16, Text),
];

const DATES_AND_PROGRESS: &[Element] = &[
    ("EarlyStart", 37, Date),
    ("EarlyFinish", 38, Date),
    ("LateStart", 39, Date),
    ("LateFinish", 40, Date),
    ("FreeSlack", 21, WholeUnless(0)),
    ("StartSlack", 438, WholeUnless(0)),
    ("FinishSlack", 439, WholeUnless(0)),
    ("FixedCost", 8, Number),
    ("FixedCostAccrual", 200, WholeUnless(3)),
    ("PercentComplete", 32, WholeUnless(0)),
    ("PercentWorkComplete", 33, WholeUnless(0)),
    ("Cost", 5, Number),
    ("ActualStart", ACTUAL_START, Date),
    ("ActualFinish", ACTUAL_FINISH, Date),
    ("ActualDuration", 28, Duration),
    ("ActualCost", 7, Number),
    ("ActualWork", 2, Work),
];

const REMAINDER_AND_CONSTRAINT: &[Element] = &[
    ("RemainingCost", 10, Number),
    ("RemainingWork", 4, Work),
    ("ConstraintType", CONSTRAINT, WholeUnless(0)),
    ("CalendarUID", 401, WholeUnless(-1)),
];

const DEADLINE_AND_LEVELLING: &[Element] = &[
    ("Deadline", 437, Date),
    ("LevelAssignments", 253, FlagUnless(true)),
    ("LevelingCanSplit", 252, FlagUnless(true)),
];

const LAST: &[Element] = &[
    ("IgnoreResourceCalendar", 399, FlagUnless(false)),
    ("Notes", 15, Notes),
    ("HideBar", 109, FlagUnless(false)),
    ("Rollup", 82, FlagUnless(false)),
    ("PhysicalPercentComplete", 1119, WholeUnless(0)),
];

pub fn write(out: &mut XmlWriter, outline: &Outline, links: &Links, custom_fields: &CustomFields) {
    for task in &outline.tasks {
        let row = task.row;
        out.group("Task", |out| {
            out.put("UID", row.uid);
            out.put("ID", task.row_number);
            put_fields(out, row, IDENTITY);
            put_place(out, task);
            put_fields(out, row, &[("Priority", 25, Whole)]);
            put_timing(out, row);
            put_role(out, task);
            put_fields(out, row, DATES_AND_PROGRESS);
            out.put_any("RemainingDuration", row.duration(REMAINING_DURATION));
            put_limits(out, row);
            put_fields(out, row, LAST);
            links.write(out, row.uid);
            custom_fields.put_values(out, row);
            baselines::of_task(out, row);
            custom_fields.put_outline_codes(out, row);
        });
    }
}

fn put_place(out: &mut XmlWriter, task: &OutlineTask) {
    let parts: Vec<String> = task.path.iter().map(u32::to_string).collect();
    out.put("OutlineNumber", if parts.is_empty() { "0".into() } else { parts.join(".") });
    out.put("OutlineLevel", parts.len());
}

/// A manual task shows what was typed. Where that is no date or duration, it shows what was scheduled.
fn put_timing(out: &mut XmlWriter, row: &Row) {
    let is_manual = row.is(MANUAL);
    let shown = if is_manual { TYPED } else { SCHEDULED };
    let start = row.date(shown.start).or(row.date(SCHEDULED.start));
    let finish = row.date(shown.finish).or(row.date(SCHEDULED.finish));
    let length = if row.duration(shown.duration).is_some() { shown } else { SCHEDULED };
    let duration = row.duration(length.duration);
    let format = row.whole(length.format);
    out.put_any("Start", start);
    out.put_any("Finish", finish);
    out.put_any("Duration", duration);
    if is_manual {
        out.put_any("ManualStart", start);
        out.put_any("ManualFinish", finish);
        out.put_any("ManualDuration", duration);
    }
    out.put_any("DurationFormat", format);
    put_fields(out, row, &[("Work", 0, Work)]);
    if row.date(ACTUAL_START).is_some() {
        put_fields(out, row, &[("Stop", 100, Date), ("Resume", 99, Date)]);
    }
    put_fields(out, row, &[("EffortDriven", 132, Flag), ("Recurring", 129, FlagUnless(false))]);
    out.put("Estimated", u8::from(format.is_some_and(|format| format & ESTIMATED != 0)));
}

fn put_role(out: &mut XmlWriter, task: &OutlineTask) {
    let row = task.row;
    let has = |field| row.whole(field).is_some_and(|number| number != 0);
    let is_whole_project = row.uid == WHOLE_PROJECT;
    let is_external = row.is(EXTERNAL) || has(ROW_IN_OTHER_FILE);
    let file = row.text(SUBPROJECT_FILE);
    // An inserted project is a summary whose tasks are in its own file.
    let is_subproject = (file.is_some() || has(SUBPROJECT_UID_OFFSET) || row.is(SUMMARY))
        && !(is_whole_project || is_external || task.has_children);
    put_fields(out, row, &[("Milestone", 24, FlagUnless(false))]);
    put_if_set(out, "Summary", task.has_children || is_whole_project || is_subproject);
    put_fields(out, row, &[("Critical", 19, FlagUnless(false))]);
    if is_subproject {
        out.put("IsSubproject", 1);
        out.put_any("SubprojectName", file);
    }
    put_if_set(out, "ExternalTask", is_external);
}

/// A constraint's date and a delay's format stay in the file when they no longer apply.
fn put_limits(out: &mut XmlWriter, row: &Row) {
    put_fields(out, row, REMAINDER_AND_CONSTRAINT);
    if row.whole(CONSTRAINT).is_some_and(|kind| kind >= 2) {
        out.put_any("ConstraintDate", row.date(CONSTRAINT_DATE));
    }
    put_fields(out, row, DEADLINE_AND_LEVELLING);
    if let Some(delay @ 1..) = row.whole(LEVELLING_DELAY) {
        out.put("LevelingDelay", delay);
        out.put_any("LevelingDelayFormat", row.whole(LEVELLING_DELAY_FORMAT));
    }
}
