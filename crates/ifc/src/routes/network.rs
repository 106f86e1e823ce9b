//! The network while it is being built.

use super::decks::{Decks, Ground};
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

    pub fn join(&mut self, a: PassageEnd, b: PassageEnd, length: Option<f64>) {
        self.route.passages.push(Passage { between: [a, b], length, kind: PassageKind::Given });
    }

    /// As a part of junctions' ids.
    pub fn name_of(&self, decks: &Decks, deck: usize) -> String {
        match (decks.all[deck].ground, decks.all[deck].stops.first().map(|stop| stop.end)) {
            (Ground::Room(room), _) => self.workspaces[decks.rooms[room].workspace].id.clone(),
            (Ground::Outside | Ground::Aloft, _) => "outside".into(),
            (Ground::Unnamed, Some(PassageEnd::Junction(first))) => {
                format!("by {}", self.route.junctions[first].id.split('/').next().unwrap_or(""))
            }
            (Ground::Unnamed, _) => "beyond".into(),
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

    /// For each deck that has a stop, a number that it shares with the decks that can be walked to from it.
    pub fn islands_of(&self, decks: &Decks) -> Vec<Option<usize>> {
        let walked = decks.all.iter().filter(|deck| deck.ground != Ground::Aloft);
        let walks: Vec<_> =
            walked.flat_map(|deck| deck.stops.windows(2).map(|pair| [pair[0].end, pair[1].end])).collect();
        let islands = self.islands(&walks);
        decks.all.iter().map(|deck| Some(islands[self.node(deck.stops.first()?.end)])).collect()
    }

    /// Without the parts that no workspace is on; and with the spaces that are on its largest part.
    pub fn finish(mut self) -> (Route, Vec<WorkspaceId>) {
        let (islands, count) = (self.islands(&[]), self.workspaces.len());
        let mut sizes = vec![0; count];
        islands[..count].iter().for_each(|&island| sizes[island] += 1);
        let largest = (0..count).rev().max_by_key(|&island| sizes[island]);
        let Route { junctions, mut passages } = std::mem::take(&mut self.route);
        let (mut kept, mut positions) = (Vec::new(), Vec::new());
        for (junction, &island) in junctions.into_iter().zip(&islands[count..]) {
            positions.push(kept.len());
            kept.extend((island < count).then_some(junction));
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
