//! The rules on space, for the searches that run forward in time. They need only the present level of each workspace's
//! load, and the number of tasks with each tag that are in it.

use crate::problem::{Claim, Layout, Problem, SLACK};
use model::*;
use rustc_hash::FxHashMap;

ids!(LevelId);

/// This level is always above zero, for the tests that have no condition.
pub const ALWAYS: usize = 0;
/// A site whose tasks make more claims than this in all is left to the other searches.
const MOST_CLAIMS: usize = 1 << 23;

/// A task fits if `level` is at most `most`, or if the level `while_in_use` is zero.
#[derive(Clone, Copy)]
pub struct Test {
    pub level: LevelId,
    pub while_in_use: LevelId,
    pub most: f64,
}

#[derive(Default)]
pub struct Levels {
    pub count: usize,
    pub tests: Grouped<TaskId, Test>,
    /// What each task adds to the levels while it runs.
    pub loads: Grouped<TaskId, (LevelId, f64)>,
}

/// Rounds an amount down to a binary fraction, so that adding it to a level and taking it off again leaves no trace.
pub fn exactly_addable(amount: f64) -> f64 {
    const STEPS: f64 = (1u64 << 32) as f64;
    (amount * STEPS).floor() / STEPS
}

/// Numbers the levels as they are asked for. With no tag, a level is the workspace's load.
#[derive(Default)]
struct Numbering(FxHashMap<(WorkspaceId, Option<TagId>), LevelId>);

impl Numbering {
    fn of(&mut self, workspace: WorkspaceId, tag: Option<TagId>) -> LevelId {
        let next = LevelId::new(self.0.len() + 1);
        *self.0.entry((workspace, tag)).or_insert(next)
    }
}

impl Levels {
    pub fn new(problem: &Problem) -> Option<Self> {
        let tasks = problem.task_data.ids();
        let (Some(layout), Some(rules)) = (&problem.layout, &problem.space) else {
            return Some(Self {
                count: 1,
                tests: tasks.clone().map(|_| None).collect(),
                loads: tasks.map(|_| None).collect(),
            });
        };
        let tags_of = |task: TaskId| rules.tags[task].iter().copied().chain([layout.any]);
        let mut numbering = Numbering::default();
        let mut levels = Self::default();
        let mut claims = Vec::new();
        for task in tasks.clone() {
            layout.claims(&problem.task_data[task].places, &mut claims);
            let mut tests = Vec::new();
            for &claim in &claims {
                tests.extend(test_of_load(layout, claim, &mut numbering));
                for &tag in tags_of(task).flat_map(|tag| &layout.opposed[tag]) {
                    let level = numbering.of(claim.workspace, Some(tag));
                    tests.push(Test { level, while_in_use: LevelId::new(ALWAYS), most: 0.0 });
                }
            }
            levels.tests.push_group(tests);
            if levels.tests.item_count() > MOST_CLAIMS {
                return None;
            }
        }
        // Only the levels that some task tests are kept up.
        for task in tasks {
            layout.claims(&problem.task_data[task].places, &mut claims);
            let known = |claim: &Claim, tag| numbering.0.get(&(claim.workspace, tag)).copied();
            let loads = claims.iter().filter_map(|claim| Some((known(claim, None)?, exactly_addable(claim.load))));
            let own = claims.iter().filter(|claim| claim.is_own);
            let presences = own.flat_map(|claim| tags_of(task).filter_map(|tag| Some((known(claim, Some(tag))?, 1.0))));
            levels.loads.push_group(loads.chain(presences));
        }
        Some(Self { count: numbering.0.len() + 1, ..levels })
    }

    /// A test that keeps a task out while the levels are as `now`.
    #[inline]
    pub fn failed_test(&self, task: TaskId, now: &IdVec<LevelId, f64>) -> Option<&Test> {
        self.tests[task].iter().find(|test| now[test.level] > test.most && now[test.while_in_use] > 0.0)
    }
}

/// A workspace that a task only reaches into may be overfull while nobody works in it.
fn test_of_load(layout: &Layout, claim: Claim, numbering: &mut Numbering) -> Option<Test> {
    if !layout.is_tight[claim.workspace] || !claim.is_own && claim.load <= 0.0 {
        return None;
    }
    let while_in_use =
        if claim.is_own { LevelId::new(ALWAYS) } else { numbering.of(claim.workspace, Some(layout.any)) };
    Some(Test { level: numbering.of(claim.workspace, None), while_in_use, most: (1.0 + SLACK - claim.load).max(0.0) })
}
