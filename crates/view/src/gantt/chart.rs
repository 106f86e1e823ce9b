//! The Gantt chart's bars: row by row, or summed up when the rows are too thin to tell apart.

use super::{HEADER_HEIGHT, ROW_HEIGHT, Row, Rows, Viewport, ruler};
use crate::{Align, Board, Drawing, Ink, Selection, Track, words};
use model::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layers {
    pub links: bool,
    pub moves: bool,
    pub critical: bool,
    pub float: bool,
    pub baseline: bool,
    /// Whether to draw lines to rows out of view, which on paper lead nowhere.
    pub loose_ends: bool,
}

impl Default for Layers {
    fn default() -> Self {
        Self { links: true, moves: true, critical: true, float: false, baseline: true, loose_ends: true }
    }
}

pub struct Chart<'a> {
    pub board: &'a Board,
    pub rows: &'a Rows,
    pub view: &'a Viewport,
    pub layers: Layers,
    pub selection: Selection,
}

/// The side of a cell of the overview, in pixels.
const CELL: f64 = 3.0;

impl Chart<'_> {
    pub fn draw(&self) -> Drawing {
        let view = self.view;
        let mut drawing = Drawing::default();
        ruler::backdrop(&mut drawing, self.board, view, HEADER_HEIGHT, view.size[1]);
        if view.row_height() < CELL {
            self.summarise(&mut drawing);
            ruler::date_lines(&mut drawing, self.board, view);
        } else {
            for (row, _) in self.visible_tasks().filter(|&(_, task)| self.board.is_lit(task, self.selection)) {
                drawing.block(Ink::Lit, 0.0, view.y(row), view.size[0], view.row_height());
            }
            ruler::date_lines(&mut drawing, self.board, view);
            if view.row_height() >= ROW_HEIGHT / 3.0 {
                self.arrows(&mut drawing);
            }
            for row in view.visible_rows() {
                match self.rows.rows.get(row) {
                    Some(&Row::Task(task)) => self.bar(&mut drawing, row, task),
                    Some(&Row::Heading(group)) => {
                        self.bracket(&mut drawing, row, self.rows.groups[group as usize].span)
                    }
                    Some(&Row::Summary(summary)) => self.summary_bar(&mut drawing, row, summary),
                    None => {}
                }
            }
        }
        ruler::tagged_header(&mut drawing, self.board, view);
        drawing
    }

    pub(super) fn visible_tasks(&self) -> impl Iterator<Item = (usize, TaskId)> {
        self.view.visible_rows().filter_map(|row| Some((row, self.rows.task_in(row)?)))
    }

    pub(super) fn middle(&self, row: usize) -> f64 {
        (self.view.y(row) + self.view.row_height() / 2.0).round()
    }

    pub(super) fn half_bar(&self) -> f64 {
        (self.view.row_height() * 0.27).round().max(1.0)
    }

    fn bar(&self, drawing: &mut Drawing, row: usize, task: TaskId) {
        let view = self.view;
        let outline = &self.board.outline;
        let plan = &self.board.plan;
        let facts = &outline.tasks[task];
        let span = plan.spans[task];
        let analysis = &plan.analyses[task];
        let track = outline.tracking.of(task);
        let mut left = view.x(span.start).round();
        let y = self.middle(row);
        let half = self.half_bar();
        let mut right = view.x(span.finish).round().max(left + 2.0);
        let is_critical = self.layers.critical && analysis.is_critical();
        self.baseline(drawing, row, track.and_then(Track::baseline), self.board.whole_span(task));
        if self.layers.float && analysis.slack() > Some(WorkTime::ZERO) {
            let late = view.x(analysis.late_finish).round();
            drawing.block(Ink::Muted, right, y + half - 1.0, late - right, 1.0);
            drawing.block(Ink::Muted, late - 1.0, y, 1.0, half);
        }
        if span.start == span.finish && track.and_then(Track::worked).is_none_or(|worked| worked.start == span.start) {
            right = left + half;
            let ink = if is_critical {
                Ink::Critical
            } else if track.is_some_and(Track::is_finished) {
                Ink::Done
            } else {
                Ink::Text
            };
            drawing.polygon(ink, [[left - half, y], [left, y - half], [right, y], [left, y + half]]);
        } else {
            let ink = self.rows.ink(row);
            // A critical bar is red, and keeps its own colour in a strip below, which also marks it by its shape.
            if is_critical {
                drawing.block(ink, left, y + half + 1.0, right - left, (half / 2.0).ceil());
            }
            let ink = if is_critical { Ink::Critical } else { ink };
            let thickness = if track.is_some_and(Track::stretches) { (half / 3.0).ceil() } else { half };
            drawing.block(ink, left, y - thickness, right - left, 2.0 * thickness);
            if let Some(worked) = track.and_then(Track::worked) {
                // The work that is done has a dark core, and a thin line leads over any pause to the rest.
                let [from, to] = [worked.start, worked.finish].map(|date| view.x(date).round());
                drawing.block(ink, to, y - 0.5, (left - to).max(0.0), 1.0);
                drawing.block(ink, from, y - thickness, (to - from).max(2.0), 2.0 * thickness);
                drawing.block(
                    Ink::Text,
                    from,
                    y - (half / 3.0).round(),
                    (to - from).max(2.0),
                    2.0 * (half / 3.0).round(),
                );
                left = left.min(from);
            }
        }
        if facts.is_pinned() && !facts.is_frozen() {
            drawing.block(Ink::Text, left - 1.0, y - half - 2.0, 2.0, 2.0 * half + 2.0);
            drawing.block(Ink::Text, left - 3.0, y - half - 4.0, 6.0, 4.0);
        }
        if facts.deadline != Instant::NEVER {
            let x = view.x(facts.deadline);
            let ink = if span.finish > facts.deadline { Ink::Critical } else { Ink::Text };
            drawing.polygon(ink, [[x - 4.0, y - half - 4.0], [x + 4.0, y - half - 4.0], [x, y - half + 2.0]]);
        }
        if view.row_height() >= 11.0 {
            self.caption(drawing, outline.task_names.of(task), [left, right], y);
        }
    }

    /// Beside the bar, on whichever side has room; or a pointer to a bar that is out of view.
    fn caption(&self, drawing: &mut Drawing, name: &str, [left, right]: [f64; 2], y: f64) {
        let name = words::clipped(name, 48);
        let width = self.view.size[0];
        let needed = name.chars().count() as f64 * Drawing::LETTER_WIDTH + 8.0;
        if right < 0.0 {
            drawing.polygon(Ink::Link, [[3.0, y], [8.0, y - 4.0], [8.0, y + 4.0]]);
        } else if left > width {
            drawing.polygon(Ink::Link, [[width - 3.0, y], [width - 8.0, y - 4.0], [width - 8.0, y + 4.0]]);
        } else if right + needed > width && left > needed {
            drawing.label(Ink::Muted, Align::Right, [left - 12.0, y], name);
        } else {
            drawing.label(Ink::Muted, Align::Left, [right + 10.0, y], name);
        }
    }

    fn bracket(&self, drawing: &mut Drawing, row: usize, span: Span) {
        let left = self.view.x(span.start).round();
        let right = self.view.x(span.finish).round();
        let y = self.middle(row);
        drawing.block(Ink::Text, left, y - 2.0, right - left, 2.0);
        for x in [left, right - 2.0] {
            drawing.block(Ink::Text, x, y, 2.0, self.half_bar());
        }
    }

    /// A thin bar over `span`, if the eye could tell the two apart.
    fn baseline(&self, drawing: &mut Drawing, row: usize, baseline: Option<Span>, span: Span) {
        let Some(baseline) =
            baseline.filter(|&baseline| self.layers.baseline && !self.board.clock.agrees(baseline, span))
        else {
            return;
        };
        let [was, is] = [baseline, span].map(|span| [span.start, span.finish].map(|date| self.view.x(date).round()));
        if was != is {
            let top = self.middle(row) - self.half_bar() - 4.0;
            drawing.block(Ink::Baseline, was[0].min(was[1] - 3.0), top, (was[1] - was[0]).max(3.0), 3.0);
        }
    }

    fn summary_bar(&self, drawing: &mut Drawing, row: usize, summary: SummaryId) {
        let span = self.board.plan.summary_spans[summary];
        let y = self.middle(row);
        let half = self.half_bar();
        self.baseline(drawing, row, self.board.outline.tracking.baseline_of(summary), span);
        let left = self.view.x(span.start).round();
        let right = self.view.x(span.finish).round().max(left + 2.0);
        drawing.block(Ink::Text, left, y - half / 2.0 - 1.0, right - left, half / 2.0 + 1.0);
        let tip = ((right - left) / 2.0).min(half);
        for (end, inward) in [(left, tip), (right, -tip)] {
            drawing.polygon(Ink::Text, [[end, y], [end + inward, y], [end, y + half]]);
        }
    }

    /// Each band of rows becomes a line of cells, coloured by a task that covers the cell.
    fn summarise(&self, drawing: &mut Drawing) {
        let view = self.view;
        let first = view.moment_at(0.0);
        let cells_per_tick = view.pixels_per_tick() / CELL;
        let mut cells: Vec<Option<Ink>> = vec![None; (view.size[0] / CELL).ceil() as usize];
        let cell_of = |instant: Instant| (instant.0 as f64 - first) * cells_per_tick;
        let rows_per_band = (CELL / view.row_height()).ceil() as usize;
        for (band, bars) in self.rows.bars.chunks(rows_per_band).enumerate() {
            cells.fill(None);
            let critical =
                bars.iter().filter(|bar| self.layers.critical && bar.is_critical).map(|bar| (bar, Ink::Critical));
            for (bar, ink) in bars.iter().map(|bar| (bar, bar.ink)).chain(critical) {
                let [left, right] = [cell_of(bar.span.start), cell_of(bar.span.finish) + 1.0]
                    .map(|cell| (cell as usize).min(cells.len()));
                cells[left.min(right)..right].fill(Some(ink));
            }
            let y = view.y(band * rows_per_band).round();
            let mut x = 0.0;
            let height = view.y((band + 1) * rows_per_band).round() - y;
            for run in cells.chunk_by(|a, b| a == b) {
                if let Some(ink) = run[0] {
                    drawing.block(ink, x, y, run.len() as f64 * CELL, height);
                }
                x += run.len() as f64 * CELL;
            }
        }
        if let Selection::Task(task) = self.selection {
            drawing.block(Ink::Accent, 0.0, view.y(self.rows.row_of(task)).round(), view.size[0], 1.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mark;
    use crate::gantt::Order;
    use examples::Example;

    fn marks(example: Example, layers: Layers, is_overview: bool) -> Vec<(Ink, Mark)> {
        let board = Board::example(example);
        let rows = Rows::new(&board, Order::Start, &Default::default());
        let mut view = Viewport::default();
        view.extent = board.extent();
        view.row_count = rows.rows.len();
        view.is_overview = is_overview;
        Chart { board: &board, rows: &rows, view: &view, layers, selection: Selection::Nothing }.draw().marks
    }

    fn bars(marks: &[(Ink, Mark)]) -> usize {
        marks.iter().filter(|mark| matches!(mark, (Ink::Crew(_), Mark::Block(_)))).count()
    }

    #[test]
    fn only_the_rows_in_view_are_drawn() {
        assert_eq!(bars(&marks(Example::Campus, Layers::default(), false)), 17);
    }

    #[test]
    fn critical_bars_are_red_while_their_layer_is_on() {
        let red_bars = |critical| {
            let marks = marks(Example::FiveWorkers, Layers { critical, ..Layers::default() }, false);
            marks.iter().filter(|mark| matches!(mark, (Ink::Critical, Mark::Block(bar)) if bar.height > 10.0)).count()
        };
        assert!(red_bars(true) > 0 && red_bars(false) == 0);
    }

    #[test]
    fn no_line_is_drawn_over_a_name() {
        let marks = marks(Example::Campus, Layers::default(), false);
        let first_name = marks.iter().position(|mark| matches!(mark.1, Mark::Text { halo: true, .. })).unwrap();
        assert!(marks[first_name..].iter().all(|mark| !matches!(mark.1, Mark::Line { .. })));
    }

    #[test]
    fn an_overview_has_far_fewer_marks_than_tasks() {
        assert!((100..1000).contains(&bars(&marks(Example::Campus, Layers::default(), true))));
    }

    #[test]
    fn each_move_between_tasks_is_drawn_once_and_goes_with_its_layer() {
        let dashed = |layers| {
            marks(Example::FiveWorkers, layers, false)
                .iter()
                .filter(|mark| matches!(mark.1, Mark::Line { dashed: true, .. }))
                .count()
        };
        assert_eq!(dashed(Layers::default()), 4);
        assert_eq!(dashed(Layers { moves: false, ..Layers::default() }), 0);
    }
}
