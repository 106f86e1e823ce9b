//! One storey as the plan view draws it.

use edit::routes::{id_of, position, unreached};
use edit::site::{Storey, storeys};
use geometry::{Geometry, Region};
use model::*;
use serde::{Deserialize, Serialize};

const MOST_ZONES: usize = 3000;
const MOST_PASSAGES: usize = 10_000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct PlanZone {
    pub id: String,
    pub name: String,
    /// The name without that of its floor.
    pub short_name: String,
    pub kind: PlaceKind,
    pub rings: Vec<Vec<Corner>>,
    /// The shape, if it is one that can be typed as numbers.
    pub shape: Option<Shape>,
    pub bounds: Bounds,
    pub area: f64,
    pub is_unreached: bool,
}

impl PlanZone {
    pub fn contains(&self, point: Corner) -> bool {
        let is_within = |axis: usize| (self.bounds.min[axis]..=self.bounds.max[axis]).contains(&point[axis]);
        is_within(0) && is_within(1) && Region(self.rings.clone()).contains(point)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PlanPassage {
    pub ends: [String; 2],
    pub line: [Corner; 2],
    pub is_assumed: bool,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FloorPlan {
    pub z: f64,
    /// The zones, with the largest first so that the smaller lie on top.
    pub zones: Vec<PlanZone>,
    /// The outlines on the storey below, to draw by.
    pub below: Vec<Vec<Corner>>,
    pub passages: Vec<PlanPassage>,
}

impl FloorPlan {
    /// The plan of the storey that is nearest to `z`.
    pub fn new(project: &Project, geometry: &Geometry, z: f64) -> Self {
        let storey = Storey::nearest(storeys(project), z);
        let lower = storeys(project).into_iter().rfind(|lower| lower.z < storey.z).unwrap_or_default();
        let middle = storey.z + storey.height / 2.0;
        let passes = |workspace: &Workspace| match (workspace.kind, workspace.bounds()) {
            (PlaceKind::Crane, Some(_)) => true,
            (PlaceKind::Stair | PlaceKind::Hoist, Some(bounds)) => (bounds.min[2]..bounds.max[2]).contains(&middle),
            _ => false,
        };
        let mut is_unreached = project.workspaces.map(|_| false);
        let mut passages = Vec::new();
        if let Distance::Route(route) = &project.distance {
            for &place in unreached(project, route).iter().flat_map(|island| &island.places) {
                is_unreached[place] = true;
            }
            let is_here = |point: &Point| (storey.z..storey.z + storey.height).contains(&point[2]);
            let lines = shown_passages(project, route)
                .filter(|(_, line)| line.iter().any(is_here) && line[0][..2] != line[1][..2]);
            passages.extend(lines.take(MOST_PASSAGES).map(|(passage, line)| PlanPassage {
                ends: passage.between.map(|end| id_of(project, route, end).into()),
                line: line.map(|[x, y, _]| [x, y]),
                is_assumed: passage.kind == PassageKind::Assumed,
            }));
        }
        let zone = |id: WorkspaceId| {
            let workspace = &project.workspaces[id];
            let footprint = geometry.footprint(project, id);
            let prefix =
                workspace.floor.map(|floor| format!("{}, ", project.workspaces[floor].label())).unwrap_or_default();
            PlanZone {
                id: workspace.id.clone(),
                name: workspace.label().into(),
                short_name: workspace.label().strip_prefix(&prefix).unwrap_or(workspace.label()).into(),
                kind: workspace.kind,
                area: footprint.area(),
                rings: footprint.0,
                shape: workspace
                    .shape
                    .as_ref()
                    .filter(|shape| {
                        matches!(shape, Shape::Box(_) | Shape::Round(_) | Shape::Prism { .. } | Shape::Pyramid { .. })
                    })
                    .cloned(),
                bounds: workspace.bounds().unwrap_or_default(),
                is_unreached: is_unreached[id],
            }
        };
        let others = project.workspaces.ids().filter(|&id| passes(&project.workspaces[id]));
        let mut zones: Vec<_> = others.chain(storey.places.iter().copied()).take(MOST_ZONES).map(zone).collect();
        zones.sort_by(|a, b| b.area.total_cmp(&a.area));
        let below = lower.places.iter().take(MOST_ZONES).flat_map(|&id| geometry.footprint(project, id).0).collect();
        Self { z: storey.z, zones, below, passages }
    }

    pub fn zone(&self, id: &str) -> Option<&PlanZone> {
        self.zones.iter().find(|zone| zone.id == id)
    }

    /// The smallest zone at a point.
    pub(crate) fn zone_at(&self, point: Corner) -> Option<&PlanZone> {
        self.zones.iter().rfind(|zone| zone.contains(point))
    }

    pub(crate) fn passage_near(&self, [x, y]: Corner, reach: f64) -> Option<&PlanPassage> {
        let distance = |passage: &PlanPassage| {
            let [a, b] = passage.line;
            let along = [b[0] - a[0], b[1] - a[1]];
            let off = [x - a[0], y - a[1]];
            let share =
                ((off[0] * along[0] + off[1] * along[1]) / (along[0].powi(2) + along[1].powi(2))).clamp(0.0, 1.0);
            (off[0] - share * along[0]).hypot(off[1] - share * along[1])
        };
        let near = self.passages.iter().filter(|passage| !passage.is_assumed && distance(passage) <= reach);
        near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(
            self.zones.iter().flat_map(|zone| &zone.rings).chain(&self.below).flatten().map(|&[x, y]| [x, y, 0.0]),
        )
    }
}

/// The passages to draw, with their lines. Those that only tie a floor or a crane to the network are left out.
pub fn shown_passages<'p>(project: &'p Project, route: &'p Route) -> impl Iterator<Item = (&'p Passage, [Point; 2])> {
    let is_tie = |end: &PassageEnd| match *end {
        PassageEnd::Workspace(id) => {
            matches!(project.workspaces[id].kind, PlaceKind::Group | PlaceKind::Crane)
                || project.workspaces[id].members().is_some()
        }
        PassageEnd::Junction(_) => false,
    };
    let passages = route
        .passages
        .iter()
        .filter(move |passage| passage.kind != PassageKind::Assumed || !is_tie(&passage.between[0]));
    passages.filter_map(|passage| {
        Some((passage, [position(project, route, passage.between[0])?, position(project, route, passage.between[1])?]))
    })
}
