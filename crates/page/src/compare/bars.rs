//! Both schedules' bars, beside a list of what moved.

use super::tab_state::Compare;
use crate::browser::{measured, pointer_in, watch_size};
use crate::canvas::{Palette, paint};
use crate::controls::{Drag, button, drag_view, toggle, view_scroll_bar};
use crate::schedule::{Gantt, time_cursor, turn_wheel};
use leptos::prelude::*;
use leptos::{ev, html};
use model::{TaskId, WorkTime, limits};
use std::sync::Arc;
use view::compare::{Comparison, Pair};
use view::gantt::{HEADER_HEIGHT, Viewport};
use view::{Selection, words};

fn change_in_words(comparison: &Comparison, pair: &Pair) -> String {
    match pair.tasks {
        [None, _] => "only in B".into(),
        [_, None] => "only in A".into(),
        _ if pair.slip != WorkTime::ZERO => words::slip(comparison.boards[1].outline.timescale, pair.slip),
        _ if pair.has_moved => "other start".into(),
        _ => String::new(),
    }
}

pub fn chart(compare: Compare) -> AnyView {
    let state = compare.state;
    let view = RwSignal::<Viewport>::default();
    let only_moved = RwSignal::new(false);
    state.keep_in_view_state("moved", move || only_moved.get().then(|| "only".into()), move |_| only_moved.set(true));
    state.keep_in_view_state(
        "compare-zoom",
        move || view.get().zoom_words(&Viewport::default()),
        move |words| view.update(|view| view.set_zoom(words)),
    );
    let comparison = Memo::new_with_compare(
        move |_| Some(Arc::new(Comparison::new([compare.side(0)?, compare.side(1)?], only_moved.get()))),
        |_, _| true,
    );
    let selected = Memo::new(move |_| match state.selection.get() {
        Selection::Task(task) => Some(state.board().outline.task_ids.of(task).to_string()),
        _ => None,
    });
    Effect::new(move || {
        let (Some(comparison), selected) = (comparison.get(), selected.get()) else { return };
        let row = selected.and_then(|id| comparison.pairs.iter().position(|pair| comparison.id_of(pair) == id));
        view.update(|view| {
            view.extent = comparison.extent();
            view.row_count = comparison.pairs.len();
            view.settle();
            if let Some(row) = row {
                view.reveal_row(row);
            }
        });
    });
    let select = move |row: Option<usize>| {
        let id = comparison
            .get_untracked()
            .and_then(|comparison| Some(comparison.id_of(comparison.pairs.get(row?)?).to_string()));
        let task = id.and_then(|id| state.board_untracked().outline.task_by_id(&id, TaskId::default()));
        state.selection.set(task.map_or(Selection::Nothing, Selection::Task));
    };
    let canvas = NodeRef::<html::Canvas>::new();
    let mut palette = Palette::default();
    let drag = Drag::new();
    canvas.on_load(move |canvas| {
        watch_size(&canvas, move |size| {
            view.update(|view| {
                view.size = size;
                view.settle();
            })
        })
    });
    Effect::new(move || {
        let (Some(canvas), true, view) = (canvas.get(), compare.is_open.get(), view.get()) else { return };
        let comparison = comparison.get();
        let palette = palette.follow(state.is_dark.get());
        let draw =
            || comparison.map(|comparison| comparison.draw(&view, selected.read().as_deref())).unwrap_or_default();
        measured("compare", || paint(&canvas, view.size, &draw(), palette));
    });
    let rows = move || {
        let comparison = comparison.get()?;
        let view = view.get();
        let line = |row: usize| {
            let pair = comparison.pairs.get(row)?;
            let (board, task) = comparison.subject(pair);
            let is_selected = selected.read().as_deref() == Some(board.outline.task_ids.of(task));
            Some(view! {
                <li style=format!("top: {}px", view.y(row)) class:lit=is_selected on:click=move |_| select(Some(row))>
                    <bdi>{board.task_piece(task).0}</bdi>
                    <span class={if pair.slip > WorkTime::ZERO { "worse" } else { "better" }}>{change_in_words(&comparison, pair)}</span>
                </li>
            })
        };
        Some(view.visible_rows().filter_map(line).collect_view())
    };
    let counts = move || {
        let [later, sooner, unmatched] = comparison.get()?.counts.map(|count| limits::with_commas(count as u64));
        let apart = if unmatched == "0" { String::new() } else { format!("; {unmatched} in one only") };
        let is_same = later == "0" && sooner == "0";
        Some(if is_same { format!("No finish moved{apart}") } else { format!("{later} later, {sooner} sooner{apart}") })
    };
    let on_release = move |event: ev::PointerEvent| match drag.release(&event) {
        Some([x, y]) if y < HEADER_HEIGHT => state.seek(view.get_untracked().moment_at(x)),
        Some([_, y]) => select(view.get_untracked().row_at(y)),
        None => {}
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let page = view.read_untracked().body_height();
        let down = [("ArrowUp", -22.0), ("ArrowDown", 22.0), ("PageUp", -page), ("PageDown", page)]
            .into_iter()
            .find(|key| key.0 == event.key());
        if let Some((_, down)) = down {
            event.prevent_default();
            view.update(|view| view.scroll([0.0, down]));
        }
    };
    let zoom = move |factor| view.update(|view| view.zoom_about(view.size[0] / 2.0, factor));
    view! {
        <div class="both-bars">
            <div class="schedule-tools">
                <span class="key first">{move || compare.title(0)}</span>
                <span class="key second">{move || compare.title(1)}</span>
                <span class="muted" role="status" data-testid="moved">{counts}</span>
                {toggle("Only what moved", "Those that moved furthest come first", only_moved.into(), move || only_moved.update(|only| *only ^= true))}
                <div class="segments">
                    {button("−", "Zoom the comparison out", move || zoom(Gantt::ZOOM_STEP.recip()))}
                    {button("+", "Zoom the comparison in", move || zoom(Gantt::ZOOM_STEP))}
                </div>
            </div>
            <div class="upper">
                <div class="moved" tabindex="0" role="group" aria-label="What moved" on:keydown=on_key on:wheel=move |event| turn_wheel(view, &event, false)>
                    <p><span>"Task"</span><span>"Finish in B"</span></p>
                    <ul>{rows}</ul>
                </div>
                <div class="chart">
                    <canvas
                        node_ref=canvas data-testid="comparison" role="img" aria-label="The bars of both scenarios"
                        on:wheel=move |event| turn_wheel(view, &event, pointer_in(&event)[1] < HEADER_HEIGHT)
                        on:pointerdown=move |event| drag.press(&event) on:pointerup=on_release
                        on:pointermove=move |event| if let Some(travel) = drag.travel(&event) { view.update(|view| drag_view(view, &event, travel)); }
                    ></canvas>
                    {time_cursor(state, view)}
                    {view_scroll_bar(view, 0)}
                    {view_scroll_bar(view, 1)}
                </div>
            </div>
        </div>
    }
    .into_any()
}
