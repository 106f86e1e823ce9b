//! The tasks of each crew or workspace, to be asked which of them run during a span.

use model::*;

#[derive(Clone, Copy)]
pub struct Booking {
    pub task: TaskId,
    pub span: Span,
    /// Units, or a share of the workspace.
    pub amount: f64,
}

impl Booking {
    pub fn runs_at(&self, instant: Instant) -> bool {
        self.span.start <= instant && instant < self.span.finish
    }
}

/// In the order of their starts. With each, how many of its group reach up to the last one before it that ends later.
pub struct Roster<I>(Grouped<I, (Booking, u32)>);

impl<I: Id> Roster<I> {
    fn new(groups: usize, mut bookings: Vec<(I, Booking)>) -> Self {
        bookings.sort_by_key(|(_, booking)| booking.span.start);
        let (sorted, mut all) = (Grouped::new(groups, bookings.iter().copied()), Grouped::default());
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

    /// The last to start comes first.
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

impl Roster<ResourceId> {
    pub fn of_crews(project: &Project, spans: &[Span]) -> Self {
        let bookings = project.tasks.entries().zip(spans).flat_map(|((id, task), &span)| {
            let needs = project.booked(task).filter(|need| need.units > 0.0);
            needs.map(move |need| (need.resource, Booking { task: id, span, amount: need.units }))
        });
        Self::new(project.resources.len(), bookings.collect())
    }
}

impl Roster<WorkspaceId> {
    pub fn of_places(project: &Project, spans: &[Span]) -> Self {
        let mut bookings: Vec<(WorkspaceId, Booking)> = Vec::new();
        for ((id, task), &span) in project.tasks.entries().zip(spans) {
            for usage in project.uses(task) {
                let amount = project.counted_density(usage);
                match bookings.last_mut().filter(|(place, last)| (*place, last.task) == (usage.workspace, id)) {
                    Some((_, last)) => last.amount += amount,
                    None => bookings.push((usage.workspace, Booking { task: id, span, amount })),
                }
            }
        }
        Self::new(project.workspaces.len(), bookings)
    }
}
