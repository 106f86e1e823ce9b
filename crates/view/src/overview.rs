//! The answers that the page gives first: whether the date is met, and with how many people.

use crate::{Board, words};
use model::*;

/// The forecast finish against the one that is required.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margin {
    pub required: Instant,
    /// It is negative if there is time to spare.
    pub late_by: WorkTime,
}

impl Margin {
    pub fn is_met(self) -> bool {
        self.late_by <= WorkTime::ZERO
    }

    /// `36 days after 23 Jul 2014`.
    pub fn in_words(self, timescale: Timescale) -> String {
        let date = words::last_day(timescale, self.required);
        match self.late_by {
            WorkTime::ZERO => format!("on time for {date}"),
            late if self.is_met() => format!("{} before {date}", timescale.work_in_words(-late)),
            late => format!("{} after {date}", timescale.work_in_words(late)),
        }
    }
}

/// The people at work over the course of the schedule.
#[derive(Debug, PartialEq)]
pub struct Labour {
    pub peak: f64,
    /// When the peak is first reached.
    pub peak_at: Instant,
    /// The most in each of some equal parts of the working time from the start to the finish.
    pub profile: Vec<f64>,
}

impl Board {
    pub fn margin(&self) -> Option<Margin> {
        let required = self.outline.required_finish?;
        Some(Margin { required, late_by: self.clock.between(required, self.plan.figures.finish) })
    }

    /// Whether there is a date to meet, and every one is met. Nothing else is shown in green.
    pub fn meets_its_dates(&self) -> bool {
        let has_date = self.margin().is_some() || self.outline.tasks.iter().any(|task| task.deadline != Instant::NEVER);
        has_date && self.plan.figures.late_tasks == 0 && self.margin().is_none_or(Margin::is_met)
    }

    /// The tasks that finish after their deadlines, the latest first, each with the project's working time by which it does.
    pub fn missed_deadlines(&self) -> Vec<(TaskId, WorkTime)> {
        let dates =
            self.outline.tasks.entries().map(|(task, facts)| (task, facts.deadline, self.plan.spans[task].finish));
        let late = dates.filter(|&(_, deadline, finish)| deadline < finish);
        let mut missed: Vec<_> =
            late.map(|(task, deadline, finish)| (task, self.clock.between(deadline, finish))).collect();
        missed.retain(|&(_, by)| by > WorkTime::ZERO);
        missed.sort_by_key(|&(_, by)| -by);
        missed
    }

    /// Returns `None` if nobody has work left.
    pub fn labour(&self, parts: usize) -> Option<Labour> {
        let mut changes = Vec::new();
        for &crew in &self.outline.labour {
            let steps = &self.plan.usage[crew];
            let before = [0.0].into_iter().chain(steps.iter().map(|step| step.units));
            changes.extend(steps.iter().zip(before).map(|(step, before)| (step.from, step.units - before)));
        }
        changes.sort_by_key(|change| change.0);
        let figures = &self.plan.figures;
        let length = figures.length.0.max(1) as f64;
        let part = |worked: WorkTime| ((worked.0 as f64 / length * parts as f64) as usize).min(parts - 1);
        let mut labour = Labour { peak: 0.0, peak_at: figures.start, profile: vec![0.0; parts] };
        let mut units = 0.0;
        for (&(from, change), &(until, _)) in changes.iter().zip(changes.iter().skip(1)) {
            units += change;
            if from == until {
                continue;
            }
            if units > labour.peak + TOLERANCE {
                (labour.peak, labour.peak_at) = (units, from);
            }
            let [first, end] = [from, until].map(|instant| self.clock.between(figures.start, instant));
            labour.profile[part(first)..=part(first.max(end - WorkTime::TICK))]
                .iter_mut()
                .for_each(|most| *most = most.max(units));
        }
        (labour.peak > 0.0).then_some(labour)
    }

    /// The unfinished tasks, the soonest first.
    pub fn tasks_to_come(&self) -> Vec<TaskId> {
        let is_open = |&task: &TaskId| self.outline.tracking.of(task).is_none_or(|track| !track.is_finished());
        let mut tasks: Vec<TaskId> = self.plan.spans.ids().filter(is_open).collect();
        tasks.sort_by_key(|&task| self.plan.spans[task].start);
        tasks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two days of three people, and then a day of two people with a crane.
    fn board(dates: &str) -> Board {
        let file = format!(
            r#"{{"start": "2027-03-01T08:00", {dates}
            "resources": [{{"id": "gang", "capacity": 3}}, {{"id": "crane", "capacity": 9, "kind": "equipment"}}],
            "tasks": [{{"id": "a", "duration": "2d", "needs": [{{"resource": "gang", "units": 3}}]}},
                {{"id": "b", "duration": "1d", "needs": [{{"resource": "gang", "units": 2}}, {{"resource": "crane", "units": 9}}]}}],
            "links": [{{"from": "a", "to": "b"}}]}}"#
        );
        Board::solved(&formats::read_project_file(file.as_bytes()).unwrap().document, "lft")
    }

    #[test]
    fn the_finish_is_held_against_the_deadline_or_else_the_must_finish_date() {
        let told = |dates| {
            let board = board(dates);
            (board.margin().map(|margin| margin.in_words(board.outline.timescale)), board.meets_its_dates())
        };
        assert_eq!(told(""), (None, false));
        assert_eq!(told(r#""finish_by": "2027-03-02T17:00","#), (Some("1 day after 2 Mar 2027".into()), false));
        assert_eq!(told(r#""deadline": "2027-03-03","#), (Some("on time for 3 Mar 2027".into()), true));
        let both = r#""deadline": "2027-03-08", "finish_by": "2027-03-02T17:00","#;
        assert_eq!(told(both), (Some("3 days before 8 Mar 2027".into()), true));
    }

    #[test]
    fn missed_deadlines_come_the_latest_first() {
        let file = r#"{"tasks": [{"id": "a", "duration": 5, "deadline": 4}, {"id": "b", "duration": 5, "deadline": 5},
            {"id": "c", "duration": 5, "deadline": 2}, {"id": "d", "duration": 9}]}"#;
        let board = Board::solved(&formats::read_project_file(file.as_bytes()).unwrap().document, "lft");
        assert_eq!(board.missed_deadlines(), [(TaskId::new(2), WorkTime(3)), (TaskId::new(0), WorkTime(1))]);
    }

    #[test]
    fn the_peak_of_labour_counts_no_plant() {
        let board = board("");
        let labour = board.labour(4).unwrap();
        assert_eq!(labour, Labour { peak: 3.0, peak_at: board.plan.figures.start, profile: vec![3.0, 3.0, 3.0, 2.0] });
    }
}
