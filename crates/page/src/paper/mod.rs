//! The Paper menu: charts and the look-ahead as prints and pictures.

mod dialog;
mod output;

pub use output::save_png;

use super::frame::{menu, menu_item};
use super::state::State;
use dialog::{Job, What};
use leptos::prelude::*;
use view::flowline::Trade;
use view::lanes::Grouping;

/// What the views show, for the menu in the header to put on paper.
#[derive(Clone, Copy, Default)]
pub struct Shown {
    /// The flowline's rows, once the user has chosen them.
    pub grouping: RwSignal<Option<Grouping>>,
    pub isolated: RwSignal<Option<Trade>>,
    /// How many pictures of the 3D view have been asked for.
    pub site_pictures: RwSignal<u32>,
}

impl Shown {
    pub fn provide() {
        provide_context(Self::default());
    }

    pub fn get() -> Self {
        expect_context()
    }
}

#[component]
pub fn PaperMenu() -> impl IntoView {
    let (state, shown, job) = (State::get(), Shown::get(), Job::new());
    let item = move |label, hint, what: Option<What>| {
        menu_item(label, hint, move || match what {
            _ if state.setback.read_untracked().is_some() => {
                state.news.write().notices =
                    vec!["Dates that are out of date are not printed. Mend the fault, or undo it.".into()];
            }
            Some(what) => job.open(what),
            None => *shown.site_pictures.write() += 1,
        })
    };
    let site = item("3D view as PNG", "At the time cursor, with its labels", None);
    let items = vec![
        item("Gantt chart…", "Print, SVG or PNG, with the rows and layers that are shown", Some(What::Gantt)),
        item("Flowline…", "Print, SVG or PNG", Some(What::Flowline)),
        item("Look-ahead…", "Where each crew is to be for three weeks: print or CSV", Some(What::LookAhead)),
        view! { <div hidden=move || state.board.read().outline.site.volume() == 0.0>{site}</div> }.into_any(),
    ];
    view! { {menu("Print", items)}{job.dialog()} }.into_any()
}
