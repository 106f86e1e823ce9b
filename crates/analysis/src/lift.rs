//! From the analysis of the work that is left to that of the whole project.

use crate::analysis::Analysis;
use crate::reason::{Cause, Reason, Why};
use model::*;
use planning::{Dates, Lowering, Source};

impl Analysis {
    /// Restates the analysis for the project's own tasks. If `unlevelled` dates are given, the float is theirs, as the
    /// planner's tool shows it.
    pub fn lifted(self, lowering: &Lowering, spans: &IdVec<TaskId, Span>, unlevelled: Option<&Dates>) -> Self {
        let project = lowering.project;
        let started_links = std::cell::LazyCell::new(|| StartedLinks::new(project));
        let why = |task: TaskId| {
            let own =
                |&other: &TaskId| if let Source::Task(task) = lowering.source_of(other) { Some(task) } else { None };
            let reason = match self.lifted_reason(lowering, task, unlevelled.is_some()) {
                Reason::Constraint => started_links.link_that_holds(task, spans[task]).unwrap_or(Reason::Constraint),
                reason => reason,
            };
            Why { reason, others: self.whys[task].others.iter().filter_map(own).collect(), ..self.whys[task] }
        };
        let is_open =
            |task: TaskId| !project.tasks[task].planning.is_done() && !project.tasks[task].planning.role.stretches();
        let slack = |task: TaskId| {
            if !is_open(task) {
                (WorkTime::ENDLESS, spans[task])
            } else if let Some(dates) = unlevelled {
                (dates.total_float[task], dates.late[task])
            } else {
                (self.total_float[task], Span { start: self.late_start[task], finish: self.late_finish[task] })
            }
        };
        let (total_float, late): (Vec<_>, Vec<_>) = project.tasks.ids().map(slack).unzip();
        let free_float = |(task, &total): (TaskId, &WorkTime)| self.free_float[task].min(total.max(WorkTime::ZERO));
        let mut whys: IdVec<TaskId, Why> = project.tasks.ids().map(why).collect();
        prefer_links_to_late_work(project, spans, &mut whys);
        Self {
            driving: driving_links(project, &lowering.timing.clocks, spans, &whys),
            whys,
            waits: project.tasks.ids().map(|task| self.waits[task]).collect(),
            free_float: project.tasks.ids().zip(&total_float).map(free_float).collect(),
            total_float: total_float.into(),
            late_start: late.iter().map(|span| span.start).collect(),
            late_finish: late.iter().map(|span| span.finish).collect(),
        }
    }

    fn lifted_reason(&self, lowering: &Lowering, id: TaskId, is_unlevelled: bool) -> Reason {
        let project = lowering.project;
        let task = &lowering.project.tasks[id];
        let first = lowering.timing.tasks[id].not_before;
        let by_date = || {
            if first <= Some(project.timescale.origin()) && task.planning.actuals.is_none() {
                Reason::ProjectStart
            } else if first == project.data_date {
                Reason::DataDate
            } else if first == project.frozen_until {
                Reason::AfterFreeze
            } else if task.planning.actuals.is_some() {
                Reason::UnderWay
            } else if first == task.not_before {
                Reason::NotBefore
            } else {
                let mut summaries = project.ancestors(Node::Task(id));
                let holder = summaries.find(|&summary| project.summaries[summary].not_before == first);
                holder.map_or(Reason::Constraint, Reason::SummaryDate)
            }
        };
        if task.planning.is_done() {
            return Reason::Finished;
        }
        if task.planning.role.stretches() {
            return Reason::Stretches;
        }
        match self.whys[id].reason {
            Reason::Pin if task.pinned.is_none() => Reason::Fixed,
            Reason::Pin if task.planning.is_frozen => Reason::Frozen,
            Reason::Pin => Reason::Pin,
            _ if is_unlevelled && task.planning.delay > WorkTime::ZERO && task.planning.actuals.is_none() => {
                Reason::Delay
            }
            Reason::NotBefore if task.planning.as_late_as_possible && task.planning.actuals.is_none() => {
                Reason::AsLateAsPossible
            }
            Reason::NotBefore | Reason::ProjectStart => by_date(),
            Reason::After(other, cause) => self.follow(lowering, other, cause).unwrap_or(Reason::Constraint),
            reason => reason,
        }
    }

    /// Follows a reason back through the milestones that stand for summaries, to the task behind them.
    fn follow(&self, lowering: &Lowering, mut other: TaskId, mut cause: Cause) -> Option<Reason> {
        let mut by_summary = None;
        loop {
            match (lowering.source_of(other), self.whys[other].reason) {
                (Source::Summary(summary), Reason::After(before, _)) => {
                    other = before;
                    by_summary = by_summary.or(Some(summary));
                }
                (Source::Summary(_), _) => return None,
                (Source::Task(task), _) => {
                    if let Cause::Link(link) = cause {
                        cause = by_summary.map(Cause::Summary).or(lowering.source_of_link(link).map(Cause::Link))?;
                    }
                    return Some(Reason::After(task, cause));
                }
            }
        }
    }
}

/// A task that is as late as possible explains nothing about its successors. So where another link into one of them is
/// just as tight, that link becomes its reason.
fn prefer_links_to_late_work(project: &Project, spans: &IdVec<TaskId, Span>, whys: &mut IdVec<TaskId, Why>) {
    if whys.iter().all(|why| why.reason != Reason::AsLateAsPossible) {
        return;
    }
    let clocks = Clocks::new(project);
    let mut tasks = Vec::from_iter(project.tasks.ids());
    let links = Grouped::new(project.tasks.len(), project.links.entries().map(|(id, link)| (link.to, id)));
    let mut is_put_off = whys.map(|why| why.reason == Reason::AsLateAsPossible);
    tasks.sort_by_key(|&task| (spans[task].start, spans[task].finish));
    for task in tasks {
        is_put_off[task] |= matches!(whys[task].reason, Reason::After(other, Cause::Link(_)) if is_put_off[other]);
        let holds = |&&id: &&LinkId| {
            let link = &project.links[id];
            let from = spans[project.links[id].from];
            let leaves = if link.kind.leaves_finish() { from.finish } else { from.start };
            !is_put_off[link.from] && is_tight(project, &clocks, link, leaves, spans[task])
        };
        if is_put_off[task]
            && let Some(&link) = links[task].iter().find(holds)
        {
            whys[task].reason = Reason::After(project.links[link].from, Cause::Link(link));
            is_put_off[task] = false;
        }
    }
}

/// A task has one reason, but several links into it may be just as tight.
fn driving_links(
    project: &Project,
    clocks: &Clocks,
    spans: &IdVec<TaskId, Span>,
    whys: &IdVec<TaskId, Why>,
) -> IdVec<LinkId, bool> {
    let drives = |(id, link): (LinkId, &Link)| {
        let [from, to] = [link.from, link.to].map(|task| &project.tasks[task]);
        let leaves = from.whole_span(spans[link.from]).left_by(link.kind);
        let is_held = !to.planning.is_done() && !from.planning.role.stretches();
        whys[link.to].reason == Reason::After(link.from, Cause::Link(id))
            || is_held && is_tight(project, clocks, link, leaves, spans[link.to])
    };
    project.links.entries().map(drives).collect()
}

/// Whether the successor could start no sooner than `span`, given that the link leaves its predecessor at `leaves`.
fn is_tight(project: &Project, clocks: &Clocks, link: &Link, leaves: Instant, span: Span) -> bool {
    let allowed = clocks.of(link.calendar).after(leaves, link.lag);
    let enters = if link.kind.enters_finish() { span.finish } else { span.start };
    clocks.of(project.tasks[link.to].calendar).between(allowed, enters) == WorkTime::ZERO
}

/// The links from work that has started. The solver is given only the dates that they come to.
struct StartedLinks<'p> {
    project: &'p Project,
    clocks: Clocks,
    links: Grouped<TaskId, LinkId>,
}

impl<'p> StartedLinks<'p> {
    fn new(project: &'p Project) -> Self {
        let links = project.links.entries().filter(|(_, link)| project.tasks[link.from].planning.actuals.is_some());
        let links = Grouped::new(project.tasks.len(), links.map(|(id, link)| (link.to, id)));
        Self { project, clocks: Clocks::new(project), links }
    }

    fn link_that_holds(&self, task: TaskId, span: Span) -> Option<Reason> {
        self.links[task].iter().find_map(|&id| {
            let link = &self.project.links[id];
            let actuals = self.project.tasks[link.from].planning.actuals?;
            let happened = if link.kind.leaves_finish() { actuals.finish? } else { actuals.start };
            is_tight(self.project, &self.clocks, link, happened, span)
                .then_some(Reason::After(link.from, Cause::Link(id)))
        })
    }
}
