//! Charts on paper: a table beside a timeline, cut into pages that each have a title, headers and a legend.

mod flowline;
mod gantt;
mod layout;
mod legend;
mod look_ahead;
mod page;
mod picture;

pub use flowline::FlowlineSubject;
pub use gantt::GanttSubject;
pub use layout::{Layout, Options, PaperSize};
pub use look_ahead::LookAheadSubject;
pub use page::{DIGIT_WIDTH, FONT, Page};
pub use picture::site_page;

use super::gantt::Viewport;
use super::{Align, Board, Drawing};
use legend::Key;
use std::ops::Range;

pub struct Column {
    title: &'static str,
    width: f64,
    align: Align,
}

impl Column {
    fn left(title: &'static str, width: f64) -> Self {
        Self { title, width, align: Align::Left }
    }

    fn right(title: &'static str, width: f64) -> Self {
        Self { title, width, align: Align::Right }
    }
}

/// A row of the table.
#[derive(Default)]
pub struct Line {
    cells: Vec<String>,
    is_heading: bool,
    /// Which cell is indented, and by how many levels.
    indent: (usize, u8),
}

/// What is put on paper.
pub trait Subject {
    fn board(&self) -> &Board;
    fn title(&self) -> String;
    fn row_count(&self) -> usize;
    /// For a page of this width.
    fn columns(&self, width: f64) -> Vec<Column>;
    fn line(&self, row: usize) -> Line;
    fn chart(&self, view: &Viewport) -> Drawing;
    /// For what these rows show.
    fn keys(&self, rows: Range<usize>) -> Vec<Key>;

    /// The least and the most.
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

fn cut(rows: Range<usize>, most: usize) -> impl Iterator<Item = Range<usize>> {
    rows.clone().step_by(most).map(move |first| first..(first + most).min(rows.end))
}
