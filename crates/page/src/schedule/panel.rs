//! A menu that holds controls, and so stays open while they are used.

use crate::menu::menu;
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

#[derive(Clone, Copy)]
pub struct Panel(NodeRef<html::Div>);

impl Panel {
    pub fn new() -> Self {
        Self(NodeRef::new())
    }

    /// The `commands` stand under the controls, and close the menu.
    pub fn menu(self, label: &'static str, class: &'static str, controls: AnyView, commands: Vec<AnyView>) -> AnyView {
        let panel = view! {
            <div class=format!("panel {class}") role="group" aria-label=format!("{label} options") node_ref=self.0 on:click=|event| event.stop_propagation()>
                {controls}
            </div>
        };
        menu(label, [panel.into_any()].into_iter().chain(commands).collect())
    }

    /// Focuses the first match of a selector once the panel is drawn anew, since a control that goes or moves loses the focus.
    pub fn focus_soon(self, selector: String) {
        request_animation_frame(move || {
            if let Some(found) = self.0.get_untracked().and_then(|panel| panel.query_selector(&selector).ok()?) {
                _ = found.unchecked_into::<web_sys::HtmlElement>().focus();
            }
        });
    }
}
