//! Shows an example before the worker has loaded, from the answer that the worker gave when the page was built.
//!
//! The worker is most of the download. `scripts/previews.js` is the other half.

use crate::state::State;
use examples::Example;
use host::messages::{News, Opening, Reply, Scheduled, Source};
use host::scripts;
use leptos::prelude::*;
use storage::link::example_in;

pub struct ExamplePreview {
    example: Example,
    editor: u32,
    view_state: Option<String>,
}

impl ExamplePreview {
    pub fn of(Opening { source, editor, view_state, .. }: &Opening) -> Option<Self> {
        let (example, own_view_state) = match source {
            Source::Example(example) => (*example, None),
            Source::Link(fragment, _) => {
                example_in(fragment).map(|(example, view_state)| (example, Some(view_state)))?
            }
            _ => return None,
        };
        Some(Self { example, editor: *editor, view_state: view_state.clone().or(own_view_state) })
    }

    async fn fetch(&self) -> Option<Scheduled> {
        let answer = scripts::preview(&format!("{:?}", self.example)).await.ok()?;
        let Reply::Scheduled(mut scheduled) = serde_wasm_bindgen::from_value(answer).ok()? else { return None };
        let (_, news) = scheduled.outline.as_mut()?;
        *news = News { editor: self.editor, view_state: self.view_state.clone(), ..news.clone() };
        Some(*scheduled)
    }

    /// Returns the number of its editor. It is not shown if the worker or the user has got ahead of it.
    pub async fn show(self, state: State) -> Option<u32> {
        let scheduled = self.fetch().await?;
        (state.desks.get_value() == self.editor && state.opening.read_untracked().is_some()).then(|| {
            state.show(scheduled);
            state.return_to_example(self.example);
            self.editor
        })
    }
}
