//! What is written reads back with the levelled dates.

use super::files::*;
use crate::support::random::{Dice, dice, seeded};
use proptest::prelude::*;

/// Tasks are told by their position in MS Project XML, which numbers them anew, and otherwise by their id.
#[track_caller]
pub fn assert_reads_back(levelled: &File, export: &File, ending: &str) {
    let (project, cpm) = (levelled.json(), export.cpm());
    let scheduled = &project["schedule"]["tasks"];
    assert_eq!(list(&cpm).len(), list(scheduled).len(), "{}", export.path);
    let reread = (ending == "xml").then(|| export.project());
    let by_id: std::collections::HashMap<_, _> =
        list(scheduled).iter().zip(list(&project["tasks"])).map(|pair| (pair.0["id"].as_str(), pair)).collect();
    for (nth, dates) in list(&cpm).iter().enumerate() {
        // A file that has been through two exports has a field of ids from each.
        let in_fields =
            ["Activity ID (2)", "Activity ID"].map(|name| reread.as_ref()?["tasks"][nth]["codes"][name].as_str());
        let id = in_fields.into_iter().chain([dates["id"].as_str()]).find(|id| by_id.contains_key(id)).unwrap();
        let (scheduled, task) = by_id[&id];
        let start = if task["progress"].is_null() { &dates["early_start"] } else { &scheduled["start"] };
        assert_eq!(
            [start, &dates["early_finish"]],
            [&scheduled["start"], &scheduled["finish"]],
            "{id:?} of {} in {}",
            levelled.path,
            export.path
        );
    }
}

#[test]
fn every_format_keeps_the_levelled_dates_of_every_kind_of_project() {
    let own = [
        "www/examples/hotel.json",
        "www/examples/industrial.json",
        "tests/cases/every-field.json",
        "tests/cases/typed/clean.csv",
    ];
    for file in own.map(File::at).into_iter().chain([TOWER, CAFE].map(File::of)) {
        let levelled = file.levelled();
        for ending in ["xml", "xer", "pmxml", "csv", "xlsx"] {
            assert_reads_back(&levelled, &levelled.converted(ending), ending);
        }
    }
}

#[test]
fn an_undated_project_is_written_with_a_working_day_for_each_period() {
    let levelled = File::at("tests/cases/three-jobs.rcp").levelled();
    assert_eq!(levelled.json()["schedule"]["makespan"], 7);
    for ending in ["xml", "xer", "pmxml", "csv", "xlsx"] {
        assert_eq!(levelled.converted(ending).early("5"), "01-12T17:00 01-12T17:00", "{ending}");
    }
}

#[test]
fn crew_moves_go_along_as_links_on_request() {
    let levelled = File::at("www/examples/hotel.json").levelled();
    let linked = levelled.clone().with(&["--move-links"]).converted("xer");
    assert_reads_back(&levelled, &linked, "xer");
    let links = linked.project()["links"].take();
    let moves = levelled.json()["schedule"]["moves"].take();
    for leg in list(&moves).iter().filter(|leg| !leg["from"].is_null()) {
        assert!(list(&links).iter().any(|link| link["from"] == leg["from"] && link["to"] == leg["to"]), "{leg}");
    }
    assert_eq!(list(&levelled.converted("xer").project()["links"]).len(), 4);
}

#[test]
fn edits_to_an_imported_project_reach_its_xer_file() {
    let mut project = File::of(TOWER).converted("json").json();
    let tasks = project["tasks"].as_array_mut().unwrap();
    tasks.retain(|task| task["id"] != "A120");
    for task in tasks.iter_mut().filter(|task| task["id"] == "A220") {
        (task["name"], task["duration"]) = (json!("Paint twice"), json!("6d"));
    }
    tasks.push(json!({"id": "A230", "duration": "1d", "parent": "TOWER.L2", "needs": [{"resource": "PL"}]}));
    project["links"].as_array_mut().unwrap().retain(|link| link["from"] != "A120" && link["to"] != "A120");
    project["links"].as_array_mut().unwrap().push(json!({"from": "A220", "to": "A230", "type": "SS", "lag": "4h"}));
    let edited = File::of(project.to_string()).with(&["--limit", "PL=3"]);
    let written = edited.converted("xer");
    assert_eq!(written.cpm(), edited.cpm());
    assert_eq!([&written.report()["agree"], &written.project()["resources"][0]["capacity"]], [7, 3]);
    assert_mentions(&written.text(), &["Paint twice", "g106", "Build the shed"]);
    assert!(!written.text().contains("Ask the architect"));
}

#[test]
fn a_stale_schedule_is_not_passed_on() {
    let mut project = File::of(CAFE).levelled().json();
    project["tasks"][0]["duration"] = json!("5d");
    let out = File::at(&scratch("stale.xml", ""));
    assert_mentions(&File::of(project.to_string()).run("convert", &[&out.path]).err, &["no longer fits"]);
    assert_eq!(out.early("2"), "03-01T08:00 03-05T17:00");
}

#[test]
fn users_text_stays_text_in_every_format() {
    let names = ["=SUM(A1)", "+1", "-2 level", "@home", "'=quoted", "<b>&amp; \"Кухня\"", "a,b;c"];
    let task = |name: &&str| json!({"id": name, "name": name, "duration": "1d", "workspace": name, "needs": [{"resource": name}]});
    let file = File::of(
        json!({
            "start": "2027-03-01T08:00",
            "workspaces": names.map(|name| json!({"id": name})),
            "resources": names.map(|name| json!({"id": name, "capacity": 1})),
            "tasks": names.iter().map(task).collect::<Value>(),
            "links": names.windows(2).map(|pair| json!({"from": pair[0], "to": pair[1], "type": "SS"})).collect::<Value>(),
        })
        .to_string(),
    );
    for ending in ["xml", "xer", "pmxml", "csv", "xlsx"] {
        let project = file.converted(ending).project();
        assert_eq!((column(&project["tasks"], "name"), list(&project["links"]).len()), (json!(names), 6), "{ending}");
    }
    let written = file.converted("csv").text();
    let cells = csv::Reader::from_reader(written.as_bytes())
        .into_records()
        .flat_map(|record| record.unwrap().iter().map(String::from).collect::<Vec<_>>());
    assert_eq!(cells.filter(|cell| cell.starts_with(['=', '+', '-', '@'])).collect::<Vec<_>>(), [""; 0]);
    let mut workbook = zip::ZipArchive::new(std::fs::File::open(file.converted("xlsx").path).unwrap()).unwrap();
    assert!(!std::io::read_to_string(workbook.by_name("xl/worksheets/sheet1.xml").unwrap()).unwrap().contains("<f>"));
    assert_mentions(&file.converted("xml").text(), &["<Name>a b c</Name>"]);
}

/// With calendars, summaries, constraints, progress and crews, under either tool's rules.
pub fn planners_project(dice: &mut Dice) -> Value {
    const KINDS: [&str; 7] = [
        "start-on-or-after",
        "start-on-or-before",
        "start-on",
        "finish-on-or-after",
        "finish-on-or-before",
        "finish-on",
        "manual",
    ];
    let (count, is_progressed, tool) = (dice.roll(2..=9), dice.one_in(2), dice.pick(&["p6", "ms-project"]));
    let task = |nth: i64| {
        let mut task = json!({"id": format!("t{nth}"), "duration": dice.pick(&[0, 90, 480, 1000, 2400])});
        dice.maybe(2, &mut task, "calendar", |dice| json!(dice.pick(&["a", "b"])));
        dice.maybe(2, &mut task, "needs", |dice| json!([{"resource": "crew", "units": dice.roll(1..=2)}]));
        dice.maybe(6, &mut task, "not_before", |dice| dice.instant(true));
        dice.maybe(6, &mut task, "deadline", |dice| dice.instant(true));
        dice.maybe(8, &mut task, "as_late_as_possible", |_| json!(true));
        dice.maybe(
            4,
            &mut task,
            "constraints",
            |dice| json!([{"type": dice.pick(&KINDS), "date": dice.instant(true), "mandatory": dice.one_in(2)}]),
        );
        let kinds = if task["duration"] == 0 {
            ["start-milestone", "finish-milestone"]
        } else {
            [if tool == "p6" { "level-of-effort" } else { "inactive" }, "inactive"]
        };
        dice.maybe(if task["duration"] == 0 { 2 } else { 8 }, &mut task, "kind", |dice| json!(dice.pick(&kinds)));
        task["parent"] = json!([Some("early"), None, Some("late")][(nth * 3 / count) as usize]);
        if is_progressed && task["kind"].is_null() {
            let progress = [
                json!({"start": "2027-03-03T10:00", "remaining": task["duration"].as_i64().unwrap() / 2}),
                json!({"start": "2027-03-03T10:00", "finish": "2027-03-03T14:00"}),
            ];
            dice.maybe(3, &mut task, "progress", |dice| dice.pick(&progress));
        }
        task
    };
    let tasks: Value = (0..count).map(task).collect();
    let link = |_| {
        let from = dice.roll(0..=count - 2);
        let mut link = json!({"from": format!("t{from}"), "to": format!("t{}", dice.roll(from + 1..=count - 1)), "type": dice.pick(&["FS", "FS", "SS", "FF", "SF"])});
        // On another calendar, a lag would stretch a level of effort differently; an export then warns.
        let stretches = |end: &str| item(&tasks, link[end].as_str().unwrap())["kind"] == "level-of-effort";
        if !stretches("from") && !stretches("to") {
            dice.maybe(2, &mut link, "lag", |dice| json!(dice.pick(&[-480, 30, 960])));
        }
        dice.maybe(3, &mut link, "calendar", |dice| json!(dice.pick(&["a", "b"])));
        link
    };
    let mut links: Vec<Value> = (0..count).map(link).collect();
    // The other tool has no level of effort or no inactive task, so a link between the two has no equal there.
    let kind = |link: &Value, end: &str| item(&tasks, link[end].as_str().unwrap())["kind"].clone();
    links.retain(|link| kind(link, "from") != "level-of-effort" || kind(link, "to") != "inactive");
    // P6 has no links on summaries, so no rule for one that leaves a summary under way.
    let kinds: &[&str] = if tool == "p6" && is_progressed { &["FS"] } else { &["FS", "SS"] };
    if dice.one_in(2) {
        links.push(json!({"from": "early", "to": "late", "type": dice.pick(kinds), "lag": dice.pick(&[0, 480])}));
    }
    json!({
        "start": "2027-03-01T08:00", "data_date": is_progressed.then_some("2027-03-05T08:00"),
        "conventions": {"tool": tool, "out_of_sequence": dice.pick(&["retained", "actual-dates", "override"]), "fixed_dates": dice.pick(&["keep", "keep", "move"])},
        "calendars": [dice.calendar("a"), dice.calendar("b")], "resources": [{"id": "crew", "capacity": 2}],
        "summaries": [{"id": "early"}, {"id": "late"}], "tasks": tasks, "links": links,
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_planners_project_levels_and_keeps_its_dates_in_either_tool(mut dice in dice()) {
        let levelled = File::of(planners_project(&mut dice).to_string()).levelled();
        for ending in ["xml", "xer", "pmxml"] {
            assert_reads_back(&levelled, &levelled.converted(ending), ending);
        }
    }
}
