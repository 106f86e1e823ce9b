//! The random changes that the search tries on a plan.

use super::FlowModel;
use super::parts::Part;
use super::plan::Plan;
use super::site::{LocationId, Site};
use super::teams::{ANY_REACH, Team, TeamId};
use crate::problem::Problem;
use crate::random::Random;
use model::*;
use std::ops::Range;

/// A step of a tour that is this many times the usual one, such as a stair, ends a run.
const LONG_STEP: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Reverses a stretch of a tour: the 2-opt move.
    Reverse,
    /// Moves a stretch to another place in its tour: the or-opt move.
    Shift,
    Swap,
    /// Reverses each run of a stretch, so that the crews cross its floors the other way.
    Mirror,
    /// Gives one task an earlier or a later turn.
    Lead,
    /// The same for one crew's tasks in one location, or for all that follows a task there.
    Visit,
    Reach,
    Size,
    Arrival,
    /// This and the kinds below may reach into other parts. It gives all the tasks of a stage another lead.
    Stage,
    /// Gives all the teams of a crew the reach of one of them, a little changed.
    CrewReach,
    /// Changes the patience of one team or of all, or the time by which it runs out.
    Patience,
    LendUnits,
    MoveLocations,
}

impl Kind {
    pub const ALL: [Self; 14] = [
        Self::Reverse,
        Self::Shift,
        Self::Swap,
        Self::Mirror,
        Self::Lead,
        Self::Visit,
        Self::Reach,
        Self::Size,
        Self::Arrival,
        Self::Stage,
        Self::CrewReach,
        Self::Patience,
        Self::LendUnits,
        Self::MoveLocations,
    ];
}

/// What a change replaced.
pub enum Undo {
    Tour(usize, Vec<LocationId>),
    Leads(Vec<(TaskId, f32)>),
    Team(TeamId, Team),
    /// The change may have touched any part.
    Whole(Box<Plan>),
}

impl Undo {
    pub fn apply(self, plan: &mut Plan) {
        match self {
            Self::Tour(territory, tour) => plan.tours[territory] = tour,
            Self::Leads(leads) => leads.into_iter().for_each(|(task, lead)| plan.leads[task] = lead),
            Self::Team(team, settings) => plan.teams.all[team] = settings,
            Self::Whole(whole) => *plan = *whole,
        }
    }
}

pub struct Changer<'a> {
    problem: &'a Problem,
    model: &'a FlowModel,
    pub random: Random,
    tasks_in: Grouped<LocationId, TaskId>,
}

impl<'a> Changer<'a> {
    pub fn new(problem: &'a Problem, model: &'a FlowModel, seed: u64) -> Self {
        let located = model.site.location_of.entries().map(|(task, &location)| (location, task));
        Self { problem, model, random: Random::new(seed), tasks_in: Grouped::new(model.site.loads.len(), located) }
    }

    /// Makes one change to a part that ends at `makespan`. Returns `None` if it finds none of that kind to make.
    pub fn change(&mut self, kind: Kind, plan: &mut Plan, part: &Part, makespan: WorkTime) -> Option<Undo> {
        let territory = self.random.pick(&part.territories)?;
        match kind {
            Kind::Reverse | Kind::Shift | Kind::Swap | Kind::Mirror => self.change_tour(kind, plan, territory),
            Kind::Lead | Kind::Visit => self.change_leads(kind, plan, part, makespan),
            Kind::Reach | Kind::Size | Kind::Arrival => self.change_team(kind, plan, part, makespan),
            Kind::Stage => self.change_stage(plan, part, makespan),
            Kind::CrewReach => self.change_crew(plan, part, makespan),
            Kind::Patience => self.change_patience(plan, part, makespan),
            Kind::LendUnits => self.lend_units(plan, part),
            Kind::MoveLocations => self.move_locations(plan, territory),
        }
    }

    /// Makes a few changes of the kind, and keeps the one that walks least. That costs little beside a run.
    fn change_tour(&mut self, kind: Kind, plan: &mut Plan, territory: usize) -> Option<Undo> {
        let site = &self.model.site;
        let tour = &plan.tours[territory];
        if tour.len() < 2 || plan.tour_time == 0.0 {
            return None;
        }
        let by_runs = kind == Kind::Mirror || self.random.chance(0.3);
        let cuts = if by_runs { ends_of_runs(site, tour) } else { (0..=tour.len()).collect() };
        let most_descents = self.most_descents(tour);
        let mut best: Option<(f64, Vec<LocationId>)> = None;
        for _ in 0..1 << self.random.below(3) {
            let changed = self.changed_tour(kind, tour, &cuts);
            let length = site.length(&changed);
            let is_shortest = changed != *tour && best.as_ref().is_none_or(|best| length < best.0);
            if is_shortest && site.storeys.descents(&changed) <= most_descents {
                best = Some((length, changed));
            }
        }
        Some(Undo::Tour(territory, std::mem::replace(&mut plan.tours[territory], best?.1)))
    }

    /// The most locations that a change to this tour may leave ahead of the ones beneath them. An objective that puts
    /// waiting well above walking gains by mixing the floors, so its tours need only go up on the whole.
    fn most_descents(&self, tour: &[LocationId]) -> usize {
        let objective = self.problem.objective;
        let mut above_walking = objective.criteria().take_while(|&criterion| criterion != Criterion::Distance);
        let may_mix = above_walking.any(|criterion| matches!(criterion, Criterion::Idle | Criterion::Peak))
            && !objective.counts_walking_right_after_waiting();
        self.model.site.storeys.descents(tour).max(if may_mix { tour.len() * 2 / 5 } else { 0 })
    }

    /// A stretch between two of the cuts, as places in that list. Short ones are likelier, and so are the tour's ends.
    fn stretch(&mut self, cuts: &[usize]) -> Range<usize> {
        let pieces = cuts.len() - 1;
        let count = self.random.of_any_scale(pieces);
        let first = match self.random.below(8) {
            0 => 0,
            1 => pieces - count,
            _ => self.random.below(pieces - count + 1),
        };
        first..first + count
    }

    fn changed_tour(&mut self, kind: Kind, tour: &[LocationId], cuts: &[usize]) -> Vec<LocationId> {
        let mut tour = tour.to_vec();
        let Range { start, end } = self.stretch(cuts);
        let stretch = &mut tour[cuts[start]..cuts[end]];
        match kind {
            Kind::Mirror => cuts[start..=end].windows(2).for_each(|run| tour[run[0]..run[1]].reverse()),
            Kind::Swap => stretch.swap(0, stretch.len() - 1),
            Kind::Shift => {
                let moved = self.random.of_any_scale(end - start);
                let is_forward = self.random.chance(0.5);
                let split = cuts[if is_forward { start + moved } else { end - moved }] - cuts[start];
                if self.random.chance(0.5) {
                    if is_forward { stretch[..split].reverse() } else { stretch[split..].reverse() }
                }
                stretch.rotate_left(split);
            }
            _ => stretch.reverse(),
        }
        tour
    }

    /// A time of either sign, from half of `least` up to about `most`.
    fn any_time(&mut self, least: f64, most: f64) -> f64 {
        let time = least
            * self.random.of_any_scale((most / least).clamp(1.0, 1e9) as usize) as f64
            * (0.5 + self.random.share());
        if self.random.chance(0.5) { time } else { -time }
    }

    fn change_leads(&mut self, kind: Kind, plan: &mut Plan, part: &Part, makespan: WorkTime) -> Option<Undo> {
        let FlowModel { work, site } = self.model;
        let chosen = self.random.pick(&part.tasks).filter(|&task| work.tasks[task].competes)?;
        let duration = self.problem.job(chosen).duration.0 as f64;
        let shift = self.any_time(duration / 2.0, (makespan.0 as f64 / 4.0).min(duration * 32.0)) as f32;
        let mut tasks = vec![chosen];
        if kind == Kind::Visit {
            site.places.as_ref()?;
            let by_crew = self.random.chance(0.5);
            let goes_along = |&task: &TaskId| {
                if by_crew {
                    site.crew_of[task] == site.crew_of[chosen]
                } else {
                    (plan.leads[task] - plan.leads[chosen]) * shift >= 0.0
                }
            };
            tasks = self.tasks_in[site.location_of[chosen]].iter().copied().filter(goes_along).collect();
        }
        let before = tasks.iter().map(|&task| (task, plan.leads[task])).collect();
        tasks.iter().for_each(|&task| plan.leads[task] += shift);
        Some(Undo::Leads(before))
    }

    fn change_stage(&mut self, plan: &mut Plan, part: &Part, makespan: WorkTime) -> Option<Undo> {
        let FlowModel { work, site } = self.model;
        let chosen =
            self.random.pick(&part.tasks).filter(|&task| work.tasks[task].competes && site.places.is_some())?;
        let before = Box::new(plan.clone());
        let shift = self.any_time(self.problem.job(chosen).duration.0 as f64, makespan.0 as f64 / 2.0) as f32;
        for (lead, _) in
            plan.leads.iter_mut().zip(site.stage_of.iter()).filter(|(_, stage)| **stage == site.stage_of[chosen])
        {
            *lead += shift;
        }
        Some(Undo::Whole(before))
    }

    fn change_crew(&mut self, plan: &mut Plan, part: &Part, makespan: WorkTime) -> Option<Undo> {
        let before = Box::new(plan.clone());
        let Undo::Team(id, _) = self.change_team(Kind::Reach, plan, part, makespan)? else { return None };
        let Team { resource, reach, pull, .. } = plan.teams.all[id];
        for other in resource.into_iter().flat_map(|resource| before.teams.of(resource)) {
            plan.teams.all[other] = Team { reach, pull, ..plan.teams.all[other] };
        }
        Some(Undo::Whole(before))
    }

    fn change_patience(&mut self, plan: &mut Plan, part: &Part, makespan: WorkTime) -> Option<Undo> {
        let chosen = self.random.pick(&part.teams).filter(|&team| plan.teams.all[team].patience > 0.0)?;
        let before = Box::new(plan.clone());
        let is_for_all = self.random.chance(0.4);
        let (factor, shift) = if self.random.chance(0.6) {
            (self.random.pick(&[0.5, 0.8, 1.25, 2.0])?, 0.0)
        } else {
            (1.0, self.any_time(makespan.0 as f64 / 50.0, makespan.0 as f64 / 10.0))
        };
        for &id in part.teams.iter().filter(|&&team| is_for_all || team == chosen) {
            let team = &mut plan.teams.all[id];
            team.patience *= factor;
            team.hurries_to = Instant(team.hurries_to.0.saturating_add(shift as i64));
        }
        Some(Undo::Whole(before))
    }

    fn change_team(&mut self, kind: Kind, plan: &mut Plan, part: &Part, makespan: WorkTime) -> Option<Undo> {
        let id = self.random.pick(&part.teams)?;
        let before = plan.teams.all[id];
        let mut team = before;
        let resource = team.resource?;
        let holds_back = self.problem.objective.holds_work_back();
        match kind {
            Kind::Reach if self.random.chance(0.5) => {
                team.reach = if self.random.chance(0.2) { ANY_REACH } else { self.random.of_any_scale(64) as u32 - 1 };
            }
            Kind::Reach if team.reach > 0 && self.problem.fleets[resource].is_some() => {
                team.pull = if self.random.chance(0.2) { 0.0 } else { 2.0 / self.random.of_any_scale(200) as f32 };
            }
            Kind::Size if holds_back => {
                let step = self.some_units(&team);
                team.units =
                    if self.random.chance(0.5) { (team.units + step).min(team.stock) } else { team.units - step };
                if team.units == before.units || team.units < team.most_demand {
                    return None;
                }
            }
            Kind::Arrival if holds_back => {
                let timing = &self.problem.timing;
                let [first, last] = [timing.timescale.origin(), self.problem.finish_within(makespan)]
                    .map(|end| self.problem.ledger_instant(end).0);
                let length = (last - first) as f64;
                let step = self.problem.round_time.0;
                let shift =
                    self.any_time((length / 2000.0).max(step as f64), length / 2.0).round() as i64 / step * step;
                team.arrives = Instant((team.arrives.0.max(first) + shift).clamp(first, last));
                if team.arrives.0 == before.arrives.0.max(first) {
                    return None;
                }
            }
            _ => return None,
        }
        plan.teams.all[id] = team;
        Some(Undo::Team(id, before))
    }

    /// One or a few of a team's smallest gangs, or a single unit where its demands differ.
    fn some_units(&mut self, team: &Team) -> f64 {
        let step = if team.least_demand < team.most_demand && self.random.chance(0.5) {
            team.least_demand.min(1.0)
        } else {
            team.least_demand
        };
        step * self.random.of_any_scale((team.units / step / 2.0).clamp(1.0, 1e9) as usize) as f64
    }

    fn lend_units(&mut self, plan: &mut Plan, part: &Part) -> Option<Undo> {
        let taker = self.random.pick(&part.teams)?;
        let giver = self.random.pick(&Vec::from_iter(plan.teams.of(plan.teams.all[taker].resource?)))?;
        let units = self.some_units(&plan.teams.all[taker]);
        if giver == taker || plan.teams.all[giver].units - units < plan.teams.all[giver].most_demand {
            return None;
        }
        let before = Box::new(plan.clone());
        for (team, more) in [(giver, -units), (taker, units)] {
            plan.teams.all[team].stock += more;
            plan.teams.all[team].units += more;
        }
        Some(Undo::Whole(before))
    }

    /// Moves a short stretch to where it adds the least walking in another territory.
    fn move_locations(&mut self, plan: &mut Plan, territory: usize) -> Option<Undo> {
        let site = &self.model.site;
        let tour = &plan.tours[territory];
        if plan.tours.len() < 2 || tour.len() < 2 {
            return None;
        }
        let count = self.random.of_any_scale(tour.len().div_ceil(8));
        let first = [0, tour.len() - count, self.random.below(tour.len() - count + 1)][self.random.below(3)];
        let mut moved = tour[first..first + count].to_vec();
        let mut best = (f64::INFINITY, territory, 0, false);
        for (other, tour) in plan.tours.iter().enumerate().filter(|&(other, _)| other != territory) {
            let noise = 1.0 + self.random.share();
            for (at, is_reversed) in (0..=tour.len()).flat_map(|at| [(at, false), (at, true)]) {
                let ends = [moved[0], moved[count - 1]];
                let [enter, leave] = if is_reversed { [ends[1], ends[0]] } else { ends };
                let [before, after] = [at.checked_sub(1).map(|at| tour[at]), tour.get(at).copied()];
                let step = |from: Option<LocationId>, to: Option<LocationId>| {
                    from.zip(to).map_or(0.0, |(from, to)| site.distance(from, to))
                };
                let added = noise * (step(before, Some(enter)) + step(Some(leave), after) - step(before, after));
                if added < best.0 {
                    best = (added, other, at, is_reversed);
                }
            }
        }
        let (_, other, at, is_reversed) = best;
        let before = Box::new(plan.clone());
        if is_reversed {
            moved.reverse();
        }
        plan.tours[territory].drain(first..first + count);
        plan.tours[other].splice(at..at, moved);
        let turns_downward = site.storeys.descents(&plan.tours[other]) > self.most_descents(&before.tours[other]);
        if turns_downward || !plan.teams.suit(self.problem, self.model, &plan.tours) {
            *plan = *before;
            return None;
        }
        Some(Undo::Whole(before))
    }
}

/// The places at which a tour takes a long step, and its two ends.
fn ends_of_runs(site: &Site, tour: &[LocationId]) -> Vec<usize> {
    let long = LONG_STEP * site.length(tour) / (tour.len() - 1) as f64;
    let inner = (1..tour.len()).filter(|&at| site.distance(tour[at - 1], tour[at]) > long);
    [0].into_iter().chain(inner).chain([tour.len()]).collect()
}
