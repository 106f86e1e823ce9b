//! What a view gives a timeline to show.

use view::gantt::Viewport;
use view::{Drawing, Ink};

/// What stands to the left of a row.
#[derive(Clone, Default, PartialEq)]
pub struct RowHeader {
    /// The row's name, and then its figures.
    pub cells: Vec<String>,
    pub ink: Option<Ink>,
    pub is_selected: bool,
    pub is_minor: bool,
    pub is_alarming: bool,
}

pub trait Content: Send + Sync {
    fn draw(&self, view: &Viewport) -> Drawing;
    /// What is under the pointer, in lines of text.
    fn tooltip(&self, view: &Viewport, pixel: [f64; 2]) -> Vec<String>;
    fn click(&self, view: &Viewport, pixel: [f64; 2]);
    fn header(&self, row: usize) -> Option<RowHeader>;
    /// Selects what a row stands for, and says where the row is afterwards.
    fn pick(&self, row: usize) -> usize;
}

pub struct TimelineLabels {
    /// The name under which the profiler and the tests know the chart.
    pub id: &'static str,
    pub chart: &'static str,
    pub rows: &'static str,
    /// The title and the hint of each column.
    pub columns: &'static [(&'static str, &'static str)],
}

pub fn swatch(ink: Ink) -> String {
    format!("--crew: var({})", ink.css_variable())
}
