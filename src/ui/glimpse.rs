//! Shows an example before the worker has loaded, from the answer that the worker gave when the page was built.
//!
//! The worker is most of the download. `scripts/glimpses.js` is the other half.

use super::host;
use super::messages::{News, Opening, Reply, Scheduled, Source};
use super::state::State;
use crate::examples::Example;
use crate::keeping::link::example_in;
use leptos::prelude::*;

pub struct Glimpse {
    example: Example,
    desk: u32,
    outlook: Option<String>,
}

impl Glimpse {
    pub fn of(Opening { source, desk, outlook, .. }: &Opening) -> Option<Self> {
        let (example, own_outlook) = match source {
            Source::Example(example) => (*example, None),
            Source::Link(fragment, _) => example_in(fragment).map(|(example, outlook)| (example, Some(outlook)))?,
            _ => return None,
        };
        Some(Self { example, desk: *desk, outlook: outlook.clone().or(own_outlook) })
    }

    async fn fetch(&self) -> Option<Scheduled> {
        let answer = host::glimpse(&format!("{:?}", self.example)).await.ok()?;
        let Reply::Scheduled(mut scheduled) = serde_wasm_bindgen::from_value(answer).ok()? else { return None };
        let (_, news) = scheduled.outline.as_mut()?;
        *news = News { desk: self.desk, outlook: self.outlook.clone(), ..news.clone() };
        Some(*scheduled)
    }

    /// Returns the number of its desk. It is not shown if the worker or the user has got ahead of it.
    pub async fn show(self, state: State) -> Option<u32> {
        let scheduled = self.fetch().await?;
        (state.desks.get_value() == self.desk && state.opening.read_untracked().is_some()).then(|| {
            state.show(scheduled);
            state.return_to_example(self.example);
            self.desk
        })
    }
}
