//! A grid of small cells over a chart, for when there is more to show than there are pixels.

use crate::gantt::{HEADER_HEIGHT, Viewport};
use crate::{Drawing, Ink, Rect};
use std::ops::Range;

/// Cell 0 is empty. The others are positions in a list of inks, counted from 1.
pub struct Raster<'a> {
    view: &'a Viewport,
    cell_width: f64,
    columns: usize,
    rows: Range<usize>,
    rows_per_band: usize,
    /// The position of the first cell of each row's band, which saves dividing.
    band_starts: Vec<u32>,
    first_moment: f64,
    columns_per_tick: f64,
    cells: Vec<u8>,
}

impl<'a> Raster<'a> {
    /// Cells are as wide as `side`, and at least as high.
    pub fn new(view: &'a Viewport, side: f64) -> Self {
        let rows = view.visible_rows();
        let rows_per_band = (side / view.row_height()).ceil().max(1.0) as usize;
        let columns = (view.size[0] / side).ceil().max(1.0) as usize;
        Self {
            view,
            cell_width: side,
            columns,
            cells: vec![0; columns * rows.len().div_ceil(rows_per_band)],
            band_starts: (0..rows.len().div_ceil(rows_per_band))
                .flat_map(|band| std::iter::repeat_n((band * columns) as u32, rows_per_band))
                .collect(),
            rows,
            rows_per_band,
            first_moment: view.moment_at(0.0),
            columns_per_tick: view.pixels_per_tick() / side,
        }
    }

    /// Raises the cells in these rows and moments to `value`. A higher value stays.
    pub fn raise(&mut self, rows: Range<usize>, (first, last): (f64, f64), value: u8) {
        let top = rows.start.max(self.rows.start);
        let bottom = rows.end.min(self.rows.end);
        let left = (first - self.first_moment) * self.columns_per_tick;
        let right = (last - self.first_moment) * self.columns_per_tick;
        if top >= bottom || right <= 0.0 || left >= self.columns as f64 {
            return;
        }
        let left = left as usize;
        let right = ((right + 0.5) as usize).max(left + 1).min(self.columns);
        let mut band = self.band_starts[top - self.rows.start] as usize;
        while band <= self.band_starts[bottom - 1 - self.rows.start] as usize {
            for cell in &mut self.cells[band + left..band + right] {
                *cell = value.max(*cell);
            }
            band += self.columns;
        }
    }

    /// The runs of equal cells, by value, since a canvas is slow to change colour.
    pub fn runs(&self) -> Vec<(u8, Rect)> {
        let mut runs = Vec::new();
        let top_of =
            |band: usize| self.view.y((self.rows.start + band * self.rows_per_band).min(self.rows.end)).round();
        for (band, cells) in self.cells.chunks(self.columns).enumerate() {
            let y = top_of(band).max(HEADER_HEIGHT);
            let mut x = 0.0;
            let height = top_of(band + 1) - y;
            let height = if height > 8.0 { height - 1.0 } else { height };
            for run in cells.chunk_by(|a, b| a == b) {
                let width = run.len() as f64 * self.cell_width;
                if run[0] > 0 {
                    runs.push((run[0], Rect { x, y, width, height }));
                }
                x += width;
            }
        }
        runs.sort_by_key(|run| run.0);
        runs
    }

    pub fn draw(&self, drawing: &mut Drawing, inks: &[Ink]) {
        for (value, Rect { x, y, width, height }) in self.runs() {
            drawing.block(inks[usize::from(value) - 1], x, y, width, height);
        }
    }
}
