//! Many strings in one buffer, which crosses from the worker in one copy.

use model::{Grouped, Id};
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Texts<I>(Grouped<I, u8>);

impl<I: Id> Texts<I> {
    pub(crate) fn new<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        Self(texts.map(str::bytes).collect())
    }

    pub(crate) fn push(&mut self, text: &str) {
        self.0.push_group(text.bytes());
    }

    pub fn of(&self, id: I) -> &str {
        str::from_utf8(&self.0[id]).unwrap_or_default()
    }
}
