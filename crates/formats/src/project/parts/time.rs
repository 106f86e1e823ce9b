//! Reads and writes a project's start, its hours in a day and its calendars.

use crate::json::write::{list, object};
use crate::json::{JsonField, Object, Reader};
use crate::project::context::ProjectReader;
use model::*;
use serde::{Serialize, Serializer};
use std::borrow::Cow;

pub const DEFAULT_HOURS_PER_DAY: f64 = 8.0;
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// Reads `start`, `hours_per_day`, `calendars` and `calendar`. Every other date and duration depends on them.
pub fn read_time<'t>(reader: &mut ProjectReader<'t>, root: Object<'t>, project: &mut Project) {
    let ProjectReader { json, calendar_ids, .. } = reader;
    let faults_before = json.faults.count();
    let hours_per_day = root.get("hours_per_day").and_then(|field| match field.value.number() {
        Some(hours) if hours > 0.0 && hours <= 24.0 => Some(hours),
        _ => json.expect(field, "a number above 0 and at most 24"),
    });
    let start = root.get("start").and_then(|start| json.civil_instant(start));
    if root.get("start").is_some() || root.has_slip_for("start") {
        // A start that cannot be read still makes the project dated, or every duration would be a fault too.
        let start = start.unwrap_or(Day(20_000).midnight());
        json.timescale = Timescale::Dated { start, hours_per_day: hours_per_day.unwrap_or(DEFAULT_HOURS_PER_DAY) };
    } else if root.get("calendars").is_some_and(|calendars| calendars.value.count() != Some(0)) {
        let cause = message!["it has calendars, but no ", Message::setting("start"), " to count them from"];
        let remedy =
            message!["Add a ", Message::setting("start"), " such as \"2027-03-01T08:00\", or remove the calendars"];
        json.refuse(Code::Calendar, cause, remedy);
    } else if hours_per_day.is_some() {
        json.warnings.push("\"hours_per_day\" was ignored, because the project has no \"start\".".into());
    }
    project.timescale = json.timescale;
    json.each(root.get("calendars"), ItemKind::Calendar, &["id", "name", "week", "exceptions"], |json, item| {
        let id = json.new_id(item, calendar_ids, CalendarId::new(project.calendars.len()));
        project.calendars.push(read_calendar(json, item, id));
    });
    project.calendar = json.reference(root.get("calendar"), calendar_ids);
    reader.has_time = json.faults.count() == faults_before && start.is_some() == json.timescale.is_dated();
}

fn read_calendar<'t>(reader: &mut Reader<'t>, item: Object<'t>, id: String) -> Calendar {
    let name = reader.text(item.get("name")).map(Cow::into_owned);
    let faults_before = reader.faults.count();
    let days = reader.required(item, "week").and_then(|week| reader.object(week, &WEEKDAYS));
    let week = WEEKDAYS.map(|day| reader.shifts(days.and_then(|days| days.get(day))));
    let week = if reader.faults.count() == faults_before { week } else { Calendar::office().week };
    let exceptions = reader.list(item.get("exceptions")).filter_map(|field| read_exception(reader, field)).collect();
    Calendar { id, name, week, exceptions }
}

fn read_exception<'t>(reader: &mut Reader<'t>, field: JsonField<'t>) -> Option<CalendarException> {
    let exception = reader.object(field, &["from", "to", "hours"])?;
    let from = reader.required(exception, "from");
    let (from, to) = (reader.day(from), reader.day(exception.get("to")));
    let hours = reader.shifts(exception.get("hours"));
    let (from, to) = (from?, to.or(from)?);
    if to < from {
        let cause = format!("an exception runs from {} back to {}", from.date(), to.date());
        reader.refuse(
            Code::Calendar,
            cause,
            message!["Swap its ", Message::setting("from"), " and ", Message::setting("to")],
        );
    }
    Some(CalendarException { from, to, hours })
}

fn hours(shifts: &[Shift]) -> Vec<String> {
    let time = |minute: u16| format!("{:02}:{:02}", minute / 60, minute % 60);
    shifts.iter().map(|shift| format!("{}-{}", time(shift.opens), time(shift.closes))).collect()
}

struct Week<'a>(&'a [Vec<Shift>; 7]);

impl Serialize for Week<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let worked = WEEKDAYS.iter().zip(self.0).filter(|(_, shifts)| !shifts.is_empty());
        out.collect_map(worked.map(|(day, shifts)| (day, hours(shifts))))
    }
}

pub fn calendar_object(calendar: &Calendar) -> impl Serialize {
    let exception = |exception: &CalendarException| {
        let [from, to] = [exception.from, exception.to].map(|day| day.date().to_string());
        object! { from: from, to: to, hours: hours(&exception.hours) }
    };
    object! {
        id: &calendar.id,
        #[optional] name: calendar.name.as_ref(),
        week: Week(&calendar.week),
        #[optional] exceptions: list(&calendar.exceptions, exception),
    }
}
