//! The tasks of each crew or workspace, to be asked which of them run during a span.

use crate::problem::Problem;
use model::*;

#[derive(Clone, Copy)]
pub struct Booking {
    pub task: TaskId,
    pub span: Span,
    /// Units, or a share of the workspace.
    pub amount: f64,
}

/// Bookings in the order of their starts. Each comes with the position just past the last earlier booking that ends
/// later than it does, so that a search backward can skip those that have ended.
pub struct Roster<I>(Grouped<I, (Booking, u32)>);

impl<I: Id> Roster<I> {
    pub fn new(groups: usize, mut bookings: Vec<(I, Booking)>) -> Self {
        bookings.sort_by_key(|(_, booking)| booking.span.start);
        let sorted = Grouped::new(groups, bookings.iter().copied());
        let mut all = Grouped::default();
        let mut longer: Vec<u32> = Vec::new();
        for group in (0..groups).map(|group| &sorted[I::new(group)]) {
            longer.clear();
            all.push_group((1..).zip(group).map(|(count, &booking)| {
                while longer.pop_if(|last| group[*last as usize - 1].span.finish <= booking.span.finish).is_some() {}
                let before = longer.last().copied().unwrap_or(0);
                longer.push(count);
                (booking, before)
            }));
        }
        Self(all)
    }

    /// The bookings of a group that overlap `span`, latest start first.
    pub fn during(&self, group: I, span: Span) -> impl Iterator<Item = Booking> + Clone {
        let group = &self.0[group];
        let mut left = group.partition_point(|(booking, _)| booking.span.start < span.finish);
        std::iter::from_fn(move || {
            loop {
                let (booking, longer) = group[left.checked_sub(1)?];
                if booking.span.finish > span.start {
                    left -= 1;
                    return Some(booking);
                }
                left = longer as usize;
            }
        })
    }
}

/// Records which task holds each crew and workspace, and when. The ledgers know only totals, so they look here to name
/// the tasks in the way.
pub struct Rosters {
    crews: Roster<ResourceId>,
    places: Roster<WorkspaceId>,
    pub(super) is_booked: IdVec<TaskId, bool>,
}

impl Rosters {
    pub(super) fn new(problem: &Problem, spans: &[(TaskId, Span)]) -> Self {
        let mut crews = Vec::new();
        let mut places = Vec::new();
        for &(task, span) in spans {
            let data = &problem.task_data[task];
            crews.extend(
                data.demands.iter().map(|demand| (demand.resource, Booking { task, span, amount: demand.units })),
            );
            places.extend(data.places.iter().map(|&(place, amount)| (place, Booking { task, span, amount })));
        }
        let workspaces = problem.space.as_ref().map_or(0, |space| space.volumes.len());
        Self {
            crews: Roster::new(problem.resources.len(), crews),
            places: Roster::new(workspaces, places),
            is_booked: problem.task_data.map(|_| false),
        }
    }

    pub(super) fn of_crew(&self, crew: ResourceId, during: Span) -> impl Iterator<Item = Booking> + Clone {
        self.crews.during(crew, during).filter(|booking| self.is_booked[booking.task])
    }

    pub(super) fn of_place(&self, place: WorkspaceId, during: Span) -> impl Iterator<Item = Booking> + Clone {
        self.places.during(place, during).filter(|booking| self.is_booked[booking.task])
    }
}

/// The span of one tick.
pub(super) fn tick_at(instant: Instant) -> Span {
    Span { start: instant, finish: instant.next() }
}
