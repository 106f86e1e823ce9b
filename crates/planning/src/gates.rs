//! Turns links on summaries into links on *gates*, which are milestones that stand for a summary's start or finish.
//!
//! Linking every task under one summary to every task under another would take a link for each pair.

use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// No task under the summary starts before this gate.
    Entry,
    /// This gate is at the first start under the summary, so the earliest of its links decides, and not the latest.
    FirstStart,
    LastFinish,
}

#[derive(Default)]
pub struct Gates {
    /// The gates take the task ids that follow the project's own.
    pub gates: Vec<(SummaryId, Gate)>,
    pub links: Vec<Link>,
    /// The links that leave manually scheduled summaries, each with the date that it counts from. They need no gate to
    /// leave from, so their `from` means nothing.
    pub dated_links: Vec<(Instant, Link)>,
}

impl Gates {
    pub fn new(project: &Project) -> Self {
        let mut all = Self::default();
        if project.summary_links.is_empty() {
            return all;
        }
        let counts = |task: TaskId| project.tasks[task].counts_in_summaries();
        let holds_tasks = project.rolled_up(|task| counts(task).then(Span::default));
        let mut positions = FxHashMap::default();
        let mut task_for = |node: Node, gate: Gate| match node {
            Node::Task(task) => Some(task),
            Node::Summary(summary) => holds_tasks[summary].map(|_| {
                *positions.entry((summary, gate)).or_insert_with(|| {
                    all.gates.push((summary, gate));
                    TaskId::new(project.tasks.len() + all.gates.len() - 1)
                })
            }),
        };
        for link in &project.summary_links {
            let exit = if link.kind.leaves_finish() { Gate::LastFinish } else { Gate::FirstStart };
            if let Some(date) = project.manual_date_left_by(link) {
                all.dated_links.extend(task_for(link.to, Gate::Entry).map(|to| (date, link.between(to, to))));
            } else if let (Some(from), Some(to)) = (task_for(link.from, exit), task_for(link.to, Gate::Entry)) {
                all.links.push(link.between(from, to));
            }
        }
        let gated: FxHashSet<SummaryId> = all.gates.iter().map(|gate| gate.0).collect();
        for task in project.tasks.ids().filter(|&task| counts(task)) {
            for summary in project.ancestors(Node::Task(task)).filter(|summary| gated.contains(summary)) {
                let gate = |gate| positions.get(&(summary, gate)).copied();
                let link = |from, to, kind| Link { from, to, kind, ..Link::default() };
                if let Some(entry) = gate(Gate::Entry) {
                    all.links.push(link(entry, task, LinkKind::FinishStart));
                }
                if let Some(first_start) = gate(Gate::FirstStart) {
                    all.links.push(link(task, first_start, LinkKind::StartStart));
                }
                if let Some(last_finish) = gate(Gate::LastFinish) {
                    all.links.push(link(task, last_finish, LinkKind::FinishStart));
                }
            }
        }
        all
    }
}
