//! The plans that the search begins with. Each is made by a recipe, and the recipes are tried one choice at a time.

use super::FlowModel;
use super::pinned_order::in_order_of_pins;
use super::plan::Plan;
use super::site::LocationId;
use super::teams::{ANY_REACH, Teams};
use super::territories::{Division, divide};
use super::tours::{Precedence, Style, draw};
use super::work::Role;
use crate::problem::{Fleet, Problem};
use crate::schemes::late_dates;
use model::*;

/// With more teams than this in a plan, the resources are not divided.
const MOST_TEAMS: usize = 1 << 18;
/// To bend a tour to its pins takes time in the square of its length, which this limits.
const LONGEST_BENT: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Tour,
    TourReversed,
    /// Each territory's tour is bent to the pins in it.
    TourByPins,
    /// The order of a given schedule, which suits a project whose links already say where each crew goes next.
    Dates,
    /// The order of that schedule's late dates, which puts first the work that the finish depends on.
    LateDates,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Recipe {
    order: Order,
    territories: usize,
    style: Style,
    division: Division,
    /// A team may pass over this many tasks for each that it can work on at once. With `None` it passes over any.
    reach: Option<u32>,
    /// The same for the teams that do not travel.
    keeps_all_in_turn: bool,
    prefers_near: bool,
    /// Whether the resources that are no task's main crew, such as a crane, serve all territories together.
    shares_plant: bool,
    /// How many times as far apart the trades are as their links ask, as a power of four.
    spacing: i8,
    /// Whether the work outside the locations that no other work waits for, such as on a whole floor, comes last.
    leaves_extras: bool,
    /// If this is above 0, each crew serves all territories as one team. A task then waits for up to so many usual
    /// durations, to save a walk between two locations that are taken at random.
    patience: f32,
    /// The share of its units that a team puts to work at once.
    share_at_work: f32,
}

impl Recipe {
    fn with_patience(self, patience: f32) -> Self {
        Self { patience, reach: None, prefers_near: true, keeps_all_in_turn: false, ..self }
    }

    pub fn is_pooled(&self) -> bool {
        self.patience > 0.0
    }
}

/// The respect in which the recipes of one step differ from the best so far.
#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Territories,
    Tour,
    Reach,
    Extras,
    Pooling,
    Spacing,
    Division,
    TerritoriesAndDivision,
    ReachAgain,
    Dates,
}

/// The tour and the reach are chosen twice, because the choices between them change which is best.
pub const STEPS: [Choice; 11] = {
    use Choice::*;
    [Territories, Tour, Reach, Extras, Pooling, Spacing, Division, TerritoriesAndDivision, Tour, ReachAgain, Dates]
};
/// The patience that is tried first, and those that are tried when there is time to spare.
const FIRST_PATIENCE: f32 = 1.0;
const PATIENCES: [f32; 4] = [0.5, 1.0, 1.5, 2.2];
/// With a few units held spare, a crew's strength is more even, and a free gang is more often near.
const SHARES_AT_WORK: [f32; 2] = [1.0, 0.97];

pub struct FirstPlans<'a> {
    problem: &'a Problem,
    model: &'a FlowModel,
    precedence: Precedence,
    drawn: Vec<(Style, Vec<LocationId>)>,
    is_main_crew: IdVec<ResourceId, bool>,
    territory_counts: Vec<usize>,
}

impl<'a> FirstPlans<'a> {
    pub fn new(problem: &'a Problem, model: &'a FlowModel) -> Self {
        let precedence = Precedence::new(problem, model);
        let mut is_main_crew = problem.resources.map(|_| false);
        model.site.crew_of.iter().flatten().for_each(|&crew| is_main_crew[crew] = true);
        let territory_counts = territory_counts(problem, model, &is_main_crew, precedence.cluster_count);
        Self { problem, model, precedence, drawn: Vec::new(), is_main_crew, territory_counts }
    }

    fn has_dues(&self) -> bool {
        self.model.site.dues.iter().any(|&due| due != Instant::NEVER)
    }

    fn has_clusters(&self) -> bool {
        (2..self.model.site.loads.len()).contains(&self.precedence.cluster_count)
    }

    pub fn likeliest(&self) -> Recipe {
        Recipe {
            order: if self.model.site.places.is_some() { Order::Tour } else { Order::Dates },
            territories: self.territory_counts[0],
            style: Style { keeps_to_clusters: self.has_clusters(), ..Style::default() },
            division: Division::Even,
            reach: Some(1),
            keeps_all_in_turn: false,
            prefers_near: false,
            shares_plant: false,
            spacing: 0,
            leaves_extras: false,
            patience: 0.0,
            share_at_work: 1.0,
        }
    }

    /// The recipes to try at a step, each of which differs from the best so far in one respect.
    pub fn recipes(&self, choice: Choice, best: Recipe) -> Vec<Recipe> {
        let site = &self.model.site;
        let divisions = [Division::Even, Division::AtLongSteps(0.1), Division::AtLongSteps(0.45), Division::Strips];
        let by_count =
            |division| self.territory_counts.iter().map(move |&territories| Recipe { territories, division, ..best });
        let reaches = [Some(0), Some(1), Some(3), None];
        match choice {
            Choice::Dates => self.by_dates(best),
            _ if site.places.is_none() => Vec::new(),
            Choice::Territories => {
                by_count(if self.has_clusters() { Division::AtLongSteps(0.45) } else { Division::Even }).collect()
            }
            Choice::Tour => {
                // Work goes up a building, unless dates may ask for the other way.
                let has_dates = !self.problem.pins.is_empty() || self.has_dues();
                let orders = if has_dates { &[Order::Tour, Order::TourReversed][..] } else { &[Order::Tour] };
                let tours =
                    self.styles().flat_map(|style| orders.iter().map(move |&order| Recipe { style, order, ..best }));
                tours.chain(self.may_follow_pins(best).then_some(Recipe { order: Order::TourByPins, ..best })).collect()
            }
            Choice::Division | Choice::TerritoriesAndDivision | Choice::ReachAgain if best.is_pooled() => Vec::new(),
            Choice::Reach | Choice::ReachAgain => reaches
                .into_iter()
                .flat_map(|reach| [false, true].map(|prefers_near| Recipe { reach, prefers_near, ..best }))
                .collect(),
            Choice::Extras => vec![
                Recipe { leaves_extras: site.is_located.contains(&false), ..best },
                Recipe { shares_plant: self.is_main_crew.contains(&false), ..best },
            ],
            Choice::Pooling => self.pooled(best),
            Choice::Spacing => [-2, -1, 1].map(|spacing| Recipe { spacing, ..best }).into(),
            Choice::Division if best.territories > 1 => divisions.map(|division| Recipe { division, ..best }).into(),
            Choice::Division => Vec::new(),
            Choice::TerritoriesAndDivision => {
                [best.division, Division::Even, Division::Strips].into_iter().flat_map(by_count).collect()
            }
        }
    }

    /// Teams of their own cannot help each other out, so a few small ones are slower than one that has all the units.
    fn pooled(&self, best: Recipe) -> Vec<Recipe> {
        let division = if self.has_clusters() { Division::AtLongSteps(0.45) } else { best.division };
        let pooled = Recipe { division, ..best.with_patience(FIRST_PATIENCE) };
        let natural = if self.has_clusters() { self.precedence.cluster_count } else { self.territory_counts[0] / 3 };
        let counts = self.territory_counts.iter().filter(|&&count| count == natural || count == best.territories);
        let has_gangs_to_choose_from = self.territory_counts.iter().any(|&count| count > 1);
        let extras = if self.model.site.is_located.contains(&false) { &[false, true][..] } else { &[false] };
        let each =
            |&territories| extras.iter().map(move |&leaves_extras| Recipe { territories, leaves_extras, ..pooled });
        if has_gangs_to_choose_from { counts.flat_map(each).collect() } else { Vec::new() }
    }

    /// The recipes that trade more or less of the finish for shorter walks. They are tried from the last to the first.
    pub fn by_patience(&self, best: Recipe, pooled: Option<Recipe>) -> Vec<Recipe> {
        let late = Recipe { order: Order::LateDates, territories: 1, ..best.with_patience(0.0) };
        let tours = pooled
            .into_iter()
            .flat_map(|pooled| SHARES_AT_WORK.map(|share_at_work| Recipe { share_at_work, ..pooled }));
        let all = [late].into_iter().chain(tours).filter(|_| self.model.site.places.is_some());
        all.flat_map(|recipe| PATIENCES.map(|patience| Recipe { patience, ..recipe })).collect()
    }

    fn may_follow_pins(&self, recipe: Recipe) -> bool {
        let times = &self.model.site.pinned_times;
        times.iter().any(Option::is_some) && times.len() <= LONGEST_BENT * recipe.territories
    }

    /// The recipes that follow a schedule's order.
    pub fn by_dates(&self, best: Recipe) -> Vec<Recipe> {
        let dates = Recipe {
            order: Order::Dates,
            prefers_near: false,
            keeps_all_in_turn: false,
            patience: 0.0,
            share_at_work: 1.0,
            ..best
        };
        let alone = Recipe { territories: 1, ..dates };
        vec![
            Recipe { reach: Some(0), keeps_all_in_turn: true, ..alone },
            Recipe { reach: None, ..alone },
            Recipe { reach: Some(3), prefers_near: true, ..alone },
            Recipe { reach: Some(3), prefers_near: true, ..dates },
        ]
    }

    fn styles(&self) -> impl Iterator<Item = Style> + use<> {
        let has_dues = self.has_dues();
        let has_clusters = self.has_clusters();
        let all = (0..8).map(|bits| Style {
            starts_east: bits & 1 != 0,
            follows_dues: bits & 2 != 0,
            keeps_to_clusters: bits & 4 != 0,
        });
        all.filter(move |style| (has_dues || !style.follows_dues) && (has_clusters || !style.keeps_to_clusters))
    }

    /// `known` is the best schedule so far, and `finish` the makespan that the plan is to reach.
    pub fn make(&mut self, recipe: Recipe, known: &Schedule, finish: WorkTime) -> Plan {
        let (problem, site) = (self.problem, &self.model.site);
        let drawn = self.drawn.iter().position(|(style, _)| *style == recipe.style).unwrap_or_else(|| {
            self.drawn.push((recipe.style, draw(site, &self.precedence, recipe.style)));
            self.drawn.len() - 1
        });
        let mut tour = self.drawn[drawn].1.clone();
        if recipe.order == Order::TourReversed {
            tour.reverse();
        }
        let mut tours = divide(site, &tour, recipe.territories, recipe.division);
        let work_time: f64 = site.loads.iter().sum();
        if recipe.order == Order::TourByPins && self.may_follow_pins(recipe) {
            tours.iter_mut().for_each(|tour| *tour = in_order_of_pins(site, tour, work_time));
        }
        let is_shared = |crew| recipe.is_pooled() || recipe.shares_plant && !self.is_main_crew[crew];
        let mut teams = Teams::new(problem, self.model, &tours, is_shared);
        let ticks_per_metre = (problem.mean_duration() / site.usual_distance) as f32;
        let hurries_to = problem.ledger_instant(problem.finish_within(finish));
        for team in teams.all.iter_mut() {
            let travels = team.resource.is_some_and(|resource| problem.fleets[resource].is_some());
            if travels || recipe.keeps_all_in_turn {
                team.reach = recipe.reach.map_or(ANY_REACH, |each| each * team.gangs());
            }
            if travels && recipe.prefers_near && site.usual_step > 0.0 {
                team.pull = (1.0 / site.usual_step) as f32;
                team.patience = recipe.patience * ticks_per_metre;
                team.hurries_to = hurries_to;
                team.units =
                    (team.units * f64::from(recipe.share_at_work)).floor().max(team.most_demand).min(team.units);
            }
        }
        let (leads, tour_time) = match recipe.order {
            Order::Dates => (known.spans.map(|span| problem.ticks(span.start) as f32), 0.0),
            Order::LateDates => (late_dates(problem, known).map(|span| problem.ticks(span.start) as f32), 0.0),
            _ => (self.leads(recipe, work_time as f32), work_time as f32),
        };
        Plan { tours, leads, tour_time, teams }
    }

    fn leads(&self, recipe: Recipe, tour_time: f32) -> IdVec<TaskId, f32> {
        let FlowModel { work, site } = self.model;
        let factor = if recipe.spacing < 0 {
            1.0 / (1 << (-2 * recipe.spacing)) as f32
        } else {
            (1 << (2 * recipe.spacing)) as f32
        };
        let is_extra = |task: TaskId| {
            !site.is_located[task] && work.followers[task].iter().all(|next| work.tasks[next.0].role != Role::Core)
        };
        let lead = |(task, &lead): (TaskId, &f32)| {
            lead * factor + if recipe.leaves_extras && is_extra(task) { tour_time } else { 0.0 }
        };
        site.leads.entries().map(lead).collect()
    }
}

/// The numbers of territories that are worth a try, the likeliest first: one for each gang of the smallest trade.
fn territory_counts(
    problem: &Problem,
    model: &FlowModel,
    is_main_crew: &IdVec<ResourceId, bool>,
    clusters: usize,
) -> Vec<usize> {
    let locations = model.site.loads.len();
    let gangs_of = |(crew, fleet): (ResourceId, &Option<Fleet>)| {
        let demands = fleet.as_ref()?.stops.iter().filter(|stop| stop.task.get().is_some()).map(|stop| stop.units);
        let is_trade = is_main_crew[crew] && 3 * demands.clone().count() >= locations;
        is_trade.then_some((problem.resources[crew].capacity / f64::from(demands.max()?)) as usize)
    };
    let mut gangs: Vec<usize> = problem.fleets.entries().filter_map(gangs_of).collect();
    gangs.sort_unstable();
    let least = gangs.first().map_or(1, |&least| least.min(locations));
    let typical = gangs.get(gangs.len() / 2).copied().unwrap_or(1);
    let mut counts = Vec::new();
    for count in [least, clusters, typical, least / 2, least / 3, least / 5, least / 8, 2, 1] {
        let is_sensible = count <= typical.max(1).min(locations) && count * problem.resources.len() <= MOST_TEAMS;
        if (count == 1 || count > 1 && is_sensible) && !counts.contains(&count) {
            counts.push(count);
        }
    }
    counts
}
