//! Rule 3: running tasks hold no more units than exist.

use crate::{Broken, Change, Judge};
use model::*;
use std::collections::BTreeSet;

impl Judge<'_> {
    pub(crate) fn check_capacity(&mut self) {
        let project = self.project;
        let mut changes = IdVec::<ResourceId, Vec<Change<f64>>>::filled(project.resources.len(), Vec::new());
        for (id, task) in project.tasks.entries() {
            for need in task.held().iter().filter(|need| need.units > 0.0) {
                changes[need.resource].extend(Change::over(self.schedule.spans[id], id, need.units));
            }
        }
        for (resource, changes) in project.resources.iter().zip(changes.iter_mut()) {
            let (mut held, mut running) = (0.0, BTreeSet::new());
            for together in Change::by_instant(changes) {
                for change in together {
                    if change.starts {
                        running.insert(change.task);
                        held += change.amount;
                    } else {
                        running.remove(&change.task);
                        held = if running.is_empty() { 0.0 } else { held - change.amount };
                    }
                }
                if held > resource.capacity + TOLERANCE && together.iter().any(|change| change.starts) {
                    let (tasks, held) = (project.task_list(running.iter().copied()), (held * 1e6).round() / 1e6);
                    let (at, name, capacity) = (self.when(together[0].at), quoted(&resource.id), resource.capacity);
                    self.report(
                        Broken::Capacity,
                        format!("at {at}, {tasks} hold {held} of {name}, whose capacity is {capacity}"),
                    );
                }
            }
        }
    }
}
