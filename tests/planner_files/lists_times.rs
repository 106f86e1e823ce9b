//! A task list's units, working week, missing dates and progress.

use super::files::*;
use super::lists::{durations_of, links_of};
use rust_xlsxwriter::{Format, Workbook};

#[test]
fn a_unit_is_heeded_wherever_the_list_states_it() {
    for list in [
        "ID,Name,Duration in weeks,Predecessors\n1,Dig,2,\n2,Lay,1,1FS+1\n",
        "ID,Name,Duración (semanas),Predecessors,Lag\n1,Dig,2,,\n2,Lay,1,1,1\n",
        "ID,Name,Duration,Predecessors\n,,(wks),\n1,Dig,2,\n2,Lay,1,1FS+1\n",
        "All durations are in weeks\nID,Name,Duration,Predecessors\n1,Dig,2,\n2,Lay,1,1FS+1\n",
        "ID,Name,Duration,Unit,Predecessors\n1,Dig,2,weeks,\n2,Lay,40,h,1FS+5\n",
    ] {
        let file = File::of(list);
        assert_eq!((durations_of(&file), links_of(&file)), (json!(["10d", "5d"]), "1>2+5d".into()), "{list}");
    }
    for heading in ["Calendar days", "Dauer (Kalendertage)", "Duración (días naturales)"] {
        let file = File::of(format!("ID,Name,{heading}\n1,Cure,7\n"));
        assert_eq!(file.early("1"), "01-04T08:00 01-11T08:00", "{heading}");
    }
}

#[test]
fn a_cells_format_gives_its_unit_or_makes_it_a_percentage() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_row(0, 0, ["Name", "Duration", "Complete"])
        .unwrap()
        .write_column(1, 0, ["Dig", "Lay", "Fill"])
        .unwrap();
    for (row, format) in (1..).zip(["0.0\" hours\"", "0\\ \\w", "[=1]0 \"Tag\";0 \"Tage\""]) {
        sheet.write_with_format(row, 1, 4, &Format::new().set_num_format(format)).unwrap();
    }
    sheet.write_with_format(1, 2, 0.25, &Format::new().set_num_format("0%")).unwrap();
    let file = File::of(workbook.save_to_buffer().unwrap());
    assert_eq!(durations_of(&file), json!(["4h", "20d", "4d"]));
    assert_eq!(file.project()["tasks"][0]["progress"]["remaining"], "3h");
}

#[test]
fn the_working_day_is_the_one_that_the_times_and_durations_fit() {
    let days = [
        ("09:00", "13:00", "13:00", "17:00", "09:00-17:00"),
        ("09:00", "13:00", "14:00", "18:00", "09:00-13:00 and 14:00-18:00"),
        ("07:00", "12:00", "12:00", "17:00", "07:00-17:00"),
        ("08:30", "12:15", "12:15", "16:00", "08:30-16:00"),
    ];
    for (opens, breaks, resumes, closes, hours) in days {
        let file = File::of(format!(
            "ID,Name,Duration,Start,Finish,Predecessors\n1,Fix,2,2027-03-01 {opens},2027-03-02 {closes},\n\
             2,Close,0.5,2027-03-03 {opens},2027-03-03 {breaks},1\n3,Pour,3.5,2027-03-03 {resumes},2027-03-08 {closes},2\n"
        ));
        assert_mentions(&file.warnings(), &[&format!("from Monday to Friday, {hours}.")]);
        assert!(!file.warnings().contains("do not fit"), "{hours}");
        assert_eq!(file.late("1"), format!("03-01T{opens} 03-02T{closes}"));
    }
}

#[test]
fn the_working_week_is_the_one_that_the_dates_and_durations_fit() {
    let list = |rows: [(u8, u8, u8); 3]| {
        let rows = rows.map(|(days, start, finish)| format!("Work,{days},2027-03-{start:02},2027-03-{finish:02}\n"));
        File::of(format!("Name,Duration,Start,Finish\n{}", rows.concat()))
    };
    assert_mentions(&list([(7, 1, 8), (6, 9, 15), (5, 16, 20)]).warnings(), &["from Monday to Saturday"]);
    assert_mentions(&list([(5, 1, 7), (4, 8, 11), (5, 14, 18)]).warnings(), &["from Sunday to Thursday"]);
}

#[test]
fn a_zero_date_is_no_date() {
    for zero in [
        "0",
        "00:00:00",
        "1/0/1900",
        "00.01.1900",
        "1899-12-30 00:00:00",
        "0000-00-00",
        "0001-01-01T00:00:00",
        "1970-01-01",
        "0-Jan-00",
        "NaT",
    ] {
        let file = File::of(format!("Name,Start,Finish,Actual Start\nDig,3/15/2027,3/16/2027,{zero}\n"));
        assert_eq!(file.early("1"), "03-15T08:00 03-16T17:00", "{zero}");
        assert!(file.project()["tasks"][0]["progress"].is_null(), "{zero}");
    }
}

#[test]
fn a_status_or_a_remaining_duration_says_what_has_started() {
    for (heading, [finished, under_way, waiting]) in [
        ("Status", ["Done", "In progress", "To do"]),
        ("Estado", ["CONCLUÍDO", "EM_ANDAMENTO", "Não iniciado"]),
        ("Tila", ["TK_Complete", "TK_Active", "TK_NotStart"]),
        ("Colour", ["", "", ""]),
    ] {
        let file = File::of(format!(
            "ID,Name,Duration,Remaining Duration,Start,Finish,Predecessors,{heading}\n1,Fence,5,0,2027-03-01,2027-03-05,,{finished}\n\
             2,Strip,4,1,2027-03-03,2027-03-08,1,{under_way}\n3,Lay,2,2,2027-03-09,2027-03-10,2,{waiting}\n"
        ));
        let progress = column(&file.project()["tasks"], "progress");
        assert_eq!(
            [&progress[0]["finish"], &progress[1]["remaining"], &progress[2]],
            [&json!("2027-03-05T17:00"), &json!("1d"), &json!(null)],
            "{heading}"
        );
        assert_eq!(file.early("3"), "03-09T08:00 03-10T17:00");
    }
}

#[test]
fn a_status_that_is_not_known_is_named_and_kept_as_a_code() {
    let file = File::of("Name,Duration,Status\nDig,1,Completed\nLay,1,Valmis\n");
    assert_eq!(file.project()["tasks"][1]["codes"]["Status"], "Valmis");
    assert_mentions(&file.warnings(), &["not read as progress", "\"Valmis\""]);
}

#[test]
fn finishes_on_the_day_after_the_work_are_told_by_the_durations() {
    let file = File::of(
        "ID,Name,Duration,Start (days),Start Date,End Date,Predecessors\n1,Dig,5,-2,2027-03-01,2027-03-08,\n\
         2,Lay,2,3,2027-03-08,2027-03-10,1\n3,Fill,4,5,2027-03-10,2027-03-16,2\n",
    );
    assert_eq!(durations_of(&file), json!(["5d", "2d", "4d"]));
    assert_eq!(file.early("3"), "03-10T08:00 03-15T17:00");
    assert_mentions(&file.warnings(), &["the day after the last day of work"]);
}

#[test]
fn finished_work_with_no_duration_is_as_long_as_its_dates() {
    let file = File::of("Name,Status,Remaining Duration,Start,Finish\nDig,Completed,0,2027-03-01,2027-03-05\n");
    assert_eq!(durations_of(&file), json!(["5d"]));
}
