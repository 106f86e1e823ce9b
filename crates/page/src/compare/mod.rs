//! The Compare tab: the scenarios' figures side by side, and two of them bar for bar and route for route.

mod bars;
mod figures;
mod routes;

use super::details::Topic;
use super::state::{State, Tab};
use analysis::Relief;
use host::messages::{Query, Request, ScenarioChange, Variant};
use leptos::prelude::*;
use model::Faults;
use std::sync::Arc;
use view::{Board, words};

#[derive(Clone, Copy)]
struct Compare {
    state: State,
    is_open: Memo<bool>,
    variants: Memo<Vec<Variant>>,
    pair: Memo<[Variant; 2]>,
}

impl State {
    pub fn try_relief(self, relief: Relief) {
        self.begin(Request::Scenario(ScenarioChange::Try(relief)));
        self.tab.set(Tab::Compare);
    }
}

impl Compare {
    fn new(state: State) -> Self {
        let is_open = Memo::new(move |_| state.tab.get() == Tab::Compare);
        let variants = Memo::new(move |_| {
            let outline = Arc::clone(&state.board.read().outline);
            let baseline = outline.tracking.baseline.map(|_| Variant::Baseline);
            let methods = [Variant::Classic, Variant::Spatial].into_iter().filter(|_| !outline.boxes.is_empty());
            let named = state.steps.read().scenarios.clone().into_iter().map(Variant::Named);
            [Variant::Now].into_iter().chain(baseline).chain(methods).chain(named).collect::<Vec<_>>()
        });
        let pair = Memo::new(move |_| {
            let all = variants.get();
            state.compared.get().filter(|pair| pair.iter().all(|own| all.contains(own))).unwrap_or_else(|| {
                match &all[..] {
                    [.., last @ Variant::Named(_)] => [Variant::Now, last.clone()],
                    [_, Variant::Baseline, ..] => [Variant::Baseline, Variant::Now],
                    [_, Variant::Classic, ..] => [Variant::Classic, Variant::Spatial],
                    _ => [Variant::Now, Variant::Now],
                }
            })
        });
        // A scenario that has just been added is the one to look at.
        Effect::new(move |before: Option<usize>| {
            let count = state.steps.read().scenarios.len();
            state.compared.maybe_update(|pair| pair.take_if(|_| before < Some(count)).is_some());
            count
        });
        let basis = Memo::new(move |_| (state.revision.get(), state.origin.read().0.clone(), variants.get()));
        Effect::new(move |asked: Option<Option<_>>| {
            let (asked, now) = (asked.flatten(), basis.get());
            if !is_open.get() || asked.as_ref() == Some(&now) {
                return asked;
            }
            state.portraits.update(|portraits| portraits.clear());
            now.2.iter().skip(1).for_each(|variant| state.send(Request::Query(Query::Portray(variant.clone()))));
            Some(now)
        });
        Self { state, is_open, variants, pair }
    }

    /// `None` until the worker has answered.
    fn board(self, variant: &Variant) -> Option<Result<Arc<Board>, Faults>> {
        if *variant == Variant::Now {
            Some(Ok(self.state.board.get()))
        } else {
            self.state.portraits.read().get(variant).cloned()
        }
    }

    /// Of side A or B, while the tab is open.
    fn side(self, side: usize) -> Option<Arc<Board>> {
        self.is_open.get().then(|| self.board(&self.pair.read()[side]))??.ok()
    }

    fn title(self, side: usize) -> String {
        format!("{}: {}", ["A", "B"][side], words::clipped(self.pair.read()[side].name(), 40))
    }
}

#[component]
pub fn CompareView() -> impl IntoView {
    let (compare, name) = (Compare::new(State::get()), RwSignal::new(String::new()));
    let state = compare.state;
    let keep = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        state.begin(Request::Scenario(ScenarioChange::Keep(std::mem::take(&mut *name.write()))));
    };
    let show_reliefs = move || {
        state.tab.set(Tab::Schedule);
        state.topic.set(Topic::Relief);
    };
    view! {
        <section class="compare" aria-label="Compare" hidden=move || !compare.is_open.get()>
            <form class="schedule-tools" on:submit=keep>
                <input type="text" dir="auto" aria-label="Name of the scenario" placeholder="Name" bind:value=name />
                <button>"Keep “Now” as a scenario"</button>
                {super::controls::button("Suggest scenarios", "Find which crew or space costs the most days", show_reliefs)}
            </form>
            {figures::table(compare)}
            <div class="sides">{bars::chart(compare)}{routes::pictures(compare)}</div>
        </section>
    }
    .into_any()
}
