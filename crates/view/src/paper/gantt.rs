//! The Gantt chart and its task table, on paper.

use super::legend::{Key, Sample};
use super::{Column, Line, Subject, cut};
use crate::distinct_names::PlaceNames;
use crate::gantt::{Chart, Layers, Row, Rows, Viewport};
use crate::lettering::width;
use crate::{Board, Drawing, Ink, Selection, Track, words};
use model::*;
use std::ops::Range;
use std::sync::Arc;

pub struct GanttSubject {
    pub board: Arc<Board>,
    pub rows: Arc<Rows>,
    pub layers: Layers,
    /// Where each task is. It is empty if the names or the outline already tell the rows apart.
    places: IdVec<TaskId, String>,
}

impl GanttSubject {
    pub fn new(board: Arc<Board>, rows: Arc<Rows>, layers: Layers) -> Self {
        let outline = &board.outline;
        let mut names = rustc_hash::FxHashSet::default();
        let has_namesakes = outline.tasks.ids().any(|task| !names.insert(outline.task_names.of(task)));
        let shows_outline = rows.rows.iter().any(|row| matches!(row, Row::Summary(_)));
        let mut places = if has_namesakes && !shows_outline {
            let names = PlaceNames::new(outline);
            outline
                .tasks
                .entries()
                .map(|(task, facts)| names.of(outline, task, facts.workspace.get()).to_string())
                .collect()
        } else {
            IdVec::default()
        };
        if places.iter().all(String::is_empty) {
            places = IdVec::default();
        }
        Self { board, rows, layers, places }
    }

    fn tasks(&self, rows: Range<usize>) -> impl Iterator<Item = TaskId> + Clone {
        rows.filter_map(|row| self.rows.task_in(row))
    }

    fn span(&self, row: usize) -> Span {
        match self.rows.rows[row] {
            Row::Task(task) => self.board.whole_span(task),
            Row::Heading(group) => self.rows.groups[group as usize].span,
            Row::Summary(summary) => self.board.plan.summary_spans[summary],
        }
    }

    fn name(&self, row: usize) -> &str {
        match self.rows.rows[row] {
            Row::Task(task) => self.board.outline.task_names.of(task),
            Row::Heading(group) => self.rows.heading(&self.board, group),
            Row::Summary(summary) => self.board.outline.tracking.summary_names.of(summary),
        }
    }
}

impl Subject for GanttSubject {
    fn board(&self) -> &Board {
        &self.board
    }

    fn title(&self) -> String {
        "Gantt chart".into()
    }

    fn row_count(&self) -> usize {
        self.rows.rows.len()
    }

    fn columns(&self, room: f64) -> Vec<Column> {
        let outline = &self.board.outline;
        let sample = 0..self.row_count().min(5000);
        let ids = self.tasks(sample.clone()).map(|task| width(outline.task_ids.of(task))).fold(0.0, f64::max);
        let names = sample.map(|row| 1.06 * width(self.name(row)) + 8.0 * f64::from(self.rows.depth(row)));
        let date = if outline.tracking.has_progress { 76.0 } else { 66.0 };
        let mut columns = vec![
            Column::left("ID", (ids + 9.0).clamp(30.0, 0.12 * room).ceil()),
            Column::left("Task", (names.fold(0.0, f64::max) + 9.0).clamp(90.0, 0.25 * room).ceil()),
            Column::right("Start", date),
            Column::right("Finish", date),
            Column::right("Dur.", 48.0),
        ];
        if !self.places.is_empty() {
            let widest = self.places.iter().take(5000).map(|place| width(place)).fold(0.0, f64::max);
            columns.insert(2, Column::left("Where", (widest + 9.0).clamp(50.0, 0.16 * room).ceil()));
        }
        columns
    }

    fn line(&self, row: usize) -> Line {
        let outline = &self.board.outline;
        let span = self.span(row);
        let task = self.rows.task_in(row);
        let timescale = outline.timescale;
        let track = task.and_then(|task| outline.tracking.of(task));
        let date = |date, is_actual: bool| words::short_date(timescale, date) + if is_actual { " A" } else { "" };
        let duration = match task.map(|task| outline.tasks[task].duration) {
            Some(own) if track.is_some_and(Track::is_elapsed) => words::elapsed_days(own) + "ed",
            Some(own) if !track.is_some_and(Track::stretches) => words::short_work(timescale, own),
            _ => words::short_work(timescale, self.board.clock.between(span.start, span.finish)),
        };
        let mut cells = vec![
            task.map_or("", |task| outline.task_ids.of(task)).into(),
            self.name(row).into(),
            date(span.start, track.and_then(Track::worked).is_some()),
            date(span.finish, track.is_some_and(Track::is_finished)),
            duration,
        ];
        if !self.places.is_empty() {
            cells.insert(2, task.map(|task| self.places[task].clone()).unwrap_or_default());
        }
        Line { cells, is_heading: task.is_none(), indent: (1, self.rows.depth(row)) }
    }

    fn chart(&self, view: &Viewport) -> Drawing {
        let chart = Chart {
            board: &self.board,
            rows: &self.rows,
            view,
            layers: Layers { loose_ends: false, ..self.layers },
            selection: Selection::Nothing,
        };
        // Rules lead the eye from the table to a bar far away.
        let mut drawing = Drawing::default();
        if view.row_height() >= self.row_heights().0 {
            for row in view.visible_rows() {
                drawing.block(Ink::Grid, 0.0, view.y(row + 1).round() - 1.0, view.size[0], 0.5);
            }
        }
        drawing.marks.extend(chart.draw().marks);
        drawing
    }

    fn keys(&self, rows: Range<usize>) -> Vec<Key> {
        let board = &self.board;
        let layers = self.layers;
        let tasks = self.tasks(rows);
        let has_milestone = tasks.clone().any(|task| board.outline.tasks[task].duration == WorkTime::ZERO);
        let has_pin =
            tasks.clone().map(|task| &board.outline.tasks[task]).any(|facts| facts.is_pinned() && !facts.is_frozen());
        let marks = [
            (has_pin, Sample::Pin, Ink::Text, "Pinned"),
            (layers.critical, Sample::ThinBar, Ink::Critical, "Critical chain"),
            (layers.links && !board.outline.links.is_empty(), Sample::Line, Ink::Link, "Link"),
            (layers.moves && !board.plan.moves.is_empty(), Sample::Dashes, Ink::Muted, "Crew move"),
            (layers.float, Sample::Line, Ink::Muted, "Float"),
            (layers.baseline && board.plan.figures.moved_tasks > 0, Sample::ThinBar, Ink::Baseline, "Baseline"),
            (board.outline.tracking.has_progress, Sample::Done, Ink::Plain, "Done (A: actual date)"),
            (has_milestone, Sample::Diamond, Ink::Text, "Milestone"),
        ];
        let marks = marks.into_iter().filter(|mark| mark.0).map(|(_, sample, ink, name)| Key(sample, ink, name.into()));
        marks.chain(Key::of_crews(board, Sample::Bar, tasks.map(|task| board.outline.tasks[task].crew.get()))).collect()
    }

    fn page_rows(&self, most: usize, (first, last): (f64, f64)) -> Vec<Range<usize>> {
        let is_within = |row: usize| self.span(row).finish.0 as f64 >= first && self.span(row).start.0 as f64 <= last;
        cut(0..self.row_count(), most).filter(|rows| rows.clone().any(is_within)).collect()
    }

    fn context(&self, row: usize) -> String {
        let mut depth = self.rows.depth(row);
        let mut path = Vec::new();
        for above in (0..row).rev() {
            match self.rows.rows[above] {
                Row::Heading(_) if self.rows.task_in(row).is_some() => {
                    return format!("{}, continued", self.name(above));
                }
                Row::Summary(_) if self.rows.depth(above) < depth && path.len() < 3 => {
                    depth = self.rows.depth(above);
                    path.insert(0, self.name(above));
                }
                _ => {}
            }
        }
        if path.is_empty() { String::new() } else { path.join(" › ") + ", continued" }
    }
}
