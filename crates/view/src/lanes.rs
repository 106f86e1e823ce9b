//! The rows of the flowline and the heat map: locations in the order of the site, with the ground at the bottom.

use super::gantt::{HEADER_HEIGHT, Viewport};
use super::lettering::natural_key;
use super::{Drawing, Ink, Outline, Selection};
use crate::distinct_names;
use crate::storeys::{Storey, storeys};
use model::*;
use std::ops::Range;

/// More rows than this do not fit on a screen with their names.
const COMFORTABLE: usize = 60;
const DEEPEST_LEVEL: u32 = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Grouping {
    /// A workspace that holds others, such as a wing, runs across their rows.
    #[default]
    Places,
    /// Each workspace has its own row.
    Workspaces,
    Floors,
    /// The summaries down to this level, counted from 1.
    Outline(u32),
}

pub struct Lane {
    pub name: String,
    pub workspace: Option<WorkspaceId>,
    /// A line is drawn between neighbouring rows that differ in this.
    section: usize,
}

#[derive(Default)]
pub struct Lanes {
    pub grouping: Grouping,
    /// The rows, from the top.
    pub lanes: Vec<Lane>,
    /// Each workspace's rows, counted from the bottom. The range is empty if it has no row.
    of_workspace: IdVec<WorkspaceId, Range<usize>>,
    of_summary: IdVec<SummaryId, Option<usize>>,
}

impl Grouping {
    /// The groupings that give this project any rows, with their names.
    pub fn on_offer(outline: &Outline) -> Vec<(Self, String)> {
        let has_places = outline.tasks.iter().any(|task| task.workspace.get().is_some());
        let levels = outline.tracking.entries.iter().map(|entry| entry.depth).max().unwrap_or(0).min(DEEPEST_LEVEL);
        let places = has_places.then(|| (Self::Places, "Locations".into()));
        let floors = (has_places && outline.site.volume() > 0.0).then(|| (Self::Floors, "Floors".into()));
        let levels = (1..=levels).map(|level| (Self::Outline(level), format!("WBS, level {level}")));
        places.into_iter().chain(floors).chain(levels).collect()
    }
}

impl Lanes {
    pub fn new(outline: &Outline, grouping: Grouping) -> Self {
        let mut all = match grouping {
            Grouping::Outline(level) => Self::of_outline(outline, level),
            _ => Self::of_site(outline, grouping),
        };
        all.lanes.reverse();
        Self { grouping, ..all }
    }

    /// The finest rows that are few enough to read. `finest` is one of the groupings by workspace.
    pub fn suited(outline: &Outline, finest: Grouping) -> Self {
        let places = Self::new(outline, finest);
        if places.lanes.len() > COMFORTABLE {
            let floors = Self::new(outline, Grouping::Floors);
            return if floors.lanes.len() > 2 { floors } else { places };
        }
        if !places.lanes.is_empty() || finest == Grouping::Workspaces {
            return places;
        }
        let levels = Grouping::on_offer(outline).into_iter().map(|(grouping, _)| Self::new(outline, grouping));
        let is_better = |coarse: &Self, fine: &Self| fine.lanes.len() <= COMFORTABLE || coarse.lanes.len() < 4;
        levels.reduce(|coarse, fine| if is_better(&coarse, &fine) { fine } else { coarse }).unwrap_or(places)
    }

    fn of_site(outline: &Outline, grouping: Grouping) -> Self {
        let names = distinct_names::of_workspaces(outline);
        let mut is_used = IdVec::filled(outline.boxes.len(), false);
        for (id, task) in outline.tasks.entries().filter(|(_, task)| task.duration > WorkTime::ZERO) {
            let places = outline.uses[id].iter().map(|usage| usage.workspace).chain(task.workspace.get());
            for place in places {
                is_used[place] = true;
            }
        }
        let held = |holder: WorkspaceId| {
            let inner =
                outline.neighbours[holder].iter().filter(|other| other.share > 0.99).map(|other| other.workspace);
            let is_used = &is_used;
            inner.filter(move |&id| is_used[id] && outline.volumes[id] < 0.98 * outline.volumes[holder])
        };
        let is_holder: IdVec<WorkspaceId, bool> = is_used.ids().map(|id| held(id).next().is_some()).collect();
        let mut storeys = storeys(outline);
        let shapeless = outline.boxes.ids().filter(|&id| outline.shape(id).is_none()).collect();
        storeys.push(Storey { name: String::new(), building: usize::MAX, whole: None, members: shapeless });
        for storey in &mut storeys {
            storey.members.retain(|&id| is_used[id]);
            storey.members.sort_by_cached_key(|&id| (!is_holder[id], natural_key(outline.workspace_names.of(id))));
        }
        let mut ranks = IdVec::filled(is_used.len(), 0);
        let rooms = storeys.iter().flat_map(|storey| &storey.members).filter(|&&id| !is_holder[id]);
        for (rank, &id) in rooms.enumerate() {
            ranks[id] = rank;
        }
        // A workspace runs across the rows of those that it holds only if no other row lies between them.
        let runs_across = |holder: WorkspaceId| {
            let ranks = held(holder).filter(|&id| !is_holder[id]).map(|id| ranks[id]);
            let is_unbroken = ranks.clone().max().zip(ranks.clone().min()).map(|(a, b)| a - b + 1 == ranks.count());
            is_unbroken.is_some_and(|is_unbroken| grouping == Grouping::Floors || is_unbroken)
        };
        let mut all = Self { of_workspace: IdVec::filled(is_used.len(), 0..0), ..Self::default() };
        let mut spanning = Vec::new();
        for (section, storey) in storeys.iter().enumerate() {
            let is_one_row = grouping == Grouping::Floors && storey.building != usize::MAX;
            let first = all.lanes.len();
            for &id in &storey.members {
                if grouping != Grouping::Workspaces && is_holder[id] && runs_across(id) {
                    spanning.push(id);
                    continue;
                }
                if !is_one_row {
                    all.lanes.push(Lane { name: names[id].clone(), workspace: Some(id), section });
                } else if all.lanes.len() == first {
                    all.lanes.push(Lane {
                        name: storey.name.clone(),
                        workspace: storey.whole,
                        section: storey.building,
                    });
                }
                all.of_workspace[id] = all.lanes.len() - 1..all.lanes.len();
            }
        }
        for holder in spanning {
            let rows = held(holder).filter(|&id| !is_holder[id]).map(|id| all.of_workspace[id].clone());
            all.of_workspace[holder] = rows.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0);
        }
        all
    }

    fn of_outline(outline: &Outline, level: u32) -> Self {
        let tracking = &outline.tracking;
        let count = tracking.summary_parents.len();
        let names = distinct_names::of_summaries(outline);
        let mut all = Self { of_summary: IdVec::filled(count, None), ..Self::default() };
        let mut path = Vec::<SummaryId>::new();
        let mut row_of = IdVec::filled(count, None);
        for entry in &tracking.entries {
            path.truncate(entry.depth as usize);
            match entry.node() {
                Node::Summary(summary) => path.push(summary),
                Node::Task(task) if outline.tasks[task].duration > WorkTime::ZERO && !path.is_empty() => {
                    let shown = &path[..path.len().min(level.max(1) as usize)];
                    let summary = shown[shown.len() - 1];
                    let parent = shown.iter().rev().nth(1);
                    all.of_summary[path[path.len() - 1]] = Some(*row_of[summary].get_or_insert_with(|| {
                        let name = names[summary].clone();
                        all.lanes.push(Lane { name, workspace: None, section: parent.map_or(count, |id| id.index()) });
                        all.lanes.len() - 1
                    }));
                }
                Node::Task(_) => {}
            }
        }
        all
    }

    fn flipped(&self, rows: Range<usize>) -> Option<Range<usize>> {
        (!rows.is_empty()).then(|| self.lanes.len() - rows.end..self.lanes.len() - rows.start)
    }

    pub(crate) fn of_workspace(&self, workspace: WorkspaceId) -> Option<Range<usize>> {
        self.flipped(self.of_workspace.get(workspace.index())?.clone())
    }

    pub fn of_task(&self, outline: &Outline, task: TaskId) -> Option<Range<usize>> {
        match self.grouping {
            Grouping::Outline(_) => {
                let row = self.of_summary[outline.tracking.of(task)?.parent.get()?]?;
                self.flipped(row..row + 1)
            }
            _ => self.of_workspace(outline.tasks.get(task.index())?.workspace.get()?),
        }
    }

    pub fn of_selection(&self, outline: &Outline, selection: Selection) -> Option<Range<usize>> {
        match selection {
            Selection::Task(task) => self.of_task(outline, task),
            other => self.of_workspace(other.workspaces()[0]?),
        }
    }

    /// Draws the selection's rows, and the lines between rows.
    pub(super) fn backdrop(&self, drawing: &mut Drawing, view: &Viewport, lit: Option<Range<usize>>) {
        if let Some(rows) = lit {
            let top = view.y(rows.start).max(HEADER_HEIGHT);
            drawing.block(Ink::Lit, 0.0, top, view.size[0], (view.y(rows.end) - top).max(1.5));
        }
        if view.row_height() < 1.0 {
            return;
        }
        for row in view.visible_rows().filter(|&row| row < self.lanes.len()) {
            let ends_section = self.lanes.get(row + 1).is_none_or(|next| next.section != self.lanes[row].section);
            if ends_section || view.row_height() >= 8.0 {
                let ink = if ends_section { Ink::Border } else { Ink::Grid };
                drawing.block(ink, 0.0, view.y(row + 1).round() - 1.0, view.size[0], 1.0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;
    use examples::Example;
    use serde_json::json;
    use test_support::opened;

    fn upward(lanes: &Lanes) -> Vec<&str> {
        lanes.lanes.iter().rev().map(|lane| lane.name.as_str()).collect()
    }

    #[test]
    fn rooms_rise_floor_by_floor_and_a_wing_runs_across_its_own() {
        let outline = Board::example(Example::Hotel).outline;
        let lanes = Lanes::suited(&outline, Grouping::Places);
        let names = upward(&lanes);
        assert_eq!((names.len(), names[0], names[17]), (34, "Room 101 (standard)", "Room 201 (standard)"));
        let rows = |id| lanes.of_workspace(outline.workspace_by_id(id).unwrap());
        assert_eq!([rows("101"), rows("left-1"), rows("building")], [Some(33..34), Some(26..34), Some(0..34)]);
        assert_eq!(upward(&Lanes::new(&outline, Grouping::Floors)), ["Level 1", "Level 2"]);
    }

    #[test]
    fn a_large_site_opens_by_floor_one_building_after_another() {
        let lanes = Lanes::suited(&Board::example(Example::Campus).outline, Grouping::Places);
        assert_eq!((lanes.grouping, lanes.lanes.len()), (Grouping::Floors, 33));
        assert_eq!(upward(&lanes)[2..6], ["Library L3", "Library L4", "Labs L1", "Labs L2"]);
    }

    #[test]
    fn without_places_the_summaries_are_the_rows() {
        let summary = |id, name, parent| json!({"id": id, "name": name, "parent": parent});
        let summaries = [
            summary("1", "Ground", json!(null)),
            summary("1a", "Walls", json!("1")),
            summary("2", "Roof", json!(null)),
            summary("2a", "Walls", json!("2")),
        ];
        let tasks = ["1a", "2a"].map(|parent| json!({"id": format!("in {parent}"), "duration": 1, "parent": parent}));
        let outline = Board::solved(&opened(json!({"summaries": summaries, "tasks": tasks})), "lft").outline;
        assert_eq!(upward(&Lanes::suited(&outline, Grouping::Places)), ["Ground › Walls", "Roof › Walls"]);
        assert_eq!(Lanes::new(&outline, Grouping::Outline(1)).of_task(&outline, TaskId::new(0)), Some(1..2));
    }
}
