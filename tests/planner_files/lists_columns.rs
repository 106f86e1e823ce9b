//! What a task list's columns mean, by their headings and by their cells, and how its links are written.

use super::files::*;
use super::lists::{durations_of, links_of};

#[test]
fn columns_are_recognised_in_any_language() {
    let rows = "A;Dig the trench;3;\nB;Lay the pipe;4;A\nC;Fill it in;2;A,B\n";
    for headings in [
        "Código;Atividade;Duração (dias);Dependências\n",
        "编号;任务名称;工期;前置任务\n",
        "Tunnus;Tehtävä;Aika;Edeltäjät\n",
        "Aikataulu\n\nTunnus;Tehtävä;Aika;Edeltäjät\n",
        "Activity;Description;Duration;Comes once these are over\n",
        "",
    ] {
        let file = File::of(format!("{headings}{rows}"));
        assert_eq!(links_of(&file), "A>B A>C B>C", "{headings}");
        assert_eq!(durations_of(&file), json!(["3d", "4d", "2d"]), "{headings}");
        assert_eq!(file.project()["tasks"][1]["name"], "Lay the pipe", "{headings}");
    }
}

#[test]
fn a_column_of_ids_is_links_in_the_direction_of_the_list() {
    let after = File::of("ID,Name,Duration,Sitten\n1,Dig,2,\"2,3\"\n2,Lay,1,3SS+1d\n3,Fill,1,\n");
    assert_eq!(links_of(&after), "1>2 1>3 2>3SS+1d");
    assert_mentions(&after.warnings(), &["recognised by their cells", "Sitten as successors"]);
    assert_eq!(links_of(&File::of("Name,Duration,Ennen\nDig,2,\nLay,1,Dig\nFill,1,Lay\n")), "1>2 2>3");
    assert_eq!(
        links_of(&File::of("ID,Name,Duration,Predecessors\n1,Dig,2,0\n2,Lay,1,1\n3,Fill,1,1,2\n")),
        "1>2 1>3 2>3"
    );
}

#[test]
fn counts_that_happen_to_be_ids_are_not_links() {
    let file = File::of("ID,Name,Duration,Men,Priority\n1,Dig,2,2,\n2,Lay,1,3,1\n3,Fill,1,2,2\n");
    assert_eq!(links_of(&file), "");
    assert_eq!(file.project()["tasks"][1]["codes"], json!({"Men": "3", "Priority": "1"}));
    assert_mentions(&file.warnings(), &["kept as codes", "\"Men\" and \"Priority\""]);
    let list = "ID,Name,Duration,Floor no\n1,Dig,2,\n2,Lay,1,1\n3,Fill,1,1\n4,Tile,1,1\n5,Paint,1,1\n";
    assert_eq!(links_of(&File::of(list)), "");
    assert_eq!(links_of(&File::of(list.replace("Floor no", "Waits"))), "1>2 1>3 1>4 1>5");
}

#[test]
fn dates_under_unknown_headings_are_starts_and_finishes_if_the_durations_agree() {
    let list = "Name,Duration,Loppu,Alku\nDig,3,2027-03-17,2027-03-15\nLay,2,2027-03-23,2027-03-22\n";
    assert_eq!(File::of(list).early("2"), "03-22T08:00 03-23T17:00");
    let apart = File::of(list.replace("-03-17", "-06-17").replace("-03-23", "-06-23"));
    assert_mentions(&apart.warnings(), &["\"Loppu\" looks like dates", "\"Alku\" looks like dates"]);
}

#[test]
fn an_unused_column_that_looks_like_links_dates_or_progress_is_named_until_it_is_given_a_meaning() {
    let file = File::of(
        "ID,Name,Duration,Waits,Delivery,Share\nA,Dig,2,,2027-03-15,50%\nB,Lay,1,A,,\nC,Fill,1,\"B, Z\",2027-03-19,0%\n",
    );
    let named = ["\"Waits\" looks like links", "\"Delivery\" looks like dates", "\"Share\" looks like progress"];
    assert_mentions(&file.warnings(), &named);
    let answered = file.with(&["--columns", "id,name,duration,skip,not-before,percent-complete"]);
    assert!(!answered.warnings().contains("looks like"));
}

#[test]
fn columns_beyond_the_limit_are_named_as_lost() {
    let more = |cell: &str| (0..300).map(|nth| format!(",{cell}{nth}")).collect::<String>();
    let file = File::of(format!("ID,Name,Duration{}\n1,Dig,2{}\n", more("Field "), more("v")));
    assert_eq!(file.project()["tasks"][0]["codes"].as_object().unwrap().len(), 253);
    assert_mentions(&file.warnings(), &["limit of 256"]);
}

#[test]
fn links_can_stand_in_numbered_columns_and_in_other_tools_notations() {
    let numbered = "ID,Name,Duration,Pred 1,Lag 1,Pred 2,Lag 2\n1,Dig,2,,,,\n2,Lay,1,1,,,\n3,Fill,1,1,1,2,2\n";
    assert_eq!(links_of(&File::of(numbered)), "1>2 1>3+1d 2>3+2d");
    let list = |links: &str| File::of(format!("ID|Name|Duration|Predecessors\n1|Dig|2|\n2|Lay|1|\n3|Fill|1|{links}\n"));
    for links in
        ["1FD+1 jour;2DD", "1TI+1 dia;2II", "1-FS=P1D;2-SS", "['1FS+1d', '2SS']", "1 (FS+1), 2 (Start to Start)"]
    {
        assert_eq!(links_of(&list(links)), "1>3+1d 2>3SS", "{links}");
    }
    assert_mentions(&list("1QQ+1d").refusal(), &["\"QQ+1d\" is not a known type of link"]);
}

#[test]
fn a_link_that_is_given_bare_in_one_direction_has_its_type_from_the_other() {
    let file = File::of("ID,Name,Duration,Predecessors,Successor Details\nA,Dig,2,,B: SS 1\nB,Lay,1,A,\n");
    assert_eq!(links_of(&file), "A>BSS+1d");
}

#[test]
fn a_cell_of_links_that_was_cut_off_is_told_of_and_its_last_piece_is_not_believed() {
    let ids: Vec<String> = (1000..1040).map(|number| format!("A{number}")).collect();
    // The cut leaves `A103`, which is another task's ID.
    let cut = &ids.join(", ")[..256];
    assert!(cut.ends_with(", A103"));
    let rows: String = ids.iter().map(|id| format!("{id},Room,1,,END\n")).collect();
    let list = format!("ID,Name,Duration,Predecessors,Successors\nA103,Other,1,,\n{rows}END,Hand over,1,\"{cut}\",\n");
    let file = File::of(&list);
    assert_eq!(links_of(&file), ids.iter().map(|id| format!("{id}>END")).collect::<Vec<_>>().join(" "));
    assert_mentions(&file.warnings(), &["cut off at 256", "Row 43"]);
    let one_way = File::of(list.replace("A103,Other", "B,Other")).with(&["--columns", "id,name,duration,predecessors"]);
    assert_mentions(&one_way.warnings(), &["was cut off at 256", "Links are lost"]);
}

#[test]
fn links_by_row_number_count_the_rows_in_the_way_that_fits_them() {
    let names = |list: &str| {
        let project = File::of(list).project();
        ["from", "to"].map(|end| item(&project["tasks"], project["links"][0][end].as_str().unwrap())["name"].clone())
    };
    for list in [
        "Name,Duration,Predecessors\nDig,1,\n,,\nOrder,5,\nBed,1,\nLay,1,3\n",
        "Name,Duration,Predecessors\nDig,1,\n\nOrder,5,\nBed,1,\nLay,1,2\n",
        "Name,Duration,Predecessors\nDig,1,\n\nBed,1,\n\nOrder,5,\n\nLay,1,3\n",
        "Name,Duration,Predecessors\n\"Dig\ndeep\",1,\nBed,1,\nOrder,5,\nLay,1,3\n",
        "Name,Duration,Predecessors\nDig,1,\nOrder,5,\nLay,1,3\n",
    ] {
        assert_eq!(names(list), ["Order", "Lay"], "{list}");
    }
}

#[test]
fn further_rows_of_a_task_add_its_links_and_crews() {
    for further in ["3,Board,2,2,SS,Fixers[2]\n3,Board,2,2,SS,Lift", ",,,2,SS,Lift"] {
        let file = File::of(format!(
            "ID,Name,Duration,Predecessor,Link Type,Crew\n1,Wire,3,,,\n2,Plumb,5,,,\n3,Board,2,1,FS,Fixers[2]\n{further}\n"
        ));
        assert_eq!(links_of(&file), "1>3 2>3SS");
        assert_eq!(column(&file.project()["tasks"][2]["needs"], "units"), json!([2, 1]));
    }
    assert_mentions(
        &File::of("ID,Name,Duration,Predecessor\n1,Wire,3,\n2,Board,2,1\n2,Board,4,1\n").refusal(),
        &["as row 3 does"],
    );
}

#[test]
fn a_column_of_parents_gives_the_outline_in_any_order_of_rows() {
    for heading in ["Parent ID", "Ylätaso"] {
        let file = File::of(format!("ID,Name,Duration,{heading}\n1,Shell,,\n2,Fit-out,,\n3,Paint,2,2\n4,Dig,1,1\n"));
        assert_eq!(column(&file.project()["tasks"], "parent"), json!(["1", "2"]), "{heading}");
        assert_eq!(links_of(&file), "");
    }
}

#[test]
fn a_templates_bars_are_left_out_and_its_phases_are_the_tasks() {
    let file = File::of("Phase,Start,End,1-Mar-27,2-Mar-27\nDig,1-Mar-27,1-Mar-27,X,\nLay,2-Mar-27,2-Mar-27,,X\n");
    let tasks = file.project()["tasks"].take();
    assert_eq!([column(&tasks, "name"), column(&tasks, "codes")], [json!(["Dig", "Lay"]), json!([null, null])]);
}

#[test]
fn of_three_estimates_the_middle_one_is_the_duration() {
    assert_eq!(durations_of(&File::of("id,name,min,mode,max\n1,Dig,3,5,9\n2,Lay,4,6,8\n")), json!(["5d", "6d"]));
}

#[test]
fn an_empty_column_does_not_hide_a_filled_one_and_dotted_ids_give_the_outline() {
    let file = File::of("ID,Name,Duration,Early Start,Schedule Start\n1,Shell,,,\n1.1,Dig,2E+00,,2027-03-15\n");
    assert_eq!(column(&file.project()["tasks"], "parent"), json!(["1"]));
    assert_eq!(file.early("1.1"), "03-15T08:00 03-16T17:00");
    assert_eq!(durations_of(&File::of("ID,Name,Duration\n1,Dig,2\n1.1,Shore,1\n")), json!(["2d", "1d"]));
}

#[test]
fn ids_under_an_unknown_heading_may_repeat_for_each_link() {
    let file = File::of("Nodo,Tiempo,Predecesor,Actividad\nA,2,,Dig\nB,3,,Order\nC,1,A,Lay\nC,1,B,Lay\n");
    assert_eq!((links_of(&file), durations_of(&file)), ("A>C B>C".into(), json!(["2d", "3d", "1d"])));
}
