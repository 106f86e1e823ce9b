//! The bar that is shown while a progress update is open.

use crate::controls::button;
use crate::schedule::Gantt;
use crate::state::{State, Tab};
use edit::sheet::values::{End, instant_text};
use edit::sheet::{Field, SheetEdit, Table, UpdateStep};
use leptos::prelude::*;

#[component]
pub fn UpdateBar() -> impl IntoView {
    let state = State::get();
    let gantt = Gantt::get();
    let facts = Memo::new(move |_| state.board().plan.update.clone());
    let date = Memo::new(move |_| {
        let outline = &state.board().outline;
        outline.tracking.data_date.map(|date| instant_text(outline.timescale, date, End::First)).unwrap_or_default()
    });
    let take = move |step| move || state.edit_sheet(SheetEdit::Update(step));
    let enter_date = move |event| {
        state.edit_sheet(SheetEdit::typed(Table::Settings, "", Field::DataDate, event_target_value(&event)));
    };
    let show_due = move || {
        state.tab.set(Tab::Schedule);
        gantt.show_due_tasks();
    };
    let effect = move || {
        let board = state.board();
        let facts = board.plan.update.as_ref()?;
        (!board.plan.figures.is_out_of_date).then(|| facts.effect_in_words(board.outline.timescale))
    };
    let entries = move || facts.read().as_ref().map(view::UpdateFacts::entries_in_words);
    let has_no_unreported = move || facts.read().as_ref().is_none_or(|facts| facts.unreported == 0);
    view! {
        <div class="notice update" role="group" aria-label="Progress update" hidden=move || facts.read().is_none()>
            <label><b>"Progress up to"</b><input type="text" aria-label="Data date of the update" placeholder="Data date" prop:value=date on:change=enter_date /></label>
            <span role="status">{entries}" "<b>{effect}</b></span>
            {button("Show the due tasks", "The tasks that were to be at work by the data date", show_due)}
            <button type="button" title="Report each due task that has no report as having gone by the forecast" disabled=has_no_unreported on:click=move |_| take(UpdateStep::ReportAsPlanned)()>"The rest went as planned"</button>
            {button("Discard", "Take back the progress and the data date of this update", take(UpdateStep::Discard))}
            <button type="button" class="primary" title="The next update starts from these dates" on:click=move |_| take(UpdateStep::Apply)()>"Apply"</button>
        </div>
    }
    .into_any()
}
