//! Says at a cell why its text was refused, why the edit there left no schedule, or why it cannot be right.

use super::Grid;
use crate::controls::button;
use edit::sheet::{Spot, Table};
use leptos::prelude::*;
use model::Faults;
use view::gantt::{HEADER_HEIGHT, ROW_HEIGHT};
use view::words;

impl Grid {
    /// The cell that has a fault, its faults, and whether the edit was refused.
    pub(super) fn faulty_cell(self) -> Option<(Spot, Faults, bool)> {
        let is_own = |(table, spot): (Table, Spot)| (table == self.table).then_some(spot);
        let refused =
            self.state.failure.get().and_then(|failure| Some((is_own(*failure.spot?)?, failure.faults, true)));
        let out_of_date = || {
            let out_of_date = self.state.schedule().out_of_date.clone()?;
            Some((is_own(out_of_date.spot?)?, out_of_date.faults, false))
        };
        let warning = || {
            let (spot, fault) = self.state.project().warning.clone()?;
            Some((is_own((Table::Tasks, spot))?, fault.into(), false))
        };
        refused.or_else(out_of_date).or_else(warning)
    }
}

/// The message, for a box that starts where the table does. `bar` says where a row's bar is, if the edit was made on
/// it.
pub fn callout(
    grid: Grid,
    is_on_show: Signal<bool>,
    bar: impl Fn(usize) -> Option<f64> + Send + Sync + 'static,
) -> AnyView {
    let is_dismissed = RwSignal::new(false);
    let fault = Memo::new(move |_| {
        let fault = grid.faulty_cell()?;
        if is_on_show.get() { Some(fault) } else { None }
    });
    let row = Memo::new(move |_| grid.row_of(&fault.read().as_ref()?.0.row, 0));
    let is_in_view = Memo::new(move |_| row.get().is_some_and(|row| grid.view.read().visible_rows().contains(&row)));
    Effect::new(move || {
        fault.track();
        is_dismissed.set(false);
    });
    Effect::new(move |did: Option<bool>| {
        let does = is_in_view.get() && fault.read().as_ref().is_some_and(|fault| fault.2);
        if does || did == Some(true) {
            grid.state.has_callout.set(does);
        }
        does
    });
    on_cleanup(move || grid.state.has_callout.set(false));
    let place = Memo::new(move |_| {
        let row = row.get()?;
        let field = fault.read().as_ref()?.0.field;
        let view = grid.view.get();
        let cell = || {
            let placed = grid.columns.placed();
            let own = placed.iter().find(|placed| placed.field == field).map(|placed| placed.left);
            // If its column is out of view, the message goes past the other columns, where it hides no name.
            own.or(placed.last().map(|last| last.left + last.width))
        };
        let left = bar(row).or_else(cell).unwrap_or(8.0);
        let top = view.y(row);
        let vertical = if top - HEADER_HEIGHT > view.body_height() * 0.6 {
            format!("bottom: {}px", view.size[1] - top + 3.0)
        } else {
            format!("top: {}px", top + ROW_HEIGHT + 3.0)
        };
        Some(format!("--left: {left}px; {vertical}"))
    });
    let shown = move || {
        let (_, faults, is_refused) = fault.get()?;
        if !is_in_view.get() || is_dismissed.get() {
            return None;
        }
        let close = move || if is_refused { grid.state.dismiss_failure() } else { is_dismissed.set(true) };
        // A refusal quotes the typed text, which must not be taken for an item's id.
        let text: String = if is_refused {
            faults.listed.iter().take(1).map(words::fault).collect()
        } else {
            grid.state
                .board()
                .with_names(faults.listed.iter().take(1))
                .into_iter()
                .flatten()
                .map(|piece| piece.0)
                .collect()
        };
        Some(view! {
            <div class="callout" role=if is_refused && faults.count() == 1 { "alert" } else { "note" } data-testid="callout" style=move || place.get().unwrap_or_default()>
                <span>{text}</span>
                {button("×", "Close this message", close)}
            </div>
        })
    };
    shown.into_any()
}
