//! The 3D view of the site. It draws only when something has changed.

mod film;
mod picture;
mod pinch;
mod renderer;
mod skins;
mod tools;
mod viewer;

use crate::browser::{pointer_in, wheel_zoom};
use crate::controls::{Drag, button};
use crate::distance::Distances;
use crate::state::State;
use leptos::ev;
use leptos::prelude::*;
use pinch::{Pinch, Spread};
use viewer::SiteViewer;

#[component]
pub fn SiteView(
    distances: Distances,
    is_shown: Memo<bool>,
    is_beside_distances: Signal<bool>,
    shows_routes: Signal<bool>,
) -> impl IntoView {
    let site = SiteViewer::new(State::get(), distances, is_beside_distances, shows_routes);
    let drag = Drag::new();
    let picture = NodeRef::new();
    let captions = NodeRef::new();
    let has_webgl = site.draw_on(picture, captions, is_shown);
    let why_empty = Memo::new(move |_| {
        if site.site_index.read().bounds.is_none() {
            Some("This project has no locations with a shape, so there is no site to show.")
        } else if site.is_lost.get() {
            Some("The browser has paused the 3D view. It comes back by itself, and everything else works.")
        } else if !has_webgl.get() {
            Some("The 3D view needs WebGL 2, which this browser has switched off. Everything else works.")
        } else {
            None
        }
    });
    let pinch = Pinch::new();
    let on_move = move |event: ev::PointerEvent| match (pinch.spread(&event), drag.travel(&event)) {
        (Some(Spread { middle, travel, factor }), _) => site.camera.update(|camera| {
            camera.pan(travel);
            camera.zoom_about(middle, factor);
        }),
        (_, Some(travel)) => site.steer(travel, event.shift_key() || event.buttons() > 1),
        _ => {}
    };
    let on_release = move |event: ev::PointerEvent| {
        let was_pinching = pinch.release(&event);
        if let Some(pixel) = drag.release(&event)
            && !was_pinching
        {
            untrack(|| site.click(pixel, event.shift_key()));
        }
    };
    let on_wheel = move |event: ev::WheelEvent| {
        event.prevent_default();
        site.camera.update(|camera| camera.zoom_about(pointer_in(&event), wheel_zoom(&event)));
    };
    view! {
        <section class="site" aria-label="Site" class:empty=move || why_empty.get().is_some()>
            <canvas
                node_ref=picture data-testid="site-view" tabindex="0" role="img" aria-label="3D view of the locations and crews"
                on:pointerdown=move |event| { drag.press(&event); pinch.press(&event) }
                on:pointermove=on_move on:pointercancel=move |event| _ = pinch.release(&event)
                on:pointerup=on_release on:wheel=on_wheel
                on:keydown=move |event| site.on_key(&event)
                on:contextmenu=|event| event.prevent_default()
            ></canvas>
            <canvas node_ref=captions class="captions" aria-hidden="true"></canvas>
            {site.tools()}
            {super::setup::picked_banner(site.state)}
            {site.legend()}
            <p class="why-empty">{why_empty}</p>
            {move || site.picture_fault.get().map(|fault| view! { <p class="notice faults" role="alert">{fault}" "{button("Dismiss", "Close this message", move || site.picture_fault.set(None))}</p> })}
        </section>
    }
    .into_any()
}
