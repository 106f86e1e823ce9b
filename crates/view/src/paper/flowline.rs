//! The flowline on paper.

use super::legend::{Key, Sample};
use super::{Column, Line, Subject, cut};
use crate::flowline::{FlowChart, Flowline, Trade};
use crate::gantt::Viewport;
use crate::lanes::Grouping;
use crate::lettering::{fitted, width};
use crate::{Board, Drawing, Ink, Selection};
use std::ops::Range;

pub struct FlowlineSubject {
    pub flowline: Flowline,
    pub isolated: Option<Trade>,
}

impl Subject for FlowlineSubject {
    fn board(&self) -> &Board {
        &self.flowline.board
    }

    fn title(&self) -> String {
        let of_trade = |trade| format!("Flowline of {}", fitted(self.flowline.trade_name(trade), 160.0));
        self.isolated.map_or("Flowline".into(), of_trade)
    }

    fn row_count(&self) -> usize {
        self.flowline.lanes.lanes.len()
    }

    fn columns(&self, room: f64) -> Vec<Column> {
        let lanes = &self.flowline.lanes;
        let title = match lanes.grouping {
            Grouping::Floors => "Floor",
            Grouping::Outline(_) => "Summary",
            Grouping::Places | Grouping::Workspaces => "Place",
        };
        let widest = lanes.lanes.iter().map(|lane| width(&lane.name)).fold(0.0, f64::max);
        vec![Column::left(title, (widest + 10.0).clamp(90.0, 0.25 * room).ceil())]
    }

    fn line(&self, row: usize) -> Line {
        Line { cells: vec![self.flowline.lanes.lanes[row].name.clone()], ..Line::default() }
    }

    fn chart(&self, view: &Viewport) -> Drawing {
        FlowChart { flowline: &self.flowline, view, isolated: self.isolated, selection: Selection::Nothing }.draw()
    }

    fn keys(&self, rows: Range<usize>) -> Vec<Key> {
        let visits = self.flowline.visits.iter().filter(|it| it.rows.start < rows.end && rows.start < it.rows.end);
        let trades = visits.map(|visit| visit.trade).filter(|&trade| self.isolated.is_none_or(|only| only == trade));
        let marks = [
            Key(Sample::Ring, Ink::Text, "Trades cross (dots, if many)".into()),
            Key(Sample::Dashes, Ink::Muted, "Waiting".into()),
        ];
        let others = self.isolated.map(|_| Key(Sample::Line, Ink::Border, "Other trades".into()));
        marks.into_iter().chain(others).chain(Key::of_crews(self.board(), Sample::ThinBar, trades)).collect()
    }

    fn row_heights(&self) -> (f64, f64) {
        (12.0, 160.0)
    }

    /// The rows are spread evenly, so that the last page is not a sliver.
    fn page_rows(&self, most: usize, _moments: (f64, f64)) -> Vec<Range<usize>> {
        let rows = self.row_count();
        cut(0..rows, rows.div_ceil(rows.div_ceil(most))).collect()
    }
}
