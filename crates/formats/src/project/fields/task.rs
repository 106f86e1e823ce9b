//! The fields of a task.

use super::column::{DATE_HINT, Field, column};
use super::descriptor::{Fields, THE_REST, descriptors};
use super::json::ObjectReader;
use crate::json::write::{list, unless};
use crate::json::{JsonField, Object, Range};
use crate::project::context::{ProjectReader, ProjectWriter};
use crate::project::parts::codes::{read_task_codes, write_task_codes};
use crate::project::parts::task::*;
use model::*;
use std::io;

pub static TASK: Fields<Task> = descriptors! {
    for Task;
    Task in (task) except [planning] {
        id: read_apart("id", |out, task| out.put(&task.id)).required(),
        name: plain("name"),
        duration: plain("duration").required().columns(&[
            column("Duration", "Type a duration such as 3, 2.5d, 4h or 3ed; 0 makes a milestone")
                .named(Field::Duration)
                .width(62),
        ]),
        workspace: own("workspace", read_workspace, |out, task| out.put_workspace(task.workspace))
            .defined_as("id")
            .columns(&[column("Location", "Name a location").named(Field::Workspace)]),
        calendar: own("calendar", read_calendar, |out, task| out.put_calendar(task.calendar))
            .defined_as("id")
            .columns(&[
                column("Calendar", "Name one of the Project tab's calendars, or leave it empty for the project's")
                    .named(Field::Calendar)
                    .width(104),
            ]),
        fill: plain("fill").about("The share of its workspace that the task fills besides its crews.").columns(&[
            column("Fills", "Type the percentage of its location that it takes besides its crews, from 0 to 100")
                .named(Field::Fill)
                .width(48)
                .percentage(),
        ]),
        tags: own("tags", read_tags, write_tags).columns(&[
            column("Tags", "List tags such as wet, hot; the Project tab says which are kept apart")
                .named(Field::Tags)
                .width(104),
        ]),
        not_before: plain("not_before").columns(&[column("Not before", DATE_HINT).named(Field::NotBefore)]),
        pinned: plain("pinned").columns(&[
            column("Start", "Type a date such as 1 Mar 2027 to pin the task, or empty the cell to free it")
                .named(Field::Start)
                .width(78)
                .amount(),
        ]),
        deadline: plain("deadline").end_of_day().columns(&[column("Deadline", DATE_HINT).named(Field::Deadline)]),
        needs: read_apart("needs", write_needs).columns(&[
            column("Crews", "List crews and their units, as in Painters[2], Crane").named(Field::Crews),
            column("Crews elsewhere", "Name the task's crews that work in another location, as in Crane: Yard; Lift: Hall")
                .named(Field::CrewPlaces),
            column("Presence", "Name the task's crews that are there only part of the time, as in Crane[50%]")
                .named(Field::Presence),
        ]),
    }
    Planning in (task.planning) {
        parent: own("parent", read_parent, |out, task| out.put_summary(task.planning.parent)).defined_as("id"),
        role: plain("kind").columns(&[
            column("Kind", "Type work, start milestone, finish milestone, level of effort, overview or inactive")
                .named(Field::Role)
                .width(104),
        ]),
        codes: own("codes", read_task_codes, write_task_codes).defined_as("task_codes").columns(&[
            column("Codes", "List codes and their values, as in Trade: EL; Area: B").named(Field::Codes).width(210),
        ]),
        constraints: own("constraints", read_constraints, write_constraints).columns(&[
            column(
                "Constraints",
                "List them, as in: start on 1 Mar 2027; finish on or after 9 Mar 2027 mandatory; as late as possible",
            )
            .named(Field::Constraints)
            .width(210),
        ]),
        as_late_as_possible: plain("as_late_as_possible"),
        delay: own("delay", read_delay, write_delay)
            .defined_as("duration")
            .about("Elapsed time, from an earlier levelling."),
        is_frozen: plain("frozen").about("Its pin comes from frozen_until, and goes with that."),
        actuals: own("progress", read_progress, write_progress).columns(&[
            column("Done", "Type a percentage from 0 to 100").named(Field::Done).width(48).amount(),
            column("Actual start", DATE_HINT).named(Field::ActualStart),
            column("Actual finish", DATE_HINT).named(Field::ActualFinish),
            column("Remaining", "Type the duration that is left, such as 2d").named(Field::Remaining).width(78).amount(),
        ]),
        baseline: own("baseline", read_baseline, write_baseline),
        priority: own("priority", read_priority, |out, task| out.put_some(task.planning.priority)),
        notes: plain("notes")
            .columns(&[column("Notes", "Type any text").named(Field::Notes).width(210)])
            .list_column("notes", "notes note comments comment remarks notizen примечания"),
        imported_id: plain("imported_id")
            .about("Its id in the imported file, if that differs; empty if it was added since."),
    }
}
.fields()
.read_in_order(&[
    "name", "duration", "workspace", "calendar", "fill", "tags", "not_before", "pinned", "deadline", "priority", THE_REST,
]);

pub fn read_tasks<'t>(reader: &mut ProjectReader<'t>, list: JsonField<'t>, project: &mut Project) {
    project.tasks = IdVec::with_capacity(list.value.count().unwrap_or(0));
    ObjectReader::new(&TASK).each(reader, list, ItemKind::Task, |reader, object, fields| {
        read_task(reader, object, fields, &mut project.tasks);
    });
}

// This is not inlined, because browsers optimise a function only between its calls, and the caller runs once.
#[inline(never)]
fn read_task<'t>(
    reader: &mut ProjectReader<'t>,
    object: Object<'t>,
    fields: &ObjectReader<'t, Task>,
    tasks: &mut IdVec<TaskId, Task>,
) {
    let id = reader.json.new_id(object, &mut reader.task_ids, TaskId::new(tasks.len()));
    // A task whose duration cannot be read is not to pass for a milestone in the search for further faults.
    let mut task = Task { id, duration: WorkTime::TICK, ..Task::default() };
    fields.read(reader, &mut task);
    if reader.summary_ids.get(&task.id).is_some() {
        reader.json.refuse(Code::RepeatedId, "a summary has the same id", "Give each its own id");
    }
    if task.calendar.is_none() && object.get("calendar").is_some() {
        // On the wrong calendar the task would seem to contradict pins.
        task.pinned = None;
        task.duration = task.duration.min(WorkTime::TICK);
    }
    if !reader.has_time {
        task.pinned = None;
    }
    if let Some(needs) = object.get("needs") {
        read_needs(reader, needs, &mut task);
    }
    if task.fill > 0.0 && object.get("workspace").is_none() {
        reader.json.warnings.push(format!("Task {} has a \"fill\" but no location to fill.", quoted(&task.id)));
    }
    tasks.push(task);
}

fn read_workspace<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.workspace = reader.json.reference(Some(field), &reader.workspace_ids);
}

fn read_calendar<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.calendar = reader.json.reference(Some(field), &reader.calendar_ids);
}

fn read_parent<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.planning.parent = reader.json.reference(Some(field), &reader.summary_ids);
}

fn read_tags<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    for tag in reader.json.list(Some(field)) {
        if let Some(name) = reader.json.text(Some(tag)) {
            task.tags.push(reader.tag(name));
        }
    }
}

fn write_tags(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    let project = out.project;
    out.put_some(list(&task.tags, |&tag| &project.tags[tag]))
}

fn read_delay<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.planning.delay = reader.json.work(Some(field), Range::NotNegative).unwrap_or_default();
}

/// A delay is elapsed time, so it is written in ticks and not in working days.
fn write_delay(out: &mut ProjectWriter, task: &Task) -> io::Result<()> {
    out.put_some(unless(task.planning.delay, WorkTime::ZERO))
}

fn read_priority<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, task: &mut Task) {
    task.planning.priority = match field.value.number() {
        Some(number) if number.fract() == 0.0 && (0.0..=1000.0).contains(&number) => Some(number as u16),
        _ => reader.json.expect(field, "a whole number from 0 to 1000"),
    };
}
