//! The cells of the task table, with those that the schedule gives filled in.

use crate::{Board, Track, words};
use edit::sheet::Field;
use edit::sheet::values::{self, End};
use model::*;

/// What the cells of a column hold, which decides how they are compared, grouped and exported.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    /// The cells' numbers are instants.
    Date,
    /// The cells' numbers are ticks of working time.
    Work,
    /// The cells' numbers are millionths.
    Number,
}

impl Content {
    pub fn of(field: Field) -> Self {
        use Field::*;
        match (field, field.kind()) {
            (Finish | LateStart | LateFinish | BaselineStart | BaselineFinish | ActualStart | ActualFinish, _) => {
                Self::Date
            }
            (Float | FreeFloat | StartChange | FinishChange | Remaining, _) => Self::Work,
            (_, Some(plain::Kind::Date)) => Self::Date,
            (_, Some(plain::Kind::Duration)) => Self::Work,
            (Done, _) | (_, Some(plain::Kind::Number)) => Self::Number,
            _ => Self::Text,
        }
    }

    /// The number that a text stands for in such a column.
    pub fn parse(self, timescale: Timescale, text: &str) -> Option<i64> {
        let text = text.trim();
        match self {
            Self::Text => None,
            Self::Date => Some(values::instant(timescale, text, End::First).ok()?.0),
            Self::Work => {
                let sign = if text.starts_with(['-', '−']) { -1 } else { 1 };
                let amount = text.trim_start_matches(['+', '-', '−']);
                Some(sign * values::work(timescale, amount, timescale.ticks_per_day()).ok()?.0.0)
            }
            Self::Number => Some((text.trim_end_matches('%').parse::<f64>().ok()? * 1e6).round() as i64),
        }
    }
}

impl Board {
    /// A cell as the table shows it.
    pub fn cell(&self, node: Node, field: Field) -> String {
        let outline = &self.outline;
        let timescale = outline.timescale;
        let track = self.track_of(node);
        let number = || self.cell_number(node, field);
        // An actual date is marked with an A, as it is in P6.
        let date = |is_actual: bool| {
            let mark = if is_actual { " A" } else { "" };
            number().map(|date| words::short_date(timescale, Instant(date)) + mark).unwrap_or_default()
        };
        let work = || number().map(|work| words::short_work(timescale, WorkTime(work))).unwrap_or_default();
        match (field, node) {
            (Field::Start, _) => date(track.is_some_and(|track| track.worked().is_some())),
            (Field::Finish, _) => date(track.is_some_and(Track::is_finished)),
            (Field::LateStart | Field::LateFinish | Field::BaselineStart | Field::BaselineFinish, _) => date(false),
            (Field::Duration, Node::Summary(_)) | (Field::Float | Field::FreeFloat, _) => work(),
            (Field::Duration, _) if track.is_some_and(Track::stretches) => work(),
            (Field::StartChange | Field::FinishChange, _) if number() > Some(0) => format!("+{}", work()),
            (Field::StartChange | Field::FinishChange, _) => work(),
            (Field::Successors, _) => self.successors_text(node),
            (Field::Wbs, _) => self.wbs_path(node),
            (Field::Code(of_type), Node::Task(task)) => outline.codes.value(task, of_type).into(),
            (Field::Done, Node::Summary(summary)) => match outline.tracking.summaries_done[summary] {
                0.0 => String::new(),
                share => format!("{:.0}%", (100.0 * share).clamp(1.0, if share < 1.0 { 99.0 } else { 100.0 })),
            },
            _ => outline.cells.get(outline.cell_row(node), field).into(),
        }
    }

    /// The number behind a cell, in the unit of its column's [`Content`]. An empty cell and a text have none.
    pub(crate) fn cell_number(&self, node: Node, field: Field) -> Option<i64> {
        let outline = &self.outline;
        let track = self.track_of(node);
        let (span, baseline, analysis) = match node {
            Node::Task(task) => {
                (self.whole_span(task), track.and_then(Track::baseline), Some(&self.plan.analyses[task]))
            }
            Node::Summary(summary) => (self.plan.summary_spans[summary], outline.tracking.baseline_of(summary), None),
        };
        let with_float = analysis.filter(|analysis| analysis.slack().is_some());
        Some(match (field, node) {
            (Field::Start, _) => span.start.0,
            (Field::Finish, _) => span.finish.0,
            (Field::Duration, Node::Task(task)) if !track.is_some_and(Track::stretches) => {
                outline.tasks[task].duration.0
            }
            (Field::Duration, _) => self.clock.between(span.start, span.finish).0,
            (Field::Float, _) => with_float?.float.0,
            (Field::FreeFloat, _) => with_float?.free_float.0,
            (Field::LateStart, _) => with_float?.late_start.0,
            (Field::LateFinish, _) => with_float?.late_finish.0,
            (Field::BaselineStart, _) => baseline?.start.0,
            (Field::BaselineFinish, _) => baseline?.finish.0,
            (Field::StartChange, _) => self.clock.between(baseline?.start, span.start).0,
            (Field::FinishChange, _) => self.clock.between(baseline?.finish, span.finish).0,
            (Field::Deadline, Node::Task(task)) => {
                Some(outline.tasks[task].deadline).filter(|&date| date != Instant::NEVER)?.0
            }
            _ => match Content::of(field) {
                Content::Text => return None,
                content => content.parse(outline.timescale, &self.cell(node, field))?,
            },
        })
    }

    fn track_of(&self, node: Node) -> Option<&Track> {
        if let Node::Task(task) = node { self.outline.tracking.of(task) } else { None }
    }

    /// The names of the summaries above a row. The nearest comes first, since a narrow column cuts off the end. One that
    /// stands alone over the whole project is left out of longer paths.
    fn wbs_path(&self, node: Node) -> String {
        let tracking = &self.outline.tracking;
        let parent = match node {
            Node::Task(task) => tracking.ancestors(task).next(),
            Node::Summary(summary) => tracking.summary_parents[summary].get(),
        };
        let above = std::iter::successors(parent, |&summary| tracking.summary_parents[summary].get());
        let mut names: Vec<&str> = above.map(|summary| tracking.summary_names.of(summary)).collect();
        if names.len() > 1 && tracking.has_one_root {
            names.pop();
        }
        names.join(" ‹ ")
    }
}
