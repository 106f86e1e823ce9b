//! For `mdr`: a tree over the stops whose tasks are eligible.

use crate::problem::{Fleet, LEAF, StopId};
use model::*;

/// A point in single precision, so that the search touches little memory. It only picks candidates, so rounding does no
/// harm.
pub type RoundedPoint = [f32; 3];
/// The lowest and highest corner around the waiting stops under a node.
pub type BoundingBox = [RoundedPoint; 2];

pub const EMPTY: BoundingBox = [[f32::INFINITY; 3], [f32::NEG_INFINITY; 3]];

pub fn merged(a: BoundingBox, b: BoundingBox) -> BoundingBox {
    [
        [0, 1, 2].map(|axis| if a[0][axis] < b[0][axis] { a[0][axis] } else { b[0][axis] }),
        [0, 1, 2].map(|axis| if a[1][axis] > b[1][axis] { a[1][axis] } else { b[1][axis] }),
    ]
}

/// A node's two children, in one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct ChildBoxes(pub [BoundingBox; 2]);

#[derive(Clone, Copy, Default)]
#[repr(align(128))]
pub struct Leaf {
    pub points: [RoundedPoint; LEAF],
    pub tasks: [TaskId; LEAF],
}

pub struct Waiting {
    /// The rounded points are measured from here.
    pub origin: Point,
    pub leaves: Vec<Leaf>,
    /// For each leaf, this has a bit for each stop whose task is eligible.
    pub marks: Vec<u8>,
    pub boxes: Vec<ChildBoxes>,
    /// Stops with spare units, each with an eligible stop near it.
    pub neighbourhoods: Vec<(StopId, StopId)>,
}

impl Waiting {
    pub fn new(fleet: &Fleet) -> Self {
        let placed = fleet.stops.iter().find(|stop| stop.workspace.get().is_some());
        let origin = placed.map_or([0.0; 3], |stop| stop.location.embedded);
        let mut leaves = vec![Leaf::default(); fleet.stops.len().div_ceil(LEAF)];
        for (at, stop) in fleet.stops.iter().enumerate() {
            leaves[at / LEAF].points[at % LEAF] = minus(stop.location.embedded, origin).map(|part| part as f32);
            leaves[at / LEAF].tasks[at % LEAF] = stop.task.get().unwrap_or_default();
        }
        Self {
            origin,
            marks: vec![0; leaves.len()],
            leaves,
            boxes: vec![ChildBoxes([EMPTY; 2]); fleet.first_leaf],
            neighbourhoods: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.marks.fill(0);
        self.boxes.fill(ChildBoxes([EMPTY; 2]));
        self.neighbourhoods.clear();
    }

    pub fn is_marked(&self, stop: StopId) -> bool {
        self.marks[stop.index() / LEAF] >> (stop.index() % LEAF) & 1 == 1
    }
}
