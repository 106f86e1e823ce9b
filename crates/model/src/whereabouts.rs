//! Where the units of travelling crews are when the work that is left begins.

use crate::*;
use std::cmp::Reverse;
use std::collections::BTreeMap;

impl Project {
    /// The depots of each resource, or the places where its units last worked if it has begun.
    ///
    /// Progress does not say which units did a task. So they are taken to be at the tasks that are under way, then at
    /// those that finished last, and in the depots only if there are still more.
    pub fn whereabouts(&self) -> IdVec<ResourceId, Vec<Depot>> {
        let mut visits = self.resources.map(|_| Vec::new());
        for task in self.tasks.iter().filter(|task| !task.planning.role.stretches()) {
            let Some(actuals) = task.planning.actuals else { continue };
            for need in task.held().iter().filter(|need| self.resources[need.resource].travels()) {
                let depot = task.workspace_of(need).map(|workspace| Depot { workspace, units: need.units });
                visits[need.resource].extend(depot.map(|depot| (actuals.finish.unwrap_or(Instant::NEVER), depot)));
            }
        }
        let of_crew = |(crew, resource): (ResourceId, &Resource)| {
            let mut visits = std::mem::take(&mut visits[crew]);
            visits.sort_by_key(|&(finish, _)| Reverse(finish));
            let distance = resource.distance.as_ref().unwrap_or(&self.distance);
            let places = visits.into_iter().map(|(_, depot)| depot);
            spread(resource, places.filter(|depot| self.can_measure_from(depot.workspace, distance)))
        };
        self.resources.entries().map(of_crew).collect()
    }

    /// Finished work may lie in a place that no distance is known from, and must not keep the rest from being scheduled.
    fn can_measure_from(&self, place: WorkspaceId, distance: &Distance) -> bool {
        match distance {
            Distance::Norm { .. } | Distance::Curve(_) => self.workspaces[place].shape.is_some(),
            Distance::Table { workspaces, .. } => workspaces.contains(&place),
            Distance::Route(route) => {
                route.passages.iter().any(|passage| passage.between.contains(&PassageEnd::Workspace(place)))
            }
        }
    }
}

/// Fills the places in turn, and then the crew's depots. A crew with no depots has its spare units at the first place.
fn spread(resource: &Resource, places: impl Iterator<Item = Depot>) -> Vec<Depot> {
    let mut places = places.peekable();
    let Some(first) = places.peek() else { return resource.depots.clone() };
    let spare = Depot { workspace: first.workspace, units: resource.capacity };
    let mut units_at = BTreeMap::<WorkspaceId, f64>::new();
    let mut left = resource.capacity;
    for Depot { workspace, units } in places.chain(resource.depots.iter().cloned()).chain([spare]) {
        *units_at.entry(workspace).or_default() += units.min(left);
        left -= units.min(left);
        if left <= 0.0 {
            break;
        }
    }
    units_at.into_iter().map(|(workspace, units)| Depot { workspace, units }).collect()
}
