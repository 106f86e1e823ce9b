//! The network while it is being built.

use super::decks::{Decks, Ground};
use crate::formats::importer::Names;
use crate::model::*;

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
            (Ground::Outside, _) => "outside".into(),
            (Ground::Unnamed, Some(PassageEnd::Junction(first))) => {
                format!("by {}", self.route.junctions[first].id.split('/').next().unwrap_or(""))
            }
            (Ground::Unnamed, _) => "beyond".into(),
        }
    }

    /// Without the parts that no workspace is on; and with the spaces that are on its largest part.
    pub fn finish(self) -> (Route, Vec<WorkspaceId>) {
        let Route { junctions, mut passages } = self.route;
        let node = |end: PassageEnd| match end {
            PassageEnd::Workspace(id) => id.index(),
            PassageEnd::Junction(nth) => self.workspaces.len() + nth,
        };
        let mut neighbours = vec![Vec::new(); self.workspaces.len() + junctions.len()];
        for [a, b] in passages.iter().map(|passage| passage.between.map(node)) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let (mut is_reached, mut largest) = (vec![false; neighbours.len()], Vec::new());
        for first in 0..self.workspaces.len() {
            let (mut waiting, mut spaces) = (vec![first], Vec::new());
            while let Some(here) = waiting.pop() {
                if !std::mem::replace(&mut is_reached[here], true) {
                    spaces.extend((here < self.workspaces.len()).then(|| WorkspaceId::new(here)));
                    waiting.extend(&neighbours[here]);
                }
            }
            if spaces.len() > largest.len() {
                largest = spaces;
            }
        }
        let (mut kept, mut positions) = (Vec::new(), Vec::new());
        for (junction, &is_reached) in junctions.into_iter().zip(&is_reached[self.workspaces.len()..]) {
            positions.push(kept.len());
            kept.extend(is_reached.then_some(junction));
        }
        passages.retain(|passage| is_reached[node(passage.between[0])]);
        for end in passages.iter_mut().flat_map(|passage| &mut passage.between) {
            if let PassageEnd::Junction(nth) = end {
                *nth = positions[*nth];
            }
        }
        largest.sort_unstable();
        (Route { junctions: kept, passages }, largest)
    }
}
