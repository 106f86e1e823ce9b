//! How much of a workspace each task takes up.

use crate::{Congestion, Need, Project, Task, WorkspaceId};

/// The share of a workspace that one task takes up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Use {
    pub workspace: WorkspaceId,
    pub density: f64,
    /// The share of the task's time for which it does; only [`Congestion::Averaged`] heeds it.
    pub presence: f64,
}

impl Project {
    /// Each claim that a task makes on space: its fill, then its needs. A milestone makes none. Crews that want more
    /// floor area than is left squeeze in, and so have the place to themselves.
    pub fn uses<'a>(&'a self, task: &'a Task) -> impl Iterator<Item = Use> + Clone + 'a {
        let own = if task.is_milestone() { None } else { task.workspace };
        let squeeze = self.squeeze(task);
        let crews = task.held().iter().filter_map(move |need| {
            let (workspace, [by_volume, by_area]) = self.densities(task, need)?;
            Some(Use { workspace, density: by_volume + by_area * squeeze, presence: need.presence })
        });
        let all = own.map(|workspace| Use { workspace, density: task.fill, presence: 1.0 }).into_iter().chain(crews);
        all.filter(|usage| !self.workspaces[usage.workspace].is_unlimited)
    }

    /// The density of a use as the project's rule on congestion counts it.
    pub fn counted_density(&self, usage: Use) -> f64 {
        if self.congestion == Congestion::Averaged { usage.density * usage.presence } else { usage.density }
    }

    /// The share of the floor area that its crews want which a task gets.
    pub fn squeeze(&self, task: &Task) -> f64 {
        if task.held().iter().all(|need| self.resources[need.resource].unit_area == 0.0) {
            return 1.0;
        }
        let densities = task.held().iter().filter_map(|need| self.densities(task, need));
        let [taken, wanted] = densities.fold([task.fill, 0.0], |sum, (_, more)| [sum[0] + more[0], sum[1] + more[1]]);
        if wanted > 0.0 { ((1.0 - taken) / wanted).clamp(0.0, 1.0) } else { 1.0 }
    }

    /// The workspace of a need, and the share of it that the need takes by volume and by floor area.
    fn densities(&self, task: &Task, need: &Need) -> Option<(WorkspaceId, [f64; 2])> {
        let id = task.workspace_of(need)?;
        let crew = &self.resources[need.resource];
        let workspace = &self.workspaces[id];
        let by_area = workspace.floor_area.map_or(0.0, |area| need.units * crew.unit_area / area);
        Some((id, [need.units * crew.unit_volume / workspace.room(), by_area]))
    }
}
