//! Reads MS Project XML: the order of the steps, and the project's own settings.

use super::honouring::honour_constraints_as_the_dates_show;
use super::reader::{CalendarIndex, MsProjectReader, ONLY_CARRIED};
use crate::importer::{Details, Importer};
use crate::keys::Keys;
use crate::source::{Source, keep_xml};
use crate::xml::{Element, XmlTree};
use crate::{Reading, Survey, loose};
use model::*;
use planning::STAND_IN_START;
use rustc_hash::FxHashMap;

/// `text` is what `root` was parsed from.
pub fn read(root: Element, text: &str) -> Result<Reading, Fault> {
    let mut reading = read_project(root, Keys::default())?.0;
    keep_xml(&mut reading.document.project, text);
    Ok(reading)
}

pub fn read_source(text: String) -> Result<Source, Fault> {
    let tree = XmlTree::parse(&text, &mut |_, _| {})?;
    let (reading, details, keys) = read_project(tree.root(), Keys::for_writing_back(std::iter::empty()))?;
    Ok(Source { format: ImportFormat::MsProject, project: reading.document.project, text, details, keys })
}

fn read_project(root: Element, keys: Keys) -> Result<(Reading, Details, Keys), Fault> {
    let is_ms_projects =
        ["Tasks", "Calendars", "StartDate", "SaveVersion", "Resources"].iter().any(|name| root.child(name).is_some());
    if !is_ms_projects {
        return Err(crate::archive::unknown_format("it is XML, but its <Project> has nothing that MS Project writes"));
    }
    let mut reader = MsProjectReader {
        root,
        into: Importer::default(),
        keys,
        calendars: CalendarIndex::default(),
        nodes: FxHashMap::default(),
        placeholders: Vec::new(),
    };
    reader.read_settings();
    reader.read_calendars()?;
    let rows = reader.read_tasks()?;
    reader.read_links(&rows)?;
    reader.read_resources(&rows)?;

    honour_constraints_as_the_dates_show(&mut reader.into);
    reader.note_work_in_the_past();
    reader.read_codes(&rows);
    let has = |list, item, field| root.listed(list, item).any(|item| item.child(field).is_some());
    let has_cost = root
        .listed("Tasks", "Task")
        .any(|task| task.get("Cost").and_then(loose::number).is_some_and(|cost| cost != 0.0));
    for (what, is_in_file) in [("Costs", has_cost), ("Saved baselines", has("Tasks", "Task", "Baseline"))] {
        if is_in_file {
            reader.into.notes.about(NoteKind::LeftOut, ONLY_CARRIED, what);
        }
    }
    let details = std::mem::take(&mut reader.into.details);
    Ok((reader.into.finish(ImportFormat::MsProject, Survey::default(), None)?, details, reader.keys))
}

impl MsProjectReader<'_> {
    fn note_work_in_the_past(&mut self) {
        let project = &self.into.project;
        let is_progressed = project.tasks.iter().any(|task| task.planning.actuals.is_some());
        if !is_progressed {
            return;
        }
        let Some(now) = project.data_date else { return };
        for task in project.tasks.iter().filter(|task| !task.planning.is_done()) {
            let resumes = task.planning.actuals.and_then(|actuals| actuals.resume);
            if resumes
                .or(task.planning.baseline.map(|baseline| baseline.span.start))
                .is_some_and(|start| start.day() < now.day())
            {
                let text = "These tasks have unfinished work before the status date, which levelling moves after it";
                self.into.notes.about(NoteKind::Assumed, text, &task.id);
            }
        }
    }

    fn read_settings(&mut self) {
        let root = self.root;
        let tasks = self.root.listed("Tasks", "Task");
        let start = self.date(root, "StartDate").unwrap_or_else(|| {
            let first = tasks
                .clone()
                .filter_map(|task| loose::instant(task.get("Start")?, None))
                .min()
                .unwrap_or(STAND_IN_START.at(8 * 60));
            self.into.notes.add(
                NoteKind::Assumed,
                format!("The project has no start date, so it starts on {}", first.day().date()),
            );
            first
        });
        let minutes =
            self.number(root, "MinutesPerDay").filter(|&minutes| minutes > 0.0 && minutes <= MINUTES_PER_DAY as f64);
        let is_backward = self.flag(root, "ScheduleFromStart") == Some(false);
        let conventions = Conventions {
            tool: Tool::MsProject,
            out_of_sequence: if self.flag(root, "SplitsInProgressTasks") == Some(false) {
                OutOfSequence::Override
            } else {
                OutOfSequence::ActualDates
            },
            lag_from_actual_start: true,
            open_ends_critical: self.flag(root, "MultipleCriticalPaths") == Some(true),
            ..Conventions::default()
        };
        self.into.project = Project {
            name: root
                .get("Title")
                .or(root.get("Name").map(|name| name.trim_end_matches(".xml")))
                .filter(|name| !name.is_empty())
                .map(String::from),
            timescale: Timescale::Dated { start, hours_per_day: minutes.unwrap_or(480.0) / 60.0 },
            data_date: self.date(root, "StatusDate").filter(|&date| date >= start),
            finish_by: if is_backward { self.date(root, "FinishDate") } else { None },
            conventions,
            ..Project::default()
        };
        if is_backward {
            self.into.notes.add(
                NoteKind::Approximated,
                "The project is scheduled from its finish date. Levelling only delays work, so it may finish later",
            );
        }
        let mut deadlines = tasks.filter(|task| task.get("UID") != Some("0")).map(|task| task.get("Deadline"));
        let shared = deadlines
            .next()
            .flatten()
            .filter(|&first| deadlines.clone().next().is_some() && deadlines.all(|other| other == Some(first)));
        let suspects = shared.into_iter().chain(["2000-01-01"]).filter_map(|text| loose::instant(text, None));
        self.placeholders = suspects.filter(|&date| date < start).collect();
        if let Some(shared) = shared.filter(|text| loose::instant(text, None).is_some_and(|date| date < start)) {
            self.into.notes.add(
                NoteKind::Assumed,
                format!(
                    "Every task has the deadline {shared}, before the project starts. That date is taken to mean none"
                ),
            );
        }
    }
}
