//! Finds each task of an updated schedule in the schedule before it.

use model::*;
use rustc_hash::FxHashMap;
use std::hash::Hash;

pub struct SameTasks<'p> {
    /// The earlier project, and the updated one.
    projects: [&'p Project; 2],
    /// For each task of the update, the one that it was.
    pub earlier: IdVec<TaskId, Option<TaskId>>,
    is_taken: IdVec<TaskId, bool>,
}

fn heading<'p>(project: &'p Project, task: &Task) -> Option<&'p str> {
    task.planning.parent.map(|parent| project.summaries[parent].label())
}

/// The codes include a list's locations.
fn words<'p>(project: &'p Project, task: &'p Task) -> (&'p str, Option<&'p str>, Vec<&'p str>) {
    let mut codes: Vec<&str> = task.planning.codes.iter().map(|&code| &*project.codes[code].value).collect();
    codes.sort_unstable();
    (task.label(), heading(project, task), codes)
}

/// Whether a list's ids may be no more than the numbers of its rows, which a new row would change. Such numbers rise, and
/// leave gaps only for headings and empty rows.
fn is_numbered_by_rows(project: &Project) -> bool {
    let numbers: Option<Vec<u64>> = project.tasks.iter().map(|task| task.id.parse().ok()).collect();
    let rows = (project.tasks.len() + project.summaries.len()) as u64;
    let is_wbs_numbered =
        || project.tasks.iter().all(|task| task.id.split('.').all(|part| part.parse::<u64>().is_ok()));
    match numbers.as_deref() {
        Some(numbers @ [first, .., last]) => numbers.is_sorted() && last - first < 3 * rows,
        _ => is_wbs_numbered(),
    }
}

impl<'p> SameTasks<'p> {
    pub fn new(earlier: &'p Project, update: &'p Project) -> Self {
        let mut same = Self {
            projects: [earlier, update],
            earlier: update.tasks.map(|_| None),
            is_taken: earlier.tasks.map(|_| false),
        };
        let has_lasting_ids = !update.is_from_list() || !is_numbered_by_rows(update);
        if !update.is_from_list() {
            same.pair_the_unique(|_, task| &task.id);
        } else if has_lasting_ids {
            same.pair_the_unique(|_, task| (&task.id, task.label()));
        }
        same.pair_the_unique(words);
        same.pair_the_unique(|project, task| (task.label(), heading(project, task)));
        if update.is_from_list() {
            same.pair_by_order();
            same.pair_the_unique(|_, task| task.label());
        }
        if update.is_from_list() && has_lasting_ids {
            same.pair_the_unique(|_, task| &task.id);
        }
        same
    }

    fn pair(&mut self, [old, new]: [TaskId; 2]) {
        self.earlier[new] = Some(old);
        self.is_taken[old] = true;
    }

    /// The tasks of both projects that have no partner yet.
    pub fn unpaired(&self) -> [Vec<TaskId>; 2] {
        [
            self.is_taken.ids().filter(|&old| !self.is_taken[old]).collect(),
            self.earlier.ids().filter(|&new| self.earlier[new].is_none()).collect(),
        ]
    }

    /// For each key, those of the `tasks` of both projects that have it.
    pub fn grouped<Key: Hash + Eq>(
        &self,
        tasks: [&[TaskId]; 2],
        key: impl Fn(&'p Project, &'p Task) -> Key,
    ) -> impl Iterator<Item = [Vec<TaskId>; 2]> + 'static {
        let mut groups = FxHashMap::<Key, [Vec<TaskId>; 2]>::default();
        for (side, project) in self.projects.into_iter().enumerate() {
            for &task in tasks[side] {
                groups.entry(key(project, &project.tasks[task])).or_default()[side].push(task);
            }
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        groups.sort_unstable();
        groups.into_iter()
    }

    fn pair_the_unique<Key: Hash + Eq>(&mut self, key: impl Fn(&'p Project, &'p Task) -> Key) {
        let [old, new] = self.unpaired();
        for [old, new] in self.grouped([&old, &new], key) {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                self.pair([old, new]);
            }
        }
    }

    /// Pairs rows with the same words by their order. If the numbers of such rows differ, the rows that are paired
    /// already split the list into stretches, and most of those have equal numbers.
    fn pair_by_order(&mut self) {
        /// Each round splits the stretches further. The limit keeps the time linear.
        const MOST_ROUNDS: usize = 8;
        self.pair_in_step(self.unpaired());
        for _ in 0..MOST_ROUNDS {
            let [old, new] = self.unpaired();
            let mut stretches = FxHashMap::<Option<TaskId>, [Vec<TaskId>; 2]>::default();
            let mut after = None;
            for (task, &is_taken) in self.is_taken.entries() {
                if is_taken { after = Some(task) } else { stretches.entry(after).or_default()[0].push(task) }
            }
            after = None;
            for (task, &earlier) in self.earlier.entries() {
                if earlier.is_some() { after = earlier } else { stretches.entry(after).or_default()[1].push(task) }
            }
            stretches.into_values().for_each(|stretch| self.pair_in_step(stretch));
            if self.unpaired() == [old, new] {
                break;
            }
        }
    }

    /// Pairs the rows that are there as often as before, unless that would change their order.
    fn pair_in_step(&mut self, [old, new]: [Vec<TaskId>; 2]) {
        let groups = self.grouped([&old, &new], |project, task| (task.label(), heading(project, task)));
        let as_many = groups.filter(|[old, new]| old.len() == new.len());
        let mut pairs: Vec<[TaskId; 2]> =
            as_many.flat_map(|[old, new]| old.into_iter().zip(new).map(<[_; 2]>::from)).collect();
        pairs.sort_unstable();
        if pairs.is_sorted_by_key(|pair| pair[1]) {
            pairs.into_iter().for_each(|pair| self.pair(pair));
        }
    }
}
