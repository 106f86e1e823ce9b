//! The top bar: the project's name, opening and exporting.

use examples::Example;

use crate::controls::{button, picked_file};
use crate::saving::{ProjectsButton, SaveStatus, ShareButton};
use crate::state::State;
use host::messages::{Progress, Purpose, Request, Stage};
use leptos::prelude::*;
use leptos::{ev, html};

#[component]
pub fn Header(file_input: NodeRef<html::Input>, help: NodeRef<html::Dialog>) -> impl IntoView {
    let state = State::get();
    let examples = Example::ALL
        .map(|example| menu_item(example.title(), example.description(), move || state.open_example(Some(example))));
    let has_project = move || state.opened.get() > 0;
    view! {
        <header class="bar top">
            <h1>"Elbowroom"</h1>
            <bdi class="project-name">{move || state.board.read().outline.name.clone()}</bdi>
            <Show when=has_project><SaveStatus /></Show>
            <span class="opening" role="status">{move || state.opening.get().map(|name| format!("Opening {name}…"))}{opening_progress(state)}</span>
            <input type="file" hidden aria-label="Project file" node_ref=file_input on:change=move |event| picked_file(&event).into_iter().for_each(|file| state.open_file(file, Purpose::Guess)) />
            {button("Open…", "Open a P6, MS Project XML, Excel, CSV, IFC or Elbowroom file", move || file_input.get_untracked().into_iter().for_each(|input| state.choose_file(input)))}
            <ProjectsButton />
            {menu("Examples", examples.into())}
            <Show when=has_project>
                {button("Save", "To a project file (Ctrl+S)", move || state.save())}
                <super::export::ExportMenu /><crate::paper::PaperMenu /><ShareButton /><super::edits::UndoRedo /><super::optimise::Optimise />
            </Show>
            {button("?", "Keys and mouse", move || _ = help.get_untracked().map(|dialog| dialog.show_modal()))}
        </header>
    }
    .into_any()
}

fn opening_progress(state: State) -> impl IntoView {
    let progress = Memo::new(move |_| state.progress.get().filter(|_| state.opening.read().is_some()));
    let stage = Memo::new(move |_| progress.get().map(|progress| progress.stage));
    let share = move || {
        progress
            .get()
            .filter(|progress| progress.of > 0 && progress.stage != Stage::Rules)
            .map(|Progress { done, of, .. }| done as f64 / of as f64)
    };
    // Only the bar changes within a stage, so that Cancel stays under the pointer.
    move || {
        let step = match stage.get()? {
            Stage::Loading => "Loading the solver",
            Stage::Reading => "Reading",
            Stage::Model => "Reading the model",
            Stage::Shapes => "Building shapes",
            Stage::Overlaps => "Measuring overlaps",
            Stage::Drawing => "Preparing the 3D view",
            Stage::Rules => "Scheduling",
        };
        let cancel = (stage.get() == Some(Stage::Model))
            .then(|| button("Cancel", "Stop reading the model", move || state.send(Request::Stop)));
        Some(view! { <span>{step}</span><progress aria-label=step value=share></progress>{cancel} })
    }
}

pub fn menu_item(label: &'static str, hint: &'static str, choose: impl Fn() + 'static) -> AnyView {
    view! { <button type="button" on:click=move |_| choose()><b>{label}</b><span>{hint}</span></button> }.into_any()
}

pub fn menu(label: &'static str, items: Vec<AnyView>) -> AnyView {
    let (is_open, root) = (RwSignal::new(false), NodeRef::<html::Div>::new());
    let close_if_outside = move |event: &web_sys::Event| {
        if root.get_untracked().is_some_and(|root| !root.contains(Some(&event_target(event)))) {
            is_open.set(false);
        }
    };
    window_event_listener(ev::pointerdown, move |event| close_if_outside(&event));
    window_event_listener(ev::focusin, move |event| close_if_outside(&event));
    let escape = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            event.prevent_default();
            is_open.set(false);
        }
    };
    view! {
        <div class="menu" node_ref=root on:keydown=escape >
            <button type="button" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|is_open| *is_open ^= true)>{label}</button>
            <div class="items" on:click=move |_| is_open.set(false) hidden=move || !is_open.get()>{items}</div>
        </div>
    }
    .into_any()
}
