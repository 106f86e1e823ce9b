//! The Site step: the ways to get a site, and then its plan with the panels beside it.

mod builder;
mod makers;
mod picture;
mod plan;
mod routes;
mod selected;
mod shape;
mod underlay;
mod zone;

pub use builder::SiteBuilder;

use super::fields::{amount, fold, submit};
use edit::Edit;
use leptos::prelude::*;

pub fn step(builder: SiteBuilder) -> AnyView {
    let has_shapes = builder.set_up.part(|review| review.has_shapes);
    let has_plan = Memo::new(move |_| has_shapes.get() || builder.is_drawing.get());
    (move || if has_plan.get() { untrack(|| plan_with_panels(builder)) } else { untrack(|| makers::cards(builder)) })
        .into_any()
}

fn plan_with_panels(builder: SiteBuilder) -> AnyView {
    let state = builder.set_up.state;
    let copies = RwSignal::new(1.0f64);
    let copy = move || {
        state.edit(Edit::CopyFloor { z: builder.floor_plan.read_untracked().z, copies: copies.get_untracked() as u32 })
    };
    let floor = view! {
        <div class="row">{amount("Copies", "", 1.0, move || copies.get(), move |typed| copies.set(typed.round()))}{submit("Copy upward", false, copy)}</div>
        {underlay::fields(builder)}
    };
    view! {
        <div class="panels">
            {zone::panel(builder)}
            {routes::panel(builder)}
            {fold("This floor", true, floor.into_any())}
            {makers::panels(builder)}
        </div>
        {plan::view(builder)}
    }
    .into_any()
}
