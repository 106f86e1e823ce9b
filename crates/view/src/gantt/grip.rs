//! Dragging a bar: along its row to pin it, by its end to resize it, and onto another row to link the two.

use super::{Chart, ROW_HEIGHT};
use crate::{Track, words};
use edit::sheet::values::{self, End};
use edit::sheet::{Field, SheetEdit, Table};
use model::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    Body,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dragged {
    pub task: TaskId,
    pub grip: Grip,
    /// The moment that was under the pointer when the drag began.
    from: f64,
}

/// What letting go would do.
#[derive(Clone, Debug, Default)]
pub struct DropPreview {
    pub edit: Option<SheetEdit>,
    pub caption: String,
    /// The ends of the bar's middle line where it would be, or of the link.
    pub line: [[f64; 2]; 2],
    pub is_link: bool,
}

impl Chart<'_> {
    pub fn grip_at(&self, [x, y]: [f64; 2]) -> Option<Dragged> {
        if self.view.row_height() < ROW_HEIGHT / 2.0 {
            return None;
        }
        let row = self.view.row_at(y)?;
        let task = self.rows.task_in(row)?;
        let span = self.board.whole_span(task);
        let [left, right] = [span.start, span.finish].map(|date| self.view.x(date));
        let is_fixed =
            self.board.outline.tracking.of(task).is_some_and(|track| track.is_finished() || track.stretches());
        let has_end = span.start < span.finish && !is_fixed;
        let grip = if has_end && x > right - ((right - left) / 4.0).min(5.0) { Grip::End } else { Grip::Body };
        (left - 5.0..=right + 6.0).contains(&x).then(|| Dragged { task, grip, from: self.view.moment_at(x) })
    }

    /// Whole days, or finer steps once a day is wide. In ticks of the clock on the wall.
    fn snap(&self) -> i64 {
        let is_wide = |&step: &i64| step as f64 * self.view.pixels_per_tick() >= 8.0;
        if self.board.outline.timescale.is_dated() {
            [15, 60].into_iter().find(is_wide).unwrap_or(MINUTES_PER_DAY)
        } else {
            1
        }
    }

    pub fn outcome(&self, dragged: Dragged, [x, y]: [f64; 2], kind: LinkKind) -> DropPreview {
        let outline = &self.board.outline;
        let task = dragged.task;
        let middle = self.middle(self.rows.row_of(dragged.task));
        let span = self.board.plan.spans[task];
        let id = outline.task_ids.of(task);
        let timescale = outline.timescale;
        if dragged.grip == Grip::Body && (y - middle).abs() > 0.7 * self.view.row_height() {
            let other = self.view.row_at(y).and_then(|row| self.rows.node_in(row));
            let name = other.map(|other| words::clipped(&self.board.cell(other, Field::Name), 40));
            return DropPreview {
                edit: other.map(|other| {
                    SheetEdit::Link(vec![id.into(), outline.cells.id(outline.cell_row(other)).into()], kind)
                }),
                caption: name
                    .map_or("Drop on a row to link it".into(), |name| format!("{} link to {name}", kind.word())),
                line: [[self.view.x(span.left_by(kind)), middle], [x, y]],
                is_link: true,
            };
        }
        let clock = &self.board.clock;
        let snap = self.snap();
        let shift = self.view.moment_at(x) - dragged.from;
        let typed = |field, text: String| SheetEdit::typed(Table::Tasks, id, field, text);
        let (span, edit, caption) = if dragged.grip == Grip::Body {
            let origin = timescale.origin().0.div_euclid(snap) * snap;
            let date = Instant(
                (span.start.0.div_euclid(snap) * snap + (shift / snap as f64).round() as i64 * snap).max(origin),
            );
            let start = clock.next_working(date).min(timescale.horizon());
            let moved = Span { start, finish: clock.after(start, clock.between(span.start, span.finish)) };
            let edit = (shift.abs() >= snap as f64 / 2.0).then(|| {
                typed(Field::Start, values::instant_text(timescale, date.max(timescale.origin()), End::First))
            });
            (moved, edit, format!("Pin to {}", words::date_and_time(timescale, start)))
        } else {
            let is_elapsed = outline.tracking.of(task).is_some_and(Track::is_elapsed);
            let clock = if is_elapsed { &Clock::ALWAYS } else { clock };
            let duration = outline.tasks[task].duration;
            let step =
                if snap == MINUTES_PER_DAY && !is_elapsed { timescale.ticks_per_day().round() } else { snap as f64 };
            let wanted = clock.between(span.finish, Instant(span.finish.0 + shift.round() as i64)).0 as f64;
            let new = WorkTime((duration.0 + ((wanted / step).round() * step) as i64).max(duration.0.min(step as i64)));
            let text = values::work_text(timescale, new, is_elapsed);
            let finish = clock.after(span.finish, new - duration).max(span.start);
            (
                Span { finish, ..span },
                (new != duration).then(|| typed(Field::Duration, text.clone())),
                format!("Duration {text}"),
            )
        };
        DropPreview {
            edit,
            caption,
            line: [span.start, span.finish].map(|date| [self.view.x(date), middle]),
            is_link: false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gantt::{Layers, Order, Rows, Viewport};
    use crate::{Board, Selection};
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn a_drag_pins_to_a_working_day_resizes_by_days_or_links() {
        let tasks = json!([{"id": "a", "duration": "3d"}, {"id": "b", "duration": "15d"}]);
        let board = Board::solved(&opened(json!({"start": "2027-03-01T08:00", "tasks": tasks})), "lft");
        let rows = Rows::new(&board, Order::File, &Default::default());
        let mut view = Viewport::default();
        view.extent = board.extent();
        view.row_count = 2;
        let chart =
            Chart { board: &board, rows: &rows, view: &view, layers: Layers::default(), selection: Selection::Nothing };
        let span = board.plan.spans[TaskId::new(0)];
        let day = 1440.0 * view.pixels_per_tick();
        let drag = |x: f64, days: f64, row| {
            let dragged = chart.grip_at([x, chart.middle(0)]).unwrap();
            let outcome = chart.outcome(dragged, [x + days * day, chart.middle(row)], LinkKind::FinishStart);
            outcome.edit.map(|_| outcome.caption)
        };
        let body = view.x(span.start) + 10.0;
        let end = view.x(span.finish);
        assert_eq!(drag(body, 5.2, 0).unwrap(), "Pin to Mon 8 Mar 2027 08:00");
        assert_eq!(drag(body, 0.2, 0), None);
        assert_eq!(drag(end, 5.0, 0).unwrap(), "Duration 6d");
        assert_eq!(drag(end, -9.0, 0).unwrap(), "Duration 1d");
        assert_eq!(drag(body, 1.0, 1).unwrap(), "FS link to b");
        assert_eq!(chart.grip_at([end + 20.0, chart.middle(0)]), None);
    }
}
