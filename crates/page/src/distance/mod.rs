//! The distance panel: how walks are measured, the way between two workspaces, and which curve fits best.

mod fit;
mod measure;
mod tab_state;

pub use tab_state::Distances;

use super::controls::picker;
use super::state::State;
use leptos::prelude::*;
use model::*;
use view::{Selection, words};

/// More options would only slow the page; the others can be picked in the 3D view.
const MOST_OPTIONS: usize = 1000;

#[component]
pub fn DistancePanel(distances: Distances, is_open: Memo<bool>) -> impl IntoView {
    let state = distances.state;
    let crews = Memo::new(move |_| {
        let outline = &state.board().outline;
        let crews = outline.travelling.iter().take(MOST_OPTIONS);
        let crews = crews.map(|&crew| (Some(crew), words::clipped(outline.crew_names.of(crew), 40)));
        [(None, "The project".into())].into_iter().chain(crews).collect::<Vec<_>>()
    });
    view! {
        <fieldset class="distance" aria-label="Distance" hidden=move || !is_open.get() disabled=move || state.is_opening()>
            <h2>"How walks are measured"</h2>
            {picker("For", crews.into(), distances.crew.into(), move |crew| distances.crew.set(crew))}
            <measure::MeasureFields distances />
            <h2>"Between two locations"</h2>
            {end_picker(state, "From", 0)}
            {end_picker(state, "To", 1)}
            <fit::FitFields distances />
        </fieldset>
    }
    .into_any()
}

fn end_picker(state: State, name: &'static str, end: usize) -> AnyView {
    let chosen = Memo::new(move |_| state.selection.get().workspaces()[end]);
    let options = Memo::new(move |_| {
        let outline = &state.board().outline;
        let listed = outline.boxes.ids().take(MOST_OPTIONS).chain(chosen.get().filter(|id| id.index() >= MOST_OPTIONS));
        let listed = listed.map(|id| (Some(id), words::clipped(outline.workspace_names.of(id), 40)));
        let prompt = ["Choose, or click one", "Choose, or Shift-click"][end];
        [(None, prompt.into())].into_iter().chain(listed).collect::<Vec<_>>()
    });
    picker(name, options.into(), chosen.into(), move |workspace| {
        let mut ends = state.selection.get_untracked().workspaces();
        ends[end] = workspace;
        state.selection.set(Selection::of(ends[0], ends[1]));
    })
}
