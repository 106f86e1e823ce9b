//! Divides each crew into teams, one for each territory or for a few of them together.

use super::FlowModel;
use super::territories::Tours;
use crate::problem::{Problem, SLACK, common_divisor};
use model::*;

ids!(TeamId);

/// A team with this reach takes whichever of its tasks is ready first.
pub const ANY_REACH: u32 = u32::MAX;
/// A team's patience runs out over this last share of its time.
const SHARE_IN_A_HURRY: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Team {
    /// This is `None` for the team that gives their turns to the tasks that need only room.
    pub resource: Option<ResourceId>,
    /// The units that it starts with, and the most that it puts to work at once.
    pub stock: f64,
    pub units: f64,
    /// The smallest and the largest of its tasks' demands.
    pub least_demand: f64,
    pub most_demand: f64,
    /// It may pass over this many tasks that are not ready, to get to one that is.
    pub reach: u32,
    /// How many places in its queue the team passes over to save a metre.
    pub pull: f32,
    /// For each metre that it saves, a task waits so many ticks for a gang that is still at work nearer to it. This
    /// keeps the gangs of a team that serves several territories each in its own, for as long as there is work there.
    pub patience: f32,
    /// The patience runs out as this comes near, since the last tasks have no float to wait in.
    pub hurries_to: Instant,
    /// It does no work before this.
    pub arrives: Instant,
}

impl Team {
    /// The most tasks that it can work on at once.
    pub fn gangs(&self) -> u32 {
        (self.units / self.least_demand.max(1.0)).min(1e6) as u32
    }

    pub fn patience_at(&self, origin: Instant, now: Instant) -> f64 {
        let left = (self.hurries_to.0 - now.0) as f64 / (self.hurries_to.0 - origin.0).max(1) as f64;
        f64::from(self.patience) * (left / SHARE_IN_A_HURRY).clamp(0.0, 1.0)
    }
}

#[derive(Clone)]
pub struct Teams {
    pub all: IdVec<TeamId, Team>,
    /// The first team of each resource, then that of the tasks without any, and then the number of teams.
    firsts: Vec<u32>,
    territories: u32,
}

/// How a resource is used in one territory, or in several.
#[derive(Clone, Copy)]
struct Usage {
    work: f64,
    total: f64,
    least: f64,
    most: f64,
    /// The greatest common divisor of the demands. It is 0 if there are none.
    step: u32,
}

impl Usage {
    const NONE: Self = Self { work: 0.0, total: 0.0, least: f64::INFINITY, most: 0.0, step: 0 };

    fn with(self, other: &Self) -> Self {
        let step = common_divisor(self.step, other.step);
        let (work, total) = (self.work + other.work, self.total + other.total);
        Self { work, total, least: self.least.min(other.least), most: self.most.max(other.most), step }
    }
}

impl Teams {
    /// Gives each territory a team of every travelling resource that is large enough for that, and is not `shared`.
    /// The teams' sizes follow their work. They take their tasks strictly in turn.
    pub fn new(problem: &Problem, model: &FlowModel, tours: &Tours, shared: impl Fn(ResourceId) -> bool) -> Self {
        let usage = usage(problem, model, tours);
        let count = tours.len();
        let idle = Team {
            resource: None,
            stock: 0.0,
            units: 0.0,
            least_demand: 0.0,
            most_demand: 0.0,
            reach: ANY_REACH,
            pull: 0.0,
            patience: 0.0,
            hurries_to: Instant::NEVER,
            arrives: Instant::DAWN,
        };
        let mut teams = Self { all: IdVec::default(), firsts: vec![0], territories: count as u32 };
        for (resource, by_territory) in usage.entries() {
            let whole = by_territory.iter().fold(Usage::NONE, Usage::with);
            let capacity = units_of(problem, model, resource);
            let travels = problem.fleets[resource].is_some();
            let most_teams = if travels && !shared(resource) { (capacity / whole.most.max(1.0)) as usize } else { 1 };
            let mut parts = vec![Usage::NONE; most_teams.clamp(1, count)];
            for (territory, usage) in by_territory.iter().enumerate() {
                let part = territory * parts.len() / count;
                parts[part] = parts[part].with(usage);
            }
            let sizes = if travels { sizes(capacity, &parts) } else { vec![capacity] };
            for (usage, units) in parts.iter().zip(sizes) {
                let reach = if travels { 0 } else { ANY_REACH };
                let (least_demand, most_demand) = (usage.least.min(usage.most), usage.most);
                teams.all.push(Team {
                    resource: Some(resource),
                    stock: units,
                    units,
                    least_demand,
                    most_demand,
                    reach,
                    ..idle
                });
            }
            teams.firsts.push(teams.all.len() as u32);
        }
        tours.iter().for_each(|_| _ = teams.all.push(idle));
        teams.firsts.push(teams.all.len() as u32);
        teams
    }

    fn range(&self, resource: Option<ResourceId>) -> std::ops::Range<u32> {
        let at = resource.map_or(self.firsts.len() - 2, Id::index);
        self.firsts[at]..self.firsts[at + 1]
    }

    #[inline]
    pub fn serving(&self, resource: Option<ResourceId>, territory: u32) -> TeamId {
        let range = self.range(resource);
        let nth = match range.end - range.start {
            1 => 0,
            count if count == self.territories => territory,
            count => territory * count / self.territories,
        };
        TeamId::new((range.start + nth) as usize)
    }

    pub fn of(&self, resource: ResourceId) -> impl Iterator<Item = TeamId> + Clone + use<> {
        self.range(Some(resource)).map(|team| TeamId::new(team as usize))
    }

    /// Brings the teams' demands up to date, after locations have changed territory. It is false if a team is now too
    /// small for one of its tasks.
    pub fn suit(&mut self, problem: &Problem, model: &FlowModel, tours: &Tours) -> bool {
        let mut parts = self.all.map(|_| Usage::NONE);
        for (resource, by_territory) in usage(problem, model, tours).entries() {
            for (territory, usage) in (0..).zip(by_territory) {
                let team = self.serving(Some(resource), territory);
                parts[team] = parts[team].with(usage);
            }
        }
        self.all.iter_mut().zip(parts.iter()).all(|(team, usage)| {
            (team.least_demand, team.most_demand) = (usage.least.min(usage.most), usage.most);
            team.most_demand <= team.units + SLACK
        })
    }
}

fn units_of(problem: &Problem, model: &FlowModel, resource: ResourceId) -> f64 {
    if problem.fleets[resource].is_none() {
        return problem.resources[resource].capacity;
    }
    model.work.sources[resource].iter().map(|source| f64::from(source.units)).sum()
}

fn usage(problem: &Problem, FlowModel { work, site }: &FlowModel, tours: &Tours) -> IdVec<ResourceId, Vec<Usage>> {
    let mut territory_of = site.loads.map(|_| 0);
    for (territory, tour) in tours.iter().enumerate() {
        tour.iter().for_each(|&location| territory_of[location] = territory);
    }
    let mut usage = problem.resources.map(|_| vec![Usage::NONE; tours.len()]);
    for task in work.tasks.ids() {
        for demand in &work.demands[task] {
            let units = demand.units;
            let work = units * problem.job(task).duration.0 as f64;
            let own = &mut usage[demand.resource][territory_of[site.location_of[task]]];
            *own = own.with(&Usage { work, total: units, least: units, most: units, step: units as u32 });
        }
    }
    usage
}

/// Each team gets enough for its largest task. The other units go, a gang at a time, to the team with the most work
/// for its size.
fn sizes(capacity: f64, parts: &[Usage]) -> Vec<f64> {
    let work: f64 = parts.iter().map(|part| part.work).sum();
    let mut left = capacity - parts.iter().map(|part| part.most).sum::<f64>();
    if work == 0.0 || parts.iter().map(|part| part.total).sum::<f64>() <= capacity {
        return parts.iter().map(|part| part.total).collect();
    }
    // Most of the units are dealt out at once, since there may be very many.
    let to_deal = left;
    let first_size = |part: &Usage| {
        let step = part.step.max(1) as f64;
        let fair = ((to_deal * part.work / work - part.most).clamp(0.0, part.total - part.most) / step).floor() * step;
        left -= fair;
        part.most + fair
    };
    let mut sizes: Vec<f64> = parts.iter().map(first_size).collect();
    loop {
        let can_grow = |&at: &usize| parts[at].step as f64 <= left && sizes[at] < parts[at].total;
        let pressure = |&at: &usize| parts[at].work / sizes[at];
        let Some(at) = (0..parts.len()).filter(can_grow).max_by(|a, b| pressure(a).total_cmp(&pressure(b))) else {
            return sizes;
        };
        let step = (parts[at].step as f64) * (left / parts[at].step as f64 / (4 * parts.len()) as f64).floor().max(1.0);
        sizes[at] += step;
        left -= step;
    }
}
