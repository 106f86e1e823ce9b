//! Changing how the project is solved.

use super::page::{Page, file, json_file};
use super::samples::{HOUSE, TOWER, painters};
use edit::sheet::{Field, SheetEdit, Table};
use engine::Rule;
use examples::Example;
use model::*;
use protocol::{Method, Reply, Request, Settings};
use serde_json::json;

#[test]
fn a_rule_gives_one_schedule_and_no_search() {
    let mut page = Page::with_example(Example::Hotel);
    let shared = page.figures.makespan;
    page.change_settings(|settings| {
        settings.method = Method::Rule(Rule::Lft);
        settings.congestion = Congestion::Exclusive;
    })
    .succeeds();
    assert_eq!(Vec::from_iter(page.schedules().iter().map(|scheduled| scheduled.rule)), [Some(Rule::Lft)]);
    assert!(page.search_statuses().is_empty() && page.figures.makespan > shared);
    assert_eq!(page.history.undo.as_deref(), Some("Change the settings"));
    assert!(!page.history.has_work, "trying a method is no work that could be lost");
}

#[test]
fn a_new_limit_is_solved_for_and_counts_as_work() {
    let mut page = Page::with(json_file(&painters()));
    page.change_settings(|settings| settings.capacities[0] = 2.0).succeeds();
    assert_eq!(page.starts(), [0.0, 0.0]);
    assert!(page.history.has_work);
}

#[test]
fn settings_that_the_pins_rule_out_are_refused_and_put_back() {
    let pinned = |id| json!({"id": id, "duration": 2, "workspace": "hall", "pinned": 0});
    let mut page = Page::with(json_file(&json!({"workspaces": [{"id": "hall"}], "tasks": [pinned("a"), pinned("b")]})));
    let before = page.version();
    let faults =
        page.change_settings(|settings| settings.congestion = Congestion::Exclusive).fails().faults.to_string();
    assert!(["\"a\"", "\"b\"", "\"hall\""].iter().all(|name| faults.contains(name)), "{faults}");
    assert!(page.version() == before && page.history.undo.is_none());
    assert_eq!(page.saved()["congestion"], "strict");
}

#[test]
fn settings_from_before_an_edit_put_no_old_limit_back() {
    let mut page = Page::with_rows(&HOUSE);
    let stale = Settings { congestion: Congestion::Exclusive, method: Method::BestRule, ..page.settings.clone() };
    page.make(SheetEdit::typed(Table::Crews, "Gang", Field::Limit, "5"));
    page.send(Request::ChangeSettings(stale)).succeeds();
    assert_eq!((page.settings.congestion, &*page.settings.capacities), (Congestion::Exclusive, &[5.0][..]));
}

#[test]
fn of_several_settings_that_wait_only_the_last_are_solved() {
    let mut page = Page::with(json_file(&painters()));
    let [first, last] = [2.0, 3.0].map(|limit| {
        let settings = Settings { capacities: vec![limit], ..page.settings.clone() };
        page.post(Request::ChangeSettings(settings))
    });
    page.exchange();
    let is_solved = |id| page.replies_to(id).any(|reply| matches!(reply, Reply::Scheduled(_)));
    assert_eq!([is_solved(first), is_solved(last)], [false, true]);
    assert_eq!(page.settings.capacities, [3.0]);
}

#[test]
fn the_levelled_schedule_comes_back_after_the_unlevelled_dates_with_no_new_search() {
    let mut page = Page::with(file("tower.xer", TOWER));
    page.change_settings(|settings| settings.method = Method::Search).succeeds();
    let levelled = page.schedule().spans.clone();
    page.change_settings(|settings| settings.method = Method::Unlevelled).succeeds();
    assert_ne!(page.schedule().spans, levelled);
    page.change_settings(|settings| settings.method = Method::Search).succeeds();
    assert_eq!(page.schedule().spans, levelled);
    assert!(page.search_statuses().is_empty() && page.schedules().len() == 1);
}

#[test]
fn the_import_report_is_sent_again_only_when_a_setting_changes_it() {
    let mut page = Page::with(file("tower.xer", TOWER));
    page.change_settings(|settings| settings.method = Method::BestRule).succeeds();
    assert!(page.schedules().iter().all(|scheduled| scheduled.report.is_none()));
    page.change_settings(|settings| settings.capacities[0] += 1.0).succeeds();
    assert!(page.schedules()[0].report.is_some());
}
