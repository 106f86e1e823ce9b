//! Memos for views that come and go, or are built late.

use leptos::prelude::*;
use leptos::reactive::graph::{Subscriber, ToAnySubscriber};

/// Leptos leaves a disposed reader in the lists of the memos that it read, for good. This one takes itself off them.
pub fn transient_memo<T: PartialEq + Send + Sync + 'static>(
    compute: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<T> {
    let memo = ArcMemo::new(move |_| compute());
    let kept = memo.clone();
    on_cleanup(move || kept.clear_sources(&kept.to_any_subscriber()));
    memo.into()
}

/// Builds a view when it is first opened, and keeps it from then on. Browsers compile each function at its first call, so
/// building every view with the first project would stop the page for a while.
pub fn once_open(is_open: Memo<bool>, build: impl FnOnce() -> AnyView + Send + 'static) -> AnyView {
    let was_opened = Memo::new(move |before| before == Some(&true) || is_open.get());
    let mut build = Some(build);
    (move || build.take_if(|_| was_opened.get()).map(untrack)).into_any()
}
