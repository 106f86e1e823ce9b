//! Optimise: its goal, effort and options, and the chart of how the search is doing.

use crate::controls::{button, picker};
use crate::state::State;
use edit::sheet::{Field, SheetEdit, Table};
use leptos::prelude::*;
use model::Goal;
use model::limits::with_commas;
use protocol::{Effort, MOST_WORKERS, Method, SearchStatus};
use std::ops::RangeInclusive;
use view::words::{self, counted};

const EFFORTS: [(f64, &str); 4] = [(2.0, "2 seconds"), (10.0, "10 seconds"), (60.0, "1 minute"), (600.0, "10 minutes")];
/// The chart's width and height in pixels.
const SIZE: [f64; 2] = [64.0, 22.0];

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

fn goal_hint(goal: Option<Goal>) -> &'static str {
    match goal {
        Some(Goal::EarliestFinish) => "Search for the earliest finish, and then for less walking",
        Some(Goal::SteadyCrews) => "Search for the least waiting and walking, within 3% of the earliest finish found",
        None => "Search by the objective in the project's settings",
    }
}

/// An imported must-finish date binds nothing, until the user makes it the project's deadline.
fn deadline_offer(state: State) -> Option<AnyView> {
    let outline = state.board().outline.clone();
    let date = outline.offered_deadline?;
    let text = outline.timescale.instant_text(date);
    let take = move || state.edit_sheet(SheetEdit::typed(Table::Settings, "", Field::ProjectDeadline, text.clone()));
    let last_day = words::last_day(outline.timescale, date);
    Some(
        view! {
            <p class="muted">{format!("The file says that the project must finish by {last_day}.")}</p>
            {button("Make that the deadline", "Count any time after that date as lateness", take)}
        }
        .into_any(),
    )
}

#[component]
pub fn Optimise() -> impl IntoView {
    let state = State::get();
    let seconds = RwSignal::new(10.0);
    let entries @ [seed, threads, passes] = [(); 3].map(|()| Entry::new(Ok(None)));
    let own_goal = Memo::new(move |_| state.board().outline.goal);
    let goal = RwSignal::new(own_goal.get_untracked());
    Effect::new(move || goal.set(own_goal.get()));
    let goals = Signal::derive(move || {
        let named = [(Some(Goal::EarliestFinish), "Earliest finish"), (Some(Goal::SteadyCrews), "Steady crews")];
        let own = own_goal.get().is_none().then_some((None, "The project's objective"));
        named.into_iter().chain(own).map(|(goal, label)| (goal, label.to_string())).collect()
    });
    let start = move |_| {
        let [Ok(seed), Ok(threads), Ok(passes)] = entries.map(|entry| entry.get_untracked()) else { return };
        let seconds = passes.is_none().then(|| seconds.get_untracked());
        // Earliest finish is what a project with no objective has anyway, so that need not be written into it.
        let chosen = goal.get_untracked();
        let goal = chosen.filter(|&goal| goal == Goal::SteadyCrews || chosen != own_goal.get_untracked());
        state.optimise(Effort { seconds, passes, seed, threads: threads.map(|threads| threads as usize), goal });
    };
    let has_fault = move || entries.iter().any(|entry| entry.get().is_err());
    let label = move || {
        let goes_on = state.schedule().settings.method == Method::Search
            && seed.get() == Ok(None)
            && goal.get() == own_goal.get()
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
        if has_fault() { "First mend the entry under Options" } else { goal_hint(goal.get()) }
    };
    let efforts = EFFORTS.map(|(seconds, label)| (seconds, label.into())).to_vec();
    let options = view! {
        {super::options::settings(state)}
        <hr />
        <div class="options" on:click=|event| event.stop_propagation()>
            {picker("Goal", goals, goal.into(), move |chosen| goal.set(chosen))}
            {picker("Effort", Signal::stored(efforts), seconds.into(), move |chosen| seconds.set(chosen))}
            {move || deadline_offer(state)}
            {move || search_in_words(state).map(|[text, _]| view! { <p class="muted">{format!("The last search: {text}.")}</p> })}
            <hr />
            <p class="muted">"For a result that can be repeated, also on the command line, give all three. With a seed the search starts afresh, so it may end with a worse schedule than this one."</p>
            {option("Schedules", "By time", 1..=u32::MAX, passes)}
            {option("Seed", "Random", 0..=u32::MAX, seed)}
            {option("Threads", "One for each core", 1..=MOST_WORKERS as u32, threads)}
        </div>
    };
    view! {
        <div class="optimise">
            {crate::menu::menu("Options", vec![options.into_any()])}
            <button type="button" class="primary" title=hint disabled=move || state.is_opening() || state.is_optimising() || has_fault() on:click=start>
                {label}
            </button>
        </div>
    }
    .into_any()
}

/// What the search has gained and how far it may be from the best, and then the details of that.
pub fn search_in_words(state: State) -> Option<[String; 2]> {
    let trace = state.search_trace.read();
    let outline = &state.board().outline;
    let first = trace.first()?.makespan;
    let &SearchStatus { makespan, bound, passes, seed, threads, .. } = trace.last()?;
    let gain = (first > makespan).then(|| format!("gained {}; ", outline.timescale.work_in_words(first - makespan)));
    let mut text = gain.unwrap_or_default() + &outline.timescale.gap_in_words(makespan, bound);
    if outline.tasks.iter().any(|task| task.is_pinned()) {
        text += if outline.frozen_until.is_some() { " with this freeze" } else { " with these pins" };
    }
    let details = format!(
        "The best finish in this search, over a proven bound. The bound may lie well below any real schedule. {}, seed {seed}, threads {threads}",
        counted(passes as usize, "schedule")
    );
    Some([text, details])
}

/// The best finish over the course of the search, above a dashed line for the bound.
pub fn search_chart(state: State) -> Option<AnyView> {
    let [text, _] = search_in_words(state)?;
    let trace = state.search_trace.read();
    let (first, bound) = (trace.first()?.makespan, trace.last()?.bound);
    // With a tolerance, the finish may also get later.
    let longest = trace.iter().map(|status| status.makespan).max()?;
    let y = |ticks: i64| 2.0 + (SIZE[1] - 4.0) * (longest.0 - ticks) as f64 / (longest - bound).0.max(1) as f64;
    let steps: String = trace.iter().map(|at| format!("H{:.1}V{:.1}", at.spent * SIZE[0], y(at.makespan.0))).collect();
    Some(
        view! {
            <svg class="search-chart" role="img" width=SIZE[0] height=SIZE[1] aria-label=words::capitalised(&text)>
                <path class="bound" d=format!("M0 {:.1}H{}", y(bound.0), SIZE[0]) />
                <path d=format!("M0 {:.1}{steps}", y(first.0)) />
            </svg>
        }
        .into_any(),
    )
}
