//! Two schedules side by side: their bars, what moved between them, and their crews' routes.

mod routes;

pub use routes::{MOST_MOVES, routes};

use super::gantt::{HEADER_HEIGHT, Viewport, ruler};
use super::{Board, Drawing, Ink};
use model::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// One task, found by its id in either schedule or in both.
#[derive(Clone, Copy)]
pub struct Pair {
    pub tasks: [Option<TaskId>; 2],
    /// How much later it finishes in the second.
    pub slip: WorkTime,
    pub has_moved: bool,
}

pub struct Comparison {
    pub boards: [Arc<Board>; 2],
    pub pairs: Vec<Pair>,
    /// The tasks that finish later in the second, sooner, and that only one of the two has.
    pub counts: [usize; 3],
}

impl Comparison {
    /// Pairs the tasks in the order of the second schedule's starts. If `only_moved`, it keeps those that moved, the
    /// furthest first.
    pub fn new(boards: [Arc<Board>; 2], only_moved: bool) -> Self {
        let [first, second] = &boards;
        let mut left: FxHashMap<&str, TaskId> =
            first.outline.tasks.ids().map(|task| (first.outline.task_ids.of(task), task)).collect();
        let pair = |task: TaskId| {
            let before = left.remove(second.outline.task_ids.of(task));
            let was = before.map(|before| first.whole_span(before));
            let is = second.whole_span(task);
            let slip = was.map_or(WorkTime::ZERO, |was| second.clock.between(was.finish, is.finish));
            Pair { tasks: [before, Some(task)], slip, has_moved: was.is_none_or(|was| !second.clock.agrees(was, is)) }
        };
        let mut pairs: Vec<Pair> = second.outline.tasks.ids().map(pair).collect();
        pairs.extend(left.into_values().map(|task| Pair {
            tasks: [Some(task), None],
            slip: WorkTime::ZERO,
            has_moved: true,
        }));
        let count = |is_counted: fn(&Pair) -> bool| pairs.iter().filter(|pair| is_counted(pair)).count();
        let counts =
            [count(|pair| pair.slip.0 > 0), count(|pair| pair.slip.0 < 0), count(|pair| pair.tasks.contains(&None))];
        pairs.retain(|pair| pair.has_moved || !only_moved);
        let mut all = Self { boards, pairs: Vec::new(), counts };
        pairs.sort_by_cached_key(|pair| {
            let (board, task) = all.subject(pair);
            (
                only_moved.then_some((!pair.tasks.contains(&None), -pair.slip.0.abs())),
                board.whole_span(task).start,
                pair.tasks,
            )
        });
        all.pairs = pairs;
        all
    }

    /// The task as the second schedule has it, or else as the first does.
    pub fn subject(&self, pair: &Pair) -> (&Board, TaskId) {
        pair.tasks[1].map_or((&self.boards[0], pair.tasks[0].unwrap_or_default()), |task| (&self.boards[1], task))
    }

    pub fn id_of(&self, pair: &Pair) -> &str {
        let (board, task) = self.subject(pair);
        board.outline.task_ids.of(task)
    }

    pub fn extent(&self) -> (f64, f64) {
        let [first, second] = self.boards.each_ref().map(|board| board.extent());
        (first.0.min(second.0), first.1.max(second.1))
    }

    /// The first schedule's bar is thin and lies above the second's.
    pub fn draw(&self, view: &Viewport, selected: Option<&str>) -> Drawing {
        let mut drawing = Drawing::default();
        ruler::backdrop(&mut drawing, &self.boards[1], view, HEADER_HEIGHT, view.size[1]);
        for (row, pair) in view.visible_rows().filter_map(|row| Some((row, self.pairs.get(row)?))) {
            let (board, task) = self.subject(pair);
            let top = view.y(row).round();
            if selected == Some(board.outline.task_ids.of(task)) {
                drawing.block(Ink::Lit, 0.0, top, view.size[0], view.row_height());
            }
            let inks = [Ink::Plain, Ink::Accent];
            for (side, (below, height)) in [(3.0, 5.0), (9.0, 10.0)].into_iter().enumerate() {
                let Some(span) = pair.tasks[side].map(|task| self.boards[side].whole_span(task)) else { continue };
                let [left, right] = [span.start, span.finish].map(|date| view.x(date).round());
                drawing.block(inks[side], left, top + below, (right - left).max(3.0), height);
            }
        }
        ruler::header(&mut drawing, self.boards[1].outline.timescale, view);
        for (side, board) in self.boards.iter().enumerate() {
            let x = view.x(board.plan.figures.finish).round() + 0.5;
            let ink = [Ink::Muted, Ink::Text][side];
            drawing.line(ink, 1.0, side == 0, [[x, HEADER_HEIGHT], [x, view.size[1]]]);
            drawing.label(
                ink,
                super::Align::Left,
                [x + 4.0, HEADER_HEIGHT + 10.0 + 14.0 * side as f64],
                ["A ends", "B ends"][side],
            );
        }
        drawing
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn tasks_are_matched_by_id_and_those_that_moved_furthest_come_first() {
        let board = |tasks: &[(&str, u32)]| {
            let tasks: Vec<_> =
                tasks.iter().map(|(id, start)| json!({"id": id, "duration": 2, "not_before": start})).collect();
            Arc::new(Board::solved(&opened(json!({"tasks": tasks})), "lft"))
        };
        let boards = [
            board(&[("gone", 0), ("same", 1), ("near", 5), ("far", 20)]),
            board(&[("far", 3), ("near", 6), ("same", 1)]),
        ];
        let comparison = Comparison::new(boards, true);
        let id = |pair| Some(comparison.subject(pair)).map(|(board, task)| board.outline.task_ids.of(task)).unwrap();
        let moved: Vec<_> = comparison.pairs.iter().map(|pair| (id(pair), pair.slip.0)).collect();
        assert_eq!((moved, comparison.counts), (vec![("gone", 0), ("far", -17), ("near", 1)], [1, 1, 1]));
    }
}
