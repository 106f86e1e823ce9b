//! Controls that several views use.

use crate::browser::pointer_in;
use crate::memos::transient_memo;
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use view::gantt::Viewport;
use view::words;
use wasm_bindgen::JsCast;

/// Follows one pointer from its press to its release, and tells a click from a drag.
#[derive(Clone, Copy)]
pub struct Drag(StoredValue<Option<Hold>>);

#[derive(Clone, Copy)]
struct Hold {
    pointer: i32,
    last: [i32; 2],
    has_moved: bool,
}

impl Drag {
    pub fn new() -> Self {
        Self(StoredValue::new(None))
    }

    pub fn press(self, event: &PointerEvent) {
        if let Some(target) = event.current_target() {
            target.unchecked_into::<web_sys::Element>().set_pointer_capture(event.pointer_id()).ok();
        }
        self.0.set_value(Some(Hold {
            pointer: event.pointer_id(),
            last: [event.client_x(), event.client_y()],
            has_moved: false,
        }));
    }

    /// The pixels moved since the last call, while it is a drag.
    pub fn travel(self, event: &PointerEvent) -> Option<[f64; 2]> {
        let hold = self.0.get_value().filter(|hold| hold.pointer == event.pointer_id() && event.buttons() != 0)?;
        let now = [event.client_x(), event.client_y()];
        let travel = [0, 1].map(|axis| f64::from(now[axis] - hold.last[axis]));
        (hold.has_moved || travel[0].hypot(travel[1]) > 3.0).then(|| {
            self.0.set_value(Some(Hold { last: now, has_moved: true, ..hold }));
            travel
        })
    }

    /// Ends the press. Returns its position if it was a click, and `None` if it was a drag.
    pub fn release(self, event: &PointerEvent) -> Option<[f64; 2]> {
        let hold = self.0.try_update_value(Option::take)??;
        (!hold.has_moved && event.button() == 0).then(|| pointer_in(event))
    }
}

/// Moves a view by the `travel` of a drag. On a phone the page scrolls too: first until the view is at the top of the
/// screen, and again once the rows have run out.
pub fn drag_view(view: &mut Viewport, event: &PointerEvent, [across, down]: [f64; 2]) {
    let top = event_target::<web_sys::Element>(event).closest("section").ok().flatten();
    let room_above = top.map_or(0.0, |view| view.get_bounding_client_rect().top().max(0.0));
    let for_rows = -down - scroll_page((-down).clamp(0.0, room_above));
    let before = view.y_of_level(0.0);
    view.scroll([-across, for_rows]);
    scroll_page(for_rows - (before - view.y_of_level(0.0)));
}

/// Returns how far the page did scroll, which is not at all if it fits the screen.
fn scroll_page(pixels: f64) -> f64 {
    let position = || window().scroll_y().unwrap_or(0.0);
    let before = position();
    window().scroll_by_with_x_and_y(0.0, pixels);
    position() - before
}

/// The direction of an arrow key, across and down.
pub fn arrow(event: &KeyboardEvent) -> Option<[f64; 2]> {
    match event.key().as_str() {
        "ArrowLeft" => Some([-1.0, 0.0]),
        "ArrowRight" => Some([1.0, 0.0]),
        "ArrowUp" => Some([0.0, -1.0]),
        "ArrowDown" => Some([0.0, 1.0]),
        _ => None,
    }
}

pub fn button(label: &'static str, hint: &'static str, on_click: impl Fn() + 'static) -> AnyView {
    let name = (label.chars().count() == 1).then_some(hint);
    view! { <button type="button" title=hint aria-label=name on:click=move |_| on_click()>{label}</button> }.into_any()
}

pub fn toggle(label: &'static str, hint: &'static str, is_on: Signal<bool>, on_click: impl Fn() + 'static) -> AnyView {
    let pressed = move || is_on.get().to_string();
    view! { <button type="button" title=hint aria-pressed=pressed on:click=move |_| on_click()>{label}</button> }
        .into_any()
}

/// A row of buttons of which one at most is pressed. Each option has a label and a hint.
pub fn segments<T: Copy + PartialEq + Send + Sync + 'static>(
    name: &'static str,
    options: &[(T, &'static str, &'static str)],
    chosen: Signal<Option<T>>,
    choose: impl Fn(T) + Copy + 'static,
) -> AnyView {
    let option = |&(value, label, hint)| {
        toggle(label, hint, Signal::derive(move || chosen.get() == Some(value)), move || choose(value))
    };
    view! {
        <div class="field" role="group" aria-label=name>
            <span aria-hidden="true">{name}</span>
            <div class="segments">{options.iter().map(option).collect_view()}</div>
        </div>
    }
    .into_any()
}

pub fn picker<T: Copy + PartialEq + Send + Sync + 'static>(
    name: &'static str,
    options: Signal<Vec<(T, String)>>,
    chosen: Signal<T>,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    let entries = move || {
        let chosen = transient_memo(move || chosen.get());
        let option = move |(position, (value, label)): (usize, (T, String))| {
            view! { <option value=position prop:selected=move || chosen.get() == value>{label}</option> }
        };
        options.get().into_iter().enumerate().map(option).collect_view()
    };
    let on_change = move |event| {
        let position: Option<usize> = event_target_value(&event).parse().ok();
        let value = position.and_then(|position| options.with_untracked(|all| Some(all.get(position)?.0)));
        if let Some(value) = value {
            choose(value);
        }
    };
    view! {
        <label class="field">
            <span>{name}</span>
            <select aria-label=name on:change=on_change>{entries}</select>
        </label>
    }
    .into_any()
}

/// Takes a number from `least` up. Anything else stays in the box, with a message.
pub fn number(name: String, least: f64, value: Signal<Option<f64>>, enter: impl Fn(f64) + 'static) -> AnyView {
    let on_change = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        match words::typed_number(&input.value(), least) {
            Ok(typed) => enter(typed),
            Err(message) => {
                input.set_custom_validity(&message);
                input.report_validity();
            }
        }
    };
    let on_input = |event| event_target::<web_sys::HtmlInputElement>(&event).set_custom_validity("");
    let text = move || value.get().map(|number| number.to_string()).unwrap_or_default();
    view! { <input type="text" inputmode="decimal" aria-label=name prop:value=text on:input=on_input on:change=on_change /> }.into_any()
}

#[derive(Clone, Copy, PartialEq)]
pub enum PaneAt {
    Left,
    Right,
    Below,
}

/// A handle that sets the size of the pane beside it. A double click, or Enter, folds the pane away.
pub fn splitter(name: &'static str, pane: PaneAt, size: RwSignal<f64>) -> AnyView {
    let drag = Drag::new();
    let unfolded = size.get_untracked();
    let most = if pane == PaneAt::Below { 400.0 } else { 1000.0 };
    let resize = move |[across, down]: [f64; 2]| {
        let growth = match pane {
            PaneAt::Left => across,
            PaneAt::Right => -across,
            PaneAt::Below => -down,
        };
        size.update(|size| *size = (*size + growth).clamp(0.0, most));
    };
    let fold = move || size.update(|size| *size = if *size > 0.0 { 0.0 } else { unfolded });
    let on_key = move |event: KeyboardEvent| {
        match arrow(&event) {
            Some(direction) => resize(direction.map(|step| 24.0 * step)),
            None if event.key() == "Enter" => fold(),
            None => return,
        }
        event.prevent_default();
    };
    view! {
        <div
            class="splitter" role="separator" tabindex="0" aria-label=name title="Drag to resize; double-click to fold"
            aria-orientation=if pane == PaneAt::Below { "horizontal" } else { "vertical" }
            aria-valuemin="0" aria-valuemax=most aria-valuenow=move || size.get()
            on:pointerdown=move |event| drag.press(&event)
            on:pointermove=move |event| if let Some(travel) = drag.travel(&event) { resize(travel); }
            on:pointerup=move |event| _ = drag.release(&event)
            on:dblclick=move |_| fold()
            on:keydown=on_key
        ></div>
    }
    .into_any()
}

pub fn pixels(size: RwSignal<f64>) -> impl Fn() -> String + Copy {
    move || format!("{}px", size.get())
}

/// The file that was picked in an input. The input is emptied, so that picking the same file again, after mending it,
/// counts as a change.
pub fn picked_file(event: &leptos::ev::Event) -> Option<web_sys::File> {
    let input: web_sys::HtmlInputElement = event_target(event);
    let file = input.files()?.get(0);
    input.set_value("");
    file
}

/// Drawn by hand, since a million rows are taller than browsers let an element be. Axis 0 is across. `shares` are those
/// of the content that is scrolled past and in view, and `scroll` moves by a share of it.
pub fn scroll_bar(axis: usize, shares: Signal<(f64, f64)>, scroll: impl Fn(f64) + Copy + 'static) -> AnyView {
    const SHORTEST_THUMB: f64 = 0.06;
    let drag = Drag::new();
    let shares = Memo::new(move |_| shares.get());
    let thumb = move || {
        let (scrolled, in_view) = shares.get();
        let length = in_view.max(SHORTEST_THUMB);
        (scrolled / (1.0 - in_view).max(1e-9) * (1.0 - length), length)
    };
    let track = move |event: &PointerEvent| {
        let bar = event.current_target().map(|bar| bar.unchecked_into::<web_sys::Element>());
        bar.map_or(1.0, |bar| f64::from([bar.client_width(), bar.client_height()][axis].max(1)))
    };
    // Moves the thumb by a share of its track.
    let slide = move |share: f64| scroll(share / (1.0 - untrack(thumb).1).max(1e-9) * (1.0 - shares.get_untracked().1));
    let on_press = move |event: PointerEvent| {
        drag.press(&event);
        let (start, length) = untrack(thumb);
        let from_middle = pointer_in(&event)[axis] / track(&event) - (start + length / 2.0);
        if from_middle.abs() > length / 2.0 {
            slide(from_middle);
        }
    };
    view! {
        <div
            class=["scroll across", "scroll down"][axis] aria-hidden="true" hidden=move || { shares.get().1 >= 0.9999 }
            on:pointerdown=on_press
            on:pointermove=move |event| if let Some(travel) = drag.travel(&event) { slide(travel[axis] / track(&event)); }
            on:pointerup=move |event| _ = drag.release(&event)
        >
            <div style=move || format!("--start: {}%; --length: {}%", thumb().0 * 100.0, thumb().1 * 100.0)></div>
        </div>
    }
    .into_any()
}

pub fn view_scroll_bar(view: RwSignal<Viewport>, axis: usize) -> AnyView {
    scroll_bar(axis, Signal::derive(move || view.read().scroll_shares()[axis]), move |share| {
        view.update(|view| view.scroll_share(axis, share))
    })
}
