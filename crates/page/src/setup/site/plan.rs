//! The plan view: its tools, and what the pointer and the keys do in it.

use super::picture::picture;
use super::{SiteBuilder, underlay};
use crate::browser::{pointer_in, watch_size, wheel_zoom};
use crate::controls::{Drag, arrow, button, picker, toggle};
use edit::Edit;
use edit::site::ZoneChange;
use leptos::prelude::*;
use leptos::{ev, html};
use model::PlaceKind;
use view::setup::{DraftingAction, Tool};
use view::{Selection, words};

const TOOLS: [(Tool, &str, &str); 10] = [
    (Tool::Select, "Select", "Click a location, then drag it or its corners. Drag elsewhere to pan; the wheel zooms."),
    (
        Tool::Rectangle(PlaceKind::Space),
        "Rectangle",
        "Drag from corner to corner. Corners snap to other locations and to the grid, unless you hold Alt.",
    ),
    (Tool::Outline, "Outline", "Click each corner in turn, and the first again to close it."),
    (Tool::Split, "Split", "Drag a line across a location."),
    (Tool::Rectangle(PlaceKind::Stair), "Stair", "Drag or click, against a location. It serves every floor."),
    (Tool::Rectangle(PlaceKind::Hoist), "Hoist", "Drag or click, against a location. It serves every floor."),
    (Tool::Rectangle(PlaceKind::Yard), "Yard", "Drag from corner to corner."),
    (Tool::Rectangle(PlaceKind::Crane), "Crane", "Click where it stands, or drag round its swing."),
    (Tool::Connect, "Connect", "Click two locations to add a passage. You may change floor in between."),
    (Tool::Close, "Close", "Click a passage to close it."),
];

fn hint(tool: Tool) -> &'static str {
    match tool {
        Tool::ScaleImage => "Click two points of the picture whose distance you know.",
        Tool::MoveImage => "Drag the picture into place.",
        _ => TOOLS.iter().find(|known| known.0 == tool).map_or("", |known| known.2),
    }
}

impl SiteBuilder {
    fn perform(self, action: Option<DraftingAction>) {
        match action {
            Some(DraftingAction::Edit(edit)) => self.set_up.state.edit(edit),
            Some(DraftingAction::Measured(points)) => self.measured.set(Some(points)),
            None => {}
        }
    }

    fn on_key(self, event: &ev::KeyboardEvent) {
        let plan = self.floor_plan.get_untracked();
        let selected = self.drafting.read_untracked().selected.clone();
        let selected = selected.filter(|id| plan.zone(id).is_some());
        let action = match (event.key().as_str(), arrow(event), selected) {
            ("Escape", ..) => {
                self.drafting.write().choose_tool(Tool::Select);
                None
            }
            ("Enter", ..) => self.drafting.write().finish(&plan),
            ("Delete" | "Backspace", _, Some(id)) => Some(DraftingAction::Edit(Edit::Zone(id, ZoneChange::Delete))),
            (_, Some([across, down]), Some(id)) => {
                let step = self.frame.read_untracked().step(5.0);
                Some(DraftingAction::Edit(Edit::Zone(id, ZoneChange::Move([across * step, -down * step, 0.0]))))
            }
            _ => return,
        };
        event.prevent_default();
        self.perform(action);
    }
}

pub fn view(builder: SiteBuilder) -> AnyView {
    let frame = builder.frame;
    Effect::new(move || {
        let around = builder.floor_plan.read().bounds();
        if let Some(around) = around
            && builder.is_fitted.get()
        {
            frame.write().fit(around);
        }
    });
    let tool = Memo::new(move |_| builder.drafting.read().tool);
    share_selection(builder);
    let storeys = builder
        .set_up
        .part(|review| review.storeys.iter().rev().map(|(z, name)| (*z, words::clipped(name, 24))).collect::<Vec<_>>());
    let has_storeys = Memo::new(move |_| storeys.read().len() > 1);
    let tools = |tools: &[(Tool, &'static str, &'static str)]| {
        let each = |&(this, label, hint)| {
            toggle(label, hint, Signal::derive(move || tool.get() == this), move || {
                builder.drafting.write().choose_tool(this)
            })
        };
        view! { <div class="segments">{tools.iter().map(each).collect_view()}</div> }
    };
    view! {
        <div class="column plan">
            <div class="bar" role="toolbar" aria-label="Drawing tools">{tools(&TOOLS[..4])}{tools(&TOOLS[4..8])}{tools(&TOOLS[8..])}</div>
            {board(builder)}
            <div class="bar hint">
                <span class="spacer" role="status">{move || builder.measured.get().map_or_else(|| hint(tool.get()).into_any(), |points| underlay::question(builder, points))}</span>
                {move || has_storeys.get().then(|| picker("Storey", storeys.into(), Signal::derive(move || builder.floor_plan.read().z), move |z| builder.z.set(z)))}
                {button("Fit plan", "Bring the whole floor into view", move || builder.is_fitted.set(true))}
            </div>
        </div>
    }
    .into_any()
}

/// What is picked in the plan lights up in 3D, and the other way round.
fn share_selection(builder: SiteBuilder) {
    let state = builder.set_up.state;
    let selected = Memo::new(move |_| builder.drafting.read().selected.clone());
    Effect::new(move || {
        let workspace = selected.get().and_then(|id| state.board_untracked().outline.workspace_by_id(&id));
        state.selection.set(Selection::of(workspace, None));
    });
    Effect::new(move || {
        let (Selection::Workspace(workspace), Some(review)) =
            (state.selection.get(), builder.set_up.review.get_untracked())
        else {
            return;
        };
        let id = state.board_untracked().outline.workspace_ids.of(workspace).to_string();
        if selected.read_untracked().as_ref() != Some(&id) {
            let storey =
                review.places.iter().find(|place| place.id == id).and_then(|place| review.storeys.get(place.storey?));
            if let Some(&(z, _)) = storey {
                builder.z.set(z);
            }
            builder.drafting.write().selected = Some(id);
        }
    });
}

/// The picture, and what the pointer does in it.
fn board(builder: SiteBuilder) -> AnyView {
    let plan = builder.floor_plan;
    let frame = builder.frame;
    let drafting = builder.drafting;
    let element = NodeRef::<html::Div>::new();
    let drag = Drag::new();
    let held = StoredValue::new(None);
    element.on_load(move |element| {
        watch_size(&element, move |size| {
            frame.write().resize(size);
            builder.is_fitted.notify();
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
            builder.change_underlay(|underlay| {
                underlay.corner = [0, 1].map(|axis| underlay.corner[axis] + to[axis] - from[axis])
            });
            held.set_value(Some(to));
        }
        (Some(_), Some(from)) => {
            builder.is_fitted.set(false);
            frame.write().hold(from, pointer_in(&event));
        }
        _ => drafting.write().hover(&plan.read_untracked(), &frame.read_untracked(), point(&event), !event.alt_key()),
    };
    let on_release = move |event: ev::PointerEvent| {
        let plan = plan.get_untracked();
        let is_click = drag.release(&event).is_some();
        let action = if is_click {
            drafting.write().click(&plan, &frame.read_untracked(), point(&event), !event.alt_key())
        } else {
            drafting.write().drop(&plan)
        };
        builder.is_fitted.maybe_update(|is_fitted| action.is_some() && std::mem::take(is_fitted));
        builder.perform(action);
    };
    let on_wheel = move |event: ev::WheelEvent| {
        event.prevent_default();
        builder.is_fitted.set(false);
        frame.write().zoom_about(pointer_in(&event), wheel_zoom(&event));
    };
    view! {
        <div class="board" node_ref=element tabindex="0" role="application" aria-label="Plan of the floor" data-testid="plan"
            class:drawing=move || drafting.read().tool != Tool::Select
            on:pointerdown=on_press on:pointermove=on_move on:pointerup=on_release on:wheel=on_wheel
            on:keydown=move |event| builder.on_key(&event) on:contextmenu=|event| event.prevent_default()
        >{picture(builder)}</div>
    }
    .into_any()
}
