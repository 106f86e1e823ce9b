//! All that the Site step remembers while the user is elsewhere.

use crate::setup::SetUp;
use crate::state::Change;
use edit::Edit;
use edit::site::Building;
use leptos::prelude::*;
use model::Corner;
use protocol::{Answer, Query};
use std::sync::Arc;
use view::setup::{Drafting, FloorPlan, Frame};

/// A picture of a floor to draw over.
#[derive(Clone, PartialEq)]
pub struct Underlay {
    /// The height of its storey.
    pub z: f64,
    pub url: String,
    /// Its top left corner, in metres like its size.
    pub corner: Corner,
    pub size: Corner,
}

#[derive(Clone, Copy)]
pub struct SiteBuilder {
    pub(super) set_up: SetUp,
    /// The worker's latest plan of the storey, which is asked for only while the step is open.
    pub(super) floor_plan: RwSignal<Arc<FloorPlan>>,
    /// Whether the user has chosen to draw while there is no site yet.
    pub(super) is_drawing: RwSignal<bool>,
    /// The storey nearest to this height is shown.
    pub(super) z: RwSignal<f64>,
    pub(super) frame: RwSignal<Frame>,
    /// Whether the view follows the site's extent, which it does until the user moves it or draws.
    pub(super) is_fitted: RwSignal<bool>,
    pub(super) drafting: RwSignal<Drafting>,
    pub(super) building: RwSignal<Building>,
    pub(super) underlays: RwSignal<Vec<Underlay>>,
    /// Two points of the image, until the user has given their distance.
    pub(super) measured: RwSignal<Option<[Corner; 2]>>,
}

impl SiteBuilder {
    pub fn new(set_up: SetUp) -> Self {
        let state = set_up.state;
        let builder = Self {
            set_up,
            floor_plan: state.signal_reset_by(Change::Opening),
            is_drawing: state.signal_reset_by(Change::Opening),
            z: state.signal_reset_by(Change::Opening),
            frame: RwSignal::default(),
            is_fitted: RwSignal::new(true),
            drafting: state.signal_reset_by(Change::Opening),
            building: RwSignal::default(),
            underlays: state.signal_reset_by(Change::Opening),
            measured: state.signal_reset_by(Change::Opening),
        };
        Effect::new(move || {
            state.track(Change::Opening);
            builder.is_fitted.set(true);
        });
        Effect::new(move || {
            state.track(Change::Edit);
            if set_up.is_at_site() {
                state.ask(Query::FloorPlan(builder.z.get()), move |answer| {
                    if let Answer::FloorPlan(plan) = answer {
                        builder.floor_plan.set(plan.into());
                    }
                });
            }
        });
        Effect::new(move || {
            if let Some(id) = &state.project().drawn {
                builder.drafting.write().selected = Some(id.clone());
            }
        });
        builder
    }

    /// Sends an edit that changes the whole picture, and fits the view to the result.
    pub(super) fn remake(self, edit: Edit) {
        self.is_fitted.set(true);
        self.set_up.state.edit(edit);
    }
}
