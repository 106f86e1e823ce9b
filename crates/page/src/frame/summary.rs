//! The summary in the top bar.

use super::optimise::{search_chart, search_in_words};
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

/// The most important come first, since the bar drops those that it has no room for.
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

    let warning = |text: String| view! { <span class="figure worse">{text}</span> }.into_any();
    let mut figures = vec![match timescale.is_dated() {
        true => figure("Finish ", words::date(timescale, now.finish), "", gain),
        false => figure("", timescale.work_in_words(now.length), "", gain),
    }];
    if let Some(margin) = board.margin() {
        let text = margin.in_words(timescale);
        figures.push(view! { <span class="figure" class:worse=!margin.is_met() title="Against the required finish">{text}</span> }.into_any());
    }
    if now.late_tasks > 0 {
        figures.push(warning(format!("{} missed", words::counted(now.late_tasks, "deadline"))));
    }
    if now.is_out_of_date {
        return figures;
    }
    let is_unlevelled = schedule.settings.method == Method::Unlevelled;
    if !board.outline.boxes.is_empty() {
        let after = if schedule.settings.congestion == Congestion::Off { ", ignored" } else { "" };
        figures.push(figure("", words::clashes(now.clashes), after, None));
    }
    if now.overloaded_crews > 0 && now.broken_rules == 0 {
        let why = if is_unlevelled { "" } else { " by fixed dates" };
        figures.push(warning(format!("{} overloaded{why}", words::counted(now.overloaded_crews, "crew"))));
    }
    if !board.plan.moves.is_empty() {
        figures.push(figure("", words::length(now.distance), " of moves", saved));
    }
    if timescale.is_dated() {
        figures.push(figure("", timescale.work_in_words(now.length), "", None));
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
    if now.moved_tasks > 0 && !is_unlevelled {
        figures.push(figure("", limits::with_commas(now.moved_tasks as u64), " moved", None));
    }
    figures.push(figure("", words::counted(board.outline.tasks.len(), "task"), "", None));
    figures
}

/// Whether the schedule keeps the rules. It is green only if the schedule also meets its dates.
fn verdict(state: State) -> AnyView {
    let schedule = state.schedule();
    let now = &schedule.board.plan.figures;
    let (class, text) = match now.broken_rules {
        _ if now.is_out_of_date => ("worse", "⚠ out of date".into()),
        _ if schedule.settings.method == Method::Unlevelled => ("muted", "not levelled".into()),
        0 => (if schedule.board.meets_its_dates() { "better" } else { "muted" }, "✓ checked".into()),
        count => ("worse", format!("✗ breaks {}", words::counted(count, "rule"))),
    };
    let hint = "A separate checker tests each levelled schedule against links, limits and locations";
    view! { <span class=format!("verdict {class}") title=hint>{text}</span> }.into_any()
}

#[component]
pub fn Summary() -> impl IntoView {
    let state = State::get();
    let is_solving = Memo::new(move |_| state.is_solving());
    let is_searching = Memo::new(move |_| !state.search_trace.read().is_empty());
    let method = move || {
        let schedule = state.schedule();
        if let (Method::BestRule, Some(rule)) = (schedule.settings.method, schedule.rule) {
            return Some(
                view! { <span class="figure muted">{format!("Best rule: {}", rule_name(rule))}</span> }.into_any(),
            );
        }
        let [text, details] = search_in_words(state)?;
        Some(
            view! { <span class="figure muted" data-testid="gap" title=details>{words::capitalised(&text)}</span> }
                .into_any(),
        )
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
            class="summary" role="status" data-testid="summary"
            data-tasks=move || state.board().outline.tasks.len()
            data-makespan=move || state.board().plan.figures.makespan.0
            data-state=move || if is_solving.get() { "solving" } else { "ready" }
        >
            <span class="figures">{move || figures(state)}{method}</span>
            {move || verdict(state)}
            <span class="status">
                <Show when=move || is_solving.get()>
                    {move || search_chart(state)}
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
