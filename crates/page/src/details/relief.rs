//! What would help: the crews and spaces, ranked by the days that they cost.

use crate::state::{State, Tab};
use analysis::{Gain, Relief};
use leptos::prelude::*;
use model::{Timescale, WorkTime};
use protocol::{Method, Request, ScenarioChange, StudyStatus};
use view::{lettering, words};

fn helps(gain: &Gain) -> bool {
    (gain.less_late, gain.sooner) > (WorkTime::ZERO, WorkTime::ZERO)
}

fn try_relief(state: State, relief: Relief) {
    state.begin(Request::Scenario(ScenarioChange::Try(relief)));
    state.tab.set(Tab::Compare);
}

fn entry(state: State, timescale: Timescale, is_levelled: bool, gain: Gain) -> AnyView {
    let effect = words::gain(timescale, &gain, is_levelled);
    let Gain { relief, title, .. } = gain;
    let title = words::clipped(&title, 100);
    let name = format!("Try: {title}");
    view! {
        <li>
            <span><bdi>{title}</bdi>": "<b>{effect}</b></span>
            <button type="button" aria-label=name title="Keep it as a scenario, and compare" on:click=move |_| try_relief(state, relief)>"Try"</button>
        </li>
    }
    .into_any()
}

fn findings(state: State, StudyStatus { gains, untried, passed_over }: StudyStatus) -> AnyView {
    let timescale = state.board_untracked().outline.timescale;
    let (mut helping, mut idle): (Vec<_>, Vec<_>) = gains.into_iter().partition(helps);
    helping.sort_by_key(|gain| (gain.relief != Relief::Nothing, -gain.sooner, -gain.less_late));
    idle.retain(|gain| gain.relief != Relief::Nothing);
    let is_levelled = untrack(|| state.schedule().settings.method) != Method::Unlevelled;
    let remarks = [
        (untried == 0 && helping.is_empty() && idle.is_empty())
            .then(|| "No task waits for a crew or a location. Only links and dates set the finish.".into()),
        (!is_levelled && !helping.is_empty()).then(|| "Each try is levelled, and the dates on show are not.".into()),
        (!idle.is_empty()).then(|| {
            format!(
                "No help alone: {}.",
                idle.iter().map(|gain| lettering::quoted(&gain.title)).collect::<Vec<_>>().join("; ")
            )
        }),
        (passed_over > 0).then(|| format!("Not tried: {passed_over} more that cause less waiting.")),
        (untried > 0).then(|| format!("{untried} still to try.")),
    ];
    view! {
        <ol>{helping.into_iter().map(|gain| entry(state, timescale, is_levelled, gain)).collect_view()}</ol>
        {remarks.into_iter().flatten().map(|remark: String| view! { <p class="muted">{remark}</p> }).collect_view()}
    }
    .into_any()
}

pub fn list(state: State, studied: RwSignal<Option<StudyStatus>>) -> AnyView {
    let ask = move || state.study(move |result| studied.set(Some(result)));
    // Opening the list starts a study, unless that would end a search.
    if untrack(|| studied.read().is_none() && !state.is_solving() && state.schedule().out_of_date.is_none()) {
        ask();
    }
    let is_due = move || !state.is_studying() && studied.read().as_ref().is_none_or(|studied| studied.untried > 0);
    view! {
        <section class="details reliefs" aria-label="What would help">
            {move || studied.get().map(|studied| findings(state, studied))}
            <p hidden=move || !state.is_studying()><progress aria-label="Trying"></progress></p>
            <div hidden=move || !is_due()>
                <p class="muted">"The project is solved again with each crew larger, and with no limit on each location."</p>
                <button type="button" on:click=move |_| ask()>"Find what would help"</button>
            </div>
        </section>
    }
    .into_any()
}
