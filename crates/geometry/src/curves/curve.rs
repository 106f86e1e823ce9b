//! A curve in the site's own coordinates.

use super::grid::{CurvePosition, Grid, Order};
use super::{blocks, diagonals, layers};
use model::*;

/// Counts the cells that cover a site along each of its axes. The grid starts at the site's lowest corner.
pub fn cell_counts(site: Bounds, cell: Point) -> Point {
    std::array::from_fn(|axis| (site.size()[axis] / cell[axis] - 1e-6).ceil().max(1.0))
}

pub struct Curve {
    corner: Point,
    axes: [(usize, bool); 3],
    grid: Grid,
    order: Box<dyn Order>,
}

impl Curve {
    /// A grid past [`limits::CELLS`] is cut short; a project with one is refused.
    pub fn new(choice: CurveChoice, site: Bounds) -> Self {
        let axes = choice.orientation.axes();
        let counts = cell_counts(site, choice.cell);
        let grid = Grid {
            counts: axes.map(|(axis, _)| counts[axis].min(limits::CELLS) as u64),
            sizes: axes.map(|(axis, _)| choice.cell[axis]),
        };
        let order: Box<dyn Order> = match choice.order {
            CurveOrder::Row => Box::new(layers::Rows(grid)),
            CurveOrder::Snake => Box::new(layers::Stack(grid, layers::Snake)),
            CurveOrder::Spiral => Box::new(layers::Stack(grid, layers::Spiral)),
            CurveOrder::Cantor => Box::new(diagonals::Diagonals::new(grid)),
            CurveOrder::Morton => Box::new(blocks::Blocks::new(grid, blocks::morton)),
            CurveOrder::U => Box::new(blocks::Blocks::new(grid, blocks::u)),
            CurveOrder::Gray => Box::new(blocks::Blocks::new(grid, blocks::gray)),
            CurveOrder::DoubleGray => Box::new(blocks::Blocks::new(grid, blocks::double_gray)),
            CurveOrder::Hilbert => Box::new(blocks::Blocks::new(grid, blocks::hilbert)),
        };
        Self { corner: site.min, axes, grid, order }
    }

    pub fn cell_count(&self) -> u128 {
        self.grid.counts.map(u128::from).iter().product()
    }

    /// The position of the cell that holds a point. A point between two cells is in the upper one.
    pub fn place(&self, point: Point) -> CurvePosition {
        self.order.place(std::array::from_fn(|at| {
            let (axis, is_backward) = self.axes[at];
            let last = self.grid.counts[at] - 1;
            let cell = (((point[axis] - self.corner[axis]) / self.grid.sizes[at] + 1e-6) as u64).min(last);
            if is_backward { last - cell } else { cell }
        }))
    }

    fn centre(&self, rank: u128) -> Point {
        let cell = self.order.cell(rank);
        let mut centre = self.corner;
        for (at, &(axis, is_backward)) in self.axes.iter().enumerate() {
            let cell = if is_backward { self.grid.counts[at] - 1 - cell[at] } else { cell[at] };
            centre[axis] += (cell as f64 + 0.5) * self.grid.sizes[at];
        }
        centre
    }

    /// The centres of the cells from one rank to another. If that is more than `most_steps` steps, an even sample is
    /// given.
    pub fn stretch(&self, from: u128, to: u128, most_steps: usize) -> impl Iterator<Item = Point> {
        let span = from.abs_diff(to);
        let steps = span.min(most_steps.max(1) as u128);
        (0..=steps).map(move |step| {
            let gone = span.checked_div(steps).map_or(0, |whole| whole * step + span % steps * step / steps);
            self.centre(if from < to { from + gone } else { from - gone })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::norms::separation;
    use std::collections::BTreeSet;

    const CELL: Point = [2.0, 3.0, 5.0];

    fn curve(order: CurveOrder, orientation: Orientation, counts: [u64; 3]) -> Curve {
        let site = Bounds { min: [0.0; 3], max: std::array::from_fn(|axis| counts[axis] as f64 * CELL[axis]) };
        Curve::new(CurveChoice { order, orientation, cell: CELL }, site)
    }

    fn every_curve() -> impl Iterator<Item = (CurveOrder, Orientation)> {
        CurveOrder::WORDS.iter().flat_map(|&(_, order)| Orientation::all().map(move |turned| (order, turned)))
    }

    fn walk(curve: &Curve) -> Vec<Point> {
        curve.stretch(0, curve.cell_count() - 1, usize::MAX).collect()
    }

    fn cells(order: CurveOrder, orientation: Orientation, counts: [u64; 3]) -> Vec<[u64; 3]> {
        let cell = |centre: Point| std::array::from_fn(|axis| (centre[axis] / CELL[axis]) as u64);
        walk(&curve(order, orientation, counts)).into_iter().map(cell).collect()
    }

    fn assert_fills_and_measures(order: CurveOrder, orientation: Orientation, counts: [u64; 3]) {
        let visited = cells(order, orientation, counts);
        let curve = curve(order, orientation, counts);
        let case = format!("{order:?} {orientation} {counts:?}");
        assert!(visited.iter().all(|cell| (0..3).all(|axis| cell[axis] < counts[axis])), "{case}");
        let all = counts.iter().product::<u64>() as usize;
        assert_eq!((visited.len(), BTreeSet::from_iter(&visited).len()), (all, all), "{case}");
        let points = walk(&curve);
        let mut walked = 0.0;
        for (rank, &point) in points.iter().enumerate() {
            walked += separation(Norm::Euclidean, points[rank.saturating_sub(1)], point);
            let place = curve.place(point);
            assert_eq!(place.rank, rank as u128, "{case}");
            assert!((place.along - walked).abs() <= 1e-9 * walked, "{case}: {place:?} after {walked} m");
        }
    }

    #[test]
    fn every_order_and_orientation_visits_each_cell_once_and_knows_the_length_so_far() {
        for (order, orientation) in every_curve() {
            for counts in [[1, 1, 1], [4, 4, 4], [5, 3, 2], [1, 9, 1], [7, 1, 6], [13, 6, 3]] {
                assert_fills_and_measures(order, orientation, counts);
            }
        }
    }

    #[test]
    fn so_does_every_order_on_grids_of_any_proportions() {
        const SIDES: [u64; 6] = [1, 2, 3, 8, 13, 22];
        for &(_, order) in CurveOrder::WORDS {
            for shape in 0..SIDES.len().pow(3) {
                let counts = [1, 6, 36].map(|digit| SIDES[shape / digit % SIDES.len()]);
                assert_fills_and_measures(order, Orientation::default(), counts);
            }
        }
    }

    #[test]
    fn snake_spiral_and_hilbert_step_only_between_neighbours() {
        for (order, orientation) in every_curve() {
            let grids: &[[u64; 3]] = match order {
                CurveOrder::Snake | CurveOrder::Spiral => &[[8; 3], [5; 3], [6, 3, 4]],
                CurveOrder::Hilbert => &[[2; 3], [4; 3], [16; 3], [16, 16, 1], [32, 4, 2], [1, 8, 1]],
                _ => &[],
            };
            for &counts in grids {
                for step in cells(order, orientation, counts).windows(2) {
                    let cells: u64 = (0..3).map(|axis| step[0][axis].abs_diff(step[1][axis])).sum();
                    assert_eq!(cells, 1, "{order:?} {orientation} {step:?}");
                }
            }
        }
    }

    #[test]
    fn the_orders_and_their_orientations_are_all_different_curves() {
        let all: BTreeSet<_> = every_curve().map(|(order, orientation)| cells(order, orientation, [8; 3])).collect();
        assert_eq!(all.len(), 9 * 48);
    }

    #[test]
    fn the_first_axis_named_is_the_one_that_rows_run_along() {
        let rows = cells(CurveOrder::Row, Orientation::parse("+y-z+x").unwrap(), [2, 2, 2]);
        assert_eq!(rows[..5], [[0, 0, 1], [0, 1, 1], [0, 0, 0], [0, 1, 0], [1, 0, 1]]);
    }

    #[test]
    fn the_bitwise_orders_follow_their_definitions() {
        let gray = |number: u64| number ^ number >> 1;
        let interleave = |cell: [u64; 3]| (0..9).map(|bit| (cell[bit % 3] >> (bit / 3) & 1) << bit).sum::<u64>();
        let ranked = |order| (0..).zip(cells(order, Orientation::default(), [8; 3]));
        assert!(ranked(CurveOrder::Morton).all(|(rank, cell)| interleave(cell) == rank));
        assert!(ranked(CurveOrder::Gray).all(|(rank, cell)| interleave(cell) == gray(rank)));
        assert!(ranked(CurveOrder::DoubleGray).all(|(rank, cell)| interleave(cell.map(gray)) == gray(rank)));
        assert!(ranked(CurveOrder::U).all(|(rank, cell)| interleave(cell) == rank ^ (rank >> 1 & 0o333)));
    }

    #[test]
    fn a_grid_of_far_more_cells_than_memory_holds_is_still_walked_cell_by_cell() {
        for &(_, order) in CurveOrder::WORDS {
            for counts in [[1_000_003, 700_001, 301], [1_000_000_000_000; 3]] {
                let curve = curve(order, Orientation::default(), counts);
                for rank in (1..7).map(|part| curve.cell_count() / 7 * part) {
                    let cells = [rank, rank + 1].map(|rank| curve.order.cell(rank));
                    let [here, next] = cells.map(|cell| curve.order.place(cell));
                    assert_eq!([here.rank, next.rank], [rank, rank + 1], "{order:?}");
                    let step = curve.grid.stride(std::array::from_fn(|axis| cells[0][axis].abs_diff(cells[1][axis])));
                    assert!((next.along - here.along - step).abs() <= 1e-14 * next.along, "{order:?}");
                }
            }
        }
    }
}
