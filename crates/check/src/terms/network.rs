//! Carries dates along the links and through the outline, forward and backward.
//!
//! A summary hands its dates only to its parent and its children. A link between two large summaries therefore costs
//! no more than any other link, and the depth of the outline does not matter.

use super::project::Terms;
use super::task::{Progress, earlier};
use model::*;

/// Something that has a date of its own in a sweep.
#[derive(Clone, Copy, PartialEq)]
pub enum Event {
    Task(TaskId),
    /// The links into the summary are met, so the tasks under it may start.
    Entry(SummaryId),
    /// The first task under the summary starts.
    Start(SummaryId),
    /// The last task under the summary finishes.
    Finish(SummaryId),
}

impl Event {
    fn left_by(link: &SummaryLink) -> Self {
        match link.from {
            Node::Task(task) => Self::Task(task),
            Node::Summary(summary) if link.kind.leaves_finish() => Self::Finish(summary),
            Node::Summary(summary) => Self::Start(summary),
        }
    }

    fn entered_by(link: &SummaryLink) -> Self {
        match link.to {
            Node::Task(task) => Self::Task(task),
            Node::Summary(summary) => Self::Entry(summary),
        }
    }

    /// The three events of every summary are numbered after the tasks.
    fn id(self, project: &Project) -> EventId {
        let of_summary = |summary: SummaryId, nth: usize| project.tasks.len() + 3 * summary.index() + nth;
        EventId(match self {
            Self::Task(task) => task.index(),
            Self::Entry(summary) => of_summary(summary, 0),
            Self::Start(summary) => of_summary(summary, 1),
            Self::Finish(summary) => of_summary(summary, 2),
        })
    }

    fn all(project: &Project) -> IdVec<EventId, Self> {
        let of_summary = |summary| [Self::Entry(summary), Self::Start(summary), Self::Finish(summary)];
        project.tasks.ids().map(Self::Task).chain(project.summaries.ids().flat_map(of_summary)).collect()
    }
}

#[derive(Clone, Copy)]
struct EventId(usize);

impl Id for EventId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy, Default)]
pub struct SummaryDates {
    /// The latest date that a link into the summary asks for.
    pub entry: Option<Instant>,
    /// The latest `entry` of the summary and of those above it.
    pub inherited_entry: Option<Instant>,
    pub start: Option<Instant>,
    /// The task that makes the start, unless that is an actual start. Of several, the one listed first.
    first_task: Option<TaskId>,
    pub finish: Option<Instant>,
}

/// The dates that links count from.
pub struct Dates {
    /// For a finished task, the instant at which its own predecessors would let it happen.
    pub tasks: IdVec<TaskId, Span>,
    pub summaries: IdVec<SummaryId, SummaryDates>,
}

impl Dates {
    /// The first date that a link allows for the end that it enters.
    #[inline]
    pub fn allowed_by(&self, terms: &Terms, link: &SummaryLink) -> Option<Instant> {
        let leaves = match link.from {
            Node::Task(task) => self.tasks[task].left_by(link.kind),
            Node::Summary(summary) if link.kind.leaves_finish() => self.summaries[summary].finish?,
            Node::Summary(summary) => self.summaries[summary].start?,
        };
        Some(terms.clocks.of(link.calendar).after(leaves, link.lag))
    }

    fn roll_up_start(&mut self, summary: SummaryId, start: Instant, task: TaskId) {
        let dates = &mut self.summaries[summary];
        if dates.start.zip(dates.first_task).is_none_or(|first| (start, task) < first) {
            dates.start = Some(start);
            dates.first_task = Some(task);
        }
    }

    fn roll_up_finish(&mut self, summary: SummaryId, finish: Option<Instant>) {
        self.summaries[summary].finish = self.summaries[summary].finish.max(finish);
    }
}

pub struct Network<'t> {
    terms: &'t Terms<'t>,
    /// The links that hold between scheduled dates, by the event that they enter.
    incoming: Grouped<EventId, SummaryLink>,
    /// Each event comes after all that its date depends on.
    order: Vec<Event>,
}

impl<'t> Network<'t> {
    pub fn new(terms: &'t Terms<'t>) -> Result<Self, Fault> {
        let project = terms.project;
        let events = Event::all(project);
        let links: Vec<_> = project.all_links().filter_map(|(link, _)| terms.between_scheduled_dates(link)).collect();
        let incoming =
            Grouped::new(events.len(), links.iter().map(|link| (Event::entered_by(link).id(project), *link)));
        let mut network = Self { terms, incoming, order: Vec::new() };
        let mut steps = network.steps_in_outline();
        steps.extend(links.iter().map(|link| [Event::left_by(link), Event::entered_by(link)]));
        network.order = in_order(project, &events, &steps)?;
        Ok(network)
    }

    /// The pairs of events in which the second depends on the first because of the outline.
    fn steps_in_outline(&self) -> Vec<[Event; 2]> {
        let project = self.terms.project;
        let mut steps = Vec::new();
        for task in project.tasks.ids() {
            let event = Event::Task(task);
            steps.extend(self.summary_that_holds_back(task).map(|parent| [Event::Entry(parent), event]));
            steps.extend(self.summary_started_by(task).map(|parent| [event, Event::Start(parent)]));
            steps.extend(self.summary_finished_by(task).map(|parent| [event, Event::Finish(parent)]));
        }
        for (id, summary) in project.summaries.entries() {
            let Some(parent) = summary.parent else { continue };
            steps.push([Event::Entry(parent), Event::Entry(id)]);
            steps.push([Event::Finish(id), Event::Finish(parent)]);
            if self.terms.actual_starts[parent].is_none() {
                steps.push([Event::Start(id), Event::Start(parent)]);
            }
        }
        steps
    }

    fn counting_parent(&self, task: TaskId) -> Option<SummaryId> {
        let task = &self.terms.project.tasks[task];
        if task.counts_in_summaries() { task.planning.parent } else { None }
    }

    /// The task's parent, if the links into that summary and into those above it apply to the task.
    pub fn summary_that_holds_back(&self, task: TaskId) -> Option<SummaryId> {
        if self.terms.heeds_predecessors(task) { self.counting_parent(task) } else { None }
    }

    /// The task's parent, unless that has an actual start.
    fn summary_started_by(&self, task: TaskId) -> Option<SummaryId> {
        self.counting_parent(task).filter(|&parent| self.terms.actual_starts[parent].is_none())
    }

    /// The task's parent, unless only the task's actual finish counts for it.
    fn summary_finished_by(&self, task: TaskId) -> Option<SummaryId> {
        let is_past = self.terms.tasks[task].progress == Progress::Finished && !self.terms.retains_logic();
        if is_past { None } else { self.counting_parent(task) }
    }

    /// The first start that the task's release and its links allow.
    pub fn first_start(&self, dates: &Dates, task: TaskId) -> Instant {
        let terms = self.terms;
        let entry = self.summary_that_holds_back(task).and_then(|parent| dates.summaries[parent].inherited_entry);
        let mut start = entry.map_or(terms.tasks[task].release, |entry| entry.max(terms.tasks[task].release));
        for link in &self.incoming[Event::Task(task).id(terms.project)] {
            if let Some(date) = dates.allowed_by(terms, link) {
                start = start.max(terms.start_to_enter_at(task, link.kind, date));
            }
        }
        if terms.tasks[task].waits_for_working_time() { terms.clock(task).next_working(start) } else { start }
    }

    /// Dates everything, predecessors first. `place` gives the span of each task that a schedule places.
    pub fn forward(&self, mut place: impl FnMut(&Dates, TaskId) -> Span) -> Dates {
        let mut dates = self.actual_dates();
        let project = self.terms.project;
        for &event in &self.order {
            match event {
                Event::Task(task) => {
                    let span = match self.terms.tasks[task].is_scheduled() {
                        true => place(&dates, task),
                        false => Span::at(self.first_start(&dates, task)),
                    };
                    dates.tasks[task] = span;
                    if let Some(parent) = self.summary_started_by(task) {
                        dates.roll_up_start(parent, span.start, task);
                    }
                    if let Some(parent) = self.summary_finished_by(task) {
                        dates.roll_up_finish(parent, Some(span.finish));
                    }
                }
                Event::Entry(summary) => {
                    let links = self.incoming[event.id(project)].iter();
                    let by_links = links.filter_map(|link| dates.allowed_by(self.terms, link)).max();
                    let entry = dates.summaries[summary].entry.max(by_links);
                    let parent = project.summaries[summary].parent;
                    let above = parent.and_then(|parent| dates.summaries[parent].inherited_entry);
                    dates.summaries[summary].entry = entry;
                    dates.summaries[summary].inherited_entry = entry.max(above);
                }
                Event::Start(summary) => {
                    let SummaryDates { start, first_task, .. } = dates.summaries[summary];
                    if let Some(parent) = project.summaries[summary].parent
                        && self.terms.actual_starts[parent].is_none()
                        && let Some((start, task)) = start.zip(first_task)
                    {
                        dates.roll_up_start(parent, start, task);
                    }
                }
                Event::Finish(summary) => {
                    if let Some(parent) = project.summaries[summary].parent {
                        dates.roll_up_finish(parent, dates.summaries[summary].finish);
                    }
                }
            }
        }
        dates
    }

    /// What progress alone says of the summaries.
    fn actual_dates(&self) -> Dates {
        let terms = self.terms;
        let of_summary = |summary| SummaryDates {
            start: terms.actual_starts[summary],
            finish: terms.actual_finishes[summary],
            ..SummaryDates::default()
        };
        let mut summaries: IdVec<SummaryId, _> = terms.project.summaries.ids().map(of_summary).collect();
        for &link in &terms.project.summary_links {
            if let Node::Summary(summary) = link.to {
                summaries[summary].entry = summaries[summary].entry.max(terms.allowed_by_actual_date(link));
            }
        }
        Dates { tasks: IdVec::filled(terms.tasks.len(), Span::default()), summaries }
    }

    /// Visits every event, successors first.
    ///
    /// `settle` is given the last date that the event's successors allow, if it has any, and returns the date that
    /// its predecessors must allow. The date of a task is its start.
    pub fn backward(&self, early: &Dates, mut settle: impl FnMut(Event, Option<Instant>) -> Option<Instant>) {
        let terms = self.terms;
        let project = terms.project;
        let mut limits = Limits { project, dates: Event::all(project).map(|_| None) };
        // The tasks under a summary are no open ends if a link leaves it, even a link that holds nothing back.
        let leaves_tasks =
            |link: &&SummaryLink| matches!(link.from, Node::Summary(_)) && project.manual_date_left_by(link).is_none();
        for link in project.summary_links.iter().filter(leaves_tasks) {
            limits.lower(Event::left_by(link), Instant::NEVER);
        }
        for &event in self.order.iter().rev() {
            if let Event::Task(task) = event
                && let Some(finish) = self.summary_finished_by(task).and_then(|parent| limits.of(Event::Finish(parent)))
            {
                limits.lower(event, terms.finishing_at(task, finish).start);
            }
            let date = settle(event, limits.of(event));
            if let Event::Finish(summary) = event {
                let above = project.summaries[summary].parent.and_then(|parent| limits.of(Event::Finish(parent)));
                limits.dates[event.id(project)] = earlier(date, above);
            }
            let Some(date) = date else { continue };
            let (span, parent) = match event {
                Event::Task(task) => (terms.starting_at(task, date), self.summary_that_holds_back(task)),
                Event::Entry(summary) => (Span::at(date), project.summaries[summary].parent),
                Event::Start(summary) => {
                    if let Some(task) = early.summaries[summary].first_task {
                        limits.lower(Event::Task(task), terms.starting_at(task, date).start);
                    }
                    continue;
                }
                Event::Finish(_) => continue,
            };
            if let Some(parent) = parent {
                limits.lower(Event::Entry(parent), date);
            }
            for link in &self.incoming[event.id(project)] {
                limits.lower(Event::left_by(link), last_date_before(terms, link, span));
            }
        }
    }
}

/// The last date that the successors seen so far allow each event.
struct Limits<'p> {
    project: &'p Project,
    dates: IdVec<EventId, Option<Instant>>,
}

impl Limits<'_> {
    fn of(&self, event: Event) -> Option<Instant> {
        self.dates[event.id(self.project)]
    }

    fn lower(&mut self, event: Event, date: Instant) {
        self.dates[event.id(self.project)] = earlier(self.of(event), Some(date));
    }
}

/// The last date that a link allows the event that it leaves. As in P6 and MS Project, the lag is counted back from
/// the date that the successor shows, such as Friday 17:00, although Monday 08:00 would do as well.
fn last_date_before(terms: &Terms, link: &SummaryLink, successor: Span) -> Instant {
    let clock = terms.clocks.of(link.calendar);
    let enters = if link.kind.enters_finish() { successor.finish } else { successor.start };
    let leaves = if link.lag == WorkTime::ZERO { enters } else { clock.start_at(clock.worked(enters) - link.lag) };
    match link.from {
        Node::Task(task) if link.kind.leaves_finish() => terms.finishing_at(task, leaves).start,
        Node::Task(task) => terms.starting_at(task, leaves).start,
        Node::Summary(_) => leaves,
    }
}

/// Sorts the events so that the first of each step comes before the second.
fn in_order(project: &Project, events: &IdVec<EventId, Event>, steps: &[[Event; 2]]) -> Result<Vec<Event>, Fault> {
    let followers = Grouped::new(events.len(), steps.iter().map(|[from, to]| (from.id(project), to.id(project))));
    let mut waiting = events.map(|_| 0u32);
    for &follower in followers.items() {
        waiting[follower] += 1;
    }
    let mut ready: Vec<EventId> = events.ids().rev().filter(|&event| waiting[event] == 0).collect();
    let mut order = Vec::with_capacity(events.len());
    while let Some(event) = ready.pop() {
        order.push(events[event]);
        for &follower in &followers[event] {
            waiting[follower] -= 1;
            if waiting[follower] == 0 {
                ready.push(follower);
            }
        }
    }
    // Every cycle passes through a task, because only tasks lead from a summary's entry to its start or finish.
    match project.tasks.ids().find(|&task| waiting[Event::Task(task).id(project)] > 0) {
        None => Ok(order),
        Some(task) => {
            let item = project.task_subject(task);
            let cause = "it waits for a cycle of links, counting those on summaries";
            Err(Fault::new(Code::Cycle, item, cause, "Remove or reverse one of these links"))
        }
    }
}
