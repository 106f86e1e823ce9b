//! The plan view, in SVG. Its paths are measured from a nearby origin, as browsers draw in single precision.

use super::{Table, underlay};
use crate::edit::Edit;
use crate::edit::site::ZoneChange;
use crate::model::{Corner, Keyword, PlaceKind};
use crate::ui::browser::{pointer_in, watch_size, wheel_zoom};
use crate::ui::controls::{Drag, arrow, button, picker, toggle};
use crate::view::setup::{Deed, PlanZone, Tool};
use crate::view::{Selection, words};
use leptos::prelude::*;
use leptos::{ev, html};

const TOOLS: [(Tool, &str, &str); 10] = [
    (Tool::Select, "Select", "Click a zone, then drag it or its corners. Drag elsewhere to pan; the wheel zooms."),
    (
        Tool::Rectangle(PlaceKind::Space),
        "Rectangle",
        "Drag from corner to corner. Corners snap to other zones and to the grid, unless you hold Alt.",
    ),
    (Tool::Outline, "Outline", "Click each corner in turn, and the first again to close it."),
    (Tool::Split, "Split", "Drag a line across a zone."),
    (Tool::Rectangle(PlaceKind::Stair), "Stair", "Drag or click, against a zone. It serves every floor."),
    (Tool::Rectangle(PlaceKind::Hoist), "Hoist", "Drag or click, against a zone. It serves every floor."),
    (Tool::Rectangle(PlaceKind::Yard), "Yard", "Drag from corner to corner."),
    (Tool::Rectangle(PlaceKind::Crane), "Crane", "Click where it stands, or drag round its swing."),
    (Tool::Connect, "Connect", "Click two places to add a passage. You may change floor in between."),
    (Tool::Close, "Close", "Click a passage to close it."),
];

fn hint(tool: Tool) -> &'static str {
    match tool {
        Tool::ScaleImage => "Click two points of the picture whose distance you know.",
        Tool::MoveImage => "Drag the picture into place.",
        _ => TOOLS.iter().find(|known| known.0 == tool).map_or("", |known| known.2),
    }
}

fn path<'a>(origin: Corner, lines: impl IntoIterator<Item = &'a [Corner]>, ending: &str) -> String {
    let step = |(nth, [x, y]): (usize, &Corner)| {
        format!("{}{:.3} {:.3}", if nth == 0 { 'M' } else { 'L' }, x - origin[0], origin[1] - y)
    };
    lines.into_iter().flat_map(|line| line.iter().enumerate().map(step).chain([ending.into()])).collect()
}

fn rings(origin: Corner, rings: &[Vec<Corner>]) -> String {
    path(origin, rings.iter().map(Vec::as_slice), "Z")
}

impl Table {
    fn perform(self, deed: Option<Deed>) {
        match deed {
            Some(Deed::Edit(edit)) => self.set_up.state.edit(edit),
            Some(Deed::Measured(points)) => self.measured.set(Some(points)),
            None => {}
        }
    }

    fn on_key(self, event: &ev::KeyboardEvent) {
        let (plan, selected) =
            (self.set_up.state.floor_plan.get_untracked(), self.drafting.read_untracked().selected.clone());
        let selected = selected.filter(|id| plan.zone(id).is_some());
        let deed = match (event.key().as_str(), arrow(event), selected) {
            ("Escape", ..) => {
                self.drafting.write().take_up(Tool::Select);
                None
            }
            ("Enter", ..) => self.drafting.write().finish(&plan),
            ("Delete" | "Backspace", _, Some(id)) => Some(Deed::Edit(Edit::Zone(id, ZoneChange::Delete))),
            (_, Some([across, down]), Some(id)) => {
                let step = self.frame.read_untracked().step(5.0);
                Some(Deed::Edit(Edit::Zone(id, ZoneChange::Move([across * step, -down * step, 0.0]))))
            }
            _ => return,
        };
        event.prevent_default();
        self.perform(deed);
    }
}

pub fn view(table: Table) -> AnyView {
    let (state, frame) = (table.set_up.state, table.frame);
    Effect::new(move || {
        let around = state.floor_plan.read().bounds().filter(|_| table.is_fitted.get());
        around.into_iter().for_each(|around| frame.write().fit(around));
    });
    let tool = Memo::new(move |_| table.drafting.read().tool);
    share_selection(table);
    let storeys = table
        .set_up
        .part(|review| review.storeys.iter().rev().map(|(z, name)| (*z, words::clipped(name, 24))).collect::<Vec<_>>());
    let has_storeys = Memo::new(move |_| storeys.read().len() > 1);
    let tools = |tools: &[(Tool, &'static str, &'static str)]| {
        let each = |&(this, label, hint)| {
            toggle(label, hint, Signal::derive(move || tool.get() == this), move || {
                table.drafting.write().take_up(this)
            })
        };
        view! { <div class="segments">{tools.iter().map(each).collect_view()}</div> }
    };
    view! {
        <div class="column plan">
            <div class="bar" role="toolbar" aria-label="Drawing tools">{tools(&TOOLS[..4])}{tools(&TOOLS[4..8])}{tools(&TOOLS[8..])}</div>
            {board(table)}
            <div class="bar hint">
                <span class="spacer" role="status">{move || table.measured.get().map_or_else(|| hint(tool.get()).into_any(), |points| underlay::question(table, points))}</span>
                {move || has_storeys.get().then(|| picker("Storey", storeys.into(), Signal::derive(move || state.floor_plan.read().z), move |z| table.z.set(z)))}
                {button("Fit plan", "Bring the whole floor into view", move || table.is_fitted.set(true))}
            </div>
        </div>
    }
    .into_any()
}

/// What is picked in the plan lights up in 3D, and the other way round.
fn share_selection(table: Table) {
    let (state, selected) = (table.set_up.state, Memo::new(move |_| table.drafting.read().selected.clone()));
    Effect::new(move || {
        let workspace = selected.get().and_then(|id| state.board.read_untracked().outline.workspace_by_id(&id));
        state.selection.set(Selection::of(workspace, None));
    });
    Effect::new(move || {
        let (Selection::Workspace(workspace), Some(review)) = (state.selection.get(), state.review.get_untracked())
        else {
            return;
        };
        let id = state.board.read_untracked().outline.workspace_ids.of(workspace).to_string();
        if selected.read_untracked().as_ref() != Some(&id) {
            let storey =
                review.places.iter().find(|place| place.id == id).and_then(|place| review.storeys.get(place.storey?));
            storey.into_iter().for_each(|&(z, _)| table.z.set(z));
            table.drafting.write().selected = Some(id);
        }
    });
}

/// The picture, and what the pointer does in it.
fn board(table: Table) -> AnyView {
    let (plan, frame, drafting) = (table.set_up.state.floor_plan, table.frame, table.drafting);
    let (element, drag, held) = (NodeRef::<html::Div>::new(), Drag::new(), StoredValue::new(None));
    element.on_load(move |element| {
        watch_size(&element, move |size| {
            frame.write().size = size;
            table.is_fitted.notify();
        });
    });
    let point = move |event: &ev::PointerEvent| frame.read_untracked().point_at(pointer_in(event));
    let on_press = move |event: ev::PointerEvent| {
        drag.press(&event);
        let pans = event.button() != 0
            || drafting.write().press(&plan.read_untracked(), &frame.read_untracked(), point(&event), !event.alt_key());
        held.set_value(pans.then(|| point(&event)));
    };
    let on_move = move |event: ev::PointerEvent| match (drag.travel(&event), held.get_value()) {
        (Some(_), Some(from)) if drafting.read_untracked().tool == Tool::MoveImage && event.buttons() == 1 => {
            let to = point(&event);
            table.change_underlay(|underlay| {
                underlay.corner = [0, 1].map(|axis| underlay.corner[axis] + to[axis] - from[axis])
            });
            held.set_value(Some(to));
        }
        (Some(_), Some(from)) => {
            table.is_fitted.set(false);
            frame.write().hold(from, pointer_in(&event));
        }
        _ => drafting.write().hover(&plan.read_untracked(), &frame.read_untracked(), point(&event), !event.alt_key()),
    };
    let on_release = move |event: ev::PointerEvent| {
        let (plan, is_click) = (plan.get_untracked(), drag.release(&event).is_some());
        let deed = match is_click {
            true => drafting.write().click(&plan, &frame.read_untracked(), point(&event), !event.alt_key()),
            false => drafting.write().drop(&plan),
        };
        table.is_fitted.maybe_update(|is_fitted| deed.is_some() && std::mem::take(is_fitted));
        table.perform(deed);
    };
    let on_wheel = move |event: ev::WheelEvent| {
        event.prevent_default();
        table.is_fitted.set(false);
        frame.write().zoom_about(pointer_in(&event), wheel_zoom(&event));
    };
    view! {
        <div class="board" node_ref=element tabindex="0" role="application" aria-label="Plan of the floor" data-testid="plan"
            class:drawing=move || drafting.read().tool != Tool::Select
            on:pointerdown=on_press on:pointermove=on_move on:pointerup=on_release on:wheel=on_wheel
            on:keydown=move |event| table.on_key(&event) on:contextmenu=|event| event.prevent_default()
        >{picture(table)}</div>
    }
    .into_any()
}

fn picture(table: Table) -> AnyView {
    let (plan, frame, drafting) = (table.set_up.state.floor_plan, table.frame, table.drafting);
    let origin = Memo::new(move |_| {
        plan.read().bounds().map_or([0.0; 2], |around| [around.min[0].round(), around.min[1].round()])
    });
    let (scale, selected) =
        (Memo::new(move |_| frame.read().pixels_per_metre), Memo::new(move |_| drafting.read().selected.clone()));
    let transform = move || {
        let [x, y] = frame.read().pixel_of(origin.get());
        format!("translate({x} {y}) scale({})", scale.get())
    };
    let image = move || {
        let (underlay, origin) = (table.underlay()?, origin.get());
        Some(
            view! { <image href=underlay.url x=underlay.corner[0] - origin[0] y=origin[1] - underlay.corner[1] width=underlay.size[0] height=underlay.size[1] /> },
        )
    };
    let zones = move || {
        let zone = |zone: &PlanZone| {
            let class = format!("zone {}{}", zone.kind.word(), if zone.is_unreached { " unreached" } else { "" });
            view! { <path class=class d=rings(origin.get(), &zone.rings)><title>{zone.name.clone()}</title></path> }
        };
        plan.read().zones.iter().map(zone).collect_view()
    };
    let passages = move |is_assumed: bool| {
        move || {
            path(
                origin.get(),
                plan.read()
                    .passages
                    .iter()
                    .filter(|passage| passage.is_assumed == is_assumed)
                    .map(|passage| &passage.line[..]),
                "",
            )
        }
    };
    let chosen = move || {
        selected
            .read()
            .as_ref()
            .and_then(|id| plan.read().zone(id).map(|zone| rings(origin.get(), &zone.rings)))
            .unwrap_or_default()
    };
    let sketch = move || {
        drafting.with(|drafting| {
            path(
                origin.get(),
                drafting.sketch(&plan.read()).iter().map(Vec::as_slice),
                if drafting.tool == Tool::Outline { "" } else { "Z" },
            )
        })
    };
    let handles =
        move || path(origin.get(), drafting.read().handles(&plan.read()).iter().map(std::slice::from_ref), "h0");
    let measured = move || path(origin.get(), table.measured.read().iter().map(|points| &points[..]), "");
    view! {
        <svg aria-hidden="true">
            <path class="grid" d=move || grid(table) />
            <g transform=transform>
                {image}
                <path class="below" d=move || rings(origin.get(), &plan.read().below) />
                {zones}
                <path class="passages" d=passages(false) />
                <path class="passages assumed" d=passages(true) />
                <path class="chosen" d=chosen />
                <path class="sketch" d=sketch />
                <path class="sketch" d=measured />
                <path class="handles" d=handles />
            </g>
            {move || labels(table)}
        </svg>
    }
    .into_any()
}

const GRID_PIXELS: f64 = 24.0;
/// Wide enough for the capitals that models are fond of.
const LETTER_WIDTH: f64 = 7.2;

fn grid(table: Table) -> String {
    let frame = table.frame.get();
    let (step, [left, top]) = (frame.step(GRID_PIXELS), frame.point_at([0.0; 2]));
    let first = frame.pixel_of([(left / step).ceil() * step, (top / step).floor() * step]);
    let lines = |axis: usize| {
        (0..)
            .map(move |nth| first[axis] + f64::from(nth) * step * frame.pixels_per_metre)
            .take_while(move |&at| at < frame.size[axis])
            .take(500)
    };
    lines(0)
        .map(|x| format!("M{x:.1} 0V{}", frame.size[1]))
        .chain(lines(1).map(|y| format!("M0 {y:.1}H{}", frame.size[0])))
        .collect()
}

/// The names that fit in their zones, and the scale.
fn labels(table: Table) -> AnyView {
    let (plan, frame) = (table.set_up.state.floor_plan.get(), table.frame.get());
    let label = |zone: &PlanZone| {
        let [width, height, _] = zone.bounds.size().map(|metres| metres * frame.pixels_per_metre);
        let (letters, centre) = ((width / LETTER_WIDTH) as usize, [zone.bounds.center()[0], zone.bounds.center()[1]]);
        let [x, y] = frame.pixel_of(centre);
        let is_in_view = (0.0..frame.size[0]).contains(&x) && (0.0..frame.size[1]).contains(&y);
        // A room's number alone says more than half of its name.
        let number =
            zone.short_name.split(' ').next().filter(|first| first.contains(|letter: char| letter.is_ascii_digit()));
        let name = [&*zone.short_name]
            .into_iter()
            .chain(number)
            .find(|name| name.chars().count() <= letters)
            .map(String::from);
        let name = name.or((letters >= 8).then(|| words::clipped(&zone.short_name, letters - 1)))?;
        (height >= 16.0 && is_in_view && zone.contains(centre))
            .then(|| view! { <text x=x y=y - (height / 4.0).min(12.0)>{name}</text> })
    };
    let sketch = table.drafting.read().sketch(&plan);
    let around = crate::model::Bounds::of(sketch.iter().flatten().map(|&[x, y]| [x, y, 0.0]));
    let scale = around.filter(|_| table.drafting.read().tool != Tool::ScaleImage).map_or_else(
        || format!("Grid {} m", words::units(frame.step(GRID_PIXELS))),
        |around| format!("{} × {} m", words::units(around.size()[0]), words::units(around.size()[1])),
    );
    view! { {plan.zones.iter().filter_map(label).collect_view()}<text class="scale" x="8" y=frame.size[1] - 10.0>{scale}</text> }.into_any()
}
