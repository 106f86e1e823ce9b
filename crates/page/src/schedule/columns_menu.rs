//! The Columns menu: which columns the table shows, and in what order.

use super::Gantt;
use super::panel::Panel;
use super::saved_layouts::layouts;
use crate::memos::transient_memo;
use crate::menu::menu_item;
use edit::sheet::Field;
use leptos::ev::DragEvent;
use leptos::prelude::*;

#[derive(Clone, Copy)]
struct Chooser {
    gantt: Gantt,
    panel: Panel,
    /// Columns are listed only if their headings have these letters.
    search: RwSignal<String>,
    dragged: StoredValue<Option<Field>>,
}

impl Chooser {
    /// The shown columns in their order, and then the hidden ones. One list holds both, so a row stays the same element.
    fn listed(self) -> Vec<(Field, String)> {
        let shown = self.gantt.grid.columns.fields();
        let search = self.search.read().trim().to_lowercase();
        let mut rest = self.gantt.offered.get();
        let mut listed = Vec::new();
        for field in shown {
            listed.extend(rest.iter().position(|column| column.0 == field).map(|position| rest.remove(position)));
        }
        listed.extend(rest);
        listed.retain(|column| column.1.to_lowercase().contains(&search));
        listed
    }

    fn row(self, (field, heading): (Field, String)) -> AnyView {
        let Self { gantt, panel, dragged, .. } = self;
        let columns = gantt.grid.columns;
        let position = transient_memo(move || columns.position(field));
        let key = format!("{field:?}");
        let selector = StoredValue::new(format!("[data-column='{key}']"));
        let keep_focus = move |part: &str| panel.focus_soon(format!("{} {part}", selector.get_value()));
        let tick = move |_| {
            if position.get_untracked().is_some() {
                gantt.hide_column(field)
            } else {
                gantt.show_column(field)
            }
            keep_focus("input");
        };
        let mover = |label: &'static str, way: &'static str, step: isize| {
            let on_click = move |_| {
                gantt.move_column(field, position.get_untracked().unwrap_or(0).saturating_add_signed(step));
                keep_focus(&format!(".{way}"));
            };
            let name = format!("Move {heading} {way}");
            view! { <button type="button" class=format!("icon {way}") aria-label=name.clone() title=name on:click=on_click>{label}</button> }
        };
        let movers = [mover("↑", "left", -1), mover("↓", "right", 1)];
        let on_drag_over = move |event: DragEvent| {
            if dragged.get_value().is_some() && position.get_untracked().is_some() {
                event.prevent_default();
            }
        };
        let on_drop = move |event: DragEvent| {
            event.prevent_default();
            if let Some((held, to)) = dragged.get_value().zip(position.get_untracked()) {
                gantt.move_column(held, to);
            }
        };
        view! {
            <li
                data-column=key class:shown=move || position.get().is_some() draggable=move || position.get().is_some().to_string()
                on:dragstart=move |_| dragged.set_value(Some(field)) on:dragend=move |_| dragged.set_value(None)
                on:dragover=on_drag_over on:drop=on_drop
            >
                <label title=field.is_worked_out().then(|| field.hint())>
                    <input type="checkbox" prop:checked=move || position.get().is_some() disabled=field == Field::Name on:change=tick />
                    <bdi>{heading.clone()}</bdi>
                </label>
                {matches!(field, Field::Code(_)).then(|| view! { <span class="muted">"code"</span> })}
                {movers}
            </li>
        }
        .into_any()
    }
}

pub fn columns_menu(gantt: Gantt) -> AnyView {
    let panel = Panel::new();
    let chooser = Chooser { gantt, panel, search: RwSignal::default(), dragged: StoredValue::new(None) };
    let listed = Memo::new(move |_| chooser.listed());
    let controls = view! {
        {layouts(gantt, panel)}
        <div class="chooser">
            <input type="text" placeholder="Find a column" aria-label="Find a column" on:input=move |event| chooser.search.set(event_target_value(&event)) />
            <ul aria-label="Columns">
                <For each=move || listed.get() key=|column| column.clone() children=move |column| chooser.row(column) />
            </ul>
            <p class="muted" hidden=move || !listed.read().is_empty()>"No column has this name."</p>
        </div>
    };
    let export =
        menu_item("Export this table to Excel", "The rows and columns that are shown", move || gantt.export_table());
    panel.menu("Columns", "column-options", controls.into_any(), vec![view! { <hr /> }.into_any(), export])
}
