//! Which workspaces overlap, and by how much.

use crate::model::*;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::math::Vector;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy};

/// Solids with no more than this in common, in m³, only touch.
const TOUCHING: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlap {
    pub a: WorkspaceId,
    pub b: WorkspaceId,
    pub volume: f64,
}

fn common_volume(a: &Workspace, b: &Workspace) -> Option<f64> {
    Some(a.bounds()?.intersection(b.bounds()?).volume()).filter(|&volume| volume > TOUCHING)
}

/// The share of `covered` that lies in `cover`.
pub fn share_covered(project: &Project, covered: WorkspaceId, cover: WorkspaceId) -> f64 {
    if covered == cover {
        return 1.0;
    }
    let covered = &project.workspaces[covered];
    common_volume(covered, &project.workspaces[cover]).map_or(0.0, |volume| volume / covered.room())
}

/// Every overlap among the workspaces that are `wanted`, with `a < b`, in order.
pub fn overlapping_pairs(project: &Project, wanted: impl Fn(WorkspaceId) -> bool) -> Result<Vec<Overlap>, Fault> {
    let solids: Vec<(WorkspaceId, Bounds)> = (project.workspaces.entries())
        .filter(|&(id, _)| wanted(id))
        .filter_map(|(id, workspace)| Some((id, workspace.bounds()?)))
        .collect();
    let boxes: Vec<Aabb> =
        solids.iter().map(|(_, bounds)| Aabb::new(Vector::from(bounds.min), Vector::from(bounds.max))).collect();
    let tree = Bvh::from_leaves(BvhBuildStrategy::Binned, &boxes);
    let mut overlaps = Vec::new();
    for (&(a, _), own) in solids.iter().zip(&boxes) {
        let first = overlaps.len();
        // Strict comparisons keep the many rooms that share only a wall out of the search.
        let reaches_into = |min: Vector, max: Vector| min.cmplt(own.maxs).all() && own.mins.cmplt(max).all();
        for leaf in tree.leaves(|node| reaches_into(node.mins(), node.maxs())) {
            let b = solids[leaf as usize].0;
            if a < b {
                let volume = common_volume(&project.workspaces[a], &project.workspaces[b]);
                overlaps.extend(volume.map(|volume| Overlap { a, b, volume }));
            }
        }
        overlaps[first..].sort_unstable_by_key(|overlap| overlap.b);
        limits::OVERLAPS.check(overlaps.len())?;
    }
    Ok(overlaps)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbour {
    pub workspace: WorkspaceId,
    /// The share of the neighbour that this workspace covers.
    pub covered: f64,
}

/// For each workspace that a task uses, those that it overlaps, itself first.
pub struct Neighbours(Grouped<WorkspaceId, Neighbour>);

impl Neighbours {
    pub fn new(project: &Project) -> Result<Self, Fault> {
        let mut used = IdVec::filled(project.workspaces.len(), false);
        project.tasks.iter().flat_map(|task| project.uses(task)).for_each(|usage| used[usage.workspace] = true);
        let overlaps = overlapping_pairs(project, |workspace| used[workspace])?;
        let own = used.ids().filter(|&id| used[id]).map(|workspace| (workspace, Neighbour { workspace, covered: 1.0 }));
        let others = overlaps.iter().flat_map(|&Overlap { a, b, volume }| {
            [(a, b), (b, a)].map(|(here, workspace)| {
                (here, Neighbour { workspace, covered: volume / project.workspaces[workspace].room() })
            })
        });
        Ok(Self(Grouped::new(used.len(), own.chain(others))))
    }

    #[inline]
    pub fn of(&self, workspace: WorkspaceId) -> &[Neighbour] {
        &self.0[workspace]
    }
}
