//! The calendars: their weeks, exceptions and work weeks.

use crate::bytes::Bytes;
use crate::container::Properties;
use crate::field_map::Field;
use crate::resources;
use crate::settings::setting;
use crate::table::Row;
use crate::time::{Date, TimeOfDay};
use formats::XmlWriter;
use model::MINUTES_PER_DAY;
use rustc_hash::FxHashMap;

const NAME: Field = 1;
const BASE: Field = 6;
const RESOURCE: Field = 7;
const HOURS: Field = 8;
const SETTING_OF_MAIN_NAME: Field = 14;
const SETTING_OF_DEFAULT_WEEK: Field = 5000;

const DAY_SIZE: usize = 60;
const WEEK_SIZE: usize = 7 * DAY_SIZE;
const EXCEPTION_SIZE: usize = 92;
const WORK_WEEK_SIZE: usize = WEEK_SIZE + 16;
const MOST_SHIFTS: u16 = 5;

/// The start and the end of each shift, in tenths of a minute.
type Shifts = Vec<(i64, i64)>;
/// The days from Sunday. One that is `None` is left to the week below.
type Week = [Option<Shifts>; 7];

struct Calendar<'t> {
    uid: i32,
    name: Option<String>,
    base: Option<i32>,
    hours: &'t [u8],
}

pub struct Calendars<'t> {
    all: Vec<Calendar<'t>>,
    of_resources: FxHashMap<i32, i32>,
    main_name: Option<String>,
    default_week: Week,
}

impl<'t> Calendars<'t> {
    pub fn new(rows: Vec<Row<'t>>, resources: &[Row], settings: &Properties) -> Self {
        let resources: FxHashMap<i32, &Row> = resources.iter().map(|resource| (resource.uid, resource)).collect();
        let mut all = Vec::new();
        let mut of_resources = FxHashMap::default();
        for row in rows.iter().filter(|row| row.uid > 0) {
            let base = row.whole(BASE).filter(|&base| base > 0 && base != row.uid);
            let mut name = row.text(NAME);
            let owner = row.whole(RESOURCE).and_then(|uid| resources.get(&uid));
            match (base, owner) {
                (Some(_), Some(owner)) => {
                    of_resources.insert(owner.uid, row.uid);
                    name.get_or_insert_with(|| name_after(owner));
                }
                // A deleted resource can leave its calendar behind.
                (Some(_), None) => continue,
                (None, Some(owner)) if owner.uid > 0 => _ = of_resources.entry(owner.uid).or_insert(row.uid),
                (None, _) => {}
            }
            all.push(Calendar { uid: row.uid, name, base, hours: row.bytes(HOURS).unwrap_or_default() });
        }
        let office = |day| Some(if (1..=5).contains(&day) { vec![(4800, 7200), (7800, 10200)] } else { Vec::new() });
        let default_week = week(setting(settings, SETTING_OF_DEFAULT_WEEK).unwrap_or_default());
        Self {
            all,
            of_resources,
            main_name: setting(settings, SETTING_OF_MAIN_NAME).and_then(Bytes::text),
            default_week: overlaid(&std::array::from_fn(office), default_week),
        }
    }

    /// The UID of the project's calendar.
    pub fn main(&self) -> Option<i32> {
        let mut bases = self.all.iter().filter(|calendar| calendar.base.is_none());
        bases.clone().find(|calendar| calendar.name == self.main_name).or(bases.next()).map(|calendar| calendar.uid)
    }

    pub fn of_resource(&self, resource: i32) -> Option<i32> {
        self.of_resources.get(&resource).copied()
    }

    pub fn write(&self, out: &mut XmlWriter) {
        for Calendar { uid, name, base, hours } in &self.all {
            out.group("Calendar", |out| {
                out.put("UID", uid);
                out.put_any("Name", name.as_ref());
                out.put("IsBaseCalendar", u8::from(base.is_none()));
                out.put("BaseCalendarUID", base.unwrap_or(-1));
                let own = week(hours);
                put_week(out, &if base.is_none() { overlaid(&self.default_week, own) } else { own });
                let mut rest = hours.get(WEEK_SIZE + 4..).unwrap_or_default();
                let exceptions = named_items(&mut rest, EXCEPTION_SIZE, hours.u16_at(WEEK_SIZE).unwrap_or(0));
                put_list(out, ["Exceptions", "Exception"], &exceptions, put_exception);
                let work_weeks = named_items(&mut rest.get(4..).unwrap_or_default(), WORK_WEEK_SIZE, u16::MAX);
                put_list(out, ["WorkWeeks", "WorkWeek"], &work_weeks, put_work_week);
            });
        }
    }
}

/// The XML names a resource's calendar after the resource.
fn name_after(resource: &Row) -> String {
    const LONGEST_NAME: usize = 255;
    match resource.text(resources::NAME) {
        Some(name) => name.chars().take(LONGEST_NAME).collect(),
        None => format!("Resource {}", resource.uid),
    }
}

fn shifts(bytes: &[u8], count: u16, starts: usize, lengths: usize) -> Shifts {
    let shift = |nth: usize| {
        let start = i64::from(bytes.u16_at(starts + 2 * nth)?);
        Some((start, start + i64::from(bytes.u16_at(lengths + 4 * nth)?)))
    };
    (0..count.min(MOST_SHIFTS).into()).filter_map(shift).collect()
}

fn week(bytes: &[u8]) -> Week {
    std::array::from_fn(|nth| {
        let day = bytes.part(nth * DAY_SIZE, DAY_SIZE)?;
        if day.u16_at(0)? == 1 { None } else { Some(shifts(day, day.u16_at(2)?, 8, 20)) }
    })
}

fn overlaid(below: &Week, mut above: Week) -> Week {
    std::array::from_fn(|day| above[day].take().or_else(|| below[day].clone()))
}

/// An exception or a work week.
struct NamedItem<'t> {
    bytes: &'t [u8],
    name: Option<String>,
}

/// Takes items off the front of `rest`. Each ends with the size of the name that follows it.
fn named_items<'t>(rest: &mut &'t [u8], size: usize, most: u16) -> Vec<NamedItem<'t>> {
    let mut items = Vec::new();
    while items.len() < most.into()
        && let Some((bytes, after)) = rest.split_at_checked(size)
    {
        let name_size = bytes.size_at(size - 4).unwrap_or(0).min(after.len());
        items.push(NamedItem { bytes, name: after[..name_size].text() });
        *rest = after.get(name_size.next_multiple_of(4)..).unwrap_or_default();
    }
    items
}

fn put_list(out: &mut XmlWriter, names: [&str; 2], items: &[NamedItem], put: fn(&mut XmlWriter, &NamedItem)) {
    if !items.is_empty() {
        out.group(names[0], |out| items.iter().for_each(|item| out.group(names[1], |out| put(out, item))));
    }
}

fn put_week(out: &mut XmlWriter, week: &Week) {
    if week.iter().all(Option::is_none) {
        return;
    }
    out.group("WeekDays", |out| {
        for (day_type, shifts) in (1..).zip(week) {
            let Some(shifts) = shifts else { continue };
            out.group("WeekDay", |out| {
                out.put("DayType", day_type);
                put_shifts(out, shifts);
            });
        }
    });
}

fn put_shifts(out: &mut XmlWriter, shifts: &Shifts) {
    out.put("DayWorking", u8::from(!shifts.is_empty()));
    if shifts.is_empty() {
        return;
    }
    out.group("WorkingTimes", |out| {
        for &(from, to) in shifts {
            out.group("WorkingTime", |out| {
                out.put("FromTime", TimeOfDay(from));
                out.put("ToTime", TimeOfDay(to));
            });
        }
    });
}

fn put_period(out: &mut XmlWriter, bytes: &[u8], offset: usize) {
    out.group("TimePeriod", |out| {
        out.put_any("FromDate", Date::of_day(bytes, offset));
        out.put_any("ToDate", Date::of_day(bytes, offset + 2).map(|day| day.plus_minutes(MINUTES_PER_DAY - 1)));
    });
}

fn put_exception(out: &mut XmlWriter, NamedItem { bytes, name }: &NamedItem) {
    let byte = |offset: usize| u16::from(bytes[offset]);
    let pair = |offset| bytes.u16_at(offset).unwrap_or(0);
    let kind = pair(72);
    let rule: &[(&str, u16)] = match kind {
        2 => &[("Month", byte(76)), ("MonthDay", byte(77))],
        3 => &[("Month", byte(76)), ("MonthItem", byte(78)), ("MonthPosition", byte(77))],
        4 => &[("Period", byte(78)), ("MonthDay", byte(76))],
        5 => &[("Period", pair(78)), ("MonthItem", byte(77)), ("MonthPosition", byte(76))],
        6 => &[("Period", pair(78)), ("DaysOfWeek", byte(76))],
        7 => &[("Period", pair(76))],
        _ => &[],
    };
    out.put("EnteredByOccurrences", u8::from(pair(8) != 0));
    put_period(out, bytes, 0);
    out.put("Occurrences", pair(4));
    out.put_any("Name", name.as_ref());
    out.put("Type", kind);
    for (name, value) in rule {
        out.put(name, value);
    }
    put_shifts(out, &shifts(bytes, pair(14), 20, 32));
}

fn put_work_week(out: &mut XmlWriter, NamedItem { bytes, name }: &NamedItem) {
    put_period(out, bytes, WEEK_SIZE);
    out.put_any("Name", name.as_ref());
    put_week(out, &week(bytes));
}
