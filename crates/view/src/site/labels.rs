//! The names over the 3D picture. The most telling are placed first, none covers another, and a picture has only as
//! many as its size can bear.

use super::building::Form;
use super::crews::PartyStatus;
use super::solids::Occupied;
use super::{Camera, Scene, SiteLayout};
use crate::heat::{is_overfull, percent};
use crate::lettering::{fitted, width};
use crate::{Align, Drawing, Ink, Rect, words};
use model::*;

const LINE: f64 = 14.0;
/// The pixels at the top and at the bottom that the tools and the legend take.
const KEPT_FREE: [f64; 2] = [38.0, 40.0];
/// The screen's typeface may be this much wider than the one that widths are measured for.
const WIDER: f64 = 1.1;
/// A floor that is narrower on the screen than this many pixels is named only if it is the top of its building.
const LEAST_NAMED_FLOOR: f64 = 110.0;
const LEAST_NAMED_TOP: f64 = 40.0;
const LONGEST_LEADER: f64 = 130.0;
/// More slabs or rooms than this are not looked through for names in each frame.
const MOST_SEARCHED: usize = 2000;
/// A picture bears one callout for each this many square pixels.
const AREA_PER_CALLOUT: f64 = 50_000.0;
/// With more locations than this in view, the names of the idle ones would hide the site.
const MOST_IDLE: usize = 12;

pub fn labels<'a>(layout: SiteLayout, scene: &'a Scene, camera: &Camera) -> Drawing {
    let board = layout.board;
    let project = camera.projector();
    let Bounds { min, max } = layout.extent();
    let corner = |nth: usize| project([0, 1, 2].map(|axis| if nth >> axis & 1 == 0 { min[axis] } else { max[axis] }));
    let heights = (0..8).map(|nth| corner(nth)[1]);
    let site = [heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max)];
    let mut placer = LabelPlacer { drawing: Drawing::default(), taken: Vec::new(), size: camera.size, site };
    let in_view = |&[x, y]: &[f64; 2]| (0.0..camera.size[0]).contains(&x) && (0.0..camera.size[1]).contains(&y);
    let most = ((camera.size[0] * camera.size[1] / AREA_PER_CALLOUT) as usize).clamp(3, 16);
    let top_of = |workspace, is_occupied| {
        let bounds = layout.drawn_box(workspace, is_occupied)?;
        Some(project([bounds.center()[0], bounds.center()[1], bounds.max[2]])).filter(in_view)
    };
    let name = |workspace| fitted(board.outline.workspace_names.of(workspace), 170.0);

    for &workspace in &scene.selected {
        let place = scene.occupied.iter().find(|it| it.workspace == workspace);
        if let Some(at) = top_of(workspace, true) {
            placer.callout(Ink::Accent, at, name(workspace), place.map(|place| work_in_words(layout, place)));
        }
    }
    for &(nth, at) in scene.stops.iter().filter(|(_, at)| in_view(&project(*at))) {
        placer.tag(Ink::Text, project(at), nth.to_string());
    }
    floor_names(layout, camera, &mut placer);

    let unselected = scene.occupied.iter().filter(|place| !scene.selected.contains(&place.workspace));
    let seen = |place: &'a Occupied| Some((place, top_of(place.workspace, true)?));
    let mut places: Vec<_> = unselected.clone().filter_map(seen).take(most + 1).collect();
    if places.len() > most {
        places = unselected.filter(|place| is_overfull(place.load)).filter_map(seen).collect();
        places.sort_by(|a, b| b.0.load.total_cmp(&a.0.load));
        places.truncate(most / 2);
    }
    for (place, at) in places {
        let ink = if is_overfull(place.load) { Ink::Critical } else { Ink::Text };
        placer.callout(ink, at, name(place.workspace), Some(work_in_words(layout, place)));
    }
    if scene.parties.len() <= most {
        for (party, nudge) in scene.parties.iter().filter(|(party, _)| party.status != PartyStatus::Working) {
            let [x, y] = project(party.at);
            let crew = fitted(board.outline.crew_names.of(party.resource), 120.0);
            placer.tag(Ink::Muted, [x + f64::from(*nudge), y], format!("{} × {crew}", words::units(party.units)));
        }
    }
    // Where floors lie over each other, the name of a hidden room would seem to belong to the one in front.
    let buildings = &layout.site_index.buildings;
    let is_open_to_view = layout.only_floor.is_some() || buildings.slabs.iter().all(|slab| slab.is_top);
    if is_open_to_view && buildings.forms.len() <= MOST_SEARCHED {
        let rooms = buildings.forms.entries().filter(|&(_, &form)| form != Form::Holder);
        let seen: Vec<_> = rooms.filter_map(|(id, _)| Some((id, top_of(id, false)?))).take(MOST_IDLE + 1).collect();
        let is_named = |id| scene.selected.contains(&id) || scene.occupied.iter().any(|it| it.workspace == id);
        if seen.len() <= MOST_IDLE {
            for (workspace, at) in seen.into_iter().filter(|&(id, _)| !is_named(id)) {
                placer.tag(Ink::Muted, at, name(workspace));
            }
        }
    }
    placer.drawing
}

/// `Tilers, Painters · 80%`
fn work_in_words(layout: SiteLayout, place: &Occupied) -> String {
    let name = |&trade| fitted(layout.board.trade_name(trade), 110.0);
    let trades = match place.trades.len() {
        ..=2 => place.trades.iter().map(name).collect::<Vec<_>>().join(", "),
        count => words::counted(count, "trade"),
    };
    if place.load > 0.0 { format!("{trades} · {}", percent(place.load)) } else { trades }
}

/// Each floor's name stands beside the leftmost corner of its slab. A building that is drawn small has one name, above it.
fn floor_names(layout: SiteLayout, camera: &Camera, placer: &mut LabelPlacer) {
    let slabs = &layout.site_index.buildings.slabs;
    let [width_in_metres, depth_in_metres, _] = layout.site_index.buildings.largest_floor;
    let widest = (width_in_metres + depth_in_metres) * camera.pixels_per_metre();
    if !(2..=MOST_SEARCHED).contains(&slabs.len()) || widest < LEAST_NAMED_TOP {
        return;
    }
    let project = camera.projector();
    let is_campus = layout.site_index.buildings.is_campus;
    let mut top_name = "";
    let mut shown = Vec::new();
    for slab in slabs.iter().rev() {
        if slab.is_top {
            top_name = &slab.name;
        }
        let Some(Bounds { min, max }) = layout.place_slab(slab) else { continue };
        let corners = [[min[0], min[1]], [min[0], max[1]], [max[0], min[1]], [max[0], max[1]]];
        let mut corners = corners.map(|[x, y]| project([x, y, max[2]]));
        corners.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let is_first = slab.is_top || layout.only_floor.is_some();
        let [x, y] = corners[0];
        let is_wide = corners[3][0] - x >= if is_campus && !is_first { LEAST_NAMED_FLOOR } else { LEAST_NAMED_TOP };
        if is_wide && (0.0..camera.size[0]).contains(&x) && (0.0..camera.size[1]).contains(&y) {
            let name = if is_campus && !is_first { without_building(&slab.name, top_name) } else { &slab.name };
            shown.push((is_first, name, corners));
        }
    }
    // The top floors come first, since they also tell the buildings apart. From above they are all that is seen.
    shown.sort_by_key(|&(is_first, ..)| !is_first);
    for (_, name, corners) in shown {
        let [x, y] = corners[0];
        let span = corners[3][0] - x;
        let name = fitted(name, 130.0);
        let wide = WIDER * width(&name) + 4.0;
        if is_campus && span < LEAST_NAMED_FLOOR {
            let top = corners.iter().map(|corner| corner[1]).fold(y, f64::min);
            if let Some(rect) = placer.take_near([x + span / 2.0, top], [wide, 12.0], &[[0.0, -5.0]]) {
                placer.drawing.label(Ink::Muted, Align::Center, [rect.x + wide / 2.0, rect.y + 6.0], name);
            }
            continue;
        }
        let rect = Rect { x: (x - 8.0 - wide).max(2.0), y: y - 6.0, width: wide, height: 12.0 };
        if placer.take(rect) {
            let right = rect.x + wide;
            placer.drawing.line(Ink::Link, 1.0, false, [[right.min(x), y], [x, y]]);
            placer.drawing.label(Ink::Muted, Align::Right, [right - 2.0, y], name);
        }
    }
}

/// `L2` for `Library L2` under `Library L4`, and `level 2` for `Building 1, level 2`. A bare number would say too little.
fn without_building<'a>(name: &'a str, top_name: &str) -> &'a str {
    let starts = name.rmatch_indices(' ').map(|(at, _)| at + 1);
    let mut rests = starts.filter(|&at| top_name.starts_with(&name[..at])).map(|at| &name[at..]);
    rests.find(|rest| rest.contains(char::is_alphabetic)).unwrap_or(name)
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
    /// The top and the bottom of the site in the picture.
    site: [f64; 2],
}

impl LabelPlacer {
    /// Claims a rectangle, if it is in the picture and free.
    fn take(&mut self, rect: Rect) -> bool {
        let is_inside = rect.x >= 0.0
            && rect.x + rect.width <= self.size[0]
            && rect.y >= KEPT_FREE[0]
            && rect.y + rect.height <= self.size[1] - KEPT_FREE[1];
        let is_free = is_inside && !self.taken.iter().any(|other| other.overlaps(&rect));
        if is_free {
            self.taken.push(rect);
        }
        is_free
    }

    /// Claims the first free rectangle of this size whose middle is at one of the offsets from a point.
    fn take_near(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], offsets: &[[f64; 2]]) -> Option<Rect> {
        let rightmost = self.size[0] - width - 2.0;
        let mut rects = offsets.iter().map(|[across, down]| {
            let x = (x + across - width / 2.0).min(rightmost).max(2.0).round();
            Rect { x, y: (y + down - height / 2.0).round(), width: width.round(), height }
        });
        rects.find(|&rect| self.take(rect))
    }

    /// A few words just under or over a point.
    fn tag(&mut self, ink: Ink, at: [f64; 2], text: String) {
        if let Some(rect) = self.take_near(at, [WIDER * width(&text) + 4.0, LINE], &[[0.0, 15.0], [0.0, -15.0]]) {
            self.drawing.label(ink, Align::Center, [rect.x + rect.width / 2.0, rect.y + LINE / 2.0], text);
        }
    }

    /// A framed name, with a second line if there is one, and a leader to its point.
    fn callout(&mut self, ink: Ink, at: [f64; 2], name: String, detail: Option<String>) {
        let wide = WIDER * width(&name).max(detail.as_deref().map_or(0.0, width)) + 12.0;
        let high = if detail.is_some() { 2.0 * LINE + 5.0 } else { LINE + 5.0 };
        let aside = wide / 2.0 + 24.0;
        // It stands clear of the site if the leader then stays short.
        let mut clear = [self.site[0] - at[1] - 14.0, self.site[1] - at[1] + 14.0];
        clear.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        let clear = clear.into_iter().filter(|down| (30.0..LONGEST_LEADER).contains(&down.abs()));
        let mut offsets: Vec<_> = clear.flat_map(|down| [0.0, aside, -aside].map(|across| [across, down])).collect();
        offsets.extend([[0.0, -40.0], [aside, -34.0], [-aside, -34.0], [0.0, -78.0], [aside, 34.0], [0.0, 56.0]]);
        let Some(Rect { x, y, width, height }) = self.take_near(at, [wide, high], &offsets) else { return };
        self.taken.push(Rect { x: at[0] - 5.0, y: at[1] - 5.0, width: 10.0, height: 10.0 });
        let edge = if ink == Ink::Text { Ink::Link } else { ink };
        // The leader goes under all the labels that are already there.
        let mut leader = Drawing::default();
        leader.line(edge, 1.0, false, [at, [at[0].clamp(x, x + width), at[1].clamp(y, y + height)]]);
        self.drawing.marks.splice(..0, leader.marks);
        self.drawing.block(edge, x, y, width, height);
        self.drawing.block(Ink::Paper, x + 1.0, y + 1.0, width - 2.0, height - 2.0);
        self.drawing.text(ink, Align::Center, [x + width / 2.0, y + 10.0], name);
        if let Some(detail) = detail {
            self.drawing.text(Ink::Muted, Align::Center, [x + width / 2.0, y + 10.0 + LINE], detail);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::site::{Colouring, SiteIndex};
    use crate::{Board, Mark, Selection};
    use examples::Example;

    /// The labels halfway through a schedule, each with the room that it takes.
    fn texts(board: &Board, size: [f64; 2]) -> Vec<(String, Rect)> {
        let layout = SiteLayout { board, site_index: &SiteIndex::new(board), floors_apart: false, only_floor: None };
        let mut camera = Camera::default();
        (camera.size, camera.subject) = (size, layout.extent());
        let moment = board.advanced(board.extent().0, board.plan.figures.length.0 as f64 / 2.0 + 60.0);
        let scene = Scene::new(layout, moment, 0.0, Selection::Nothing, Colouring::Trade);
        let text = |(_, mark)| {
            let Mark::Text { text, at: [x, y], align, .. } = mark else { return None };
            let left = x - width(&text) * if align == Align::Right { 1.0 } else { 0.5 };
            Some((text.clone(), Rect { x: left, y: y - 5.5, width: width(&text), height: 11.0 }))
        };
        labels(layout, &scene, &camera).marks.into_iter().filter_map(text).collect()
    }

    #[test]
    fn a_larger_picture_names_more_floors_and_no_label_covers_another() {
        let board = Board::example(Example::Campus);
        let [pane, page] = [[380.0, 400.0], [1280.0, 700.0]].map(|size| texts(&board, size));
        assert!(pane.len() <= 7 && page.len() > 12, "{} and {}", pane.len(), page.len());
        assert!(page.iter().any(|(text, _)| text == "Library L4"));
        for (position, (text, rect)) in page.iter().enumerate() {
            assert!(page[..position].iter().all(|(_, other)| !other.overlaps(rect)), "{text}");
        }
    }

    #[test]
    fn a_lower_floor_drops_the_name_of_its_building() {
        assert_eq!(without_building("West residence L2", "West residence L7"), "L2");
        assert_eq!(without_building("Building 1, level 2", "Building 1, level 9"), "level 2");
        assert_eq!(without_building("Level 2", "Level 9"), "Level 2");
    }

    #[test]
    fn a_little_work_is_named_with_its_trade() {
        let labels = texts(&Board::example(Example::Hotel), [900.0, 600.0]);
        assert!(labels.iter().any(|(text, _)| text.starts_with("Fitters · ")), "{labels:?}");
    }
}
