//! Undo and redo, within a project and across openings.

use super::page::{Page, json_file};
use super::samples::{HOUSE, painters};
use edit::Edit;
use edit::sheet::{Field, SheetEdit, Table};
use engine::Rule;
use examples::Example;
use model::Congestion;
use protocol::{Effort, Method, Request, Source};
use serde_json::json;

#[test]
fn undo_covers_settings_edits_and_searches_alike() {
    let mut page = Page::with_example(Example::Hotel);
    let mut versions = vec![page.version()];
    page.change_settings(|settings| {
        settings.method = Method::Rule(Rule::Lft);
        settings.congestion = Congestion::Exclusive;
    })
    .succeeds();
    versions.push(page.version());
    page.set("", Field::FrozenUntil, "10 May 2027");
    versions.push(page.version());
    page.send(Request::Optimise(Effort { passes: Some(100), ..Effort::default() })).succeeds();
    versions.push(page.version());

    for (label, version) in ["Optimise", "Freeze", "Change the settings"].into_iter().zip(versions.iter().rev().skip(1))
    {
        assert_eq!(page.history.undo.as_deref(), Some(label));
        page.undo();
        assert!(page.version() == *version, "before {label}");
        assert_eq!((page.settings.method, page.figures.makespan), (version.extra.method, version.schedule.makespan));
    }
    assert!(page.history.undo.is_none());
    for version in &versions[1..] {
        page.redo();
        assert!(page.version() == *version);
    }
}

#[test]
fn an_opening_is_undone_to_the_project_before_it_with_its_own_history() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("1", Field::Name, "Dig deeper");
    let house = page.version();
    page.open(json_file(&painters())).succeeds();
    let opened = page.version();
    assert!(page.history.has_work && page.history.undo.as_deref() == Some("Open made"));

    page.undo();
    assert!(page.version() == house && !page.change.is_edit && page.change.project_number == 1);
    page.undo();
    assert_eq!(page.rows()[0], "Dig");
    page.redo();
    assert_eq!(page.history.redo.as_deref(), Some("Open made"));
    page.redo();
    assert!(page.version() == opened && page.history.revision.project_number == 2);
}

#[test]
fn an_edit_ends_the_chance_to_redo_an_opening() {
    let mut page = Page::with_rows(&HOUSE);
    page.open(json_file(&painters())).succeeds();
    page.undo();
    page.set("1", Field::Name, "Dig deeper");
    assert!(page.history.redo.is_none());
    page.redo();
    assert!(page.schedules().is_empty());
}

#[test]
fn only_the_last_five_projects_with_work_in_them_are_kept() {
    let mut page = Page::with(Source::Blank);
    for number in 1..=7 {
        page.open(json_file(&painters())).succeeds();
        assert_eq!(page.history.undo.is_some(), number > 1, "the empty project had no work in it");
        page.set("East", Field::Name, &format!("Project {number}"));
    }
    let mut names = Vec::new();
    while page.history.undo.is_some() {
        page.undo();
        if !page.change.is_edit {
            names.push(page.rows().remove(0));
        }
    }
    assert_eq!(names, [6, 5, 4, 3, 2].map(|number| format!("Project {number}")));
}

#[test]
fn an_edit_that_changes_nothing_is_no_step() {
    let mut page = Page::with(json_file(&painters()));
    page.set("East", Field::Duration, "6d");
    assert!(page.schedules().is_empty() && page.history.undo.is_none());
}

#[test]
fn a_set_up_edit_that_leaves_no_schedule_is_refused_and_changes_nothing() {
    let task =
        |id, crew| json!({"id": id, "duration": 2, "workspace": "hall", "pinned": 0, "needs": [{"resource": crew}]});
    let crews = [json!({"id": "Painters", "capacity": 1}), json!({"id": "Tilers", "capacity": 1})];
    let project = json!({"workspaces": [{"id": "hall"}], "resources": crews, "tasks": [task("a", "Painters"), task("b", "Tilers")]});
    let mut page = Page::with(json_file(&project));
    let before = page.version();
    let failure = page.send(Request::Edit(Edit::KeepApart("Painters".into(), None, true))).fails();
    assert_eq!(failure.headline, "The change was not made");
    assert!(page.schedules().is_empty() && page.version() == before && page.history.undo.is_none());
}

#[test]
fn a_fault_stays_at_the_cell_that_caused_it_through_other_edits_and_undo() {
    let mut page = Page::with_rows(&HOUSE);
    let cycle = SheetEdit::typed(Table::Tasks, "1", Field::Predecessors, "4");
    let spot = cycle.spot();
    page.make(cycle);
    page.set("3", Field::Name, "Hoarding");
    assert_eq!(page.out_of_date.as_ref().unwrap().spot, spot);
    page.undo();
    assert_eq!(page.out_of_date.as_ref().unwrap().spot, spot);
    page.undo();
    assert!(page.is_up_to_date());
}
