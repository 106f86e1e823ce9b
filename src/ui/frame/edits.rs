//! Undo and redo, and what the latest edit has to tell.

use crate::edit::{Direction, Edit};
use crate::ui::controls::button;
use crate::ui::messages::{Purpose, Request};
use crate::ui::state::State;
use crate::view::words;
use leptos::prelude::*;

impl State {
    pub fn edit(self, edit: Edit) {
        self.begin(Request::Edit(edit, self.settings.read_untracked().method));
    }

    fn step_name(self, direction: Direction) -> Option<String> {
        self.news.with(|news| if direction == Direction::Undo { news.undo.clone() } else { news.redo.clone() })
    }

    pub fn go(self, direction: Direction) {
        if untrack(|| self.step_name(direction).is_some() || self.is_solving()) {
            self.begin(Request::Go(direction, self.settings.read_untracked().method));
        }
    }
}

/// The page stores nothing, so edits are safe only in an exported project.
fn warn_before_leaving(state: State) {
    window_event_listener(leptos::ev::beforeunload, move |event| {
        if state.news.read_untracked().undo.is_some()
            && state.saved_revision.get_value() != state.revision.get_untracked()
        {
            event.prevent_default();
        }
    });
}

#[component]
pub fn UndoRedo() -> impl IntoView {
    let state = State::get();
    warn_before_leaving(state);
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
    move || {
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
    }
}
