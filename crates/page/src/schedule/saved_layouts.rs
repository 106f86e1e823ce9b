//! The layouts to choose from: those that come ready-made, and those that the user keeps in this browser.

use super::Gantt;
use super::panel::Panel;
use crate::controls::toggle;
use edit::sheet::Field;
use leptos::ev;
use leptos::prelude::*;
use view::table::{PRESETS, SavedLayouts, TableLayout};

const STORAGE_KEY: &str = "elbowroom-layouts";
const NOT_STORED: &str = "The layouts were not changed, because this browser's storage is full or turned off.";

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?
}

fn stored() -> SavedLayouts {
    SavedLayouts::read(&storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?).unwrap_or_default())
}

fn ready_made(gantt: Gantt) -> AnyView {
    let columns = gantt.grid.columns;
    let is_standard = Signal::derive(move || gantt.layout() == gantt.standard_layout());
    let reset = move || untrack(|| gantt.apply(gantt.standard_layout()));
    let preset = move |(name, fields): (&'static str, &'static [Field])| {
        let is_offered = move || fields.iter().all(|&field| gantt.offered.read().iter().any(|own| own.0 == field));
        let is_on = Signal::derive(move || columns.fields() == fields);
        let choose = move || gantt.show_only(fields.iter().map(|&field| field.into()).collect());
        view! { <li hidden=move || !is_offered()>{toggle(name, "Changes only the columns", is_on, choose)}</li> }
    };
    view! {
        <li>{toggle("Standard", "The first columns, with no grouping and no filter", is_standard, reset)}</li>
        {PRESETS.map(preset)}
    }
    .into_any()
}

pub fn layouts(gantt: Gantt, panel: Panel) -> AnyView {
    let saved = RwSignal::new(stored());
    let name = RwSignal::<String>::default();
    let deleted = RwSignal::new(None::<(String, String)>);
    window_event_listener(ev::storage, move |_| saved.set(stored()));
    // Another tab may have changed the layouts, so they are read again first.
    let change = move |change: &dyn Fn(&mut SavedLayouts)| {
        let mut all = stored();
        change(&mut all);
        match storage().map(|storage| storage.set_item(STORAGE_KEY, &all.text())) {
            Some(Ok(())) => saved.set(all),
            _ => gantt.state.notices.set(vec![NOT_STORED.into()]),
        }
    };
    let save = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let text = untrack(|| gantt.layout().text(&gantt.outline()));
        change(&|all| all.save(name.read_untracked().trim(), text.clone()));
        name.set(String::new());
        panel.focus_soon("form input".into());
    };
    let row = move |(own_name, text): (String, String)| {
        let own = StoredValue::new((own_name.clone(), text));
        let layout = move || TableLayout::read(&own.read_value().1, &gantt.outline());
        let delete = move |_| {
            let layout = own.get_value();
            change(&|all| all.delete(&layout.0));
            deleted.set(Some(layout));
            panel.focus_soon(".restore".into());
        };
        view! {
            <li>
                <button type="button" title=own_name.clone() aria-pressed=move || (gantt.layout() == layout()).to_string() on:click=move |_| untrack(|| gantt.apply(layout()))>
                    <bdi>{own_name.clone()}</bdi>
                </button>
                <button type="button" class="icon" aria-label=format!("Delete the layout {own_name}") title="Delete this layout" on:click=delete>"×"</button>
            </li>
        }
    };
    let restore = move |_| {
        if let Some((name, text)) = deleted.try_update(Option::take).flatten() {
            change(&|all| all.save(&name, text.clone()));
        }
        panel.focus_soon("form input".into());
    };
    let is_taken = move || saved.read().0.iter().any(|layout| layout.0 == name.read().trim());
    view! {
        <div class="layouts">
            <p class="muted">"Layouts"</p>
            <ul aria-label="Layouts">{ready_made(gantt)}{move || saved.get().0.into_iter().map(row).collect_view()}</ul>
            <button type="button" class="restore" hidden=move || deleted.read().is_none() on:click=restore>"Undo the deletion"</button>
            <form on:submit=save>
                <input
                    type="text" placeholder="Name this layout" aria-label="Name of the layout" maxlength="60" dir="auto"
                    prop:value=move || name.get() on:input=move |event| name.set(event_target_value(&event))
                />
                <button type="submit" disabled=move || name.read().trim().is_empty()>
                    {move || if is_taken() { "Replace the layout" } else { "Save the layout" }}
                </button>
            </form>
        </div>
    }
    .into_any()
}
