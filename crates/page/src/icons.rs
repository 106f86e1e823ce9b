//! Buttons that show a picture in place of their name.

use leptos::prelude::*;

/// Each is the path of a line drawing, 16 units wide and high.
pub const UNDO: &str = "M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H6";
pub const REDO: &str = "m10 3 3 3-3 3m3-3H6.5a3.5 3.5 0 0 0 0 7H10";
pub const DETAILS: &str = "M2 3h12v10H2zM9.5 3v10M11.5 6h.5M11.5 8.5h.5";
pub const CUBE: &str = "m8 2 5.5 3v6L8 14l-5.5-3V5zM2.5 5 8 8l5.5-3M8 8v6";

pub fn icon(path: &'static str) -> AnyView {
    view! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=path /></svg> }.into_any()
}

pub fn icon_toggle(path: &'static str, name: &'static str, is_on: RwSignal<bool>) -> AnyView {
    view! {
        <button type="button" class="quiet" title=name aria-label=name aria-pressed=move || is_on.get().to_string() on:click=move |_| is_on.update(|is_on| *is_on ^= true)>
            {icon(path)}
        </button>
    }
    .into_any()
}
