//! The bar of tabs and tools, and the panes that each tab shows.

use super::{edits, export, notices, tabs, update};
use crate::compare::CompareView;
use crate::controls::{PaneAt, pixels, segments, splitter};
use crate::crews::crews_tab;
use crate::details::{Details, Topic};
use crate::distance::{DistancePanel, Distances};
use crate::flowline::flowline_tab;
use crate::heat::HeatView;
use crate::icons::{CUBE, DETAILS, icon_toggle};
use crate::import::ReportView;
use crate::memos::once_open;
use crate::overview::OverviewView;
use crate::playback::Playback;
use crate::project::ProjectView;
use crate::schedule::{ScheduleTools, ScheduleView};
use crate::setup::{Checklist, SetUp, SetUpView};
use crate::site::SiteView;
use crate::state::{Change, State, Tab};
use leptos::prelude::*;
use view::Selection;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum SitePane {
    #[default]
    Load,
    Builder,
    Distances,
}

/// The options in the top bar can lead to a pane of the Site tab.
#[derive(Clone, Copy)]
pub struct ChosenSitePane(pub RwSignal<SitePane>);

const SITE_PANES: [(SitePane, &str, &str); 3] = [
    (SitePane::Load, "Load", "How full each location is over time"),
    (SitePane::Builder, "Builder", "Draw and change the site, above its heat map"),
    (SitePane::Distances, "Distances", "How walks are measured"),
];

/// Whether the pane of details is open. A long table with no site needs the width, so there the pane stays closed until
/// the first selection.
fn details_switch(state: State, has_site: Memo<bool>) -> RwSignal<bool> {
    let is_open = RwSignal::new(true);
    let is_waiting = StoredValue::new(false);
    Effect::new(move || {
        state.track(Change::Opening);
        is_waiting.set_value(!has_site.get() && untrack(|| state.report().is_some()));
        is_open.set(!is_waiting.get_value());
    });
    Effect::new(move || {
        state.track(Change::Opening);
        if state.selection.get() != Selection::Nothing && std::mem::take(&mut *is_waiting.write_value()) {
            is_open.set(true);
        }
    });
    is_open
}

#[component]
pub fn Workbench() -> impl IntoView {
    let state = State::get();
    let tab = state.tab;
    let ChosenSitePane(site_pane) = expect_context();
    let side_width = RwSignal::new(380.0);
    let details_height = RwSignal::new(230.0);
    let heat_height = RwSignal::new(170.0);
    let is_on = move |wanted| Memo::new(move |_| tab.get() == wanted);
    let is_setting_up = is_on(Tab::SetUp);
    let is_at = move |pane| Memo::new(move |_| tab.get() == Tab::Site && site_pane.get() == pane);
    let is_building = is_at(SitePane::Builder);
    let is_measuring = is_at(SitePane::Distances);
    let shows_heat = Memo::new(move |_| tab.get() == Tab::Site && !is_measuring.get());
    let has_site = Memo::new(move |_| state.board().outline.has_site());
    Effect::new(move || side_width.set(if has_site.get() { 380.0 } else { 300.0 }));

    let wants_details = details_switch(state, has_site);
    let wants_3d = RwSignal::new(true);
    let fills_page = Memo::new(move |_| tab.get() == Tab::ThreeD || is_measuring.get());
    let may_have_side =
        Memo::new(move |_| !matches!(tab.get(), Tab::Overview | Tab::Compare | Tab::Project | Tab::Import));
    let shows_3d = Memo::new(move |_| fills_page.get() || may_have_side.get() && has_site.get() && wants_3d.get());
    let shows_details = Memo::new(move |_| may_have_side.get() && wants_details.get());
    let has_side = move || shows_3d.get() || shows_details.get();
    let is_animated = move || has_site.get() && may_have_side.get();

    let distances = Distances::new(state);
    let topic = state.signal_reset_by(Change::Opening);
    let show_reliefs = move || {
        tab.set(Tab::Schedule);
        topic.set(Topic::Relief);
        wants_details.set(true);
    };
    let set_up = SetUp::provide(is_setting_up, is_building);
    let (flowline, crews) = (flowline_tab(), crews_tab());
    // The views are inert while a project opens, since an edit would reach the new project.
    let is_leaving = move || state.is_opening() && tab.get() != Tab::Import;
    view! {
        <main id="views" class="workbench" inert=is_leaving hidden=move || state.is_at_home.get() || !state.has_project() class:no-3d=move || !shows_3d.get() class:filled=fills_page class:building=is_building class:setup-tab=is_setting_up class:import-tab=move || tab.get() == Tab::Import>
            <div class="bar tools">
                <tabs::Tabs />
                <Checklist />
                <div class="view-tools" hidden=move || tab.get() != Tab::Schedule><ScheduleTools /></div>
                {flowline.tools}
                {crews.tools}
                <div class="view-tools site-panes" hidden=move || tab.get() != Tab::Site>
                    {segments("Site", &SITE_PANES, Signal::derive(move || Some(site_pane.get())), move |pane| site_pane.set(pane))}
                </div>
                <div class="pane-switches" hidden=move || !may_have_side.get()>
                    <Show when=move || has_site.get() && !fills_page.get()>{icon_toggle(CUBE, "3D pane", wants_3d)}</Show>
                    {icon_toggle(DETAILS, "Details pane", wants_details)}
                </div>
            </div>
            <update::UpdateBar />
            <edits::EditNotices />
            <notices::Remarks />
            <export::ExportNotes />
            <div class="panes">
                <OverviewView />
                <ScheduleView />
                {flowline.body}
                {crews.body}
                {once_open(is_on(Tab::Compare), move || view! { <CompareView show_reliefs /> }.into_any())}
                {once_open(is_on(Tab::Project), || view! { <ProjectView /> }.into_any())}
                {once_open(is_measuring, move || view! { <DistancePanel distances is_open=is_measuring /> }.into_any())}
                <div class="site-work" hidden=move || !is_setting_up.get() && !shows_heat.get() style=("--heat-height", pixels(heat_height))>
                    <SetUpView show_schedule=move || tab.set(Tab::Schedule) />
                    {splitter("Height of the heat map", PaneAt::Below, heat_height)}
                    <HeatView is_open=shows_heat />
                </div>
                <ReportView show_schedule=move || tab.set(Tab::Schedule) />
                <Show when=move || has_side() && !fills_page.get()>{splitter("Width of the site view", PaneAt::Right, side_width)}</Show>
                <div class="side" hidden=move || !has_side() style:width=pixels(side_width)>
                    <SiteView distances is_shown=shows_3d is_beside_distances=is_measuring.into() shows_routes=Signal::derive(move || is_measuring.get() || set_up.is_at_site()) />
                    <Show when=move || shows_3d.get() && shows_details.get() && !fills_page.get()>{splitter("Height of the selection pane", PaneAt::Below, details_height)}</Show>
                    <div class="details-pane" hidden=move || !shows_details.get() style:height=pixels(details_height)><Details topic findings=distances.findings /></div>
                </div>
            </div>
        </main>
        <Playback is_shown=Signal::derive(move || is_animated() && !state.is_at_home.get()) />
    }
    .into_any()
}
