//! Splits a plan into parts that share no link, team or room. A change to one part is tried on that part alone.

use super::FlowModel;
use super::plan::Plan;
use super::site::LocationId;
use super::teams::TeamId;
use super::work::{Group, Role};
use crate::problem::Problem;
use model::*;

/// Sets of numbers that can be joined. The smallest member stands for each.
pub struct Clusters(Vec<usize>);

impl Clusters {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn first_of(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first_of(a), self.first_of(b));
        self.0[a.max(b)] = a.min(b);
    }
}

#[derive(Default)]
pub struct Part {
    pub territories: Vec<usize>,
    pub teams: Vec<TeamId>,
    /// Both lists respect the links. The second has the tasks of [`Role::After`] that the first ones lead to.
    pub tasks: Vec<TaskId>,
    pub after: Vec<TaskId>,
}

/// What follows from a plan's territories. It stays the same while tours, leads and the teams' settings change.
pub struct Parts {
    pub all: Vec<Part>,
    pub territory_of: IdVec<TaskId, u32>,
    /// The team that gives each task its turn.
    pub team_of: IdVec<TaskId, TeamId>,
    /// The units that each team starts with.
    pub sources: IdVec<TeamId, Vec<Group>>,
}

impl Parts {
    pub fn new(problem: &Problem, model: &FlowModel, plan: &Plan) -> Self {
        let FlowModel { work, site } = model;
        let mut by_location: IdVec<LocationId, u32> = site.loads.map(|_| 0);
        for (territory, tour) in (0..).zip(&plan.tours) {
            tour.iter().for_each(|&location| by_location[location] = territory);
        }
        let territory_of = site.location_of.map(|&location| by_location[location]);
        let team_of: IdVec<TaskId, TeamId> =
            work.tasks.ids().map(|task| plan.teams.serving(site.crew_of[task], territory_of[task])).collect();

        let mut clusters = Clusters::new(plan.tours.len());
        for &[a, b] in &site.couplings {
            clusters.join(by_location[a] as usize, by_location[b] as usize);
        }
        let mut homes = plan.teams.all.map(|_| None);
        for (task, &territory) in territory_of.entries().filter(|&(task, _)| work.tasks[task].competes) {
            let teams = work.demands[task].iter().map(|demand| plan.teams.serving(Some(demand.resource), territory));
            for team in teams.chain([team_of[task]]) {
                clusters.join(territory as usize, *homes[team].get_or_insert(territory as usize));
            }
        }

        let mut all: Vec<Part> = Vec::new();
        let mut part_of = vec![0; plan.tours.len()];
        for territory in 0..plan.tours.len() {
            let first = clusters.first_of(territory);
            part_of[territory] = if first == territory { all.len() } else { part_of[first] };
            if first == territory {
                all.push(Part::default());
            }
            all[part_of[territory]].territories.push(territory);
        }
        for (team, home) in homes.entries().filter_map(|(team, home)| Some((team, (*home)?))) {
            all[part_of[home]].teams.push(team);
        }
        for &task in problem.timing.network.order.iter().filter(|&&task| work.tasks[task].role == Role::Core) {
            all[part_of[territory_of[task] as usize]].tasks.push(task);
        }
        let mut last_reached_by = work.tasks.map(|_| usize::MAX);
        for (number, part) in all.iter_mut().enumerate() {
            let mut pending = part.tasks.clone();
            while let Some(task) = pending.pop() {
                for &(next, _) in work.followers[task].iter().filter(|(next, _)| work.tasks[*next].role == Role::After)
                {
                    if std::mem::replace(&mut last_reached_by[next], number) != number {
                        part.after.push(next);
                        pending.push(next);
                    }
                }
            }
            part.after.sort_unstable_by_key(|&task| work.tasks[task].rank);
        }
        Self { all, sources: deal_sources(problem, model, plan, &territory_of), territory_of, team_of }
    }
}

/// Each team takes the units that are already at work in its territory, and then those nearest to where it begins.
fn deal_sources(
    problem: &Problem,
    model: &FlowModel,
    plan: &Plan,
    territory_of: &IdVec<TaskId, u32>,
) -> IdVec<TeamId, Vec<Group>> {
    let mut dealt = plan.teams.all.map(|_| Vec::new());
    let mut wanted = plan.teams.all.map(|team| team.stock as u32);
    for (resource, fleet) in problem.fleets.entries().filter_map(|(resource, fleet)| Some((resource, fleet.as_ref()?)))
    {
        let mut sources = model.work.sources[resource].clone();
        let mut offers = Vec::new();
        for (territory, tour) in (0..).zip(&plan.tours) {
            let first = model.site.places.as_ref().and_then(|places| places.stops[tour[0]].workspace.get());
            let first = fleet.stop_at(first.filter(|&workspace| fleet.is_in_reach(workspace)));
            for (at, source) in sources.iter().enumerate() {
                let from = &fleet.stops[source.stop];
                let is_stranger = from.task.get().is_none_or(|task| territory_of[task] != territory);
                offers.push((
                    is_stranger,
                    source.since,
                    fleet.distance(from, &first),
                    plan.teams.serving(Some(resource), territory),
                    at,
                ));
            }
        }
        offers.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
        for (.., team, at) in offers {
            let units = sources[at].units.min(wanted[team]);
            if units > 0 {
                dealt[team].push(Group { units, ..sources[at] });
                sources[at].units -= units;
                wanted[team] -= units;
            }
        }
    }
    dealt
}
