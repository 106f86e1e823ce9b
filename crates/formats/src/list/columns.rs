//! What a list's columns can mean.

use crate::const_list::ConstList;
use crate::fields::{Plain, TASK};
use model::plain::Kind;
use model::{Keyword, Task};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Column {
    #[default]
    Skip,
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    LinkType,
    Lag,
    Resources,
    CrewSize,
    Location,
    Start,
    Finish,
    NotBefore,
    Deadline,
    ConstraintType,
    ConstraintDate,
    Level,
    Wbs,
    Summary,
    Done,
    ActualStart,
    ActualFinish,
    Remaining,
    Calendar,
    Code,
    Status,
    Parent,
    DurationUnit,
    /// The column of a plain task field, by the position of the field's descriptor.
    Plain(u8),
}

const NAMED_WORDS: &[(&str, Column)] = &[
    ("skip", Column::Skip),
    ("id", Column::Id),
    ("name", Column::Name),
    ("duration", Column::Duration),
    ("duration-unit", Column::DurationUnit),
    ("predecessors", Column::Predecessors),
    ("successors", Column::Successors),
    ("link-type", Column::LinkType),
    ("lag", Column::Lag),
    ("resources", Column::Resources),
    ("crew-size", Column::CrewSize),
    ("location", Column::Location),
    ("start", Column::Start),
    ("finish", Column::Finish),
    ("not-before", Column::NotBefore),
    ("deadline", Column::Deadline),
    ("constraint-type", Column::ConstraintType),
    ("constraint-date", Column::ConstraintDate),
    ("outline-level", Column::Level),
    ("wbs", Column::Wbs),
    ("parent", Column::Parent),
    ("summary", Column::Summary),
    ("status", Column::Status),
    ("percent-complete", Column::Done),
    ("actual-start", Column::ActualStart),
    ("actual-finish", Column::ActualFinish),
    ("remaining-duration", Column::Remaining),
    ("calendar", Column::Calendar),
    ("code", Column::Code),
];

/// These are gathered at compile time, so that the page can offer the words without holding the descriptors.
const ALL_WORDS: ConstList<(&str, Column), { u8::MAX as usize }> = {
    let mut words = ConstList::new(NAMED_WORDS[0]);
    words.extend(NAMED_WORDS);
    let mut position = 0;
    while position < TASK.descriptors.len() {
        if let Some(column) = TASK.descriptors[position].list_column {
            words.push((column.word, Column::Plain(position as u8)));
        }
        position += 1;
    }
    words
};

impl Keyword for Column {
    const WORDS: &'static [(&'static str, Self)] = &ALL_WORDS.to_array::<{ ALL_WORDS.as_slice().len() }>();
}

impl Column {
    pub const CODE_MARK: &str = "Code: ";

    /// The columns that descriptors give, each with its headings.
    pub(super) fn described() -> impl Iterator<Item = (Self, &'static str)> {
        let descriptors = (0..=u8::MAX).zip(TASK.descriptors);
        descriptors.filter_map(|(position, descriptor)| Some((Self::Plain(position), descriptor.list_column?.headings)))
    }

    pub(super) fn plain(self) -> Option<&'static Plain<Task>> {
        let Self::Plain(position) = self else { return None };
        TASK.descriptors.get(usize::from(position))?.plain()
    }

    /// Whether a list can have several of them.
    pub fn repeats(self) -> bool {
        matches!(self, Self::Skip | Self::Location | Self::Resources | Self::Code) || self.is_of_links()
    }

    pub(super) fn is_of_links(self) -> bool {
        matches!(self, Self::Predecessors | Self::Successors | Self::LinkType | Self::Lag)
    }

    pub fn holds_dates(self) -> bool {
        matches!(
            self,
            Self::Start
                | Self::Finish
                | Self::NotBefore
                | Self::Deadline
                | Self::ConstraintDate
                | Self::ActualStart
                | Self::ActualFinish
        ) || self.plain().is_some_and(|plain| matches!(plain.kind, Kind::Date))
    }

    /// The column's heading in exports, and its name in menus.
    pub fn title(self) -> String {
        match self {
            Self::Id | Self::Wbs => self.word().to_uppercase(),
            _ => self.word()[..1].to_uppercase() + &self.word()[1..].replace('-', " "),
        }
    }
}
