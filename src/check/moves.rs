//! Rule 6: every travelling need is fed, in time, by units that were really there.

use super::{Broken, Judge};
use crate::geometry::Metrics;
use crate::model::*;
use rustc_hash::FxHashMap;

/// A depot, or a need of a task.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Holder {
    Depot(Option<WorkspaceId>),
    Task(TaskId),
}

#[derive(Default)]
struct Account {
    workspace: Option<WorkspaceId>,
    units: f64,
    arrived: f64,
    left: f64,
}

type Accounts = FxHashMap<(ResourceId, Holder), Account>;

impl Judge<'_> {
    pub(super) fn check_moves(&mut self) {
        let (project, metrics) = (self.project, Metrics::new(self.project));
        let mut accounts = open_accounts(project, self.schedule.moves.len());
        let mut pairs = Vec::with_capacity(self.schedule.moves.len());
        for leg in self.schedule.moves.iter().filter(|leg| project.resources[leg.resource].travels()) {
            let depot = leg.from_workspace.filter(|_| !project.resources[leg.resource].depots.is_empty());
            let source = leg.from.map_or(Holder::Depot(depot), Holder::Task);
            pairs.push(((leg.to, leg.resource, source), leg));
            let ends = [source, Holder::Task(leg.to)].map(|holder| (leg.resource, holder));
            let [Some(giver), Some(taker)] =
                (if ends[0] == ends[1] { [None, None] } else { accounts.get_disjoint_mut(ends.each_ref()) })
            else {
                self.report_move(
                    Broken::Route,
                    leg,
                    "does not go from a holder of that resource to a task that needs it",
                );
                continue;
            };
            let had_enough = giver.left <= giver.units;
            giver.left += f64::from(leg.units);
            taker.arrived += f64::from(leg.units);
            if leg.units == 0 {
                self.report_move(Broken::Route, leg, "has no units");
            } else if had_enough && giver.left > giver.units {
                self.report_move(
                    Broken::Route,
                    leg,
                    &format!("brings the units taken from there to {} of {}", giver.left, giver.units),
                );
            }
            if leg.from.is_some() && leg.from_workspace.is_some() && leg.from_workspace != giver.workspace {
                self.report_move(Broken::Route, leg, "leaves from a workspace where those units are not");
            }
            self.check_trip(leg, giver.workspace, taker.workspace, &metrics);
        }

        pairs.sort_by_key(|&(pair, _)| pair);
        for twins in pairs.windows(2).filter(|twins| twins[0].0 == twins[1].0) {
            self.report_move(Broken::Route, twins[1].1, "is listed twice");
        }
        for (id, task) in project.tasks.entries() {
            for need in task.held() {
                if let Some(account) =
                    accounts.get(&(need.resource, Holder::Task(id))).filter(|account| account.arrived != account.units)
                {
                    let resource = quoted(&project.resources[need.resource].id);
                    self.report(
                        Broken::Route,
                        format!("{} gets {} of its {} {resource}", self.name(id), account.arrived, account.units),
                    );
                }
            }
        }
    }

    fn check_trip(&mut self, leg: &Move, from: Option<WorkspaceId>, to: Option<WorkspaceId>, metrics: &Metrics) {
        let resource = &self.project.resources[leg.resource];
        let (mut distance, mut time) = (0.0, WorkTime::ZERO);
        if let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) {
            let Some(found) = metrics.of(leg.resource).distance(from, to) else {
                return self.report_move(Broken::Route, leg, "has no way to get there");
            };
            distance = found;
            if self.project.travel == Travel::Timed {
                let speed = resource.speeds[(leg.units as usize).clamp(1, resource.speeds.len()) - 1];
                time = resource.setup + WorkTime((distance / speed - 1e-9).ceil() as i64).min(WorkTime::ENDLESS);
            }
        }
        let free = leg.from.map_or(self.project.timescale.origin(), |task| self.schedule.spans[task].finish);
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

fn open_accounts(project: &Project, capacity: usize) -> Accounts {
    let mut accounts = Accounts::with_capacity_and_hasher(capacity, Default::default());
    let mut open = |resource, holder, workspace, units| {
        accounts.entry((resource, holder)).or_insert(Account { workspace, ..Account::default() }).units += units;
    };
    for (id, resource) in project.resources.entries().filter(|(_, resource)| resource.travels()) {
        for depot in &resource.depots {
            open(id, Holder::Depot(Some(depot.workspace)), Some(depot.workspace), depot.units);
        }
        if resource.depots.is_empty() {
            open(id, Holder::Depot(None), None, resource.capacity);
        }
    }
    for (id, task) in project.tasks.entries() {
        for need in task.held().iter().filter(|need| project.resources[need.resource].travels()) {
            open(need.resource, Holder::Task(id), task.workspace_of(need), need.units);
        }
    }
    accounts
}
