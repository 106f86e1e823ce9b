//! Typing into the tables.

use super::page::Page;
use super::samples::{HOUSE, TOWER};
use edit::sheet::{self, Field, Rearrangement, SheetEdit, Spot, Table, Texts};
use examples::Example;
use formats::write_project;
use model::*;
use protocol::{Request, Source};
use test_support::open;

#[test]
fn typed_rows_make_tasks_links_and_crews_and_are_scheduled() {
    let page = Page::with_rows(&HOUSE);
    assert_eq!(page.starts(), [0.0, 5.0, 2.0, 5.5]);
    assert_eq!(
        page.project().resources.iter().map(|crew| (crew.label(), crew.capacity)).collect::<Vec<_>>(),
        [("Gang", 2.0)]
    );
}

#[test]
fn a_lag_counts_on_the_calendar_that_is_named_after_it() {
    let mut page = Page::with_rows(&[["Pour", "5", "", ""], ["Strip", "1", "1FS+2d", ""]]);
    assert_eq!(page.starts(), [0.0, 7.0]);
    let typed = |field, text: &str| (Spot { row: "cure".into(), field }, text.to_string());
    let mut cells = vec![typed(Field::Name, "Cure (7 days, always)")];
    cells.extend([5, 6].map(|day| typed(Field::Weekday(day), "08:00-12:00, 13:00-17:00")));
    page.make(SheetEdit::Type { table: Table::Calendars, cells, new_rows: vec!["cure".into()], above: None });
    page.set("2", Field::Predecessors, "1FS+2d (Cure (7 days, always))");
    assert!(page.starts()[1] < 7.0, "a weekend counts");
    let row = sheet::rows(page.project(), Table::Tasks)[1].0;
    assert_eq!(Texts::new(page.project()).of(row, Field::Predecessors), "1FS+2d (Cure (7 days, always))");
}

#[test]
fn a_codes_own_column_changes_that_code_and_no_other() {
    let mut page = Page::with_rows(&HOUSE);
    let codes =
        |page: &Page| Texts::new(page.project()).of(sheet::rows(page.project(), Table::Tasks)[0].0, Field::Codes);
    page.set("1", Field::Codes, "Area: A; Trade: EL");
    page.set("1", Field::Code(0), "B");
    assert_eq!(codes(&page), "Area: B; Trade: EL");
    page.set("1", Field::Code(1), "");
    assert_eq!(codes(&page), "Area: B");
    page.undo();
    assert_eq!(codes(&page), "Area: B; Trade: EL");
}

#[test]
fn text_that_cannot_be_read_is_refused_at_its_cell_with_a_remedy() {
    let mut page = Page::with_rows(&HOUSE);
    let before = page.version();
    for (field, text, cause) in [
        (Field::Duration, "soon", "is not a duration"),
        (Field::Duration, "99999999d", "past the limit"),
        (Field::Start, "3/4/2027", "its day or its month first"),
        (Field::Predecessors, "1, 9", "\"9\", which does not begin with a row's ID"),
        (Field::Predecessors, "1FS+1d (Nights)", "\"Nights\", which is not a calendar"),
        (Field::Predecessors, "2", "links the row to itself"),
        (Field::Id, "1", "not an ID of its own"),
        (Field::Crews, "Gang, gang", "twice"),
        (Field::Done, "120", "from 0 to 100"),
    ] {
        let unread = page.send(Request::EditSheet(SheetEdit::typed(Table::Tasks, "2", field, text))).fails();
        let message = unread.faults.to_string();
        assert!(message.contains("\"Pour\"") && message.contains(cause) && message.contains(field.hint()), "{message}");
        assert_eq!(unread.spot.as_deref(), Some(&(Table::Tasks, Spot { row: "2".into(), field })));
        assert!(page.version() == before);
    }
}

#[test]
fn a_cycle_keeps_the_last_dates_until_it_is_mended() {
    let mut page = Page::with_rows(&HOUSE);
    let before = page.starts();
    page.set("1", Field::Predecessors, "4");
    assert!(page.out_of_date.as_ref().unwrap().faults.has(Code::Cycle) && page.starts() == before);
    page.set("1", Field::Predecessors, "");
    assert!(page.is_up_to_date() && page.starts() == before);
}

#[test]
fn a_day_is_as_long_as_the_project_says() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("", Field::HoursPerDay, "10");
    page.set("4", Field::Duration, "2d");
    page.set("4", Field::Predecessors, "2SS+1");
    assert_eq!(
        (page.project().tasks[TaskId::new(3)].duration, page.project().links.last().unwrap().lag),
        (WorkTime(1200), WorkTime(600))
    );
}

#[test]
fn rows_move_in_out_up_and_down_and_a_task_with_rows_under_it_is_a_summary() {
    let mut page = Page::with_rows(&HOUSE);
    let notices = page.arrange(Rearrangement::Indent, &["2", "3"]);
    assert!(notices.contains("\"Dig\" is now a summary") && notices.contains("Deleted: 1 link"), "{notices}");
    assert_eq!(page.rows(), ["Dig", "-Pour", "-Fence", "Walls"]);
    page.arrange(Rearrangement::Down, &["1"]);
    page.arrange(Rearrangement::Up, &["3"]);
    assert_eq!(page.rows(), ["Walls", "Dig", "-Fence", "-Pour"]);
    page.arrange(Rearrangement::Outdent, &["2", "3"]);
    assert_eq!(page.rows(), ["Walls", "Dig", "Fence", "Pour"]);
    assert!(page.is_up_to_date() && page.project().summaries.is_empty() && page.project().links.len() == 2);
}

#[test]
fn a_depot_with_no_amount_holds_the_whole_crew_however_large() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("1", Field::Workspace, "Yard");
    let mut depots_after = |field, text: &str| {
        page.make(SheetEdit::typed(Table::Crews, "Gang", field, text));
        Texts::new(page.project()).of(sheet::Item::Crew(ResourceId::new(0)), Field::Depots)
    };
    depots_after(Field::Limit, "3");
    depots_after(Field::Speed, "60");
    assert_eq!(depots_after(Field::Depots, "Yard"), "Yard[3]");
    assert_eq!(depots_after(Field::Depots, "Yard[1]"), "Yard[1]");
    assert_eq!(depots_after(Field::Limit, ""), "Yard");
}

#[test]
fn deleting_says_what_goes_with_it() {
    let mut page = Page::with_rows(&HOUSE);
    assert!(page.make(SheetEdit::Delete(Table::Crews, vec!["Gang".into()])).contains("\"Gang\": its part in 3 tasks"));
    page.arrange(Rearrangement::Indent, &["2", "3"]);
    assert!(page.make(SheetEdit::Delete(Table::Tasks, vec!["1".into()])).contains("the 2 tasks under it; 2 links"));
    assert_eq!((page.rows(), page.starts()), (vec!["Walls".to_string()], vec![0.0]));
}

#[test]
fn a_block_passes_over_a_summary_and_a_pasted_summary_keeps_its_rows() {
    let mut page = Page::with_rows(&[["Floor", "1", "", ""], ["Studs", "2", "", ""], ["Board", "3", "2", ""]]);
    page.arrange(Rearrangement::Indent, &["2", "3"]);
    let cell = |row: &str, field, text: &str| (Spot { row: row.into(), field }, text.to_string());
    let cells = ["1", "2"].map(|row| cell(row, Field::Duration, "5")).into();
    page.make(SheetEdit::Type { table: Table::Tasks, cells, new_rows: Vec::new(), above: None });
    assert_eq!(page.starts(), [0.0, 5.0]);

    let copies = [("4", "1", "Floor"), ("5", "2", "Studs"), ("6", "3", "Board")];
    let cells = copies.iter().flat_map(|&(row, id, name)| [cell(row, Field::Id, id), cell(row, Field::Name, name)]);
    let new_rows = copies.map(|copy| copy.0.into()).into();
    page.make(SheetEdit::Type { table: Table::Tasks, cells: cells.collect(), new_rows, above: None });
    assert_eq!(page.rows(), ["Floor", "-Studs", "-Board", "Floor", "-Studs", "-Board"]);
}

#[test]
fn holidays_may_have_commas_between_them_or_within() {
    let holidays = |text| {
        let mut page = Page::with_rows(&HOUSE);
        let row = sheet::rows(page.project(), Table::Calendars)[0].1.to_string();
        page.make(SheetEdit::typed(Table::Calendars, &row, Field::Exceptions, text));
        page.project().main_calendar().exceptions.clone()
    };
    assert_eq!(holidays("5 Jan 2027, 7 Jan 2027").len(), 2);
    assert_eq!(holidays("5 Jan 2027, 7 Jan 2027"), holidays("Jan 5, 2027; Jan 7, 2027"));
}

#[test]
fn pasted_rows_keep_their_ids_and_copies_are_linked_among_themselves() {
    let mut page = Page::with(Source::Blank);
    let mut paste = |new: [&str; 2], rows: [[&str; 2]; 2]| {
        let cells = new.iter().zip(rows).flat_map(|(&id, row)| {
            let spots = [Field::Id, Field::Predecessors].map(|field| Spot { row: id.into(), field });
            spots.into_iter().zip(row.map(String::from))
        });
        let (cells, new_rows) = (cells.collect(), new.map(String::from).into());
        page.make(SheetEdit::Type { table: Table::Tasks, cells, new_rows, above: None });
    };
    paste(["1", "2"], [["2", ""], ["1", "2"]]);
    paste(["3", "4"], [["2", ""], ["1", "2"]]);
    assert_eq!((page.rows(), page.starts()), (["2", "1", "3", "4"].map(String::from).into(), vec![0.0, 1.0, 0.0, 1.0]));
}

#[test]
fn dates_that_come_back_from_a_spreadsheet_as_they_were_shown_change_nothing() {
    let mut page = Page::with_rows(&HOUSE);
    page.set("", Field::ProjectStart, "1 Mar 2027");
    let fields = [Field::Name, Field::Duration, Field::Start, Field::Finish];
    let rows = [("2", ["Pour slab", "4h", "8 Mar 27", "8 Mar 27"]), ("4", ["Walls", "6d", "8 Mar 27", "15 Mar 27"])];
    let cells = rows.iter().flat_map(|(id, row)| {
        fields.into_iter().zip(row).map(|(field, text)| (Spot { row: id.to_string(), field }, text.to_string()))
    });
    page.make(SheetEdit::Type { table: Table::Tasks, cells: cells.collect(), new_rows: Vec::new(), above: None });
    let tasks = &page.project().tasks;
    assert!(tasks.iter().all(|task| task.pinned.is_none()));
    assert_eq!(Vec::from_iter(tasks.iter().map(|task| task.duration.0)), [960, 240, 1440, 2880]);
}

#[test]
fn an_activity_with_a_new_id_keeps_its_rows_in_the_xer_file_and_a_new_one_inherits_none() {
    let mut page = Page::with_one_pass(open(TOWER).unwrap());
    let id = page.project().tasks.iter().next_back().unwrap().id.clone();
    let key_of = |project: &Project, id: &str| {
        let saved = open(&write_project(project, None)).unwrap();
        let bytes = formats::write(&saved, None, formats::Target::Xer, false).unwrap().bytes;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        let mut tasks = text.lines().skip_while(|line| *line != "%T\tTASK");
        tasks.find(|line| line.split('\t').any(|cell| cell == id)).unwrap().split('\t').nth(1).unwrap().to_string()
    };
    let key = key_of(page.project(), &id);
    page.set(&id, Field::Id, "Renumbered");
    page.make(SheetEdit::Type { table: Table::Tasks, cells: Vec::new(), new_rows: vec![id.clone()], above: None });
    assert_eq!(key_of(page.project(), "Renumbered"), key);
    assert_ne!(key_of(page.project(), &id), key);
}

#[test]
fn a_new_start_takes_the_whole_schedule_along() {
    let mut page = Page::with_one_pass(test_support::opened_example(Example::Hotel));
    let before = page.starts();
    page.set("", Field::ProjectStart, "6 Sep 2027");
    assert_eq!(page.starts(), before);

    let mut page = Page::with_one_pass(test_support::opened_example(Example::FiveWorkers));
    page.set("", Field::ProjectStart, "6 Sep 2027");
    assert_eq!(page.starts(), [0.0, 6.0, 12.0, 18.0]);
}
