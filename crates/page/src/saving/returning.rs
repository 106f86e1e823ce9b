//! Opens what the address or this tab points at, and brings the project back after the solver has stopped.

use super::autosave::Home;
use super::database::{self, FORMAT, Stored, WENT_BACK};
use crate::state::State;
use examples::Example;
use host::locks::Held;
use host::messages::{Failure, Mark, Source};
use leptos::ev;
use leptos::prelude::*;
use model::{Code, Fault, limits};
use storage::link::{self, Content, Link, is_link};
use wasm_bindgen::JsValue;

/// The element of `elbowroom.html` that may hold a link's fragment.
pub const ENCLOSED: &str = "enclosed";
/// In the tab's own storage: a stored project's id or an example's link, and the text of a view state.
const OPEN: &str = "open";
const VIEW_STATE: &str = "outlook";

fn tab_key(name: &str) -> Option<(web_sys::Storage, String)> {
    Some((window().session_storage().ok()??, format!("elbowroom {name} {}", window().location().pathname().ok()?)))
}

fn recalled(name: &str) -> Option<String> {
    tab_key(name).and_then(|(storage, key)| storage.get_item(&key).ok()?)
}

fn remember(name: &str, text: &str) -> Option<()> {
    tab_key(name).and_then(|(storage, key)| storage.set_item(&key, text).ok())
}

fn link_in_address() -> Option<String> {
    Some(window().location().hash().ok()?.strip_prefix('#')?.to_string()).filter(|fragment| is_link(fragment))
}

/// From now on a reload comes back to it, and not to the link that it may have come from.
fn return_to(pointer: &str) -> Option<()> {
    remember(OPEN, pointer)?;
    link_in_address()?;
    let address = window().location().href().ok()?;
    window().history().ok()?.replace_state_with_url(&JsValue::NULL, "", address.split('#').next()).ok()
}

impl State {
    pub(super) fn come_back(self) {
        let open_link = move |fragment, most_bytes: u64, view_state| {
            self.open_alone("the link", Source::Link(fragment, most_bytes as u32), view_state);
        };
        let enclosed = || document().get_element_by_id(ENCLOSED)?.text_content().filter(|text| is_link(text));
        match (link_in_address(), recalled(OPEN)) {
            (Some(fragment), _) => open_link(fragment, link::MOST_BYTES, None),
            (_, Some(example)) if is_link(&example) => open_link(example, link::MOST_BYTES, recalled(VIEW_STATE)),
            (_, Some(project)) => wasm_bindgen_futures::spawn_local(async move {
                let newest = database::versions(Some(&project)).await.ok().and_then(|mut all| all.pop());
                // The user may have been quicker.
                if let Some(newest) = newest.filter(|_| self.desks.get_value() == 0) {
                    self.open_stored(&newest, newest.number, recalled(VIEW_STATE));
                }
            }),
            _ => enclosed().into_iter().for_each(|fragment| open_link(fragment, limits::FILE_BYTES, None)),
        }
        window_event_listener(ev::hashchange, move |_| {
            link_in_address().into_iter().for_each(|fragment| open_link(fragment, link::MOST_BYTES, None));
        });
        window_event_listener(ev::pagehide, move |_| {
            if self.opened.get_untracked() > 0 {
                remember(VIEW_STATE, &self.view_state());
            }
        });
    }

    pub(super) fn return_to_project(self, project: &str) {
        self.saving.claim.set_value(Some(Held::new(project)));
        return_to(project);
    }

    pub fn return_to_example(self, example: Example) {
        return_to(&Link { content: Content::Example(example), view_state: String::new() }.text());
    }

    /// An earlier version becomes the one after the `newest`, so that going back loses nothing.
    pub(super) fn open_stored(self, version: &Stored, newest: u32, view_state: Option<String>) {
        if version.format > FORMAT {
            let cause = "it was stored by a later version of Elbowroom";
            let fault = Fault::new(Code::Version, "The project", cause, "Reload this page with a connection");
            return self.failure.set(Some(Failure::new("The project was not opened", fault)));
        }
        let Stored { project, number, metadata, file, step, .. } = version.clone();
        let editor = self.open_alone(&version.name, Source::Kept { metadata, file }, view_state);
        let is_newest = number == newest;
        let step = (!is_newest).then(|| format!("{WENT_BACK}{}", step.trim_start_matches(WENT_BACK)));
        let home = Home { project, number: newest, changes: is_newest.then_some(0), step };
        self.saving.homes.update_value(|homes| _ = homes.insert(editor, home));
    }

    /// Opens the latest snapshot in a new solver. `false` if there is none, or that has just failed too.
    pub fn recover(self) -> bool {
        let saving = self.saving;
        let latest = saving.latest.get_value();
        let Some(latest) = latest.filter(|latest| saving.recovering.get_value() <= Some(latest.mark.editor)) else {
            return false;
        };
        let is_whole = untrack(|| self.steps.read().mark == latest.mark && !self.is_solving());
        self.unanswered.set(0);
        let kept = Source::Kept { metadata: latest.metadata, file: latest.file };
        let editor =
            self.open_alone(&latest.name, latest.example.map_or(kept, Source::Example), Some(self.view_state()));
        saving.recovering.set_value(Some(editor));
        if let Some(home) = self.home(latest.mark.editor) {
            let changes = (home.changes == Some(latest.mark.changes)).then_some(0);
            saving.homes.update_value(|homes| _ = homes.insert(editor, Home { changes, ..home }));
        }
        saving.unstored.update(|all| {
            let own = all.iter_mut().filter(|unstored| unstored.snapshot.mark.editor == latest.mark.editor);
            own.for_each(|unstored| unstored.snapshot.mark = Mark { editor, changes: 0 });
        });
        saving.files.update_value(|files| {
            let own = files.remove(&latest.mark.editor);
            files.extend(own.map(|own| (editor, own)));
        });
        let extent = if is_whole { "with all your changes" } else { "as it was last saved, without what you did last" };
        saving.notice.set(Some(format!(
            "The solver stopped, perhaps for lack of memory, and was restarted. The project is back {extent}. Undo starts afresh, and Projects has the earlier versions."
        )));
        true
    }
}
