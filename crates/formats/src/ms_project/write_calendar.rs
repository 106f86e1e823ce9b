//! Writes a calendar as MS Project XML.

use crate::xml::{XmlWriter, stamp};
use model::*;

pub fn time(minute: u16) -> String {
    Day(0).at(minute).time_text() + ":00"
}

fn put_hours(out: &mut XmlWriter, shifts: &[Shift]) {
    if !shifts.is_empty() {
        out.group("WorkingTimes", |out| {
            for shift in shifts {
                out.group("WorkingTime", |out| {
                    out.put("FromTime", time(shift.opens));
                    out.put("ToTime", time(shift.closes));
                });
            }
        });
    }
}

/// Exceptions are written in both forms, for old readers and new.
pub fn put_calendar(out: &mut XmlWriter, uid: &str, calendar: &Calendar) {
    let exceptions = calendar.disjoint_exceptions();
    let put_period = |out: &mut XmlWriter, exception: &CalendarException| {
        out.group("TimePeriod", |out| {
            out.put("FromDate", stamp(exception.from.midnight()));
            out.put("ToDate", stamp(exception.to.at(Shift::ALL_DAY.closes - 1)));
        });
    };
    out.group("Calendar", |out| {
        out.put("UID", uid);
        out.put("Name", &calendar.id);
        out.put("IsBaseCalendar", 1);
        out.put("BaseCalendarUID", -1);
        out.group("WeekDays", |out| {
            let week = (1..=7).map(|number| (number, &calendar.week[(number + 5) % 7], None));
            for (number, shifts, exception) in
                week.chain(exceptions.iter().map(|exception| (0, &exception.hours, Some(exception))))
            {
                out.group("WeekDay", |out| {
                    out.put("DayType", number);
                    out.put("DayWorking", u8::from(!shifts.is_empty()));
                    if let Some(exception) = exception {
                        put_period(out, exception);
                    }
                    put_hours(out, shifts);
                });
            }
        });
        if !exceptions.is_empty() {
            out.group("Exceptions", |out| {
                for exception in &exceptions {
                    out.group("Exception", |out| {
                        out.put("EnteredByOccurrences", 0);
                        put_period(out, exception);
                        out.put("Occurrences", 1);
                        out.put("Type", 1);
                        out.put("DayWorking", u8::from(!exception.hours.is_empty()));
                        put_hours(out, &exception.hours);
                    });
                }
            });
        }
    });
}
