//! The page and its worker: the only code, with `cli`, that touches a browser, a clock or a file.

mod browser;
mod canvas;
mod compare;
mod controls;
mod crews;
mod details;
mod distance;
mod flowline;
mod frame;
mod glimpse;
mod grid;
mod heat;
mod host;
mod import;
mod keeping;
mod lanes;
mod locks;
mod memos;
mod messages;
mod opening;
mod outlook;
mod paper;
mod playback;
mod project;
mod schedule;
mod setup;
mod site;
mod solver_link;
mod state;
mod timeline;
mod worker;

pub use worker::{run as run_worker, run_model_reader};

pub fn run_page() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(frame::App);
}
