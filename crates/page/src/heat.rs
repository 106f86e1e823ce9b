//! The Site tab's heat map.

use crate::controls::button;
use crate::lanes::LaneChoice;
use crate::paper::PrintSources;
use crate::state::{State, Tab};
use crate::timeline::{Content, RowHeader, TimelineLabels, swatch, while_open};
use leptos::prelude::*;
use std::sync::Arc;
use view::gantt::Viewport;
use view::heat::{Heat, Stretch, is_overfull, percent};
use view::lanes::Grouping;
use view::{Drawing, Ink, Selection};

static LABELS: TimelineLabels = TimelineLabels {
    id: "heat",
    chart: "Heat map of how full each location is over time",
    rows: "Rows of the heat map",
    columns: &[
        ("Location", "Pick one to go to when it is fullest"),
        ("Peak", "The highest load, in percent of what the location holds"),
    ],
};

#[derive(Clone, Copy)]
struct Map {
    state: State,
    heat: Memo<Arc<Heat>>,
}

impl Map {
    fn go_to(&self, stretch: Option<&Stretch>, moment: f64) {
        self.state.selection.set(Selection::of(stretch.map(|stretch| stretch.workspace), None));
        if let Some(&Stretch { workspace, span, load, .. }) = stretch {
            self.state.seek(moment.clamp(span.start.0 as f64, (span.finish.0 - 1) as f64));
            if is_overfull(load) {
                self.state.spotlight.set(Some(workspace));
            }
        }
    }
}

impl Content for Map {
    fn draw(&self, view: &Viewport) -> Drawing {
        self.heat.read().draw(view, self.state.selection.get())
    }

    fn tooltip(&self, view: &Viewport, pixel: [f64; 2]) -> Vec<String> {
        let heat = self.heat.read();
        heat.stretch_at(view, pixel).map(|stretch| heat.tooltip(stretch)).unwrap_or_default()
    }

    fn click(&self, view: &Viewport, pixel: [f64; 2]) {
        self.go_to(self.heat.get().stretch_at(view, pixel), view.moment_at(pixel[0]));
    }

    fn header(&self, row: usize) -> Option<RowHeader> {
        let heat = self.heat.read();
        let lit = heat.lanes.of_selection(&heat.board.outline, self.state.selection.get());
        Some(RowHeader {
            cells: vec![heat.lanes.lanes.get(row)?.name.clone(), percent(heat.peaks[row])],
            is_selected: lit.is_some_and(|rows| rows.contains(&row)),
            is_alarming: is_overfull(heat.peaks[row]),
            ..RowHeader::default()
        })
    }

    fn pick(&self, row: usize) -> usize {
        self.go_to(self.heat.get().peak_of(row), f64::NEG_INFINITY);
        row
    }
}

#[component]
pub fn HeatView(is_open: Memo<bool>) -> impl IntoView {
    let state = State::get();
    let printed = PrintSources::get();
    let choice = LaneChoice::new("load", is_open, printed.heat_grouping, Grouping::Workspaces);
    let heat = while_open(is_open, move || Heat::new(state.board(), choice.lanes.get()));
    let is_empty = Memo::new(move |_| is_open.get() && choice.is_empty());
    let steps = (0..).zip(["25%", "50%", "75%", "100%"]);
    let steps = steps.map(|(step, most)| view! { <span class="tint" style=swatch(Ink::Heat(step))>{most}</span> });
    let over = move || match heat.read().peaks.iter().filter(|&&peak| is_overfull(peak)).count() {
        0 => "Overfull: none".into(),
        rows => format!("▲ Overfull: {}", view::words::counted(rows, "row")),
    };
    view! {
        <section class="timeline-view heat" aria-label="Load" hidden=move || !is_open.get()>
            <div class="timeline-tools" hidden=is_empty>
                {choice.tools()}
                <div class="keys"><span>"Full up to"</span>{steps.collect_view()}<span class="tint overfull">{over}</span></div>
            </div>
            {choice.timeline.body(&LABELS, Arc::new(Map { state, heat }))}
            <div class="nothing" hidden=move || !is_empty.get()>
                <p>"The heat map shows how full each location is, day by day. No task here has a location yet."</p>
                {button("Give the tasks locations", "Opens the Set up tab", move || state.tab.set(Tab::SetUp))}
            </div>
        </section>
    }
    .into_any()
}
