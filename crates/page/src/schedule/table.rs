//! The task table, and the names that it suggests while a cell is typed.

use super::Gantt;
use crate::grid;
use crate::state::State;
use edit::sheet::Field;
use leptos::prelude::*;
use model::Node;
use std::collections::BTreeSet;
use view::gantt::Order;

/// A cell suggests this many names, since more would only slow the typing.
const MOST_SUGGESTED: usize = 500;

pub fn table(state: State, gantt: Gantt) -> AnyView {
    let sorted = Signal::derive(move || {
        if let Order::Column(field, is_falling) = gantt.arrangement.read().order {
            Some((field, is_falling))
        } else {
            None
        }
    });
    grid::body(gantt.grid, "Tasks", sorted, move |field| {
        let board = state.board_untracked();
        let outline = &board.outline;
        let names: Box<dyn Iterator<Item = String>> = match field {
            Field::Workspace => Box::new(outline.boxes.ids().map(|place| outline.workspace_names.of(place).into())),
            Field::Crews => Box::new(outline.crews.iter().map(|&crew| outline.crew_names.of(crew).into())),
            Field::Code(_) => {
                let values = outline.tasks.ids().map(|task| board.cell(Node::Task(task), field));
                Box::new(BTreeSet::from_iter(values).into_iter().filter(|value| !value.is_empty()))
            }
            _ => Box::new(edit::sheet::keywords_of(field).into_iter()),
        };
        names.take(MOST_SUGGESTED).collect()
    })
}
