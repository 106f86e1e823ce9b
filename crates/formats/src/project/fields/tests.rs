//! These tests go through all the descriptors, so they cover a new field without being changed.

use super::descriptor::{Descriptor, THE_REST};
use super::link::LINK;
use super::project::CONVENTIONS;
use super::*;
use crate::{Choices, Reading, Target, list, project, write, write_project};
use model::plain::{Kind, Value};
use model::*;
use serde_json::json;

fn opened(text: &str) -> Project {
    let Reading { document, faults } = project::read(text).unwrap();
    faults.or(document.project).unwrap()
}

/// A project with one item of each kind.
fn small_project(start: Option<&str>) -> Project {
    let file = json!({
        "start": start,
        "workspaces": [{"id": "hall"}],
        "resources": [{"id": "crew", "capacity": 1}],
        "summaries": [{"id": "all"}],
        "tasks": [{"id": "paint", "duration": 480, "parent": "all"}],
    });
    opened(&file.to_string())
}

/// A value that the field accepts, and that is not its default.
fn sample<T>(plain: &Plain<T>, timescale: Timescale) -> Value<'static> {
    match plain.kind {
        Kind::Text => Value::Text("A \"text\", with é"),
        Kind::Number => Value::Number(0.25),
        Kind::Flag => Value::Flag(true),
        Kind::Duration => Value::Duration(WorkTime(90)),
        Kind::Date => Value::Date(Instant(timescale.origin().0 + 90)),
        Kind::Keyword(keywords) => {
            keywords.all().map(Value::Keyword).find(|&word| Some(word) != plain.kind.default_value()).unwrap()
        }
    }
}

/// A function that finds an item in a [`small_project`].
type Find<T> = fn(&mut Project) -> &mut T;

/// Sets each plain field in turn to its sample, passes the project through `change`, and calls `check` with the
/// field's key and its values before and after.
fn for_each_plain_field(project: &Project, change: fn(Project) -> Project, check: fn(&str, Value, Option<Value>)) {
    fn each<T>(
        fields: &Fields<T>,
        find: Find<T>,
        project: &Project,
        change: fn(Project) -> Project,
        check: fn(&str, Value, Option<Value>),
    ) {
        for descriptor in fields.descriptors {
            let Some(plain) = descriptor.plain() else { continue };
            let value = sample(plain, project.timescale);
            let mut project = project.clone();
            (plain.set)(find(&mut project), Some(value));
            check(descriptor.key, value, (plain.get)(find(&mut change(project))));
        }
    }
    each(&TASK, |project| &mut project.tasks[TaskId::new(0)], project, change, check);
    each(&SUMMARY, |project| &mut project.summaries[SummaryId::new(0)], project, change, check);
    each(&RESOURCE, |project| &mut project.resources[ResourceId::new(0)], project, change, check);
    each(&WORKSPACE, |project| &mut project.workspaces[WorkspaceId::new(0)], project, change, check);
    each(&CONVENTIONS, |project| &mut project.conventions, project, change, check);
    each(&PROJECT, |project| project, project, change, check);
}

#[test]
fn every_plain_field_comes_back_from_a_project_file() {
    for start in [None, Some("2027-03-01T08:00")] {
        for_each_plain_field(
            &small_project(start),
            |project| opened(str::from_utf8(&write_project(&project, None)).unwrap()),
            |key, before, after| assert_eq!(Some(before), after, "{key}"),
        );
    }
}

#[test]
fn every_plain_date_and_duration_is_converted_when_periods_become_days() {
    let with_dates = |mut project| {
        planning::start_on(&mut project, planning::STAND_IN_START.midnight()).unwrap();
        project
    };
    for_each_plain_field(&small_project(None), with_dates, |key, before, after| {
        let is_time = matches!(before, Value::Date(_) | Value::Duration(_));
        assert_eq!(Some(before) != after, is_time, "`convert_periods` must convert {key:?} if it is a time");
    });
}

#[test]
fn every_field_with_a_list_column_comes_back_from_both_kinds_of_list() {
    let listed = TASK.descriptors.iter().filter(|descriptor| descriptor.list_column.is_some());
    for (descriptor, target) in listed.flat_map(|descriptor| [(descriptor, Target::Csv), (descriptor, Target::Xlsx)]) {
        let plain = descriptor.plain().unwrap();
        let mut project = small_project(Some("2027-03-01T08:00"));
        let value = sample(plain, project.timescale);
        (plain.set)(&mut project.tasks[TaskId::new(0)], Some(value));
        let bytes = write(&crate::Document { project, ..Default::default() }, None, target, false).unwrap().bytes;
        let reading = match target {
            Target::Csv => list::read_text(&String::from_utf8_lossy(&bytes[3..]), &Choices::default(), &mut |_, _| ()),
            _ => list::read_workbook(&bytes, &Choices::default(), &mut |_, _| ()),
        };
        let task = &reading.unwrap().document.project.tasks[TaskId::new(0)];
        assert_eq!((plain.get)(task), Some(value), "{} in {target:?}", descriptor.key);
    }
}

#[test]
fn keys_are_unique_and_each_order_reaches_every_field_once() {
    fn check<T>(fields: &Fields<T>) {
        let count = |key: &str| fields.descriptors.iter().filter(|other: &&Descriptor<T>| other.key == key).count();
        assert!(fields.descriptors.iter().all(|descriptor| count(descriptor.key) == 1));
        for order in [fields.reading_order, fields.writing_order] {
            assert!(order.contains(&THE_REST), "{order:?}");
            for (nth, &key) in order.iter().enumerate() {
                assert!(!order[..nth].contains(&key) && (key == THE_REST || count(key) == 1), "{key}");
            }
        }
    }
    check(&TASK);
    check(&SUMMARY);
    check(&LINK);
    check(&RESOURCE);
    check(&WORKSPACE);
    check(&CONVENTIONS);
    check(&PROJECT);
}
