//! The pane under the 3D view: the selection, the clashes, and what would help.

mod clashes;
mod facts;
mod relations;
mod relief;
mod tasks;
mod workspaces;

pub use clashes::{FIRST_LISTED, show_more};
pub use facts::sentence;

use super::controls::button;
use crate::state::{Change, State, Tab};
use facts::facts;
use leptos::prelude::*;
use model::*;
use std::sync::Arc;
use view::{Board, Findings, Selection};
use view::{plain, words};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Topic {
    #[default]
    Selection,
    Clashes,
    Relief,
}

#[component]
pub fn Details(topic: RwSignal<Topic>, findings: RwSignal<Option<Arc<Findings>>>) -> impl IntoView {
    let state = State::get();
    let troubles = Memo::new(move |_| state.board().plan.figures.clashes);
    let shown_topic = Memo::new(move |_| topic.get());
    let studied = state.signal_reset_by(Change::Schedule);
    Effect::new(move |before: Option<Selection>| {
        let now = state.selection.get();
        let is_of_clash = now.workspaces()[0].is_some() && now.workspaces()[0] == state.spotlight.get_untracked()
            || matches!(now, Selection::Crew(_));
        if before.is_some() && now != Selection::Nothing && !(is_of_clash && topic.get_untracked() == Topic::Clashes) {
            topic.set(Topic::Selection);
        }
        now
    });
    let choice = move |own: Topic, label: Signal<String>| {
        view! { <button type="button" aria-pressed=move || (topic.get() == own).to_string() on:click=move |_| topic.set(own)>{label}</button> }
    };
    let clashes = Signal::derive(move || match troubles.get() {
        0 => "Clashes".into(),
        count => format!("Clashes ({})", limits::with_commas(count as u64)),
    });
    let body = move || match shown_topic.get() {
        Topic::Selection => {
            view! { <section class="details" aria-label="Selection">{move || selection(state, findings)}</section> }
                .into_any()
        }
        Topic::Clashes => clashes::list(state),
        Topic::Relief => relief::list(state, studied),
    };
    view! {
        <div class="topics" role="group" aria-label="Topics">
            {choice(Topic::Selection, Signal::stored("Why".into()))}
            {choice(Topic::Clashes, clashes)}
            {choice(Topic::Relief, Signal::stored("What would help".into()))}
        </div>
        {body}
    }
    .into_any()
}

fn selection(state: State, findings: RwSignal<Option<Arc<Findings>>>) -> AnyView {
    let board = state.board();
    match state.selection.get() {
        Selection::Task(task) => tasks::task_details(state, &board, task),
        Selection::Summary(summary) => tasks::summary_details(state, &board, summary),
        Selection::Crew(crew) => crew_details(state, &board, crew),
        Selection::Workspace(workspace) => workspaces::workspace_details(state, board, workspace, findings),
        Selection::Pair(first, second) => workspaces::pair_details(state, board, [first, second], findings),
        Selection::Nothing | Selection::Calendar(_) => nothing_selected(state),
    }
}

fn crew_details(state: State, board: &Board, crew: ResourceId) -> AnyView {
    use analysis::{Cause, Limit, Reason};
    let plan = &board.plan;
    let limit = board.plan.capacities[crew];
    let waits_for_it = |task: &TaskId| match plan.analyses[*task].reason() {
        Reason::After(_, Cause::Limit(Limit::Resource(other))) => other == crew,
        Reason::After(_, Cause::Move(leg)) | Reason::FirstMove(leg) => plan.moves[leg].resource == crew,
        _ => false,
    };
    let tasks = plan.spans.ids().filter(|&task| board.is_lit(task, Selection::Crew(crew)));
    let limit = if limit < model::Resource::UNLIMITED { words::units(limit) } else { "No limit".into() };
    let rows = vec![
        ("Available", vec![plain(limit)]),
        ("Peak", vec![plain(words::units(plan.peaks[crew]))]),
        (
            "Work",
            vec![plain(format!(
                "{}, of which {} wait for it",
                words::counted(tasks.clone().count(), "task"),
                tasks.filter(waits_for_it).count()
            ))],
        ),
    ];
    view! {
        <h2><bdi>{board.crew_piece(crew).0}</bdi></h2>
        {facts(state, rows)}
        <p class="field">
            {button("Itinerary", "Its work, travel and waiting", move || state.tab.set(Tab::Crews))}
            {button("Change it", "Its limit, room and speed", move || state.tab.set(Tab::Project))}
        </p>
    }
    .into_any()
}

fn nothing_selected(state: State) -> AnyView {
    let running = Memo::new(move |_| state.board().running_at(state.moment.get()).count());
    view! {
        <h2>{move || format!("{} under way", words::counted(running.get(), "task"))}</h2>
        <p class="muted">"Pick a bar to see why it starts when it does, or a location to see its tasks and overlaps."</p>
    }
    .into_any()
}
