//! The readings that levelling goes by, to be changed: each crew's limit, fixed dates, and work out of sequence.

use crate::controls::segments;
use crate::state::State;
use leptos::prelude::*;
use model::{FixedDates, Id, OutOfSequence, Resource, ResourceId};
use planning::Report;
use view::{Board, words};

/// The element id of the heading over the crews' limits.
pub const LIMITS: &str = "limits";
const MOST_LISTED: usize = 500;
const FIXED_DATES: [(FixedDates, &str, &str); 2] = [
    (FixedDates::Keep, "Keep", "They stay, even where they break a link or a limit"),
    (FixedDates::Move, "May move", "They are aims, and give way to links and limits"),
];
const OUT_OF_SEQUENCE: [(OutOfSequence, &str, &str); 3] = [
    (
        OutOfSequence::Retained,
        "Retained logic",
        "The rest of a task waits for its predecessors, and so does what follows a finished one",
    ),
    (OutOfSequence::ActualDates, "Actual dates", "The rest of a task waits for its predecessors"),
    (OutOfSequence::Override, "Progress override", "A task that has started waits for nothing"),
];

pub fn rules(state: State, board: &Board) -> Option<AnyView> {
    let tracking = &board.outline.tracking;
    let fixed = tracking.has_fixed_dates.then(|| {
        let chosen = Signal::derive(move || Some(state.settings.read().conventions.fixed_dates));
        segments("Mandatory and manual dates", &FIXED_DATES, chosen, move |choice| {
            state.change_rules(|settings| settings.conventions.fixed_dates = choice)
        })
    });
    let sequence = tracking.has_progress.then(|| {
        let chosen = Signal::derive(move || Some(state.settings.read().conventions.out_of_sequence));
        segments("Work out of sequence", &OUT_OF_SEQUENCE, chosen, move |choice| {
            state.change_rules(|settings| settings.conventions.out_of_sequence = choice)
        })
    });
    (fixed.is_some() || sequence.is_some())
        .then(|| view! { <h3>"Levelling"</h3><div class="choices">{fixed}{sequence}</div> }.into_any())
}

pub fn crews(state: State, board: &Board, report: &Report) -> Option<AnyView> {
    let outline = &board.outline;
    let timescale = board.outline.timescale;
    let row = |&crew: &ResourceId| {
        let name = words::clipped(outline.crew_names.of(crew), 60);
        let overload = report.overloads.iter().find(|overload| overload.resource == crew).map(|overload| {
            format!(
                "Up to {}, for {} in all, from {}",
                words::units(overload.peak),
                timescale.work_in_words(overload.length),
                words::date(timescale, overload.first)
            )
        });
        let largest = outline.largest_needs[crew];
        view! {
            <tr>
                <th scope="row">{name.clone()}</th>
                <td class="limit">{limit_box(state, crew, format!("Limit of {name}"), largest)}</td>
                <td>{words::units(largest)}</td>
                <td class:worse=overload.is_some()>{overload.clone().unwrap_or("None".into())}</td>
            </tr>
        }
    };
    let view = view! {
        <h3 id=LIMITS>"Crews and their limits"</h3>
        <table>
            <thead>
                <tr><th scope="col">"Crew"</th><th scope="col">"Limit"</th><th scope="col">"Largest need"</th><th scope="col">"Overload in the file's dates"</th></tr>
            </thead>
            <tbody>{report.overloaded_first(&outline.crews).iter().take(MOST_LISTED).map(row).collect_view()}</tbody>
        </table>
    };
    (!outline.crews.is_empty()).then(|| view.into_any())
}

/// The field for a crew's limit, which is empty for no limit.
fn limit_box(state: State, crew: ResourceId, name: String, least: f64) -> AnyView {
    let text = move || {
        state
            .settings
            .read()
            .capacities
            .get(crew.index())
            .filter(|&&limit| limit < Resource::UNLIMITED)
            .map(|&limit| words::units(limit))
            .unwrap_or_default()
    };
    let on_change = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        let typed = Some(input.value()).filter(|text| !text.trim().is_empty());
        // The need is shown rounded, so the rounded number must be accepted.
        match typed.map_or(Ok(Resource::UNLIMITED), |text| words::typed_number(&text, (least * 100.0).round() / 100.0))
        {
            Ok(limit) => state.set_limit(crew, limit.max(least)),
            Err(message) => {
                input.set_custom_validity(&format!(
                    "{message} With less, its largest task could not be done. Leave it empty for no limit."
                ));
                input.report_validity();
            }
        }
    };
    let on_input = |event| event_target::<web_sys::HtmlInputElement>(&event).set_custom_validity("");
    view! { <input type="text" inputmode="decimal" placeholder="None" aria-label=name prop:value=text on:input=on_input on:change=on_change /> }.into_any()
}
