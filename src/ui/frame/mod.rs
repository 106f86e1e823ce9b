//! The page around the views: header, settings, summary, notices and keys.

mod header;
mod keys;
mod notices;
mod optimise;
mod settings;
mod summary;
mod welcome;

use super::controls::{PaneAt, arrow, pixels, splitter};
use super::details::Details;
use super::distance::DistancePanel;
use super::playback::Playback;
use super::schedule::{ScheduleTools, ScheduleView, Sheet};
use super::site::SiteView;
use super::state::State;
use crate::open::Overrides;
use leptos::ev;
use leptos::prelude::*;

#[component]
pub fn App() -> impl IntoView {
    let (state, sheet) = (State::provide(), Sheet::provide());
    let (file_input, help) = (NodeRef::new(), NodeRef::new());
    let is_dropping = accept_drops(state);
    keys::listen(state, sheet, help);
    let has_project = Memo::new(move |_| state.opened.get() > 0);
    view! {
        <div class="app" class:dropping=is_dropping>
            <header::Header file_input help />
            <notices::Faults />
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
            state.open_file(file, Overrides::default());
        }
    });
    is_dropping
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Schedule,
    Site,
}

#[component]
fn Workbench() -> impl IntoView {
    let (tab, side_width, details_height) = (RwSignal::new(Tab::Schedule), RwSignal::new(380.0), RwSignal::new(190.0));
    let tabs = [(Tab::Schedule, "Schedule"), (Tab::Site, "Site")].map(|(this, label)| {
        let selected = move || (tab.get() == this).to_string();
        view! { <button type="button" role="tab" aria-selected=selected aria-controls="views" on:click=move |_| tab.set(this)>{label}</button> }
    });
    let switch = move |event: ev::KeyboardEvent| {
        if let Some([across, 0.0]) = arrow(&event) {
            event.prevent_default();
            tab.set(if across < 0.0 { Tab::Schedule } else { Tab::Site });
        }
    };
    view! {
        <settings::SettingsBar show_distances=move || tab.set(Tab::Site) />
        <summary::Summary />
        <notices::Remarks />
        <main id="views" class="workbench" class:site-tab=move || tab.get() == Tab::Site>
            <div class="bar tools">
                <div role="tablist" aria-label="Views" on:keydown=switch>{tabs}</div>
                <ScheduleTools />
            </div>
            <div class="panes">
                <ScheduleView />
                <DistancePanel />
                {splitter("Width of the site view", PaneAt::Right, side_width)}
                <div class="side" style:width=pixels(side_width)>
                    <SiteView is_beside_distances=Signal::derive(move || tab.get() == Tab::Site) />
                    {splitter("Height of the selection pane", PaneAt::Below, details_height)}
                    <div class="details-pane" style:height=pixels(details_height)><Details /></div>
                </div>
            </div>
        </main>
        <Playback />
    }
    .into_any()
}
