//! The import report: the computed dates against the file's own, with a cause for each difference.

use crate::dates::Dates;
use crate::gates::Gate;
use crate::overloads::{Overload, overloads, usage};
use crate::remaining::{Remaining, is_levelled};
use instance::Timing;
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub task: TaskId,
    /// Names the date that differs, such as `early start`. A task has at most one early and one late difference.
    pub date: String,
    pub stored: Instant,
    pub computed: Instant,
    /// A clause that can follow "because".
    pub cause: String,
    /// Whether this only follows from another task's difference.
    pub is_knock_on: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// `compared` counts the unfinished tasks that have dates in the file, and `agreeing` those of them whose dates all
    /// agree.
    pub compared: usize,
    pub agreeing: usize,
    pub finished: usize,
    /// Whether more dates differ than did when the project was opened. Only the editor can know that.
    pub has_edited_dates: bool,
    pub differences: Vec<Difference>,
    /// The overloads at the dates that the file gives.
    pub overloads: Vec<Overload>,
    /// Those of the overloads whose limits look like their tool's default.
    pub default_limits: Vec<Overload>,
    pub notes: Vec<Note>,
}

impl Report {
    /// Returns `None` if the project was not imported.
    pub fn new(project: &Project) -> Result<Option<Self>, Faults> {
        let Some(import) = &project.import else { return Ok(None) };
        let remaining = Remaining::new(project)?;
        let timing = &remaining.timing;
        let dates = Dates::of_remaining(project, &remaining)?;
        let comparison = Comparison::new(project, &remaining, &dates);
        let mut report = Self { notes: import.notes.clone(), ..Self::default() };
        for (id, task) in project.tasks.entries() {
            report.finished += usize::from(task.planning.is_done());
            if comparison.early[id].is_some() {
                let before = report.differences.len();
                report
                    .differences
                    .extend([comparison.early_difference(id), comparison.late_difference(id)].into_iter().flatten());
                report.compared += 1;
                report.agreeing += usize::from(report.differences.len() == before);
            }
        }
        let stored = usage(project, |task| baseline_left(project, &timing.clocks, task));
        report.overloads = overloads(project, timing.clocks.of(None), &stored);
        report.default_limits =
            report.overloads.iter().filter(|overload| overload.has_default_limit(project)).cloned().collect();
        report.notes.extend(comparison.notes_on_fixed_dates());
        report.notes.extend(comparison.note_on_shown_dates(&dates));
        Ok(Some(report))
    }

    /// The parts of the report that a user should be told without asking.
    pub fn warnings(&self, project: &Project) -> Vec<String> {
        const MOST_TOLD: usize = 25;
        let mut warnings: Vec<String> = self.notes.iter().map(Note::to_string).collect();
        let (roots, knock_ons): (Vec<_>, Vec<_>) =
            self.differences.iter().partition(|difference| !difference.is_knock_on);
        if self.agreeing < self.compared {
            warnings.push(format!("{} \"elbowroom inspect\" lists each difference.", self.verdict()));
        }
        warnings.extend(roots.iter().take(MOST_TOLD).map(|difference| difference.in_words(project)));
        let mut following: Vec<TaskId> = knock_ons.iter().map(|difference| difference.task).collect();
        following.dedup();
        if !following.is_empty() {
            warnings.push(format!("These differ only in consequence: {}.", project.listed_tasks(following)));
        }
        warnings
    }

    pub fn overloaded_first(&self, crews: &[ResourceId]) -> Vec<ResourceId> {
        let mut crews = crews.to_vec();
        crews.sort_by_key(|crew| self.overloads.binary_search_by_key(crew, |overload| overload.resource).is_err());
        crews
    }

    pub fn verdict(&self) -> String {
        let [agreeing, compared] = [self.agreeing, self.compared].map(|count| limits::with_commas(count as u64));
        let unfinished = if self.finished > 0 { "unfinished " } else { "" };
        match (self.compared, self.compared - self.agreeing) {
            (0, _) => format!("The file gives no {unfinished}task a date to compare with."),
            (1, 0) => format!("The one {unfinished}task has the dates that are in the file."),
            (_, 0) => format!("All {compared} {unfinished}tasks have the dates that are in the file."),
            _ => format!("The dates of {agreeing} of {compared} {unfinished}tasks agree with the file."),
        }
    }
}

impl Difference {
    pub fn in_words(&self, project: &Project) -> String {
        let [stored, computed] = [self.stored, self.computed].map(|date| project.timescale.instant_in_words(date));
        format!(
            "{}: its {} is {computed}, not {stored} as in the file, because {}.",
            project.task_subject(self.task),
            self.date,
            self.cause
        )
    }
}

/// The part of a task's dates in the file that is still to be worked.
pub fn baseline_left(project: &Project, clocks: &Clocks, task: TaskId) -> Option<Span> {
    let task = &project.tasks[task];
    let span = unfinished_baseline(task)?.span;
    let rest = task.planning.actuals.map(|actuals| clocks.of(task.calendar).after(span.finish, -actuals.remaining));
    Some(Span { start: rest.unwrap_or(span.start), ..span })
}

fn unfinished_baseline(task: &Task) -> Option<Baseline> {
    if task.planning.is_done() { None } else { task.planning.baseline }
}

/// The end of a cause for which the file itself gives no evidence. The fault may then be in the reading.
const UNEXPLAINED: &str = "Elbowroom could not explain why";

/// A task's dates in the file, and as computed.
type StoredAndComputed = Option<[Span; 2]>;

struct Comparison<'a> {
    project: &'a Project,
    remaining: &'a Remaining,
    timing: &'a Timing,
    early: IdVec<TaskId, StoredAndComputed>,
    late: IdVec<TaskId, StoredAndComputed>,
    /// The spans of the work that is left.
    spans: IdVec<TaskId, Span>,
    has_other_finish: bool,
}

impl<'a> Comparison<'a> {
    fn new(project: &'a Project, remaining: &'a Remaining, dates: &Dates) -> Self {
        let timing = &remaining.timing;
        let baseline = |task: TaskId| unfinished_baseline(&project.tasks[task]);
        let early = |task: TaskId| {
            let baseline = baseline(task)?;
            let planned = project.tasks[task].whole_span(dates.planned[task]);
            Some(baseline.early.map_or([baseline.span, planned], |early| [early, dates.early[task]]))
        };
        let early: IdVec<TaskId, StoredAndComputed> = project.tasks.ids().map(early).collect();
        let [stored, computed] = [0, 1]
            .map(|side| early.iter().flatten().map(|pair| timing.clocks.of(None).worked(pair[side].finish)).max());
        Self {
            project,
            remaining,
            timing,
            late: project.tasks.ids().map(|task| Some([baseline(task)?.late?, dates.late[task]])).collect(),
            early,
            spans: remaining.spans_under(project, &dates.planned),
            has_other_finish: stored != computed && project.finish_by.is_none(),
        }
    }

    fn clock(&self, task: TaskId) -> &Clock {
        self.timing.clocks.of(self.project.tasks[task].calendar)
    }

    fn differing(&self, pairs: &IdVec<TaskId, StoredAndComputed>, task: TaskId) -> StoredAndComputed {
        pairs.get(task.index())?.filter(|&[stored, computed]| !self.clock(task).agrees(stored, computed))
    }

    fn differs(&self, pairs: &IdVec<TaskId, StoredAndComputed>, task: TaskId) -> bool {
        self.differing(pairs, task).is_some()
    }

    /// Finds a predecessor, or else a successor, whose dates differ too. The search passes through gates and finished
    /// tasks.
    fn differing_neighbour(
        &self,
        pairs: &IdVec<TaskId, StoredAndComputed>,
        task: TaskId,
        is_before: bool,
    ) -> Option<TaskId> {
        const MOST_SEEN: usize = 10_000;
        let network = &self.timing.network;
        let mut pending = vec![task];
        let mut seen = 0;
        while seen < MOST_SEEN
            && let Some(task) = pending.pop()
        {
            for link in (if is_before { &network.incoming } else { &network.outgoing })[task].iter().take(MOST_SEEN) {
                let link = &self.timing.links[*link];
                let other = if is_before { link.from } else { link.to };
                seen += 1;
                if self.differs(pairs, other) {
                    return Some(other);
                }
                if !self.project.tasks.get(other.index()).is_some_and(is_levelled) {
                    pending.push(other);
                }
            }
        }
        None
    }

    fn difference(
        &self,
        task: TaskId,
        which: &str,
        [stored, computed]: [Span; 2],
        (is_knock_on, cause): (bool, String),
    ) -> Difference {
        let (end, stored, computed) = match self.clock(task).between(stored.start, computed.start) {
            WorkTime::ZERO => ("finish", stored.finish, computed.finish),
            _ => ("start", stored.start, computed.start),
        };
        Difference { task, date: format!("{which}{end}"), stored, computed, cause, is_knock_on }
    }

    /// Gives a cause if the file's start and finish are not as far apart as the computed ones. The flag says whether it
    /// only follows from other tasks' differences.
    fn other_length(&self, task: TaskId, pair: [Span; 2]) -> Option<(bool, String)> {
        if self.project.tasks[task].planning.role.stretches() {
            return Some((
                true,
                "it stretches between other tasks, and their dates or its links give it this span".into(),
            ));
        }
        let [stored, computed] = pair.map(|span| self.clock(task).between(span.start, span.finish));
        let hours = |work: WorkTime| (work.0 as f64 / 0.6).round() / 100.0;
        let what = if self.project.tasks[task].planning.actuals.is_some() {
            "what is done and what remains take"
        } else {
            "its duration is"
        };
        (stored != computed).then(|| {
            (
                false,
                format!(
                    "the file's dates are {} working hours apart on its calendar, but {what} {}, and {UNEXPLAINED}",
                    hours(stored),
                    hours(computed)
                ),
            )
        })
    }

    /// Finds a predecessor, or else a successor, that overlaps the task in the file although a finish-to-start link joins
    /// them. No calendar or scheduling option could give such dates, so they prove that the file is out of date.
    fn overlapping_in_file(
        &self,
        pairs: &IdVec<TaskId, StoredAndComputed>,
        task: TaskId,
        is_before: bool,
    ) -> Option<TaskId> {
        let stored = |task: TaskId| {
            let planning = &self.project.tasks.get(task.index())?.planning;
            let follows_links = planning.actuals.is_none() && planning.constraints.is_empty();
            if follows_links { pairs[task].map(|[stored, _]| stored) } else { None }
        };
        let is_broken = |link: &&Link| {
            let spans = stored(link.from).zip(stored(link.to));
            link.kind == LinkKind::FinishStart
                && link.lag >= WorkTime::ZERO
                && spans.is_some_and(|(from, to)| to.start.day() < from.finish.day())
        };
        let network = &self.timing.network;
        let links = (if is_before { &network.incoming } else { &network.outgoing })[task].iter();
        let link = links.map(|&link| &self.timing.links[link]).find(is_broken)?;
        Some(if is_before { link.from } else { link.to })
    }

    fn starts_before_data_date_in_file(&self, task: TaskId, stored: Span) -> bool {
        let planning = &self.project.tasks[task].planning;
        self.project.conventions.tool == Tool::P6
            && planning.actuals.is_none()
            && planning.constraints.is_empty()
            && self.project.data_date.is_some_and(|now| self.clock(task).between(stored.start, now) > WorkTime::ZERO)
    }

    fn early_difference(&self, task: TaskId) -> Option<Difference> {
        let pair = self.differing(&self.early, task)?;
        let name = |task: TaskId| self.remaining.names(self.project).of(task);
        let by_neighbour = || {
            let is_put_off = self.remaining.overrides[task].as_late_as_possible;
            let after = self
                .differing_neighbour(&self.early, task, true)
                .map(|other| format!("it follows {}, whose dates differ", name(other)));
            let before = || if is_put_off { self.differing_neighbour(&self.early, task, false) } else { None };
            after.or_else(|| {
                before().map(|other| format!("it is as late as possible before {}, whose dates differ", name(other)))
            })
        };
        let by_logic = || {
            if pair[0].start > pair[1].start {
                return format!("the file has it later than its links and constraints require, and {UNEXPLAINED}");
            }
            // A task list's dates were typed, so nothing ever scheduled them.
            let is_typed = self.project.is_from_list();
            if !is_typed && let Some(from) = self.overlapping_in_file(&self.early, task, true) {
                let from = name(from);
                return format!(
                    "the file has it start before its predecessor {from} finishes: it was not rescheduled after a change"
                );
            }
            if self.starts_before_data_date_in_file(task, pair[0]) {
                return "the file has it before the data date, yet not started: it was not rescheduled after a change"
                    .into();
            }
            let links = self.timing.network.incoming[task].iter().map(|&link| &self.timing.links[link]);
            let driver =
                links.map(|link| (self.timing.first_start_by_link(link, self.spans[link.from]), link.from)).max();
            let what = match driver.filter(|&(start, _)| start > self.timing.release(task)) {
                Some((_, from)) => format!("its link from {}", name(from)),
                None => "its constraint, the data date or the project's start".into(),
            };
            let cause = format!("the file has it sooner than {what} allows");
            if is_typed { cause } else { format!("{cause}, and {UNEXPLAINED}") }
        };
        let cause = self
            .other_length(task, pair)
            .or_else(|| Some((true, by_neighbour()?)))
            .unwrap_or_else(|| (false, by_logic()));
        let is_early = self.project.tasks[task].planning.baseline.is_some_and(|baseline| baseline.early.is_some());
        Some(self.difference(task, if is_early { "early " } else { "" }, pair, cause))
    }

    fn late_difference(&self, task: TaskId) -> Option<Difference> {
        let pair = self.differing(&self.late, task)?;
        let is_last = self.timing.network.outgoing[task].is_empty();
        let cause = self.other_length(task, pair).unwrap_or_else(|| match self.differing_neighbour(&self.late, task, false) {
            Some(other) => (true, format!("it leads to {}, whose late dates differ", quoted(&self.project.tasks[other].id))),
            None if self.has_other_finish => (true, "the project's finish differs".into()),
            None if is_last => (false, format!("nothing follows it, yet the file's late dates do not count back from the project's finish, and {UNEXPLAINED}")),
            None => match self.overlapping_in_file(&self.late, task, false) {
                Some(to) => (false, format!("the file has its late finish after the late start of its successor {}: it was not rescheduled after a change", quoted(&self.project.tasks[to].id))),
                None => (false, format!("the file's late dates do not follow from those of its successors, and {UNEXPLAINED}")),
            },
        });
        Some(self.difference(task, "late ", pair, cause))
    }

    fn note_on_shown_dates(&self, dates: &Dates) -> Option<Note> {
        let is_shown_elsewhere = |(id, task): &(TaskId, &Task)| {
            let shown =
                task.planning.baseline.filter(|baseline| baseline.early.is_some() && !self.differs(&self.early, *id));
            !task.planning.is_done()
                && shown.is_some_and(|shown| !self.clock(*id).agrees(shown.span, task.whole_span(dates.planned[*id])))
        };
        let items: Vec<String> =
            self.project.tasks.entries().filter(is_shown_elsewhere).map(|(_, task)| task.id.clone()).collect();
        let text = "The file shows these tasks at other dates than their early ones, as it does after levelling. Those dates are the baseline";
        (!items.is_empty()).then(|| Note { kind: NoteKind::Assumed, text: text.into(), items })
    }

    fn notes_on_fixed_dates(&self) -> Vec<Note> {
        let project = self.project;
        let mut notes = Notes::default();
        let is_fixed = |task: TaskId| self.remaining.overrides[task].fixed.is_some();
        let fate = match project.conventions.fixed_dates {
            FixedDates::Keep => "levelling keeps them, unless fixed dates are set to move",
            FixedDates::Move => "levelling may move them",
        };
        let mut is_any_fixed = false;
        let gates = self.remaining.overrides.iter().filter_map(|date_override| date_override.gate);
        for (id, task) in
            project.tasks.entries().filter(|&(id, _)| is_fixed(id) || self.remaining.overrides[id].latest.is_some())
        {
            let links = self.timing.network.incoming[id].iter().map(|&link| &self.timing.links[link]);
            let start = self.timing.job(id).first_start_from(self.spans[id].start);
            if links
                .map(|link| self.timing.first_start_by_link(link, self.spans[link.from]))
                .any(|allowed| allowed > start)
            {
                notes.about(
                    NoteKind::Assumed,
                    format!("Mandatory or manual dates break the links into these tasks; {fate}"),
                    &task.id,
                );
            } else if is_fixed(id) {
                notes.about(NoteKind::Assumed, format!("These tasks have mandatory or manual dates; {fate}"), &task.id);
            }
            is_any_fixed = true;
        }
        if is_any_fixed {
            let fixed = usage(project, |task| is_fixed(task).then(|| self.spans[task]));
            for overload in overloads(project, self.timing.clocks.of(None), &fixed) {
                let text = format!("Tasks with mandatory or manual dates overlap and overload these resources; {fate}");
                notes.about(NoteKind::Assumed, text, project.resources[overload.resource].label());
            }
        }
        for (summary, _) in gates.filter(|gate| gate.1 == Gate::FirstStart) {
            let text = "In levelling, a link from the start of these summaries counts from the task that starts first in the unlevelled dates";
            notes.about(NoteKind::Approximated, text, &project.summaries[summary].id);
        }
        for link in project.summary_links.iter().filter(|link| project.manual_date_left_by(link).is_some()) {
            let text = "These summaries are scheduled manually, so what follows them goes by their typed dates and not by their tasks";
            notes.about(NoteKind::Assumed, text, project.id_of(link.from));
        }
        notes.into_list()
    }
}
