//! Undo and redo, and what the latest edit has to tell.

use crate::controls::button;
use crate::details::sentence;
use crate::state::State;
use edit::sheet::{Field, SheetEdit, Table};
use edit::{Direction, Edit};
use host::messages::{Purpose, Request, Setback};
use leptos::prelude::*;
use model::Code;
use view::words;

impl State {
    pub fn edit(self, edit: Edit) {
        self.begin(Request::Edit(edit));
    }

    pub fn change(self, edit: SheetEdit) {
        self.edits_sent.update(|count| *count += 1);
        self.begin(Request::Change(edit));
    }

    fn step_name(self, direction: Direction) -> Option<String> {
        // A search is a step only once it has ended, which undoing it does.
        let is_searching = direction == Direction::Undo && self.has_optimised.get() && self.is_solving();
        let named = || {
            self.steps.with(|steps| if direction == Direction::Undo { steps.undo.clone() } else { steps.redo.clone() })
        };
        is_searching.then(|| "Optimise".into()).or_else(named)
    }

    pub fn go(self, direction: Direction) {
        if untrack(|| self.step_name(direction).is_some() || self.is_solving()) {
            self.begin(Request::Go(direction));
        }
    }
}

#[component]
pub fn UndoRedo() -> impl IntoView {
    let state = State::get();
    let step = move |(direction, label): (Direction, &'static str)| {
        let hint = move || state.step_name(direction).map(|name| format!("{label}: {}", words::clipped(&name, 80)));
        view! {
            <button type="button" title=hint disabled=move || state.step_name(direction).is_none() on:click=move |_| state.go(direction)>{label}</button>
        }
    };
    view! { <div class="segments">{[(Direction::Undo, "Undo"), (Direction::Redo, "Redo")].map(step)}</div> }.into_any()
}

#[component]
pub fn EditNotices() -> impl IntoView {
    let state = State::get();
    let notices = move || {
        let notices = Some(state.news.read().notices.clone()).filter(|notices| !notices.is_empty())?;
        let line = |notice: String| view! { <li>{words::clipped(&words::without_options(&notice), 5000)}</li> };
        let alone = state.joined_file.get_value().map(|file| {
            button("Open it on its own", "Without the project that was open", move || {
                state.open_file(file.clone(), Purpose::Alone)
            })
        });
        Some(view! {
            <div class="notice news" role="status" data-testid="news">
                <ul tabindex="0">{notices.into_iter().map(line).collect_view()}</ul>
                {alone}
                {button("Dismiss", "Close this list", move || state.news.write().notices.clear())}
            </div>
        })
    };
    (move || out_of_date(state), notices)
}

fn out_of_date(state: State) -> Option<AnyView> {
    let Setback { faults, .. } = state.setback.get()?;
    let board = state.board.get();
    let line = |pieces| view! { <li>{sentence(state, pieces)}</li> };
    let is_frozen =
        board.outline.frozen_until.is_some() && (faults.has(Code::PinConflict) || faults.has(Code::PinsUnmet));
    let unfreeze = is_frozen.then(|| {
        button("Unfreeze", "Free the frozen tasks", move || {
            state.change(SheetEdit::typed(Table::Settings, "", Field::FrozenUntil, ""))
        })
    });
    let undo = state
        .step_name(Direction::Undo)
        .map(|_| button("Undo the last edit", "Take it back", move || state.go(Direction::Undo)));
    let notice = view! {
        <div class="notice faults" role="alert" data-testid="out-of-date">
            <div class="heading"><b>"Out of date: these are the last good dates. The project has no schedule until this is mended."</b>{unfreeze}{undo}</div>
            <ul tabindex="0">{is_frozen.then(|| view! { <li>"Frozen tasks count as pinned."</li> })}{board.with_names(faults.listed.iter().take(50)).into_iter().map(line).collect_view()}</ul>
        </div>
    };
    Some(notice.into_any())
}
