//! The choice of rows, for the flowline and the heat map.

use crate::controls::picker;
use crate::state::State;
use crate::timeline::{Timeline, while_open};
use leptos::prelude::*;
use std::sync::Arc;
use view::Outline;
use view::gantt::Viewport;
use view::lanes::{Grouping, Lanes};

const ROW_HEIGHTS: (f64, f64) = (18.0, 120.0);

#[derive(Clone, Copy)]
pub struct LaneChoice {
    pub lanes: Memo<Arc<Lanes>>,
    pub timeline: Timeline,
    offers: Memo<Arc<Vec<(Grouping, String)>>>,
    chosen: RwSignal<Option<Grouping>>,
}

/// `finest` is one of the groupings by workspace. Only the flowline's falls back on the outline.
fn offers(outline: &Outline, finest: Grouping) -> Vec<(Grouping, String)> {
    let offers = Grouping::on_offer(outline).into_iter().filter_map(|(grouping, name)| match grouping {
        Grouping::Places => Some((finest, name)),
        Grouping::Outline(_) if finest == Grouping::Workspaces => None,
        _ => Some((grouping, name)),
    });
    offers.collect()
}

/// The rows in the chosen grouping, or in a suitable one if there is no choice or an edit has taken it away.
pub fn lanes(outline: &Outline, chosen: Option<Grouping>, finest: Grouping) -> Lanes {
    let chosen = chosen.filter(|&chosen| offers(outline, finest).iter().any(|offer| offer.0 == chosen));
    chosen.map_or_else(|| Lanes::suited(outline, finest), |grouping| Lanes::new(outline, grouping))
}

impl LaneChoice {
    pub fn new(name: &str, is_open: Memo<bool>, chosen: RwSignal<Option<Grouping>>, finest: Grouping) -> Self {
        let state = State::get();
        state.keep_in_view_state(
            format!("{name}-rows"),
            move || chosen.get().map(Grouping::word),
            move |word| chosen.set(Grouping::parse(word)),
        );
        // A search brings many schedules of one project, and they all have the same rows.
        let outline = Memo::new_with_compare(
            move |_| Arc::clone(&state.board().outline),
            |before, after| before.zip(after).is_none_or(|(before, after)| !Arc::ptr_eq(before, after)),
        );
        let lanes = while_open(is_open, move || lanes(&outline.read(), chosen.get(), finest));
        let mut first = Viewport::default();
        first.is_overview = true;
        first.row_heights = ROW_HEIGHTS;
        let timeline = Timeline::new(name, is_open, Signal::derive(move || lanes.read().lanes.len()), first);
        Effect::new(move || {
            let selection = state.selection.get();
            let rows = is_open.get().then(|| lanes.read_untracked().of_selection(&outline.read_untracked(), selection));
            if let Some(rows) = rows.flatten() {
                timeline.change_view(|view| {
                    if rows.end <= view.visible_rows().start || rows.start >= view.visible_rows().end {
                        view.reveal_row(rows.start);
                    }
                });
            }
        });
        Self { lanes, timeline, offers: while_open(is_open, move || offers(&outline.read(), finest)), chosen }
    }

    pub fn is_empty(self) -> bool {
        self.lanes.read().lanes.is_empty()
    }

    pub fn tools(self) -> AnyView {
        let offers = Memo::new(move |_| self.offers.read().to_vec());
        let shown = Signal::derive(move || self.lanes.read().grouping);
        view! {
            {picker("Rows by", offers.into(), shown, move |grouping| self.chosen.set(Some(grouping)))}
            {self.timeline.zoom_tools(true)}
        }
        .into_any()
    }
}
