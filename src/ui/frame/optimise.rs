//! Optimise: its effort and options, and the chart of how the search is doing.

use crate::model::limits::with_commas;
use crate::ui::controls::picker;
use crate::ui::messages::{Effort, Method, Standing};
use crate::ui::state::State;
use leptos::prelude::*;

const EFFORTS: [(f64, &str); 4] = [(2.0, "2 seconds"), (10.0, "10 seconds"), (60.0, "1 minute"), (600.0, "10 minutes")];
/// Of the chart, in pixels.
const SIZE: [f64; 2] = [110.0, 24.0];

fn option(name: &'static str, hint: &'static str, least: u32, value: RwSignal<Option<u32>>) -> impl IntoView {
    let enter = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        value.set(input.report_validity().then(|| input.value().parse().ok()).flatten());
    };
    view! {
        <label class="field">
            <span>{name}</span>
            <input type="number" min=least max=u32::MAX placeholder=hint aria-label=name on:change=enter />
        </label>
    }
}

#[component]
pub fn Optimise() -> impl IntoView {
    let (state, seconds) = (State::get(), RwSignal::new(10.0));
    let [seed, threads, passes] = [(); 3].map(|()| RwSignal::new(None));
    let start = move |_| {
        let [seed, threads, passes] = [seed, threads, passes].map(|option| option.get_untracked());
        let seconds = passes.is_none().then(|| seconds.get_untracked());
        state.optimise(Effort { seconds, passes, seed, threads: threads.map(|threads| threads as usize) });
    };
    let goes_on =
        move || state.origin.read().0.method == Method::Search && seed.get().is_none() && state.has_optimised.get();
    let efforts = EFFORTS.map(|(seconds, label)| (seconds, label.into())).to_vec();
    let options = view! {
        <div class="options" on:click=|event| event.stop_propagation()>
            {picker("Effort", Signal::stored(efforts), seconds.into(), move |chosen| seconds.set(chosen))}
            <p class="muted">"For a result that can be repeated, also on the command line, give all three:"</p>
            {option("Schedules", "By time", 1, passes)}
            {option("Seed", "Random", 0, seed)}
            {option("Threads", "One for each core", 1, threads)}
        </div>
    };
    view! {
        <div class="optimise">
            <button type="button" class="primary" title="Search for a shorter schedule with less walking" disabled=move || state.opening.read().is_some() on:click=start>
                {move || if goes_on() { "Continue" } else { "Optimise" }}
            </button>
            {super::header::menu("Effort", vec![options.into_any()])}
        </div>
    }
    .into_any()
}

/// The best finish over the course of the search, above a dashed line for the bound.
pub fn search_chart(state: State) -> Option<AnyView> {
    let (trace, timescale) = (state.trace.get(), state.board.read().outline.timescale);
    let (first, &Standing { makespan, bound, passes, seed, threads, .. }) = (trace.first()?.makespan, trace.last()?);
    let y = |ticks: i64| 2.0 + (SIZE[1] - 4.0) * (first.0 - ticks) as f64 / (first - bound).0.max(1) as f64;
    let steps: String = trace.iter().map(|at| format!("H{:.1}V{:.1}", at.spent * SIZE[0], y(at.makespan.0))).collect();
    let gain = (first > makespan).then(|| format!("Gained {}; ", timescale.work_in_words(first - makespan)));
    let gap = timescale.gap_in_words(makespan, bound);
    let text = gain.map_or_else(|| gap[..1].to_uppercase() + &gap[1..], |gain| gain + &gap);
    let hint = format!(
        "The best finish so far, over a proven bound. {} schedules, seed {seed}, threads {threads}",
        with_commas(passes)
    );
    Some(
        view! {
            <span data-testid="gap" title=hint.clone()>{text}</span>
            <svg class="search-chart" role="img" width=SIZE[0] height=SIZE[1] aria-label=hint>
                <path class="bound" d=format!("M0 {:.1}H{}", y(bound.0), SIZE[0]) />
                <path d=format!("M0 2{steps}") />
            </svg>
        }
        .into_any(),
    )
}
