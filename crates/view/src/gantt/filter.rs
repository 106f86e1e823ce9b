//! Which tasks the table shows, and their order by a column.

use crate::lettering::natural_key;
use crate::table::Condition;
use crate::task_cells::Content;
use crate::{Board, Outline, Track, words};
use edit::sheet::Field;
use model::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TaskFilter {
    #[default]
    All,
    Critical,
    /// The tasks that wait for a crew or for space.
    Waiting,
    Late,
    Pinned,
    Unfinished,
    Unplaced,
    /// The tasks that the open progress update is about. With no update open, all tasks pass.
    Due,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    /// Each word must be in a typed cell of the row, or in the name of a summary above it; `crew:paint` looks in the
    /// column whose heading begins so.
    pub words: String,
    pub only: TaskFilter,
    pub conditions: Vec<Condition>,
}

impl TaskFilter {
    pub fn label(self) -> &'static str {
        match self {
            Self::All => "All tasks",
            Self::Critical => "Critical",
            Self::Waiting => "Waiting",
            Self::Late => "Past deadline",
            Self::Pinned => "Pinned",
            Self::Unfinished => "Unfinished",
            Self::Unplaced => "With no location",
            Self::Due => "Due in the update",
        }
    }
}

impl Filter {
    /// Each thing that a task must pass, in words.
    pub fn parts(&self, outline: &Outline) -> Vec<String> {
        let mut parts = Vec::new();
        if self.only != TaskFilter::All {
            parts.push(self.only.label().into());
        }
        let is_at_work = |own: &&Condition| !own.is_blank() && !own.is_unreadable(outline.timescale);
        parts.extend(self.conditions.iter().filter(is_at_work).map(|condition| condition.sentence(outline)));
        if !self.words.trim().is_empty() {
            parts.push(format!("“{}”", self.words.trim()));
        }
        parts
    }

    pub fn is_on(&self) -> bool {
        self.only != TaskFilter::All
            || !self.words.trim().is_empty()
            || self.conditions.iter().any(|condition| !condition.is_blank())
    }

    pub fn passed(&self, board: &Board) -> Vec<TaskId> {
        let outline = &board.outline;
        let words = self.words.to_lowercase();
        let column = |name: &str| outline.column_beginning(name);
        let in_column = |word| str::split_once(word, ':').and_then(|(name, word)| Some((Some(column(name)?), word)));
        let wanted: Vec<(Option<Field>, &str)> =
            words.split_whitespace().map(|word| in_column(word).unwrap_or((None, word))).collect();
        let summaries = outline.tracking.summaries_done.ids().map(|id| outline.tracking.summary_names.of(id));
        let summaries: IdVec<SummaryId, String> = summaries.map(str::to_lowercase).collect();
        let has = |task: TaskId, &(field, word): &(Option<Field>, &str)| match field {
            Some(field) => Some(board.cell(Node::Task(task), field))
                .is_some_and(|text| !text.is_empty() && text.to_lowercase().contains(word)),
            None => {
                outline.cells.line(task.index()).to_lowercase().contains(word)
                    || outline.tracking.ancestors(task).any(|summary| summaries[summary].contains(word))
            }
        };
        let is_kind = |task: TaskId| match self.only {
            TaskFilter::All => true,
            TaskFilter::Critical => board.plan.analyses[task].is_critical(),
            TaskFilter::Waiting => board.plan.analyses[task].wait > WorkTime::ZERO && !outline.tasks[task].is_pinned(),
            TaskFilter::Late => board.plan.spans[task].finish > outline.tasks[task].deadline,
            TaskFilter::Pinned => outline.tasks[task].is_pinned(),
            TaskFilter::Unfinished => !outline.tracking.of(task).is_some_and(Track::is_finished),
            TaskFilter::Due => board.plan.update.as_ref().is_none_or(|update| update.due.binary_search(&task).is_ok()),
            TaskFilter::Unplaced => outline.tasks[task].workspace.get().is_none(),
        };
        let mut passed =
            outline.tasks.ids().filter(|&task| is_kind(task) && wanted.iter().all(|word| has(task, word))).collect();
        for condition in &self.conditions {
            condition.sift(board, &mut passed);
        }
        passed
    }
}

/// Sorts tasks by a column. Empty cells come last in either direction.
pub fn sort_by_column(board: &Board, tasks: &mut [TaskId], field: Field, is_falling: bool) {
    let is_text = Content::of(field) == Content::Text;
    let key = |task: TaskId| {
        if !is_text {
            return Some((board.cell_number(Node::Task(task), field)?, Vec::new()));
        }
        let text = board.cell(Node::Task(task), field);
        if text.is_empty() { None } else { Some((0, natural_key(&words::clipped(&text, 200)))) }
    };
    if is_falling {
        tasks.sort_by_cached_key(|&task| std::cmp::Reverse(key(task)));
    } else {
        tasks.sort_by_cached_key(|&task| key(task).ok_or(()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gantt::{Folded, Order, Rows};
    use serde_json::json;
    use test_support::opened;

    fn ids(order: Order, words: &str, only: TaskFilter) -> Vec<String> {
        let document = opened(json!({
            "summaries": [{"id": "inside"}],
            "resources": [{"id": "Painters", "capacity": 1}],
            "tasks": [
                {"id": "a", "name": "Room 10", "duration": 2, "parent": "inside", "needs": [{"resource": "Painters"}]},
                {"id": "b", "name": "room 9", "duration": 10, "deadline": 30, "needs": [{"resource": "Painters"}]},
                {"id": "c", "name": "Покраска, painters' hut", "duration": 1, "deadline": 4},
            ],
        }));
        let board = Board::solved(&document, "lft");
        let rows = Rows::filtered(
            &board,
            order.into(),
            &Folded::default(),
            &Filter { words: words.into(), only, conditions: Vec::new() },
        );
        (0..rows.rows.len()).map(|row| board.cell(rows.node_in(row).unwrap(), Field::Id)).collect()
    }

    #[test]
    fn a_search_looks_in_every_cell_or_in_one_column_and_keeps_the_summaries_above() {
        assert_eq!(ids(Order::File, "PAINT", TaskFilter::All), ["inside", "a", "b", "c"]);
        assert_eq!(ids(Order::File, "crew:paint 9", TaskFilter::All), ["b"]);
        assert_eq!(ids(Order::File, "inside room", TaskFilter::All), ["inside", "a"]);
        assert_eq!(ids(Order::File, "покраска", TaskFilter::All), ["c"]);
        assert_eq!(ids(Order::File, "", TaskFilter::Waiting), ["b"]);
    }

    #[test]
    fn columns_sort_by_what_they_mean_with_empty_cells_last() {
        assert_eq!(ids(Order::Column(Field::Name, false), "", TaskFilter::All), ["b", "a", "c"]);
        assert_eq!(ids(Order::Column(Field::Deadline, false), "", TaskFilter::All), ["c", "b", "a"]);
        assert_eq!(ids(Order::Column(Field::Deadline, true), "", TaskFilter::All), ["b", "c", "a"]);
    }
}
