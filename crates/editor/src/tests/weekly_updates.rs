//! A job over several weeks: the order of an update's entries, and reloads between them, change nothing.

use super::page::{Page, json_file};
use super::samples::TOWER;
use edit::sheet::values::{End, instant_text};
use edit::sheet::{Field, SheetEdit, UpdateStep};
use examples::Example;
use model::*;
use protocol::{Effort, Method, Request};
use serde_json::json;
use test_random::{Dice, many_dice};
use view::lanes::{Grouping, Lanes};

/// A, B, C and D follow each other on one crew and take five days each. E takes two days on another crew.
pub fn small() -> Page {
    let task = |id, duration, crew| json!({"id": id, "duration": duration, "needs": [{"resource": crew}]});
    let mut tasks = Vec::from(["A", "B", "C", "D"].map(|id| task(id, "5d", "X")));
    tasks.push(task("E", "2d", "Y"));
    let links = [["A", "B"], ["B", "C"], ["C", "D"]].map(|[from, to]| json!({"from": from, "to": to}));
    let resources = ["X", "Y"].map(|id| json!({"id": id, "capacity": 1}));
    Page::with(json_file(&json!({"start": "2027-03-01T08:00", "resources": resources, "tasks": tasks, "links": links})))
}

/// Each entry is a task and its Done, or a day in March for the data date, or a step of the update.
fn enter(page: &mut Page, entries: &[&str]) -> String {
    let mut notices = String::new();
    for &entry in entries {
        notices = match entry.split_once('=') {
            Some(("freeze", day)) => page.set("", Field::FrozenUntil, &format!("{day} Mar 2027")),
            Some((task, done)) => page.set(task, Field::Done, done),
            None if entry == "apply" => page.make(SheetEdit::Update(UpdateStep::Apply)),
            None if entry == "rest" => page.make(SheetEdit::Update(UpdateStep::ReportAsPlanned)),
            None if entry == "reload" => {
                *page = page.reloaded();
                continue;
            }
            None => page.set("", Field::DataDate, &format!("{entry} Mar 2027")),
        };
    }
    notices
}

fn whole_spans(page: &Page) -> Vec<Span> {
    page.project().tasks.iter().zip(page.schedule().spans.iter()).map(|(task, &span)| task.whole_span(span)).collect()
}

/// The days of March on which each task starts and finishes.
fn days(page: &Page) -> Vec<[i8; 2]> {
    whole_spans(page).iter().map(|span| [span.start, span.finish].map(|date| date.day().date().day())).collect()
}

fn after(entries: &[&str]) -> Page {
    let mut page = small();
    enter(&mut page, entries);
    page
}

#[test]
fn a_second_week_on_plan_moves_no_frozen_work() {
    for week in [&["15", "B=100"][..], &["B=100", "15"], &["15", "reload", "B=100"]] {
        let page = after(&[&["8", "A=100", "E=100", "freeze=22"], week].concat());
        assert_eq!(whole_spans(&page), whole_spans(&small()), "{week:?}");
        assert!(page.project().tasks[TaskId::new(2)].planning.is_frozen && page.is_up_to_date());
        assert_eq!(page.update.unwrap().effect_in_words(Timescale::Undated), "Nothing moves.");
    }
}

#[test]
fn work_that_was_under_way_finishes_at_its_forecast() {
    for first in [&["8", "A=40"][..], &["A=40", "8"], &["8", "A=40", "apply"], &["A=40", "8", "reload"]] {
        for second in [&["15", "A=100"][..], &["A=100", "15"], &["A=100", "reload", "15"]] {
            assert_eq!(days(&after(&[first, second].concat()))[0], [1, 10], "{first:?} {second:?}");
        }
    }
}

#[test]
fn a_correction_within_an_update_takes_the_place_of_the_entry() {
    assert_eq!(days(&after(&["8", "A=40", "A=100", "E=100"])), days(&small()));
    assert_eq!(days(&after(&["22", "8", "A=100", "E=100"])), days(&small()));
    assert_eq!(days(&after(&["3", "8", "A=100", "E=100"])), days(&small()));
    for entries in [["3", "E=100", "10", "rest"], ["29", "rest", "reload", "10"], ["9", "rest", "10", "rest"]] {
        assert_eq!(after(&entries).project().tasks, after(&["10", "rest"]).project().tasks, "{entries:?}");
    }
}

#[test]
fn work_that_a_late_task_holds_up_is_not_reported_as_planned() {
    for entries in [["17", "B=50", "rest"], ["17", "rest", "B=50"]] {
        let page = after(&entries);
        let has_begun = page.project().tasks.iter().map(|task| task.planning.actuals.is_some());
        assert_eq!(Vec::from_iter(has_begun), [true, true, false, false, true], "{entries:?}");
    }
    let mut page = Page::with_example(Example::Hotel);
    let project = page.project().clone();
    let leg = page
        .schedule()
        .moves
        .iter()
        .filter(|leg| leg.from.is_some())
        .min_by_key(|leg| page.schedule().spans[leg.to].start);
    let (late, next) = leg.map(|leg| (leg.from.unwrap(), leg.to)).unwrap();
    let date = Day(page.schedule().spans[next].start.day().0 + 2).date();
    page.set("", Field::DataDate, &date.to_string());
    page.set(&project.tasks[late].id, Field::Done, "10");
    enter(&mut page, &["rest"]);
    assert!(page.project().tasks[next].planning.actuals.is_none());
}

#[test]
fn the_order_of_the_entries_makes_no_difference_and_no_task_overlaps_its_predecessor() {
    for earlier in [&[][..], &["1", "apply"], &["3", "E=100", "apply"]] {
        let mut results = Vec::new();
        for mut dice in many_dice(12) {
            let mut entries = ["17", "A=100", "B=100", "C=100", "D=20"];
            entries.sort_by_cached_key(|_| dice.roll(0..=1000));
            let page = after(&[earlier, &entries].concat());
            let spans = whole_spans(&page);
            assert!(spans[..4].windows(2).all(|pair| pair[0].finish <= pair[1].start), "{entries:?} {:?}", days(&page));
            results.push(spans);
        }
        assert!(results.iter().all(|spans| *spans == results[0]), "{earlier:?}");
    }
}

#[test]
fn a_typed_finish_delays_the_dates_that_are_filled_in_after_it() {
    let mut page = after(&["22", "B=100"]);
    page.set("A", Field::ActualFinish, "9 Mar 2027");
    assert_eq!(days(&page)[..2], [[1, 9], [10, 16]]);
}

#[test]
fn an_actual_date_after_the_data_date_is_warned_of_at_its_cell() {
    let mut page = after(&["8"]);
    page.set("A", Field::ActualFinish, "5 Mar 2027");
    assert!(page.change.warning.is_none());
    page.set("A", Field::ActualFinish, "11 Mar 2027");
    let (spot, fault) = page.change.warning.clone().unwrap();
    assert_eq!((&*spot.row, spot.field), ("A", Field::ActualFinish));
    assert!(fault.to_string().contains("after the data date, 8 Mar 2027"), "{fault}");
    let is_marked = |page: &Page| page.outline().tracking.of(TaskId::new(0)).unwrap().is_ahead(Field::ActualFinish);
    assert!(is_marked(&page) && is_marked(&page.reloaded()));
    enter(&mut page, &["15"]);
    assert!(!is_marked(&page));
}

#[test]
fn an_update_tells_its_effect_and_can_be_discarded() {
    let mut page = after(&["8", "A=100", "E=100", "freeze=22"]);
    let before = page.version();
    enter(&mut page, &["15", "reload"]);
    let facts = page.update.clone().unwrap();
    assert_eq!(facts.entries_in_words(), "0 tasks reported; 1 due with no report.");
    assert_eq!(facts.effect_in_words(page.project().timescale), "3 tasks move, and the finish is 5 days later.");
    enter(&mut page, &["B=60"]);
    page.make(SheetEdit::Update(UpdateStep::Discard));
    assert!(page.project() == &before.project && page.schedule().spans == before.schedule.spans);
}

#[test]
fn a_pin_before_the_data_date_is_blamed_on_the_data_date() {
    let mut page = after(&["8", "A=100", "apply"]);
    page.set("E", Field::Start, "3 Mar 2027");
    let faults = page.out_of_date.unwrap().faults.to_string();
    assert!(faults.contains("the data date holds it") && !faults.contains("not_before"), "{faults}");
}

#[test]
fn crews_go_on_from_where_they_last_worked_and_the_rows_of_the_flowline_stay() {
    let mut page = Page::with_example(Example::Hotel);
    let rows = |page: &Page| {
        Vec::from_iter(Lanes::new(&page.outline(), Grouping::Places).lanes.into_iter().map(|lane| lane.name))
    };
    let before = rows(&page);
    for date in ["15 Mar 2027", "3 May 2027", "12 Jul 2027"] {
        page.set("", Field::DataDate, date);
        page.make(SheetEdit::Update(UpdateStep::ReportAsPlanned));
        page.send(Request::Optimise(Effort { passes: Some(40), ..Effort::default() })).succeeds();
        let project = page.project();
        let fitters = project.resources.ids().find(|&crew| project.resources[crew].id == "fitters").unwrap();
        let has_worked_in = |place| {
            let mut begun = project.tasks.iter().filter(|task| task.planning.actuals.is_some());
            begun.any(|task| task.workspace == place && task.needs.iter().any(|need| need.resource == fitters))
        };
        let mut first_moves = page.schedule().moves.iter().filter(|leg| leg.resource == fitters && leg.from.is_none());
        assert!(first_moves.all(|leg| has_worked_in(leg.from_workspace)), "{date}");
        assert_eq!(rows(&page), before, "{date}");
    }
}

/// The entries that say of each task what the plan says for this date.
fn entries_on_plan(page: &Page, plan: &[Span], now: Instant) -> Vec<(String, Field, String)> {
    let project = page.project();
    let clocks = Clocks::new(project);
    let due = project.tasks.iter().zip(plan).filter(|(task, span)| span.start < now && !task.planning.is_done());
    let entry = |(task, span): (&Task, &Span)| match clocks.of(task.calendar).between(now, span.finish).0 {
        ..=0 => (task.id.clone(), Field::Done, "100".into()),
        left => (task.id.clone(), Field::Remaining, format!("{left}m")),
    };
    due.map(entry).collect()
}

fn play_ten_weeks(mut page: Page, dice: &mut Dice, what: &str) {
    let plan = whole_spans(&page);
    let timescale = page.project().timescale;
    let first_day = page.project().data_date.unwrap_or(timescale.origin()).day();
    let [freezes, reloads, applies] = [(); 3].map(|()| dice.roll(0..=1) == 1);
    for week in 1..=10 {
        let now = Day(first_day.0 + 7 * week).midnight();
        let mut entries =
            if applies && dice.roll(0..=3) == 0 { Vec::new() } else { entries_on_plan(&page, &plan, now) };
        entries.push((String::new(), Field::DataDate, instant_text(timescale, now, End::First)));
        entries.sort_by_cached_key(|_| dice.roll(0..=1000));
        for (row, field, text) in &entries {
            page.set(row, *field, text);
            if reloads && dice.roll(0..=3) == 0 {
                page = page.reloaded();
            }
        }
        if entries.len() == 1 {
            page.make(SheetEdit::Update(UpdateStep::ReportAsPlanned));
        }
        if applies {
            page.make(SheetEdit::Update(UpdateStep::Apply));
        }
        if freezes {
            page.set("", Field::FrozenUntil, &instant_text(timescale, Day(now.day().0 + 14).midnight(), End::First));
        }
        let context = format!("{what}, week {week}, freezes {freezes}, reloads {reloads}, applies {applies}");
        assert!(page.is_up_to_date(), "{context}: {:?}", page.out_of_date);
        let clocks = Clocks::new(page.project());
        for ((task, &planned), found) in page.project().tasks.iter().zip(&plan).zip(whole_spans(&page)) {
            let [planned_text, found_text] =
                [planned, found].map(|span| [span.start, span.finish].map(Instant::iso_text));
            assert!(
                clocks.of(task.calendar).agrees(planned, found),
                "{context}: {} {planned_text:?} {found_text:?}",
                task.id
            );
        }
    }
}

#[test]
fn ten_weekly_updates_on_plan_move_no_date() {
    for mut dice in many_dice(8) {
        play_ten_weeks(small(), &mut dice, "small");
        for example in [Example::Hotel, Example::HotelByMinutes, Example::Industrial, Example::IndustrialByMinutes] {
            play_ten_weeks(Page::with_example(example), &mut dice, example.word());
        }
        let mut tower = Page::with(super::page::file("tower.xer", TOWER));
        tower.change_settings(|settings| settings.method = Method::BestRule).succeeds();
        play_ten_weeks(tower, &mut dice, "tower.xer");
    }
}
