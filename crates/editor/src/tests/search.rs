//! Optimise, Stop, and what happens while a search runs.

use super::page::{Page, file, json_file};
use super::samples::{HOTEL, HOUSE, TOWER};
use crate::Host;
use edit::sheet::Field;
use engine::{Engine, Rule};
use examples::Example;
use formats::write_schedule;
use protocol::{Answer, Effort, Export, Method, Query, Reply, Request, Stage};
use serde_json::{Value, json};

fn passes(passes: u32) -> Effort {
    Effort { passes: Some(passes), ..Effort::default() }
}

/// The hotel with a schedule that a search can beat.
fn hotel_by_one_rule() -> Page {
    let mut page = Page::with_example(Example::HotelByMinutes);
    page.change_settings(|settings| settings.method = Method::Rule(Rule::Lft)).succeeds();
    page
}

fn rule_passes(page: &Page) -> usize {
    let is_pass = |reply: &Reply| matches!(reply, Reply::Progress(own) if own.stage == Stage::Rules);
    page.replies.iter().filter(|(_, reply)| is_pass(reply)).count()
}

#[test]
fn a_seed_a_thread_count_and_a_budget_give_the_schedule_that_threads_give() {
    let mut page = Page::with(file("hotel.json", HOTEL));
    page.send(Request::Optimise(Effort { seed: Some(42), threads: Some(3), ..passes(600) })).succeeds();

    let document = test_support::open(HOTEL).unwrap();
    let engine = Engine::new(&document.project, &document.geometry).unwrap();
    let search =
        threads::Search { passes: Some(600), time: None, began: std::time::Instant::now(), seed: 42, threads: 3 };
    let expected = search.run(&engine, &mut |_| Ok(())).unwrap();
    assert_eq!(page.download(Export::Schedule).bytes, write_schedule(&document.project, &expected));
}

#[test]
fn a_search_never_shows_a_worse_schedule_and_goes_on_without_trying_the_rules_again() {
    let mut page = hotel_by_one_rule();
    let first = page.figures.makespan;
    page.send(Request::Optimise(passes(200))).succeeds();
    let makespans = Vec::from_iter(page.schedules().iter().map(|scheduled| scheduled.plan.figures.makespan));
    assert!(makespans.is_sorted_by(|earlier, later| earlier >= later) && page.figures.makespan < first);
    assert!(rule_passes(&page) > 0);
    assert_eq!(page.history.undo.as_deref(), Some("Optimise"));

    let found = page.figures.makespan;
    page.send(Request::Optimise(passes(50))).succeeds();
    assert!(rule_passes(&page) == 0 && page.figures.makespan <= found);
    assert_eq!(page.figures.makespan, page.schedule().makespan);
}

#[test]
fn a_query_is_answered_during_a_search_and_stop_ends_it_with_the_best_so_far() {
    let mut page = hotel_by_one_rule();
    let first = page.figures.makespan;
    let query = page.numbered(Request::Query(Query::Export(Export::Schedule)));
    let stop = page.numbered(Request::Stop);
    let query_id = query.0;
    page.host().requests_at_helper_waits.extend([query, stop]);
    page.send(Request::Optimise(passes(2000))).succeeds();

    let answered_at = page.replies.iter().position(|(id, _)| *id == query_id).unwrap();
    let (before, after) = page.replies.split_at(answered_at);
    assert!(after.iter().any(|(_, reply)| matches!(reply, Reply::Searching(_))), "the search went on");
    let Reply::Answer(Answer::Download(download)) = &after[0].1 else { panic!("no download") };
    let shown = before.iter().rev().find_map(|(_, reply)| match reply {
        Reply::Scheduled(scheduled) => Some(scheduled.plan.figures.makespan),
        _ => None,
    });
    assert_eq!(serde_json::from_slice::<Value>(&download.bytes).unwrap()["makespan"], shown.unwrap().0);

    let last = page.search_statuses().pop().unwrap();
    assert!(last.spent < 0.5 && page.figures.makespan < first);
    assert_eq!(page.figures.makespan, page.schedule().makespan);
}

#[test]
fn stop_between_the_rules_starts_no_search() {
    let mut page = hotel_by_one_rule();
    let stop = page.numbered(Request::Stop);
    page.host().requests_at_yields.push_back(stop);
    page.send(Request::Optimise(passes(2000))).succeeds();
    assert!(rule_passes(&page) == 0 && page.search_statuses().is_empty());
}

#[test]
fn a_search_keeps_its_time_limit() {
    let mut page = hotel_by_one_rule();
    let began = page.host().now();
    page.send(Request::Optimise(Effort { seconds: Some(10.0), threads: Some(1), ..Effort::default() })).succeeds();
    let seconds = page.host().now() - began;
    assert!((10.0..15.0).contains(&seconds), "{seconds}");
}

#[test]
fn the_loss_of_an_island_is_told_and_the_best_schedule_stays() {
    let mut page = hotel_by_one_rule();
    let first = page.figures.makespan;
    page.host().reports_until_loss = Some(3);
    page.send(Request::Optimise(passes(2000))).succeeds();
    assert!(page.replies.iter().any(|(_, reply)| matches!(reply, Reply::SearchFailed(_))));
    assert!(page.figures.makespan < first);
    assert_eq!(page.figures.makespan, page.schedule().makespan);
}

#[test]
fn a_search_from_unlevelled_dates_is_called_levelling() {
    let mut page = Page::with(file("tower.xer", TOWER));
    page.send(Request::Optimise(passes(50))).succeeds();
    assert_eq!((page.history.undo.as_deref(), page.figures.overloaded_crews), (Some("Level"), 0));
}

#[test]
fn a_project_with_a_cycle_is_not_optimised() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("1", Field::Predecessors, "4");
    let before = page.version();
    assert!(page.send(Request::Optimise(passes(50))).fails().faults.has(model::Code::Cycle));
    assert!(page.version() == before);
}

#[test]
fn a_saved_schedule_without_distances_and_with_moves_of_a_crew_that_no_longer_travels_is_optimised() {
    let mut saved = hotel_by_one_rule().saved();
    for leg in saved["schedule"]["moves"].as_array_mut().unwrap() {
        leg.as_object_mut().unwrap().remove("distance");
    }
    for key in ["speed", "setup", "depots"] {
        saved["resources"][0].as_object_mut().unwrap().remove(key);
    }
    let mut page = Page::with(json_file(&saved));
    assert_eq!((page.settings.method, page.figures.broken_rules), (Method::Saved, 0));
    page.send(Request::Optimise(passes(2000))).succeeds();
    assert!(!page.replies.iter().any(|(_, reply)| matches!(reply, Reply::SearchFailed(_))));
    let found = page.saved()["schedule"].clone();
    assert!(found["seed"].is_u64());
    for leg in found["moves"].as_array().unwrap() {
        assert!(leg["resource"] != saved["resources"][0]["id"] && leg["distance"].as_f64() >= Some(0.0), "{leg}");
    }
    let makespan = page.figures.makespan;
    saved.as_object_mut().unwrap().remove("schedule");
    let mut by_rules = Page::with(json_file(&saved));
    by_rules.change_settings(|settings| settings.method = Method::BestRule).succeeds();
    assert!(makespan <= by_rules.figures.makespan);
}

#[test]
fn a_search_ends_as_soon_as_its_schedule_meets_the_bound() {
    let task = |id| json!({"id": id, "duration": 3, "needs": [{"resource": "crane"}]});
    let project = json!({"resources": [{"id": "crane", "capacity": 1}], "tasks": [task("a"), task("b")]});
    let last = Page::with(json_file(&project)).search_statuses().pop().unwrap();
    assert_eq!((last.makespan.0, last.bound.0), (6, 6));
    assert!(last.spent < 0.5);
}
