//! The cells of the task table, with those that the schedule gives filled in.

use crate::{Board, words};
use edit::sheet::Field;
use model::*;

impl Board {
    /// A cell as the table shows it.
    pub fn cell(&self, node: Node, field: Field) -> String {
        let outline = &self.outline;
        let timescale = outline.timescale;
        let (span, track) = match node {
            Node::Task(task) => (self.whole_span(task), outline.tracking.of(task)),
            Node::Summary(summary) => (self.plan.summary_spans[summary], None),
        };
        let length = || words::short_work(timescale, self.clock.between(span.start, span.finish));
        // An actual date is marked with an A, as it is in P6.
        let date = |date, is_actual: bool| words::short_date(timescale, date) + if is_actual { " A" } else { "" };
        match (field, node) {
            (Field::Start, _) => date(span.start, track.is_some_and(|track| track.worked().is_some())),
            (Field::Finish, _) => date(span.finish, track.is_some_and(|track| track.is_finished())),
            (Field::Duration, Node::Summary(_)) => length(),
            (Field::Duration, _) if track.is_some_and(|track| track.stretches()) => length(),
            (Field::Float, Node::Task(task)) => {
                self.plan.analyses[task].slack().map(|float| words::short_work(timescale, float)).unwrap_or_default()
            }
            (Field::Done, Node::Summary(summary)) => match outline.tracking.summaries_done[summary] {
                0.0 => String::new(),
                share => format!("{:.0}%", (100.0 * share).clamp(1.0, if share < 1.0 { 99.0 } else { 100.0 })),
            },
            _ => outline.cells.get(outline.cell_row(node), field).into(),
        }
    }
}
