//! The order of the table's rows: their groups, or the outline as far as it is unfolded.

use super::filter::{Filter, sort_by_column};
use crate::table::Categories;
use crate::{Board, Ink, words};
use edit::sheet::Field;
use model::*;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Order {
    #[default]
    Start,
    /// The file's order, with the outline if there is one.
    File,
    /// Those that finish furthest after their baseline come first.
    Slip,
    /// The order of a column of the table. With `true`, the largest come first.
    Column(Field, bool),
}

/// How the rows are sorted, and the columns by which they are grouped and coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arrangement {
    pub order: Order,
    pub group: Option<Field>,
    /// With `None`, each bar has the colour of its crew.
    pub colour: Option<Field>,
}

impl Arrangement {
    pub fn shows_outline(self) -> bool {
        self.order == Order::File && self.group.is_none()
    }
}

impl From<Order> for Arrangement {
    fn from(order: Order) -> Self {
        Self { order, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Row {
    Task(TaskId),
    /// A position in [`Rows::groups`].
    Heading(u32),
    Summary(SummaryId),
}

/// The rows that hide what lies under them.
#[derive(Default)]
pub struct Folded {
    pub summaries: BTreeSet<SummaryId>,
    /// Groups go by their labels, since an edit may renumber them.
    pub groups: BTreeSet<String>,
}

pub struct Group {
    pub label: String,
    task_count: usize,
    pub span: Span,
}

#[derive(Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    pub groups: Vec<Group>,
    /// The categories that colour the bars, unless the crews do.
    pub colours: Option<Categories>,
    /// How many tasks pass the filter, whether or not they are folded away.
    pub task_count: usize,
    /// The depth of each row, if the outline or groups are shown.
    depths: Vec<u8>,
    /// A hidden task has the row of the heading that hides it, or none if it is filtered out.
    row_of: IdVec<TaskId, u32>,
    /// Each row's bar in row order, so that an overview reads one array straight through.
    pub(super) bars: Vec<Bar>,
}

#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub span: Span,
    pub ink: Ink,
    pub is_critical: bool,
}

impl Rows {
    #[cfg(test)]
    pub fn new(board: &Board, order: Order, folded: &Folded) -> Self {
        Self::filtered(board, order.into(), folded, &Filter::default())
    }

    /// With a filter, the summaries above the tasks that pass it are shown too, and none is folded.
    pub fn filtered(board: &Board, arrangement: Arrangement, folded: &Folded, filter: &Filter) -> Self {
        let mut passed = filter.passed(board);
        let mut all = Self {
            row_of: IdVec::filled(board.outline.tasks.len(), u32::MAX),
            colours: arrangement.colour.map(|field| Categories::new(board, field)),
            task_count: passed.len(),
            ..Self::default()
        };
        if !arrangement.shows_outline() || board.outline.tracking.entries.is_empty() {
            sort(board, &mut passed, arrangement.order);
            match arrangement.group {
                Some(field) => all.add_groups(board, &passed, Categories::new(board, field), folded),
                None => passed.into_iter().for_each(|task| all.add_task(board, task)),
            }
        } else if filter.is_on() {
            let tracking = &board.outline.tracking;
            let above = passed.iter().flat_map(|&task| tracking.ancestors(task)).map(Node::Summary);
            let shown: rustc_hash::FxHashSet<Node> = passed.iter().copied().map(Node::Task).chain(above).collect();
            all.add_outline(board, &Folded::default(), |node| shown.contains(&node));
        } else {
            all.add_outline(board, folded, |_| true);
        }
        all
    }

    fn add_groups(&mut self, board: &Board, sorted: &[TaskId], categories: Categories, folded: &Folded) {
        let mut members = vec![Vec::new(); categories.labels.len()];
        for &task in sorted {
            members[categories.of(task)].push(task);
        }
        for (label, members) in categories.labels.into_iter().zip(members) {
            let Some(span) = members.iter().map(|&task| board.whole_span(task)).reduce(Span::union) else { continue };
            let is_folded = folded.groups.contains(&label);
            self.add_heading(Row::Heading(self.groups.len() as u32), is_folded.then_some(span));
            self.depths.push(0);
            self.groups.push(Group { label, task_count: members.len(), span });
            for task in members {
                if is_folded {
                    self.row_of[task] = self.rows.len() as u32 - 1;
                } else {
                    self.add_task(board, task);
                    self.depths.push(1);
                }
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
                        Node::Summary(summary) if folded.summaries.contains(&summary) => {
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
        self.bars.push(Bar { span: span.unwrap_or(Span::at(Instant::DAWN)), ink: Ink::Plain, is_critical: false });
    }

    fn add_task(&mut self, board: &Board, task: TaskId) {
        self.row_of[task] = self.rows.len() as u32;
        self.rows.push(Row::Task(task));
        self.bars.push(Bar {
            span: board.whole_span(task),
            ink: match &self.colours {
                Some(colours) => colours.ink(colours.of(task)),
                None => Ink::of_crew(board.outline.tasks[task].crew.get()),
            },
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

    pub fn group_in(&self, row: usize) -> Option<&Group> {
        if let Some(&Row::Heading(group)) = self.rows.get(row) { self.groups.get(group as usize) } else { None }
    }

    /// The colour of a row's bar.
    pub fn ink(&self, row: usize) -> Ink {
        self.bars[row].ink
    }

    /// A cell as the table shows it.
    pub fn cell(&self, board: &Board, row: usize, field: Field) -> String {
        match (self.node_in(row), self.group_in(row)) {
            (Some(node), _) => board.cell(node, field),
            (_, Some(group)) if field == Field::Name => {
                format!("{} ({})", group.label, limits::with_commas(group.task_count as u64))
            }
            _ => match self.cell_number(board, row, field) {
                Some(date) => words::short_date(board.outline.timescale, Instant(date)),
                None => String::new(),
            },
        }
    }

    pub(crate) fn cell_number(&self, board: &Board, row: usize, field: Field) -> Option<i64> {
        match (self.group_in(row), field) {
            (Some(group), Field::Start) => Some(group.span.start.0),
            (Some(group), Field::Finish) => Some(group.span.finish.0),
            _ => board.cell_number(self.node_in(row)?, field),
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

fn sort(board: &Board, tasks: &mut [TaskId], order: Order) {
    match order {
        Order::File => {}
        Order::Column(field, is_falling) => sort_by_column(board, tasks, field, is_falling),
        Order::Start => tasks.sort_by_cached_key(|&task| board.whole_span(task).start),
        Order::Slip => {
            tasks.sort_by_cached_key(|&task| (-board.slip(task).unwrap_or_default(), board.whole_span(task).start))
        }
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
        let by_crew = Arrangement { group: Some(Field::Crews), ..Arrangement::default() };
        let rows = Rows::filtered(&board, by_crew, &Folded::default(), &Filter::default());
        assert_eq!([rows.rows[0], rows.rows[35]], [Row::Heading(0), Row::Heading(1)]);
        assert_eq!([&rows.groups[0].label, &rows.groups[1].label], ["Fitters", "Electricians"]);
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
        let rows = Rows::new(&board, Order::File, &Folded::default());
        assert_eq!(
            rows.rows,
            [Row::Summary(house), Row::Summary(roof), Row::Task(tiles), Row::Task(walls), Row::Task(fence)]
        );
        assert_eq!(rows.depths, [0, 1, 2, 1, 0]);
        let rows = Rows::new(&board, Order::File, &Folded { summaries: [house].into(), ..Folded::default() });
        assert_eq!(rows.rows, [Row::Summary(house), Row::Task(fence)]);
        assert_eq!((rows.shows(tiles), rows.row_of(tiles)), (false, 0));
        assert_eq!(board.plan.summary_spans[house], Span { start: Instant(0), finish: Instant(4) });
        let reason: String = board.reason(tiles).into_iter().map(|piece| piece.0).collect();
        assert_eq!(reason, "Follows walls, by a link on the summary roof.");
    }
}
