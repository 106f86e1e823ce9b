//! What the page is given to store, and when.

use super::host::File;
use super::page::{Page, json_file};
use super::samples::{painters, rooms_with_a_table};
use edit::sheet::{Field, SheetEdit, Table};
use examples::Example;
use model::*;
use protocol::{Effort, Export, Method, Request, Snapshot, Source};
use view::measures::Measure;

fn latest(page: &mut Page) -> Snapshot<File> {
    page.host().snapshots.last().unwrap().clone()
}

/// A new editor, as after a reload.
fn reloaded(page: &mut Page) -> Page {
    let Snapshot { metadata, file, .. } = latest(page);
    Page::with(Source::Stored { metadata, file })
}

fn rename(name: &str) -> Request<File> {
    Request::EditSheet(SheetEdit::typed(Table::Tasks, "East", Field::Name, name))
}

#[test]
fn a_table_that_is_set_aside_unlevelled_dates_and_a_cycle_all_come_back() {
    let mut page = reloaded(&mut Page::with(json_file(&rooms_with_a_table())));
    assert_eq!(page.figures.makespan, WorkTime(87));
    let straight = Measure::Norm { norm: Norm::Euclidean, anchor: Anchor::Center, scale: [1.0; 3] };
    for (measure, makespan, saved_in_part) in [(straight, 20, true), (Measure::Table, 87, false)] {
        page.change_settings(|settings| {
            settings.method = Method::Search;
            settings.measures.set(None, measure);
        })
        .succeeds();
        page = reloaded(&mut page);
        assert_eq!((page.figures.makespan, page.settings.measures.own(None)), (WorkTime(makespan), measure));
        assert_eq!(matches!(page.download(Export::Saved).what, Export::SavedInPart), saved_in_part);
    }
    page.change_settings(|settings| settings.method = Method::Unlevelled).succeeds();
    page = reloaded(&mut page);
    assert_eq!((page.figures.makespan, page.settings.method), (WorkTime(5), Method::Unlevelled));
    page.set("a", Field::Predecessors, "b");
    page = reloaded(&mut page);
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
