//! What would help: the project is solved again with one crew larger, or with no limit on one space.

use crate::{Analysis, Cause, Reason};
use geometry::Geometry;
use model::*;
use planning::Work;
use serde::{Deserialize, Serialize};
use solver::{PriorSchedule, Problem, Rule, Solver, Timing, repaired};
use std::collections::BTreeMap;

/// Of the crews, and of the spaces.
const MOST_TRIED: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Relief {
    /// The same project, only solved again. The others are measured against it.
    Nothing,
    /// So many more units.
    Crew(ResourceId, f64),
    Space(WorkspaceId),
}

impl Relief {
    /// It may have been found for the project before an edit.
    pub fn suits(self, project: &Project) -> bool {
        match self {
            Self::Nothing => true,
            Self::Crew(crew, _) => crew.index() < project.resources.len(),
            Self::Space(place) => place.index() < project.workspaces.len(),
        }
    }

    pub fn applied(self, project: &Project) -> Project {
        let mut project = Project { import: None, ..project.clone() };
        match self {
            Self::Nothing => {}
            Self::Crew(crew, more) => {
                let crew = &mut project.resources[crew];
                crew.resize(crew.capacity + more);
            }
            Self::Space(place) => project.workspaces[place].is_unlimited = true,
        }
        project
    }

    pub fn in_words(self, project: &Project) -> String {
        match self {
            Self::Nothing => "Solving again as it is".into(),
            Self::Crew(crew, 1.0) => format!("One more in {}", project.resources[crew].label()),
            Self::Crew(crew, more) => {
                format!("{} more in {}", (more * 100.0).round() / 100.0, project.resources[crew].label())
            }
            Self::Space(place) => format!("Room for all in {}", project.workspaces[place].label()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gain {
    pub relief: Relief,
    pub title: String,
    pub sooner: WorkTime,
    pub less_late: WorkTime,
}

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
    base: Score,
}

impl<'a> Study<'a> {
    /// With the gain from solving again alone.
    pub fn new(project: &'a Project, geometry: &'a Geometry, shown: &'a Schedule) -> Result<(Self, Gain), Faults> {
        let (work, base) = (Work::new(project)?, Self::solve(project, geometry, shown)?);
        let analysis =
            Analysis::new(&Timing::new(work.rules()), geometry.neighbours(work.rules())?, &work.lower(&base));
        // First by the waits on the critical chain, and then by all.
        let (mut crews, mut spaces) = (BTreeMap::<_, [i64; 2]>::new(), BTreeMap::<_, [i64; 2]>::new());
        for (task, why) in analysis.whys.entries() {
            let wait = analysis.waits[task].0;
            let add = |sums: &mut [i64; 2]| {
                *sums = [sums[0] + wait * i64::from(analysis.total_float[task] <= WorkTime::ZERO), sums[1] + wait]
            };
            match why.reason {
                Reason::After(_, Cause::Crew(crew)) => add(crews.entry(crew).or_default()),
                Reason::After(_, Cause::Move(leg)) => add(crews.entry(base.moves[leg].resource).or_default()),
                Reason::After(_, Cause::Space(place)) => add(spaces.entry(place).or_default()),
                _ => {}
            }
        }
        crews.retain(|&crew, _| project.resources[crew].capacity < Resource::UNLIMITED - 1.0);
        let passed_over = crews.len().saturating_sub(MOST_TRIED) + spaces.len().saturating_sub(MOST_TRIED);
        let untried =
            worst(spaces).map(Relief::Space).chain(worst(crews).map(|crew| Relief::Crew(crew, 1.0))).collect();
        let study = Self { project, geometry, shown, untried, passed_over, base: base.score() };
        let gain = study.gain(Relief::Nothing, shown.score(), study.base);
        Ok((study, gain))
    }

    /// The best of the schedule that is shown, mended, and of a pass by two rules.
    pub fn solve(project: &Project, geometry: &Geometry, shown: &Schedule) -> Result<Schedule, Faults> {
        let work = Work::new(project)?;
        let problem = Problem::new(work.to_solve(), geometry)?;
        let mut solver = Solver::new(&problem);
        for rule in [Rule::Lft, Rule::Mdr].into_iter().take(if shown.moves.is_empty() { 1 } else { 2 }) {
            solver.attempt(&rule.into());
        }
        let mended = repaired(&problem, &PriorSchedule { tries_new_routes: true, ..PriorSchedule::of(shown) });
        let best = match (mended, solver.result()) {
            (Ok(mended), Ok(anew)) if anew.score() < mended.score() => anew,
            (Ok(mended), _) => mended,
            (_, anew) => anew?,
        };
        Ok(work.lift(best))
    }

    /// `None` once all are tried. Where one more is no use to a crew, it goes on to a further gang.
    pub fn try_next(&mut self) -> Option<Gain> {
        let relief = self.untried.pop()?;
        let found = Self::solve(&relief.applied(self.project), self.geometry, self.shown);
        let gain = self.gain(relief, self.base, found.map_or(self.base, |found| found.score()));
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

    fn gain(&self, relief: Relief, before: Score, after: Score) -> Gain {
        let (sooner, less_late) = (before.makespan - after.makespan, before.lateness - after.lateness);
        Gain { relief, title: relief.in_words(self.project), sooner, less_late }
    }
}

/// The worst comes last.
fn worst<I: Copy>(waits: BTreeMap<I, [i64; 2]>) -> impl Iterator<Item = I> {
    let mut waits = Vec::from_iter(waits);
    waits.sort_by_key(|&(_, waits)| std::cmp::Reverse(waits));
    waits.into_iter().take(MOST_TRIED).rev().map(|(item, _)| item)
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::{Value, json};
    use test_support::{opened, solved};

    fn gains(file: Value) -> Vec<(String, i64)> {
        let document = opened(file);
        let shown = solved(&document, "lft");
        let (mut study, alone) = Study::new(&document.project, &document.geometry, &shown).unwrap();
        assert_eq!(alone.sooner, WorkTime::ZERO);
        std::iter::from_fn(|| study.try_next()).map(|gain| (gain.title, gain.sooner.0)).collect()
    }

    #[test]
    fn a_crew_that_works_in_threes_gains_only_from_three_more() {
        let task =
            |id| json!({"id": id, "duration": 6, "workspace": "hall", "needs": [{"resource": "Painters", "units": 3}]});
        let crew = json!({"id": "Painters", "capacity": 3, "speed": 1, "depots": [{"workspace": "hall", "units": 3}]});
        let found =
            gains(json!({"workspaces": [{"id": "hall"}], "resources": [crew], "tasks": [task("a"), task("b")]}));
        assert_eq!(found, [("One more in Painters".into(), 0), ("3 more in Painters".into(), 6)]);
    }

    #[test]
    fn each_space_costs_the_days_that_go_with_its_limit() {
        let task = |id, duration, place| json!({"id": id, "duration": duration, "workspace": place, "fill": 1});
        let tasks = [task("a", 5, "hall"), task("b", 5, "hall"), task("c", 4, "loft"), task("d", 4, "loft")];
        let found = gains(json!({"workspaces": [{"id": "hall"}, {"id": "loft"}, {"id": "shed"}], "tasks": tasks}));
        assert_eq!(found, [("Room for all in hall".into(), 2), ("Room for all in loft".into(), 0)]);
    }
}
