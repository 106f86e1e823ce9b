//! The Project tab: crews, calendars and workspaces as tables, and the project's own settings.

mod settings;

use super::controls::{button, segments, view_scroll_bar};
use super::grid::{self, Grid, GridSource, RowStyle};
use crate::state::{Change, State, Tab};
use edit::sheet::{Field, Table};
use leptos::html;
use leptos::prelude::*;
use model::{Id, ResourceId};
use protocol::{Answer, Query};
use std::sync::Arc;
use view::gantt::Viewport;
use view::{Cells, Ink, Selection};

const TABLES: [(Table, &str, &str); 4] = [
    (Table::Crews, "Crews", "Their limits, room and speeds"),
    (Table::Calendars, "Calendars", "Working weeks and holidays"),
    (Table::Workspaces, "Locations", "Their names, boxes and volumes"),
    (Table::Settings, "Settings", "The start, the data date, the freeze and more"),
];

struct SentRows {
    table: Table,
    cells: Cells,
    revision: u32,
}

impl GridSource for SentRows {
    fn cells(&self) -> &Cells {
        &self.cells
    }

    fn row_count(&self) -> usize {
        self.cells.row_count
    }

    fn id(&self, row: usize) -> Option<&str> {
        Some(self.cells.id(row))
    }

    fn text(&self, row: usize, field: Field) -> String {
        self.cells.get(row, field).into()
    }

    fn revision(&self) -> u32 {
        self.revision
    }

    fn style(&self, row: usize) -> RowStyle {
        RowStyle {
            colour: (self.table == Table::Crews).then(|| Ink::of_crew(Some(ResourceId::new(row)))),
            ..RowStyle::default()
        }
    }
}

/// The table and the row of what is selected.
fn row_of(state: State) -> Option<(Table, usize)> {
    match state.selection.get() {
        Selection::Crew(crew) => Some((Table::Crews, crew.index())),
        Selection::Workspace(place) => Some((Table::Workspaces, place.index())),
        // The usual week is listed after the project's own calendars.
        Selection::Calendar(calendar) => Some((Table::Calendars, calendar.map_or(usize::MAX, Id::index))),
        _ => None,
    }
}

/// The rows of one table, as the worker last sent them.
#[derive(Clone, Copy)]
struct TableRows {
    state: State,
    table: Table,
    sent: RwSignal<Option<Arc<SentRows>>>,
}

impl TableRows {
    fn new(state: State, table: Table) -> Self {
        Self { state, table, sent: state.signal_reset_by(Change::Opening) }
    }

    fn refresh(self) {
        self.state.ask(Query::Cells(self.table), move |answer| {
            if let Answer::Cells(cells) = answer {
                let revision = self.state.project_untracked().revision;
                self.sent.set(Some(Arc::new(SentRows { table: self.table, cells, revision })));
            }
        });
    }

    fn source(self) -> Memo<Arc<dyn GridSource>> {
        let empty = move || Arc::new(SentRows { table: self.table, cells: Cells::default(), revision: 0 });
        Memo::new_with_compare(move |_| self.sent.get().unwrap_or_else(empty) as Arc<dyn GridSource>, |_, _| true)
    }
}

fn table_pane(rows: TableRows, name: &'static str, is_on_show: Signal<bool>) -> AnyView {
    let TableRows { state, table, .. } = rows;
    let source = rows.source();
    let view = RwSignal::<Viewport>::default();
    let pane = NodeRef::<html::Div>::new();
    let grid = Grid::new(table, source, view, Callback::new(|_| ()));
    pane.on_load(move |pane| {
        super::browser::watch_size(&pane, move |size| {
            view.update(|view| {
                view.size = size;
                view.settle();
            })
        })
    });
    let is_loaded = Memo::new(move |_| is_on_show.get() && source.read().row_count() > 0);
    Effect::new(move || {
        if is_loaded.get()
            && let Some((selected_table, row)) = untrack(|| row_of(state))
            && selected_table == table
        {
            let row = row.min(source.read_untracked().row_count() - 1);
            grid.show_row(row);
            view.update(|view| view.reveal_row(row));
        }
    });
    let act = move |act: fn(Grid)| {
        act(grid);
        grid.focus();
    };
    view! {
        <div class="project-table" hidden=move || !is_on_show.get()>
            <div class="upper" node_ref=pane>
                {grid::body(grid, name, Signal::stored(None), |_| Vec::new())}
                {view_scroll_bar(view, 1)}
                {grid::callout(grid, is_on_show, |_| None)}
            </div>
            <div class="bar">
                {button("Add a row", "Or type into the last row", move || act(Grid::insert_row))}
                {button("Delete the rows", "Ctrl + Delete", move || act(Grid::delete_rows))}
                {button("Fill down", "Ctrl + D", move || act(|grid| grid.fill_down(false)))}
            </div>
        </div>
    }
    .into_any()
}

#[component]
pub fn ProjectView() -> impl IntoView {
    let state = State::get();
    let chosen = RwSignal::new(Table::Crews);
    let is_open = Memo::new(move |_| state.tab.get() == Tab::Project);
    Effect::new(move || {
        if is_open.get()
            && let Some((table, _)) = untrack(|| row_of(state))
        {
            chosen.set(table);
        }
    });
    let limits = Memo::new(move |_| state.schedule().settings.capacities.clone());
    let part = move |(table, name, _): (Table, &'static str, _)| {
        let rows = TableRows::new(state, table);
        let is_on_show = Signal::derive(move || is_open.get() && chosen.get() == table);
        Effect::new(move || {
            if is_on_show.get() {
                state.track(Change::Edit);
                limits.track();
                rows.refresh();
            }
        });
        if table == Table::Settings {
            settings::form(state, rows.source(), is_on_show)
        } else {
            table_pane(rows, name, is_on_show)
        }
    };
    view! {
        <section class="project" aria-label="Project" hidden=move || !is_open.get()>
            <div class="schedule-tools">{segments("Table", &TABLES, Signal::derive(move || Some(chosen.get())), move |table| chosen.set(table))}</div>
            {TABLES.map(part)}
        </section>
    }
    .into_any()
}
