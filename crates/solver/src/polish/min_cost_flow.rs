//! A flow of least cost along arcs with no limit, by successive shortest paths.

use model::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

ids!(NodeId);

/// Amounts below this are what rounding has left.
const NOTHING: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Arc {
    pub from: NodeId,
    pub to: NodeId,
    /// It must not be negative.
    pub cost: f64,
}

pub struct MinCostFlow<'a> {
    arcs: &'a [Arc],
    leaving: Grouped<NodeId, u32>,
    entering: Grouped<NodeId, u32>,
    pub flows: Vec<f64>,
    /// What each node still has to send, or, if it is negative, can still take.
    excess: IdVec<NodeId, f64>,
    potentials: IdVec<NodeId, f64>,
    /// For the search under way, each node's distance and the arc that it was reached by.
    labels: IdVec<NodeId, (f64, u32)>,
    labelled: Vec<NodeId>,
}

impl<'a> MinCostFlow<'a> {
    /// Sends every node's supply to nodes whose supply is negative. Those may be able to take more than there is.
    /// Returns `None` if some supply has no way to go, or the time is up.
    pub fn solve(supplies: IdVec<NodeId, f64>, arcs: &'a [Arc], has_time: &impl Fn() -> bool) -> Option<Self> {
        let by = |end: fn(&Arc) -> NodeId| Grouped::new(supplies.len(), arcs.iter().map(end).zip(0..));
        let mut flow = Self {
            arcs,
            leaving: by(|arc| arc.from),
            entering: by(|arc| arc.to),
            flows: vec![0.0; arcs.len()],
            potentials: supplies.map(|_| 0.0),
            labels: supplies.map(|_| (f64::INFINITY, 0)),
            labelled: Vec::new(),
            excess: supplies,
        };
        for source in flow.excess.ids() {
            while flow.excess[source] > NOTHING {
                let sink = flow.search(source, true)?;
                flow.augment(source, sink);
                if flow.labelled.len() > 64 && !has_time() {
                    return None;
                }
            }
        }
        Some(flow)
    }

    /// The least cost from `source` to each node, where an arc with flow can also be taken backward for a refund.
    pub fn distances_from(&mut self, source: NodeId) -> IdVec<NodeId, f64> {
        self.search(source, false);
        self.labels.entries().map(|(node, label)| label.0 + self.potentials[node] - self.potentials[source]).collect()
    }

    /// Dijkstra's method, on costs that the potentials keep from being negative. It may stop at the nearest sink.
    fn search(&mut self, source: NodeId, stops_at_sink: bool) -> Option<NodeId> {
        for node in self.labelled.drain(..) {
            self.labels[node].0 = f64::INFINITY;
        }
        self.labels[source].0 = 0.0;
        self.labelled.push(source);
        // Numbers from zero up are in the order of their bits. Of equally near nodes, a sink goes first.
        let mut queue = BinaryHeap::from([Reverse((0, false, source))]);
        while let Some(Reverse((bits, _, node))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if distance > self.labels[node].0 {
                continue;
            }
            if stops_at_sink && self.excess[node] < -NOTHING {
                return Some(node);
            }
            let forward =
                self.leaving[node].iter().map(|&arc| (arc, self.arcs[arc as usize].to, self.arcs[arc as usize].cost));
            let used = self.entering[node].iter().filter(|&&arc| self.flows[arc as usize] > NOTHING);
            let backward = used.map(|&arc| (arc, self.arcs[arc as usize].from, -self.arcs[arc as usize].cost));
            for (arc, next, cost) in forward.chain(backward) {
                let further = distance + (cost + self.potentials[node] - self.potentials[next]).max(0.0);
                if further < self.labels[next].0 {
                    if self.labels[next].0 == f64::INFINITY {
                        self.labelled.push(next);
                    }
                    self.labels[next] = (further, arc);
                    queue.push(Reverse((further.abs().to_bits(), self.excess[next] >= -NOTHING, next)));
                }
            }
        }
        None
    }

    fn augment(&mut self, source: NodeId, sink: NodeId) {
        let reach = self.labels[sink].0;
        for &node in &self.labelled {
            self.potentials[node] += (self.labels[node].0 - reach).min(0.0);
        }
        // Each step is an arc, and whether the path takes it forward.
        let mut path = Vec::new();
        let mut node = sink;
        while node != source {
            let arc = self.labels[node].1 as usize;
            let Arc { from, to, .. } = self.arcs[arc];
            path.push((arc, to == node));
            node = if to == node { from } else { to };
        }
        let undone = path.iter().filter(|step| !step.1).map(|step| self.flows[step.0]);
        let amount = undone.fold(self.excess[source].min(-self.excess[sink]), f64::min);
        for (arc, is_forward) in path {
            self.flows[arc] += if is_forward { amount } else { -amount };
        }
        self.excess[source] -= amount;
        self.excess[sink] += amount;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_choice_is_undone_for_the_sake_of_a_later_source() {
        let arcs = [(0, 2, 1.0), (0, 3, 2.0), (1, 2, 1.0), (1, 3, 9.0)];
        let arcs = arcs.map(|(from, to, cost)| Arc { from: NodeId::new(from), to: NodeId::new(to), cost });
        let flow = MinCostFlow::solve(vec![2.0, 1.0, -2.0, -5.0].into(), &arcs, &|| true).unwrap();
        assert_eq!(flow.flows, [1.0, 1.0, 1.0, 0.0]);
        assert!(MinCostFlow::solve(vec![2.0, 1.0, -1.0, -1.0].into(), &arcs, &|| true).is_none());
    }
}
