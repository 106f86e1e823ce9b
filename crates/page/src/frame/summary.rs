//! The summary strip.

use crate::controls::button;
use crate::rule_picker::rule_name;
use crate::state::State;
use leptos::prelude::*;
use model::{Congestion, WorkTime, limits};
use protocol::{Method, Progress, Stage};
use view::words;

fn figure(before: &'static str, value: String, after: &'static str, change: Option<(bool, String)>) -> AnyView {
    let change = change.map(|(is_better, text)| {
        view! { <span class=if is_better { "better" } else { "worse" } title="Against the schedule shown before">{format!(" ({text})")}</span> }
    });
    view! { <span class="figure">{before}<b>{value}</b>{after}{change}</span> }.into_any()
}

fn figures(state: State) -> Vec<AnyView> {
    let schedule = state.schedule();
    let board = &schedule.board;
    let previous = if schedule.out_of_date.is_none() { schedule.previous.as_ref() } else { None };
    let now = &board.plan.figures;
    let timescale = board.outline.timescale;
    let gain = previous
        .map(|before| before.makespan - now.makespan)
        .filter(|&gain| gain != WorkTime::ZERO)
        .map(|gain| (gain > WorkTime::ZERO, words::slip(timescale, -gain)));
    let saved = previous
        .filter(|before| before.distance > 0.0)
        .map(|before| before.distance - now.distance)
        .filter(|saved| saved.abs() >= 0.5);
    let saved = saved.map(|saved| {
        (saved > 0.0, format!("{} {}", words::length(saved.abs()), if saved > 0.0 { "less" } else { "more" }))
    });

    let mut figures =
        Vec::from_iter(timescale.is_dated().then(|| figure("Finish ", words::date(timescale, now.finish), "", None)));
    figures.push(figure("", timescale.work_in_words(now.length), "", gain));
    figures.push(figure("", words::counted(board.outline.tasks.len(), "task"), "", None));
    if now.late_tasks > 0 {
        let by = (false, format!("by {} in all", timescale.work_in_words(now.lateness)));
        figures.push(figure("", words::counted(now.late_tasks, "deadline"), " missed", Some(by)));
    }
    if now.past_deadline > WorkTime::ZERO {
        let late = format!("{} past the deadline", timescale.work_in_words(now.past_deadline));
        figures.push(view! { <span class="figure worse">{late}</span> }.into_any());
    }
    if now.is_out_of_date {
        figures.push(view! { <span class="figure worse"><b>"⚠ out of date"</b></span> }.into_any());
        return figures;
    }
    if !board.outline.boxes.is_empty() {
        let clashes = words::clashes(now.clashes);
        figures.push(figure(
            "",
            clashes,
            if schedule.settings.congestion == Congestion::Off { ", ignored" } else { "" },
            None,
        ));
    }
    if !board.plan.moves.is_empty() {
        figures.push(figure("", words::length(now.distance), " of moves", saved));
    }
    if let Some(idle) = now.idle {
        let hint = match now.time_given_up {
            Some(time) => format!(
                "Crews on site but not at work. To cut this, the finish is {} later than the earliest found",
                timescale.work_in_words(time)
            ),
            None => "Crews on site but not at work".into(),
        };
        figures.push(
            view! { <span class="figure" title=hint>{figure("", words::unit_time(timescale, idle), " waiting", None)}</span> }
                .into_any(),
        );
    }
    let is_unlevelled = schedule.settings.method == Method::Unlevelled;
    if now.moved_tasks > 0 && !is_unlevelled {
        figures.push(figure("", limits::with_commas(now.moved_tasks as u64), " moved", None));
    }
    if now.overloaded_crews > 0 && now.broken_rules == 0 {
        let why = if is_unlevelled { "" } else { " by fixed dates" };
        figures.push(view! { <span class="figure worse">{format!("{} overloaded{why}", words::counted(now.overloaded_crews, "crew"))}</span> }.into_any());
    }
    figures.push(match now.broken_rules {
        _ if is_unlevelled => view! { <span class="figure muted">"not levelled"</span> }.into_any(),
        0 => view! { <span class="figure better" title="A separate checker found that every rule is kept">"✓ checked"</span> }.into_any(),
        count => view! { <span class="figure worse">{format!("✗ breaks {}", words::counted(count, "rule"))}</span> }.into_any(),
    });
    figures
}

#[component]
pub fn Summary() -> impl IntoView {
    let state = State::get();
    let is_solving = Memo::new(move |_| state.is_solving());
    let is_searching = Memo::new(move |_| !state.search_trace.read().is_empty());
    let winner = move || {
        let schedule = state.schedule();
        match (schedule.settings.method, schedule.rule) {
            (Method::BestRule, Some(rule)) => format!("Best rule: {}", rule_name(rule)),
            _ => String::new(),
        }
    };
    let rules =
        Memo::new(move |_| state.progress.get().filter(|progress| progress.stage == Stage::Rules && progress.of > 1));
    let progress = move || {
        let is_loading = state.progress.get().is_some_and(|progress| progress.stage == Stage::Loading);
        let otherwise = if is_loading { "Loading the solver" } else { "Solving" };
        rules.get().map_or(otherwise.into(), |Progress { done, of, .. }| format!("Trying rule {} of {of}", done + 1))
    };
    view! {
        <div
            class="bar summary" role="status" data-testid="summary"
            data-tasks=move || state.board().outline.tasks.len()
            data-makespan=move || state.board().plan.figures.makespan.0
            data-state=move || if is_solving.get() { "solving" } else { "ready" }
        >
            {move || figures(state)}
            <span class="status">
                {move || super::optimise::search_chart(state)}
                <Show when=move || is_solving.get() fallback=move || winner>
                    <Show when=move || !is_searching.get()><progress aria-label="Solving"></progress>{progress}</Show>
                    <Show when=move || rules.get().is_some() || is_searching.get() || state.is_studying()>
                        {button("Stop", "Keep the best schedule so far", move || state.stop())}
                    </Show>
                </Show>
            </span>
        </div>
    }
    .into_any()
}
