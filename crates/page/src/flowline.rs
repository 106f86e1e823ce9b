//! The Flowline tab.

use crate::controls::button;
use crate::lanes::LaneChoice;
use crate::paper::PrintSources;
use crate::state::{State, Tab};
use crate::timeline::{Content, RowHeader, TabParts, TimelineLabels, swatch, while_open};
use leptos::ev;
use leptos::prelude::*;
use std::sync::Arc;
use view::flowline::{FlowChart, Flowline, ShownTrades, Trade, TradeChoice};
use view::gantt::Viewport;
use view::lanes::Grouping;
use view::lettering::fitted;
use view::words::counted;
use view::{Drawing, Ink, Selection};

/// The legend lists this many trades, since more would only slow the page.
const MOST_LISTED: usize = 500;

static LABELS: TimelineLabels = TimelineLabels {
    id: "flowline",
    chart: "Flowline: a line for each trade through the locations",
    rows: "Rows of the flowline",
    columns: &[("Location", "The ground is at the bottom")],
};

#[derive(Clone, Copy)]
struct Flow {
    state: State,
    flowline: Memo<Arc<Flowline>>,
    choice: RwSignal<TradeChoice>,
    shown: Memo<ShownTrades>,
}

impl Flow {
    fn with_chart<T>(&self, view: &Viewport, use_chart: impl FnOnce(FlowChart) -> T) -> T {
        let flowline = self.flowline.get();
        let selection = self.state.selection.get();
        use_chart(FlowChart { flowline: &flowline, view, shown: &self.shown.get(), selection })
    }

    fn legend(self) -> AnyView {
        let trades = Memo::new(move |_| {
            let flowline = self.flowline.read();
            let trades = flowline.trades.iter().take(MOST_LISTED);
            trades.map(|&trade| (trade, fitted(flowline.trade_name(trade), 170.0))).collect::<Vec<_>>()
        });
        let key = move |(trade, name): (Trade, String)| {
            let pick = move |event: ev::MouseEvent| {
                let toggled = self.shown.read_untracked().toggled(trade);
                self.choice.set(if event.shift_key() { TradeChoice::Picked(vec![trade]) } else { toggled });
            };
            let is_pressed = move || self.shown.read().contains(trade).to_string();
            view! { <button type="button" title="Show or hide this trade. With Shift, show it alone" style=swatch(Ink::of_crew(trade)) aria-pressed=is_pressed on:click=pick>{name}</button> }
        };
        let crossings = move || {
            let (flowline, shown) = (self.flowline.get(), self.shown.get());
            let is_shown = |visit: &usize| shown.contains(flowline.visits[*visit].trade);
            counted(
                flowline.crossings.iter().filter(|crossing| crossing.visits.iter().all(is_shown)).count(),
                "crossing",
            )
        };
        view! {
            <div class="keys" role="group" aria-label="Trades">
                {move || trades.get().into_iter().map(key).collect_view()}
                <span class="ring" title="One trade overtakes another in the same row">{crossings}</span>
                <span class="dashes" title="Until its next work">"Waiting"</span>
            </div>
        }
        .into_any()
    }

    /// Says how many trades are left out, and offers them.
    fn trade_tools(self) -> AnyView {
        let counts = Memo::new(move |_| (self.shown.read().trades.len(), self.flowline.read().trades.len()));
        let has_all = move || counts.get().0 == counts.get().1;
        let text = move || {
            let (shown, all) = counts.get();
            let which = if *self.choice.read() == TradeChoice::Largest { " largest" } else { "" };
            format!("{shown}{which} of {all} trades")
        };
        let offers_largest = move || *self.choice.read() != TradeChoice::Largest && has_all();
        let switch = move |_| self.choice.set(if untrack(has_all) { TradeChoice::Largest } else { TradeChoice::All });
        view! {
            <div class="field" hidden=move || has_all() && !offers_largest()>
                <span role="status">{text}</span>
                <button type="button" on:click=switch>{move || if has_all() { "Largest trades" } else { "All trades" }}</button>
            </div>
        }
        .into_any()
    }
}

/// A link has the ids of the picked trades on a line each, and an empty line for the work with no crew.
fn keep_trades_in_view_state(state: State, choice: RwSignal<TradeChoice>) {
    state.keep_in_view_state(
        "flowline-trade",
        move || {
            let TradeChoice::Picked(picked) = choice.get() else { return None };
            let outline = &state.board().outline;
            let known = picked.into_iter().filter(|trade| trade.is_none_or(|crew| outline.crews.contains(&crew)));
            Some(known.map(|trade| trade.map_or("", |crew| outline.crew_ids.of(crew))).collect::<Vec<_>>().join("\n"))
        },
        move |ids| {
            let outline = &state.board().outline;
            choice
                .set(TradeChoice::Picked(ids.split('\n').take(MOST_LISTED).map(|id| outline.crew_by_id(id)).collect()));
        },
    );
    state.keep_in_view_state(
        "flowline-trades",
        move || (*choice.read() == TradeChoice::All).then(|| "all".into()),
        move |_| choice.set(TradeChoice::All),
    );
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

    /// A row that is no location stands for its first task.
    fn pick(&self, row: usize) -> usize {
        let flowline = self.flowline.get();
        let place = flowline.lanes.lanes.get(row).and_then(|lane| lane.workspace).map(Selection::Workspace);
        let visit = || flowline.visits.iter().find(|visit| visit.rows == (row..row + 1));
        let task = || visit().map(|visit| Selection::Task(flowline.tasks_of(visit)[0]));
        self.state.selection.set(place.or_else(task).unwrap_or_default());
        row
    }
}

pub fn flowline_tab() -> TabParts {
    let state = State::get();
    let printed = PrintSources::get();
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Flowline);
    let choice = LaneChoice::new("flowline", is_open, printed.grouping, Grouping::Places);
    keep_trades_in_view_state(state, printed.trades);
    let flowline = while_open(is_open, move || Flowline::new(state.board(), choice.lanes.get()));
    let shown = Memo::new(move |_| ShownTrades::new(&flowline.get(), &printed.trades.read()));
    let flow = Flow { state, flowline, choice: printed.trades, shown };
    let is_empty = Memo::new(move |_| is_open.get() && choice.is_empty());
    let note = move || {
        let flowline = flowline.read();
        let is_outline = matches!(flowline.lanes.grouping, Grouping::Outline(_));
        let count = flowline.left_out;
        let lack = if is_outline { "WBS" } else { "location" };
        let placeless = is_outline && flowline.board.outline.boxes.is_empty();
        let left_out = (count > 0).then(|| format!("Not drawn: {} with no {lack}.", counted(count, "task")));
        let why = placeless.then(|| "No locations yet, so the rows follow the WBS.".to_string());
        why.into_iter().chain(left_out).collect::<Vec<_>>().join(" ")
    };
    let tools = view! { <div class="view-tools timeline-tools" hidden=move || !is_open.get() || is_empty.get()>{choice.tools()}</div> };
    let body = view! {
        <section class="timeline-view flowline" aria-label="Flowline" hidden=move || !is_open.get()>
            {choice.timeline.body(&LABELS, Arc::new(flow))}
            <footer hidden=is_empty>{flow.legend()}<div class="timeline-tools">{flow.trade_tools()}<span class="muted">{note}</span></div></footer>
            <div class="nothing" hidden=move || !is_empty.get()>
                <p>"A flowline shows each trade's way through the locations of the site. No task here has a location yet."</p>
                {button("Give the tasks locations", "Opens the Set up tab", move || state.tab.set(Tab::SetUp))}
            </div>
        </section>
    };
    TabParts { tools: tools.into_any(), body: body.into_any() }
}
