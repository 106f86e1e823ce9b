//! Every need for a travelling resource is supplied, in time, by units that were really there.

use crate::breach::{Breach, MoveProblem};
use crate::terms::Terms;
use geometry::Metrics;
use model::*;
use rustc_hash::FxHashMap;

/// The units that a depot or a task's need holds, and those that the moves bring and take.
#[derive(Clone, Copy)]
struct Account {
    workspace: Option<WorkspaceId>,
    units: f64,
    arrived: f64,
    left: f64,
}

/// The positions of the accounts that a move leaves and enters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    taker: usize,
    giver: usize,
}

struct Accounts {
    all: Vec<Account>,
    /// These two give positions in `all`.
    of_needs: Grouped<TaskId, (ResourceId, usize)>,
    of_depots: FxHashMap<(ResourceId, Option<WorkspaceId>), usize>,
}

/// A crew that has begun goes on from where it last worked. The first release sent it from its depots all the same, so a
/// schedule in which it sets out only from there is judged that way.
fn starting_places(project: &Project, schedule: &Schedule) -> IdVec<ResourceId, Vec<Depot>> {
    let mut taken = FxHashMap::<_, f64>::default();
    for leg in schedule.moves.iter().filter(|leg| leg.from.is_none()) {
        *taken.entry((leg.resource, leg.from_workspace)).or_default() += f64::from(leg.units);
    }
    let mut do_depots_suffice = project.resources.map(|_| true);
    for ((crew, place), units) in taken {
        let depots = &project.resources[crew].depots;
        let stock: f64 = depots.iter().filter(|depot| Some(depot.workspace) == place).map(|depot| depot.units).sum();
        do_depots_suffice[crew] &= units <= stock || place.is_none() && depots.is_empty();
    }
    let mut places = project.whereabouts();
    for (crew, resource) in project.resources.entries().filter(|&(crew, _)| do_depots_suffice[crew]) {
        places[crew].clone_from(&resource.depots);
    }
    places
}

impl Accounts {
    fn open(project: &Project, depots: &IdVec<ResourceId, Vec<Depot>>) -> Self {
        let mut all = Vec::new();
        let open = |all: &mut Vec<Account>, workspace, units| {
            all.push(Account { workspace, units, arrived: 0.0, left: 0.0 });
            all.len() - 1
        };
        let mut of_needs = Grouped::default();
        for task in project.tasks.iter() {
            let needs = project.booked(task).filter(|need| project.resources[need.resource].travels());
            of_needs.push_group(needs.map(|need| (need.resource, open(&mut all, task.workspace_of(need), need.units))));
        }
        let mut of_depots = FxHashMap::default();
        for (id, resource) in project.resources.entries() {
            if depots[id].is_empty() {
                of_depots.insert((id, None), open(&mut all, None, resource.capacity));
            }
            for depot in &depots[id] {
                let workspace = Some(depot.workspace);
                let account = *of_depots.entry((id, workspace)).or_insert_with(|| open(&mut all, workspace, 0.0));
                all[account].units += depot.units;
            }
        }
        Self { all, of_needs, of_depots }
    }

    /// `None` unless the move goes from a holder of its resource to another task that needs it.
    fn ends(&self, leg: &Move) -> Option<Ends> {
        let need = |task: TaskId| {
            self.of_needs[task].iter().find(|(resource, _)| *resource == leg.resource).map(|&(_, account)| account)
        };
        let giver = match leg.from {
            Some(task) => need(task)?,
            None => *[None, leg.from_workspace].iter().find_map(|&place| self.of_depots.get(&(leg.resource, place)))?,
        };
        let taker = need(leg.to)?;
        (giver != taker).then_some(Ends { taker, giver })
    }
}

/// How far a move has to go.
#[derive(Clone, Copy)]
enum Way {
    /// The move stays within one workspace, or one of its ends has no workspace.
    None,
    Metres(f64),
    Blocked,
}

pub fn check(terms: &Terms, schedule: &Schedule, found: &mut Vec<Breach>) {
    let project = terms.project;
    let mut accounts = Accounts::open(project, &starting_places(project, schedule));
    let legs: Vec<&Move> = schedule.moves.iter().filter(|leg| project.resources[leg.resource].travels()).collect();
    // Each step has a short loop of its own, so that many of its look-ups can wait for memory at once.
    let all_ends: Vec<_> = legs.iter().map(|leg| accounts.ends(leg)).collect();
    let mut routed = Vec::with_capacity(legs.len());
    for (leg, ends) in legs.into_iter().zip(all_ends) {
        let mut report = |problem| found.push(Breach::BadMove { leg: *leg, problem });
        let Some(ends) = ends else {
            report(MoveProblem::WrongEnds);
            continue;
        };
        routed.push((ends, leg));
        if leg.units == 0 {
            report(MoveProblem::NoUnits);
        }
        let states_workspace = leg.from.is_some() && leg.from_workspace.is_some();
        if states_workspace && leg.from_workspace != accounts.all[ends.giver].workspace {
            report(MoveProblem::WrongWorkspace);
        }
    }
    book_units(&mut accounts, &routed, found);
    check_trips(terms, schedule, &accounts, &routed, found);
    routed.sort_by_key(|&(ends, _)| ends);
    for twins in routed.windows(2).filter(|twins| twins[0].0 == twins[1].0) {
        found.push(Breach::BadMove { leg: *twins[1].1, problem: MoveProblem::ListedTwice });
    }
    for task in project.tasks.ids() {
        for &(resource, account) in &accounts.of_needs[task] {
            let Account { arrived, units, .. } = accounts.all[account];
            if arrived != units {
                found.push(Breach::WrongSupply { task, resource, arrived, needed: units });
            }
        }
    }
}

/// Enters each move in its two accounts, and reports the first move that overdraws a source.
fn book_units(accounts: &mut Accounts, routed: &[(Ends, &Move)], found: &mut Vec<Breach>) {
    for &(ends, leg) in routed {
        accounts.all[ends.taker].arrived += f64::from(leg.units);
        let giver = &mut accounts.all[ends.giver];
        let had_enough = giver.left <= giver.units;
        giver.left += f64::from(leg.units);
        if had_enough && giver.left > giver.units {
            let problem = MoveProblem::Overdrawn { taken: giver.left, held: giver.units };
            found.push(Breach::BadMove { leg: *leg, problem });
        }
    }
}

fn check_trips(
    terms: &Terms,
    schedule: &Schedule,
    accounts: &Accounts,
    routed: &[(Ends, &Move)],
    found: &mut Vec<Breach>,
) {
    let metrics = Metrics::new(terms.project);
    let workspaces = |&(ends, _): &(Ends, &Move)| [ends.giver, ends.taker].map(|end| accounts.all[end].workspace);
    let places: Vec<_> = routed.iter().map(workspaces).collect();
    let way = |(&(_, leg), places): (&(Ends, &Move), [Option<WorkspaceId>; 2])| match places {
        [Some(from), Some(to)] if from != to => {
            metrics.of(leg.resource).distance(from, to).map_or(Way::Blocked, Way::Metres)
        }
        _ => Way::None,
    };
    let ways: Vec<Way> = routed.iter().zip(places).map(way).collect();
    let departure =
        |&(_, leg): &(Ends, &Move)| leg.from.map_or(terms.first_instant, |task| schedule.spans[task].finish);
    let departures: Vec<Instant> = routed.iter().map(departure).collect();
    for ((&(_, leg), way), departure) in routed.iter().zip(ways).zip(departures) {
        check_trip(terms, leg, way, departure, schedule.spans[leg.to].start, found);
    }
}

/// The units of the move are free to leave at `departure`, and are needed at `start`.
fn check_trip(terms: &Terms, leg: &Move, way: Way, departure: Instant, start: Instant, found: &mut Vec<Breach>) {
    let mut report = |problem| found.push(Breach::BadMove { leg: *leg, problem });
    let is_timed = terms.project.travel == Travel::Timed;
    let (distance, time) = match way {
        Way::Blocked => return report(MoveProblem::NoRoute),
        Way::None => (0.0, WorkTime::ZERO),
        Way::Metres(metres) if is_timed => (metres, terms.project.resources[leg.resource].move_time(metres, leg.units)),
        Way::Metres(metres) => (metres, WorkTime::ZERO),
    };
    let time = if time <= terms.project.travel_allowance { WorkTime::ZERO } else { time };
    let clock = terms.clock(leg.to);
    let arrival = clock.after(departure, time);
    if arrival > start {
        report(MoveProblem::Late { arrival, late_by: clock.between(start, arrival) });
    }
    // Other programs may round the distance that they state.
    if let Some(stated) = leg.distance
        && (stated - distance).abs() > 0.01 + 1e-9 * distance
    {
        report(MoveProblem::WrongDistance { stated, found: distance });
    }
    if let Some(stated) = leg.time
        && stated != time
        && is_timed
    {
        report(MoveProblem::WrongTime { stated, found: time });
    }
}
