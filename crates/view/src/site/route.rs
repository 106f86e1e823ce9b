//! A crew's whole way through the site.

use super::{SiteLayout, Stroke};
use crate::itinerary::Itinerary;
use crate::{Board, Ink};
use model::*;
use rustc_hash::FxHashSet;

/// More steps than this only fill the picture, so the ways are thinned out evenly.
const MOST_STEPS: usize = 3000;

#[derive(Default)]
pub struct CrewRoute {
    pub crew: Option<ResourceId>,
    ways: Vec<Vec<Point>>,
    /// The crew's places, in the order of its first visit to each.
    pub places: Vec<WorkspaceId>,
}

impl CrewRoute {
    /// Where the schedule has no moves, straight lines join each gang's places.
    pub fn new(board: &Board, crew: ResourceId) -> Self {
        let outline = &board.outline;
        let plan = &board.plan;
        let itinerary = Itinerary::of(board, crew);
        let mut seen_paths = FxHashSet::default();
        let mut seen_pairs = FxHashSet::default();
        let mut seen_places = FxHashSet::default();
        let paths = plan.moves.iter().filter(|leg| leg.resource == crew).filter_map(|leg| leg.path.get());
        let mut ways: Vec<Vec<Point>> = (paths.filter(|&path| seen_paths.insert(path)))
            .map(|path| plan.paths[path].iter().map(|point| point.map(f64::from)).collect())
            .collect();
        let place = |&stop: &u32| itinerary.stops[stop as usize].workspace.filter(|&id| outline.shape(id).is_some());
        if seen_paths.is_empty() {
            for gang in &itinerary.gangs {
                let places: Vec<WorkspaceId> = gang.iter().filter_map(place).collect();
                let pairs =
                    places.windows(2).filter(|pair| pair[0] != pair[1] && seen_pairs.insert([pair[0], pair[1]]));
                ways.extend(pairs.map(|pair| pair.iter().map(|&id| outline.boxes[id].center()).collect()));
            }
        }
        let steps: usize = ways.iter().map(Vec::len).sum();
        let places = itinerary.stops.iter().filter_map(|stop| stop.workspace).filter(|&id| seen_places.insert(id));
        Self {
            crew: Some(crew),
            ways: ways.into_iter().step_by(steps / MOST_STEPS + 1).collect(),
            places: places.collect(),
        }
    }

    pub fn strokes(&self, layout: SiteLayout) -> Vec<Stroke> {
        let ink = Ink::of_crew(self.crew);
        let weight = (10.0 / (self.ways.len() as f32).sqrt()).clamp(0.5, 1.4);
        let mut strokes: Vec<Stroke> = self.ways.iter().flat_map(|way| layout.line(way, weight, ink, 0.85)).collect();
        let places = self.places.iter().step_by(2 * self.places.len() / MOST_STEPS + 1);
        for centre in places.filter_map(|&place| Some(layout.board.outline.shape(place)?.center())) {
            strokes.extend(layout.line(&[centre; 2], 2.0 * weight, ink, 1.0));
        }
        strokes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use examples::Example;

    #[test]
    fn a_route_has_every_walk_and_with_no_moves_joins_the_places() {
        let mut board = Board::example(Example::Hotel);
        let crew = ResourceId::new(0);
        let walked = CrewRoute::new(&board, crew);
        assert_eq!(walked.places.len(), 34);
        assert!(walked.ways.len() >= 33 && walked.ways.iter().all(|way| way.len() > 2));
        board.plan.moves = IdVec::default();
        board.plan.moves_of = Grouped::new(board.plan.spans.len(), [].into_iter());
        let straight = CrewRoute::new(&board, crew);
        assert_eq!((straight.ways.len(), &straight.places), (33, &walked.places));
    }
}
