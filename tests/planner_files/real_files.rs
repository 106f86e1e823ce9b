//! The P6 and MS Project files in the reference folder, with MPXJ as a second reader. `scripts/test` runs these if the folder is there.

use super::exports::assert_reads_back;
use super::files::*;
use super::peer::Peer;
use crate::support::reference::reference;

/// MPXJ takes a holiday that ends at 23:59:59 for two days, though this file has tasks on the second.
const MISREAD_BY_MPXJ: &str = "mspdi/schependomlaan-157.xml";

struct Sample {
    name: String,
    /// How far its stored dates can be trusted.
    dates: String,
    project: Option<String>,
    file: File,
}

/// Each project that has activities, in each file. The count of those is held against the index.
fn samples() -> Vec<Sample> {
    let (index, mut samples) = (std::fs::read_to_string(reference("data/schedules.tsv")).unwrap(), Vec::new());
    for row in index.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let file = File::at(reference(&format!("data/{}", row[0])).to_str().unwrap());
        let inspected = file.printed("inspect", &[]);
        let projects =
            list(&inspected["report"]["projects"]).iter().map(|project| (project["id"].as_str(), &project["tasks"]));
        let projects: Vec<_> = if projects.len() > 1 { projects.collect() } else { vec![(None, &inspected["tasks"])] };
        assert_eq!(
            projects.iter().map(|project| project.1.as_u64().unwrap()).sum::<u64>().to_string(),
            row[2],
            "{}",
            row[0]
        );
        for (project, _) in projects.into_iter().filter(|project| project.1 != 0) {
            let file = project.map_or(file.clone(), |project| file.clone().with(&["--project", project]));
            samples.push(Sample {
                name: row[0].into(),
                dates: row[1].into(),
                project: project.map(String::from),
                file,
            });
        }
    }
    samples
}

#[test]
#[ignore = "needs the reference folder"]
fn computed_dates_are_the_stored_ones_and_every_other_has_a_cause() {
    // The dates that these store are not the ones that their own tool would compute; docs/benchmarks.md says why.
    let stale = [("mspdi/durations-elapsed.xml", 4), ("xer/harbour-pointe-131-cp1252.xer", 26)];
    let mut peer = Peer::start();
    for Sample { name, dates, project, file } in
        samples().into_iter().filter(|sample| !["reader-only", "not-oracle", "mostly-manual"].contains(&&*sample.dates))
    {
        let (found, report) = (
            peer.ask(
                json!({"path": file.path, "project": project, "start": file.project()["start"], "cpm": file.cpm()}),
            ),
            file.report(),
        );
        let tasks = found["tasks"].as_object().unwrap();
        let differing: Vec<&String> = tasks
            .iter()
            .filter(|(_, task)| list(&task["agreement"]).contains(&json!(false)))
            .map(|(id, _)| id)
            .collect();
        let share = |part: std::ops::Range<usize>| {
            let all: Vec<&Value> =
                tasks.values().flat_map(|task| list(&task["agreement"]).get(part.clone()).unwrap_or(&[])).collect();
            format!("{} of {}", all.iter().filter(|&&agrees| agrees == true).count(), all.len())
        };
        println!(
            "{name} {} ({dates}): early dates {}, late dates {}",
            project.as_deref().unwrap_or(""),
            share(0..2),
            share(2..4)
        );
        for id in &differing {
            assert_ne!(item(&report["differences"], id)["cause"].as_str().unwrap(), "", "{name}: {id}");
        }
        let expected = if project.as_deref() == Some("OZB-16") {
            14
        } else {
            stale.iter().find(|file| file.0 == name).map_or(0, |file| file.1)
        };
        assert_eq!(differing.len(), expected, "{name} {project:?}: {differing:?}");
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn with_the_durations_that_the_report_blames_put_back_every_date_agrees() {
    let file = File::at(reference("data/xer/harbour-pointe-131-cp1252.xer").to_str().unwrap());
    let (mut project, report, mut changed) = (file.converted("json").json(), file.report(), 0);
    for task in project["tasks"].as_array_mut().unwrap() {
        let causes = list(&report["differences"]).iter().filter(|difference| difference["id"] == task["id"]);
        let mut spans =
            causes.filter_map(|difference| difference["cause"].as_str()?.strip_prefix("the file's dates are "));
        if let Some((hours, _)) = spans.next().and_then(|span| span.split_once(' ')) {
            task["duration"] = json!(format!("{hours}h"));
            changed += 1;
        }
    }
    assert_eq!((changed, &File::of(project.to_string()).report()["differences"]), (8, &json!([])));
}

#[test]
#[ignore = "needs the reference folder"]
fn the_xer_and_xml_forms_of_a_project_give_the_same_dates() {
    let samples = samples();
    let twin = |sample: &Sample| {
        samples.iter().find(|other| {
            other.name == sample.name.replace("xer/", "pmxml/").replace(".xer", ".xml")
                && other.project == sample.project
        })
    };
    let pairs: Vec<_> = samples
        .iter()
        .filter(|sample| sample.name.starts_with("xer/"))
        .filter_map(|sample| Some((sample, twin(sample)?)))
        .collect();
    assert_eq!(pairs.len(), 13);
    for (xer, xml) in &pairs {
        assert_eq!(xer.file.cpm(), xml.file.cpm(), "{} {:?}", xer.name, xer.project);
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn recurring_exceptions_expand_as_ms_project_expands_them() {
    let days = |text: String| {
        let exceptions = File::of(text).project()["calendars"][0]["exceptions"].take();
        let days = |exception: &Value| {
            let [from, to] =
                ["from", "to"].map(|end| exception[end].as_str().unwrap().parse::<jiff::civil::Date>().unwrap());
            from.series(jiff::Span::new().days(1))
                .take_while(move |&day| day <= to)
                .map(|day| (day, exception["hours"].clone()))
                .collect::<Vec<_>>()
        };
        // The old form leaves out the days that are off anyway.
        let counts = |(day, hours): &(jiff::civil::Date, Value)| {
            day.weekday().to_monday_zero_offset() < 5 || !list(hours).is_empty()
        };
        list(&exceptions).iter().flat_map(days).filter(counts).collect::<Vec<_>>()
    };
    for name in ["2007", "later"] {
        let text = std::fs::read_to_string(reference(&format!("data/mspdi/recurring-exceptions-{name}.xml"))).unwrap();
        let (by_rules, written_out) = (days(text.clone()), days(text.replace("Exceptions>", "Ignored>")));
        assert!(by_rules.len() > 80);
        assert_eq!(by_rules, written_out);
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn every_file_levels_and_every_export_is_the_same_to_mpxj_and_to_us() {
    let mut peer = Peer::start();
    let own = |path: &str| Sample { name: path.into(), dates: String::new(), project: None, file: File::at(path) };
    for Sample { name, project, file, .. } in samples()
        .into_iter()
        .chain(["www/examples/hotel.json", "tests/cases/typed/clean.csv", "tests/cases/cafe.xml"].map(own))
    {
        let levelled = file.levelled();
        let (whole, mut by_ending) = (levelled.json(), Vec::new());
        for ending in ["xer", "pmxml", "xml"] {
            // A P6 file comes back with all its projects.
            let project = if name.starts_with(&format!("{ending}/")) { project.as_deref() } else { None };
            let export = project
                .into_iter()
                .fold(levelled.converted(ending), |export, project| export.with(&["--project", project]));
            assert_reads_back(&levelled, &export, ending);
            let found = peer.ask(json!({"path": export.path, "project": project, "start": whole["start"]}));
            assert_eq!(found["tasks"].as_object().unwrap().len(), list(&whole["tasks"]).len(), "{name} as {ending}");
            for (task, scheduled) in list(&whole["tasks"]).iter().zip(list(&whole["schedule"]["tasks"])) {
                let theirs = &found["tasks"][task["id"].as_str().unwrap()];
                assert_eq!(
                    [&theirs["start"], &theirs["finish"]],
                    [&scheduled["start"], &scheduled["finish"]],
                    "{name} as {ending}: {}",
                    task["id"]
                );
            }
            by_ending.push(found);
        }
        assert_same_logic(&name, &whole, &by_ending);
        if !name.starts_with("www") && !name.ends_with("csv") {
            let source = peer.ask(json!({"path": file.path, "project": project, "start": whole["start"]}));
            assert_same_as_source(
                &name,
                &source,
                &by_ending[if name.ends_with("xer") {
                    0
                } else if name.starts_with("pmxml") {
                    1
                } else {
                    2
                }],
            );
        }
    }
}

/// Each link between two tasks is there, of its kind, and each task has the same hours in all three formats.
fn assert_same_logic(name: &str, project: &Value, exports: &[Value]) {
    let hours =
        |export: &Value, id: &str| export["calendars"][export["tasks"][id]["calendar"].as_str().unwrap()].clone();
    for export in exports {
        let tasks = export["tasks"].as_object().unwrap();
        for link in list(&project["links"])
            .iter()
            .filter(|link| ["from", "to"].iter().all(|end| tasks.contains_key(link[end].as_str().unwrap())))
        {
            let is_it =
                |theirs: &Value| theirs[0] == link["from"] && theirs[1] == link["type"].as_str().unwrap_or("FS");
            assert!(list(&tasks[link["to"].as_str().unwrap()]["links"]).iter().any(is_it), "{name}: {link}");
        }
    }
    // This file comes back with its own calendar, which MPXJ misreads.
    if name == MISREAD_BY_MPXJ {
        return;
    }
    // An MS Project file comes back with its resources' own calendars, where a P6 export has them merged into the task's.
    let may_be_merged = |task: &Value| {
        project["import"]["format"] == "ms-project" && task["calendar"].is_string() && task["needs"].is_array()
    };
    let is_working = |task: &&Value| task["calendar"] != "elapsed" && !may_be_merged(task);
    for id in list(&project["tasks"])
        .iter()
        .filter(is_working)
        .step_by(list(&project["tasks"]).len() / 200 + 1)
        .map(|task| task["id"].as_str().unwrap())
    {
        assert_eq!(hours(&exports[1], id), hours(&exports[2], id), "{name}: {id}");
    }
}

/// In the source's own format, lags and calendars are as MPXJ finds them in the source.
fn assert_same_as_source(name: &str, source: &Value, export: &Value) {
    for (id, theirs) in source["tasks"].as_object().unwrap() {
        let ours = &export["tasks"][id];
        assert_eq!(ours["links"], theirs["links"], "{name}: {id}");
        let [ours, theirs] = [(export, ours), (source, theirs)]
            .map(|(file, task)| &file["calendars"][task["calendar"].as_str().unwrap()]);
        assert!(ours == theirs, "{name}: the calendar of {id}");
    }
}
