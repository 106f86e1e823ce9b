//! One crew's itinerary as a list, a page at a time.

use super::tab_state::{Crews, unit_days};
use crate::controls::button;
use leptos::prelude::*;
use model::*;
use view::itinerary::{Roster, Stop};
use view::lettering::{fitted, quoted};
use view::{Selection, words};

const PAGE: usize = 50;

pub fn list(crews: Crews) -> AnyView {
    let Crews { state, roster, open, .. } = crews;
    let wanted_page = RwSignal::new(0usize);
    let count = Memo::new(move |_| open.get().map_or(0, |crew| roster.read().itineraries[crew].stops.len()));
    let last_page = move || count.get().saturating_sub(1) / PAGE;
    let page = Memo::new(move |_| wanted_page.get().min(last_page()));
    // Each memo is read before those that are made from it. The other way round, Leptos can miss its change.
    let shown = move || {
        let count = count.get();
        page.get() * PAGE..(page.get() * PAGE + PAGE).min(count)
    };
    let body = NodeRef::<leptos::html::Div>::new();
    let turn_to = move |position: usize| {
        wanted_page.set(position / PAGE);
        request_animation_frame(move || {
            let Some(body) = body.get_untracked() else { return };
            let row = body.query_selector(&format!("tbody tr:nth-child({})", position % PAGE + 1)).ok().flatten();
            let below =
                row.map_or(0.0, |row| row.get_bounding_client_rect().top() - body.get_bounding_client_rect().top());
            if !(22.0..f64::from(body.client_height()) - 22.0).contains(&below) {
                body.set_scroll_top(body.scroll_top() + below as i32 - 22);
            }
        });
    };
    let find = move |is_wanted: &dyn Fn(&Stop) -> bool| {
        roster.get_untracked().itineraries[open.get_untracked()?].stops.iter().position(is_wanted)
    };
    let turn_to_cursor = move || {
        let now = state.moment.get_untracked();
        turn_to(find(&|stop| stop.span.finish.0 as f64 > now).unwrap_or(count.get_untracked().saturating_sub(1)));
    };
    Effect::new(move |before: Option<Option<ResourceId>>| {
        let crew = open.get();
        let selection = state.selection.get();
        match find(&|stop| selection == Selection::Task(stop.task)) {
            Some(position) => turn_to(position),
            None if crew.is_some() && before != Some(crew) => turn_to_cursor(),
            None => {}
        }
        crew
    });
    let rows = move || {
        let roster = roster.get();
        let crew = open.get()?;
        Some(roster.itineraries[crew].stops[shown()].iter().map(|stop| row(crews, &roster, crew, *stop)).collect_view())
    };
    let heading = move || {
        let roster = roster.get();
        let crew = open.get()?;
        let board = &roster.board;
        let figures = roster.figures.iter().find(|figures| figures.crew == crew)?;
        let [work, travel, waiting] =
            [figures.work, figures.travel, figures.waiting].map(|ticks| unit_days(board, ticks));
        let travel = if figures.travel > 0.0 { format!(", travel {travel}") } else { String::new() };
        let summary = format!("Work {work}{travel}, waiting {waiting}, over all its units");
        Some(view! { <b>{fitted(board.outline.crew_names.of(crew), 220.0)}</b><span class="muted">{summary}</span> })
    };
    let has_moves = move || !roster.read().board.plan.moves.is_empty();
    let has_places = move || !roster.read().board.outline.boxes.is_empty();
    let titles = [
        ("stamp", "Start"),
        ("stamp", "Finish"),
        ("", "Task"),
        ("place", "Location"),
        ("count", "Units"),
        ("count", "Gang"),
    ];
    let titles = titles.into_iter().chain([("wait", "Waited"), ("way", "Travel from")]);
    view! {
        <div class="caption">
            {heading}
            <span class="muted range">{move || format!("{}–{} of {}", shown().start + 1, shown().end, limits::with_commas(count.get() as u64))}</span>
            <div class="segments">
                {button("‹", "Earlier tasks", move || turn_to(page.get_untracked().saturating_sub(1) * PAGE))}
                {button("Now", "Go to the time cursor", turn_to_cursor)}
                {button("›", "Later tasks", move || turn_to((page.get_untracked() + 1).min(untrack(last_page)) * PAGE))}
            </div>
        </div>
        <div class="stops" node_ref=body class:still=move || !has_moves() class:placeless=move || !has_places()>
            <table>
                <thead><tr>{titles.map(|(class, title)| view! { <th class=class>{title}</th> }).collect_view()}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn row(crews: Crews, roster: &Roster, crew: ResourceId, stop: Stop) -> AnyView {
    let state = crews.state;
    let board = &roster.board;
    let outline = &roster.board.outline;
    let when = |instant: Instant| {
        if outline.timescale.is_dated() {
            format!("{} {}", words::short_date(outline.timescale, instant), instant.time_text())
        } else {
            instant.0.to_string()
        }
    };
    let go = move |_| {
        state.selection.set(Selection::Task(stop.task));
        state.seek(stop.span.start.0 as f64);
    };
    let cell = |class: &'static str, text: String| view! { <td class=class dir=(class == "place").then_some("auto") title=text.clone()>{text.clone()}</td> };
    let wait = if stop.wait > WorkTime::ZERO { words::short_work(outline.timescale, stop.wait) } else { String::new() };
    let name = quoted(outline.task_names.of(stop.task));
    view! {
        <tr aria-current=move || (state.selection.get() == Selection::Task(stop.task)).then_some("true")>
            {cell("stamp", when(stop.span.start))}
            {cell("stamp", when(stop.span.finish))}
            <td><button type="button" dir="auto" title=name.clone() on:click=go>{name.clone()}</button></td>
            {cell("place", stop.workspace.map(|place| quoted(outline.workspace_names.of(place))).unwrap_or_default())}
            {cell("count", words::units(stop.units))}
            {cell("count", (stop.gang + 1).to_string())}
            {cell("wait", wait)}
            {cell("way", board.ways_to(&stop, crew))}
        </tr>
    }
    .into_any()
}
