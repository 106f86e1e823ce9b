//! Scenarios, and the study of what would help.

use super::page::{Page, json_file};
use super::samples::{HOUSE, painters};
use edit::sheet::Field;
use examples::Example;
use model::*;
use protocol::{Answer, Query, Reply, Request, ScenarioChange, StudyStatus, Variant};
use view::PlanFigures;

fn last_study_status(page: &Page) -> StudyStatus {
    let mut replies = page.replies.iter().rev();
    replies
        .find_map(|(_, reply)| if let Reply::Studying(status) = reply { Some(status.clone()) } else { None })
        .unwrap()
}

fn figures_of(page: &mut Page, variant: Variant) -> PlanFigures {
    let Answer::Variant(Ok(both)) = page.ask(Query::Variant(variant)) else { panic!("no such variant") };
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
