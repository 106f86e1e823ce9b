//! The Crews tab: every crew's figures and timeline, and under them one crew's itinerary.

mod list;
mod tab_state;

use super::controls::{PaneAt, button, pixels, splitter};
use super::state::{State, Tab};
use super::timeline::{TabParts, Timeline, TimelineLabels, while_open};
use leptos::prelude::*;
use model::ResourceId;
use std::sync::Arc;
use tab_state::Crews;
use view::Selection;
use view::gantt::Viewport;
use view::itinerary::{CrewRow, Roster};

static LABELS: TimelineLabels = TimelineLabels {
    id: "crews",
    chart: "Each crew's work, travel and waiting over time",
    rows: "Crews and their gangs",
    columns: &[
        ("Crew", "Pick one for its gangs, its itinerary and its route"),
        ("Use", "Work, as a share of work, travel and waiting"),
        ("Waiting", "Units times working days between tasks"),
        ("Distance", "Units times metres"),
        ("Floors", "Moves to another floor"),
    ],
};

pub fn crews_tab() -> TabParts {
    let state = State::get();
    let list_height = RwSignal::new(190.0);
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Crews);
    let roster = while_open(is_open, move || Roster::new(state.board()));
    let open = Memo::new(move |before: Option<&Option<ResourceId>>| {
        let roster = roster.get();
        let before = before.copied().flatten();
        let outline = &roster.board.outline;
        let wanted = match state.selection.get() {
            Selection::Crew(crew) => Some(crew),
            Selection::Task(task) if outline.tasks.get(model::Id::index(task)).is_some() => {
                let stays = before.filter(|&crew| outline.needs[task].iter().any(|need| need.resource == crew));
                stays.or(outline.tasks[task].crew.get())
            }
            _ => None,
        };
        let listed = || roster.figures.iter().map(|figures| figures.crew);
        wanted.into_iter().chain(before).find(|&crew| listed().any(|other| other == crew)).or(listed().next())
    });
    let rows = while_open(is_open, move || roster.read().rows(open.get()));
    let crews = Crews { state, roster, open, rows };
    let timeline = Timeline::new("crews", is_open, Signal::derive(move || rows.read().len()), Viewport::default());
    Effect::new(move || {
        let crew = open.get();
        let roster = roster.get_untracked();
        let own = |row: &CrewRow| Some(roster.crew_of(*row)) == crew;
        if let Some(row) = rows.get_untracked().iter().position(own) {
            timeline.change_view(|view| view.reveal_row(row));
        }
    });
    let is_empty = Memo::new(move |_| is_open.get() && rows.read().is_empty());
    let tools = view! {
        <div class="view-tools timeline-tools" hidden=move || !is_open.get() || is_empty.get()>
            <div class="keys">
                <span class="tint" style="--crew: var(--plain)">"Work"</span>
                <span class="dashes">"Waiting"</span>
                <span class="post">"Travel"</span>
                <span class="post tall">"To another floor"</span>
            </div>
            {timeline.zoom_tools(false)}
        </div>
    };
    let body = view! {
        <section class="timeline-view roster" aria-label="Crews" hidden=move || !is_open.get()>
            {timeline.body(&LABELS, Arc::new(crews))}
            <div class="contents" hidden=is_empty>
                {splitter("Height of the itinerary", PaneAt::Below, list_height)}
                <div class="itinerary" role="region" aria-label="Itinerary" style:height=pixels(list_height)>{list::list(crews)}</div>
            </div>
            <div class="nothing" hidden=move || !is_empty.get()>
                <p>"This view shows each crew's work, travel and waiting. No task here has a crew yet."</p>
                {button("Give the tasks crews", "Opens the Set up tab", move || state.tab.set(Tab::SetUp))}
            </div>
        </section>
    };
    TabParts { tools: tools.into_any(), body: body.into_any() }
}
