//! Finds the visits of each trade, its steps between them, and the crossings.

use crate::lanes::{Grouping, Lanes};
use crate::{Board, Track};
use model::*;
use std::ops::Range;
use std::sync::Arc;

/// On a floor or under a summary, a trade that is back within this many working days has not left.
const SHORT_ABSENCE_DAYS: f64 = 5.0;
const MOST_CROSSINGS: usize = 200_000;

/// A task's first crew; `None` gathers the tasks that have none.
pub type Trade = Option<ResourceId>;

/// A trade's unbroken work in one place, drawn rising from its start to its finish.
pub struct Visit {
    pub trade: Trade,
    pub rows: Range<usize>,
    pub span: Span,
    /// The positions of its tasks in [`Flowline::tasks`].
    pub(super) tasks: Range<usize>,
}

/// A trade's way from one visit to another.
pub struct Transition {
    pub from: usize,
    pub to: usize,
    /// How long the trade waits, not counting the time on the way.
    pub wait: WorkTime,
    /// The one that it leaves and the one that it enters, so that a frame need not look up every visit.
    pub(super) rows: [usize; 2],
}

/// Where one trade overtakes another.
pub struct Crossing {
    pub visits: [usize; 2],
    pub moment: f64,
    /// How far down it lies, in rows from the top.
    pub level: f64,
}

#[derive(Default)]
pub struct Flowline {
    pub board: Arc<Board>,
    pub lanes: Arc<Lanes>,
    /// The visits are sorted by top row, then by start.
    pub visits: Vec<Visit>,
    pub transitions: Vec<Transition>,
    pub crossings: Vec<Crossing>,
    /// The trades in the order of their working time, the longest first. Work with no crew comes last.
    pub trades: Vec<Trade>,
    /// How many tasks take time but have no row.
    pub left_out: usize,
    /// The most rows that one visit runs across.
    pub(super) tallest: usize,
    pub(super) tasks: Vec<TaskId>,
    pub(super) visit_of: IdVec<TaskId, Option<u32>>,
}

impl Flowline {
    pub fn new(board: Arc<Board>, lanes: Arc<Lanes>) -> Self {
        let mut all =
            Self { visit_of: IdVec::filled(board.outline.tasks.len(), None), board, lanes, ..Self::default() };
        all.add_visits();
        all.add_transitions();
        all.add_crossings();
        all
    }

    fn is_grouped(&self) -> bool {
        matches!(self.lanes.grouping, Grouping::Floors | Grouping::Outline(_))
    }

    fn add_visits(&mut self) {
        let board = &*self.board;
        let outline = &*self.board.outline;
        let is_work = |&task: &TaskId| {
            let span = board.whole_span(task);
            span.start < span.finish && !outline.tracking.of(task).is_some_and(Track::stretches)
        };
        let place = |task: TaskId| {
            let rows = self.lanes.of_task(outline, task)?;
            let span = board.whole_span(task);
            Some(((outline.tasks[task].crew.get(), rows.start, rows.end), span.start, task))
        };
        let mut placed: Vec<_> = outline.tasks.ids().filter(is_work).filter_map(place).collect();
        placed.sort_unstable();
        self.left_out = outline.tasks.ids().filter(is_work).count() - placed.len();
        let absence = if self.is_grouped() { SHORT_ABSENCE_DAYS * outline.timescale.ticks_per_day() } else { 0.0 };
        for (position, &((trade, top, bottom), _, task)) in placed.iter().enumerate() {
            let span = board.whole_span(task);
            match self.visits.last_mut().filter(|last| last.trade == trade && last.rows == (top..bottom)) {
                Some(last) if board.clock.between(last.span.finish, span.start).0 as f64 <= absence => {
                    last.span = last.span.union(span);
                    last.tasks.end = position + 1;
                }
                _ => self.visits.push(Visit { trade, rows: top..bottom, span, tasks: position..position + 1 }),
            }
        }
        self.tasks = placed.into_iter().map(|(.., task)| task).collect();
        self.tallest = self.visits.iter().map(|visit| visit.rows.len()).max().unwrap_or(0);
        self.visits.sort_by_key(|visit| (visit.rows.start, visit.span.start));
        for (position, visit) in self.visits.iter().enumerate() {
            for &task in &self.tasks[visit.tasks.clone()] {
                self.visit_of[task] = Some(position as u32);
            }
        }
    }

    /// From room to room the crews' own moves are followed. Otherwise a trade steps on when it has no other work.
    fn add_transitions(&mut self) {
        let board = &*self.board;
        let mut transitions = Vec::new();
        let mut has_moves = IdVec::filled(board.plan.capacities.len(), false);
        let followed: &[_] = if self.is_grouped() { &[] } else { &board.plan.moves };
        for leg in followed {
            let visit = |task| self.visit_of(task).filter(|&visit| self.visits[visit].trade == Some(leg.resource));
            if let Some((from, to)) = leg.from.get().and_then(visit).zip(visit(leg.to)) {
                has_moves[leg.resource] = true;
                let is_onward = self.visits[from].span.finish <= self.visits[to].span.start;
                if is_onward {
                    transitions.push(self.transition(from, to, board.wait_before(leg)));
                }
            }
        }
        let mut order: Vec<usize> = (0..self.visits.len()).collect();
        order.sort_unstable_by_key(|&visit| (self.visits[visit].trade, self.visits[visit].span.start, visit));
        let mut sizes = Vec::new();
        for visits in order.chunk_by(|&a, &b| self.visits[a].trade == self.visits[b].trade) {
            let mut from = visits[0];
            let trade = self.visits[visits[0]].trade;
            let tasks = visits.iter().flat_map(|&visit| self.tasks_of(&self.visits[visit]));
            let work: i64 = tasks.map(|&task| board.outline.tasks[task].duration.0).fold(0, i64::saturating_add);
            sizes.push((trade.is_none(), -work, trade));
            if trade.is_none_or(|crew| has_moves[crew]) {
                continue;
            }
            for &to in &visits[1..] {
                let before = self.visits[from].span;
                let after = self.visits[to].span;
                if before.finish <= after.start {
                    // The crew may be at work in a task that has no row, or is another trade's.
                    let usage = trade.map_or(&[][..], |crew| &board.plan.usage[crew]);
                    let is_idle = crate::gantt::peak(usage, before.finish, after.start) == 0.0;
                    let wait = if is_idle { board.clock.between(before.finish, after.start) } else { WorkTime::ZERO };
                    transitions.push(self.transition(from, to, wait));
                }
                from = if after.finish > before.finish { to } else { from };
            }
        }
        sizes.sort_unstable();
        self.transitions = transitions;
        self.trades = sizes.into_iter().map(|(.., trade)| trade).collect();
    }

    fn transition(&self, from: usize, to: usize, wait: WorkTime) -> Transition {
        Transition { from, to, wait, rows: [self.visits[from].rows.start, self.visits[to].rows.end - 1] }
    }

    fn add_crossings(&mut self) {
        for (first, a) in self.visits.iter().enumerate() {
            let may_meet = |b: &Visit| b.rows.start < a.rows.end && (a.rows.len() > 1 || b.span.start < a.span.finish);
            for (second, b) in self.visits.iter().enumerate().skip(first + 1).take_while(|(_, b)| may_meet(b)) {
                if a.trade != b.trade && a.span.overlaps(b.span) && self.crossings.len() < MOST_CROSSINGS {
                    let crossing = |moment| Crossing { visits: [first, second], moment, level: a.level_at(moment) };
                    self.crossings.extend(a.crosses(b).map(crossing));
                }
            }
        }
    }

    pub(crate) fn visit_of(&self, task: TaskId) -> Option<usize> {
        Some((*self.visit_of.get(task.index())?)? as usize)
    }

    pub fn tasks_of(&self, visit: &Visit) -> &[TaskId] {
        &self.tasks[visit.tasks.clone()]
    }

    pub fn trade_name(&self, trade: Trade) -> &str {
        self.board.trade_name(trade)
    }
}

impl Visit {
    pub(super) fn level_at(&self, moment: f64) -> f64 {
        let done = (moment - self.span.start.0 as f64) / (self.span.finish.0 - self.span.start.0) as f64;
        self.rows.end as f64 - done * self.rows.len() as f64
    }

    /// The moment at which two lines cross, if they change sides while both are at work.
    fn crosses(&self, other: &Self) -> Option<f64> {
        let both = [self.span.start.max(other.span.start), self.span.finish.min(other.span.finish)];
        let [first, last] = both.map(|instant| instant.0 as f64);
        let [before, after] = [first, last].map(|moment| self.level_at(moment) - other.level_at(moment));
        (before * after < -1e-12).then(|| first + (last - first) * before / (before - after))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use examples::Example;
    use serde_json::json;
    use test_support::opened;

    pub fn flowline(board: Board, grouping: Grouping) -> Flowline {
        let lanes = Lanes::new(&board.outline, grouping);
        Flowline::new(Arc::new(board), Arc::new(lanes))
    }

    /// The tilers take from 0 to 10 in room a. The painters pass them there from 2 to 4, and are in b from 7.
    pub(crate) fn overtaking() -> Flowline {
        let task = |id, crew, place, start, duration| {
            json!({"id": id, "duration": duration, "not_before": start, "workspace": place,
                "needs": [{"resource": crew, "units": 1}]})
        };
        let file = json!({
            "workspaces": [{"id": "a"}, {"id": "b"}],
            "resources": [{"id": "tilers", "capacity": 1}, {"id": "painters", "capacity": 1}],
            "tasks": [task("tile a", "tilers", "a", 0, 10), task("paint a", "painters", "a", 2, 2),
                task("paint b", "painters", "b", 7, 2), {"id": "order", "duration": 1}],
        });
        flowline(Board::solved(&opened(file), "lft"), Grouping::Places)
    }

    #[test]
    fn a_crossing_is_where_the_lines_meet_and_a_wait_where_a_trade_has_no_work() {
        let flowline = overtaking();
        let crossings: Vec<_> = flowline.crossings.iter().map(|crossing| (crossing.moment, crossing.level)).collect();
        assert!(matches!(crossings[..], [(moment, level)] if (moment - 2.5).abs() + (level - 1.75).abs() < 1e-9));
        assert_eq!(flowline.transitions.iter().map(|transition| transition.wait.0).collect::<Vec<_>>(), [3]);
        assert_eq!(flowline.left_out, 1);
    }

    #[test]
    fn by_floor_a_trade_has_one_line_for_all_its_rooms() {
        let flowline = flowline(Board::example(Example::FiveWorkers), Grouping::Floors);
        assert_eq!((flowline.visits.len(), flowline.tasks_of(&flowline.visits[0]).len()), (1, 4));
        assert_eq!(flowline.visits[0].span.finish, flowline.board.plan.figures.finish);
    }

    #[test]
    fn an_empty_project_has_an_empty_flowline() {
        let flowline = flowline(Board::default(), Grouping::Floors);
        assert!(flowline.visits.is_empty() && flowline.lanes.lanes.is_empty());
    }
}
