//! The clashes as ranked hot spots, and the crews that are over their limits.

use super::facts::sentence;
use crate::controls::button;
use crate::paper::{PrintSources, Printout, save_text};
use crate::state::State;
use crate::timeline::swatch;
use analysis::Trouble;
use leptos::prelude::*;
use std::sync::Arc;
use view::lettering::quoted;
use view::{Board, Ink, Selection, words};

/// A long list starts with this many entries, since thousands at once would slow every edit.
pub const FIRST_LISTED: usize = 30;

/// A button that lengthens a list of `total` entries, of which `most` are shown.
pub fn show_more(most: RwSignal<usize>, total: usize) -> AnyView {
    let label = move || format!("Show more ({} left)", total.saturating_sub(most.get()));
    view! { <button type="button" class="more" hidden=move || { most.get() >= total } on:click=move |_| *most.write() *= 5>{label}</button> }
        .into_any()
}

/// One line of the list: a hot spot, or a crew that is over its limit.
#[derive(Clone)]
struct Entry {
    title: String,
    trades: Option<([Ink; 2], String)>,
    size: String,
    dates: String,
    troubles: Vec<Trouble>,
}

fn go_to(state: State, trouble: &Trouble) {
    let place = trouble.workspace.get();
    state.seek(trouble.span.start.0 as f64);
    state.spotlight.set(place);
    state.selection.set(trouble.crew.get().map_or(Selection::of(place, None), Selection::Crew));
}

/// One of the times that were merged into an entry.
fn occasion(state: State, board: &Board, trouble: Trouble) -> AnyView {
    let timescale = board.outline.timescale;
    let [what, tasks] = board.trouble(&trouble);
    let length = timescale.work_in_words(board.clock.between(trouble.span.start, trouble.span.finish));
    let hint: String = what.into_iter().map(|piece| piece.0).collect();
    view! {
        <li>
            <button type="button" title=hint on:click=move |_| go_to(state, &trouble)>
                {format!("{}, for {length}", words::date_and_time(timescale, trouble.span.start))}
            </button>
            <p>{sentence(state, tasks)}</p>
        </li>
    }
    .into_any()
}

fn entry(state: State, board: Arc<Board>, rank: usize, entry: Entry) -> AnyView {
    let Entry { title, trades, size, dates, troubles } = entry;
    let is_open = RwSignal::new(false);
    let worst = troubles.iter().copied().reduce(|worst, next| if next.size > worst.size { next } else { worst });
    let pick = move |_| {
        is_open.update(|is_open| *is_open ^= true);
        if let Some(worst) = worst
            && is_open.get_untracked()
        {
            go_to(state, &worst);
        }
    };
    let occasions = move || {
        let all = || troubles.iter().map(|&trouble| occasion(state, &board, trouble)).collect_view();
        is_open.get().then(|| view! { <ul>{all()}</ul> })
    };
    let trades = trades.map(|(inks, names)| {
        view! { <span class="who">{inks.map(|ink| view! { <i style=swatch(ink)></i> })}<bdi>{names}</bdi></span> }
    });
    view! {
        <li>
            <button type="button" class="spot" aria-expanded=move || is_open.get().to_string() on:click=pick>
                <span class="rank">{rank}</span>
                <span class="head"><b><bdi>{title}</bdi></b><span class="muted">{dates}</span></span>
                {trades}
                <span class="muted">{size}</span>
            </button>
            {occasions}
        </li>
    }
    .into_any()
}

/// `make` gives the entry at a position, and is asked only for those that are shown.
fn ranking(
    state: State,
    board: &Arc<Board>,
    total: usize,
    make: impl Fn(usize) -> Entry + Send + Sync + 'static,
) -> AnyView {
    let most = RwSignal::new(FIRST_LISTED);
    let board = Arc::clone(board);
    let entries = move || {
        (0..total.min(most.get())).map(|nth| entry(state, Arc::clone(&board), nth + 1, make(nth))).collect_view()
    };
    view! { <ol>{entries}</ol>{show_more(most, total)} }.into_any()
}

fn hot_spots(state: State, sources: PrintSources, board: Arc<Board>) -> AnyView {
    let spots = board.hot_spots();
    if spots.is_empty() {
        return view! { <p class="muted">"No location is overfull."</p> }.into_any();
    }
    let names = board.location_names();
    let total = spots.len();
    let title = format!("{} in {}", words::clashes(board.plan.figures.clashes), words::counted(total, "hot spot"));
    let own = Arc::clone(&board);
    let list = ranking(state, &board, total, move |nth| {
        let spot = &spots[nth];
        Entry {
            title: quoted(&names[spot.workspace]),
            trades: Some((spot.trades.map(Ink::of_crew), spot.trades_in_words(&own))),
            size: spot.size_in_words(&own),
            dates: own.dates(spot.span),
            troubles: spot.clashes.clone(),
        }
    });
    let save = move || {
        if let Err(fault) =
            save_text(&format!("{}: Clashes", quoted(&board.outline.name)), "csv", &board.hot_spots_csv())
        {
            state.notices.set(vec![fault]);
        }
    };
    view! {
        <header>
            <h2>{title}</h2>
            {button("Print…", "The hot spots on paper, or as a picture", move || sources.asked.set(Some(Printout::Clashes)))}
            {button("CSV", "Save the hot spots for a spreadsheet", save)}
        </header>
        {list}
    }
    .into_any()
}

fn overloads(state: State, board: Arc<Board>) -> Option<AnyView> {
    let all = board.overloads();
    if all.is_empty() {
        return None;
    }
    let title = format!("{} over the limit", words::counted(all.len(), "crew"));
    let own = Arc::clone(&board);
    let list = ranking(state, &board, all.len(), move |nth| {
        let overload = &all[nth];
        let [peak, limit] = [overload.peak.into(), own.plan.capacities[overload.crew]].map(words::units);
        let length = own.outline.timescale.work_in_words(overload.time);
        Entry {
            title: quoted(own.outline.crew_names.of(overload.crew)),
            trades: None,
            size: format!("Over for {length}: up to {peak} needed, {limit} available"),
            dates: own.dates(overload.span),
            troubles: overload.times.clone(),
        }
    });
    Some(view! { <header><h2>{title}</h2></header>{list} }.into_any())
}

pub fn list(state: State) -> AnyView {
    let sources = PrintSources::get();
    let body = move || {
        let board = state.board();
        if board.plan.troubles.is_empty() {
            let why = if board.plan.figures.is_out_of_date {
                "The schedule is out of date, so its clashes are not known."
            } else {
                "No location is overfull and no crew is over its limit. To move bars freely and see what clashes, choose the rule “None: unlevelled” under Options."
            };
            return view! { <p class="muted">{why}</p> }.into_any();
        }
        view! { {hot_spots(state, sources, Arc::clone(&board))}{overloads(state, board)} }.into_any()
    };
    view! { <section class="details troubles" aria-label="Clashes">{body}</section> }.into_any()
}
