//! A layout of the task table, and its words in a link or in the browser's storage.

use super::{Condition, ShownColumn, Test};
use crate::Outline;
use crate::gantt::{Arrangement, Order, TaskFilter};
use edit::sheet::Field;
use model::Keyword;

const MOST_CONDITIONS: usize = 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableLayout {
    /// The name is always among them.
    pub columns: Vec<ShownColumn>,
    pub arrangement: Arrangement,
    pub only: TaskFilter,
    pub conditions: Vec<Condition>,
}

pub(super) fn encoded(pairs: impl Iterator<Item = (String, String)>) -> String {
    let mut text = form_urlencoded::Serializer::new(String::new());
    for (key, value) in pairs {
        if value.is_empty() {
            text.append_key_only(&key)
        } else {
            text.append_pair(&key, &value)
        };
    }
    text.finish()
}

pub(super) fn decoded(text: &str) -> Vec<(String, String)> {
    form_urlencoded::parse(text.as_bytes()).into_owned().collect()
}

impl TableLayout {
    /// The names of a layout's parts in a link.
    pub const KEYS: [&str; 6] = ["columns", "rows", "group", "colour", "filter", "where"];

    /// The words for the part that has this key.
    pub fn words(&self, key: &str, outline: &Outline) -> String {
        let word = |field| outline.column_word(field);
        let Arrangement { order, group, colour } = self.arrangement;
        match key {
            "columns" => encoded(self.columns.iter().map(|column| {
                (word(column.field), column.width.map(|width| (width as u32).to_string()).unwrap_or_default())
            })),
            "rows" => match order {
                Order::Start => "start".into(),
                Order::File => "file".into(),
                Order::Slip => "delay".into(),
                Order::Column(field, is_falling) => {
                    format!("{}.{}", word(field), if is_falling { "down" } else { "up" })
                }
            },
            "group" => group.map(word).unwrap_or_default(),
            "colour" => colour.map(word).unwrap_or_default(),
            "filter" => self.only.word().into(),
            "where" => {
                let pair = |own: &Condition| (format!("{}.{}", word(own.field), own.test.word()), own.value.clone());
                encoded(self.conditions.iter().filter(|own| !own.is_blank()).map(pair))
            }
            _ => String::new(),
        }
    }

    /// Sets the part that has this key, and passes over columns that the project does not have.
    pub fn set(&mut self, key: &str, words: &str, outline: &Outline) {
        match key {
            "columns" => self.set_columns(words, outline),
            "rows" => self.set_order(words, outline),
            "group" => self.arrangement.group = outline.column_by_word(words),
            "colour" => self.arrangement.colour = outline.column_by_word(words),
            "filter" => self.only = TaskFilter::parse(words).unwrap_or_default(),
            "where" => {
                let condition = |(key, value): (String, String)| {
                    let (column, test) = key.rsplit_once('.')?;
                    let field = outline.column_by_word(column)?;
                    let test = Test::parse(test).filter(|test| Test::all_for(field).contains(test))?;
                    Some(Condition { field, test, value })
                };
                self.conditions = decoded(words).into_iter().take(MOST_CONDITIONS).filter_map(condition).collect();
            }
            _ => {}
        }
    }

    fn set_columns(&mut self, words: &str, outline: &Outline) {
        let mut unused: Vec<_> =
            outline.columns().into_iter().map(|field| (outline.column_word(field), field)).collect();
        self.columns.clear();
        for (word, width) in decoded(words) {
            if let Some(position) = unused.iter().position(|known| known.0 == word) {
                let width = width.parse::<u16>().ok().map(|width| ShownColumn::within_limits(width.into()));
                self.columns.push(ShownColumn { field: unused.remove(position).1, width });
            }
        }
        if self.columns.iter().all(|column| column.field != Field::Name) {
            self.columns.insert(0, Field::Name.into());
        }
    }

    fn set_order(&mut self, word: &str, outline: &Outline) {
        let arrangement = &mut self.arrangement;
        arrangement.order = match word {
            "start" => Order::Start,
            "file" => Order::File,
            "delay" => Order::Slip,
            // Earlier links have these two groupings among the orders.
            "crew" | "workspace" => {
                arrangement.group = Some(if word == "crew" { Field::Crews } else { Field::Workspace });
                Order::Start
            }
            _ => {
                let (column, way) = word.rsplit_once('.').unwrap_or_default();
                outline.column_by_word(column).map_or(arrangement.order, |field| Order::Column(field, way == "down"))
            }
        };
    }

    /// The whole layout as one text, which fits any project.
    pub fn text(&self, outline: &Outline) -> String {
        encoded(Self::KEYS.into_iter().map(|key| (key.into(), self.words(key, outline))))
    }

    pub fn read(text: &str, outline: &Outline) -> Self {
        let mut layout = Self { columns: vec![Field::Name.into()], ..Self::default() };
        for (key, words) in decoded(text) {
            layout.set(&key, &words, outline);
        }
        layout
    }
}
