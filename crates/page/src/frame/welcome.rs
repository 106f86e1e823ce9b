//! The page before any project is open.

use crate::saving::{RecentProjects, Saving};
use crate::state::State;
use examples::Example;
use leptos::html;
use leptos::prelude::*;

#[component]
pub fn Welcome(file_input: NodeRef<html::Input>) -> impl IntoView {
    let state = State::get();
    let saving = Saving::get();
    let card = move |example: Example| {
        view! {
            <button type="button" class="card" on:click=move |_| state.open_example(Some(example))>
                <b>{example.title()}</b>
                <span>{example.description()}</span>
            </button>
        }
    };
    view! {
        <main class="welcome">
            <h2>"Schedules that know where the work happens"</h2>
            <p class="lead">"Elbowroom plans links, crews, crowded workspaces and the walks between them, all together."</p>
            <button type="button" class="drop" on:click=move |_| if let Some(input) = file_input.get_untracked() { saving.choose_file(input); }>
                <b>"Drop a schedule here, or choose a file"</b>
                <span>"P6 (.xer, .xml), MS Project (.mpp, .xml), a task list (.xlsx, .csv), an IFC model or an Elbowroom project. Or paste cells with Ctrl+V."</span>
                <span>"It is solved on this computer and sent nowhere."</span>
            </button>
            <p class="muted">"No file yet? "<button type="button" on:click=move |_| state.open_example(None)>"Start from nothing"</button></p>
            <RecentProjects />
            <h3>"Or try an example"</h3>
            <div class="cards">{Example::ALL.map(card)}</div>
        </main>
    }
}
