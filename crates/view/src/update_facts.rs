//! The effect of a progress update that is not yet applied, and the actual dates that cannot be right.

use crate::words;
use edit::progress::due_tasks;
use edit::sheet::Field;
use model::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct UpdateFacts {
    pub has_date: bool,
    pub reported: usize,
    /// The tasks that were to be at work by the data date, or have a report. They are in the order of their positions.
    pub due: Vec<TaskId>,
    /// How many of those have no report.
    pub unreported: usize,
    /// How many unfinished tasks now finish at another time than was forecast.
    pub moved: usize,
    /// How much later the project finishes than was forecast.
    pub slip: WorkTime,
}

impl UpdateFacts {
    pub fn of(project: &Project, clock: &Clock, schedule: &Schedule) -> Option<Self> {
        let update = project.progress_update.as_ref()?;
        let Forecast { project: before, schedule: forecast } = &update.forecast;
        let finishes: FxHashMap<&str, Instant> =
            before.tasks.iter().zip(forecast.spans.iter()).map(|(task, span)| (&*task.id, span.finish)).collect();
        let has_moved = |(task, span): &(&Task, &Span)| {
            let was = finishes.get(&*task.id).copied().unwrap_or(span.finish);
            !task.planning.is_done() && clock.between(was, span.finish) != WorkTime::ZERO
        };
        let has_report = |task: &TaskId| update.reports.contains_key(&project.tasks[*task].id);
        let mut due: Vec<TaskId> = due_tasks(project, &update.forecast).into_iter().map(|(task, _)| task).collect();
        due.retain(|task| !has_report(task));
        let unreported = due.len();
        due.extend(project.tasks.ids().filter(has_report));
        due.sort_unstable();
        let [was, is] = [&**forecast, schedule].map(|own| own.spans.iter().map(|span| span.finish).max());
        Some(Self {
            has_date: update.has_date,
            reported: due.len() - unreported,
            due,
            unreported,
            moved: project.tasks.iter().zip(schedule.spans.iter()).filter(has_moved).count(),
            slip: was.zip(is).map_or(WorkTime::ZERO, |(was, is)| clock.between(was, is)),
        })
    }

    pub fn entries_in_words(&self) -> String {
        let reported = format!("{} reported", words::counted(self.reported, "task"));
        match self.unreported {
            _ if !self.has_date => reported + ". Enter the data date.",
            0 => reported + ".",
            count => format!("{reported}; {} due with no report.", limits::with_commas(count as u64)),
        }
    }

    pub fn effect_in_words(&self, timescale: Timescale) -> String {
        let moved =
            format!("{} {}", words::counted(self.moved, "task"), if self.moved == 1 { "moves" } else { "move" });
        match (self.slip, self.moved) {
            (WorkTime::ZERO, 0) => "Nothing moves.".into(),
            (WorkTime::ZERO, _) => format!("{moved}, but not the finish."),
            (slip, _) => format!("{moved}, and the finish is {}.", words::slip(timescale, slip)),
        }
    }
}

/// The column of a task's first actual date that lies after the data date.
pub fn actual_date_ahead(project: &Project, task: &Task) -> Option<Field> {
    let (actuals, now) = task.planning.actuals.zip(project.data_date)?;
    // A data date is often given as a day, and work on that day has happened by the time that it is reported.
    let is_ahead = |date: Instant| if project.timescale.is_dated() { date.day() > now.day() } else { date > now };
    if is_ahead(actuals.start) {
        return Some(Field::ActualStart);
    }
    actuals.finish.is_some_and(is_ahead).then_some(Field::ActualFinish)
}
