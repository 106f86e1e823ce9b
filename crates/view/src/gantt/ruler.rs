//! The time axis: a calendar header that suits the zoom, grid lines and days off.

use super::{HEADER_HEIGHT, Viewport};
use crate::{Align, Board, Drawing, Ink};
use jiff::civil::Date;
use model::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    /// This many periods, or minutes of a day.
    Ticks(i64),
    Day,
    Week,
    Months(i32),
}

/// A unit, the pixels that its label needs, its format, and the unit and format of the tier above.
type Scale = (Unit, f64, &'static str, Unit, &'static str);

const DATE: &str = "%a %-d %b %Y";
const SCALES: [Scale; 11] = [
    (Unit::Ticks(1), 44.0, "", Unit::Day, DATE),
    (Unit::Ticks(15), 44.0, "", Unit::Day, DATE),
    (Unit::Ticks(60), 44.0, "", Unit::Day, DATE),
    (Unit::Ticks(240), 44.0, "", Unit::Day, DATE),
    (Unit::Day, 48.0, "%a %-d", Unit::Months(1), "%B %Y"),
    (Unit::Day, 20.0, "%-d", Unit::Months(1), "%B %Y"),
    (Unit::Week, 20.0, "%-d", Unit::Months(1), "%b %Y"),
    (Unit::Months(1), 30.0, "%b", Unit::Months(12), "%Y"),
    (Unit::Months(3), 28.0, "Q%q", Unit::Months(12), "%Y"),
    (Unit::Months(12), 36.0, "%Y", Unit::Months(120), ""),
    (Unit::Months(240), 0.0, "%Y", Unit::Months(1200), ""),
];

impl Unit {
    fn usual_length(self) -> i64 {
        match self {
            Self::Ticks(ticks) => ticks,
            Self::Day => MINUTES_PER_DAY,
            Self::Week => 7 * MINUTES_PER_DAY,
            Self::Months(months) => i64::from(months) * 31 * MINUTES_PER_DAY,
        }
    }

    /// The boundary at or before an instant.
    fn floor(self, instant: Instant) -> Instant {
        let date = instant.day().date();
        match self {
            Self::Ticks(ticks) => Instant(instant.0.div_euclid(ticks) * ticks),
            Self::Day => instant.day().midnight(),
            Self::Week => Day(instant.day().0 - i64::from(date.weekday().to_monday_zero_offset())).midnight(),
            Self::Months(months) => {
                let month = (i32::from(date.year()) * 12 + i32::from(date.month()) - 1).div_euclid(months) * months;
                Day::of(Date::new(month.div_euclid(12) as i16, month.rem_euclid(12) as i8 + 1, 1).unwrap_or(date))
                    .midnight()
            }
        }
    }

    /// The stretches of this unit that are in view.
    fn cells(self, view: &Viewport) -> impl Iterator<Item = Span> {
        let cell = move |start: Instant| Span { start, finish: self.floor(Instant(start.0 + self.usual_length())) };
        let first = Instant(view.moment_at(0.0).floor() as i64);
        let last = view.moment_at(view.size[0]);
        std::iter::successors(Some(cell(self.floor(first))), move |before| Some(cell(before.finish)))
            .take_while(move |cell| cell.start.0 as f64 <= last && cell.start < cell.finish)
    }
}

fn scale(timescale: Timescale, view: &Viewport) -> Scale {
    let has_room = |unit: Unit, pixels: f64| unit.usual_length() as f64 * view.pixels_per_tick() >= pixels;
    if timescale.is_dated() {
        return SCALES
            .into_iter()
            .find(|&(unit, pixels, ..)| has_room(unit, pixels))
            .unwrap_or(SCALES[SCALES.len() - 1]);
    }
    let pixels = 14.0 + Drawing::LETTER_WIDTH * view.extent.1.max(1.0).log10().ceil();
    let steps = (0..17).flat_map(|power| [1, 2, 5].map(|step| Unit::Ticks(step * 10i64.pow(power))));
    let unit = steps.into_iter().find(|&unit| has_room(unit, pixels)).unwrap_or(Unit::Ticks(i64::MAX / 4));
    (unit, pixels, "", unit, "")
}

/// Draws the days off and the grid lines, from `top` to `bottom`.
pub fn backdrop(drawing: &mut Drawing, board: &Board, view: &Viewport, top: f64, bottom: f64) {
    let day_width = MINUTES_PER_DAY as f64 * view.pixels_per_tick();
    if board.outline.timescale.is_dated() && day_width >= 2.5 {
        // Close up, nights and breaks are shaded too.
        let unit = if day_width >= 140.0 { Unit::Ticks(30) } else { Unit::Day };
        let off: Vec<Span> =
            unit.cells(view).filter(|cell| board.clock.between(cell.start, cell.finish) == WorkTime::ZERO).collect();
        for run in off.chunk_by(|a, b| a.finish == b.start) {
            let left = view.x(run[0].start).round();
            let right = view.x(run[run.len() - 1].finish).round();
            drawing.block(Ink::DayOff, left, top, right - left, bottom - top);
        }
    }
    for cell in scale(board.outline.timescale, view).0.cells(view) {
        drawing.block(Ink::Grid, view.x(cell.start).round(), top, 1.0, bottom - top);
    }
}

/// The data date and the end of what is frozen, where they are in view, from the left.
fn marked_dates(Board { outline, .. }: &Board, view: &Viewport) -> Vec<(f64, Ink, &'static str)> {
    let dates =
        [(outline.tracking.progress_date(), Ink::Text, "Data date"), (outline.frozen_until, Ink::Accent, "Frozen")];
    let placed = dates.into_iter().filter_map(|(date, ink, label)| Some((view.x(date?).round() + 0.5, ink, label)));
    let mut marked: Vec<_> = placed.filter(|(x, ..)| (0.0..view.size[0]).contains(x)).collect();
    marked.sort_by(|a, b| a.0.total_cmp(&b.0));
    marked
}

/// Draws the lines of the data date and the end of what is frozen. Call it before any text is drawn.
pub fn date_lines(drawing: &mut Drawing, board: &Board, view: &Viewport) {
    for (x, ink, _) in marked_dates(board, view) {
        drawing.line(ink, 1.0, true, [[x, HEADER_HEIGHT], [x, view.size[1]]]);
    }
}

/// The header with a tag over each of the [`date_lines`]. The calendar's own labels make way for the tags.
pub fn tagged_header(drawing: &mut Drawing, board: &Board, view: &Viewport) {
    const WIDTH: f64 = 64.0;
    let marked = marked_dates(board, view);
    let mut lefts: Vec<f64> = Vec::new();
    for (position, (x, ..)) in marked.iter().enumerate() {
        let to_come = (marked.len() - position) as f64;
        // A tag is centred on its line, unless it must leave room for the next one.
        let before_next = marked.get(position + 1).map_or(f64::INFINITY, |next| x.midpoint(next.0) - WIDTH - 1.0);
        let wanted = (x - WIDTH / 2.0).min(before_next).min(view.size[0] - to_come * (WIDTH + 2.0));
        lefts.push(wanted.max(lefts.last().map_or(0.0, |left| left + WIDTH + 2.0)).round());
    }
    let taken: Vec<[f64; 2]> = lefts.iter().map(|&left| [left, left + WIDTH]).collect();
    header_around(drawing, board.outline.timescale, view, &taken);
    for ((x, ink, label), left) in marked.into_iter().zip(lefts) {
        let tip = x.clamp(left + 4.0, left + WIDTH - 4.0);
        drawing.block(ink, left, 2.0, WIDTH, 15.0);
        drawing.polygon(ink, [[tip - 4.0, 16.5], [tip + 4.0, 16.5], [x.clamp(tip - 4.0, tip + 4.0), 22.0]]);
        drawing.text(Ink::Paper, Align::Center, [left + WIDTH / 2.0, 10.0], label);
    }
}

pub fn header(drawing: &mut Drawing, timescale: Timescale, view: &Viewport) {
    header_around(drawing, timescale, view, &[]);
}

/// `taken` lists the stretches of the upper tier that must stay free of text, from the left.
fn header_around(drawing: &mut Drawing, timescale: Timescale, view: &Viewport, taken: &[[f64; 2]]) {
    let first_free = |from: f64, needed: f64| {
        taken.iter().fold(from, |x, &[left, right]| if x < right && x + needed > left { right } else { x })
    };
    let (minor, _, minor_format, major, major_format) = scale(timescale, view);
    let width = view.size[0];
    let tier = HEADER_HEIGHT / 2.0;
    drawing.block(Ink::Header, 0.0, 0.0, width, HEADER_HEIGHT);
    drawing.block(Ink::Grid, 0.0, HEADER_HEIGHT - 1.0, width, 1.0);
    for cell in minor.cells(view) {
        let x = view.x(cell.start).round();
        let start = cell.start;
        let label = match minor {
            _ if !timescale.is_dated() => start.0.to_string(),
            Unit::Ticks(_) => start.time_text(),
            _ => start.day().date().strftime(minor_format).to_string(),
        };
        drawing.block(Ink::Grid, x, tier, 1.0, tier);
        if x >= -2.0 && x + 4.0 + label.len() as f64 * Drawing::LETTER_WIDTH <= width {
            drawing.text(Ink::Muted, Align::Left, [x + 4.0, 1.5 * tier], label);
        }
    }
    if !timescale.is_dated() {
        return drawing.text(Ink::Text, Align::Left, [first_free(0.0, 46.0) + 6.0, tier / 2.0 + 1.0], "Period");
    }
    for cell in major.cells(view) {
        let left = view.x(cell.start).round();
        let label = cell.start.day().date().strftime(major_format).to_string();
        drawing.block(Ink::Grid, left, 0.0, 1.0, tier);
        let needed = label.len() as f64 * Drawing::LETTER_WIDTH + 6.0;
        let x = first_free(left.max(0.0), needed + 6.0);
        if view.x(cell.finish).min(width) - x > needed {
            drawing.text(Ink::Text, Align::Left, [x + 5.0, tier / 2.0 + 1.0], label);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Mark, lettering};

    #[test]
    fn the_tags_cover_neither_each_other_nor_the_calendar() {
        for frozen in ["2027-03-03T08:00", "2027-03-05T08:00", "2027-06-01T08:00"] {
            let file = serde_json::json!({"start": "2027-03-01T08:00", "data_date": "2027-03-03T08:00", "tasks": [
                {"id": "a", "duration": "1d", "progress": {"start": "2027-03-01T08:00", "finish": "2027-03-01T17:00"}},
                {"id": "b", "duration": "90d"},
            ]});
            let mut board = Board::solved(&test_support::opened(file), "lft");
            let date: jiff::civil::DateTime = frozen.parse().unwrap();
            std::sync::Arc::get_mut(&mut board.outline).unwrap().frozen_until = Some(Day::of(date.date()).midnight());
            let mut drawing = Drawing::default();
            tagged_header(&mut drawing, &board, &Viewport::framing(700.0, board.extent(), 0..2, 22.0));
            let mut texts = Vec::new();
            for (_, mark) in &drawing.marks {
                match mark {
                    Mark::Text { at: [x, _], align: Align::Center, .. } => texts.push([x - 32.0, x + 32.0]),
                    Mark::Text { text, at: [x, y], .. } if *y < 20.0 => texts.push([*x, x + lettering::width(text)]),
                    _ => {}
                }
            }
            texts.sort_by(|a, b| a[0].total_cmp(&b[0]));
            assert!(texts.len() >= 4 && texts.windows(2).all(|pair| pair[0][1] <= pair[1][0]), "{texts:?}");
        }
    }

    #[test]
    fn at_every_zoom_the_cells_cover_the_view_and_stay_few() {
        let start = Day::of(jiff::civil::date(2027, 3, 1)).midnight();
        for timescale in [Timescale::Undated, Timescale::Dated { start, hours_per_day: 8.0 }] {
            let mut view = Viewport::default();
            view.extent = (timescale.origin().0 as f64, timescale.horizon().0 as f64);
            for _ in 0..40 {
                let cells: Vec<Span> = scale(timescale, &view).0.cells(&view).collect();
                assert!(cells.len() <= 45, "{} cells", cells.len());
                assert!(view.x(cells[0].start) <= 0.0 && view.x(cells[cells.len() - 1].finish) >= view.size[0]);
                view.zoom_about(300.0, 2.0);
            }
        }
    }
}
