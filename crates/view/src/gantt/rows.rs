//! The order of the table's rows: their groups, or the outline as far as it is unfolded.

use super::filter::{Filter, sort_by_column};
use crate::Board;
use edit::sheet::Field;
use model::*;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Order {
    #[default]
    Start,
    /// The file's order, with the outline if there is one.
    File,
    Crew,
    Workspace,
    /// Those that finish furthest after their baseline come first.
    Slip,
    /// The order of a column of the table. With `true`, the largest come first.
    Column(Field, bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Row {
    Task(TaskId),
    /// A position in [`Rows::groups`].
    Heading(u32),
    Summary(SummaryId),
}

/// The summaries whose rows hide what lies under them.
pub type Folded = BTreeSet<SummaryId>;

pub struct Group {
    /// Any one of its tasks.
    member: TaskId,
    pub span: Span,
}

#[derive(Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    pub groups: Vec<Group>,
    /// The depth of each row, if the outline is shown.
    depths: Vec<u8>,
    order: Order,
    /// A hidden task has the row of the summary that hides it, or none if it is filtered out.
    row_of: IdVec<TaskId, u32>,
    /// Each row's bar in row order, so that an overview reads one array straight through.
    pub(super) bars: Vec<Bar>,
}

#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub span: Span,
    pub crew: Maybe<ResourceId>,
    pub is_critical: bool,
}

impl Rows {
    #[cfg(test)]
    pub fn new(board: &Board, order: Order, folded: &Folded) -> Self {
        Self::filtered(board, order, folded, &Filter::default())
    }

    /// With a filter, the summaries above the tasks that pass it are shown too, and none is folded.
    pub fn filtered(board: &Board, order: Order, folded: &Folded, filter: &Filter) -> Self {
        let mut all = Self { order, row_of: IdVec::filled(board.outline.tasks.len(), u32::MAX), ..Self::default() };
        let passed = filter.passed(board);
        if order != Order::File || board.outline.tracking.entries.is_empty() {
            all.add_groups(board, passed);
        } else if filter.is_on() {
            let tracking = &board.outline.tracking;
            let above = passed.iter().flat_map(|&task| tracking.ancestors(task)).map(Node::Summary);
            let shown: rustc_hash::FxHashSet<Node> = passed.iter().copied().map(Node::Task).chain(above).collect();
            all.add_outline(board, &Folded::new(), |node| shown.contains(&node));
        } else {
            all.add_outline(board, folded, |_| true);
        }
        all
    }

    fn add_groups(&mut self, board: &Board, mut sorted: Vec<TaskId>) {
        let tasks = &board.outline.tasks;
        let order = self.order;
        let group_of = |task: TaskId| match order {
            Order::Crew => tasks[task].crew.get().map_or(usize::MAX, Id::index),
            Order::Workspace => tasks[task].workspace.get().map_or(usize::MAX, Id::index),
            _ => 0,
        };
        if let Order::Column(field, is_falling) = order {
            sort_by_column(board, &mut sorted, field, is_falling);
        } else if order != Order::File {
            sorted.sort_by_cached_key(|&task| (group_of(task), board.whole_span(task).start));
        }
        if order == Order::Slip {
            sorted.sort_by_cached_key(|&task| -board.slip(task).unwrap_or_default());
        }
        for members in sorted.chunk_by(|&a, &b| group_of(a) == group_of(b)) {
            if matches!(order, Order::Crew | Order::Workspace) {
                let span = members.iter().map(|&task| board.whole_span(task)).reduce(Span::union).unwrap_or_default();
                self.add_heading(Row::Heading(self.groups.len() as u32), None);
                self.groups.push(Group { member: members[0], span });
            }
            for &task in members {
                self.add_task(board, task);
            }
        }
    }

    fn add_outline(&mut self, board: &Board, folded: &Folded, is_shown: impl Fn(Node) -> bool) {
        let mut hidden_below = u32::MAX;
        for entry in board.outline.tracking.entries.iter().filter(|entry| is_shown(entry.node())) {
            match entry.node() {
                Node::Task(task) if entry.depth > hidden_below => self.row_of[task] = self.rows.len() as u32 - 1,
                Node::Summary(_) if entry.depth > hidden_below => {}
                node => {
                    hidden_below = u32::MAX;
                    self.depths.push(entry.depth as u8);
                    match node {
                        Node::Task(task) => self.add_task(board, task),
                        Node::Summary(summary) if folded.contains(&summary) => {
                            hidden_below = entry.depth;
                            self.add_heading(Row::Summary(summary), Some(board.plan.summary_spans[summary]));
                        }
                        Node::Summary(summary) => self.add_heading(Row::Summary(summary), None),
                    }
                }
            }
        }
    }

    /// An overview shows `span`, in place of the tasks that it hides.
    fn add_heading(&mut self, row: Row, span: Option<Span>) {
        self.rows.push(row);
        self.bars.push(Bar { span: span.unwrap_or(Span::at(Instant::DAWN)), crew: None.into(), is_critical: false });
    }

    fn add_task(&mut self, board: &Board, task: TaskId) {
        self.row_of[task] = self.rows.len() as u32;
        self.rows.push(Row::Task(task));
        self.bars.push(Bar {
            span: board.whole_span(task),
            crew: board.outline.tasks[task].crew,
            is_critical: board.plan.analyses[task].is_critical(),
        });
    }

    pub fn row_of(&self, task: TaskId) -> usize {
        self.row_of[task] as usize
    }

    pub fn shows(&self, task: TaskId) -> bool {
        self.task_in(self.row_of(task)).is_some()
    }

    pub fn is_filtered_out(&self, task: TaskId) -> bool {
        self.row_of[task] == u32::MAX
    }

    pub fn node_in(&self, row: usize) -> Option<Node> {
        match *self.rows.get(row)? {
            Row::Task(task) => Some(Node::Task(task)),
            Row::Summary(summary) => Some(Node::Summary(summary)),
            Row::Heading(_) => None,
        }
    }

    pub fn depth(&self, row: usize) -> u8 {
        self.depths.get(row).copied().unwrap_or(0)
    }

    pub fn task_in(&self, row: usize) -> Option<TaskId> {
        if let Some(&Row::Task(task)) = self.rows.get(row) { Some(task) } else { None }
    }

    pub fn heading<'a>(&self, board: &'a Board, group: u32) -> &'a str {
        let outline = &board.outline;
        let member = self.groups[group as usize].member;
        match self.order {
            Order::Crew => outline.tasks[member].crew.get().map_or("No crew", |crew| outline.crew_names.of(crew)),
            _ => {
                outline.tasks[member].workspace.get().map_or("No workspace", |place| outline.workspace_names.of(place))
            }
        }
    }

    /// The task `rows` rows on, passing over headings and stopping at either end.
    pub fn step(&self, from: Option<TaskId>, rows: isize) -> Option<TaskId> {
        let row =
            from.map_or(0, |task| self.row_of(task).saturating_add_signed(rows)).min(self.rows.len().checked_sub(1)?);
        let above = || (0..=row).rev().find_map(|row| self.task_in(row));
        let below = || (row..self.rows.len()).find_map(|row| self.task_in(row));
        if rows < 0 { above().or_else(below) } else { below().or_else(above) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn grouping_by_crew_gives_each_a_heading_that_the_arrow_keys_pass_over() {
        let board = Board::example(Example::Hotel);
        let rows = Rows::new(&board, Order::Crew, &Folded::new());
        assert_eq!([rows.rows[0], rows.rows[35]], [Row::Heading(0), Row::Heading(1)]);
        assert_eq!([rows.heading(&board, 0), rows.heading(&board, 1)], ["Fitters", "Electricians"]);
        assert_eq!(rows.step(rows.task_in(34), 1), rows.task_in(36));
        assert_eq!(rows.step(rows.task_in(36), -1), rows.task_in(34));
        assert_eq!(rows.step(rows.task_in(1), -1), rows.task_in(1));
    }

    #[test]
    fn a_folded_summary_hides_all_that_is_under_it_and_spans_it() {
        let task = |id, parent| json!({"id": id, "duration": 2, "parent": parent});
        let file = json!({
            "summaries": [{"id": "house"}, {"id": "roof", "parent": "house"}, {"id": "unused"}],
            "tasks": [task("tiles", json!("roof")), task("fence", json!(null)), task("walls", json!("house"))],
            "links": [{"from": "walls", "to": "roof"}],
        });
        let board = Board::solved(&opened(file), "lft");
        let [house, roof] = [0, 1].map(SummaryId::new);
        let [tiles, fence, walls] = [0, 1, 2].map(TaskId::new);
        let rows = Rows::new(&board, Order::File, &Folded::new());
        assert_eq!(
            rows.rows,
            [Row::Summary(house), Row::Summary(roof), Row::Task(tiles), Row::Task(walls), Row::Task(fence)]
        );
        assert_eq!(rows.depths, [0, 1, 2, 1, 0]);
        let rows = Rows::new(&board, Order::File, &[house].into());
        assert_eq!(rows.rows, [Row::Summary(house), Row::Task(fence)]);
        assert_eq!((rows.shows(tiles), rows.row_of(tiles)), (false, 0));
        assert_eq!(board.plan.summary_spans[house], Span { start: Instant(0), finish: Instant(4) });
        let reason: String = board.reason(tiles).into_iter().map(|piece| piece.0).collect();
        assert_eq!(reason, "Follows walls, by a link on the summary roof.");
    }
}
