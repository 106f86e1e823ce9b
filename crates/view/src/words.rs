//! Dates, amounts and faults as a planner says them.

use analysis::Gain;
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

/// The last day on which work can meet a deadline. One at midnight belongs to the day before.
pub fn last_day(timescale: Timescale, deadline: Instant) -> String {
    date(timescale, Instant(deadline.0 - i64::from(timescale.is_dated())))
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

/// Units times ticks: `1,200 unit-days` or `12 unit-periods`.
pub fn unit_time(timescale: Timescale, amount: f64) -> String {
    let days = amount / timescale.ticks_per_day();
    let number =
        if days < 100.0 { units((days * 10.0).round() / 10.0) } else { limits::with_commas(days.round() as u64) };
    format!(
        "{number} unit-{}{}",
        if timescale.is_dated() { "day" } else { "period" },
        if number == "1" { "" } else { "s" }
    )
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

/// The number with at most two decimals.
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

/// The most letters of a fault that are shown outside the list of faults.
pub(crate) const LONGEST_FAULT: usize = 600;

/// A message about a file, with its ids and dates as the file has them, and with no hints at the command line.
pub fn message(message: &Message) -> String {
    message.0.iter().filter(|part| !matches!(part, Part::Flag(_))).map(Part::to_string).collect()
}

/// A whole fault, as [`message`] words it.
pub fn fault(fault: &Fault) -> String {
    clipped(&(message(&fault.item) + &message(&fault.explanation())), LONGEST_FAULT)
}

/// What a relief would do. It begins with what Compare then shows, which is the change against the dates on show.
pub fn gain(timescale: Timescale, gain: &Gain, is_levelled: bool) -> String {
    let change =
        |sooner: WorkTime| if sooner == WorkTime::ZERO { "the same finish".into() } else { slip(timescale, -sooner) };
    let mut text = change(gain.sooner_than_shown);
    if gain.sooner != gain.sooner_than_shown && gain.sooner != WorkTime::ZERO {
        let alone = if is_levelled { "solving again alone" } else { "levelling alone" };
        text += &format!(", which is {} than {alone}", change(gain.sooner));
    }
    if gain.less_late > WorkTime::ZERO {
        text += &format!(", {} less past deadlines", timescale.work_in_words(gain.less_late));
    }
    text
}

/// `2 days later` or `3 hours sooner`.
pub fn slip(timescale: Timescale, slip: WorkTime) -> String {
    format!("{} {}", timescale.work_in_words(slip.max(-slip)), if slip < WorkTime::ZERO { "sooner" } else { "later" })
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
    fn only_a_real_hint_at_the_command_line_is_left_out_of_a_fault() {
        let item = message!["Task ", Message::item(ItemKind::Task, "dig (--deep)")];
        let remedy = message!["Say what each column is", Part::Flag("--columns".into())];
        let told = fault(&Fault::new(Code::Value, item, "it is unknown", remedy));
        assert_eq!(told, r#"Task "dig (--deep)": it is unknown. Say what each column is."#);
    }

    #[test]
    fn lengths_change_unit_where_rounding_would_carry() {
        assert_eq!([999.4, 999.6, 2477.0, 1_234_567.0].map(length), ["999 m", "1.0 km", "2.5 km", "1,235 km"]);
    }
}
