//! The load that an assignment puts on its resource, and the hours, lag and length that an export gives it.

use super::files::*;
use super::peer::Peer;
use crate::support::reference::reference;

fn need(file: &File, task: &str) -> f64 {
    item(&file.project()["tasks"], task)["needs"][0]["units"].as_f64().unwrap()
}

/// One task of five days with the given type, and the assignment of one resource to it.
fn assigned(task_type: u8, assignment: &str) -> File {
    let task =
        format!("UID=1 Name=A Type={task_type} Start=2027-03-01T08:00:00 Finish=2027-03-05T17:00:00 Duration=PT40H");
    let rest = format!(
        "<Resources><Resource> UID=1 Name=Gang MaxUnits=9 </Resource></Resources> \
         <Assignments><Assignment> TaskUID=1 ResourceUID=1 {assignment} </Assignment></Assignments></Project>"
    );
    File::of(edited(&mspdi("", "", &[&task]).text(), &[["</Project>", &elements(&rest)]]))
}

#[test]
fn an_ms_project_assignment_loads_its_resource_by_its_work() {
    let whole = "Start=2027-03-01T08:00:00 Finish=2027-03-05T17:00:00";
    let day = |day: u8, hours: u8| {
        format!(
            "<TimephasedData> Type=1 Start=2027-03-0{day}T08:00:00 Finish=2027-03-0{day}T17:00:00 Value=PT{hours}H </TimephasedData>"
        )
    };
    for (task_type, fields, load) in [
        (1, "Units=1 Work=PT160H".to_string(), 4.0),
        (1, format!("Units=1 Work=PT20H {whole}"), 0.5),
        (1, "Units=1 Work=PT8H Start=2027-03-03T08:00:00 Finish=2027-03-03T17:00:00".into(), 1.0),
        (0, "Units=2 Work=PT16H".into(), 2.0),
        (0, format!("Units=1 Work=PT48H RemainingOvertimeWork=PT8H {whole}"), 1.0),
        (0, format!("Units=1 Work=PT32H {} {}", day(1, 8), day(2, 24)), 3.0),
    ] {
        assert_eq!(need(&assigned(task_type, &fields), "1"), load, "{fields}");
    }
}

#[test]
fn a_p6_activity_needs_the_peak_of_its_assignments() {
    let peak = |lags: [u8; 3]| {
        let rows = lags.map(|lag| {
            format!("TASKRSRC task_id=1 rsrc_id=5 remain_qty=32 remain_qty_per_hr=2 relag_drtn_hr_cnt={lag}")
        });
        let file = xer(&[
            "TASK task_id=1 task_code=A target_drtn_hr_cnt=48",
            "RSRC rsrc_id=5 rsrc_name=Gang",
            &rows[0],
            &rows[1],
            &rows[2],
        ]);
        let peak = need(&file, "A");
        assert_eq!(
            ["pmxml", "xml"].map(|ending| need(&file.converted(ending), if ending == "xml" { "1" } else { "A" })),
            [peak; 2]
        );
        peak
    };
    assert_eq!([[0, 16, 32], [0, 8, 32], [0, 0, 8]].map(peak), [2.0, 4.0, 6.0]);
}

/// The cells of the first assignment in an XER file.
fn first_assignment<const N: usize>(file: &File, columns: [&str; N]) -> [String; N] {
    let text = file.text();
    let mut lines = text.lines().skip_while(|line| *line != "%T\tTASKRSRC").skip(1).map(|line| line.split('\t'));
    let row: std::collections::HashMap<_, _> = lines.next().unwrap().zip(lines.next().unwrap()).collect();
    columns.map(|column| row.get(column).unwrap_or(&"").to_string())
}

#[test]
fn a_part_assignment_keeps_its_hours_lag_and_length_through_every_format() {
    let file = File::case("exports/p6-part-assignment.xer");
    let columns = ["remain_qty", "relag_drtn_hr_cnt", "restart_date", "reend_date"];
    for route in [&["pmxml", "xer"], &["xml", "xer"]] {
        let export = route.iter().fold(file.clone(), |file, ending| file.converted(ending));
        assert_eq!(
            first_assignment(&export, columns),
            ["8", "16", "2027-03-03 08:00", "2027-03-03 16:00"],
            "{route:?}"
        );
    }
    let delayed = file.changed(|project| project["tasks"][0]["not_before"] = json!("2027-03-15T08:00"));
    assert_eq!(
        first_assignment(&delayed.converted("xer"), columns),
        ["8", "16", "2027-03-17 08:00", "2027-03-17 16:00"]
    );
}

#[test]
fn an_assignment_follows_edits_to_its_task() {
    let after = |field: &str, value: Value| {
        let edited = File::case("exports/p6-part-assignment.xer").changed(|project| project["tasks"][0][field] = value);
        first_assignment(&edited.converted("xer"), ["target_qty", "act_reg_qty", "remain_qty", "relag_drtn_hr_cnt"])
    };
    assert_eq!(after("duration", json!("20d")), ["16", "0", "16", "32"]);
    assert_eq!(after("needs", json!([{"resource": "Gang", "units": 0.5}])), ["4", "0", "4", "16"]);
    assert_eq!(after("progress", json!({"start": "2027-03-01T08:00", "remaining": "60h"})), ["8", "4", "4", "0"]);
    assert_eq!(
        after("progress", json!({"start": "2027-03-01T08:00", "finish": "2027-03-12T16:00"})),
        ["8", "8", "0", "0"]
    );
}

#[test]
#[ignore = "needs the reference folder"]
fn mpxj_finds_the_imported_hours_in_every_export() {
    let mut peer = Peer::start();
    let mut crews = |file: &File| {
        let found = peer.details(file);
        list(&found["assignments"]).iter().filter(|own| own["type"] != "MATERIAL").cloned().collect::<Vec<_>>()
    };
    let totals = |all: Vec<Value>| {
        ["hours", "remaining"].map(|field| all.iter().map(|own| own[field].as_f64().unwrap()).sum::<f64>())
    };
    let real = File::at(reference("data/xer/building-floors-198.xer").to_str().unwrap());
    for (file, hours) in [(File::case("exports/p6-part-assignment.xer"), [16.0; 2]), (real, [88_046.5, 80_046.5])] {
        let levelled = file.levelled();
        for ending in ["xer", "pmxml", "xml"] {
            let found = totals(crews(&levelled.converted(ending)));
            assert!(
                found.iter().zip(hours).all(|(found, hours)| (found - hours).abs() < 0.1),
                "{} as {ending}: {found:?}",
                file.path
            );
        }
    }
    for ending in ["pmxml", "xml"] {
        let first = &crews(&File::case("exports/p6-part-assignment.xer").converted(ending))[0];
        assert_eq!([&first["start"], &first["finish"]], ["2027-03-03T08:00", "2027-03-03T16:00"], "{ending}");
    }
}
