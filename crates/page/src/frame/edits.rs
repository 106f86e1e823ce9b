//! Undo and redo, and what the latest edit has to tell.

use crate::controls::button;
use crate::details::sentence;
use crate::icons::{REDO, UNDO, icon};
use crate::state::State;
use edit::Direction;
use edit::sheet::{Field, SheetEdit, Table};
use leptos::prelude::*;
use model::Code;
use protocol::{OutOfDate, Purpose};
use view::words;

#[component]
pub fn UndoRedo() -> impl IntoView {
    let state = State::get();
    let step = move |(direction, label, picture): (Direction, &'static str, &'static str)| {
        let hint = move || state.step_name(direction).map(|name| format!("{label}: {}", words::clipped(&name, 80)));
        view! {
            <button type="button" class="quiet" aria-label=label title=hint disabled=move || state.step_name(direction).is_none() on:click=move |_| state.undo_or_redo(direction)>{icon(picture)}</button>
        }
    };
    [(Direction::Undo, "Undo", UNDO), (Direction::Redo, "Redo", REDO)].map(step).into_any()
}

#[component]
pub fn EditNotices() -> impl IntoView {
    let state = State::get();
    let notices = move || {
        let notices = Some(state.notices.get()).filter(|notices| !notices.is_empty())?;
        let line = |notice: String| view! { <li>{words::clipped(&notice, 5000)}</li> };
        let alone = state.joined_file().map(|file| {
            button("Open it on its own", "Without the project that was open", move || {
                state.open_file(file.clone(), Purpose::Alone)
            })
        });
        Some(view! {
            <div class="notice news" role="status" data-testid="news">
                <ul tabindex="0">{notices.into_iter().map(line).collect_view()}</ul>
                {alone}
                {button("Dismiss", "Close this list", move || state.notices.write().clear())}
            </div>
        })
    };
    (move || out_of_date(state), notices)
}

fn out_of_date(state: State) -> Option<AnyView> {
    let OutOfDate { faults, .. } = state.schedule().out_of_date.clone()?;
    let board = state.board();
    let line = |pieces| view! { <li>{sentence(state, pieces)}</li> };
    let is_frozen =
        board.outline.frozen_until.is_some() && (faults.has(Code::PinConflict) || faults.has(Code::PinsUnmet));
    let unfreeze = is_frozen.then(|| {
        button("Unfreeze", "Free the frozen tasks", move || {
            state.edit_sheet(SheetEdit::typed(Table::Settings, "", Field::FrozenUntil, ""))
        })
    });
    let undo = state
        .step_name(Direction::Undo)
        .map(|_| button("Undo the last edit", "Take it back", move || state.undo_or_redo(Direction::Undo)));
    let notice = view! {
        <div class="notice faults" role="alert" data-testid="out-of-date">
            <div class="heading"><b>"Out of date: these are the last good dates. The project has no schedule until this is mended."</b>{unfreeze}{undo}</div>
            <ul tabindex="0">{is_frozen.then(|| view! { <li>"Frozen tasks count as pinned."</li> })}{board.with_names(faults.listed.iter().take(50)).into_iter().map(line).collect_view()}</ul>
        </div>
    };
    Some(notice.into_any())
}
