//! Remaining work that is spread unevenly over an assignment, as it is in a split task.

use crate::bytes::Bytes;
use crate::field_map::Field;
use crate::table::Row;
use crate::time::{Date, Duration};
use formats::XmlWriter;
use model::*;
use rustc_hash::FxHashMap;

const REMAINING_WORK: Field = 49;
const TYPE_OF_REMAINING_WORK: u8 = 1;
const UNIT_OF_DAYS: u8 = 2;

/// The working time of each task, by its UID.
#[derive(Default)]
pub struct TaskClocks {
    clocks: Option<Clocks>,
    calendars: FxHashMap<i32, Option<CalendarId>>,
}

impl TaskClocks {
    pub fn new(project: &Project) -> Self {
        let calendars =
            project.tasks.iter().filter_map(|task| Some((task.key_in_original().parse().ok()?, task.calendar)));
        Self { clocks: Some(Clocks::new(project)), calendars: calendars.collect() }
    }

    pub fn of(&self, task: i32) -> Option<&Clock> {
        Some(self.clocks.as_ref()?.of(*self.calendars.get(&task)?))
    }
}

/// The work and the working time from the start to the end of each period.
fn totals<'t>(assignment: &Row<'t>) -> impl Iterator<Item = (f64, WorkTime)> + 't {
    let periods = assignment.bytes(REMAINING_WORK).unwrap_or_default().items(44, 28);
    periods.filter_map(|period| Some((period.f64_at(0)?, WorkTime((i64::from(period.i32_at(24)?) + 40) / 80))))
}

pub fn is_uneven(assignment: &Row) -> bool {
    totals(assignment).nth(1).is_some()
}

/// The number of a contour other than the flat one.
pub fn shape(assignment: &Row) -> Option<u16> {
    assignment.bytes(REMAINING_WORK)?.u16_at(28).filter(|shape| (1..=8).contains(shape))
}

pub fn put_remaining_work(out: &mut XmlWriter, assignment: &Row, clock: &Clock, from: Date, until: Date) {
    if !is_uneven(assignment) {
        return;
    }
    let origin = clock.worked(from.instant());
    let date = |instant: Instant| Date::of_instant(instant.min(until.instant()).max(from.instant()));
    let (mut work_before, mut time_before) = (0.0, WorkTime::ZERO);
    for (work, time) in totals(assignment) {
        if time <= time_before {
            continue;
        }
        out.group("TimephasedData", |out| {
            out.put("Type", TYPE_OF_REMAINING_WORK);
            out.put("UID", assignment.uid);
            out.put("Start", date(clock.start_at(origin + time_before)));
            out.put("Finish", date(clock.finish_at(origin + time)));
            out.put("Unit", UNIT_OF_DAYS);
            out.put("Value", Duration::of_work(work - work_before));
        });
        (work_before, time_before) = (work, time);
    }
}
