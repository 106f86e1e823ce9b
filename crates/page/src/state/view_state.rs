//! Writes what the user is looking at as text for a link or a reload, and restores it.

use super::{State, Tab};
use leptos::prelude::*;
use view::ViewState;

/// The tabs as links spell them.
const TABS: [(Tab, &str); 7] = [
    (Tab::Flowline, "flowline"),
    (Tab::Crews, "crews"),
    (Tab::Site, "site"),
    (Tab::Compare, "compare"),
    (Tab::Project, "project"),
    (Tab::SetUp, "set-up"),
    (Tab::Import, "import"),
];

impl State {
    pub fn view_state(self) -> String {
        untrack(|| {
            let board = self.board();
            let view_state = ViewState {
                tab: TABS.iter().find(|tab| tab.0 == self.tab.get()).map(|tab| tab.1.into()),
                selection: self.selection.get(),
                moment: Some(self.moment.get()).filter(|&moment| moment != board.present()),
                viewpoint: self.viewpoint.get_value(),
            };
            view_state.text(&board)
        })
    }

    /// Restores all but the viewpoint, which the 3D view takes from the project's state when it starts afresh.
    pub(super) fn restore_view_state(self, ViewState { tab, selection, moment, .. }: ViewState) {
        self.tab.set(TABS.iter().find(|known| Some(known.1) == tab.as_deref()).map_or(Tab::Schedule, |tab| tab.0));
        self.selection.set(selection);
        self.seek(moment.unwrap_or(self.moment.get_untracked()));
    }
}
