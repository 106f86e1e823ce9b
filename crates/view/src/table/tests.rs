//! The columns, groups, conditions and layouts of one small project.

use super::*;
use crate::gantt::{Arrangement, Filter, Folded, Order, Rows, TaskFilter};
use crate::{Board, DateSource, Ink, Outline, outline_and_plan};
use edit::sheet::Field;
use formats::{Cell, Document};
use model::*;
use serde_json::json;

/// Without levelling, `dig`, `walls` and `roof` run from Monday 1 March for 2, 5 and 2 days.
fn document() -> Document {
    let gang = json!([{"resource": "Gang"}]);
    let baseline = json!({"dates": ["2027-03-08T08:00", "2027-03-09T17:00"]});
    test_support::opened(json!({
        "start": "2027-03-01T08:00",
        "resources": [{"id": "Gang", "capacity": 1}],
        "codes": [{"id": "Area", "values": [{"id": "Bay 10"}, {"id": "Bay 9"}]}],
        "summaries": [{"id": "ground"}],
        "tasks": [
            {"id": "dig", "duration": "2d", "parent": "ground", "codes": {"Area": "Bay 10"}},
            {"id": "walls", "duration": "5d", "needs": gang, "codes": {"Area": "Bay 9"}},
            {"id": "drain", "duration": "1d", "needs": gang, "parent": "ground", "codes": {"Area": "Bay 10"}},
            {"id": "order", "duration": "1d"},
            {"id": "roof", "duration": "2d", "baseline": baseline},
            {"id": "quote", "name": "=quote", "duration": "1d"},
            {"id": "fence", "duration": "1d"},
        ],
        "links": [
            {"from": "dig", "to": "walls"}, {"from": "dig", "to": "drain"}, {"from": "drain", "to": "roof"},
            {"from": "walls", "to": "roof"}, {"from": "order", "to": "roof", "type": "SS", "lag": "7d"},
            {"from": "quote", "to": "fence"},
        ],
    }))
}

pub fn shed() -> Board {
    Board::solved(&document(), "lft")
}

pub fn unlevelled_shed() -> Board {
    let Document { project, geometry, .. } = &document();
    let (_, plan) = outline_and_plan(project, geometry, DateSource::Unlevelled).unwrap();
    let outline = Outline::new(project, geometry, &mut |_, _| {}).unwrap();
    Board::new(outline.into(), plan)
}

const AREA: Field = Field::Code(0);

fn cells<const N: usize>(board: &Board, id: &str, fields: [Field; N]) -> [String; N] {
    let task = board.outline.task_by_id(id, TaskId::default()).unwrap();
    fields.map(|field| board.cell(Node::Task(task), field))
}

fn names(board: &Board, rows: &Rows) -> Vec<String> {
    (0..rows.rows.len()).map(|row| rows.cell(board, row, Field::Name)).collect()
}

fn grouped(board: &Board, field: Field, folded: &Folded) -> Rows {
    let arrangement = Arrangement { order: Order::File, group: Some(field), colour: None };
    Rows::filtered(board, arrangement, folded, &Filter::default())
}

#[test]
fn float_and_late_dates_follow_the_links_alone_until_the_project_is_levelled() {
    let fields = [Field::Float, Field::FreeFloat, Field::LateStart, Field::LateFinish];
    let unlevelled = unlevelled_shed();
    assert_eq!(cells(&unlevelled, "drain", fields), ["4d", "4d", "9 Mar 27", "9 Mar 27"]);
    assert_eq!(cells(&unlevelled, "quote", fields), ["7d", "0d", "10 Mar 27", "10 Mar 27"]);
    assert_eq!(cells(&unlevelled, "fence", fields), ["7d", "7d", "11 Mar 27", "11 Mar 27"]);
    // The roof waits a day longer for the drain, but the walls cannot use that day, since the drain needs their crew.
    assert_eq!(cells(&shed(), "walls", fields), ["0d", "0d", "3 Mar 27", "9 Mar 27"]);
}

#[test]
fn the_baseline_successors_wbs_and_codes_have_cells() {
    let board = unlevelled_shed();
    let fields = [Field::BaselineStart, Field::BaselineFinish, Field::StartChange, Field::FinishChange];
    assert_eq!(cells(&board, "roof", fields), ["8 Mar 27", "9 Mar 27", "+2d", "+2d"]);
    assert_eq!(cells(&board, "dig", fields), ["", "", "", ""]);
    assert_eq!(cells(&board, "dig", [Field::Successors, Field::Wbs, AREA]), ["walls, drain", "ground", "Bay 10"]);
    assert_eq!(cells(&board, "order", [Field::Successors, Field::Wbs, AREA]), ["roofSS+7d", "", ""]);
}

#[test]
fn groups_come_in_natural_order_and_fold() {
    let board = unlevelled_shed();
    let folded = Folded { groups: ["No Area".into()].into(), ..Folded::default() };
    let rows = grouped(&board, AREA, &folded);
    assert_eq!(names(&board, &rows), ["Bay 9 (1)", "walls", "Bay 10 (2)", "dig", "drain", "No Area (4)"]);
    assert_eq!((rows.shows(TaskId::new(4)), rows.row_of(TaskId::new(4))), (false, 5));
}

#[test]
fn float_is_grouped_in_bands_and_dates_in_weeks() {
    let labels = |field| Categories::new(&unlevelled_shed(), field).labels;
    assert_eq!(labels(Field::Float), ["Zero float", "Up to 5 days of float", "5 to 20 days of float"]);
    assert_eq!(labels(Field::FinishChange), ["Up to 5 days later", "No finish change"]);
    assert_eq!(labels(Field::Start), ["Week of 1 Mar 2027", "Week of 8 Mar 2027"]);
}

#[test]
fn every_column_groups_sorts_and_colours_all_the_tasks() {
    let board = shed();
    for field in board.outline.columns() {
        let arrangement = Arrangement { order: Order::Column(field, true), group: Some(field), colour: Some(field) };
        let rows = Rows::filtered(&board, arrangement, &Folded::default(), &Filter::default());
        assert_eq!(rows.rows.len() - rows.groups.len(), 7, "{field:?}");
    }
}

#[test]
fn tasks_of_one_value_share_a_colour_and_those_without_are_plain() {
    let board = shed();
    let arrangement = Arrangement { colour: Some(AREA), ..Arrangement::default() };
    let rows = Rows::filtered(&board, arrangement, &Folded::default(), &Filter::default());
    let [dig, walls, drain, order] = [0, 1, 2, 3].map(|task| rows.ink(rows.row_of(TaskId::new(task))));
    assert!(dig == drain && dig != walls && walls != Ink::Plain && order == Ink::Plain);
}

#[test]
fn conditions_compare_by_what_a_column_holds() {
    let board = unlevelled_shed();
    let ids = |filter: Filter| {
        Vec::from_iter(filter.passed(&board).into_iter().map(|task| board.outline.task_ids.of(task))).join(" ")
    };
    let passed = |field, test, value: &str| {
        ids(Filter { conditions: vec![Condition { field, test, value: value.into() }], ..Filter::default() })
    };
    assert_eq!(passed(Field::Float, Test::AtLeast, "5"), "quote fence");
    assert_eq!(passed(Field::Float, Test::AtMost, "-1d"), "");
    assert_eq!(passed(Field::FinishChange, Test::AtMost, "+2d"), "roof");
    assert_eq!(passed(Field::Finish, Test::AtMost, "1 Mar 2027"), "order quote");
    assert_eq!(passed(AREA, Test::Is, "bay 10"), "dig drain");
    assert_eq!(passed(AREA, Test::Is, "bay 1"), "");
    assert_eq!(passed(Field::Crews, Test::Is, "Gang"), "walls drain");
    assert_eq!(passed(Field::Successors, Test::IsEmpty, ""), "roof fence");
    assert_eq!(passed(Field::Float, Test::AtMost, "soon"), ids(Filter::default()));
    assert_eq!(ids(Filter { words: "area:9".into(), ..Filter::default() }), "walls");
    assert_eq!(ids(Filter { words: "float:7d freefloat:0".into(), ..Filter::default() }), "quote");
}

#[test]
fn a_saved_layout_comes_back_whole_and_loses_only_what_another_project_lacks() {
    let board = shed();
    let layout = TableLayout {
        columns: vec![Field::Name.into(), ShownColumn { field: AREA, width: Some(80.0) }, Field::Float.into()],
        arrangement: Arrangement {
            order: Order::Column(Field::LateStart, true),
            group: Some(AREA),
            colour: Some(Field::Float),
        },
        only: TaskFilter::Critical,
        conditions: vec![Condition { field: AREA, test: Test::IsNot, value: "a&b=c.d".into() }],
    };
    let mut saved = SavedLayouts::default();
    saved.save("Mine & yours", String::new());
    saved.save("Mine & yours", layout.text(&board.outline));
    let SavedLayouts(stored) = SavedLayouts::read(&saved.text());
    assert_eq!((stored.len(), &*stored[0].0), (1, "Mine & yours"));
    assert_eq!(TableLayout::read(&stored[0].1, &board.outline), layout);

    let elsewhere = TableLayout::read(&stored[0].1, &Board::example(examples::Example::FiveWorkers).outline);
    assert_eq!(elsewhere.columns, [Field::Name.into(), Field::Float.into()]);
    assert_eq!(elsewhere.arrangement, Arrangement { group: None, ..layout.arrangement });
    assert!(elsewhere.conditions.is_empty());
}

#[test]
fn the_orders_of_earlier_links_are_read_and_nonsense_is_passed_over() {
    let read = |text| TableLayout::read(text, &shed().outline);
    assert_eq!(
        read("rows=crew").arrangement,
        Arrangement { order: Order::Start, group: Some(Field::Crews), colour: None }
    );
    assert_eq!(read("rows=workspace").arrangement.group, Some(Field::Workspace));
    assert_eq!(read("rows=Float.down").arrangement.order, Order::Column(Field::Float, true));
    assert_eq!(read("rows=Workspace.up").arrangement.order, Order::Column(Field::Workspace, false));
    assert_eq!(read("rows=x&columns=ID%3D-4%26ID%26y&where=Name.max"), read("columns=Name%26ID"));
}

#[test]
fn the_spreadsheet_has_the_rows_and_columns_on_show_with_dates_and_numbers() {
    let board = unlevelled_shed();
    let rows = grouped(&board, AREA, &Folded::default());
    let sheet = spreadsheet(&board, &rows, &[Field::Float, Field::Name, Field::Start]);
    let start = || Cell::Date(formats::parse_instant("2027-03-03T08:00").unwrap());
    assert_eq!(sheet.headings, ["Total float (days)", "Name", "Start"]);
    assert_eq!(sheet.rows[0], (vec![Cell::Empty, Cell::text("Bay 9 (1)"), start()], 0, true));
    assert_eq!(sheet.rows[4], (vec![Cell::Number(4.0), Cell::text("drain"), start()], 1, false));
    assert!(sheet.to_workbook(board.outline.timescale.origin()).unwrap().starts_with(b"PK"));
}
