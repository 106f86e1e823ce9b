//! The cells of the plain task fields whose descriptors give them a column.

use super::reader::ListReader;
use crate::fields::{End, Plain};
use crate::list::Column;
use crate::list::cells::{self, is_blank};
use crate::loose;
use model::plain::{Kind, Value};
use model::*;

impl<'g> ListReader<'g> {
    pub fn read_plain_fields(&mut self, row: usize, task: TaskId) {
        for (position, &column) in self.layout.columns.iter().enumerate() {
            if let Some(plain) = column.plain()
                && self.layout.position(column) == Some(position)
                && let Some(value) = self.plain_value(row, column, plain)
            {
                (plain.set)(&mut self.into.project.tasks[task], Some(value));
            }
        }
    }

    fn plain_value(&mut self, row: usize, column: Column, plain: &Plain<Task>) -> Option<Value<'g>> {
        let text = self.cell(row, column);
        let wanted = match plain.kind {
            _ if text.is_empty() => return None,
            Kind::Text => return Some(Value::Text(text)),
            Kind::Keyword(keywords) => match keywords.parse(&text.replace(' ', "-")) {
                Some(word) => return Some(Value::Keyword(word)),
                None => format!("one of: {}", keywords.listed()),
            },
            Kind::Number => match number(text) {
                Some(number) if plain.range.contains(number) && number.abs() <= limits::MAGNITUDE => {
                    return Some(Value::Number(number));
                }
                _ => plain.range.in_words().into(),
            },
            Kind::Flag if cells::is_yes(text) => return Some(Value::Flag(true)),
            Kind::Flag if cells::is_no(text) => return None,
            Kind::Flag => "yes or no".into(),
            Kind::Duration => match self.duration(row, column)? {
                (duration, false) => return Some(Value::Duration(duration)),
                (_, true) => "working time, not elapsed time".into(),
            },
            Kind::Date => {
                let date = self.date(row, column)?;
                return Some(Value::Date(if plain.end == End::First { date.first() } else { date.last() }));
            }
        };
        if is_blank(text) {
            return None;
        }
        self.refuse(row, column, Code::Value, &quoted(text), &format!("Give {wanted}"))
    }
}

/// A number, or a percentage as a share.
fn number(text: &str) -> Option<f64> {
    match text.strip_suffix('%') {
        Some(percent) => Some(loose::number(percent)? / 100.0),
        None => loose::number(text),
    }
}
