//! The look-ahead sheet: under each crew's name, where it is to be and when.

use super::legend::{Key, Sample};
use super::{Column, Line, Subject, cut};
use crate::distinct_names::PlaceNames;
use crate::gantt::{HEADER_HEIGHT, Viewport, ruler};
use crate::itinerary::{Booking, LookAhead};
use crate::lettering::width;
use crate::{Board, Drawing, Ink, words};
use model::*;
use std::ops::Range;
use std::sync::Arc;

pub struct LookAheadSubject {
    board: Arc<Board>,
    pub ahead: LookAhead,
    /// Positions among the bookings. A crew's first stands twice, the first time as its heading.
    rows: Vec<(usize, bool)>,
    starts_page_per_crew: bool,
    places: PlaceNames,
    has_moves: bool,
}

impl LookAheadSubject {
    pub fn new(board: Arc<Board>, moment: f64, starts_page_per_crew: bool) -> Self {
        let ahead = LookAhead::new(&board, moment);
        let mut rows = Vec::new();
        for (position, booking) in ahead.bookings.iter().enumerate() {
            let section = |booking: &Booking| (booking.crew, booking.is_milestone());
            let is_first = position == 0 || section(&ahead.bookings[position - 1]) != section(booking);
            if is_first {
                rows.push((position, true));
            }
            rows.push((position, false));
        }
        let has_moves = ahead.bookings.iter().any(|booking| booking.stop.arrival.is_some());
        let places = PlaceNames::new(&board.outline);
        Self { board, ahead, rows, starts_page_per_crew, places, has_moves }
    }

    fn booking(&self, row: usize) -> &Booking {
        &self.ahead.bookings[self.rows[row].0]
    }

    fn crew_name(&self, row: usize) -> &str {
        let booking = self.booking(row);
        booking.crew.map_or(if booking.is_milestone() { "Milestones" } else { "No crew" }, |crew| {
            self.board.outline.crew_names.of(crew)
        })
    }

    fn place(&self, Booking { stop, .. }: &Booking) -> String {
        self.places.of(&self.board.outline, stop.task, stop.workspace).into()
    }

    /// Where the crew comes from, or the task's ID if the schedule has no moves or the task has no place.
    fn remark(&self, Booking { crew, stop }: &Booking) -> String {
        let outline = &self.board.outline;
        if !self.has_moves {
            return outline.task_ids.of(stop.task).into();
        }
        if stop.workspace.is_none() {
            return format!("ID {}", outline.task_ids.of(stop.task));
        }
        let arrivals = crew.iter().flat_map(|&crew| self.board.arrivals(stop.task, crew));
        let mut sources: Vec<_> = arrivals.filter_map(|(_, leg)| leg.from_workspace.get()).collect();
        sources.sort_unstable();
        sources.dedup();
        let name =
            |&place| if Some(place) == stop.workspace { "Already there" } else { &self.places.workspaces[place] };
        sources.iter().map(name).collect::<Vec<_>>().join("; ")
    }

    /// `Mon 1 Mar 08:00`, or only the date if that is too far off to know the year.
    fn when(&self, instant: Instant) -> String {
        let timescale = self.board.outline.timescale;
        if !timescale.is_dated() || (instant.0 - self.ahead.window.start.0).abs() > 90 * MINUTES_PER_DAY {
            return words::short_date(timescale, instant);
        }
        format!("{} {}", instant.day().date().strftime("%a %-d %b"), instant.time_text())
    }
}

impl Subject for LookAheadSubject {
    fn board(&self) -> &Board {
        &self.board
    }

    fn title(&self) -> String {
        if self.board.outline.timescale.is_dated() { "Three-week look-ahead" } else { "Look-ahead" }.into()
    }

    fn row_count(&self) -> usize {
        self.rows.len()
    }

    fn columns(&self, room: f64) -> Vec<Column> {
        let bookings = &self.ahead.bookings;
        let outline = &self.board.outline;
        let widest = |text: &dyn Fn(&Booking) -> f64, share: f64| {
            (bookings.iter().map(text).fold(0.0, f64::max) + 10.0).clamp(50.0, share * room).ceil()
        };
        let scale = if self.has_moves { 1.0 } else { 1.3 };
        let mut columns = vec![
            Column::left("Start", 106.0),
            Column::left("Finish", 106.0),
            Column::left("Location", widest(&|it| width(&self.place(it)), 0.16 * scale)),
            Column::left("Task", widest(&|it| width(outline.task_names.of(it.stop.task)), 0.17 * scale)),
            Column::right("Units", 38.0),
        ];
        let title = if self.has_moves { "Coming from" } else { "ID" };
        columns.push(Column::left(title, widest(&|it| width(&self.remark(it)).max(width(title)), 0.13)));
        columns
    }

    fn line(&self, row: usize) -> Line {
        if self.rows[row].1 {
            return Line { cells: vec![self.crew_name(row).into()], is_heading: true, ..Line::default() };
        }
        let booking @ Booking { crew, stop } = self.booking(row);
        let outline = &self.board.outline;
        let cells = vec![
            self.when(stop.span.start),
            self.when(stop.span.finish),
            self.place(booking),
            outline.task_names.of(stop.task).into(),
            crew.map(|_| words::units(stop.units)).unwrap_or_default(),
            self.remark(booking),
        ];
        Line { cells, ..Line::default() }
    }

    fn chart(&self, view: &Viewport) -> Drawing {
        let mut drawing = Drawing::default();
        ruler::backdrop(&mut drawing, &self.board, view, HEADER_HEIGHT, view.size[1]);
        for row in view.visible_rows() {
            let Booking { crew, stop } = self.booking(row);
            let top = view.y(row);
            let height = view.row_height();
            let [left, right] = [stop.span.start, stop.span.finish].map(|date| view.x(date));
            if self.rows[row].1 {
                drawing.block(Ink::Header, 0.0, top, view.size[0], height);
            } else if stop.span.start == stop.span.finish {
                let y = top + height / 2.0;
                drawing.polygon(Ink::Text, [[left - 5.0, y], [left, y - 5.0], [left + 5.0, y], [left, y + 5.0]]);
            } else {
                drawing.block(Ink::of_crew(*crew), left, top + height / 2.0 - 5.0, (right - left).max(2.0), 9.0);
            }
            drawing.block(Ink::Grid, 0.0, (top + height).round() - 1.0, view.size[0], 1.0);
        }
        ruler::header(&mut drawing, self.board.outline.timescale, view);
        drawing
    }

    fn keys(&self, rows: Range<usize>) -> Vec<Key> {
        Key::of_crews(
            &self.board,
            Sample::Bar,
            rows.map(|row| self.booking(row)).filter(|it| !it.is_milestone()).map(|it| it.crew),
        )
    }

    fn row_heights(&self) -> (f64, f64) {
        (19.0, 24.0)
    }

    /// A crew that fits on a page is not split over two.
    fn page_rows(&self, most: usize, _moments: (f64, f64)) -> Vec<Range<usize>> {
        let mut pages = Vec::<Range<usize>>::new();
        let mut first = 0;
        for crew in self.rows.chunk_by(|_, next| !next.1) {
            let rows = first..first + crew.len();
            first = rows.end;
            match pages.last_mut() {
                Some(page) if !self.starts_page_per_crew && page.len() + rows.len() <= most => page.end = rows.end,
                _ => pages.extend(cut(rows, most)),
            }
        }
        pages
    }

    fn context(&self, row: usize) -> String {
        if self.rows[row].1 { String::new() } else { format!("{}, continued", self.crew_name(row)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_floor_of_two_buildings_has_two_names() {
        let summary = |id, name, parent| serde_json::json!({"id": id, "name": name, "parent": parent});
        let task = |parent| serde_json::json!({"id": format!("in {parent}"), "name": "Paint", "duration": 1, "parent": parent});
        let summaries = ["A", "B"].map(|block| {
            let [floor, trade] = [1, 2].map(|depth| format!("{block}{depth}"));
            [
                summary(block.to_string(), format!("Block {block}"), None),
                summary(floor.clone(), "Level 2".into(), Some(block.to_string())),
                summary(trade, "Finishes".into(), Some(floor)),
            ]
        });
        let file = serde_json::json!({"summaries": summaries.concat(), "tasks": (["A2", "B2"].map(task))});
        let subject = LookAheadSubject::new(Arc::new(Board::solved(&test_support::opened(file), "lft")), 0.0, false);
        assert_eq!([1, 2].map(|row| subject.line(row).cells[2].clone()), ["Block A › Finishes", "Block B › Finishes"]);
    }

    #[test]
    fn crews_share_a_page_only_if_they_fit_and_may() {
        let board = crate::flowline::tests::overtaking().board;
        let pages = |most, apart| LookAheadSubject::new(Arc::clone(&board), 0.0, apart).page_rows(most, (0.0, 15.0));
        assert_eq!(pages(5, false), [0..5, 5..7]);
        assert_eq!(pages(4, false), [0..2, 2..5, 5..7]);
        assert_eq!(pages(9, true), [0..2, 2..5, 5..7]);
    }
}
