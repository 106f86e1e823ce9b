//! The Set up tab's own state: the step that is open, and the worker's review of the project.

use crate::state::{Change, State};
use edit::places::MatchStatus;
use leptos::prelude::*;
use protocol::{Answer, Method, Query};
use std::sync::Arc;
use view::setup::Review;
use view::words::counted;

#[derive(Clone, Copy, PartialEq)]
pub enum SetUpStep {
    Site,
    Places,
    Crews,
    Result,
}

#[derive(Clone, Copy)]
pub struct SetUp {
    pub(super) state: State,
    pub(super) is_open: Memo<bool>,
    /// Whether this is open as the Site tab's builder, which has only the first step.
    pub(super) is_building: Memo<bool>,
    pub(super) step: RwSignal<SetUpStep>,
    /// The worker's latest review, which is asked for only while the tab is open.
    pub(super) review: RwSignal<Option<Arc<Review>>>,
}

impl SetUp {
    pub fn provide(is_setting_up: Memo<bool>, is_building: Memo<bool>) -> Self {
        let is_open = Memo::new(move |_| is_setting_up.get() || is_building.get());
        let state = State::get();
        let review = state.signal_reset_by(Change::Opening);
        let set_up = Self { state, is_open, is_building, step: RwSignal::new(SetUpStep::Site), review };
        Effect::new(move || {
            state.track(Change::Opening);
            let outline = &state.board_untracked().outline;
            let has_site_and_tasks = outline.site.volume() > 0.0 && !outline.tasks.is_empty();
            set_up.step.set(if has_site_and_tasks { SetUpStep::Places } else { SetUpStep::Site });
        });
        // Limits and the rule on space change the clashes too.
        let basis = Memo::new(move |_| {
            let settings = &state.schedule().settings;
            (state.project().revision, settings.capacities.clone(), settings.congestion, settings.conventions)
        });
        Effect::new(move || {
            if basis.with(|_| is_open.get()) {
                state.ask(Query::Review, move |answer| {
                    if let Answer::Review(answer) = answer {
                        review.set(Some(answer.into()));
                    }
                });
            }
        });
        provide_context(set_up);
        set_up
    }

    pub fn is_at_site(self) -> bool {
        self.is_building.get() || (self.is_open.get() && self.step.get() == SetUpStep::Site)
    }

    /// A part of the review, which wakes its readers only when it changes.
    pub(super) fn part<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(&Review) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.review.read().as_deref().map(&pick).unwrap_or_default())
    }

    /// Whether a step is done, and how it stands in a few words.
    pub(super) fn status(self, step: SetUpStep) -> Option<(bool, String)> {
        let review = self.review.get()?;
        let board = self.state.board();
        let is_checked = self.state.schedule().settings.method != Method::Unlevelled
            && board.plan.figures.broken_rules + board.plan.figures.clashes == 0;
        let ready = review.crews.count(|crew| !crew.is_blank);
        let proposed = review.task_counts[MatchStatus::Proposed as usize];
        Some(match step {
            SetUpStep::Site if !review.has_shapes => (false, String::new()),
            SetUpStep::Site => (true, counted(review.place_count, "location")),
            SetUpStep::Places if proposed > 0 && review.has_shapes => {
                (false, format!("{} to accept", counted(proposed, "task")))
            }
            SetUpStep::Places if review.placed_tasks == 0 => (false, String::new()),
            SetUpStep::Places => match review.task_counts[MatchStatus::Open as usize] {
                0 => (true, counted(review.placed_tasks, "task")),
                open => (open < review.placed_tasks, format!("{} open", counted(open, "task"))),
            },
            SetUpStep::Crews if ready == 0 => (false, String::new()),
            SetUpStep::Crews => (true, counted(ready, "crew")),
            SetUpStep::Result if ready == 0 || review.placed_tasks == 0 => (false, String::new()),
            SetUpStep::Result if is_checked => (true, "no clashes".into()),
            SetUpStep::Result => (false, view::words::clashes(review.clash_count)),
        })
    }
}
