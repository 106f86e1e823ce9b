//! The task table, and the names that it suggests while a cell is typed.

use super::Gantt;
use crate::grid;
use crate::state::State;
use edit::sheet::Field;

use leptos::prelude::*;

use std::sync::Arc;
use view::gantt::Order;

/// A cell suggests this many names, since more would only slow the typing.
const MOST_SUGGESTED: usize = 500;

pub fn table(state: State, gantt: Gantt) -> AnyView {
    let sorted = Signal::derive(move || {
        if let Order::Column(field, is_falling) = gantt.order.get() { Some((field, is_falling)) } else { None }
    });
    grid::body(gantt.grid, "Tasks", sorted, move |field| {
        let outline = Arc::clone(&state.board_untracked().outline);
        let names: Box<dyn Iterator<Item = String>> = match field {
            Field::Workspace => Box::new(outline.boxes.ids().map(|place| outline.workspace_names.of(place).into())),
            Field::Crews => Box::new(outline.crews.iter().map(|&crew| outline.crew_names.of(crew).into())),
            _ => Box::new(edit::sheet::keywords_of(field).into_iter()),
        };
        names.take(MOST_SUGGESTED).collect()
    })
}
