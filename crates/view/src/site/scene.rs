//! Everything that the 3D view draws for one moment, as solids and strokes.

use super::crews::{Party, PartyStatus, crews};
use super::solids::{Occupied, Solids};
use super::{Colouring, CrewRoute, SiteLayout, SkinId, Solid, Stroke, Tint};
use crate::flowline::Trade;
use crate::{Findings, Ink, Selection};
use model::*;

/// With more parties than this, dots and trails would bury the work, so only those on their way have a dot.
const MOST_STANDING: usize = 16;

pub struct Scene {
    pub ground: Vec<Stroke>,
    pub solids: Solids,
    pub(super) occupied: Vec<Occupied>,
    pub(super) selected: Vec<WorkspaceId>,
    pub common: Option<Solid>,
    /// The trails, or the guides that replace them.
    pub lines: Vec<Stroke>,
    pub dots: Vec<Stroke>,
    /// Each party, with how many pixels it is shifted sideways to stand beside others in its workspace.
    pub parties: Vec<(Party, f32)>,
    /// Where the selected crew works, in order, if those are few enough to number.
    pub stops: Vec<(usize, Point)>,
}

impl Scene {
    pub fn new(layout: SiteLayout, moment: f64, glide: f64, selection: Selection, colouring: Colouring) -> Self {
        let (mut parties, mut trails) = crews(layout, moment, glide);
        let is_busy = parties.len() > MOST_STANDING;
        if is_busy {
            parties.retain(|party| party.status == PartyStatus::Moving);
            trails.clear();
        }
        let radius = match parties.len() {
            _ if !is_busy => 5.0,
            ..300 => 3.0,
            _ => 2.0,
        };
        let mut lines = Vec::new();
        let mut dots = Vec::new();
        for trail in &trails {
            lines.extend(layout.line(
                &trail.points,
                0.2 * radius,
                Ink::of_crew(Some(trail.resource)),
                trail.freshness as f32,
            ));
        }
        let together = parties.chunk_by(|a, b| a.workspace.is_some() && a.workspace == b.workspace);
        let nudge = |position: usize, count: usize| (position as f32 - (count - 1) as f32 / 2.0) * 2.0 * radius;
        let parties: Vec<_> = together
            .flat_map(|group| group.iter().enumerate().map(move |(at, &party)| (party, nudge(at, group.len()))))
            .collect();
        for &(party, nudge) in &parties {
            let mut dot = |radius, ink| dots.push(Stroke { ends: [party.at; 2], nudge, radius, ink, opacity: 1.0 });
            // The rim of the smallest dots would be half a pixel.
            if radius > 2.0 {
                dot(radius * 1.25, Ink::Paper);
            }
            dot(radius, Ink::of_crew(Some(party.resource)));
            if party.status == PartyStatus::Waiting {
                dot(radius * 0.55, Ink::Paper);
            }
        }
        let occupied = layout.occupied(moment);
        let selected = layout.selected(selection);
        Self {
            ground: ground(layout.extent()),
            solids: Solids::new(layout, moment, &occupied, &selected, colouring),
            occupied,
            selected,
            common: None,
            lines,
            dots,
            parties,
            stops: Vec::new(),
        }
    }

    /// The trades that have work or a dot in the picture, each once.
    pub fn trades(&self, layout: SiteLayout, colouring: Colouring) -> Vec<Trade> {
        let is_shown = |place: &&Occupied| layout.only_floor.is_none() || layout.place(place.workspace).is_some();
        let coloured = if colouring == Colouring::Trade { &self.occupied[..] } else { &[] };
        let at_work = coloured.iter().filter(is_shown).flat_map(|place| place.trades.iter().copied());
        let mut is_seen = IdVec::filled(layout.board.plan.capacities.len(), false);
        let mut has_crewless = false;
        for trade in at_work.chain(self.parties.iter().map(|(party, _)| Some(party.resource))) {
            match trade {
                Some(crew) => is_seen[crew] = true,
                None => has_crewless = true,
            }
        }
        is_seen.ids().filter(|&crew| is_seen[crew]).map(Some).chain(has_crewless.then_some(None)).collect()
    }

    /// Draws a crew's route in place of the trails.
    pub fn show_route(&mut self, layout: SiteLayout, route: &CrewRoute) {
        const MOST_NUMBERED: usize = 60;
        self.lines = route.strokes(layout);
        let numbered = if route.places.len() <= MOST_NUMBERED { &route.places[..] } else { &[] };
        let shown = (1..).zip(numbered).filter(|&(_, &place)| layout.place(place).is_some());
        self.stops =
            shown.map(|(nth, &place)| (nth, layout.place_point(layout.board.outline.boxes[place].center()))).collect();
    }

    /// Draws the walking network under the trails.
    pub fn show_routes(&mut self, layout: SiteLayout) {
        let outline = &layout.board.outline;
        let weight = (10.0 / (outline.passages.len() as f32).sqrt()).clamp(0.45, 0.8);
        let given = outline.passages.iter().flat_map(|line| layout.line(line, weight, Ink::Curve, 0.7));
        let assumed = outline.assumed_passages.iter().flat_map(|line| layout.line(line, 1.0, Ink::Critical, 0.8));
        self.lines.splice(..0, given.chain(assumed));
    }

    /// Adds a curve through the site, and what was found out about the selected workspaces.
    pub fn explain(&mut self, layout: SiteLayout, curve: &[Point], findings: &Findings) {
        let bounds = findings.skin_bounds.and_then(|bounds| layout.place_box(bounds));
        self.common = bounds.map(|bounds| Solid {
            bounds,
            skin: Some(SkinId::default()),
            tint: Tint::Common,
            is_overfull: false,
        });
        // Trails would run along the same lines, and hide them.
        if !curve.is_empty() || !findings.way.is_empty() {
            self.lines = layout.guides(curve, &findings.way);
        }
    }
}

/// A grid under the site, at a round number of metres.
fn ground(site: Bounds) -> Vec<Stroke> {
    let wanted = site.size()[0].max(site.size()[1]).max(1e-3) / 14.0;
    let decade = 10f64.powf(wanted.log10().floor());
    let step = decade * [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= wanted).unwrap_or(10.0);
    let cells =
        [0, 1].map(|axis| (site.min[axis] / step).floor() as i64 - 1..=(site.max[axis] / step).ceil() as i64 + 1);
    let at = |x: i64, y: i64| [x as f64 * step, y as f64 * step, site.min[2]];
    let along_y = cells[0].clone().map(|x| [at(x, *cells[1].start()), at(x, *cells[1].end())]);
    let along_x = cells[1].clone().map(|y| [at(*cells[0].start(), y), at(*cells[0].end(), y)]);
    along_y.chain(along_x).map(|ends| Stroke { ends, nudge: 0.0, radius: 0.5, ink: Ink::Grid, opacity: 1.0 }).collect()
}
