//! The flowline on paper.

use super::legend::{Key, Sample};
use super::{Column, Line, Subject};
use crate::flowline::{FlowChart, Flowline, ShownTrades};
use crate::gantt::Viewport;
use crate::lanes::{Grouping, Lanes};
use crate::lettering::{fitted, width};
use crate::{Board, Drawing, Ink, Selection};
use std::ops::Range;

pub struct FlowlineSubject {
    pub flowline: Flowline,
    pub shown: ShownTrades,
}

/// The column of the rows' names.
pub(super) fn lane_column(lanes: &Lanes, room: f64) -> Column {
    let title = match lanes.grouping {
        Grouping::Floors => "Floor",
        Grouping::Outline(_) => "WBS",
        Grouping::Places | Grouping::Workspaces => "Location",
    };
    let widest = lanes.lanes.iter().map(|lane| width(&lane.name)).fold(0.0, f64::max);
    Column::left(title, (widest + 10.0).clamp(90.0, 0.25 * room).ceil())
}

/// Spreads rows evenly over pages, so that the last page is not a sliver.
pub(super) fn even_pages(rows: usize, most: usize) -> Vec<Range<usize>> {
    super::cut(0..rows, rows.div_ceil(rows.div_ceil(most))).collect()
}

impl Subject for FlowlineSubject {
    fn board(&self) -> &Board {
        &self.flowline.board
    }

    fn title(&self) -> String {
        match (&self.shown.trades[..], self.flowline.trades.len()) {
            (shown, all) if shown.len() == all => "Flowline".into(),
            (&[trade], _) => format!("Flowline of {}", fitted(self.flowline.trade_name(trade), 160.0)),
            (shown, all) => format!("Flowline, {} of {all} trades", shown.len()),
        }
    }

    fn row_count(&self) -> usize {
        self.flowline.lanes.lanes.len()
    }

    fn columns(&self, room: f64) -> Vec<Column> {
        vec![lane_column(&self.flowline.lanes, room)]
    }

    fn line(&self, row: usize) -> Line {
        Line { cells: vec![self.flowline.lanes.lanes[row].name.clone()], ..Line::default() }
    }

    fn chart(&self, view: &Viewport) -> Drawing {
        FlowChart { flowline: &self.flowline, view, shown: &self.shown, selection: Selection::Nothing }.draw()
    }

    fn keys(&self, rows: Range<usize>) -> Vec<Key> {
        let visits = self.flowline.visits.iter().filter(|it| it.rows.start < rows.end && rows.start < it.rows.end);
        let trades = visits.map(|visit| visit.trade).filter(|&trade| self.shown.contains(trade));
        let marks = [
            Key(Sample::Ring, Ink::Text, "Trades cross (dots, if many)".into()),
            Key(Sample::Dashes, Ink::Muted, "Waiting".into()),
        ];
        marks.into_iter().chain(Key::of_crews(self.board(), Sample::ThinBar, trades)).collect()
    }

    fn row_heights(&self) -> (f64, f64) {
        (12.0, 160.0)
    }

    fn page_rows(&self, most: usize, _moments: (f64, f64)) -> Vec<Range<usize>> {
        even_pages(self.row_count(), most)
    }
}
