use leptos::prelude::*;

#[component]
pub fn ProjectView() -> impl IntoView {}
