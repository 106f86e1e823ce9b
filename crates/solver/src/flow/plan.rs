//! A plan: all that the search for flow chooses.

use super::teams::Teams;
use super::territories::Tours;
use model::*;

#[derive(Clone)]
pub struct Plan {
    /// The locations of each territory, in the order in which the trades pass through them.
    pub tours: Tours,
    /// A task's turn is its lead, plus `tour_time` times the share of the tour that comes before its location. With no
    /// such time, the leads alone give the order of the tasks.
    pub leads: IdVec<TaskId, f32>,
    pub tour_time: f32,
    pub teams: Teams,
}
