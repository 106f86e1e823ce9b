//! Opens what the address or this tab points at, and brings the project back after the solver has stopped.

use super::database::{self, StoredVersion};
use super::saving_state::Saving;
use crate::session::{self, OPEN, VIEW_STATE, link_in_address};
use host::locks::Held;
use leptos::ev;
use leptos::prelude::*;
use model::{Code, Fault, limits};
use protocol::{Revision, Source};
use storage::link::{self, is_link};
use storage::versions::{FORMAT, VersionId};

/// The element of `elbowroom.html` that may hold a link's fragment.
pub const ENCLOSED: &str = "enclosed";

impl Saving {
    pub(super) fn restore_session(self) {
        let open_link = move |fragment, most_bytes: u64, view_state| {
            self.state.open_alone("the link", Source::Link(fragment, most_bytes as u32), view_state);
        };
        let enclosed =
            document().get_element_by_id(ENCLOSED).and_then(|it| it.text_content()).filter(|text| is_link(text));
        if let Some(fragment) = &enclosed {
            session::forget_unless_from(fragment);
        }
        match (link_in_address(), session::read(OPEN)) {
            (Some(fragment), _) => open_link(fragment, link::MOST_BYTES, None),
            (_, Some(example)) if is_link(&example) => open_link(example, link::MOST_BYTES, session::read(VIEW_STATE)),
            (_, Some(project)) => wasm_bindgen_futures::spawn_local(async move {
                let newest = database::versions(Some(&project)).await.ok().and_then(|mut all| all.pop());
                // The user may have opened something else while the database was read.
                if let Some(newest) = newest
                    && self.state.latest_project_number() == 0
                {
                    self.open_stored(&newest, newest.id(), session::read(VIEW_STATE));
                }
            }),
            _ => {
                if let Some(fragment) = enclosed {
                    open_link(fragment, limits::FILE_BYTES, None);
                }
            }
        }
        self.keep_last_views();
        window_event_listener(ev::hashchange, move |_| {
            if let Some(fragment) = link_in_address() {
                open_link(fragment, link::MOST_BYTES, None);
            }
        });
        window_event_listener(ev::pagehide, move |_| {
            if untrack(|| self.state.has_project()) {
                session::write(VIEW_STATE, &self.state.view_state());
            }
        });
    }

    pub(super) fn return_to_project(self, project: &str) {
        self.lock.set_value(Some(Held::new(project)));
        session::return_to(project);
    }

    /// `newest` is the latest version of the project that the user has been shown.
    pub(super) fn open_stored(self, version: &StoredVersion, newest: VersionId, view_state: Option<String>) {
        if version.format > FORMAT {
            let cause = "it was stored by a later version of Elbowroom";
            let fault = Fault::new(Code::Version, "The project", cause, "Reload this page with a connection");
            return self.state.fail("The project was not opened", fault);
        }
        let view_state = view_state.or_else(|| self.last_view(&version.project));
        let source = Source::Stored { metadata: version.metadata.clone(), file: version.file.clone() };
        self.destinations.note_opened(self.state.open_alone(&version.name, source, view_state), version, newest);
    }

    /// Opens the latest snapshot in a new solver. `false` if there is none, or that has just failed too.
    pub fn recover(self, was_solving: bool) -> bool {
        let latest = self.latest.get_value();
        let Some(latest) = latest.filter(|latest| self.recovering.get_value() <= Some(latest.revision.project_number))
        else {
            return false;
        };
        let is_whole = self.state.history.read_untracked().revision == latest.revision && !was_solving;
        let stored = Source::Stored { metadata: latest.metadata, file: latest.file };
        let project_number = self.state.open_alone(
            &latest.name,
            latest.example.map_or(stored, Source::Example),
            Some(self.state.view_state()),
        );
        self.recovering.set_value(Some(project_number));
        self.destinations.note_successor(project_number, latest.revision, true);
        self.unstored.update(|all| {
            let own = all
                .iter_mut()
                .filter(|unstored| unstored.snapshot.revision.project_number == latest.revision.project_number);
            for unstored in own {
                unstored.snapshot.revision = Revision { project_number, changes: 0 };
            }
        });
        self.files.update_value(|files| {
            let own = files.remove(&latest.revision.project_number);
            files.extend(own.map(|own| (project_number, own)));
        });
        let extent = if is_whole { "with all your changes" } else { "as it was last saved, without what you did last" };
        self.notice.set(Some(format!(
            "The solver stopped, perhaps for lack of memory, and was restarted. The project is back {extent}. Undo starts afresh, and Projects has the earlier versions."
        )));
        true
    }
}
