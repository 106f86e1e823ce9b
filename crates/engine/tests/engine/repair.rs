use check::check;
use elbowroom_engine::{Engine, PriorSchedule};
use examples::Example;
use formats::Document;
use model::*;
use proptest::prelude::*;
use serde_json::json;
use test_random::seeded;
use test_random::{Dice, dice};
use test_support::{opened, searched, solved, tried};

/// The repaired schedule, which must satisfy the checker.
fn mended(Document { project, geometry, .. }: &Document, schedule: &Schedule) -> Result<Schedule, Faults> {
    let found = Engine::new(project, geometry)?.repair(&PriorSchedule::of(schedule))?;
    let violations = check(project, geometry, &found).unwrap();
    assert!(violations.is_empty(), "{violations:?}");
    Ok(found)
}

fn starts(schedule: &Schedule) -> Vec<i64> {
    schedule.spans.iter().map(|span| span.start.0).collect()
}

fn sources(schedule: &Schedule) -> std::collections::BTreeSet<(ResourceId, Option<TaskId>, TaskId, u32)> {
    schedule.moves.iter().map(|leg| (leg.resource, leg.from, leg.to, leg.units)).collect()
}

#[test]
fn with_no_edit_a_schedule_stays_as_it_is() {
    for document in Example::ALL.map(test_support::opened_example) {
        for found in [searched(&document, 60), solved(&document, "mdr"), solved(&document, "lft")] {
            let again = mended(&document, &found).unwrap();
            assert_eq!((starts(&again), sources(&again)), (starts(&found), sources(&found)));
        }
    }
}

#[test]
fn a_longer_task_moves_nothing_sooner_and_changes_no_route() {
    let mut document = test_support::opened_example(Example::Campus);
    let before = searched(&document, 30);
    let task = TaskId::new(1400);
    document.project.tasks[task].duration += WorkTime(240);
    let after = mended(&document, &before).unwrap();
    assert_eq!(sources(&after), sources(&before));
    for (was, is) in before.spans.iter().zip(after.spans.iter()) {
        assert!(is.start >= was.start && (was.start > before.spans[task].start || is.start == was.start));
    }
    assert!(after.makespan <= before.makespan + WorkTime(240));
}

#[test]
fn a_task_slides_back_but_does_not_jump_into_a_gap() {
    let task = |id, duration, not_before| json!({"id": id, "duration": duration, "not_before": not_before, "needs": [{"resource": "crane"}]});
    let mut document =
        opened(json!({"resources": [{"id": "crane", "capacity": 1}], "tasks": [task("a", 4, 5), task("b", 2, 20)]}));
    let before = solved(&document, "lft");
    document.project.tasks[TaskId::new(1)].not_before = None;
    assert_eq!(starts(&mended(&document, &before).unwrap()), [5, 9]);
}

#[test]
fn work_makes_way_for_a_pin_and_the_rest_of_the_route_is_kept() {
    let mut document = test_support::opened_example(Example::Hotel);
    let before = searched(&document, 200);
    let mut route: Vec<TaskId> =
        before.moves.iter().filter(|leg| leg.resource.index() == 0).map(|leg| leg.to).collect();
    route.sort_by_key(|&task| before.spans[task].start);
    let (dragged, onto) = (route[25], route[8]);
    document.project.tasks[dragged].pinned = Some(Instant(before.spans[onto].start.0 + MINUTES_PER_DAY));
    let after = mended(&document, &before).unwrap();
    assert!(after.spans[onto].start >= after.spans[dragged].finish);
    let own = sources(&after).into_iter().filter(|leg| leg.0.index() == 0 && !sources(&before).contains(leg));
    assert_eq!(own.count(), 3, "to the pinned task, from it, and across the hole that it left");
}

#[test]
fn more_units_are_put_to_use_on_request() {
    let task = |id| json!({"id": id, "duration": 4, "needs": [{"resource": "crew"}]});
    let mut document =
        opened(json!({"resources": [{"id": "crew", "capacity": 1, "speed": 1}], "tasks": [task("a"), task("b")]}));
    let draft = PriorSchedule { tries_new_routes: true, ..PriorSchedule::of(&solved(&document, "lft")) };
    document.project.resources[ResourceId::new(0)].capacity = 2.0;
    let engine = Engine::new(&document.project, &document.geometry).unwrap();
    assert_eq!(starts(&engine.repair(&draft).unwrap()), [0, 0]);
}

fn disturb(dice: &mut Dice, project: &mut Project, schedule: &Schedule) {
    let [a, b] = [(); 2].map(|()| TaskId::new(dice.roll(0..=project.tasks.len() as i64 - 1) as usize));
    match dice.roll(0..=4) {
        0 => project.tasks[a].duration = WorkTime(project.tasks[b].duration.0 * dice.roll(0..=2)).max(WorkTime::TICK),
        1 => project.tasks[a].pinned = Some(schedule.spans[b].finish),
        2 => project.tasks[a].needs.iter_mut().for_each(|need| need.units = 4.0 - need.units),
        3 => project.links.retain(|link| link.to != a),
        _ if a < b => {
            _ = project.links.push(Link { from: a, to: b, kind: dice.pick(LinkKind::WORDS).1, ..Link::default() })
        }
        _ => project.tasks[a].not_before = Some(schedule.spans[b].start),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn after_any_edit_the_repair_keeps_every_rule(mut dice in dice(), is_dated: bool, has_pins: bool) {
        let Some((mut document, mut schedule)) = tried(dice.project(is_dated, has_pins), "mdr") else { return Ok(()) };
        for _ in 0..4 {
            disturb(&mut dice, &mut document.project, &schedule);
            document.geometry = geometry::Geometry::anew(&mut document.project, &document.geometry).unwrap();
            match mended(&document, &schedule) {
                Ok(found) => schedule = found,
                Err(faults) => {
                    prop_assert!([Code::PinConflict, Code::PinsUnmet, Code::Overfilled].iter().any(|&code| faults.has(code)), "{faults}");
                    break;
                }
            }
        }
    }
}
