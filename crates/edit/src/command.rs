//! The edits that set a project up: its site, its places and its crews.

use crate::crews::CrewChange;
use crate::repeat::Repeat;
use crate::site::{Building, ZoneChange};
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Edit {
    Build(Building),
    /// Makes up a site from the tasks' words, with this area in m² for each floor.
    Schematic(f64),
    Draw {
        kind: PlaceKind,
        z: f64,
        outline: Vec<Corner>,
    },
    Zone(String, ZoneChange),
    CopyFloor {
        z: f64,
        copies: u32,
    },
    /// Joins all places that touch, whatever was closed and whatever walls a model has.
    JoinAdjacent,
    Connect(Vec<[String; 2]>),
    /// Closes the passage between the ends that have these ids.
    Close([String; 2]),
    AcceptProposals,
    /// Groups and single tasks go to a workspace, or to none.
    Place {
        groups: Vec<Clue>,
        tasks: Vec<TaskId>,
        workspace: Option<String>,
    },
    /// Each group goes where it is proposed to.
    Accept(Vec<Clue>),
    /// Gives presets to the crews that there are, and crews to the tasks that have none.
    UsePresets(Option<CrewSource>),
    Crew(String, CrewChange),
    Trade(Trade),
    LetAllWalk,
    FitLimits,
    /// Says whether two crews, or one crew and all other work, are to be kept apart.
    KeepApart(String, Option<String>, bool),
    Repeat(Repeat),
    /// These two bring another file's project, and so never come as a message.
    #[serde(skip)]
    Model(Box<Project>),
    #[serde(skip)]
    CarryOver(Box<Project>),
}
