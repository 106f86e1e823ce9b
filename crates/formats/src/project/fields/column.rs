//! What a descriptor says about a field's columns, in the page's tables and in task lists.

use serde::{Deserialize, Serialize};

/// A table in which a project is edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Table {
    /// This table also has the summaries.
    Tasks,
    Crews,
    Calendars,
    Workspaces,
    /// This table has one row, whose id is empty.
    Settings,
}

impl Table {
    /// What one row of the table is called.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Tasks => "task",
            Self::Crews => "crew",
            Self::Calendars => "calendar",
            Self::Workspaces => "location",
            Self::Settings => "project",
        }
    }
}

/// A column of a table. A column needs a variant here only if some code refers to it by name.
///
/// What is typed into several cells at once is entered in the order of these variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Field {
    Id,
    Name,
    Calendar,
    Duration,
    Start,
    Finish,
    Float,
    Predecessors,
    Crews,
    Workspace,
    NotBefore,
    Deadline,
    Constraints,
    Role,
    Done,
    ActualStart,
    Remaining,
    ActualFinish,
    Fill,
    Tags,
    CrewPlaces,
    Presence,
    Codes,
    /// The values of one activity code, by its position among the project's code types.
    Code(u32),
    Notes,

    FreeFloat,
    LateStart,
    LateFinish,
    BaselineStart,
    BaselineFinish,
    StartChange,
    FinishChange,
    Successors,
    Wbs,

    CrewKind,
    Limit,
    Area,
    Volume,
    Speed,
    Setup,
    Depots,

    /// The days count from 0 for Monday.
    Weekday(u8),
    Exceptions,

    PlaceKind,
    Floor,
    Box,
    Room,
    Unlimited,

    ProjectStart,
    HoursPerDay,
    MainCalendar,
    DataDate,
    FinishBy,
    FrozenUntil,
    Incompatible,
    ProjectDeadline,
    Objective,

    /// The column of a plain field whose descriptor gives it no name. The number is valid only within one build.
    Unnamed(u8),
}

pub const DATE_HINT: &str = "Type a date such as 1 Mar 2027";

/// How a column of a table looks.
#[derive(Clone, Copy)]
pub struct TableColumn {
    pub name: Option<Field>,
    pub heading: &'static str,
    pub hint: &'static str,
    pub width: u16,
    pub is_amount: bool,
    pub is_percentage: bool,
    pub is_worked_out: bool,
}

/// The `hint` says what to type there, as a sentence with no full stop. It is also the remedy for a refused text.
pub const fn column(heading: &'static str, hint: &'static str) -> TableColumn {
    TableColumn { name: None, heading, hint, width: 126, is_amount: false, is_percentage: false, is_worked_out: false }
}

impl TableColumn {
    /// Lets code refer to the column, such as to give its cells a behaviour of their own in `edit::sheet`.
    pub const fn named(self, name: Field) -> Self {
        Self { name: Some(name), ..self }
    }

    /// Sets the width in pixels that the column has until the user changes it.
    pub const fn width(self, width: u16) -> Self {
        Self { width, ..self }
    }

    /// Aligns the cells to the right. Those of a plain number or duration always are.
    pub const fn amount(self) -> Self {
        Self { is_amount: true, ..self }
    }

    /// A plain number is shown and typed as a percentage from 0 to 100.
    pub const fn percentage(self) -> Self {
        Self { is_percentage: true, ..self }
    }

    /// The cells cannot be typed in.
    pub const fn worked_out(self) -> Self {
        Self { is_worked_out: true, ..self }
    }
}

/// A column of a CSV or XLSX task list.
#[derive(Clone, Copy)]
pub struct ListColumn {
    /// The column's name for `--columns`, such as `crew-size`. Exports head it with these words, as in `Crew size`.
    pub word: &'static str,
    /// The headings by which the column is recognised, apart by spaces. Each is in lower case and has only its letters
    /// and digits, such as `crewsize`. They must include the heading that exports give it.
    pub headings: &'static str,
}
