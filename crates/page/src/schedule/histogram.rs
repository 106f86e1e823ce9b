//! The crew histogram, and the list of crews that is also the legend of the colours.

use super::Gantt;
use super::chart::{time_cursor, turn_wheel};
use crate::browser::{measured, pointer_in, watch_size};
use crate::canvas::{Palette, paint};
use crate::state::{Change, State};
use leptos::html;
use leptos::prelude::*;
use model::{Instant, Resource, ResourceId};
use planning::Usage;
use view::gantt::histogram;
use view::{Ink, words};

/// The legend lists this many crews, since more would only slow the page. All crews still count in the stack.
const MOST_LISTED: usize = 2000;

#[component]
pub fn Histogram() -> impl IntoView {
    let state = State::get();
    let gantt = Gantt::get();
    let canvas = NodeRef::<html::Canvas>::new();
    let height = RwSignal::new(100.0);
    let chosen = state.signal_reset_by::<Option<ResourceId>>(Change::Opening);
    canvas.on_load(move |canvas| watch_size(&canvas, move |size| height.set(size[1])));
    let mut palette = Palette::default();
    let axis = Memo::new(move |_| gantt.view.read().across());
    Effect::new(move || {
        let board = state.board();
        let view = axis.get();
        let height = height.get();
        if let Some(canvas) = canvas.get() {
            let palette = palette.follow(state.is_dark.get());
            measured("histogram", || {
                paint(
                    &canvas,
                    [view.size[0], height],
                    &histogram(&board, &view, chosen.get(), height, gantt.layers.read().baseline),
                    palette,
                )
            });
        }
    });
    let crews = move || {
        let board = state.board();
        let entry = |&crew: &ResourceId| {
            let peak = board.plan.peaks[crew];
            let capacity = board.plan.capacities[crew];
            let limit = if capacity < Resource::UNLIMITED { words::units(capacity) } else { "∞".into() };
            let is_over = Usage { from: Instant::DAWN, units: peak }.exceeds(capacity);
            let choose = move |_| chosen.set(if chosen.get_untracked() == Some(crew) { None } else { Some(crew) });
            view! {
                <button
                    type="button" aria-pressed=move || (chosen.get() == Some(crew)).to_string() on:click=choose
                    style=format!("--crew: var({})", Ink::of_crew(Some(crew)).css_variable())
                >
                    <span class="name">{words::clipped(board.outline.crew_names.of(crew), 60)}</span>
                    <span class=if is_over { "worse" } else { "muted" }>{format!("{}{}/{limit}", if is_over { "▲ " } else { "" }, words::units(peak))}</span>
                </button>
            }
        };
        // The crews that the file overloads come first, and stay there once they are levelled.
        let all = &board.outline.crews;
        let crews = state.report().map_or_else(|| all.clone(), |report| report.overloaded_first(all));
        crews.iter().take(MOST_LISTED).map(entry).collect_view()
    };
    view! {
        <div class="crews" role="group" aria-label="Crews">
            <p><b>"Crews"</b><span class="muted">" Peak and limit, in units. Pick one to see it alone."</span></p>
            {crews}
        </div>
        <div class="chart">
            <canvas
                node_ref=canvas data-testid="histogram" role="img" aria-label="Histogram of the crews at work"
                on:wheel=move |event| turn_wheel(gantt.view, &event, true)
                on:click=move |event| state.seek(gantt.view.get_untracked().moment_at(pointer_in(&event)[0]))
            ></canvas>
            {time_cursor(state, gantt.view)}
        </div>
    }
    .into_any()
}
