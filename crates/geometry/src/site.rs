//! The solids of a project's workspaces, and all that has been worked out about them.

use crate::neighbours::{Neighbours, Overlap};
use crate::references::build_order;
use crate::solids::{OverlapCache, Region, Resolution, ShapeFault, Solid, SolidBuilder, TOUCHING};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// A callback that is told how many steps of a long job are done, and how many there are.
pub type Progress<'a> = &'a mut dyn FnMut(usize, usize);

/// The overlaps among the workspaces that tasks use, as pairs and by workspace.
type OverlapsInUse = (Vec<Overlap>, Arc<Neighbours>);

/// The extent of a faulty shape. It overlaps nothing and cannot be overfilled, so it causes no further faults.
const FAULTY_EXTENT: Extent = Extent { bounds: Bounds { min: [0.0; 3], max: [0.0; 3] }, volume: f64::INFINITY };

/// The solids and overlaps of one project. It must be made again after that project has changed.
#[derive(Default)]
pub struct Geometry {
    /// A plain box has a solid here only if another shape refers to it, because most sites have very many of them.
    solids: FxHashMap<WorkspaceId, Arc<Solid>>,
    cache: Mutex<OverlapCache>,
    pub(crate) in_use: OnceLock<Result<OverlapsInUse, Fault>>,
}

impl std::fmt::Debug for Geometry {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Geometry").finish_non_exhaustive()
    }
}

impl Geometry {
    /// As [`Self::new`], for a project that should have no faulty shape.
    pub fn anew(project: &mut Project, earlier: &Self) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        let geometry = Self::new(project, earlier, &mut faults, &mut |_, _| {})?;
        faults.or(geometry)
    }

    /// Gives each workspace with a shape its extent. Solids and overlaps that `earlier` knows are
    /// not worked out again. Only a limit ends the work; other faults are added to `faults`.
    pub fn new(project: &mut Project, earlier: &Self, faults: &mut Faults, progress: Progress) -> Result<Self, Fault> {
        let order = build_order(&project.workspaces, faults)?;
        for workspace in project.workspaces.iter_mut() {
            workspace.extent = workspace.shape.as_ref().map(|shape| match *shape {
                Shape::Box(bounds) => Extent { bounds, volume: bounds.volume() },
                _ => FAULTY_EXTENT,
            });
        }
        let mut builder = SolidBuilder::reusing(earlier.solids.values());
        for (done, &id) in order.iter().enumerate() {
            progress(done, order.len());
            let workspace = &mut project.workspaces[id];
            let mut has_its_parts = true;
            let Some(shape) = &workspace.shape else { continue };
            shape.walk(&mut |part| {
                has_its_parts &= !matches!(part, Shape::Workspace(other) if !builder.of_workspaces.contains_key(other))
            });
            if !has_its_parts {
                continue;
            }
            match builder.make(shape) {
                Ok(Some(solid)) => {
                    workspace.extent = Some(solid.extent);
                    builder.of_workspaces.insert(id, solid);
                }
                Ok(None) => faults.push(shape_fault(workspace, empty(shape))),
                Err(fault) => faults.push(shape_fault(workspace, fault)),
            }
        }
        measure_floor_areas(&mut project.workspaces);
        let mut geometry = Self { solids: builder.of_workspaces, ..Self::default() };
        if !earlier.solids.is_empty() {
            let keys: FxHashSet<_> =
                project.workspaces.ids().filter_map(|id| Some(geometry.solid(project, id)?.key)).collect();
            geometry.cache = Mutex::new(earlier.cache().restricted_to(|key| keys.contains(key)));
        }
        Ok(geometry)
    }

    fn cache(&self) -> MutexGuard<'_, OverlapCache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn solid(&self, project: &Project, id: WorkspaceId) -> Option<Arc<Solid>> {
        self.solids.get(&id).cloned().or_else(|| plain_box(&project.workspaces[id]).map(SolidBuilder::cuboid))
    }

    /// The volume that two different workspaces share. It is 0 if they only touch.
    pub fn common_volume(&self, project: &Project, pair: [WorkspaceId; 2]) -> Result<f64, Fault> {
        if let [Some(a), Some(b)] = pair.map(|id| plain_box(&project.workspaces[id])) {
            let volume = a.intersection(b).volume();
            return Ok(if volume > TOUCHING { volume } else { 0.0 });
        }
        let [Some(a), Some(b)] = pair.map(|id| self.solid(project, id)) else { return Ok(0.0) };
        self.cache().common_volume(&a, &b).map_err(|fault| overlap_fault(project, pair, fault))
    }

    /// What a workspace covers in plan; empty if it has no shape.
    pub fn footprint(&self, project: &Project, id: WorkspaceId) -> Region {
        let workspace = &project.workspaces[id];
        let by_mesh = || Some(Region::under(&self.solids.get(&id)?.mesh(Resolution::Drawn).ok()??));
        let by_bounds = || Region::of_upright(&Shape::Box(workspace.bounds()?));
        workspace.shape.as_ref().and_then(Region::of_upright).or_else(by_mesh).or_else(by_bounds).unwrap_or_default()
    }

    /// The solid that two workspaces have in common, for drawing.
    pub fn common_mesh(&self, project: &Project, pair: [WorkspaceId; 2]) -> Result<Mesh, Fault> {
        let [Some(a), Some(b)] = pair.map(|id| self.solid(project, id)) else { return Ok(Mesh::default()) };
        Solid::common_mesh(&[a, b]).map_err(|fault| overlap_fault(project, pair, fault))
    }

    /// Passes `take` a mesh to draw for each workspace that is not a box, in order. The more there are, the fewer
    /// facets each gets.
    pub fn meshes(
        &self,
        project: &Project,
        progress: Progress,
        mut take: impl FnMut(WorkspaceId, Mesh),
    ) -> Result<(), Fault> {
        const MOST_DRAWN_SMOOTH: usize = 400;
        let shaped = project.workspaces.entries().filter(|(_, workspace)| plain_box(workspace).is_none());
        let solids: Vec<_> = shaped.filter_map(|(id, _)| Some((id, self.solids.get(&id)?))).collect();
        let resolution = if solids.len() <= MOST_DRAWN_SMOOTH { Resolution::Drawn } else { Resolution::Rough };
        for (done, &(id, solid)) in solids.iter().enumerate() {
            progress(done, solids.len());
            if let Some(mesh) = solid.mesh(resolution).map_err(|fault| shape_fault(&project.workspaces[id], fault))? {
                take(id, mesh);
            }
        }
        Ok(())
    }
}

/// Measures a shape that refers to no workspace. Returns `None` if it is faulty or empty.
pub fn extent_of(shape: &Shape) -> Option<Extent> {
    Some(SolidBuilder::default().make(shape).ok()??.extent)
}

/// The closed, outward-facing surface of a shape. Returns `None` if it is faulty, empty or a box.
pub fn surface_of(shape: &Shape) -> Option<Mesh> {
    SolidBuilder::default().make(shape).ok()??.mesh(Resolution::Usual).ok()?
}

fn plain_box(workspace: &Workspace) -> Option<Bounds> {
    if let Some(Shape::Box(bounds)) = workspace.shape { Some(bounds) } else { None }
}

fn shape_fault(workspace: &Workspace, ShapeFault { cause, remedy }: ShapeFault) -> Fault {
    Fault::new(Code::Shape, workspace.subject(), cause, remedy)
}

fn overlap_fault(project: &Project, [a, b]: [WorkspaceId; 2], fault: ShapeFault) -> Fault {
    let other = Message::item(ItemKind::Workspace, &project.workspaces[b].id);
    let cause = message!["its overlap with ", other, " is not known, because ", fault.cause];
    shape_fault(&project.workspaces[a], ShapeFault { cause, ..fault })
}

fn empty(shape: &Shape) -> ShapeFault {
    let (why, remedy) = match shape {
        Shape::Placed { shape, .. } => return empty(shape),
        Shape::Combined(Operation::Intersection, _) => {
            ("the shapes of its intersection have no volume in common", "Move them so that they overlap")
        }
        Shape::Combined(Operation::Difference, _) => {
            ("its difference takes away all of the first shape", "Put the shape to keep first, and cut less from it")
        }
        Shape::Prism { holes, .. } if !holes.is_empty() => {
            ("the holes of its prism cover all of it", "Make the holes smaller than the outline")
        }
        _ => ("it has no volume", "Give it some size along all three axes"),
    };
    ShapeFault { cause: message!["its shape is empty: ", why], remedy }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overlap_is_worked_out_again_only_when_one_of_its_shapes_changes() {
        let cone = |x| Shape::Round(Round { kind: RoundKind::Cone, at: [x, 0.0, 0.0], radius: 3.0, height: 5.0 });
        let site = |last| {
            let hall = Shape::Box(Bounds { min: [-9.0, -9.0, 1.0], max: [1.0, 9.0, 9.0] });
            let last_cone = Box::new(Shape::Workspace(WorkspaceId::new(3)));
            let copy = Shape::Placed { shape: last_cone, rotate: [0.0; 3], shift: [4.0, 0.0, 0.0] };
            let shapes = [hall, cone(0.0), cone(4.5), cone(last), copy];
            let workspaces = shapes.into_iter().map(|shape| Workspace { shape: Some(shape), ..Workspace::default() });
            Project { workspaces: workspaces.collect(), ..Project::default() }
        };
        let misses = |project: &Project, geometry: &Geometry| {
            geometry.overlaps(project, |_| true, &mut |_, _| {}).unwrap();
            geometry.cache().misses
        };
        let mut first = site(9.0);
        let earlier = Geometry::anew(&mut first, &Geometry::default()).unwrap();
        assert_eq!(misses(&first, &earlier), 4);
        assert_eq!(misses(&first, &earlier), 4);
        for (last, expected) in [(9.0, 0), (9.5, 2)] {
            let mut project = site(last);
            let geometry = Geometry::new(&mut project, &earlier, &mut Faults::default(), &mut |_, _| {}).unwrap();
            assert_eq!(misses(&project, &geometry), expected);
        }
    }
}
