//! The line under the table, which says what the filter leaves and what the colours mean.

use super::Gantt;
use crate::controls::button;
use crate::state::State;
use leptos::prelude::*;
use model::limits::with_commas;
use view::gantt::Filter;
use view::words;

/// The legend lists this many colours, since the colours repeat long before that.
const MOST_KEYS: usize = 40;

pub fn status_line(state: State, gantt: Gantt) -> AnyView {
    let is_filtered = Memo::new(move |_| gantt.filter.read().is_on());
    let found = move || {
        let shown = with_commas(gantt.rows.read().task_count as u64);
        is_filtered.get().then(|| format!("{shown} of {}", words::counted(state.board().outline.tasks.len(), "task")))
    };
    let clear = move || {
        gantt.filter.set(Filter::default());
        gantt.focus_search();
    };
    let keys = Memo::new(move |_| {
        let field = gantt.arrangement.read().colour?;
        let rows = gantt.rows.get();
        let colours = rows.colours.as_ref()?;
        let keys =
            colours.labels.iter().take(MOST_KEYS).enumerate().map(|(nth, label)| (colours.ink(nth), label.clone()));
        Some((gantt.outline().heading(field).to_string(), Vec::from_iter(keys), colours.labels.len()))
    });
    let legend = move || {
        let (heading, keys, count) = keys.get()?;
        let key = |(ink, label): (view::Ink, String)| {
            view! { <li style=format!("--crew: var({})", ink.css_variable())><bdi>{words::clipped(&label, 48)}</bdi></li> }
        };
        let more = (count > MOST_KEYS).then(|| format!("and {} more", with_commas((count - MOST_KEYS) as u64)));
        Some(view! {
            <div class="colour-keys" role="group" aria-label="Colours of the bars" tabindex="0">
                <b><bdi>{heading}</bdi></b>
                <ul>{keys.into_iter().map(key).collect_view()}</ul>
                <span class="muted">{more}</span>
            </div>
        })
    };
    view! {
        <div class="table-status" class:in-use=move || is_filtered.get() || gantt.arrangement.read().colour.is_some()>
            <b role="status">{found}</b>
            <div class="found" hidden=move || !is_filtered.get()>
                <bdi class="muted">{move || gantt.filter.read().parts(&gantt.outline()).join(" · ")}</bdi>
                {button("Clear", "Show all the tasks again", clear)}
            </div>
            {legend}
        </div>
    }
    .into_any()
}
