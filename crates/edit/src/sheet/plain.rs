//! The cells of plain fields, which need no code of their own: their descriptors say what they hold.

use super::values::{self, Typed, no};
use formats::cells;
use formats::fields::{Field, Fields, PlainCell, Range};
use model::plain::{Kind, Value};
use model::*;

/// The text of an item's cell, or `None` if the cell is empty.
pub fn text_of<T>(cell: &PlainCell<T>, item: &T, timescale: Timescale) -> Option<String> {
    let value = match ((cell.plain.get)(item), cell.plain.kind) {
        (None, kind @ Kind::Keyword(_)) => kind.default_value()?,
        (value, _) => value?,
    };
    Some(match value {
        Value::Text(text) => text.into(),
        Value::Number(share) if cell.is_percentage => values::share_text(share),
        Value::Number(number) => values::number_text(number),
        Value::Flag(is_set) => if is_set { "yes" } else { "" }.into(),
        Value::Duration(duration) => values::work_text(timescale, duration, false),
        Value::Date(date) => values::instant_text(timescale, date, cell.plain.end),
        Value::Keyword(word) => word.replace('-', " "),
    })
}

/// Enters text into an item's cell. An empty text gives the field its default. Nothing happens if the column shows
/// none of the item's plain `fields`.
pub fn enter<T>(fields: &Fields<T>, item: &mut T, field: Field, text: &str, timescale: Timescale) -> Typed<()> {
    if let Some(cell) = field.plain_cell(fields) {
        let value = if text.is_empty() { None } else { Some(parse(&cell, text, timescale)?) };
        (cell.plain.set)(item, value);
    }
    Ok(())
}

fn parse<'a, T>(cell: &PlainCell<T>, text: &'a str, timescale: Timescale) -> Typed<Value<'a>> {
    match cell.plain.kind {
        Kind::Text => Ok(Value::Text(text)),
        Kind::Number => number(text, cell.plain.range, cell.is_percentage).map(Value::Number),
        Kind::Flag if cells::is_yes(text) => Ok(Value::Flag(true)),
        Kind::Flag if text.eq_ignore_ascii_case("no") => Ok(Value::Flag(false)),
        Kind::Flag => no("yes or no"),
        Kind::Duration => match values::work(timescale, text, timescale.ticks_per_day())? {
            (duration, false) => Ok(Value::Duration(duration)),
            (_, true) => no("working time"),
        },
        Kind::Date => values::instant(timescale, text, cell.plain.end).map(Value::Date),
        Kind::Keyword(keywords) => match keywords.parse(&text.replace(' ', "-")) {
            Some(word) => Ok(Value::Keyword(word)),
            None => no(values::A_KNOWN_KIND),
        },
    }
}

fn number(text: &str, range: Range, is_percentage: bool) -> Typed<f64> {
    let read = if is_percentage { values::share } else { values::number };
    let number = match text.strip_prefix(['-', '−']) {
        Some(amount) if range == Range::Any => 0.0 - read(amount)?,
        _ => read(text)?,
    };
    if range.contains(number) { Ok(number) } else { no(range.in_words()) }
}

/// All that can be typed in the column of a plain keyword. For any other column, it is empty.
pub fn keywords_of(field: Field) -> Vec<String> {
    match field.kind() {
        Some(Kind::Keyword(keywords)) => keywords.all().map(|word| word.replace('-', " ")).collect(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use formats::fields::{PROJECT, RESOURCE, TASK, Table, WORKSPACE};

    fn check_table<T: Default>(table: Table, fields: &Fields<T>) {
        let timescale = Timescale::Dated { start: Day(20_822).midnight(), hours_per_day: 8.0 };
        for &field in table.fields() {
            let Some(cell) = field.plain_cell(fields) else { continue };
            let typed = match cell.plain.kind {
                Kind::Text => "Any text".into(),
                Kind::Number => if cell.is_percentage { "25%" } else { "0.25" }.into(),
                Kind::Flag => "yes".into(),
                Kind::Duration => "2.5d".into(),
                Kind::Date => "1 Mar 2027".into(),
                Kind::Keyword(_) => keywords_of(field).pop().unwrap(),
            };
            let mut item = T::default();
            enter(fields, &mut item, field, &typed, timescale).unwrap();
            assert_eq!(text_of(&cell, &item, timescale), Some(typed), "{}", field.heading());
            let is_refused = enter(fields, &mut item, field, "nonsense", timescale).is_err();
            assert_eq!(is_refused, !matches!(cell.plain.kind, Kind::Text), "{}", field.heading());
            enter(fields, &mut item, field, "", timescale).unwrap();
            assert_eq!((cell.plain.get)(&item), None, "{}", field.heading());
        }
    }

    #[test]
    fn every_plain_cell_shows_what_was_typed_refuses_nonsense_and_can_be_emptied() {
        check_table(Table::Tasks, &TASK);
        check_table(Table::Crews, &RESOURCE);
        check_table(Table::Workspaces, &WORKSPACE);
        check_table(Table::Settings, &PROJECT);
    }

    #[test]
    fn a_typed_number_keeps_to_the_range_that_the_file_accepts() {
        assert_eq!(number("-2.5", Range::Any, false), Ok(-2.5));
        assert!(number("-2.5", Range::NotNegative, false).is_err());
        assert!(number("0", Range::Positive, false).is_err());
        assert!(number("1.5", Range::Share, false).is_err());
    }
}
