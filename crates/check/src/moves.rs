//! Rule 6: every travelling need is fed, in time, by units that were really there.

use crate::{Broken, Judge};
use geometry::Metrics;
use model::*;
use rustc_hash::FxHashMap;

/// What a depot, or a need of a task, has and is given.
#[derive(Clone, Copy)]
struct Account {
    workspace: Option<WorkspaceId>,
    units: f64,
    arrived: f64,
    left: f64,
}

struct Accounts {
    all: Vec<Account>,
    /// Positions in `all`.
    of_needs: Grouped<TaskId, (ResourceId, usize)>,
    of_depots: FxHashMap<(ResourceId, Option<WorkspaceId>), usize>,
}

impl Accounts {
    fn open(project: &Project) -> Self {
        let (mut all, mut of_needs, mut of_depots) = (Vec::new(), Grouped::default(), FxHashMap::default());
        let open = |all: &mut Vec<Account>, workspace, units| {
            all.push(Account { workspace, units, arrived: 0.0, left: 0.0 });
            all.len() - 1
        };
        for task in project.tasks.iter() {
            let needs = task.held().iter().filter(|need| project.resources[need.resource].travels());
            of_needs.push_group(needs.map(|need| (need.resource, open(&mut all, task.workspace_of(need), need.units))));
        }
        for (id, resource) in project.resources.entries() {
            let anywhere = resource.depots.is_empty().then_some((None, resource.capacity));
            for (workspace, units) in
                resource.depots.iter().map(|depot| (Some(depot.workspace), depot.units)).chain(anywhere)
            {
                let depot = *of_depots.entry((id, workspace)).or_insert_with(|| open(&mut all, workspace, 0.0));
                all[depot].units += units;
            }
        }
        Self { all, of_needs, of_depots }
    }

    /// The accounts that a move leaves and enters.
    fn ends(&self, project: &Project, leg: &Move) -> Option<[usize; 2]> {
        let need = |task: TaskId| {
            self.of_needs[task].iter().find(|(resource, _)| *resource == leg.resource).map(|&(_, at)| at)
        };
        let depot = leg.from_workspace.filter(|_| !project.resources[leg.resource].depots.is_empty());
        Some([leg.from.map_or_else(|| self.of_depots.get(&(leg.resource, depot)).copied(), need)?, need(leg.to)?])
    }
}

impl Judge<'_> {
    pub(crate) fn check_moves(&mut self) {
        let (project, metrics) = (self.project, Metrics::new(self.project));
        let mut accounts = Accounts::open(project);
        let legs = self.schedule.moves.iter().filter(|leg| project.resources[leg.resource].travels());
        // In short loops of their own, many of these look-ups wait for memory at once.
        let all_ends: Vec<_> = legs.clone().map(|leg| accounts.ends(project, leg)).collect();
        let places: Vec<_> =
            all_ends.iter().map(|ends| ends.map(|ends| ends.map(|end| accounts.all[end].workspace))).collect();
        let distance = |(leg, places): (&Move, &Option<[Option<WorkspaceId>; 2]>)| match *places {
            Some([Some(from), Some(to)]) if from != to => Some(metrics.of(leg.resource).distance(from, to)),
            _ => None,
        };
        let distances: Vec<_> = legs.clone().zip(&places).map(distance).collect();
        let frees: Vec<_> = legs
            .clone()
            .map(|leg| leg.from.map_or(project.timescale.origin(), |task| self.schedule.spans[task].finish))
            .collect();
        let mut pairs = Vec::with_capacity(all_ends.len());
        for ((leg, &ends), places) in legs.clone().zip(&all_ends).zip(places) {
            let Some(([giver, taker], [from, _])) = ends.filter(|[giver, taker]| giver != taker).zip(places) else {
                self.report_move(
                    Broken::Route,
                    leg,
                    "does not go from a holder of that resource to a task that needs it",
                );
                continue;
            };
            pairs.push(((taker, giver), leg));
            if leg.units == 0 {
                self.report_move(Broken::Route, leg, "has no units");
            }
            if leg.from.is_some() && leg.from_workspace.is_some() && leg.from_workspace != from {
                self.report_move(Broken::Route, leg, "leaves from a workspace where those units are not");
            }
        }
        for &((taker, giver), leg) in &pairs {
            accounts.all[taker].arrived += f64::from(leg.units);
            let giver = &mut accounts.all[giver];
            let had_enough = giver.left <= giver.units;
            giver.left += f64::from(leg.units);
            if had_enough && giver.left > giver.units {
                self.report_move(
                    Broken::Route,
                    leg,
                    &format!("brings the units taken from there to {} of {}", giver.left, giver.units),
                );
            }
        }
        for ((leg, ends), (distance, free)) in legs.zip(all_ends).zip(distances.into_iter().zip(frees)) {
            match distance {
                _ if ends.is_none_or(|[giver, taker]| giver == taker) => {}
                Some(None) => self.report_move(Broken::Route, leg, "has no way to get there"),
                _ => self.check_trip(leg, free, distance.flatten()),
            }
        }

        pairs.sort_by_key(|&(pair, _)| pair);
        for twins in pairs.windows(2).filter(|twins| twins[0].0 == twins[1].0) {
            self.report_move(Broken::Route, twins[1].1, "is listed twice");
        }
        for task in project.tasks.ids() {
            for &(resource, account) in &accounts.of_needs[task] {
                let Account { arrived, units, .. } = accounts.all[account];
                if arrived != units {
                    let resource = quoted(&project.resources[resource].id);
                    self.report(Broken::Route, format!("{} gets {arrived} of its {units} {resource}", self.name(task)));
                }
            }
        }
    }

    /// Its units are `free` to leave then. A move that stays where it is has no `distance`.
    fn check_trip(&mut self, leg: &Move, free: Instant, distance: Option<f64>) {
        let timed = distance.filter(|_| self.project.travel == Travel::Timed);
        let time =
            timed.map_or(WorkTime::ZERO, |metres| self.project.resources[leg.resource].move_time(metres, leg.units));
        let distance = distance.unwrap_or(0.0);

        let (start, arrival) = (self.schedule.spans[leg.to].start, self.clock(leg.to).after(free, time));
        if arrival > start {
            let late = self.amount(self.clock(leg.to).between(start, arrival));
            self.report_move(
                Broken::Travel,
                leg,
                &format!("arrives at {}, {late} after the start", self.when(arrival)),
            );
        }
        // Other programs may round the distance that they state.
        if let Some(stated) = leg.distance.filter(|stated| (stated - distance).abs() > 0.01 + 1e-9 * distance) {
            self.report_move(Broken::Figure, leg, &format!("is stated as {stated} m, but is {distance} m"));
        }
        if let Some(stated) = leg.time.filter(|&stated| stated != time && self.project.travel == Travel::Timed) {
            self.report_move(
                Broken::Figure,
                leg,
                &format!("is stated to take {}, but takes {}", self.amount(stated), self.amount(time)),
            );
        }
    }

    fn report_move(&mut self, rule: Broken, leg: &Move, problem: &str) {
        let (resource, source) = (
            quoted(&self.project.resources[leg.resource].id),
            leg.from.map_or("a depot".into(), |task| self.name(task)),
        );
        self.report(
            rule,
            format!("the move of {} {resource} from {source} to {} {problem}", leg.units, self.name(leg.to)),
        );
    }
}
