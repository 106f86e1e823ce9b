//! The names of a timeline's rows. Only those in view exist as elements.

use super::{Content, RowHeader, Timeline, TimelineLabels, swatch};
use crate::browser::{pointer_in, wheel_travel};
use crate::memos::transient_memo;
use leptos::ev;
use leptos::prelude::*;
use std::sync::Arc;
use view::gantt::HEADER_HEIGHT;
use view::lettering::legible;
use view::words::clipped;

/// In rows thinner than this many pixels, only some have their name.
const LEAST_HEIGHT: f64 = 11.5;

pub fn heads(timeline: Timeline, labels: &'static TimelineLabels, content: StoredValue<Arc<dyn Content>>) -> AnyView {
    let view = timeline.view;
    let active = RwSignal::new(None::<usize>);
    let lines = Memo::new(move |_| {
        let view = view.get();
        let rows = if timeline.is_open.get() { view.named_rows(LEAST_HEIGHT) } else { Vec::new() };
        let line =
            |(row, top)| Some((row, top, view.row_height().max(LEAST_HEIGHT), content.read_value().header(row)?));
        rows.into_iter().filter_map(line).collect::<Vec<_>>()
    });
    let id = move |row: usize| format!("{}-row-{row}", labels.id);
    let line = move |row: usize| {
        let own = transient_memo(move || lines.read().iter().find(|line| line.0 == row).cloned().unwrap_or_default());
        line(id(row), own, transient_memo(move || active.get() == Some(row)))
    };
    let pick = move |row: usize| {
        let row = untrack(|| content.read_value().pick(row));
        active.set(Some(row));
        timeline.change_view(|view| view.reveal_row(row));
    };
    let on_click = move |event: ev::MouseEvent| {
        let y = pointer_in(&event)[1];
        let row = lines.read_untracked().iter().find(|line| (line.1..line.1 + line.2).contains(&y)).map(|line| line.0);
        if let Some(row) = row
            && y >= HEADER_HEIGHT
        {
            pick(row);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let view = view.get_untracked();
        let page = view.visible_rows().len().max(2) as isize - 1;
        let step = match event.key().as_str() {
            "ArrowUp" => -1,
            "ArrowDown" => 1,
            "PageUp" => -page,
            "PageDown" => page,
            "Home" => isize::MIN,
            "End" => isize::MAX,
            _ => return,
        };
        event.prevent_default();
        let from = active.get_untracked().or((step == isize::MAX).then_some(0));
        let row = from.map_or(view.visible_rows().start, |row| row.saturating_add_signed(step));
        if let Some(last) = view.row_count.checked_sub(1) {
            pick(row.min(last));
        }
    };
    let on_wheel = move |event: ev::WheelEvent| {
        if !event.ctrl_key() {
            event.prevent_default();
            timeline.change_view(|view| view.scroll([0.0, wheel_travel(&event)[1]]));
        }
    };
    let is_sample = Memo::new(move |_| view.read().row_height() < LEAST_HEIGHT);
    let column = move |(position, &(title, hint)): (usize, &(&'static str, &'static str))| {
        view! { <div role="columnheader" title=hint>{title}{move || (position == 0 && is_sample.get()).then_some(" (a sample)")}</div> }
    };
    view! {
        <div
            class="heads" role="grid" tabindex="0" aria-label=labels.rows aria-rowcount=move || view.read().row_count + 1
            aria-activedescendant=move || active.get().map(id) on:click=on_click on:keydown=on_key on:wheel=on_wheel
        >
            <div role="row" class="titles" aria-rowindex="1">{labels.columns.iter().enumerate().map(column).collect_view()}</div>
            <For each=move || Vec::from_iter(lines.read().iter().map(|line| line.0)) key=|&row| row children=line />
        </div>
    }
    .into_any()
}

/// The row, its top, its height and its words. The element stays for as long as the row is in view.
fn line(id: String, line: Memo<(usize, f64, f64, RowHeader)>, is_active: Memo<bool>) -> AnyView {
    let header = Memo::new(move |_| line.read().3.clone());
    let style = move || {
        let &(_, top, height, ref header) = &*line.read();
        let size = if height < 15.0 { "font-size: 10.5px;" } else { "" };
        format!("top: {top}px; height: {height}px; {size} {}", header.ink.map(swatch).unwrap_or_default())
    };
    let cell = |text: &String| {
        let text = legible(&clipped(text, 120)).into_owned();
        view! { <div role="gridcell" dir="auto" title=text.clone()>{text.clone()}</div> }
    };
    view! {
        <div
            role="row" id=id aria-rowindex=line.read_untracked().0 + 2 aria-selected=move || header.read().is_selected.to_string() style=style
            class:minor=move || header.read().is_minor class:alarming=move || header.read().is_alarming
            class:inked=move || header.read().ink.is_some() class:active=is_active
        >
            {move || header.read().cells.iter().map(cell).collect_view()}
        </div>
    }
    .into_any()
}
