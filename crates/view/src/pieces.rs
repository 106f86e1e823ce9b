//! Sentences in pieces, so that the name of an item can be picked.

use crate::board::{Board, Selection};
use crate::words::{clipped, length};
use model::*;

/// A piece of a sentence, and what picking it selects.
pub type Piece = (String, Selection);

pub fn plain(text: impl Into<String>) -> Piece {
    (text.into(), Selection::Nothing)
}

impl Board {
    pub fn task_piece(&self, task: TaskId) -> Piece {
        (clipped(self.outline.task_names.of(task), 120), Selection::Task(task))
    }

    pub fn workspace_piece(&self, workspace: WorkspaceId) -> Piece {
        (clipped(self.outline.workspace_names.of(workspace), 120), Selection::Workspace(workspace))
    }

    pub fn crew_piece(&self, crew: ResourceId) -> Piece {
        (clipped(self.outline.crew_names.of(crew), 120), Selection::Crew(crew))
    }

    pub fn summary_piece(&self, summary: SummaryId) -> Piece {
        (clipped(self.outline.tracking.summary_names.of(summary), 120), Selection::Summary(summary))
    }

    /// `3 × Fitters from Refit room 104 (12 m, 3 minutes)`
    pub fn arrival(&self, leg: MoveId) -> Vec<Piece> {
        let outline = &self.outline;
        let leg = &self.plan.moves[leg];
        let mut pieces = vec![plain(format!("{} × ", leg.units)), self.crew_piece(leg.resource)];
        let depot = || leg.from_workspace.get().map(|workspace| self.workspace_piece(workspace));
        let way = match (length(leg.distance.into()), leg.time) {
            (_, WorkTime::ZERO) if leg.distance == 0.0 => String::new(),
            (way, WorkTime::ZERO) => format!(" ({way})"),
            (way, time) => format!(" ({way}, {})", outline.timescale.work_in_words(time)),
        };
        match leg.from.get().map(|task| self.task_piece(task)).or_else(depot) {
            Some(source) => pieces.extend([plain(" from "), source, plain(way)]),
            None => pieces.push(plain(", new on site")),
        }
        pieces
    }
}
