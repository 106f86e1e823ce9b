//! The Export menu, and what an export could not hold as it is.

use crate::controls::button;
use crate::menu::{menu, menu_item};
use crate::saving::Saving;
use crate::schedule::Gantt;
use crate::state::State;
use formats::Target;
use leptos::prelude::*;
use protocol::Export;

const FOR_OTHER_TOOLS: [(Target, &str, &str); 5] = [
    (Target::Xer, "P6 XER", "Delayed starts are held by constraints"),
    (Target::P6Xml, "P6 XML", "The same, in P6's other format"),
    (Target::MsProject, "MS Project XML", "Delayed starts are held by levelling delays"),
    (Target::Xlsx, "Excel workbook", "A task list that Elbowroom can open again"),
    (Target::Csv, "CSV", "The same list, as text"),
];
const OWN: [(Export, &str, &str); 3] = [
    (Export::ScheduledProject, "Project with its schedule", "Opens again just as it is now"),
    (Export::Project, "Project only", "Tasks, links, crews and site"),
    (Export::Schedule, "Schedule only", "Dates and crew moves"),
];

#[component]
pub fn ExportMenu() -> impl IntoView {
    let state = State::get();
    let links_moves = RwSignal::new(false);
    let saving = Saving::get();
    let others = FOR_OTHER_TOOLS.map(|(target, label, hint)| {
        menu_item(label, hint, move || saving.export(Export::For { target, links_moves: links_moves.get_untracked() }))
    });
    let gantt = Gantt::get();
    let table = menu_item("Table as shown", "Its rows and columns, for Excel", move || gantt.export_table());
    let moves = view! {
        <label class="field tick" hidden=move || state.board().plan.moves.is_empty() on:click=|event| event.stop_propagation()>
            <input type="checkbox" bind:checked=links_moves />
            "With crew moves as links"
        </label>
        <hr />
    };
    let own = OWN.map(|(what, label, hint)| menu_item(label, hint, move || saving.export(what)));
    menu("Export", others.into_iter().chain([table, moves.into_any()]).chain(own).collect())
}

#[component]
pub fn ExportNotes() -> impl IntoView {
    let export_notes = Saving::get().export_notes;
    move || {
        let notes = Some(export_notes.get()).filter(|notes| !notes.is_empty())?;
        Some(view! {
            <div class="notice" role="status">
                <div class="heading">
                    <b>"The file was written, with these changes"</b>
                    {button("Dismiss", "Close this list", move || export_notes.set(Vec::new()))}
                </div>
                <ul tabindex="0">{notes.into_iter().map(|note| view! { <li>{note}</li> }).collect_view()}</ul>
            </div>
        })
    }
}
