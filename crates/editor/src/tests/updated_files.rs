//! What an updated schedule keeps of the project that was open, and what is said of an imported file.

use super::page::{Page, file};
use super::samples::TOWER;
use edit::Edit;
use edit::sheet::{Field, SheetEdit, Table};
use engine::open::Overrides;
use formats::{Choices, Column, Target};
use model::*;
use protocol::{Effort, Export, Method, Purpose, Request};

const LIST: &str =
    "Name,Duration,Crew,Location\nPaint,2d,Painters[2],Level 1\nWire,3d,Electricians,Level 2\nTile,1d,Tilers,Level 2";

fn set_up_list() -> Page {
    let mut page = Page::with(file("list.csv", LIST));
    for edit in [Edit::Schematic(200.0), Edit::AcceptProposals] {
        page.send(Request::Edit(edit)).succeeds();
    }
    page.make(SheetEdit::typed(Table::Crews, "Painters", Field::Limit, "6"));
    page
}

fn places_and_limits(page: &Page) -> (Vec<Option<WorkspaceId>>, Vec<f64>) {
    (page.project().tasks.iter().map(|task| task.workspace).collect(), page.settings.capacities.clone())
}

#[test]
fn each_reading_of_an_update_carries_over_from_the_project_as_it_was_before() {
    let right = [Column::Name, Column::Duration, Column::Resources, Column::Location];
    let set_up = set_up_list().saved();
    for is_edited in [true, false] {
        for skipped in [0, 2, 3] {
            let mut page = if is_edited { set_up_list() } else { Page::with(file("site.json", set_up.to_string())) };
            let before = places_and_limits(&page);
            let mut wrong = right;
            wrong[skipped] = Column::Skip;
            wrong[3] = if skipped == 0 { Column::Name } else { wrong[3] };
            for (columns, purpose) in [(wrong, Purpose::Guess), (wrong, Purpose::Again), (right, Purpose::Again)] {
                let choices = Choices { columns: Some(columns.into()), ..Choices::default() };
                page.open_with(file("update.csv", LIST), choices, purpose, Overrides::default()).succeeds();
            }
            assert_eq!(places_and_limits(&page), before, "without column {skipped}");
        }
    }
}

#[test]
fn a_chosen_rule_for_work_out_of_sequence_outlasts_updates_with_or_without_a_site() {
    for has_site in [true, false] {
        let mut page = Page::with(file("tower.xer", TOWER));
        if has_site {
            page.send(Request::Edit(Edit::Schematic(400.0))).succeeds();
        }
        page.change_settings(|settings| settings.conventions.out_of_sequence = OutOfSequence::Override).succeeds();
        for _ in 0..2 {
            page = page.reloaded();
            page.open(file("update.xer", TOWER)).succeeds();
            assert_eq!(page.project().conventions.out_of_sequence, OutOfSequence::Override);
            assert!(page.change.notices.iter().any(|notice| notice.contains("was kept")), "{:?}", page.change.notices);
        }
    }
}

#[test]
fn only_an_edit_of_dates_is_blamed_for_differences_from_the_file() {
    let list = "Name,Duration,Start,Finish,Predecessors\nDig,2d,2027-03-01,2027-03-02,\nPour,2d,2027-03-01,2027-03-02,1\nFence,1d,2027-03-01,2027-03-01,";
    let mut page = Page::with(file("list.csv", list));
    let opened = page.report.clone().unwrap();
    assert!(opened.agreeing < opened.compared);
    page.send(Request::Optimise(Effort { passes: Some(20), goal: Some(Goal::SteadyCrews), ..Effort::default() }))
        .succeeds();
    page.set("1", Field::Name, "Excavate");
    assert!(!page.report.as_ref().unwrap().has_edited_dates);
    page.set("3", Field::Duration, "4");
    assert!(page.report.unwrap().has_edited_dates);
}

#[test]
fn a_project_is_as_long_as_its_work_however_early_its_planned_start() {
    let task = serde_json::json!({"id": "a", "duration": "5d"});
    let project = serde_json::json!({"start": "2020-03-02T08:00", "data_date": "2027-03-01", "tasks": [task]});
    let page = Page::with(super::page::json_file(&project));
    assert!(page.figures.length == WorkTime(5 * 480) && page.figures.makespan > WorkTime(1800 * 480));
}

#[test]
fn an_export_is_the_same_after_a_reload() {
    let mut page = Page::with(file("tower.xer", TOWER));
    let ids = Vec::from_iter(page.project().tasks.iter().map(|task| task.id.clone()));
    for (id, codes) in ids.iter().zip(["Area: North; Gang: 1", "Gang: 2; Area: South", "Area: East; Gang: 3"]) {
        page.set(id, Field::Codes, codes);
    }
    page.change_settings(|settings| settings.method = Method::BestRule).succeeds();
    for target in [Target::Xer, Target::P6Xml, Target::MsProject, Target::Csv] {
        let what = Export::For { target, links_moves: false };
        assert!(page.reloaded().download(what).bytes == page.download(what).bytes, "{target:?}");
    }
}

#[test]
fn an_export_of_one_project_among_several_opens_on_that_project() {
    let projects = "%T\tPROJECT\n%F\tproj_id\tproj_short_name\tplan_start_date\n%R\t1\tBig\t2027-03-01 08:00\n%R\t2\tSmall\t2027-03-01 08:00";
    let tasks =
        "%T\tTASK\n%F\ttask_id\tproj_id\ttask_code\ttarget_drtn_hr_cnt\n%R\t1\t1\tA\t8\n%R\t2\t1\tB\t8\n%R\t3\t2\tC\t8";
    let mut bytes =
        format!("ERMHDR\t19.12\t2027-03-01\tProject\tme\tme\tdb\tProject Management\tUSD\n{projects}\n{tasks}\n%E\n")
            .into_bytes();
    for (chosen, tasks) in [("Small", 1), ("Big", 2)] {
        let mut page = Page::new();
        let choices = Choices { project: Some(chosen.into()), ..Choices::default() };
        page.open_with(file("both.xer", bytes), choices, Purpose::Alone, Overrides::default()).succeeds();
        bytes = page.download(Export::For { target: Target::Xer, links_moves: false }).bytes;
        assert_eq!(Page::with(file("export.xer", bytes.clone())).project().tasks.len(), tasks);
    }
}

#[test]
fn a_filled_room_column_outweighs_a_name_that_sounds_like_office_work() {
    let list = "Name,Duration,Room\nPaint,2d,Room 101\nMock-up for approval,1d,Room 102\nApproval of drawings,1d,";
    let mut page = Page::with(file("list.csv", list));
    for edit in [Edit::Schematic(200.0), Edit::AcceptProposals] {
        page.send(Request::Edit(edit)).succeeds();
    }
    assert_eq!(Vec::from_iter(page.project().tasks.iter().map(|task| task.workspace.is_some())), [true, true, false]);
}

#[test]
fn two_crews_cannot_be_given_one_name() {
    let mut page = Page::with(file("list.csv", LIST));
    let refusal =
        page.send(Request::EditSheet(SheetEdit::typed(Table::Crews, "Tilers", Field::Name, "painters"))).fails();
    assert!(refusal.faults.to_string().contains("the name of another crew"), "{}", refusal.faults);
}

#[test]
fn an_update_says_what_it_leaves_behind() {
    let mut page = set_up_list();
    page.set("1", Field::Done, "100");
    page.set("", Field::FrozenUntil, "1 Jan 2028");
    page.open(file("update.csv", LIST.rsplit_once('\n').unwrap().0)).succeeds();
    let notices = page.change.notices.join(" ");
    assert!(
        ["older than yours", "The freeze before", "Gone: \"Tile\""].iter().all(|part| notices.contains(part)),
        "{notices}"
    );
}
