//! Work calendars.

use super::times::{Times, instant};
use crate::step::Entity;
use formats::importer::{merged, tidy_shifts, tidy_week};
use formats::loose;
use formats::recurrence::{InMonth, Rule};
use model::*;
use std::collections::BTreeMap;

/// For how many years the days of a rule that has no end are written out.
const YEARS_WRITTEN_OUT: i64 = 30;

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

/// An `IfcWorkTime`.
struct Period {
    from: Option<Day>,
    to: Option<Day>,
    rules: Vec<Rule>,
    occurrences: usize,
    hours: Vec<(u16, u16)>,
}

impl Period {
    fn read(record: &Entity, notes: &mut Notes) -> Self {
        let [from, to] = [4, 5].map(|at| instant(record, at, notes).map(Instant::day));
        let pattern = record.entity(3);
        let ends = |period: Entity| Some((loose::time(&period.text(0)?)?, loose::time(&period.text(1)?)?));
        let count = pattern.as_ref().and_then(|pattern| usize::try_from(pattern.get_int(6)?).ok());
        Self {
            from,
            to,
            rules: pattern.as_ref().map_or(vec![Rule::Block], rules),
            occurrences: count.filter(|&count| count > 0).unwrap_or(usize::MAX),
            hours: pattern.iter().flat_map(|pattern| pattern.entities(7)).filter_map(ends).collect(),
        }
    }

    /// The period's weekdays as a mask from Sunday, if they are the same every week.
    fn weekdays(&self) -> Option<u8> {
        match self.rules[..] {
            [Rule::Weekly { every: 1, weekdays }] => Some(weekdays),
            [Rule::Daily { every: 1 }] => Some(0x7f),
            _ => None,
        }
    }

    fn exceptions(&self, start: Day, hours: &[Shift]) -> Vec<CalendarException> {
        let exception = |from, to| CalendarException { from, to, hours: hours.to_vec() };
        if let [Rule::Block] = self.rules[..] {
            let ends = self.from.or(self.to).zip(self.to.or(self.from)).filter(|(from, to)| from <= to);
            return ends.map(|(from, to)| exception(from, to)).into_iter().collect();
        }
        let years = |count: i64| count * 366;
        let from = self.from.unwrap_or(start).max(Day(start.0 - years(YEARS_WRITTEN_OUT)));
        let to = self.to.unwrap_or(Day(i64::MAX)).min(Day(start.0 + years(YEARS_WRITTEN_OUT)));
        let mut days: Vec<Day> = self.rules.iter().flat_map(|rule| rule.days(from, to, 1)).collect();
        days.sort_unstable();
        days.dedup();
        days.into_iter().take(self.occurrences).map(|day| exception(day, day)).collect()
    }
}

/// Reads an `IfcRecurrencePattern`, whose weekdays count from 1 for Monday.
fn rules(pattern: &Entity) -> Vec<Rule> {
    let listed = |at: usize, most: i64| -> Vec<i64> {
        (1..=most).filter(|&number| pattern.list(at).iter().any(|item| item.as_int() == Some(number))).collect()
    };
    let weekdays = listed(2, 7).iter().fold(0, |mask, day| mask | 1 << (day % 7));
    let every = pattern.get_int(5).unwrap_or(1).clamp(1, 10_000);
    let kind = pattern.get_enum(0).unwrap_or("");
    let days: Vec<InMonth> = match pattern.get_int(4) {
        Some(position) if kind.ends_with("POSITION") => {
            vec![InMonth::Counted { weekdays, nth: if position > 0 { position - 1 } else { 4 } }]
        }
        _ => listed(1, 31).into_iter().map(InMonth::Numbered).collect(),
    };
    match kind.split('_').next() {
        Some("DAILY") => vec![Rule::Daily { every }],
        Some("WEEKLY") => vec![Rule::Weekly { every, weekdays }],
        Some("MONTHLY") => days.into_iter().map(|day| Rule::Monthly { every, day }).collect(),
        Some("YEARLY") => listed(3, 12)
            .iter()
            .flat_map(|month| days.iter().map(move |&day| Rule::Yearly { month: month - 1, day }))
            .collect(),
        _ => Vec::new(),
    }
}

/// Reads an `IfcWorkCalendar`, for a project that starts on `start`.
pub fn read(record: &Entity, start: Day, usual: &[Shift], notes: &mut Notes) -> Result<Calendar, Fault> {
    let label = record.text(2).unwrap_or_default();
    // Counted from the end, since some writers leave out an attribute before them.
    let [mut working, off] = [3, 2]
        .map(|back| record.attributes.len().saturating_sub(back))
        .map(|at| record.entities(at).iter().map(|time| Period::read(time, notes)).collect::<Vec<_>>());
    let usual_times = || usual.iter().map(|shift| (shift.opens, shift.closes));
    for period in working.iter_mut().filter(|period| period.hours.is_empty()) {
        notes.about(
            NoteKind::Assumed,
            "These calendars give no hours, and have those at which tasks start and finish, or an office's",
            &record.label(),
        );
        period.hours.extend(usual_times());
    }
    // The week that lasts longest is the usual one, also before and after its dates.
    let lasts = |period: &Period| period.to.map_or(1 << 40, |to| to.0) - period.from.unwrap_or(start).0.max(start.0);
    let longest = working.iter().filter(|period| period.weekdays().is_some()).map(lasts).max();
    let (weekly, others): (Vec<&Period>, Vec<&Period>) =
        working.iter().partition(|period| period.weekdays().is_some() && Some(lasts(period)) == longest);
    let mut week = tidy_week(std::array::from_fn(|day| {
        let on_it =
            weekly.iter().filter(|period| period.weekdays().is_some_and(|mask| mask >> ((day + 1) % 7) & 1 == 1));
        on_it.flat_map(|period| period.hours.iter().copied()).collect()
    }));
    if week.iter().all(Vec::is_empty) {
        notes.about(
            NoteKind::Assumed,
            "These calendars give no working week, and work from Monday to Friday",
            &record.label(),
        );
        week[..5].fill(usual.to_vec());
    }
    let mut exceptions = Vec::new();
    for period in others.into_iter().chain(&off) {
        if period.rules.is_empty() {
            notes.about(NoteKind::LeftOut, "These calendars have a rule that names no days", &record.label());
        }
        let (hours, overnight) = tidy_shifts(period.hours.iter().copied());
        exceptions.extend(period.exceptions(start, &merged(hours.into_iter().chain(overnight).collect())));
        limits::EXCEPTIONS.check(exceptions.len())?;
    }
    Ok(Calendar { id: label, name: None, week, exceptions })
}
