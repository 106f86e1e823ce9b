//! The crews' routes in both scenarios.

use super::tab_state::Compare;
use crate::browser::{measured, watch_size};
use crate::canvas::{Palette, paint};
use leptos::html;
use leptos::prelude::*;
use view::compare::{MOST_MOVES, routes};
use view::{Align, Ink, Selection, lettering, words};

/// The legend lists this many crews. The others can be selected in the Crews tab.
const MOST_CREWS: usize = 24;

fn picture(compare: Compare, side: usize, crew: Memo<Option<String>>) -> AnyView {
    let canvas = NodeRef::<html::Canvas>::new();
    let size = RwSignal::new(None);
    let mut palette = Palette::default();
    canvas.on_load(move |canvas| watch_size(&canvas, move |pixels| size.set(Some(pixels))));
    Effect::new(move || {
        let (Some(canvas), Some(size), true) = (canvas.get(), size.get(), compare.is_open.get()) else { return };
        let board = compare.side(side);
        let crew = crew.get();
        let palette = palette.follow(compare.state.is_dark.get());
        measured("routes", || {
            let (mut drawing, left_out) =
                board.as_ref().map(|board| routes(board, crew.as_deref(), size)).unwrap_or_default();
            let remark = match board {
                Some(board) if board.plan.moves.is_empty() => "No crew moves: these dates are not levelled".into(),
                _ if left_out > 0 => format!("{} not drawn", words::counted(left_out, "move")),
                _ => String::new(),
            };
            drawing.label(Ink::Muted, Align::Right, [size[0] - 8.0, size[1] - 10.0], remark);
            paint(&canvas, size, &drawing, palette);
        });
    });
    let caption = move || {
        let board = compare.side(side)?;
        let legs = board
            .plan
            .moves
            .iter()
            .filter(|leg| crew.read().as_deref().is_none_or(|id| board.outline.crew_ids.of(leg.resource) == id));
        let whose = if crew.read().is_some() { legs.clone().next() } else { None };
        let whose =
            whose.map(|leg| format!(" by {}", lettering::fitted(board.outline.crew_names.of(leg.resource), 150.0)));
        Some(format!(
            " · {} of moves{}",
            words::length(legs.map(|leg| f64::from(leg.units) * f64::from(leg.distance)).sum::<f64>() + 0.0),
            whose.unwrap_or_default()
        ))
    };
    view! {
        <figure class="chart">
            <canvas node_ref=canvas data-testid=["routes-a", "routes-b"][side] role="img" aria-label=move || format!("Crews' routes in {}", compare.title(side))></canvas>
            <figcaption><b><bdi>{move || compare.title(side)}</bdi></b>{caption}</figcaption>
        </figure>
    }
    .into_any()
}

pub fn pictures(compare: Compare) -> AnyView {
    let state = compare.state;
    let is_tangled = move |side| compare.side(side).is_some_and(|board| board.plan.moves.len() > MOST_MOVES);
    let shown = Memo::new(move |_| match state.selection.get() {
        Selection::Crew(crew) => Some(crew),
        _ if is_tangled(0) || is_tangled(1) => state.board().outline.travelling.first().copied(),
        _ => None,
    });
    let crew = Memo::new(move |_| Some(state.board().outline.crew_ids.of(shown.get()?).to_string()));
    let has_routes = Memo::new(move |_| {
        let outline = &state.board().outline;
        outline.site.volume() > 0.0 && !outline.travelling.is_empty()
    });
    let legend = move || {
        let board = state.board();
        let entry = |&own| {
            let is_chosen = move || shown.get() == Some(own);
            let choose = move |_| {
                state.selection.set(if untrack(is_chosen) { Selection::Nothing } else { Selection::Crew(own) })
            };
            view! {
                <button type="button" aria-pressed=move || is_chosen().to_string() on:click=choose style=format!("--crew: var({})", Ink::of_crew(Some(own)).css_variable())>
                    <bdi class="name">{words::clipped(board.outline.crew_names.of(own), 24)}</bdi>
                </button>
            }
        };
        board.outline.travelling.iter().take(MOST_CREWS).map(entry).collect_view()
    };
    view! {
        <div class="both-routes" hidden=move || !has_routes.get()>
            <div class="route-crews" role="group" aria-label="Whose routes">{legend}</div>
            <div class="pictures">{picture(compare, 0, crew)}{picture(compare, 1, crew)}</div>
        </div>
    }
    .into_any()
}
