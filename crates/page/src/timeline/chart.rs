//! A timeline's canvas, with its scroll bars, the time cursor and the reading under the pointer.

use super::{Content, Timeline, TimelineLabels};
use crate::browser::{measured, pointer_in, watch_size, wheel_travel, wheel_zoom};
use crate::canvas::{Palette, paint};
use crate::controls::{self, Drag, drag_view};
use leptos::prelude::*;
use leptos::{ev, html};
use std::sync::Arc;
use view::gantt::HEADER_HEIGHT;

pub fn chart(timeline: Timeline, labels: &'static TimelineLabels, content: StoredValue<Arc<dyn Content>>) -> AnyView {
    let Timeline { state, is_open, view, .. } = timeline;
    let canvas = NodeRef::<html::Canvas>::new();
    canvas.on_load(move |canvas| watch_size(&canvas, move |size| timeline.user_view.write().size = size));
    let mut palette = Palette::default();
    Effect::new(move || {
        if let Some(canvas) = canvas.get()
            && is_open.get()
        {
            let view = view.get();
            let palette = palette.follow(state.is_dark.get());
            measured(labels.id, || paint(&canvas, view.size, &content.read_value().draw(&view), palette));
        }
    });

    let drag = Drag::new();
    let is_scrubbing = StoredValue::new(false);
    let pointer = RwSignal::new(None::<[f64; 2]>);
    let scrub = move |event: &ev::PointerEvent| state.seek(view.get_untracked().moment_at(pointer_in(event)[0]));
    let on_press = move |event: ev::PointerEvent| {
        drag.press(&event);
        is_scrubbing.set_value(pointer_in(&event)[1] < HEADER_HEIGHT);
        if is_scrubbing.get_value() {
            scrub(&event);
        }
    };
    let on_move = move |event: ev::PointerEvent| {
        pointer.set(Some(pointer_in(&event)).filter(|&[_, y]| y >= HEADER_HEIGHT && event.buttons() == 0));
        match drag.travel(&event) {
            Some(_) if is_scrubbing.get_value() => scrub(&event),
            Some(travel) => timeline.change_view(|view| drag_view(view, &event, travel)),
            None => {}
        }
    };
    let on_release = move |event: ev::PointerEvent| {
        if let Some(pixel) = drag.release(&event)
            && !is_scrubbing.get_value()
        {
            untrack(|| content.read_value().click(&view.get(), pixel));
        }
    };
    let on_wheel = move |event: ev::WheelEvent| {
        event.prevent_default();
        pointer.set(None);
        let [across, down] = wheel_travel(&event);
        let [x, y] = pointer_in(&event);
        timeline.change_view(|view| {
            let would_zoom = (y < HEADER_HEIGHT || view.scroll_shares()[1].1 > 0.9999) && down.abs() > across.abs();
            if event.shift_key() {
                view.scroll([across + down, 0.0])
            } else if event.ctrl_key() || event.meta_key() || would_zoom {
                view.zoom_about(x, wheel_zoom(&event))
            } else {
                view.scroll([across, down])
            }
        });
    };
    let cursor = move || {
        let x = is_open.get().then(|| view.read().x_of_moment(state.moment.get()).clamp(-20.0, 1e4).round());
        format!("translateX({}px)", x.unwrap_or(0.0))
    };
    let tooltip = move || {
        let [x, y] = pointer.get()?;
        if !is_open.get() {
            return None;
        }
        let view = view.get();
        let lines = Some(content.read_value().tooltip(&view, [x, y])).filter(|lines| !lines.is_empty())?;
        // The tooltip goes on the side of the pointer that has more room.
        let side = |at: f64, size: f64, [near, far]: [&str; 2]| {
            if at < size / 2.0 {
                format!("{near}: {}px;", at + 14.0)
            } else {
                format!("{far}: {}px;", size - at + 10.0)
            }
        };
        let place = side(x, view.size[0], ["left", "right"]) + &side(y, view.size[1], ["top", "bottom"]);
        let lines = lines.into_iter().map(|line| view! { <p>{line}</p> }).collect_view();
        Some(view! { <div class="reading" role="tooltip" style=place>{lines}</div> })
    };
    view! {
        <div class="chart">
            <canvas
                node_ref=canvas data-testid=labels.id role="img" aria-label=labels.chart on:wheel=on_wheel
                on:pointerdown=on_press on:pointermove=on_move on:pointerup=on_release on:pointerleave=move |_| pointer.set(None)
                on:dblclick=move |event| state.seek(view.get_untracked().moment_at(pointer_in(&event)[0]))
            ></canvas>
            <div class="cursor" style:transform=cursor></div>
            {scroll_bar(timeline, 0)}
            {scroll_bar(timeline, 1)}
            {tooltip}
        </div>
    }
    .into_any()
}

fn scroll_bar(timeline: Timeline, axis: usize) -> AnyView {
    let shares = Signal::derive(move || timeline.view.read().scroll_shares()[axis]);
    controls::scroll_bar(axis, shares, move |share| timeline.change_view(|view| view.scroll_share(axis, share)))
}
