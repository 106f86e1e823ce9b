//! The Site step: the ways to get a site, and then its plan with the panels beside it.

mod makers;
mod picture;
mod plan;
mod routes;
mod shape;
mod underlay;
mod zone;

use super::SetUp;
use super::fields::{amount, fold, submit};
use edit::Edit;
use edit::site::Building;
use host::messages::{Query, Request};
use leptos::prelude::*;
use underlay::Underlay;
use view::setup::{Drafting, Frame};

/// The drawing table: all that the Site step remembers while the user is elsewhere.
#[derive(Clone, Copy)]
pub struct Table {
    set_up: SetUp,
    /// The user has chosen to draw, with no site yet.
    is_drawing: RwSignal<bool>,
    /// The storey nearest to this height is shown.
    z: RwSignal<f64>,
    frame: RwSignal<Frame>,
    /// Until the user moves the view or draws, it follows the site.
    is_fitted: RwSignal<bool>,
    drafting: RwSignal<Drafting>,
    building: RwSignal<Building>,
    underlays: RwSignal<Vec<Underlay>>,
    /// Two points of the image, until the user has given their distance.
    measured: RwSignal<Option<[model::Corner; 2]>>,
}

impl Table {
    pub fn new(set_up: SetUp) -> Self {
        let table = Self {
            set_up,
            is_drawing: RwSignal::default(),
            z: RwSignal::default(),
            frame: RwSignal::default(),
            is_fitted: RwSignal::new(true),
            drafting: RwSignal::default(),
            building: RwSignal::default(),
            underlays: RwSignal::default(),
            measured: RwSignal::default(),
        };
        let state = set_up.state;
        Effect::new(move || {
            state.opened.track();
            table.is_drawing.set(false);
            table.z.set(0.0);
            table.is_fitted.set(true);
            table.drafting.set(Drafting::default());
            table.underlays.set(Vec::new());
        });
        Effect::new(move || {
            state.revision.track();
            if set_up.is_at_site() {
                state.send(Request::Query(Query::FloorPlan(table.z.get())));
            }
        });
        Effect::new(move || {
            state.revision.track();
            state
                .news
                .read_untracked()
                .drawn
                .clone()
                .into_iter()
                .for_each(|id| table.drafting.write().selected = Some(id));
        });
        table
    }

    /// For an edit that changes the whole picture.
    fn remake(self, edit: Edit) {
        self.is_fitted.set(true);
        self.set_up.state.edit(edit);
    }
}

pub fn step(table: Table) -> AnyView {
    let has_shapes = table.set_up.part(|review| review.has_shapes);
    let has_plan = Memo::new(move |_| has_shapes.get() || table.is_drawing.get());
    (move || if has_plan.get() { untrack(|| workshop(table)) } else { untrack(|| makers::cards(table)) }).into_any()
}

fn workshop(table: Table) -> AnyView {
    let (state, copies) = (table.set_up.state, RwSignal::new(1.0f64));
    let copy = move || {
        state.edit(Edit::CopyFloor { z: state.floor_plan.read_untracked().z, copies: copies.get_untracked() as u32 })
    };
    let floor = view! {
        <div class="row">{amount("Copies", "", 1.0, move || copies.get(), move |typed| copies.set(typed.round()))}{submit("Copy upward", false, copy)}</div>
        {underlay::fields(table)}
    };
    view! {
        <div class="panels">
            {zone::panel(table)}
            {routes::panel(table)}
            {fold("This floor", true, floor.into_any())}
            {makers::panels(table)}
        </div>
        {plan::view(table)}
    }
    .into_any()
}
