//! The Crews tab: every crew's figures and timeline, and under them one crew's itinerary.

mod list;

use super::controls::{PaneAt, button, pixels, splitter};
use super::state::{State, Tab};
use super::timeline::{Content, Head, Naming, Timeline, while_open};
use leptos::prelude::*;
use model::{ResourceId, limits};
use std::sync::Arc;
use view::gantt::Viewport;
use view::itinerary::{CrewRow, Roster};
use view::{Board, Drawing, Ink, Selection, words};

static NAMING: Naming = Naming {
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

#[derive(Clone, Copy)]
struct Crews {
    state: State,
    roster: Memo<Arc<Roster>>,
    /// The selected crew, or else the last one that had to do with the selection.
    open: Memo<Option<ResourceId>>,
    rows: Memo<Arc<Vec<CrewRow>>>,
}

/// Units times working ticks, as `12.5d` or a number of periods.
fn unit_days(board: &Board, ticks: f64) -> String {
    let days = ticks / board.outline.timescale.ticks_per_day();
    let amount = if days < 100.0 {
        words::units((days * 10.0).round() / 10.0)
    } else {
        limits::with_commas(days.round() as u64)
    };
    amount + if board.outline.timescale.is_dated() { "d" } else { "" }
}

impl Content for Crews {
    fn draw(&self, view: &Viewport) -> Drawing {
        self.roster.read().draw(&self.rows.read(), view, self.state.selection.get())
    }

    fn read(&self, view: &Viewport, pixel: [f64; 2]) -> Vec<String> {
        self.roster.read().reading(&self.rows.read(), view, pixel)
    }

    fn click(&self, view: &Viewport, pixel: [f64; 2]) {
        match (self.roster.get().stop_at(&self.rows.get(), view, pixel), view.row_at(pixel[1])) {
            (Some(stop), _) => self.state.selection.set(Selection::Task(stop.task)),
            (None, Some(row)) => _ = self.pick(row),
            (None, None) => self.state.selection.set(Selection::Nothing),
        }
    }

    fn head(&self, row: usize) -> Option<Head> {
        let roster = self.roster.get();
        let (board, figures) = match *self.rows.read().get(row)? {
            CrewRow::Crew(position) => (&roster.board, roster.figures[position]),
            CrewRow::Gang(_, gang) => {
                return Some(Head { cells: vec![format!("Gang {}", gang + 1)], is_minor: true, ..Head::default() });
            }
        };
        let has_moves = !board.plan.moves.is_empty() && board.outline.travelling.contains(&figures.crew);
        let if_moving = |text: String| if has_moves { text } else { "–".into() };
        let cells = vec![
            board.outline.crew_names.of(figures.crew).into(),
            figures.use_share().map_or("–".into(), |share| format!("{:.0}%", 100.0 * share)),
            unit_days(board, figures.waiting),
            if_moving(words::length(figures.metres)),
            if_moving(limits::with_commas(figures.floor_changes as u64)),
        ];
        let is_selected = self.state.selection.get() == Selection::Crew(figures.crew);
        Some(Head { cells, ink: Some(Ink::of_crew(Some(figures.crew))), is_selected, ..Head::default() })
    }

    fn pick(&self, row: usize) -> usize {
        let Some(picked) = self.rows.read().get(row).copied() else { return row };
        self.state.selection.set(Selection::Crew(self.roster.get().crew_of(picked)));
        self.rows.read().iter().position(|&other| other == picked).unwrap_or(row)
    }
}

#[component]
pub fn CrewsView() -> impl IntoView {
    let (state, list_height) = (State::get(), RwSignal::new(190.0));
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Crews);
    let roster = while_open(is_open, move || Roster::new(state.board.get()));
    let open = Memo::new(move |before: Option<&Option<ResourceId>>| {
        let (roster, before) = (roster.get(), before.copied().flatten());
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
    let timeline = Timeline::new(is_open, Signal::derive(move || rows.read().len()), Viewport::default());
    Effect::new(move || {
        let (crew, roster) = (open.get(), roster.get_untracked());
        let own = |row: &CrewRow| Some(roster.crew_of(*row)) == crew;
        if let Some(row) = rows.get_untracked().iter().position(own) {
            timeline.steer(|view| view.reveal_row(row));
        }
    });
    let is_empty = Memo::new(move |_| is_open.get() && rows.read().is_empty());
    view! {
        <section class="timeline-view roster" aria-label="Crews" hidden=move || !is_open.get()>
            <div class="timeline-tools" hidden=is_empty>
                {timeline.zoom_tools(false)}
                <div class="keys">
                    <span class="tint" style="--crew: var(--plain)">"Work"</span>
                    <span class="dashes">"Waiting"</span>
                    <span class="post">"Travel"</span>
                    <span class="post tall">"To another floor"</span>
                </div>
            </div>
            {timeline.body(&NAMING, Arc::new(crews))}
            <div class="contents" hidden=is_empty>
                {splitter("Height of the itinerary", PaneAt::Below, list_height)}
                <div class="itinerary" role="region" aria-label="Itinerary" style:height=pixels(list_height)>{list::list(crews)}</div>
            </div>
            <div class="nothing" hidden=move || !is_empty.get()>
                <p>"This view shows each crew's work, travel and waiting. No task here has a crew yet."</p>
                {button("Give the tasks crews", "Opens the Set up tab", move || state.tab.set(Tab::SetUp))}
            </div>
        </section>
    }
    .into_any()
}
