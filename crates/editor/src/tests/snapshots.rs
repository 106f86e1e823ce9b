//! What the page is given to store, and when.

use super::host::File;
use super::page::{Page, file, json_file};
use super::samples::{painters, rooms_with_a_table};
use edit::sheet::{Field, SheetEdit, Table};
use examples::Example;
use model::*;
use protocol::{Answer, Effort, Export, Method, Query, Request, Snapshot, Source};
use view::measures::Measure;

fn latest(page: &mut Page) -> Snapshot<File> {
    page.host().snapshots.last().unwrap().clone()
}

fn rename(name: &str) -> Request<File> {
    Request::EditSheet(SheetEdit::typed(Table::Tasks, "East", Field::Name, name))
}

#[test]
fn a_table_that_is_set_aside_unlevelled_dates_and_a_cycle_all_come_back() {
    let mut page = Page::with(json_file(&rooms_with_a_table())).reloaded();
    assert_eq!(page.figures.makespan, WorkTime(87));
    let straight = Measure::Norm { norm: Norm::Euclidean, anchor: Anchor::Center, scale: [1.0; 3] };
    for (measure, makespan) in [(straight, 20), (Measure::Table, 87)] {
        page.change_settings(|settings| {
            settings.method = Method::Search;
            settings.measures.set(None, measure);
        })
        .succeeds();
        page = page.reloaded();
        assert_eq!((page.figures.makespan, page.settings.measures.own(None)), (WorkTime(makespan), measure));
        page = Page::with(file("saved.json", page.download(Export::Saved).bytes));
        assert_eq!((page.figures.makespan, page.figures.broken_rules), (WorkTime(makespan), 0));
    }
    page.change_settings(|settings| settings.method = Method::Unlevelled).succeeds();
    page = page.reloaded();
    assert_eq!((page.figures.makespan, page.settings.method), (WorkTime(5), Method::Unlevelled));
    page.set("a", Field::Predecessors, "b");
    page = page.reloaded();
    assert_eq!(page.figures.makespan, WorkTime(5));
    assert!(page.out_of_date.unwrap().faults.has(Code::Cycle));
}

#[test]
fn only_a_project_without_changes_has_a_fingerprint_or_counts_as_an_example() {
    let mut page = Page::with_example(Example::FiveWorkers);
    let opened = latest(&mut page);
    assert_eq!((opened.example, opened.step.as_str(), opened.tasks), (Some(Example::FiveWorkers), "As opened", 4));
    assert!(opened.fingerprint.is_some());
    assert_eq!(latest(&mut Page::with_example(Example::FiveWorkers)).fingerprint, opened.fingerprint);
    assert_ne!(latest(&mut Page::with_example(Example::Hotel)).fingerprint, opened.fingerprint);

    page.set("", Field::ProjectStart, "6 Sep 2027");
    let edited = latest(&mut page);
    assert!(edited.example.is_none() && edited.fingerprint.is_none());
    assert_eq!((edited.revision, Some(edited.step)), (page.history.revision, page.history.undo));
}

#[test]
fn quick_edits_share_one_snapshot_but_a_search_does_not_hold_one_up() {
    let mut page = Page::with(json_file(&painters()));
    page.host().snapshots.clear();
    for request in [rename("One"), rename("Two"), Request::Optimise(Effort { passes: Some(20), ..Effort::default() })] {
        page.post(request);
    }
    page.serve_one();
    assert!(page.host().snapshots.is_empty());
    page.serve_one();
    assert_eq!(Vec::from_iter(page.host().snapshots.iter().map(|snapshot| snapshot.revision.changes)), [2]);
}

#[test]
fn edits_with_no_pause_are_saved_every_few_seconds() {
    let mut page = Page::with(json_file(&painters()));
    page.host().snapshots.clear();
    for number in 0..10 {
        page.post(rename(&format!("Name {number}")));
    }
    for _ in 0..10 {
        page.serve_one();
        page.host().pass_time(1.0);
    }
    assert_eq!(Vec::from_iter(page.host().snapshots.iter().map(|snapshot| snapshot.revision.changes)), [7, 10]);
}

#[test]
fn a_project_that_is_saved_unlevelled_opens_so_and_still_has_its_levelled_schedule() {
    let mut page = Page::with_example(Example::Hotel);
    let levelled = page.schedule().spans.clone();
    page.change_settings(|settings| settings.method = Method::Unlevelled).succeeds();
    let mut opened = Page::with(file("hotel.json", page.download(Export::Saved).bytes));
    assert_eq!((opened.settings.method, &opened.schedule().spans), (Method::Unlevelled, &page.schedule().spans));
    opened.change_settings(|settings| settings.method = Method::Search).succeeds();
    assert_eq!(opened.schedule().spans, levelled);
}

#[test]
fn unused_routes_follow_an_edit_of_the_site_and_are_in_a_link() {
    let mut page = Page::with_example(Example::Hotel);
    let straight = Measure::Norm { norm: Norm::Euclidean, anchor: Anchor::Center, scale: [1.0; 3] };
    let mut expected = Page::with_example(Example::Hotel);
    page.change_settings(|settings| settings.measures.set(None, straight)).succeeds();
    for page in [&mut page, &mut expected] {
        page.make(SheetEdit::Delete(Table::Workspaces, vec!["102".into()]));
    }
    let Answer::Shared(link) = page.ask(Query::Share(String::new())) else { panic!("no link") };
    let received = Page::with(Source::Link(link.fragment, 1 << 24));
    assert_eq!((received.settings.measures.own(None), received.figures.broken_rules), (straight, 0));
    assert_eq!(received.project().unused_distance.as_ref(), Some(&expected.project().distance));
}

#[test]
fn what_the_first_release_stored_beside_a_file_still_counts() {
    let measure = r#"{"Norm":{"norm":"Euclidean","anchor":"Center","scale":[1.0,1.0,1.0]}}"#;
    let metadata = format!(r#"{{"stem":"rooms","unlevelled":false,"tried":[{measure},"Inherited"]}}"#);
    let page = Page::with(Source::Stored { metadata, file: rooms_with_a_table().to_string().into() });
    assert!(page.figures.makespan == WorkTime(20) && page.project().unused_distance.is_some());
}

#[test]
fn a_schedule_in_which_crews_that_have_begun_leave_from_their_depots_stays_valid() {
    let mut project = rooms_with_a_table();
    project["resources"][0]["depots"] = serde_json::json!([{"workspace": "y", "units": 1}]);
    project["tasks"][0]["progress"] = serde_json::json!({"start": 0, "finish": 5});
    project["data_date"] = 5.into();
    project["schedule"] = serde_json::json!({
        "makespan": 10,
        "tasks": [{"id": "a", "start": 0, "finish": 5}, {"id": "b", "start": 5, "finish": 10}],
        "moves": [{"resource": "crew", "units": 1, "from": null, "from_workspace": "y", "to": "b"}],
    });
    let mut page = Page::with(json_file(&project));
    assert_eq!((page.settings.method, page.figures.broken_rules), (Method::Saved, 0));
    page.send(Request::Optimise(Effort { passes: Some(40), ..Effort::default() })).succeeds();
    page.set("b", Field::Duration, "6");
    assert_eq!(page.schedule().moves[MoveId::new(0)].from_workspace, Some(WorkspaceId::new(0)));
}
