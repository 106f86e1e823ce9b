//! Between the plan's metres and the screen's pixels.

use model::{Bounds, Corner};

/// The part of the plan that is in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The view's size in pixels.
    pub size: [f64; 2],
    pub centre: Corner,
    pub pixels_per_metre: f64,
}

impl Default for Frame {
    fn default() -> Self {
        Self { size: [600.0, 400.0], centre: [20.0, 12.0], pixels_per_metre: 12.0 }
    }
}

impl Frame {
    pub fn fit(&mut self, around: Bounds) {
        let fits = |axis: usize| 0.8 * self.size[axis] / around.size()[axis].max(1.0);
        self.centre = [around.center()[0], around.center()[1]];
        self.pixels_per_metre = fits(0).min(fits(1));
    }

    pub fn point_at(&self, [x, y]: [f64; 2]) -> Corner {
        [
            self.centre[0] + (x - self.size[0] / 2.0) / self.pixels_per_metre,
            self.centre[1] - (y - self.size[1] / 2.0) / self.pixels_per_metre,
        ]
    }

    pub fn pixel_of(&self, [x, y]: Corner) -> [f64; 2] {
        [
            self.size[0] / 2.0 + (x - self.centre[0]) * self.pixels_per_metre,
            self.size[1] / 2.0 - (y - self.centre[1]) * self.pixels_per_metre,
        ]
    }

    /// Brings a point of the plan to a pixel.
    pub fn hold(&mut self, point: Corner, pixel: [f64; 2]) {
        let there = self.point_at(pixel);
        self.centre = [0, 1].map(|axis| self.centre[axis] + point[axis] - there[axis]);
    }

    /// Keeps the plan still on the screen, so that a pane that opens beside it moves nothing from under the pointer.
    pub fn resize(&mut self, size: [f64; 2]) {
        let top_left = self.point_at([0.0; 2]);
        self.size = size;
        self.hold(top_left, [0.0; 2]);
    }

    pub fn zoom_about(&mut self, pixel: [f64; 2], factor: f64) {
        let point = self.point_at(pixel);
        self.pixels_per_metre = (self.pixels_per_metre * factor).clamp(0.01, 1000.0);
        self.hold(point, pixel);
    }

    /// A round number of metres that takes at least so many pixels.
    pub fn step(&self, pixels: f64) -> f64 {
        let wanted = pixels / self.pixels_per_metre;
        let decade = 10f64.powf(wanted.log10().floor());
        decade * [1.0, 5.0].into_iter().find(|step| step * decade >= wanted).unwrap_or(10.0)
    }
}
