//! Rules 4 and 5: no workspace in use is overfull, and work that must be kept apart is.

use super::{Broken, Change, Judge};
use crate::geometry::{overlapping_pairs, share_covered};
use crate::model::*;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// A use, as seen from the workspace under test.
#[derive(Clone, Copy)]
struct Seen {
    load: f64,
    /// It is in that very workspace.
    is_here: bool,
}

/// Clashes listed for each task as it starts; listing all could take the square of the tasks.
const MOST_RIVALS: usize = 8;

impl Judge<'_> {
    pub(super) fn check_space(&mut self, congestion: Congestion) -> Result<(), Fault> {
        let project = self.project;
        if congestion == Congestion::Off {
            return Ok(());
        }
        let all_uses = project
            .tasks
            .entries()
            .flat_map(|(id, task)| project.uses(task).map(move |usage| (usage.workspace, (id, usage.density))));
        let uses = Grouped::new(project.workspaces.len(), all_uses);
        let pairs = overlapping_pairs(project, |workspace| !uses[workspace].is_empty())?;
        let overlapping =
            Grouped::new(project.workspaces.len(), pairs.iter().flat_map(|pair| [(pair.a, pair.b), (pair.b, pair.a)]));
        let (mut changes, mut clashes) = (Vec::new(), Clashes::new(project, congestion));
        for here in project.workspaces.ids() {
            changes.clear();
            for &place in overlapping[here].iter().chain([&here]) {
                let share = share_covered(project, here, place);
                for &(task, density) in &uses[place] {
                    changes.extend(Change::over(
                        self.schedule.spans[task],
                        task,
                        Seen { load: density * share, is_here: place == here },
                    ));
                }
            }
            self.check_load(here, &mut changes);
            self.check_clashes(here, &mut changes, &mut clashes);
        }
        Ok(())
    }

    fn check_load(&mut self, here: WorkspaceId, changes: &mut [Change<Seen>]) {
        let (mut load, mut uses_here, mut running) = (0.0, 0, BTreeMap::<TaskId, u32>::new());
        for together in Change::by_instant(changes) {
            for change in together {
                let count = running.entry(change.task).or_default();
                if change.starts {
                    (*count, load, uses_here) =
                        (*count + 1, load + change.amount.load, uses_here + u32::from(change.amount.is_here));
                } else {
                    (*count, load, uses_here) =
                        (*count - 1, load - change.amount.load, uses_here - u32::from(change.amount.is_here));
                }
                if *count == 0 {
                    running.remove(&change.task);
                }
            }
            if uses_here > 0 && load > 1.0 + TOLERANCE && together.iter().any(|change| change.starts) {
                let (at, place) = (self.when(together[0].at), quoted(&self.project.workspaces[here].id));
                let (percent, tasks) =
                    ((load * 1e3 - 1e-6).ceil() / 10.0, self.project.task_list(running.keys().copied()));
                self.report(Broken::Congestion, format!("at {at}, {place} is {percent}% full with {tasks}"));
            }
        }
    }

    fn check_clashes(&mut self, here: WorkspaceId, changes: &mut [Change<Seen>], clashes: &mut Clashes) {
        if clashes.forbidden.is_empty() {
            return;
        }
        let (project, mut running) = (self.project, BTreeSet::new());
        for change in Change::by_instant(changes).flatten() {
            for tag in project.tasks[change.task].tags.iter().copied().map(Some).chain([None]) {
                if !change.starts {
                    running.remove(&(tag, change.amount.is_here, change.task));
                    continue;
                }
                for &(other_tag, rule) in clashes.forbidden.get(&tag).into_iter().flatten() {
                    // Two tasks that both only reach into this workspace need not meet each other.
                    let first = (other_tag, !change.amount.is_here, TaskId::default());
                    let rivals =
                        running.range(first..).take_while(|(tag, _, _)| *tag == other_tag).map(|&(_, _, task)| task);
                    for rival in rivals.filter(|&rival| rival != change.task).take(MOST_RIVALS) {
                        if clashes.reported.insert([rival.min(change.task), rival.max(change.task)]) {
                            self.report_clash(rule, here, rival, change);
                        }
                    }
                }
                running.insert((tag, change.amount.is_here, change.task));
            }
        }
    }

    fn report_clash(&mut self, rule: Broken, here: WorkspaceId, rival: TaskId, change: &Change<Seen>) {
        let until = self.schedule.spans[rival].finish.min(self.schedule.spans[change.task].finish);
        let (tasks, place) = (self.project.task_list([rival, change.task]), quoted(&self.project.workspaces[here].id));
        self.report(rule, format!("{tasks} share {place} from {} to {}", self.when(change.at), self.when(until)));
    }
}

struct Clashes {
    /// For each tag, those that it may not meet. `None` is every task's tag.
    forbidden: BTreeMap<Option<TagId>, Vec<(Option<TagId>, Broken)>>,
    reported: FxHashSet<[TaskId; 2]>,
}

impl Clashes {
    fn new(project: &Project, congestion: Congestion) -> Self {
        let mut forbidden = BTreeMap::<_, Vec<_>>::new();
        for &[a, b] in &project.incompatible {
            forbidden.entry(a).or_default().push((b, Broken::Incompatible));
            forbidden.entry(b).or_default().push((a, Broken::Incompatible));
        }
        if congestion == Congestion::Exclusive {
            forbidden.entry(None).or_default().push((None, Broken::Exclusive));
        }
        Self { forbidden, reported: FxHashSet::default() }
    }
}
