//! What the import dialog shows of a list.

use super::columns::Column;
use crate::DateOrder;
use model::Day;
use serde::{Deserialize, Serialize};

/// How a list was read, and enough of it to see whether that is right.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub separator: Option<char>,
    /// As [`Choices::header_row`](crate::Choices::header_row).
    pub header_row: usize,
    pub columns: Vec<Column>,
    /// The first rows, with their numbers.
    pub rows: Vec<(usize, Vec<String>)>,
    /// `None` if no date needs one, or if the user must be asked.
    pub date_order: Option<DateOrder>,
    /// A date that could be read either way, if nothing in the list says which.
    pub doubtful_date: Option<String>,
    /// The day on which the project is assumed to start, unless the list has its own.
    pub assumed_start: Option<Day>,
    #[serde(default)]
    pub unused: Vec<UnusedColumn>,
}

/// A column that is only kept as a code, although its cells look as if they should move dates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnusedColumn {
    pub position: usize,
    pub heading: String,
    pub likeness: Likeness,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Likeness {
    Links,
    Dates,
    Progress,
}

impl Likeness {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Links => "links",
            Self::Dates => "dates",
            Self::Progress => "progress",
        }
    }

    /// What such a column is most likely to mean.
    pub fn meanings(self) -> &'static [Column] {
        match self {
            Self::Links => &[Column::Predecessors, Column::Successors],
            Self::Dates => &[Column::Start, Column::Finish, Column::NotBefore, Column::Deadline],
            Self::Progress => &[Column::Done],
        }
    }
}
