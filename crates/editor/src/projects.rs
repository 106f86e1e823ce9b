//! The open project, and those that undo and redo can bring back in its place.

use crate::connection::Connection;
use crate::host::Host;
use crate::project::OpenProject;
use edit::Direction;
use model::Faults;
use protocol::{Failure, HistoryStatus, Revision};

const MOST_EARLIER_PROJECTS: usize = 5;

#[derive(Default)]
pub struct Projects {
    pub current: Option<OpenProject>,
    /// The projects with work in them that were open before. Undoing the opening brings back the last.
    earlier: Vec<OpenProject>,
    /// The projects whose openings were undone. Redoing brings back the last.
    later: Vec<OpenProject>,
    /// The project that the current one was opened over, if it has no work in it. Another reading may carry over from it.
    replaced: Option<OpenProject>,
}

impl Projects {
    pub fn revision(&self) -> Option<Revision> {
        self.current.as_ref().map(|project| project.content.revision)
    }

    /// The project that the current one's file was opened over, if it is still kept.
    pub fn opened_over(&self) -> Option<&OpenProject> {
        let (_, number) = self.current.as_ref()?.opened_as?;
        self.earlier.iter().chain(&self.replaced).find(|project| project.content.revision.project_number == number)
    }

    /// Makes a newly opened project the current one. Undo brings back the one before it only if that has work in it.
    pub fn replace_current(&mut self, opened: OpenProject) {
        self.forget_redo();
        let over = opened.opened_as.map(|(_, number)| number);
        let is_needed = |project: &OpenProject| Some(project.content.revision.project_number) == over;
        self.replaced.take_if(|project| !is_needed(project));
        if let Some(mut previous) = self.current.replace(opened) {
            previous.content.history.forget_redo();
            if previous.has_work {
                self.earlier.push(previous);
            } else if is_needed(&previous) {
                self.replaced = Some(previous);
            }
        }
        if self.earlier.len() > MOST_EARLIER_PROJECTS {
            self.earlier.remove(0);
        }
    }

    /// After a change, the openings that were undone cannot be redone.
    pub fn forget_redo(&mut self) {
        self.later.clear();
    }

    pub fn history_status(&self) -> Option<HistoryStatus> {
        let current = self.current.as_ref()?;
        let content = &current.content;
        let opening = |project: &OpenProject| format!("Open {}", project.content.stem);
        let undo = content.history.next(Direction::Undo).map(String::from);
        let redo = content.history.next(Direction::Redo).map(String::from);
        let has_earlier = !self.earlier.is_empty();
        Some(HistoryStatus {
            has_work: current.has_work && undo.is_some() || has_earlier,
            revision: content.revision,
            undo: if undo.is_none() && has_earlier { Some(opening(current)) } else { undo },
            redo: redo.or_else(|| self.later.last().map(opening)),
            scenarios: content.document.scenarios.iter().map(|scenario| scenario.name.clone()).collect(),
        })
    }

    /// Takes a step in the current project's history. If there is none that way, it undoes or redoes an opening.
    pub fn undo_or_redo(&mut self, direction: Direction, page: &mut Connection<impl Host>) -> Result<(), Failure> {
        let outcome = match &mut self.current {
            Some(current) if current.content.history.next(direction).is_some() => current.undo_or_redo(direction, page),
            _ => self.switch_project(direction, page),
        };
        outcome.map_err(|faults| Failure::new("That step could not be shown, so nothing was changed", faults))
    }

    fn switch_project(&mut self, direction: Direction, page: &mut Connection<impl Host>) -> Result<(), Faults> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.earlier, &mut self.later),
            Direction::Redo => (&mut self.later, &mut self.earlier),
        };
        let Some(other) = from.last_mut() else { return Ok(()) };
        other.restore(other.version(), false, page)?;
        to.extend(std::mem::replace(&mut self.current, from.pop()));
        Ok(())
    }
}
