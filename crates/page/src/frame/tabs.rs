//! The tabs that switch between the views. Those that do not apply to the project are left out.

use crate::controls::arrow;
use crate::state::{Change, State, Tab};
use leptos::ev;
use leptos::prelude::*;

const TABS: [(Tab, &str); 10] = [
    (Tab::Overview, "Overview"),
    (Tab::Schedule, "Schedule"),
    (Tab::Flowline, "Flowline"),
    (Tab::Crews, "Crews"),
    (Tab::Site, "Site"),
    (Tab::ThreeD, "3D"),
    (Tab::Compare, "Compare"),
    (Tab::Project, "Project"),
    (Tab::SetUp, "Set up"),
    (Tab::Import, "Import"),
];

fn applies(state: State, tab: Tab) -> bool {
    match tab {
        Tab::Site => !state.is_placeless_import(),
        Tab::ThreeD => state.board().outline.has_site(),
        Tab::Import => state.report().is_some(),
        _ => true,
    }
}

#[component]
pub fn Tabs() -> impl IntoView {
    let state = State::get();
    let tab = state.tab;
    let on_offer = Memo::new(move |_| TABS.into_iter().filter(|&(tab, _)| applies(state, tab)).collect::<Vec<_>>());
    Effect::new(move || {
        state.track(Change::Opening);
        if untrack(|| state.has_project()) && state.board_untracked().outline.tasks.is_empty() {
            tab.set(Tab::SetUp);
        }
    });
    Effect::new(move || {
        if on_offer.read().iter().all(|offer| offer.0 != tab.get()) {
            tab.set(Tab::Schedule);
        }
    });
    let tab_button = move |(this, label): (Tab, &'static str)| {
        let selected = move || (tab.get() == this).to_string();
        view! { <button type="button" role="tab" aria-selected=selected aria-controls="views" on:click=move |_| tab.set(this)>{label}</button> }
    };
    let switch = move |event: ev::KeyboardEvent| {
        if let Some([across, 0.0]) = arrow(&event) {
            event.prevent_default();
            let all = on_offer.get_untracked();
            let position = all.iter().position(|offer| offer.0 == tab.get_untracked()).unwrap_or(0);
            tab.set(all[position.saturating_add_signed(across as isize).min(all.len() - 1)].0);
        }
    };
    view! { <div role="tablist" aria-label="Views" on:keydown=switch>{move || on_offer.get().into_iter().map(tab_button).collect_view()}</div> }.into_any()
}
