//! Dates, amounts and reasons as a planner says them.

use crate::{Board, Selection};
pub use model::capitalised;
pub use model::limits::counted;
use model::*;

fn formatted(timescale: Timescale, instant: Instant, format: &str, undated: &str) -> String {
    if timescale.is_dated() {
        instant.day().date().strftime(format).to_string()
    } else {
        format!("{undated}{}", instant.0)
    }
}

/// `1 Mar 27`, or the period's number.
pub fn short_date(timescale: Timescale, instant: Instant) -> String {
    formatted(timescale, instant, "%-d %b %y", "")
}

/// `1 Mar 2027`, or `period 12`.
pub fn date(timescale: Timescale, instant: Instant) -> String {
    formatted(timescale, instant, "%-d %b %Y", "period ")
}

pub fn date_of_day(day: Day) -> String {
    day.date().strftime("%-d %B %Y").to_string()
}

/// `Mon 1 Mar 2027 08:00`, or `period 12`.
pub fn date_and_time(timescale: Timescale, instant: Instant) -> String {
    formatted(timescale, instant, &format!("%a %-d %b %Y {}", instant.time_text()), "period ")
}

/// `2.5d`, `3h` or `20min`, or a number of periods.
pub fn short_work(timescale: Timescale, work: WorkTime) -> String {
    let words = timescale.work_in_words(work);
    let (amount, unit) = words.split_once(' ').unwrap_or_default();
    let amount = amount
        .parse::<f64>()
        .ok()
        .filter(|amount| amount.abs() >= 100.0)
        .map_or(amount.into(), |amount| amount.round().to_string());
    if timescale.is_dated() {
        format!("{amount}{}", &unit[..if unit.starts_with("min") { 3 } else { 1 }])
    } else {
        amount
    }
}

pub fn elapsed_days(minutes: WorkTime) -> String {
    units((minutes.0 as f64 / MINUTES_PER_DAY as f64 * 10.0).round() / 10.0)
}

/// `850 m`, `2.5 km` or `1,200 km`.
pub fn length(metres: f64) -> String {
    match metres {
        ..999.5 => format!("{metres:.0} m"),
        ..99_950.0 => format!("{:.1} km", metres / 1e3),
        _ => format!("{} km", limits::with_commas((metres / 1e3).round() as u64)),
    }
}

/// `0.004 m³`, `12.5 m³` or `1,200 m³`.
pub fn volume(cubic_metres: f64) -> String {
    match cubic_metres {
        ..0.01 => format!("{} m³", (cubic_metres * 1e6).round() / 1e6),
        ..100.0 => format!("{} m³", units(cubic_metres)),
        _ => format!("{} m³", limits::with_commas(cubic_metres.round() as u64)),
    }
}

/// `12.5%`, or `under 0.1%`.
pub fn share(share: f64) -> String {
    if share < 0.001 { "under 0.1%".into() } else { format!("{}%", (share * 1e3).round() / 10.0) }
}

pub fn norm_name(norm: Norm) -> &'static str {
    match norm {
        Norm::Euclidean => "Straight line (Euclidean)",
        Norm::Manhattan => "Right angles (Manhattan)",
        Norm::Chebyshev => "Longest axis (Chebyshev)",
    }
}

pub fn order_name(order: CurveOrder) -> &'static str {
    match order {
        CurveOrder::Row => "Row",
        CurveOrder::Snake => "Snake",
        CurveOrder::Morton => "Morton",
        CurveOrder::Hilbert => "Hilbert",
        CurveOrder::Cantor => "Cantor",
        CurveOrder::Spiral => "Spiral",
        CurveOrder::Gray => "Gray",
        CurveOrder::DoubleGray => "Double Gray",
        CurveOrder::U => "U",
    }
}

pub fn clashes(count: usize) -> String {
    format!("{} {}", limits::with_commas(count as u64), if count == 1 { "clash" } else { "clashes" })
}

/// At most two decimals.
pub fn units(units: f64) -> String {
    ((units * 100.0).round() / 100.0).to_string()
}

/// A number from `least` up, with a decimal point or comma; or what to tell the user.
pub fn typed_number(text: &str, least: f64) -> Result<f64, String> {
    let text = text.trim();
    if let Some((whole, rest)) =
        text.split_once(',').filter(|(whole, rest)| rest.len() == 3 && !matches!(*whole, "" | "0"))
    {
        return Err(format!("The comma could mean two things. Type {whole}{rest} or {whole}.{rest}."));
    }
    let number = text.replace(',', ".").parse().ok().filter(|number| (least..=limits::MAGNITUDE).contains(number));
    number.ok_or_else(|| format!("Give a number from {least} to 1,000,000,000."))
}

/// The first letters of a name that may be of any length.
pub fn clipped(text: &str, letters: usize) -> String {
    text.char_indices().nth(letters).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// Without hints at the command line, such as ` (--limit)`.
pub fn without_options(text: &str) -> String {
    let mut parts = text.split(" (--");
    parts.next().into_iter().chain(parts.map(|part| part.split_once(')').map_or(part, |(_, rest)| rest))).collect()
}

/// As the page tells it.
pub fn fault(fault: &Fault) -> String {
    clipped(&without_options(&fault.to_string()), 600)
}

/// A piece of a sentence, and what picking it selects.
pub type Piece = (String, Selection);

pub fn plain(text: impl Into<String>) -> Piece {
    (text.into(), Selection::Nothing)
}

/// `2 days later` or `3 hours sooner`.
pub fn slip(timescale: Timescale, slip: WorkTime) -> String {
    format!("{} {}", timescale.work_in_words(slip.max(-slip)), if slip < WorkTime::ZERO { "sooner" } else { "later" })
}

impl Board {
    pub fn task_piece(&self, task: TaskId) -> Piece {
        (clipped(self.outline.task_names.of(task), 120), Selection::Task(task))
    }

    pub fn workspace_piece(&self, workspace: WorkspaceId) -> Piece {
        (clipped(self.outline.workspace_names.of(workspace), 120), Selection::Workspace(workspace))
    }

    pub fn crew_piece(&self, crew: ResourceId) -> Piece {
        (clipped(self.outline.crew_names.of(crew), 120), Selection::Crew(crew))
    }

    pub fn summary_piece(&self, summary: SummaryId) -> Piece {
        (clipped(self.outline.tracking.summary_names.of(summary), 120), Selection::Summary(summary))
    }

    /// `3 × Fitters from Refit room 104 (12 m, 3 minutes)`
    pub fn arrival(&self, leg: MoveId) -> Vec<Piece> {
        let (outline, leg) = (&self.outline, &self.plan.moves[leg]);
        let mut pieces = vec![plain(format!("{} × ", leg.units)), self.crew_piece(leg.resource)];
        let depot = || leg.from_workspace.get().map(|workspace| self.workspace_piece(workspace));
        let way = match (length(leg.distance.into()), leg.time) {
            (_, WorkTime::ZERO) if leg.distance == 0.0 => String::new(),
            (way, WorkTime::ZERO) => format!(" ({way})"),
            (way, time) => format!(" ({way}, {})", outline.timescale.work_in_words(time)),
        };
        match leg.from.get().map(|task| self.task_piece(task)).or_else(depot) {
            Some(source) => pieces.extend([plain(" from "), source, plain(way)]),
            None => pieces.push(plain(", new on site")),
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_comma_is_decimal_unless_it_could_mark_thousands() {
        let typed = ["7,5", " 0,125 ", "1.200", "1,200", "0", "NaN"].map(|text| typed_number(text, 0.1).ok());
        assert_eq!(typed, [Some(7.5), Some(0.125), Some(1.2), None, None, None]);
    }

    #[test]
    fn lengths_change_unit_where_rounding_would_carry() {
        assert_eq!([999.4, 999.6, 2477.0, 1_234_567.0].map(length), ["999 m", "1.0 km", "2.5 km", "1,235 km"]);
    }
}
