//! The random changes that the search tries on the lanes.

use super::graph::{Graph, VisitId};
use super::lanes::Lanes;
use super::times::Times;
use crate::random::Random;
use crate::urgency::last_starts;
use model::*;

/// A change moves at most this many tasks.
const MOST_MOVED: usize = 16;
/// A task is moved by up to so many of its durations.
const FURTHEST: usize = 50;
/// A lane may be chosen though the task overlaps more of its work than of another's, by up to this share of its span.
const NOISE: f64 = 0.3;

const SHARE_OF_CROSSINGS: f64 = 0.12;
const SHARE_OF_SWAPS: f64 = 0.64;
const SHARE_OF_WHOLE_SWAPS: f64 = 0.25;
const SHARE_CLOSING_UP: f64 = 0.3;
const SHARE_TAKING_MORE_ALONG: f64 = 0.6;
const SHARE_HANDING_ON: f64 = 0.6;

/// A place in a lane at which a task could go in.
struct Gap {
    after: VisitId,
    free: Span,
    cost: f64,
}

/// By how much work that finishes then runs into work that starts then.
#[inline]
fn overlap(finish: Instant, start: Instant) -> i64 {
    if finish > start { finish.0 - start.0 } else { 0 }
}

pub struct Changer {
    pub random: Random,
    /// The last start of each task that leads to a pin.
    last_starts: IdVec<TaskId, Option<WorkTime>>,
    /// The tasks that the change moves, with the starts that it aims at.
    moved: Vec<(TaskId, WorkTime)>,
    gaps: Vec<Gap>,
}

/// Twice the middle of a span. A lane's visits are in the order of their middles, even where they overlap a little.
#[inline]
fn middle(span: Span) -> i64 {
    span.start.0 + span.finish.0
}

impl Changer {
    pub fn new(graph: &Graph, seed: u64) -> Self {
        let timing = &*graph.problem.timing;
        let last_starts = last_starts(timing, |task| timing.pin(task));
        Self { random: Random::new(seed), last_starts, moved: Vec::new(), gaps: Vec::new() }
    }

    /// Makes one change at a task. It is false if it finds none to make, and has then changed nothing.
    pub fn change(&mut self, graph: &Graph, lanes: &mut Lanes, times: &mut Times, task: TaskId) -> bool {
        if graph.tasks[task].is_pinned || self.random.chance(SHARE_OF_CROSSINGS) {
            return self.cross(graph, lanes, times, task).is_some();
        }
        self.moved.clear();
        let Some(start) = self.another_start(graph, times, task) else { return false };
        let is_possible = if self.random.chance(SHARE_OF_SWAPS) {
            self.plan_swap(graph, lanes, times, task, start).is_some()
        } else {
            self.plan_shift(graph, times, task, start).is_some()
        };
        if !is_possible || self.plan_linked(graph, times).is_none() {
            return false;
        }
        for &(task, start) in &self.moved {
            graph.visits_of[task].iter().for_each(|&visit| lanes.remove(graph, visit));
            times.aim(graph, task, start);
        }
        for at in 0..self.moved.len() {
            self.put_in_lanes(graph, lanes, times, self.moved[at].0);
        }
        true
    }

    /// The unit that comes to a task, or that leaves it, swaps the rest of its work with another: the 2-opt* move.
    fn cross(&mut self, graph: &Graph, lanes: &mut Lanes, times: &Times, task: TaskId) -> Option<()> {
        let visit = self.random.pick(&graph.visits_of[task])?;
        let one = if self.random.chance(0.5) { visit } else { lanes.places[visit].previous.get()? };
        let lane = self.random.pick(&graph.lanes_of[graph.visits[visit].resource])?;
        if lanes.places[one].lane.get() == Some(lane) {
            return None;
        }
        let middle_of = |visit: VisitId| middle(times.span_of(graph, visit));
        let gap_ends = lanes.places[one].next.get().map(|next| times.span_of(graph, next).start);
        let first = times.span_of(graph, one).finish.0;
        let last = gap_ends.map_or(first, |end| end.0.max(first));
        let cut = 2 * (first + ((last - first) as f64 * self.random.share()) as i64);
        let other = lanes.last_before(lane, |visit| middle_of(visit) < cut);
        let sides = [one, other].map(|visit| {
            (graph.visits[visit].task.get(), lanes.places[visit].next.get().map(|next| graph.visits[next].task.get()))
        });
        // Two units that come from one task, or go on to one, have nothing to swap.
        if sides[0].1 == sides[1].1 || sides[0].0.is_some() && sides[0].0 == sides[1].0 {
            return None;
        }
        lanes.cross(graph, [one, other]);
        Some(())
    }

    /// A start that is some way from the task's own, and that its pins allow.
    fn another_start(&mut self, graph: &Graph, times: &Times, task: TaskId) -> Option<WorkTime> {
        let facts = &graph.tasks[task];
        let reach = facts.job.duration.0 as f64 * self.random.of_any_scale(FURTHEST) as f64;
        let now = times.of[task].start;
        let first = (now - WorkTime(reach as i64)).max(facts.early);
        let last = (now + WorkTime(reach as i64)).min(self.last_starts[task].unwrap_or(WorkTime::MAX));
        (first <= last && reach > 0.0).then(|| first + WorkTime(((last - first).0 as f64 * self.random.share()) as i64))
    }

    fn planned_start(&self, task: TaskId) -> Option<WorkTime> {
        self.moved.iter().find(|moved| moved.0 == task).map(|moved| moved.1)
    }

    /// Adds a task to those that move, unless it cannot get near that start.
    fn plan(&mut self, graph: &Graph, task: TaskId, start: WorkTime) -> Option<()> {
        let facts = &graph.tasks[task];
        let leeway = WorkTime(facts.job.duration.0 / 2);
        let is_in_reach =
            start + leeway >= facts.early && self.last_starts[task].is_none_or(|last| start - leeway <= last);
        let may_move = !facts.is_pinned && self.moved.len() < MOST_MOVED && self.planned_start(task).is_none();
        (is_in_reach && may_move).then(|| self.moved.push((task, start)))
    }

    /// Moves a task. The work that follows one which moves earlier may close up behind it.
    fn plan_shift(&mut self, graph: &Graph, times: &Times, mut task: TaskId, mut start: WorkTime) -> Option<()> {
        self.plan(graph, task, start)?;
        if start < times.of[task].start && self.random.chance(SHARE_CLOSING_UP) {
            for _ in 0..self.random.of_any_scale(MOST_MOVED / 2) {
                let Some((next, step)) = self.random.pick(&graph.successors[task]) else { break };
                let gap = WorkTime((graph.tasks[next].job.duration.0 as f64 * self.random.share()) as i64);
                (task, start) = (next, step.after(graph.problem, start) + gap);
                if start >= times.of[task].start || self.plan(graph, task, start).is_none() {
                    break;
                }
            }
        }
        Some(())
    }

    /// Swaps a task with one that its crew does at about `start`. The trades before and after them in their locations
    /// may swap too, so that two locations change places in the crews' tours.
    fn plan_swap(
        &mut self,
        graph: &Graph,
        lanes: &mut Lanes,
        times: &Times,
        task: TaskId,
        start: WorkTime,
    ) -> Option<()> {
        let lane = self.random.pick(&graph.lanes_of[graph.crew_of(task)?])?;
        let end = graph.span(task, start).finish;
        let visit = lanes.last_before(lane, |visit| middle(times.span_of(graph, visit)) < 2 * end.0);
        let pair = [task, graph.visits[visit].task.get()?];
        self.plan_pair(graph, times, pair)?;
        for links in [&graph.successors, &graph.predecessors] {
            let swaps_all = self.random.chance(SHARE_OF_WHOLE_SWAPS);
            let mut pair = pair;
            while let Some(one) = self.random.pick(&links[pair[0]]).map(|link| link.0)
                && let Some(other) =
                    links[pair[1]].iter().map(|link| link.0).find(|&other| graph.crew_of(other) == graph.crew_of(one))
                && (swaps_all || self.must_follow(graph, times, [[pair[0], one], [pair[1], other]]))
                && self.plan_pair(graph, times, [one, other]).is_some()
            {
                pair = [one, other];
            }
        }
        Some(())
    }

    /// Whether either of two moved tasks would now overlap the task that is linked to it, or have passed it.
    fn must_follow(&self, graph: &Graph, times: &Times, linked: [[TaskId; 2]; 2]) -> bool {
        linked.into_iter().any(|[moved, other]| {
            let (was, theirs) = (times.of[moved].span, times.of[other].span);
            let now = graph.span(moved, self.planned_start(moved).unwrap_or_default());
            let overlap = if middle(was) < middle(theirs) {
                now.finish.0 - theirs.start.0
            } else {
                theirs.finish.0 - now.start.0
            };
            4 * overlap > now.finish.0 - now.start.0
        })
    }

    /// Each task takes the middle of the other's span.
    fn plan_pair(&mut self, graph: &Graph, times: &Times, [one, other]: [TaskId; 2]) -> Option<()> {
        let count = self.moved.len();
        let is_planned = [[one, other], [other, one]].into_iter().all(|[task, place]| {
            let job = graph.tasks[task].job;
            let start = job.first_start_from(Instant(middle(times.of[place].span) / 2)) - WorkTime(job.duration.0 / 2);
            job.duration > WorkTime::ZERO && self.plan(graph, task, start).is_some()
        });
        if !is_planned {
            self.moved.truncate(count);
        }
        is_planned.then_some(())
    }

    /// Takes along the linked tasks that a moved task would pass. Those that it only overlaps are left to be pushed.
    fn plan_linked(&mut self, graph: &Graph, times: &Times) -> Option<()> {
        let (problem, timing) = (graph.problem, &*graph.problem.timing);
        let eagerness = if self.random.chance(SHARE_TAKING_MORE_ALONG) { 4 } else { 1 };
        let mut at = 0;
        while let Some(&(task, start)) = self.moved.get(at) {
            at += 1;
            let own = graph.tasks[task].job.duration;
            let passes = |other: TaskId, by: WorkTime| {
                by > WorkTime::ZERO && 2 * eagerness * by.0 >= (own + graph.tasks[other].job.duration).0
            };
            for &(next, step) in &graph.successors[task] {
                let wanted = step.after(problem, start);
                if passes(next, wanted - self.planned_start(next).unwrap_or(times.of[next].start)) {
                    self.plan(graph, next, wanted)?;
                }
            }
            for (link, &(previous, step)) in timing.links_into(task).zip(&graph.predecessors[task]) {
                let now = self.planned_start(previous).unwrap_or(times.of[previous].start);
                if passes(previous, step.after(problem, now) - start) {
                    self.plan(graph, link.from, timing.last_start_by_link(link, start))?;
                }
            }
        }
        Some(())
    }

    /// Gives a task the lanes whose work it overlaps least, with some chance among them. At times it goes only by when
    /// their units come free, and hands the work that is then in its way to other units.
    fn put_in_lanes(&mut self, graph: &Graph, lanes: &mut Lanes, times: &Times, task: TaskId) {
        let span = times.of[task].span;
        let noise = NOISE * (span.finish.0 - span.start.0) as f64;
        let hands_on = self.random.chance(SHARE_HANDING_ON);
        for gang in graph.gangs_of(task) {
            self.gaps.clear();
            for &lane in &graph.lanes_of[graph.visits[gang[0]].resource] {
                let after = lanes.last_before(lane, |visit| middle(times.span_of(graph, visit)) < middle(span));
                let next = lanes.places[after].next.get();
                let free = Span {
                    start: times.span_of(graph, after).finish,
                    finish: next.map_or(Instant::NEVER, |next| times.span_of(graph, next).start),
                };
                let behind = overlap(span.finish, free.finish) as f64 * if hands_on { 0.1 } else { 1.0 };
                let cost = overlap(free.start, span.start) as f64 + behind + noise * self.random.share();
                self.gaps.push(Gap { after, free, cost });
            }
            self.gaps.select_nth_unstable_by(gang.len() - 1, |a, b| a.cost.total_cmp(&b.cost));
            let (taken, others) = self.gaps.split_at_mut(gang.len());
            for (&visit, gap) in gang.iter().zip(taken) {
                let own = overlap(span.finish, gap.free.finish);
                let after_crossing = |other: &&mut Gap| {
                    overlap(span.finish, other.free.finish) + overlap(other.free.start, gap.free.finish)
                };
                if hands_on
                    && own > 0
                    && let Some(other) = others.iter_mut().min_by_key(after_crossing)
                    && after_crossing(&other) < own
                {
                    lanes.cross(graph, [gap.after, other.after]);
                    other.free.finish = gap.free.finish;
                }
                lanes.insert(graph, visit, gap.after);
            }
        }
    }
}
