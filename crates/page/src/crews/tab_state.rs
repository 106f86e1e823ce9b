//! The Crews tab's own state, which is also the content of its timeline.

use crate::state::State;
use crate::timeline::{Content, RowHeader};
use leptos::prelude::*;
use model::{ResourceId, limits};
use std::sync::Arc;
use view::gantt::Viewport;
use view::itinerary::{CrewRow, Roster};
use view::{Board, Drawing, Ink, Selection, words};

#[derive(Clone, Copy)]
pub struct Crews {
    pub(super) state: State,
    pub(super) roster: Memo<Arc<Roster>>,
    /// The selected crew, or else the last one that had to do with the selection.
    pub(super) open: Memo<Option<ResourceId>>,
    pub(super) rows: Memo<Arc<Vec<CrewRow>>>,
}

/// Writes an amount in units times working ticks as `12.5d`, or as a number of periods.
pub fn unit_days(board: &Board, ticks: f64) -> String {
    let days = ticks / board.outline.timescale.ticks_per_day();
    let amount = if days < 100.0 {
        words::units((days * 10.0).round() / 10.0)
    } else {
        limits::with_commas(days.round() as u64)
    };
    amount + if board.outline.timescale.is_dated() { "d" } else { "" }
}

impl Content for Crews {
    fn draw(&self, view: &Viewport) -> Drawing {
        self.roster.read().draw(&self.rows.read(), view, self.state.selection.get())
    }

    fn tooltip(&self, view: &Viewport, pixel: [f64; 2]) -> Vec<String> {
        self.roster.read().tooltip(&self.rows.read(), view, pixel)
    }

    fn click(&self, view: &Viewport, pixel: [f64; 2]) {
        match (self.roster.get().stop_at(&self.rows.get(), view, pixel), view.row_at(pixel[1])) {
            (Some(stop), _) => self.state.selection.set(Selection::Task(stop.task)),
            (None, Some(row)) => _ = self.pick(row),
            (None, None) => self.state.selection.set(Selection::Nothing),
        }
    }

    fn header(&self, row: usize) -> Option<RowHeader> {
        let roster = self.roster.get();
        let (board, figures) = match *self.rows.read().get(row)? {
            CrewRow::Crew(position) => (&roster.board, roster.figures[position]),
            CrewRow::Gang(_, gang) => {
                return Some(RowHeader {
                    cells: vec![format!("Gang {}", gang + 1)],
                    is_minor: true,
                    ..RowHeader::default()
                });
            }
        };
        let has_moves = !board.plan.moves.is_empty() && board.outline.travelling.contains(&figures.crew);
        let if_moving = |text: String| if has_moves { text } else { "–".into() };
        let cells = vec![
            board.outline.crew_names.of(figures.crew).into(),
            figures.use_share().map_or("–".into(), |share| format!("{:.0}%", 100.0 * share)),
            unit_days(board, figures.waiting),
            if_moving(words::length(figures.metres)),
            if_moving(limits::with_commas(figures.floor_changes as u64)),
        ];
        let is_selected = self.state.selection.get() == Selection::Crew(figures.crew);
        Some(RowHeader { cells, ink: Some(Ink::of_crew(Some(figures.crew))), is_selected, ..RowHeader::default() })
    }

    fn pick(&self, row: usize) -> usize {
        let Some(picked) = self.rows.read().get(row).copied() else { return row };
        self.state.selection.set(Selection::Crew(self.roster.get().crew_of(picked)));
        self.rows.read().iter().position(|&other| other == picked).unwrap_or(row)
    }
}
