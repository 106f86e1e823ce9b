//! What a task would run into if it started one working tick sooner: a crew that is used up, or a space that is.

use crate::Cause;
use crate::roster::{Booking, Roster};
use geometry::Neighbours;
use model::*;
use smallvec::SmallVec;
use solver::Timing;

pub struct Obstacle {
    pub cause: Cause,
    /// The units that the others hold, or how full the space would be. `None` for work that must be kept apart.
    pub amount: Option<f64>,
    /// The tasks in the way. The first is the one whose finish lets the task start.
    pub others: Vec<TaskId>,
}

pub struct Obstacles<'a> {
    timing: &'a Timing<'a>,
    neighbours: &'a Neighbours,
    spans: &'a IdVec<TaskId, Span>,
    crews: Roster<ResourceId>,
    places: Roster<WorkspaceId>,
}

/// A task as it would run, and the time in which that could change anything.
#[derive(Clone, Copy)]
struct Trial {
    task: TaskId,
    span: Span,
    window: Span,
}

impl Trial {
    /// Loads rise only where something starts.
    fn instants(self, others: &[Booking]) -> Vec<Instant> {
        let starts = others.iter().map(|other| other.span.start.max(self.window.start));
        let mut instants: Vec<Instant> = starts.collect();
        instants.sort_unstable();
        instants.dedup();
        instants
    }
}

impl<'a> Obstacles<'a> {
    pub fn new(timing: &'a Timing, neighbours: &'a Neighbours, spans: &'a IdVec<TaskId, Span>) -> Self {
        let (crews, places) = (Roster::of_crews(timing.project, spans), Roster::of_places(timing.project, spans));
        Self { timing, neighbours, spans, crews, places }
    }

    pub fn before(&self, task: TaskId, start: WorkTime) -> Option<Obstacle> {
        let (project, span) = (self.timing.project, self.timing.job(task).span(start - WorkTime::TICK));
        let trial = Trial { task, span, window: Span { finish: span.finish.min(self.spans[task].start), ..span } };
        let mut needs = project.tasks[task].held().iter().filter(|need| need.units > 0.0);
        needs.find_map(|need| self.in_crew(trial, need)).or_else(|| self.in_space(trial))
    }

    fn obstacle(
        &self,
        task: TaskId,
        cause: Cause,
        amount: Option<f64>,
        others: impl Iterator<Item = TaskId>,
    ) -> Obstacle {
        let (start, mut others) = (self.spans[task].start, others.collect::<Vec<_>>());
        others.sort_by_key(|&other| {
            (self.spans[other].finish > start, (self.spans[other].finish.0 - start.0).abs(), other)
        });
        others.dedup();
        Obstacle { cause, amount, others }
    }

    fn in_crew(&self, trial: Trial, need: &Need) -> Option<Obstacle> {
        let others: Vec<Booking> = self.crews.during(need.resource, trial.window).collect();
        trial.instants(&others).into_iter().find_map(|instant| {
            let running = others.iter().filter(|other| other.runs_at(instant));
            let held: f64 = running.clone().map(|other| other.amount).sum();
            (held + need.units > self.timing.project.resources[need.resource].capacity + TOLERANCE).then(|| {
                self.obstacle(trial.task, Cause::Crew(need.resource), Some(held), running.map(|other| other.task))
            })
        })
    }

    fn in_space(&self, trial: Trial) -> Option<Obstacle> {
        let project = self.timing.project;
        let uses = project.uses(&project.tasks[trial.task]).filter(|_| project.congestion != Congestion::Off);
        let own: SmallVec<[Use; 2]> = uses.collect();
        let reached = own.iter().flat_map(|usage| {
            let density = project.counted_density(*usage);
            self.neighbours.of(usage.workspace).iter().map(move |other| (other.workspace, density * other.covered))
        });
        let mut claims: Vec<(WorkspaceId, f64)> = reached.collect();
        let is_own = |place| own.iter().any(|usage| usage.workspace == place);
        claims.sort_by_key(|&(place, _)| (!is_own(place), place));
        claims.chunk_by(|a, b| a.0 == b.0).find_map(|parts| {
            let (place, load) = (parts[0].0, parts.iter().map(|part| part.1).sum());
            self.kept_apart(trial, place).or_else(|| self.crowded(trial, place, load, is_own(place)))
        })
    }

    fn kept_apart(&self, trial: Trial, place: WorkspaceId) -> Option<Obstacle> {
        let project = self.timing.project;
        let has = |task: TaskId, tag: Option<TagId>| tag.is_none_or(|tag| project.tasks[task].tags.contains(&tag));
        let is_rival = |&other: &TaskId| {
            let are = |a, b| has(trial.task, a) && has(other, b);
            project.congestion == Congestion::Exclusive
                || project.incompatible.iter().any(|&[a, b]| are(a, b) || are(b, a))
        };
        let mut rivals = self.places.during(place, trial.window).map(|other| other.task).filter(is_rival).peekable();
        rivals.peek()?;
        Some(self.obstacle(trial.task, Cause::Space(place), None, rivals))
    }

    /// The task adds `load` to a workspace that it works in, or only reaches into.
    fn crowded(&self, mut trial: Trial, place: WorkspaceId, load: f64, is_own: bool) -> Option<Obstacle> {
        let (project, is_averaged) = (self.timing.project, self.timing.project.congestion == Congestion::Averaged);
        if is_averaged {
            trial.window = trial.span;
        }
        let during = |place| self.places.during(place, trial.window).filter(|other| other.task != trial.task);
        let here: Vec<Booking> = during(place).collect();
        if !is_own && here.is_empty() {
            return None;
        }
        let mut others = here.clone();
        for other in self.neighbours.of(place).iter().filter(|other| other.workspace != place) {
            let share = other.covered * project.workspaces[other.workspace].room() / project.workspaces[place].room();
            others.extend(during(other.workspace).map(|booking| Booking { amount: booking.amount * share, ..booking }));
        }
        let own = Booking { task: trial.task, span: trial.span, amount: load };
        trial.instants(&others).into_iter().find_map(|instant| {
            let running = others.iter().filter(|other| other.runs_at(instant));
            let loads = running.clone().chain([&own]);
            let mut judges =
                here.iter().filter(|other| other.runs_at(instant)).chain(is_own.then_some(&own)).peekable();
            judges.peek()?;
            let mut full: f64 = loads.clone().map(|booking| booking.amount).sum();
            if is_averaged && full > 1.0 + TOLERANCE {
                let average = |judge| loads.clone().map(|other| other.amount * self.share_of_time(judge, other)).sum();
                full = judges.map(average).fold(0.0, f64::max);
            }
            let others = running.map(|other| other.task);
            (full > 1.0 + TOLERANCE).then(|| self.obstacle(trial.task, Cause::Space(place), Some(full), others))
        })
    }

    fn share_of_time(&self, of: &Booking, with: &Booking) -> f64 {
        let job = self.timing.job(of.task);
        let shared = job.clock.between(of.span.start.max(with.span.start), of.span.finish.min(with.span.finish));
        (shared.0 as f64 / job.duration.0 as f64).min(1.0)
    }
}
