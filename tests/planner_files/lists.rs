//! Task lists as people type, paste and save them.

use super::files::*;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

const CLEAN: &str = include_str!("../cases/typed/clean.csv");

#[test]
fn the_clean_list_has_its_links_crews_and_places() {
    let project = File::of(CLEAN).project();
    assert_eq!(project["start"], "2027-03-08T08:00");
    assert_eq!(column(&project["tasks"], "duration"), json!(["2d", "20h", "3d", "4h", "2d", 0]));
    assert_eq!(project["workspaces"], json!([{"id": "Café"}, {"id": "Store"}]));
    assert_eq!(
        project["tasks"][4]["needs"],
        json!([{"resource": "Painters", "units": 2}, {"resource": "Labourers", "units": 1}])
    );
    let links = json!([
        {"from": "1", "to": "2"}, {"from": "2", "to": "3", "lag": "1d"}, {"from": "1", "to": "4", "type": "SS"},
        {"from": "3", "to": "5"}, {"from": "4", "to": "5"}, {"from": "5", "to": "6", "type": "FF"},
    ]);
    assert_eq!(project["links"], links);
    assert_eq!(File::of(CLEAN).with(&["--start", "2027-04-06"]).early("1"), "04-06T08:00 04-07T17:00");
}

#[test]
fn every_spelling_and_saving_gives_the_same_project() {
    let project = File::of(CLEAN).project();
    let respelt = [
        edited(
            CLEAN,
            &[
                ["2FS+1d", "2 fs + 8 hrs"],
                ["\"3,4\"", "3; 4"],
                ["5FF", "Paint FF"],
                ["2027-03-22", "22-Mar-27"],
                ["2.5d", "2d 4h"],
            ],
        ),
        edited(
            CLEAN,
            &[
                ["ID,Name,Duration", "sep=,\nNo.,Activity,Duration (days)"],
                [",2d,", ",2,"],
                ["Labourers[3]", "3 x Labourers"],
                ["2027-03-22", "46468"],
            ],
        ),
        edited(CLEAN, &[["\"Painters[2],Labourers\"", " \"Painters (2), labourers\""], ["Store,", " Store ,"]])
            + "ID,Name,Duration,Predecessors,Resources,Location,Not before\n,Total,10d\n",
        CLEAN.lines().skip(1).map(|line| line.to_string() + "\n").collect::<String>(),
    ];
    let columns = ["--columns", "id,name,duration,predecessors,resources,location,not-before"];
    let spellings =
        respelt.iter().enumerate().map(|(nth, text)| File::of(text).with(if nth == 3 { &columns } else { &[] }));
    let typed =
        ["excel-europe.csv", "pasted-from-project.txt"].map(|name| File::at(&format!("tests/cases/typed/{name}")));
    for file in savings(CLEAN).into_iter().map(File::of).chain(spellings).chain(typed) {
        assert_eq!(file.project(), project, "{}", file.text());
    }
}

#[test]
fn a_workbook_is_read_from_the_sheet_with_the_list_wherever_on_it_that_stands() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_name("Cover").unwrap().write_column(0, 0, ["Remark"; 20]).unwrap();
    let sheet = workbook.add_worksheet().set_name("Plan").unwrap();
    sheet.write(0, 0, "Refit programme").unwrap().write(1_048_575, 16_383, "far away").unwrap();
    for (row, record) in (2..).zip(csv::ReaderBuilder::new().has_headers(false).from_reader(CLEAN.as_bytes()).records())
    {
        for (column, cell) in (1..).zip(&record.unwrap()) {
            match (cell.replace(',', ".").parse::<f64>(), ExcelDateTime::parse_from_str(cell)) {
                (Ok(number), _) => sheet.write(row, column, number),
                (_, Ok(date)) => sheet.write_with_format(row, column, &date, &Format::new().set_num_format("d/m/yy")),
                _ => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    let file = File::of(workbook.save_to_buffer().unwrap());
    assert_eq!(file.project(), File::of(CLEAN).project());
    assert_mentions(&file.warnings(), &["2 sheets", "\"Cover\""]);
}

#[test]
fn cells_pasted_from_ms_project_without_headings_keep_their_outline() {
    let pasted = "Auto Scheduled\tShell\t3 days\tMon 3/1/27\tWed 3/3/27\t\t\n\
                  Auto Scheduled\t   Dig 6\" trench\t2.5 days\tMon 3/1/27\tWed 3/3/27\t\tDiggers[200%]\n\
                  Auto Scheduled\t   Pour\t4 hrs\tWed 3/3/27\tWed 3/3/27\t2\tMasons\n\
                  Auto Scheduled\tRoof\t1 wk\tThu 3/4/27\tWed 3/10/27\t1\tRoofers\n";
    let file = File::of(pasted);
    assert_eq!(column(&file.project()["tasks"], "parent"), json!(["1", "1", null]));
    assert_eq!(["3", "4"].map(|id| file.early(id)), ["03-03T13:00 03-03T17:00", "03-04T08:00 03-10T17:00"]);
    assert_mentions(&file.warnings(), &["--columns skip,name,duration,start,finish,predecessors,resources"]);
}

#[test]
fn cells_pasted_from_p6_keep_their_bands_milestones_and_actual_dates() {
    let pasted = "Activity ID\tActivity Name\tOriginal Duration\tRemaining Duration\tStart\tFinish\tPredecessor Details\n\
                  Tower\t\t8\t5\t01-Mar-27 A\t12-Mar-27\t\n\
                  \x20 A-100\tDig\t2\t0\t01-Mar-27 A\t02-Mar-27 A\t\n\
                  \x20 A-110\tPour\t3\t2\t03-Mar-27 A\t09-Mar-27\tA-100: FS\n\
                  \x20 A-120\tRoof\t2\t2\t11-Mar-27*\t12-Mar-27\tA-110: FS 1\n\
                  \x20 A-130\tDone\t0\t0\t\t12-Mar-27\tA-120: FF\n";
    let (file, project) = (File::of(pasted), File::of(pasted).project());
    assert_eq!(project["summaries"], json!([{"id": "Tower", "name": "Tower"}]));
    assert_eq!(
        project["tasks"][1]["progress"],
        json!({"start": "2027-03-03T08:00", "remaining": "2d", "resume": "2027-03-08T08:00"})
    );
    assert_eq!([&file.report()["compared"], &file.report()["agree"]], [3, 3]);
}

#[test]
fn a_list_with_dates_and_no_links_keeps_them_also_when_levelled() {
    let file = File::of(
        "Task,Start,Finish,Duration,Crew\n\
         Dig,2027-03-03,2027-03-09,,Gang[2]\nPour,2027-03-01,2027-03-04,2d,Gang[2]\nLift,2027-03-06,2027-03-07,,Gang\nCure,2027-03-05,2027-03-08,4d,\nSign,2027-03-10,,,",
    );
    let expected = [
        "03-03T08:00 03-09T17:00",
        "03-01T08:00 03-04T17:00",
        "03-06T08:00 03-07T17:00",
        "03-05T08:00 03-08T17:00",
        "03-10T08:00 03-10T17:00",
    ];
    let (ids, levelled) = (["1", "2", "3", "4", "5"], file.levelled());
    assert_eq!([ids.map(|id| file.early(id)), ids.map(|id| levelled.scheduled(id))], [expected; 2]);
    assert_mentions(
        &file.warnings(),
        &[
            "do not fit their dates on that calendar; the dates were kept: \"2\"",
            "every day: \"3\" and \"4\"",
            "Gang: 4",
        ],
    );
}

#[test]
fn links_win_over_a_listed_date_and_the_report_says_so() {
    let file = File::of("ID,Name,Duration,Start,Predecessors\n1,Dig,3d,2027-03-01,\n2,Pour,1d,2027-03-02,1");
    assert_eq!(file.early("2"), "03-04T08:00 03-04T17:00");
    assert_mentions(&file.warnings(), &["Task \"2\"", "sooner than its link from \"1\" allows"]);
}

#[test]
fn every_bad_cell_is_named_with_its_row_and_a_remedy() {
    let file = File::of(
        "Plan\n\nID,Name,Duration,Predecessors,Crew,Start\n1,Dig,soon,,,\n2,Pour,1d,9FS,Gang[many],2027-02-30\n2,Cure,1d,,,",
    );
    let expected = [
        "Row 4 (\"Dig\"): \"Duration\" has \"soon\"",
        "Row 5 (\"Pour\"): \"Predecessors\" has \"9FS\"",
        "12FS+2d",
        "\"Gang[many]\"",
        "\"2027-02-30\"",
        "Row 6 (\"Cure\"): \"ID\" has \"2\", as row 5 does",
    ];
    assert_mentions(&file.refusal(), &expected);
    assert_mentions(&File::of("ID,Name,Predecessors\n1,Dig,2\n2,Pour,1").refusal(), &["cycle"]);
    assert_mentions(&File::of("Colour,Size\nred,large\nblue,small").refusal(), &["not recognised", "--columns"]);
}

#[test]
fn a_workbooks_indents_make_its_outline_and_a_merged_cell_counts_for_each_of_its_rows() {
    let (mut workbook, indented) = (Workbook::new(), Format::new().set_indent(1));
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["Name", "Duration", "Room"]).unwrap().write(1, 0, "Shell").unwrap();
    sheet.write_column_with_format(2, 0, ["Dig", "Pour", "Cure"], &indented).unwrap();
    sheet.write_column(1, 1, [3, 1, 1, 1]).unwrap().merge_range(2, 2, 3, 2, "Yard", &Format::new()).unwrap();
    let tasks = File::of(workbook.save_to_buffer().unwrap()).project()["tasks"].take();
    assert_eq!(
        [column(&tasks, "parent"), column(&tasks, "workspace")],
        [json!(["1", "1", "1"]), json!(["Yard", "Yard", null])]
    );
}

#[test]
fn section_headings_and_rows_marked_as_summaries_are_not_work() {
    let parents = |text: &str| column(&File::of(text).project()["tasks"], "parent");
    assert_eq!(parents("ID,Name,Duration\n,Shell,\n1,Dig,2\n,Fit-out,\n2,Paint,1\n"), json!(["Row 2", "Row 4"]));
    assert_eq!(parents("ID,Name,Duration,Summary\n1,Shell,3,Yes\n2,Dig,2,No\n3,Pour,1,No\n"), json!(["1", "1"]));
}

#[test]
fn links_can_name_wbs_numbers_or_ids_with_a_decimal_point_but_not_ranges() {
    let links = |text: &str| File::of(text).project()["links"].take();
    assert_eq!(
        links("WBS,Task,Duration,Predecessors\n1,Shell,,\n1.1,Dig,2,\n1.2,Pour,1,1.1\n2,Roof,1,1.2\n3,Paint,1,2\n"),
        json!([{"from": "2", "to": "3"}, {"from": "3", "to": "4"}, {"from": "4", "to": "5"}])
    );
    assert_eq!(
        links("ID,Name,Predecessors\n1.0,Dig,\n2.0,Pour,1SS\n"),
        json!([{"from": "1.0", "to": "2.0", "type": "SS"}])
    );
    assert_mentions(
        &File::of("ID,Name,Predecessors\n1,A,\n2,B,\n3,C,\n4,D,1-3\n").refusal(),
        &["Row 5", "1,2,3", "1FS-3d"],
    );
}

#[test]
fn link_types_lags_crew_sizes_and_constraints_can_have_columns_of_their_own() {
    let list = "ID,Name,Duration,Predecessors,Relationship Type,Lag (hours),Crew,Crew Size,Constraint Type,Constraint Date\n\
                1,Dig,2,,FS,0,Diggers,3,Start No Earlier Than,2027-03-02\n\
                2,Pour,1,1,Start to Start,4,2 Masons,,As Soon As Possible,NA\n\
                3,Roof,1,1;2,FS;FF,-2,Roofers[4],1,Must Finish On,2027-03-19\n";
    let project = File::of(list).project();
    let links = json!([
        {"from": "1", "to": "2", "type": "SS", "lag": "4h"}, {"from": "1", "to": "3", "lag": "-2h"},
        {"from": "2", "to": "3", "type": "FF", "lag": "-2h"},
    ]);
    assert_eq!(project["links"], links);
    assert_eq!(column(&project["resources"], "capacity"), json!([3, 2, 4]));
    assert_eq!(["1", "3"].map(|id| File::of(list).early(id)), ["03-02T08:00 03-03T17:00", "03-19T08:00 03-19T17:00"]);
    assert_mentions(&File::of(list.replace("FS;FF", "FS;FF;SS")).refusal(), &["Row 4", "Relationship Type"]);
}

#[test]
fn a_stray_zero_byte_is_dropped() {
    assert_eq!(File::of(CLEAN.replace("Plaster,", "Plaster\0,")).project(), File::of(CLEAN).project());
}

#[test]
fn the_times_in_a_list_give_its_working_hours_and_finished_work_keeps_its_duration() {
    let file = File::of(
        "Name,Duration,Start,Finish,% Complete\nSurvey,1d,2027-02-20 22:00,2027-02-26 05:00,100\n\
         Dig,2d,2027-03-01 07:00,2027-03-02 15:30,\nPour,1d,2027-03-03 07:00,2027-03-03 15:30,\n",
    );
    assert_mentions(&file.warnings(), &["07:00-12:00 and 12:30-15:30"]);
    assert_eq!(column(&file.project()["tasks"], "duration"), json!(["1d", "2d", "1d"]));
    assert_eq!(file.early("2"), "03-01T07:00 03-02T15:30");
}

/// A list's links, as `1>2 2>3SS+1d`.
#[track_caller]
pub fn links_of(file: &File) -> String {
    let text = |link: &Value| {
        let [from, to, kind, lag] = ["from", "to", "type", "lag"].map(|field| link[field].as_str().unwrap_or(""));
        format!("{from}>{to}{kind}{}{lag}", if lag.is_empty() || lag.starts_with('-') { "" } else { "+" })
    };
    file.project()["links"].as_array().into_iter().flatten().map(text).collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub fn durations_of(file: &File) -> Value {
    column(&file.project()["tasks"], "duration")
}

#[test]
fn two_links_between_one_pair_of_tasks_come_back_from_an_export() {
    let file = File::of("ID,Name,Duration,Predecessors\n1,Dig,10d,\n2,Lay pipe,4d,\"1SS+2d, 1FF+1d\"\n");
    for export in ["csv", "xlsx"].map(|ending| file.converted(ending)) {
        assert_eq!(links_of(&export), "1>2SS+2d 1>2FF+1d");
        assert_eq!(export.cpm(), file.cpm());
    }
}

#[test]
fn midnight_comes_back_from_an_export_as_the_same_instant() {
    let week = json!(
        ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
            .map(|day| (day, ["00:00-24:00"]))
            .into_iter()
            .collect::<std::collections::BTreeMap<_, _>>()
    );
    for calendar in [json!(null), json!("24h")] {
        let mut project = json!({
            "start": "2027-03-01T00:00",
            "calendars": [{"id": "24h", "week": week}],
            "tasks": [{"id": "cure", "duration": "48h", "calendar": "24h"}, {"id": "strike", "duration": "24h"}],
            "links": [{"from": "cure", "to": "strike"}],
        });
        if !calendar.is_null() {
            project["tasks"][1]["calendar"] = calendar;
        }
        let file = File::of(project.to_string());
        for export in ["csv", "xlsx"].map(|ending| file.converted(ending)) {
            assert_eq!(["cure", "strike"].map(|id| export.early(id)), ["cure", "strike"].map(|id| file.early(id)));
        }
    }
}

#[test]
fn exported_text_is_no_formula_where_semicolons_tabs_or_new_lines_part_the_cells() {
    let file = File::of("ID,Name,Duration,Notes,Odd;=2\n1,Dig;=1+1;,1d,\"one\n@two\t+3\",x\n");
    let export = file.converted("csv");
    let text = export.text();
    let formulas =
        text.split([',', ';', '\t', '\n']).filter(|cell| cell.trim_matches('"').starts_with(['=', '+', '-', '@']));
    assert_eq!(formulas.collect::<Vec<_>>(), [""; 0]);
    let [before, after] = [file, export].map(|file| file.project()["tasks"][0].take());
    assert_eq!(
        [&after["name"], &after["notes"], &after["codes"]],
        [&before["name"], &before["notes"], &before["codes"]]
    );
}
