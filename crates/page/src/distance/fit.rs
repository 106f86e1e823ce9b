//! Distances that the user knows, and the curves that come closest to them.

use super::Distances;
use crate::controls::{button, number};
use crate::state::{Change, State};
use geometry::curves::KnownDistance;
use leptos::prelude::*;
use model::*;
use protocol::{Answer, Query};
use view::measures::{Fit, FitWish, Measure};
use view::{Selection, words};

type Known = RwSignal<Vec<KnownDistance>>;

#[component]
pub fn FitFields(distances: Distances) -> impl IntoView {
    let state = distances.state;
    let known: Known = state.signal_reset_by(Change::Opening);
    let matches_file = state.signal_reset_by::<bool>(Change::Opening);
    let fit = state.signal_reset_by::<Option<Fit>>(Change::Edit);
    let pair = Memo::new(move |_| match state.selection.get() {
        Selection::Pair(a, b) => {
            Some([a, b]).filter(|pair| pair.iter().all(|&id| state.board().outline.shape(id).is_some()))
        }
        _ => None,
    });
    let is_about =
        move |entry: &KnownDistance, [a, b]: [WorkspaceId; 2]| entry.between == [a, b] || entry.between == [b, a];
    let typed = Signal::derive(move || {
        pair.get().and_then(|pair| Some(known.read().iter().find(|entry| is_about(entry, pair))?.metres))
    });
    let enter = move |metres| {
        let Some(between) = pair.get_untracked() else { return };
        known.update(|known| {
            known.retain(|entry| !is_about(entry, between));
            known.push(KnownDistance { between, metres });
        });
        matches_file.set(false);
    };
    let cell = Memo::new(move |_| distances.curve_to_start_from().cell);
    Effect::new(move || {
        let wish =
            FitWish { crew: distances.crew.get(), cell: cell.get(), known: (!matches_file.get()).then(|| known.get()) };
        fit.set(None);
        if wish.known.as_ref().is_none_or(|known| !known.is_empty()) {
            state.ask(Query::Fit(wish), move |answer| {
                if let Answer::Fit(answer) = answer {
                    fit.set(Some(answer));
                }
            });
        }
    });
    let listed = move || {
        let outline = &state.board().outline;
        let listed = [distances.crew.get(), None]
            .map(|crew| outline.measures.own(crew))
            .into_iter()
            .find(|own| own.is_listed())?;
        let label = if listed == Measure::Table { "Match the file's table" } else { "Match the file's routes" };
        (outline.site.volume() > 0.0).then(|| {
            button(label, "Find the curve that gives the most similar distances", move || matches_file.set(true))
        })
    };
    view! {
        <h2>"Find a curve that fits"</h2>
        <Show when=move || pair.get().is_some() fallback=|| view! { <p class="muted">"Pick two locations, and type the real walk between them. A few pairs are enough."</p> }>
            <div class="field"><span>"Real walk"</span>{number("Real walk in metres".into(), 0.0, typed, enter)}<span>"m, then Enter"</span></div>
        </Show>
        <ul>{move || known.get().into_iter().map(|entry| known_row(state, known, entry)).collect_view()}</ul>
        {listed}
        <div role="status">{move || fit.get().map(|fit| suggestions(distances, &fit))}</div>
    }
    .into_any()
}

fn known_row(state: State, known: Known, entry: KnownDistance) -> Option<AnyView> {
    let outline = state.board_untracked().outline.clone();
    let [from, to] = entry
        .between
        .map(|id| (id.index() < outline.boxes.len()).then(|| words::clipped(outline.workspace_names.of(id), 30)));
    let text = format!("{} – {}: {} m", from?, to?, words::units(entry.metres));
    let forget =
        button("×", "Forget this distance", move || known.update(|known| known.retain(|other| *other != entry)));
    Some(view! { <li class="row"><span>{text}</span>{forget}</li> }.into_any())
}

fn suggestions(distances: Distances, fit: &Fit) -> AnyView {
    if fit.pairs == 0 {
        return view! { <p class="muted">"None of those distances is between two locations with a shape."</p> }
            .into_any();
    }
    let row = |&(measure, error): &(Measure, f64)| {
        let is_chosen = move || (distances.measure() == measure).to_string();
        let name = match measure {
            Measure::Curve(curve) => format!("{} {}", words::order_name(curve.order), curve.orientation),
            Measure::Norm { norm, .. } => words::norm_name(norm).into(),
            _ => String::new(),
        };
        view! {
            <button type="button" class="row" title="Measure this way" aria-pressed=is_chosen on:click=move |_| distances.set_measure(measure)>
                <span>{name}</span>
                <span class="muted">{format!("off by {}", words::length(error))}</span>
            </button>
        }
    };
    view! {
        <p class="muted">{format!("The best for {}. Click one to use it.", words::counted(fit.pairs, "distance"))}</p>
        {fit.suggestions.iter().map(row).collect_view()}
    }
    .into_any()
}
