//! Sentences and lists of facts, in which each name is a link that selects its item.

use crate::state::{State, Tab};
use leptos::prelude::*;
use view::Piece;
use view::Selection;

/// The most tasks listed for a workspace, and the most moves listed for a task.
pub const MOST_LISTED: usize = 40;

pub fn sentence(state: State, pieces: Vec<Piece>) -> AnyView {
    let piece = move |(text, target): Piece| match target {
        Selection::Nothing => text.into_any(),
        _ => {
            let select = move |event: leptos::ev::MouseEvent| {
                event.prevent_default();
                state.selection.set(target);
                if matches!(target, Selection::Calendar(_)) {
                    state.tab.set(Tab::Project);
                }
            };
            view! { <a href="#" on:click=select><bdi>{text}</bdi></a> }.into_any()
        }
    };
    pieces.into_iter().map(piece).collect_view().into_any()
}

pub fn facts(state: State, rows: Vec<(&str, Vec<Piece>)>) -> AnyView {
    let row = move |(term, pieces): (&str, _)| view! { <dt>{term.to_string()}</dt><dd>{sentence(state, pieces)}</dd> };
    view! { <dl>{rows.into_iter().map(row).collect_view()}</dl> }.into_any()
}

/// Makes rows of facts, of which only the first carries the term.
pub fn headed(
    term: &'static str,
    rows: impl Iterator<Item = Vec<Piece>>,
) -> impl Iterator<Item = (&'static str, Vec<Piece>)> {
    std::iter::once(term).chain(std::iter::repeat("")).zip(rows)
}
