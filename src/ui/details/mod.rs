//! The pane that tells about the selection.

mod workspaces;

use super::state::State;
use crate::model::*;
use crate::view::words::{self, Piece};
use crate::view::{Board, Selection, Track};
use leptos::prelude::*;

/// Of the tasks in a workspace, or the moves to a task.
const MOST_LISTED: usize = 40;

#[component]
pub fn Details() -> impl IntoView {
    let state = State::get();
    view! {
        <section class="details" aria-label="Selection">
            {move || {
                let board = state.board.get();
                match state.selection.get() {
                    Selection::Task(task) => task_details(state, &board, task),
                    Selection::Workspace(workspace) => workspaces::workspace_details(state, board, workspace),
                    Selection::Pair(first, second) => workspaces::pair_details(state, board, [first, second]),
                    Selection::Nothing | Selection::Crew(_) => nothing_selected(state),
                }
            }}
        </section>
    }
}

fn plain(text: impl Into<String>) -> Piece {
    (text.into(), Selection::Nothing)
}

fn sentence(state: State, pieces: Vec<Piece>) -> AnyView {
    let piece = move |(text, target): Piece| match target {
        Selection::Nothing => text.into_any(),
        _ => {
            let select = move |event: leptos::ev::MouseEvent| {
                event.prevent_default();
                state.selection.set(target);
            };
            view! { <a href="#" on:click=select>{text}</a> }.into_any()
        }
    };
    pieces.into_iter().map(piece).collect_view().into_any()
}

fn facts(state: State, rows: Vec<(&str, Vec<Piece>)>) -> AnyView {
    let row = move |(term, pieces): (&str, _)| view! { <dt>{term.to_string()}</dt><dd>{sentence(state, pieces)}</dd> };
    view! { <dl>{rows.into_iter().map(row).collect_view()}</dl> }.into_any()
}

/// Rows of which only the first has a term.
fn headed(
    term: &'static str,
    rows: impl Iterator<Item = Vec<Piece>>,
) -> impl Iterator<Item = (&'static str, Vec<Piece>)> {
    std::iter::once(term).chain(std::iter::repeat("")).zip(rows)
}

fn nothing_selected(state: State) -> AnyView {
    let running = Memo::new(move |_| state.board.read().running_at(state.moment.get()).count());
    view! {
        <h2>{move || format!("{} under way", words::counted(running.get(), "task"))}</h2>
        <p class="muted">"Pick a bar to see why it starts when it does, or a workspace to see its tasks and overlaps."</p>
    }
    .into_any()
}

fn task_details(state: State, board: &Board, task: TaskId) -> AnyView {
    let (outline, timescale) = (&board.outline, board.outline.timescale);
    let (about, span, standing) = (&outline.tasks[task], board.plan.spans[task], &board.plan.standings[task]);
    let when = |instant| words::date_and_time(timescale, instant);
    let critical = if standing.is_critical() { ", on the critical chain" } else { "" };
    let (track, whole) = (outline.tracking.of(task), board.whole_span(task));
    let length = if track.is_some_and(|track| track.stretches() || track.worked().is_some()) {
        String::new()
    } else if track.is_some_and(Track::is_elapsed) {
        format!(", after {} elapsed days", words::elapsed_days(about.duration))
    } else {
        format!(", after {}", timescale.work_in_words(about.duration))
    };
    let mut rows = vec![(
        if track.and_then(Track::worked).is_some() { "Started" } else { "Start" },
        vec![plain(when(whole.start))],
    )];
    rows.extend((span.start > whole.start).then(|| ("Goes on", vec![plain(when(span.start))])));
    rows.push((
        if track.is_some_and(Track::is_finished) { "Finished" } else { "Finish" },
        vec![plain(when(span.finish) + &length)],
    ));
    rows.extend(standing.slack().map(|float| ("Float", vec![plain(timescale.work_in_words(float) + critical)])));
    if let Some(baseline) = track.and_then(Track::baseline).filter(|&baseline| !board.clock.agrees(baseline, whole)) {
        let slip = board.slip(task).unwrap_or_default();
        let [start, finish] = [baseline.start, baseline.finish].map(|date| words::date(timescale, date));
        let change = format!(
            "; it now ends {} {}",
            timescale.work_in_words(slip.max(-slip)),
            if slip < WorkTime::ZERO { "sooner" } else { "later" }
        );
        rows.push((
            "Baseline",
            vec![plain(format!("{start} to {finish}{}", if slip == WorkTime::ZERO { "" } else { &change }))],
        ));
    }
    if about.deadline != Instant::NEVER {
        rows.push((
            "Deadline",
            vec![plain(when(about.deadline) + if span.finish > about.deadline { ", missed" } else { "" })],
        ));
    }
    rows.extend(about.workspace.get().map(|workspace| ("Where", vec![board.workspace_piece(workspace)])));
    let arrivals = board.plan.moves_of[task].iter().copied().filter(|&leg| board.plan.moves[leg].to == task);
    let resident = outline.needs[task]
        .iter()
        .filter(|need| !arrivals.clone().any(|leg| board.plan.moves[leg].resource == need.resource));
    let resident = resident
        .map(|need| vec![plain(format!("{} × {}", words::units(need.units), outline.crew_names.of(need.resource)))]);
    let crews = arrivals.clone().map(|leg| board.arrival(leg)).chain(resident).take(MOST_LISTED);
    let mut rows: Vec<(&str, _)> = rows.into_iter().chain(headed("Crews", crews)).collect();
    rows.extend(outline.tracking.remarks(task).map(|(term, text)| (term, vec![plain(text)])));
    let (name, id) = (board.task_piece(task).0, words::clipped(outline.task_ids.of(task), 60));
    let id = (id != name).then_some(id);
    view! {
        <h2>{name} <span class="muted">{id}</span></h2>
        <p class="reason">{sentence(state, board.reason(task))}</p>
        {facts(state, rows)}
    }
    .into_any()
}
