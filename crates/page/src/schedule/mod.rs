//! The Schedule view: the task table, the Gantt chart and the crew histogram.

mod chart;
mod gantt;
mod histogram;
mod table;
mod task_rows;
mod tools;

pub use chart::{time_cursor, turn_wheel};
pub use gantt::Gantt;
pub use tools::ScheduleTools;

use super::controls::{PaneAt, pixels, splitter};
use super::grid::callout;
use crate::state::{Change, State, Tab};
use edit::sheet::Field;
use leptos::prelude::*;
use std::sync::Arc;
use view::lettering;

/// The width of the " A" that follows an actual date.
const ACTUAL_MARK: f64 = 14.0;
/// How much wider the table's type is than the charts', with room for a wide typeface.
const TYPE_SCALE: f64 = 1.2;

#[component]
pub fn ScheduleView() -> impl IntoView {
    let table_width = RwSignal::new(400.0);
    let histogram_height = RwSignal::new(104.0);
    let state = State::get();
    let gantt = Gantt::get();
    let has_room_for_marks = StoredValue::new(false);
    Effect::new(move || {
        state.track(Change::Opening);
        let outline = Arc::clone(&state.board_untracked().outline);
        let widest =
            outline.tasks.ids().take(5000).map(|task| lettering::width(outline.task_ids.of(task))).fold(0.0, f64::max);
        // An imported schedule's names are long and indented, and it is known by its IDs.
        let is_imported = outline.tracking.baseline.is_some() || !outline.tracking.entries.is_empty();
        let id = (12.0 + TYPE_SCALE * widest).ceil().clamp(36.0, if is_imported { 130.0 } else { 72.0 });
        has_room_for_marks.set_value(outline.tracking.has_progress);
        let name = if is_imported { 230.0 } else { 156.0 };
        let date = 72.0 + if outline.tracking.has_progress { ACTUAL_MARK } else { 0.0 };
        for (field, width) in [(Field::Id, id), (Field::Name, name), (Field::Start, date + 6.0), (Field::Finish, date)]
        {
            gantt.grid.columns.resize(field, |_| width);
        }
        table_width.set(id + name + 2.0 * date + if outline.tasks.is_empty() { 298.0 } else { 68.0 });
    });
    Effect::new(move || {
        if state.board().outline.tracking.has_progress && !has_room_for_marks.get_value() {
            has_room_for_marks.set_value(true);
            for field in [Field::Start, Field::Finish] {
                gantt.grid.columns.resize(field, |width| width + ACTUAL_MARK);
            }
            *table_width.write() += 2.0 * ACTUAL_MARK;
        }
    });
    let is_on_show = Signal::derive(move || state.tab.get() == Tab::Schedule);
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
            {splitter("Height of the crew histogram", PaneAt::Below, histogram_height)}
            <div class="lower" style:height=pixels(histogram_height)><histogram::Histogram /></div>
        </section>
    }
    .into_any()
}
