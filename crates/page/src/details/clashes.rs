//! The list of overloads and clashes.

use super::facts::sentence;
use crate::state::State;
use analysis::Trouble;
use leptos::prelude::*;
use view::{Board, Selection, words};

const PAGE: usize = 100;

fn go_to(state: State, trouble: &Trouble) {
    let place = trouble.workspace.get();
    state.seek(trouble.span.start.0 as f64);
    state.spotlight.set(place);
    state.selection.set(trouble.crew.get().map_or(Selection::of(place, None), Selection::Crew));
}

fn entry(state: State, board: &Board, picked: RwSignal<Option<usize>>, nth: usize) -> AnyView {
    let trouble = board.plan.troubles[nth];
    let timescale = board.outline.timescale;
    let [what, tasks] = board.trouble(&trouble);
    let length = timescale.work_in_words(board.clock.between(trouble.span.start, trouble.span.finish));
    let pick = move |_| {
        picked.set(Some(nth));
        go_to(state, &trouble);
    };
    view! {
        <li>
            <button type="button" aria-pressed=move || (picked.get() == Some(nth)).to_string() on:click=pick>
                <b>{what.into_iter().map(|piece| view! { <bdi>{piece.0}</bdi> }).collect_view()}</b>
                <span>{format!("{}, for {length}", words::date_and_time(timescale, trouble.span.start))}</span>
            </button>
            <p>{sentence(state, tasks)}</p>
        </li>
    }
    .into_any()
}

pub fn list(state: State) -> AnyView {
    let first = RwSignal::new(0);
    let picked = RwSignal::new(None);
    let body = move || {
        let board = state.board();
        let all = &board.plan.troubles;
        let figures = &board.plan.figures;
        if all.is_empty() {
            let why = if figures.is_out_of_date {
                "The schedule is out of date, so its clashes are not known."
            } else {
                "No crew is overloaded and no space is overfull. To move bars freely and see what clashes, choose the rule “None: unlevelled”."
            };
            return view! { <p class="muted">{why}</p> }.into_any();
        }
        let start = first.get().min((all.len() - 1) / PAGE * PAGE);
        let end = all.len().min(start + PAGE);
        let counts = format!(
            "{} and {}, in order of time.",
            words::counted(all.len() - figures.clashes, "overload"),
            words::clashes(figures.clashes)
        );
        let has_later = end < all.len();
        let shown = format!("{} to {end}", start + 1);
        let pager = (all.len() > PAGE).then(|| view! {
            <p class="field">
                <button type="button" disabled=start == 0 on:click=move |_| first.set(start - PAGE)>"Earlier"</button>
                <span>{shown}</span>
                <button type="button" disabled=!has_later on:click=move |_| first.set(end)>"Later"</button>
            </p>
        });
        view! { <p class="muted">{counts}</p><ul>{(start..end).map(|nth| entry(state, &board, picked, nth)).collect_view()}</ul>{pager} }.into_any()
    };
    view! { <section class="details troubles" aria-label="Clashes">{body}</section> }.into_any()
}
