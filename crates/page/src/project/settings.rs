//! The project's own settings, as a form.

use crate::grid::GridSource;
use crate::state::State;
use edit::sheet::{Field, SheetEdit, Table};
use leptos::prelude::*;
use std::sync::Arc;

pub fn form(state: State, source: Memo<Arc<dyn GridSource>>, is_on_show: Signal<bool>) -> AnyView {
    let entry = move |&field: &Field| {
        let is_faulty = move || {
            let spot = state.failure.read().as_ref().and_then(|failure| failure.spot.clone());
            spot.is_some_and(|spot| spot.0 == Table::Settings && spot.1.field == field)
        };
        // A reply to an earlier edit must not wipe what is being typed. Text that was refused stays too, to be mended.
        let input = NodeRef::<leptos::html::Input>::new();
        let is_typing = StoredValue::new(false);
        let text =
            Memo::new(move |_| source.with(|source| (source.revision(), source.cells().get(0, field).to_string())));
        Effect::new(move || {
            if let (Some(input), (_, text), false) = (input.get(), text.get(), is_typing.get_value()) {
                input.set_value(&text);
            }
        });
        let enter = move |event| {
            is_typing.set_value(false);
            state.edit_sheet(SheetEdit::typed(Table::Settings, "", field, event_target_value(&event)));
        };
        view! {
            <label>
                <b>{field.heading()}</b>
                <input type="text" dir="auto" aria-label=field.heading() aria-invalid=move || is_faulty().to_string() node_ref=input
                    on:input=move |_| is_typing.set_value(true) on:blur=move |_| _ = is_typing.try_set_value(false) on:change=enter />
                <span class="muted">{format!("{}.", field.hint())}</span>
            </label>
        }
    };
    view! { <div class="project-settings" hidden=move || !is_on_show.get()>{Table::Settings.fields().iter().map(entry).collect_view()}</div> }.into_any()
}
