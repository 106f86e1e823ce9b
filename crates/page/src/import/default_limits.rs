//! The question about limits that look like defaults, which comes before an imported project's first levelling.

use crate::browser::show_modal;
use crate::controls::{button, number};
use crate::state::{LimitQuestion, State};
use leptos::html;
use leptos::prelude::*;
use model::{Id, ResourceId};
use planning::Overload;
use view::words;

#[component]
pub fn LimitDialog() -> impl IntoView {
    let state = State::get();
    let dialog = NodeRef::<html::Dialog>::new();
    let is_open = Memo::new(move |_| matches!(*state.limit_question.read(), LimitQuestion::Open(_)));
    Effect::new(move || match dialog.get() {
        Some(_) if is_open.get() => _ = show_modal(dialog),
        Some(dialog) => dialog.close(),
        None => {}
    });
    let cancel = move || {
        if is_open.get_untracked() {
            state.limit_question.set(LimitQuestion::NotAsked);
        }
    };
    view! {
        <dialog node_ref=dialog class="limits" aria-label="Check the limits" on:close=move |_| cancel()>
            {move || is_open.get().then(|| untrack(|| question(state, cancel)))}
        </dialog>
    }
    .into_any()
}

fn question(state: State, cancel: impl Fn() + 'static) -> AnyView {
    let board = state.board();
    let overloads = state.report().map(|report| report.default_limits.clone()).unwrap_or_default();
    let limits: RwSignal<Vec<(ResourceId, f64)>> =
        RwSignal::new(overloads.iter().map(|overload| (overload.resource, overload.peak.ceil())).collect());
    let row = |(nth, &Overload { resource, peak, .. }): (usize, &Overload)| {
        let name = words::clipped(board.outline.crew_names.of(resource), 60);
        let chosen = Signal::derive(move || Some(limits.read()[nth].1));
        let least = board.outline.largest_needs[resource];
        view! {
            <tr>
                <th scope="row"><bdi>{name.clone()}</bdi></th>
                <td>{words::units(state.settings.read().capacities[resource.index()])}</td>
                <td>{words::units(peak)}</td>
                <td>{number(format!("Limit for {name}"), least, chosen, move |limit| limits.write()[nth].1 = limit)}</td>
            </tr>
        }
    };
    let level = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        state.level_with_limits(&limits.get_untracked());
    };
    view! {
        <h2>"Check these limits first"</h2>
        <p>"They look like the default that a new resource gets, because the file's own dates use several times as many. Levelling to them could add months or years."</p>
        <form on:submit=level>
            <div class="rows" tabindex="0">
                <table>
                    <thead><tr>{["Crew", "Limit now", "Peak in the file", "Limit to use"].map(|title| view! { <th scope="col">{title}</th> })}</tr></thead>
                    <tbody>{overloads.iter().enumerate().map(row).collect_view()}</tbody>
                </table>
            </div>
            <p class="answers">
                {button("Cancel", "Leave the dates unlevelled", cancel)}
                {button("Keep the file's limits", "Level with the limits as they are", move || state.level_with_limits(&[]))}
                <button class="primary">"Level with these limits"</button>
            </p>
        </form>
    }
    .into_any()
}
