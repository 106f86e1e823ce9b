//! One row's dates, durations, place and codes.

use super::reader::ListReader;
use crate::list::Column;
use crate::list::cells::{self, is_blank};
use crate::list::dates::ListedDate;
use crate::list::timing::RowTimes;
use model::*;

impl ListReader<'_> {
    pub fn date(&mut self, row: usize, column: Column) -> Option<ListedDate> {
        let text = self.cell(row, column);
        self.dates.read(text).unwrap_or_else(|()| {
            self.refuse(
                row,
                column,
                Code::Value,
                &format!("{}, which is not a date", quoted(text)),
                "Write it as 2027-03-22, or leave it empty",
            )
        })
    }

    /// Reads a duration, and says whether it is elapsed time.
    pub fn duration(&mut self, row: usize, column: Column) -> Option<(WorkTime, bool)> {
        let text = Some(self.cell(row, column)).filter(|text| !is_blank(text))?;
        let scale = self.layout.scale(row, self.layout.position(column)?, self.day);
        let unit = self.cell(row, Column::DurationUnit);
        if column == Column::Duration && !is_blank(unit) && cells::unit(unit).is_none() {
            return self.refuse(
                row,
                Column::DurationUnit,
                Code::Value,
                &quoted(unit),
                "Give a unit such as days or hours",
            );
        }
        let is_grouped = text
            .split_once(',')
            .is_some_and(|(whole, rest)| whole != "0" && rest.bytes().take_while(u8::is_ascii_digit).count() == 3);
        // Where commas separate cells, or in what is pasted, `1,200` has no decimals.
        let plain = if is_grouped && self.grid.separator != Some(';') { text.replace(',', "") } else { text.into() };
        if is_grouped {
            self.into.notes.about(
                NoteKind::Assumed,
                "A comma before three digits was read as the list's separator suggests",
                &format!("{text} as {}", plain.replace(',', ".")),
            );
        }
        let length = cells::duration(&plain, scale).or_else(|| {
            self.refuse(
                row,
                column,
                Code::Value,
                &format!("{}, which is not a duration", quoted(text)),
                "Write it as 2d, 4h or 1.5w",
            )
        })?;
        Some((self.into.work(length.minutes, || format!("Row {}", self.grid.number(row))), length.is_elapsed))
    }

    pub fn read_task(&mut self, row: usize, id: TaskId) {
        let [start, finish, not_before, deadline, actual_start, actual_finish] = [
            Column::Start,
            Column::Finish,
            Column::NotBefore,
            Column::Deadline,
            Column::ActualStart,
            Column::ActualFinish,
        ]
        .map(|column| self.date(row, column));
        let [duration, remaining] = [Column::Duration, Column::Remaining].map(|column| self.duration(row, column));
        let finish = finish.map(|finish| self.week.last_day(start, finish));
        let (actual_start, actual_finish) = (
            actual_start.or(start.filter(|date| date.is_actual)),
            actual_finish.or(finish.filter(|date| date.is_actual)),
        );
        let (start, finish) = (actual_start.or(start), actual_finish.or(finish));
        if start.zip(finish).is_some_and(|(start, finish)| finish.last() < start.first()) {
            self.refuse::<()>(
                row,
                Column::Finish,
                Code::Value,
                "a date before the task's start",
                "Correct one of the two, or the order of day and month",
            );
        }
        // With nothing remaining, it is the dates that say how long the task took.
        let has_length = start.zip(finish).is_some_and(|(start, finish)| start != finish);
        let to_come = remaining.filter(|length| length.0 > WorkTime::ZERO || !has_length);
        let mut times = RowTimes {
            start,
            finish,
            duration: duration.or(to_come).map(|length| length.0),
            remaining: remaining.map(|length| length.0),
            done: None,
        };
        times.done = self.share_done(row, times, [actual_start, actual_finish].map(|date| date.is_some()));
        self.given.push(times);
        let calendar = duration.is_some_and(|length| length.1).then(|| self.into.elapsed_calendar());
        let workspace = self.workspace(row);
        let task = &mut self.into.project.tasks[id];
        task.calendar = calendar;
        task.workspace = workspace;
        task.duration = self.given[id].duration.unwrap_or(WorkTime(self.day as i64));
        task.not_before = not_before.map(ListedDate::first);
        task.deadline = deadline.map(ListedDate::last);
        self.read_plain_fields(row, id);
        self.read_constraint(row, id);
        self.read_crews(row, id, false);
        for (position, of_type) in
            self.code_types.clone().into_iter().filter(|&(position, _)| !self.grid.shared(row, position).is_empty())
        {
            let code = self.into.code(of_type, self.grid.shared(row, position), None);
            self.into.set_code(id, code);
        }
    }

    fn read_constraint(&mut self, row: usize, id: TaskId) -> Option<()> {
        let text = self.cell(row, Column::ConstraintType);
        let (kind, is_mandatory) = cells::constraint(text).or_else(|| {
            let cause = format!("{}, which is not a constraint", quoted(text));
            self.refuse(row, Column::ConstraintType, Code::Value, &cause, "Name one such as Start No Earlier Than")
        })??;
        let listed = self.date(row, Column::ConstraintDate).or_else(|| {
            let text = "These tasks have a constraint with no date";
            self.into.notes.about(NoteKind::LeftOut, text, &self.into.project.tasks[id].id);
            None
        })?;
        let task = &mut self.into.project.tasks[id];
        let date = if kind.is_on_finish() { listed.last() } else { listed.first() };
        task.add_constraint(Constraint { kind, date, is_mandatory });
        Some(())
    }

    /// Several columns, such as a floor and a zone, name one place together.
    fn workspace(&mut self, row: usize) -> Option<WorkspaceId> {
        let layout = self.layout;
        let grid = self.grid;
        let parts = || {
            layout
                .positions(Column::Location)
                .map(|position| (position, grid.shared(row, position)))
                .filter(|(_, part)| !is_blank(part))
        };
        let id = Some(parts().map(|(_, part)| part).collect::<Vec<_>>().join(" / ")).filter(|id| !id.is_empty())?;
        Some(*self.workspaces.entry(id.to_lowercase()).or_insert_with(|| {
            let name = parts()
                .map(|(position, part)| with_heading(&layout.table.heading(position), part))
                .collect::<Vec<_>>()
                .join(" / ");
            self.into.project.workspaces.push(Workspace {
                name: (name != id).then_some(name),
                id,
                ..Workspace::default()
            })
        }))
    }
}

/// A bare `2` or `A` says little without the `Floor` or `Zone` above it.
fn with_heading(heading: &str, value: &str) -> String {
    let noun = heading.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or("");
    let is_general = matches!(
        &*noun.to_lowercase(),
        "" | "column"
            | "location"
            | "workspace"
            | "place"
            | "where"
            | "ort"
            | "lieu"
            | "ubicación"
            | "locatie"
            | "место"
    );
    let is_bare = value.chars().count() == 1 || value.parse::<f64>().is_ok_and(f64::is_finite);
    if is_bare && !is_general { format!("{noun} {value}") } else { value.into() }
}
