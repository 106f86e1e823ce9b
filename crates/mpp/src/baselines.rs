//! The eleven saved baselines of tasks, resources and assignments.

use crate::elements::Form::*;
use crate::elements::{Element, put_fields};
use crate::field_map::Field;
use crate::table::Row;
use formats::XmlWriter;

const NO_FORMAT: i32 = 21;

pub fn of_task(out: &mut XmlWriter, row: &Row) {
    let elements = |[start, finish, duration, format, work, cost]: [Field; 6]| {
        [
            ("Start", start, Date),
            ("Finish", finish, Date),
            ("Duration", duration, Duration),
            ("DurationFormat", format, WholeUnless(NO_FORMAT)),
            ("Work", work, Work),
            ("Cost", cost, Number),
        ]
    };
    let firsts = (482..=526).step_by(11).chain((544..=588).step_by(11));
    let later = firsts.map(|first| [0, 1, 5, 6, 3, 2].map(|step| first + step));
    put_baselines(out, row, [[43, 44, 27, 179, 1, 6]].into_iter().chain(later).map(elements));
}

pub fn of_resource(out: &mut XmlWriter, row: &Row) {
    let elements = |[work, cost]: [Field; 2]| [("Work", work, Work), ("Cost", cost, Number)];
    let later = (342..=432).step_by(10).map(|first| [first, first + 1]);
    put_baselines(out, row, [[15, 17]].into_iter().chain(later).map(elements));
}

pub fn of_assignment(out: &mut XmlWriter, row: &Row) {
    let elements = |[start, finish, work, cost]: [Field; 4]| {
        [("Start", start, Date), ("Finish", finish, Date), ("Work", work, Work), ("Cost", cost, Number)]
    };
    let later = (289..=370).step_by(9).map(|first| [6, 7, 0, 1].map(|step| first + step));
    put_baselines(out, row, [[146, 147, 16, 32]].into_iter().chain(later).map(elements));
}

fn put_baselines<const COUNT: usize>(out: &mut XmlWriter, row: &Row, all: impl Iterator<Item = [Element; COUNT]>) {
    // A baseline that was cleared keeps the format of its duration.
    let has_value =
        |&(_, field, form): &Element| !matches!(form, WholeUnless(_)) && form.spell_field(row, field).is_some();
    for (number, elements) in all.enumerate() {
        if elements.iter().any(has_value) {
            out.group("Baseline", |out| {
                out.put("Number", number);
                put_fields(out, row, &elements);
            });
        }
    }
}
