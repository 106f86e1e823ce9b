//! The Flowline tab.

use crate::controls::button;
use crate::lanes::LaneChoice;
use crate::paper::PrintSources;
use crate::state::{State, Tab};
use crate::timeline::{Content, RowHeader, TimelineLabels, swatch, while_open};
use leptos::prelude::*;
use std::sync::Arc;
use view::flowline::{FlowChart, Flowline, Trade};
use view::gantt::Viewport;
use view::lanes::Grouping;
use view::lettering::fitted;
use view::words::counted;
use view::{Drawing, Ink, Selection};

/// The legend lists this many trades, since more would only slow the page.
const MOST_LISTED: usize = 500;

static LABELS: TimelineLabels = TimelineLabels {
    id: "flowline",
    chart: "Flowline: a line for each trade through the places",
    rows: "Rows of the flowline",
    columns: &[("Where", "The ground is at the bottom")],
};

#[derive(Clone, Copy)]
struct Flow {
    state: State,
    flowline: Memo<Arc<Flowline>>,
    isolated: RwSignal<Option<Trade>>,
}

impl Flow {
    fn with_chart<T>(&self, view: &Viewport, use_chart: impl FnOnce(FlowChart) -> T) -> T {
        let flowline = self.flowline.get();
        let selection = self.state.selection.get();
        let isolated = self.isolated.get().filter(|trade| flowline.trades.contains(trade));
        use_chart(FlowChart { flowline: &flowline, view, isolated, selection })
    }

    fn legend(self) -> AnyView {
        let trades = Memo::new(move |_| {
            let flowline = self.flowline.read();
            let mut trades: Vec<Trade> = flowline.trades.iter().copied().take(MOST_LISTED).collect();
            trades.sort();
            trades.into_iter().map(|trade| (trade, fitted(flowline.trade_name(trade), 170.0))).collect::<Vec<_>>()
        });
        let key = move |(trade, name): (Trade, String)| {
            let isolate = move |_| self.isolated.update(|only| *only = (*only != Some(trade)).then_some(trade));
            let is_pressed = move || (self.isolated.get() == Some(trade)).to_string();
            view! { <button type="button" title="Show this trade alone" style=swatch(Ink::of_crew(trade)) aria-pressed=is_pressed on:click=isolate>{name}</button> }
        };
        let crossings = move || counted(self.flowline.read().crossings.len(), "crossing");
        view! {
            <div class="keys" role="group" aria-label="Trades">
                <span class="ring" title="One trade overtakes another in the same row">{crossings}</span>
                <span class="dashes" title="Until its next work">"Waiting"</span>
                {move || trades.get().into_iter().map(key).collect_view()}
            </div>
        }
        .into_any()
    }
}

impl Content for Flow {
    fn draw(&self, view: &Viewport) -> Drawing {
        self.with_chart(view, |chart| chart.draw())
    }

    fn tooltip(&self, view: &Viewport, pixel: [f64; 2]) -> Vec<String> {
        self.with_chart(view, |chart| chart.tooltip(pixel))
    }

    fn click(&self, view: &Viewport, pixel: [f64; 2]) {
        let task = self.with_chart(view, |chart| chart.task_at(pixel));
        self.state.selection.set(task.map_or(Selection::Nothing, Selection::Task));
    }

    fn header(&self, row: usize) -> Option<RowHeader> {
        let flowline = self.flowline.read();
        let lit = flowline.lanes.of_selection(&flowline.board.outline, self.state.selection.get());
        let is_selected = lit.is_some_and(|rows| rows.contains(&row));
        Some(RowHeader {
            cells: vec![flowline.lanes.lanes.get(row)?.name.clone()],
            is_selected,
            ..RowHeader::default()
        })
    }

    /// A row that is no workspace stands for its first task.
    fn pick(&self, row: usize) -> usize {
        let flowline = self.flowline.get();
        let place = flowline.lanes.lanes.get(row).and_then(|lane| lane.workspace).map(Selection::Workspace);
        let visit = || flowline.visits.iter().find(|visit| visit.rows == (row..row + 1));
        let task = || visit().map(|visit| Selection::Task(flowline.tasks_of(visit)[0]));
        self.state.selection.set(place.or_else(task).unwrap_or_default());
        row
    }
}

#[component]
pub fn FlowlineView() -> impl IntoView {
    let state = State::get();
    let printed = PrintSources::get();
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Flowline);
    let choice = LaneChoice::new("flowline", is_open, printed.grouping, Grouping::Places);
    state.keep_in_view_state(
        "flowline-trade",
        move || {
            let outline = &state.board().outline;
            let trade = printed.isolated.get()?.filter(|&crew| outline.crews.contains(&crew));
            Some(trade.map_or("", |crew| outline.crew_ids.of(crew)).into())
        },
        move |id| printed.isolated.set(Some(state.board().outline.crew_by_id(id))),
    );
    let flowline = while_open(is_open, move || Flowline::new(state.board(), choice.lanes.get()));
    let flow = Flow { state, flowline, isolated: printed.isolated };
    let is_empty = Memo::new(move |_| is_open.get() && choice.is_empty());
    let note = move || {
        let flowline = flowline.read();
        let is_outline = matches!(flowline.lanes.grouping, Grouping::Outline(_));
        let count = flowline.left_out;
        let lack = if is_outline { "summary" } else { "place" };
        let placeless = is_outline && flowline.board.outline.boxes.is_empty();
        let left_out = (count > 0).then(|| format!("Not drawn: {} with no {lack}.", counted(count, "task")));
        let why = placeless.then(|| "No places yet, so the rows are summaries.".to_string());
        why.into_iter().chain(left_out).collect::<Vec<_>>().join(" ")
    };
    view! {
        <section class="timeline-view flowline" aria-label="Flowline" hidden=move || !is_open.get()>
            <div class="timeline-tools" hidden=is_empty>{choice.tools()}<span class="muted">{note}</span></div>
            {choice.timeline.body(&LABELS, Arc::new(flow))}
            <div hidden=is_empty>{flow.legend()}</div>
            <div class="nothing" hidden=move || !is_empty.get()>
                <p>"A flowline shows each trade's way through the places of the site. No task here has a place yet."</p>
                {button("Give the tasks places", "Opens the Set up tab", move || state.tab.set(Tab::SetUp))}
            </div>
        </section>
    }
    .into_any()
}
