//! Workspaces.

use crate::{Bounds, Extent, IdVec, ItemKind, Keyword, Message, Operation, Shape, WorkspaceId};
use serde::{Deserialize, Serialize};

/// What a workspace is on the site. The solver treats all alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum PlaceKind {
    /// A room, or a zone of a floor.
    #[default]
    Space,
    Floor,
    /// Several spaces that belong together, such as a flat.
    Group,
    Yard,
    Crane,
    Stair,
    Hoist,
}

impl Keyword for PlaceKind {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("space", Self::Space),
        ("floor", Self::Floor),
        ("group", Self::Group),
        ("yard", Self::Yard),
        ("crane", Self::Crane),
        ("stair", Self::Stair),
        ("hoist", Self::Hoist),
    ];
}

impl PlaceKind {
    pub fn holds_others(self) -> bool {
        matches!(self, Self::Floor | Self::Group)
    }

    pub fn joins_floors(self) -> bool {
        matches!(self, Self::Stair | Self::Hoist)
    }
}

/// Where a workspace came from, which says what may take its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    #[default]
    User,
    /// An IFC model. Its id is the GlobalId.
    Model,
    /// It was made up from the words of a schedule.
    Schematic,
}

impl Keyword for Origin {
    const WORDS: &'static [(&'static str, Self)] =
        &[("user", Self::User), ("model", Self::Model), ("schematic", Self::Schematic)];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Workspace {
    pub id: String,
    pub name: Option<String>,
    pub kind: PlaceKind,
    pub floor: Option<WorkspaceId>,
    pub origin: Origin,
    pub shape: Option<Shape>,
    /// The stated volume in m³ of a workspace with no shape.
    pub volume: Option<f64>,
    /// Work in it claims no space: nothing crowds it, and it crowds nothing.
    pub is_unlimited: bool,
    /// The bounds and volume of the shape. They are filled in when the project is opened.
    pub extent: Option<Extent>,
    /// The floor area in m². It is filled in with the extent; see [`measure_floor_areas`].
    pub floor_area: Option<f64>,
}

impl Workspace {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// `Workspace "101"`, as the subject of a fault or a warning.
    pub fn subject(&self) -> Message {
        Message::joined(["Location ".into(), Message::item(ItemKind::Workspace, &self.id)])
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.extent.map(|extent| extent.bounds)
    }

    /// The workspaces that its shape unites, if it is nothing else.
    pub fn members(&self) -> Option<Vec<WorkspaceId>> {
        let Some(Shape::Combined(Operation::Union, parts)) = &self.shape else { return None };
        parts.iter().map(|part| if let &Shape::Workspace(member) = part { Some(member) } else { None }).collect()
    }

    /// Infinite for a shapeless workspace with no stated volume, which crews cannot crowd.
    pub fn room(&self) -> f64 {
        self.extent.map(|extent| extent.volume).or(self.volume).unwrap_or(f64::INFINITY)
    }
}

/// The height in metres that turns the volume of a workspace with no shape into a floor area.
const USUAL_HEADROOM: f64 = 3.0;

/// A workspace's floor area is its volume over its height. One that unites others may span several floors, so it has
/// their areas in the proportion of its volume to theirs.
pub fn measure_floor_areas(workspaces: &mut IdVec<WorkspaceId, Workspace>) {
    for workspace in
        workspaces.iter_mut().filter(|workspace| workspace.extent.is_some() || workspace.floor_area.is_none())
    {
        let height = workspace.bounds().map_or(USUAL_HEADROOM, |bounds| bounds.size()[2]);
        workspace.floor_area = Some(workspace.room() / height).filter(|area| area.is_normal());
    }
    for id in workspaces.ids() {
        let Some(members) = workspaces[id].members() else { continue };
        let area: Option<f64> = members.iter().map(|&member| workspaces[member].floor_area).sum();
        let volume: f64 = members.iter().map(|&member| workspaces[member].room()).sum();
        workspaces[id].floor_area =
            area.map(|area| area * workspaces[id].room() / volume).filter(|area| area.is_normal());
    }
}
