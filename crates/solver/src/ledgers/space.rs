//! The ledger of space: how full each workspace is, and which kinds of work are in it.

use super::averaged::Averaged;
use super::ledger::{Blocker, Ledger, Probe, Slot};
use super::roster::{Booking, tick_at};
use super::skyline::Skyline;
use crate::problem::{Claim, Layout, Problem, SLACK};
use instance::{Job, Limit, SpaceRules};
use model::*;
use rustc_hash::FxHashMap;

pub struct Space<'a> {
    problem: &'a Problem,
    rules: &'a SpaceRules,
    layout: &'a Layout,
    loads: IdVec<WorkspaceId, Skyline>,
    /// This takes the place of `loads` when congestion is averaged.
    averaged: FxHashMap<WorkspaceId, Averaged<'a>>,
    /// How many tasks with a tag are at work in a workspace.
    present: FxHashMap<(WorkspaceId, TagId), Skyline>,
    selected: TaskId,
    /// The selected task's claims, its tags that some rule names, and the tags that it must be kept apart from.
    claims: Vec<Claim>,
    tags: Vec<TagId>,
    opposed: Vec<TagId>,
}

/// A count of tasks above this means that one is there.
const EMPTY_LEVEL: f64 = 0.5;

impl<'a> Space<'a> {
    /// Returns `None` if space can delay nothing.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let rules = problem.space.as_ref()?;
        let layout = problem.layout.as_ref()?;
        Some(Self {
            problem,
            rules,
            layout,
            loads: rules.volumes.map(|_| Skyline::default()),
            averaged: FxHashMap::default(),
            present: FxHashMap::default(),
            selected: TaskId::default(),
            claims: Vec::new(),
            tags: Vec::new(),
            opposed: Vec::new(),
        })
    }

    /// Returns `start` if the claim allows it, and otherwise a later start that is worth trying.
    fn earliest_for(&mut self, claim: Claim, job: Job, mut start: WorkTime) -> WorkTime {
        for &tag in &self.opposed {
            if let Some(present) = self.present.get_mut(&(claim.workspace, tag)) {
                start = present.earliest_fit(job, start, EMPTY_LEVEL);
            }
        }
        if !self.layout.is_tight[claim.workspace] {
            start
        } else if self.rules.congestion == Congestion::Averaged {
            self.averaged.get_mut(&claim.workspace).map_or(start, |averaged| averaged.earliest_fit(claim, job, start))
        } else if claim.is_own {
            self.loads[claim.workspace].earliest_fit(job, start, limit_for(claim))
        } else {
            self.overfull_and_worked(claim, job.span(start)).map_or(start, |span| job.first_start_from(span.finish))
        }
    }

    /// A workspace that the task only reaches into may be overfull while nobody works in it. This is the first stretch
    /// within `rest` in which somebody does.
    fn overfull_and_worked(&self, claim: Claim, mut rest: Span) -> Option<Span> {
        if claim.load <= 0.0 {
            return None;
        }
        loop {
            let overfull = self.loads[claim.workspace].excess(rest, limit_for(claim))?;
            let present = self.present.get(&(claim.workspace, self.layout.any))?;
            if let Some(worked) =
                present.excess(Span { finish: overfull.finish.min(rest.finish), ..overfull }, EMPTY_LEVEL)
            {
                return Some(Span { finish: worked.finish.min(overfull.finish), ..worked });
            }
            rest.start = overfull.finish;
        }
    }

    fn counts_presence(&self, claim: &Claim) -> bool {
        claim.is_own && (self.layout.is_tight[claim.workspace] || self.layout.opposed.item_count() > 0)
    }

    fn kept_apart(&self, place: WorkspaceId, probe: Probe) -> Option<Blocker> {
        let is_there = |tag: &TagId| self.present.get(&(place, *tag))?.excess(probe.window, EMPTY_LEVEL);
        self.opposed.iter().find_map(is_there)?;
        let is_opposed = |tag: &TagId| self.opposed.contains(tag);
        let is_rival = |&other: &TaskId| is_opposed(&self.layout.any) || self.rules.tags[other].iter().any(is_opposed);
        let others = probe.rosters.of_place(place, probe.window).map(|other| other.task).filter(is_rival).collect();
        Some(Blocker { limit: Limit::Workspace(place), amount: None, others })
    }

    fn crowded(&self, claim: Claim, probe: Probe) -> Option<Blocker> {
        let place = claim.workspace;
        if !self.layout.is_tight[place] {
            return None;
        }
        let (instant, average) = if self.rules.congestion == Congestion::Averaged {
            let (instant, load) = self.averaged.get(&place)?.first_overload(self.selected, claim, probe.slot)?;
            (instant, Some(load))
        } else if claim.is_own {
            (self.loads[place].excess(probe.window, limit_for(claim))?.start, None)
        } else {
            (self.overfull_and_worked(claim, probe.window)?.start, None)
        };
        let others = self.loads_on(place, instant, probe);
        let full = average.unwrap_or_else(|| others.iter().map(|other| other.amount).sum::<f64>() + claim.load);
        let others = others.iter().map(|other| other.task).collect();
        Some(Blocker { limit: Limit::Workspace(place), amount: Some(full), others })
    }

    /// The other tasks that work in a workspace or reach into it at an instant, each with the share that it takes up.
    fn loads_on(&self, place: WorkspaceId, instant: Instant, probe: Probe) -> Vec<Booking> {
        let mut loads = Vec::new();
        for near in self.layout.neighbours.of(place) {
            let volumes = &self.rules.volumes;
            let share =
                if near.workspace == place { 1.0 } else { near.covered * volumes[near.workspace] / volumes[place] };
            let running =
                probe.rosters.of_place(near.workspace, tick_at(instant)).filter(|other| other.task != self.selected);
            loads.extend(running.map(|other| Booking { amount: other.amount * share, ..other }));
        }
        loads
    }
}

/// The most load that others may put on the claim's workspace.
fn limit_for(claim: Claim) -> f64 {
    (1.0 + SLACK - claim.load).max(0.0)
}

impl<'a> Ledger<'a> for Space<'a> {
    fn select(&mut self, task: TaskId) {
        let layout = self.layout;
        self.selected = task;
        layout.claims(&self.problem.task_data[task].places, &mut self.claims);
        self.claims.iter().for_each(|claim| self.loads[claim.workspace].prefetch());
        self.tags.clear();
        if !self.rules.incompatible.is_empty() {
            self.tags.extend(self.rules.tags[task].iter().filter(|&&tag| !layout.opposed[tag].is_empty()));
        }
        self.tags.push(layout.any);
        self.opposed.clear();
        self.opposed.extend(self.tags.iter().flat_map(|&tag| &layout.opposed[tag]));
        self.opposed.sort_unstable();
        self.opposed.dedup();
    }

    fn earliest(&mut self, job: Job<'a>, mut start: WorkTime) -> WorkTime {
        let mut agreed = 0;
        let mut next = 0;
        while agreed < self.claims.len() {
            let allowed = self.earliest_for(self.claims[next], job, start);
            agreed = if allowed == start { agreed + 1 } else { 0 };
            start = allowed;
            next = if next + 1 == self.claims.len() { 0 } else { next + 1 };
        }
        start
    }

    fn take(&mut self, slot: Slot<'a>) {
        for claim in &self.claims {
            if self.layout.is_tight[claim.workspace] {
                if self.rules.congestion == Congestion::Averaged {
                    self.averaged.entry(claim.workspace).or_default().take(self.selected, *claim, slot);
                } else if claim.load > 0.0 {
                    self.loads[claim.workspace].raise(slot.span, claim.load);
                }
            }
            if self.counts_presence(claim) {
                for &tag in &self.tags {
                    self.present.entry((claim.workspace, tag)).or_default().raise(slot.span, 1.0);
                }
            }
        }
    }

    fn release(&mut self, slot: Slot<'a>) {
        for claim in &self.claims {
            if self.layout.is_tight[claim.workspace] {
                if self.rules.congestion == Congestion::Averaged {
                    self.averaged.entry(claim.workspace).or_default().release(self.selected, slot.span);
                } else if claim.load > 0.0 {
                    self.loads[claim.workspace].lower(slot.span, claim.load);
                }
            }
            if self.counts_presence(claim) {
                for &tag in &self.tags {
                    self.present.entry((claim.workspace, tag)).or_default().lower(slot.span, 1.0);
                }
            }
        }
    }

    fn clear(&mut self) {
        self.loads.iter_mut().for_each(Skyline::clear);
        self.averaged.clear();
        self.present.clear();
    }

    /// The task's own workspaces are looked at first, since a planner would name those.
    fn blocker(&self, probe: Probe) -> Option<Blocker> {
        let mut claims = self.claims.clone();
        claims.sort_by_key(|claim| (!claim.is_own, claim.workspace));
        claims
            .into_iter()
            .find_map(|claim| self.kept_apart(claim.workspace, probe).or_else(|| self.crowded(claim, probe)))
    }
}
