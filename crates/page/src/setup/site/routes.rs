//! The walking routes: the places that they do not reach, each with a connection on offer.

use super::SiteBuilder;
use crate::setup::fields::{action, fold};
use edit::Edit;
use leptos::prelude::*;
use view::setup::UnreachedFacts;
use view::words::counted;

const MOST_LISTED: usize = 100;

pub fn panel(builder: SiteBuilder) -> AnyView {
    let state = builder.set_up.state;
    let facts = builder.set_up.part(|review| (review.has_routes, review.unreached.clone()));
    let ids = |island: &UnreachedFacts| island.connection.each_ref().map(|end| end.id.clone());
    let entry = move |island: &UnreachedFacts| {
        let pair = ids(island);
        let [from, to] = &island.connection;
        let from = if island.names.len() > 1 { format!("{} ", from.label) } else { String::new() };
        view! { <li><b>{view::words::clipped(&island.names.join("; "), 600)}</b>{action(format!("Connect {from}to {}", to.label), false, move || state.edit(Edit::Connect(vec![pair.clone()])))}</li> }
    };
    let join = move || action("Join all locations that touch", false, move || state.edit(Edit::JoinAdjacent));
    let body = move || match facts.get() {
        (false, _) => view! { <p class="muted">"Walks are not measured along routes yet."</p>{join()} }.into_any(),
        (true, unreached) if unreached.is_empty() => {
            view! { <p class="better">"✓ Every location can be reached."</p> }.into_any()
        }
        (true, unreached) => {
            let count = unreached.iter().map(|island| island.names.len()).sum();
            let all = unreached.iter().map(ids).collect::<Vec<_>>();
            view! {
                <p class="worse">{format!("{} cannot be reached. Until connected, crews take the dashed way.", counted(count, "location"))}</p>
                <ul class="unreached" aria-label="Locations that cannot be reached">{unreached.iter().take(MOST_LISTED).map(entry).collect_view()}</ul>
                {(all.len() > 1).then(|| (action("Connect all as offered", false, move || state.edit(Edit::Connect(all.clone()))), join()))}
            }
            .into_any()
        }
    };
    fold("Walking routes", true, body.into_any())
}
