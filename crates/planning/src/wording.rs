//! Puts the solver's reasons for having no schedule into messages about the user's own items.

use instance::{HeldBy, Infeasibility, Limit, Timing};
use model::*;

const UNFREEZE: &str = "Unfreeze, or freeze up to an earlier date";

/// Names the solver's tasks: the project's own, and those that lowering added after them.
#[derive(Clone, Copy)]
pub struct TaskNames<'a> {
    pub project: &'a Project,
    pub added_ids: &'a [String],
}

impl TaskNames<'_> {
    pub fn of(self, task: TaskId) -> Message {
        match self.project.tasks.get(task.index()) {
            Some(own) => Message::item(ItemKind::Task, &own.id),
            None => quoted(&self.added_ids[task.index() - self.project.tasks.len()]).into(),
        }
    }

    fn is_frozen(self, task: TaskId) -> bool {
        self.project.tasks.get(task.index()).is_some_and(|task| task.planning.is_frozen)
    }

    fn pinned_or_frozen(self, task: TaskId) -> &'static str {
        if self.is_frozen(task) { "frozen" } else { "pinned" }
    }

    fn held_task(self, task: TaskId) -> Message {
        message![format!("the {} task ", self.pinned_or_frozen(task)), self.of(task)]
    }

    fn list(self, tasks: Vec<TaskId>) -> Message {
        Message::list(tasks.into_iter().map(|task| self.of(task)))
    }

    fn fault(self, code: Code, task: TaskId, cause: Message, remedy: impl Into<Message>) -> Fault {
        Fault::new(code, message!["Task ", self.of(task)], cause, remedy)
    }
}

pub fn cycles(names: TaskNames, timing: &Timing) -> Faults {
    let mut faults = Faults::default();
    for cycle in timing.network.cycles(timing.tasks.len(), &timing.links) {
        faults.push(cycle_fault(&cycle, |task| names.of(task)));
    }
    faults
}

pub fn faults(names: TaskNames, timing: &Timing, found: Vec<Infeasibility>) -> Faults {
    let mut faults = Faults::default();
    for infeasibility in found {
        match fault(names, timing, infeasibility) {
            Some(fault) => faults.push(fault),
            None => faults.unlisted += 1,
        }
    }
    faults
}

fn fault(names: TaskNames, timing: &Timing, infeasibility: Infeasibility) -> Option<Fault> {
    let project = names.project;
    let timescale = timing.timescale;
    let crew = |resource: ResourceId| Message::item(ItemKind::Resource, &project.resources[resource].id);
    let place = |workspace: WorkspaceId| Message::item(ItemKind::Workspace, &project.workspaces[workspace].id);
    let when = |instant| Part::Instant(timescale, instant);
    let pin_fault = |code, task: TaskId, cause: Message, remedy: &str| {
        names.fault(code, task, cause, if names.is_frozen(task) { UNFREEZE } else { remedy })
    };
    let pin_unmet = |task: TaskId, how: Message, remedy: &str| {
        let pin = when(timing.tasks[task].pinned.unwrap_or_default());
        let what = if names.is_frozen(task) { "its frozen start" } else { "its pin" };
        let cause = message!["no schedule was found that keeps ", what, " at ", pin, ", though one may exist; ", how];
        pin_fault(Code::PinsUnmet, task, cause, remedy)
    };
    Some(match infeasibility {
        Infeasibility::PastHorizon(task) => {
            let cause = message!["it would finish past the horizon's limit of ", timescale.horizon_in_words()];
            let remedy =
                "Shorten the durations, lags or moves that lead up to it, or give its calendar more working time";
            names.fault(Code::Limit, task, cause, remedy)
        }
        Infeasibility::Overfilled { task, workspace, load } => {
            let percent = (load * 1e3).ceil() / 10.0;
            let cause = message!["it alone fills its location ", place(workspace), format!(" to {percent}%")];
            let [fill, volume] = ["fill", "unit_volume"].map(Message::setting);
            let remedy =
                message!["Lower its units, its ", fill, " or the crew's ", volume, ", or give it a larger location"];
            names.fault(Code::Overfilled, task, cause, remedy)
        }
        Infeasibility::Unreachable { resource, workspace, from, remedy } => {
            let from = from.map(|from| message![" from ", place(from)]).unwrap_or_default();
            let cause =
                message!["the crew ", crew(resource), " cannot reach it", from, ", because no distance is known"];
            Fault::new(Code::Unreachable, message!["Location ", place(workspace)], cause, remedy)
        }
        Infeasibility::PinTooEarly { task, pinned, ready, held_by } => {
            let holder = holder(names, timing, task, held_by);
            let state = format!("it is {} at ", names.pinned_or_frozen(task));
            let cause = message![state, when(pinned), ", but ", holder, " holds it until ", when(ready)];
            pin_fault(Code::PinConflict, task, cause, "Move the pin later, or remove it")
        }
        Infeasibility::PinsClash { task, limit, rivals } => {
            let why = match limit {
                Limit::Resource(resource) => {
                    let capacity = project.resources[resource].capacity;
                    message![format!("together they need more than the {capacity} of "), crew(resource)]
                }
                Limit::Workspace(workspace) => message!["they cannot share the space of ", place(workspace)],
            };
            let by = if names.is_frozen(task) { "the freeze" } else { "its pin" };
            let others = if rivals.iter().all(|&rival| names.is_frozen(rival)) { "frozen" } else { "pinned" };
            let cause = message![format!("{by} makes it run with the {others} "), names.list(rivals), ", and ", why];
            pin_fault(Code::PinConflict, task, cause, "Move or remove one of these pins")
        }
        Infeasibility::FurtherPinsClash => return None,
        Infeasibility::LatePredecessors { task, late_by, predecessors } => {
            let late = Part::Duration(timescale, late_by);
            let how = message!["its links from ", names.list(predecessors), " left it ", late, " late"];
            pin_unmet(task, how, "Move the pin later, remove it, or add capacity")
        }
        Infeasibility::LateCrew { task, resource, from } => {
            let source = from.map_or("their depots".into(), |other| names.held_task(other));
            let how = message!["its ", crew(resource), " could not get there in time from ", source];
            pin_unmet(task, how, "Leave time for the move before the pin, or remove the pin")
        }
    })
}

fn holder(names: TaskNames, timing: &Timing, task: TaskId, held_by: HeldBy) -> Message {
    match held_by {
        HeldBy::ProjectStart => "the project's start".into(),
        HeldBy::NotBefore => source_of_first_start(names.project, task, timing.tasks[task].not_before),
        HeldBy::Link { from, pinned: None } => message!["its link from ", names.of(from)],
        HeldBy::Link { from, pinned: Some(pinned) } if pinned == from => {
            message!["its link from ", names.held_task(from)]
        }
        HeldBy::Link { from, pinned: Some(pinned) } => {
            message!["its link from ", names.of(from), ", which follows ", names.held_task(pinned), ","]
        }
    }
}

/// The solver has one first start for a task, into which several of the project's dates have gone.
fn source_of_first_start(project: &Project, id: TaskId, date: Option<Instant>) -> Message {
    let Some(task) = project.tasks.get(id.index()) else { return "an earlier date".into() };
    let mut summaries = project.ancestors(Node::Task(id)).map(|summary| &project.summaries[summary]);
    let has_started = |link: &Link| link.to == id && project.tasks[link.from].planning.actuals.is_some();
    if task.not_before == date {
        message!["its ", Message::setting("not_before")]
    } else if project.data_date == date {
        "the data date".into()
    } else if Some(project.timescale.origin()) == date {
        "the project's start".into()
    } else if let Some(summary) = summaries.find(|summary| summary.not_before == date) {
        message!["the ", Message::setting("not_before"), " of ", Message::item(ItemKind::Summary, &summary.id)]
    } else if task.planning.actuals.is_some() {
        "its recorded progress".into()
    } else if task.planning.constraints.iter().any(|constraint| constraint.kind.raises_early_dates()) {
        "its constraint".into()
    } else if project.links.iter().any(has_started) {
        "the progress of the tasks before it".into()
    } else {
        "the work before it".into()
    }
}
