//! Imported files: their report, their limits, and the preview of a task list.

mod choices;
mod default_limits;
mod limits;
mod preview;
mod report;

pub use default_limits::LimitDialog;
pub use preview::{ListPreview, date_question};
pub use report::ReportView;

use super::controls::{button, segments};
use super::state::{State, Tab};
use leptos::prelude::*;
use protocol::Method;

const DATES: [(bool, &str, &str); 2] = [
    (false, "Unlevelled", "From the links, constraints and calendars alone, as in the file's own tool"),
    (true, "Levelled", "With work delayed until its crews and its location are free"),
];

pub fn dates_switch(state: State) -> AnyView {
    let is_levelled = Signal::derive(move || Some(state.settings.read().method != Method::Unlevelled));
    segments("Dates", &DATES, is_levelled, move |is_to_level| {
        if Some(is_to_level) != is_levelled.get_untracked() {
            state.change_settings(|settings| {
                settings.method = if is_to_level { Method::Search } else { Method::Unlevelled }
            });
        }
    })
}

pub fn limits_button(state: State) -> AnyView {
    button("Limits", "How many of each crew there are", move || show_report_from(state, limits::LIMITS))
}

pub fn report_button(state: State) -> AnyView {
    let hint = "What agrees with the file, and what was assumed or left out";
    button("Import report", hint, move || show_report_from(state, report::TOP))
}

fn show_report_from(state: State, heading: &'static str) {
    state.tab.set(Tab::Import);
    request_animation_frame(move || {
        if let Some(heading) = document().get_element_by_id(heading) {
            heading.scroll_into_view();
        }
    });
}
