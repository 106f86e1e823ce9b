use analysis::{Analysis, Cause, Limit, Reason, Why};
use check::{Broken, Violation, check};
use elbowroom_engine::{Engine, PriorSchedule};
use formats::Document;
use model::*;
use proptest::strategy::Strategy;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::collections::BTreeMap;
use test_random::dice;
use test_random::seeded;
use test_support::{opened, searched, solved, tried};

fn analysed(file: Value) -> Analysis {
    let document = opened(file);
    let (project, schedule) = (&document.project, solved(&document, "lft"));
    Engine::new(project, &document.geometry).unwrap().explain(&schedule, None)
}

fn floats(analysis: &Analysis) -> Vec<i64> {
    analysis.total_float.iter().map(|float| float.0).collect()
}

#[test]
fn a_move_counts_as_a_link_with_its_travel_time() {
    let analysis = analysed(json!({
        "workspaces": [{"id": "x"}, {"id": "y"}],
        "distance": {"by": "table", "workspaces": ["x", "y"], "rows": [[0, 3], [3, 0]]},
        "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
        "tasks": [
            {"id": "a", "duration": 4, "workspace": "x", "needs": [{"resource": "crew"}]},
            {"id": "b", "duration": 5, "workspace": "y", "needs": [{"resource": "crew"}]},
            {"id": "aside", "duration": 2},
        ],
    }));
    assert_eq!(floats(&analysis), [0, 0, 10]);
    assert_eq!(analysis.whys[TaskId::new(1)].reason, Reason::After(TaskId::new(0), Cause::Move(MoveId::new(1))));
    assert_eq!(analysis.waits[TaskId::new(1)], WorkTime(7));
}

#[test]
fn the_chain_runs_on_through_waits_for_a_crew_and_for_space() {
    let analysis = analysed(json!({
        "workspaces": [{"id": "x"}],
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [
            {"id": "a", "duration": 4, "needs": [{"resource": "crane"}]},
            {"id": "b", "duration": 5, "needs": [{"resource": "crane"}], "workspace": "x", "fill": 1},
            {"id": "c", "duration": 6, "workspace": "x", "fill": 1},
        ],
    }));
    assert_eq!(floats(&analysis), [0, 0, 0]);
    let crew = Reason::After(TaskId::new(0), Cause::Limit(Limit::Resource(ResourceId::new(0))));
    let space = Reason::After(TaskId::new(1), Cause::Limit(Limit::Workspace(WorkspaceId::new(0))));
    assert_eq!(*analysis.whys.map(|why| why.reason), [Reason::ProjectStart, crew, space]);
}

#[test]
fn the_chain_runs_on_through_an_averaged_wait_that_ends_within_another_task() {
    let task = |id| json!({"id": id, "duration": 10, "workspace": "x", "fill": 0.8});
    let analysis =
        analysed(json!({"congestion": "averaged", "workspaces": [{"id": "x"}], "tasks": [task("a"), task("b")]}));
    assert_eq!(floats(&analysis), [0, 0]);
    assert_eq!(analysis.waits[TaskId::new(1)], WorkTime(8));
    assert_eq!(
        analysis.whys[TaskId::new(1)].reason,
        Reason::After(TaskId::new(0), Cause::Limit(Limit::Workspace(WorkspaceId::new(0))))
    );
}

#[test]
fn a_move_against_the_direction_of_a_link_is_no_endless_loop() {
    let analysis = analysed(json!({
        "resources": [{"id": "crew", "capacity": 1, "speed": 1}],
        "tasks": [
            {"id": "a", "duration": 2, "not_before": 6, "needs": [{"resource": "crew"}]},
            {"id": "b", "duration": 3, "needs": [{"resource": "crew"}]},
        ],
        "links": [{"from": "a", "to": "b", "type": "SS", "lag": -5}],
    }));
    assert_eq!(floats(&analysis), [0, 2]);
}

fn with_start(document: &Document, schedule: &Schedule, task: TaskId, span: Span) -> Vec<Violation> {
    let mut moved = Schedule { lateness: None, lower_bound: None, ..schedule.clone() };
    moved.spans[task] = span;
    let mut violations = check(&document.project, &document.geometry, &moved).unwrap();
    violations.retain(|violation| violation.rule != Broken::Figure);
    violations
}

/// Whether the checker says what the reason says.
fn bears_out(project: &Project, schedule: &Schedule, task: TaskId, why: &Why, violation: &Violation) -> bool {
    let (name, Violation { rule, message, clash, .. }) = (|task: TaskId| quoted(&project.tasks[task].id), violation);
    let message = message.to_string();
    let crew = |crew: ResourceId| quoted(&project.resources[crew].id);
    match why.reason {
        Reason::Pin => *rule == Broken::Pin,
        Reason::ProjectStart | Reason::NotBefore => {
            *rule == Broken::Release && message.ends_with(&project.timescale.instant_in_words(why.from))
        }
        Reason::After(other, Cause::Link(link)) => {
            let end = format!("its {} link from {}", project.links[link].kind.word(), name(other));
            *rule == Broken::Link && message.starts_with(&name(task)) && message.ends_with(&end)
        }
        Reason::After(_, Cause::Move(leg)) | Reason::FirstMove(leg) => {
            let Move { units, resource, from, .. } = schedule.moves[leg];
            let source = from.map_or("a depot".into(), name);
            *rule == Broken::Travel
                && message.contains(&format!("{units} {} from {source} to {}", crew(resource), name(task)))
        }
        Reason::After(_, Cause::Limit(Limit::Resource(resource))) => {
            let own = project.tasks[task].needs.iter().find(|need| need.resource == resource).unwrap().units;
            let held = format!("hold {} of {}", own + why.amount.unwrap(), crew(resource));
            *rule == Broken::Capacity
                && message.contains(&held)
                && why.others.iter().all(|&other| message.contains(&name(other)))
        }
        Reason::After(other, Cause::Limit(Limit::Workspace(place))) => clash.as_ref().is_some_and(|clash| {
            let is_as_full =
                |load: f64| clash.workspace == place && clash.load.is_some_and(|found| (found - load).abs() < 1e-9);
            [task, other].iter().all(|task| clash.tasks.contains(task))
                && why.amount.map_or(clash.load.is_none(), is_as_full)
        }),
        _ => false,
    }
}

/// Starts each task one working tick or one opening sooner, and counts the kinds of reason that the checker bore out.
fn try_every_reason(document: &Document, schedule: &Schedule, tally: &mut BTreeMap<&str, usize>) {
    let engine = Engine::new(&document.project, &document.geometry).unwrap();
    let (project, timing) = (&document.project, engine.timing());
    let analysis = engine.explain(schedule, None);
    for (task, why) in analysis.whys.entries() {
        let (job, start) = (timing.job(task), schedule.spans[task].start);
        let sooner = timing.last_opening(task, job.first_start_from(start) - WorkTime::TICK);
        let violations = with_start(document, schedule, task, job.span(sooner));
        let kind = match why.reason {
            Reason::After(_, Cause::Link(_)) => "link",
            Reason::After(_, Cause::Move(_)) | Reason::FirstMove(_) => "travel",
            Reason::After(_, Cause::Limit(Limit::Resource(_))) => "crew",
            Reason::After(_, Cause::Limit(Limit::Workspace(_))) => why.amount.map_or("kept apart", |_| "full"),
            _ => "date",
        };
        *tally.entry(kind).or_default() += 1;
        let is_borne_out = violations.iter().any(|violation| bears_out(project, schedule, task, why, violation));
        assert!(is_borne_out, "{task:?}: {why:?}, but {violations:?}");
        if why.from < start && job.duration > WorkTime::ZERO {
            let span = Span { start: why.from, finish: job.clock.after(why.from, job.duration) };
            let span = if why.waits_for_opening { job.span(job.first_start_from(why.from)) } else { span };
            let broken = if why.waits_for_opening { Broken::Starts } else { Broken::Calendar };
            assert!(with_start(document, schedule, task, span).iter().any(|violation| violation.rule == broken));
            *tally.entry("calendar").or_default() += 1;
        }
    }
}

#[test]
fn the_checker_rejects_each_task_one_tick_sooner_for_the_reason_given() {
    let tallies = RefCell::new([(); 3].map(|()| BTreeMap::new()));
    let cases = dice().prop_map(RefCell::new);
    let run = TestRunner::new(seeded(1500)).run(&cases, |dice| {
        let (mut dice, [by_rule, by_search, by_repair]) = (dice.into_inner(), &mut *tallies.borrow_mut());
        let (is_dated, has_pins, rule) = (dice.one_in(2), dice.one_in(4), dice.pick(&["mdr", "lft", "grpw"]));
        let Some((document, schedule)) = tried(dice.project(is_dated, has_pins), rule) else { return Ok(()) };
        try_every_reason(&document, &schedule, by_rule);
        try_every_reason(&document, &searched(&document, 40), by_search);
        let engine = Engine::new(&document.project, &document.geometry).unwrap();
        try_every_reason(&document, &engine.repair(&PriorSchedule::of(&schedule)).unwrap(), by_repair);
        Ok(())
    });
    run.unwrap();
    let tallies = tallies.into_inner();
    println!("{tallies:?}");
    for tally in tallies {
        assert!(tally.len() == 7 && tally.values().all(|&count| count > 30), "{tally:?}");
    }
}
