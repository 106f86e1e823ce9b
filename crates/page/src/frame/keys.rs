//! The keys that work anywhere on the page, and the list of them.

use crate::browser::{comes_from, enter_what_is_typed, show_modal};
use crate::saving::Saving;
use crate::schedule::Gantt;
use crate::state::{State, Tab};
use edit::Direction;
use leptos::prelude::*;
use leptos::{ev, html};
use view::Selection;

const HELP: [(&str, &[(&str, &str)]); 4] = [
    (
        "In a table",
        &[
            ("Type, or F2", "Replace or change a cell; the last row adds a new one"),
            ("Enter, Tab, arrows", "Enter the text and move on; with Shift, arrows mark a range"),
            ("Home, End, Page Up, Page Down", "Move further; with Ctrl, to the first or last row"),
            ("Shift + Space, Ctrl + A", "Mark the row, or everything"),
            ("Ctrl + C, X, V", "Copy, cut and paste, also with a spreadsheet"),
            ("Ctrl + D", "Fill down; with Shift, count numbers on"),
            ("Delete; Ctrl + Delete", "Empty the cells; delete the rows"),
            ("Insert, or Ctrl + I", "Add a row above"),
            ("Alt + Shift + arrows", "Indent, outdent, or move the rows"),
            ("Alt + Enter", "Fold or unfold a summary"),
            ("Ctrl + L", "Link the marked rows one after another"),
            ("Ctrl + Enter", "Move the time cursor to the task; while typing, fill the range"),
            ("Ctrl + click", "Pick tasks, to put them in a location by clicking it in 3D"),
            ("Esc", "Drop the text, or leave the table"),
        ],
    ),
    (
        "Anywhere else",
        &[
            ("Ctrl + Z, Ctrl + Y", "Undo, redo"),
            ("Ctrl + S", "Save to a file"),
            ("Ctrl + F", "Search the tasks"),
            ("↑ ↓, Page Up, Page Down, Home, End", "Select another task"),
            ("Enter", "Move the time cursor to the selected task"),
            ("Esc", "Select nothing"),
            ("Space", "Play or pause"),
            ("← →", "Move the time cursor by a day; with Shift, scroll the chart"),
            ("+ − 0", "Zoom the chart in, out, or to fit"),
            ("[ ]", "Show one level of the WBS less, or more"),
            ("Ctrl + V", "Open copied cells as a task list"),
            ("?", "This list"),
        ],
    ),
    (
        "On the chart",
        &[
            ("Drag a bar, or its end", "Pin it, or change its duration; Esc lets go"),
            ("Drag a bar to another row", "Link them; with Shift start to start, with Alt finish to finish"),
            ("Wheel, or drag beside the bars", "Scroll"),
            ("Ctrl + wheel, or wheel on the dates", "Zoom about the pointer"),
            ("Click or drag on the dates", "Move the time cursor"),
            ("Double-click a bar", "Move the time cursor to it"),
        ],
    ),
    (
        "In the 3D view and the plan",
        &[
            ("Drag, or arrows", "Orbit; with Shift or the right button, pan"),
            ("Wheel, or + −", "Zoom"),
            ("Click", "Pick a location; again, the one behind it"),
            ("Shift + click", "Pick a second, for their overlap and the way between"),
            ("Alt in the plan", "Draw without snapping"),
        ],
    ),
];

pub fn listen(state: State, saving: Saving, gantt: Gantt, help: NodeRef<html::Dialog>) {
    window_event_listener(ev::keydown, move |event| {
        let is_in = |selector: &str| comes_from(&event, selector);
        if (event.ctrl_key() || event.meta_key()) && event.key().eq_ignore_ascii_case("s") {
            enter_what_is_typed();
            if untrack(|| state.has_project()) {
                saving.save();
            }
            return event.prevent_default();
        }
        if (event.ctrl_key() || event.meta_key())
            && !is_in("input[type=text]:not(.resting), input[type=number], input[type=search], textarea, dialog")
        {
            match event.key().to_lowercase().as_str() {
                "z" if !event.shift_key() => state.undo_or_redo(Direction::Undo),
                "z" | "y" => state.undo_or_redo(Direction::Redo),
                "f" if state.tab.get_untracked() == Tab::Schedule && untrack(|| state.has_project()) => {
                    gantt.focus_search()
                }
                _ => return,
            }
            return event.prevent_default();
        }
        if event.default_prevented()
            || event.ctrl_key()
            || event.meta_key()
            || event.alt_key()
            || is_in("select, textarea, input:not([type=range]), dialog, .notice, .report, .preview, .setup, .overview")
        {
            return;
        }
        let is_on_control = is_in("button, a");
        let is_on_slider = is_in("input");
        match event.key().as_str() {
            "?" => _ = show_modal(help),
            _ if !untrack(|| state.has_project() && !state.is_at_home.get()) => return,
            " " if !is_on_control => state.toggle_playback(),
            "Enter" if !is_on_control => gantt.go_to_selection(),
            "Escape" if state.picked.read_untracked().count() > 0 => state.picked.set(Default::default()),
            "Escape" => state.selection.set(Selection::Nothing),
            "+" | "=" => gantt.zoom(Gantt::ZOOM_STEP),
            "-" => gantt.zoom(Gantt::ZOOM_STEP.recip()),
            "[" => gantt.show_levels(gantt.levels.get_untracked().min(gantt.deepest()).saturating_sub(1).max(1)),
            "]" => gantt.show_levels(gantt.levels.get_untracked().saturating_add(1)),
            "0" => gantt.view.update(|view| view.fit()),
            _ if is_on_slider => return,
            "ArrowLeft" if event.shift_key() => gantt.view.update(|view| view.scroll([-120.0, 0.0])),
            "ArrowRight" if event.shift_key() => gantt.view.update(|view| view.scroll([120.0, 0.0])),
            "ArrowLeft" => state.step(-1.0),
            "ArrowRight" => state.step(1.0),
            "ArrowUp" => gantt.select_by(-1),
            "ArrowDown" => gantt.select_by(1),
            "PageUp" => gantt.select_by(-gantt.page()),
            "PageDown" => gantt.select_by(gantt.page()),
            "Home" => gantt.select_by(isize::MIN),
            "End" => gantt.select_by(isize::MAX),
            _ => return,
        }
        event.prevent_default();
    });
}

#[component]
pub fn Help(dialog: NodeRef<html::Dialog>) -> impl IntoView {
    let line = |&(keys, effect): &(&'static str, &'static str)| view! { <dt>{keys}</dt><dd>{effect}</dd> };
    view! {
        <dialog node_ref=dialog aria-label="Keys and mouse">
            <h2>"Keys and mouse"</h2>
            <div class="key-lists" tabindex="0">{HELP.map(|(title, lines)| view! { <section><h3>{title}</h3><dl>{lines.iter().map(line).collect_view()}</dl></section> })}</div>
            <form method="dialog"><button class="primary">"Close"</button></form>
        </dialog>
    }
}
