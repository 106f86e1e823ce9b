//! The Gantt chart and its task table, on paper.

use super::legend::{Key, Sample};
use super::{Column, Line, Subject, cut};
use crate::distinct_names::PlaceNames;
use crate::gantt::{Chart, Layers, Row, Rows, Viewport};
use crate::lettering::{fitted, width};
use crate::{Board, Drawing, Ink, Selection, words};
use edit::sheet::Field;
use model::*;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

/// The table takes at most this share of a page's width, and leaves the rest to the chart.
const MOST_OF_PAGE: f64 = 0.7;
/// The widths of the columns are measured on this many rows.
const MEASURED_ROWS: usize = 5000;

pub struct GanttSubject {
    pub board: Arc<Board>,
    pub rows: Arc<Rows>,
    pub layers: Layers,
    /// The table's columns, each with the width of its widest cell.
    fields: Vec<(Field, f64)>,
    /// The filter in words. It is empty if all tasks pass.
    filter: String,
    /// Each task's location, with its floor or building if another has the same name. It is empty if not printed.
    locations: IdVec<TaskId, String>,
}

impl GanttSubject {
    /// With no `chosen` columns, it prints those that name and date a task.
    pub fn new(board: Arc<Board>, rows: Arc<Rows>, layers: Layers, chosen: Option<Vec<Field>>, filter: String) -> Self {
        let outline = &board.outline;
        let needs_locations = match &chosen {
            Some(fields) => fields.contains(&Field::Workspace),
            None => {
                let mut names = rustc_hash::FxHashSet::default();
                let has_namesakes = outline.tasks.ids().any(|task| !names.insert(outline.task_names.of(task)));
                has_namesakes && !rows.rows.iter().any(|row| matches!(row, Row::Summary(_)))
            }
        };
        let mut locations = IdVec::default();
        if needs_locations {
            let names = PlaceNames::new(outline);
            let tasks = outline.tasks.entries();
            locations = tasks.map(|(task, facts)| names.of(outline, task, facts.workspace.get()).to_string()).collect();
        }
        let fields = chosen.unwrap_or_else(|| {
            let mut fields = vec![Field::Id, Field::Name, Field::Start, Field::Finish, Field::Duration];
            if locations.iter().any(|location| !location.is_empty()) {
                fields.insert(2, Field::Workspace);
            }
            fields
        });
        let mut subject = Self { board, rows, layers, fields: Vec::new(), filter, locations };
        subject.fields = fields.into_iter().map(|field| (field, subject.widest(field))).collect();
        subject
    }

    fn cell(&self, row: usize, field: Field) -> String {
        match (field, self.rows.task_in(row)) {
            (Field::Workspace, Some(task)) => self.locations[task].clone(),
            (Field::Id, None) => String::new(),
            _ => self.rows.cell(&self.board, row, field),
        }
    }

    fn title_of(&self, field: Field) -> &str {
        if field == Field::Name { "Task" } else { self.board.outline.heading(field) }
    }

    fn widest(&self, field: Field) -> f64 {
        let cell = |row: usize| match field {
            Field::Name => 1.06 * width(&self.cell(row, field)) + 8.0 * f64::from(self.rows.depth(row)),
            _ => width(&self.cell(row, field)),
        };
        let step = self.row_count() / MEASURED_ROWS + 1;
        (0..self.row_count()).step_by(step).map(cell).fold(width(self.title_of(field)), f64::max)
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
            Row::Heading(group) => &self.rows.groups[group as usize].label,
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
        let column = |&(field, widest): &(Field, f64)| {
            let title = fitted(self.title_of(field), 0.12 * room);
            match field {
                Field::Name => Column::left(&title, (widest + 9.0).clamp(90.0, 0.25 * room).ceil()),
                _ if field.is_amount() => Column::right(&title, (widest + 12.0).ceil()),
                _ => Column::left(&title, (widest + 9.0).clamp(30.0, 0.14 * room).ceil()),
            }
        };
        let mut columns: Vec<Column> = self.fields.iter().map(column).collect();
        while columns.len() > 1 && columns.iter().map(|column| column.width).sum::<f64>() > MOST_OF_PAGE * room {
            columns.pop();
        }
        columns
    }

    fn omissions(&self, room: f64) -> String {
        let mut text = if self.filter.is_empty() { String::new() } else { format!(" · Filter: {}", self.filter) };
        let left_out = self.fields.len() - self.columns(room).len();
        if left_out > 0 {
            text += &format!(" · No room for {}", words::counted(left_out, "more column"));
        }
        text
    }

    fn line(&self, row: usize) -> Line {
        let name = self.fields.iter().position(|column| column.0 == Field::Name).unwrap_or(0);
        Line {
            cells: self.fields.iter().map(|column| self.cell(row, column.0)).collect(),
            is_heading: self.rows.task_in(row).is_none(),
            indent: (name, self.rows.depth(row)),
        }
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
            (layers.critical, Sample::ThinBar, Ink::Critical, "Critical path"),
            (layers.links && !board.outline.links.is_empty(), Sample::Line, Ink::Link, "Link"),
            (layers.moves && !board.plan.moves.is_empty(), Sample::Dashes, Ink::Muted, "Crew move"),
            (layers.float, Sample::Line, Ink::Muted, "Float"),
            (layers.baseline && board.plan.figures.moved_tasks > 0, Sample::ThinBar, Ink::Baseline, "Baseline"),
            (board.outline.tracking.has_progress, Sample::Done, Ink::Plain, "Done (A: actual date)"),
            (has_milestone, Sample::Diamond, Ink::Text, "Milestone"),
        ];
        let marks = marks.into_iter().filter(|mark| mark.0).map(|(_, sample, ink, name)| Key(sample, ink, name.into()));
        let colours = match &self.rows.colours {
            Some(colours) => {
                let used: BTreeSet<usize> = tasks.map(|task| colours.of(task)).collect();
                used.into_iter()
                    .map(|nth| Key(Sample::Bar, colours.ink(nth), fitted(&colours.labels[nth], 200.0)))
                    .collect()
            }
            None => Key::of_crews(board, Sample::Bar, tasks.map(|task| board.outline.tasks[task].crew.get())),
        };
        marks.chain(colours).collect()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gantt::{Arrangement, Filter, Folded};
    use crate::table::tests::unlevelled_shed;

    fn subject(fields: Vec<Field>) -> GanttSubject {
        let board = Arc::new(unlevelled_shed());
        let arrangement = Arrangement { colour: Some(Field::Code(0)), ..Arrangement::default() };
        let rows = Arc::new(Rows::filtered(&board, arrangement, &Folded::default(), &Filter::default()));
        GanttSubject::new(board, rows, Layers::default(), Some(fields), String::new())
    }

    #[test]
    fn paper_has_the_chosen_columns_and_the_legend_of_the_colours() {
        let subject = subject(vec![Field::Name, Field::Code(0), Field::FreeFloat]);
        assert_eq!(
            Vec::from_iter(subject.columns(1200.0).into_iter().map(|column| column.title)),
            ["Task", "Area", "Free float"]
        );
        assert_eq!(subject.line(0).cells, ["dig", "Bay 10", "0d"]);
        assert!(subject.keys(0..1).last().is_some_and(|key| key.2 == "Bay 10"));
        assert_eq!(subject.omissions(1200.0), "");
    }

    #[test]
    fn columns_that_would_crowd_the_chart_out_are_counted_in_the_subtitle() {
        let all = unlevelled_shed().outline.columns();
        let subject = subject(all.clone());
        let left_out = all.len() - subject.columns(1200.0).len();
        assert_eq!(subject.omissions(1200.0), format!(" · No room for {left_out} more columns"));
    }
}
