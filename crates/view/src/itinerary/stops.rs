//! Sorts a crew's tasks into stops and gangs.

use crate::lettering::quoted;
use crate::plan::MoveFacts;
use crate::{Board, words};
use model::*;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub task: TaskId,
    pub workspace: Option<WorkspaceId>,
    pub units: f64,
    pub span: Span,
    /// The move that brings the most of its units.
    pub arrival: Option<MoveId>,
    /// The task that those come from, or with no moves, the one before it in its gang.
    pub after: Option<TaskId>,
    /// When the task in `after` ends.
    pub since: Instant,
    pub wait: WorkTime,
    /// Stops of one gang never overlap, so a gang is a row of the timeline.
    pub gang: usize,
}

#[derive(Default)]
pub struct Itinerary {
    /// The stops are sorted by start.
    pub stops: Vec<Stop>,
    /// The positions of each gang's stops, in order.
    pub gangs: Vec<Vec<u32>>,
}

impl Itinerary {
    pub fn all(board: &Board) -> IdVec<ResourceId, Self> {
        let mut stops = IdVec::<ResourceId, Vec<Stop>>::filled(board.plan.capacities.len(), Vec::new());
        for (crew, stop) in board.stops(|_| true) {
            stops[crew].push(stop);
        }
        Vec::from(stops).into_iter().map(|stops| Self::new(board, stops)).collect()
    }

    pub fn of(board: &Board, crew: ResourceId) -> Self {
        Self::new(board, board.stops(move |other| other == crew).map(|(_, stop)| stop).collect())
    }

    fn new(board: &Board, mut stops: Vec<Stop>) -> Self {
        let has_moves = stops.iter().any(|stop| stop.arrival.is_some());
        stops.sort_by_key(|stop| stop.since);
        let mut free = BTreeSet::new();
        let mut busy = BinaryHeap::<Reverse<(Instant, usize)>>::new();
        let mut latest = Vec::<(TaskId, Instant)>::new();
        let mut gang_after = rustc_hash::FxHashMap::default();
        for together in stops.chunk_by_mut(|a, b| a.since == b.since) {
            while let Some(&Reverse((_, gang))) = busy.peek().filter(|next| next.0.0 <= together[0].since) {
                free.insert(gang);
                busy.pop();
            }
            // Stops that go on in their gang's own row choose first, so that no other takes that row.
            for stop in together.iter_mut() {
                let own = stop.after.and_then(|task| gang_after.get(&task).copied());
                stop.gang = own.filter(|gang| free.remove(gang)).unwrap_or(usize::MAX);
            }
            for stop in together {
                if stop.gang == usize::MAX {
                    stop.gang = free.pop_first().unwrap_or(latest.len());
                }
                match latest.get(stop.gang) {
                    None => latest.push((stop.task, stop.span.finish)),
                    Some(&(task, finish)) if !has_moves => {
                        stop.after = Some(task);
                        stop.since = finish;
                        stop.wait = board.clock.between(finish, stop.span.start);
                    }
                    Some(_) => {}
                }
                latest[stop.gang] = (stop.task, stop.span.finish);
                gang_after.insert(stop.task, stop.gang);
                busy.push(Reverse((stop.span.finish, stop.gang)));
            }
        }
        stops.sort_by_key(|stop| (stop.span.start, stop.gang));
        let mut gangs = vec![Vec::new(); latest.len()];
        for (position, stop) in stops.iter().enumerate() {
            gangs[stop.gang].push(position as u32);
        }
        Self { stops, gangs }
    }
}

impl Board {
    fn stops(&self, is_wanted: impl Fn(ResourceId) -> bool + Copy) -> impl Iterator<Item = (ResourceId, Stop)> {
        self.outline.tasks.ids().flat_map(move |task| {
            self.outline.needs[task].iter().filter(move |need| is_wanted(need.resource)).map(move |need| {
                let arrival = self.arrivals(task, need.resource).max_by_key(|(_, leg)| (leg.units, leg.source.finish));
                let span = self.whole_span(task);
                let leg = arrival.map(|(_, leg)| leg);
                let since = leg.map(|leg| leg.from.get().map_or(leg.under_way.start, |_| leg.source.finish));
                let stop = Stop {
                    task,
                    workspace: need.workspace.get(),
                    units: need.units,
                    span,
                    arrival: arrival.map(|(id, _)| id),
                    after: leg.and_then(|leg| leg.from.get()),
                    since: since.unwrap_or(span.start).min(span.start),
                    wait: leg.map_or(WorkTime::ZERO, |leg| self.wait_before(leg)),
                    gang: 0,
                };
                (need.resource, stop)
            })
        })
    }

    pub fn arrivals(&self, task: TaskId, crew: ResourceId) -> impl Iterator<Item = (MoveId, &MoveFacts)> {
        let moves = self.plan.moves_of[task].iter().map(|&id| (id, &self.plan.moves[id]));
        moves.filter(move |(_, leg)| leg.to == task && leg.resource == crew)
    }

    /// `Room 104, 12 m, 3 minutes, another floor`, for each party that comes to a stop from elsewhere.
    pub fn ways_to(&self, stop: &Stop, crew: ResourceId) -> String {
        const MOST_TOLD: usize = 3;
        let way = |(_, leg): (MoveId, &MoveFacts)| {
            let from = leg.from_workspace.get().filter(|&from| Some(from) != stop.workspace)?;
            let some = (f64::from(leg.units) < stop.units).then(|| format!("{} from ", leg.units));
            let parts = [
                Some(some.unwrap_or_default() + &quoted(self.outline.workspace_names.of(from))),
                (leg.distance > 0.0).then(|| words::length(leg.distance.into())),
                (leg.time > WorkTime::ZERO).then(|| self.outline.timescale.work_in_words(leg.time)),
                self.changes_floor(leg).then(|| "another floor".into()),
            ];
            Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
        };
        let mut ways: Vec<String> = self.arrivals(stop.task, crew).filter_map(way).collect();
        if ways.len() > MOST_TOLD {
            let others = ways.split_off(MOST_TOLD).len();
            ways.push(format!("and {others} more"));
        }
        ways.join("; ")
    }

    /// Writes a span as `1 Mar 27 to 5 Mar 27`.
    pub fn dates(&self, span: Span) -> String {
        let [start, finish] = [span.start, span.finish].map(|date| words::short_date(self.outline.timescale, date));
        if start == finish { start } else { format!("{start} to {finish}") }
    }

    /// What a task is, in lines of text for the pointer.
    pub(crate) fn task_tooltip(&self, task: TaskId) -> Vec<String> {
        let outline = &self.outline;
        let facts = &self.outline.tasks[task];
        let crew = facts.crew.get().map(|crew| quoted(outline.crew_names.of(crew)));
        let place = facts.workspace.get().map(|place| quoted(outline.workspace_names.of(place)));
        let who_and_where = crew.into_iter().chain(place).collect::<Vec<_>>().join(" · ");
        let when =
            format!("{}, {}", self.dates(self.whole_span(task)), outline.timescale.work_in_words(facts.duration));
        [quoted(outline.task_names.of(task)), who_and_where, when].into_iter().filter(|line| !line.is_empty()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flowline::tests::overtaking;
    use examples::Example;

    #[test]
    fn every_need_is_one_stop_and_a_gang_is_never_in_two_places() {
        let board = Board::example(Example::Campus);
        let all = Itinerary::all(&board);
        assert_eq!(all.iter().map(|it| it.stops.len()).sum::<usize>(), board.outline.needs.item_count());
        for (itinerary, gang) in all.iter().flat_map(|it| it.gangs.iter().map(move |gang| (it, gang))) {
            let stop = |position: u32| itinerary.stops[position as usize];
            assert!(gang.windows(2).all(|pair| stop(pair[0]).span.finish <= stop(pair[1]).since));
        }
    }

    #[test]
    fn a_crew_that_does_not_travel_waits_between_its_tasks() {
        let stops = Itinerary::of(&overtaking().board, ResourceId::new(1)).stops;
        let seen: Vec<_> = stops.iter().map(|stop| (stop.gang, stop.wait.0, stop.after)).collect();
        assert_eq!(seen, [(0, 0, None), (0, 3, Some(TaskId::new(1)))]);
    }

    #[test]
    fn a_stop_tells_where_its_crew_comes_from() {
        let board = Board::example(Example::FiveWorkers);
        let crew = ResourceId::new(0);
        assert_eq!(board.ways_to(&Itinerary::of(&board, crew).stops[1], crew), "W1, 10 m, 1 period");
    }
}
