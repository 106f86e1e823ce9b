//! The trades' presets, and the trades that must not share a space.

use super::SetUp;
use super::fields::{action, cell, choice, fold, headings};
use edit::Edit;
use edit::crews::{Preset, presets};
use leptos::prelude::*;
use model::Trade;

pub fn apart(set_up: SetUp) -> AnyView {
    let pairs = set_up.part(|review| review.crews.apart.clone());
    let [first, second] = [(); 2].map(|()| RwSignal::new(String::new()));
    let crews = set_up
        .part(|review| review.crews.listed.iter().map(|crew| (crew.id.clone(), crew.name.clone())).collect::<Vec<_>>());
    let options =
        move |prompt: &'static str| move || [(String::new(), prompt.into())].into_iter().chain(crews.get()).collect();
    let entry = move |mut pair: [Option<(String, String)>; 2]| {
        pair.sort_by_key(Option::is_none);
        let [Some((id, name)), other] = pair else { return None };
        let (other_id, other_name) = other.unzip();
        let undo = move || set_up.state.edit(Edit::KeepApart(id.clone(), other_id.clone(), false));
        Some(
            view! { <p class="field">{format!("{name} never share a location with {}.", other_name.unwrap_or("any other work".into()))}{action("Let them", false, undo)}</p> },
        )
    };
    let add = move |_| {
        set_up.state.edit(Edit::KeepApart(
            first.get_untracked(),
            Some(second.get_untracked()).filter(|id| !id.is_empty()),
            true,
        ))
    };
    view! {
        <h3>"Trades that must not share a location"</h3>
        {move || pairs.get().into_iter().filter_map(entry).collect_view()}
        <p class="field">
            {choice("Crew to keep apart".into(), options("Choose a crew"), move || first.get(), move |id| first.set(id))}
            "and"
            {choice("Keep it apart from".into(), options("any other work"), move || second.get(), move |id| second.set(id))}
            <button type="button" disabled=move || first.read().is_empty() on:click=add>"Keep apart"</button>
        </p>
    }
    .into_any()
}

pub fn presets_table(set_up: SetUp) -> AnyView {
    let row = move |(nth, preset): (usize, &'static Preset)| {
        let stored = set_up.part(move |review| review.crews.trades.get(nth).cloned());
        let trade = move || stored.get().unwrap_or_else(|| preset.estimate());
        let figure = move |what: &str, part: fn(&mut Trade) -> &mut f64| {
            let enter = move |typed| {
                let mut trade = untrack(trade);
                *part(&mut trade) = typed;
                set_up.state.edit(Edit::Trade(trade));
            };
            view! { <td>{cell(format!("{what} in the preset {}", preset.name), 0.0, move || *part(&mut trade()), enter)}</td> }
        };
        let source = move || {
            if trade() == preset.estimate() {
                "Our own estimate".into_any()
            } else {
                view! { "Your figures "{action("Reset", false, move || set_up.state.edit(Edit::Trade(preset.estimate())))} }.into_any()
            }
        };
        view! {
            <tr>
                <th scope="row">{preset.name}</th>
                {figure("Room", |trade| &mut trade.area)}{figure("Speed", |trade| &mut trade.speed)}{figure("Set-up", |trade| &mut trade.setup)}
                <td class="muted">{source}</td>
            </tr>
        }
    };
    let table = view! {
        <p class="muted">"A change reaches every crew that has the preset, and is saved with the project."</p>
        <table class="entries">
            {headings(&["Trade", "Floor for one, m²", "Speed, m/min", "Set-up, min", "Source"])}
            <tbody>{presets().enumerate().map(row).collect_view()}</tbody>
        </table>
    };
    fold("The presets", false, table.into_any())
}
