//! Task lists that come with other tables, on further sheets or under the tasks.

use super::files::*;
use super::lists::{durations_of, links_of};
use rust_xlsxwriter::{Formula, Workbook};

/// A workbook of named sheets, whose cells are parted by `|`.
fn workbook(sheets: &[(&str, &str)]) -> File {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            sheet.write_row(row, 0, line.split('|')).unwrap();
        }
    }
    File::of(workbook.save_to_buffer().unwrap())
}

/// The same, in each rotation of the sheets.
fn in_each_order(sheets: &[(&str, &str)]) -> Vec<File> {
    (0..sheets.len()).map(|first| workbook(&[&sheets[first..], &sheets[..first]].concat())).collect()
}

fn needs_of(file: &File) -> String {
    let need = |need: &Value| format!("{}*{}", need["resource"].as_str().unwrap(), need["units"]);
    let needs = |task: &Value| task["needs"].as_array().into_iter().flatten().map(need).collect::<Vec<_>>().join(",");
    list(&file.project()["tasks"]).iter().map(needs).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_p6_workbook_has_its_links_assignments_and_unit_from_the_other_sheets() {
    let sheets = [
        (
            "TASK",
            "task_code|task_name|target_drtn_hr_cnt|pred_list\nId. de actividad|Nombre de actividad|Duración original(d)|(*)Predecesores\nA10|Dig|3|\nA20|Set|2|A10",
        ),
        ("TASKPRED", "pred_task_id|task_id|pred_type|lag_hr_cnt\nA10|A20|PR_SS|1\nX99|A20|PR_FS|0"),
        (
            "TASKRSRC",
            "task_id|TASK__status_code|rsrc_id|rsrc_type|start_date|target_qty\n\
             Activity ID|(*)Activity Status|Resource ID|(*)Resource Type|(*)Start|Budgeted Units(h)\n\
             A10|Not Started|LAB|Labor|2027-03-01|48\nA10|Not Started|EXC|Nonlabor|2027-03-01|24\nA20|Not Started|LAB|Labor|2027-03-02|16",
        ),
        (
            "RSRC",
            "rsrc_short_name|rsrc_name|rsrc_type|max_qty_per_hr\nResource ID|Resource Name|Resource Type|Max Units/Time(h/d)\nLAB|Labourers|Labor|32",
        ),
        ("USERDATA", "user_data\nUserSettings Do Not Edit\nDurationQtyType=QT_Day"),
    ];
    for file in in_each_order(&sheets) {
        assert_eq!(links_of(&file), "A10>A20SS+1d");
        assert_eq!(needs_of(&file), "Labourers*2,EXC*1 Labourers*1");
        assert_eq!(column(&file.project()["resources"], "capacity"), json!([4, 1]));
        assert_mentions(&file.warnings(), &["not in the list: \"X99 to A20\""]);
    }
}

#[test]
fn p6s_durations_are_in_the_unit_of_its_settings() {
    let tasks = ("TASK", "task_code|task_name|target_drtn_hr_cnt\nA10|Dig|2");
    for (unit, expected) in [("QT_Hour", "2h"), ("QT_Day", "2d"), ("QT_Week", "10d")] {
        let file = workbook(&[tasks, ("USERDATA", &format!("user_data\nDurationQtyType={unit}"))]);
        assert_eq!(durations_of(&file), json!([expected]));
    }
    assert_eq!(durations_of(&workbook(&[tasks])), json!(["2h"]));
}

#[test]
fn an_ms_project_workbook_has_its_assignments_and_limits_from_the_other_sheets() {
    let sheets = [
        ("Task_Table", "ID|Name|Duration|Predecessors\n1|Dig|3 days|\n2|Set|2 days|1"),
        ("Resource_Table", "ID|Name|Type|Max Units\n1|Labourer|Work|300%\n2|Digger|Work|100%\n3|Sand|Material|"),
        (
            "Assignment_Table",
            "Task Name|Resource Name|% Work Complete|Work|Units\nDig|Labourer|0|48 hrs|200%\nDig|Digger|0|24 hrs|1\nSet|Sand|0|5 t|5 t",
        ),
    ];
    for file in in_each_order(&sheets) {
        assert_eq!((links_of(&file).as_str(), needs_of(&file).as_str()), ("1>2", "Labourer*2,Digger*1 Sand*5"));
        let resources = file.project()["resources"].take();
        assert_eq!((&resources[0]["capacity"], &resources[2]["kind"]), (&json!(3), &json!("material")));
    }
}

#[test]
fn a_table_of_links_is_found_under_any_headings_and_a_longer_sheet_is_not_taken_for_the_tasks() {
    let tasks = ("Plan", "ID|Name|Duration\nA|Dig|3\nB|Set|2\nC|Fill|1");
    let holidays = ("Days off", "Name|Date\nEaster|2027-03-29\nMay|2027-05-03\nSpring|2027-05-31\nSummer|2027-08-30");
    for links in [
        "From|To|Type|Lag\nA|B|SS|1\nB|C|FS|0",
        "Task ID|Predecessor ID|Relationship|Lag (days)\nB|A|Start to Start|1\nC|B||",
        "Task|Predecessors\nSet|ASS+1d\nFill|B",
        "Seuraaja|Edeltäjä|Laji|Viive\nB|A|SS|1\nC|B|FS|0",
    ] {
        for file in in_each_order(&[tasks, ("Logic", links), holidays]) {
            assert_eq!(links_of(&file), "A>BSS+1d B>C", "{links}");
            assert_mentions(&file.warnings(), &["not read, and can be chosen (--project): \"Days off\""]);
        }
    }
}

#[test]
fn another_phases_list_is_not_taken_for_links_or_assignments() {
    let first = ("One", "ID|Name|Duration|Predecessors|Crew\n1|Dig|3||\n2|Set|2||\n3|Fill|1||");
    let file = workbook(&[first, ("Two", "ID|Name|Duration|Predecessors|Crew\n1|Dig|3||Gang\n2|Set|2|1|Gang")]);
    assert_eq!((links_of(&file).as_str(), needs_of(&file).trim()), ("", ""));
    assert_eq!(links_of(&file.with(&["--project", "Two"])), "1>2");
}

#[test]
fn a_table_under_the_tasks_is_read_for_links_or_else_left_out() {
    let tasks = "ID,Name,Duration\n1,Dig,3\n2,Lay,2\n";
    for other in ["\n\nID,Name,e-mail\n1,Digger,\n", ",,\nPeople,,\nTunnus,Nimi,Rooli\n7,Aino,Boss\n"] {
        let file = File::of(format!("{tasks}{other}"));
        assert_eq!(durations_of(&file), json!(["3d", "2d"]), "{other}");
        assert_mentions(&file.warnings(), &["The table at row 6 was not read", "--header-row"]);
    }
    let links = "Predecessor,Successor,Relationship Type,Lag\n1,2,SS,1\n";
    for text in [format!("{tasks}\n{links}"), format!("{links}\n{tasks}")] {
        assert_eq!(links_of(&File::of(&text)), "1>2SS+1d", "{text}");
    }
}

#[test]
fn a_formula_with_no_stored_value_is_named_and_refused_where_it_would_move_a_date() {
    let saved = |column: u16| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet().set_formula_result_default("");
        sheet.write_row(0, 0, ["ID", "Name", "Duration", "Predecessors", "Cost"]).unwrap();
        sheet.write_row(1, 0, ["1", "Dig", "2"]).unwrap().write_row(2, 0, ["2", "Lay", "1"]).unwrap();
        sheet.write_formula(2, column, Formula::new("=A2")).unwrap();
        workbook.save_to_buffer().unwrap()
    };
    assert_mentions(&File::of(saved(3)).warnings(), &["may never have been worked out", "D3=A2"]);
    // The library stores empty text as the value, which is taken out here.
    let with_formula_in = |column: u16| {
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(saved(column))).unwrap();
        let count = archive.len();
        let entry = |nth| {
            let entry = archive.by_index(nth).unwrap();
            (entry.name().unwrap().to_string(), std::io::read_to_string(entry).unwrap().replace(" t=\"str\"", ""))
        };
        let entries: Vec<_> = (0..count).map(entry).collect();
        File::of(zipped(&entries.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>()))
    };
    assert_mentions(&with_formula_in(3).refusal(), &["Row 3", "the formula \"=A2\" in cell D3", "save it"]);
    let costed = with_formula_in(4);
    assert_eq!(durations_of(&costed), json!(["2d", "1d"]));
    assert_mentions(&costed.warnings(), &["formulas", "E3=A2"]);
}
