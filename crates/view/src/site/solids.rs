//! The solids of the 3D view at one moment: the slabs, the idle locations, and the work in its colours.

use super::building::Form;
use super::{SiteLayout, SkinId};
use crate::flowline::Trade;
use crate::heat::is_overfull;
use crate::{Ink, Selection};
use model::*;

/// With more locations in view than this, those where nobody works are left to their slab.
const MOST_BOXES: usize = 12_000;
/// A location is cut into a strip for each of at most this many trades.
const MOST_STRIPS: usize = 6;

/// What the colour of work under way tells.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Colouring {
    #[default]
    Trade,
    Load,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tint {
    Slab,
    /// Its work is still to come, or it has none.
    Waiting,
    Done,
    Trade(Ink),
    /// It is in use, and this full.
    Load(f32),
    Selected,
    /// What the two selected locations have in common.
    Common,
}

#[derive(Clone, Copy, Debug)]
pub struct Solid {
    pub bounds: Bounds,
    /// Its surface, or `None` if it is its box.
    pub skin: Option<SkinId>,
    pub tint: Tint,
    pub is_overfull: bool,
}

/// A location in which someone works.
#[derive(Debug, PartialEq)]
pub struct Occupied {
    pub workspace: WorkspaceId,
    pub load: f32,
    /// The trades at work in it, each once.
    pub trades: Vec<Trade>,
}

#[derive(Default)]
pub struct Solids {
    /// The slabs and the idle rooms, which hide what lies behind them.
    pub fabric: Vec<Solid>,
    /// The work in rooms. Where the fabric hides it, it may show through faintly.
    pub work: Vec<Solid>,
    /// What is see-through.
    pub glass: Vec<Solid>,
    /// The outlines of the selected locations, which nothing hides.
    pub selected: Vec<Solid>,
}

impl SiteLayout<'_> {
    /// The locations in use, in the order of their ids.
    pub(super) fn occupied(self, moment: f64) -> Vec<Occupied> {
        let outline = &self.board.outline;
        let mut stays: Vec<(WorkspaceId, Trade, f32)> = Vec::new();
        for task in self.site_index.work.at(Instant(moment.floor() as i64)) {
            let facts = &outline.tasks[task];
            let uses = &outline.uses[task];
            stays.extend(uses.iter().map(|usage| (usage.workspace, facts.crew.get(), usage.share)));
            // Work that takes no room is still to be seen where it goes on.
            if uses.is_empty() {
                stays.extend(facts.workspace.get().map(|workspace| (workspace, facts.crew.get(), 0.0)));
            }
        }
        stays.sort_unstable_by_key(|&(workspace, trade, _)| (workspace, trade.is_none(), trade));
        let groups = || stays.chunk_by(|a, b| a.0 == b.0);
        let mut all: Vec<Occupied> = Vec::new();
        let mut positions = IdVec::filled(outline.boxes.len(), u32::MAX);
        for group in groups() {
            positions[group[0].0] = all.len() as u32;
            let trades = group.chunk_by(|a, b| a.1 == b.1).map(|same| same[0].1).collect();
            all.push(Occupied { workspace: group[0].0, load: 0.0, trades });
        }
        for group in groups() {
            let share: f32 = group.iter().map(|stay| stay.2).sum();
            for other in &outline.neighbours[group[0].0] {
                if let Some(place) = all.get_mut(positions[other.workspace] as usize) {
                    place.load += share * other.share;
                }
            }
        }
        all
    }

    /// The box in which a location is drawn, or `None` if it is not on the floor that is shown.
    pub(super) fn drawn_box(self, workspace: WorkspaceId, is_occupied: bool) -> Option<Bounds> {
        let buildings = &self.site_index.buildings;
        let mut bounds = self.place(workspace)?;
        if buildings.forms[workspace] == Form::Room {
            // Rooms that overlap would flicker if their tops were level.
            let unevenness = 1.0 - 0.02 * (workspace.index() % 5) as f64;
            let own_height = self.board.outline.boxes[workspace].size()[2];
            let height = if is_occupied { 0.84 * own_height } else { 0.12 * own_height.min(buildings.room_height) };
            bounds.max[2] = bounds.min[2] + unevenness * height;
        }
        Some(bounds)
    }

    pub(super) fn selected(self, selection: Selection) -> Vec<WorkspaceId> {
        let outline = &self.board.outline;
        let mut all: Vec<WorkspaceId> = match selection {
            Selection::Task(task) => {
                let uses = outline.uses[task].iter().map(|usage| usage.workspace);
                uses.chain(outline.tasks[task].workspace.get()).collect()
            }
            other => other.workspaces().into_iter().flatten().collect(),
        };
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl Solids {
    pub(super) fn new(
        layout: SiteLayout,
        moment: f64,
        occupied: &[Occupied],
        selected: &[WorkspaceId],
        colouring: Colouring,
    ) -> Self {
        let outline = &layout.board.outline;
        let index = layout.site_index;
        let solid = |bounds, skin, tint| Solid { bounds, skin, tint, is_overfull: false };
        let mut all = Self::default();
        let slabs = index.buildings.slabs.iter().filter_map(|slab| layout.place_slab(slab)).take(MOST_BOXES);
        all.fabric.extend(slabs.map(|bounds| solid(bounds, None, Tint::Slab)));
        if outline.boxes.len() <= MOST_BOXES * layout.only_floor.map_or(1, |_| index.floors.len()) {
            let mut in_use = occupied.iter().map(|it| it.workspace).peekable();
            for (workspace, &form) in index.buildings.forms.entries() {
                if in_use.next_if_eq(&workspace).is_some() || form == Form::Holder {
                    continue;
                }
                let Some(bounds) = layout.drawn_box(workspace, false) else { continue };
                let done_at = index.done_at[workspace];
                let is_done = done_at != Instant::DAWN && done_at.0 as f64 <= moment;
                let list = if form == Form::Room { &mut all.fabric } else { &mut all.glass };
                list.push(solid(
                    bounds,
                    outline.skin_of[workspace].get(),
                    if is_done { Tint::Done } else { Tint::Waiting },
                ));
            }
        }
        for place in occupied {
            all.add_work(layout, place, colouring);
        }
        for &workspace in selected {
            let placed = layout.place(workspace);
            all.selected.extend(placed.map(|bounds| solid(bounds, outline.skin_of[workspace].get(), Tint::Selected)));
        }
        all
    }

    fn add_work(&mut self, layout: SiteLayout, place: &Occupied, colouring: Colouring) {
        let Some(bounds) = layout.drawn_box(place.workspace, true) else { return };
        let skin = layout.board.outline.skin_of[place.workspace].get();
        match layout.site_index.buildings.forms[place.workspace] {
            Form::Room => add_strips(&mut self.work, place, bounds, skin, colouring),
            Form::Volume => add_strips(&mut self.glass, place, bounds, skin, colouring),
            Form::Holder => {
                for sleeve in sleeves(layout, layout.board.outline.boxes[place.workspace]) {
                    add_strips(&mut self.fabric, place, sleeve, None, colouring);
                }
            }
        }
    }
}

/// The boxes that wrap the slabs of a wing, a floor or a building.
fn sleeves(layout: SiteLayout, holder: Bounds) -> impl Iterator<Item = Bounds> {
    let buildings = &layout.site_index.buildings;
    let [width, depth, height] = holder.size();
    let slabs = if height > 1.5 * buildings.room_height { &buildings.slabs[..] } else { &[] };
    let above = slabs.iter().map(|slab| slab.rooms).filter(move |rooms| {
        rooms.min[2] > holder.min[2] + 0.5 * buildings.room_height && rooms.intersection(holder).volume() > 0.0
    });
    // A smaller holder has a thicker sleeve, so that work in a wing shows on work on its whole floor.
    let growth = buildings.room_height * (0.02 + 0.06 / (1.0 + width.max(depth) / 20.0));
    std::iter::once(holder.min[2]).chain(above.map(|rooms| rooms.min[2])).filter_map(move |level| {
        let mut base = holder;
        (base.min[2], base.max[2]) = (level, level);
        let slab = buildings.slab_under(layout.place_box(base)?);
        Some(Bounds { min: minus(slab.min, [growth; 3]), max: plus(slab.max, [growth; 3]) })
    })
}

fn add_strips(list: &mut Vec<Solid>, place: &Occupied, bounds: Bounds, skin: Option<SkinId>, colouring: Colouring) {
    let is_overfull = is_overfull(place.load);
    if colouring == Colouring::Load {
        return list.push(Solid { bounds, skin, tint: Tint::Load(place.load), is_overfull });
    }
    // A skin is drawn once in each list, so it has the colour of its first trade.
    let strips = if skin.is_some() { 1 } else { place.trades.len().min(MOST_STRIPS) };
    let axis = usize::from(bounds.size()[1] > bounds.size()[0]);
    let edge = |strip: usize| bounds.min[axis] + bounds.size()[axis] * strip as f64 / strips as f64;
    for (strip, &trade) in place.trades[..strips].iter().enumerate() {
        let mut part = bounds;
        (part.min[axis], part.max[axis]) = (edge(strip), edge(strip + 1));
        list.push(Solid { bounds: part, skin, tint: Tint::Trade(Ink::of_crew(trade)), is_overfull });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;
    use crate::site::{Scene, SiteIndex};
    use examples::Example;
    use serde_json::json;

    fn solids(board: &Board, moment: f64, selection: Selection, colouring: Colouring) -> Solids {
        let layout = SiteLayout { board, site_index: &SiteIndex::new(board), floors_apart: false, only_floor: None };
        Scene::new(layout, moment, 0.0, selection, colouring).solids
    }

    fn tints(solids: &[Solid]) -> Vec<Tint> {
        solids.iter().map(|solid| solid.tint).filter(|&tint| tint != Tint::Slab).collect()
    }

    #[test]
    fn work_stands_above_idle_rooms_in_the_colour_of_its_trade_or_its_load() {
        let board = Board::example(Example::FiveWorkers);
        let seen = solids(&board, 13.0, Selection::Task(TaskId::new(3)), Colouring::Trade);
        assert_eq!(tints(&seen.fabric), [Tint::Done, Tint::Done, Tint::Waiting]);
        assert_eq!((tints(&seen.work), tints(&seen.selected)), (vec![Tint::Trade(Ink::Crew(0))], vec![Tint::Selected]));
        assert!(seen.fabric.iter().all(|idle| idle.bounds.max[2] < seen.work[0].bounds.max[2] / 4.0));
        assert_eq!(tints(&solids(&board, 13.0, Selection::Nothing, Colouring::Load).work), [Tint::Load(0.3125)]);
    }

    #[test]
    fn work_in_a_whole_building_colours_each_of_its_floors() {
        let board = Board::example(Example::Hotel);
        let building = board.outline.workspace_by_id("building").unwrap();
        let task = board.outline.tasks.ids().find(|&task| board.outline.works_in(task, building)).unwrap();
        let fabric = solids(&board, board.plan.spans[task].start.0 as f64, Selection::Nothing, Colouring::Trade).fabric;
        assert_eq!(fabric.iter().filter(|solid| matches!(solid.tint, Tint::Trade(_))).count(), 2);
    }

    #[test]
    fn two_trades_in_one_room_each_have_a_strip_of_it() {
        let task = |crew| json!({"id": crew, "duration": 2, "workspace": "hall", "needs": [{"resource": crew}]});
        let file = json!({
            "workspaces": [{"id": "hall", "shape": {"box": {"min": [0, 0, 0], "max": [8, 4, 3]}}}],
            "resources": [{"id": "a", "capacity": 1}, {"id": "b", "capacity": 1}],
            "tasks": [task("a"), task("b")],
        });
        let work =
            solids(&Board::solved(&test_support::opened(file), "lft"), 1.0, Selection::Nothing, Colouring::Trade).work;
        let strips: Vec<_> = work.iter().map(|solid| (solid.tint, solid.bounds.min[0], solid.bounds.max[0])).collect();
        assert_eq!(strips, [(Tint::Trade(Ink::Crew(0)), 0.0, 4.0), (Tint::Trade(Ink::Crew(1)), 4.0, 8.0)]);
    }
}
