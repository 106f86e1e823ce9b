//! What the Print menu in the header shares with the views that it prints.

use crate::state::{Change, State};
use leptos::prelude::*;
use view::flowline::Trade;
use view::lanes::Grouping;

#[derive(Clone, Copy)]
pub struct PrintSources {
    /// The flowline's rows, once the user has chosen them.
    pub grouping: RwSignal<Option<Grouping>>,
    /// The trade that the flowline shows alone.
    pub isolated: RwSignal<Option<Trade>>,
    /// How many pictures of the 3D view have been asked for.
    pub site_pictures: RwSignal<u32>,
}

impl PrintSources {
    pub fn provide(state: State) {
        provide_context(Self {
            grouping: state.signal_reset_by(Change::Opening),
            isolated: state.signal_reset_by(Change::Opening),
            site_pictures: RwSignal::default(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }
}
