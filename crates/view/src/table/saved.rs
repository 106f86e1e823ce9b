//! The layouts that the user has named, as the browser stores them.

use super::layout::{decoded, encoded};

/// Each layout's name and [text](super::TableLayout::text), in the order in which they were first saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedLayouts(pub Vec<(String, String)>);

impl SavedLayouts {
    pub fn read(text: &str) -> Self {
        Self(decoded(text))
    }

    pub fn text(&self) -> String {
        encoded(self.0.iter().cloned())
    }

    /// Adds a layout, or replaces the one that has its name.
    pub fn save(&mut self, name: &str, layout: String) {
        match self.0.iter_mut().find(|saved| saved.0 == name) {
            Some(saved) => saved.1 = layout,
            None => self.0.push((name.into(), layout)),
        }
    }

    pub fn delete(&mut self, name: &str) {
        self.0.retain(|saved| saved.0 != name);
    }
}
