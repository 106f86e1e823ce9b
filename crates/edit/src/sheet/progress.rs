//! The cells that record progress. The dates that they leave open are filled in by [`crate::progress`].

use super::Field;
use super::typing::CellEditor;
use super::values::{self, End, Typed, optional};
use crate::progress::begin_update;
use model::*;

impl CellEditor<'_> {
    /// The first entry of progress begins an update.
    pub fn update(&mut self) -> &mut ProgressUpdate {
        let (before, shown) = self.before;
        self.project.progress_update.get_or_insert_with(|| begin_update(before, shown))
    }

    pub fn set_progress(&mut self, id: TaskId, field: Field, text: &str) -> Typed<()> {
        let task = &self.project.tasks[id];
        let task_id = task.id.clone();
        let before = task.planning.actuals;
        let earlier_report = self.update().reports.get(&task_id).copied();
        let mut report = earlier_report.unwrap_or(ProgressReport {
            has_start: before.is_some(),
            has_finish: before.is_some_and(|actuals| actuals.finish.is_some()),
            ..ProgressReport::default()
        });
        let actuals = self.entered(id, field, text, &mut report)?;
        if let Some(Actuals { start, finish: Some(finish), .. }) = actuals
            && finish < start
        {
            return Err("would put its actual finish before its actual start".into());
        }
        report.is_as_planned = false;
        report.is_outdated &= field == Field::ActualStart;
        if actuals.is_none() {
            report.expected_finish = None;
        }
        report.has_start &= actuals.is_some();
        report.has_finish &= actuals.is_some_and(|actuals| actuals.finish.is_some());
        let has_date = self.before.0.progress_update.as_ref().is_some_and(|open| open.has_date);
        report.earlier_remaining = match before.zip(actuals) {
            Some((was, is))
                if has_date
                    && earlier_report.is_some_and(|old| !old.is_as_planned && !old.is_outdated)
                    && is.remaining < was.remaining =>
            {
                report.earlier_remaining.or((was.remaining < self.project.tasks[id].duration).then_some(was.remaining))
            }
            Some((was, is)) if is.remaining == was.remaining => report.earlier_remaining,
            _ => None,
        };
        self.update().reports.insert(task_id, report);
        self.project.tasks[id].planning.actuals = actuals;
        Ok(())
    }

    /// The task's progress with the text entered. A date that is not known gets a stand-in.
    fn entered(&self, id: TaskId, field: Field, text: &str, report: &mut ProgressReport) -> Typed<Option<Actuals>> {
        let task = &self.project.tasks[id];
        let timescale = self.project.timescale;
        let before = task.planning.actuals;
        let shown_start = self.spans[id].map_or(timescale.origin(), |span| span.start);
        let begun =
            before.unwrap_or(Actuals { start: shown_start, finish: None, remaining: task.duration, resume: None });
        let finished = |finish| Actuals { finish: Some(finish), remaining: WorkTime::ZERO, resume: None, ..begun };
        let with_remaining = |remaining| match remaining {
            WorkTime::ZERO => finished(begun.finish.unwrap_or(begun.start)),
            _ => Actuals { finish: None, remaining, ..begun },
        };
        Ok(match field {
            Field::Done => match optional(text, values::share)? {
                None | Some(0.0) => None,
                Some(1.0) => Some(with_remaining(WorkTime::ZERO)),
                Some(share) => {
                    let remaining = (task.duration.0 as f64 * (1.0 - share)).round().max(1.0) as i64;
                    Some(Actuals { finish: None, remaining: WorkTime(remaining).min(task.duration), ..begun })
                }
            },
            Field::Remaining => optional(text, |text| values::work(timescale, text, timescale.ticks_per_day()))?
                .map(|(remaining, _)| with_remaining(remaining))
                .or(before),
            Field::ActualStart => self.actual_date(task, text, End::First)?.map(|start| {
                report.has_start = true;
                let finish = begun.finish.map(|finish| if report.has_finish { finish } else { finish.max(start) });
                Actuals { start, finish, ..begun }
            }),
            _ => match self.actual_date(task, text, End::Last)? {
                None => before.map(|_| Actuals { finish: None, remaining: task.duration, ..begun }),
                Some(finish) => {
                    report.has_finish = true;
                    let start = if report.has_start { begun.start } else { begun.start.min(finish) };
                    Some(Actuals { start, ..finished(finish) })
                }
            },
        })
    }

    /// A day with no time stands for the start or the end of its work.
    fn actual_date(&self, task: &Task, text: &str, end: End) -> Typed<Option<Instant>> {
        let clock = self.clocks.of(task.calendar);
        let at_work = |date: Instant| match end {
            _ if values::has_time(text) || !self.project.timescale.is_dated() => date,
            End::First => Some(clock.next_working(date)).filter(|work| work.day() == date.day()).unwrap_or(date),
            End::Last => clock.finish_at(clock.worked(date)).max(Instant(date.0 - MINUTES_PER_DAY + 1)),
        };
        Ok(self.date(text, end)?.map(at_work))
    }
}
