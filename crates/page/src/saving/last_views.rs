//! The view in which each stored project was left, with its table layout and its saved cameras.
//!
//! A view is no part of its project and changes without an edit, so it is kept in local storage and not in the versions.

use super::saving_state::Saving;
use leptos::ev;
use leptos::prelude::*;

fn storage_and_key(project: &str) -> Option<(web_sys::Storage, String)> {
    Some((window().local_storage().ok()??, format!("elbowroom-view {project}")))
}

pub(super) fn forget(project: &str) -> Option<()> {
    storage_and_key(project).and_then(|(storage, key)| storage.remove_item(&key).ok())
}

impl Saving {
    pub(super) fn keep_last_views(self) {
        let is_leaving = Memo::new(move |_| self.state.is_opening());
        Effect::new(move || {
            if is_leaving.get() {
                self.write_last_view();
            }
        });
        window_event_listener(ev::pagehide, move |_| _ = self.write_last_view());
    }

    pub(super) fn last_view(self, project: &str) -> Option<String> {
        // The project may be the open one, whose view has changed since it was written.
        self.write_last_view();
        storage_and_key(project).and_then(|(storage, key)| storage.get_item(&key).ok()?)
    }

    fn write_last_view(self) -> Option<()> {
        let project = self.destinations.project_of(self.state.project_untracked().number)?;
        let (storage, key) = storage_and_key(&project)?;
        storage.set_item(&key, &self.state.view_state()).ok()
    }
}
