//! What the Print menu in the header shares with the views that it prints.

use crate::state::{Change, State};
use leptos::prelude::*;
use view::flowline::TradeChoice;
use view::lanes::Grouping;

#[derive(Clone, Copy, PartialEq)]
pub enum Printout {
    Gantt,
    Flowline,
    LookAhead,
    Heat,
    Clashes,
}

#[derive(Clone, Copy)]
pub struct PrintSources {
    /// The flowline's rows, once the user has chosen them.
    pub grouping: RwSignal<Option<Grouping>>,
    pub trades: RwSignal<TradeChoice>,
    /// The heat map's rows, once the user has chosen them.
    pub heat_grouping: RwSignal<Option<Grouping>>,
    /// Each time that this is set, the print dialog opens.
    pub asked: RwSignal<Option<Printout>>,
    /// How many pictures of the 3D view have been asked for.
    pub site_pictures: RwSignal<u32>,
}

impl PrintSources {
    pub fn provide(state: State) {
        provide_context(Self {
            grouping: state.signal_reset_by(Change::Opening),
            trades: state.signal_reset_by(Change::Opening),
            heat_grouping: state.signal_reset_by(Change::Opening),
            asked: RwSignal::default(),
            site_pictures: RwSignal::default(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }
}
