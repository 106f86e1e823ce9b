//! The ledger of space: how full each workspace is, and which kinds of work are in it.

use crate::averaged::Averaged;
use crate::problem::{Card, SLACK};
use crate::skyline::Skyline;
use geometry::{Geometry, Neighbours};
use instance::Job;
use model::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The workspaces that a task works in, and how much of each it takes up.
pub type Places = SmallVec<[(WorkspaceId, f64); 1]>;

pub fn places(project: &Project, task: &Task) -> Places {
    let mut places = Places::new();
    for usage in project.uses(task) {
        let (workspace, density) = (usage.workspace, project.counted_density(usage));
        match places.last_mut() {
            Some(last) if last.0 == workspace => last.1 += density,
            _ => places.push((workspace, density)),
        }
    }
    places
}

/// What a task does to one workspace while it runs.
#[derive(Clone, Copy)]
pub struct Claim {
    pub workspace: WorkspaceId,
    pub load: f64,
    /// The task works there, and does not just reach into it.
    pub is_own: bool,
}

/// The part of the rules on space that no pass changes.
pub struct Layout<'p> {
    pub neighbours: &'p Neighbours,
    /// Only these workspaces could ever be overfilled, so only their load is tracked.
    is_tight: IdVec<WorkspaceId, bool>,
    /// The tag that every task carries. `exclusive` is this tag being incompatible with itself.
    any: TagId,
    opposed: Grouped<TagId, TagId>,
}

impl<'p> Layout<'p> {
    /// `None` if space is ignored.
    pub fn new(project: &Project, geometry: &'p Geometry, cards: &[Card]) -> Result<Option<Self>, Fault> {
        if project.congestion == Congestion::Off || project.workspaces.is_empty() {
            return Ok(None);
        }
        let neighbours = geometry.neighbours(project)?;
        let any = TagId::new(project.tags.len());
        let exclusive = (project.congestion == Congestion::Exclusive).then_some([None, None]);
        let pairs =
            project.incompatible.iter().copied().chain(exclusive).map(|pair| pair.map(|tag| tag.unwrap_or(any)));
        let opposed = Grouped::new(any.index() + 1, pairs.flat_map(|[a, b]| [(a, b), (b, a)]));

        let mut densities = IdVec::filled(project.workspaces.len(), 0.0);
        cards.iter().flat_map(|card| &card.places).for_each(|&(workspace, density)| densities[workspace] += density);
        let mut loads = IdVec::<WorkspaceId, f64>::filled(densities.len(), 0.0);
        for (workspace, density) in densities.entries() {
            neighbours.of(workspace).iter().for_each(|other| loads[other.workspace] += density * other.covered);
        }
        let is_tight = loads.map(|&load| load > 1.0 + SLACK && exclusive.is_none());
        Ok(Some(Self { neighbours, is_tight, any, opposed }))
    }

    /// Whether space can delay anything.
    pub fn binds(&self) -> bool {
        self.opposed.item_count() > 0 || self.is_tight.contains(&true)
    }

    /// One claim for each workspace that the task uses or overlaps.
    fn claims(&self, places: &Places, claims: &mut Vec<Claim>) {
        claims.clear();
        for &(workspace, density) in places {
            claims.extend(self.neighbours.of(workspace).iter().map(|other| Claim {
                workspace: other.workspace,
                load: density * other.covered,
                is_own: other.workspace == workspace,
            }));
        }
        if places.len() > 1 {
            claims.sort_by_key(|claim| claim.workspace);
            claims.dedup_by(|next, kept| {
                let is_same = next.workspace == kept.workspace;
                if is_same {
                    (kept.load, kept.is_own) = (kept.load + next.load, kept.is_own || next.is_own);
                }
                is_same
            });
        }
    }

    /// Refuses each task that is too much for its own workspace.
    pub fn check_overfilling(&self, project: &Project, cards: &IdVec<TaskId, Card>, faults: &mut Faults) {
        let mut claims = Vec::new();
        for (id, Card { places, .. }) in cards.entries() {
            if places.iter().map(|(_, density)| density).sum::<f64>() <= 1.0 {
                continue;
            }
            self.claims(places, &mut claims);
            for claim in claims.iter().filter(|claim| claim.is_own && claim.load > 1.0 + TOLERANCE) {
                let (workspace, percent) =
                    (quoted(&project.workspaces[claim.workspace].id), (claim.load * 1e3).ceil() / 10.0);
                let cause = format!("it alone fills its workspace {workspace} to {percent}%");
                let remedy =
                    "Lower its units, its \"fill\" or the crew's \"unit_volume\", or give it a larger workspace";
                faults.add(Code::Overfilled, project.task_item(id), cause, remedy);
            }
        }
    }
}

pub struct Space<'a> {
    project: &'a Project,
    layout: &'a Layout<'a>,
    loads: IdVec<WorkspaceId, Skyline>,
    /// In place of `loads`, when congestion is averaged.
    averaged: FxHashMap<WorkspaceId, Averaged<'a>>,
    /// How many tasks with a tag are at work in a workspace.
    present: FxHashMap<(WorkspaceId, TagId), Skyline>,
    /// Of the task in hand.
    claims: Vec<Claim>,
    tags: Vec<TagId>,
    opposed: Vec<TagId>,
}

/// A count of tasks above this means that one is there.
const NOBODY: f64 = 0.5;

impl<'a> Space<'a> {
    pub fn new(project: &'a Project, layout: &'a Layout<'a>) -> Self {
        let loads = IdVec::filled(project.workspaces.len(), Skyline::default());
        Self {
            project,
            layout,
            loads,
            averaged: FxHashMap::default(),
            present: FxHashMap::default(),
            claims: Vec::new(),
            tags: Vec::new(),
            opposed: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.loads.iter_mut().for_each(Skyline::clear);
        self.averaged.clear();
        self.present.clear();
    }

    /// Takes a task in hand; the other methods are about that task.
    pub fn consider(&mut self, task: TaskId, places: &Places) {
        let layout = self.layout;
        layout.claims(places, &mut self.claims);
        self.claims.iter().for_each(|claim| self.loads[claim.workspace].fetch());
        self.tags.clear();
        if !self.project.incompatible.is_empty() {
            self.tags.extend(self.project.tasks[task].tags.iter().filter(|&&tag| !layout.opposed[tag].is_empty()));
        }
        self.tags.push(layout.any);
        self.opposed.clear();
        self.opposed.extend(self.tags.iter().flat_map(|&tag| &layout.opposed[tag]));
        self.opposed.sort_unstable();
        self.opposed.dedup();
    }

    pub fn earliest(&mut self, job: Job, mut start: WorkTime) -> WorkTime {
        let (mut agreed, mut next) = (0, 0);
        while agreed < self.claims.len() {
            let allowed = self.earliest_for(self.claims[next], job, start);
            agreed = if allowed == start { agreed + 1 } else { 0 };
            (start, next) = (allowed, if next + 1 == self.claims.len() { 0 } else { next + 1 });
        }
        start
    }

    /// `start` if the claim allows it, otherwise a later start that is worth trying.
    fn earliest_for(&mut self, claim: Claim, job: Job, mut start: WorkTime) -> WorkTime {
        for &tag in &self.opposed {
            if let Some(present) = self.present.get_mut(&(claim.workspace, tag)) {
                start = present.earliest_fit(job, start, NOBODY);
            }
        }
        if !self.layout.is_tight[claim.workspace] {
            return start;
        }
        if self.project.congestion == Congestion::Averaged {
            return self
                .averaged
                .get_mut(&claim.workspace)
                .map_or(start, |stays| stays.earliest_fit(claim, job, start));
        }
        let (load, limit) = (&mut self.loads[claim.workspace], (1.0 + SLACK - claim.load).max(0.0));
        if claim.is_own {
            return load.earliest_fit(job, start, limit);
        }
        // A workspace that the task only reaches into may be overfull while nobody works in it.
        let mut rest = job.span(start);
        while let Some(overfull) = load.excess(rest, limit).filter(|_| claim.load > 0.0) {
            let Some(present) = self.present.get(&(claim.workspace, self.layout.any)) else { break };
            if let Some(worked) = present.excess(Span { finish: overfull.finish.min(rest.finish), ..overfull }, NOBODY)
            {
                return job.first_start_from(worked.finish.min(overfull.finish));
            }
            rest.start = overfull.finish;
        }
        start
    }

    pub fn take(&mut self, job: Job<'a>, span: Span) {
        for claim in &self.claims {
            match self.project.congestion {
                _ if !self.layout.is_tight[claim.workspace] => {}
                Congestion::Averaged => self.averaged.entry(claim.workspace).or_default().take(*claim, job, span),
                _ if claim.load > 0.0 => self.loads[claim.workspace].raise(span, claim.load),
                _ => {}
            }
            if claim.is_own && (self.layout.is_tight[claim.workspace] || self.layout.opposed.item_count() > 0) {
                self.tags
                    .iter()
                    .for_each(|&tag| self.present.entry((claim.workspace, tag)).or_default().raise(span, 1.0));
            }
        }
    }

    /// Whether `other` works in a workspace that the task in hand uses or overlaps.
    pub fn meets(&self, other: TaskId) -> Option<WorkspaceId> {
        let mut places = self.project.uses(&self.project.tasks[other]).map(|usage| usage.workspace);
        places.find(|&place| self.claims.iter().any(|claim| claim.workspace == place))
    }
}
