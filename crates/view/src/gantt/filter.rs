//! Which tasks the table shows, and their order by a column.

use crate::{Board, Track};
use edit::sheet::values::{self, End};
use edit::sheet::{Field, Table};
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
}

impl Filter {
    pub fn is_on(&self) -> bool {
        self.only != TaskFilter::All || !self.words.trim().is_empty()
    }

    pub fn passed(&self, board: &Board) -> Vec<TaskId> {
        let outline = &board.outline;
        let words = self.words.to_lowercase();
        let column = |name: &str| {
            Table::Tasks.fields().iter().copied().find(|field| field.heading().to_lowercase().starts_with(name))
        };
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
        outline.tasks.ids().filter(|&task| is_kind(task) && wanted.iter().all(|word| has(task, word))).collect()
    }
}

/// Numbers within text count by their size, so that room 9 comes before room 10.
fn natural(text: &str) -> String {
    let letters: Vec<char> = text.chars().take(200).flat_map(char::to_lowercase).collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| format!("{:0>1$}", String::from_iter(run), if run[0].is_ascii_digit() { 12 } else { 0 })).collect()
}

/// Sorts tasks by a column. Empty cells come last in either direction.
pub fn sort_by_column(board: &Board, tasks: &mut [TaskId], field: Field, is_falling: bool) {
    let timescale = board.outline.timescale;
    let key = |task: TaskId| {
        let text = || Some(board.outline.cells.get(task.index(), field)).filter(|text| !text.is_empty());
        let number = match field {
            Field::Start => board.whole_span(task).start.0,
            Field::Finish => board.plan.spans[task].finish.0,
            Field::Duration => board.outline.tasks[task].duration.0,
            Field::Float => board.plan.analyses[task].slack()?.0,
            Field::Remaining => values::work(timescale, text()?, 1.0).ok()?.0.0,
            Field::ActualStart | Field::ActualFinish => values::instant(timescale, text()?, End::First).ok()?.0,
            _ => match edit::sheet::sort_key(field, text()?, timescale) {
                Some(number) => number,
                None => return Some((0, natural(text()?))),
            },
        };
        Some((number, String::new()))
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
        let rows = Rows::filtered(&board, order, &Folded::new(), &Filter { words: words.into(), only });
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
