//! The faults that show in how a project's items fit together, whatever format it came from.

use crate::*;

pub fn validate(project: &Project) -> Faults {
    let mut faults = Faults::default();
    check_calendars(project, &mut faults);
    for resource in project.resources.iter() {
        check_resource(resource, &mut faults);
    }
    let mut last_user = IdVec::filled(project.resources.len(), None);
    for task in project.tasks.ids() {
        check_needs(project, task, &mut last_user, &mut faults);
    }
    check_outline(project, &mut faults);
    check_cycles(project, &mut faults);
    faults
}

fn check_calendars(project: &Project, faults: &mut Faults) {
    let mut used = IdVec::filled(project.calendars.len(), false);
    let users = project.tasks.iter().map(|task| task.calendar).chain(project.links.iter().map(|link| link.calendar));
    for calendar in users.chain([project.calendar]).flatten() {
        used[calendar] = true;
    }
    for (id, calendar) in project.calendars.entries() {
        let first_work = Clock::new(calendar).next_working(project.timescale.origin());
        // A calendar that only lies in the past harms nobody while nothing uses it.
        if calendar.has_no_work() || (used[id] && first_work > project.timescale.horizon()) {
            faults.add(
                Code::Calendar,
                message!["Calendar ", Message::item(ItemKind::Calendar, &calendar.id)],
                "it has no working time after the project's start",
                "Give its week some hours, such as \"mon\": [\"08:00-17:00\"], or shorten its exceptions",
            );
        }
    }
}

fn check_resource(resource: &Resource, faults: &mut Faults) {
    let mut refuse = |cause: String, remedy: &str| {
        faults.add(Code::Value, message!["Resource ", Message::item(ItemKind::Resource, &resource.id)], cause, remedy);
    };
    let mut amounts = resource.depots.iter().map(|depot| depot.units).chain([resource.capacity]);
    if resource.travels()
        && let Some(part) = amounts.find(|units| units.fract() > 0.0)
    {
        refuse(format!("it travels, so it moves in whole units, not {part}"), "Use whole numbers, or remove its speed");
    }
    let stocked: f64 = resource.depots.iter().map(|depot| depot.units).sum();
    if !resource.depots.is_empty() && (stocked - resource.capacity).abs() > TOLERANCE {
        let cause = format!("its depots hold {stocked} units, but its capacity is {}", resource.capacity);
        refuse(cause, "Make the depots' units add up to the capacity");
    }
}

fn check_needs(project: &Project, id: TaskId, last_user: &mut IdVec<ResourceId, Option<TaskId>>, faults: &mut Faults) {
    let task = &project.tasks[id];
    for need in &task.needs {
        let resource = &project.resources[need.resource];
        let mut refuse = |code, cause: &str, remedy: &str| {
            let crew = Message::item(ItemKind::Resource, &resource.id);
            let cause = message![format!("it needs {} of ", need.units), crew, ", ", cause];
            faults.add(code, project.task_subject(id), cause, remedy);
        };
        if last_user[need.resource].replace(id) == Some(id) {
            refuse(Code::RepeatedId, "which it already lists", "Merge the two needs into one");
        }
        if resource.travels() && need.units.fract() > 0.0 {
            refuse(Code::Value, "which travels in whole units", "Use a whole number, or remove the resource's speed");
        }
        let is_held = task.work_left() > WorkTime::ZERO && resource.kind != ResourceKind::Material;
        if is_held && need.units > resource.capacity + TOLERANCE {
            let cause = format!("whose capacity is only {}", resource.capacity);
            refuse(Code::OverCapacity, &cause, "Raise the capacity, or lower the task's units");
        }
    }
}

fn check_outline(project: &Project, faults: &mut Faults) {
    for link in project.summary_links.iter().filter(|link| link.kind.enters_finish()) {
        if let Node::Summary(summary) = link.to {
            let from = mention(project, link.from);
            let cause = message![format!("its {} link from ", link.kind.word()), from, " would hold back its finish"];
            let remedy = "Use an FS or SS link, or link to a task under it";
            faults.add(Code::Value, message!["Summary ", mention(project, Node::Summary(summary))], cause, remedy);
        }
    }
}

pub fn check_cycles(project: &Project, faults: &mut Faults) {
    let count = project.tasks.len();
    for cycle in Network::new(count, &project.links).cycles(count, &project.links) {
        faults.push(cycle_fault(&cycle, |task| mention(project, Node::Task(task))));
    }
}

/// Words a cycle of links, which has at least one task.
pub fn cycle_fault(cycle: &[TaskId], name: impl Fn(TaskId) -> Message) -> Fault {
    let mut cause = Message::from("its links form a cycle: ");
    for &task in cycle {
        cause += message![name(task), " → "];
    }
    cause += name(cycle[0]);
    Fault::new(Code::Cycle, message!["Task ", name(cycle[0])], cause, "Remove or reverse one of these links")
}

fn mention(project: &Project, node: Node) -> Message {
    let kind = match node {
        Node::Task(_) => ItemKind::Task,
        Node::Summary(_) => ItemKind::Summary,
    };
    Message::item(kind, project.id_of(node))
}
