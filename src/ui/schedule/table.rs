//! The task table. Only the rows in view exist as elements.

use super::Sheet;
use crate::model::*;
use crate::ui::browser::wheel_travel;
use crate::ui::controls::Drag;
use crate::ui::state::State;
use crate::view::gantt::{HEADER_HEIGHT, ROW_HEIGHT, Row, Rows, Viewport};
use crate::view::{Board, Ink, Selection, Track, words};
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// Class and heading. The style sheet hides some while the table is narrow.
const COLUMNS: [(&str, &str); 9] = [
    ("id", "ID"),
    ("name", "Task"),
    ("place", "Workspace"),
    ("crew", "Crew"),
    ("date", "Start"),
    ("date", "Finish"),
    ("work", "Dur."),
    ("work float", "Float"),
    ("work done", "Done"),
];

/// Each row that has a line in the table, and where. In an overview those are a sample.
fn lines(view: &Viewport) -> Vec<(usize, f64)> {
    if view.row_height() >= ROW_HEIGHT {
        return view.visible_rows().map(|row| (row, view.y(row))).collect();
    }
    let tops = (0..(view.body_height() / ROW_HEIGHT) as usize).map(|line| HEADER_HEIGHT + line as f64 * ROW_HEIGHT);
    tops.filter_map(|top| Some((view.row_at(top + ROW_HEIGHT / 2.0)?, top))).collect()
}

fn cells(board: &Board, rows: &Rows, row: Row) -> [String; 9] {
    let (outline, tracking, timescale) = (&board.outline, &board.outline.tracking, board.outline.timescale);
    let (date, work) = (|instant| words::short_date(timescale, instant), |work| words::short_work(timescale, work));
    let text = |text: &str| words::clipped(text, 120);
    let percent = |share: f32| {
        if share > 0.0 {
            format!("{:.0}%", (100.0 * share).clamp(1.0, if share < 1.0 { 99.0 } else { 100.0 }))
        } else {
            String::new()
        }
    };
    let heading = |id: &str, name: &str, span: Span, [length, done]: [String; 2]| {
        [
            text(id),
            text(name),
            String::new(),
            String::new(),
            date(span.start),
            date(span.finish),
            length,
            String::new(),
            done,
        ]
    };
    match row {
        Row::Heading(group) => {
            heading("", rows.heading(board, group), rows.groups[group as usize].span, Default::default())
        }
        Row::Summary(summary) => {
            let span = board.plan.summary_spans[summary];
            let figures =
                [work(board.clock.between(span.start, span.finish)), percent(tracking.summaries_done[summary])];
            heading(tracking.summary_ids.of(summary), tracking.summary_names.of(summary), span, figures)
        }
        Row::Task(task) => {
            let (facts, span, track) = (&outline.tasks[task], board.whole_span(task), tracking.of(task));
            // Marked as P6 marks an actual date.
            let marked = |instant, is_actual: bool| date(instant) + if is_actual { " A" } else { "" };
            let duration = if track.is_some_and(Track::stretches) {
                board.clock.between(span.start, span.finish)
            } else {
                facts.duration
            };
            [
                text(outline.task_ids.of(task)),
                text(outline.task_names.of(task)),
                text(facts.workspace.get().map_or("", |place| outline.workspace_names.of(place))),
                text(facts.crew.get().map_or("", |crew| outline.crew_names.of(crew))),
                marked(span.start, track.and_then(Track::worked).is_some()),
                marked(span.finish, track.is_some_and(Track::is_finished)),
                if track.is_some_and(Track::is_elapsed) {
                    words::elapsed_days(duration) + "ed"
                } else {
                    work(duration)
                },
                board.plan.standings[task].slack().map(work).unwrap_or_default(),
                percent(track.map_or(0.0, |track| track.done)),
            ]
        }
    }
}

/// The row is drawn anew when it folds, so the new button is given the focus.
fn fold_button(sheet: Sheet, summary: SummaryId, name: &str) -> AnyView {
    let id = format!("fold-{}", summary.index());
    let again = id.clone();
    let fold = move |_| {
        sheet.fold_or_unfold(summary);
        let id = again.clone();
        request_animation_frame(move || {
            _ = document().get_element_by_id(&id).map(|button| button.unchecked_into::<web_sys::HtmlElement>().focus())
        });
    };
    let is_open = !sheet.folded.read_untracked().contains(&summary);
    view! {
        <button
            type="button" class="fold" id=id aria-label=name.to_string() aria-expanded=is_open.to_string()
            on:pointerdown=|event| event.stop_propagation() on:click=fold
        ></button>
    }
    .into_any()
}

#[component]
pub fn Table() -> impl IntoView {
    let (state, sheet, drag) = (State::get(), Sheet::get(), Drag::new());
    let lines = Memo::new(move |_| lines(&sheet.view.read()));
    let is_sample = Memo::new(move |_| sheet.view.read().row_height() < ROW_HEIGHT);
    let body = move || {
        let (board, rows, selection) = (state.board.get(), sheet.rows.get(), state.selection.get());
        let picked = state.picked.read();
        let line = |(index, top): (usize, f64)| {
            let (row, task) = (*rows.rows.get(index)?, rows.task_in(index));
            let colour = task
                .map(|task| Ink::of_crew(board.outline.tasks[task].crew.get()))
                .unwrap_or(Ink::Plain)
                .css_variable();
            let cell = |((class, _), text): ((&'static str, &str), String)| {
                let fold = if let (Row::Summary(summary), "name") = (row, class) {
                    Some(fold_button(sheet, summary, &text))
                } else {
                    None
                };
                view! { <div role="gridcell" class=class title=text.clone()>{fold}{text.clone()}</div> }
            };
            Some(view! {
                <div
                    role="row" id=format!("row-{index}") aria-rowindex=index + 2
                    aria-selected=task.is_some_and(|task| board.is_lit(task, selection) || picked.tasks.contains(&task)).to_string()
                    class:heading=task.is_none()
                    class:critical=task.is_some_and(|task: TaskId| board.plan.standings[task].is_critical())
                    style=format!("top: {top}px; --crew: var({colour}); --depth: {}", rows.depth(index))
                >
                    {COLUMNS.into_iter().zip(cells(&board, &rows, row)).map(cell).collect_view()}
                </div>
            })
        };
        lines.get().into_iter().filter_map(line).collect_view()
    };
    let active = move || match state.selection.get() {
        Selection::Task(task) => Some(format!("row-{}", sheet.rows.read().row_of(task))),
        _ => None,
    };
    let on_wheel = move |event: ev::WheelEvent| {
        if !event.ctrl_key() {
            event.prevent_default();
            sheet.view.update(|view| view.scroll([0.0, wheel_travel(&event)[1]]));
        }
    };
    let on_release = move |event: ev::PointerEvent| {
        if let Some([_, y]) = drag.release(&event).filter(|&[_, y]| y >= HEADER_HEIGHT) {
            let row = lines
                .get_untracked()
                .into_iter()
                .find(|&(_, top)| (top..top + ROW_HEIGHT).contains(&y))
                .map(|(row, _)| row);
            match row.filter(|_| event.ctrl_key() || event.meta_key() || event.shift_key()) {
                Some(row) => sheet.pick_row(row, event.shift_key()),
                None => sheet.select_row(row),
            }
        }
    };
    let heading = move |(class, title): (&'static str, &'static str)| {
        let title = move || if class == "name" && is_sample.get() { "Task (a sample)" } else { title };
        view! { <div role="columnheader" class=class>{title}</div> }
    };
    view! {
        <div
            class:progressed=move || state.board.read().outline.tracking.has_progress
            class:placeless=move || state.board.read().outline.boxes.is_empty()
            class="table" role="grid" tabindex="0" aria-label="Tasks" aria-activedescendant=active
            aria-rowcount=move || sheet.rows.read().rows.len() + 1
            on:wheel=on_wheel
            on:pointerdown=move |event| drag.press(&event)
            on:pointermove=move |event| drag.travel(&event).into_iter().for_each(|[_, down]| sheet.view.update(|view| view.scroll([0.0, -down])))
            on:pointerup=on_release
            on:dblclick=move |_| sheet.go_to_selection()
        >
            <div role="row" class="columns" aria-rowindex="1">{COLUMNS.map(heading)}</div>
            {body}
        </div>
    }
    .into_any()
}
