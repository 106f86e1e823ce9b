//! The overloads and clashes in dates that were not levelled, each with its time, place and size.

use bytemuck::{Pod, Zeroable};
use check::Clash;
use model::*;
use planning::Usage;
use solver::{Booking, Roster};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Trouble {
    pub span: Span,
    /// The crew's peak in units, or how full the workspace is. It is 0 for work that must be kept apart.
    pub size: f32,
    /// The crew that is overloaded, unless this is a clash in space.
    pub crew: Maybe<ResourceId>,
    /// Where the clash is, or where the task works that brings an overload to its peak.
    pub workspace: Maybe<WorkspaceId>,
    pub task_count: u32,
    tasks: [Maybe<TaskId>; 4],
}

impl Trouble {
    /// The first few of the tasks that are involved. `task_count` says how many there are in all.
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.tasks.iter().filter_map(|task| task.get())
    }

    fn new(span: Span, size: f64, crew: Option<ResourceId>, workspace: Option<WorkspaceId>, tasks: &[TaskId]) -> Self {
        let task_count = tasks.len() as u32;
        let tasks = std::array::from_fn(|nth| tasks.get(nth).copied().into());
        Self { span, size: size as f32, crew: crew.into(), workspace: workspace.into(), task_count, tasks }
    }
}

fn roster_of_crews(project: &Project, spans: &[Span]) -> Roster<ResourceId> {
    let bookings = project.tasks.entries().zip(spans).flat_map(|((id, task), &span)| {
        let needs = project.booked(task).filter(|need| need.units > 0.0);
        needs.map(move |need| (need.resource, Booking { task: id, span, amount: need.units }))
    });
    Roster::new(project.resources.len(), bookings.collect())
}

/// Lists the overloads of crews and the clashes in space, in the order of time.
pub fn troubles(
    project: &Project,
    spans: &IdVec<TaskId, Span>,
    usage: &Grouped<ResourceId, Usage>,
    clashes: &[Clash],
) -> Vec<Trouble> {
    let of_clash = |clash: &Clash| {
        let tasks: Vec<TaskId> = clash.tasks.iter().copied().filter(|task| task.index() < spans.len()).collect();
        let finish = tasks.iter().map(|&task| spans[task].finish).min().unwrap_or(clash.at);
        Trouble::new(Span { start: clash.at, finish }, clash.load.unwrap_or(0.0), None, Some(clash.workspace), &tasks)
    };
    let mut all: Vec<Trouble> = clashes.iter().map(of_clash).collect();
    let roster = std::cell::LazyCell::new(|| roster_of_crews(project, spans));
    for (crew, &Resource { capacity, .. }) in project.resources.entries() {
        let runs = || usage[crew].chunk_by(|a, b| a.exceeds(capacity) == b.exceeds(capacity));
        for (run, after) in runs().zip(runs().skip(1)).filter(|(run, _)| run[0].exceeds(capacity)) {
            let peak = run.iter().fold(run[0], |peak, &step| if step.units > peak.units { step } else { peak });
            let at_peak = roster.during(crew, Span { start: peak.from, finish: peak.from.next() });
            let tasks: Vec<TaskId> = at_peak.map(|booking| booking.task).collect();
            let place = tasks.iter().map(|&task| &project.tasks[task]).find_map(|task| {
                task.needs.iter().find(|need| need.resource == crew).and_then(|need| task.workspace_of(need))
            });
            all.push(Trouble::new(
                Span { start: run[0].from, finish: after[0].from },
                peak.units,
                Some(crew),
                place,
                &tasks,
            ));
        }
    }
    all.sort_by_key(|trouble| trouble.span.start);
    all
}
