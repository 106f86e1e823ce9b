//! The banner that asks for a place for the picked tasks.

use super::fields::action;
use crate::state::{Picked, State};
use leptos::prelude::*;
use view::words::counted;

/// The banner lies over the 3D view while any task is picked.
pub fn picked_banner(state: State) -> AnyView {
    let count = Memo::new(move |_| state.picked.read().count());
    view! {
        <div class="picked-banner" role="status" hidden=move || count.get() == 0>
            {move || format!("Click a location to put {} there", counted(count.get(), "task"))}
            {action("Cancel", false, move || state.picked.set(Picked::default()))}
        </div>
    }
    .into_any()
}
