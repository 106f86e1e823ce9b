//! What the user has decided in making a schedule spatial, kept so that the schedule's next update is treated alike.

use crate::{Keyword, WorkspaceId};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    pub place_rules: Vec<PlaceRule>,
    /// The presets that the user has changed.
    pub trades: Vec<Trade>,
    /// The sources of crews, in the order in which they were used.
    pub crews_from: Vec<CrewSource>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ClueKind {
    /// What a task's words say, in a standard form: `Level 3, Zone 2`.
    Place,
    /// The summaries above a task that names no place.
    Outline,
    /// The name of a task that has neither.
    Name,
    /// One task's id. It comes before all other rules.
    Task,
}

impl Keyword for ClueKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("place", Self::Place), ("outline", Self::Outline), ("name", Self::Name), ("task", Self::Task)];
}

/// What tasks have in common that are put in one place together.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Clue {
    pub by: ClueKind,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlaceRule {
    pub clue: Clue,
    /// `None` for work that takes no room on the site.
    pub workspace: Option<WorkspaceId>,
}

/// What one worker or machine of a trade needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trade {
    pub id: String,
    /// The floor area in m².
    pub area: f64,
    /// The speed in metres a minute.
    pub speed: f64,
    /// The minutes that are lost at each new place.
    pub setup: f64,
}

/// What gives a crew to the tasks that have none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum CrewSource {
    /// The trade that its name or its outline speaks of.
    Names,
    /// The task's value of the activity code with this name.
    Code(String),
    /// Labourers, whatever the task is.
    Labourers,
}
