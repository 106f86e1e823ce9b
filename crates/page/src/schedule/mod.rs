//! The Schedule view: the task table, the Gantt chart and the crew histogram.

mod chart;
mod columns_menu;
mod filter_menu;
mod folding;
mod gantt;
mod histogram;
mod layout;
mod panel;
mod saved_layouts;
mod status;
mod table;
mod task_rows;
mod tools;
mod view_menu;

pub use chart::{time_cursor, turn_wheel};
pub use gantt::Gantt;
pub use tools::ScheduleTools;

use super::controls::{PaneAt, pixels, splitter};
use super::grid::callout;
use crate::state::{State, Tab};
use leptos::prelude::*;

#[component]
pub fn ScheduleView() -> impl IntoView {
    let histogram_height = RwSignal::new(104.0);
    let state = State::get();
    let gantt = Gantt::get();
    let table_width = gantt.table_width;
    let is_on_show = Signal::derive(move || state.tab.get() == Tab::Schedule);
    let has_crews = Memo::new(move |_| !state.board().outline.crews.is_empty());
    let bar = move |row: usize| {
        let task = gantt.rows.read().task_in(row)?;
        if !gantt.has_dragged.get() {
            return None;
        }
        let x = gantt.view.read().x(state.board().plan.spans[task].start);
        Some(gantt.grid.columns.room.get() + x.max(0.0))
    };
    view! {
        <section
            class="schedule" class:stale=move || state.schedule().out_of_date.is_some() aria-label="Schedule" hidden=move || !is_on_show.get()
            style=("--table-width", pixels(table_width))
        >
            <div class="upper">
                {table::table(state, gantt)}
                {splitter("Width of the task table", PaneAt::Left, table_width)}
                <chart::GanttChart />
                {callout(gantt.grid, is_on_show, bar)}
            </div>
            {status::status_line(state, gantt)}
            <Show when=move || has_crews.get()>{splitter("Height of the crew histogram", PaneAt::Below, histogram_height)}</Show>
            <div class="lower" hidden=move || !has_crews.get() style:height=pixels(histogram_height)><histogram::Histogram /></div>
        </section>
    }
    .into_any()
}
