//! The Paper menu: charts and the look-ahead as prints and pictures.

mod dialog;
mod output;
mod sources;

pub use output::save_png;
pub use sources::PrintSources;

use super::menu::{menu, menu_item};
use super::state::State;
use dialog::{PrintDialog, Printout};
use leptos::portal::Portal;
use leptos::prelude::*;

#[component]
pub fn PaperMenu() -> impl IntoView {
    let state = State::get();
    let sources = PrintSources::get();
    let dialog = PrintDialog::new();
    let item = move |label, hint, printout: Option<Printout>| {
        menu_item(label, hint, move || match printout {
            _ if untrack(|| state.schedule()).out_of_date.is_some() => {
                *state.notices.write() =
                    vec!["Dates that are out of date are not printed. Mend the fault, or undo it.".into()];
            }
            Some(printout) => dialog.open(printout),
            None => *sources.site_pictures.write() += 1,
        })
    };
    let site = item("3D view as PNG", "At the time cursor, with its labels", None);
    let items = vec![
        item("Gantt chart…", "Print, SVG or PNG, with the rows and layers that are shown", Some(Printout::Gantt)),
        item("Flowline…", "Print, SVG or PNG", Some(Printout::Flowline)),
        item("Look-ahead…", "Where each crew is to be for three weeks: print or CSV", Some(Printout::LookAhead)),
        view! { <div hidden=move || state.board().outline.site.volume() == 0.0>{site}</div> }.into_any(),
    ];
    view! { {menu("Print", items)}<Portal>{dialog.view()}</Portal> }.into_any()
}
