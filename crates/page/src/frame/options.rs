//! The choices that make a schedule: the method, the rule, space and travel.

use super::workbench::{ChosenSitePane, SitePane};
use crate::controls::{button, segments};
use crate::import::dates_switch;
use crate::rule_picker::rule_picker;
use crate::state::{State, Tab};
use leptos::prelude::*;
use model::{Congestion, Travel};
use protocol::{Method, Variant};

const PRESETS: [((Method, Congestion), &str, &str); 2] = [
    (
        Variant::CLASSIC,
        "Classic",
        "As other tools level: the most urgent task first, and one task in a location at a time",
    ),
    (
        Variant::SPATIAL,
        "Spatial",
        "The trades follow one tour of the site, and crews share a location while there is room",
    ),
];
const SPACE: [(Congestion, &str, &str); 4] = [
    (Congestion::Strict, "Shared", "Tasks share a location while there is room (strict)"),
    (Congestion::Averaged, "Averaged", "A brief overlap counts for less than a long one (averaged)"),
    (Congestion::Exclusive, "Exclusive", "Never two tasks in overlapping locations (exclusive)"),
    (Congestion::Off, "Ignored", "Locations limit nothing (off)"),
];
const TRAVEL: [(Travel, &str, &str); 2] = [
    (Travel::Timed, "Timed", "A task waits until its crew has walked there"),
    (Travel::Instant, "Instant", "Moves are planned, but take no time"),
];

/// The settings for space and travel are left out where they could have no effect.
pub fn settings(state: State) -> AnyView {
    let site_pane: ChosenSitePane = expect_context();
    let preset = Signal::derive(move || state.settings.with(|settings| Some((settings.method, settings.congestion))));
    let is_placeless = Memo::new(move |_| state.is_placeless_import());
    let show_distances = move || {
        site_pane.0.set(SitePane::Distances);
        state.tab.set(Tab::Site);
    };
    view! {
        <fieldset aria-label="How to schedule" disabled=move || state.is_opening()>
            <div class="options" on:click=|event| event.stop_propagation()>
                <Show when=move || state.report().is_some()>{dates_switch(state)}</Show>
                <Show when=move || !is_placeless.get()>
                    {segments("Method", &PRESETS, preset, move |preset| {
                        state.change_settings(|settings| (settings.method, settings.congestion) = preset);
                    })}
                </Show>
                {rule_picker(state)}
                <Show when=move || !is_placeless.get()>
                    {segments("Sharing", &SPACE, Signal::derive(move || Some(state.settings.get().congestion)), move |congestion| {
                        state.change_rules(|settings| settings.congestion = congestion);
                    })}
                    {segments("Travel", &TRAVEL, Signal::derive(move || Some(state.settings.get().travel)), move |travel| {
                        state.change_rules(|settings| settings.travel = travel);
                    })}
                </Show>
            </div>
            <div class="options" hidden=is_placeless>
                <div class="field"><span>"Walks"</span>{button("Distance…", "Choose how walks are measured", show_distances)}</div>
            </div>
        </fieldset>
    }
    .into_any()
}
