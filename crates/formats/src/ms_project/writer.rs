//! What the parts that write MS Project XML share.

use super::carried::Carried;
use super::changes::Stated;
use super::uids::{ImportedFile, Uids};
use crate::assignments::{Assignment, Assignments, Durations};
use crate::xml::{Element, XmlWriter, stamp};
use model::*;
use planning::{Dates, Handover};
use rustc_hash::FxHashMap;

pub struct MsProjectWriter<'a> {
    pub project: &'a Project,
    pub dates: &'a Dates,
    pub clocks: Clocks,
    pub rows: Vec<(Node, usize)>,
    pub uids: Uids,
    pub assignments: Assignments,
    pub stated: Stated,
    pub file: Option<ImportedFile<'a>>,
    pub carried: Carried<'a>,
    /// The imported file's tasks, by their UIDs.
    pub elements: FxHashMap<&'a str, Element<'a>>,
    /// The spans of the summaries: as shown, early and late.
    pub rolled_up: [IdVec<SummaryId, Option<Span>>; 3],
}

impl<'a> MsProjectWriter<'a> {
    pub fn new(
        handover: &'a Handover,
        uids: Uids,
        assignments: Assignments,
        stated: Stated,
        file: Option<ImportedFile<'a>>,
    ) -> Self {
        let Handover { project, dates, .. } = handover;
        let elements = file.into_iter().flat_map(|file| file.root.listed("Tasks", "Task"));
        Self {
            project,
            dates,
            clocks: Clocks::new(project),
            rows: project.outline(),
            uids,
            assignments,
            stated,
            file,
            carried: Carried::default(),
            elements: elements.filter_map(|element| Some((element.get("UID")?, element))).collect(),
            rolled_up: [&dates.planned, &dates.early, &dates.late]
                .map(|spans| project.rolled_up(|task| Some(project.tasks[task].whole_span(spans[task])))),
        }
    }

    /// A row's field as it was imported.
    pub fn imported(&self, node: Node, field: &'static str) -> Option<&'a str> {
        self.elements.get(&*self.uids.rows[&node]).copied().or_else(|| self.carried.row(self.project, node))?.get(field)
    }

    pub fn shown_span(&self, node: Node) -> Span {
        match node {
            Node::Task(task) => self.project.tasks[task].whole_span(self.dates.planned[task]),
            Node::Summary(id) => self.project.summaries[id].manual_dates.or(self.rolled_up[0][id]).unwrap_or_default(),
        }
    }

    pub fn assignments_of(&self, task: TaskId) -> Vec<(ResourceId, Vec<Assignment>)> {
        self.assignments.of(self.project, task, durations(&self.project.tasks[task]))
    }
}

/// In MS Project a task's duration is what is done and what remains together.
pub fn durations(task: &Task) -> Durations {
    let Durations { whole, left } = Durations::of(task);
    Durations { whole: whole.max(left), left }
}

pub fn percent_done(task: &Task, done: f64, whole: f64) -> f64 {
    match task.planning.is_done() {
        true => 100.0,
        false if whole > 0.0 => (100.0 * done / whole).round().min(99.0),
        false => 0.0,
    }
}

pub fn hours(hours: f64) -> String {
    let seconds = (hours * 3600.0).round() as i64;
    format!("PT{}H{}M{}S", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

pub fn duration(time: WorkTime) -> String {
    hours(time.0 as f64 / 60.0)
}

pub fn put_span(out: &mut XmlWriter, prefix: &str, span: Span) {
    out.put(&format!("{prefix}Start"), stamp(span.start));
    out.put(&format!("{prefix}Finish"), stamp(span.finish));
}
