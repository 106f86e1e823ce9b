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
}
