//! The sentence for each breach.

use crate::breach::{Breach, Broken, MoveProblem, Predecessor, TaskList};
use model::*;

pub fn rule_name(rule: Broken) -> &'static str {
    match rule {
        Broken::Duration => "duration",
        Broken::Calendar => "calendar",
        Broken::Starts => "starts",
        Broken::Release => "release",
        Broken::Pin => "pin",
        Broken::Progress => "progress",
        Broken::Link => "link",
        Broken::Capacity => "capacity",
        Broken::Congestion => "congestion",
        Broken::Exclusive => "exclusive",
        Broken::Incompatible => "incompatible",
        Broken::Route => "route",
        Broken::Travel => "travel",
        Broken::Figure => "figure",
    }
}

pub fn message(project: &Project, breach: &Breach) -> Message {
    let name = |task| task_name(project, task);
    let when = |instant| Part::Instant(project.timescale, instant);
    match *breach {
        Breach::WrongFinish { task, finish, due } => {
            message![name(task), " finishes at ", when(finish), ", but its duration ends at ", when(due)]
        }
        Breach::OutsideWorkingTime { task, start } => {
            message![name(task), " starts at ", when(start), ", outside its working time"]
        }
        Breach::BetweenOpenings { task, start } => {
            message![
                name(task),
                " starts at ",
                when(start),
                format!(", not at the start of a {}", project.starts.word())
            ]
        }
        Breach::BeforeRelease { task, start, release } => {
            message![name(task), " starts at ", when(start), ", but may not before ", when(release)]
        }
        Breach::OffPin { task, start, pin } => {
            message![name(task), " starts at ", when(start), ", but is pinned at ", when(pin)]
        }
        Breach::FinishedWorkMoved { task, actual } => {
            message![name(task), " is finished, and ran from ", when(actual.start), " to ", when(actual.finish)]
        }
        Breach::WrongStretch { task, due } => {
            let why = " stretches between other tasks, and so runs from ";
            message![name(task), why, when(due.start), " to ", when(due.finish)]
        }
        Breach::TooEarlyForLink { task, predecessor, kind, early_by } => {
            let how = format!(" is {} too early for its {} link from ", exact_time(project, early_by), kind.word());
            message![name(task), how, predecessor_name(project, predecessor)]
        }
        Breach::OverCapacity { resource, at, ref tasks, held } => message![
            "at ",
            when(at),
            ", ",
            task_names(project, tasks),
            format!(" hold {} of ", (held * 1e6).round() / 1e6),
            resource_name(project, resource),
            format!(", whose capacity is {}", project.resources[resource].capacity),
        ],
        Breach::Overfull { workspace, at, ref tasks, load, averaged_over } => {
            // The share is rounded up, so that an overfull workspace never reads as 100% full.
            let how_full = format!(" is {}% full with ", (load * 1e3 - 1e-6).ceil() / 10.0);
            let place = workspace_name(project, workspace);
            let mut message = message!["at ", when(at), ", ", place, how_full, task_names(project, tasks)];
            if let Some(task) = averaged_over {
                message += message![", on average over ", name(task)];
            }
            message
        }
        Breach::SharedSpace { workspace, tasks, during, .. } => {
            let place = workspace_name(project, workspace);
            let time = message![" from ", when(during.start), " to ", when(during.finish)];
            message![Message::list(tasks.map(name)), " share ", place, time]
        }
        Breach::BadMove { leg, problem } => message![
            format!("the move of {} ", leg.units),
            resource_name(project, leg.resource),
            " from ",
            leg.from.map_or_else(|| "a depot".into(), name),
            " to ",
            name(leg.to),
            " ",
            move_problem(project, problem),
        ],
        Breach::WrongSupply { task, resource, arrived, needed } => {
            message![name(task), format!(" gets {arrived} of its {needed} "), resource_name(project, resource)]
        }
        Breach::WrongFigure { figure, stated, found } => {
            let found = (found * 1e3).round() / 1e3;
            format!("the {} is stated as {stated}, but the tasks give {found}", figure.word()).into()
        }
        Breach::BoundRefuted { bound, makespan } => {
            format!("the lower bound is stated as {}, above this schedule's {}", bound.0, makespan.0).into()
        }
    }
}

fn move_problem(project: &Project, problem: MoveProblem) -> Message {
    match problem {
        MoveProblem::WrongEnds => "does not go from a holder of that resource to a task that needs it".into(),
        MoveProblem::NoUnits => "has no units".into(),
        MoveProblem::WrongWorkspace => "leaves from a location where those units are not".into(),
        MoveProblem::Overdrawn { taken, held } => {
            format!("brings the units taken from there to {taken} of {held}").into()
        }
        MoveProblem::NoRoute => "has no way to get there".into(),
        MoveProblem::ListedTwice => "is listed twice".into(),
        MoveProblem::Late { arrival, late_by } => {
            let how_late = format!(", {} after the start", exact_time(project, late_by));
            message!["arrives at ", Part::Instant(project.timescale, arrival), how_late]
        }
        MoveProblem::WrongDistance { stated, found } => format!("is stated as {stated} m, but is {found} m").into(),
        MoveProblem::WrongTime { stated, found } => {
            format!("is stated to take {}, but takes {}", exact_time(project, stated), exact_time(project, found))
                .into()
        }
    }
}

fn predecessor_name(project: &Project, predecessor: Predecessor) -> Message {
    let (end, summary) = match predecessor {
        Predecessor::Task(task) => return task_name(project, task),
        Predecessor::SummaryEntry(summary) => ("start", summary),
        Predecessor::SummaryStart(summary) => ("first start", summary),
        Predecessor::SummaryFinish(summary) => ("finish", summary),
    };
    quoted(&format!("{end} of summary {}", project.summaries[summary].id)).into()
}

fn task_name(project: &Project, task: TaskId) -> Message {
    Message::item(ItemKind::Task, &project.tasks[task].id)
}

fn resource_name(project: &Project, resource: ResourceId) -> Message {
    Message::item(ItemKind::Resource, &project.resources[resource].id)
}

fn workspace_name(project: &Project, workspace: WorkspaceId) -> Message {
    Message::item(ItemKind::Workspace, &project.workspaces[workspace].id)
}

fn task_names(project: &Project, tasks: &TaskList) -> Message {
    let names = tasks.first.iter().map(|&task| task_name(project, task));
    Message::list_with_more(names.collect(), tasks.count - tasks.first.len())
}

/// A number of ticks. [`Part::Duration`] would round to a tenth of a day, which can hide a breach of one minute.
fn exact_time(project: &Project, work: WorkTime) -> String {
    let unit = if project.timescale.is_dated() { "minute" } else { "period" };
    format!("{} {unit}{}", work.0, if work == WorkTime::TICK { "" } else { "s" })
}
