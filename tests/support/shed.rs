//! A small project as an .mpp file, which starts on Monday 1 March 2027.

use super::mpp::Stored::{Flag, InRecord, Variable};
use super::mpp::*;

/// A working day as a duration, and as the work of one unit.
pub const DAY: i32 = 4800;
const DAY_OF_WORK: f64 = 480_000.0;

/// Its row number is its UID.
pub fn task(uid: i32, level: i16, name: &str, days: i32) -> Row {
    let place = [(23, whole(uid)), (1145, double(f64::from(uid) + 1.0)), (249, short(level))];
    let usual = [(25, short(500)), (181, short(7)), (401, whole(-1)), (1279, Flag(true))];
    Row::new(uid, place).with(usual).with([(14, text(name)), (29, whole(days * DAY)), (31, whole(days * DAY))])
}

/// From finish to start.
pub fn link(uid: i32, from: i32, to: i32) -> Row {
    Row::new(uid, [(2, whole(from)), (5, whole(to)), (7, short(1)), (9, whole(0)), (10, short(7))])
}

/// The days from Sunday, each with its hours or left to the week below.
pub fn week(days: [Option<&[(u16, u16)]>; 7]) -> Vec<u8> {
    let day = |shifts: Option<&[(u16, u16)]>| {
        let Some(shifts) = shifts else { return block(60, &[(0, pairs(&[1]))]) };
        let starts = shifts.iter().flat_map(|shift| pairs(&[shift.0 * 600]));
        let lengths = shifts.iter().flat_map(|shift| pairs(&[(shift.1 - shift.0) * 600, 0]));
        block(60, &[(2, pairs(&[shifts.len() as u16])), (8, starts.collect()), (20, lengths.collect())])
    };
    days.into_iter().flat_map(day).collect()
}

/// Wednesday 3 March and every other Friday from 19 March are off. In the week from 22 March, Saturday morning is worked.
fn hours() -> Vec<u8> {
    let exception = |from, to, kind, rule: &[u16]| {
        let parts = [(0, pairs(&[march(from), march(to)])), (72, pairs(&[kind])), (76, pairs(rule))];
        [block(88, &parts), words(&[10]), block(12, &[(0, utf16("Fête"))])].concat()
    };
    let saturday = week([None, None, None, None, None, None, Some(&[(8, 12)])]);
    let work_week = [saturday, pairs(&[march(22), march(28)]), words(&[0, 0, 0])].concat();
    let exceptions = [exception(3, 3, 1, &[]), exception(19, 60, 6, &[0x20, 2])].concat();
    [week([None; 7]), words(&[2]), exceptions, words(&[1]), work_week].concat()
}

fn tasks() -> Vec<Row> {
    let variable = |value| if let InRecord(bytes) = value { Variable(bytes) } else { value };
    let pick = |uid| Variable(block(26, &[(0, pairs(&[0x0701])), (2, words(&[uid]))]));
    let notes = br"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}}\pard Mind the caf\'e9\par}";
    vec![
        task(0, 0, "Shed", 9).with([(92, Flag(true))]),
        task(1, 1, "Groundwork", 5).with([(92, Flag(true))]),
        task(2, 2, "Dig", 2).with([(35, date(1, 8)), (36, date(2, 17)), (41, date(1, 8)), (42, date(2, 17))]).with([
            (32, short(100)),
            (31, whole(0)),
            (15, Variable(notes.into())),
        ]),
        task(3, 2, "Pour & cure", 3).with([(51, text("Нулевой цикл")), (54, pick(7)), (417, pick(7))]).with([
            (482, variable(date(3, 8))),
            (483, variable(date(5, 17))),
            (487, variable(whole(3 * DAY))),
        ]),
        Row { state: BLANK, ..task(4, 1, "", 0) },
        task(5, 1, "Frame", 2),
        Row { state: DELETED, ..task(6, 1, "Thatch", 9) },
        task(7, 1, "Roof", 2).with([(17, short(4)), (18, date(18, 8))]),
        task(8, 1, "Inspect", 1)
            .with([(1280, Flag(true)), (1283, date(29, 8)), (1284, date(30, 17))])
            .with([(1288, whole(2 * DAY)), (1289, short(7))]),
    ]
}

/// Two joiners are there from 1 March, and their rate rises at 08:00 on 15 March.
fn joiners() -> Row {
    let long_date = |day, hour: u32| words(&[u32::from(march(day)) * 14_400 + hour * 600]);
    let units = 20_000f64.to_le_bytes().to_vec();
    let availability = [(0, pairs(&[2])), (32, long_date(1, 0)), (36, units), (52, long_date(32, 0))];
    let rate =
        |price: f64, end| block(44, &[(0, price.to_le_bytes().into()), (8, pairs(&[2])), (24, pairs(&[2])), (40, end)]);
    let rates = [block(16, &[(0, pairs(&[2]))]), rate(40.0, long_date(15, 8)), rate(45.5, long_date(400, 0))];
    Row::new(1, [(0, whole(1)), (1, text("Joiners")), (298, Flag(true)), (4, double(20_000.0))])
        .with([(276, Variable(block(72, &availability))), (61, Variable(rates.concat()))])
}

/// The joiners work on Wednesday 10 March, pause for two working days, and finish on Monday.
fn split_assignment() -> Row {
    let period = |(work, days): (f64, u32)| {
        block(28, &[(0, (work * DAY_OF_WORK).to_le_bytes().into()), (24, words(&[days * 480 * 80]))])
    };
    let periods = [(2.0, 1), (2.0, 3), (4.0, 4)].map(period).concat();
    Row::new(1, [(1, whole(5)), (2, whole(1)), (7, double(20_000.0)), (20, date(10, 8)), (21, date(15, 17))])
        .with([(8, double(4.0 * DAY_OF_WORK)), (12, double(4.0 * DAY_OF_WORK))])
        .with([(49, Variable([block(44, &[(0, pairs(&[3]))]), periods].concat()))])
}

pub fn shed() -> Mpp {
    let settings = [
        (2, pairs(&[4800, march(1)])),
        (4, pairs(&[1])),
        (8, utf16("Garden shed")),
        (14, utf16("Site")),
        (29, words(&[480])),
    ];
    let aliases = [words(&[0, 0, 1, 0x0B40_0033, 16]), utf16("Phase")].concat();
    Mpp {
        version: 14,
        settings: settings.into_iter().map(|(number, value)| (0x0240_0000 + number, value)).collect(),
        task_properties: [(0x0440_0001, aliases)].into(),
        tasks: tasks(),
        resources: vec![joiners(), Row::new(2, [(0, whole(2)), (1, text("Timber")), (299, text("m3"))])],
        calendars: vec![
            Row::new(1, [(1, text("Standard")), (6, whole(-1)), (7, whole(-1))]),
            Row::new(2, [(1, text("Site")), (6, whole(-1)), (7, whole(-1)), (8, Variable(hours()))]),
            Row::new(3, [(6, whole(2)), (7, whole(1))]),
        ],
        assignments: vec![split_assignment(), Row::new(2, [(1, whole(7)), (2, whole(2)), (7, double(35_000.0))])],
        links: vec![
            link(1, 2, 3),
            link(2, 3, 5).with([(9, whole(DAY))]),
            link(3, 5, 7),
            Row { state: DELETED, ..link(4, 7, 3) },
        ],
        lookups: vec![Row::new(6, [(22, text("East"))]), Row::new(7, [(22, text("Yard")), (13, whole(6))])],
        ..Mpp::default()
    }
}
