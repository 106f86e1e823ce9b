//! The View menu: how the rows are sorted, grouped and coloured, and what the chart shows.

use super::Gantt;
use super::panel::Panel;
use crate::controls::{button, picker, toggle};
use crate::state::{Change, State};
use edit::sheet::Field;
use leptos::prelude::*;
use view::gantt::{Layers, Order};

fn sort_picker(gantt: Gantt, has_baseline: Memo<bool>) -> AnyView {
    let orders = Signal::derive(move || {
        let mut orders = vec![(Order::File, "As in the file".into()), (Order::Start, "Start".into())];
        if has_baseline.get() {
            orders.push((Order::Slip, "Delay, largest first".into()));
        }
        let columns = gantt.offered.get().into_iter().filter(|column| column.0 != Field::Start);
        orders.extend(columns.map(|(field, heading)| (Order::Column(field, false), heading)));
        orders
    });
    // The column that the rows go by, with whether they are reversed.
    let sorted = move || match gantt.arrangement.read().order {
        Order::Start => Some((Field::Start, false)),
        Order::Column(field, is_falling) => Some((field, is_falling)),
        Order::File | Order::Slip => None,
    };
    let chosen = Signal::derive(move || match sorted() {
        Some((Field::Start, _)) => Order::Start,
        Some((field, _)) => Order::Column(field, false),
        None => gantt.arrangement.read().order,
    });
    let reverse = move |_| {
        if let Some((field, is_falling)) = untrack(sorted) {
            gantt.arrange(|own| own.order = Order::Column(field, !is_falling));
        }
    };
    let is_falling = move || sorted().is_some_and(|sorted| sorted.1);
    view! {
        <div class="sorting">
            {picker("Sort by", orders, chosen, move |order| gantt.arrange(|own| own.order = order))}
            <button
                type="button" class="icon" aria-label="Largest first" title="Largest first" disabled=move || sorted().is_none()
                aria-pressed=move || is_falling().to_string() on:click=reverse
            >
                {move || if is_falling() { "▼" } else { "▲" }}
            </button>
        </div>
    }
    .into_any()
}

/// The columns to choose from, after a choice of none that has this label.
fn columns_or(gantt: Gantt, none: &'static str) -> Signal<Vec<(Option<Field>, String)>> {
    Signal::derive(move || {
        let columns = gantt.offered.get().into_iter().map(|(field, heading)| (Some(field), heading));
        [(None, none.into())].into_iter().chain(columns).collect()
    })
}

fn folding(state: State, gantt: Gantt) -> AnyView {
    let depth = Memo::new(move |_| {
        state.track(Change::Edit);
        if gantt.arrangement.get().shows_outline() { gantt.deepest() } else { 1 }
    });
    let levels = Signal::derive(move || {
        (1..depth.get()).map(|levels| (levels, levels.to_string())).chain([(u32::MAX, "All".into())]).collect()
    });
    view! {
        <div hidden=move || depth.get() == 1>
            {picker("WBS levels", levels, gantt.levels.into(), move |levels| gantt.show_levels(levels))}
        </div>
        <div class="field" hidden=move || gantt.arrangement.read().group.is_none()>
            <span>"Groups"</span>
            <div class="segments">
                {button("Fold all", "Show only the groups' headings", move || gantt.fold_all_groups(true))}
                {button("Unfold all", "Show the tasks of every group", move || gantt.fold_all_groups(false))}
            </div>
        </div>
    }
    .into_any()
}

pub fn view_menu(state: State, gantt: Gantt) -> AnyView {
    let has_travel = Memo::new(move |_| !state.board().outline.travelling.is_empty());
    let has_baseline = Memo::new(move |_| state.board().outline.tracking.baseline.is_some());
    let is_overview = Memo::new(move |_| gantt.view.read().is_overview);
    let layer = move |label, hint, switch: fn(&mut Layers) -> &mut bool| {
        let is_on = Signal::derive(move || *switch(&mut gantt.layers.get()));
        toggle(label, hint, is_on, move || gantt.layers.update(|layers| *switch(layers) ^= true))
    };
    let group = Signal::derive(move || gantt.arrangement.read().group);
    let colour = Signal::derive(move || gantt.arrangement.read().colour);
    let colours = columns_or(gantt, "Crew");
    let colours = Signal::derive(move || colours.get().into_iter().filter(|own| own.0 != Some(Field::Crews)).collect());
    let set_colour = move |field: Option<Field>| {
        gantt.arrange(|own| own.colour = field);
        // Colour must not be the only way to tell a task's value.
        if let Some(field) = field {
            gantt.show_column(field);
        }
    };
    let controls = view! {
        {picker("Group by", columns_or(gantt, "Nothing"), group, move |field| gantt.arrange(|own| own.group = field))}
        {sort_picker(gantt, has_baseline)}
        {picker("Colour by", colours, colour, set_colour)}
        {folding(state, gantt)}
        <hr />
        <div class="layers" role="group" aria-label="Layers">
            {layer("Links", "Solid arrows", |layers| &mut layers.links)}
            {move || has_travel.get().then(|| layer("Crew moves", "Dashed lines, in the crew's colour", |layers| &mut layers.moves))}
            {layer("Critical path", "Any slip here delays the finish or a deadline", |layers| &mut layers.critical)}
            {layer("Float", "How far each task could slip", |layers| &mut layers.float)}
            {move || has_baseline.get().then(|| layer("Baseline", "A thin bar at the dates in the file, where they differ", |layers| &mut layers.baseline))}
            <hr />
            {toggle("All rows", "Squeeze every row into view", is_overview.into(), move || gantt.set_overview(!is_overview.get_untracked()))}
        </div>
    };
    Panel::new().menu("View", "view-options", controls.into_any(), Vec::new())
}
