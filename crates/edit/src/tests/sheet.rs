//! Typing into the tables.

use super::*;
use crate::reschedule::{after_typing, carried, mended, out_of_date};
use crate::sheet::{self, Field, Rearrangement, SheetEdit, Spot, Table, Texts};
use examples::Example;
use planning::Work;
use solver::{PriorSchedule, Problem};
use view::Plan;

/// As the page's worker keeps a project. The extra is why it has no schedule.
pub struct Desk {
    pub now: Version<Faults>,
    pub geometry: Geometry,
}

impl Desk {
    pub fn new(document: Document) -> Self {
        let schedule = solved(&document, "mdr");
        Self {
            now: Version { project: document.project, schedule, extra: Faults::default() },
            geometry: document.geometry,
        }
    }

    /// A repaired schedule must satisfy the checker. Returns the notices.
    pub fn take(&mut self, edited: Edited) -> String {
        self.mend(carried(&self.now.project, &self.now.schedule, &edited.project), edited)
    }

    fn mend(&mut self, draft: PriorSchedule, Edited { project, geometry, notices, .. }: Edited) -> String {
        let repaired = validate(&project).or(()).and_then(|()| Work::new(&project)).and_then(|work| {
            let schedule = mended(&work, &Problem::new(work.to_solve(), &geometry)?, &draft)?;
            let violations = work.check(&geometry, &schedule).unwrap();
            assert!(violations.is_empty(), "{violations:?}");
            Ok(schedule)
        });
        let (schedule, extra) =
            repaired.map_or_else(|faults| (out_of_date(&project, draft), faults), |found| (found, Faults::default()));
        assert_eq!(Plan::out_of_date(&project, &schedule).spans.len(), project.tasks.len());
        (self.now, self.geometry) = (Version { project, schedule, extra }, geometry);
        notices.join(" ")
    }

    #[track_caller]
    fn make(&mut self, edit: SheetEdit) -> String {
        let is_progress = edit.records_progress();
        let mut edited = edit.applied(&self.now.project, &self.geometry, &self.now.schedule.spans).unwrap();
        self.mend(after_typing(&self.now, true, is_progress, &mut edited), edited)
    }

    #[track_caller]
    fn set(&mut self, row: &str, field: Field, text: &str) -> String {
        self.make(SheetEdit::typed(if row.is_empty() { Table::Settings } else { Table::Tasks }, row, field, text))
    }

    /// Rows 1, 2 and so on, each a name, a duration, predecessors and crews.
    fn of(rows: &[[&str; 4]]) -> Self {
        let (mut desk, ids) = (Self::new(empty()), Vec::from_iter((1..=rows.len()).map(|id| id.to_string())));
        let fields = [Field::Name, Field::Duration, Field::Predecessors, Field::Crews];
        let cells = ids.iter().zip(rows).flat_map(|(id, row)| {
            fields.into_iter().zip(row).map(|(field, text)| (Spot { row: id.clone(), field }, text.to_string()))
        });
        desk.make(SheetEdit::Type { table: Table::Tasks, cells: cells.collect(), new_rows: ids.clone(), above: None });
        desk
    }

    /// In working days from the project's start.
    fn starts(&self) -> Vec<f64> {
        let (clocks, origin) = (Clocks::new(&self.now.project), self.now.project.timescale.origin());
        self.now
            .schedule
            .spans
            .iter()
            .map(|span| clocks.of(None).between(origin, span.start).0 as f64 / 480.0)
            .collect()
    }

    fn rows(&self) -> Vec<String> {
        let project = &self.now.project;
        project.outline().into_iter().map(|(node, depth)| "-".repeat(depth) + project.label_of(node)).collect()
    }

    fn arrange(&mut self, how: Rearrangement, rows: &[&str]) -> String {
        self.make(SheetEdit::Rearrange(how, rows.iter().map(|&row| row.into()).collect()))
    }
}

const HOUSE: [[&str; 4]; 4] = [
    ["Dig", "2", "", "Gang[2]"],
    ["Pour", "4h", "1FS+1d", "gang"],
    ["Fence", "3", "", "2 Gang"],
    ["Walls", "5d", "Pour, 3", ""],
];

#[test]
fn typed_rows_make_tasks_links_and_crews_and_are_scheduled() {
    let desk = Desk::of(&HOUSE);
    assert_eq!(desk.starts(), [0.0, 5.0, 2.0, 5.5]);
    assert_eq!(
        desk.now.project.resources.iter().map(|crew| (crew.label(), crew.capacity)).collect::<Vec<_>>(),
        [("Gang", 2.0)]
    );
}

#[test]
fn every_cell_reads_back_from_its_own_text() {
    let files = [
        include_bytes!("../../../../tests/cases/every-field.json").as_slice(),
        include_bytes!("../../../../tests/cases/tower.xer"),
        include_bytes!("../../../../tests/cases/cafe.xml"),
    ];
    let documents = files.map(|file| open(file).unwrap());
    for Document { project, geometry, .. } in
        documents.into_iter().chain([test_support::opened_example(Example::Hotel)])
    {
        let texts = Texts::new(&project);
        for table in [Table::Tasks, Table::Crews, Table::Calendars, Table::Workspaces, Table::Settings] {
            for ((item, row), &field) in
                sheet::rows(&project, table).iter().flat_map(|row| table.fields().iter().map(move |field| (row, field)))
            {
                let text = texts.of(*item, field);
                let type_in = |project: &Project, text: &str| {
                    SheetEdit::typed(table, row, field, text).applied(project, &geometry, &[])
                };
                let Some(emptied) = type_in(&project, "").ok().filter(|_| !text.is_empty()) else { continue };
                let again = type_in(&emptied.project, &text)
                    .unwrap_or_else(|unread| panic!("{row} {field:?}: {}", unread.faults));
                let item = sheet::rows(&again.project, table).into_iter().find(|other| other.1 == *row).unwrap().0;
                assert_eq!(Texts::new(&again.project).of(item, field), text, "{row} {field:?}");
            }
        }
    }
}

#[test]
fn a_lag_counts_on_the_calendar_that_is_named_after_it() {
    let mut desk = Desk::of(&[["Pour", "5", "", ""], ["Strip", "1", "1FS+2d", ""]]);
    assert_eq!(desk.starts(), [0.0, 7.0]);
    let typed = |field, text: &str| (Spot { row: "cure".into(), field }, text.to_string());
    let mut cells = vec![typed(Field::Name, "Cure (7 days, always)")];
    cells.extend([5, 6].map(|day| typed(Field::Weekday(day), "08:00-12:00, 13:00-17:00")));
    desk.make(SheetEdit::Type { table: Table::Calendars, cells, new_rows: vec!["cure".into()], above: None });
    desk.set("2", Field::Predecessors, "1FS+2d (Cure (7 days, always))");
    assert!(desk.starts()[1] < 7.0, "a weekend counts");
    let row = sheet::rows(&desk.now.project, Table::Tasks)[1].0;
    assert_eq!(Texts::new(&desk.now.project).of(row, Field::Predecessors), "1FS+2d (Cure (7 days, always))");
}

#[test]
fn text_that_cannot_be_read_is_refused_at_its_cell_with_a_remedy() {
    let desk = Desk::of(&HOUSE);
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
        let unread = SheetEdit::typed(Table::Tasks, "2", field, text)
            .applied(&desk.now.project, &desk.geometry, &[])
            .err()
            .unwrap();
        let message = unread.faults.to_string();
        assert!(message.contains("\"Pour\"") && message.contains(cause) && message.contains(field.hint()), "{message}");
        assert_eq!(unread.spot, Some((Table::Tasks, Spot { row: "2".into(), field })));
    }
}

#[test]
fn a_cycle_keeps_the_last_dates_until_it_is_mended() {
    let mut desk = Desk::of(&HOUSE);
    let before = desk.starts();
    desk.set("1", Field::Predecessors, "4");
    assert!(desk.now.extra.has(Code::Cycle) && desk.starts() == before);
    desk.set("1", Field::Predecessors, "");
    assert!(desk.now.extra.is_empty() && desk.starts() == before);
}

#[test]
fn a_day_is_as_long_as_the_project_says() {
    let mut desk = Desk::of(&HOUSE);
    desk.set("", Field::HoursPerDay, "10");
    desk.set("4", Field::Duration, "2d");
    desk.set("4", Field::Predecessors, "2SS+1");
    assert_eq!(
        (desk.now.project.tasks[TaskId::new(3)].duration, desk.now.project.links.last().unwrap().lag),
        (WorkTime(1200), WorkTime(600))
    );
}

#[test]
fn rows_move_in_out_up_and_down_and_a_task_with_rows_under_it_is_a_summary() {
    let mut desk = Desk::of(&HOUSE);
    let notices = desk.arrange(Rearrangement::Indent, &["2", "3"]);
    assert!(notices.contains("\"Dig\" is now a summary") && notices.contains("Deleted: 1 link"), "{notices}");
    assert_eq!(desk.rows(), ["Dig", "-Pour", "-Fence", "Walls"]);
    desk.arrange(Rearrangement::Down, &["1"]);
    desk.arrange(Rearrangement::Up, &["3"]);
    assert_eq!(desk.rows(), ["Walls", "Dig", "-Fence", "-Pour"]);
    desk.arrange(Rearrangement::Outdent, &["2", "3"]);
    assert_eq!(desk.rows(), ["Walls", "Dig", "Fence", "Pour"]);
    assert!(desk.now.extra.is_empty() && desk.now.project.summaries.is_empty() && desk.now.project.links.len() == 2);
}

#[test]
fn a_depot_with_no_amount_holds_the_whole_crew_however_large() {
    let mut desk = Desk::of(&HOUSE);
    desk.set("1", Field::Workspace, "Yard");
    let mut depots_after = |field, text: &str| {
        desk.make(SheetEdit::typed(Table::Crews, "Gang", field, text));
        Texts::new(&desk.now.project).of(sheet::Item::Crew(ResourceId::new(0)), Field::Depots)
    };
    depots_after(Field::Limit, "3");
    depots_after(Field::Speed, "60");
    assert_eq!(depots_after(Field::Depots, "Yard"), "Yard[3]");
    assert_eq!(depots_after(Field::Depots, "Yard[1]"), "Yard[1]");
    assert_eq!(depots_after(Field::Limit, ""), "Yard");
}

#[test]
fn deleting_says_what_goes_with_it() {
    let mut desk = Desk::of(&HOUSE);
    assert!(desk.make(SheetEdit::Delete(Table::Crews, vec!["Gang".into()])).contains("\"Gang\": its part in 3 tasks"));
    desk.arrange(Rearrangement::Indent, &["2", "3"]);
    assert!(desk.make(SheetEdit::Delete(Table::Tasks, vec!["1".into()])).contains("the 2 tasks under it; 2 links"));
    assert_eq!((desk.rows(), desk.starts()), (vec!["Walls".to_string()], vec![0.0]));
}

#[test]
fn progress_sets_a_data_date_so_that_no_work_slides_into_the_past() {
    let mut desk = Desk::of(&HOUSE);
    let before = desk.starts();
    assert!(desk.set("1", Field::Done, "100").contains("recorded up to 5 Jan 2027 17:00"));
    assert_eq!(desk.starts(), before);
}

#[test]
fn work_that_the_data_date_has_passed_is_done_when_it_was_planned_and_other_dates_are_called_guesses() {
    let (mut desk, mut overtaken) = (Desk::of(&HOUSE), sheet::Overtaken::default());
    let before = desk.now.clone();
    desk.set("", Field::DataDate, "13 Jan 2027");
    overtaken.note(&before.project, &before.schedule.spans, &desk.now.project);
    let mut finish = |row| {
        let (edit, now) = (SheetEdit::typed(Table::Tasks, row, Field::Done, "100"), &desk.now);
        let spans = overtaken.spans_for(&edit, &now.project, &now.schedule.spans);
        let edited = edit.applied(&now.project, &desk.geometry, &spans).unwrap();
        desk.take(edited)
    };
    assert_eq!([finish("1"), finish("3")], ["", ""]);
    assert!(finish("4").contains("guessed"));
    for task in [0, 2].map(TaskId::new) {
        let actuals = desk.now.project.tasks[task].planning.actuals.unwrap();
        assert_eq!(Span { start: actuals.start, finish: actuals.finish.unwrap() }, before.schedule.spans[task]);
    }
}

#[test]
fn a_block_passes_over_a_summary_and_a_pasted_summary_keeps_its_rows() {
    let mut desk = Desk::of(&[["Floor", "1", "", ""], ["Studs", "2", "", ""], ["Board", "3", "2", ""]]);
    desk.arrange(Rearrangement::Indent, &["2", "3"]);
    let cell = |row: &str, field, text: &str| (Spot { row: row.into(), field }, text.to_string());
    let cells = ["1", "2"].map(|row| cell(row, Field::Duration, "5")).into();
    desk.make(SheetEdit::Type { table: Table::Tasks, cells, new_rows: Vec::new(), above: None });
    assert_eq!(desk.starts(), [0.0, 5.0]);

    let copies = [("4", "1", "Floor"), ("5", "2", "Studs"), ("6", "3", "Board")];
    let cells = copies.iter().flat_map(|&(row, id, name)| [cell(row, Field::Id, id), cell(row, Field::Name, name)]);
    let new_rows = copies.map(|copy| copy.0.into()).into();
    desk.make(SheetEdit::Type { table: Table::Tasks, cells: cells.collect(), new_rows, above: None });
    assert_eq!(desk.rows(), ["Floor", "-Studs", "-Board", "Floor", "-Studs", "-Board"]);
}

#[test]
fn holidays_may_have_commas_between_them_or_within() {
    let holidays = |text| {
        let mut desk = Desk::of(&HOUSE);
        let row = sheet::rows(&desk.now.project, Table::Calendars)[0].1.to_string();
        desk.make(SheetEdit::typed(Table::Calendars, &row, Field::Exceptions, text));
        desk.now.project.main_calendar().exceptions.clone()
    };
    assert_eq!(holidays("5 Jan 2027, 7 Jan 2027").len(), 2);
    assert_eq!(holidays("5 Jan 2027, 7 Jan 2027"), holidays("Jan 5, 2027; Jan 7, 2027"));
}

#[test]
fn what_is_frozen_outlasts_a_search_and_nothing_moves_in() {
    let document = test_support::opened_example(Example::Campus);
    let mut desk = Desk::new(document);
    let before = desk.now.schedule.clone();
    let until = before
        .spans
        .iter()
        .map(|span| span.start)
        .max()
        .unwrap()
        .day()
        .0
        .midpoint(desk.now.project.timescale.origin().day().0);
    desk.set("", Field::FrozenUntil, &Day(until).date().to_string());
    assert!(desk.now.extra.is_empty() && desk.now.schedule.spans == before.spans);
    let document = Document {
        project: desk.now.project.clone(),
        geometry: std::mem::take(&mut desk.geometry),
        ..Document::default()
    };
    let found = test_support::searched(&document, 40);
    assert!(Work::new(&document.project).unwrap().check(&document.geometry, &found).unwrap().is_empty());
    for (was, is) in before.spans.iter().zip(found.spans.iter()) {
        assert!(if was.start.day().0 < until { is == was } else { is.start.day().0 >= until });
    }
    assert!(found.spans != before.spans);
    desk.set("", Field::FrozenUntil, "");
    assert!(desk.now.project.tasks.iter().all(|task| task.pinned.is_none()));
}

#[test]
fn progress_moves_frozen_work_later_if_it_must_and_never_sooner() {
    let mut desk = Desk::of(&[["Dig", "4", "", "Gang"], ["Pour", "2", "1", "Gang"], ["Walls", "5", "2", "Gang"]]);
    desk.set("", Field::ProjectStart, "1 Mar 2027");
    desk.set("1", Field::Start, "1 Mar 2027");
    desk.set("", Field::FrozenUntil, "22 Mar 2027");
    assert!(!desk.set("1", Field::Done, "50").contains("late"));
    assert_eq!(desk.starts(), [2.0, 4.0, 6.0]);
    assert!(desk.set("1", Field::Remaining, "3").contains("2 tasks moved"));
    assert_eq!(desk.starts()[1..], [5.0, 7.0]);
    desk.set("1", Field::Remaining, "1");
    assert_eq!(desk.starts()[1..], [5.0, 7.0]);
    desk.set("", Field::DataDate, "9 Mar 2027");
    assert_eq!(desk.starts(), [6.0, 7.0, 9.0]);
    assert!(desk.now.extra.is_empty() && desk.now.project.tasks.iter().all(|task| task.planning.is_frozen));
}

#[test]
fn pasted_rows_keep_their_ids_and_copies_are_linked_among_themselves() {
    let mut desk = Desk::new(empty());
    let mut paste = |new: [&str; 2], rows: [[&str; 2]; 2]| {
        let cells = new.iter().zip(rows).flat_map(|(&id, row)| {
            let spots = [Field::Id, Field::Predecessors].map(|field| Spot { row: id.into(), field });
            spots.into_iter().zip(row.map(String::from))
        });
        let (cells, new_rows) = (cells.collect(), new.map(String::from).into());
        desk.make(SheetEdit::Type { table: Table::Tasks, cells, new_rows, above: None });
    };
    paste(["1", "2"], [["2", ""], ["1", "2"]]);
    paste(["3", "4"], [["2", ""], ["1", "2"]]);
    assert_eq!((desk.rows(), desk.starts()), (["2", "1", "3", "4"].map(String::from).into(), vec![0.0, 1.0, 0.0, 1.0]));
}

#[test]
fn dates_that_come_back_from_a_spreadsheet_as_they_were_shown_change_nothing() {
    let mut desk = Desk::of(&HOUSE);
    desk.set("", Field::ProjectStart, "1 Mar 2027");
    let fields = [Field::Name, Field::Duration, Field::Start, Field::Finish];
    let rows = [("2", ["Pour slab", "4h", "8 Mar 27", "8 Mar 27"]), ("4", ["Walls", "6d", "8 Mar 27", "15 Mar 27"])];
    let cells = rows.iter().flat_map(|(id, row)| {
        fields.into_iter().zip(row).map(|(field, text)| (Spot { row: id.to_string(), field }, text.to_string()))
    });
    desk.make(SheetEdit::Type { table: Table::Tasks, cells: cells.collect(), new_rows: Vec::new(), above: None });
    let tasks = &desk.now.project.tasks;
    assert!(tasks.iter().all(|task| task.pinned.is_none()));
    assert_eq!(Vec::from_iter(tasks.iter().map(|task| task.duration.0)), [960, 240, 1440, 2880]);
}

#[test]
fn an_activity_with_a_new_id_keeps_its_rows_in_the_xer_file_and_a_new_one_inherits_none() {
    let read = || open(include_bytes!("../../../../tests/cases/tower.xer"));
    let mut desk = Desk::new(read().unwrap());
    let id = desk.now.project.tasks.iter().next_back().unwrap().id.clone();
    let key_of = |project: &Project, id: &str| {
        let saved = open(&write_project(project, None)).unwrap();
        let bytes = formats::write(&saved, None, formats::Target::Xer, false).unwrap().bytes;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        let mut tasks = text.lines().skip_while(|line| *line != "%T\tTASK");
        tasks.find(|line| line.split('\t').any(|cell| cell == id)).unwrap().split('\t').nth(1).unwrap().to_string()
    };
    let key = key_of(&desk.now.project, &id);
    desk.set(&id, Field::Id, "Renumbered");
    desk.make(SheetEdit::Type { table: Table::Tasks, cells: Vec::new(), new_rows: vec![id.clone()], above: None });
    assert_eq!(key_of(&desk.now.project, "Renumbered"), key);
    assert_ne!(key_of(&desk.now.project, &id), key);
}

#[test]
fn typed_days_keep_the_minutes_of_travel_out_of_pins_and_durations_and_started_work_goes_first() {
    let mut desk = Desk::new(test_support::opened_example(Example::Hotel));
    let Version { project, schedule, .. } = desk.now.clone();
    let mut rooms: Vec<_> = project.tasks.ids().filter(|&task| project.tasks[task].id.starts_with("refit")).collect();
    rooms.sort_by_key(|&task| schedule.spans[task].start);
    let (id, day) = (|nth: usize| &*project.tasks[rooms[nth]].id, |date: Instant| date.day().date().to_string());
    desk.set(id(0), Field::Start, &day(schedule.spans[rooms[0]].start));
    desk.set(id(1), Field::Finish, &day(schedule.spans[rooms[1]].finish));
    assert!(desk.now.extra.is_empty() && desk.now.schedule.spans == schedule.spans);
    desk.set(id(1), Field::Finish, &day(Instant(schedule.spans[rooms[1]].finish.0 + 7 * MINUTES_PER_DAY)));
    assert_eq!(desk.now.project.tasks[rooms[1]].duration, project.tasks[rooms[1]].duration + WorkTime(5 * 480));

    desk.set(id(0), Field::Start, "");
    desk.set(id(1), Field::Done, "50");
    assert!(desk.starts()[rooms[1].index()] < desk.starts()[rooms[0].index()]);
}

#[test]
fn a_new_start_takes_the_whole_schedule_along() {
    let mut desk = Desk::new(test_support::opened_example(Example::Hotel));
    let before = desk.starts();
    desk.set("", Field::ProjectStart, "6 Sep 2027");
    assert_eq!(desk.starts(), before);

    let mut desk = Desk::new(test_support::opened_example(Example::FiveWorkers));
    desk.set("", Field::ProjectStart, "6 Sep 2027");
    assert_eq!(desk.starts(), [0.0, 6.0, 12.0, 18.0]);
}
