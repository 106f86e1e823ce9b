//! Recording progress and freezing work, in the tables.

use super::page::Page;
use super::samples::HOUSE;
use edit::Version;
use edit::sheet::{Field, SheetEdit, UpdateStep};
use examples::Example;
use model::*;
use protocol::{Effort, Request};

#[test]
fn progress_sets_a_data_date_so_that_no_work_slides_into_the_past() {
    let mut page = Page::with_rows(&HOUSE);
    let before = page.starts();
    assert!(page.set("1", Field::Done, "100").contains("recorded up to 5 Jan 2027 17:00"));
    assert_eq!(page.starts(), before);
}

#[test]
fn work_that_the_data_date_has_passed_is_done_when_it_was_planned_and_other_dates_are_called_guesses() {
    let mut page = Page::with_rows(&HOUSE);
    let before = page.version();
    page.set("", Field::DataDate, "13 Jan 2027");
    let mut finish = |row| page.set(row, Field::Done, "100");
    assert_eq!([finish("1"), finish("3")], ["", ""]);
    assert!(finish("4").contains("guessed"));
    for task in [0, 2].map(TaskId::new) {
        let actuals = page.project().tasks[task].planning.actuals.unwrap();
        assert_eq!(Span { start: actuals.start, finish: actuals.finish.unwrap() }, before.schedule.spans[task]);
    }
}

#[test]
fn what_is_frozen_outlasts_a_search_and_nothing_moves_in() {
    let document = test_support::opened_example(Example::Campus);
    let mut page = Page::with_one_pass(document);
    let before = page.schedule().clone();
    let until = before
        .spans
        .iter()
        .map(|span| span.start)
        .max()
        .unwrap()
        .day()
        .0
        .midpoint(page.project().timescale.origin().day().0);
    page.set("", Field::FrozenUntil, &Day(until).date().to_string());
    assert!(page.is_up_to_date() && page.schedule().spans == before.spans);
    page.send(Request::Optimise(Effort { passes: Some(40), seed: Some(1), threads: Some(1), ..Effort::default() }))
        .succeeds();
    assert_eq!(page.figures.broken_rules, 0);
    let found = page.schedule();
    for (was, is) in before.spans.iter().zip(found.spans.iter()) {
        assert!(if was.start.day().0 < until { is == was } else { is.start.day().0 >= until });
    }
    assert!(found.spans != before.spans);
    page.set("", Field::FrozenUntil, "");
    assert!(page.project().tasks.iter().all(|task| task.pinned.is_none()));
}

#[test]
fn progress_moves_frozen_work_later_if_it_must_and_never_sooner() {
    let mut page =
        Page::with_rows(&[["Dig", "4", "", "Gang"], ["Pour", "2", "1", "Gang"], ["Walls", "5", "2", "Gang"]]);
    page.set("", Field::ProjectStart, "1 Mar 2027");
    page.set("1", Field::Start, "1 Mar 2027");
    page.set("", Field::FrozenUntil, "22 Mar 2027");
    page.set("", Field::DataDate, "3 Mar 2027");
    assert!(!page.set("1", Field::Done, "50").contains("late"));
    assert_eq!(page.starts(), [2.0, 4.0, 6.0]);
    assert!(page.set("1", Field::Remaining, "3").contains("2 tasks moved"));
    assert_eq!(page.starts()[1..], [5.0, 7.0]);
    page.make(SheetEdit::Update(UpdateStep::Apply));
    page.set("1", Field::Remaining, "1");
    assert_eq!(page.starts()[1..], [5.0, 7.0]);
    page.set("", Field::DataDate, "9 Mar 2027");
    assert_eq!(page.starts(), [6.0, 7.0, 9.0]);
    assert!(page.is_up_to_date() && page.project().tasks.iter().all(|task| task.planning.is_frozen));
}

#[test]
fn typed_days_keep_the_minutes_of_travel_out_of_pins_and_durations_and_started_work_goes_first() {
    let mut page = Page::with_one_pass(test_support::opened_example(Example::Hotel));
    let Version { project, schedule, .. } = page.version();
    let mut rooms: Vec<_> = project.tasks.ids().filter(|&task| project.tasks[task].id.starts_with("refit")).collect();
    rooms.sort_by_key(|&task| schedule.spans[task].start);
    let (id, day) = (|nth: usize| &*project.tasks[rooms[nth]].id, |date: Instant| date.day().date().to_string());
    page.set(id(0), Field::Start, &day(schedule.spans[rooms[0]].start));
    page.set(id(1), Field::Finish, &day(schedule.spans[rooms[1]].finish));
    assert!(page.is_up_to_date() && page.schedule().spans == schedule.spans);
    page.set(id(1), Field::Finish, &day(Instant(schedule.spans[rooms[1]].finish.0 + 7 * MINUTES_PER_DAY)));
    assert_eq!(page.project().tasks[rooms[1]].duration, project.tasks[rooms[1]].duration + WorkTime(5 * 480));

    page.set(id(0), Field::Start, "");
    page.set(id(1), Field::Done, "50");
    assert!(page.starts()[rooms[1].index()] < page.starts()[rooms[0].index()]);
}
