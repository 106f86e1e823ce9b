//! What comes before and after a task: its links, the waits for crews and locations, and the chain back to the start.

use crate::outline::LinkFacts;
use crate::{Board, Piece, words};
use analysis::{Cause, Limit, Reason};
use model::*;

/// A row in a list of related tasks.
pub struct Relation {
    pub name: Piece,
    /// It is empty if it would only repeat the name.
    pub id: String,
    /// How the two are tied, as in `SS +2d` or `Crew: Painters`.
    pub tie: String,
    pub dates: String,
    /// Whether the tie sets the dates of the later of the two.
    pub is_driving: bool,
}

impl Board {
    fn lag_text(&self, link: &LinkFacts) -> String {
        let sign = if link.lag > WorkTime::ZERO { "+" } else { "" };
        match link.lag {
            WorkTime::ZERO => String::new(),
            lag if link.is_elapsed() => format!("{sign}{}ed", words::elapsed_days(lag)),
            lag => format!("{sign}{}", words::short_work(self.outline.timescale, lag)),
        }
    }

    fn link_terms(&self, link: &LinkFacts) -> String {
        format!("{} {}", link.kind().word(), self.lag_text(link)).trim_end().into()
    }

    /// The links from a row that have a summary at either end.
    fn summary_links_from(&self, row: usize) -> impl Iterator<Item = &LinkFacts> {
        let links = &self.outline.summary_links;
        let first = links.partition_point(|link| link.from.index() < row);
        links[first..].iter().take_while(move |link| link.from.index() == row)
    }

    /// The cell of successors, in the notation of the cell of predecessors.
    pub(crate) fn successors_text(&self, node: Node) -> String {
        let outline = &self.outline;
        let row = outline.cell_row(node);
        let own: &[LinkId] = if let Node::Task(task) = node { &outline.links_of[task] } else { &[] };
        let onward = own.iter().map(|&link| &outline.links[link]).filter(|link| link.from.index() == row);
        let text = |link: &LinkFacts| {
            let lag = self.lag_text(link);
            let kind = if link.kind() == LinkKind::FinishStart && lag.is_empty() { "" } else { link.kind().word() };
            format!("{}{kind}{lag}", outline.cells.id(link.to.index()))
        };
        Vec::from_iter(onward.chain(self.summary_links_from(row)).map(text)).join(", ")
    }

    fn relation(&self, node: Node, tie: String, is_driving: bool) -> Relation {
        let outline = &self.outline;
        let (name, id, span) = match node {
            Node::Task(task) => (self.task_piece(task), outline.task_ids.of(task), self.whole_span(task)),
            Node::Summary(id) => {
                (self.summary_piece(id), outline.tracking.summary_ids.of(id), self.plan.summary_spans[id])
            }
        };
        let [start, finish] = [span.start, span.finish].map(|date| words::short_date(outline.timescale, date));
        let dates = if start == finish { start } else { format!("{start} – {finish}") };
        Relation { id: if id == name.0 { String::new() } else { words::clipped(id, 60) }, name, tie, dates, is_driving }
    }

    fn cause_text(&self, cause: Cause) -> String {
        match cause {
            Cause::Link(link) => self.link_terms(&self.outline.links[link]),
            Cause::Summary(summary) => format!("WBS link: {}", self.summary_piece(summary).0),
            Cause::Move(leg) => format!("Crew: {}", self.crew_piece(self.plan.moves[leg].resource).0),
            Cause::Limit(Limit::Resource(crew)) => format!("Crew: {}", self.crew_piece(crew).0),
            Cause::Limit(Limit::Workspace(location)) => format!("Location: {}", self.workspace_piece(location).0),
        }
    }

    /// The task that sets this one's start without a link between the two.
    fn unlinked_driver(&self, task: TaskId) -> Option<(TaskId, Cause)> {
        match self.plan.analyses[task].reason() {
            Reason::After(_, Cause::Link(_)) => None,
            Reason::After(other, cause) => Some((other, cause)),
            _ => None,
        }
    }

    /// A task's predecessors and its successors, each with the driving ones first. They include the task that it waits
    /// for, and those that wait for it, because of a crew or a location.
    pub fn relations(&self, task: TaskId) -> [Vec<Relation>; 2] {
        let outline = &self.outline;
        let [mut before, mut after] = [Vec::new(), Vec::new()];
        for &id in &outline.links_of[task] {
            let link = &outline.links[id];
            let (list, other) = if link.to == task { (&mut before, link.from) } else { (&mut after, link.to) };
            let is_driving = self.plan.driving.get(id.index()) == Some(&1);
            list.push(self.relation(Node::Task(other), self.link_terms(link), is_driving));
        }
        for link in &outline.summary_links {
            if link.to == task {
                before.push(self.relation(outline.node_in_row(link.from.index()), self.link_terms(link), false));
            } else if link.from == task {
                after.push(self.relation(outline.node_in_row(link.to.index()), self.link_terms(link), false));
            }
        }
        if let Some((other, cause)) = self.unlinked_driver(task) {
            before.push(self.relation(Node::Task(other), self.cause_text(cause), true));
        }
        for other in outline.tasks.ids() {
            if let Some((driver, cause)) = self.unlinked_driver(other)
                && driver == task
            {
                after.push(self.relation(Node::Task(other), self.cause_text(cause), true));
            }
        }
        [before, after].map(|list| {
            let (mut driving, others): (Vec<_>, Vec<_>) = list.into_iter().partition(|relation| relation.is_driving);
            driving.extend(others);
            driving
        })
    }

    /// The step of [`Self::chain`] that leads back from a task: the task that sets its start, and how.
    pub fn step_back(&self, task: TaskId) -> Option<Relation> {
        let Reason::After(other, cause) = self.plan.analyses[task].reason() else { return None };
        Some(self.relation(Node::Task(other), self.cause_text(cause), true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::tests::{shed, unlevelled_shed};

    fn listed(board: &Board, id: &str) -> [Vec<String>; 2] {
        let line =
            |row: &Relation| format!("{} {}{}", row.name.0, row.tie, if row.is_driving { " drives" } else { "" });
        let task = board.outline.task_by_id(id, TaskId::default()).unwrap();
        board.relations(task).map(|rows| rows.iter().map(line).collect())
    }

    #[test]
    fn every_tight_link_drives_and_comes_first() {
        let [before, after] = listed(&unlevelled_shed(), "roof");
        assert_eq!(before, ["walls FS drives", "order SS +7d drives", "drain FS"]);
        assert!(after.is_empty());
    }

    #[test]
    fn a_wait_for_a_crew_is_listed_at_both_of_its_ends() {
        let board = shed();
        assert_eq!(listed(&board, "drain")[0], ["walls Crew: Gang drives", "dig FS"]);
        assert_eq!(listed(&board, "walls")[1], ["drain Crew: Gang drives", "roof FS"]);
    }
}
