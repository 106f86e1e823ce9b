//! The Gantt chart's canvas, its scroll bars and the time cursor.

use super::Gantt;
use crate::browser::{measured, pointer_in, watch_size, wheel_travel, wheel_zoom};
use crate::canvas::{Palette, paint};
use crate::controls::{Drag, drag_view, view_scroll_bar};
use crate::state::{Change, State, Tab};
use leptos::prelude::*;
use leptos::{ev, html};
use model::LinkKind;
use view::Selection;
use view::gantt::{Chart, Dragged, DropPreview, Grip, HEADER_HEIGHT, Viewport};

/// Scrolls, or zooms about the pointer.
pub fn turn_wheel(view: RwSignal<Viewport>, event: &ev::WheelEvent, zooms: bool) {
    event.prevent_default();
    let [across, down] = wheel_travel(event);
    view.update(|view| {
        if event.shift_key() {
            view.scroll([across + down, 0.0])
        } else if event.ctrl_key() || event.meta_key() || ((zooms || view.is_overview) && down.abs() > across.abs()) {
            view.zoom_about(pointer_in(event)[0], wheel_zoom(event));
        } else {
            view.scroll([across, down])
        }
    });
}

/// The time cursor is an element of its own, so that playback does not redraw the chart.
pub fn time_cursor(state: State, view: RwSignal<Viewport>) -> AnyView {
    let x = Memo::new(move |_| view.read().x_of_moment(state.moment.get()).clamp(-20.0, 1e4).round());
    let offset = move || format!("translateX({}px)", x.get());
    view! { <div class="cursor" style:transform=offset></div> }.into_any()
}

impl Gantt {
    /// Gives the chart to a callback. This tracks all but the viewport, which the caller tracks through a memo.
    fn with_chart<T>(self, use_chart: impl FnOnce(Chart) -> T) -> T {
        let board = self.state.board();
        let rows = self.rows.get();
        let view = self.view.get_untracked();
        use_chart(Chart {
            board: &board,
            rows: &rows,
            view: &view,
            layers: self.layers.get(),
            selection: self.state.selection.get(),
        })
    }
}

/// Where a dragged bar, or its link, would come to lie.
fn outline_of(DropPreview { caption, line: [[x, y], [u, v]], is_link, .. }: DropPreview) -> AnyView {
    let path =
        if is_link { format!("M{x} {y}L{u} {v}") } else { format!("M{x} {}H{}v16H{x}Z", y - 8.0, u.max(x + 4.0)) };
    view! {
        <svg class="ghost" aria-hidden="true"><path d=path /></svg>
        <p class="ghost" role="status" style=format!("--left: {}px; top: {}px", x.min(u), v + 12.0)>{caption}</p>
    }
    .into_any()
}

#[component]
pub fn GanttChart() -> impl IntoView {
    let state = State::get();
    let gantt = Gantt::get();
    let canvas = NodeRef::<html::Canvas>::new();
    canvas.on_load(move |canvas| {
        watch_size(&canvas, move |size| {
            gantt.view.update(|view| {
                view.size = size;
                view.settle();
            });
        });
    });
    // The table touches the view at every key, mostly without moving it.
    let mut palette = Palette::default();
    let view = Memo::new(move |_| gantt.view.get());
    Effect::new(move || {
        view.with(|_| ());
        if let Some(canvas) = canvas.get()
            && state.tab.get() == Tab::Schedule
        {
            let palette = palette.follow(state.is_dark.get());
            gantt.with_chart(|chart| measured("gantt", || paint(&canvas, chart.view.size, &chart.draw(), palette)));
        }
    });

    let drag = Drag::new();
    let is_scrubbing = StoredValue::new(false);
    let held = StoredValue::new(None::<Dragged>);
    let drop_preview = RwSignal::new(None::<DropPreview>);
    let hovered = RwSignal::new(None);
    let grip_at =
        move |event: &ev::PointerEvent| untrack(|| gantt.with_chart(|chart| chart.grip_at(pointer_in(event))));
    let scrub = move |event: &ev::PointerEvent| state.seek(gantt.view.get_untracked().moment_at(pointer_in(event)[0]));
    let let_go = move || {
        held.set_value(None);
        drop_preview.try_update(Option::take).flatten()
    };
    // An edit may renumber the tasks under the pointer.
    Effect::new(move || {
        state.track(Change::Edit);
        let_go();
    });
    window_event_listener(ev::keydown, move |event| {
        if event.key() == "Escape" {
            let_go();
        }
    });
    let on_press = move |event: ev::PointerEvent| {
        drag.press(&event);
        is_scrubbing.set_value(pointer_in(&event)[1] < HEADER_HEIGHT);
        if is_scrubbing.get_value() {
            return scrub(&event);
        }
        // A finger scrolls, unless it is on the bar that is selected.
        let is_meant = |grip: &Dragged| {
            event.pointer_type() != "touch" || state.selection.get_untracked() == Selection::Task(grip.task)
        };
        held.set_value(grip_at(&event).filter(|grip| event.button() == 0 && is_meant(grip)));
    };
    let on_move = move |event: ev::PointerEvent| match (drag.travel(&event), held.get_value()) {
        (Some(_), _) if is_scrubbing.get_value() => scrub(&event),
        (Some(_), Some(dragged)) => {
            let kind = if event.shift_key() {
                LinkKind::StartStart
            } else if event.alt_key() {
                LinkKind::FinishFinish
            } else {
                LinkKind::FinishStart
            };
            let at = pointer_in(&event);
            let size = gantt.view.read_untracked().size;
            let beyond = [at[0] - at[0].clamp(0.0, size[0]), at[1] - at[1].clamp(HEADER_HEIGHT, size[1])];
            if beyond != [0.0; 2] {
                gantt.view.update(|view| view.scroll(beyond.map(|pixels| pixels.clamp(-30.0, 30.0))));
            }
            drop_preview.set(Some(untrack(|| gantt.with_chart(|chart| chart.outcome(dragged, at, kind)))));
        }
        (Some(travel), None) => gantt.view.update(|view| drag_view(view, &event, travel)),
        (None, _) => hovered.set(grip_at(&event).map(|dragged| dragged.grip)),
    };
    let on_release = move |event: ev::PointerEvent| {
        let dragged = held.get_value();
        let edit = let_go().and_then(|outcome| outcome.edit);
        if let Some([_, y]) = drag.release(&event)
            && !is_scrubbing.get_value()
        {
            gantt.select_row(gantt.view.get_untracked().row_at(y));
        } else if let Some((dragged, edit)) = dragged.zip(edit) {
            state.selection.set(Selection::Task(dragged.task));
            gantt.has_dragged.set(true);
            state.edit_sheet(edit);
        }
    };
    let hint = move || {
        hovered.get().map(|grip| {
            if grip == Grip::End {
                "Drag to change the duration"
            } else {
                "Drag along to pin it, or to another row to link it"
            }
        })
    };
    view! {
        <div class="chart">
            <canvas
                node_ref=canvas data-testid="gantt" role="img" aria-label="Gantt chart of the tasks in the table"
                on:wheel=move |event| turn_wheel(gantt.view, &event, pointer_in(&event)[1] < HEADER_HEIGHT)
                on:pointerdown=on_press on:pointermove=on_move on:pointerup=on_release on:pointercancel=move |_| _ = let_go()
                title=hint class:grips-body=move || hovered.get() == Some(Grip::Body) class:grips-end=move || hovered.get() == Some(Grip::End)
                on:dblclick=move |_| if !is_scrubbing.get_value() { gantt.go_to_selection() }
            ></canvas>
            {time_cursor(state, gantt.view)}
            {move || drop_preview.get().map(outline_of)}
            {view_scroll_bar(gantt.view, 0)}
            {view_scroll_bar(gantt.view, 1)}
        </div>
    }
    .into_any()
}
