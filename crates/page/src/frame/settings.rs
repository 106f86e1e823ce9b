//! The choices that make a schedule: the method, the rule, space and travel.

use crate::controls::{button, picker, segments};
use crate::state::State;
use host::messages::{Method, Variant};
use leptos::prelude::*;
use model::{Congestion, Keyword, Travel};
use solver::Rule;

const PRESETS: [((Rule, Congestion), &str, &str); 2] = [
    (
        Variant::CLASSIC,
        "Classic",
        "As other tools level: the most urgent task first, and one task in a space at a time",
    ),
    (Variant::SPATIAL, "Spatial", "The nearest task first, and crews share a space while there is room"),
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

pub fn rule_name(rule: Rule) -> String {
    let name = match rule {
        Rule::Mdr => "Least travel delay",
        Rule::Lft => "Earliest late finish",
        Rule::Lst => "Earliest late start",
        Rule::Mslk => "Least float",
        Rule::Mts => "Most successors",
        Rule::Grpw => "Most work to follow",
        Rule::Wrup => "Most successors and crews",
    };
    format!("{name} ({})", rule.word())
}

pub fn rule_picker(state: State) -> AnyView {
    let has_saved = Memo::new(move |_| state.board.read().outline.has_saved_schedule);
    let is_repaired = Memo::new(move |_| state.settings.read().method == Method::Repaired);
    let methods = Signal::derive(move || {
        let saved = has_saved.get().then(|| (Method::Saved, "As saved".into()));
        let saved = saved.or(is_repaired.get().then(|| (Method::Repaired, "As edited, in its order".into())));
        let unlevelled = [(Method::Unlevelled, "None: unlevelled".into())];
        let rules = Rule::WORDS.iter().map(|&(_, rule)| (Method::Rule(rule), rule_name(rule)));
        saved
            .into_iter()
            .chain(unlevelled)
            .chain([(Method::Search, "Optimised by a search".into()), (Method::BestRule, "Best of all rules".into())])
            .chain(rules)
            .collect()
    });
    picker("Rule", methods, Signal::derive(move || state.settings.get().method), move |method| {
        state.change_settings(|settings| settings.method = method);
    })
}

#[component]
pub fn SettingsBar(show_distances: impl Fn() + 'static) -> impl IntoView {
    let state = State::get();
    let preset = Signal::derive(move || match state.settings.get().method {
        Method::Rule(rule) => Some((rule, state.settings.get().congestion)),
        _ => None,
    });
    view! {
        <fieldset class="bar settings" aria-label="How to schedule" disabled=move || state.opening.read().is_some()>
            {segments("Method", &PRESETS, preset, move |(rule, congestion)| {
                state.change_settings(|settings| (settings.method, settings.congestion) = (Method::Rule(rule), congestion));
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
