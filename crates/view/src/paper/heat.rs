//! The heat map on paper.

use super::flowline::{even_pages, lane_column};
use super::legend::{Key, Sample};
use super::{Column, Line, Subject};
use crate::gantt::Viewport;
use crate::heat::{Heat, percent};
use crate::{Board, Drawing, Ink, Selection};
use std::ops::Range;

impl Subject for Heat {
    fn board(&self) -> &Board {
        &self.board
    }

    fn title(&self) -> String {
        "Heat map".into()
    }

    fn row_count(&self) -> usize {
        self.lanes.lanes.len()
    }

    fn columns(&self, room: f64) -> Vec<Column> {
        vec![lane_column(&self.lanes, room), Column::right("Peak load", 64.0)]
    }

    fn line(&self, row: usize) -> Line {
        Line { cells: vec![self.lanes.lanes[row].name.clone(), percent(self.peaks[row])], ..Line::default() }
    }

    fn chart(&self, view: &Viewport) -> Drawing {
        self.draw(view, Selection::Nothing)
    }

    fn keys(&self, _rows: Range<usize>) -> Vec<Key> {
        let steps = (0..4).map(|step| Key(Sample::Bar, Ink::Heat(step), format!("Up to {}% full", 25 * (step + 1))));
        steps.chain([Key(Sample::Bar, Ink::Overfull, "▲ Overfull".into())]).collect()
    }

    fn row_heights(&self) -> (f64, f64) {
        (12.0, 40.0)
    }

    fn page_rows(&self, most: usize, _moments: (f64, f64)) -> Vec<Range<usize>> {
        even_pages(self.row_count(), most)
    }
}
