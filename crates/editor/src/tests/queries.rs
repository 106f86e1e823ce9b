//! Downloads, links and other answers.

use super::page::{Page, file, json_file};
use super::samples::{HOUSE, TOWER, painters};
use edit::sheet::{Field, Table};
use examples::Example;
use formats::Target;
use model::Code;
use protocol::{Answer, Export, Method, Query, Reply, Request};

fn export_for(target: Target) -> Export {
    Export::For { target, links_moves: false }
}

#[test]
fn downloads_are_named_after_the_file_and_say_whether_they_are_levelled() {
    let mut page = Page::with(file("tower.levelled.xer", TOWER));
    let exports = [Export::Project, Export::ScheduledProject, export_for(Target::Xer), export_for(Target::P6Xml)];
    assert_eq!(exports.map(|what| page.download(what).name), ["tower.json", "tower.json", "tower.xer", "tower.p6.xml"]);
    assert_eq!(page.download(export_for(Target::Xer)).bytes, TOWER);

    page.change_settings(|settings| settings.method = Method::BestRule).succeeds();
    assert_eq!(
        exports.map(|what| page.download(what).name),
        ["tower.json", "tower.scheduled.json", "tower.levelled.xer", "tower.levelled.p6.xml"]
    );
}

#[test]
fn a_levelled_p6_file_is_exported_with_its_new_dates_in_every_format() {
    let mut page = Page::with(file("tower.xer", TOWER));
    page.change_settings(|settings| settings.method = Method::Search).succeeds();
    let levelled = page.figures.finish;
    assert_eq!(levelled.day().date().to_string(), "2027-03-23");
    for target in [Target::Xer, Target::P6Xml, Target::MsProject, Target::Xlsx, Target::Csv] {
        let download = page.download(export_for(target));
        let project = test_support::open(&download.bytes).unwrap().project;
        let dates = planning::Dates::new(&project).unwrap().planned;
        assert_eq!(dates.len(), 8, "{}", download.name);
        let has_moved_task = dates.iter().any(|span| {
            let [start, finish] =
                ["2027-03-11T08:00", "2027-03-15T17:00"].map(|text| formats::parse_instant(text).unwrap());
            span.start == start && span.finish == finish
        });
        assert!(has_moved_task, "{}", download.name);
    }
}

#[test]
fn dates_that_are_out_of_date_are_not_exported_but_the_project_is_with_a_warning() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("1", Field::Predecessors, "4");
    for what in [Export::Schedule, export_for(Target::Xer)] {
        assert!(matches!(page.ask(Query::Export(what)), Answer::NotExported(faults) if faults.has(Code::Cycle)));
    }
    assert!(page.download(Export::ScheduledProject).warnings[0].contains("Open it to mend"));
}

#[test]
fn an_example_is_shared_by_its_name_until_it_is_changed() {
    let mut page = Page::with_example(Example::Hotel);
    let link = |page: &mut Page| match page.ask(Query::Share("tab=crews".into())) {
        Answer::Shared(shared) => shared.fragment,
        _ => panic!("no link"),
    };
    assert_eq!(link(&mut page), "v1.refit.9&tab=crews");
    page.set("", Field::ProjectStart, "6 Sep 2027");
    assert!(!link(&mut page).contains("refit"));
}

#[test]
fn answers_come_in_order_and_carry_the_ids_of_their_queries() {
    let mut page = Page::with(json_file(&painters()));
    let ids = [Query::Cells(Table::Crews), Query::Review, Query::FloorPlan(0.0)]
        .map(|query| page.post(Request::Query(query)));
    page.exchange();
    assert_eq!(Vec::from_iter(page.replies.iter().map(|(id, _)| *id)), ids);
    assert!(matches!(
        page.replies[..],
        [
            (_, Reply::Answer(Answer::Cells(_))),
            (_, Reply::Answer(Answer::Review(_))),
            (_, Reply::Answer(Answer::FloorPlan(_)))
        ]
    ));
}
