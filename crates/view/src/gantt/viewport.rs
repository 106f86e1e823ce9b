//! Which dates and rows are in view, and where they fall.

use model::Instant;
use std::ops::Range;

pub const ROW_HEIGHT: f64 = 22.0;
pub const HEADER_HEIGHT: f64 = 40.0;
/// Pixels kept free before the start, and after the finish, where the last labels go.
const MARGINS: (f64, f64) = (14.0, 70.0);
const MOST_PIXELS_PER_TICK: f64 = 80.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// The chart's size in pixels, including its header.
    pub size: [f64; 2],
    /// The schedule's first and last moment.
    pub extent: (f64, f64),
    pub row_count: usize,
    /// Whether all rows are squeezed into view.
    pub is_overview: bool,
    /// The least and the greatest height of a row. Rows stretch between them to fill the chart.
    pub row_heights: (f64, f64),
    /// The magnification, which is 1 when the whole schedule just fits.
    zoom: f64,
    /// How many ticks are scrolled past.
    scrolled: f64,
    top_row: f64,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            size: [600.0, 400.0],
            extent: (0.0, 1.0),
            row_count: 0,
            is_overview: false,
            row_heights: (ROW_HEIGHT, ROW_HEIGHT),
            zoom: 1.0,
            scrolled: 0.0,
            top_row: 0.0,
        }
    }
}

impl Viewport {
    /// A viewport for paper, with just these moments from edge to edge and just these rows.
    pub fn framing(width: f64, (left, right): (f64, f64), rows: Range<usize>, row_height: f64) -> Self {
        let ticks_per_pixel = (right - left) / width;
        Self {
            size: [width, HEADER_HEIGHT + rows.len() as f64 * row_height],
            extent: (left + MARGINS.0 * ticks_per_pixel, right - MARGINS.1 * ticks_per_pixel),
            row_count: rows.end,
            row_heights: (row_height, row_height),
            top_row: rows.start as f64,
            ..Self::default()
        }
    }

    /// The time axis alone, which stays the same while rows scroll.
    pub fn across(&self) -> Self {
        let Self { size: [width, _], extent, zoom, scrolled, .. } = *self;
        Self { size: [width, 0.0], extent, zoom, scrolled, ..Self::default() }
    }

    pub(crate) fn pixels_per_tick(&self) -> f64 {
        self.zoom * (self.size[0] - MARGINS.0 - MARGINS.1).max(1.0) / (self.extent.1 - self.extent.0)
    }

    pub fn row_height(&self) -> f64 {
        let filling = (self.body_height() / self.row_count.max(1) as f64).min(self.row_heights.1);
        if self.is_overview { filling } else { filling.max(self.row_heights.0) }
    }

    pub fn body_height(&self) -> f64 {
        (self.size[1] - HEADER_HEIGHT).max(1.0)
    }

    pub fn x_of_moment(&self, moment: f64) -> f64 {
        MARGINS.0 + (moment - self.extent.0 - self.scrolled) * self.pixels_per_tick()
    }

    /// An instant's position, kept near the chart, since canvases draw very distant points badly.
    pub fn x(&self, instant: Instant) -> f64 {
        self.x_of_moment(instant.0 as f64).clamp(-2000.0, self.size[0] + 2000.0)
    }

    pub fn moment_at(&self, x: f64) -> f64 {
        self.extent.0 + self.scrolled + (x - MARGINS.0) / self.pixels_per_tick()
    }

    /// The top of a row, kept near the chart like [`Self::x`].
    pub fn y(&self, row: usize) -> f64 {
        self.y_of_level(row as f64).clamp(-200.0, self.size[1] + 200.0)
    }

    /// A level counts rows from the top, and may lie within one.
    pub fn y_of_level(&self, level: f64) -> f64 {
        HEADER_HEIGHT + (level - self.top_row) * self.row_height()
    }

    /// The rows in view with their tops. Where rows are thinner than `least`, a sample that far apart.
    pub fn named_rows(&self, least: f64) -> Vec<(usize, f64)> {
        let height = self.row_height();
        let rows = self.visible_rows();
        let step = (least / height - 1e-9).ceil().max(1.0) as usize;
        let named = (rows.start.next_multiple_of(step) + step / 2..rows.end).step_by(step);
        named.map(|row| (row, self.y_of_level(row as f64) - (least - height).max(0.0) / 2.0)).collect()
    }

    pub fn row_at(&self, y: f64) -> Option<usize> {
        Some((self.top_row + (y - HEADER_HEIGHT) / self.row_height()) as usize)
            .filter(|&row| y >= HEADER_HEIGHT && row < self.row_count)
    }

    pub fn visible_rows(&self) -> Range<usize> {
        self.top_row as usize
            ..((self.top_row + self.body_height() / self.row_height()).ceil() as usize).min(self.row_count)
    }

    /// The share that is scrolled past and the share in view, across and down, for the scroll bars.
    pub fn scroll_shares(&self) -> [(f64, f64); 2] {
        let rows = self.row_count.max(1) as f64;
        let down = (self.top_row / rows, (self.body_height() / self.row_height() / rows).min(1.0));
        [(self.scrolled / (self.extent.1 - self.extent.0), 1.0 / self.zoom), down]
    }

    /// The whole content's width and height in pixels.
    pub(crate) fn content_size(&self) -> [f64; 2] {
        [(self.extent.1 - self.extent.0) * self.pixels_per_tick(), self.row_count as f64 * self.row_height()]
    }

    /// Brings zoom and scroll back within bounds after any change.
    pub fn settle(&mut self) {
        let length = self.extent.1 - self.extent.0;
        self.zoom = self.zoom.min(MOST_PIXELS_PER_TICK * self.zoom / self.pixels_per_tick()).max(1.0);
        self.scrolled = self.scrolled.clamp(0.0, length - length / self.zoom);
        self.top_row = self.top_row.min(self.row_count as f64 - self.body_height() / self.row_height()).max(0.0);
    }

    pub fn scroll_share(&mut self, axis: usize, share: f64) {
        self.scroll([0, 1].map(|along| if along == axis { share * self.content_size()[axis] } else { 0.0 }));
    }

    pub fn scroll(&mut self, [across, down]: [f64; 2]) {
        self.scrolled += across / self.pixels_per_tick();
        self.top_row += down / self.row_height();
        self.settle();
    }

    /// Zooms so that the moment under `x` stays there.
    pub fn zoom_about(&mut self, x: f64, factor: f64) {
        let moment = self.moment_at(x);
        self.zoom *= factor;
        self.settle();
        self.scroll([self.x_of_moment(moment) - x, 0.0]);
    }

    /// The zoom and the scroll across, as a link has them. It is `None` if they are those of the `usual` view.
    pub fn zoom_words(&self, usual: &Self) -> Option<String> {
        let words = |view: &Self| format!("{}_{:.0}_{}", view.zoom as f32, view.scrolled, u8::from(view.is_overview));
        Some(words(self)).filter(|own| *own != words(usual))
    }

    /// Takes what [`Self::zoom_words`] gave. The view is to be settled once it has its extent.
    pub fn set_zoom(&mut self, words: &str) {
        let number = |word: &str| word.parse::<f64>().ok().filter(|number| (0.0..1e12).contains(number));
        if let [Some(zoom), Some(scrolled), Some(overview)] = words.split('_').map(number).collect::<Vec<_>>()[..] {
            self.zoom = zoom.max(1.0);
            self.scrolled = scrolled;
            self.is_overview = overview > 0.0;
        }
    }

    pub fn fit(&mut self) {
        self.zoom = 1.0;
        self.settle();
    }

    /// Scrolls as little as it takes, or to the middle if the row is far away.
    pub fn reveal_row(&mut self, row: usize) {
        let row = row as f64;
        let in_view = self.body_height() / self.row_height();
        let near = self.top_row.min(row).max(row + 1.0 - in_view);
        self.top_row = if (near - self.top_row).abs() > in_view { row - in_view / 2.0 } else { near };
        self.settle();
    }

    /// Scrolls across only if nothing from `first` to `last` is in view.
    pub fn reveal_moments(&mut self, first: f64, last: f64) {
        if self.x_of_moment(last) < 0.0 || self.x_of_moment(first) > self.size[0] {
            self.scroll([self.x_of_moment(first) - self.size[0] / 5.0, 0.0]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn viewport() -> Viewport {
        Viewport { extent: (1000.0, 5000.0), row_count: 100_000, ..Viewport::default() }
    }

    #[test]
    fn zooming_keeps_the_date_under_the_pointer() {
        let mut view = viewport();
        let before = view.moment_at(300.0);
        view.zoom_about(300.0, 7.0);
        assert!((view.moment_at(300.0) - before).abs() < 1e-6);
        assert!((view.pixels_per_tick() / viewport().pixels_per_tick() - 7.0).abs() < 1e-9);
    }

    #[test]
    fn scrolling_stops_at_the_last_row() {
        let mut view = viewport();
        view.scroll([0.0, 1e12]);
        assert_eq!(view.visible_rows().end, 100_000);
        assert_eq!(view.row_at(view.size[1] - 1.0), Some(99_999));
    }

    #[test]
    fn a_revealed_row_is_wholly_in_view() {
        let mut view = viewport();
        for row in [17, 60_000, 59_990, 0] {
            view.reveal_row(row);
            assert!(view.y(row) >= HEADER_HEIGHT - 1e-6 && view.y(row) + ROW_HEIGHT <= view.size[1] + 1e-6, "{row}");
        }
    }
}
