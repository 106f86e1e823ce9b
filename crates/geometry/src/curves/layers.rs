//! The orders that fill one layer of the grid after another: row, snake and spiral.

use super::grid::{Cell, CurvePosition, Grid, Order, last_where};

pub(super) struct Rows(pub Grid);

impl Order for Rows {
    fn place(&self, [x, y, z]: Cell) -> CurvePosition {
        let grid = &self.0;
        let [width, depth, _] = self.0.counts;
        let row = grid.stride([width - 1, 0, 0]);
        let row_and_back = row + grid.stride([width - 1, 1, 0]);
        let layer_and_back = (depth - 1) as f64 * row_and_back + row + grid.stride([width - 1, depth - 1, 1]);
        CurvePosition {
            rank: (u128::from(z) * u128::from(depth) + u128::from(y)) * u128::from(width) + u128::from(x),
            along: z as f64 * layer_and_back + y as f64 * row_and_back + x as f64 * grid.sizes[0],
        }
    }

    fn cell(&self, rank: u128) -> Cell {
        let [width, depth, _] = self.0.counts.map(u128::from);
        [rank % width, rank / width % depth, rank / width / depth].map(|cell| cell as u64)
    }
}

/// A walk over a rectangle that steps only between neighbours.
pub trait Layer: Send + Sync {
    /// Counts the steps along each of the two axes that lead to a cell.
    fn steps(&self, size: [u128; 2], cell: [u128; 2]) -> [u128; 2];
    fn cell(&self, size: [u128; 2], rank: u128) -> [u128; 2];
}

/// Each layer retraces the one below it backward.
pub(super) struct Stack<L>(pub Grid, pub L);

impl<L: Layer> Order for Stack<L> {
    fn place(&self, cell: Cell) -> CurvePosition {
        let Self(grid, layer) = self;
        let [x, y, z] = cell.map(u128::from);
        let size = [grid.counts[0], grid.counts[1]].map(u128::from);
        let whole = layer.steps(size, layer.cell(size, size[0] * size[1] - 1));
        let part = layer.steps(size, [x, y]);
        let [across, deep] =
            [0, 1].map(|axis| z * whole[axis] + if z % 2 == 0 { part[axis] } else { whole[axis] - part[axis] });
        let along = across as f64 * grid.sizes[0] + deep as f64 * grid.sizes[1] + z as f64 * grid.sizes[2];
        CurvePosition { rank: across + deep + z, along }
    }

    fn cell(&self, rank: u128) -> Cell {
        let [width, depth, _] = self.0.counts.map(u128::from);
        let z = rank / (width * depth);
        let within = rank % (width * depth);
        let [x, y] = self.1.cell([width, depth], if z.is_multiple_of(2) { within } else { width * depth - 1 - within });
        [x, y, z].map(|cell| cell as u64)
    }
}

pub struct Snake;

impl Snake {
    fn mirrored(width: u128, x: u128, y: u128) -> u128 {
        if y.is_multiple_of(2) { x } else { width - 1 - x }
    }
}

impl Layer for Snake {
    fn steps(&self, [width, _]: [u128; 2], [x, y]: [u128; 2]) -> [u128; 2] {
        [y * (width - 1) + Self::mirrored(width, x, y), y]
    }

    fn cell(&self, [width, _]: [u128; 2], rank: u128) -> [u128; 2] {
        [Self::mirrored(width, rank % width, rank / width), rank / width]
    }
}

pub struct Spiral;

impl Spiral {
    /// The steps that lead to the first cell of a ring, and the distances between that ring's sides.
    fn ring(size: [u128; 2], ring: u128) -> ([u128; 2], [u128; 2]) {
        // Each ring stops one cell short along the second axis, and steps inward along the first.
        let round = size.map(|cells| 2 * ring * (cells - ring));
        ([round[0] + ring, round[1] - ring], size.map(|cells| cells - 1 - 2 * ring))
    }
}

impl Layer for Spiral {
    fn steps(&self, size: [u128; 2], [x, y]: [u128; 2]) -> [u128; 2] {
        let ring = x.min(y).min(size[0] - 1 - x).min(size[1] - 1 - y);
        let (before, [width, depth]) = Self::ring(size, ring);
        let x = x - ring;
        let y = y - ring;
        let within = if y == 0 || x == width { [x, y] } else { [2 * width - x, 2 * depth - y] };
        [before[0] + within[0], before[1] + within[1]]
    }

    fn cell(&self, size: [u128; 2], rank: u128) -> [u128; 2] {
        let first_of = |ring: u128| Self::ring(size, ring).0.iter().sum::<u128>();
        let ring = last_where(size[0].min(size[1]).div_ceil(2) as u64, |ring| first_of(ring.into()) <= rank).into();
        let [width, depth] = Self::ring(size, ring).1;
        let steps = rank - first_of(ring);
        let out = |steps: u128| [steps.min(width), steps.saturating_sub(width)];
        let [x, y] = match steps.checked_sub(width + depth).map(out) {
            None => out(steps),
            Some([x, y]) => [width - x, depth - y],
        };
        [ring + x, ring + y]
    }
}
