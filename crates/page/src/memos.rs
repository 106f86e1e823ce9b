//! Memos for views that come and go.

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
