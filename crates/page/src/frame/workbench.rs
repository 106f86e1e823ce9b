//! The tabs, and the panes that each of them shows.

use super::{edits, export, notices, settings, summary, update};
use crate::controls::{PaneAt, arrow, pixels, segments, splitter};
use crate::crews::CrewsView;
use crate::details::{Details, Topic};
use crate::distance::{DistancePanel, Distances};
use crate::flowline::FlowlineView;
use crate::heat::HeatView;
use crate::import::{ImportBar, ReportView};
use crate::playback::Playback;
use crate::schedule::ScheduleView;
use crate::setup::{Checklist, SetUp, SetUpView};
use crate::site::SiteView;
use crate::state::{Change, State, Tab};
use leptos::ev;
use leptos::prelude::*;

const TABS: [(Tab, &str); 8] = [
    (Tab::Schedule, "Schedule"),
    (Tab::Flowline, "Flowline"),
    (Tab::Crews, "Crews"),
    (Tab::Site, "Site"),
    (Tab::Compare, "Compare"),
    (Tab::Project, "Project"),
    (Tab::SetUp, "Set up"),
    (Tab::Import, "Import"),
];

#[derive(Clone, Copy, PartialEq)]
enum SitePane {
    Load,
    Builder,
    Distances,
}

const SITE_PANES: [(SitePane, &str, &str); 3] = [
    (SitePane::Load, "Load", "How full each workspace is over time"),
    (SitePane::Builder, "Builder", "Draw and change the site, above its heat map"),
    (SitePane::Distances, "Distances", "How walks are measured"),
];

#[component]
pub fn Workbench() -> impl IntoView {
    let tab = State::get().tab;
    let side_width = RwSignal::new(380.0);
    let details_height = RwSignal::new(230.0);
    let state = State::get();
    let is_setting_up = Memo::new(move |_| tab.get() == Tab::SetUp);
    let site_pane = RwSignal::new(SitePane::Load);
    let heat_height = RwSignal::new(170.0);
    let is_at = move |pane| Memo::new(move |_| tab.get() == Tab::Site && site_pane.get() == pane);
    let is_building = is_at(SitePane::Builder);
    let is_measuring = is_at(SitePane::Distances);
    let shows_heat = Memo::new(move |_| tab.get() == Tab::Site && !is_measuring.get());
    let has_side = Memo::new(move |_| !matches!(tab.get(), Tab::Compare | Tab::Project | Tab::Import));
    let show_distances = move || {
        site_pane.set(SitePane::Distances);
        tab.set(Tab::Site);
    };
    let distances = Distances::new(state);
    let topic = state.signal_reset_by(Change::Opening);
    let show_reliefs = move || {
        tab.set(Tab::Schedule);
        topic.set(Topic::Relief);
    };
    let set_up = SetUp::provide(is_setting_up, is_building);
    let on_offer = Memo::new(move |_| TABS[..TABS.len() - usize::from(state.report().is_none())].to_vec());
    let is_placeless = Memo::new(move |_| state.is_placeless_import());
    // Without shapes there is nothing to see in 3D, and the chart and the selection get the room.
    let is_flat = Memo::new(move |_| state.board().outline.site.volume() == 0.0 && state.report().is_some());
    Effect::new(move || side_width.set(if is_flat.get() { 270.0 } else { 380.0 }));
    Effect::new(move || {
        state.track(Change::Opening);
        let leaves_report = tab.get_untracked() == Tab::Import && !state.project_untracked().is_read_again;
        if state.board_untracked().outline.tasks.is_empty() {
            tab.set(Tab::SetUp);
        } else if on_offer.read().iter().all(|offer| offer.0 != tab.get_untracked()) || leaves_report {
            tab.set(Tab::Schedule);
        }
    });
    // The views are inert while a project opens, since an edit would reach the new project.
    let is_leaving = move || state.is_opening() && tab.get() != Tab::Import;
    let tab_button = move |(this, label): (Tab, &'static str)| {
        let selected = move || (tab.get() == this).to_string();
        view! { <button type="button" role="tab" aria-selected=selected aria-controls="views" on:click=move |_| tab.set(this)>{label}</button> }
    };
    let tabs = move || on_offer.get().into_iter().map(tab_button).collect_view();
    let switch = move |event: ev::KeyboardEvent| {
        if let Some([across, 0.0]) = arrow(&event) {
            event.prevent_default();
            let all = on_offer.get_untracked();
            let position = tab.get_untracked() as usize;
            tab.set(all[position.saturating_add_signed(across as isize).min(all.len() - 1)].0);
        }
    };
    view! {
        {move || (!is_placeless.get() && !is_setting_up.get()).then(|| view! { <settings::SettingsBar show_distances /> })}
        <summary::Summary />
        <Show when=move || !is_setting_up.get()><ImportBar show_report=move || tab.set(Tab::Import) set_up=move || tab.set(Tab::SetUp) /></Show>
        <update::UpdateBar />
        <edits::EditNotices />
        <notices::Remarks />
        <export::ExportNotes />
        <main id="views" class="workbench" inert=is_leaving class:flat=is_flat class:measuring=is_measuring class:building=is_building class:sideless=move || !has_side.get() class:setup-tab=is_setting_up class:import-tab=move || tab.get() == Tab::Import>
            <div class="bar tools">
                <div role="tablist" aria-label="Views" on:keydown=switch>{tabs}</div>
                <Checklist />
                <div class="site-panes" hidden=move || tab.get() != Tab::Site>
                    {segments("Site", &SITE_PANES, Signal::derive(move || Some(site_pane.get())), move |pane| site_pane.set(pane))}
                </div>
            </div>
            <div class="panes">
                <ScheduleView />
                <FlowlineView />
                <CrewsView />
                <crate::compare::CompareView show_reliefs />
                <crate::project::ProjectView />
                <DistancePanel distances />
                <div class="site-work" hidden=move || !is_setting_up.get() && !shows_heat.get() style=("--heat-height", pixels(heat_height))>
                    <SetUpView show_schedule=move || tab.set(Tab::Schedule) />
                    {splitter("Height of the heat map", PaneAt::Below, heat_height)}
                    <HeatView is_open=shows_heat />
                </div>
                <ReportView show_schedule=move || tab.set(Tab::Schedule) />
                {splitter("Width of the site view", PaneAt::Right, side_width)}
                <div class="side" style:width=pixels(side_width)>
                    <SiteView distances is_shown=has_side is_beside_distances=is_measuring.into() shows_routes=Signal::derive(move || is_measuring.get() || set_up.is_at_site()) />
                    {splitter("Height of the selection pane", PaneAt::Below, details_height)}
                    <div class="details-pane" style:height=pixels(details_height)><Details topic findings=distances.findings /></div>
                </div>
            </div>
        </main>
        <Playback />
    }
    .into_any()
}
