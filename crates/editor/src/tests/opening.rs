//! Opening files, examples, links and models.

use super::page::{Page, file, json_file};
use super::samples::{HOTEL, HOUSE, TOWER, painters, rooms_with_a_table};
use crate::{FileReader, ReaderEvent};
use edit::Edit;
use edit::sheet::Field;
use engine::open::Overrides;
use examples::Example;
use model::*;
use protocol::{Answer, Export, Method, Purpose, Query, Reply, Request, Source, Stage};
use serde_json::json;

const MODEL: &[u8] = include_bytes!("../../../../tests/cases/house.ifc");

#[test]
fn a_file_is_solved_by_the_rules_and_a_short_search_and_its_outline_is_sent_once() {
    let page = Page::with(file("hotel.json", HOTEL));
    let schedules = page.schedules();
    assert!(schedules[0].outline.is_some() && schedules[0].rule.is_some());
    assert!(schedules[1..].iter().all(|later| later.outline.is_none()));
    assert!(!page.search_statuses().is_empty());
    assert_eq!((page.settings.method, page.change.project_number, page.change.is_edit), (Method::Search, 1, false));
    assert_eq!(page.figures.makespan, page.schedule().makespan);
    assert!(page.history.undo.is_none() && !page.history.has_work);
}

#[test]
fn an_example_opens_with_its_own_schedule_and_the_same_edition_in_every_editor() {
    let first = Page::with_example(Example::Hotel);
    assert!(first.change.is_example && first.search_statuses().is_empty());
    assert_eq!((first.settings.method, first.figures.broken_rules), (Method::Saved, 0));
    let mut second = Page::with(Source::Blank);
    second.open(Source::Example(Example::Hotel)).succeeds();
    assert_eq!(second.settings, first.settings);
}

#[test]
fn a_planners_file_opens_at_its_own_dates_with_a_report() {
    let page = Page::with(file("tower.xer", TOWER));
    assert_eq!((page.settings.method, page.figures.overloaded_crews), (Method::Unlevelled, 1));
    assert!(page.schedules()[0].report.is_some());
}

#[test]
fn a_saved_schedule_is_shown_as_it_is_even_if_it_breaks_a_rule() {
    let mut page = Page::with(json_file(&painters()));
    let mut saved = page.saved();
    page.open(json_file(&saved)).succeeds();
    assert_eq!((page.settings.method, page.figures.broken_rules), (Method::Saved, 0));
    assert_eq!(page.saved(), saved);

    saved["schedule"]["tasks"][1] = saved["schedule"]["tasks"][0].clone();
    saved["schedule"]["tasks"][1]["id"] = "West".into();
    page.open(json_file(&saved)).succeeds();
    assert!(page.figures.broken_rules > 0);
}

#[test]
fn a_file_with_faults_lists_them_all_and_leaves_the_project_as_it_was() {
    let mut page = Page::with_rows(&HOUSE);
    let before = page.version();
    let history = page.history.clone();
    let broken = json!({
        "tasks": [{"id": "a", "duration": 1, "colour": "red"}, {"id": "b", "duration": 1, "workspace": "attic"}],
        "links": [{"from": "a", "to": "b"}, {"from": "b", "to": "a"}],
    });
    let failure = page.open(json_file(&broken)).fails();
    assert_eq!((failure.headline.as_str(), failure.faults.listed.len()), ("\"made.json\" was not opened", 3));
    assert!(failure.is_of_opening && page.schedules().is_empty());
    assert!(page.version() == before && page.history == history);
}

#[test]
fn a_project_with_a_cycle_opens_only_to_be_mended() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("1", Field::Predecessors, "4");
    let broken = page.saved();
    assert!(page.open(json_file(&broken)).fails().faults.has(Code::Cycle));
    let to_mend = Overrides { is_to_mend: true, ..Overrides::default() };
    page.open_as(json_file(&broken), Purpose::Alone, to_mend).succeeds();
    assert!(page.out_of_date.as_ref().unwrap().faults.has(Code::Cycle));
    page.set("1", Field::Predecessors, "");
    assert!(page.is_up_to_date());
}

#[test]
fn a_later_list_of_the_same_tasks_keeps_the_site_and_can_be_undone() {
    let list = "Name,Duration\nStrip out,1d\nPaint,2d\nTile L1,1d\n";
    let mut page = Page::with(file("may.csv", list));
    page.send(Request::Edit(Edit::Schematic(100.0))).succeeds();
    let before = page.version();
    page.open(file("june.csv", format!("{list}Snag,1d\n"))).succeeds();
    assert!(page.change.is_guess && page.change.notices.join(" ").contains("New tasks: 1"));
    assert_eq!((page.project().tasks.len(), page.project().workspaces.len()), (4, before.project.workspaces.len()));
    assert_eq!(page.history.undo.as_deref(), Some("Open june"));
    page.undo();
    assert!(page.version() == before);
}

#[test]
fn a_file_that_is_opened_as_the_site_is_an_edit_of_the_open_project() {
    let mut page = Page::with_rows(&HOUSE);
    page.open_as(json_file(&rooms_with_a_table()), Purpose::Site, Overrides::default()).succeeds();
    assert!(page.change.is_edit && !page.change.is_guess);
    assert_eq!((page.project().tasks.len(), page.project().workspaces.len(), page.change.project_number), (4, 2, 1));
    page.undo();
    assert!(page.project().workspaces.is_empty());
}

#[test]
fn a_model_that_is_cancelled_or_fails_changes_nothing() {
    let mut page = Page::with_rows(&HOUSE);
    let before = page.version();
    let stop = page.numbered(Request::Stop);
    page.host().requests_at_helper_waits.push_back(stop);
    page.host().reader_events.push_back(ReaderEvent::Progress { done: 1, of: 2 });
    page.open(file("house.ifc", MODEL)).succeeds();
    let is_half_read =
        |reply: &Reply| matches!(reply, Reply::Progress(own) if own.stage == Stage::Model && own.done == 1);
    assert!(page.replies.iter().any(|(_, reply)| is_half_read(reply)));
    assert!(page.version() == before);

    let fault = Fault::new(Code::Limit, "The model", "it is too large", "Export less");
    page.host().reader_events.push_back(ReaderEvent::Finished(Err(fault.into())));
    assert!(page.open(file("house.ifc", MODEL)).fails().faults.has(Code::Limit));
    assert!(page.open(file("notes.ifc", "Name,Duration\nPaint,1d\n")).fails().faults.to_string().contains("not IFC"));
    assert!(page.version() == before);
}

#[test]
fn an_mpp_file_goes_to_its_own_reader() {
    let mut page = Page::with_rows(&HOUSE);
    let xml = "<Project><Tasks><Task><UID>1</UID><Name>Dig</Name></Task></Tasks></Project>";
    let reading = formats::read_ms_project_xml(xml, &mut |_, _| {}).unwrap();
    page.host().reader_events.push_back(ReaderEvent::Finished(Ok(reading.into())));
    page.open(file("shed.mpp", &include_bytes!("../../../../tests/cases/shed.mpp")[..])).succeeds();
    assert_eq!(page.host().readers_started, [FileReader::Mpp]);
    assert_eq!(page.project().tasks.len(), 1);
}

#[test]
fn a_link_gives_the_same_project_schedule_and_view_and_a_faulty_one_is_refused() {
    let mut page = Page::with_rows(&HOUSE);
    let Answer::Shared(shared) = page.ask(Query::Share("tab=crews".into())) else { panic!("no link") };
    let most_bytes = shared.unpacked_bytes as u32;
    let mut other = Page::with(Source::Link(shared.fragment.clone(), most_bytes));
    assert_eq!(other.change.view_state.as_deref(), Some("tab=crews"));
    assert_eq!(other.saved(), page.saved());

    let cut_off = shared.fragment[..shared.fragment.len() - 40].to_string();
    let failure = other.open(Source::Link(cut_off, most_bytes)).fails();
    assert!(failure.headline == "The link was not opened" && failure.faults.to_string().contains("was cut off"));
    assert_eq!(other.saved(), page.saved());
}

#[test]
fn with_no_project_every_request_still_ends() {
    let mut page = Page::new();
    assert!(matches!(page.ask(Query::Review), Answer::None));
    assert!(matches!(page.ask(Query::Export(Export::Project)), Answer::NotExported(_)));
    assert_eq!(page.send(Request::Study).fails().headline, "Nothing was changed");
    page.send(Request::Stop).succeeds();
}
