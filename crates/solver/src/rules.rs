//! The priority rules, their chains, and the order in which they put the tasks.

use crate::problem::Problem;
use crate::successors;
use model::*;
use serde::{Deserialize, Serialize};
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rule {
    Mdr,
    Lft,
    Lst,
    Mslk,
    Mts,
    Grpw,
    Wrup,
}

impl Keyword for Rule {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("mdr", Self::Mdr),
        ("lft", Self::Lft),
        ("lst", Self::Lst),
        ("mslk", Self::Mslk),
        ("mts", Self::Mts),
        ("grpw", Self::Grpw),
        ("wrup", Self::Wrup),
    ];
}

impl Rule {
    /// The rule of a chain that has just one.
    pub fn of_chain(chain: &Chain) -> Option<Self> {
        if let [rule] = chain.0[..] { Some(rule) } else { None }
    }

    /// Each task's sort key, where smaller keys go first. `mdr` has none, because it depends on what has been placed.
    fn keys(self, problem: &Problem) -> Option<IdVec<TaskId, f64>> {
        let timing = &*problem.timing;
        let path = &problem.critical_path;
        let by_successors = |weight: &dyn Fn(TaskId, &[TaskId]) -> f64| {
            let direct = successors::direct(&problem.timing);
            timing.tasks.ids().map(|task| -weight(task, &direct[task])).collect()
        };
        Some(match self {
            Self::Mdr => return None,
            Self::Lft => path.late.map(|span| span.finish.0 as f64),
            Self::Lst => path.late.map(|span| span.start.0 as f64),
            Self::Mslk => path.total_float.map(|float| float.0 as f64),
            Self::Mts => successors::count_all(&problem.timing).map(|count| -count),
            Self::Grpw => by_successors(&|task, next| {
                next.iter().chain([&task]).map(|&t| timing.tasks[t].duration.0 as f64).sum()
            }),
            Self::Wrup => by_successors(&|task, next| {
                let needs = problem.needs[task].iter().filter(|need| need.units > 0.0);
                let share: f64 = needs.map(|need| need.units / problem.resources[need.resource].capacity).sum();
                0.7 * next.len() as f64 + 0.3 * share
            }),
        })
    }
}

/// Priority rules, each breaking the ties of the one before. Parsed from text such as `mdr,mslk`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain(Vec<Rule>);

impl From<Rule> for Chain {
    fn from(rule: Rule) -> Self {
        Self(vec![rule])
    }
}

impl FromStr for Chain {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut rules = Vec::new();
        for word in text.split(',') {
            let unknown =
                || format!("{} is not a rule; use one or more of {}, joined by commas", quoted(word), Rule::listed());
            let rule = Rule::parse(word).ok_or_else(unknown)?;
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
        Ok(Self(rules))
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().map(|rule| rule.word()).collect::<Vec<_>>().join(","))
    }
}

ids!(Rank);

/// The tasks sorted by all the rules of a chain except `mdr`.
pub struct Ranking {
    pub(crate) tasks: IdVec<Rank, TaskId>,
    pub(crate) ranks: IdVec<TaskId, Rank>,
    /// For each rank, the last rank that ties with it under the rules before `mdr`. It is `None` if `mdr` is not used.
    pub(crate) ties: Option<IdVec<Rank, Rank>>,
}

impl Ranking {
    /// The keys in `urgency` come before all the rules.
    pub fn new(problem: &Problem, chain: &Chain, urgency: impl IntoIterator<Item = IdVec<TaskId, f64>>) -> Self {
        let mut keys = Vec::from_iter(urgency);
        let mut before_mdr = None;
        let fallback = (chain.0.last() == Some(&Rule::Mdr)).then_some(&Rule::Lft);
        for rule in chain.0.iter().chain(fallback) {
            match rule.keys(problem) {
                Some(key) => keys.push(key),
                None if problem.has_timed_travel() => before_mdr = Some(keys.len()),
                None => {}
            }
        }
        Self::by_keys(problem, keys, before_mdr)
    }

    /// Sorts the tasks by each of `keys` in turn. If `mdr` is used, `before_mdr` counts the keys that come before it.
    pub(crate) fn by_keys(problem: &Problem, keys: Vec<IdVec<TaskId, f64>>, before_mdr: Option<usize>) -> Self {
        let compare = |keys: &[IdVec<TaskId, f64>], a: TaskId, b: TaskId| {
            keys.iter()
                .filter_map(|key| key[a].partial_cmp(&key[b]))
                .find(|order| order.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        let mut tasks: IdVec<Rank, TaskId> = problem.timing.tasks.ids().collect();
        tasks.sort_by(|&a, &b| compare(&keys, a, b));
        let mut ranks = IdVec::filled(tasks.len(), Rank::default());
        tasks.entries().for_each(|(rank, &task)| ranks[task] = rank);
        let ties = before_mdr.map(|count| {
            let groups = tasks.chunk_by(|&a, &b| compare(&keys[..count], a, b).is_eq());
            groups.flat_map(|group| std::iter::repeat_n(ranks[group[group.len() - 1]], group.len())).collect()
        });
        Self { tasks, ranks, ties }
    }

    /// The order in which the serial scheme takes the tasks that are not pinned, if `mdr` is not used.
    pub fn activity_list(&self, problem: &Problem) -> Vec<TaskId> {
        let mut frontier = Frontier::new(problem);
        let mut eligible: BinaryHeap<_> = frontier.first().map(|task| Reverse(self.ranks[task])).collect();
        let mut list = Vec::with_capacity(self.tasks.len());
        while let Some(Reverse(rank)) = eligible.pop() {
            list.push(self.tasks[rank]);
            eligible.extend(frontier.after(self.tasks[rank]).map(|task| Reverse(self.ranks[task])));
        }
        list
    }
}

/// Tells when a task's predecessors are all placed. Pinned tasks are placed from the outset.
pub struct Frontier<'a> {
    problem: &'a Problem,
    unplaced_predecessors: IdVec<TaskId, u32>,
}

impl<'a> Frontier<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let timing = &*problem.timing;
        let network = &problem.timing.network;
        let mut counts: IdVec<TaskId, u32> =
            timing.tasks.ids().map(|task| network.incoming[task].len() as u32).collect();
        for &(pinned, _) in &problem.pins {
            network.outgoing[pinned].iter().for_each(|&link| counts[timing.links[link].to] -= 1);
            // A pinned task waits for one predecessor more than it has, so that it never becomes eligible.
            counts[pinned] += 1;
        }
        Self { problem, unplaced_predecessors: counts }
    }

    pub fn first(&self) -> impl Iterator<Item = TaskId> {
        self.unplaced_predecessors.entries().filter(|(_, count)| **count == 0).map(|(task, _)| task)
    }

    /// The tasks that placing this one makes eligible.
    pub fn after(&mut self, placed: TaskId) -> impl Iterator<Item = TaskId> {
        let problem = self.problem;
        problem.timing.network.outgoing[placed].iter().map(|&link| problem.timing.links[link].to).filter(|&next| {
            self.unplaced_predecessors[next] -= 1;
            self.unplaced_predecessors[next] == 0
        })
    }
}
