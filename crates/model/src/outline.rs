//! Walks a project's outline of summaries and tasks.

use crate::*;

impl Project {
    pub fn parent_of(&self, node: Node) -> Option<SummaryId> {
        match node {
            Node::Task(task) => self.tasks[task].planning.parent,
            Node::Summary(summary) => self.summaries[summary].parent,
        }
    }

    /// The summaries above a row, from its parent up.
    pub fn ancestors(&self, node: Node) -> impl Iterator<Item = SummaryId> + Clone {
        std::iter::successors(self.parent_of(node), |&summary| self.summaries[summary].parent)
    }

    pub fn id_of(&self, node: Node) -> &str {
        match node {
            Node::Task(task) => &self.tasks[task].id,
            Node::Summary(summary) => &self.summaries[summary].id,
        }
    }

    pub fn label_of(&self, node: Node) -> &str {
        match node {
            Node::Task(task) => self.tasks[task].label(),
            Node::Summary(summary) => self.summaries[summary].label(),
        }
    }

    /// Files a link under `links` or `summary_links`, as its ends require.
    pub fn add_link(&mut self, link: SummaryLink, percent: Option<i16>) {
        match (link.from, link.to) {
            (Node::Task(from), Node::Task(to)) => {
                self.links.push(Link { percent, ..link.between(from, to) });
            }
            _ => self.summary_links.push(link),
        }
    }

    /// Every link with its percentage. The links between tasks come first.
    pub fn all_links(&self) -> impl Iterator<Item = (SummaryLink, Option<i16>)> + Clone {
        let widened = |&Link { from, to, kind, lag, calendar, percent }: &Link| {
            (SummaryLink { from: Node::Task(from), to: Node::Task(to), kind, lag, calendar }, percent)
        };
        self.links.iter().map(widened).chain(self.summary_links.iter().map(|&link| (link, None)))
    }

    /// The rows from top to bottom, each with its depth from 0. A summary stands where its first task is listed,
    /// and one with no task under it has no row.
    pub fn outline(&self) -> Vec<(Node, usize)> {
        let mut rows = Vec::new();
        let mut is_listed = IdVec::<SummaryId, bool>::filled(self.summaries.len(), false);
        let slot = |parent: Option<SummaryId>| SummaryId::new(parent.map_or(0, |parent| parent.index() + 1));
        for task in self.tasks.ids().map(Node::Task) {
            let new = self.ancestors(task).take_while(|&summary| !std::mem::replace(&mut is_listed[summary], true));
            rows.extend(new.map(Node::Summary).chain([task]).map(|node| (slot(self.parent_of(node)), node)));
        }
        let children = Grouped::new(self.summaries.len() + 1, rows.iter().copied());
        let mut ordered = Vec::with_capacity(rows.len());
        let mut path = vec![children[slot(None)].iter()];
        while let Some(siblings) = path.last_mut() {
            let Some(&node) = siblings.next() else {
                path.pop();
                continue;
            };
            ordered.push((node, path.len() - 1));
            if let Node::Summary(summary) = node {
                path.push(children[slot(Some(summary))].iter());
            }
        }
        ordered
    }

    /// For each summary, the span over those that are given for the tasks under it.
    pub fn rolled_up(&self, span_of: impl Fn(TaskId) -> Option<Span>) -> IdVec<SummaryId, Option<Span>> {
        let mut spans = IdVec::<SummaryId, Option<Span>>::filled(self.summaries.len(), None);
        for node in self.tasks.ids().map(Node::Task).chain(self.summaries.ids().rev().map(Node::Summary)) {
            let Some(parent) = self.parent_of(node) else { continue };
            let span = match node {
                Node::Task(task) => span_of(task),
                Node::Summary(summary) => spans[summary],
            };
            spans[parent] = span.into_iter().chain(spans[parent]).reduce(Span::union);
        }
        spans
    }
}
