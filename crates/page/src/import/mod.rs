//! Imported files: the bar that tells how one was read, its report, and the preview of a task list.

mod choices;
mod limits;
mod preview;
mod report;

pub use preview::{ListPreview, date_question};
pub use report::ReportView;

use super::controls::{button, segments};
use super::state::State;
use leptos::prelude::*;
use protocol::Method;
use view::{Board, words};

const DATES: [(bool, &str, &str); 2] = [
    (false, "Unlevelled", "From the links, constraints and calendars alone, as in the file's own tool"),
    (true, "Levelled", "With work delayed until its crews and its space are free"),
];

#[component]
pub fn ImportBar(
    show_report: impl Fn() + Copy + Send + Sync + 'static,
    set_up: impl Fn() + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let state = State::get();
    let is_levelled = Signal::derive(move || Some(state.settings.read().method != Method::Unlevelled));
    let level = move |is_to_level: bool| {
        if Some(is_to_level) != is_levelled.get_untracked() {
            state.change_settings(|settings| {
                settings.method = if is_to_level { Method::Search } else { Method::Unlevelled }
            });
        }
    };
    let show_from = move |heading: &'static str| {
        show_report();
        request_animation_frame(move || {
            if let Some(heading) = document().get_element_by_id(heading) {
                heading.scroll_into_view();
            }
        });
    };
    move || {
        let report = state.report()?;
        let is_same = report.agreeing == report.compared;
        let is_edited = report.has_edited_dates;
        let chosen = state.board().outline.survey.chosen;
        let offers = state.board().outline.survey.offers.clone();
        let choice = match offers.get(chosen) {
            Some(offer) if offers.len() > 1 => {
                Some(format!("{}, one of {} in the file. ", words::clipped(&offer.id, 40), offers.len()))
            }
            _ => None,
        };
        let notes = (!report.notes.is_empty())
            .then(|| format!(" {} on how it was read.", words::counted(report.notes.len(), "note")));
        let verdict = (report.compared > 0).then(|| report.verdict());
        let is_compared = verdict.is_some();
        let before = move || {
            if is_edited {
                "With your edits, before levelling: "
            } else if is_compared && is_levelled.get() == Some(true) {
                "Before levelling: "
            } else {
                ""
            }
        };
        let has_crews = !state.board().outline.crews.is_empty();
        let account = match busiest_crew(&state.board()) {
            Some(text) if state.schedule().settings.method != Method::Unlevelled => text.into_any(),
            _ => view! { {choice}{before}<b class:better=is_same>{verdict}</b>{notes} }.into_any(),
        };
        Some(view! {
            <div class="bar imported" class:notice=!is_same && !is_edited data-testid="import">
                {segments("Dates", &DATES, is_levelled, level)}
                <span>{account}</span>
                {(state.board().outline.site.volume() == 0.0).then(|| button("Add places…", "Say where the work happens, to find and remove its clashes", set_up))}
                {has_crews.then(|| button("Limits", "How many of each crew there are", move || show_from(limits::LIMITS)))}
                {button("Import report", "What agrees with the file, and what was assumed or left out", move || show_from(report::TOP))}
            </div>
        })
    }
}

/// If levelling made the project longer, and one crew has work for most of it.
fn busiest_crew(board: &Board) -> Option<String> {
    board.outline.tracking.baseline.filter(|baseline| baseline.finish.day() < board.plan.figures.finish.day())?;
    let (crew, share) = board.busiest_crew().filter(|&(_, share)| share >= 0.5)?;
    Some(format!(
        "{} is the busiest crew: its work fills {:.0}% of the schedule at its limit of {}.",
        words::clipped(board.outline.crew_names.of(crew), 40),
        100.0 * share.min(1.0),
        words::units(board.plan.capacities[crew])
    ))
}
