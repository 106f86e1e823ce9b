//! The table of scenarios and their figures.

use super::tab_state::Compare;
use leptos::prelude::*;
use model::{WorkTime, limits};
use protocol::{Request, ScenarioChange, Variant};
use view::itinerary::CrewFigures;
use view::{Board, words};

const COLUMNS: [(&str, &str); 8] = [
    ("Finish", ""),
    ("Against A", "How much sooner or later it finishes"),
    ("Clashes", "Overfull locations, and work that must be kept apart"),
    ("Overloads", "Times at which a crew is over its limit"),
    ("Distance", "Units times metres"),
    ("Floor changes", ""),
    ("Crews waiting", "Units times the working time for which they are on site but not at work"),
    ("Tasks waiting", "The tasks that start later than their links and dates allow"),
];

fn figures(board: &Board, first: Option<&Board>) -> [String; 8] {
    let figures = &board.plan.figures;
    let timescale = board.outline.timescale;
    let crews = CrewFigures::all(board);
    let count = |count: usize| limits::with_commas(count as u64);
    let if_moves = |text: String| if board.plan.moves.is_empty() { "–".into() } else { text };
    let if_known = |text: String| if figures.is_out_of_date { "?".into() } else { text };
    let slip = first.filter(|first| first.outline.timescale.is_dated() == timescale.is_dated());
    let slip = slip
        .map(|first| board.clock.between(first.plan.figures.finish, figures.finish))
        .filter(|&slip| slip != WorkTime::ZERO);
    let idle = crews.iter().map(|crew| crew.idle).sum::<f64>() / timescale.ticks_per_day();
    [
        words::date(timescale, figures.finish) + if figures.is_out_of_date { ", out of date" } else { "" },
        slip.map_or("–".into(), |slip| words::slip(timescale, slip)),
        if_known(count(figures.clashes)),
        if_known(count(board.plan.troubles.len() - figures.clashes)),
        if_moves(words::length(figures.distance)),
        if_moves(count(crews.iter().map(|crew| crew.floor_changes).sum())),
        words::counted(idle.round() as usize, if timescale.is_dated() { "day" } else { "period" }),
        if_known(count(board.plan.analyses.iter().filter(|analysis| analysis.wait > WorkTime::ZERO).count())),
    ]
}

fn row(compare: Compare, variant: Variant) -> AnyView {
    let state = compare.state;
    let name = words::clipped(variant.name(), 60);
    let own = StoredValue::new(variant.clone());
    let change = move |change| state.begin(Request::Scenario(change));
    let side = |side: usize| {
        let choose = move |_| {
            let mut pair = compare.pair.get_untracked();
            pair[side] = own.get_value();
            compare.chosen.set(Some(pair));
        };
        let is_chosen = move || compare.pair.read()[side] == own.get_value();
        view! { <td><input type="radio" name=["side-a", "side-b"][side] aria-label=format!("{name} as {}", ["A", "B"][side]) prop:checked=is_chosen on:change=choose /></td> }
    };
    let board = move || if compare.is_open.get() { compare.board(&own.get_value()) } else { None };
    let cells = move || match board() {
        None => view! { <td colspan="8" class="muted">"Working it out…"</td> }.into_any(),
        Some(Err(faults)) => {
            let pieces = state.board().with_names(faults.listed.iter().take(1)).into_iter().flatten();
            view! { <td colspan="8" class="worse fault">{pieces.map(|piece| piece.0).collect::<String>()}</td> }
                .into_any()
        }
        Some(Ok(board)) => figures(&board, compare.side(0).as_deref()).map(|text| view! { <td>{text}</td> }).into_any(),
    };
    let named = if let Variant::Named(name) = &variant { Some(name.clone()) } else { None };
    let title = match named.clone() {
        Some(old) => view! {
            <input type="text" dir="auto" aria-label=format!("Name of {name}") prop:value=old.clone() on:change=move |event| change(ScenarioChange::Rename(old.clone(), event_target_value(&event))) />
        }.into_any(),
        None => name.clone().into_any(),
    };
    let staleness = move || compare.staleness(&own.read_value());
    let remark =
        move || staleness().map(|stale| view! { <p class="stale">{format!("Stale: it lacks {}", stale.lack())}</p> });
    let hint = move || match staleness() {
        Some(_) => "Apply its changes and its order of work to the present project",
        None => "Go on with this one. Undo brings the present one back",
    };
    let go_back_label = format!("Go back to {name}");
    let go_back = move || {
        let hint = format!("Use it just as it was, and lose {}", staleness()?.lack());
        let go_back = move |_| change(ScenarioChange::GoBackTo(own.read_value().name().into()));
        Some(
            view! { <button type="button" aria-label=go_back_label.clone() title=hint on:click=go_back>"Go back"</button> },
        )
    };
    let adopt = (!matches!(variant, Variant::Now | Variant::Baseline)).then(|| view! {
        <button type="button" aria-label=format!("Use {name}") disabled=move || !matches!(compare.board(&own.read_value()), Some(Ok(_))) title=hint on:click=move |_| change(ScenarioChange::Adopt(own.get_value()))>"Use"</button>
    });
    let delete = named.map(|old| view! {
        <button type="button" aria-label=format!("Delete {name}") on:click=move |_| change(ScenarioChange::Delete(old.clone()))>"Delete"</button>
    });
    view! { <tr>{side(0)}{side(1)}<th scope="row">{title}{remark}</th>{cells}<td class="actions">{adopt}{go_back}{delete}</td></tr> }
        .into_any()
}

pub fn table(compare: Compare) -> AnyView {
    let heading = |(title, hint): (&'static str, &'static str)| view! { <th scope="col" title=hint>{title}</th> };
    view! {
        <div class="scenarios" tabindex="0" role="group" aria-label="Scenarios">
            <table>
                <thead><tr>{[("A", ""), ("B", ""), ("Scenario", "")].map(heading)}{COLUMNS.map(heading)}<td></td></tr></thead>
                <tbody><For each=move || compare.variants.get() key=Variant::clone children=move |variant| row(compare, variant) /></tbody>
            </table>
        </div>
    }
    .into_any()
}
