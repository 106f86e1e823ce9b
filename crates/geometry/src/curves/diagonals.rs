//! Cantor's order: plane by plane of equal `x + y + z`, and in each plane line by line of equal `x + y`.
//!
//! Planes and lines both zigzag, which leaves only six kinds of step. A cell's place is the count of
//! each kind before it; those of a whole plane are quadratic in its number, piece by piece, so they
//! are summed in closed form.

use super::grid::{Cell, CurvePosition, Grid, Order, last_where};

const KINDS: [Cell; 6] = [[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
const IN_LINE: usize = 0;
/// The index in `KINDS` of the step from one line to the next along x. The kind after it is that step along y.
const IN_PLANE: usize = 1;
/// The index in `KINDS` of the step from one plane to the next along x. The kinds after it are that step along y and z.
const BETWEEN_PLANES: usize = 3;

const MOST_LISTED: i128 = 1024;

/// The number of steps of each kind in `KINDS`.
type StepCounts = [i128; KINDS.len()];

fn add(steps: &mut StepCounts, more: StepCounts, times: i128) {
    for (count, more) in steps.iter_mut().zip(more) {
        *count += more * times;
    }
}

/// A range of planes in which the step counts of the even planes follow one quadratic, and those of the odd planes
/// another.
struct PlaneRange {
    first: i128,
    before: StepCounts,
    /// For each of the first two planes, this has its step counts and their first and second differences at a stride of
    /// two planes.
    differences: [[StepCounts; 3]; 2],
}

impl PlaneRange {
    /// Sums the step counts of all earlier planes by Newton's forward-difference formula.
    fn steps_before(&self, plane: i128) -> StepCounts {
        let mut steps = self.before;
        for (parity, differences) in (0..).zip(self.differences) {
            let count = (plane - self.first + 1 - parity) / 2;
            let pairs = count * (count - 1) / 2;
            for (more, times) in differences.into_iter().zip([count, pairs, pairs * (count - 2) / 3]) {
                add(&mut steps, more, times);
            }
        }
        steps
    }
}

pub struct Diagonals {
    counts: [i128; 3],
    lengths: [f64; KINDS.len()],
    pieces: Vec<PlaneRange>,
    /// The step counts before each plane, which saves most of the arithmetic. It is empty if there are too many planes.
    listed: Vec<StepCounts>,
}

impl Diagonals {
    pub(super) fn new(grid: Grid) -> Self {
        let counts @ [width, depth, height] = grid.counts.map(i128::from);
        let mut order =
            Self { counts, lengths: KINDS.map(|kind| grid.stride(kind)), pieces: Vec::new(), listed: Vec::new() };
        let corners =
            [0, width - 1, depth - 1, width + depth - 2].into_iter().flat_map(|line| [line, line + height - 1]);
        let mut firsts: Vec<i128> =
            corners.flat_map(|plane| plane - 2..=plane + 2).filter(|&plane| plane >= 0).collect();
        firsts.sort_unstable();
        firsts.dedup();
        for first in firsts.into_iter().take_while(|&plane| plane < width + depth + height - 2) {
            let differences = [first, first + 1].map(|plane| {
                let mut table = [0, 2, 4].map(|on| order.whole_plane(plane + on));
                for (row, above) in [(2, 1), (1, 0), (2, 1)] {
                    let above = table[above];
                    add(&mut table[row], above, -1);
                }
                table
            });
            let before = order.pieces.last().map_or([0; 6], |piece| piece.steps_before(first));
            order.pieces.push(PlaneRange { first, before, differences });
        }
        let planes = width + depth + height - 2;
        if planes <= MOST_LISTED {
            order.listed = (0..planes).map(|plane| order.steps_to_plane(plane)).collect();
        }
        order
    }

    fn last_line(&self) -> i128 {
        self.counts[0] + self.counts[1] - 2
    }

    /// The lines that a plane starts and ends with. Even planes go up through them, and odd ones down.
    fn lines(&self, plane: i128) -> (i128, i128) {
        let (low, high) = ((plane - self.counts[2] + 1).clamp(0, self.last_line()), plane.min(self.last_line()));
        if plane % 2 == 0 { (low, high) } else { (high, low) }
    }

    /// Counts the cells of a layer that lie on earlier lines.
    fn cells_before(&self, line: i128) -> i128 {
        let triangle = |side: i64| (i128::from(side.max(0)) * i128::from(side + 1)) >> 1;
        let [own, past_width, past_depth] =
            [0, self.counts[0], self.counts[1]].map(|count| triangle((line - count) as i64));
        own - past_width - past_depth
    }

    /// The x of a line's first cell, and the change in x at each step. Even lines run toward larger x.
    fn heading(&self, line: i128) -> (i128, i128) {
        if line % 2 == 0 { ((line - self.counts[1] + 1).max(0), 1) } else { (line.min(self.counts[0] - 1), -1) }
    }

    /// Counts the turns between the lines `from` and `to` that step along x, and those that step along y.
    fn turns(&self, from: i128, to: i128) -> [i128; 2] {
        let (low, high) = (from.min(to), from.max(to));
        let with_parity =
            |low: i128, high: i128, parity: i128| (((high + 1 - parity) >> 1) - ((low + 1 - parity) >> 1)).max(0);
        // A turn is named by the lower of its lines. At the end with large x it steps along x while there is room.
        let at_large_x = i128::from(from > to);
        let along_x = with_parity(low, high.min(self.counts[0] - 1), at_large_x)
            + with_parity(low.max(self.counts[1] - 1), high, 1 - at_large_x);
        [along_x, high - low - along_x]
    }

    /// Counts the steps from a plane's first cell to the first cell of one of its lines.
    fn steps_to_line(&self, plane: i128, line: i128) -> StepCounts {
        let first = self.lines(plane).0;
        let mut steps = [0; 6];
        let past = i128::from(line < first);
        steps[IN_LINE] =
            (self.cells_before(line + past) - self.cells_before(first + past)).abs() - (line - first).abs();
        steps[IN_PLANE..][..2].copy_from_slice(&self.turns(first, line));
        steps
    }

    /// Counts the steps from a plane's first cell to the next plane's first cell.
    fn whole_plane(&self, plane: i128) -> StepCounts {
        let last = self.lines(plane).1;
        let next = self.lines(plane + 1).0;
        let mut steps = self.steps_to_line(plane, last);
        steps[IN_LINE] += self.cells_before(last + 1) - self.cells_before(last) - 1;
        let [along_x, along_y] = self.turns(last, next);
        steps[BETWEEN_PLANES..].copy_from_slice(&[along_x, along_y, i128::from(last == next)]);
        steps
    }

    fn steps_to_plane(&self, plane: i128) -> StepCounts {
        let summed = || self.pieces[self.pieces.partition_point(|piece| piece.first <= plane) - 1].steps_before(plane);
        if self.listed.is_empty() { summed() } else { self.listed[plane as usize] }
    }
}

impl Order for Diagonals {
    fn place(&self, cell: Cell) -> CurvePosition {
        let [x, y, z] = cell.map(i128::from);
        let mut steps = self.steps_to_plane(x + y + z);
        add(&mut steps, self.steps_to_line(x + y + z, x + y), 1);
        steps[IN_LINE] += (x - self.heading(x + y).0).abs();
        let along = steps.iter().zip(self.lengths).map(|(&count, length)| to_float(count) * length).sum();
        CurvePosition { rank: steps.iter().sum::<i128>() as u128, along }
    }

    fn cell(&self, rank: u128) -> Cell {
        let count = |steps: StepCounts| steps.iter().sum::<i128>();
        let planes = (self.last_line() + self.counts[2]) as u64;
        let plane = last_where(planes, |plane| count(self.steps_to_plane(plane.into())) <= rank as i128).into();
        let left = rank as i128 - count(self.steps_to_plane(plane));
        let (first, last) = self.lines(plane);
        let nth_line = |nth: u64| first + (last - first).signum() * i128::from(nth);
        let lines = first.abs_diff(last) as u64 + 1;
        let line = nth_line(last_where(lines, |nth| count(self.steps_to_line(plane, nth_line(nth))) <= left));
        let (start, way) = self.heading(line);
        let x = start + way * (left - count(self.steps_to_line(plane, line)));
        [x, line - x, plane - line].map(|cell| cell as u64)
    }
}

/// Converts in two halves, because a cast from 128 bits is a slow library call.
fn to_float(count: i128) -> f64 {
    (count >> 63) as i64 as f64 * (1u64 << 63) as f64 + (count as i64 & i64::MAX) as f64
}
