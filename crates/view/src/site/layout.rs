//! The site's floors, and where things stand once floors are pulled apart or one is shown alone.

use super::Camera;
use super::building::{Buildings, Form, Slab, holds_others};
use super::interval_index::IntervalIndex;
use crate::Board;
use crate::plan::StayId;
use model::*;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::query::{Ray, RayCast};
use parry3d_f64::shape::Triangle;

/// Bases closer than this, in metres, are one floor.
const STEP: f64 = 1.0;

/// What the 3D view works out once for each schedule, so that a frame need not.
#[derive(Default)]
pub struct SiteIndex {
    /// The box around the site, or `None` if no workspace has a shape.
    pub bounds: Option<Bounds>,
    /// The box around the workspaces that stand on each floor, lowest first.
    pub floors: Vec<Bounds>,
    /// When the last task in each workspace finishes; [`Instant::DAWN`] if it has none. A floor or a
    /// building that holds other workspaces has none, or its tint would hide theirs.
    pub done_at: IdVec<WorkspaceId, Instant>,
    pub(super) buildings: Buildings,
    pub(super) work: IntervalIndex<TaskId>,
    pub(super) stays: IntervalIndex<StayId>,
    /// Each move is indexed from when its units start the task before until they have arrived.
    pub(super) moves: IntervalIndex<MoveId>,
    /// The arrivals of the moves that have a way to show, in the order of time.
    pub(super) arrivals: Vec<(Instant, MoveId)>,
}

impl SiteIndex {
    pub fn new(board: &Board) -> Self {
        let outline = &board.outline;
        let mut boxes: Vec<Bounds> = outline.boxes.ids().filter_map(|id| outline.shape(id)).collect();
        boxes.sort_unstable_by(|a, b| a.min[2].total_cmp(&b.min[2]));
        let mut floors: Vec<Bounds> = Vec::new();
        for bounds in boxes {
            match floors.last_mut() {
                Some(floor) if bounds.min[2] < floor.min[2] + STEP => *floor = floor.union(bounds),
                _ => floors.push(bounds),
            }
        }
        let mut done_at = IdVec::filled(outline.boxes.len(), Instant::DAWN);
        for (task, span) in board.plan.spans.entries() {
            let uses = outline.uses[task].iter().map(|usage| usage.workspace);
            for workspace in uses.chain(outline.tasks[task].workspace.get()) {
                done_at[workspace] = span.finish.max(done_at[workspace]);
            }
        }
        for workspace in done_at.ids() {
            if holds_others(outline, workspace) {
                done_at[workspace] = Instant::DAWN;
            }
        }
        let work = outline.tasks.ids().flat_map(|task| board.working_spans(task).map(move |span| (span, task)));
        let stays =
            board.plan.stays.entries().map(|(id, stay)| (Span { start: stay.work.start, finish: stay.until }, id));
        let legs = || board.plan.moves.entries();
        let moves = legs().map(|(id, leg)| (Span { start: leg.source.start, finish: leg.under_way.finish }, id));
        let walks = legs().filter(|(_, leg)| board.plan.path_of(leg).len() > 1);
        let mut arrivals: Vec<_> = walks.map(|(id, leg)| (leg.under_way.finish, id)).collect();
        arrivals.sort_unstable();
        Self {
            bounds: floors.iter().copied().reduce(Bounds::union),
            floors,
            done_at,
            buildings: Buildings::new(outline),
            work: IntervalIndex::new(work),
            stays: IntervalIndex::new(stays),
            moves: IntervalIndex::new(moves),
            arrivals,
        }
    }

    /// The names of the floors, up to the lowest 500.
    pub fn floor_names(&self, outline: &crate::Outline) -> Vec<String> {
        let mut names: Vec<_> =
            (1..=500).zip(&self.floors).map(|(nth, floor)| format!("{nth} (+{:.1} m)", floor.min[2])).collect();
        for (floor, bounds) in outline.floors.iter().rev().filter_map(|&floor| Some((floor, outline.shape(floor)?))) {
            if let Some(name) = names.get_mut(self.floor_at(bounds.min[2])) {
                *name = crate::words::clipped(outline.workspace_names.of(floor), 20);
            }
        }
        names
    }

    pub fn floor_at(&self, height: f64) -> usize {
        self.floors.partition_point(|floor| floor.min[2] <= height).saturating_sub(1)
    }
}

#[derive(Clone, Copy)]
pub struct SiteLayout<'a> {
    pub board: &'a Board,
    pub site_index: &'a SiteIndex,
    pub floors_apart: bool,
    pub only_floor: Option<usize>,
}

impl SiteLayout<'_> {
    /// How far a floor is raised: when apart, by enough to see most of the one below.
    fn lift(&self, floor: usize) -> f64 {
        let [width, depth, _] = self.site_index.buildings.largest_floor;
        let gap = (1.1 * width.min(depth)).min(2.0 * width.max(depth) / self.site_index.floors.len().max(1) as f64);
        // Buildings that were pulled up so far would stand in front of each other.
        let gap = if self.site_index.buildings.is_campus { 0.3 * gap } else { gap };
        if self.floors_apart && self.only_floor.is_none() { floor as f64 * gap } else { 0.0 }
    }

    pub(crate) fn place_point(&self, [x, y, z]: Point) -> Point {
        [x, y, z + self.lift(self.site_index.floor_at(z))]
    }

    pub(crate) fn shows_point(&self, point: Point) -> bool {
        self.only_floor.is_none_or(|floor| floor == self.site_index.floor_at(point[2]))
    }

    /// Where a box is drawn, or `None` if it is not on the floor that is shown.
    pub fn place_box(&self, mut bounds: Bounds) -> Option<Bounds> {
        if !self.floors_apart && self.only_floor.is_none() {
            return Some(bounds);
        }
        let lowest = self.site_index.floor_at(bounds.min[2]);
        let highest = self.site_index.floor_at(bounds.max[2] - STEP).max(lowest);
        bounds.min[2] += self.lift(lowest);
        bounds.max[2] += self.lift(highest);
        self.only_floor.is_none_or(|floor| (lowest..=highest).contains(&floor)).then_some(bounds)
    }

    pub fn place(&self, workspace: WorkspaceId) -> Option<Bounds> {
        self.place_box(self.board.outline.shape(workspace)?)
    }

    pub(super) fn place_slab(&self, slab: &Slab) -> Option<Bounds> {
        let mut base = slab.rooms;
        base.max[2] = base.min[2];
        Some(self.site_index.buildings.slab_under(self.place_box(base)?))
    }

    /// The box around everything that is shown.
    pub fn extent(&self) -> Bounds {
        let floor = self.only_floor.and_then(|floor| self.site_index.floors.get(floor).copied());
        floor.or(self.site_index.bounds).and_then(|bounds| self.place_box(bounds)).unwrap_or_default()
    }

    /// How far along a ray it meets a location that is drawn in this box.
    fn hit(&self, ray: &Ray, workspace: WorkspaceId, bounds: Bounds) -> Option<f64> {
        let outline = &self.board.outline;
        let at_box = Aabb::new(bounds.min.into(), bounds.max.into()).cast_local_ray(ray, f64::MAX, true)?;
        let Some(skin) = outline.skin_of[workspace].get() else { return Some(at_box) };
        let place =
            |share: [f32; 3]| [0, 1, 2].map(|axis| bounds.min[axis] + f64::from(share[axis]) * bounds.size()[axis]);
        let triangles = outline.skins[skin]
            .as_chunks::<3>()
            .0
            .iter()
            .map(|corners| corners.map(|corner| place(corner.share).into()));
        triangles.filter_map(|[a, b, c]| Triangle::new(a, b, c).cast_local_ray(ray, f64::MAX, true)).reduce(f64::min)
    }

    /// The room that is seen under a pixel. Failing that, the nearest location there or a smaller one within it.
    /// Picking again, with that one as `current`, goes through the others there.
    pub fn pick(
        &self,
        camera: &Camera,
        pixel: [f64; 2],
        moment: f64,
        current: Option<WorkspaceId>,
    ) -> Option<WorkspaceId> {
        let (origin, direction) = camera.ray(pixel);
        let outline = &self.board.outline;
        let ray = Ray::new(origin.into(), direction.into());
        // To the millimetre, so that of two with a face in common the larger comes first.
        let mut hits: Vec<_> = outline
            .boxes
            .ids()
            .filter_map(|id| Some(((self.hit(&ray, id, self.place(id)?)? * 1e3).round(), id)))
            .collect();
        hits.sort_by(|a, b| a.0.total_cmp(&b.0).then(outline.volumes[b.1].total_cmp(&outline.volumes[a.1])));
        let hits = hits.iter().map(|&(_, id)| id);
        let is_within = |inner, outer| outline.boxes[outer].contains(outline.boxes[inner]);
        let innermost = || hits.clone().reduce(|outer, next| if is_within(next, outer) { next } else { outer });
        let seen_room = || {
            let occupied = self.occupied(moment);
            let rooms = hits.clone().filter(|&id| self.site_index.buildings.forms[id] == Form::Room);
            let drawn = |id| self.drawn_box(id, occupied.iter().any(|place| place.workspace == id));
            let seen = rooms.filter_map(|id| Some((self.hit(&ray, id, drawn(id)?)?, id)));
            seen.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
        };
        let next = hits.clone().chain(hits.clone()).skip_while(|&id| Some(id) != current).nth(1);
        next.or_else(seen_room).or_else(innermost)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;

    #[test]
    fn picking_follows_the_shape_and_goes_on_to_what_lies_behind() {
        let board = Board::example(Example::Industrial);
        let layout =
            SiteLayout { board: &board, site_index: &SiteIndex::new(&board), floors_apart: false, only_floor: None };
        let mut camera = Camera::default();
        camera.subject = layout.extent();
        camera.reset(true);
        let picks = |x, y| {
            let pick = |current| layout.pick(&camera, camera.project([x, y, 0.0]), 0.0, current);
            let picks = std::iter::successors(pick(None), |&current| pick(Some(current))).take(3);
            picks.map(|id| board.outline.workspace_names.of(id)).collect::<Vec<_>>()
        };
        assert_eq!(picks(2.0, 50.0), ["Laydown yard"; 3]);
        assert_eq!(picks(20.0, 21.0), [""; 0], "the yard's hole, in a corner of the swing's box");
        assert_eq!(picks(50.0, 62.0), ["West crane swing", "Tank 1 scaffold", "West crane swing"]);
    }

    #[test]
    fn picking_from_above_finds_the_room_and_not_the_building_around_it() {
        let board = Board::example(Example::Hotel);
        let site_index = SiteIndex::new(&board);
        let mut camera = Camera::default();
        let room_104 =
            board.outline.boxes.ids().find(|&id| board.outline.workspace_names.of(id).contains("104")).unwrap();
        for (only_floor, expected) in [(None, "Room 204 (family)"), (Some(0), "Room 104 (family)")] {
            let layout = SiteLayout { board: &board, site_index: &site_index, floors_apart: true, only_floor };
            camera.subject = layout.extent();
            camera.reset(true);
            let picked =
                layout.pick(&camera, camera.project(board.outline.boxes[room_104].center()), 0.0, None).unwrap();
            assert_eq!(board.outline.workspace_names.of(picked), expected);
        }
    }
}
