//! The pane that tells about the selection.

use super::state::State;
use crate::model::*;
use crate::view::words::{self, Piece};
use crate::view::{Board, Selection};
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
                    Selection::Workspace(workspace) => workspace_details(state, &board, workspace),
                    Selection::Nothing => nothing_selected(state),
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

fn facts(state: State, rows: Vec<(&'static str, Vec<Piece>)>) -> AnyView {
    let row = move |(term, pieces)| view! { <dt>{term}</dt><dd>{sentence(state, pieces)}</dd> };
    view! { <dl>{rows.into_iter().map(row).collect_view()}</dl> }.into_any()
}

fn nothing_selected(state: State) -> AnyView {
    let running = Memo::new(move |_| state.board.read().running_at(state.moment.get()).count());
    view! {
        <h2>{move || format!("{} under way", words::counted(running.get(), "task"))}</h2>
        <p class="muted">"Pick a bar to see why it starts when it does, or a workspace to see its tasks."</p>
    }
    .into_any()
}

fn task_details(state: State, board: &Board, task: TaskId) -> AnyView {
    let (outline, timescale) = (&board.outline, board.outline.timescale);
    let (about, span, standing) = (&outline.tasks[task], board.plan.spans[task], &board.plan.standings[task]);
    let when = |instant| words::date_and_time(timescale, instant);
    let critical = if standing.is_critical() { ", on the critical chain" } else { "" };
    let mut rows = vec![
        ("Start", vec![plain(when(span.start))]),
        ("Finish", vec![plain(format!("{}, after {}", when(span.finish), timescale.work_in_words(about.duration)))]),
        ("Float", vec![plain(timescale.work_in_words(standing.float) + critical)]),
    ];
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
    rows.extend(crews.enumerate().map(|(position, pieces)| (if position == 0 { "Crews" } else { "" }, pieces)));
    let (name, id) = (board.task_piece(task).0, words::clipped(outline.task_ids.of(task), 60));
    let id = (id != name).then_some(id);
    view! {
        <h2>{name} <span class="muted">{id}</span></h2>
        <p class="reason">{sentence(state, board.reason(task))}</p>
        {facts(state, rows)}
    }
    .into_any()
}

fn workspace_details(state: State, board: &Board, workspace: WorkspaceId) -> AnyView {
    let (outline, spans) = (&board.outline, &board.plan.spans);
    let mut tasks: Vec<TaskId> = spans.ids().filter(|&task| outline.works_in(task, workspace)).collect();
    tasks.sort_by_key(|&task| spans[task].start);
    let load = move || match state.board.read().loads_at(state.moment.get()).get(workspace.index()) {
        Some(Some(load)) => format!("{:.0}% full at the time cursor.", load * 100.0),
        _ => "Nobody works here at the time cursor.".into(),
    };
    let volume = outline.shape(workspace).map(|bounds| format!("{} m³", words::units(bounds.volume())));
    let entry = |&task: &TaskId| {
        vec![board.task_piece(task), plain(format!(", {}", words::date(outline.timescale, spans[task].start)))]
    };
    let rest = tasks
        .len()
        .checked_sub(MOST_LISTED)
        .filter(|&rest| rest > 0)
        .map(|rest| vec![plain(format!("and {rest} more"))]);
    let entries = tasks.iter().take(MOST_LISTED).map(entry).chain(rest);
    let rows =
        entries.enumerate().map(|(position, pieces)| (if position == 0 { "Tasks" } else { "" }, pieces)).collect();
    view! {
        <h2>{board.workspace_piece(workspace).0} <span class="muted">{volume}</span></h2>
        <p class="reason">{load}</p>
        {facts(state, rows)}
    }
    .into_any()
}
