//! Turns the pointer's presses and moves in the plan view into edits. Points are in metres.

use super::{FloorPlan, Frame, PlanZone};
use edit::Edit;
use edit::site::{ZoneChange, upright};
use model::*;

/// How near the pointer must be to catch something, in pixels.
const REACH: f64 = 8.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Select,
    Rectangle(PlaceKind),
    Outline,
    Split,
    Connect,
    Close,
    ScaleImage,
    MoveImage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum PressTarget {
    Ground,
    Zone,
    /// One of the selected zone's [`handles`].
    Handle(usize),
}

pub enum DraftingAction {
    Edit(Edit),
    /// Two points of the image whose distance the user is to give.
    Measured([Corner; 2]),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drafting {
    pub tool: Tool,
    /// The selected zone's id. It may be on another storey while a connection is drawn.
    pub selected: Option<String>,
    /// The points that the tool has been given so far.
    points: Vec<Corner>,
    pressed: Option<(Corner, PressTarget)>,
    pointer: Option<Corner>,
}

fn apart(a: Corner, b: Corner) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn rectangle([x, y]: Corner, [u, v]: Corner) -> Vec<Corner> {
    vec![[x, y], [u, y], [u, v], [x, v]]
}

/// The points by which a zone is resized.
fn handles(zone: &PlanZone) -> Vec<Corner> {
    match &zone.shape {
        Some(Shape::Box(Bounds { min, max })) => rectangle([min[0], min[1]], [max[0], max[1]]),
        Some(Shape::Prism { outline, .. } | Shape::Pyramid { outline, .. }) => outline.clone(),
        Some(Shape::Round(round)) => vec![[round.at[0] + round.radius, round.at[1]]],
        _ => Vec::new(),
    }
}

fn resized(zone: &PlanZone, handle: usize, to: Corner) -> Option<Shape> {
    let mut shape = zone.shape.clone()?;
    match &mut shape {
        Shape::Box(bounds) => {
            return Some(upright(rectangle(handles(zone)[(handle + 2) % 4], to), bounds.min[2], bounds.size()[2]));
        }
        Shape::Prism { outline, .. } | Shape::Pyramid { outline, .. } => *outline.get_mut(handle)? = to,
        Shape::Round(round) => round.radius = (apart([round.at[0], round.at[1]], to) * 100.0).round() / 100.0,
        _ => return None,
    }
    Some(shape)
}

impl Drafting {
    pub fn choose_tool(&mut self, tool: Tool) {
        let selected = if tool == Tool::Connect { None } else { self.selected.take() };
        *self = Self { tool, selected, ..Self::default() };
    }

    pub fn handles(&self, plan: &FloorPlan) -> Vec<Corner> {
        match self.zone(plan) {
            Some(zone) if self.tool == Tool::Select => handles(zone),
            _ => Vec::new(),
        }
    }

    fn zone<'p>(&self, plan: &'p FloorPlan) -> Option<&'p PlanZone> {
        plan.zone(self.selected.as_ref()?)
    }

    /// How far `points` are to go along each axis for one of them to line up with a corner of another zone.
    fn pull(&self, plan: &FloorPlan, frame: &Frame, points: &[Corner]) -> [Option<f64>; 2] {
        let is_moving = |zone: &&PlanZone| self.tool == Tool::Select && self.selected.as_ref() == Some(&zone.id);
        let rings = plan
            .zones
            .iter()
            .filter(|zone| !is_moving(zone) && zone.kind != PlaceKind::Crane)
            .flat_map(|zone| &zone.rings);
        let corners = rings.chain(&plan.below).flatten().chain(&self.points);
        let ways =
            corners.flat_map(|corner| points.iter().map(move |point| [corner[0] - point[0], corner[1] - point[1]]));
        let reach = REACH / frame.pixels_per_metre;
        let onto_corner = ways
            .clone()
            .filter(|way| way[0].hypot(way[1]) <= reach)
            .min_by(|a, b| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1])));
        let in_line = |axis: usize| {
            ways.clone()
                .map(|way| way[axis])
                .filter(|way| way.abs() <= reach / 2.0)
                .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        };
        onto_corner.map_or_else(|| [0, 1].map(in_line), |way| way.map(Some))
    }

    /// `free` is moved by the `pull` along each axis that has one, and otherwise onto the grid.
    fn settle(frame: &Frame, free: Corner, pull: [Option<f64>; 2]) -> Corner {
        let step = frame.step(5.0);
        [0, 1].map(|axis| {
            (pull[axis].map_or((free[axis] / step).round() * step, |pull| free[axis] + pull) * 1e6).round() / 1e6
        })
    }

    fn snapped(&self, plan: &FloorPlan, frame: &Frame, point: Corner, snaps: bool) -> Corner {
        match self.pressed {
            _ if !snaps || matches!(self.tool, Tool::ScaleImage | Tool::MoveImage) => {
                point.map(|metres| (metres * 1e3).round() / 1e3)
            }
            Some((from, PressTarget::Zone)) => {
                let way = [point[0] - from[0], point[1] - from[1]];
                let corners = self.zone(plan).into_iter().flat_map(|zone| zone.rings.iter().flatten()).take(16);
                let corners: Vec<_> = corners.map(|corner| [corner[0] + way[0], corner[1] + way[1]]).collect();
                let way = Self::settle(frame, way, self.pull(plan, frame, &corners));
                [from[0] + way[0], from[1] + way[1]]
            }
            _ => Self::settle(frame, point, self.pull(plan, frame, &[point])),
        }
    }

    /// Says whether dragging from here pans the view, or else moves the image.
    pub fn press(&mut self, plan: &FloorPlan, frame: &Frame, point: Corner, snaps: bool) -> bool {
        let handle =
            self.handles(plan).iter().position(|&handle| apart(handle, point) * frame.pixels_per_metre <= REACH);
        self.pressed = None;
        self.pressed = match self.tool {
            Tool::Select if let Some(handle) = handle => Some((point, PressTarget::Handle(handle))),
            Tool::Select if self.zone(plan).is_some_and(|zone| zone.contains(point)) => {
                Some((point, PressTarget::Zone))
            }
            Tool::Rectangle(_) => Some((self.snapped(plan, frame, point, snaps), PressTarget::Ground)),
            Tool::Split if self.points.is_empty() => {
                Some((self.snapped(plan, frame, point, snaps), PressTarget::Ground))
            }
            _ => None,
        };
        self.pointer = None;
        self.pressed.is_none()
    }

    pub fn hover(&mut self, plan: &FloorPlan, frame: &Frame, point: Corner, snaps: bool) {
        let is_drawing = self.pressed.is_some() || !self.points.is_empty();
        self.pointer = is_drawing.then(|| self.snapped(plan, frame, point, snaps));
    }

    /// What is being drawn, as rings.
    pub fn sketch(&self, plan: &FloorPlan) -> Vec<Vec<Corner>> {
        match (self.pressed, self.pointer, self.zone(plan)) {
            (Some((from, PressTarget::Ground)), Some(to), _) => {
                vec![if self.tool == Tool::Split { vec![from, to] } else { rectangle(from, to) }]
            }
            (Some((from, PressTarget::Zone)), Some(to), Some(zone)) => zone
                .rings
                .iter()
                .map(|ring| ring.iter().map(|corner| [0, 1].map(|axis| corner[axis] + to[axis] - from[axis])).collect())
                .collect(),
            (Some((_, PressTarget::Handle(handle))), Some(to), Some(zone)) => {
                let mut ring = handles(&PlanZone { shape: resized(zone, handle, to), ..PlanZone::default() });
                if ring.len() == 1 {
                    ring.push([zone.bounds.center()[0], zone.bounds.center()[1]]);
                }
                vec![ring]
            }
            _ if self.points.is_empty() => Vec::new(),
            _ => vec![self.points.iter().copied().chain(self.pointer).collect()],
        }
    }

    /// Ends a drag.
    pub fn drop(&mut self, plan: &FloorPlan) -> Option<DraftingAction> {
        let ((from, target), to) =
            self.pressed.take().zip(self.pointer.take()).filter(|&((from, _), to)| from != to)?;
        let change = |zone: &PlanZone, change| Some(DraftingAction::Edit(Edit::Zone(zone.id.clone(), change)));
        match (self.tool, target) {
            (Tool::Rectangle(kind), _) => self.draw(plan, kind, rectangle(from, to)),
            (Tool::Split, _) => self.split(plan, [from, to]),
            (_, PressTarget::Handle(handle)) => {
                change(self.zone(plan)?, ZoneChange::Reshape(resized(self.zone(plan)?, handle, to)?))
            }
            _ => change(
                self.zone(plan)?,
                ZoneChange::Move(
                    [0, 1, 2].map(|axis| if axis < 2 { ((to[axis] - from[axis]) * 1e6).round() / 1e6 } else { 0.0 }),
                ),
            ),
        }
    }

    pub fn click(&mut self, plan: &FloorPlan, frame: &Frame, point: Corner, snaps: bool) -> Option<DraftingAction> {
        self.pressed = None;
        let snapped = self.snapped(plan, frame, point, snaps);
        let under = plan.zone_at(point).map(|zone| zone.id.clone());
        let is_at = |corner: &Corner| apart(*corner, point) * frame.pixels_per_metre <= REACH;
        match (self.tool, &self.points[..]) {
            (Tool::Rectangle(kind), _) => return self.draw(plan, kind, Self::usual_outline(kind, snapped)),
            (Tool::Outline, [first, _, .., last]) if is_at(first) || is_at(last) => return self.finish(plan),
            (Tool::Split, &[first]) => return self.split(plan, [first, snapped]),
            (Tool::ScaleImage, &[first]) if !is_at(&first) => {
                self.choose_tool(Tool::Select);
                return Some(DraftingAction::Measured([first, snapped]));
            }
            (Tool::Outline | Tool::Split | Tool::ScaleImage, points) if points.last() != Some(&snapped) => {
                self.points.push(snapped)
            }
            (Tool::Connect, _) if self.selected.is_some() && under.is_some() && self.selected != under => {
                return Some(DraftingAction::Edit(Edit::Connect(vec![[self.selected.take()?, under?]])));
            }
            (Tool::Close, _) => {
                return Some(DraftingAction::Edit(Edit::Close(
                    plan.passage_near(point, REACH / frame.pixels_per_metre)?.ends.clone(),
                )));
            }
            (Tool::Select | Tool::Connect, _) => self.selected = under,
            _ => {}
        }
        None
    }

    /// The outline for a click, which gives no size.
    pub fn usual_outline(kind: PlaceKind, [x, y]: Corner) -> Vec<Corner> {
        match kind {
            PlaceKind::Crane => rectangle([x - 20.0, y - 20.0], [x + 20.0, y + 20.0]),
            PlaceKind::Yard => rectangle([x, y], [x + 15.0, y + 10.0]),
            PlaceKind::Hoist => rectangle([x, y], [x + 3.0, y + 2.0]),
            PlaceKind::Stair => rectangle([x, y], [x + 3.0, y + 5.0]),
            _ => rectangle([x, y], [x + 8.0, y + 6.0]),
        }
    }

    /// Closes the outline that is being drawn.
    pub fn finish(&mut self, plan: &FloorPlan) -> Option<DraftingAction> {
        let outline = Some(self.points.clone()).filter(|points| self.tool == Tool::Outline && points.len() >= 3)?;
        self.draw(plan, PlaceKind::Space, outline)
    }

    /// Adds a place. Zones are usually drawn several in a row, so their tool stays chosen.
    fn draw(&mut self, plan: &FloorPlan, kind: PlaceKind, outline: Vec<Corner>) -> Option<DraftingAction> {
        self.choose_tool(if kind == PlaceKind::Space { self.tool } else { Tool::Select });
        Some(DraftingAction::Edit(Edit::Draw { kind, z: plan.z, outline }))
    }

    fn split(&mut self, plan: &FloorPlan, line @ [a, b]: [Corner; 2]) -> Option<DraftingAction> {
        self.choose_tool(Tool::Split);
        let zone = plan.zone_at([a[0].midpoint(b[0]), a[1].midpoint(b[1])]).or(self.zone(plan))?;
        Some(DraftingAction::Edit(Edit::Zone(zone.id.clone(), ZoneChange::Split(line))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use test_support::opened;

    fn two_rooms() -> FloorPlan {
        let room = |id, x: f64| json!({"id": id, "shape": {"box": {"min": [x, 0.13, 0], "max": [x + 4.37, 6.13, 3]}}});
        let document = opened(json!({"tasks": [], "workspaces": [room("a", 0.0), room("b", 10.0)]}));
        FloorPlan::new(&document.project, &document.geometry, 0.0)
    }

    fn drag(drafting: &mut Drafting, from: Corner, to: Corner, snaps: bool) -> Edit {
        let plan = two_rooms();
        let frame = Frame::default();
        assert!(!drafting.press(&plan, &frame, from, snaps));
        drafting.hover(&plan, &frame, to, snaps);
        let Some(DraftingAction::Edit(edit)) = drafting.drop(&plan) else { panic!("no edit") };
        edit
    }

    #[test]
    fn a_drawn_corner_snaps_to_a_neighbour_or_else_to_the_grid_unless_snapping_is_off() {
        let corners = |snaps| {
            let mut drafting = Drafting { tool: Tool::Rectangle(PlaceKind::Space), ..Drafting::default() };
            let Edit::Draw { outline, .. } = drag(&mut drafting, [4.6, 0.3], [7.9, 3.1], snaps) else {
                panic!("not drawn")
            };
            [outline[0], outline[2]]
        };
        assert_eq!(corners(true), [[4.37, 0.13], [8.0, 3.0]]);
        assert_eq!(corners(false), [[4.6, 0.3], [7.9, 3.1]]);
    }

    #[test]
    fn a_moved_zone_lands_against_its_neighbour_and_a_corner_resizes_it() {
        let mut drafting = Drafting { selected: Some("b".into()), ..Drafting::default() };
        let Edit::Zone(_, ZoneChange::Move(way)) = drag(&mut drafting, [12.0, 3.0], [6.6, 3.2], true) else {
            panic!("not moved")
        };
        assert_eq!(way, [-5.63, 0.0, 0.0]);
        let Edit::Zone(_, ZoneChange::Reshape(shape)) = drag(&mut drafting, [14.3, 6.1], [16.1, 9.05], true) else {
            panic!("not resized")
        };
        assert_eq!(shape, Shape::Box(Bounds { min: [10.0, 0.13, 0.0], max: [16.0, 9.0, 3.0] }));
    }
}
