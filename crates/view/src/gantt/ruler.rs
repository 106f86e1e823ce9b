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

/// Draws the data date, and the end of what is frozen.
pub fn date_lines(drawing: &mut Drawing, Board { outline, .. }: &Board, view: &Viewport) {
    let data_date = outline.tracking.progress_date();
    for (date, ink, label, offset) in
        [(data_date, Ink::Done, "Data date", 0.0), (outline.frozen_until, Ink::Accent, "◂ Frozen", -62.0)]
    {
        let Some(x) = date.map(|date| view.x(date).round() + 0.5) else { continue };
        drawing.line(ink, 1.5, true, [[x, HEADER_HEIGHT], [x, view.size[1]]]);
        drawing.block(ink, x + offset, view.size[1] - 16.0, 62.0, 16.0);
        drawing.text(Ink::Paper, Align::Center, [x + offset + 31.0, view.size[1] - 8.0], label);
    }
}

pub fn header(drawing: &mut Drawing, timescale: Timescale, view: &Viewport) {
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
        return drawing.text(Ink::Text, Align::Left, [6.0, tier / 2.0 + 1.0], "Period");
    }
    for cell in major.cells(view) {
        let left = view.x(cell.start).round();
        let label = cell.start.day().date().strftime(major_format).to_string();
        drawing.block(Ink::Grid, left, 0.0, 1.0, tier);
        if view.x(cell.finish).min(width) - left.max(0.0) > label.len() as f64 * Drawing::LETTER_WIDTH + 6.0 {
            drawing.text(Ink::Text, Align::Left, [left.max(0.0) + 5.0, tier / 2.0 + 1.0], label);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
