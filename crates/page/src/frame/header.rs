//! The top bar: the project's name, opening and exporting.

use crate::browser::show_modal;
use crate::controls::{button, picked_file};
use crate::menu::{menu, menu_item};
use crate::saving::{ProjectsButton, SaveStatus, Saving, ShareButton};
use crate::state::State;
use examples::Example;
use leptos::html;
use leptos::prelude::*;
use protocol::{Progress, Purpose, Stage};

#[component]
pub fn Header(file_input: NodeRef<html::Input>, help: NodeRef<html::Dialog>) -> impl IntoView {
    let state = State::get();
    let saving = Saving::get();
    let examples = Example::ALL
        .map(|example| menu_item(example.title(), example.description(), move || state.open_example(Some(example))));
    let has_project = move || state.has_project();
    view! {
        <header class="bar top">
            <h1>"Elbowroom"</h1>
            <bdi class="project-name">{move || state.board().outline.name.clone()}</bdi>
            <Show when=has_project><SaveStatus /></Show>
            <span class="opening" role="status">{move || state.activity.read().opening.as_ref().map(|name| format!("Opening {name}…"))}{opening_progress(state)}</span>
            <input type="file" hidden aria-label="Project file" node_ref=file_input on:change=move |event| if let Some(file) = picked_file(&event) { state.open_file(file, Purpose::Guess); } />
            {button("Open…", "Open a P6, MS Project, Excel, CSV, IFC or Elbowroom file", move || if let Some(input) = file_input.get_untracked() { saving.choose_file(input); })}
            <ProjectsButton />
            {menu("Examples", examples.into())}
            <Show when=has_project>
                {button("Save", "To a project file (Ctrl+S)", move || saving.save())}
                <super::export::ExportMenu /><crate::paper::PaperMenu /><ShareButton /><super::edits::UndoRedo /><super::optimise::Optimise />
            </Show>
            {button("?", "Keys and mouse", move || _ = show_modal(help))}
        </header>
    }
    .into_any()
}

fn opening_progress(state: State) -> impl IntoView {
    let progress = Memo::new(move |_| if state.is_opening() { state.progress.get() } else { None });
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
            .then(|| button("Cancel", "Stop reading the model", move || state.stop()));
        Some(view! { <span>{step}</span><progress aria-label=step value=share></progress>{cancel} })
    }
}
