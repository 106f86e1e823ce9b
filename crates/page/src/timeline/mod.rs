//! Rows against time: the frame that the flowline, the crews and the heat map share.

mod chart;
mod content;
mod heads;
mod navigation;

pub use content::{Content, RowHeader, TimelineLabels, swatch};
pub use navigation::Timeline;

use crate::memos::once_open;
use leptos::prelude::*;
use std::sync::Arc;

/// A tab's tools stand in the bar of tabs, apart from the rest of it.
pub struct TabParts {
    pub tools: AnyView,
    pub body: AnyView,
}

impl Timeline {
    pub fn body(self, labels: &'static TimelineLabels, content: Arc<dyn Content>) -> AnyView {
        let content = StoredValue::new(content);
        let is_empty = Memo::new(move |_| self.is_open.get() && self.view.read().row_count == 0);
        once_open(self.is_open, move || {
            view! { <div class="timeline" hidden=is_empty>{heads::heads(self, labels, content)}{chart::chart(self, labels, content)}</div> }
                .into_any()
        })
    }
}

/// A value that is worked out only while its view is open.
pub fn while_open<T: Default + Send + Sync + 'static>(
    is_open: Memo<bool>,
    make: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<Arc<T>> {
    Memo::new_with_compare(move |_| Arc::new(if is_open.get() { make() } else { T::default() }), |_, _| true)
}
