//! The Set up tab: a checklist that leads from a plain schedule through site, places and crews to the result.

mod crews;
mod fields;
mod picking;
mod places;
mod repeat;
mod result;
mod site;
mod trades;

pub use picking::{Picked, picked_banner};

use super::state::State;
use edit::places::MatchStatus;
use host::messages::{Method, Query, Request};
use leptos::prelude::*;
use view::setup::Review;
use view::words::counted;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Site,
    Places,
    Crews,
    Result,
}

const STEPS: [(Step, &str); 4] =
    [(Step::Site, "Site"), (Step::Places, "Places"), (Step::Crews, "Crews"), (Step::Result, "Result")];

#[derive(Clone, Copy)]
pub struct SetUp {
    state: State,
    is_open: Memo<bool>,
    /// It is open on the Site tab, which has only the first step.
    is_building: Memo<bool>,
    step: RwSignal<Step>,
}

impl SetUp {
    pub fn provide(is_setting_up: Memo<bool>, is_building: Memo<bool>) -> Self {
        let is_open = Memo::new(move |_| is_setting_up.get() || is_building.get());
        let set_up = Self { state: State::get(), is_open, is_building, step: RwSignal::new(Step::Site) };
        let state = set_up.state;
        Effect::new(move || {
            state.opened.track();
            set_up.step.set(
                if state.board.read_untracked().outline.site.volume() > 0.0
                    && !state.board.read_untracked().outline.tasks.is_empty()
                {
                    Step::Places
                } else {
                    Step::Site
                },
            );
        });
        // Limits and the rule on space change the clashes too.
        let basis = Memo::new(move |_| {
            (
                state.revision.get(),
                state
                    .origin
                    .with(|(settings, _)| (settings.capacities.clone(), settings.congestion, settings.conventions)),
            )
        });
        Effect::new(move || {
            if basis.with(|_| is_open.get()) {
                state.send(Request::Query(Query::Review));
            }
        });
        provide_context(set_up);
        set_up
    }

    pub fn is_at_site(self) -> bool {
        self.is_building.get() || (self.is_open.get() && self.step.get() == Step::Site)
    }

    /// A part of the review, which wakes its readers only when it changes.
    fn part<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(&Review) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.state.review.read().as_deref().map(&pick).unwrap_or_default())
    }

    /// Whether a step is done, and how it stands in a few words.
    fn standing(self, step: Step) -> Option<(bool, String)> {
        let (review, board) = (self.state.review.get()?, self.state.board.get());
        let is_checked = self.state.origin.read().0.method != Method::Unlevelled
            && board.plan.figures.broken_rules + board.plan.figures.clashes == 0;
        let (ready, proposed) =
            (review.crews.count(|crew| !crew.is_blank), review.task_counts[MatchStatus::Proposed as usize]);
        Some(match step {
            Step::Site if !review.has_shapes => (false, String::new()),
            Step::Site => (true, counted(review.place_count, "place")),
            Step::Places if proposed > 0 && review.has_shapes => {
                (false, format!("{} to accept", counted(proposed, "task")))
            }
            Step::Places if review.placed_tasks == 0 => (false, String::new()),
            Step::Places => match review.task_counts[MatchStatus::Open as usize] {
                0 => (true, counted(review.placed_tasks, "task")),
                open => (open < review.placed_tasks, format!("{} open", counted(open, "task"))),
            },
            Step::Crews if ready == 0 => (false, String::new()),
            Step::Crews => (true, counted(ready, "crew")),
            Step::Result if ready == 0 || review.placed_tasks == 0 => (false, String::new()),
            Step::Result if is_checked => (true, "no clashes".into()),
            Step::Result => (false, view::words::clashes(review.clash_count)),
        })
    }
}

#[component]
pub fn Checklist() -> impl IntoView {
    let set_up: SetUp = expect_context();
    let item = move |(number, (step, name)): (usize, (Step, &'static str))| {
        let standing = Memo::new(move |_| set_up.standing(step).unwrap_or_default());
        view! {
            <button type="button" class:done=move || standing.read().0 aria-current=move || (set_up.step.get() == step).then_some("step") on:click=move |_| set_up.step.set(step)>
                <i>{move || if standing.read().0 { "✓".into() } else { number.to_string() }}</i>
                <b>{name}</b>
                <span>{move || standing.get().1}</span>
            </button>
        }
    };
    let next = move || {
        let &(step, name) = STEPS.get(set_up.step.get() as usize + 1)?;
        let is_due = move || set_up.standing(set_up.step.get()).is_some_and(|standing| standing.0);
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
    let (table, draft) = (site::Table::new(set_up), repeat::Draft::new(set_up));
    let is_ready = Memo::new(move |_| set_up.is_open.get() && set_up.state.review.read().is_some());
    let body = move || {
        let step = if set_up.is_building.get() { Step::Site } else { set_up.step.get() };
        is_ready.get().then(|| {
            untrack(|| match step {
                Step::Site => site::step(table),
                Step::Places => places::step(set_up, draft),
                Step::Crews => crews::step(set_up),
                Step::Result => result::step(set_up, show_schedule),
            })
        })
    };
    // A button that has done its work often goes, and the keyboard must not start again from the top.
    let section = NodeRef::<leptos::html::Section>::new();
    Effect::new(move || {
        set_up.state.review.track();
        set_up.step.track();
        set_up.state.origin.track();
        let is_adrift = || document().active_element().is_none_or(|focus| focus.tag_name() == "BODY");
        if set_up.is_open.get() {
            request_animation_frame(move || {
                _ = section.get_untracked().filter(|_| is_adrift()).map(|section| section.focus())
            });
        }
    });
    view! { <section class="setup" aria-label="Set up" tabindex="-1" node_ref=section>{body}</section> }.into_any()
}
