//! The network while it is being built.

use super::surfaces::{Setting, Stop, Surfaces};
use crate::plan::raised;
use formats::importer::Names;
use model::*;

pub struct Network<'p> {
    pub workspaces: &'p IdVec<WorkspaceId, Workspace>,
    ids: &'p mut Names,
    route: Route,
}

impl<'p> Network<'p> {
    pub fn new(workspaces: &'p IdVec<WorkspaceId, Workspace>, ids: &'p mut Names) -> Self {
        Self { workspaces, ids, route: Route::default() }
    }

    pub fn junction(&mut self, id: &str, at: Point) -> PassageEnd {
        let at = at.map(|metres| (metres * 1e3).round() / 1e3 + 0.0);
        self.route.junctions.push(Junction { id: self.ids.claim(id), at: Some(at) });
        PassageEnd::Junction(self.route.junctions.len() - 1)
    }

    /// Adds a junction to the network and to a surface.
    pub fn add_stop(
        &mut self,
        surfaces: &mut Surfaces,
        surface: usize,
        id: &str,
        at: Corner,
        is_door: bool,
    ) -> PassageEnd {
        let end = self.junction(id, raised(at, surfaces.all[surface].junction_height));
        surfaces.all[surface].stops.push(Stop { end, at, is_door });
        end
    }

    pub fn join(&mut self, a: PassageEnd, b: PassageEnd, length: Option<f64>) {
        self.route.passages.push(Passage { between: [a, b], length, kind: PassageKind::Given });
    }

    /// The name of a surface, as a part of the ids of its junctions.
    pub fn name_of(&self, surfaces: &Surfaces, surface: usize) -> String {
        match (surfaces.all[surface].setting, surfaces.all[surface].stops.first().map(|stop| stop.end)) {
            (Setting::Room(room), _) => self.workspaces[surfaces.rooms[room].workspace].id.clone(),
            (Setting::Outside | Setting::Balcony, _) => "outside".into(),
            (Setting::Unnamed, Some(PassageEnd::Junction(first))) => {
                format!("by {}", self.route.junctions[first].id.split('/').next().unwrap_or(""))
            }
            (Setting::Unnamed, _) => "beyond".into(),
        }
    }

    fn node(&self, end: PassageEnd) -> usize {
        match end {
            PassageEnd::Workspace(id) => id.index(),
            PassageEnd::Junction(nth) => self.workspaces.len() + nth,
        }
    }

    /// For each workspace and then each junction, the first of those that it is joined to, by passages or `further` ways.
    fn islands(&self, further: &[[PassageEnd; 2]]) -> Vec<usize> {
        let mut neighbours = vec![Vec::new(); self.workspaces.len() + self.route.junctions.len()];
        for ends in self.route.passages.iter().map(|passage| &passage.between).chain(further) {
            let [a, b] = ends.map(|end| self.node(end));
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let mut islands = vec![usize::MAX; neighbours.len()];
        for first in 0..islands.len() {
            let mut waiting = vec![first];
            while let Some(here) = waiting.pop() {
                if islands[here] == usize::MAX {
                    islands[here] = first;
                    waiting.extend(&neighbours[here]);
                }
            }
        }
        islands
    }

    /// For each surface that has a stop, a number that it shares with the surfaces that can be walked to from it.
    pub fn islands_of(&self, surfaces: &Surfaces) -> Vec<Option<usize>> {
        let walked = surfaces.all.iter().filter(|surface| surface.setting != Setting::Balcony);
        let walks: Vec<_> =
            walked.flat_map(|surface| surface.stops.windows(2).map(|pair| [pair[0].end, pair[1].end])).collect();
        let islands = self.islands(&walks);
        surfaces.all.iter().map(|surface| Some(islands[self.node(surface.stops.first()?.end)])).collect()
    }

    /// Returns the network without the parts that no workspace is on, and the spaces that are on its largest part.
    pub fn finish(mut self) -> (Route, Vec<WorkspaceId>) {
        let islands = self.islands(&[]);
        let count = self.workspaces.len();
        let mut sizes = vec![0; count];
        for &island in &islands[..count] {
            sizes[island] += 1;
        }
        let largest = (0..count).rev().max_by_key(|&island| sizes[island]);
        let Route { junctions, mut passages } = std::mem::take(&mut self.route);
        let mut kept = Vec::new();
        let mut positions = Vec::new();
        for (junction, &island) in junctions.into_iter().zip(&islands[count..]) {
            positions.push(kept.len());
            if island < count {
                kept.push(junction);
            }
        }
        passages.retain(|passage| islands[self.node(passage.between[0])] < count);
        for end in passages.iter_mut().flat_map(|passage| &mut passage.between) {
            if let PassageEnd::Junction(nth) = end {
                *nth = positions[*nth];
            }
        }
        let reached = self.workspaces.ids().filter(|id| Some(islands[id.index()]) == largest);
        (Route { junctions: kept, passages }, reached.collect())
    }
}
