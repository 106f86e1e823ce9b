//! An XML file of either tool comes back whole, with only what has changed made in it.

use super::exports::{assert_reads_back, planners_project};
use super::files::*;
use crate::support::random::{Dice, dice, seeded};
use crate::support::reference::reference;
use proptest::prelude::*;

#[test]
fn an_unchanged_file_comes_back_to_the_letter() {
    for name in [
        "cafe.xml",
        "exports/msp-resource-leave.xml",
        "exports/msp-materials-costs.xml",
        "exports/msp-text-fields.xml",
        "faults/manual-summary.xml",
        "faults/p6-project-options.pmxml",
    ] {
        let file = File::case(name);
        assert_eq!(
            file.converted("json").converted(name.split_once('.').unwrap().1).text(),
            file.text().trim_end(),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn every_real_file_comes_back_to_the_letter() {
    let mut count = 0;
    for (folder, ending) in [("mspdi", "xml"), ("mpp", "xml"), ("pmxml", "pmxml"), ("xer", "xer")] {
        for entry in std::fs::read_dir(reference(&format!("data/{folder}"))).unwrap() {
            let file = File::at(entry.unwrap().path().to_str().unwrap());
            if !file.path.ends_with(".mpp") {
                let [own, export] = [&file, &file.converted(ending)].map(File::text);
                let lines = |text: &str| {
                    text.trim_start_matches('\u{feff}')
                        .lines()
                        .filter(|line| !line.is_empty())
                        .map(String::from)
                        .collect::<Vec<_>>()
                };
                assert!(lines(&own) == lines(&export), "{}", file.path);
                count += 1;
            }
        }
    }
    assert!(count > 60);
}

#[test]
fn what_moves_no_date_survives_a_delay() {
    for (name, kept) in [
        (
            "msp-resource-leave.xml",
            &["<Name>Crane</Name><IsBaseCalendar>0", "<CalendarUID>2<", "<AvailabilityPeriod>"][..],
        ),
        (
            "msp-materials-costs.xml",
            &["<Units>50<", "<RateScale>3<", "<Work>PT250H0M0S<", "<IsCostResource>1<", "<Cost>90000<"],
        ),
        (
            "msp-text-fields.xml",
            &["<FieldID>188743743</FieldID><Value>East<", "<FieldID>188743731</FieldID><Value>Acme<"],
        ),
    ] {
        let file = File::case(&format!("exports/{name}"));
        let levelled = file.changed(|project| project["tasks"][0]["not_before"] = json!("2027-03-02T08:00")).levelled();
        let export = levelled.converted("xml");
        assert_reads_back(&levelled, &export, "xml");
        assert_mentions(&export.text().replace(['\n', '\t'], ""), kept);
    }
}

#[test]
fn rows_keep_their_uids_and_their_fields_when_the_outline_changes() {
    let file = mspdi(
        "",
        "",
        &[
            "UID=7 ID=1 Name=A Duration=PT8H Hyperlink=kept",
            "UID=8 ID=2 IsNull=1",
            "UID=9 ID=3 Name=B Duration=PT8H Hyperlink=gone",
            "UID=4 ID=4 Name=C Duration=PT8H",
        ],
    );
    let export = file
        .changed(|project| {
            let [a, c] = [0, 2].map(|nth| project["tasks"][nth].clone());
            project["tasks"] = json!([c, {"id": "New", "imported_id": "", "duration": "2d"}, a]);
        })
        .converted("xml");
    let tasks = export.project()["tasks"].take();
    assert_eq!([column(&tasks, "id"), column(&tasks, "name")], [json!(["4", "10", "7"]), json!(["C", "New", "A"])]);
    assert_eq!(tasks[1]["codes"]["Activity ID"], "New");
    assert_mentions(&export.text(), &["<UID>7</UID><ID>3</ID>", "<UID>8</UID><ID>4</ID>", "kept"]);
    assert!(!export.text().contains("gone"));
}

#[test]
fn a_task_that_moves_loses_its_old_work_over_time_and_keeps_its_baseline() {
    let over_time = |kind: u8| {
        format!(
            "<TimephasedData> Type={kind} Start=2027-03-01T08:00:00 Finish=2027-03-01T17:00:00 Value=PT8H </TimephasedData>"
        )
    };
    let rest = format!(
        "<Assignments><Assignment> TaskUID=1 ResourceUID=-65535 {} {} </Assignment></Assignments></Project>",
        over_time(1),
        over_time(4)
    );
    let file =
        File::of(edited(&mspdi("", "", &["UID=1 Name=A Duration=PT8H"]).text(), &[["</Project>", &elements(&rest)]]));
    let text =
        file.changed(|project| project["tasks"][0]["not_before"] = json!("2027-03-02T08:00")).converted("xml").text();
    assert_eq!(["1", "4"].map(|kind| text.contains(&format!("<TimephasedData><Type>{kind}<"))), [false, true]);
}

#[test]
fn a_p6_xml_export_keeps_the_other_projects_and_opens_on_its_own() {
    let text = File::case("faults/p6-project-options.pmxml").text();
    let other = "<Project> Id=Small ObjectId=2 DataDate=2027-03-01T08:00:00 <Activity> Id=S1 ObjectId=7 PlannedDuration=8 </Activity> \
        <Activity> Id=S2 ObjectId=8 PlannedDuration=8 </Activity> <ActivityNote> ActivityObjectId=8 Note=gone </ActivityNote> \
        <ActivityNote> ActivityObjectId=7 Note=kept </ActivityNote> </Project></APIBusinessObjects>";
    let file = File::of(edited(&text, &[["</APIBusinessObjects>", &elements(other)]]));
    let edited = file
        .clone()
        .with(&["--project", "Small"])
        .changed(|project| drop(project["tasks"].as_array_mut().unwrap().pop()));
    let export = edited.converted("pmxml");
    assert_eq!(column(&export.cpm(), "id"), json!(["S1"]));
    assert!(export.text().contains("kept") && !export.text().contains("gone"));
    let first = export.with(&["--project", "T"]).converted("pmxml");
    assert_eq!(first.cpm(), file.with(&["--project", "T"]).cpm());
}

#[test]
fn a_file_in_another_encoding_or_with_a_prefix_comes_back_readable() {
    let text = edited(CAFE, &[["UTF-8", "UTF-16"]]);
    let prefixed = text
        .replace("</", "<@")
        .replace('<', "<m:")
        .replace("<m:@", "</m:")
        .replace("<m:?", "<?")
        .replace("<m:!", "<!");
    let bytes: Vec<u8> = format!("\u{feff}{}", prefixed.replace("xmlns=", "xmlns:m="))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let levelled = File::of(bytes).levelled();
    let export = levelled.converted("xml");
    assert_reads_back(&levelled, &export, "xml");
    assert_mentions(&export.text(), &["encoding=\"UTF-8\"", "<m:LevelingDelay>"]);
}

#[test]
fn damage_to_the_file_that_a_project_holds_is_named() {
    for (damaged, words) in [("AAAA", ["The imported file that the project holds", "Remove"]), ("!", ["Base64", "xml"])]
    {
        let file = File::of(CAFE).changed(|project| project["import"]["xml"] = json!(damaged));
        let outcome = file.run("convert", &[&scratch("damaged-source.xml", "")]);
        assert_eq!(outcome.code, 2);
        assert_mentions(&outcome.err, &words);
    }
}

fn edit_at_random(project: &mut Value, dice: &mut Dice) {
    let calendars = column(&project["calendars"], "id");
    let resource = project["resources"][0]["id"].clone();
    for task in project["tasks"].as_array_mut().unwrap().iter_mut().filter(|task| task["kind"].is_null()) {
        dice.maybe(4, task, "duration", |dice| json!(dice.pick(&[240, 960])));
        dice.maybe(6, task, "calendar", |dice| dice.pick(list(&calendars)));
        dice.maybe(6, task, "not_before", |dice| dice.instant(true));
        dice.maybe(6, task, "needs", |dice| json!([{"resource": resource, "units": dice.roll(1..=2)}]));
        dice.maybe(6, task, "needs", |_| json!([]));
    }
    let gone = project["tasks"].as_array_mut().unwrap().remove(dice.roll(0..=1) as usize)["id"].take();
    let kept = project["tasks"][0]["id"].clone();
    let mut links = list(&project["links"]).to_vec();
    links.retain(|link| link["from"] != gone && link["to"] != gone);
    links.push(json!({"from": kept, "to": "new", "lag": 60}));
    project["links"] = json!(links);
    let new = json!({"id": "new", "imported_id": "", "duration": 480, "needs": [{"resource": resource}]});
    project["tasks"].as_array_mut().unwrap().push(new);
    if dice.one_in(3) {
        project["calendars"][0]["exceptions"] = json!([{"from": "2027-03-08", "to": "2027-03-09"}]);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_imported_file_takes_edits_and_levelled_dates(mut dice in dice()) {
        let project = File::of(planners_project(&mut dice).to_string());
        for ending in ["xml", "xer", "pmxml"] {
            let imported = project.converted(ending);
            if list(&imported.project()["resources"]).is_empty() {
                continue;
            }
            let levelled = imported.changed(|project| edit_at_random(project, &mut dice)).levelled();
            assert_reads_back(&levelled, &levelled.converted(ending), ending);
        }
    }
}
