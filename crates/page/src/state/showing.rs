//! Takes a schedule from the worker into the state.

use super::shown::{Change, ProjectState, ScheduleState};
use super::{LimitQuestion, Picked, State, Tab};
use crate::browser;
use leptos::prelude::*;
use planning::Report;
use protocol::{ChangeInfo, Method, Scheduled, Settings};
use std::sync::Arc;
use view::{Board, Outline, PlanFigures, Selection, ViewState};

impl State {
    pub(super) fn show(self, Scheduled { outline, report, plan, settings, rule, out_of_date }: Scheduled) {
        let before = self.shown.schedule();
        let (outline, info) = outline.unzip();
        let board = Arc::new(Board::new(outline.map_or_else(|| Arc::clone(&before.board.outline), Arc::new), plan));
        let view_state = info.as_ref().and_then(|info| Some(ViewState::read(info.view_state.as_ref()?, &board)));
        let (change, project) = match &info {
            None => (Change::Schedule, self.shown.project()),
            Some(info) if info.is_edit => (Change::Edit, Arc::new(self.edited_project(info))),
            Some(info) => (Change::Opening, Arc::new(self.opened_project(info, view_state.as_ref()))),
        };
        if rule.is_some() || settings.method != Method::Search {
            self.search_trace.write().clear();
        }
        let has_new_report = report.is_some();
        let schedule = ScheduleState {
            previous: previous_figures(&before, change, &board, &settings),
            report: report.map(Arc::new).or_else(|| remaining_report(&before, change)),
            board: Arc::clone(&board),
            settings,
            rule,
            out_of_date,
        };
        self.shown.replace(change, project, schedule, has_new_report);

        let (first, last) = board.extent();
        let has_new_date = board.outline.tracking.progress_date() != before.board.outline.tracking.progress_date();
        let moment =
            if change == Change::Opening || has_new_date { board.present() } else { self.moment.get_untracked() };
        self.moment.set(moment.clamp(first, last));
        let Some(ChangeInfo { notices, is_example, .. }) = info else { return };
        let selection = match change {
            Change::Opening => Selection::Nothing,
            _ => self.selection.get_untracked().carried(&before.board.outline, &board.outline),
        };
        self.selection.maybe_update(|own| std::mem::replace(own, selection) != selection);
        self.picked.set(Picked::default());
        self.notices.set(notices);
        self.settings.set(self.shown.schedule().settings.clone());
        self.activity.maybe_update(|activity| activity.opening.take().is_some());
        if change == Change::Opening {
            self.start_with(&board.outline, is_example);
            self.restore_limits(&before.board.outline, &board.outline);
            if let Some(view_state) = view_state {
                self.restore_view_state(view_state);
            }
        }
    }

    fn edited_project(self, info: &ChangeInfo) -> ProjectState {
        self.sources.write_value().note_edit(info.is_guess);
        let before = self.shown.project();
        ProjectState {
            number: info.project_number,
            revision: before.revision + 1,
            drawn: info.drawn.clone(),
            warning: info.warning.clone(),
            ..ProjectState::clone(&before)
        }
    }

    fn opened_project(self, info: &ChangeInfo, view_state: Option<&ViewState>) -> ProjectState {
        let before = self.shown.project();
        ProjectState {
            number: info.project_number,
            openings: before.openings + 1,
            revision: before.revision + 1,
            is_read_again: self.sources.write_value().note_opening(info.project_number, info.is_guess),
            drawn: info.drawn.clone(),
            warning: None,
            first_view: Arc::new(view_state.cloned().unwrap_or_default()),
        }
    }

    fn start_with(self, outline: &Outline, is_example: bool) {
        self.spotlight.set(None);
        self.is_at_home.set(false);
        self.limit_question.set(LimitQuestion::NotAsked);
        self.tab.set(self.first_tab(outline));
        self.list_preview.set(outline.survey.preview.is_some().then(|| Arc::new(outline.survey.clone())));
        self.is_playing.set(is_example && !browser::media_matches("(prefers-reduced-motion: reduce)"));
        window().scroll_to_with_x_and_y(0.0, 0.0);
        document().set_title(&format!("{} – Elbowroom", outline.name));
    }

    fn first_tab(self, outline: &Outline) -> Tab {
        match self.tab.get_untracked() {
            Tab::Import if self.shown.project().is_read_again => Tab::Import,
            // The rows of a task list show what a correction in its preview does.
            _ if outline.survey.is_import && outline.survey.preview.is_none() => Tab::Overview,
            Tab::Overview | Tab::Import => Tab::Schedule,
            tab => tab,
        }
    }

    /// Sets the typed limits again if the same project was read again, and forgets them otherwise.
    fn restore_limits(self, before: &Outline, now: &Outline) {
        let is_same = self.shown.project().is_read_again
            && now.survey.chosen == before.survey.chosen
            && *now.largest_needs == *before.largest_needs;
        if !is_same {
            self.sources.write_value().typed_limits.clear();
        }
        let limits = self.sources.read_value().typed_limits.clone();
        self.change_rules(|settings| {
            for (crew, limit) in limits {
                settings.capacities[model::Id::index(crew)] = limit;
            }
        });
    }
}

/// The figures that the summary compares the new schedule with.
fn previous_figures(before: &ScheduleState, change: Change, board: &Board, settings: &Settings) -> Option<PlanFigures> {
    match change {
        // The update's own bar compares with its forecast, and a comparison with the last entry would contradict that.
        Change::Edit if board.plan.update.is_some() || before.board.plan.update.is_some() => None,
        Change::Schedule if before.settings == *settings => before.previous.clone(),
        Change::Edit if before.board.outline.timescale != board.outline.timescale => None,
        Change::Schedule | Change::Edit => Some(before.board.plan.figures.clone()),
        Change::Opening => None,
    }
}

/// What still holds of the import report, if no new one came with the schedule.
fn remaining_report(before: &ScheduleState, change: Change) -> Option<Arc<Report>> {
    let report = before.report.as_ref()?;
    match change {
        Change::Schedule => Some(Arc::clone(report)),
        // A project with a cycle gets no report, but is still the imported one. Its items may have other numbers now.
        Change::Edit => {
            let mut report = Report::clone(report);
            report.differences.clear();
            report.overloads.clear();
            Some(Arc::new(report))
        }
        Change::Opening => None,
    }
}
