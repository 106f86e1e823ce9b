//! Why a task starts when it does, and what is wrong with unlevelled dates, in sentences whose names lead to their items.

use crate::pieces::{Piece, plain};
use crate::words;
use crate::{Board, Selection};
use analysis::{Cause, Limit, Reason, Trouble, Why};
use model::*;

impl Board {
    pub fn reason(&self, task: TaskId) -> Vec<Piece> {
        let outline = &self.outline;
        let analysis = &self.plan.analyses[task];
        let on = |what: &str| vec![plain(format!("{what} {}", words::date(outline.timescale, analysis.free_from)))];
        let said = |what: &str| vec![plain(what)];
        let waits = plain(format!("Waits {} for ", outline.timescale.work_in_words(analysis.wait)));
        let mut pieces = match analysis.reason() {
            _ if self.plan.figures.is_out_of_date => said("The schedule is out of date, so there is no reason to give"),
            Reason::ProjectStart => said("Starts with the project"),
            Reason::Pin => on("Pinned to"),
            Reason::Frozen => on("Frozen at"),
            Reason::AfterFreeze => on("May not move into the frozen time before"),
            Reason::NotBefore => on("May not start before"),
            Reason::SummaryDate(summary) => {
                [vec![plain("Its summary "), self.summary_piece(summary)], on(" may not start before")].concat()
            }
            Reason::Finished => said("Finished, so it stays at its actual dates"),
            Reason::UnderWay => said("Under way, and goes on from where it has got"),
            Reason::DataDate => on("What is left of it starts at the data date,"),
            Reason::Stretches => said("Stretches between other tasks, and delays none"),
            Reason::Fixed => on("A mandatory or manual date holds it at"),
            Reason::Constraint => on("A constraint, or a link on a summary, holds it until"),
            Reason::AsLateAsPossible => said("Set to start as late as possible"),
            Reason::Delay => said("Has a levelling delay in the file"),
            Reason::HeldBack => said(
                "Held back so that the crews work without gaps. It could start sooner, but they would then wait later on",
            ),
            Reason::Unknown => {
                said("Nothing holds it here: it could start sooner. Any edit, or a search, takes up the slack")
            }
            Reason::After(other, Cause::Summary(summary)) => {
                vec![
                    plain("Follows "),
                    self.task_piece(other),
                    plain(", by a link on the summary "),
                    self.summary_piece(summary),
                ]
            }
            Reason::After(other, Cause::Link(link)) => {
                let link = &outline.links[link];
                let lag = format!(", lag {}", outline.timescale.work_in_words(link.lag));
                let terms =
                    format!(" ({} link{})", link.kind().word(), if link.lag == WorkTime::ZERO { "" } else { &lag });
                vec![plain("Follows "), self.task_piece(other), plain(terms)]
            }
            Reason::After(_, Cause::Limit(Limit::Resource(crew))) => [vec![waits], self.crew_wait(task, crew)].concat(),
            Reason::After(_, Cause::Limit(Limit::Workspace(place))) => {
                let why = if analysis.amount > 0.0 {
                    format!(" would be {} full with ", percent(analysis.amount))
                } else {
                    " may not be shared with ".into()
                };
                [vec![waits, plain("room: "), self.workspace_piece(place), plain(why)], self.obstacles(task)].concat()
            }
            Reason::After(_, Cause::Move(leg)) | Reason::FirstMove(leg) => {
                [vec![waits], self.travel_wait(leg)].concat()
            }
        };
        pieces.push(plain("."));
        pieces.extend(self.calendar_wait(task));
        pieces
    }

    fn crew_wait(&self, task: TaskId, crew: ResourceId) -> Vec<Piece> {
        let wanted = self.outline.needs[task].iter().find(|need| need.resource == crew).map_or(0.0, |need| need.units);
        let [wanted, held, all] =
            [wanted, self.plan.analyses[task].amount.into(), self.plan.capacities[crew]].map(words::units);
        let busy = format!(": {held} of {all} {} busy with ", if held == "1" { "is" } else { "are" });
        [vec![plain(format!("{wanted} × ")), self.crew_piece(crew), plain(busy)], self.obstacles(task)].concat()
    }

    fn travel_wait(&self, leg: MoveId) -> Vec<Piece> {
        let timescale = self.outline.timescale;
        let leg = &self.plan.moves[leg];
        let mut pieces = vec![plain(format!("{} × ", leg.units)), self.crew_piece(leg.resource)];
        let task = leg.from.get();
        let place = leg.from_workspace.get().map(|place| self.workspace_piece(place));
        if let Some(task) = task {
            pieces.extend([plain(" from "), self.task_piece(task)]);
        }
        if let Some(place) = place {
            pieces.extend([plain(if task.is_some() { " in " } else { " from " }), place]);
        }
        if task.is_some() {
            pieces.push(plain(format!(". They are free from {}", words::date_and_time(timescale, leg.source.finish))));
        }
        if leg.time > WorkTime::ZERO {
            let way = if leg.distance > 0.0 {
                format!("travel {}", words::length(leg.distance.into()))
            } else {
                "move".into()
            };
            let subject = if task.is_some() { ", and take" } else { ". They take" };
            pieces.push(plain(format!("{subject} {} to {way} and set up", timescale.work_in_words(leg.time))));
        }
        pieces
    }

    /// Explains a wait for working time, unless it is only a night or a break of the project's own calendar.
    fn calendar_wait(&self, task: TaskId) -> Vec<Piece> {
        let outline = &self.outline;
        let analysis = &self.plan.analyses[task];
        let start = self.plan.spans[task].start;
        let from = analysis.free_from;
        if analysis.waits_for_opening() {
            let when = words::date_and_time(outline.timescale, start);
            return vec![plain(format!(" Tasks start only as a shift or a day begins, so it waits until {when}."))];
        }
        let is_idle = matches!(analysis.reason(), Reason::Finished | Reason::Stretches | Reason::Delay);
        let is_long = start.day().0 - from.day().0 > 1 || from == from.day().midnight() && start.day() > from.day();
        if is_idle || !outline.timescale.is_dated() || !is_long && self.clock.between(from, start) <= WorkTime::ZERO {
            return Vec::new();
        }
        let calendar = outline.tasks[task].calendar.get().or(outline.main_calendar);
        let name =
            calendar.map_or("Standard".into(), |calendar| words::clipped(outline.calendar_names.of(calendar), 60));
        let until = format!(" then has no working time until {}.", words::date_and_time(outline.timescale, start));
        vec![plain(" Its calendar "), (name, Selection::Calendar(calendar)), plain(until)]
    }

    fn obstacles(&self, task: TaskId) -> Vec<Piece> {
        let others = &self.plan.obstacles[task];
        let shown = others.len().min(Why::MOST_OTHERS - 1);
        match self.task_list(&others[..shown], shown < others.len()) {
            nobody if nobody.is_empty() => vec![plain("work at fixed dates")],
            list => list,
        }
    }

    fn task_list(&self, tasks: &[TaskId], has_more: bool) -> Vec<Piece> {
        let name = |task| self.outline.task_names.of(task);
        let has_namesake = |task| tasks.iter().any(|&other| other != task && name(other) == name(task));
        let piece = |&task: &TaskId| if has_namesake(task) { self.task_with_id(task) } else { self.task_piece(task) };
        let mut names: Vec<Piece> = tasks.iter().map(piece).collect();
        if has_more {
            names.push(plain("others"));
        }
        let last = names.len().saturating_sub(1);
        let joined = names
            .into_iter()
            .enumerate()
            .flat_map(|(nth, name)| [plain(if nth == last { " and " } else { ", " }), name]);
        joined.skip(1).collect()
    }

    pub(crate) fn task_with_id(&self, task: TaskId) -> Piece {
        let (name, target) = self.task_piece(task);
        let id = self.outline.task_ids.of(task);
        (if name == id { name } else { format!("{name} ({id})") }, target)
    }

    /// The task that sets this one's start, the one that sets that one's, and so on.
    pub fn chain(&self, task: TaskId) -> impl Iterator<Item = TaskId> {
        // Links with a lead can run against a crew's moves, and so close a circle.
        let mut seen = rustc_hash::FxHashSet::from_iter([task]);
        let driver = |&task: &TaskId| {
            if let Reason::After(other, _) = self.plan.analyses[task].reason() { Some(other) } else { None }
        };
        std::iter::successors(driver(&task), driver).take_while(move |&task| seen.insert(task))
    }

    /// Two sentences: what is over its limit and by how much, and which tasks cause that.
    pub fn trouble(&self, trouble: &Trouble) -> [Vec<Piece>; 2] {
        let place = trouble.workspace.get().map(|place| self.workspace_piece(place));
        let mut what: Vec<Piece> = trouble.crew.get().map(|crew| self.crew_piece(crew)).into_iter().collect();
        match trouble.crew.get() {
            Some(crew) => {
                let [peak, limit] = [trouble.size.into(), self.plan.capacities[crew]].map(words::units);
                what.push(plain(format!(": {peak} needed, {limit} available")));
                if let Some(place) = place {
                    what.extend([plain(", in "), place]);
                }
            }
            None if trouble.size > 0.0 => {
                what.extend(place.into_iter().chain([plain(format!(": {} full", percent(trouble.size)))]))
            }
            None => what.extend(place.into_iter().chain([plain(": work that must be kept apart")])),
        }
        let tasks: Vec<TaskId> = trouble.tasks().collect();
        [what, self.task_list(&tasks, trouble.task_count as usize > tasks.len())]
    }
}

/// Writes a load rounded up, so that an overfull space never reads as 100%.
fn percent(load: f32) -> String {
    format!("{}%", (f64::from(load) * 100.0 - 1e-4).ceil().max(101.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{DateSource, outline_and_plan};
    use examples::Example;
    use serde_json::json;
    use test_support::opened;

    fn text(pieces: Vec<Piece>) -> String {
        pieces.into_iter().map(|piece| piece.0).collect()
    }

    #[test]
    fn a_reason_names_the_crew_and_links_to_where_it_comes_from() {
        let board = Board::example(Example::FiveWorkers);
        let reason = board.reason(TaskId::new(1));
        assert!(reason.contains(&("A1".into(), Selection::Task(TaskId::new(0)))));
        assert!(reason.contains(&("worker".into(), Selection::Crew(ResourceId::new(0)))));
        let expected = "Waits 6 periods for 4 × worker from A1 in W1. They are free from period 5, and take 1 period to travel 10 m and set up.";
        assert_eq!(text(reason), expected);
        assert_eq!(board.chain(TaskId::new(3)).last(), Some(TaskId::new(0)));
    }

    #[test]
    fn the_chain_passes_by_work_that_is_only_put_off_until_the_last_moment() {
        let document = opened(json!({
            "tasks": [
                {"id": "tidy", "duration": 1, "as_late_as_possible": true},
                {"id": "dig", "duration": 4},
                {"id": "pour", "duration": 4, "as_late_as_possible": true},
                {"id": "end", "duration": 1},
            ],
            "links": [{"from": "tidy", "to": "end"}, {"from": "dig", "to": "pour"}, {"from": "pour", "to": "end"}],
        }));
        let (outline, plan) = outline_and_plan(&document.project, &document.geometry, DateSource::Unlevelled).unwrap();
        let board = Board::new(outline.into(), plan);
        assert_eq!(Vec::from_iter(board.chain(TaskId::new(3)).map(TaskId::index)), [2, 1]);
    }

    #[test]
    fn waits_say_how_full_with_whom_and_over_which_days_off() {
        let crane = json!([{"resource": "Crane"}]);
        let document = opened(json!({
            "start": "2027-03-01T08:00",
            "workspaces": [{"id": "Hall"}],
            "resources": [{"id": "Crane", "capacity": 1}],
            "tasks": [
                {"id": "Lift", "duration": "2d", "needs": crane},
                {"id": "Steel", "duration": "3d", "needs": crane, "workspace": "Hall", "fill": 0.7},
                {"id": "Screed", "duration": "3d", "workspace": "Hall", "fill": 0.48},
            ],
        }));
        let board = Board::solved(&document, "lft");
        assert_eq!(text(board.reason(TaskId::new(1))), "Waits 2 days for 1 × Crane: 1 of 1 is busy with Lift.");
        let expected = "Waits 5 days for room: Hall would be 118% full with Steel. Its calendar Standard then has no working time until Mon 8 Mar 2027 08:00.";
        assert_eq!(text(board.reason(TaskId::new(2))), expected);

        let (outline, plan) = outline_and_plan(&document.project, &document.geometry, DateSource::Unlevelled).unwrap();
        let board = Board::new(outline.into(), plan);
        let listed: Vec<_> = (board.plan.troubles.iter())
            .map(|trouble| {
                (
                    board.clock.between(trouble.span.start, trouble.span.finish).0 / 480,
                    board.trouble(trouble).map(text).join(" – "),
                )
            })
            .collect();
        let expected =
            [(3, "Hall: 118% full – Steel and Screed"), (2, "Crane: 2 needed, 1 available, in Hall – Steel and Lift")];
        assert_eq!(listed, expected.map(|(days, text)| (days, text.to_string())));
    }

    #[test]
    fn a_lag_after_finished_work_is_told_as_its_link() {
        let board = Board::solved(
            &opened(json!({
                "start": "2027-03-01T08:00", "data_date": "2027-03-03T08:00", "conventions": {"out_of_sequence": "actual-dates"},
                "tasks": [
                    {"id": "Pour", "duration": "1d", "progress": {"start": "2027-03-01T08:00", "finish": "2027-03-01T17:00"}},
                    {"id": "Strip", "duration": "1d"},
                ],
                "links": [{"from": "Pour", "to": "Strip", "lag": "3d"}],
            })),
            "lft",
        );
        assert_eq!(text(board.reason(TaskId::new(1))), "Follows Pour (FS link, lag 3 days).");
    }
}
