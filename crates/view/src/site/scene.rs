//! Everything that the 3D view draws for one moment, as solids and strokes.

use super::crews::{Party, PartyStatus, crews};
use super::{CrewRoute, SiteLayout, SkinId, Stroke};
use crate::{Findings, Ink, Selection};
use model::*;
use rustc_hash::FxHashMap;

/// With more workspaces in view than this, those where nobody works are left to their floor's outline.
const MOST_BOXES: usize = 12_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tint {
    /// Its work is still to come, or it has none.
    Waiting,
    Done,
    /// It is in use, and this full.
    Load(f32),
    /// What the two selected workspaces have in common.
    Common,
}

pub struct Solid {
    pub bounds: Bounds,
    pub workspace: Option<WorkspaceId>,
    /// Its surface, or `None` if it is its box.
    pub skin: Option<SkinId>,
    pub tint: Tint,
    pub is_lit: bool,
}

pub struct Scene {
    pub ground: Vec<Stroke>,
    /// The solids in the order of drawing. Those in use come last.
    pub solids: Vec<Solid>,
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
    pub fn new(layout: SiteLayout, moment: f64, glide: f64, selection: Selection) -> Self {
        let (parties, trails) = crews(layout, moment, glide);
        let radius = match parties.len() {
            0..30 => 6.0,
            30..300 => 3.5,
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
        Self {
            ground: ground(layout.extent()),
            solids: solids(layout, moment, selection),
            common: None,
            lines,
            dots,
            parties,
            stops: Vec::new(),
        }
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
            workspace: None,
            skin: Some(SkinId::default()),
            tint: Tint::Common,
            is_lit: false,
        });
        // Trails would run along the same lines, and hide them.
        if !curve.is_empty() || !findings.way.is_empty() {
            self.lines = layout.guides(curve, &findings.way);
        }
    }
}

/// The loads of the workspaces in use. The cost follows their number, not the site's size.
fn loads(layout: SiteLayout, moment: f64) -> FxHashMap<WorkspaceId, f32> {
    let outline = &layout.board.outline;
    let now = Instant(moment.floor() as i64);
    let uses: Vec<_> = layout.site_index.work.at(now).flat_map(|task| &outline.uses[task]).collect();
    let mut loads: FxHashMap<_, _> = uses.iter().map(|usage| (usage.workspace, 0.0)).collect();
    for usage in uses {
        for other in &outline.neighbours[usage.workspace] {
            loads.entry(other.workspace).and_modify(|load| *load += usage.share * other.share);
        }
    }
    loads
}

fn solids(layout: SiteLayout, moment: f64, selection: Selection) -> Vec<Solid> {
    let outline = &layout.board.outline;
    let loads = loads(layout, moment);
    let is_crowded = outline.boxes.len() > MOST_BOXES * layout.only_floor.map_or(1, |_| layout.site_index.floors.len());
    let outlined = if is_crowded { &layout.site_index.floors[..] } else { &[] };
    let floors = outlined.iter().filter_map(|&floor| layout.place_box(floor));
    let mut solids: Vec<Solid> = floors
        .map(|bounds| Solid { bounds, workspace: None, skin: None, tint: Tint::Waiting, is_lit: false })
        .collect();
    let lit: Vec<WorkspaceId> = match selection {
        Selection::Task(task) => {
            outline.uses[task].iter().map(|usage| usage.workspace).chain(outline.tasks[task].workspace.get()).collect()
        }
        other => other.workspaces().into_iter().flatten().collect(),
    };
    let mut shown: Vec<WorkspaceId> =
        if is_crowded { loads.keys().chain(&lit).copied().collect() } else { outline.boxes.ids().collect() };
    shown.sort_unstable();
    shown.dedup();
    for workspace in shown {
        let is_lit = lit.contains(&workspace);
        let load = loads.get(&workspace).copied();
        if is_lit || load.is_some() || !outline.is_union(workspace) {
            let done_at = layout.site_index.done_at[workspace];
            let idle = if done_at != Instant::DAWN && done_at.0 as f64 <= moment { Tint::Done } else { Tint::Waiting };
            let tint = load.map_or(idle, Tint::Load);
            let placed = layout.place(workspace);
            solids.extend(placed.map(|bounds| Solid {
                bounds,
                workspace: Some(workspace),
                skin: outline.skin_of[workspace].get(),
                tint,
                is_lit,
            }));
        }
    }
    solids.sort_by_key(|solid| (solid.is_lit, matches!(solid.tint, Tint::Load(_))));
    solids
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Board;
    use crate::site::SiteIndex;
    use examples::Example;

    #[test]
    fn done_active_and_waiting_differ_and_the_selected_task_lights_its_workspace() {
        let board = Board::example(Example::FiveWorkers);
        let layout =
            SiteLayout { board: &board, site_index: &SiteIndex::new(&board), floors_apart: false, only_floor: None };
        let mut solids = Scene::new(layout, 13.0, 0.0, Selection::Task(TaskId::new(3))).solids;
        solids.sort_by_key(|solid| solid.workspace);
        let seen: Vec<_> = solids.iter().map(|solid| (solid.tint, solid.is_lit)).collect();
        assert_eq!(
            seen,
            [(Tint::Done, false), (Tint::Done, false), (Tint::Load(0.3125), false), (Tint::Waiting, true)]
        );
    }
}
