//! The order of the table's rows, and their groups.

use crate::model::*;
use crate::view::Board;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Order {
    #[default]
    Start,
    File,
    Crew,
    Workspace,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Row {
    Task(TaskId),
    /// A position in [`Rows::groups`].
    Heading(u32),
}

pub struct Group {
    /// Any one of its tasks.
    member: TaskId,
    pub span: Span,
}

#[derive(Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    pub groups: Vec<Group>,
    order: Order,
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
    pub fn new(board: &Board, order: Order) -> Self {
        let (tasks, spans) = (&board.outline.tasks, &board.plan.spans);
        let group_of = |task: TaskId| match order {
            Order::Crew => tasks[task].crew.get().map_or(usize::MAX, Id::index),
            Order::Workspace => tasks[task].workspace.get().map_or(usize::MAX, Id::index),
            Order::Start | Order::File => 0,
        };
        let mut sorted: Vec<TaskId> = tasks.ids().collect();
        if order != Order::File {
            sorted.sort_by_cached_key(|&task| (group_of(task), spans[task].start));
        }
        let mut all = Self { order, row_of: IdVec::filled(tasks.len(), 0), ..Self::default() };
        for members in sorted.chunk_by(|&a, &b| group_of(a) == group_of(b)) {
            if matches!(order, Order::Crew | Order::Workspace) {
                let finish = members.iter().map(|&task| spans[task].finish).fold(Instant::DAWN, Instant::max);
                all.rows.push(Row::Heading(all.groups.len() as u32));
                all.groups.push(Group { member: members[0], span: Span { start: spans[members[0]].start, finish } });
                all.bars.push(Bar {
                    span: Span { start: Instant::DAWN, finish: Instant::DAWN },
                    crew: None.into(),
                    is_critical: false,
                });
            }
            for &task in members {
                all.row_of[task] = all.rows.len() as u32;
                all.rows.push(Row::Task(task));
                all.bars.push(Bar {
                    span: spans[task],
                    crew: tasks[task].crew,
                    is_critical: board.plan.standings[task].is_critical(),
                });
            }
        }
        all
    }

    pub fn row_of(&self, task: TaskId) -> usize {
        self.row_of[task] as usize
    }

    pub fn task_in(&self, row: usize) -> Option<TaskId> {
        if let Some(&Row::Task(task)) = self.rows.get(row) { Some(task) } else { None }
    }

    pub fn heading<'a>(&self, board: &'a Board, group: u32) -> &'a str {
        let (outline, member) = (&board.outline, self.groups[group as usize].member);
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
        let above = (rows < 0 && row > 0).then(|| self.task_in(row - 1)).flatten();
        self.task_in(row).or(above).or_else(|| self.task_in(row + 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::examples::Example;

    #[test]
    fn grouping_by_crew_gives_each_a_heading_that_the_arrow_keys_pass_over() {
        let board = Board::example(Example::Hotel);
        let rows = Rows::new(&board, Order::Crew);
        assert_eq!([rows.rows[0], rows.rows[35]], [Row::Heading(0), Row::Heading(1)]);
        assert_eq!([rows.heading(&board, 0), rows.heading(&board, 1)], ["Fitters", "Electricians"]);
        assert_eq!(rows.step(rows.task_in(34), 1), rows.task_in(36));
        assert_eq!(rows.step(rows.task_in(36), -1), rows.task_in(34));
        assert_eq!(rows.step(rows.task_in(1), -1), rows.task_in(1));
    }
}
