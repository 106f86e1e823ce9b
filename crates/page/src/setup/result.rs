//! The Result step: the clashes in the planner's own dates, and the schedule without them.

use super::fields::{action, headings};
use super::tab_state::{SetUp, SetUpStep};
use crate::details::{FIRST_LISTED, show_more};
use crate::state::{State, Tab};
use leptos::prelude::*;
use model::{Congestion, WorkTime, limits};
use protocol::Method;
use view::setup::{ClashFacts, CrewFacts};
use view::{Board, Selection, words};

#[derive(Clone, Copy, PartialEq)]
enum Levelling {
    NotYet,
    OnShow,
    /// The user has gone back to the unlevelled dates, to look at a clash.
    SetAside,
}

fn play_from_start(state: State) {
    let board = state.board_untracked();
    state.moment.set(board.outline.tracking.progress_date().map_or(board.extent().0, |date| date.0 as f64));
    state.selection.set(Selection::Nothing);
    state.is_playing.set(true);
}

fn distance(board: &Board) -> Option<String> {
    (!board.plan.moves.is_empty()).then(|| format!("{} of moves.", words::length(board.plan.figures.distance)))
}

pub fn step(set_up: SetUp, show_schedule: impl Fn() + Copy + Send + Sync + 'static) -> AnyView {
    let state = set_up.state;
    let own =
        set_up.part(|review| (review.own_finish, review.clash_count, review.crews.count(CrewFacts::is_over_limit)));
    let levelling = Memo::new(move |before: Option<&(u32, Levelling)>| {
        let settings = &state.schedule().settings;
        let opening = state.project_untracked().openings;
        let levelling = match before {
            _ if settings.method != Method::Unlevelled && settings.congestion != Congestion::Off => Levelling::OnShow,
            Some(&(same, Levelling::OnShow | Levelling::SetAside)) if same == opening => Levelling::SetAside,
            _ => Levelling::NotYet,
        };
        (opening, levelling)
    });
    let date = move |instant| words::date(state.board().outline.timescale, instant);
    let level = move || {
        state.change_settings(|settings| {
            settings.method = Method::Search;
            settings.congestion =
                if settings.congestion == Congestion::Off { Congestion::Strict } else { settings.congestion };
        });
        play_from_start(state);
    };
    let change = move || {
        let board = state.board();
        match board.clock.between(own.get().0, board.plan.figures.finish) {
            WorkTime::ZERO => "on the same day".into(),
            late => format!(
                "{} {}",
                board.outline.timescale.work_in_words(late.max(-late)),
                if late > WorkTime::ZERO { "later" } else { "sooner" }
            ),
        }
    };
    let levelled = move || {
        match levelling.get().1 {
            Levelling::SetAside => view! { <p>"The unlevelled dates are on show."</p><p>{action("Back to the levelled schedule", true, level)}</p> }.into_any(),
            Levelling::NotYet => view! {
            <p>"Elbowroom delays work until it has its room and its crew, and sends each crew the short way round."</p>
            <p>{action(if own.get().1 > 0 { "Remove the clashes" } else { "Level the schedule" }, true, level)}</p>
        }.into_any(),
            Levelling::OnShow => view! {
            <p class="headline" class:better=move || state.board().plan.figures.clashes == 0>{move || words::clashes(state.board().plan.figures.clashes)}</p>
            <p>{move || format!("Finish {}, {}. ", date(state.board().plan.figures.finish), change())}{move || distance(&state.board())}</p>
            <p class="field">{action("Play it in 3D", true, move || { state.tab.set(Tab::ThreeD); play_from_start(state) })}{action("See the chart", false, show_schedule)}</p>
        }.into_any(),
    }
    };
    let title = if untrack(|| state.report()).is_some() { "Your own dates" } else { "Before levelling" };
    let schematic = set_up.part(|review| review.is_schematic.then_some(review.floor_area));
    let caveat = move || {
        schematic.get().map(|area| {
let text = format!("The site is schematic, with {} m² on each floor. The clashes depend on that size.", limits::with_commas(area.round() as u64));
view! { <p class="advice"><span>{text}</span>{action("Change the size", false, move || set_up.step.set(SetUpStep::Site))}</p> }
})
    };
    let limits = move || {
        (own.get().2 > 0).then(|| {
let text = format!("Levelling also keeps the crews' limits, which your own dates break for {}. That can delay more than the clashes do.", words::counted(own.get().2, "crew"));
view! { <p class="advice"><span>{text}</span>{action("Raise the limits to fit", false, move || state.edit(edit::Edit::FitLimits))}</p> }
})
    };
    view! {
        <div class="sheet">
            {gaps(set_up)}
            {caveat}
            {limits}
            <div class="outcomes">
                <section aria-label="Your own dates">
                    <h3>{title}</h3>
                    <p class="headline" class:worse=move || { own.get().1 > 0 }>{move || words::clashes(own.get().1)}</p>
                    <p>{move || format!("Finish {}.", date(own.get().0))}</p>
                    <p class="muted">"From the links, constraints and calendars alone."</p>
                </section>
                <section aria-label="Without clashes"><h3>"Without clashes"</h3>{levelled}</section>
            </div>
            {clash_list(set_up)}
        </div>
    }
    .into_any()
}

/// Says what is still missing, and so keeps clashes from being seen.
fn gaps(set_up: SetUp) -> AnyView {
    let counts = set_up.part(|review| {
        let crews = &review.crews;
        (
            [review.placed_tasks, crews.count(|crew| !crew.is_blank)],
            [
                review.task_counts[0] + review.task_counts[1],
                crews.crewless_tasks,
                crews.count(|crew| crew.suggestion.is_some() && crew.largest_need > 0.0),
            ],
        )
    });
    let text = move || match counts.get() {
        ([0, _], _) => Some("No task has a location yet, so nothing can clash. Go back to Locations.".into()),
        ([_, 0], _) => Some("No crew takes any room yet, so nothing can clash. Go back to Crews.".into()),
        (_, [0, 0, 0]) => None,
        (_, missing) => {
            let parts = missing
                .into_iter()
                .zip([("task", "no location"), ("task", "no crew"), ("crew", "no preset")])
                .filter(|part| part.0 > 0);
            let parts: Vec<_> =
                parts.map(|(count, (noun, lack))| format!("{} with {lack}", words::counted(count, noun))).collect();
            Some(format!("Scheduled, but taking no room: {}.", parts.join(", ")))
        }
    };
    (move || text().map(|text| view! { <p class="advice">{text}</p> })).into_any()
}

fn clash_list(set_up: SetUp) -> AnyView {
    let state = set_up.state;
    let listed = set_up.part(|review| (review.clashes.clone(), review.clash_count));
    let most = RwSignal::new(FIRST_LISTED);
    let row = move |ClashFacts { at, place, dates, trades, size }| {
        let show = move || {
            state.change_settings(|settings| settings.method = Method::Unlevelled);
            state.selection.set(Selection::of(state.board_untracked().outline.workspace_by_id(&place.id), None));
            state.is_playing.set(false);
            state.moment.set(at.0 as f64);
        };
        view! {
            <tr>
                <th scope="row">{place.label}</th>
                <td class="date">{dates}</td>
                <td>{trades}</td>
                <td>{size}</td>
                <td>{action("Show", false, show)}</td>
            </tr>
        }
    };
    let view = move || {
        let (clashes, count) = Some(listed.get()).filter(|listed| listed.1 > 0)?;
        let total = clashes.len();
        let summary = format!("{} in {}, the longest first.", words::clashes(count), words::counted(total, "hot spot"));
        let rows = clashes.into_iter().take(most.get()).map(row).collect_view();
        Some(view! {
            <h3>"The clashes"<span class="muted">{summary}</span></h3>
            <table class="clashes">{headings(&["Location", "Dates", "Trades", "Size", ""])}<tbody>{rows}</tbody></table>
            {show_more(most, total)}
        })
    };
    view.into_any()
}
