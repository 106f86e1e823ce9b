//! The search for flow: it orders the locations of a site, and not only its tasks.
//!
//! A *plan* divides the locations into territories, with one tour through each, and every crew into teams that keep to
//! their territories. The dispatcher plays a plan forward in time, and its result is settled against the ledgers. The
//! search begins with plans that a planner would draw, and improves the best of them with the moves of vehicle routing.

mod changes;
mod cost;
mod dispatch;
mod first_plans;
mod parts;
mod pinned_order;
mod plan;
mod queue;
mod search;
mod shares;
mod site;
mod storeys;
mod teams;
mod territories;
mod tours;
mod units;
mod work;

pub use cost::Aim;
pub use search::FlowSearch;

use crate::problem::Problem;
use instance::Feature;
use model::Schedule;
use site::Site;
use work::Work;

/// The dispatcher treats averaged congestion as strict and a pin as a date to aim for. The ledgers settle the rest.
const SUPPORTS: &[Feature] = &[
    Feature::Calendars,
    Feature::NotBefore,
    Feature::Pins,
    Feature::Deadlines,
    Feature::Openings,
    Feature::Depots,
    Feature::Travel,
    Feature::Space,
];

/// Where no search is asked for, the planner's plans may place this many tasks in all.
const MOST_PLACEMENTS: u64 = 500_000;

/// The best of the planner's plans, with no search after them, and the passes that they took.
pub fn best_first_plan(problem: &Problem, valid: &Schedule) -> Option<(Schedule, u64)> {
    let model = FlowModel::new(problem, valid)?;
    let aim = Aim { objective: problem.objective, presses_finish: true };
    let mut search = FlowSearch::new(problem, &model, valid, aim, 0);
    while search.is_trying_recipes() && search.passes() * (valid.spans.len() as u64) < MOST_PLACEMENTS {
        search.step(valid);
    }
    Some((search.take_found()?, search.passes()))
}

/// What no plan changes about a problem.
pub struct FlowModel {
    work: Work,
    site: Site,
}

impl FlowModel {
    /// `valid` is any schedule of the problem. Returns `None` if the problem is not supported, or nothing competes.
    pub fn new(problem: &Problem, valid: &Schedule) -> Option<Self> {
        if !problem.features.are_all_in(SUPPORTS) {
            return None;
        }
        let work = Work::new(problem, valid)?;
        Some(Self { site: Site::new(problem, &work), work })
    }
}
