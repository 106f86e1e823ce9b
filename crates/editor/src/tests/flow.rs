//! Optimise's goals, and what edits do to whole days and to work that is held back.

use super::page::{Page, json_file};
use super::samples::painters;
use edit::sheet::{Field, SheetEdit, Table};
use model::*;
use protocol::{Effort, Request};
use serde_json::json;

#[test]
fn work_that_steady_crews_hold_back_stays_so_through_an_edit_and_a_reopening_and_undo_takes_the_goal_back() {
    let task = |id, duration, crew| json!({"id": id, "duration": duration, "needs": [{"resource": crew}]});
    let mut page = Page::with(json_file(&json!({
        "resources": [{"id": "slow", "capacity": 1}, {"id": "quick", "capacity": 1}],
        "tasks": [task("a", 5, "slow"), task("b", 5, "slow"), task("c", 1, "quick"), task("d", 1, "quick")],
        "links": [{"from": "a", "to": "b"}, {"from": "a", "to": "c"}, {"from": "b", "to": "d"}],
    })));
    let start_of_c = |page: &Page| page.schedule().spans[TaskId::new(2)].start.0;
    assert_eq!(start_of_c(&page), 5);
    let steady = Effort { passes: Some(200), goal: Some(Goal::SteadyCrews), ..Effort::default() };
    page.send(Request::Optimise(steady)).succeeds();
    assert_eq!((start_of_c(&page), page.figures.idle), (9, Some(0.0)));

    let mut reopened = Page::with(json_file(&page.saved()));
    reopened.set("a", Field::Name, "Walls");
    assert_eq!((start_of_c(&reopened), &reopened.schedule().held_back[..]), (9, &[TaskId::new(2)][..]));

    page.undo();
    assert_eq!((start_of_c(&page), page.project().criteria.len()), (5, 0));
}

#[test]
fn a_project_that_started_with_its_day_still_does_when_the_day_begins_earlier() {
    let hours = json!(["08:00-16:00"]);
    let mut file = painters();
    file["calendars"] = json!([{"id": "site", "week": {"mon": hours, "tue": hours}}]);
    file["calendar"] = json!("site");
    for (start, expected) in [("2027-03-01T08:00", "2027-03-01T07:00"), ("2027-03-01T10:00", "2027-03-01T10:00")] {
        file["start"] = json!(start);
        let mut page = Page::with(json_file(&file));
        page.make(SheetEdit::typed(Table::Calendars, "site", Field::Weekday(0), "07:00-15:00"));
        assert_eq!(page.saved()["start"], expected);
    }
}

#[test]
fn the_first_crew_that_walks_brings_an_allowance_which_the_user_may_then_remove() {
    let mut page = Page::with(json_file(&painters()));
    assert_eq!(page.project().travel_allowance, WorkTime::ZERO);
    let notices = page.make(SheetEdit::typed(Table::Crews, "Painters", Field::Speed, "40"));
    assert!(notices.contains("travel allowance") && page.project().travel_allowance == WorkTime(60));

    let mut file = page.saved();
    file["travel_allowance"] = json!(0);
    let mut page = Page::with(json_file(&file));
    page.make(SheetEdit::typed(Table::Crews, "Painters", Field::Speed, "30"));
    assert_eq!(page.project().travel_allowance, WorkTime::ZERO);
}
