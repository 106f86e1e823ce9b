//! The page around the views: header, options, summary, notices and keys.

mod edits;
mod example_pictures;
mod export;
mod header;
mod home;
mod keys;
mod notices;
mod optimise;
mod options;
mod summary;
mod tabs;
mod update;
mod workbench;

use super::import::{LimitDialog, ListPreview};
use super::saving::{Saving, SavingNotices};
use super::schedule::Gantt;
use super::state::{State, prepare_to_read_replies};
use crate::browser::comes_from;
use leptos::ev;
use leptos::prelude::*;
use protocol::Purpose;
use std::time::Duration;
use wasm_bindgen::JsCast;

const TIME_TO_PAINT_HOME: Duration = Duration::from_millis(200);

#[component]
pub fn App() -> impl IntoView {
    let state = State::provide();
    let gantt = Gantt::provide();
    let file_input = NodeRef::new();
    let help = NodeRef::new();
    super::paper::PrintSources::provide(state);
    let saving = Saving::provide(state);
    crate::replies::listen(state, saving);
    let is_dropping = accept_drops(saving);
    accept_pastes(state);
    keys::listen(state, saving, gantt, help);
    saving.start();
    provide_context(workbench::ChosenSitePane(RwSignal::default()));
    let has_project = Memo::new(move |_| state.has_project());
    // The first use of the views and of the replies' reader is slow, so it is made while the user chooses a project.
    let is_prepared = RwSignal::new(false);
    let prepare = move || {
        if untrack(|| !state.has_project() && !state.is_opening()) {
            prepare_to_read_replies();
            is_prepared.set(true);
        }
    };
    set_timeout(prepare, TIME_TO_PAINT_HOME);
    view! {
        <div class="app" class:dropping=is_dropping class:at-home=state.is_at_home>
            <header::Header file_input help />
            <SavingNotices />
            <notices::Faults />
            <ListPreview />
            <Show when=move || has_project.get() || is_prepared.get()><workbench::Workbench /></Show>
            <Show when=move || !has_project.get() || state.is_at_home.get()><home::Home file_input /></Show>
            <LimitDialog />
            <keys::Help dialog=help />
        </div>
    }
}

/// Says whether a file is being held over the page.
fn accept_drops(saving: Saving) -> RwSignal<bool> {
    let is_dropping = RwSignal::new(false);
    window_event_listener(ev::dragover, move |event| {
        event.prevent_default();
        is_dropping.set(event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)));
    });
    window_event_listener(ev::dragleave, move |_| is_dropping.set(false));
    window_event_listener(ev::drop, move |event| {
        event.prevent_default();
        is_dropping.set(false);
        if let Some(data) = event.data_transfer() {
            saving.open_dropped(&data);
        }
    });
    is_dropping
}

/// Cells from a spreadsheet or a planner's tool come as lines of text with tabs.
fn accept_pastes(state: State) {
    window_event_listener(ev::paste, move |event| {
        if comes_from(&event, "input, textarea, dialog") {
            return;
        }
        let Some(data) = event.unchecked_ref::<web_sys::ClipboardEvent>().clipboard_data() else { return };
        if let Some(cells) = data.get_data("text/plain").ok().filter(|text| text.trim().contains(['\t', '\n'])) {
            event.prevent_default();
            state.open_pasted(&cells);
        } else if let Some(file) = data.files().and_then(|files| files.get(0)) {
            event.prevent_default();
            state.open_file(file, Purpose::Guess);
        }
    });
}
