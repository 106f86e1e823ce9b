//! The page and its worker: the only code, with `cli`, that touches a browser, a clock or a file.

#![cfg(target_arch = "wasm32")]

mod browser;
mod canvas;
mod compare;
mod controls;
mod crews;
mod details;
mod distance;
mod example_preview;
mod flowline;
mod frame;
mod grid;
mod heat;
mod import;
mod lanes;
mod memos;
mod opening;
mod paper;
mod playback;
mod project;
mod replies;
mod saving;
mod schedule;
mod setup;
mod site;
mod solver_link;
mod state;
mod timeline;
mod view_state;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
pub fn run_page() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(frame::App);
}
