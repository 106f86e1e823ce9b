//! A test of one column, which a task must pass to be shown.

use crate::task_cells::Content;
use crate::{Board, Outline};
use edit::sheet::Field;
use model::*;
use std::collections::BTreeSet;

/// A condition suggests this many values, since more would only slow the typing.
const MOST_SUGGESTED: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Is,
    IsNot,
    Contains,
    AtMost,
    AtLeast,
    IsEmpty,
    IsFilled,
}

impl Keyword for Test {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("is", Self::Is),
        ("not", Self::IsNot),
        ("has", Self::Contains),
        ("max", Self::AtMost),
        ("min", Self::AtLeast),
        ("empty", Self::IsEmpty),
        ("filled", Self::IsFilled),
    ];
}

impl Test {
    /// The tests that suit a column, with the most useful first.
    pub fn all_for(field: Field) -> &'static [Self] {
        use Test::*;
        match (Content::of(field), field) {
            (_, Field::Code(_) | Field::Crews | Field::Workspace) => &[Is, IsNot, Contains, IsEmpty, IsFilled],
            (Content::Text, _) => &[Contains, Is, IsNot, IsEmpty, IsFilled],
            _ => &[AtMost, AtLeast, Is, IsNot, IsEmpty, IsFilled],
        }
    }

    pub fn label(self, field: Field) -> &'static str {
        let is_date = Content::of(field) == Content::Date;
        match self {
            Self::Is => "is",
            Self::IsNot => "is not",
            Self::Contains => "contains",
            Self::AtMost if is_date => "is on or before",
            Self::AtLeast if is_date => "is on or after",
            Self::AtMost => "is at most",
            Self::AtLeast => "is at least",
            Self::IsEmpty => "is empty",
            Self::IsFilled => "is not empty",
        }
    }

    pub fn takes_value(self) -> bool {
        !matches!(self, Self::IsEmpty | Self::IsFilled)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub field: Field,
    pub test: Test,
    /// The text as it was typed.
    pub value: String,
}

impl Condition {
    pub fn new(field: Field) -> Self {
        Self { field, test: Test::all_for(field)[0], value: String::new() }
    }

    /// Whether the user has yet to give it a value.
    pub fn is_blank(&self) -> bool {
        self.test.takes_value() && self.value.trim().is_empty()
    }

    /// A value such as the column takes, or nothing for a column of text.
    pub fn example(&self, timescale: Timescale) -> &'static str {
        match Content::of(self.field) {
            Content::Text => "",
            Content::Number => "50",
            _ if !timescale.is_dated() => "5",
            Content::Date => "1 Mar 2027",
            Content::Work => "5d",
        }
    }

    /// Whether its value cannot be read. Like a blank one, it then holds no task back.
    pub fn is_unreadable(&self, timescale: Timescale) -> bool {
        let content = Content::of(self.field);
        let needs_number = self.test.takes_value() && content != Content::Text;
        needs_number && !self.is_blank() && content.parse(timescale, &self.value).is_none()
    }

    /// `Total float is at most 5d`
    pub fn sentence(&self, outline: &Outline) -> String {
        let value = if self.test.takes_value() { self.value.trim() } else { "" };
        format!("{} {} {value}", outline.heading(self.field), self.test.label(self.field)).trim_end().into()
    }

    /// The values that the tasks have in a column of text.
    pub fn suggestions(board: &Board, field: Field) -> Vec<String> {
        let mut values = BTreeSet::new();
        if Content::of(field) == Content::Text {
            for task in board.outline.tasks.ids() {
                if values.len() >= MOST_SUGGESTED {
                    break;
                }
                values.extend(texts(board, task, field).into_iter().take(1));
            }
        }
        values.into_iter().collect()
    }

    /// Takes the tasks that fail it out of the list.
    pub(crate) fn sift(&self, board: &Board, tasks: &mut Vec<TaskId>) {
        let timescale = board.outline.timescale;
        let content = Content::of(self.field);
        if self.is_blank() || self.is_unreadable(timescale) {
            return;
        }
        if content == Content::Text {
            let wanted = self.value.trim().to_lowercase();
            return tasks.retain(|&task| self.passes_texts(&texts(board, task, self.field), &wanted));
        }
        // The table shows dates as days, so they are compared as days.
        let step = if content == Content::Date && timescale.is_dated() { MINUTES_PER_DAY } else { 1 };
        let wanted = content.parse(timescale, &self.value).map(|number| number.div_euclid(step));
        // A task that has not started shows nothing under Done, and is 0% done.
        let unset = if self.field == Field::Done && self.test.takes_value() { Some(0) } else { None };
        tasks.retain(|&task| {
            let own = board.cell_number(Node::Task(task), self.field).or(unset).map(|number| number.div_euclid(step));
            match self.test {
                Test::Is | Test::Contains => own == wanted,
                Test::IsNot => own != wanted,
                Test::AtMost => own.is_some() && own <= wanted,
                Test::AtLeast => own >= wanted,
                Test::IsEmpty => own.is_none(),
                Test::IsFilled => own.is_some(),
            }
        });
    }

    fn passes_texts(&self, texts: &[String], wanted: &str) -> bool {
        let mut own = texts.iter().map(|text| text.to_lowercase());
        match self.test {
            Test::Is => own.any(|text| text == wanted),
            Test::IsNot => own.all(|text| text != wanted),
            Test::Contains | Test::AtMost | Test::AtLeast => own.any(|text| text.contains(wanted)),
            Test::IsEmpty => texts.is_empty(),
            Test::IsFilled => !texts.is_empty(),
        }
    }
}

/// The texts by which a task is known in a column. It has one for each of its crews, and for each summary above it.
fn texts(board: &Board, task: TaskId, field: Field) -> Vec<String> {
    let outline = &board.outline;
    let tracking = &outline.tracking;
    let mut texts: Vec<String> = match field {
        Field::Crews => outline.needs[task].iter().map(|need| outline.crew_names.of(need.resource).into()).collect(),
        Field::Workspace => {
            Vec::from_iter(outline.tasks[task].workspace.get().map(|id| outline.workspace_names.of(id).into()))
        }
        Field::Wbs => tracking.ancestors(task).map(|summary| tracking.summary_names.of(summary).into()).collect(),
        Field::Code(of_type) => vec![outline.codes.label(task, of_type).into()],
        _ => Vec::new(),
    };
    texts.push(board.cell(Node::Task(task), field));
    texts.retain(|text| !text.is_empty());
    texts
}
