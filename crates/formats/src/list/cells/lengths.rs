//! Lengths of time, such as `2.5d` or `3 semanas`.

use crate::list::vocabulary::{Vocabulary, folded, words};
use crate::loose;
use std::sync::LazyLock;

pub const DAY: f64 = 480.0;

/// Each unit's working minutes and elapsed minutes.
static UNITS: LazyLock<Vocabulary<(f64, f64)>> = LazyLock::new(|| {
    Vocabulary::new([
        ((1.0, 1.0), "m min mins minute minutes minuten minuto minutos minuti minut minuter м мин минут 分 分钟 분"),
        (
            (60.0, 60.0),
            "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur uren godz godzin godziny hod \
             hodin tim timmar timer saat jam giờ ч час часа часов часы часах 小时 小時 工时 時間 시간 ساعة ساعات",
        ),
        (
            (DAY, 1440.0),
            "d dy dys day days wd t tag tage tagen j jr jrs jour jours día días g gg giorno giorni dag dagen dagar \
             dage dager dzień dni den dny dnů gün hari ngày päivää nap zile д дн день дня дней дни днях днів 天 日 \
             일 يوم أيام ημέρες",
        ),
        (
            (5.0 * DAY, 10_080.0),
            "w wk wks week weeks wo woche wochen sem sm sms semaine semaines semana semanas sett settimana settimane \
             weken tydz tyg tydzień tygodnie tygodni týden týdny týdnů vecka veckor uge uger uke uker hafta minggu \
             tuần н нед неделя недели недель неделях 周 週 週間 星期 주 أسبوع أسابيع",
        ),
        (
            (20.0 * DAY, 43_200.0),
            "mo mon mons mth mths month months monat monate monaten mois mes meses mese mesi maand maanden mies \
             miesiące månader ay bulan tháng мес месяц месяца месяцев месяцы 月 ヶ月 개월 شهر أشهر",
        ),
    ])
});

/// These stand before or after a unit, as one word with it or apart.
const ELAPSED_WORDS: &str = "elapsed calendar cal consecutive kalender calendaire calendaires calendario calendarios \
    naturales natural corridos corrido corridas decorridos transcurridos solari kalendarzowe kalendarzowych takvim \
    календарные календарный кал 日历 自然 暦";
const WORKING_WORDS: &str = "working work business arbeits werk ouvrés ouvré ouvrables hábiles laborables úteis útil \
    lavorativi robocze roboczych arbets kerja рабочих рабочие рабочий раб 个工作 工作 営業 个 個";

/// Each word that may qualify a unit, and whether it makes it elapsed time.
static QUALIFIERS: LazyLock<Vec<(String, bool)>> = LazyLock::new(|| {
    let each = |words: &'static str, is_elapsed| words.split_whitespace().map(move |word| (folded(word), is_elapsed));
    each(ELAPSED_WORDS, true).chain(each(WORKING_WORDS, false)).collect()
});

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Length {
    pub minutes: f64,
    pub is_elapsed: bool,
}

impl Length {
    pub const fn working(minutes: f64) -> Self {
        Self { minutes, is_elapsed: false }
    }

    /// This unit, where a working day has `day` minutes.
    pub fn with_day(self, day: f64) -> Self {
        if self.is_elapsed || self.minutes < DAY { self } else { Self::working(self.minutes / DAY * day) }
    }
}

/// What the numbers in a cell count.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The length of 1, with no unit after it.
    pub bare: Length,
    /// The minutes in a working day.
    pub day: f64,
}

impl Scale {
    pub const fn of_days(day: f64) -> Self {
        Self { bare: Length::working(day), day }
    }
}

/// A unit such as `wks`, `edays` or `días naturales`, for a working day of eight hours.
pub fn unit(text: &str) -> Option<Length> {
    let text = folded(text);
    let find = |word: &str, is_elapsed: bool| {
        let (working, elapsed) = UNITS.get(word)?;
        Some(Length { minutes: if is_elapsed { elapsed } else { working }, is_elapsed })
    };
    let qualified = |(word, is_elapsed): &(String, bool)| {
        find(text.strip_prefix(word).or_else(|| text.strip_suffix(word))?, *is_elapsed)
    };
    // MS Project marks elapsed time with one letter, which depends on its language.
    let after_word = || text.strip_suffix(['e', 't', 'd']).filter(|word| word.len() > 3);
    let marked = || find(text.strip_prefix(['e', 'c', 'f', 'а']).or_else(after_word)?, true);
    find(&text, false).or_else(|| QUALIFIERS.iter().find_map(qualified)).or_else(marked)
}

/// Whether a folded word is a unit, or qualifies one.
pub fn is_of_a_unit(word: &str) -> bool {
    unit(word).is_some() || QUALIFIERS.iter().any(|qualifier| qualifier.0 == word)
}

/// The unit that a heading such as `Duration (calendar days)` states.
pub fn unit_in(heading: &str) -> Option<Length> {
    let words = words(heading);
    // A short first word is more often an abbreviation of something else, as in `Min duration`.
    let can_be_unit = |&(nth, word): &(usize, &String)| nth > 0 || words.len() == 1 || word.len() > 3;
    let (word, found) =
        words.iter().enumerate().rev().filter(can_be_unit).find_map(|(_, word)| Some((word, unit(word)?)))?;
    let is_elapsed = words.iter().any(|word| QUALIFIERS.iter().any(|(known, is_elapsed)| *is_elapsed && known == word));
    if is_elapsed { unit(&format!("elapsed{word}")).or(Some(found)) } else { Some(found) }
}

/// As [`duration`], where a bare number is so many times `usual` minutes and a working day has `day` minutes.
pub fn duration_in(text: &str, usual: f64, day: f64) -> Option<Length> {
    duration(text, Scale { bare: Length::working(usual), day })
}

/// `2d`, `2.5 days?`, `1d 4h`, `3ed`, `1:30` or `PT8H`.
pub fn duration(text: &str, scale: Scale) -> Option<Length> {
    let text = text.trim().trim_start_matches('~').trim_end_matches(['?', '*', '.']).to_lowercase();
    if let Ok(amount) = text.parse::<f64>() {
        return (amount.is_finite() && amount >= 0.0)
            .then_some(Length { minutes: amount * scale.bare.minutes, ..scale.bare });
    }
    if text.starts_with('p') {
        return loose::iso_duration(&text, scale.day).filter(|&minutes| minutes >= 0.0).map(Length::working);
    }
    if let Some((hours, rest)) = text.split_once(':') {
        let [hours, minutes] =
            [hours, rest.split(':').next()?].map(|part| part.trim().parse::<u32>().ok().map(f64::from));
        return Some(Length::working(hours? * 60.0 + minutes?));
    }
    let mut rest = text.as_str();
    let mut total = None::<Length>;
    while !rest.is_empty() {
        let (amount, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) = after.split_at(after.find(|letter: char| letter.is_ascii_digit()).unwrap_or(after.len()));
        // A sign between two amounts would be lost in the sum.
        if word.is_empty() && total.is_some() || word.contains(['-', '–', '/', '%', '+']) {
            return None;
        }
        let unit = if word.is_empty() { scale.bare } else { unit(&word.replace("(s)", ""))?.with_day(scale.day) };
        total = Some(Length { minutes: total.unwrap_or_default().minutes + amount_of(amount)? * unit.minutes, ..unit });
        rest = after;
    }
    total.filter(|total| total.minutes >= 0.0)
}

fn amount_of(text: &str) -> Option<f64> {
    match text.trim() {
        "½" | "1/2" => Some(0.5),
        text if text.contains([' ', '\'']) && text.len() <= 4 => None,
        text => loose::number(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_in_many_spellings() {
        let read = |text| duration(text, Scale::of_days(DAY));
        for text in [
            "1.5",
            "1,5d",
            "1.5 days?",
            "12 hrs",
            "1d 4h",
            "720 min",
            "12:00",
            "PT12H",
            "0.3 wks",
            "1,5 Tage",
            "1,5 dias úteis",
            "1.5 个工作日",
            "1.5 day(s)",
        ] {
            assert_eq!(read(text), Some(Length::working(720.0)), "{text}");
        }
        for text in ["2 edays", "2 Kalendertage", "2 días naturales", "2 fTage", "2 joursé", "2 cal. days"] {
            assert_eq!(read(text), Some(Length { minutes: 2880.0, is_elapsed: true }), "{text}");
        }
        assert_eq!(["", "soon", "-1d", "2 parsecs", "1d 4", "d", "2 3", "2d-3d"].map(read), [None; 8]);
    }

    #[test]
    fn a_heading_states_its_unit_anywhere() {
        let minutes = |heading| unit_in(heading).map(|unit| unit.minutes);
        let headings =
            ["DurationHours", "Weeks needed", "Durée (jours calendaires)", "Calendar duration, d", "工期(周)"];
        assert_eq!(headings.map(minutes), [60.0, 2400.0, 1440.0, 1440.0, 2400.0].map(Some));
        assert_eq!(["Duration", "Min duration"].map(minutes), [None; 2]);
    }
}
