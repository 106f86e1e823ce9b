//! How far a task has got, by its actual dates, its share complete, its status or its remaining duration.

use super::reader::ListReader;
use crate::list::Column;
use crate::list::cells::{self, Status, is_blank};
use crate::list::timing::RowTimes;
use crate::loose;
use model::*;

impl ListReader<'_> {
    /// The share that is complete, if the task has started. The flags say which actual dates it has.
    pub fn share_done(&mut self, row: usize, times: RowTimes, [has_started, has_finished]: [bool; 2]) -> Option<f64> {
        let share = self.listed_share(row).filter(|&share| share > 0.0);
        let said = self.status(row).or(cells::status(self.cell(row, Column::Done)));
        let by_remaining = match times.duration.zip(times.remaining) {
            Some((duration, WorkTime::ZERO)) if duration > WorkTime::ZERO && share.is_none() && !has_started => {
                Some(Status::Finished)
            }
            Some((duration, remaining)) if remaining < duration && times.start.is_some() => Some(Status::UnderWay),
            _ => None,
        };
        match said.filter(|&status| status != Status::Silent).or(by_remaining) {
            _ if has_finished => Some(1.0),
            Some(Status::Finished) => Some(1.0),
            Some(Status::UnderWay) => share.or(Some(0.0)),
            _ if has_started => share.or(Some(0.0)),
            _ => share,
        }
    }

    fn status(&mut self, row: usize) -> Option<Status> {
        let text = self.cell(row, Column::Status);
        let status = cells::status(text);
        if status.is_none() && !is_blank(text) && self.unknown_statuses.insert(text.into()) {
            let heading = self.layout.table.heading(self.layout.position(Column::Status)?);
            let note = format!(
                "These words in {} were not read as progress. Write Not Started, In Progress or Completed",
                quoted(&heading)
            );
            self.into.notes.about(NoteKind::NotUnderstood, note, text);
        }
        status
    }

    fn listed_share(&mut self, row: usize) -> Option<f64> {
        let text = self.cell(row, Column::Done);
        let share = match text.strip_suffix('%') {
            Some(percent) => loose::number(percent).map(|percent| percent / 100.0),
            None => loose::number(text).map(|number| number / self.all_done),
        };
        match share {
            Some(share) if (0.0..=1.0).contains(&share) => Some(share),
            None if cells::is_yes(text) => Some(1.0),
            None if is_blank(text) || cells::is_no(text) || cells::status(text).is_some() => None,
            _ => self.refuse(row, Column::Done, Code::Value, &quoted(text), "Give a share from 0% to 100%"),
        }
    }
}
