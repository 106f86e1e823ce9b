//! The assignments of resources to tasks.

use crate::contours::{self, TaskClocks};
use crate::elements::Form::*;
use crate::elements::{Element, put_fields};
use crate::field_map::Field;
use crate::outline::Outline;
use crate::table::Row;
use crate::{baselines, tasks};
use formats::XmlWriter;
use rustc_hash::FxHashSet;

const TASK: Field = 1;
const RESOURCE: Field = 2;
const WORK: Field = 8;
const ACTUAL_WORK: Field = 10;
const REMAINING_WORK: Field = 12;
const START: Field = 20;
const FINISH: Field = 21;
const RESUME: Field = 24;
const LEVELLING_DELAY_FORMAT: Field = 55;
const LEVELLING_DELAY: Field = 145;
const STOP: Field = 264;

const COST_AND_FINISH: &[Element] = &[
    ("ActualWork", ACTUAL_WORK, Work),
    ("Cost", 26, Number),
    ("CostRateTable", 80, WholeUnless(0)),
    ("RateScale", 270, WholeUnless(0)),
    ("Delay", 25, WholeUnless(0)),
    ("Finish", FINISH, Date),
];

const NOTES_AND_OVERTIME: &[Element] = &[
    ("Notes", 71, Notes),
    ("OvertimeWork", 9, Work),
    ("RemainingCost", 29, Number),
    ("RemainingOvertimeWork", 14, Work),
];

pub struct Assignment<'t> {
    pub row: Row<'t>,
    task: &'t Row<'t>,
}

/// The assignments of the tasks that are in the outline. A resource is assigned to a task only once.
pub fn of_tasks<'t>(rows: Vec<Row<'t>>, outline: &Outline<'t>) -> Vec<Assignment<'t>> {
    let mut pairs = FxHashSet::default();
    let mut assignments = Vec::new();
    for row in rows {
        let Some(task) = row.whole(TASK).and_then(|uid| outline.task(uid)) else { continue };
        if pairs.insert((task.row.uid, row.whole(RESOURCE))) {
            assignments.push(Assignment { row, task: task.row });
        }
    }
    assignments
}

pub fn write(out: &mut XmlWriter, assignments: &[Assignment], clocks: &TaskClocks) {
    for assignment in assignments {
        out.group("Assignment", |out| put_assignment(out, assignment, clocks));
    }
}

/// The file has no actual dates of assignments. They follow from the work that is done.
fn put_assignment(out: &mut XmlWriter, Assignment { row, task }: &Assignment, clocks: &TaskClocks) {
    let is_task_finished = task.date(tasks::ACTUAL_FINISH).is_some();
    let is_started = is_task_finished || !row.work(ACTUAL_WORK).is_zero();
    let is_finished = is_task_finished || is_started && row.work(REMAINING_WORK).is_zero();
    out.put("UID", row.uid);
    put_fields(out, row, &[("TaskUID", TASK, Whole), ("ResourceUID", RESOURCE, Whole), ("ActualCost", 28, Number)]);
    if is_finished {
        out.put_any("ActualFinish", row.date(FINISH));
    }
    put_fields(out, row, &[("ActualOvertimeWork", 13, Work)]);
    if is_started {
        out.put_any("ActualStart", row.date(START));
    }
    put_fields(out, row, COST_AND_FINISH);
    if let Some(delay @ 1..) = row.whole(LEVELLING_DELAY) {
        out.put("LevelingDelay", delay);
        out.put_any("LevelingDelayFormat", row.whole(LEVELLING_DELAY_FORMAT));
    }
    put_fields(out, row, NOTES_AND_OVERTIME);
    out.put("RemainingWork", row.work(REMAINING_WORK));
    out.put_any("Start", row.date(START));
    if is_started {
        put_fields(out, row, &[("Stop", STOP, Date), ("Resume", RESUME, Date)]);
    }
    put_fields(out, row, &[("Units", 7, Units)]);
    out.put("Work", row.work(WORK));
    out.put_any("WorkContour", contours::shape(row));
    baselines::of_assignment(out, row);
    let resumes = row.date(if is_started { RESUME } else { START });
    if let (Some(clock), Some(from), Some(until)) = (clocks.of(task.uid), resumes, row.date(FINISH)) {
        contours::put_remaining_work(out, row, clock, from, until);
    }
}
