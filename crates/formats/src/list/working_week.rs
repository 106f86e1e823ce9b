//! The days and hours of work that a list's dates and durations show.

use super::cells::DAY;
use super::columns::Column;
use super::dates::{DateReader, ListedDate};
use super::layout::Layout;
use crate::importer::{Importer, merged};
use model::*;
use std::collections::BTreeMap;

const ROWS_SAMPLED: usize = 300;
const HOUR: u16 = 60;
/// Each week's name and its days, from Monday. The first is the usual one.
const WEEKS: [(&str, [bool; 7]); 5] = [
    ("from Monday to Friday", [true, true, true, true, true, false, false]),
    ("from Monday to Saturday", [true, true, true, true, true, true, false]),
    ("from Sunday to Thursday", [true, true, true, true, false, false, true]),
    ("from Saturday to Thursday", [true, true, true, true, false, true, true]),
    ("on every day", [true; 7]),
];

/// A row that has both its dates.
struct DatedRow {
    start: ListedDate,
    finish: ListedDate,
    /// Its duration as minutes and working days, since it is not yet known how long a day is.
    duration: Option<(f64, f64)>,
}

pub struct WorkingWeek {
    /// A position in [`WEEKS`].
    days: usize,
    shifts: Vec<Shift>,
    /// Many programs give a finish as the day after the last day of work.
    finishes_next_day: bool,
}

impl WorkingWeek {
    /// The week that most rows fit. An office's week stands unless another fits more of them.
    pub fn of(layout: &Layout, dates: &DateReader) -> Self {
        let rows: Vec<DatedRow> =
            layout.table.body.iter().filter_map(|&row| dated_row(layout, dates, row)).take(ROWS_SAMPLED).collect();
        let office = Self { days: 0, shifts: Calendar::office().week[0].clone(), finishes_next_day: false };
        if rows.is_empty() || rows.iter().all(|row| row.duration.is_some()) && office.merit(&rows).0 == rows.len() {
            return office;
        }
        let all_hours: Vec<Vec<Shift>> = [office.shifts.clone()].into_iter().chain(listed_hours(&rows)).collect();
        let best_on = |(days, finishes_next_day): (usize, bool)| {
            let weeks = all_hours.iter().rev().map(|shifts| Self { days, shifts: shifts.clone(), finishes_next_day });
            weeks.map(|week| (week.merit(&rows), week)).max_by_key(|found| found.0)
        };
        let Some(((usual_fits, _), usual)) = best_on((0, false)) else { return office };
        // A few tasks at the weekend get calendars of their own, and do not change the week of the rest.
        let with_durations = rows.iter().filter(|row| row.duration.is_some()).count();
        let is_better = |fits: usize| {
            2 * with_durations > rows.len() && fits >= usual_fits + 2.max(rows.len() / 5) && 3 * fits >= 2 * rows.len()
        };
        let others = (0..WEEKS.len()).flat_map(|days| [(days, false), (days, true)]);
        let better = others.rev().filter_map(best_on).filter(|found| is_better(found.0.0));
        better.max_by_key(|found| found.0).map_or(usual, |found| found.1)
    }

    /// A listed finish as the last day of work.
    pub fn last_day(&self, start: Option<ListedDate>, finish: ListedDate) -> ListedDate {
        if !self.finishes_next_day || finish.minute.is_some() {
            return finish;
        }
        let mut earlier = (1..=7).map(|back| Day(finish.day.0 - back));
        let day = earlier.find(|day| WEEKS[self.days].1[day.weekday()]);
        ListedDate {
            day: day.filter(|&day| start.is_none_or(|start| start.day <= day)).unwrap_or(finish.day),
            ..finish
        }
    }

    /// The minutes in a working day.
    pub fn day(&self) -> f64 {
        self.shifts.iter().map(|shift| f64::from(shift.closes - shift.opens)).sum()
    }

    fn calendar(&self) -> Calendar {
        let week = WEEKS[self.days].1.map(|is_worked| if is_worked { self.shifts.clone() } else { Vec::new() });
        Calendar { id: "Listed hours".into(), week, ..Calendar::office() }
    }

    /// Makes it the project's calendar, and says so.
    pub fn apply(&self, into: &mut Importer) {
        let calendar = self.calendar();
        if !calendar.works_as(&Calendar::office()) {
            into.project.calendar = Some(into.project.calendars.push(calendar));
        }
        let time = |minute| Day(0).at(minute).time_text();
        let hours: Vec<String> =
            self.shifts.iter().map(|shift| format!("{}-{}", time(shift.opens), time(shift.closes))).collect();
        let text = format!("A list has no calendar, so work is done {}, {}", WEEKS[self.days].0, hours.join(" and "));
        into.notes.add(NoteKind::Assumed, text);
        if self.finishes_next_day {
            let text =
                "The durations show that each listed finish is the day after the last day of work, and it was read so";
            into.notes.add(NoteKind::Assumed, text);
        }
    }

    /// How many rows fit, and how many of those with no duration fill their days from opening to closing.
    fn merit(&self, rows: &[DatedRow]) -> (usize, usize) {
        let clock = Clock::new(&self.calendar());
        let fits = |row: &&DatedRow| {
            let last_day = self.last_day(Some(row.start), row.finish);
            let (first, last) = (row.start.first(), last_day.last());
            let (start, finish) = (clock.next_working(first), clock.finish_at(clock.worked(last)));
            let starts_in_work = if row.start.minute.is_some() { start == first } else { start < row.start.last() };
            let ends_in_work = if row.finish.minute.is_some() { finish == last } else { finish > last_day.first() };
            let has_its_length = |(minutes, days): (f64, f64)| {
                (minutes + days * self.day() - clock.between(first, last).0 as f64).abs() < 1.0
            };
            starts_in_work && ends_in_work && row.duration.is_none_or(has_its_length)
        };
        let ends = (self.shifts.first().map(|shift| shift.opens), self.shifts.last().map(|shift| shift.closes));
        let fills_days = |row: &&DatedRow| row.duration.is_none() && (row.start.minute, row.finish.minute) == ends;
        // One short task says nothing of the day's length.
        let filling = rows.iter().filter(fills_days).count();
        (rows.iter().filter(fits).count(), if filling > 1 { filling } else { 0 })
    }
}

/// Milestones and elapsed durations say nothing of the working time.
fn dated_row(layout: &Layout, dates: &DateReader, row: usize) -> Option<DatedRow> {
    let [start, finish] = [Column::Start, Column::Finish].map(|column| dates.read(layout.cell(row, column)).ok()?);
    let (start, finish) = (start?, finish?);
    let duration = match layout.duration(row, 0.0).zip(layout.duration(row, DAY)) {
        Some((_, whole)) if whole.is_elapsed || whole.minutes == 0.0 => return None,
        Some((fixed, whole)) => Some((fixed.minutes, (whole.minutes - fixed.minutes) / DAY)),
        None => None,
    };
    (start.first() < finish.last()).then_some(DatedRow { start, finish, duration })
}

/// The working days that the rows' times suggest, the likeliest first.
fn listed_hours(rows: &[DatedRow]) -> Vec<Vec<Shift>> {
    let starts = by_frequency(rows.iter().filter_map(|row| row.start.minute));
    let finishes = by_frequency(rows.iter().filter_map(|row| row.finish.minute));
    let mut days = Vec::new();
    for &opens in starts.iter().take(2).chain(starts.iter().min()) {
        for &closes in finishes.iter().take(2).chain(finishes.iter().max()) {
            let Some(span) = closes.checked_sub(opens).filter(|span| (6 * HOUR..=16 * HOUR).contains(span)) else {
                continue;
            };
            // Eight hours are the likeliest day, with the rest as a break.
            let beyond_eight = span.checked_sub(8 * HOUR).filter(|&rest| rest <= 2 * HOUR);
            for rest in beyond_eight.into_iter().chain([0, HOUR, HOUR / 2]) {
                let usual = (12 * HOUR).clamp(opens + HOUR, closes - rest - HOUR);
                let listed =
                    finishes.iter().find(|&&end| opens < end && end + rest < closes && starts.contains(&(end + rest)));
                for &noon in [&usual].into_iter().chain(listed) {
                    let shifts = merged(vec![Shift { opens, closes: noon }, Shift { opens: noon + rest, closes }]);
                    if !days.contains(&shifts) {
                        days.push(shifts);
                    }
                }
            }
        }
    }
    days
}

fn by_frequency(minutes: impl Iterator<Item = u16>) -> Vec<u16> {
    let mut counts = BTreeMap::<u16, usize>::new();
    for minute in minutes {
        *counts.entry(minute).or_default() += 1;
    }
    let mut minutes: Vec<u16> = counts.keys().copied().collect();
    minutes.sort_by_key(|minute| std::cmp::Reverse(counts[minute]));
    minutes
}
