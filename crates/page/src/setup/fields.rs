//! The small pieces that the steps are made of.

use crate::controls::{number, picked_file};
use crate::memos::transient_memo;
use leptos::html;
use leptos::prelude::*;
use view::setup::Place;
use wasm_bindgen::JsCast;

/// A field for a number, with its name before it and its unit after.
pub fn amount(
    name: &'static str,
    unit: &'static str,
    least: f64,
    value: impl Fn() -> f64 + Send + Sync + 'static,
    enter: impl Fn(f64) + 'static,
) -> AnyView {
    view! { <div class="field amount"><span aria-hidden="true">{name}</span>{cell(name.into(), least, value, enter)}<i>{unit}</i></div> }.into_any()
}

/// A field for a number in a table.
pub fn cell(
    name: String,
    least: f64,
    value: impl Fn() -> f64 + Send + Sync + 'static,
    enter: impl Fn(f64) + 'static,
) -> AnyView {
    let shown = Memo::new(move |_| Some((value() * 1e3).round() / 1e3 + 0.0));
    number(name, least, shown.into(), enter)
}

pub fn text(
    name: String,
    value: impl Fn() -> String + Send + Sync + 'static,
    enter: impl Fn(String) + 'static,
) -> AnyView {
    let shown = Memo::new(move |_| value());
    view! { <input type="text" aria-label=name prop:value=shown on:change=move |event| enter(event_target_value(&event)) /> }.into_any()
}

pub fn tick(label: String, is_on: impl Fn() -> bool + Send + Sync + 'static, set: impl Fn(bool) + 'static) -> AnyView {
    view! { <label class="field tick"><input type="checkbox" prop:checked=is_on on:change=move |event| set(event_target_checked(&event)) />{label}</label> }.into_any()
}

/// A button that ignores the second click of a double click.
pub fn action(label: impl Into<String>, is_main: bool, on_click: impl Fn() + 'static) -> AnyView {
    view! { <button type="button" class:primary=is_main on:click=move |event| if event.detail() < 2 { on_click() }>{label.into()}</button> }.into_any()
}

/// An action on the numbers around it. While one of those is faulty, it points to that one instead.
pub fn submit(label: &'static str, is_main: bool, on_click: impl Fn() + 'static) -> AnyView {
    let click = move |event: leptos::ev::MouseEvent| {
        let form = event_target::<web_sys::Element>(&event).closest(".row, .stack, .column").ok().flatten();
        match form.and_then(|form| form.query_selector("input:invalid").ok()?) {
            Some(faulty) => _ = faulty.unchecked_into::<web_sys::HtmlInputElement>().report_validity(),
            None if event.detail() < 2 => on_click(),
            None => {}
        }
    };
    view! { <button type="button" class:primary=is_main on:click=click>{label}</button> }.into_any()
}

/// A menu of keys and their labels, whose name only a screen reader gets.
pub fn choice(
    name: String,
    options: impl Fn() -> Vec<(String, String)> + Send + Sync + 'static,
    chosen: impl Fn() -> String + Send + Sync + 'static,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let options = Memo::new(move |_| options());
    let chosen = Memo::new(move |_| chosen());
    let entries = move || {
        let chosen = transient_memo(move || chosen.get());
        let option = move |(key, label): (String, String)| {
            let own = key.clone();
            view! { <option value=key prop:selected=move || *chosen.read() == own>{label}</option> }
        };
        options.get().into_iter().map(option).collect_view()
    };
    view! { <select aria-label=name on:change=move |event| choose(event_target_value(&event))>{entries}</select> }
        .into_any()
}

/// The places as a menu's options, after a prompt that has no key.
pub fn place_options<'a>(prompt: &str, places: impl IntoIterator<Item = &'a Place>) -> Vec<(String, String)> {
    [(String::new(), prompt.into())]
        .into_iter()
        .chain(places.into_iter().map(|place| (place.id.clone(), place.label.clone())))
        .collect()
}

pub fn file_button(label: &'static str, accept: &'static str, take: impl Fn(web_sys::File) + 'static) -> AnyView {
    let input = NodeRef::<html::Input>::new();
    view! {
        <button type="button" on:click=move |_| if let Some(input) = input.get_untracked() { input.click(); }>{label}</button>
        <input type="file" hidden accept=accept node_ref=input on:change=move |event| if let Some(file) = picked_file(&event) { take(file); } />
    }
    .into_any()
}

pub fn fold(title: &'static str, is_open: bool, body: AnyView) -> AnyView {
    view! { <details open=is_open><summary>{title}</summary><div class="stack">{body}</div></details> }.into_any()
}

pub fn headings(titles: &[&'static str]) -> AnyView {
    view! { <thead><tr>{titles.iter().map(|&title| view! { <th scope="col">{title}</th> }).collect_view()}</tr></thead> }.into_any()
}
