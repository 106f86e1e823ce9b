//! What a chart must tell the layout to be put on paper.

use super::legend::Key;
use crate::gantt::Viewport;
use crate::{Align, Board, Drawing};
use std::ops::Range;

pub struct Column {
    pub(super) title: String,
    pub(super) width: f64,
    pub(super) align: Align,
}

impl Column {
    pub(super) fn left(title: &str, width: f64) -> Self {
        Self { title: title.into(), width, align: Align::Left }
    }

    pub(super) fn right(title: &str, width: f64) -> Self {
        Self { title: title.into(), width, align: Align::Right }
    }
}

/// A row of the table.
#[derive(Default)]
pub struct Line {
    pub(super) cells: Vec<String>,
    pub(super) is_heading: bool,
    /// Which cell is indented, and by how many levels.
    pub(super) indent: (usize, u8),
}

/// What is put on paper.
pub trait Subject {
    fn board(&self) -> &Board;
    fn title(&self) -> String;
    fn row_count(&self) -> usize;
    /// The table's columns on a page of this width.
    fn columns(&self, width: f64) -> Vec<Column>;
    fn line(&self, row: usize) -> Line;
    fn chart(&self, view: &Viewport) -> Drawing;
    /// The legend's keys for what these rows show.
    fn keys(&self, rows: Range<usize>) -> Vec<Key>;

    /// What the subtitle adds on a page of this width, so that a reader knows what is left out.
    fn omissions(&self, _width: f64) -> String {
        String::new()
    }

    /// The least and the greatest height of a row.
    fn row_heights(&self) -> (f64, f64) {
        (17.0, 22.0)
    }

    /// The rows of each page. Those with nothing between the two moments may be left out.
    fn page_rows(&self, most: usize, _moments: (f64, f64)) -> Vec<Range<usize>> {
        cut(0..self.row_count(), most).collect()
    }

    /// What a row stands under, for the top of a page that begins with it.
    fn context(&self, _row: usize) -> String {
        String::new()
    }
}

pub fn cut(rows: Range<usize>, most: usize) -> impl Iterator<Item = Range<usize>> {
    rows.clone().step_by(most).map(move |first| first..(first + most).min(rows.end))
}
