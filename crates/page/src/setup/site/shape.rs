//! The selected zone's shape, as numbers.

use super::selected::Selected;
use crate::setup::fields::{amount, choice};
use edit::site::ZoneChange;
use leptos::prelude::*;
use model::limits;
use view::setup::{FORMS, Figure, corners_text, figures, form_of, reformed, with_corners};
use view::words::capitalised;

pub fn fields(selected: Selected) -> AnyView {
    let zone = selected.zone;
    let form = Memo::new(move |_| form_of(&zone.read()));
    let forms = move || {
        let other = (!FORMS.contains(&form.get())).then(|| form.get());
        other.into_iter().chain(FORMS).map(|form| (form.into(), capitalised(form))).collect()
    };
    let reform = move |form: String| selected.change(ZoneChange::Reshape(reformed(&zone.read_untracked(), &form)));
    let figure = move |figure: Figure| {
        let enter = move |typed| selected.change(figure.change(&zone.read_untracked(), typed));
        amount(
            figure.name(),
            "m",
            if figure.is_size() { 0.001 } else { -limits::MAGNITUDE },
            move || figure.of(&zone.read()),
            enter,
        )
    };
    let corners = Memo::new(move |_| corners_text(&zone.read()));
    let has_corners = Memo::new(move |_| corners.read().is_some());
    let enter_corners = move |event| {
        let area: web_sys::HtmlTextAreaElement = event_target(&event);
        match with_corners(&zone.read_untracked(), &area.value()) {
            Ok(shape) => selected.change(ZoneChange::Reshape(shape)),
            Err(message) => {
                area.set_custom_validity(&message);
                area.report_validity();
            }
        }
    };
    let clear = |event| event_target::<web_sys::HtmlTextAreaElement>(&event).set_custom_validity("");
    view! {
        {choice("Form".into(), forms, move || form.get().into(), reform)}
        <div class="amounts">{move || figures(form.get()).iter().copied().map(figure).collect_view()}</div>
        {move || has_corners.get().then(|| view! {
            <label class="stack muted">"Corners: x and y, one on each line"
                <textarea rows="4" prop:value=move || corners.get().unwrap_or_default() on:input=clear on:change=enter_corners></textarea>
            </label>
        })}
    }
    .into_any()
}
