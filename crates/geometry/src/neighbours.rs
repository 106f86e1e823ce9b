//! Overlaps as data: in pairs, and listed by workspace.

use model::*;

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Overlap {
    pub a: WorkspaceId,
    pub b: WorkspaceId,
    pub volume: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbour {
    pub workspace: WorkspaceId,
    /// The share of the neighbour that this workspace covers.
    pub covered: f64,
}

/// For each workspace that a task uses, this lists the workspace itself and then those that it overlaps.
pub struct Neighbours(Grouped<WorkspaceId, Neighbour>);

impl Neighbours {
    pub(crate) fn new(project: &Project, used: &IdVec<WorkspaceId, bool>, overlaps: &[Overlap]) -> Self {
        let own = used.ids().filter(|&id| used[id]).map(|workspace| (workspace, Neighbour { workspace, covered: 1.0 }));
        let others = overlaps.iter().flat_map(|&Overlap { a, b, volume }| {
            [(a, b), (b, a)].map(|(here, workspace)| {
                (here, Neighbour { workspace, covered: volume / project.workspaces[workspace].room() })
            })
        });
        Self(Grouped::new(used.len(), own.chain(others)))
    }

    /// The neighbours within a part of the site. `old` has the workspace that each new id stands for, or `None` if that
    /// id is not in use; `new` is its inverse.
    pub fn among(
        &self,
        old: impl Iterator<Item = Option<WorkspaceId>>,
        new: impl Fn(WorkspaceId) -> Option<WorkspaceId>,
    ) -> Self {
        let renumbered = |other: &Neighbour| Some(Neighbour { workspace: new(other.workspace)?, ..*other });
        Self(old.map(|old| old.map_or(&[][..], |old| self.of(old)).iter().filter_map(renumbered)).collect())
    }

    #[inline]
    pub fn of(&self, workspace: WorkspaceId) -> &[Neighbour] {
        &self.0[workspace]
    }
}
