//! Faults, broken rules and warnings.

use crate::controls::button;
use crate::import::date_question;
use crate::state::State;
use engine::open::Overrides;
use leptos::prelude::*;
use model::{Code, Congestion, Fault, Travel};
use protocol::Failure;
use view::words;

#[component]
pub fn Faults() -> impl IntoView {
    let state = State::get();
    move || {
        // A single fault that a table explains at its cell is not listed again.
        let failure = state.failure.get().filter(|failure| failure.faults.count() > 1 || !state.has_callout.get())?;
        let doubtful_date = failure.survey.as_ref().and_then(|survey| survey.preview.as_ref()?.doubtful_date.as_ref());
        Some(match doubtful_date {
            Some(date) if failure.faults.has(Code::DateOrder) => date_question(state, date),
            _ => fault_list(state, &failure),
        })
    }
}

fn fault_list(state: State, Failure { headline, faults, is_of_opening, .. }: &Failure) -> AnyView {
    let entry = |fault: &Fault| {
        view! { <li><b>{words::message(&fault.item)}</b>{words::message(&fault.explanation())}</li> }
    };
    let rest = (faults.unlisted > 0).then(|| view! { <li>{format!("There are {} more.", faults.unlisted)}</li> });
    let is_about_site =
        faults.listed.iter().all(|fault| matches!(fault.code, Code::Overfilled | Code::PinConflict | Code::PinsUnmet));
    let retry = (state.latest_file().is_some() && *is_of_opening && is_about_site).then(|| {
        button("Try ignoring space and travel", "Open the file with space ignored and instant travel", move || {
            state.try_again(
                &|_| {},
                Overrides { congestion: Some(Congestion::Off), travel: Some(Travel::Instant), ..Overrides::default() },
            );
        })
    });
    let is_mendable = |fault: &Fault| {
        matches!(
            fault.code,
            Code::Cycle
                | Code::OverCapacity
                | Code::Overfilled
                | Code::Unreachable
                | Code::PinConflict
                | Code::PinsUnmet
                | Code::Calendar
                | Code::Value
        )
    };
    let mend = (state.latest_file().is_some() && *is_of_opening && faults.listed.iter().all(is_mendable)).then(|| {
        button("Open it to mend", "Open it with no schedule, and mend these in its tables", move || {
            state.try_again(&|_| {}, Overrides { is_to_mend: true, ..Overrides::default() })
        })
    });
    view! {
        <div class="notice faults" role="alert">
            <div class="heading">
                <b>{format!("{headline}: {}", words::counted(faults.count(), "fault"))}</b>
                {retry}{mend}
                {button("Dismiss", "Close this list", move || state.dismiss_failure())}
            </div>
            <ul tabindex="0">{faults.listed.iter().map(entry).collect_view()}{rest}</ul>
        </div>
    }
    .into_any()
}

/// Lists the rules that the checker found broken, and the warnings from reading the file.
#[component]
pub fn Remarks() -> impl IntoView {
    let state = State::get();
    let warnings = Memo::new(move |_| state.board().outline.warnings.clone());
    let breaches = Memo::new(move |_| state.board().plan.figures.breaches.clone());
    let fold = |class: &'static str, title: &'static str, lines: Vec<String>| {
        let first = lines.first()?.clone();
        Some(view! {
            <details class=class>
                <summary><b>{title}</b>{first}{(lines.len() > 1).then_some(" And more…")}</summary>
                <ul tabindex="0">{lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ul>
            </details>
        })
    };
    (
        move || fold("notice faults", "Broken rules: ", breaches.get()),
        move || fold("notice", "Warnings: ", warnings.get()),
    )
}
