//! The names over the 3D picture. The most telling are placed first, and none covers another.

use super::crews::PartyStatus;
use super::{Camera, Scene, Tint};
use crate::heat::percent;
use crate::lettering::fitted;
use crate::{Align, Board, Drawing, Ink, Rect, words};

const LINE: f64 = 14.0;
/// With more than these in view, labels would hide what they name.
const MOST_PARTIES: usize = 16;
const MOST_IDLE: usize = 12;

pub fn labels(board: &Board, scene: &Scene, camera: &Camera) -> Drawing {
    let mut placer = LabelPlacer { drawing: Drawing::default(), taken: Vec::new(), size: camera.size };
    let project = camera.projector();
    let in_view = |&[x, y]: &[f64; 2]| (0.0..camera.size[0]).contains(&x) && (0.0..camera.size[1]).contains(&y);
    let parties = scene.parties.iter().map(|(party, nudge)| (party, project(party.at), f64::from(*nudge)));
    let parties: Vec<_> = parties.filter(|(_, at, _)| in_view(at)).take(MOST_PARTIES + 1).collect();
    let is_sparse = parties.len() <= MOST_PARTIES;
    let labelled = if is_sparse { &parties[..] } else { &[] };
    for &(_, [x, y], nudge) in labelled {
        placer.taken.push(Rect { x: x + nudge - 6.0, y: y - 6.0, width: 12.0, height: 12.0 });
    }
    for &(nth, at) in scene.stops.iter().filter(|(_, at)| in_view(&project(*at))) {
        placer.place(Ink::Text, project(at), [-10.0, 10.0, -10.0, 10.0], nth.to_string());
    }
    for &(party, [x, y], nudge) in labelled {
        let text =
            format!("{} × {}", words::units(party.units), fitted(board.outline.crew_names.of(party.resource), 120.0));
        placer.place(
            if party.status == PartyStatus::Waiting { Ink::Muted } else { Ink::Text },
            [x + nudge, y],
            [-16.0, 16.0, -30.0, 30.0],
            text,
        );
    }
    let solids =
        scene.solids.iter().rev().filter_map(|solid| Some((solid, solid.workspace?, project(solid.bounds.center()))));
    let solids: Vec<_> = solids.filter(|(.., at)| in_view(at)).take(4 * MOST_PARTIES).collect();
    let is_few_in_use = solids.iter().filter(|(solid, ..)| matches!(solid.tint, Tint::Load(_))).count() <= MOST_PARTIES;
    for &(solid, workspace, at) in &solids {
        let name = fitted(board.outline.workspace_names.of(workspace), 165.0);
        let (is_shown, text) = match solid.tint {
            Tint::Load(load) => (is_sparse && is_few_in_use, format!("{name} · {}", percent(load))),
            _ => (solids.len() <= MOST_IDLE, name),
        };
        if solid.is_lit || is_shown {
            placer.place(if solid.is_lit { Ink::Accent } else { Ink::Muted }, at, [17.0, 31.0, 45.0, -17.0], text);
        }
    }
    placer.drawing
}

/// Which way x, y and z point, in the lower right corner.
pub fn compass(camera: &Camera, drawing: &mut Drawing) {
    const REACH: f64 = 22.0;
    let corner = camera.size.map(|pixels| pixels - 2.0 * REACH);
    let origin = camera.project([0.0; 3]);
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let tip = camera.project([0, 1, 2].map(|along| f64::from(along == axis) * REACH / camera.pixels_per_metre()));
        let at = |share: f64| [0, 1].map(|along| corner[along] + (tip[along] - origin[along]) * share);
        drawing.line(Ink::Curve, 1.5, false, [corner, at(1.0)]);
        drawing.label(Ink::Text, Align::Center, at(1.35), name);
    }
}

struct LabelPlacer {
    drawing: Drawing,
    taken: Vec<Rect>,
    size: [f64; 2],
}

impl LabelPlacer {
    /// At the first of the drops below `[x, y]` that is free; otherwise not at all.
    fn place(&mut self, ink: Ink, [x, y]: [f64; 2], drops: [f64; 4], text: String) {
        let width = text.chars().count() as f64 * Drawing::LETTER_WIDTH;
        let x = x.min(self.size[0] - width / 2.0).max(width / 2.0);
        let mut rects =
            drops.into_iter().map(|drop| Rect { x: x - width / 2.0, y: y + drop - LINE / 2.0, width, height: LINE });
        if let Some(rect) = rects.find(|rect| !self.taken.iter().any(|other| other.overlaps(rect))) {
            self.drawing.label(ink, Align::Center, [x, rect.y + LINE / 2.0], text);
            self.taken.push(rect);
        }
    }
}
