//! The cells that record progress.

use super::Field;
use super::typing::CellEditor;
use super::values::{self, End, Typed, optional};
use model::*;

const GUESSED: &str = "This work was planned to go on past the data date, so its actual dates are guessed. Check them, or undo this and move the data date first.";

impl CellEditor<'_> {
    pub fn set_progress(&mut self, id: TaskId, field: Field, text: &str) -> Typed<()> {
        let project = &*self.project;
        let task = &self.project.tasks[id];
        let clock = self.clocks.of(task.calendar);
        let before = task.planning.actuals;
        let timescale = project.timescale;
        let planned = self.spans[id].map_or(timescale.origin(), |span| span.start);
        // Work that is reported as done was done by the data date, even if it was planned for later.
        let start_for = |done: WorkTime| {
            let latest = project.data_date.map(|now| clock.after(now, -done).max(timescale.origin()).min(now));
            before.map_or(latest.into_iter().fold(planned, Instant::min), |actuals| actuals.start)
        };
        let under_way = |remaining: WorkTime| {
            let start = start_for((task.duration - remaining).max(WorkTime::ZERO));
            Actuals { start, finish: None, remaining, resume: before.and_then(|actuals| actuals.resume) }
        };
        let finished = |start, finish| Actuals { start, finish: Some(finish), remaining: WorkTime::ZERO, resume: None };
        let as_planned = || {
            let start = start_for(task.duration);
            let finish = project.data_date.into_iter().fold(clock.after(start, task.duration), Instant::min);
            finished(start, finish.clamp(start, timescale.horizon().max(start)))
        };
        let working = |date: Instant, end| match end {
            _ if values::has_time(text) || !timescale.is_dated() => date,
            End::First => Some(clock.next_working(date)).filter(|work| work.day() == date.day()).unwrap_or(date),
            End::Last => clock.finish_at(clock.worked(date)).max(Instant(date.0 - MINUTES_PER_DAY + 1)),
        };
        let actuals = match field {
            Field::Done => match optional(text, values::share)? {
                None | Some(0.0) => None,
                Some(1.0) => Some(as_planned()),
                Some(share) => Some(under_way(WorkTime((task.duration.0 as f64 * (1.0 - share)).ceil() as i64))),
            },
            Field::ActualStart => (self.date(text, End::First)?)
                .map(|date| Actuals { start: working(date, End::First), ..before.unwrap_or(under_way(task.duration)) }),
            Field::Remaining => {
                match optional(text, |text| values::work(timescale, text, timescale.ticks_per_day()))? {
                    None => before,
                    Some((WorkTime::ZERO, _)) => Some(as_planned()),
                    Some((remaining, _)) => Some(under_way(remaining)),
                }
            }
            Field::ActualFinish => match self.date(text, End::Last)?.map(|date| working(date, End::Last)) {
                None => before.map(|_| under_way(task.duration)),
                Some(finish) => {
                    let start = clock.after(finish, -task.duration).max(timescale.origin().min(finish));
                    Some(finished(before.map_or(start, |actuals| actuals.start), finish))
                }
            },
            _ => return Ok(()),
        };
        if actuals.is_some_and(|actuals| actuals.finish.is_some_and(|finish| finish < actuals.start)) {
            return Err("would put its actual finish before its actual start".into());
        }
        let reached = actuals.map(|actuals| {
            let done = (task.duration - actuals.remaining).max(WorkTime::ZERO);
            actuals.finish.unwrap_or(clock.after(actuals.start, done)).min(timescale.horizon())
        });
        let is_guessed = matches!(field, Field::Done | Field::Remaining)
            && before.is_none()
            && actuals.is_some_and(|actuals| actuals.start < planned);
        if is_guessed && !self.notices.iter().any(|notice| notice == GUESSED) {
            self.notices.push(GUESSED.into());
        }
        self.project.tasks[id].planning.actuals = actuals;
        // With no data date, work that has not begun would slide into the past.
        if self.project.data_date.is_none()
            && let Some(date) = reached
        {
            self.project.data_date = Some(date);
            let date = values::instant_text(timescale, date, End::First);
            self.notices.push(format!("Progress is now recorded up to {date}, and the rest of the work comes after that. The Project tab has this data date."));
        }
        Ok(())
    }
}
