//! The Compare tab: the scenarios' figures side by side, and two of them bar for bar and route for route.

mod bars;
mod figures;
mod routes;
mod tab_state;

use crate::state::State;
use leptos::prelude::*;
use protocol::{Request, ScenarioChange};
use tab_state::Compare;

#[component]
pub fn CompareView(show_reliefs: impl Fn() + 'static) -> impl IntoView {
    let compare = Compare::new(State::get());
    let name = RwSignal::new(String::new());
    let state = compare.state;
    let keep = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        state.begin(Request::Scenario(ScenarioChange::Keep(std::mem::take(&mut *name.write()))));
    };
    view! {
        <section class="compare" aria-label="Compare" hidden=move || !compare.is_open.get()>
            <form class="schedule-tools" on:submit=keep>
                <input type="text" dir="auto" aria-label="Name of the scenario" placeholder="Name" bind:value=name />
                <button>"Keep “Now” as a scenario"</button>
                {super::controls::button("Suggest scenarios", "Find which crew or location costs the most days", show_reliefs)}
            </form>
            {figures::table(compare)}
            <div class="sides">{bars::chart(compare)}{routes::pictures(compare)}</div>
        </section>
    }
    .into_any()
}
