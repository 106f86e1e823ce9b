//! Which workspaces overlap, and by how much.

use crate::neighbours::{Neighbours, Overlap};
use crate::site::{Geometry, Progress};
use crate::solids::TOUCHING;
use model::*;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::math::Vector;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy, BvhNode};
use std::sync::Arc;

fn in_use(project: &Project) -> IdVec<WorkspaceId, bool> {
    let mut used = IdVec::filled(project.workspaces.len(), false);
    // A task under way may have work left although its whole duration is zero.
    for task in project.tasks.iter().filter(|task| !task.is_milestone() || task.work_left() > WorkTime::ZERO) {
        for workspace in task.needs.iter().filter_map(|need| need.workspace).chain(task.workspace) {
            used[workspace] = !project.workspaces[workspace].is_unlimited;
        }
    }
    used
}

impl Geometry {
    /// Makes a geometry from what another worker has measured: the extents of the workspaces with a shape, and the
    /// overlaps in use. The result has no solids, and serves only for solving.
    pub fn as_measured(project: &mut Project, extents: Vec<Extent>, overlaps: Vec<Overlap>) -> Self {
        let shaped = project.workspaces.iter_mut().filter(|workspace| workspace.shape.is_some());
        for (workspace, extent) in shaped.zip(extents) {
            workspace.extent = Some(extent);
        }
        measure_floor_areas(&mut project.workspaces);
        let geometry = Self::default();
        let neighbours = Neighbours::new(project, &in_use(project), &overlaps);
        geometry.in_use.get_or_init(|| Ok((overlaps, Arc::new(neighbours))));
        geometry
    }
    /// Every overlap among the workspaces that are `wanted`, with `a < b`, in order.
    pub fn overlaps(
        &self,
        project: &Project,
        wanted: impl Fn(WorkspaceId) -> bool,
        progress: Progress,
    ) -> Result<Vec<Overlap>, Fault> {
        let solids: Vec<(WorkspaceId, Bounds)> = (project.workspaces.entries())
            .filter(|&(id, _)| wanted(id))
            .filter_map(|(id, workspace)| Some((id, workspace.bounds()?)))
            .collect();
        let boxes: Vec<Aabb> =
            solids.iter().map(|(_, bounds)| Aabb::new(Vector::from(bounds.min), Vector::from(bounds.max))).collect();
        let tree = Bvh::from_leaves(BvhBuildStrategy::Binned, &boxes);
        // Strict comparisons keep the many rooms that share only a wall out of the search.
        let reach_into = |a: &BvhNode, b: &BvhNode| a.mins().cmplt(b.maxs()).all() && b.mins().cmplt(a.maxs()).all();
        let pairs = tree
            .leaf_pairs(&tree, reach_into)
            .filter(|(a, b)| a < b)
            .map(|(a, b)| [a, b].map(|leaf| &solids[leaf as usize]));
        let pairs = pairs.filter(|[a, b]| a.1.intersection(b.1).volume() > TOUCHING).map(|[a, b]| [a.0, b.0]);
        let mut pairs: Vec<[WorkspaceId; 2]> = pairs.take(limits::OVERLAPS.most + 1).collect();
        limits::OVERLAPS.check(pairs.len())?;
        pairs.sort_unstable();
        let mut overlaps = Vec::with_capacity(pairs.len());
        for (done, &[a, b]) in pairs.iter().enumerate() {
            progress(done, pairs.len());
            let volume = self.common_volume(project, [a, b])?;
            if volume > 0.0 {
                overlaps.push(Overlap { a, b, volume });
            }
        }
        Ok(overlaps)
    }

    /// The overlaps among the workspaces that tasks use, as pairs and by workspace. They are found on the first call.
    pub fn overlaps_in_use(
        &self,
        project: &Project,
        progress: Progress,
    ) -> Result<&(Vec<Overlap>, Arc<Neighbours>), Fault> {
        let find = || {
            let used = in_use(project);
            let overlaps = self.overlaps(project, |workspace| used[workspace], progress)?;
            let neighbours = Neighbours::new(project, &used, &overlaps);
            Ok((overlaps, Arc::new(neighbours)))
        };
        self.in_use.get_or_init(find).as_ref().map_err(Fault::clone)
    }

    pub fn neighbours(&self, project: &Project) -> Result<&Arc<Neighbours>, Fault> {
        Ok(&self.overlaps_in_use(project, &mut |_, _| {})?.1)
    }
}
