//! The part of the rules on space that no pass changes.

use super::task_data::{Places, SLACK, TaskData};
use geometry::Neighbours;
use instance::{Infeasibility, SpaceRules};
use model::*;
use std::sync::Arc;

/// What a task does to one workspace while it runs.
#[derive(Clone, Copy)]
pub struct Claim {
    pub workspace: WorkspaceId,
    pub load: f64,
    /// Whether the task works in the workspace, and does not just reach into it.
    pub is_own: bool,
}

pub struct Layout {
    pub neighbours: Arc<Neighbours>,
    /// Only these workspaces could ever be overfilled, so only their load is tracked.
    pub is_tight: IdVec<WorkspaceId, bool>,
    /// The tag that every task carries. `exclusive` is this tag being incompatible with itself.
    pub any: TagId,
    /// For each tag, those that it must be kept apart from.
    pub opposed: Grouped<TagId, TagId>,
}

impl Layout {
    pub fn new(rules: &SpaceRules) -> Self {
        let any = TagId::new(rules.tag_count);
        let exclusive = (rules.congestion == Congestion::Exclusive).then_some([None, None]);
        let pairs = rules.incompatible.iter().copied().chain(exclusive).map(|pair| pair.map(|tag| tag.unwrap_or(any)));
        let opposed = Grouped::new(any.index() + 1, pairs.flat_map(|[a, b]| [(a, b), (b, a)]));

        let mut densities = rules.volumes.map(|_| 0.0);
        for &(workspace, density) in rules.places.items() {
            densities[workspace] += density;
        }
        let mut loads = rules.volumes.map(|_| 0.0);
        for (workspace, density) in densities.entries() {
            for other in rules.neighbours.of(workspace) {
                loads[other.workspace] += density * other.covered;
            }
        }
        let is_tight = loads.map(|&load| load > 1.0 + SLACK && exclusive.is_none());
        Self { neighbours: Arc::clone(&rules.neighbours), is_tight, any, opposed }
    }

    /// Whether space can delay anything.
    pub fn binds(&self) -> bool {
        self.opposed.item_count() > 0 || self.is_tight.contains(&true)
    }

    /// One claim for each workspace that the task uses or overlaps.
    pub fn claims(&self, places: &Places, claims: &mut Vec<Claim>) {
        claims.clear();
        for &(workspace, density) in places {
            claims.extend(self.neighbours.of(workspace).iter().map(|other| Claim {
                workspace: other.workspace,
                load: density * other.covered,
                is_own: other.workspace == workspace,
            }));
        }
        if places.len() > 1 {
            claims.sort_by_key(|claim| claim.workspace);
            claims.dedup_by(|next, kept| {
                let is_same = next.workspace == kept.workspace;
                if is_same {
                    kept.load += next.load;
                    kept.is_own = kept.is_own || next.is_own;
                }
                is_same
            });
        }
    }

    /// Refuses each task that is too much for its own workspace.
    pub fn check_overfilling(&self, task_data: &IdVec<TaskId, TaskData>, faults: &mut Vec<Infeasibility>) {
        let mut claims = Vec::new();
        for (task, TaskData { places, .. }) in task_data.entries() {
            if places.iter().map(|(_, density)| density).sum::<f64>() <= 1.0 {
                continue;
            }
            self.claims(places, &mut claims);
            for claim in claims.iter().filter(|claim| claim.is_own && claim.load > 1.0 + TOLERANCE) {
                faults.push(Infeasibility::Overfilled { task, workspace: claim.workspace, load: claim.load });
            }
        }
    }
}
