//! The Set up tab: a checklist that leads from a plain schedule through site, places and crews to the result.

mod crews;
mod fields;
mod picking;
mod places;
mod repeat;
mod result;
mod site;
mod tab_state;
mod trades;

pub use picking::picked_banner;
pub use tab_state::SetUp;

use crate::state::Change;
use leptos::prelude::*;
use tab_state::SetUpStep;

const STEPS: [(SetUpStep, &str); 4] = [
    (SetUpStep::Site, "Site"),
    (SetUpStep::Places, "Locations"),
    (SetUpStep::Crews, "Crews"),
    (SetUpStep::Result, "Result"),
];

#[component]
pub fn Checklist() -> impl IntoView {
    let set_up: SetUp = expect_context();
    let item = move |(number, (step, name)): (usize, (SetUpStep, &'static str))| {
        let status = Memo::new(move |_| set_up.status(step).unwrap_or_default());
        view! {
            <button type="button" class:done=move || status.read().0 aria-current=move || (set_up.step.get() == step).then_some("step") on:click=move |_| set_up.step.set(step)>
                <i>{move || if status.read().0 { "✓".into() } else { number.to_string() }}</i>
                <b>{name}</b>
                <span>{move || status.get().1}</span>
            </button>
        }
    };
    let next = move || {
        let &(step, name) = STEPS.get(set_up.step.get() as usize + 1)?;
        let is_due = move || set_up.status(set_up.step.get()).is_some_and(|status| status.0);
        Some(
            view! { <button type="button" class="next" class:primary=is_due on:click=move |_| set_up.step.set(step)>{format!("Next: {name}")}</button> },
        )
    };
    view! { <nav class="checklist" aria-label="Steps">{(1..).zip(STEPS).map(item).collect_view()}{next}</nav> }
        .into_any()
}

#[component]
pub fn SetUpView(show_schedule: impl Fn() + Copy + Send + Sync + 'static) -> impl IntoView {
    let set_up: SetUp = expect_context();
    let builder = site::SiteBuilder::new(set_up);
    let form = repeat::RepeatForm::new(set_up);
    let is_ready = Memo::new(move |_| set_up.is_open.get() && set_up.review.read().is_some());
    let body = move || {
        let step = if set_up.is_building.get() { SetUpStep::Site } else { set_up.step.get() };
        is_ready.get().then(|| {
            untrack(|| match step {
                SetUpStep::Site => site::step(builder),
                SetUpStep::Places => places::step(set_up, form),
                SetUpStep::Crews => crews::step(set_up),
                SetUpStep::Result => result::step(set_up, show_schedule),
            })
        })
    };
    // A button that has done its work often goes, and the keyboard must not start again from the top.
    let section = NodeRef::<leptos::html::Section>::new();
    Effect::new(move || {
        set_up.review.track();
        set_up.step.track();
        set_up.state.track(Change::Schedule);
        let has_lost_focus = || document().active_element().is_none_or(|focus| focus.tag_name() == "BODY");
        if set_up.is_open.get() {
            request_animation_frame(move || {
                if let Some(section) = section.get_untracked()
                    && has_lost_focus()
                {
                    _ = section.focus();
                }
            });
        }
    });
    view! { <section class="setup" aria-label="Set up" tabindex="-1" node_ref=section>{body}</section> }.into_any()
}
