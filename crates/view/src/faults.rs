//! Faults of the open project, told with the page's names, headings and dates in place of ids, keys and ISO dates.

use crate::board::Board;
use crate::pieces::{Piece, plain};
use crate::words::{self, LONGEST_FAULT};
use edit::sheet::Field;
use model::*;
use rustc_hash::FxHashMap;

impl Board {
    /// The pieces of each fault. Each name leads to its item.
    pub fn with_names<'a>(&self, faults: impl Iterator<Item = &'a Fault>) -> Vec<Vec<Piece>> {
        let outline = &self.outline;
        let tasks: FxHashMap<_, _> = outline.tasks.ids().map(|task| (outline.task_ids.of(task), task)).collect();
        let pieces = |fault: &Fault| {
            let explanation = fault.explanation();
            let parts = fault.item.0.iter().chain(&explanation.0);
            clipped(parts.filter_map(|part| self.piece_of(part, &tasks)))
        };
        faults.map(pieces).collect()
    }

    /// `None` for a part that the page leaves out. An item or a key that the page does not show stays in quotes.
    fn piece_of(&self, part: &Part, tasks: &FxHashMap<&str, TaskId>) -> Option<Piece> {
        let outline = &self.outline;
        let reworded = match part {
            Part::Flag(_) => return None,
            Part::Item(ItemKind::Task, id) => tasks.get(id.as_str()).map(|&task| self.task_with_id(task)),
            Part::Item(ItemKind::Workspace, id) => outline.workspace_by_id(id).map(|place| self.workspace_piece(place)),
            Part::Item(ItemKind::Resource, id) => {
                outline.crew_by_id(id).filter(|crew| outline.crews.contains(crew)).map(|crew| self.crew_piece(crew))
            }
            Part::Instant(timescale, instant) => Some(plain(words::date_and_time(*timescale, *instant))),
            Part::Setting(key) => Field::of_key(key).map(|field| plain(field.heading())),
            Part::Item(ItemKind::Summary | ItemKind::Calendar, _) | Part::Text(_) | Part::Duration(..) => None,
        };
        Some(reworded.unwrap_or_else(|| plain(part.to_string())))
    }
}

/// Ends a long fault, such as a cycle through thousands of tasks, after the last piece that fits.
fn clipped(pieces: impl Iterator<Item = Piece>) -> Vec<Piece> {
    let mut kept = Vec::new();
    let mut letters_left = LONGEST_FAULT;
    for (text, selection) in pieces {
        let letters = text.chars().count();
        if letters > letters_left {
            kept.push((words::clipped(&text, letters_left), selection));
            break;
        }
        letters_left -= letters;
        kept.push((text, selection));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Selection;
    use serde_json::json;
    use test_support::{faults_of, opened};

    /// The first fault after a change to a project whose first task, crew and workspace all have the same id.
    fn told(id: &str, change: impl FnOnce(&mut Project)) -> Vec<Piece> {
        let task = |own, name| json!({"id": own, "name": name, "duration": "2d", "workspace": id, "needs": [{"resource": id}]});
        let mut document = opened(json!({
            "start": "2027-03-01T08:00",
            "workspaces": [{"id": id, "name": "Hall", "volume": 10}],
            "resources": [{"id": id, "name": "Crane", "capacity": 1}],
            "tasks": [task(id, "Lift"), task("2", "Steel")],
        }));
        let board = Board::solved(&document, "lft");
        change(&mut document.project);
        board.with_names(faults_of(&document).listed.iter()).remove(0)
    }

    fn pin_together(project: &mut Project) {
        for task in project.tasks.iter_mut() {
            task.pinned = Some(project.timescale.origin());
        }
    }

    fn names(pieces: Vec<Piece>) -> Vec<String> {
        pieces.into_iter().filter(|piece| piece.1 != Selection::Nothing).map(|piece| piece.0).collect()
    }

    fn text(pieces: Vec<Piece>) -> String {
        pieces.into_iter().map(|piece| piece.0).collect()
    }

    #[test]
    fn a_crew_or_a_workspace_is_not_taken_for_the_task_with_its_id_whatever_that_contains() {
        for id in ["1", "6\" pipe", "\"", "fill", "dig (--deep)", "2027-03-01T08:00", "two\nlines"] {
            let lift = format!("Lift ({id})");
            assert_eq!(names(told(id, pin_together)), ["Steel (2)", &lift, "Crane"]);
            let too_many = told(id, |project| project.tasks[TaskId::new(1)].needs[0].units = 2.0);
            assert_eq!(names(too_many), ["Steel (2)", "Crane"]);
            let crowded = told(id, |project| {
                pin_together(project);
                project.resources[ResourceId::new(0)].resize(2.0);
                for task in project.tasks.iter_mut() {
                    task.fill = 0.7;
                }
            });
            assert_eq!(names(crowded), ["Steel (2)", &lift, "Hall"]);
        }
    }

    #[test]
    fn dates_are_told_in_words_and_an_id_that_looks_like_one_stays() {
        let told = text(told("2027-03-02T13:30", |project| {
            let start = project.timescale.origin();
            project.tasks[TaskId::new(0)].pinned = Some(start);
            project.tasks[TaskId::new(0)].not_before = Some(Instant(start.0 + 60));
        }));
        assert!(told.contains("Mon 1 Mar 2027 08:00") && told.contains("Lift (2027-03-02T13:30)"), "{told}");
    }

    #[test]
    fn a_field_is_called_by_its_heading() {
        let told = text(told("1", |project| project.resources[ResourceId::new(0)].unit_volume = 20.0));
        assert!(told.contains(Field::Volume.heading()) && !told.contains('"'), "{told}");
    }

    #[test]
    fn a_long_fault_is_cut_short() {
        let told = text(clipped(std::iter::repeat_n(plain("seven, "), 5000)));
        assert!(told.chars().count() == LONGEST_FAULT + 1 && told.ends_with('…'), "{told}");
    }
}
