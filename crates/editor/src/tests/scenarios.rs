//! Scenarios, and the study of what would help.

use super::page::{Page, file, json_file};
use super::samples::{HOUSE, painters};
use analysis::Relief;
use edit::scenarios::Staleness;
use edit::sheet::Field;
use examples::Example;
use model::*;
use protocol::{Answer, Method, Query, Reply, Request, ScenarioChange, StudyStatus, Variant};
use view::PlanFigures;

fn last_study_status(page: &Page) -> StudyStatus {
    let mut replies = page.replies.iter().rev();
    replies
        .find_map(|(_, reply)| if let Reply::Studying(status) = reply { Some(status.clone()) } else { None })
        .unwrap()
}

fn figures_of(page: &mut Page, variant: Variant) -> PlanFigures {
    let Answer::Variant(Ok(both), _) = page.ask(Query::Variant(variant)) else { panic!("no such variant") };
    both.1.figures.clone()
}

fn makespan_of(page: &mut Page, variant: Variant) -> WorkTime {
    figures_of(page, variant).makespan
}

#[test]
fn what_would_help_is_tried_as_a_scenario_used_saved_and_undone() {
    let mut page = Page::with(json_file(&painters()));
    page.send(Request::Study).succeeds();
    let gain = last_study_status(&page).gains.pop().unwrap();
    assert_eq!((gain.title.as_str(), gain.sooner), ("One more in Painters", WorkTime(2880)));
    page.send(Request::Scenario(ScenarioChange::Try(gain.relief))).succeeds();
    page.send(Request::Scenario(ScenarioChange::Keep("Tender".into()))).succeeds();
    let tried = Variant::Named(gain.title);
    assert_eq!(makespan_of(&mut page, tried.clone()), WorkTime(2880));

    page.send(Request::Scenario(ScenarioChange::Adopt(tried))).succeeds();
    assert_eq!((page.figures.makespan, &*page.settings.capacities), (WorkTime(2880), &[2.0][..]));
    let mut reopened = Page::with(json_file(&page.saved()));
    assert_eq!(reopened.history.scenarios, ["One more in Painters", "Tender"]);
    assert_eq!(makespan_of(&mut reopened, Variant::Named("Tender".into())), WorkTime(5760));
    page.undo();
    assert_eq!(page.figures.makespan, WorkTime(5760));
}

#[test]
fn scenarios_get_names_of_their_own_and_are_renamed_and_deleted() {
    let mut page = Page::with(json_file(&painters()));
    for name in ["Tender", " Tender ", "", "Now"] {
        page.send(Request::Scenario(ScenarioChange::Keep(name.into()))).succeeds();
    }
    let names = page.history.scenarios.clone();
    assert!(names[0] == "Tender" && names[1] != "Tender" && names[2] == "Scenario" && names[3] != "Now", "{names:?}");
    page.send(Request::Scenario(ScenarioChange::Rename("Scenario".into(), "Award".into()))).succeeds();
    page.send(Request::Scenario(ScenarioChange::Delete("Tender".into()))).succeeds();
    assert_eq!(page.history.scenarios, [names[1].as_str(), "Award", names[3].as_str()]);
    assert!(page.send(Request::Scenario(ScenarioChange::Delete("Tender".into()))).fails().faults.has(Code::UnknownId));
    page.undo();
    page.undo();
    assert_eq!(page.history.scenarios, names);
}

#[test]
fn spatial_is_no_longer_and_walks_less_than_classic_on_each_example_site() {
    for example in [Example::Hotel, Example::Campus, Example::Industrial] {
        let mut page = Page::with_example(example);
        let [classic, spatial] = [Variant::Classic, Variant::Spatial].map(|variant| figures_of(&mut page, variant));
        assert!(spatial.makespan <= classic.makespan && spatial.distance < classic.distance, "{example:?}");
    }
}

#[test]
fn the_two_presets_are_worked_out_from_the_open_project_and_can_be_used() {
    let mut page = Page::with_example(Example::Hotel);
    let classic = makespan_of(&mut page, Variant::Classic);
    assert!(makespan_of(&mut page, Variant::Spatial) < classic);
    page.send(Request::Scenario(ScenarioChange::Adopt(Variant::Classic))).succeeds();
    assert_eq!((page.settings.method, page.settings.congestion), Variant::CLASSIC);
    assert_eq!(page.figures.makespan, classic);
}

#[test]
fn a_study_answers_queries_and_ends_at_any_other_request() {
    let mut page = Page::with(json_file(&painters()));
    let query = page.numbered(Request::Query(Query::Review));
    page.host().requests_at_yields.push_back(query);
    page.send(Request::Study).succeeds();
    assert!(page.replies.iter().any(|(_, reply)| matches!(reply, Reply::Answer(Answer::Review(_)))));
    assert_eq!(last_study_status(&page).untried, 0);

    let stop = page.numbered(Request::Stop);
    page.host().requests_at_yields.push_back(stop);
    page.send(Request::Study).succeeds();
    assert_eq!(last_study_status(&page).untried, 1);
}

#[test]
fn dates_that_are_out_of_date_are_neither_studied_nor_kept() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("1", Field::Predecessors, "4");
    assert!(page.send(Request::Study).fails().faults.has(Code::Cycle));
    assert!(page.send(Request::Scenario(ScenarioChange::Keep("Tender".into()))).fails().faults.has(Code::Cycle));
    assert!(page.history.scenarios.is_empty());
}

fn staleness(page: &mut Page, name: &str) -> Option<Staleness> {
    let Answer::Variant(_, staleness) = page.ask(Query::Variant(Variant::Named(name.into()))) else { panic!() };
    staleness
}

fn adopt(page: &mut Page, name: &str) {
    page.send(Request::Scenario(ScenarioChange::Adopt(Variant::Named(name.into())))).succeeds();
}

#[test]
fn a_scenario_from_before_the_progress_is_stale_and_only_its_changes_are_used() {
    let mut page = super::weekly_updates::small();
    for task in ["A", "D"] {
        page.set(task, Field::Duration, "3");
    }
    page.set("D", Field::Predecessors, "B");
    page.send(Request::Scenario(ScenarioChange::Keep("Faster".into()))).succeeds();
    assert_eq!(staleness(&mut page, "Faster"), None);
    for (task, field, text) in
        [("A", Field::Duration, "5"), ("D", Field::Duration, "5"), ("D", Field::Predecessors, "C")]
    {
        page.set(task, field, text);
    }
    page.set("", Field::DataDate, "8 Mar 2027");
    page.set("A", Field::Done, "100");
    let mut page = page.reloaded();
    assert_eq!(staleness(&mut page, "Faster"), Some(Staleness::Progress));

    let before = page.version();
    adopt(&mut page, "Faster");
    let (project, first) = (page.project(), TaskId::new(0));
    assert_eq!((&project.tasks[first], project.data_date), (&before.project.tasks[first], before.project.data_date));
    assert_eq!(project.tasks[TaskId::new(3)].duration, WorkTime(3 * 480));
    assert_eq!(
        Vec::from_iter(project.links.iter().map(|link| [link.from.index(), link.to.index()])),
        [[0, 1], [1, 2], [1, 3]]
    );
    page.undo();
    assert!(page.version() == before);
    page.send(Request::Scenario(ScenarioChange::GoBackTo("Faster".into()))).succeeds();
    assert_eq!(page.project().data_date, None);
}

#[test]
fn a_tried_relief_takes_no_later_edit_back() {
    let mut page = Page::with(json_file(&painters()));
    page.send(Request::Scenario(ScenarioChange::Try(Relief::Crew(ResourceId::new(0), 1.0)))).succeeds();
    let name = "One more in Painters";
    assert_eq!(staleness(&mut page.reloaded(), name), None);
    page.set("East", Field::Duration, "9");
    let mut page = page.reloaded();
    assert_eq!(staleness(&mut page, name), Some(Staleness::Edits));
    adopt(&mut page, name);
    assert_eq!((page.figures.makespan, &*page.settings.capacities), (WorkTime(9 * 480), &[2.0][..]));
}

#[test]
fn a_scenario_from_before_an_updated_file_is_applied_to_the_update() {
    let list =
        |days| file("list.csv", format!("ID,Name,Duration,Crew\nA,Dig,{days}d,Gang\nB,Pour,4d,Gang\nC,Fence,1d,"));
    let mut page = Page::with(list(2));
    page.change_settings(|settings| settings.capacities[0] = 3.0).succeeds();
    page.set("B", Field::Duration, "3");
    page.send(Request::Scenario(ScenarioChange::Keep("Quick pour".into()))).succeeds();
    page.set("B", Field::Duration, "4");
    page.open(list(7)).succeeds();
    assert_eq!(staleness(&mut page, "Quick pour"), Some(Staleness::Edits));
    adopt(&mut page, "Quick pour");
    assert_eq!(Vec::from_iter(page.project().tasks.iter().map(|task| task.duration.0 / 480)), [7, 3, 1]);
    assert_eq!(page.settings.capacities, [3.0]);
}

#[test]
fn on_unlevelled_dates_a_relief_promises_what_its_try_shows() {
    let mut project = painters();
    let mut third = project["tasks"][0].clone();
    third["id"] = "North".into();
    project["tasks"].as_array_mut().unwrap().push(third);
    let mut page = Page::with(json_file(&project));
    page.change_settings(|settings| settings.method = Method::Unlevelled).succeeds();
    page.send(Request::Study).succeeds();
    let gain = last_study_status(&page).gains.pop().unwrap();
    let promise = view::words::gain(page.project().timescale, &gain, false);
    assert_eq!(promise, "6 days later, which is 6 days sooner than levelling alone");
    page.send(Request::Scenario(ScenarioChange::Try(gain.relief))).succeeds();
    assert_eq!(makespan_of(&mut page, Variant::Named(gain.title)) - page.figures.makespan, WorkTime(6 * 480));
}

#[test]
fn classic_blames_a_freeze_and_no_pins() {
    let mut page = Page::with_example(Example::Hotel);
    page.set("", Field::FrozenUntil, "1 May 2027");
    let Answer::Variant(Err(faults), _) = page.ask(Query::Variant(Variant::Classic)) else {
        panic!("it has a schedule")
    };
    let text = faults.listed[0].to_string();
    assert!(text.contains("the freeze makes it run with the frozen") && !text.contains("pin"), "{text}");
}

#[test]
fn a_correction_after_the_progress_outlasts_the_use_of_an_older_scenario() {
    let mut page = super::weekly_updates::small();
    page.send(Request::Scenario(ScenarioChange::Keep("Tender".into()))).succeeds();
    page.set("A", Field::Done, "100");
    page.set("C", Field::Duration, "12");
    adopt(&mut page, "Tender");
    assert_eq!(page.project().tasks[TaskId::new(2)].duration, WorkTime(12 * 480));
    assert_eq!(page.change.notices[1], "No task, crew or location was changed.");
}

#[test]
fn a_scenario_follows_its_tasks_into_a_list_whose_rows_have_moved() {
    let list = |first| file("list.csv", format!("Name,Duration,Crew\n{first}Dig,2d,Gang\nPour,4d,Gang\nFence,1d,"));
    let mut page = Page::with(list(""));
    page.change_settings(|settings| settings.capacities[0] = 3.0).succeeds();
    page.set("2", Field::Duration, "9");
    page.set("3", Field::Predecessors, "2");
    page.send(Request::Scenario(ScenarioChange::Keep("Slow".into()))).succeeds();
    page.set("2", Field::Duration, "4");
    page.set("3", Field::Predecessors, "");
    for first in ["Clean,1d,\n", "Survey,1d,\nClean,1d,\n"] {
        page.open(list(first)).succeeds();
    }
    let mut page = page.reloaded();
    adopt(&mut page, "Slow");
    assert_eq!(Vec::from_iter(page.project().tasks.iter().map(|task| task.duration.0 / 480)), [1, 1, 2, 9, 1]);
    assert_eq!(Vec::from_iter(page.project().links.iter().map(|link| [link.from.index(), link.to.index()])), [[3, 4]]);
    assert_eq!(page.change.notices[1], "Changed: \"Pour\" and \"Fence\".");
}
