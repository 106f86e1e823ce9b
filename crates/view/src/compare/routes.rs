//! Where the crews go over a whole schedule, drawn on the floors pulled apart.

use crate::site::SiteIndex;
use crate::{Board, Drawing, Ink};
use model::*;

/// With more rooms, only the floors are drawn.
const MOST_ROOMS: usize = 600;
pub const MOST_MOVES: usize = 2000;
/// How far a metre of depth goes to the right, and up.
const SLANT: [f64; 2] = [0.45, 0.6];
const MARGIN: f64 = 14.0;

struct Projection {
    floors: Vec<Bounds>,
    /// The distance from one floor to the next, in metres.
    gap: f64,
    scale: f64,
    /// The pixel of the site's lowest corner.
    corner: [f64; 2],
}

impl Projection {
    fn new(site: Bounds, floors: Vec<Bounds>, size: [f64; 2]) -> Self {
        let [width, depth, _] = site.size();
        let across = width + SLANT[0] * depth;
        let each = SLANT[1] * depth;
        let count = floors.len() as f64;
        let room = size.map(|pixels| (pixels - 2.0 * MARGIN).max(1.0));
        // The floors of a tall building overlap, rather than shrink to nothing.
        let gap = (1.25 * each).min((across * room[1] / room[0]).max(3.0 * each) / count);
        let up = each + gap * (count - 1.0);
        let scale = (room[0] / across).min(room[1] / up);
        Self { floors, gap, scale, corner: [(size[0] - scale * across) / 2.0, (size[1] + scale * up) / 2.0] }
    }

    fn at(&self, [x, y]: Corner, base: f64) -> [f64; 2] {
        let floor = self.floors.partition_point(|floor| floor.min[2] <= base).saturating_sub(1);
        [
            self.corner[0] + self.scale * (x + SLANT[0] * y),
            self.corner[1] - self.scale * (SLANT[1] * y + self.gap * floor as f64),
        ]
    }

    fn outline(&self, Bounds { min, max }: Bounds) -> [[f64; 2]; 5] {
        [[min[0], min[1]], [max[0], min[1]], [max[0], max[1]], [min[0], max[1]], [min[0], min[1]]]
            .map(|corner| self.at(corner, min[2]))
    }
}

/// Draws the moves of all crews, or of the one with this id, and counts those that are left out. Each move is an arc,
/// so that ways to and fro do not hide each other.
pub fn routes(board: &Board, crew: Option<&str>, size: [f64; 2]) -> (Drawing, usize) {
    let outline = &board.outline;
    let site_index = SiteIndex::new(board);
    let mut drawing = Drawing::default();
    let Some(site) = site_index.bounds else { return (drawing, 0) };
    let projection = Projection::new(site, site_index.floors.clone(), size);
    let room_count = if outline.boxes.len() <= MOST_ROOMS { outline.boxes.len() } else { 0 };
    let rooms = outline.boxes.ids().take(room_count).filter_map(|room| outline.shape(room));
    for bounds in projection.floors.iter().take(MOST_ROOMS).copied().chain(rooms) {
        drawing.line(Ink::Baseline, 0.75, false, projection.outline(bounds));
    }
    let centre = |place: Maybe<WorkspaceId>| {
        let bounds = outline.shape(place.get()?)?;
        Some(projection.at([bounds.center()[0], bounds.center()[1]], bounds.min[2]))
    };
    let legs = board.plan.moves.iter().filter(|leg| crew.is_none_or(|id| outline.crew_ids.of(leg.resource) == id));
    let legs: Vec<_> = legs
        .filter_map(|leg| Some((leg, centre(leg.from_workspace)?, centre(leg.to_workspace)?)))
        .filter(|(_, from, to)| from != to)
        .collect();
    let width = (14.0 / (legs.len() as f64).sqrt()).clamp(0.4, 1.5);
    for &(leg, from, to) in legs.iter().take(MOST_MOVES) {
        let ink = Ink::of_crew(Some(leg.resource));
        let points = arc(from, to);
        drawing.line(ink, width, leg.resource.index() % 2 == 1, points);
        if width > 0.9 {
            drawing.polygon(ink, arrowhead(points[points.len() - 2], to));
        }
    }
    (drawing, legs.len().saturating_sub(MOST_MOVES))
}

fn arc([x, y]: [f64; 2], [u, v]: [f64; 2]) -> [[f64; 2]; 9] {
    std::array::from_fn(|step| {
        let share = step as f64 / 8.0;
        let bulge = 0.4 * share * (1.0 - share);
        [x + (u - x) * share + (v - y) * bulge, y + (v - y) * share - (u - x) * bulge]
    })
}

fn arrowhead([x, y]: [f64; 2], [u, v]: [f64; 2]) -> [[f64; 2]; 3] {
    let [across, down] = [u - x, v - y].map(|part| part / (u - x).hypot(v - y));
    [
        [u, v],
        [u - 6.0 * across - 3.0 * down, v - 6.0 * down + 3.0 * across],
        [u - 6.0 * across + 3.0 * down, v - 6.0 * down - 3.0 * across],
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mark;
    use examples::Example;

    #[test]
    fn each_crew_of_the_hotel_has_its_own_arcs_within_the_picture() {
        let board = Board::example(Example::Hotel);
        let arcs = |crew| {
            let marks = routes(&board, crew, [500.0, 200.0]).0.marks.into_iter();
            marks
                .filter_map(
                    |mark| if let (Ink::Crew(_), Mark::Line { points, .. }) = mark { Some(points) } else { None },
                )
                .collect::<Vec<_>>()
        };
        let [fitters, electricians] =
            [0, 1].map(|crew| arcs(Some(board.outline.crew_ids.of(ResourceId::new(crew)))).len());
        assert!(fitters >= 33 && electricians >= 1 && arcs(None).len() == fitters + electricians);
        assert!(
            arcs(None)
                .iter()
                .all(|arc| [arc[0], arc[8]].iter().all(|[x, y]| (0.0..500.0).contains(x) && (0.0..200.0).contains(y)))
        );
    }
}
