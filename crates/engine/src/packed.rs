//! A schedule of the solver's as two flat arrays, which cross to another worker without being copied item by item.

use bytemuck::{Pod, Zeroable};
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct PackedSchedule {
    spans: IdVec<TaskId, Span>,
    moves: IdVec<MoveId, PackedMove>,
    #[serde(with = "packed")]
    held_back: Vec<TaskId>,
    makespan: WorkTime,
    lateness: Option<WorkTime>,
    peak: Option<f64>,
    idle: Option<f64>,
    lower_bound: Option<WorkTime>,
    shortest_found: Option<WorkTime>,
}

/// The solver's moves always have a distance and a time.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PackedMove {
    distance: f64,
    time: WorkTime,
    resource: ResourceId,
    units: u32,
    from: Maybe<TaskId>,
    from_workspace: Maybe<WorkspaceId>,
    to: TaskId,
    padding: u32,
}

impl From<&Schedule> for PackedSchedule {
    fn from(schedule: &Schedule) -> Self {
        // The count of passes and the seed belong to the search as a whole, which adds them to its result.
        let &Schedule {
            ref spans,
            ref moves,
            ref held_back,
            makespan,
            lateness,
            peak,
            idle,
            lower_bound,
            shortest_found,
            schedules_tried: _,
            seed: _,
        } = schedule;
        let moves = moves.map(|&Move { resource, units, from, from_workspace, to, distance, time }| PackedMove {
            distance: distance.unwrap_or_default(),
            time: time.unwrap_or_default(),
            resource,
            units,
            from: from.into(),
            from_workspace: from_workspace.into(),
            to,
            padding: 0,
        });
        Self {
            spans: spans.clone(),
            moves,
            held_back: held_back.clone(),
            makespan,
            lateness,
            peak,
            idle,
            lower_bound,
            shortest_found,
        }
    }
}

impl From<PackedSchedule> for Schedule {
    fn from(
        PackedSchedule { spans, moves, held_back, makespan, lateness, peak, idle, lower_bound, shortest_found }: PackedSchedule,
    ) -> Self {
        let moves = moves.map(|leg| Move {
            resource: leg.resource,
            units: leg.units,
            from: leg.from.get(),
            from_workspace: leg.from_workspace.get(),
            to: leg.to,
            distance: Some(leg.distance),
            time: Some(leg.time),
        });
        Self {
            spans,
            moves,
            held_back,
            makespan,
            lateness,
            peak,
            idle,
            lower_bound,
            shortest_found,
            schedules_tried: None,
            seed: None,
        }
    }
}
