//! The changes that the user can ask for: settings, searches, edits and undo.

use super::first_levelling::Levelling;
use super::{Picked, State};
use edit::sheet::SheetEdit;
use edit::{Direction, Edit};
use leptos::prelude::*;
use model::{Id, ResourceId};
use protocol::{Effort, Method, Request, Settings};

impl State {
    pub fn change_settings(self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.settings.get_untracked();
        change(&mut settings);
        let levels = settings.method != Method::Unlevelled;
        if levels && self.asks_about_limits(Levelling::BySettings(settings.clone())) {
            return;
        }
        if std::mem::replace(&mut *self.settings.write(), settings.clone()) != settings {
            self.begin(Request::ChangeSettings(settings));
        }
    }

    /// Changes settings that a schedule must obey. The saved or repaired schedule may break them, so a search replaces
    /// it.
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
        self.sources.write_value().typed_limits.push((crew, limit));
        self.change_rules(|settings| settings.capacities[crew.index()] = limit);
    }

    pub fn optimise(self, effort: Effort) {
        if self.asks_about_limits(Levelling::BySearch(effort)) {
            return;
        }
        self.settings.update(|settings| settings.method = Method::Search);
        self.begin(Request::Optimise(effort));
    }

    pub fn edit(self, edit: Edit) {
        self.begin(Request::Edit(edit));
    }

    /// Sends an edit that was made in a table or on the Gantt chart.
    pub fn edit_sheet(self, edit: SheetEdit) {
        self.activity.write().sheet_edits += 1;
        self.begin(Request::EditSheet(edit));
    }

    /// Puts the picked tasks in the workspace with this id, or in none.
    pub fn place_picked(self, workspace: Option<String>) {
        let Picked { groups, tasks } = std::mem::take(&mut *self.picked.write());
        self.edit(Edit::Place { groups: groups.into_keys().collect(), tasks: tasks.into_iter().collect(), workspace });
    }

    /// The name of the step that would be undone or redone, if there is one.
    pub fn step_name(self, direction: Direction) -> Option<String> {
        match direction {
            // A search enters the history only once it has ended, and undoing it ends it.
            Direction::Undo if self.is_optimising() => Some("Optimise".into()),
            Direction::Undo => self.history.read().undo.clone(),
            Direction::Redo => self.history.read().redo.clone(),
        }
    }

    pub fn undo_or_redo(self, direction: Direction) {
        if untrack(|| self.step_name(direction).is_some() || self.is_solving()) {
            self.begin(Request::UndoOrRedo(direction));
        }
    }
}
