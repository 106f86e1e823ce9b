//! The Schedule view's tools, which share one line with the tabs.

use super::Gantt;
use super::columns_menu::columns_menu;
use super::filter_menu::filter_menu;
use super::view_menu::view_menu;
use crate::controls::button;
use crate::menu::{menu, menu_item};
use crate::state::State;
use edit::sheet::values::{End, instant_text};
use edit::sheet::{Field, Rearrangement, SheetEdit, Table, UpdateStep};
use leptos::prelude::*;
use model::Instant;

fn edit_menu(state: State, gantt: Gantt) -> AnyView {
    let grid = gantt.grid;
    let item = move |label, keys, act: Box<dyn Fn()>| {
        menu_item(label, keys, move || {
            act();
            grid.focus();
        })
    };
    let arrange = move |how| Box::new(move || grid.rearrange(how));
    let unpin = move || {
        let cells =
            grid.marked_ids().into_iter().map(|row| (edit::sheet::Spot { row, field: Field::Start }, String::new()));
        state.edit_sheet(SheetEdit::Type {
            table: Table::Tasks,
            new_rows: Vec::new(),
            above: None,
            cells: cells.collect(),
        });
    };
    let freeze = move |is_on: bool| {
        let timescale = state.board_untracked().outline.timescale;
        let now = Instant(state.moment.get_untracked() as i64);
        let date = if timescale.is_dated() { now.day().midnight() } else { now };
        let text = if is_on { instant_text(timescale, date, End::First) } else { String::new() };
        state.edit_sheet(SheetEdit::typed(Table::Settings, "", Field::FrozenUntil, text));
    };
    let rule = || view! { <hr /> }.into_any();
    let items = vec![
        item("Add a row above", "Insert", Box::new(move || grid.insert_row())),
        item("Delete the rows", "Ctrl + Delete", Box::new(move || grid.delete_rows())),
        item("Indent", "Alt + Shift + →", arrange(Rearrangement::Indent)),
        item("Outdent", "Alt + Shift + ←", arrange(Rearrangement::Outdent)),
        item("Move up", "Alt + Shift + ↑", arrange(Rearrangement::Up)),
        item("Move down", "Alt + Shift + ↓", arrange(Rearrangement::Down)),
        item("Link the rows", "Ctrl + L", Box::new(move || grid.link_rows())),
        item("Unpin the rows", "", Box::new(unpin)),
        rule(),
        item("Fill down", "Ctrl + D", Box::new(move || grid.fill_down(false))),
        item("Fill down, counting on", "Ctrl + Shift + D", Box::new(move || grid.fill_down(true))),
        item("Empty the cells", "Delete", Box::new(move || grid.clear())),
        rule(),
        item("Update the progress…", "", Box::new(move || state.edit_sheet(SheetEdit::Update(UpdateStep::Begin)))),
        item("Freeze before the time cursor", "", Box::new(move || freeze(true))),
        item("Unfreeze", "", Box::new(move || freeze(false))),
    ];
    view! { <div class="commands">{menu("Edit", items)}</div> }.into_any()
}

fn search_box(gantt: Gantt) -> AnyView {
    let on_key = move |event: leptos::ev::KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | "ArrowDown") {
            event.prevent_default();
            gantt.select_by(isize::MIN);
            gantt.grid.focus();
        }
    };
    view! {
        <div class="sifting" role="search">
            <input
                type="search" node_ref=gantt.search placeholder="Search" aria-label="Search the tasks" dir="auto"
                title="Words in any cell, or in one column, as in crew:paint" prop:value=move || gantt.filter.read().words.clone()
                on:input=move |event| gantt.filter.write().words = event_target_value(&event) on:keydown=on_key
            />
        </div>
    }
    .into_any()
}

#[component]
pub fn ScheduleTools() -> impl IntoView {
    let state = State::get();
    let gantt = Gantt::get();
    view! {
        <div class="schedule-tools">
            {search_box(gantt)}
            {edit_menu(state, gantt)}
            {filter_menu(state, gantt)}
            {columns_menu(gantt)}
            {view_menu(state, gantt)}
            <div class="segments" role="group" aria-label="Zoom">
                {button("−", "Zoom out", move || gantt.zoom(Gantt::ZOOM_STEP.recip()))}
                {button("+", "Zoom in", move || gantt.zoom(Gantt::ZOOM_STEP))}
                {button("Fit dates", "Show the whole length of the project", move || gantt.view.update(|view| view.fit()))}
            </div>
        </div>
    }
    .into_any()
}
