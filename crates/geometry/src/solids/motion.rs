//! Rigid moves, and the local origins that keep a site precise however far out it lies.

use model::*;
// These are computed in software, so every platform gets the same bits. They are also exact at right angles.
use manifold_rust::types::{cosd, sind};

/// A point near a solid and on a coarse grid, so that measuring from it loses no digits.
pub fn local_origin(bounds: Bounds) -> Point {
    const GRID: f64 = 64.0;
    std::array::from_fn(|axis| (bounds.min[axis].max(0.0).min(bounds.max[axis]) / GRID).trunc() * GRID)
}

#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub rows: [Point; 3],
    pub shift: Point,
}

impl Motion {
    pub fn by(shift: Point) -> Self {
        Self { rows: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], shift }
    }

    /// Rotates by `degrees` about x, then y, then z, and then moves by `shift`.
    pub fn new(degrees: Point, shift: Point) -> Self {
        let about = |axis: usize| {
            let mut turn = Self::by([0.0; 3]);
            let a = (axis + 1) % 3;
            let b = (axis + 2) % 3;
            let (sin, cos) = (sind(degrees[axis] % 360.0), cosd(degrees[axis] % 360.0));
            turn.rows[a][a] = cos;
            turn.rows[a][b] = -sin;
            turn.rows[b][a] = sin;
            turn.rows[b][b] = cos;
            turn
        };
        Self { shift, ..about(0).then(about(1)).then(about(2)) }
    }

    pub fn then(self, next: Self) -> Self {
        let rows = next.rows.map(|row| [0, 1, 2].map(|axis| dot(row, self.column(axis))));
        Self { rows, shift: next.apply(self.shift) }
    }

    pub fn inverse(self) -> Self {
        Self::by(self.shift.map(|metres| -metres))
            .then(Self { rows: [0, 1, 2].map(|axis| self.column(axis)), shift: [0.0; 3] })
    }

    /// The direction in which an axis points after the motion.
    pub fn column(&self, axis: usize) -> Point {
        self.rows.map(|row| row[axis])
    }

    pub fn apply(&self, point: Point) -> Point {
        plus(self.rows.map(|row| dot(row, point)), self.shift)
    }

    /// The same move, for points that are measured from `from` before it and from `to` after it.
    pub fn between(self, from: Point, to: Point) -> Self {
        Self::by(from).then(Self { shift: minus(self.shift, to), ..self })
    }

    /// The box around a moved box.
    pub fn carry(&self, bounds: Bounds) -> Bounds {
        let corner = |bits: usize| [0, 1, 2].map(|axis| [bounds.min, bounds.max][bits >> axis & 1][axis]);
        Bounds::of((0..8).map(|bits| self.apply(corner(bits)))).unwrap_or_default()
    }

    pub fn keeps_axes(&self) -> bool {
        self.rows.iter().all(|row| row.iter().filter(|&&part| part != 0.0).count() == 1)
    }

    pub fn keeps_upright(&self) -> bool {
        self.rows[2] == [0.0, 0.0, 1.0]
    }
}
