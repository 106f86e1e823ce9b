//! What the page needs of an imported project's outline, progress and baseline.

use crate::texts::Texts;
use crate::update_facts::actual_date_ahead;
use crate::words;
use bytemuck::{Pod, Zeroable};
use edit::sheet::Field;
use model::*;
use planning::{Usage, baseline_left, usage};
use serde::{Deserialize, Serialize};

const NO_SPAN: Span = Span { start: Instant::DAWN, finish: Instant::DAWN };

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Track {
    baseline: Span,
    /// The span from its actual start to where the work has got.
    worked: Span,
    /// The share that is complete.
    pub done: f32,
    pub parent: Maybe<SummaryId>,
    is_finished: u16,
    stretches: u16,
    is_elapsed: u16,
    /// This is 1 if its actual finish lies after the data date, and 2 if its actual start does too.
    dates_ahead: u16,
}

impl Track {
    pub fn baseline(&self) -> Option<Span> {
        Some(self.baseline).filter(|&span| span != NO_SPAN)
    }

    pub fn worked(&self) -> Option<Span> {
        Some(self.worked).filter(|&span| span != NO_SPAN)
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished == 1
    }

    pub fn stretches(&self) -> bool {
        self.stretches == 1
    }

    /// Whether the cell has an actual date that lies after the data date.
    pub fn is_ahead(&self, field: Field) -> bool {
        match field {
            Field::Start | Field::ActualStart => self.dates_ahead == 2,
            Field::Finish | Field::ActualFinish => self.dates_ahead > 0 && self.is_finished(),
            _ => false,
        }
    }

    /// Whether its duration counts every hour of the day.
    pub fn is_elapsed(&self) -> bool {
        self.is_elapsed == 1
    }
}

/// A row of the outline: a task, or else a summary.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Entry {
    task: Maybe<TaskId>,
    summary: SummaryId,
    pub depth: u32,
}

impl Entry {
    pub fn node(self) -> Node {
        self.task.get().map_or(Node::Summary(self.summary), Node::Task)
    }
}

/// The outline, progress and baseline. It is empty for a project that has none of them.
#[derive(Default, Serialize, Deserialize)]
pub struct Tracking {
    tracks: IdVec<TaskId, Track>,
    /// A line for each thing that is said of a task: a term, a tab, and the rest.
    remarks: Texts<TaskId>,
    /// Each task's values of the activity codes that are about places. It is empty if the project has no such codes.
    place_codes: Texts<TaskId>,
    has_place_codes: bool,
    #[serde(with = "packed")]
    pub entries: Vec<Entry>,
    pub summary_parents: IdVec<SummaryId, Maybe<SummaryId>>,
    /// Whether all the other summaries stand under one.
    pub(crate) has_one_root: bool,
    pub summary_ids: Texts<SummaryId>,
    pub summary_names: Texts<SummaryId>,
    /// The share of the durations under each that is complete.
    pub summaries_done: IdVec<SummaryId, f32>,
    summary_baselines: IdVec<SummaryId, Span>,
    pub data_date: Option<Instant>,
    pub has_progress: bool,
    pub has_fixed_dates: bool,
    /// The span around all of the baseline's dates.
    pub baseline: Option<Span>,
    /// The crews' usage at the baseline's dates.
    pub baseline_usage: Grouped<ResourceId, Usage>,
}

impl Tracking {
    pub fn new(project: &Project) -> Self {
        let mut tracking = Self { data_date: project.data_date, ..Self::default() };
        if project.tasks.iter().all(|task| *task.planning == Planning::default()) {
            return tracking;
        }
        let clocks = Clocks::new(project);
        tracking.tracks = project.tasks.map(|task| track(project, &clocks, task));
        let remarks: Vec<String> = project.tasks.iter().map(|task| remarks(project, task)).collect();
        let entry = |(node, depth): (Node, usize)| match node {
            Node::Task(task) => Entry { task: Some(task).into(), summary: SummaryId::default(), depth: depth as u32 },
            Node::Summary(summary) => Entry { task: None.into(), summary, depth: depth as u32 },
        };
        let mut totals = project.summaries.map(|_| [0.0, f32::MIN_POSITIVE]);
        for (id, task) in project.tasks.entries().filter(|(_, task)| !task.planning.role.stretches()) {
            let weight = task.duration.0.max(1) as f32;
            for summary in project.ancestors(Node::Task(id)) {
                totals[summary] = [totals[summary][0] + weight * tracking.tracks[id].done, totals[summary][1] + weight];
            }
        }
        let is_of_places = project.code_types.map(|name| edit::places::place_field(name).is_some());
        let has_place_codes = is_of_places.contains(&true);
        let place_codes = |task: &Task| {
            let codes = task.planning.codes.iter().map(|&code| &project.codes[code]);
            let labels =
                codes.filter(|code| is_of_places[code.of_type]).map(|code| code.name.as_deref().unwrap_or(&code.value));
            Vec::from_iter(labels).join(", ")
        };
        let place_codes =
            if has_place_codes { Vec::from_iter(project.tasks.iter().map(place_codes)) } else { Vec::new() };
        Self {
            place_codes: Texts::new(place_codes.iter().map(String::as_str)),
            has_place_codes,
            remarks: Texts::new(remarks.iter().map(String::as_str)),
            entries: if project.summaries.is_empty() {
                Vec::new()
            } else {
                project.outline().into_iter().map(entry).collect()
            },
            summary_parents: project.summaries.map(|summary| summary.parent.into()),
            has_one_root: project.summaries.iter().filter(|summary| summary.parent.is_none()).count() == 1,
            summary_ids: Texts::new(project.summaries.iter().map(|summary| summary.id.as_str())),
            summary_names: Texts::new(project.summaries.iter().map(Summary::label)),
            summary_baselines: project
                .rolled_up(|task| tracking.tracks[task].baseline())
                .map(|span| span.unwrap_or(NO_SPAN)),
            summaries_done: totals.map(|[done, all]| done / all),
            has_progress: project.tasks.iter().any(|task| task.planning.actuals.is_some()),
            has_fixed_dates: project.has_fixed_dates(),
            baseline: tracking.tracks.iter().filter_map(Track::baseline).reduce(Span::union),
            baseline_usage: usage(project, |task| baseline_left(project, &clocks, task)),
            ..tracking
        }
    }

    /// The data date, if any task has progress. Without progress it says nothing about the schedule.
    pub fn progress_date(&self) -> Option<Instant> {
        if self.has_progress { self.data_date } else { None }
    }

    pub(crate) fn place_codes(&self, task: TaskId) -> Option<&str> {
        self.has_place_codes.then(|| self.place_codes.of(task)).filter(|codes| !codes.is_empty())
    }

    pub fn of(&self, task: TaskId) -> Option<&Track> {
        self.tracks.get(task.index())
    }

    /// A task's span from its actual start, given the span that a schedule has for it.
    pub fn whole_span(&self, task: TaskId, span: Span) -> Span {
        Span {
            start: self.of(task).and_then(Track::worked).map_or(span.start, |worked| worked.start.min(span.start)),
            ..span
        }
    }

    pub(crate) fn baseline_of(&self, summary: SummaryId) -> Option<Span> {
        Some(self.summary_baselines[summary]).filter(|&span| span != NO_SPAN)
    }

    pub fn ancestors(&self, task: TaskId) -> impl Iterator<Item = SummaryId> {
        std::iter::successors(self.of(task).and_then(|track| track.parent.get()), |&summary| {
            self.summary_parents[summary].get()
        })
    }

    pub fn remarks(&self, task: TaskId) -> impl Iterator<Item = (&str, &str)> {
        self.of(task)
            .into_iter()
            .flat_map(move |_| self.remarks.of(task).lines().filter_map(|line| line.split_once('\t')))
    }
}

fn track(project: &Project, clocks: &Clocks, task: &Task) -> Track {
    let planning = &task.planning;
    let done = |actuals: Actuals| (task.duration - actuals.remaining).max(WorkTime::ZERO);
    let worked = |actuals: Actuals| {
        let data_date = if project.conventions.tool == Tool::P6 { project.data_date } else { None };
        let until = actuals.finish.or(data_date);
        Span {
            start: actuals.start,
            finish: until.unwrap_or(clocks.of(task.calendar).after(actuals.start, done(actuals))).max(actuals.start),
        }
    };
    Track {
        baseline: planning.baseline.map_or(NO_SPAN, |baseline| baseline.span),
        worked: planning.actuals.map_or(NO_SPAN, worked),
        done: if planning.is_done() {
            1.0
        } else {
            planning.actuals.map_or(0.0, |actuals| (done(actuals).0 as f32 / task.duration.0.max(1) as f32).min(0.99))
        },
        parent: planning.parent.into(),
        is_finished: planning.is_done().into(),
        stretches: planning.role.stretches().into(),
        dates_ahead: actual_date_ahead(project, task).map_or(0, |field| 1 + u16::from(field == Field::ActualStart)),
        is_elapsed: (planning.actuals.is_none()
            && task.calendar.is_some_and(|own| project.calendars[own].is_elapsed()))
        .into(),
    }
}

fn remarks(project: &Project, task: &Task) -> String {
    let planning = &task.planning;
    let timescale = project.timescale;
    let constraint = |constraint: &Constraint| {
        let mandatory = if constraint.is_mandatory { ", mandatory" } else { "" };
        let date = words::date_and_time(timescale, constraint.date);
        ("Constraint", format!("{} {date}{mandatory}", constraint.kind.word().replace('-', " ")))
    };
    let code = |&code: &CodeId| {
        let ActivityCode { of_type, value, name } = &project.codes[code];
        (project.code_types[*of_type].as_str(), name.as_ref().unwrap_or(value).clone())
    };
    let remaining = planning
        .actuals
        .filter(|actuals| actuals.finish.is_none())
        .map(|actuals| ("Remaining", timescale.work_in_words(actuals.remaining)));
    let calendar = task.calendar.map(|calendar| ("Calendar", project.calendars[calendar].id.clone()));
    let lines = remaining
        .into_iter()
        .chain(planning.constraints.iter().map(constraint))
        .chain(calendar)
        .chain(planning.codes.iter().map(code));
    let flat = |text: &str, letters| words::clipped(text, letters).replace(['\t', '\n', '\r'], " ");
    lines
        .chain(planning.notes.clone().map(|notes| ("Notes", notes)))
        .map(|(term, text)| format!("{}\t{}\n", flat(term, 24), flat(&text, 300)))
        .collect()
}
