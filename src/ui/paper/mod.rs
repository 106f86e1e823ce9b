use leptos::prelude::*;

#[component]
pub fn PaperMenu() -> impl IntoView {}
