//! An axonometric camera that orbits a point. Without perspective, its plan view is to scale.

use model::{Bounds, Point, dot, minus};
use std::f64::consts::FRAC_PI_2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The picture's size in CSS pixels.
    pub size: [f64; 2],
    /// What is fitted into the picture.
    pub subject: Bounds,
    /// The angle about the vertical, in radians. `tilt` is the angle above the horizon.
    turn: f64,
    tilt: f64,
    /// The magnification, which is 1 when the subject just fits.
    zoom: f64,
    /// Metres from the subject's centre to the point in the middle of the picture.
    shift: Point,
}

impl Default for Camera {
    fn default() -> Self {
        Self { size: [400.0, 300.0], subject: Bounds::default(), turn: 0.45, tilt: 0.6, zoom: 1.0, shift: [0.0; 3] }
    }
}

impl Camera {
    /// The directions to the right, up, and toward the viewer.
    fn axes(&self) -> [Point; 3] {
        let (sin, cos) = self.turn.sin_cos();
        let (rise, run) = self.tilt.sin_cos();
        [[cos, sin, 0.0], [-sin * rise, cos * rise, run], [sin * run, -cos * run, rise]]
    }

    pub fn toward_viewer(&self) -> Point {
        self.axes()[2]
    }

    /// How far the subject reaches along an axis.
    fn reach(&self, axis: Point) -> f64 {
        dot(self.subject.size(), axis.map(f64::abs)).max(1e-3)
    }

    /// Fitted from the opening angle, so that the picture keeps its scale while it is turned.
    pub fn pixels_per_metre(&self) -> f64 {
        /// The pixels that are kept free on each side for the names of the floors.
        const NAMES: f64 = 50.0;
        let [right, up, _] = if self.is_plan() { self.axes() } else { Self::default().axes() };
        let width = if self.is_plan() { self.size[0] } else { (self.size[0] - 2.0 * NAMES).max(0.8 * self.size[0]) };
        self.zoom * (0.94 * width / self.reach(right)).min(0.78 * self.size[1] / self.reach(up)).max(1e-12)
    }

    fn target(&self) -> Point {
        std::array::from_fn(|axis| self.subject.center()[axis] + self.shift[axis])
    }

    pub fn is_plan(&self) -> bool {
        self.tilt >= FRAC_PI_2 && self.turn == 0.0
    }

    /// Projects a point to pixels from the top left.
    pub fn project(&self, point: Point) -> [f64; 2] {
        self.projector()(point)
    }

    /// Does the same as [`Self::project`], and is faster for many points.
    pub(crate) fn projector(&self) -> impl Fn(Point) -> [f64; 2] + use<> {
        let [right, up, _] = self.axes();
        let scale = self.pixels_per_metre();
        let target = self.target();
        let size = self.size;
        move |point| {
            let along = |axis| (dot(point, axis) - dot(target, axis)) * scale;
            [size[0] / 2.0 + along(right), size[1] / 2.0 - along(up)]
        }
    }

    /// The matrix from metres to clip space, column by column. Depth counts from the subject's centre, so that
    /// panning never cuts anything off.
    pub fn matrix(&self) -> [[f32; 4]; 4] {
        let [right, up, toward] = self.axes();
        let target = self.target();
        let [across, upward] = self.size.map(|pixels| 2.0 * self.pixels_per_metre() / pixels);
        let inward = -0.25 / self.reach([1.0; 3]);
        let column = |x: f64, y: f64, z: f64, w| [(x * across) as f32, (y * upward) as f32, (z * inward) as f32, w];
        let [a, b, c] = [0, 1, 2].map(|axis| column(right[axis], up[axis], toward[axis], 0.0));
        [a, b, c, column(-dot(target, right), -dot(target, up), -dot(self.subject.center(), toward), 1.0)]
    }

    /// The origin and direction of the line of sight through a pixel.
    pub(crate) fn ray(&self, [x, y]: [f64; 2]) -> (Point, Point) {
        let [right, up, toward] = self.axes();
        let scale = self.pixels_per_metre();
        let target = self.target();
        let across = (x - self.size[0] / 2.0) / scale;
        let upward = (self.size[1] / 2.0 - y) / scale;
        let back = self.reach(toward) + dot(self.shift, toward).abs();
        (
            std::array::from_fn(|a| target[a] + right[a] * across + up[a] * upward + toward[a] * back),
            toward.map(|part| -part),
        )
    }

    /// The turn, the tilt, the zoom and the shift, which do not depend on the picture's size.
    pub fn pose(&self) -> [f64; 6] {
        let [x, y, z] = self.shift;
        [self.turn, self.tilt, self.zoom, x, y, z]
    }

    pub fn set_pose(&mut self, [turn, tilt, zoom, x, y, z]: [f64; 6]) {
        // A plan view stays one, though its tilt was rounded.
        let tilt = if tilt > FRAC_PI_2 - 1e-6 { FRAC_PI_2 } else { tilt.max(0.0) };
        self.turn = turn;
        self.tilt = tilt;
        self.zoom = zoom.clamp(0.2, 2000.0);
        self.shift = [x, y, z];
    }

    pub fn orbit(&mut self, [across, down]: [f64; 2]) {
        self.turn -= across / 140.0;
        self.tilt = (self.tilt + down / 140.0).clamp(0.0, FRAC_PI_2);
    }

    pub fn pan(&mut self, [across, down]: [f64; 2]) {
        let [right, up, _] = self.axes();
        let scale = self.pixels_per_metre();
        self.shift = std::array::from_fn(|axis| self.shift[axis] + (up[axis] * down - right[axis] * across) / scale);
    }

    /// Zooms so that what is under the pixel stays there.
    pub fn zoom_about(&mut self, [x, y]: [f64; 2], factor: f64) {
        let from_middle = [x - self.size[0] / 2.0, y - self.size[1] / 2.0];
        self.pan(from_middle.map(|pixels| -pixels));
        self.zoom = (self.zoom * factor).clamp(0.2, 2000.0);
        self.pan(from_middle);
    }

    /// Brings a part of the subject to the middle, with its surroundings, and keeps the angle.
    pub fn look_at(&mut self, part: Bounds) {
        const SHARE_OF_PICTURE: f64 = 0.3;
        self.shift = minus(part.center(), self.subject.center());
        let closer = Self { subject: part, ..*self }.pixels_per_metre() / self.pixels_per_metre();
        self.zoom = (SHARE_OF_PICTURE * closer).clamp(1.0, 2000.0);
    }

    /// Fits the subject, seen from straight above or from the opening angle.
    pub fn reset(&mut self, as_plan: bool) {
        *self = Self { size: self.size, subject: self.subject, ..Self::default() };
        if as_plan {
            self.turn = 0.0;
            self.tilt = FRAC_PI_2;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn looking_at_a_room_centres_it_and_comes_closer() {
        let mut camera = Camera { subject: Bounds { min: [0.0; 3], max: [90.0, 60.0, 9.0] }, ..Camera::default() };
        let room = Bounds { min: [80.0, 5.0, 3.0], max: [84.0, 9.0, 6.0] };
        let before = camera.pixels_per_metre();
        camera.look_at(room);
        assert_eq!(camera.project(room.center()), [200.0, 150.0]);
        assert!(camera.pixels_per_metre() > 3.0 * before);
    }

    #[test]
    fn labels_picking_and_the_shader_agree_on_where_a_point_is() {
        let mut camera = Camera { subject: Bounds { min: [0.0; 3], max: [50.0, 20.0, 9.0] }, ..Camera::default() };
        camera.orbit([80.0, 20.0]);
        camera.pan([30.0, -12.0]);
        let (point, _) = camera.ray([120.0, 70.0]);
        camera.zoom_about([120.0, 70.0], 3.0);
        let matrix = camera.matrix().map(|column| column.map(f64::from));
        let [x, y] = [0, 1].map(|row| dot(point, [0, 1, 2].map(|column| matrix[column][row])) + matrix[3][row]);
        for [x, y] in [camera.project(point), [(x + 1.0) * 200.0, (1.0 - y) * 150.0]] {
            assert!((x - 120.0).abs() < 0.01 && (y - 70.0).abs() < 0.01, "{x}, {y}");
        }
    }
}
