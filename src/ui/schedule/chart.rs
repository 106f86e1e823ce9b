//! The Gantt chart's canvas, its scroll bars and the time cursor.

use super::Sheet;
use crate::ui::browser::{measured, pointer_in, watch_size, wheel_travel, wheel_zoom};
use crate::ui::canvas::{Palette, paint};
use crate::ui::controls::Drag;
use crate::ui::state::State;
use crate::view::gantt::{Chart, HEADER_HEIGHT};
use leptos::prelude::*;
use leptos::{ev, html};

/// Scrolls, or zooms about the pointer.
pub fn turn_wheel(sheet: Sheet, event: &ev::WheelEvent, zooms: bool) {
    event.prevent_default();
    let [across, down] = wheel_travel(event);
    sheet.view.update(|view| match () {
        () if event.shift_key() => view.scroll([across + down, 0.0]),
        () if event.ctrl_key() || event.meta_key() || ((zooms || view.is_overview) && down.abs() > across.abs()) => {
            view.zoom_about(pointer_in(event)[0], wheel_zoom(event));
        }
        () => view.scroll([across, down]),
    });
}

/// An element of its own, so that playback does not redraw the chart.
pub fn time_cursor(state: State, sheet: Sheet) -> AnyView {
    let offset = move || {
        format!("translateX({}px)", sheet.view.read().x_of_moment(state.moment.get()).clamp(-20.0, 1e4).round())
    };
    view! { <div class="cursor" style:transform=offset></div> }.into_any()
}

#[component]
pub fn GanttChart() -> impl IntoView {
    let (state, sheet, canvas) = (State::get(), Sheet::get(), NodeRef::<html::Canvas>::new());
    canvas.on_load(move |canvas| {
        watch_size(&canvas, move |size| {
            sheet.view.update(|view| {
                view.size = size;
                view.settle();
            });
        });
    });
    let mut palette = Palette::default();
    Effect::new(move || {
        let (board, rows, view) = (state.board.get(), sheet.rows.get(), sheet.view.get());
        let chart = Chart {
            board: &board,
            rows: &rows,
            view: &view,
            layers: sheet.layers.get(),
            selection: state.selection.get(),
        };
        if let Some(canvas) = canvas.get() {
            measured("gantt", || paint(&canvas, view.size, &chart.draw(), palette.follow(state.is_dark.get())));
        }
    });

    let (drag, is_scrubbing) = (Drag::new(), StoredValue::new(false));
    let scrub = move |event: &ev::PointerEvent| state.seek(sheet.view.get_untracked().moment_at(pointer_in(event)[0]));
    let on_press = move |event: ev::PointerEvent| {
        drag.press(&event);
        is_scrubbing.set_value(pointer_in(&event)[1] < HEADER_HEIGHT);
        if is_scrubbing.get_value() {
            scrub(&event);
        }
    };
    let on_move = move |event: ev::PointerEvent| match drag.travel(&event) {
        Some(_) if is_scrubbing.get_value() => scrub(&event),
        Some(travel) => sheet.view.update(|view| view.scroll(travel.map(|pixels| -pixels))),
        None => {}
    };
    let on_release = move |event: ev::PointerEvent| {
        if let Some([_, y]) = drag.release(&event).filter(|_| !is_scrubbing.get_value()) {
            sheet.select_row(sheet.view.get_untracked().row_at(y));
        }
    };
    view! {
        <div class="chart">
            <canvas
                node_ref=canvas data-testid="gantt" role="img" aria-label="Gantt chart of the tasks in the table"
                on:wheel=move |event| turn_wheel(sheet, &event, pointer_in(&event)[1] < HEADER_HEIGHT)
                on:pointerdown=on_press on:pointermove=on_move on:pointerup=on_release
                on:dblclick=move |_| if !is_scrubbing.get_value() { sheet.go_to_selection() }
            ></canvas>
            {time_cursor(state, sheet)}
            {scroll_bar(sheet, 0)}
            {scroll_bar(sheet, 1)}
        </div>
    }
    .into_any()
}

/// Drawn by hand, since a million rows are taller than browsers let an element be. Axis 0 is across.
fn scroll_bar(sheet: Sheet, axis: usize) -> AnyView {
    const SHORTEST_THUMB: f64 = 0.06;
    let (drag, shares) = (Drag::new(), Memo::new(move |_| sheet.view.read().scroll_shares()[axis]));
    let thumb = move || {
        let (scrolled, in_view) = shares.get();
        let length = in_view.max(SHORTEST_THUMB);
        (scrolled / (1.0 - in_view).max(1e-9) * (1.0 - length), length)
    };
    // Moves the thumb by pixels of its track.
    let slide = move |pixels: f64| {
        let ((_, in_view), (_, length)) = (shares.get_untracked(), untrack(thumb));
        sheet.view.update(|view| {
            let track = [view.size[0], view.body_height()][axis] * (1.0 - length).max(1e-9);
            let hidden = view.content_size()[axis] * (1.0 - in_view);
            view.scroll([0, 1].map(|along| if along == axis { pixels / track * hidden } else { 0.0 }));
        });
    };
    let on_press = move |event: ev::PointerEvent| {
        drag.press(&event);
        let (view, (start, length)) = (sheet.view.get_untracked(), untrack(thumb));
        let track = [view.size[0], view.body_height()][axis];
        let from_middle = pointer_in(&event)[axis] - (start + length / 2.0) * track;
        if from_middle.abs() > length * track / 2.0 {
            slide(from_middle);
        }
    };
    view! {
        <div
            class=["scroll across", "scroll down"][axis] aria-hidden="true" hidden=move || { shares.get().1 >= 0.9999 }
            on:pointerdown=on_press
            on:pointermove=move |event| drag.travel(&event).into_iter().for_each(|travel| slide(travel[axis]))
            on:pointerup=move |event| _ = drag.release(&event)
        >
            <div style=move || format!("--start: {}%; --length: {}%", thumb().0 * 100.0, thumb().1 * 100.0)></div>
        </div>
    }
    .into_any()
}
