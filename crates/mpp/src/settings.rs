//! The project's own settings.

use crate::container::{Container, Properties};
use crate::elements::Element;
use crate::elements::Form::*;
use crate::field_map::Field;
use formats::XmlWriter;

const BEFORE_CALENDAR: &[Element] = &[
    ("Title", 8, Text),
    ("Subject", 9, Text),
    ("Company", 0, Text),
    ("Manager", 1, Text),
    ("Author", 12, Text),
    ("ScheduleFromStart", 4, Flag),
    ("StartDate", 2, Date),
    ("FinishDate", 3, Date),
    ("FYStartDate", 44, Whole),
    ("CriticalSlackLimit", 20, WholeUnless(0)),
    ("CurrencyDigits", 18, Whole),
    ("CurrencySymbol", 16, Text),
    ("CurrencyCode", 5051, Text),
    ("CurrencySymbolPosition", 17, Whole),
];

const AFTER_CALENDAR: &[Element] = &[
    ("DefaultStartTime", 28, Time),
    ("DefaultFinishTime", 33, Time),
    ("MinutesPerDay", 29, Whole),
    ("MinutesPerWeek", 30, Whole),
    ("DaysPerMonth", 5007, Whole),
    ("DefaultTaskType", 49, Whole),
    ("DurationFormat", 21, Whole),
    ("WorkFormat", 22, Whole),
    ("HonorConstraints", 58, Flag),
    ("MultipleCriticalPaths", 57, Flag),
    ("SplitsInProgressTasks", 26, Flag),
    ("TaskUpdatesResource", 25, Flag),
    ("WeekStartDay", 37, Whole),
    ("StatusDate", 69, Date),
    ("NewTasksAreManual", 5064, Flag),
];

pub fn setting(settings: &Properties, field: Field) -> Option<&[u8]> {
    settings.get(0x0240_0000 + u32::from(field))
}

pub fn write(out: &mut XmlWriter, container: &Container, calendar: Option<i32>) {
    let put_settings = |out: &mut XmlWriter, elements: &[Element]| {
        for &(name, field, form) in elements {
            out.put_any(name, setting(&container.settings, field).and_then(|value| form.spell(value)));
        }
    };
    out.put("SaveVersion", container.version);
    put_settings(out, BEFORE_CALENDAR);
    out.put_any("CalendarUID", calendar);
    put_settings(out, AFTER_CALENDAR);
}
