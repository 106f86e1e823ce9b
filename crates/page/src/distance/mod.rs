//! The distance panel: how walks are measured, the way between two workspaces, and which curve fits best.

mod fit;
mod measure;

use super::controls::picker;
use super::state::State;
use host::messages::{Query, Request};
use leptos::prelude::*;
use model::*;
use view::measures::Measure;
use view::{Question, Selection, words};

/// More options would only slow the page; the others can be picked in the 3D view.
const MOST_OPTIONS: usize = 1000;

impl State {
    /// The measure in force for the crew that the panel is about.
    pub fn measure(self) -> Measure {
        self.settings.read().measures.in_force(self.measured_crew.get())
    }

    fn set_measure(self, measure: Measure) {
        if let Measure::Curve(curve) = measure {
            self.last_curve.set(Some(curve));
        }
        self.change_rules(|settings| settings.measures.set(self.measured_crew.get_untracked(), measure));
    }

    pub fn question(self) -> Option<Question> {
        let [workspace, other] = self.selection.get().workspaces();
        Some(Question { workspace: workspace?, other, crew: self.measured_crew.get() })
    }
}

#[component]
pub fn DistancePanel() -> impl IntoView {
    let state = State::get();
    let question = Memo::new(move |_| state.question());
    Effect::new(move |asked: Option<Option<Question>>| {
        // Another schedule may have another measure.
        state.board.track();
        if asked != Some(question.get()) {
            state.findings.set(None);
        }
        question.get().into_iter().for_each(|question| state.send(Request::Query(Query::Ask(question))));
        question.get()
    });
    let crews = Memo::new(move |_| {
        let outline = &state.board.read().outline;
        let crews = outline.travelling.iter().take(MOST_OPTIONS);
        let crews = crews.map(|&crew| (Some(crew), words::clipped(outline.crew_names.of(crew), 40)));
        [(None, "The project".into())].into_iter().chain(crews).collect::<Vec<_>>()
    });
    view! {
        <fieldset class="distance" aria-label="Distance" disabled=move || state.opening.read().is_some()>
            <h2>"How walks are measured"</h2>
            {picker("For", crews.into(), state.measured_crew.into(), move |crew| state.measured_crew.set(crew))}
            <measure::MeasureFields />
            <h2>"Between two workspaces"</h2>
            {end_picker(state, "From", 0)}
            {end_picker(state, "To", 1)}
            <fit::FitFields />
        </fieldset>
    }
    .into_any()
}

fn end_picker(state: State, name: &'static str, end: usize) -> AnyView {
    let chosen = Memo::new(move |_| state.selection.get().workspaces()[end]);
    let options = Memo::new(move |_| {
        let outline = &state.board.read().outline;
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
