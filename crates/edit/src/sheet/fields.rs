//! The tables in which a project is edited, and their columns.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Table {
    /// With the summaries.
    Tasks,
    Crews,
    Calendars,
    Workspaces,
    /// One row, with an empty id.
    Settings,
}

/// What is typed into several cells at once is entered in this order.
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
    Notes,

    CrewKind,
    Limit,
    Area,
    Volume,
    Speed,
    Setup,
    Depots,

    /// From 0 for Monday.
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
}

impl Table {
    pub fn fields(self) -> &'static [Field] {
        use Field::*;
        match self {
            Self::Tasks => &[
                Id,
                Name,
                Duration,
                Start,
                Finish,
                Predecessors,
                Crews,
                Workspace,
                Float,
                Done,
                ActualStart,
                ActualFinish,
                Remaining,
                NotBefore,
                Deadline,
                Constraints,
                Calendar,
                Role,
                Fill,
                Tags,
                CrewPlaces,
                Presence,
                Codes,
                Notes,
            ],
            Self::Crews => &[Name, Limit, CrewKind, Area, Volume, Speed, Setup, Depots],
            Self::Calendars => {
                &[Name, Weekday(0), Weekday(1), Weekday(2), Weekday(3), Weekday(4), Weekday(5), Weekday(6), Exceptions]
            }
            Self::Workspaces => &[Name, PlaceKind, Floor, Box, Room, Unlimited],
            Self::Settings => {
                &[Name, ProjectStart, HoursPerDay, MainCalendar, DataDate, FinishBy, FrozenUntil, Incompatible]
            }
        }
    }

    /// What a row is.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Tasks => "task",
            Self::Crews => "crew",
            Self::Calendars => "calendar",
            Self::Workspaces => "workspace",
            Self::Settings => "project",
        }
    }
}

impl Field {
    pub fn heading(self) -> &'static str {
        self.about().0
    }

    /// What to type there, as a sentence with no full stop.
    pub fn hint(self) -> &'static str {
        self.about().1
    }

    pub fn is_worked_out(self) -> bool {
        matches!(self, Self::Float | Self::Floor)
    }

    fn about(self) -> (&'static str, &'static str) {
        const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
        match self {
            Self::Id => ("ID", "Type an ID that no other row has"),
            Self::Name => ("Name", "Type a name"),
            Self::Calendar => {
                ("Calendar", "Name one of the Project tab's calendars, or leave it empty for the project's")
            }
            Self::Duration => ("Duration", "Type a duration such as 3, 2.5d, 4h or 3ed; 0 makes a milestone"),
            Self::Start => ("Start", "Type a date such as 1 Mar 2027 to pin the task, or empty the cell to free it"),
            Self::Finish => ("Finish", "Type a date such as 1 Mar 2027 to change the duration"),
            Self::Float => ("Float", "This is worked out from the schedule"),
            Self::Predecessors => ("Predecessors", "List IDs, each with a type and a lag if any, as in 3, 12SS+2d"),
            Self::Crews => ("Crews", "List crews and their units, as in Painters[2], Crane"),
            Self::Workspace => ("Workspace", "Name a workspace"),
            Self::NotBefore => ("Not before", "Type a date such as 1 Mar 2027"),
            Self::Deadline => ("Deadline", "Type a date such as 1 Mar 2027"),
            Self::Constraints => (
                "Constraints",
                "List them, as in: start on 1 Mar 2027; finish on or after 9 Mar 2027 mandatory; as late as possible",
            ),
            Self::Role => {
                ("Kind", "Type work, start milestone, finish milestone, level of effort, overview or inactive")
            }
            Self::Done => ("Done", "Type a percentage from 0 to 100"),
            Self::ActualStart => ("Actual start", "Type a date such as 1 Mar 2027"),
            Self::Remaining => ("Remaining", "Type the duration that is left, such as 2d"),
            Self::ActualFinish => ("Actual finish", "Type a date such as 1 Mar 2027"),
            Self::Fill => {
                ("Fills", "Type the percentage of its workspace that it takes besides its crews, from 0 to 100")
            }
            Self::Tags => ("Tags", "List tags such as wet, hot; the Project tab says which are kept apart"),
            Self::CrewPlaces => {
                ("Crews elsewhere", "Name the task's crews that work in another place, as in Crane: Yard; Lift: Hall")
            }
            Self::Presence => {
                ("Presence", "Name the task's crews that are there only part of the time, as in Crane[50%]")
            }
            Self::Codes => ("Codes", "List codes and their values, as in Trade: EL; Area: B"),
            Self::Notes => ("Notes", "Type any text"),
            Self::CrewKind => ("Kind", "Type labour, equipment or material"),
            Self::Limit => ("Limit", "Type how many there are, or leave it empty for no limit"),
            Self::Area => ("Area, m²", "Type the floor area that one takes"),
            Self::Volume => ("Volume, m³", "Type the volume that one takes"),
            Self::Speed => (
                "Speed",
                "Type metres a minute (or period), or 60; 50 for one and for two together. Empty if it does not travel",
            ),
            Self::Setup => ("Set-up", "Type the time lost at each new place, such as 15m"),
            Self::Depots => (
                "Starts from",
                "Type a workspace, or several with units that add up to the limit, as in Yard[3], Hall[1]",
            ),
            Self::Weekday(day) => (
                WEEKDAYS[usize::from(day) % 7],
                "Type shifts such as 08:00-12:00, 13:00-17:00, or leave it empty for a day off",
            ),
            Self::Exceptions => (
                "Holidays and exceptions",
                "List days, as in: 25 Dec 2027; 2 Aug 2027 to 13 Aug 2027; 24 Dec 2027 = 08:00-12:00",
            ),
            Self::PlaceKind => ("Kind", "Type space, yard, crane, stair or hoist"),
            Self::Floor => ("Floor", "This follows from where it was drawn"),
            Self::Box => ("Box, m", "Type two corners, as in 0 0 0 to 4 6 3. Other shapes are drawn in the Site tab"),
            Self::Room => ("Volume, m³", "Type the volume of a workspace that has no shape"),
            Self::Unlimited => ("Room for all", "Type yes if work there is to claim no space"),
            Self::ProjectStart => ("Start", "Type a date such as 1 Mar 2027"),
            Self::HoursPerDay => ("Hours in a day", "Type the hours that a duration of 1d stands for, up to 24"),
            Self::MainCalendar => ("Calendar", "Name one of the calendars"),
            Self::DataDate => ("Data date", "Type the date up to which progress is recorded"),
            Self::FinishBy => ("Must finish by", "Type the date that unlevelled float counts back from"),
            Self::FrozenUntil => {
                ("Frozen before", "Type a date: what starts before it stays where it is, and nothing moves in")
            }
            Self::Incompatible => {
                ("Kept apart", "List pairs of tags that never share a space, as in hot + dust; wet + *")
            }
        }
    }
}
