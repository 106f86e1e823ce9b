//! The state itself, and the ways to read it.

use super::activity::Activity;
use super::pending::Pending;
use super::shown::{Change, ProjectState, ScheduleState, Shown};
use super::sources::Sources;
use super::{LimitQuestion, Picked, Tab};
use crate::browser;
use crate::solver_link::SolverLink;
use formats::Survey;
use leptos::prelude::*;
use model::{Faults, WorkspaceId};
use planning::Report;
use protocol::{Failure, HistoryStatus, Progress, SearchStatus, Settings};
use std::sync::Arc;
use view::{Board, Selection, Viewpoint};

/// A handle on what the views share. It is one pointer, because hundreds of closures each hold a copy.
#[derive(Clone, Copy)]
pub struct State(&'static Shared);

impl std::ops::Deref for State {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        self.0
    }
}

type ViewChoice = (String, Box<dyn Fn() -> Option<String>>);

pub struct Shared {
    // What the worker has said.
    pub(super) shown: Shown,
    /// What can be undone and redone, and whether there is work to save.
    pub history: RwSignal<HistoryStatus>,
    pub progress: RwSignal<Option<Progress>>,
    /// How the search stood after each round. It is the search that is under way, or that gave the schedule.
    pub search_trace: RwSignal<Vec<SearchStatus>>,

    // What the page has asked of the worker.
    /// The settings as the controls show them. They run ahead of the schedule's own while the worker solves.
    pub settings: RwSignal<Settings>,
    pub activity: RwSignal<Activity>,
    pub solver: SolverLink,
    pub(super) pending: StoredValue<Pending, LocalStorage>,
    pub(super) sources: StoredValue<Sources, LocalStorage>,

    // What the user is looking at.
    pub tab: RwSignal<Tab>,
    /// Whether the first page is shown in place of the open project.
    pub is_at_home: RwSignal<bool>,
    pub selection: RwSignal<Selection>,
    pub picked: RwSignal<Picked>,
    /// Each time that this is set, the 3D view's camera goes to the workspace.
    pub spotlight: RwSignal<Option<WorkspaceId>>,
    /// The viewpoint of the 3D view, if the user has changed it.
    pub viewpoint: StoredValue<Option<Viewpoint>>,
    /// Each gives the key and the words of one choice within a view, unless that is as it was on opening.
    pub(super) view_choices: StoredValue<Vec<ViewChoice>, LocalStorage>,
    /// Where the time cursor stands.
    pub moment: RwSignal<f64>,
    pub is_playing: RwSignal<bool>,
    pub speed: RwSignal<f64>,
    pub is_dark: RwSignal<bool>,

    // What the user is being told.
    pub failure: RwSignal<Option<Failure>>,
    /// Whether a table explains the failure at its cell, so that the list of faults need not.
    pub has_callout: RwSignal<bool>,
    /// The remarks on the latest opening or edit.
    pub notices: RwSignal<Vec<String>>,
    /// How the latest file was read, while it is a task list whose reading the user has not accepted.
    pub list_preview: RwSignal<Option<Arc<Survey>>>,
    pub limit_question: RwSignal<LimitQuestion>,
}

impl State {
    /// Creates the state, which lasts as long as the page, and offers it to all components.
    pub fn provide() -> Self {
        let state = Self(Box::leak(Box::new(Shared {
            shown: Shown::default(),
            history: RwSignal::default(),
            progress: RwSignal::default(),
            search_trace: RwSignal::default(),
            settings: RwSignal::default(),
            activity: RwSignal::default(),
            solver: SolverLink::new(),
            pending: StoredValue::new_local(Pending::default()),
            sources: StoredValue::new_local(Sources::new()),
            tab: RwSignal::default(),
            is_at_home: RwSignal::default(),
            selection: RwSignal::default(),
            picked: RwSignal::default(),
            spotlight: RwSignal::default(),
            viewpoint: StoredValue::default(),
            view_choices: StoredValue::new_local(Vec::new()),
            moment: RwSignal::default(),
            is_playing: RwSignal::default(),
            speed: RwSignal::new(1.0),
            is_dark: browser::media_signal("(prefers-color-scheme: dark)"),
            failure: RwSignal::default(),
            has_callout: RwSignal::default(),
            notices: RwSignal::default(),
            list_preview: RwSignal::default(),
            limit_question: RwSignal::default(),
        })));
        provide_context(state);
        state
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Runs the current effect or memo again after each change of this kind, or of a larger kind.
    pub fn track(self, change: Change) {
        self.shown.track(change);
    }

    /// Makes a signal that goes back to its default in the same step as each such change, before any view runs.
    /// A value that holds ids therefore never meets a project in which they mean something else.
    ///
    /// Only components that last as long as the page may call this, since the reset is never removed.
    pub fn signal_reset_by<T: Default + Send + Sync + 'static>(self, change: Change) -> RwSignal<T> {
        let signal = RwSignal::<T>::default();
        self.shown.reset_on(change, Box::new(move || signal.set(T::default())));
        signal
    }

    pub fn project(self) -> Arc<ProjectState> {
        self.track(Change::Edit);
        self.shown.project()
    }

    pub fn project_untracked(self) -> Arc<ProjectState> {
        self.shown.project()
    }

    /// How many projects have been shown. Views start afresh when this changes.
    pub fn openings(self) -> u32 {
        self.track(Change::Opening);
        self.shown.project().openings
    }

    pub fn has_project(self) -> bool {
        self.openings() > 0
    }

    pub fn schedule(self) -> Arc<ScheduleState> {
        self.track(Change::Schedule);
        self.shown.schedule()
    }

    pub fn board(self) -> Arc<Board> {
        self.track(Change::Schedule);
        self.board_untracked()
    }

    pub fn board_untracked(self) -> Arc<Board> {
        Arc::clone(&self.shown.schedule().board)
    }

    pub fn report(self) -> Option<Arc<Report>> {
        self.shown.track_report();
        self.shown.schedule().report.clone()
    }

    /// Whether the project was imported and has no places, so that the settings for space and travel have no effect.
    pub fn is_placeless_import(self) -> bool {
        self.report().is_some() && {
            let outline = &self.board().outline;
            outline.boxes.is_empty() && outline.travelling.is_empty()
        }
    }

    pub fn is_solving(self) -> bool {
        self.activity.read().unanswered > 0
    }

    pub fn is_opening(self) -> bool {
        self.activity.read().opening.is_some()
    }

    pub fn is_studying(self) -> bool {
        self.activity.read().is_studying
    }

    /// Whether a search that the user asked for is under way.
    pub fn is_optimising(self) -> bool {
        self.activity.read().has_optimised && self.is_solving()
    }

    pub fn fail(self, headline: impl Into<String>, faults: impl Into<Faults>) {
        self.failure.set(Some(Failure::new(headline, faults)));
    }

    /// Moves the time cursor by hand, which stops playback.
    pub fn seek(self, moment: f64) {
        let (first, last) = self.board_untracked().extent();
        self.is_playing.set(false);
        self.moment.set(moment.clamp(first, last));
    }
}
