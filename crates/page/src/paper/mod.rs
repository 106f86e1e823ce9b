//! The Paper menu: charts and the look-ahead as prints and pictures.

mod dialog;
mod output;
mod sources;

pub use output::{file_name, paint_page, save_png, save_text};
pub use sources::{PrintSources, Printout};

use super::menu::{menu, menu_item};
use super::state::State;
use dialog::PrintDialog;
use leptos::portal::Portal;
use leptos::prelude::*;

#[component]
pub fn PaperMenu() -> impl IntoView {
    let state = State::get();
    let sources = PrintSources::get();
    let dialog = PrintDialog::new();
    let print = move |printout: Option<Printout>| match printout {
        _ if untrack(|| state.schedule()).out_of_date.is_some() => {
            *state.notices.write() =
                vec!["Dates that are out of date are not printed. Mend the fault, or undo it.".into()];
        }
        Some(printout) => dialog.open(printout),
        None => *sources.site_pictures.write() += 1,
    };
    Effect::new(move || {
        if let Some(printout) = sources.asked.get() {
            untrack(|| print(Some(printout)));
        }
    });
    let item = move |label, hint, printout| menu_item(label, hint, move || print(printout));
    let heat = item("Heat map…", "How full each location is: print, SVG, PNG or CSV", Some(Printout::Heat));
    let clashes = item("Clashes…", "The ranked hot spots: print, SVG, PNG or CSV", Some(Printout::Clashes));
    let site = item("3D view as PNG", "At the time cursor, with its labels", None);
    let items = vec![
        item("Gantt chart…", "Print, SVG or PNG, with the rows and layers that are shown", Some(Printout::Gantt)),
        item("Flowline…", "Print, SVG or PNG", Some(Printout::Flowline)),
        item("Look-ahead…", "Where each crew is to be for three weeks: print or CSV", Some(Printout::LookAhead)),
        view! { <div hidden=move || state.board().outline.boxes.is_empty()>{heat}</div> }.into_any(),
        view! { <div hidden=move || state.board().plan.figures.clashes == 0>{clashes}</div> }.into_any(),
        view! { <div hidden=move || state.board().outline.site.volume() == 0.0>{site}</div> }.into_any(),
    ];
    view! { {menu("Print", items)}<Portal>{dialog.view()}</Portal> }.into_any()
}
