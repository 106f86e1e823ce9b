//! How each crew's time is spent, and how far it goes.

use crate::Board;
use crate::plan::MoveFacts;
use model::*;

/// Bases closer than this, in metres, are one floor.
const STEP: f64 = 1.0;

/// A crew's figures for the work that is left. Times are units times working ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CrewFigures {
    pub crew: ResourceId,
    pub work: f64,
    pub travel: f64,
    /// The idle time between two tasks. The time before a unit's first task and after its last does not count.
    pub waiting: f64,
    /// The crew's part of the schedule's [`Staffing::idle`], which goes by the dates alone.
    pub idle: f64,
    /// The distance, as units times metres.
    pub metres: f64,
    /// How many moves end on another floor.
    pub floor_changes: usize,
}

impl CrewFigures {
    /// The figures of all crews, in the outline's order.
    pub fn all(board: &Board) -> Vec<Self> {
        let mut moved = IdVec::filled(board.plan.capacities.len(), None::<Self>);
        for leg in board.plan.moves.iter() {
            let figures = moved[leg.resource].get_or_insert_default();
            let units = f64::from(leg.units);
            figures.travel += units * leg.time.0 as f64;
            figures.waiting += units * board.wait_before(leg).0 as f64;
            figures.metres += units * f64::from(leg.distance);
            figures.floor_changes += usize::from(board.changes_floor(leg));
        }
        let of_crew = |&crew: &ResourceId| {
            let levels = Vec::from_iter(board.plan.usage[crew].iter().map(|usage| (usage.from, usage.units)));
            let work = levels.windows(2).map(|pair| pair[0].1 * board.clock.between(pair[0].0, pair[1].0).0 as f64);
            let idle = Staffing::of_levels(&levels, &board.clock).idle;
            Self { crew, work: work.sum(), idle, ..moved[crew].unwrap_or(Self { waiting: idle, ..Self::default() }) }
        };
        board.outline.crews.iter().map(of_crew).collect()
    }

    /// The share of its time on site in which it works; `None` if it has no work.
    pub fn use_share(&self) -> Option<f64> {
        (self.work > 0.0).then(|| self.work / (self.work + self.travel + self.waiting))
    }
}

impl Board {
    /// The working time between a move's two tasks that is not spent on the way.
    pub(crate) fn wait_before(&self, leg: &MoveFacts) -> WorkTime {
        let between = |_| self.clock.between(leg.source.finish, leg.under_way.finish) - leg.time;
        leg.from.get().map_or(WorkTime::ZERO, between).max(WorkTime::ZERO)
    }

    pub(crate) fn changes_floor(&self, leg: &MoveFacts) -> bool {
        let base = |place: Maybe<WorkspaceId>| Some(self.outline.shape(place.get()?)?.min[2]);
        base(leg.from_workspace).zip(base(leg.to_workspace)).is_some_and(|(from, to)| (from - to).abs() >= STEP)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn a_travelling_crew_is_counted_by_its_moves() {
        let room = |id, z| json!({"id": id, "shape": {"box": {"min": [0, 0, z], "max": [4, 4, z + 3]}}});
        let task = |id, start| json!({"id": id, "duration": 4, "not_before": start, "workspace": id, "needs": [{"resource": "c", "units": 2}]});
        let file = json!({"workspaces": [room("low", 0), room("high", 6)], "tasks": [task("low", 0), task("high", 9)],
            "resources": [{"id": "c", "capacity": 2, "speed": 3}]});
        let figures = CrewFigures::all(&Board::solved(&opened(file), "lft"))[0];
        let expected = CrewFigures {
            work: 16.0,
            travel: 4.0,
            waiting: 6.0,
            idle: 10.0,
            metres: 12.0,
            floor_changes: 1,
            ..figures
        };
        assert_eq!(figures, expected);
    }

    #[test]
    fn without_moves_only_the_dips_between_peaks_are_waiting() {
        let task = |(start, duration, units): (u32, u32, u32)| {
            let needs = json!([{"resource": "c", "units": units}]);
            json!({"id": format!("at {start}"), "duration": duration, "not_before": start, "needs": needs})
        };
        let tasks = [(0, 2, 1), (2, 2, 3), (9, 1, 2)].map(task);
        let file = json!({"tasks": tasks, "resources": [{"id": "c", "capacity": 3}]});
        let figures = CrewFigures::all(&Board::solved(&opened(file), "lft"))[0];
        assert_eq!([figures.work, figures.waiting, figures.idle], [10.0; 3]);
    }

    #[test]
    fn the_crews_distances_add_up_to_the_summary() {
        let board = Board::example(Example::Hotel);
        let metres: f64 = CrewFigures::all(&board).iter().map(|figures| figures.metres).sum();
        assert!((metres - board.plan.figures.distance).abs() < 0.01);
    }
}
