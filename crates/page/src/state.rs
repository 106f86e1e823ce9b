//! What all the views share: one schedule, one selection and one time cursor.

use crate::browser;
use crate::details::Topic;
use crate::replies::Loading;
use crate::saving::Saving;
use crate::setup::Picked;
use crate::solver_link::SolverLink;
use host::messages::{
    Effort, Failure, Method, News, Progress, Purpose, Request, Scheduled, SearchStatus, Setback, Settings, Steps,
    Studied, Variant,
};

use edit::sheet::Table;
use formats::{Choices, Survey};
use model::{CurveChoice, Faults, Id, ResourceId, WorkspaceId};

use leptos::prelude::*;
use planning::Report;
use solver::Rule;
use std::sync::Arc;
use view::measures::Fit;
use view::setup::{FloorPlan, Review};
use view::{Board, Cells, Findings, Outline, PlanFigures, Selection, Viewpoint};

type Picking = (web_sys::File, Choices);
pub type Portraits = rustc_hash::FxHashMap<Variant, Result<Arc<Board>, Faults>>;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Schedule,
    Flowline,
    Crews,
    Site,
    Compare,
    Project,
    SetUp,
    Import,
}

#[derive(Clone, Copy)]
pub struct State {
    pub tab: RwSignal<Tab>,
    pub topic: RwSignal<Topic>,
    /// The two that the Compare tab shows, once the user has chosen.
    pub compared: RwSignal<Option<[Variant; 2]>>,
    pub board: RwSignal<Arc<Board>>,
    /// How many projects have been opened. Views start afresh when it changes.
    pub opened: RwSignal<u32>,
    pub selection: RwSignal<Selection>,
    pub moment: RwSignal<f64>,
    /// Each time that it is set, the camera goes there.
    pub spotlight: RwSignal<Option<WorkspaceId>>,
    pub is_playing: RwSignal<bool>,
    pub speed: RwSignal<f64>,
    pub is_dark: RwSignal<bool>,

    /// As the controls show them, which runs ahead of the schedule while the worker solves.
    pub settings: RwSignal<Settings>,
    /// Those of the schedule that is shown, and the rule that gave it.
    pub origin: RwSignal<(Settings, Option<Rule>)>,
    /// Of the schedule that was shown before the settings last changed.
    pub previous: RwSignal<Option<PlanFigures>>,
    pub failure: RwSignal<Option<Failure>>,
    /// A table on show explains the failure at its cell.
    pub has_callout: RwSignal<bool>,
    pub unanswered: RwSignal<u32>,
    /// Counts those of the tables and the chart.
    pub edits_sent: RwSignal<u32>,
    pub progress: RwSignal<Option<Progress>>,
    /// Of the search that gave the schedule, or is under way: how it stood after each round.
    pub trace: RwSignal<Vec<SearchStatus>>,
    /// Whether the user has asked for a search with these settings.
    pub has_optimised: RwSignal<bool>,
    /// The name of what is being opened, until its first schedule arrives.
    pub opening: RwSignal<Option<String>>,

    /// The crew that the distance panel is about; with none, the project.
    pub measured_crew: RwSignal<Option<ResourceId>>,
    pub draws_curve: RwSignal<bool>,
    /// The one that the user last chose, to come back to after trying another measure.
    pub last_curve: RwSignal<Option<CurveChoice>>,
    /// About the selected workspaces, once the worker has answered.
    pub findings: RwSignal<Option<Arc<Findings>>>,
    pub fit: RwSignal<Option<Fit>>,

    pub report: RwSignal<Option<Arc<Report>>>,
    /// Of the latest file, while it is a task list whose reading the user has not accepted.
    pub previewed: RwSignal<Option<Arc<Survey>>>,
    pub export_notes: RwSignal<Vec<String>>,
    /// Of the latest opening or edit.
    pub news: RwSignal<News>,
    pub steps: RwSignal<Steps>,
    /// Why the schedule is out of date, if it is.
    pub setback: RwSignal<Option<Setback>>,
    /// Of the schedule that is shown.
    pub studied: RwSignal<Option<Studied>>,
    pub is_studying: RwSignal<bool>,
    /// These two are asked for while their tabs are open. The cells are of the revision given.
    pub cells: RwSignal<Option<(Table, u32, Arc<Cells>)>>,
    pub portraits: RwSignal<Portraits>,
    /// Counts the openings, edits and undos.
    pub revision: RwSignal<u32>,
    /// Counts the projects that the worker was asked to open.
    pub desks: StoredValue<u32>,
    pub saving: Saving,
    /// Of the 3D view, if the user has changed it; and the one that the next project is to open with.
    pub viewpoint: StoredValue<Option<Viewpoint>>,
    pub wanted_viewpoint: StoredValue<Option<Viewpoint>>,
    /// These two are asked for while the Set up tab is open.
    pub review: RwSignal<Option<Arc<Review>>>,
    pub floor_plan: RwSignal<Arc<FloorPlan>>,
    pub picked: RwSignal<Picked>,
    /// Whether the project that is shown came from the same file as the one before it.
    pub is_read_again: StoredValue<bool>,
    /// They outlast reading the same project again.
    typed_limits: StoredValue<Vec<(ResourceId, f64)>>,

    /// Of the latest file.
    pub purpose: StoredValue<Purpose>,
    pub solver: SolverLink,
    pub link: StoredValue<Loading, LocalStorage>,
    /// The latest file that was picked, to try again with other choices or settings. `None` after an example.
    pub last_file: StoredValue<Option<Picking>, LocalStorage>,
    /// The file that was joined to the project by a guess.
    pub joined_file: StoredValue<Option<web_sys::File>, LocalStorage>,
    /// As `last_file`, for the project that is shown.
    pub shown_file: StoredValue<Option<Picking>, LocalStorage>,
    /// As `shown_file`, for each project that has been shown.
    files: StoredValue<rustc_hash::FxHashMap<u32, Option<Picking>>, LocalStorage>,
}

impl State {
    pub fn provide() -> Self {
        let state = Self {
            tab: RwSignal::default(),
            topic: RwSignal::default(),
            compared: RwSignal::default(),
            spotlight: RwSignal::default(),
            board: RwSignal::default(),
            opened: RwSignal::default(),
            selection: RwSignal::default(),
            moment: RwSignal::default(),
            is_playing: RwSignal::default(),
            speed: RwSignal::new(1.0),
            is_dark: browser::media_signal("(prefers-color-scheme: dark)"),
            settings: RwSignal::default(),
            origin: RwSignal::default(),
            previous: RwSignal::default(),
            failure: RwSignal::default(),
            has_callout: RwSignal::default(),
            unanswered: RwSignal::default(),
            edits_sent: RwSignal::default(),
            progress: RwSignal::default(),
            trace: RwSignal::default(),
            has_optimised: RwSignal::default(),
            opening: RwSignal::default(),
            measured_crew: RwSignal::default(),
            draws_curve: RwSignal::new(true),
            last_curve: RwSignal::default(),
            findings: RwSignal::default(),
            fit: RwSignal::default(),
            report: RwSignal::default(),
            previewed: RwSignal::default(),
            export_notes: RwSignal::default(),
            news: RwSignal::default(),
            revision: RwSignal::default(),
            desks: StoredValue::default(),
            saving: Saving::default(),
            viewpoint: StoredValue::default(),
            wanted_viewpoint: StoredValue::default(),
            steps: RwSignal::default(),
            setback: RwSignal::default(),
            studied: RwSignal::default(),
            is_studying: RwSignal::default(),
            cells: RwSignal::default(),
            portraits: RwSignal::default(),
            review: RwSignal::default(),
            floor_plan: RwSignal::default(),
            picked: RwSignal::default(),
            purpose: StoredValue::new(Purpose::Guess),
            is_read_again: StoredValue::default(),
            typed_limits: StoredValue::default(),
            shown_file: StoredValue::new_local(None),
            files: StoredValue::new_local(Default::default()),
            joined_file: StoredValue::new_local(None),
            solver: SolverLink::new(),
            link: StoredValue::new_local(Loading::default()),
            last_file: StoredValue::new_local(None),
        };
        state.solver.listen(move |event| state.on_link_event(event));
        provide_context(state);
        state
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_solving(self) -> bool {
        self.unanswered.get() > 0
    }

    /// Then the settings for space and travel have nothing to act on.
    pub fn is_placeless_import(self) -> bool {
        self.report.read().is_some()
            && self.board.with(|board| board.outline.boxes.is_empty() && board.outline.travelling.is_empty())
    }

    pub fn change_settings(self, change: impl FnOnce(&mut Settings)) {
        let before = self.settings.get_untracked();
        self.settings.update(change);
        if self.settings.get_untracked() != before {
            self.begin(Request::Solve(self.settings.get_untracked()));
        }
    }

    /// Other rules call for a new schedule, not for the saved or the repaired one.
    pub fn change_rules(self, change: impl FnOnce(&mut Settings)) {
        self.change_settings(|settings| {
            let before = settings.clone();
            change(settings);
            if matches!(settings.method, Method::Saved | Method::Repaired) && *settings != before {
                settings.method = Method::Search;
            }
        });
    }

    pub fn set_limit(self, crew: ResourceId, limit: f64) {
        self.typed_limits.update_value(|limits| limits.push((crew, limit)));
        self.change_rules(|settings| settings.capacities[crew.index()] = limit);
    }

    fn restore_limits(self, before: &Outline) {
        let now = Arc::clone(&self.board.read_untracked().outline);
        let is_same = self.is_read_again.get_value()
            && now.survey.chosen == before.survey.chosen
            && *now.largest_needs == *before.largest_needs;
        self.typed_limits.update_value(|limits| limits.retain(|_| is_same));
        let limits = self.typed_limits.get_value();
        self.change_rules(|settings| {
            limits.iter().for_each(|&(crew, limit)| settings.capacities[crew.index()] = limit)
        });
    }

    pub fn optimise(self, effort: Effort) {
        self.settings.update(|settings| settings.method = Method::Search);
        self.begin(Request::Optimise(effort));
    }

    pub fn begin(self, request: Request) {
        self.has_optimised.set(matches!(request, Request::Optimise(_)));
        self.is_studying.set(matches!(request, Request::Study));
        self.failure.set(None);
        self.progress.set(None);
        self.send(request);
    }

    pub fn show(self, Scheduled { outline, report, plan, settings, rule, setback }: Scheduled) {
        let (before, (outline, news)) = (self.board.get_untracked(), outline.unzip());
        let is_new = news.as_ref().is_some_and(|news| !news.is_edit);
        let view_state = news.as_ref().and_then(|news| news.view_state.clone());
        let board = Board::new(outline.map_or_else(|| Arc::clone(&before.outline), Arc::new), plan);
        let (first, last) = board.extent();
        if let Some(news) = news {
            // First, so that nothing reads the new project with an id from the old.
            self.selection.maybe_update(|selection| {
                let carried =
                    if is_new { Selection::Nothing } else { selection.carried(&before.outline, &board.outline) };
                std::mem::replace(selection, carried) != carried
            });
            self.measured_crew.set(None);
            self.findings.set(None);
            self.fit.set(None);
            // A project with a cycle has no report, and is still the imported one. Its tasks may have other numbers now.
            self.report.update(|kept| {
                kept.take_if(|_| is_new);
                if let Some(kept) = kept.as_mut().map(Arc::make_mut) {
                    (kept.differences, kept.overloads) = Default::default();
                }
            });
            if is_new {
                self.recall_file(news.editor);
            }
            self.picked.set(Picked::default());
            self.opening.set(None);
            self.previous.set(
                Some(before.plan.figures.clone())
                    .filter(|_| !is_new && before.outline.timescale == board.outline.timescale),
            );
            self.settings.set(settings.clone());
            self.joined_file.set_value(self.last_file.get_value().filter(|_| news.is_guess).map(|(file, _)| file));
            self.news.set(news);
            self.revision.update(|count| *count += 1);
            if !is_new {
                self.typed_limits.set_value(Vec::new());
                self.last_file.set_value(self.shown_file.get_value());
            }
        } else if self.origin.get_untracked().0 != settings {
            self.previous.set(Some(before.plan.figures.clone()));
        }
        if is_new {
            self.compared.set(None);
            self.topic.set(Topic::Selection);
            self.last_curve.set(None);
            self.review.set(None);
            self.export_notes.set(Vec::new());
            let [shown, latest] = [self.shown_file, self.last_file].map(|file| file.get_value().map(|(file, _)| file));
            self.is_read_again.set_value(shown.is_some() && shown == latest);
            self.shown_file.set_value(self.last_file.get_value());
            self.previewed.set(board.outline.survey.preview.is_some().then(|| Arc::new(board.outline.survey.clone())));
            self.opened.update(|count| *count += 1);
            let is_example = self.news.read_untracked().is_example;
            self.is_playing.set(is_example && !browser::media_matches("(prefers-reduced-motion: reduce)"));
            window().scroll_to_with_x_and_y(0.0, 0.0);
            document().set_title(&format!("{} – Elbowroom", board.outline.name));
        }

        self.moment.update(|moment| *moment = if is_new { board.present() } else { *moment }.clamp(first, last));
        if rule.is_some() || settings.method != Method::Search {
            self.trace.write().clear();
        }
        self.origin.set((settings, rule));
        self.setback.set(setback);
        self.studied.set(None);
        self.board.set(Arc::new(board));
        report.into_iter().for_each(|report| self.report.set(Some(Arc::new(report))));
        if is_new {
            self.restore_limits(&before.outline);
            view_state.into_iter().for_each(|view_state| self.take_view_state(&view_state));
        }
    }

    /// Undoing an opening comes back to the file that was open then.
    fn recall_file(self, editor: u32) {
        let own =
            self.files.try_update_value(|files| files.entry(editor).or_insert(self.last_file.get_value()).clone());
        self.last_file.set_value(own.flatten());
    }

    pub fn finish(self, outcome: Result<(), Failure>) {
        self.unanswered.update(|count| *count = count.saturating_sub(1));
        if let Err(failure) = outcome {
            if let Some(survey) = &failure.survey {
                self.previewed.set(Some(Arc::new((**survey).clone())));
            }
            self.failure.set(Some(failure));
        }
        if self.unanswered.get_untracked() == 0 {
            self.opening.set(None);
            self.is_studying.set(false);
            self.settings.set(self.origin.get_untracked().0);
        }
    }

    /// Moves the time cursor by hand, which stops playback.
    pub fn seek(self, moment: f64) {
        let (first, last) = self.board.with_untracked(|board| board.extent());
        self.is_playing.set(false);
        self.moment.set(moment.clamp(first, last));
    }
}
