//! The Import tab: the dates against the file's, the readings that can be changed, and all that was assumed or left
//! out.

use super::choices::{encoding_picker, offer_picker, warning_on_edits};
use super::limits;
use crate::controls::button;
use crate::state::{State, Tab};
use formats::Choices;
use leptos::prelude::*;
use model::*;
use planning::{Difference, Report};
use view::{Board, Selection, words};

const FIRST_LISTED: usize = 12;
const MOST_LISTED: usize = 2000;
pub const TOP: &str = "report-top";

#[component]
pub fn ReportView(show_schedule: impl Fn() + Copy + Send + Sync + 'static) -> impl IntoView {
    let state = State::get();
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Import);
    // Only a new report draws it again, so that a limit can be typed while a search runs.
    let content = move || {
        if !is_open.get() {
            return None;
        }
        let report = state.report()?;
        let board = state.board_untracked();
        Some(view! {
            {file_choices(state, &board)}
            <h3>"Dates"</h3>
            <p><b>{report.verdict()}</b>{method(&report)}</p>
            {differences(state, &board, &report, show_schedule)}
            {limits::crews(state, &board, &report)}
            {limits::rules(state, &board)}
            {NoteKind::WORDS.iter().map(|&(_, kind)| notes(&report, kind)).collect_view()}
        })
    };
    view! { <section class="report" aria-label="Import report" tabindex="0"><div id=TOP></div>{content}</section> }
}

fn method(report: &Report) -> Option<String> {
    let finished = (report.finished > 0).then(|| {
        format!(
            " {} at the actual dates.",
            words::counted(report.finished, "finished task") + if report.finished == 1 { " stays" } else { " stay" }
        )
    });
    let how = " They are computed from the links, constraints and calendars, and agree where no working time lies between the two.";
    Some(if report.compared > 0 { how } else { "" }.to_string() + &finished.unwrap_or_default())
}

fn file_choices(state: State, board: &Board) -> Option<AnyView> {
    let outline = &board.outline;
    let survey = &board.outline.survey;
    if !survey.is_import {
        let hint = "To choose another of its projects, sheets or encodings, open the imported file again.";
        return Some(view! { <h3>"File"</h3><p class="muted">{hint}</p> }.into_any());
    }
    let reread = move |change: &dyn Fn(&mut Choices)| state.reopen(change);
    if survey.preview.is_some() {
        let show = button("Show the list's columns", "See and correct how the list was read", move || {
            state.show_list_preview()
        });
        return Some(view! { <h3>"File"</h3><div class="choices">{show}</div> }.into_any());
    }
    let names = outline
        .tasks
        .ids()
        .map(|task| outline.task_names.of(task))
        .chain(outline.crews.iter().map(|&crew| outline.crew_names.of(crew)));
    let names =
        names.chain(outline.tracking.summary_parents.ids().map(|summary| outline.tracking.summary_names.of(summary)));
    let samples: Vec<String> =
        names.filter(|name| !name.is_ascii()).take(3).map(|name| format!("“{}”", words::clipped(name, 50))).collect();
    let sample = if samples.is_empty() {
        "No name here depends on it.".into()
    } else {
        format!("Names then read {}", samples.join(", "))
    };
    let encoding = if survey.is_encoding_in_doubt { encoding_picker(survey, reread) } else { None };
    let encoding = encoding.map(|picker| view! { {picker}<span class="muted">{sample}</span> });
    let offers = offer_picker(survey, reread);
    let warning = warning_on_edits(state);
    (offers.is_some() || encoding.is_some())
        .then(|| view! { <h3>"File"</h3><div class="choices">{offers}{encoding}</div>{warning} }.into_any())
}

/// The table of dates that differ from the file's. Those with a cause of their own come first.
fn differences(
    state: State,
    board: &Board,
    report: &Report,
    show_schedule: impl Fn() + Copy + 'static,
) -> Option<AnyView> {
    let outline = &board.outline;
    let mut all = report.differences.iter().collect::<Vec<_>>();
    all.sort_by_key(|difference| difference.is_knock_on);
    let row = |&&Difference { task, ref date, stored, computed, ref cause, .. }: &&Difference| {
        let select = move |event: leptos::ev::MouseEvent| {
            event.prevent_default();
            show_schedule();
            state.selection.set(Selection::Task(task));
        };
        view! {
            <tr>
                <th scope="row"><a href="#" on:click=select>{words::clipped(outline.task_ids.of(task), 30)}</a>" "{words::clipped(outline.task_names.of(task), 50)}</th>
                <td class="when">{words::capitalised(date)}</td>
                {[stored, computed].map(|date| view! { <td class="when">{words::date_and_time(outline.timescale, date)}</td> })}
                <td>{words::capitalised(cause)}"."</td>
            </tr>
        }
    };
    let table = |part: &[&Difference]| {
        let heading = |title| view! { <th scope="col">{title}</th> };
        view! { <table class="differences"><thead><tr>{["Task", "Date", "In the file", "Computed", "Cause"].map(heading)}</tr></thead><tbody>{part.iter().map(row).collect_view()}</tbody></table> }
    };
    let (first, rest) = all.split_at(all.len().min(FIRST_LISTED));
    let beyond = rest
        .len()
        .checked_sub(MOST_LISTED)
        .map(|count| view! { <p>{format!("“elbowroom inspect” lists the other {count}.")}</p> });
    let more = (!rest.is_empty()).then(|| {
        view! { <details><summary>{words::counted(rest.len(), "more difference")}</summary>{table(&rest[..rest.len().min(MOST_LISTED)])}{beyond}</details> }
    });
    (!first.is_empty()).then(|| (table(first), more).into_any())
}

fn notes(report: &Report, kind: NoteKind) -> Option<AnyView> {
    let entry = |note: &Note| {
        let (first, rest) = note.items.split_at(note.items.len().min(FIRST_LISTED));
        let list = |items: &[String]| {
            items.iter().take(MOST_LISTED).map(|item| words::clipped(item, 80)).collect::<Vec<_>>().join(" · ")
        };
        let more = (!rest.is_empty()).then(|| view! { <details class="muted"><summary>{format!("{} more", rest.len())}</summary>{list(rest)}</details> });
        view! { <li>{without_options(&note.text)}{if first.is_empty() { "." } else { ": " }}<span class="muted">{list(first)}</span>{more}</li> }
    };
    let entries: Vec<_> = report.notes.iter().filter(|note| note.kind == kind).map(entry).collect();
    (!entries.is_empty()).then(|| view! { <h3>{kind.title()}</h3><ul>{entries}</ul> }.into_any())
}
