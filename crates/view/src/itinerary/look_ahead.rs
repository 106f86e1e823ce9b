//! Where each crew is to be in the next three weeks.

use super::{Itinerary, Stop};
use crate::{Board, Track, distinct_names, words};
use model::*;

const WEEKS: i64 = 3;
/// An undated project has no weeks, so five periods stand for one.
const PERIODS_PER_WEEK: i64 = 5;

pub struct Booking {
    /// The crew, or `None` for a task that has none.
    pub crew: Option<ResourceId>,
    pub stop: Stop,
}

impl Booking {
    pub fn is_milestone(&self) -> bool {
        self.stop.span.start == self.stop.span.finish
    }
}

pub struct LookAhead {
    pub window: Span,
    /// The bookings are sorted by crew, then by start. Milestones come last.
    pub bookings: Vec<Booking>,
}

impl LookAhead {
    /// Looks ahead from the start of the moment's day. Work that is finished is left out.
    pub fn new(board: &Board, moment: f64) -> Self {
        let outline = &board.outline;
        let now = Instant(moment.floor() as i64);
        let (start, week) = if outline.timescale.is_dated() {
            (now.day().midnight(), 7 * MINUTES_PER_DAY)
        } else {
            (now, PERIODS_PER_WEEK)
        };
        let window = Span { start, finish: Instant(start.0 + WEEKS * week) };
        let is_due = |task: TaskId| {
            let span = board.plan.spans[task];
            let is_within = span.overlaps(window) || (window.start..window.finish).contains(&span.start);
            is_within && !outline.tracking.of(task).is_some_and(Track::is_finished)
        };
        let itineraries = Itinerary::all(board);
        let of_crew = |&crew: &ResourceId| {
            let stops = itineraries[crew].stops.iter().filter(|stop| is_due(stop.task));
            stops.map(move |&stop| Booking { crew: Some(crew), stop })
        };
        let mut bookings: Vec<Booking> = outline.crews.iter().flat_map(of_crew).collect();
        let crewless = outline.tasks.entries().filter(|&(task, facts)| facts.crew.get().is_none() && is_due(task));
        let first_crewless = bookings.len();
        bookings.extend(crewless.map(|(task, facts)| {
            let span = board.whole_span(task);
            let workspace = facts.workspace.get();
            let wait = WorkTime::ZERO;
            let stop = Stop {
                task,
                workspace,
                units: 0.0,
                span,
                arrival: None,
                after: None,
                since: span.start,
                wait,
                gang: 0,
            };
            Booking { crew: None, stop }
        }));
        bookings[first_crewless..].sort_by_key(|booking| (booking.is_milestone(), booking.stop.span.start));
        Self { window, bookings }
    }

    /// The bookings as CSV. It has a byte-order mark, without which Excel assumes a legacy code page.
    pub fn csv(&self, board: &Board) -> String {
        let outline = &board.outline;
        let places = distinct_names::of_workspaces(outline);
        let mut text = "\u{feff}Crew,Units,Start,Finish,Place,Task ID,Task,Coming from\r\n".to_string();
        for Booking { crew, stop } in &self.bookings {
            let date = |instant| outline.timescale.instant_text(instant).replace('T', " ");
            let cells = [
                text_cell(crew.map_or("", |crew| outline.crew_names.of(crew))),
                crew.map(|_| words::units(stop.units)).unwrap_or_default(),
                date(stop.span.start),
                date(stop.span.finish),
                text_cell(stop.workspace.map_or("", |place| &places[place])),
                text_cell(outline.task_ids.of(stop.task)),
                text_cell(outline.task_names.of(stop.task)),
                text_cell(&crew.map(|crew| board.ways_to(stop, crew)).unwrap_or_default()),
            ];
            text += &(cells.join(",") + "\r\n");
        }
        text
    }
}

/// Always quoted, since some spreadsheets part cells at semicolons. An apostrophe keeps it from being a formula.
pub(crate) fn text_cell(text: &str) -> String {
    let line = text.replace(char::is_control, " ").replace(['\u{2068}', '\u{2069}'], "");
    format!("\"{}\"", formats::guarded_cell(&line).replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;

    #[test]
    fn it_holds_just_the_work_of_twenty_one_days() {
        let board = Board::example(Example::Hotel);
        let ahead = LookAhead::new(&board, board.extent().0 + 30.0 * 1440.0);
        let dates = [ahead.window.start, ahead.window.finish].map(Instant::iso_text);
        assert_eq!(dates, ["2027-03-31T00:00", "2027-04-21T00:00"]);
        let due = board.plan.spans.iter().filter(|span| span.overlaps(ahead.window)).count();
        assert!(due > 2 && ahead.bookings.len() == due);
    }

    #[test]
    fn milestones_are_in_it_after_the_work() {
        let milestone = |id, start| serde_json::json!({"id": id, "duration": 0, "not_before": start});
        let tasks = [
            milestone("begin", 0),
            milestone("inspection", 4),
            milestone("far", 15),
            serde_json::json!({"id": "dig", "duration": 9}),
        ];
        let board = Board::solved(&test_support::opened(serde_json::json!({"tasks": tasks})), "lft");
        let ids = LookAhead::new(&board, 0.0).bookings.into_iter().map(|it| board.outline.task_ids.of(it.stop.task));
        assert_eq!(Vec::from_iter(ids), ["dig", "begin", "inspection"]);
    }

    #[test]
    fn the_csv_has_a_line_for_each_booking_and_no_formulas() {
        let board = crate::flowline::tests::overtaking().board;
        let csv = LookAhead::new(&board, 5.0).csv(&board);
        let lines: Vec<_> = csv.lines().skip(1).collect();
        assert_eq!(
            lines,
            [r#""tilers",1,0,10,"a","tile a","tile a","""#, r#""painters",1,7,9,"b","paint b","paint b","""#]
        );
        assert_eq!(["=1+1", "\t@x", "a \"b\""].map(text_cell), [r#""'=1+1""#, r#""' @x""#, r#""a ""b""""#]);
    }
}
