//! The bar over the table and the chart.

use super::Gantt;
use crate::controls::{button, picker, toggle};
use crate::menu::{menu, menu_item};
use crate::state::{Change, State};
use edit::sheet::values::{End, instant_text};
use edit::sheet::{Field, Rearrangement, SheetEdit, Table, UpdateStep};
use leptos::prelude::*;
use model::Instant;
use view::gantt::{Layers, Order, TaskFilter};
use view::words;

const FILTERS: [(TaskFilter, &str); 8] = [
    (TaskFilter::All, "All tasks"),
    (TaskFilter::Critical, "Critical"),
    (TaskFilter::Waiting, "Waiting"),
    (TaskFilter::Late, "Past deadline"),
    (TaskFilter::Pinned, "Pinned"),
    (TaskFilter::Unfinished, "Unfinished"),
    (TaskFilter::Unplaced, "With no place"),
    (TaskFilter::Due, "Due in the update"),
];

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

fn search_box(state: State, gantt: Gantt) -> AnyView {
    let found = move || {
        let rows = gantt.rows.get();
        let count = || (0..rows.rows.len()).filter_map(|row| rows.task_in(row)).count();
        gantt.filter.read().is_on().then(|| {
            format!(
                "{} of {}",
                model::limits::with_commas(count() as u64),
                words::counted(state.board().outline.tasks.len(), "task")
            )
        })
    };
    let on_key = move |event: leptos::ev::KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | "ArrowDown") {
            event.prevent_default();
            gantt.select_by(isize::MIN);
            gantt.grid.focus();
        }
    };
    let has_update = Memo::new(move |_| state.board().plan.update.is_some());
    Effect::new(move || {
        if !has_update.get() && gantt.filter.read().only == TaskFilter::Due {
            gantt.filter.write().only = TaskFilter::All;
        }
    });
    let filters = Signal::derive(move || {
        let offered = FILTERS.into_iter().filter(|&(only, _)| only != TaskFilter::Due || has_update.get());
        offered.map(|(only, label)| (only, label.into())).collect()
    });
    view! {
        <div class="field sifting" role="search">
            <input
                type="search" node_ref=gantt.search placeholder="Search" aria-label="Search the tasks" dir="auto"
                title="Words in any cell, or in one column, as in crew:paint" prop:value=move || gantt.filter.read().words.clone()
                on:input=move |event| gantt.filter.write().words = event_target_value(&event) on:keydown=on_key
            />
            {picker("Filter", filters, Signal::derive(move || gantt.filter.read().only), move |only| gantt.filter.write().only = only)}
            <span role="status">{found}</span>
        </div>
    }
    .into_any()
}

#[component]
pub fn ScheduleTools() -> impl IntoView {
    let state = State::get();
    let gantt = Gantt::get();
    let depth = Memo::new(move |_| {
        state.track(Change::Edit);
        if gantt.order.get() == Order::File { gantt.deepest() } else { 1 }
    });
    let levels = Signal::derive(move || {
        (1..depth.get()).map(|levels| (levels, levels.to_string())).chain([(u32::MAX, "All".into())]).collect()
    });
    let has_travel = Memo::new(move |_| !state.board().outline.travelling.is_empty());
    let has_baseline = Memo::new(move |_| state.board().outline.tracking.baseline.is_some());
    let orders = [
        (Order::Start, "By start"),
        (Order::File, "As in the file"),
        (Order::Crew, "By crew"),
        (Order::Workspace, "By workspace"),
        (Order::Slip, "By delay"),
    ];
    let orders = Signal::derive(move || {
        let offered = orders.into_iter().filter(|&(order, _)| order != Order::Slip || has_baseline.get());
        let own = if let order @ Order::Column(field, _) = gantt.order.get() {
            Some((order, format!("By {}", field.heading().to_lowercase())))
        } else {
            None
        };
        offered.map(|(order, label)| (order, label.into())).chain(own).collect()
    });
    let layer = move |label, hint, switch: fn(&mut Layers) -> &mut bool| {
        let is_on = Signal::derive(move || *switch(&mut gantt.layers.get()));
        toggle(label, hint, is_on, move || gantt.layers.update(|layers| *switch(layers) ^= true))
    };
    let is_overview = Memo::new(move |_| gantt.view.read().is_overview);
    let layers = view! {
        <div class="layers" on:click=|event| event.stop_propagation() role="group" aria-label="Layers">
            {layer("Links", "Solid arrows", |layers| &mut layers.links)}
            {move || has_travel.get().then(|| layer("Crew moves", "Dashed lines, in the crew's colour", |layers| &mut layers.moves))}
            {layer("Critical chain", "Underlined: any slip here delays the finish or a deadline", |layers| &mut layers.critical)}
            {layer("Float", "How far each task could slip", |layers| &mut layers.float)}
            {move || has_baseline.get().then(|| layer("Baseline", "A thin bar at the dates in the file, where they differ", |layers| &mut layers.baseline))}
        </div>
    };
    view! {
        <div class="schedule-tools">
            {edit_menu(state, gantt)}
            {search_box(state, gantt)}
            {picker("Rows", orders, gantt.order.into(), move |order| gantt.order.set(order))}
            {move || (depth.get() > 1).then(|| picker("Levels", levels, gantt.levels.into(), move |levels| gantt.show_levels(levels)))}
            {menu("Show", vec![layers.into_any()])}
            <div class="field" role="group" aria-label="Zoom">
                <div class="segments">
                    {button("−", "Zoom out", move || gantt.zoom(Gantt::ZOOM_STEP.recip()))}
                    {button("+", "Zoom in", move || gantt.zoom(Gantt::ZOOM_STEP))}
                    {button("Fit dates", "Show the whole length of the project", move || gantt.view.update(|view| view.fit()))}
                </div>
                {toggle("All rows", "Squeeze every row into view", is_overview.into(), move || gantt.set_overview(!is_overview.get_untracked()))}
            </div>
        </div>
    }
    .into_any()
}
