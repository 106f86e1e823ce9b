//! The first page: a new project, a file, the recent projects and the examples.

use super::example_pictures::picture;
use crate::controls::button;
use crate::saving::{RecentProjects, Saving};
use crate::state::State;
use examples::Example;
use leptos::html;
use leptos::prelude::*;
use view::words;

#[component]
pub fn Home(file_input: NodeRef<html::Input>) -> impl IntoView {
    let state = State::get();
    let saving = Saving::get();
    let card = move |example: Example| {
        view! {
            <button type="button" class="card" on:click=move |_| state.open_example(Some(example))>
                {picture(example)}
                <b>{example.title()}</b>
                <span>{example.description()}</span>
            </button>
        }
    };
    let back = move || {
        let label = format!("Back to {}", words::clipped(&state.board().outline.name, 50));
        state.has_project().then(|| view! { <button type="button" class="primary" on:click=move |_| state.is_at_home.set(false)>{label}</button> })
    };
    view! {
        <main class="home">
            <h2>"Schedules that know where the work happens"</h2>
            <p class="lead">"Elbowroom plans links, crews, crowded locations and the walks between them, all together."</p>
            <button type="button" class="drop" on:click=move |_| if let Some(input) = file_input.get_untracked() { saving.choose_file(input); }>
                <b>"Drop a schedule here, or choose a file"</b>
                <span>"P6 (.xer, .xml), MS Project (.mpp, .xml), a task list (.xlsx, .csv), an IFC model or an Elbowroom project. Or paste cells with Ctrl+V."</span>
                <span>"It is solved on this computer and sent nowhere."</span>
            </button>
            <p class="field">{back}{button("New project", "Start from nothing", move || state.open_example(None))}</p>
            <RecentProjects />
            <h3>"Examples"</h3>
            <div class="cards">{Example::ALL.map(card)}</div>
        </main>
    }
    .into_any()
}
