//! The details of one location, and of a pair.

use super::facts::{MOST_LISTED, facts, headed, sentence};
use crate::state::State;
use leptos::prelude::*;
use model::*;
use std::sync::Arc;
use view::plain;
use view::{Board, Findings, Selection, words};

pub fn workspace_details(
    state: State,
    board: Arc<Board>,
    workspace: WorkspaceId,
    findings: RwSignal<Option<Arc<Findings>>>,
) -> AnyView {
    let outline = &board.outline;
    let spans = &board.plan.spans;
    let mut tasks: Vec<TaskId> = spans.ids().filter(|&task| outline.works_in(task, workspace)).collect();
    tasks.sort_by_key(|&task| spans[task].start);
    let load = move || match state.board().loads_at(state.moment.get()).get(workspace.index()) {
        Some(Some(load)) if *load > 1.0 && state.schedule().settings.congestion == Congestion::Averaged => {
            format!(
                "{:.0}% full at the time cursor. Averaged crowding allows such a peak if it is brief.",
                load * 100.0
            )
        }
        Some(Some(load)) => format!("{:.0}% full at the time cursor.", load * 100.0),
        _ => "Nobody works here at the time cursor.".into(),
    };
    let volume = Some(outline.volumes[workspace]).filter(|volume| volume.is_finite()).map(words::volume);
    let entry = |&task: &TaskId| {
        vec![board.task_piece(task), plain(format!(", {}", words::date(outline.timescale, spans[task].start)))]
    };
    let rest = tasks
        .len()
        .checked_sub(MOST_LISTED)
        .filter(|&rest| rest > 0)
        .map(|rest| vec![plain(format!("and {rest} more"))]);
    let entries = tasks.iter().take(MOST_LISTED).map(entry).chain(rest);
    let task_rows: Vec<_> = headed("Tasks", entries).collect();
    let named = Arc::clone(&board);
    let rows = move || {
        let overlap = |&(other, volume): &(WorkspaceId, f64)| {
            vec![
                (named.workspace_piece(other).0, Selection::Pair(workspace, other)),
                plain(format!(", {}", words::volume(volume))),
            ]
        };
        let findings = findings.get().unwrap_or_default();
        facts(
            state,
            task_rows.iter().cloned().chain(headed("Overlaps", findings.overlaps.iter().map(overlap))).collect(),
        )
    };
    view! {
        <h2>{board.workspace_piece(workspace).0} <span class="muted">{volume}</span></h2>
        <p class="reason">{load}</p>
        {rows}
    }
    .into_any()
}

pub fn pair_details(
    state: State,
    board: Arc<Board>,
    pair: [WorkspaceId; 2],
    findings: RwSignal<Option<Arc<Findings>>>,
) -> AnyView {
    let title = sentence(state, vec![board.workspace_piece(pair[0]), plain(" and "), board.workspace_piece(pair[1])]);
    let findings = move || {
        let Some(findings) = findings.get() else {
            return view! { <p class="muted">"Measuring…"</p> }.into_any();
        };
        let outline = &board.outline;
        let common = findings.overlaps.first().map_or(0.0, |overlap| overlap.1);
        let verdict = if common > 0.0 {
            format!("They overlap by {}.", words::volume(common))
        } else {
            "They do not overlap.".into()
        };
        let share = |id: WorkspaceId| {
            vec![plain(format!("{} of ", words::share(common / outline.volumes[id]))), board.workspace_piece(id)]
        };
        let mut rows = Vec::new();
        if common > 0.0 {
            rows.extend(headed("That is", pair.into_iter().map(share)));
        }
        rows.push(("Distance", vec![plain(findings.metres.map_or("Not known by this measure".into(), words::length))]));
        let trips = findings.trips.chunk_by(|a, b| (a.metres, a.time) == (b.metres, b.time)).map(|alike| {
            let own = Some(alike[0].metres).filter(|&metres| Some(metres) != findings.metres);
            let own = own.map_or(String::new(), |metres| format!(" over {}", words::length(metres)));
            let crews: Vec<&str> = alike.iter().map(|trip| outline.crew_names.of(trip.crew)).collect();
            vec![plain(format!("{}{own} for {}", outline.timescale.work_in_words(alike[0].time), crews.join(", ")))]
        });
        rows.extend(headed("Set-up and walk", trips));
        view! { <p class="reason" data-volume=common>{verdict}</p>{facts(state, rows)} }.into_any()
    };
    view! { <h2>{title}</h2>{findings} }.into_any()
}
