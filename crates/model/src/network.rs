//! The links as a graph: who follows whom, an order that respects them, and the cycles that prevent one.

use crate::{Grouped, IdVec, Link, LinkId, TaskId};
use std::collections::VecDeque;

pub struct Network {
    pub incoming: Grouped<TaskId, LinkId>,
    pub outgoing: Grouped<TaskId, LinkId>,
    /// The tasks with predecessors first. Tasks on or after a cycle are missing.
    pub order: Vec<TaskId>,
}

impl Network {
    pub fn new(task_count: usize, links: &IdVec<LinkId, Link>) -> Self {
        let incoming = Grouped::new(task_count, links.entries().map(|(id, link)| (link.to, id)));
        let outgoing = Grouped::new(task_count, links.entries().map(|(id, link)| (link.from, id)));
        let mut waiting = IdVec::<TaskId, u32>::filled(task_count, 0);
        links.iter().for_each(|link| waiting[link.to] += 1);
        // The walk is depth first, so that the order stays close to the order in memory.
        let mut ready: Vec<TaskId> = waiting.ids().rev().filter(|&task| waiting[task] == 0).collect();
        let mut order = Vec::with_capacity(task_count);
        while let Some(task) = ready.pop() {
            order.push(task);
            for &link in &outgoing[task] {
                let next = links[link].to;
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(next);
                }
            }
        }
        Self { incoming, outgoing, order }
    }

    /// One shortest cycle, in link order, through each set of tasks that all lead to each other.
    pub fn cycles(&self, task_count: usize, links: &IdVec<LinkId, Link>) -> Vec<Vec<TaskId>> {
        if self.order.len() == task_count {
            return Vec::new();
        }
        let components = self.components(task_count, links);
        let mut is_component_seen = IdVec::<TaskId, bool>::filled(task_count, false);
        let mut came_from = IdVec::filled(task_count, None);
        components
            .ids()
            .filter(|&task| !std::mem::replace(&mut is_component_seen[components[task]], true))
            .filter_map(|task| self.shortest_cycle(task, links, &components, &mut came_from))
            .collect()
    }

    /// For each task, one task that stands for its strongly connected component (Kosaraju).
    fn components(&self, task_count: usize, links: &IdVec<LinkId, Link>) -> IdVec<TaskId, TaskId> {
        let mut visited = IdVec::<TaskId, bool>::filled(task_count, false);
        let mut finished = Vec::new();
        let mut path = Vec::new();
        for root in visited.ids() {
            if !std::mem::replace(&mut visited[root], true) {
                path.push((root, self.outgoing[root].iter()));
            }
            while let Some((task, rest)) = path.last_mut() {
                match rest.next().map(|&link| links[link].to) {
                    Some(next) if std::mem::replace(&mut visited[next], true) => {}
                    Some(next) => path.push((next, self.outgoing[next].iter())),
                    None => {
                        finished.push(*task);
                        path.pop();
                    }
                }
            }
        }
        let mut components = IdVec::<TaskId, Option<TaskId>>::filled(task_count, None);
        for &root in finished.iter().rev() {
            let mut pending = vec![root];
            while let Some(task) = pending.pop() {
                if components[task].is_none() {
                    components[task] = Some(root);
                    pending.extend(self.incoming[task].iter().map(|&link| links[link].from));
                }
            }
        }
        components.map(|component| component.unwrap_or_default())
    }

    fn shortest_cycle(
        &self,
        first: TaskId,
        links: &IdVec<LinkId, Link>,
        components: &IdVec<TaskId, TaskId>,
        came_from: &mut IdVec<TaskId, Option<TaskId>>,
    ) -> Option<Vec<TaskId>> {
        let mut queue = VecDeque::from([first]);
        while let Some(task) = queue.pop_front() {
            for next in self.outgoing[task].iter().map(|&link| links[link].to) {
                if next == first {
                    let mut cycle: Vec<TaskId> = std::iter::successors(Some(task), |&step| came_from[step]).collect();
                    cycle.reverse();
                    return Some(cycle);
                }
                if components[next] == components[first] && came_from[next].is_none() {
                    came_from[next] = Some(task);
                    queue.push_back(next);
                }
            }
        }
        None
    }
}
