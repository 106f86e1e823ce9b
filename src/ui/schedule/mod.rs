//! The Schedule view: the task table, the Gantt chart and the crew histogram.

mod chart;
mod histogram;
mod sheet;
mod table;

pub use sheet::Sheet;

use super::controls::{PaneAt, button, picker, pixels, splitter, toggle};
use super::state::{State, Tab};
use crate::view::gantt::{Layers, Order};
use leptos::prelude::*;
use std::sync::Arc;

#[component]
pub fn ScheduleView() -> impl IntoView {
    let (table_width, histogram_height) = (RwSignal::new(400.0), RwSignal::new(104.0));
    let state = State::get();
    // An imported schedule's names are long and indented, and it is known by its IDs.
    let id_width = Memo::new(move |_| {
        let outline = Arc::clone(&state.board.read().outline);
        let letters = outline.tasks.ids().take(5000).map(|task| outline.task_ids.of(task).chars().count()).max();
        12.0 + 8.0 * letters.unwrap_or(0).clamp(2, 14) as f64
    });
    let width = Memo::new(move |_| match &state.board.read().outline.tracking {
        tracking if tracking.has_progress => 550.0 + id_width.get(),
        tracking if tracking.baseline.is_some() || !tracking.entries.is_empty() => 495.0 + id_width.get(),
        _ => 400.0,
    });
    Effect::new(move || table_width.set(width.get()));
    view! {
        <section class="schedule" aria-label="Schedule" hidden=move || state.tab.get() != Tab::Schedule style=("--table-width", pixels(table_width)) style=("--id-width", move || format!("{}px", id_width.get()))>
            <ScheduleTools />
            <div class="upper">
                <table::Table />
                {splitter("Width of the task table", PaneAt::Left, table_width)}
                <chart::GanttChart />
            </div>
            {splitter("Height of the crew histogram", PaneAt::Below, histogram_height)}
            <div class="lower" style:height=pixels(histogram_height)><histogram::Histogram /></div>
        </section>
    }
    .into_any()
}

#[component]
fn ScheduleTools() -> impl IntoView {
    let (state, sheet) = (State::get(), Sheet::get());
    let depth = Memo::new(move |_| {
        state.opened.track();
        if sheet.order.get() == Order::File { sheet.deepest() } else { 1 }
    });
    let levels = Signal::derive(move || {
        (1..depth.get()).map(|levels| (levels, levels.to_string())).chain([(u32::MAX, "All".into())]).collect()
    });
    let has_travel = Memo::new(move |_| !state.board.read().outline.travelling.is_empty());
    let has_baseline = Memo::new(move |_| state.board.read().outline.tracking.baseline.is_some());
    let orders = [
        (Order::Start, "By start"),
        (Order::File, "As in the file"),
        (Order::Crew, "By crew"),
        (Order::Workspace, "By workspace"),
        (Order::Slip, "By delay"),
    ];
    let orders = Signal::derive(move || {
        let offered = orders.into_iter().filter(|&(order, _)| order != Order::Slip || has_baseline.get());
        offered.map(|(order, label)| (order, label.into())).collect()
    });
    let layer = move |label, hint, switch: fn(&mut Layers) -> &mut bool| {
        let is_on = Signal::derive(move || *switch(&mut sheet.layers.get()));
        toggle(label, hint, is_on, move || sheet.layers.update(|layers| *switch(layers) ^= true))
    };
    let is_overview = Memo::new(move |_| sheet.view.read().is_overview);
    view! {
        <div class="schedule-tools">
            {picker("Rows", orders, sheet.order.into(), move |order| sheet.order.set(order))}
            {move || (depth.get() > 1).then(|| picker("Levels", levels, sheet.levels.into(), move |levels| sheet.show_levels(levels)))}
            <div class="field layers" role="group" aria-label="Layers">
                <span aria-hidden="true">"Show"</span>
                {layer("Links", "Solid arrows", |layers| &mut layers.links)}
                {move || has_travel.get().then(|| layer("Crew moves", "Dashed lines, in the crew's colour", |layers| &mut layers.moves))}
                {layer("Critical chain", "Underlined: any slip here delays the finish or a deadline", |layers| &mut layers.critical)}
                {layer("Float", "How far each task could slip", |layers| &mut layers.float)}
                {move || has_baseline.get().then(|| layer("Baseline", "A thin bar at the dates in the file, where they differ", |layers| &mut layers.baseline))}
            </div>
            <div class="field" role="group" aria-label="Zoom">
                <span aria-hidden="true">"Zoom"</span>
                <div class="segments">
                    {button("−", "Zoom out", move || sheet.zoom(Sheet::ZOOM_STEP.recip()))}
                    {button("+", "Zoom in", move || sheet.zoom(Sheet::ZOOM_STEP))}
                    {button("Fit dates", "Show the whole length of the project", move || sheet.view.update(|view| view.fit()))}
                </div>
                {toggle("All rows", "Squeeze every row into view", is_overview.into(), move || sheet.set_overview(!is_overview.get_untracked()))}
            </div>
        </div>
    }
    .into_any()
}
