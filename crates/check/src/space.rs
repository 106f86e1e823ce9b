//! Rules 4 and 5: no workspace in use is overfull, and work that must be kept apart is.

use crate::{Broken, Change, Clash, Judge, Violation};
use geometry::Geometry;
use model::*;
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
    pub(crate) fn check_space(&mut self, geometry: &Geometry, congestion: Congestion) -> Result<(), Fault> {
        let project = self.project;
        if congestion == Congestion::Off {
            return Ok(());
        }
        let is_averaged = congestion == Congestion::Averaged;
        let density = move |usage: Use| if is_averaged { usage.density * usage.presence } else { usage.density };
        let all_uses = (project.tasks.entries())
            .flat_map(|(id, task)| project.uses(task).map(move |usage| (usage.workspace, (id, density(usage)))));
        let uses = Grouped::new(project.workspaces.len(), all_uses.collect::<Vec<_>>().iter().copied());
        let (pairs, _) = geometry.overlaps_in_use(project, &mut |_, _| {})?;
        let both_ways =
            pairs.iter().flat_map(|pair| [(pair.a, (pair.b, pair.volume)), (pair.b, (pair.a, pair.volume))]);
        let overlapping = Grouped::new(project.workspaces.len(), both_ways);
        let (mut changes, mut clashes) = (Vec::new(), Clashes::new(project, congestion));
        for here in project.workspaces.ids() {
            if overlapping[here].is_empty() && !could_clash_alone(&uses[here]) {
                continue;
            }
            changes.clear();
            let shares =
                overlapping[here].iter().map(|&(place, volume)| (place, volume / project.workspaces[here].room()));
            for (place, share) in shares.chain([(here, 1.0)]) {
                for &(task, density) in &uses[place] {
                    changes.extend(Change::over(
                        self.schedule.spans[task],
                        task,
                        Seen { load: density * share, is_here: place == here },
                    ));
                }
            }
            self.check_load(here, &mut changes, is_averaged);
            self.check_clashes(here, &mut changes, &mut clashes);
        }
        Ok(())
    }

    fn check_load(&mut self, here: WorkspaceId, changes: &mut [Change<Seen>], is_averaged: bool) {
        let (mut load, mut uses_here, mut running) = (0.0, 0, BTreeMap::<TaskId, Seen>::new());
        for together in Change::by_instant(changes) {
            for change in together {
                if change.starts {
                    (load, uses_here) = (load + change.amount.load, uses_here + u32::from(change.amount.is_here));
                    let seen = running.entry(change.task).or_insert(Seen { load: 0.0, is_here: false });
                    (seen.load, seen.is_here) = (seen.load + change.amount.load, seen.is_here || change.amount.is_here);
                } else {
                    (load, uses_here) = (load - change.amount.load, uses_here - u32::from(change.amount.is_here));
                    running.remove(&change.task);
                }
            }
            // Averaging can only lower a load.
            if uses_here == 0 || load <= 1.0 + TOLERANCE || !together.iter().any(|change| change.starts) {
                continue;
            }
            let worst = is_averaged.then(|| self.worst_average(&running)).flatten();
            let load = worst.map_or(load, |(_, load)| load);
            if load > 1.0 + TOLERANCE {
                let (at, place) = (self.when(together[0].at), quoted(&self.project.workspaces[here].id));
                let (percent, tasks) =
                    ((load * 1e3 - 1e-6).ceil() / 10.0, self.project.task_list(running.keys().copied()));
                let over = worst.map_or(String::new(), |(task, _)| format!(", on average over {}", self.name(task)));
                self.violations.push(Violation {
                    rule: Broken::Congestion,
                    message: format!("at {at}, {place} is {percent}% full with {tasks}{over}"),
                    clash: Some(Clash {
                        at: together[0].at,
                        workspace: here,
                        tasks: running.keys().copied().take(MOST_RIVALS).collect(),
                        load: Some(load),
                    }),
                });
            }
        }
    }

    /// Of the tasks that work here, the one whose workspace is fullest when each load counts by the time that they share.
    fn worst_average(&self, running: &BTreeMap<TaskId, Seen>) -> Option<(TaskId, f64)> {
        let average = |task: TaskId| {
            let (own, duration) = (self.schedule.spans[task], self.project.tasks[task].duration);
            let part = |(&other, seen): (&TaskId, &Seen)| {
                let other = self.schedule.spans[other];
                let shared = self.clock(task).between(own.start.max(other.start), own.finish.min(other.finish));
                seen.load * (shared.0 as f64 / duration.0 as f64).min(1.0)
            };
            (task, running.iter().map(part).sum::<f64>())
        };
        running
            .iter()
            .filter(|(_, seen)| seen.is_here)
            .map(|(&task, _)| average(task))
            .max_by(|a, b| a.1.total_cmp(&b.1))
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
        self.violations.push(Violation {
            rule,
            message: format!("{tasks} share {place} from {} to {}", self.when(change.at), self.when(until)),
            clash: Some(Clash { at: change.at, workspace: here, tasks: vec![rival, change.task], load: None }),
        });
    }
}

/// One task that fits in its workspace breaks no rule there, whenever it runs.
fn could_clash_alone(uses: &[(TaskId, f64)]) -> bool {
    uses.iter().any(|(task, _)| *task != uses[0].0) || uses.iter().map(|(_, density)| density).sum::<f64>() > 1.0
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
