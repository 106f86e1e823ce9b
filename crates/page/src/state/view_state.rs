//! Writes what the user is looking at as text for a link or a reload, and restores it.

use super::{Change, State, Tab};
use crate::browser;
use leptos::prelude::*;
use view::{Selection, ViewState};

const PHONE: &str = "(width < 800px), (height < 480px)";

/// The tabs as links spell them.
const TABS: [(Tab, &str); 9] = [
    (Tab::Overview, "overview"),
    (Tab::Flowline, "flowline"),
    (Tab::Crews, "crews"),
    (Tab::Site, "site"),
    (Tab::ThreeD, "3d"),
    (Tab::Compare, "compare"),
    (Tab::Project, "project"),
    (Tab::SetUp, "set-up"),
    (Tab::Import, "import"),
];

impl State {
    pub fn view_state(self) -> String {
        untrack(|| {
            let board = self.board();
            // A view that has not been opened yet still has the choices that the project came with.
            let mut choices = self.project_untracked().first_view.choices.clone();
            for (key, words) in self.view_choices.read_value().iter() {
                match words() {
                    Some(words) => choices.insert(key.clone(), words),
                    None => choices.remove(key),
                };
            }
            let view_state = ViewState {
                tab: TABS.iter().find(|tab| tab.0 == self.tab.get()).map(|tab| tab.1.into()),
                selection: self.selection.get(),
                moment: Some(self.moment.get()).filter(|&moment| moment != board.present()),
                viewpoint: self.viewpoint.get_value(),
                choices,
            };
            view_state.text(&board)
        })
    }

    /// Has links and reloads keep a choice within a view. `words` gives `None` while the choice is the usual one.
    ///
    /// Only components that last as long as the page may call this.
    pub fn keep_in_view_state(
        self,
        key: impl Into<String>,
        words: impl Fn() -> Option<String> + 'static,
        restore: impl Fn(&str) + Copy + 'static,
    ) {
        let key = key.into();
        self.view_choices.write_value().push((key.clone(), Box::new(words)));
        Effect::new(move || {
            self.track(Change::Opening);
            if let Some(words) = self.project_untracked().first_view.choices.get(&key).cloned() {
                // The views reset themselves in effects of their own, which must all have run by then.
                set_timeout(move || untrack(|| restore(&words)), std::time::Duration::ZERO);
            }
        });
    }

    /// Restores all but the viewpoint and the choices, which the views take from the project's state when they start afresh.
    pub(super) fn restore_view_state(self, ViewState { tab, selection, moment, .. }: ViewState) {
        // A phone has no room for the chart, unless the sender points at something in it.
        let is_read = selection == Selection::Nothing && browser::media_matches(PHONE);
        let usual = if is_read { Tab::Overview } else { Tab::Schedule };
        self.tab.set(TABS.iter().find(|known| Some(known.1) == tab.as_deref()).map_or(usual, |tab| tab.0));
        self.selection.set(selection);
        self.seek(moment.unwrap_or(self.moment.get_untracked()));
    }
}
