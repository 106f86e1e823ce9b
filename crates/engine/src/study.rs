//! What would help: the project is solved again with one crew larger, or with no limit on one space.

use crate::engine::Engine;
use analysis::{Analysis, Cause, Gain, Limit, Reason, Relief};
use geometry::Geometry;
use model::*;
use solver::{Chain, PriorSchedule, Rule};
use std::collections::BTreeMap;

/// At most so many crews are tried, and so many spaces.
const MOST_TRIED: usize = 16;

/// Tries one relief at a time, so that its caller can stop between them.
pub struct Study<'a> {
    project: &'a Project,
    geometry: &'a Geometry,
    shown: &'a Schedule,
    /// The last is tried next.
    pub untried: Vec<Relief>,
    /// Crews and spaces that delay some task, but less than those that are tried.
    pub passed_over: usize,
    /// What solving again gives with no relief, so that only the relief's own part is counted.
    base: Figures,
}

impl<'a> Study<'a> {
    /// With the gain from solving again alone.
    pub fn new(project: &'a Project, geometry: &'a Geometry, shown: &'a Schedule) -> Result<(Self, Gain), Faults> {
        let engine = Engine::new(project, geometry)?;
        let base = solve_again(&engine, shown)?;
        let analysis = Analysis::new(&engine.problem, &engine.lowering.lower(&base));
        // First by the waits on the critical chain, and then by all.
        let (mut crews, mut spaces) = (BTreeMap::<_, [i64; 2]>::new(), BTreeMap::<_, [i64; 2]>::new());
        for (task, why) in analysis.whys.entries() {
            let wait = analysis.waits[task].0;
            let add = |sums: &mut [i64; 2]| {
                *sums = [sums[0] + wait * i64::from(analysis.total_float[task] <= WorkTime::ZERO), sums[1] + wait]
            };
            match why.reason {
                Reason::After(_, Cause::Limit(Limit::Resource(crew))) => add(crews.entry(crew).or_default()),
                Reason::After(_, Cause::Move(leg)) => add(crews.entry(base.moves[leg].resource).or_default()),
                Reason::After(_, Cause::Limit(Limit::Workspace(place))) => add(spaces.entry(place).or_default()),
                _ => {}
            }
        }
        crews.retain(|&crew, _| project.resources[crew].capacity < Resource::UNLIMITED - 1.0);
        let passed_over = crews.len().saturating_sub(MOST_TRIED) + spaces.len().saturating_sub(MOST_TRIED);
        let untried =
            worst(spaces).map(Relief::Space).chain(worst(crews).map(|crew| Relief::Crew(crew, 1.0))).collect();
        let study = Self { project, geometry, shown, untried, passed_over, base: base.figures() };
        let gain = study.gain(Relief::Nothing, shown.figures(), study.base);
        Ok((study, gain))
    }

    /// The best of the schedule that is shown, mended, and of a pass by two rules.
    pub fn solve(project: &Project, geometry: &Geometry, shown: &Schedule) -> Result<Schedule, Faults> {
        solve_again(&Engine::new(project, geometry)?, shown)
    }

    /// `None` once all are tried. Where one more is no use to a crew, it goes on to a further gang.
    pub fn try_next(&mut self) -> Option<Gain> {
        let relief = self.untried.pop()?;
        let found = Self::solve(&relief.applied(self.project), self.geometry, self.shown);
        let gain = self.gain(relief, self.base, found.map_or(self.base, |found| found.figures()));
        if let Relief::Crew(crew, 1.0) = relief {
            self.untried
                .extend(self.further_gang(crew).filter(|&more| more > 1.0).map(|more| Relief::Crew(crew, more)));
        }
        Some(gain)
    }

    /// What it takes for one more gang of the usual size to work.
    fn further_gang(&self, crew: ResourceId) -> Option<f64> {
        let needs = self.project.tasks.iter().flat_map(|task| self.project.booked(task));
        let mut sizes: Vec<f64> =
            needs.filter(|need| need.resource == crew && need.units > 0.0).map(|need| need.units).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let (gang, capacity) = (*sizes.get(sizes.len() / 2)?, self.project.resources[crew].capacity);
        Some((((capacity + TOLERANCE) / gang).floor() * gang + gang - capacity - TOLERANCE).ceil())
    }

    fn gain(&self, relief: Relief, before: Figures, after: Figures) -> Gain {
        let (sooner, less_late) = (before.makespan - after.makespan, before.lateness - after.lateness);
        let sooner_than_shown = self.shown.makespan - after.makespan;
        Gain { relief, title: relief.in_words(self.project), sooner, less_late, sooner_than_shown }
    }
}

fn solve_again(engine: &Engine, shown: &Schedule) -> Result<Schedule, Faults> {
    let rules: &[Rule] = if shown.moves.is_empty() { &[Rule::Lft] } else { &[Rule::Lft, Rule::Mdr] };
    let anew = engine.best_of_rules(&rules.iter().copied().map(Chain::from).collect::<Vec<_>>());
    let prior = PriorSchedule { tries_new_routes: true, ..PriorSchedule::of(shown) };
    let best = match (solver::repaired(&engine.problem, &prior), anew) {
        (Ok(mended), Ok(anew)) if engine.problem.objective.is_better(anew.figures(), mended.figures()) => anew,
        (Ok(mended), _) => mended,
        (_, anew) => anew?,
    };
    Ok(engine.lowering.lift(best))
}

/// The worst comes last.
fn worst<I: Copy>(waits: BTreeMap<I, [i64; 2]>) -> impl Iterator<Item = I> {
    let mut waits = Vec::from_iter(waits);
    waits.sort_by_key(|&(_, waits)| std::cmp::Reverse(waits));
    waits.into_iter().take(MOST_TRIED).rev().map(|(item, _)| item)
}
