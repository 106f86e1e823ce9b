//! A task's predecessors and successors, and the chain back to the start, as rows that lead to their tasks.

use super::facts::sentence;
use crate::state::State;
use leptos::prelude::*;
use model::TaskId;
use model::limits::with_commas;
use std::cell::Cell;
use view::{Board, Relation, plain, words};

/// A list shows this many rows, and a long chain this many at each of its ends.
const MOST_ROWS: usize = 100;

thread_local! {
    /// The chain stays open as the user follows it, although each task's details are built anew.
    static IS_CHAIN_OPEN: Cell<bool> = const { Cell::new(false) };
}

fn row(state: State, Relation { name, id, tie, dates, is_driving }: Relation, marks_driving: bool) -> AnyView {
    let title = format!("{} {id}\n{tie}", name.0);
    let is_marked = is_driving && marks_driving;
    view! {
        <li class:driving=is_marked title=title>
            <p>
                <span class="task">{sentence(state, vec![name])}</span>
                {is_marked.then(|| view! { <b>"Driving"</b> })}
            </p>
            <p class="terms">
                <span><bdi>{tie}</bdi>{(!id.is_empty()).then_some(" · ")}<bdi>{id}</bdi></span>
                <span class="dates">{dates}</span>
            </p>
        </li>
    }
    .into_any()
}

fn left_out(count: usize) -> Option<AnyView> {
    (count > 0).then(|| view! { <li class="muted">{format!("{} more", with_commas(count as u64))}</li> }.into_any())
}

pub fn relations(state: State, board: &Board, task: TaskId) -> AnyView {
    let list = |(title, rows): (&'static str, Vec<Relation>)| {
        let count = rows.len();
        view! {
            <h3>{title}<span>{if count == 0 { "none".into() } else { with_commas(count as u64) }}</span></h3>
            <ul class="relations" aria-label=title hidden=count == 0>
                {rows.into_iter().take(MOST_ROWS).map(|own| row(state, own, true)).collect_view()}
                {left_out(count.saturating_sub(MOST_ROWS))}
            </ul>
        }
    };
    ["Predecessors", "Successors"].into_iter().zip(board.relations(task)).map(list).collect_view().into_any()
}

pub fn chain(state: State, task: TaskId) -> Option<AnyView> {
    let board = state.board_untracked();
    let tasks: Vec<TaskId> = [task].into_iter().chain(board.chain(task)).collect();
    let (&first, held) = tasks.split_last().filter(|(_, held)| !held.is_empty())?;
    let held = held.to_vec();
    let count = words::counted(held.len(), "step");
    let is_open = RwSignal::new(IS_CHAIN_OPEN.get());
    let list = move || {
        let rows = |held: &[TaskId]| {
            held.iter().filter_map(|&task| board.step_back(task)).map(|step| row(state, step, false)).collect_view()
        };
        let (near, rest) = held.split_at(held.len().min(MOST_ROWS));
        let (middle, far) = rest.split_at(rest.len().saturating_sub(MOST_ROWS));
        is_open.get().then(|| view! {
            <ol class="relations" aria-label="Back to the start">{rows(near)}{left_out(middle.len())}{rows(far)}</ol>
            <p class="muted">{sentence(state, [vec![board.task_piece(first), plain(": ")], board.reason(first)].concat())}</p>
        })
    };
    let on_toggle = move |event: web_sys::Event| {
        IS_CHAIN_OPEN.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
        is_open.maybe_update(|is_open| std::mem::replace(is_open, IS_CHAIN_OPEN.get()) != *is_open);
    };
    let details = view! {
        <details class="chain" open=IS_CHAIN_OPEN.get() on:toggle=on_toggle>
            <summary>"Back to the start"<span>{count}</span></summary>
            {list}
        </details>
    };
    Some(details.into_any())
}
