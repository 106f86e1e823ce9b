//! The choices that make a schedule: the method, the rule, space and travel.

use crate::controls::{button, segments};
use crate::rule_picker::rule_picker;
use crate::state::State;
use leptos::prelude::*;
use model::{Congestion, Travel};
use protocol::{Method, Variant};

const PRESETS: [((Method, Congestion), &str, &str); 2] = [
    (
        Variant::CLASSIC,
        "Classic",
        "As other tools level: the most urgent task first, and one task in a space at a time",
    ),
    (
        Variant::SPATIAL,
        "Spatial",
        "The trades follow one tour of the site, and crews share a space while there is room",
    ),
];
const SPACE: [(Congestion, &str, &str); 4] = [
    (Congestion::Strict, "Shared", "Tasks share a workspace while there is room (strict)"),
    (Congestion::Averaged, "Averaged", "A brief overlap counts for less than a long one (averaged)"),
    (Congestion::Exclusive, "Exclusive", "Never two tasks in overlapping workspaces (exclusive)"),
    (Congestion::Off, "Ignored", "Space limits nothing (off)"),
];
const TRAVEL: [(Travel, &str, &str); 2] = [
    (Travel::Timed, "Timed", "A task waits until its crew has walked there"),
    (Travel::Instant, "Instant", "Moves are planned, but take no time"),
];

#[component]
pub fn SettingsBar(show_distances: impl Fn() + 'static) -> impl IntoView {
    let state = State::get();
    let preset = Signal::derive(move || state.settings.with(|settings| Some((settings.method, settings.congestion))));
    view! {
        <fieldset class="bar settings" aria-label="How to schedule" disabled=move || state.is_opening()>
            {segments("Method", &PRESETS, preset, move |preset| {
                state.change_settings(|settings| (settings.method, settings.congestion) = preset);
            })}
            {rule_picker(state)}
            {segments("Space", &SPACE, Signal::derive(move || Some(state.settings.get().congestion)), move |congestion| {
                state.change_rules(|settings| settings.congestion = congestion);
            })}
            {segments("Travel", &TRAVEL, Signal::derive(move || Some(state.settings.get().travel)), move |travel| {
                state.change_rules(|settings| settings.travel = travel);
            })}
        {button("Distance…", "Choose how walks are measured", show_distances)}
        </fieldset>
    }
    .into_any()
}
