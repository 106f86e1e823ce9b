//! What a schedule means to a planner: what holds each task where it is, and how far it could slip.

mod float;
mod holds;
mod lift;

pub use holds::Cause;

use crate::geometry::Neighbours;
use crate::model::*;
use crate::solver::Timing;

/// Why a task starts when it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    ProjectStart,
    Pin,
    NotBefore,
    After(TaskId, Cause),
    /// Its crew comes from a depot.
    FirstMove(MoveId),
    /// Nothing ends just as it starts, as happens when later placements changed its crew's route.
    Unknown,
    /// The rest are found only in projects that are not plain.
    Finished,
    UnderWay,
    DataDate,
    Stretches,
    Fixed,
    /// One of its own or of a summary's, or the lag after work that has happened.
    Constraint,
    AsLateAsPossible,
    Delay,
}

pub struct Analysis {
    pub reasons: IdVec<TaskId, Reason>,
    /// How long after its links and dates allow it a task starts.
    pub waits: IdVec<TaskId, WorkTime>,
    /// Counts links, moves and hand-overs of crews and space. The critical chain has none. [`WorkTime::ENDLESS`] for a
    /// task that is finished, or only stretches between others.
    pub total_float: IdVec<TaskId, WorkTime>,
    pub late_finish: IdVec<TaskId, Instant>,
}

impl Analysis {
    pub fn new(timing: &Timing, neighbours: &Neighbours, schedule: &Schedule) -> Self {
        let starts: IdVec<TaskId, WorkTime> =
            schedule.spans.entries().map(|(task, span)| timing.job(task).first_start_from(span.start)).collect();
        let (holds, reasons) = holds::find(timing, neighbours, schedule, &starts);
        let late = float::late_starts(timing, schedule, &starts, &holds);
        Self {
            reasons,
            waits: starts
                .entries()
                .map(|(task, &start)| timing.float(task, timing.ready(task, &schedule.spans), start))
                .collect(),
            total_float: starts.entries().map(|(task, &start)| timing.float(task, start, late[task])).collect(),
            late_finish: late.entries().map(|(task, &start)| timing.job(task).span(start).finish).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::testing::{opened, solved};
    use serde_json::{Value, json};

    fn analysed(file: Value) -> Analysis {
        let document = opened(file);
        let (project, schedule) = (&document.project, solved(&document, "lft"));
        Analysis::new(&Timing::new(project), document.geometry.neighbours(project).unwrap(), &schedule)
    }

    fn floats(analysis: &Analysis) -> Vec<i64> {
        analysis.total_float.iter().map(|float| float.0).collect()
    }

    #[test]
    fn a_move_counts_as_a_link_with_its_travel_time() {
        let analysis = analysed(json!({
            "workspaces": [{"id": "x"}, {"id": "y"}],
            "distance": {"by": "table", "workspaces": ["x", "y"], "rows": [[0, 3], [3, 0]]},
            "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
            "tasks": [
                {"id": "a", "duration": 4, "workspace": "x", "needs": [{"resource": "crew"}]},
                {"id": "b", "duration": 5, "workspace": "y", "needs": [{"resource": "crew"}]},
                {"id": "aside", "duration": 2},
            ],
        }));
        assert_eq!(floats(&analysis), [0, 0, 10]);
        assert_eq!(analysis.reasons[TaskId::new(1)], Reason::After(TaskId::new(0), Cause::Move(MoveId::new(1))));
        assert_eq!(analysis.waits[TaskId::new(1)], WorkTime(7));
    }

    #[test]
    fn the_chain_runs_on_through_waits_for_a_crew_and_for_space() {
        let analysis = analysed(json!({
            "workspaces": [{"id": "x"}],
            "resources": [{"id": "crane", "capacity": 1}],
            "tasks": [
                {"id": "a", "duration": 4, "needs": [{"resource": "crane"}]},
                {"id": "b", "duration": 5, "needs": [{"resource": "crane"}], "workspace": "x", "fill": 1},
                {"id": "c", "duration": 6, "workspace": "x", "fill": 1},
            ],
        }));
        assert_eq!(floats(&analysis), [0, 0, 0]);
        let crew = Reason::After(TaskId::new(0), Cause::Crew(ResourceId::new(0)));
        let space = Reason::After(TaskId::new(1), Cause::Space(WorkspaceId::new(0)));
        assert_eq!(*analysis.reasons, [Reason::ProjectStart, crew, space]);
    }

    #[test]
    fn the_chain_runs_on_through_an_averaged_wait_that_ends_within_another_task() {
        let task = |id| json!({"id": id, "duration": 10, "workspace": "x", "fill": 0.8});
        let analysis =
            analysed(json!({"congestion": "averaged", "workspaces": [{"id": "x"}], "tasks": [task("a"), task("b")]}));
        assert_eq!(floats(&analysis), [0, 0]);
        assert_eq!(analysis.waits[TaskId::new(1)], WorkTime(8));
        assert_eq!(analysis.reasons[TaskId::new(1)], Reason::After(TaskId::new(0), Cause::Space(WorkspaceId::new(0))));
    }

    #[test]
    fn a_move_against_the_direction_of_a_link_is_no_endless_loop() {
        let analysis = analysed(json!({
            "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
            "tasks": [
                {"id": "a", "duration": 2, "not_before": 6, "needs": [{"resource": "crew"}]},
                {"id": "b", "duration": 3, "needs": [{"resource": "crew"}]},
            ],
            "links": [{"from": "a", "to": "b", "type": "SS", "lag": -5}],
        }));
        assert_eq!(floats(&analysis), [0, 2]);
    }
}
