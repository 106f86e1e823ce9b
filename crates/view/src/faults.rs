//! Faults speak of a file: of ids, fields and ISO dates. Here they are told with the page's names, headings and dates.

use crate::Board;
use crate::words::{self, Piece, plain};
use edit::sheet::Field;
use formats::parse_instant;
use model::*;
use rustc_hash::FxHashMap;

/// What faults say just before the id of a workspace, and of a crew. A task may have the same id as either.
const BEFORE_PLACES: [&str; 4] = ["Workspace ", "workspace ", "space of ", "reach it from "];
const BEFORE_CREWS: [&str; 3] = ["Resource ", "crew ", "its "];

fn is_before_crew(text: &str) -> bool {
    let is_amount = text.strip_suffix(" of ").is_some_and(|rest| rest.ends_with(|last: char| last.is_ascii_digit()));
    is_amount || BEFORE_CREWS.iter().any(|words| text.ends_with(words))
}

fn with_dates_in_words(timescale: Timescale, text: &str) -> String {
    let reworded = |word: &str| {
        let (iso, rest) = word.split_at_checked("2027-03-01T08:00".len())?;
        Some(words::date_and_time(timescale, parse_instant(iso)?) + rest)
    };
    text.split_inclusive(' ').map(|word| reworded(word).unwrap_or_else(|| word.into())).collect()
}

impl Board {
    /// Each name leads to its item.
    pub fn with_names<'a>(&self, faults: impl Iterator<Item = &'a Fault>) -> Vec<Vec<Piece>> {
        let outline = &self.outline;
        let tasks: FxHashMap<_, _> = outline.tasks.ids().map(|task| (outline.task_ids.of(task), task)).collect();
        let named = |before: &str, id: &str| {
            if BEFORE_PLACES.iter().any(|words| before.ends_with(words)) {
                outline.workspace_by_id(id).map(|place| self.workspace_piece(place))
            } else if is_before_crew(before) {
                outline.crew_by_id(id).filter(|crew| outline.crews.contains(crew)).map(|crew| self.crew_piece(crew))
            } else {
                tasks.get(id).map(|&task| self.task_with_id(task))
            }
        };
        let unnamed = |text: &str| match text {
            "fill" => plain(Field::Fill.heading()),
            "unit_volume" => plain(Field::Volume.heading()),
            _ => plain(format!("\"{text}\"")),
        };
        let pieces = |fault| {
            let text = words::fault(fault);
            let (mut parts, mut pieces) = (text.split('"'), Vec::new());
            while let Some(before) = parts.next() {
                pieces.push(plain(with_dates_in_words(outline.timescale, before)));
                pieces.extend(parts.next().map(|id| named(before, id).unwrap_or_else(|| unnamed(id))));
            }
            pieces
        };
        faults.map(pieces).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Selection;
    use formats::Document;
    use serde_json::json;
    use solver::Problem;
    use test_support::opened;

    /// The first fault after a change to a project whose first task, crew and workspace all have the id "1".
    fn told(change: impl FnOnce(&mut Project)) -> Vec<Piece> {
        let task = |id, name| json!({"id": id, "name": name, "duration": "2d", "workspace": "1", "needs": [{"resource": "1"}]});
        let mut document = opened(json!({
            "start": "2027-03-01T08:00",
            "workspaces": [{"id": "1", "name": "Hall"}],
            "resources": [{"id": "1", "name": "Crane", "capacity": 1}],
            "tasks": [task("1", "Lift"), task("2", "Steel")],
        }));
        let board = Board::solved(&document, "lft");
        change(&mut document.project);
        let Document { project, geometry, .. } = &document;
        let faults = validate(project).or(()).and_then(|()| Problem::new(project, geometry).map(drop)).unwrap_err();
        board.with_names(faults.listed.iter()).remove(0)
    }

    fn pin_together(project: &mut Project) {
        let Timescale::Dated { start, .. } = project.timescale else { unreachable!() };
        project.tasks.iter_mut().for_each(|task| task.pinned = Some(start));
    }

    fn names(pieces: Vec<Piece>) -> Vec<String> {
        pieces.into_iter().filter(|piece| piece.1 != Selection::Nothing).map(|piece| piece.0).collect()
    }

    #[test]
    fn a_crew_or_a_workspace_is_not_taken_for_the_task_with_its_id() {
        assert_eq!(names(told(pin_together)), ["Steel (2)", "Lift (1)", "Crane"]);
        assert_eq!(names(told(|project| project.tasks[TaskId::new(1)].needs[0].units = 2.0)), ["Steel (2)", "Crane"]);
        let crowded = told(|project| {
            pin_together(project);
            project.resources[ResourceId::new(0)].resize(2.0);
            project.tasks.iter_mut().for_each(|task| task.fill = 0.7);
        });
        assert_eq!(names(crowded), ["Steel (2)", "Lift (1)", "Hall"]);
    }

    #[test]
    fn dates_are_told_in_words_and_other_numbers_stay() {
        let timescale = opened(json!({"start": "2027-03-01T08:00", "tasks": []})).project.timescale;
        assert_eq!(
            with_dates_in_words(timescale, "pinned at 2027-03-02T13:30, with 1234567890123456 or 2027-03-02."),
            "pinned at Tue 2 Mar 2027 13:30, with 1234567890123456 or 2027-03-02."
        );
    }
}
