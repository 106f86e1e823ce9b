//! Clashes merged into hot spots and ranked, and the locations that need a planner's eye first.

use crate::flowline::Trade;
use crate::heat::whole_percent;
use crate::itinerary::text_cell;
use crate::lettering::fitted;
use crate::{Board, distinct_names, words};
use analysis::Trouble;
use model::*;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A location is near its limit while it is fuller than this.
const NEARLY_FULL: f32 = 0.75;

/// All the clashes between one pair of trades in one location.
#[derive(Clone, Debug)]
pub struct HotSpot {
    pub workspace: WorkspaceId,
    /// The two trades that take the most room. They are the same if a trade is in its own way.
    pub trades: [Trade; 2],
    /// The clashes, in the order of time.
    pub clashes: Vec<Trouble>,
    /// From the start of the first clash to the end of the last.
    pub span: Span,
    /// The working time in which at least one of the clashes goes on.
    pub time: WorkTime,
    /// The highest load, which is 0 if all the clashes are of work that must be kept apart.
    pub peak: f32,
}

/// All the times at which one crew is over its limit.
pub struct Overload {
    pub crew: ResourceId,
    pub times: Vec<Trouble>,
    pub span: Span,
    pub time: WorkTime,
    pub peak: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WorstLocation {
    pub id: WorkspaceId,
    pub name: String,
    /// A few words, such as `3 clashes over 5 days, up to 140% full`.
    pub why: String,
    /// This is 0 for a location that is only crowded.
    pub clashes: usize,
}

impl Board {
    /// The hot spots, the longest first. Every clash that [`crate::PlanFigures::clashes`] counts is in exactly one.
    pub fn hot_spots(&self) -> Vec<HotSpot> {
        let mut groups = BTreeMap::<_, Vec<Trouble>>::new();
        for (workspace, clash) in self.clashes() {
            groups.entry((workspace, self.trades_in(clash))).or_default().push(*clash);
        }
        let hot_spot = |((workspace, trades), clashes): (_, Vec<Trouble>)| {
            let (span, time, peak) = self.measure(&clashes);
            HotSpot { workspace, trades, clashes, span, time, peak }
        };
        let mut all: Vec<HotSpot> = groups.into_iter().map(hot_spot).collect();
        all.sort_by(|a, b| b.time.cmp(&a.time).then(b.peak.total_cmp(&a.peak)).then(a.span.start.cmp(&b.span.start)));
        all
    }

    /// The crews that are over their limits, the longest first.
    pub fn overloads(&self) -> Vec<Overload> {
        let mut groups = BTreeMap::<_, Vec<Trouble>>::new();
        for trouble in &self.plan.troubles {
            if let Some(crew) = trouble.crew.get() {
                groups.entry(crew).or_default().push(*trouble);
            }
        }
        let overload = |(crew, times): (_, Vec<Trouble>)| {
            let (span, time, peak) = self.measure(&times);
            Overload { crew, times, span, time, peak }
        };
        let mut all: Vec<Overload> = groups.into_iter().map(overload).collect();
        all.sort_by_key(|overload| Reverse(overload.time));
        all
    }

    /// At most `most` locations, the worst first: those with the longest clashes, or in a schedule that has none,
    /// those that are nearly full for longest. It reads the whole schedule, so call it once for each.
    pub fn worst_locations(&self, most: usize) -> Vec<WorstLocation> {
        let timescale = self.outline.timescale;
        let mut groups = BTreeMap::<_, Vec<Trouble>>::new();
        for (workspace, clash) in self.clashes() {
            groups.entry(workspace).or_default().push(*clash);
        }
        let mut ranked: Vec<(WorkspaceId, WorkTime, f32, usize)> = Vec::new();
        for (&workspace, clashes) in &groups {
            let (_, time, peak) = self.measure(clashes);
            ranked.push((workspace, time, peak, clashes.len()));
        }
        if ranked.is_empty() {
            self.visit_loads(|workspace, span, load| {
                let time =
                    if load > NEARLY_FULL { self.clock.between(span.start, span.finish) } else { WorkTime::ZERO };
                match ranked.last_mut() {
                    Some(last) if last.0 == workspace => *last = (workspace, last.1 + time, last.2.max(load), 0),
                    _ if load > 0.0 => ranked.push((workspace, time, load, 0)),
                    _ => {}
                }
            });
        }
        ranked.sort_by(|a, b| b.1.cmp(&a.1).then(b.2.total_cmp(&a.2)));
        let names = distinct_names::of_workspaces(&self.outline);
        let location = |(id, time, peak, clashes): (WorkspaceId, WorkTime, f32, usize)| {
            let length = timescale.work_in_words(time);
            let why = match clashes {
                0 if time == WorkTime::ZERO => words::capitalised(&severity(peak)),
                0 => format!("Over 75% full for {length}, {}", severity(peak)),
                _ => format!("{} over {length}, {}", words::clashes(clashes), severity(peak)),
            };
            WorstLocation { id, name: names[id].clone(), why, clashes }
        };
        ranked.into_iter().take(most).map(location).collect()
    }

    /// The name of each location, with its floor in front if another location has the same name.
    pub fn location_names(&self) -> IdVec<WorkspaceId, String> {
        distinct_names::of_workspaces(&self.outline)
    }

    pub fn trade_name(&self, trade: Trade) -> &str {
        trade.map_or("No crew", |crew| self.outline.crew_names.of(crew))
    }

    fn clashes(&self) -> impl Iterator<Item = (WorkspaceId, &Trouble)> {
        let clashes = self.plan.troubles.iter().filter(|trouble| trouble.crew.get().is_none());
        clashes.filter_map(|clash| Some((clash.workspace.get()?, clash)))
    }

    fn trades_in(&self, clash: &Trouble) -> [Trade; 2] {
        let room = |task: TaskId| self.outline.uses[task].iter().map(|usage| usage.share).fold(0.0, f32::max);
        let mut tasks: Vec<TaskId> = clash.tasks().collect();
        tasks.sort_by(|&a, &b| room(b).total_cmp(&room(a)));
        let mut trades = tasks.into_iter().map(|task| self.outline.tasks[task].crew.get());
        let first = trades.next().flatten();
        let second = trades.find(|&trade| trade != first).unwrap_or(first);
        // Work with no crew is named last.
        if (first.is_none(), first) <= (second.is_none(), second) { [first, second] } else { [second, first] }
    }

    /// The whole span of troubles that are in the order of time, the working time that they cover, and their peak.
    fn measure(&self, troubles: &[Trouble]) -> (Span, WorkTime, f32) {
        let mut covered = Span::at(troubles[0].span.start);
        let mut time = WorkTime::ZERO;
        for Trouble { span, .. } in troubles {
            if span.finish > covered.finish {
                time += self.clock.between(span.start.max(covered.finish), span.finish);
                covered.finish = span.finish;
            }
        }
        (covered, time, troubles.iter().map(|trouble| trouble.size).fold(0.0, f32::max))
    }

    /// The hot spots as CSV, in their order. It has a byte-order mark, without which Excel assumes a legacy code page.
    pub fn hot_spots_csv(&self) -> String {
        let timescale = self.outline.timescale;
        let names = self.location_names();
        let unit = if timescale.is_dated() { "Working days" } else { "Periods" };
        let mut text =
            format!("\u{feff}Rank,Location,Trade,Other trade,From,To,{unit},Clashes,Peak load (%),Task IDs\r\n");
        for (rank, spot) in (1..).zip(self.hot_spots()) {
            let date = |instant| timescale.instant_text(instant).replace('T', " ");
            let mut tasks: Vec<TaskId> = spot.clashes.iter().flat_map(Trouble::tasks).collect();
            tasks.sort_unstable();
            tasks.dedup();
            let ids: Vec<&str> = tasks.iter().map(|&task| self.outline.task_ids.of(task)).collect();
            let cells = [
                format!("{rank}"),
                text_cell(&names[spot.workspace]),
                text_cell(self.trade_name(spot.trades[0])),
                text_cell(self.trade_name(spot.trades[1])),
                date(spot.span.start),
                date(spot.span.finish),
                words::units(spot.time.0 as f64 / timescale.ticks_per_day()),
                spot.clashes.len().to_string(),
                if spot.peak > 0.0 { whole_percent(spot.peak).to_string() } else { String::new() },
                text_cell(&ids.join("; ")),
            ];
            text += &(cells.join(",") + "\r\n");
        }
        text
    }
}

impl HotSpot {
    /// `Tilers and Painters`, or `Tilers alone`.
    pub fn trades_in_words(&self, board: &Board) -> String {
        let name = |crew| fitted(board.outline.crew_names.of(crew), 240.0);
        match self.trades {
            [Some(first), Some(second)] if first == second => format!("{} alone", name(first)),
            [Some(first), Some(second)] => format!("{} and {}", name(first), name(second)),
            [Some(first), None] => format!("{} and work with no crew", name(first)),
            [None, _] => "Work with no crew".into(),
        }
    }

    /// `3 clashes over 5 days, up to 140% full`
    pub fn size_in_words(&self, board: &Board) -> String {
        let length = board.outline.timescale.work_in_words(self.time);
        format!("{} over {length}, {}", words::clashes(self.clashes.len()), severity(self.peak))
    }
}

fn severity(peak: f32) -> String {
    if peak > 0.0 { format!("up to {}% full", whole_percent(peak)) } else { "work that must be kept apart".into() }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use crate::{DateSource, outline_and_plan};
    use examples::Example;
    use serde_json::{Value, json};
    use test_support::opened;

    fn unlevelled(tasks: Vec<Value>, places: Vec<Value>) -> Board {
        let crews = [json!({"id": "Tilers", "capacity": 1}), json!({"id": "=Painters", "capacity": 999})];
        let document = opened(json!({"workspaces": places, "resources": crews, "tasks": tasks}));
        let (outline, plan) = outline_and_plan(&document.project, &document.geometry, DateSource::Unlevelled).unwrap();
        Board::new(outline.into(), plan)
    }

    fn task(crew: &str, place: &str, start: u32, duration: u32) -> Value {
        json!({"id": format!("{crew} {place} {start}"), "duration": duration, "not_before": start, "workspace": place,
            "fill": 0.6, "needs": [{"resource": crew, "units": 1}]})
    }

    /// The painters come into the tilers' hall twice, for 2 and 3 periods, and into their shed once, for 4.
    pub(crate) fn crowded() -> Board {
        let hall = [task("Tilers", "Hall", 0, 10), task("=Painters", "Hall", 1, 2), task("=Painters", "Hall", 5, 3)];
        let shed = [task("Tilers", "Shed", 8, 6), task("=Painters", "Shed", 10, 4)];
        unlevelled([&shed[..], &hall].concat(), vec![json!({"id": "Shed"}), json!({"id": "Hall"})])
    }

    #[test]
    fn repeats_are_merged_and_the_longest_comes_first() {
        let board = crowded();
        let told = |spot: &HotSpot| {
            let name = board.outline.workspace_names.of(spot.workspace);
            format!(
                "{name}, {}, {}: {}",
                spot.trades_in_words(&board),
                board.dates(spot.span),
                spot.size_in_words(&board)
            )
        };
        assert_eq!(
            board.hot_spots().iter().map(told).collect::<Vec<_>>(),
            [
                "Hall, Tilers and =Painters, 1 to 8: 2 clashes over 5 periods, up to 120% full",
                "Shed, Tilers and =Painters, 10 to 14: 1 clash over 4 periods, up to 120% full",
            ]
        );
        assert_eq!(board.overloads().iter().map(|it| (it.time.0, it.peak)).collect::<Vec<_>>(), [(2, 2.0)]);
        let csv = board.hot_spots_csv();
        assert!(csv.lines().nth(1).unwrap().starts_with(r#"1,"Hall","Tilers","'=Painters",1,8,5,2,120,"#), "{csv}");
    }

    #[test]
    fn the_hot_spots_hold_every_clash_that_the_header_counts() {
        let names: Vec<String> = (0..150).map(|room| format!("Room {room}")).collect();
        let tasks = names.iter().flat_map(|room| [task("Tilers", room, 0, 3), task("=Painters", room, 1, 3)]);
        let board = unlevelled(tasks.collect(), names.iter().map(|room| json!({"id": room})).collect());
        let spots = board.hot_spots();
        assert_eq!(spots.len(), 150);
        assert_eq!(spots.iter().map(|spot| spot.clashes.len()).sum::<usize>(), board.plan.figures.clashes);
    }

    #[test]
    fn the_worst_locations_are_those_that_clash_or_else_the_fullest() {
        let worst = crowded().worst_locations(1);
        assert_eq!(worst.len(), 1);
        assert_eq!((&*worst[0].name, &*worst[0].why), ("Hall", "2 clashes over 5 periods, up to 120% full"));
        let calm = Board::example(Example::Hotel).worst_locations(5);
        assert!(calm.len() == 5 && calm.iter().all(|it| it.clashes == 0 && it.why.ends_with("% full")), "{calm:?}");
        assert_eq!(Board::default().worst_locations(5), []);
    }
}
