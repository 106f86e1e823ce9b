//! Shows an example before the worker has loaded, from the answer that the worker gave when the page was built.
//!
//! The worker is most of the download. `scripts/previews.js` is the other half.

use super::State;
use crate::session;
use examples::Example;
use host::{File, scripts};
use leptos::prelude::*;
use protocol::{ChangeInfo, Opening, Reply, Scheduled, Source};
use storage::link::example_in;

pub struct ExamplePreview {
    example: Example,
    project_number: u32,
    view_state: Option<String>,
}

async fn stored_reply(example: Example) -> Option<Reply> {
    serde_wasm_bindgen::from_value(scripts::preview(&format!("{example:?}")).await.ok()?).ok()
}

/// Reads the smallest reply and drops it. The browser then compiles the code that reads replies while the user is still
/// choosing a project.
pub fn prepare_to_read_replies() {
    leptos::task::spawn_local(async { _ = stored_reply(Example::FiveWorkers).await });
}

impl ExamplePreview {
    pub fn of(Opening { source, project_number, view_state, .. }: &Opening<File>) -> Option<Self> {
        let (example, own_view_state) = match source {
            Source::Example(example) => (*example, None),
            Source::Link(fragment, _) => {
                example_in(fragment).map(|(example, view_state)| (example, Some(view_state)))?
            }
            _ => return None,
        };
        let view_state = view_state.clone().or(own_view_state);
        // A retired example has no preview.
        Example::ALL.contains(&example).then_some(Self { example, project_number: *project_number, view_state })
    }

    async fn fetch(&self) -> Option<Scheduled> {
        let Reply::Scheduled(mut scheduled) = stored_reply(self.example).await? else { return None };
        let (_, info) = scheduled.outline.as_mut()?;
        *info = ChangeInfo { project_number: self.project_number, view_state: self.view_state.clone(), ..info.clone() };
        Some(*scheduled)
    }

    /// Returns the project's number, or `None` if the worker or the user has got ahead of the preview.
    pub async fn show(self, state: State) -> Option<u32> {
        let scheduled = self.fetch().await?;
        if state.latest_project_number() != self.project_number || !untrack(|| state.is_opening()) {
            return None;
        }
        state.show(scheduled);
        session::return_to_example(self.example);
        Some(self.project_number)
    }
}
