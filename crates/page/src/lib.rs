//! The page: Leptos components, canvases, the 3D view and the browser's storage. The worker holds the project.

#![cfg(target_arch = "wasm32")]

mod browser;
mod canvas;
mod compare;
mod controls;
mod crews;
mod details;
mod distance;
mod flowline;
mod frame;
mod grid;
mod heat;
mod icons;
mod import;
mod lanes;
mod memos;
mod menu;
mod overview;
mod paper;
mod playback;
mod project;
mod replies;
mod rule_picker;
mod saving;
mod schedule;
mod session;
mod setup;
mod site;
mod solver_link;
mod state;
mod timeline;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
pub fn run_page() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(frame::App);
}
