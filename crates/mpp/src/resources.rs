//! The resources, with their availability and rates.

use crate::baselines;
use crate::bytes::Bytes;
use crate::calendars::Calendars;
use crate::custom_fields::CustomFields;
use crate::elements::Form::*;
use crate::elements::{Element, put_fields};
use crate::field_map::Field;
use crate::table::Row;
use crate::time;
use formats::XmlWriter;

const ROW_NUMBER: Field = 0;
pub const NAME: Field = 1;
const RATE_TABLES: [Field; 5] = [61, 62, 63, 64, 65];
const RATE_FORMAT: Field = 70;
const AVAILABILITY: Field = 276;
const IS_WORK: Field = 298;
const IS_COST: Field = 735;

const FORMAT_PER_HOUR: u16 = 2;
const FORMAT_OF_MATERIAL: i32 = 8;

const BEFORE_RATE_FORMAT: &[Element] = &[
    ("Initials", 2, Text),
    ("MaterialLabel", 299, Text),
    ("Code", 10, Text),
    ("Group", 3, Text),
    ("EmailAddress", 35, Text),
    ("MaxUnits", 4, Units),
    ("AvailableFrom", 57, Date),
    ("AvailableTo", 58, Date),
    ("CanLevel", 163, FlagUnless(true)),
    ("AccrueAt", 19, WholeUnless(3)),
    ("Work", 13, Work),
    ("StandardRate", 6, Number),
];

const BEFORE_CALENDAR: &[Element] =
    &[("Cost", 12, Number), ("OvertimeRate", 7, Number), ("OvertimeRateFormat", 71, Whole), ("CostPerUse", 18, Number)];

const AFTER_CALENDAR: &[Element] =
    &[("Notes", 20, Notes), ("IsCostResource", IS_COST, FlagUnless(false)), ("IsBudget", 736, FlagUnless(false))];

pub fn write(out: &mut XmlWriter, rows: &[Row], calendars: &Calendars, custom_fields: &CustomFields) {
    let mut rows: Vec<&Row> = rows.iter().filter(|row| row.uid >= 0).collect();
    rows.sort_by_cached_key(|row| row.whole(ROW_NUMBER));
    for row in rows {
        out.group("Resource", |out| {
            out.put("UID", row.uid);
            put_fields(out, row, &[("ID", ROW_NUMBER, Whole), ("Name", NAME, Text), ("Type", IS_WORK, Flag)]);
            put_fields(out, row, BEFORE_RATE_FORMAT);
            let is_material = !row.is(IS_WORK) && !row.is(IS_COST);
            out.put_any(
                "StandardRateFormat",
                if is_material { Some(FORMAT_OF_MATERIAL) } else { row.whole(RATE_FORMAT) },
            );
            put_fields(out, row, BEFORE_CALENDAR);
            out.put_any("CalendarUID", calendars.of_resource(row.uid));
            put_fields(out, row, AFTER_CALENDAR);
            custom_fields.put_values(out, row);
            baselines::of_resource(out, row);
            if let Some(list) = row.bytes(AVAILABILITY) {
                out.group("AvailabilityPeriods", |out| put_availability(out, list));
            }
            if RATE_TABLES.iter().any(|&table| row.bytes(table).is_some()) {
                out.group("Rates", |out| {
                    for (number, &table) in RATE_TABLES.iter().enumerate() {
                        put_rates(out, number, row.bytes(table).unwrap_or_default());
                    }
                });
            }
        });
    }
}

/// The list has an item with no units for each gap, which the XML leaves out.
fn put_availability(out: &mut XmlWriter, list: &[u8]) {
    const FIRST: usize = 12;
    const SIZE: usize = 20;
    for (nth, item) in list.items(FIRST, SIZE).enumerate() {
        if item.f64_at(4).is_some_and(|units| units > 0.0) {
            let next = time::Date::of_tenths(list, FIRST + (nth + 1) * SIZE);
            out.group("AvailabilityPeriod", |out| {
                out.put_any("AvailableFrom", time::Date::of_tenths(item, 0));
                out.put_any("AvailableTo", next.map(last_minute));
                out.put_any("AvailableUnits", Units.spell(&item[4..]));
            });
        }
    }
}

fn put_rates(out: &mut XmlWriter, table: usize, list: &[u8]) {
    let mut from = time::Date::FIRST;
    for item in list.items(16, 44) {
        let Some(to) = time::Date::of_tenths(item, 40).map(last_minute).filter(|&to| to > from) else { continue };
        let amount = |offset: usize| Number.spell(&item[offset..]).unwrap_or("0".into());
        let format = |offset| item.u16_at(offset).filter(|&format| format != u16::MAX).unwrap_or(FORMAT_PER_HOUR);
        out.group("Rate", |out| {
            out.put("RatesFrom", from);
            out.put("RatesTo", to);
            out.put("RateTable", table);
            out.put("StandardRate", amount(0));
            out.put("StandardRateFormat", format(8));
            out.put("OvertimeRate", amount(16));
            out.put("OvertimeRateFormat", format(24));
            out.put("CostPerUse", amount(32));
        });
        from = to.plus_minutes(1);
    }
}

/// The end of a period is stored as its last minute, such as 07:59, or as the round minute after it.
fn last_minute(end: time::Date) -> time::Date {
    if end.instant().0 % 5 == 0 { end.plus_minutes(-1) } else { end }
}
