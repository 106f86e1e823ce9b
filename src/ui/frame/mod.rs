//! The page around the views: header, settings, summary, notices and keys.

mod edits;
mod export;
mod header;
mod keys;
mod notices;
mod optimise;
mod settings;
mod summary;
mod welcome;

pub use settings::rule_picker;

use super::controls::{PaneAt, arrow, pixels, splitter};
use super::details::Details;
use super::distance::DistancePanel;
use super::import::{ImportBar, ListPreview, ReportView};
use super::messages::Purpose;
use super::playback::Playback;
use super::schedule::{ScheduleTools, ScheduleView, Sheet};
use super::setup::{Checklist, SetUp, SetUpView};
use super::site::SiteView;
use super::state::State;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

#[component]
pub fn App() -> impl IntoView {
    let (state, sheet) = (State::provide(), Sheet::provide());
    let (file_input, help) = (NodeRef::new(), NodeRef::new());
    let is_dropping = accept_drops(state);
    accept_pastes(state);
    keys::listen(state, sheet, help);
    let has_project = Memo::new(move |_| state.opened.get() > 0);
    view! {
        <div class="app" class:dropping=is_dropping>
            <header::Header file_input help />
            <notices::Faults />
            <ListPreview />
            {move || if has_project.get() { view! { <Workbench /> }.into_any() } else { view! { <welcome::Welcome file_input /> }.into_any() }}
            <keys::Help dialog=help />
        </div>
    }
}

/// Says whether a file is being held over the page.
fn accept_drops(state: State) -> RwSignal<bool> {
    let is_dropping = RwSignal::new(false);
    window_event_listener(ev::dragover, move |event| {
        event.prevent_default();
        is_dropping.set(event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)));
    });
    window_event_listener(ev::dragleave, move |_| is_dropping.set(false));
    window_event_listener(ev::drop, move |event| {
        event.prevent_default();
        is_dropping.set(false);
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            state.open_file(file, Purpose::Guess);
        }
    });
    is_dropping
}

/// Cells from a spreadsheet or a planner's tool come as lines of text with tabs.
fn accept_pastes(state: State) {
    window_event_listener(ev::paste, move |event| {
        let is_in_field =
            event.target().and_then(|target| target.dyn_into::<web_sys::HtmlInputElement>().ok()).is_some();
        let Some(data) = event.unchecked_ref::<web_sys::ClipboardEvent>().clipboard_data().filter(|_| !is_in_field)
        else {
            return;
        };
        let cells = data.get_data("text/plain").ok().filter(|text| text.trim().contains(['\t', '\n']));
        let as_file = cells.and_then(|text| {
            web_sys::File::new_with_str_sequence(&js_sys::Array::of1(&text.into()), "Pasted cells.txt").ok()
        });
        if let Some(file) = as_file.or_else(|| data.files()?.get(0)) {
            event.prevent_default();
            state.open_file(file, Purpose::Guess);
        }
    });
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Schedule,
    Site,
    SetUp,
    Import,
}

#[component]
fn Workbench() -> impl IntoView {
    let (tab, side_width, details_height) = (RwSignal::new(Tab::Schedule), RwSignal::new(380.0), RwSignal::new(190.0));
    let (state, is_setting_up) = (State::get(), Memo::new(move |_| tab.get() == Tab::SetUp));
    let set_up = SetUp::provide(is_setting_up);
    let on_offer = Memo::new(move |_| {
        let all = [(Tab::Schedule, "Schedule"), (Tab::Site, "Site"), (Tab::SetUp, "Set up"), (Tab::Import, "Import")];
        all[..if state.report.read().is_some() { 4 } else { 3 }].to_vec()
    });
    let is_placeless = Memo::new(move |_| state.is_placeless_import());
    // Without shapes there is nothing to see in 3D, and the chart and the selection get the room.
    let is_flat = Memo::new(move |_| state.board.read().outline.site.volume() == 0.0 && state.report.read().is_some());
    Effect::new(move || side_width.set(if is_flat.get() { 270.0 } else { 380.0 }));
    Effect::new(move || {
        state.opened.track();
        let leaves_report = tab.get_untracked() == Tab::Import && !state.is_read_again.get_value();
        if state.board.read_untracked().outline.tasks.is_empty() {
            tab.set(Tab::SetUp);
        } else if on_offer.read().iter().all(|offer| offer.0 != tab.get_untracked()) || leaves_report {
            tab.set(Tab::Schedule);
        }
    });
    let tab_button = move |(this, label): (Tab, &'static str)| {
        let selected = move || (tab.get() == this).to_string();
        view! { <button type="button" role="tab" aria-selected=selected aria-controls="views" on:click=move |_| tab.set(this)>{label}</button> }
    };
    let tabs = move || on_offer.get().into_iter().map(tab_button).collect_view();
    let switch = move |event: ev::KeyboardEvent| {
        if let Some([across, 0.0]) = arrow(&event) {
            event.prevent_default();
            let (all, position) = (on_offer.get_untracked(), tab.get_untracked() as usize);
            tab.set(all[position.saturating_add_signed(across as isize).min(all.len() - 1)].0);
        }
    };
    view! {
        {move || (!is_placeless.get() && !is_setting_up.get()).then(|| view! { <settings::SettingsBar show_distances=move || tab.set(Tab::Site) /> })}
        <summary::Summary />
        <Show when=move || !is_setting_up.get()><ImportBar show_report=move || tab.set(Tab::Import) set_up=move || tab.set(Tab::SetUp) /></Show>
        <edits::EditNotices />
        <notices::Remarks />
        <export::ExportNotes />
        <main id="views" class="workbench" class:flat=is_flat class:site-tab=move || tab.get() == Tab::Site class:setup-tab=is_setting_up class:import-tab=move || tab.get() == Tab::Import>
            <div class="bar tools">
                <div role="tablist" aria-label="Views" on:keydown=switch>{tabs}</div>
                <ScheduleTools />
                <Checklist />
            </div>
            <div class="panes">
                <ScheduleView />
                <DistancePanel />
                <SetUpView show_schedule=move || tab.set(Tab::Schedule) />
                <ReportView show_schedule=move || tab.set(Tab::Schedule) />
                {splitter("Width of the site view", PaneAt::Right, side_width)}
                <div class="side" style:width=pixels(side_width)>
                    <SiteView is_beside_distances=Signal::derive(move || tab.get() == Tab::Site) shows_routes=Signal::derive(move || tab.get() == Tab::Site || set_up.is_at_site()) />
                    {splitter("Height of the selection pane", PaneAt::Below, details_height)}
                    <div class="details-pane" style:height=pixels(details_height)><Details /></div>
                </div>
            </div>
        </main>
        <Playback />
    }
    .into_any()
}
