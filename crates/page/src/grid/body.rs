//! A table's elements, and what the pointer and the clipboard do there.

use super::columns::Placed;
use super::grid_state::Typing;
use super::line::line;
use super::{Grid, GridEvent};
use crate::browser::{pointer_in, watch_size, wheel_travel};
use crate::controls::{Drag, drag_view, scroll_bar};
use crate::memos::transient_memo;
use edit::sheet::{Field, Table};
use leptos::prelude::*;
use leptos::{ev, html};
use view::gantt::{HEADER_HEIGHT, ROW_HEIGHT, Viewport};
use view::grid::Position;
use view::words;
use wasm_bindgen::JsCast;

/// A swipe or a turn of the wheel scrolls one column for each this many pixels.
const PIXELS_PER_COLUMN: f64 = 80.0;
/// Rows are placed from the start of their block, since browsers cannot place anything millions of pixels away.
const ROWS_PER_BLOCK: usize = 4096;

/// The most rows that can be in view at once.
fn slots(view: &Viewport) -> usize {
    view.row_count.min((view.body_height() / ROW_HEIGHT) as usize + 2)
}

/// Each row that has a line in the table, and where. In an overview those are a sample.
fn lines(view: &Viewport) -> Vec<(usize, f64)> {
    if view.row_height() >= ROW_HEIGHT {
        // One may lie below the edge, which costs less than emptying its line and filling it again.
        let rows = (view.visible_rows().start..view.row_count).take(slots(view));
        return rows.map(|row| (row, view.y(row))).collect();
    }
    let tops = (0..(view.body_height() / ROW_HEIGHT) as usize).map(|line| HEADER_HEIGHT + line as f64 * ROW_HEIGHT);
    tops.filter_map(|top| Some((view.row_at(top + ROW_HEIGHT / 2.0)?, top))).collect()
}

/// Where the block of the rows in view begins. They scroll as one with it.
fn block_top(view: &Viewport) -> f64 {
    let first = view.visible_rows().start / ROWS_PER_BLOCK * ROWS_PER_BLOCK;
    if view.row_height() >= ROW_HEIGHT { view.y_of_level(first as f64) } else { 0.0 }
}

/// `sorted` is the column that the rows go by, with whether the largest come first. `suggestions` are offered while
/// typing.
pub fn body(
    grid: Grid,
    name: &'static str,
    sorted: Signal<Option<(Field, bool)>>,
    suggestions: impl Fn(Field) -> Vec<String> + Send + Sync + 'static,
) -> AnyView {
    let root = NodeRef::<html::Div>::new();
    let drag = Drag::new();
    root.on_load(move |root| watch_size(&root, move |[width, _]| grid.columns.room.set(width)));
    let lines = Memo::new(move |_| lines(&grid.view.read()));
    let placed = Memo::new(move |_| grid.columns.placed());
    let cell_at = move |[x, y]: [f64; 2]| -> Option<Position> {
        let row = lines.read().iter().rev().find(|line| line.1 <= y).filter(|line| y < line.1 + ROW_HEIGHT)?.0;
        Some([row, placed.read().iter().rev().find(|placed| placed.left <= x.max(0.0))?.column])
    };
    let under = move |event: &web_sys::MouseEvent| {
        untrack(|| cell_at(Some(pointer_in(event)).filter(|at| at[1] >= HEADER_HEIGHT)?))
    };
    let is_filling = StoredValue::new(false);
    let on_press = move |event: ev::PointerEvent| {
        drag.press(&event);
        let target = event.target().map(JsCast::unchecked_into::<web_sys::Element>);
        is_filling.set_value(target.is_some_and(|target| target.class_name() == "fill-handle"));
        if is_filling.get_value() {
            return untrack(|| grid.hold_top_row());
        }
        if event.pointer_type() != "touch"
            && let Some(at) = under(&event)
        {
            untrack(|| grid.click(at, &event));
        }
    };
    let rest = StoredValue::new(0.0);
    let scroll_across = move |columns: f64| {
        let total = rest.get_value() + columns;
        rest.set_value(total.fract());
        grid.columns.scroll_by(total as isize);
    };
    let on_move = move |event: ev::PointerEvent| match drag.travel(&event) {
        Some([across, down]) if event.pointer_type() == "touch" && !is_filling.get_value() => {
            if across.abs() > down.abs() {
                scroll_across(-across / PIXELS_PER_COLUMN);
            } else {
                grid.view.update(|view| drag_view(view, &event, [0.0, down]));
            }
        }
        Some(_) if is_filling.get_value() || !event.ctrl_key() && !event.meta_key() => untrack(|| {
            let [_, y] = pointer_in(&event);
            let [row, column] = grid.cursor.get().at;
            let beyond = [if y < HEADER_HEIGHT { row.saturating_sub(1) } else { row + 1 }, column];
            let to = under(&event).unwrap_or(beyond);
            let top = grid.cursor.get().anchor[0];
            grid.go(if is_filling.get_value() { [to[0].max(top), column] } else { to }, true);
        }),
        _ => {}
    };
    let on_release = move |event: ev::PointerEvent| {
        let is_tap = drag.release(&event).is_some() && event.pointer_type() == "touch";
        if is_filling.try_update_value(std::mem::take) == Some(true) {
            if untrack(|| grid.range().rows().count()) > 1 {
                grid.fill_down(event.ctrl_key() || event.meta_key());
            }
            return;
        }
        if is_tap && let Some(at) = under(&event) {
            untrack(|| grid.click(at, &event));
        }
    };
    let on_wheel = move |event: ev::WheelEvent| {
        let [across, down] = wheel_travel(&event);
        if event.ctrl_key() {
            return;
        } else if event.shift_key() || across.abs() > down.abs() {
            scroll_across((across + down) / PIXELS_PER_COLUMN)
        } else {
            grid.view.update(|view| view.scroll([0.0, down]))
        }
        event.prevent_default();
    };
    let is_in_editor =
        |event: &web_sys::Event| event.target().is_some_and(|target| target.has_type::<web_sys::HtmlInputElement>());
    // The elements stay. Each keeps its row for as long as that is in view, so a scroll rewrites only those that come
    // in.
    let slots = Memo::new(move |_| slots(&grid.view.read()));
    let block_top = Memo::new(move |_| block_top(&grid.view.read()));
    let line_in = move |slot: usize| {
        let lines = lines.read();
        let slots = slots.get().max(1);
        let (row, top) = lines.get((slot + slots - lines.first()?.0 % slots) % slots)?;
        Some((*row, (top - block_top.get()).round()))
    };
    let faulty = Memo::new(move |_| grid.faulty_cell().map(|fault| fault.0));
    let row_in = move |slot| line(grid, transient_memo(move || line_in(slot)), placed, faulty);
    let corner = move || {
        let row = *grid.range().rows().end();
        let column = *grid.range().columns().end();
        let top = lines.read().iter().find(|line| line.0 == row && row + 1 < grid.row_count()).map(|line| line.1);
        let right = placed.read().iter().find(|placed| placed.column == column).map(|at| at.left + at.width);
        top.zip(right)
            .map_or("display: none".into(), |(top, right)| format!("top: {}px; left: {right}px", top + ROW_HEIGHT))
    };
    let count = Memo::new(move |_| grid.columns.count());
    view! {
        <div class="table" node_ref=root>
            <div
                role="grid" tabindex="-1" aria-label=name aria-multiselectable="true"
                aria-rowcount=move || grid.row_count() + 1 aria-colcount=move || count.get()
                on:wheel=on_wheel on:pointerdown=on_press on:pointermove=on_move on:pointerup=on_release
                on:mousedown=move |event| if !is_in_editor(&event) { event.prevent_default() }
                on:dblclick=move |event| if under(&event).is_some() { untrack(|| grid.start_typing(Typing::Within)) }
            >
                <div role="row" class="columns" aria-rowindex="1">
                    <For each=move || placed.get().into_iter().map(|placed| (placed.column, placed.field)) key=|&column| column children=move |column| heading(grid, column, placed, sorted) />
                </div>
                <div role="rowgroup" style:transform=move || format!("translateY({}px)", block_top.get().round())>
                    <For each=move || 0..slots.get() key=|&slot| slot children=row_in />
                </div>
                <i class="fill-handle" aria-hidden="true" title="Drag down to fill, with Ctrl to count on" style=corner></i>
            </div>
            {editor(grid, lines, placed, suggestions)}
            {scroll_bar(0, Signal::derive(move || grid.columns.shares()), move |share| scroll_across(share * count.get_untracked() as f64))}
            <span class="way-out" tabindex="-1"></span>
        </div>
    }
    .into_any()
}

impl Grid {
    fn click(self, at: Position, event: &ev::PointerEvent) {
        self.commit(false);
        if self.table == Table::Tasks && (event.ctrl_key() || event.meta_key()) {
            return self.on_event.run(GridEvent::Pick(at[0], event.shift_key()));
        }
        self.home_column.set_value(None);
        self.focus();
        self.go(at, event.shift_key());
    }
}

fn heading(
    grid: Grid,
    (column, field): (usize, Field),
    placed: Memo<Vec<Placed>>,
    sorted: Signal<Option<(Field, bool)>>,
) -> AnyView {
    let drag = Drag::new();
    let place = transient_memo(move || {
        placed
            .read()
            .iter()
            .find(|placed| placed.column == column)
            .map(|at| format!("left: {}px; width: {}px", at.left, at.width))
    });
    let order = transient_memo(move || {
        sorted.get().filter(|sorted| sorted.0 == field).map(|sorted| if sorted.1 { "descending" } else { "ascending" })
    });
    let title = transient_memo(move || {
        if field == Field::Name && grid.view.read().row_height() < ROW_HEIGHT {
            "Name (a sample)".to_string()
        } else {
            grid.source.read().heading(field).into()
        }
    });
    view! {
        <div role="columnheader" class:amount=field.is_amount() aria-colindex=column + 1 aria-sort=move || order.get() style=move || place.get().unwrap_or_default() on:pointerdown=|event| event.stop_propagation()>
            <button type="button" tabindex="-1" title=field.hint() disabled=grid.table != Table::Tasks on:click=move |_| grid.on_event.run(GridEvent::Sort(field))>{title}</button>
            <i
                on:pointerdown=move |event| drag.press(&event)
                on:pointermove=move |event| if let Some([across, _]) = drag.travel(&event) { grid.columns.widen(column, across); }
                on:pointerup=move |event| _ = drag.release(&event)
            ></i>
        </div>
    }
    .into_any()
}

/// One input lies over the current cell and has the focus, unseen until something is typed.
fn editor(
    grid: Grid,
    lines: Memo<Vec<(usize, f64)>>,
    placed: Memo<Vec<Placed>>,
    suggestions: impl Fn(Field) -> Vec<String> + Send + Sync + 'static,
) -> AnyView {
    let field = Memo::new(move |_| grid.field(grid.cursor.read().at[1]));
    let is_typing = Memo::new(move |_| grid.typing.get().is_some());
    let place = move || {
        let [row, column] = grid.cursor.read().at;
        let top = lines.read().iter().find(|line| line.0 == row).map_or(HEADER_HEIGHT, |line| line.1);
        let (left, width) =
            placed.read().iter().find(|placed| placed.column == column).map_or((0.0, 80.0), |at| (at.left, at.width));
        let width = width.max(140.0).min(grid.columns.room.get());
        format!("top: {top}px; left: {}px; width: {width}px", left.min(grid.columns.room.get() - width))
    };
    let label = move || {
        let cursor = grid.cursor.get();
        let name = grid.columns.name_column();
        let row = if cursor.is_on_blank {
            format!("a new {}", grid.table.noun())
        } else {
            words::clipped(&grid.text([cursor.at[0], name]), 80)
        };
        format!("{} cell of {row}", grid.source.read().heading(field.get()))
    };
    let offered = Memo::new(move |_| if is_typing.get() { suggestions(field.get()) } else { Vec::new() });
    let list = format!("{}-suggestions", grid.table.noun());
    let list_id = list.clone();
    // While typing, the clipboard works as in any input.
    let clipboard = move |event: &web_sys::Event| {
        if is_typing.get_untracked() {
            return None;
        }
        let data = event.unchecked_ref::<web_sys::ClipboardEvent>().clipboard_data()?;
        event.prevent_default();
        Some(data)
    };
    let copy = move |event: &web_sys::Event| {
        clipboard(event).map(|data| data.set_data("text/plain", &untrack(|| grid.copy())))
    };
    view! {
        <input
            type="text" node_ref=grid.input class="editor" class:resting=move || !is_typing.get() style=place dir="auto" autocomplete="off" spellcheck="false"
            aria-label=label inputmode=move || if is_typing.get() { "text" } else { "none" } list=move || (!offered.read().is_empty()).then(|| list_id.clone())
            on:keydown=move |event| grid.on_key(&event)
            on:input=move |_| untrack(|| grid.start_typing(Typing::Over))
            on:focus=move |_| untrack(|| grid.refresh_input())
            on:blur=move |_| if !grid.typing.is_disposed() { untrack(|| grid.commit(false)) }
            on:copy=move |event| _ = copy(&event)
            on:cut=move |event| if copy(&event).is_some() { untrack(|| grid.cut()); }
            on:paste=move |event| if let Some(text) = clipboard(&event).and_then(|data| data.get_data("text/plain").ok()) { untrack(|| grid.paste(&text)); }
        />
        <datalist id=list>{move || offered.get().into_iter().map(|text| view! { <option value=text></option> }).collect_view()}</datalist>
        <p class="hint" hidden=move || !is_typing.get()>{move || format!("{}.", field.get().hint())}</p>
    }
    .into_any()
}
