//! The orders that halve a cube again and again: Morton, U, Gray, double Gray and Hilbert.
//!
//! The cube is the smallest that holds the grid, and its cells outside the grid are passed over.
//! Blocks of one size differ only in their pose and in which of the grid's three far faces cut
//! them, so a few hundred blocks a level describe a curve of any length.

use super::grid::{Cell, CurvePosition, Grid, Order};
use rustc_hash::FxHashMap;

/// The orientation of a block. `mirror` has a bit for each axis that is mirrored, and `turn` says how far the axes are
/// rotated.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Pose {
    mirror: u8,
    turn: u32,
}

/// Takes a block's pose, a step from 0 to 7, and the axes along which the grid is longer than one octant. Returns the
/// octant that is visited at that step, and its pose. An octant and a set of axes each have one bit for each axis.
type Pattern = fn(Pose, u8, u8) -> (u8, Pose);

fn gray_code(number: u8) -> u8 {
    number ^ number >> 1
}

pub fn morton(pose: Pose, nth: u8, _: u8) -> (u8, Pose) {
    (nth, pose)
}

pub fn u(pose: Pose, nth: u8, _: u8) -> (u8, Pose) {
    (gray_code(nth), pose)
}

pub fn gray(pose: Pose, nth: u8, _: u8) -> (u8, Pose) {
    (gray_code(nth) ^ pose.mirror, Pose { mirror: (nth & 1) << 2, turn: 0 })
}

pub fn double_gray(pose: Pose, nth: u8, _: u8) -> (u8, Pose) {
    let (octant, Pose { mirror, turn }) = gray(pose, nth, 0);
    (octant, Pose { mirror: mirror ^ octant, turn })
}

/// Butz's curve: each octant is posed to start beside the cell where the one before it ended. A
/// block is left along the axis before its `turn`. Where the grid is flat or narrow, the curve is
/// the one of fewer dimensions, so that it does not go out of the grid and jump back.
pub fn hilbert(pose: Pose, nth: u8, long_axes: u8) -> (u8, Pose) {
    // These are the axes that are halved. The one along which the curve leaves the block comes last.
    let axes: Vec<u32> = (0..3).map(|at| (pose.turn + at) % 3).filter(|axis| long_axes >> axis & 1 == 1).collect();
    // Each entry gives the corner where an octant is entered, and the position in `axes` of the axis along which it is
    // left.
    let table: &[(u8, usize)] = match axes.len() {
        3 => &[(0, 0), (0, 1), (0, 1), (3, 2), (3, 2), (6, 1), (6, 1), (5, 0)],
        2 => &[(0, 0), (0, 1), (0, 1), (3, 0)],
        _ => &[(0, 0), (0, 0)],
    };
    let Some(&(entry, way_out)) = table.get(usize::from(nth)) else { return (!long_axes & 7, pose) };
    let posed = |corner: u8| (0..).zip(&axes).map(|(at, axis)| (corner >> at & 1) << axis).sum::<u8>() ^ pose.mirror;
    (posed(gray_code(nth)), Pose { mirror: posed(entry), turn: (axes[way_out] + 1) % 3 })
}

#[derive(Clone, Copy)]
struct Child {
    block: usize,
    /// The position of the child's first cell, counted from the start of its parent.
    start: CurvePosition,
}

#[derive(Clone, Copy, Default)]
struct Block {
    /// The children are indexed by octant. An octant that lies outside the grid has none.
    parts: [Option<Child>; 8],
    first: Cell,
    last: Cell,
    /// The position of the block's last cell, counted from its first.
    end: CurvePosition,
}

pub struct Blocks {
    /// The first block is a single cell, and the last is the whole grid.
    blocks: Vec<Block>,
    levels: u32,
}

fn corner(octant: usize, level: u32) -> Cell {
    [0, 1, 2].map(|axis| (octant as u64 >> axis & 1) << level)
}

fn sum(a: Cell, b: Cell) -> Cell {
    std::array::from_fn(|axis| a[axis] + b[axis])
}

struct Builder {
    grid: Grid,
    pattern: Pattern,
    blocks: Vec<Block>,
    known: FxHashMap<(u32, Pose, Cell), usize>,
}

impl Builder {
    /// Returns the index of the block with a side of `2^level` cells, of which `counts` are in the grid. Builds it if
    /// it is new.
    fn block(&mut self, level: u32, pose: Pose, counts: Cell) -> usize {
        let Some(inner_level) = level.checked_sub(1) else { return 0 };
        if let Some(&known) = self.known.get(&(level, pose, counts)) {
            return known;
        }
        let mut block: Option<Block> = None;
        let long_axes = (0..3).map(|axis| u8::from(self.grid.counts[axis] > 1 << inner_level) << axis).sum();
        for nth in 0..8 {
            let (octant, inner_pose) = (self.pattern)(pose, nth, long_axes);
            let corner = corner(octant.into(), inner_level);
            let counts = std::array::from_fn(|axis| counts[axis].saturating_sub(corner[axis]).min(1 << inner_level));
            if counts.contains(&0) {
                continue;
            }
            let index = self.block(inner_level, inner_pose, counts);
            let inner = &self.blocks[index];
            let first = sum(corner, self.blocks[index].first);
            let start = block.map_or(CurvePosition::default(), |Block { last, end, .. }| CurvePosition {
                rank: end.rank + 1,
                along: end.along + self.grid.stride(std::array::from_fn(|axis| last[axis].abs_diff(first[axis]))),
            });
            let block = block.get_or_insert(Block { first, ..Block::default() });
            block.parts[usize::from(octant)] = Some(Child { block: index, start });
            block.last = sum(corner, inner.last);
            block.end = CurvePosition { rank: start.rank + inner.end.rank, along: start.along + inner.end.along };
        }
        self.blocks.extend(block);
        self.known.insert((level, pose, counts), self.blocks.len() - 1);
        self.blocks.len() - 1
    }
}

impl Blocks {
    pub(super) fn new(grid: Grid, pattern: Pattern) -> Self {
        let levels = grid.counts.iter().fold(0, |most, count| count.next_power_of_two().ilog2().max(most));
        let mut builder = Builder { grid, pattern, blocks: vec![Block::default()], known: FxHashMap::default() };
        builder.block(levels, Pose::default(), grid.counts);
        Self { blocks: builder.blocks, levels }
    }
}

impl Order for Blocks {
    fn place(&self, cell: Cell) -> CurvePosition {
        let mut block = self.blocks.len() - 1;
        let mut place = CurvePosition::default();
        for level in (0..self.levels).rev() {
            let octant: u64 = (0..3).map(|axis| (cell[axis] >> level & 1) << axis).sum();
            let part = self.blocks[block].parts[octant as usize].expect("the cell is in the grid");
            block = part.block;
            place = CurvePosition { rank: place.rank + part.start.rank, along: place.along + part.start.along };
        }
        place
    }

    fn cell(&self, mut rank: u128) -> Cell {
        let mut block = self.blocks.len() - 1;
        let mut cell = [0; 3];
        for level in (0..self.levels).rev() {
            let parts = (0..8).filter_map(|octant| Some((octant, self.blocks[block].parts[octant]?)));
            let begun = parts.filter(|(_, part)| part.start.rank <= rank);
            let (octant, part) = begun.max_by_key(|(_, part)| part.start.rank).expect("one part starts at 0");
            block = part.block;
            rank -= part.start.rank;
            cell = sum(cell, corner(octant, level));
        }
        cell
    }
}
