//! The hours that an `IfcWorkCalendar` gives to each day.

use super::period::{Period, last_written_out};
use super::times::Times;
use crate::step::Entity;
use formats::importer::{merged, tidy_shifts, tidy_week};
use model::{Calendar, CalendarException, Day, Fault, MINUTES_PER_DAY, NoteKind, Notes, Shift, limits};
use std::collections::{BTreeMap, BTreeSet};

/// The hours of a working day for which the model gives none: those at which most of its tasks start and finish.
pub fn usual_hours<'t>(times: impl Iterator<Item = &'t Times> + Clone) -> Vec<Shift> {
    let commonest = |end: usize| {
        let mut counts = BTreeMap::<i64, usize>::new();
        let minutes = times.clone().filter_map(|times| Some(times.planned[end]?.0.rem_euclid(MINUTES_PER_DAY)));
        for minute in minutes {
            *counts.entry(minute).or_default() += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(minute, _)| minute as u16)
    };
    let office = Calendar::office().week[0].clone();
    match commonest(0).zip(commonest(1)) {
        Some((opens, closes)) if opens > 0 && closes >= opens + 6 * 60 && (opens, closes) != (8 * 60, 17 * 60) => {
            vec![Shift { opens, closes }]
        }
        _ => office,
    }
}

/// An `IfcWorkCalendar`. Its working times add up, and its exception times replace them.
pub struct Definition {
    name: String,
    label: String,
    /// The project's first day, from which the working times are written out.
    start: Day,
    working: Vec<Period>,
    exceptions: Vec<Period>,
}

impl Definition {
    pub fn read(record: &Entity, start: Day, usual: &[Shift], notes: &mut Notes) -> Self {
        let label = record.label();
        // Counted from the end, since some writers leave out an attribute before them.
        let [mut working, mut exceptions] = [3, 2].map(|back| {
            let times = record.entities(record.attributes.len().saturating_sub(back));
            times.iter().map(|time| Period::read(time, start, notes)).collect::<Vec<_>>()
        });
        for times in [&mut working, &mut exceptions] {
            if !times.iter().all(Period::names_days) {
                notes.about(NoteKind::LeftOut, "These calendars have a rule that names no days", &label);
            }
            times.retain(Period::names_days);
        }
        for time in working.iter_mut().filter(|time| time.hours.is_empty()) {
            let text = "These calendars give no hours, and have those at which tasks start and finish, or an office's";
            notes.about(NoteKind::Assumed, text, &label);
            time.hours.extend(usual.iter().map(|shift| (shift.opens, shift.closes)));
        }
        Self { name: record.text(2).unwrap_or_default(), label, start, working, exceptions }
    }

    /// Whether it has a week of its own for the whole project, so that a base calendar adds nothing.
    pub fn stands_alone(&self) -> bool {
        self.working.iter().any(|time| time.is_lasting_week() && time.from <= self.start)
    }

    pub fn calendar(&self, base: Option<&Calendar>, usual: &[Shift], notes: &mut Notes) -> Result<Calendar, Fault> {
        let week = self.week(base, usual, notes);
        let mut calendar = Calendar { id: self.name.clone(), name: None, week, exceptions: Vec::new() };
        calendar.exceptions = self.departures_from_week(&calendar, base)?;
        self.add_exception_times(&mut calendar)?;
        Ok(calendar)
    }

    /// The week that holds once all the working times with an end have ended.
    fn week(&self, base: Option<&Calendar>, usual: &[Shift], notes: &mut Notes) -> [Vec<Shift>; 7] {
        let weekly = || self.working.iter().filter(|time| time.weekdays().is_some());
        if weekly().any(Period::is_lasting_week) {
            return week_of(weekly().filter(|time| time.is_lasting_week()));
        }
        if let Some(base) = base {
            return base.week.clone();
        }
        // The standard has no work after the last date, but then a late project could not be scheduled at all.
        let merit = |time: &Period| ((time.from..=time.to).contains(&self.start), time.to.0 - time.from.0);
        if let Some(best) = weekly().map(merit).max() {
            let last = weekly().map(|time| time.to).max().unwrap_or(self.start);
            let text = "These calendars give no working times after a date, and go on with their usual week";
            notes.about(NoteKind::Assumed, text, &format!("{}: {}", self.label, last.date()));
            return week_of(weekly().filter(|time| merit(time) == best));
        }
        let text = "These calendars give no working week, and work from Monday to Friday where they say nothing else";
        notes.about(NoteKind::Assumed, text, &self.label);
        let hours = self.working.first().map_or(usual.to_vec(), |time| tidy_shifts(time.hours.iter().copied()).0);
        std::array::from_fn(|weekday| if weekday < 5 { hours.clone() } else { Vec::new() })
    }

    /// The days on which the working times, or the base calendar outside their dates, differ from `plain`'s week.
    fn departures_from_week(&self, plain: &Calendar, base: Option<&Calendar>) -> Result<Vec<CalendarException>, Fault> {
        // Under a base calendar, only a week replaces the base's hours. Other working times add to them.
        let sets_days = |time: &&Period| if base.is_some() { time.weekdays().is_some() } else { time.recurs() };
        let seasons: Vec<_> = self.working.iter().filter(sets_days).map(|time| time.from..=time.to).collect();
        let last_season = seasons.iter().map(|season| *season.end()).max();
        let settles = |time: &Period| if time.is_lasting_week() { time.from } else { time.to };
        let mut departures = match base {
            Some(base) if !self.working.iter().any(Period::is_lasting_week) => base.exceptions.clone(),
            _ => Vec::new(),
        };
        let Some(last) = self.working.iter().map(settles).max() else { return Ok(departures) };
        let last = Day(last.min(last_written_out(self.start)).0 + 1);
        let own = hours_by_day(self.working.iter(), Day(self.start.0 - 1), last)?;
        let outside = base.unwrap_or(plain);
        let outside_runs = outside.disjoint_exceptions();
        let inherited = Calendar { exceptions: departures.clone(), ..plain.clone() }.disjoint_exceptions();
        let mut days = Vec::new();
        for day in (self.start.0..=last.0).map(Day) {
            let is_set_here = match base {
                Some(_) => seasons.iter().any(|season| season.contains(&day)),
                None => Some(day) <= last_season,
            };
            let mut hours = own.get(&day).cloned().unwrap_or_default();
            if !is_set_here {
                hours.extend(hours_on(outside, &outside_runs, day));
            }
            let hours = merged(hours);
            if hours != hours_on(plain, &inherited, day) {
                days.push((day, hours));
            }
        }
        departures.extend(runs(days));
        Ok(departures)
    }

    /// Exception times are a set with no order, so those with hours add up, and a day off wins over them.
    fn add_exception_times(&self, calendar: &mut Calendar) -> Result<(), Fault> {
        let (days_off, other_hours): (Vec<_>, Vec<_>) = self.exceptions.iter().partition(|time| time.hours.is_empty());
        let last = last_written_out(self.start);
        let mut days = hours_by_day(other_hours.iter().copied(), Day(i64::MIN), last)?;
        // The morning after a night's work keeps its own hours, unless it is an exception too.
        let named: BTreeSet<Day> = other_hours.iter().flat_map(|time| time.days(last)).collect();
        let earlier = calendar.disjoint_exceptions();
        for (&day, hours) in days.iter_mut().filter(|(day, _)| !named.contains(day)) {
            hours.extend(hours_on(calendar, &earlier, day));
        }
        calendar.exceptions.extend(runs(days.into_iter().map(|(day, hours)| (day, merged(hours)))));
        for time in days_off {
            if time.recurs() {
                calendar.exceptions.extend(runs(time.days(last).into_iter().map(|day| (day, Vec::new()))));
            } else {
                calendar.exceptions.push(CalendarException { from: time.from, to: time.to, hours: Vec::new() });
            }
            limits::EXCEPTIONS.check(calendar.exceptions.len())?;
        }
        Ok(())
    }
}

fn week_of<'t>(times: impl Iterator<Item = &'t Period> + Clone) -> [Vec<Shift>; 7] {
    tidy_week(std::array::from_fn(|weekday| {
        let on_it =
            times.clone().filter(|time| time.weekdays().is_some_and(|mask| mask >> ((weekday + 1) % 7) & 1 == 1));
        on_it.flat_map(|time| time.hours.iter().copied()).collect()
    }))
}

/// The shifts that `times` give to each day, unsorted. A night's work runs on into the next day.
fn hours_by_day<'t>(
    times: impl Iterator<Item = &'t Period>,
    first: Day,
    last: Day,
) -> Result<BTreeMap<Day, Vec<Shift>>, Fault> {
    let mut days = BTreeMap::<Day, Vec<Shift>>::new();
    let mut count = 0;
    for time in times {
        let (shifts, overnight) = tidy_shifts(time.hours.iter().copied());
        for day in time.days(last).into_iter().filter(|&day| day >= first) {
            days.entry(day).or_default().extend(&shifts);
            if let Some(shift) = overnight {
                days.entry(Day(day.0 + 1)).or_default().push(shift);
            }
            count += shifts.len().max(1);
        }
        limits::EXCEPTIONS.check(count)?;
    }
    Ok(days)
}

/// As [`Calendar::hours_on`], but by a search in the calendar's disjoint exceptions.
fn hours_on<'c>(calendar: &'c Calendar, disjoint: &'c [CalendarException], day: Day) -> &'c [Shift] {
    match disjoint.get(disjoint.partition_point(|run| run.to < day)) {
        Some(run) if run.from <= day => &run.hours,
        _ => calendar.usual_hours(day),
    }
}

/// Joins days that follow each other and have the same hours.
fn runs(days: impl IntoIterator<Item = (Day, Vec<Shift>)>) -> Vec<CalendarException> {
    let mut runs = Vec::<CalendarException>::new();
    for (day, hours) in days {
        match runs.last_mut() {
            Some(run) if run.to.0 + 1 == day.0 && run.hours == hours => run.to = day,
            _ => runs.push(CalendarException { from: day, to: day, hours }),
        }
    }
    runs
}
