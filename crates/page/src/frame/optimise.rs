//! Optimise: its effort and options, and the chart of how the search is doing.

use crate::controls::picker;
use crate::state::State;
use leptos::prelude::*;
use model::limits::with_commas;
use protocol::{Effort, MOST_WORKERS, Method, SearchStatus};
use std::ops::RangeInclusive;
use view::words::counted;

const EFFORTS: [(f64, &str); 4] = [(2.0, "2 seconds"), (10.0, "10 seconds"), (60.0, "1 minute"), (600.0, "10 minutes")];
/// The chart's width and height in pixels.
const SIZE: [f64; 2] = [110.0, 24.0];

/// A field that may be left empty. `Err` while it holds something else than a number in its range.
type Entry = RwSignal<Result<Option<u32>, ()>>;

fn option(name: &'static str, hint: &'static str, range: RangeInclusive<u32>, entry: Entry) -> impl IntoView {
    let (least, most) = range.into_inner();
    let enter = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        let number = Some(input.value_as_number()).filter(|number| number.is_finite()).map(|number| number as u32);
        entry.set(input.check_validity().then_some(number).ok_or(()));
    };
    let remedy = format!("Give a whole number from {least} to {}, or leave it empty.", with_commas(most.into()));
    view! {
        <label class="field">
            <span>{name}</span>
            <input type="number" min=least max=most placeholder=hint aria-label=name on:input=enter />
        </label>
        {move || entry.get().is_err().then(|| view! { <p class="worse" role="alert">{remedy.clone()}</p> })}
    }
}

#[component]
pub fn Optimise() -> impl IntoView {
    let state = State::get();
    let seconds = RwSignal::new(10.0);
    let entries @ [seed, threads, passes] = [(); 3].map(|()| Entry::new(Ok(None)));
    let start = move |_| {
        let [Ok(seed), Ok(threads), Ok(passes)] = entries.map(|entry| entry.get_untracked()) else { return };
        let seconds = passes.is_none().then(|| seconds.get_untracked());
        state.optimise(Effort { seconds, passes, seed, threads: threads.map(|threads| threads as usize) });
    };
    let has_fault = move || entries.iter().any(|entry| entry.get().is_err());
    let label = move || {
        let goes_on = state.schedule().settings.method == Method::Search
            && seed.get() == Ok(None)
            && state.activity.read().has_optimised;
        if state.is_optimising() {
            "Searching"
        } else if state.settings.read().method == Method::Unlevelled {
            "Level"
        } else if goes_on {
            "Continue"
        } else {
            "Optimise"
        }
    };
    let hint = move || {
        if has_fault() {
            "First mend the entry under Effort"
        } else {
            "Search for a shorter schedule with less walking"
        }
    };
    let efforts = EFFORTS.map(|(seconds, label)| (seconds, label.into())).to_vec();
    let options = view! {
        <div class="options" on:click=|event| event.stop_propagation()>
            {picker("Effort", Signal::stored(efforts), seconds.into(), move |chosen| seconds.set(chosen))}
            <p class="muted">"For a result that can be repeated, also on the command line, give all three. With a seed the search starts afresh, so it may end with a longer schedule than this one."</p>
            {option("Schedules", "By time", 1..=u32::MAX, passes)}
            {option("Seed", "Random", 0..=u32::MAX, seed)}
            {option("Threads", "One for each core", 1..=MOST_WORKERS as u32, threads)}
        </div>
    };
    view! {
        <div class="optimise">
            <button type="button" class="primary" title=hint disabled=move || state.is_opening() || state.is_optimising() || has_fault() on:click=start>
                {label}
            </button>
            {crate::menu::menu("Effort", vec![options.into_any()])}
        </div>
    }
    .into_any()
}

/// The best finish over the course of the search, above a dashed line for the bound.
pub fn search_chart(state: State) -> Option<AnyView> {
    let trace = state.search_trace.get();
    let timescale = state.board().outline.timescale;
    let first = trace.first()?.makespan;
    let &SearchStatus { makespan, bound, passes, seed, threads, .. } = trace.last()?;
    let y = |ticks: i64| 2.0 + (SIZE[1] - 4.0) * (first.0 - ticks) as f64 / (first - bound).0.max(1) as f64;
    let steps: String = trace.iter().map(|at| format!("H{:.1}V{:.1}", at.spent * SIZE[0], y(at.makespan.0))).collect();
    let gain = (first > makespan).then(|| format!("Gained {}; ", timescale.work_in_words(first - makespan)));
    let gap = timescale.gap_in_words(makespan, bound);
    let text = gain.map_or_else(|| gap[..1].to_uppercase() + &gap[1..], |gain| gain + &gap);
    let hint = format!(
        "The best finish in this search, over a proven bound. The bound may lie well below any real schedule. {}, seed {seed}, threads {threads}",
        counted(passes as usize, "schedule")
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
