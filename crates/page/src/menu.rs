//! A button that opens a list of commands.

use leptos::prelude::*;
use leptos::{ev, html};

pub fn menu_item(label: &'static str, hint: &'static str, choose: impl Fn() + 'static) -> AnyView {
    view! { <button type="button" on:click=move |_| choose()><b>{label}</b><span>{hint}</span></button> }.into_any()
}

/// An item that needs no explaining. `keys` may be empty.
pub fn command(label: &'static str, keys: &'static str, choose: impl Fn() + 'static) -> AnyView {
    view! { <button type="button" class="command" on:click=move |_| choose()>{label}<span aria-hidden="true">{keys}</span></button> }.into_any()
}

/// A menu among the `items` of another opens beside it.
pub fn menu(label: &'static str, items: Vec<AnyView>) -> AnyView {
    let is_open = RwSignal::new(false);
    let root = NodeRef::<html::Div>::new();
    let close_if_outside = move |event: &web_sys::Event| {
        if root.get_untracked().is_some_and(|root| !root.contains(Some(&event_target(event)))) {
            is_open.set(false);
        }
    };
    window_event_listener(ev::pointerdown, move |event| close_if_outside(&event));
    window_event_listener(ev::focusin, move |event| close_if_outside(&event));
    let escape = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" && is_open.get_untracked() {
            event.prevent_default();
            is_open.set(false);
        }
    };
    let toggle = move |event: ev::MouseEvent| {
        // A click in a menu closes it, which the one that opens a menu within it must not.
        event.stop_propagation();
        is_open.update(|is_open| *is_open ^= true);
    };
    view! {
        <div class="menu" node_ref=root on:keydown=escape >
            <button type="button" aria-expanded=move || is_open.get().to_string() on:click=toggle>{label}</button>
            <div class="items" on:click=move |_| is_open.set(false) hidden=move || !is_open.get()>{items}</div>
        </div>
    }
    .into_any()
}
