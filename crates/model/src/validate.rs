//! The faults that show in how a project's items fit together, whatever format it came from.

use crate::*;

pub fn validate(project: &Project) -> Faults {
    let mut faults = Faults::default();
    check_calendars(project, &mut faults);
    project.resources.iter().for_each(|resource| check_resource(resource, &mut faults));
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
    users.chain([project.calendar]).flatten().for_each(|calendar| used[calendar] = true);
    for (id, calendar) in project.calendars.entries() {
        let first_work = Clock::new(calendar).next_working(project.timescale.origin());
        // A calendar that only lies in the past harms nobody while nothing uses it.
        if calendar.has_no_work() || (used[id] && first_work > project.timescale.horizon()) {
            faults.add(
                Code::Calendar,
                format!("Calendar {}", quoted(&calendar.id)),
                "it has no working time after the project's start",
                "Give its week some hours, such as \"mon\": [\"08:00-17:00\"], or shorten its exceptions",
            );
        }
    }
}

fn check_resource(resource: &Resource, faults: &mut Faults) {
    let mut refuse = |cause: String, remedy: &str| {
        faults.add(Code::Value, format!("Resource {}", quoted(&resource.id)), cause, remedy);
    };
    let amounts = resource.depots.iter().map(|depot| depot.units).chain([resource.capacity]);
    if let Some(part) = amounts.filter(|_| resource.travels()).find(|units| units.fract() > 0.0) {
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
            let cause = format!("it needs {} of {}, {cause}", need.units, quoted(&resource.id));
            faults.add(code, project.task_item(id), cause, remedy);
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
            let cause = format!(
                "its {} link from {} would hold back its finish",
                link.kind.word(),
                quoted(project.id_of(link.from))
            );
            let remedy = "Use an FS or SS link, or link to a task under it";
            faults.add(Code::Value, format!("Summary {}", quoted(&project.summaries[summary].id)), cause, remedy);
        }
    }
}

pub fn check_cycles(project: &Project, faults: &mut Faults) {
    let count = project.tasks.len();
    for cycle in Network::new(count, &project.links).cycles(count, &project.links) {
        let names: Vec<String> = cycle.iter().chain(&cycle[..1]).map(|&task| quoted(&project.tasks[task].id)).collect();
        let cause = format!("its links form a cycle: {}", names.join(" → "));
        faults.add(Code::Cycle, project.task_item(cycle[0]), cause, "Remove or reverse one of these links");
    }
}
