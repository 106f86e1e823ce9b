//! Distances between workspaces, by whichever measure a project or a crew names.

use crate::curves::{Curve, cell_counts};
use crate::norms::{length, separation};
use crate::walkways::{NodeId, Walkways};
use model::*;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// A workspace as one [`Metric`] sees it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Location {
    /// The workspace's point in an embedding where near workspaces have near points. This lets a spatial index serve
    /// every measure, even a table.
    pub embedded: Point,
    /// A row of the table, or a node of the walkways.
    slot: u32,
}

type AllBounds = Arc<IdVec<WorkspaceId, Option<Bounds>>>;

pub struct Metric {
    bounds: AllBounds,
    measure: Measure,
    embedding_norm: Norm,
    /// The location of every workspace. It is empty for a crew's own measure, since there may be very many of those.
    locations: Vec<Option<Location>>,
    reversed: OnceLock<Arc<Metric>>,
}

enum Measure {
    Norm {
        anchor: Anchor,
        scale: Point,
    },
    Table {
        slots: FxHashMap<WorkspaceId, usize>,
        size: usize,
        rows: Vec<f64>,
    },
    /// The embedded point is the length along the curve, so a curve is as quick to measure as a norm.
    Curve(Curve),
    Route(Box<Walkways>),
}

fn all_bounds(project: &Project) -> AllBounds {
    Arc::new(project.workspaces.map(Workspace::bounds))
}

impl Metric {
    pub fn new(distance: &Distance, project: &Project) -> Self {
        Self::with_bounds(distance, project, all_bounds(project))
    }

    fn with_bounds(distance: &Distance, project: &Project, bounds: AllBounds) -> Self {
        let workspaces = &project.workspaces;
        let (measure, embedding_norm) = match distance {
            &Distance::Norm { norm, anchor, scale } => (Measure::Norm { anchor, scale }, norm),
            Distance::Table { workspaces, rows } => {
                let slots = workspaces.iter().copied().zip(0..).collect();
                (Measure::Table { slots, size: workspaces.len(), rows: rows.clone() }, Norm::Chebyshev)
            }
            &Distance::Curve(choice) => (Measure::Curve(Curve::new(choice, project.site_bounds())), Norm::Manhattan),
            Distance::Route(route) => {
                let walkways = Box::new(Walkways::new(route, workspaces));
                let norm = walkways.embedding_norm();
                (Measure::Route(walkways), norm)
            }
        };
        Self { bounds, measure, embedding_norm, locations: Vec::new(), reversed: OnceLock::new() }
    }

    /// The same measure with the direction of travel reversed. Only a table can differ from its reverse.
    pub fn reversed(self: &Arc<Self>) -> Arc<Self> {
        let Measure::Table { slots, size, rows } = &self.measure else { return Arc::clone(self) };
        let transposed = || {
            let rows = (0..rows.len()).map(|at| rows[at % size * size + at / size]).collect();
            Arc::new(Self {
                bounds: Arc::clone(&self.bounds),
                measure: Measure::Table { slots: slots.clone(), size: *size, rows },
                embedding_norm: self.embedding_norm,
                locations: Vec::new(),
                reversed: OnceLock::new(),
            })
        };
        Arc::clone(self.reversed.get_or_init(transposed))
    }

    /// Returns `None` if this measure gives no distances for the workspace.
    #[inline]
    pub fn locate(&self, workspace: WorkspaceId) -> Option<Location> {
        self.locations.get(workspace.index()).copied().unwrap_or_else(|| self.work_out_location(workspace))
    }

    fn work_out_location(&self, workspace: WorkspaceId) -> Option<Location> {
        let (embedded, slot) = match &self.measure {
            Measure::Norm { anchor, scale } => {
                let bounds = self.bounds[workspace]?;
                let point = if *anchor == Anchor::Corner { bounds.min } else { bounds.center() };
                (std::array::from_fn(|axis| point[axis] * scale[axis]), 0)
            }
            Measure::Table { slots, size, rows } => {
                let slot = *slots.get(&workspace)?;
                ([0, size / 2, size - 1].map(|landmark| rows[landmark * size + slot]), slot)
            }
            Measure::Curve(curve) => ([curve.place(self.bounds[workspace]?.center()).along, 0.0, 0.0], 0),
            Measure::Route(walkways) => walkways.node(workspace).map(|node| (walkways.embedded(node), node.index()))?,
        };
        Some(Location { embedded, slot: slot as u32 })
    }

    /// The connected component of a location. Two locations can reach each other only if theirs are the same.
    pub fn component(&self, location: &Location) -> usize {
        match &self.measure {
            Measure::Route(walkways) => walkways.component(node(location)).index(),
            _ => 0,
        }
    }

    /// What the user can do about a workspace that a crew cannot reach.
    pub fn remedy_for_unreachable(&self) -> &'static str {
        match self.measure {
            Measure::Norm { .. } | Measure::Curve(_) => {
                "Give it a shape, or measure distance by \"table\" or \"route\""
            }
            Measure::Table { .. } => "Add it to the distance table",
            Measure::Route(_) => "Add a passage that joins it to the rest of the route",
        }
    }

    /// The distance between the locations of two different workspaces, which must be in one component.
    #[inline]
    pub fn between(&self, from: &Location, to: &Location) -> f64 {
        match &self.measure {
            Measure::Norm { .. } | Measure::Curve(_) => self.embedded_distance(from, to),
            Measure::Table { size, rows, .. } => rows[from.slot as usize * size + to.slot as usize],
            Measure::Route(walkways) => walkways.distance(node(from), node(to)),
        }
    }

    /// Returns `None` if one workspace cannot be reached from the other.
    pub fn distance(&self, from: WorkspaceId, to: WorkspaceId) -> Option<f64> {
        if from == to {
            return Some(0.0);
        }
        let (from, to) = (self.locate(from)?, self.locate(to)?);
        (self.component(&from) == self.component(&to)).then(|| self.between(&from, &to))
    }

    #[inline]
    pub fn embedded_distance(&self, from: &Location, to: &Location) -> f64 {
        separation(self.embedding_norm, from.embedded, to.embedded)
    }

    /// The distance from an embedded point to the nearest point of a box in the embedding.
    #[inline]
    pub fn embedded_distance_to_box(&self, point: Point, region: &Bounds) -> f64 {
        let outside = |axis: usize| {
            let (below, above) = (region.min[axis] - point[axis], point[axis] - region.max[axis]);
            let gap = if below > above { below } else { above };
            if gap > 0.0 { gap } else { 0.0 }
        };
        length(self.embedding_norm, std::array::from_fn(outside))
    }

    /// Whether a distance in the embedding is never more than the true distance. A table need not obey geometry.
    pub fn embedding_is_lower_bound(&self) -> bool {
        !matches!(self.measure, Measure::Table { .. })
    }

    /// The way that a crew takes, for drawing; empty if an end has no shape. A curve is
    /// followed in at most `most_steps` straight lines.
    pub fn path(&self, from: WorkspaceId, to: WorkspaceId, most_steps: usize) -> Vec<Point> {
        let [Some(a), Some(b)] = [from, to].map(|end| self.bounds[end].map(|bounds| bounds.center())) else {
            return Vec::new();
        };
        let mut points = match (&self.measure, self.locate(from).zip(self.locate(to))) {
            (Measure::Route(walkways), Some((from, to))) => walkways.path(node(&from), node(&to)),
            (Measure::Curve(curve), _) => [a]
                .into_iter()
                .chain(curve.stretch(curve.place(a).rank, curve.place(b).rank, most_steps))
                .chain([b])
                .collect(),
            (Measure::Norm { .. }, _) if self.embedding_norm == Norm::Manhattan => {
                // Cover the ground on the lower level, so that nobody walks through the air between buildings.
                let low = a[2].min(b[2]);
                vec![a, [a[0], a[1], low], [b[0], a[1], low], [b[0], b[1], low], b]
            }
            _ => vec![a, b],
        };
        points.dedup();
        points
    }
}

fn node(location: &Location) -> NodeId {
    NodeId::new(location.slot as usize)
}

/// The measure of each resource; those without their own share the project's.
pub struct Metrics {
    shared: Arc<Metric>,
    own: IdVec<ResourceId, Option<Arc<Metric>>>,
}

impl Metrics {
    pub fn new(project: &Project) -> Self {
        let bounds = all_bounds(project);
        let metric = |distance| Metric::with_bounds(distance, project, Arc::clone(&bounds));
        let mut shared = metric(&project.distance);
        shared.locations = project.workspaces.ids().map(|workspace| shared.work_out_location(workspace)).collect();
        let own = project.resources.map(|resource| resource.distance.as_ref().map(metric).map(Arc::new));
        Self { shared: Arc::new(shared), own }
    }

    pub fn of_project(&self) -> &Metric {
        &self.shared
    }

    pub fn of(&self, resource: ResourceId) -> &Arc<Metric> {
        self.own[resource].as_ref().unwrap_or(&self.shared)
    }
}

/// Refuses the curves whose grids are past the limit.
pub fn check_grids(project: &Project, faults: &mut Faults) {
    let own = project.resources.iter().filter_map(|resource| Some((Some(resource), resource.distance.as_ref()?)));
    for (resource, distance) in [(None, &project.distance)].into_iter().chain(own) {
        if let Distance::Curve(curve) = distance
            && cell_counts(project.site_bounds(), curve.cell).iter().any(|&count| count > limits::CELLS)
        {
            let named = |resource: &Resource| message!["Resource ", Message::item(ItemKind::Resource, &resource.id)];
            let item = resource.map_or("The project".into(), named);
            let cause = format!(
                "its curve has more cells along one axis than the limit of {}",
                limits::with_commas(limits::CELLS as u64)
            );
            faults.add(Code::Limit, item, cause, message!["Make the ", Message::setting("cell"), " larger"]);
        }
    }
}
