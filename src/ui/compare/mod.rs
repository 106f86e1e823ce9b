use leptos::prelude::*;

#[component]
pub fn CompareView() -> impl IntoView {}
