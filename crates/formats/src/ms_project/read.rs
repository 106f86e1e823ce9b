//! Reads MS Project XML: the project's settings, and single values.

use super::calendars::Calendars;
use crate::importer::Importer;
use crate::xml::Element;
use crate::{Reading, Survey, loose};
use model::*;
use planning::STAND_IN_START;
use rustc_hash::FxHashMap;

pub struct Reader<'t> {
    pub root: Element<'t>,
    pub into: Importer,
    pub calendars: Calendars<'t>,
    /// By UID.
    pub nodes: FxHashMap<&'t str, Node>,
    /// Dates that other writers put where there is none.
    pub placeholders: Vec<Instant>,
}

pub fn read(root: Element) -> Result<Reading, Fault> {
    let is_ms_projects =
        ["Tasks", "Calendars", "StartDate", "SaveVersion", "Resources"].iter().any(|name| root.child(name).is_some());
    if !is_ms_projects {
        return Err(crate::unknown_format("it is XML, but its <Project> has nothing that MS Project writes"));
    }
    let mut reader = Reader {
        root,
        into: Importer::default(),
        calendars: Calendars::default(),
        nodes: FxHashMap::default(),
        placeholders: Vec::new(),
    };
    reader.read_settings();
    reader.read_calendars()?;
    let rows = reader.read_tasks()?;
    reader.read_links(&rows)?;
    let carried = reader.read_resources(&rows)?;

    reader.note_work_in_the_past();
    reader.read_codes(&rows);
    let has = |list, item, field| root.listed(list, item).any(|item| item.child(field).is_some());
    let has_cost = root
        .listed("Tasks", "Task")
        .any(|task| task.get("Cost").and_then(loose::number).is_some_and(|cost| cost != 0.0));
    for (what, _) in
        [("Costs", has_cost), ("Saved baselines", has("Tasks", "Task", "Baseline"))].into_iter().filter(|part| part.1)
    {
        reader.into.notes.about(NoteKind::LeftOut, "These play no part in scheduling, and were not read", what);
    }
    reader.into.finish(ImportFormat::MsProject, Survey::default(), Some(carried))
}

impl Reader<'_> {
    /// `None` for a missing element, and with a note for one that `parse` cannot read.
    pub fn field<T>(
        &mut self,
        parent: Element,
        name: &'static str,
        wanted: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let element = parent.child(name)?;
        parse(element.text()).or_else(|| {
            self.into.not_understood(element.line(), &format!("{}/{name}", parent.name()), element.text(), wanted)
        })
    }

    pub fn number(&mut self, parent: Element, name: &'static str) -> Option<f64> {
        self.field(parent, name, "a number", loose::number)
    }

    pub fn whole(&mut self, parent: Element, name: &'static str) -> Option<i64> {
        self.number(parent, name).map(|number| number.round().clamp(-1e15, 1e15) as i64)
    }

    pub fn flag(&mut self, parent: Element, name: &'static str) -> Option<bool> {
        self.field(parent, name, "0 or 1", |text| {
            loose::number(text).map(|number| number != 0.0).or(text.to_ascii_lowercase().parse().ok())
        })
    }

    pub fn date(&mut self, parent: Element, name: &'static str) -> Option<Instant> {
        let parse = |text: &str| {
            if text == "NA" || text.starts_with("0001-") { Some(None) } else { loose::instant(text, None).map(Some) }
        };
        self.field(parent, name, "a date", parse).flatten()
    }

    /// A date that most tasks do not have.
    pub fn rare_date(&mut self, parent: Element, name: &'static str) -> Option<Instant> {
        self.date(parent, name).filter(|date| !self.placeholders.contains(date))
    }

    pub fn duration(&mut self, parent: Element, name: &'static str) -> Option<WorkTime> {
        let day = self.into.project.timescale.ticks_per_day();
        let minutes = self.field(parent, name, "a duration such as PT8H0M0S", |text| {
            loose::iso_duration(text, day).filter(|&minutes| minutes >= 0.0)
        })?;
        Some(self.into.work(minutes, || format!("Line {}", parent.line())))
    }

    fn note_work_in_the_past(&mut self) {
        let project = &self.into.project;
        let is_progressed = project.tasks.iter().any(|task| task.planning.actuals.is_some());
        let Some(now) = project.data_date.filter(|_| is_progressed) else { return };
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
        let (root, tasks) = (self.root, self.root.listed("Tasks", "Task"));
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
