//! A change that might shorten a schedule, and what it gains.

use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Relief {
    /// The same project is solved again, to give the other changes something to be measured against.
    Nothing,
    /// The crew gets this many more units.
    Crew(ResourceId, f64),
    Space(WorkspaceId),
}

impl Relief {
    /// Whether the project has the item that this names. It may not, if the relief was found before an edit.
    pub fn suits(self, project: &Project) -> bool {
        match self {
            Self::Nothing => true,
            Self::Crew(crew, _) => crew.index() < project.resources.len(),
            Self::Space(place) => place.index() < project.workspaces.len(),
        }
    }

    pub fn applied(self, project: &Project) -> Project {
        let mut project = Project { import: None, progress_update: None, ..project.clone() };
        match self {
            Self::Nothing => {}
            Self::Crew(crew, more) => {
                let crew = &mut project.resources[crew];
                crew.resize(crew.capacity + more);
            }
            Self::Space(place) => project.workspaces[place].is_unlimited = true,
        }
        project
    }

    pub fn in_words(self, project: &Project) -> String {
        match self {
            Self::Nothing => "Solving again as it is".into(),
            Self::Crew(crew, 1.0) => format!("One more in {}", project.resources[crew].label()),
            Self::Crew(crew, more) => {
                format!("{} more in {}", (more * 100.0).round() / 100.0, project.resources[crew].label())
            }
            Self::Space(place) => format!("Unlimited room in {}", project.workspaces[place].label()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gain {
    pub relief: Relief,
    pub title: String,
    /// These two are against the project solved again with no relief.
    pub sooner: WorkTime,
    pub less_late: WorkTime,
    /// This is against the dates on show, which may be unlevelled. It is what Compare has for the relief.
    pub sooner_than_shown: WorkTime,
}
