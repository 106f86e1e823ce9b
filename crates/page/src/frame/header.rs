//! The top bar: the File menu, the project's name, the summary and the main actions.

use super::{edits, export, optimise, summary};
use crate::browser::show_modal;
use crate::controls::{button, picked_file};
use crate::menu::{command, menu};
use crate::paper::PaperMenu;
use crate::saving::{ProjectsCommand, SaveStatus, Saving, ShareButton};
use crate::state::State;
use leptos::html;
use leptos::prelude::*;
use protocol::{Progress, Purpose, Stage};

#[component]
pub fn Header(file_input: NodeRef<html::Input>, help: NodeRef<html::Dialog>) -> impl IntoView {
    let state = State::get();
    let has_project = Memo::new(move |_| state.has_project());
    let name = move || state.board().outline.name.clone();
    view! {
        <header class="bar top" class:with-project=has_project>
            <h1><span>"Elbowroom"</span></h1>
            <input type="file" hidden aria-label="Project file" node_ref=file_input on:change=move |event| if let Some(file) = picked_file(&event) { state.open_file(file, Purpose::Guess); } />
            <div class="file">{file_menu(state, has_project, file_input, help)}</div>
            <Show when=move || has_project.get()>
                <bdi class="project-name" title=name>{name}</bdi>
                <SaveStatus />
                <summary::Summary />
            </Show>
            <span class="opening" role="status">{move || state.activity.read().opening.as_ref().map(|name| format!("Opening {name}…"))}{opening_progress(state)}</span>
            <Show when=move || has_project.get()>
                <div class="main-actions"><edits::UndoRedo /><ShareButton /><optimise::Optimise /></div>
            </Show>
        </header>
    }
    .into_any()
}

fn file_menu(
    state: State,
    has_project: Memo<bool>,
    file_input: NodeRef<html::Input>,
    help: NodeRef<html::Dialog>,
) -> AnyView {
    let saving = Saving::get();
    let open = move || file_input.get_untracked().into_iter().for_each(|input| saving.choose_file(input));
    let items = view! {
        <Show when=move || has_project.get()>{command("Home", "", move || state.is_at_home.set(true))}</Show>
        {command("New", "", move || state.open_example(None))}
        {command("Open…", "", open)}
        <ProjectsCommand />
        <Show when=move || has_project.get()>
            <hr />
            {command("Save", "Ctrl + S", move || saving.save())}
            <export::ExportMenu />
            <PaperMenu />
        </Show>
        <hr />
        {command("Keys and mouse", "?", move || _ = show_modal(help))}
    };
    menu("File", vec![items.into_any()])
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
