//! The Schedule tab's own state, which the table, the chart and the histogram share: their rows and their viewport.

use super::task_rows::TaskRows;
use crate::grid::{Grid, GridEvent, GridSource};
use crate::state::{Change, State};
use edit::sheet::{Field, Table};
use leptos::html;
use leptos::prelude::*;
use model::Node;
use std::sync::Arc;
use view::Selection;
use view::gantt::{Arrangement, Filter, Folded, Layers, Order, Row, Rows, Viewport};
use view::table::StandardTable;

#[derive(Clone, Copy)]
pub struct Gantt {
    pub(super) state: State,
    pub arrangement: RwSignal<Arrangement>,
    /// The columns that the project offers, with their headings.
    pub(super) offered: Memo<Vec<(Field, String)>>,
    pub(super) standard: StoredValue<StandardTable>,
    pub(super) table_width: RwSignal<f64>,
    pub layers: RwSignal<Layers>,
    pub folded: RwSignal<Folded>,
    /// How many levels of the outline are shown, as last chosen for all summaries together.
    pub levels: RwSignal<u32>,
    pub rows: Memo<Arc<Rows>>,
    pub view: RwSignal<Viewport>,
    pub filter: RwSignal<Filter>,
    pub search: NodeRef<html::Input>,
    pub grid: Grid,
    /// Whether the latest edit was made by dragging a bar.
    pub has_dragged: RwSignal<bool>,
}

impl Gantt {
    pub const ZOOM_STEP: f64 = 1.6;

    pub fn provide() -> Self {
        let state = State::get();
        let arrangement = RwSignal::<Arrangement>::default();
        let folded = RwSignal::<Folded>::default();
        let filter = RwSignal::<Filter>::default();
        let view = RwSignal::<Viewport>::default();
        let own = StoredValue::new(None);
        let rows = Memo::new_with_compare(
            move |_| Arc::new(Rows::filtered(&state.board(), arrangement.get(), &folded.read(), &filter.read())),
            |_, _| true,
        );
        let is_as_in_file = move || arrangement.get_untracked().shows_outline() && !filter.read_untracked().is_on();
        let source =
            move |_: Option<&_>| Arc::new(TaskRows::new(state, rows.get(), is_as_in_file())) as Arc<dyn GridSource>;
        let source = Memo::new_with_compare(source, |_, _| true);
        let on_event = Callback::new(move |event| {
            if let Some(gantt) = own.get_value() {
                Self::on_grid_event(gantt, &event);
            }
        });
        let gantt = Self {
            state,
            arrangement,
            offered: Memo::new(move |_| {
                state.track(Change::Edit);
                state.board_untracked().outline.headed_columns()
            }),
            standard: StoredValue::default(),
            table_width: RwSignal::new(400.0),
            layers: RwSignal::default(),
            folded,
            levels: RwSignal::new(u32::MAX),
            rows,
            view,
            filter,
            search: NodeRef::new(),
            grid: Grid::new(Table::Tasks, source, view, on_event),
            has_dragged: RwSignal::default(),
        };
        own.set_value(Some(gantt));
        gantt.keep_folds();
        gantt.keep_in_view_state();
        gantt.keep_layout();
        provide_context(gantt);
        Effect::new(move |opened_before: Option<u32>| {
            let opened = state.openings();
            let extent = state.board().extent();
            let row_count = gantt.grid.row_count();
            gantt.view.update(|view| {
                if opened_before != Some(opened) {
                    let size = view.size;
                    *view = Viewport::default();
                    view.size = size;
                }
                view.extent = extent;
                view.row_count = row_count;
                view.settle();
            });
            opened
        });
        Effect::new(move |before: Option<Option<String>>| {
            arrangement.track();
            let task = if let Selection::Task(task) = state.selection.get() { Some(task) } else { None };
            untrack(|| {
                // A task that was selected all along is no reason to drop a filter that hides it.
                let id = task.map(|task| state.board().outline.task_ids.of(task).to_string());
                if before.flatten() != id && task.is_some_and(|task| rows.read().is_filtered_out(task)) {
                    filter.set(Filter::default());
                    let count = gantt.grid.row_count();
                    view.update(|view| view.row_count = count);
                }
                gantt.reveal_selection();
                id
            })
        });
        gantt
    }

    fn on_grid_event(self, event: &GridEvent) {
        match *event {
            GridEvent::Select(row) => {
                self.has_dragged.set(false);
                self.select_row(Some(row));
            }
            GridEvent::Pick(row, is_range) => self.pick_row(row, is_range),
            GridEvent::Fold(row) => self.fold_or_unfold(row),
            GridEvent::GoTo => self.go_to_selection(),
            GridEvent::Sort(field) => self.sort_by(field),
            GridEvent::Reveal(as_in_file) => {
                self.filter.maybe_update(|filter| std::mem::take(filter) != Filter::default());
                if as_in_file && !self.arrangement.get_untracked().shows_outline() {
                    self.arrangement.update(|own| *own = Arrangement { colour: own.colour, ..Order::File.into() });
                }
                // A new row would go into a group, which must not hide it.
                self.folded.maybe_update(|folded| !std::mem::take(&mut folded.groups).is_empty());
            }
        }
    }

    fn keep_in_view_state(self) {
        let Self { state, layers, levels, view, filter, .. } = self;
        state.keep_in_view_state(
            "levels",
            move || (levels.get() < u32::MAX).then(|| levels.get().to_string()),
            move |count| self.show_levels(count.parse().unwrap_or(u32::MAX).max(1)),
        );
        state.keep_in_view_state(
            "search",
            move || Some(filter.get().words).filter(|words| !words.is_empty()),
            move |words| filter.write().words = words.into(),
        );
        state.keep_in_view_state(
            "show",
            move || Some(layers.get().words()).filter(|words| *words != Layers::default().words()),
            move |words| layers.set(Layers::parse(words)),
        );
        let set_zoom = move |words: &str| {
            view.update(|view| {
                view.set_zoom(words);
                view.settle();
            });
        };
        state.keep_in_view_state("zoom", move || view.get().zoom_words(&Viewport::default()), set_zoom);
    }

    pub fn focus_search(self) {
        if let Some(input) = self.search.get_untracked() {
            _ = input.focus();
        }
    }

    pub fn get() -> Self {
        expect_context()
    }

    fn reveal_selection(self) {
        let board = self.state.board();
        let selection = self.state.selection.get();
        if let Selection::Task(task) = selection
            && !self.rows.with(|rows| rows.shows(task) || rows.is_filtered_out(task))
        {
            self.unfold_above(task);
            let count = self.grid.row_count();
            self.view.update(|view| view.row_count = count);
        }
        let rows = self.rows.get();
        let lit = board.plan.spans.ids().filter(|&task| board.is_lit(task, selection) && !rows.is_filtered_out(task));
        let first = match selection {
            Selection::Summary(summary) => rows
                .rows
                .iter()
                .position(|&row| row == Row::Summary(summary))
                .zip(Some(board.plan.summary_spans[summary])),
            _ => lit.min_by_key(|&task| rows.row_of(task)).map(|task| (rows.row_of(task), board.plan.spans[task])),
        };
        let Some((row, span)) = first else { return };
        self.view.update(|view| {
            view.reveal_row(row);
            view.reveal_moments(span.start.0 as f64, span.finish.0 as f64);
        });
        if matches!(selection, Selection::Task(_) | Selection::Summary(_)) {
            self.grid.show_row(row);
        }
    }

    /// Zooms about the time cursor if that is in view, and otherwise about the middle.
    pub fn zoom(self, factor: f64) {
        self.view.update(|view| {
            let cursor = view.x_of_moment(self.state.moment.get_untracked());
            view.zoom_about(if (0.0..view.size[0]).contains(&cursor) { cursor } else { view.size[0] / 2.0 }, factor);
        });
    }

    pub fn set_overview(self, is_overview: bool) {
        self.view.update(|view| {
            view.is_overview = is_overview;
            view.settle();
        });
        untrack(|| self.reveal_selection());
    }

    pub fn page(self) -> isize {
        self.view.read_untracked().visible_rows().len().max(2) as isize - 1
    }

    pub fn select_row(self, row: Option<usize>) {
        let picked = match row.and_then(|row| self.rows.read_untracked().node_in(row)) {
            Some(Node::Summary(summary)) => Selection::Summary(summary),
            Some(Node::Task(task)) => Selection::Task(task),
            None => Selection::Nothing,
        };
        self.state.selection.maybe_update(|selection| std::mem::replace(selection, picked) != picked);
    }

    /// Adds a row to those that are to be put in a place, or takes it out. A range runs from the selected task.
    pub fn pick_row(self, row: usize, is_range: bool) {
        let rows = self.rows.get_untracked();
        let board = self.state.board_untracked();
        let selected = if let Selection::Task(task) = self.state.selection.get_untracked() { Some(task) } else { None };
        let from = match selected {
            Some(task) if is_range => rows.row_of(task),
            _ => row,
        };
        let tasks: Vec<_> = match rows.rows.get(row) {
            Some(&Row::Summary(summary)) if from == row => board
                .outline
                .tasks
                .ids()
                .filter(|&task| board.outline.tracking.ancestors(task).any(|above| above == summary))
                .collect(),
            _ => (from.min(row)..=from.max(row)).filter_map(|row| rows.task_in(row)).collect(),
        };
        self.state.picked.update(|picked| {
            let is_on = is_range || tasks.iter().any(|task| !picked.tasks.contains(task));
            if let Some(task) = selected
                && picked.count() == 0
            {
                picked.tasks.insert(task);
            }
            picked.set_tasks(&tasks, is_on);
        });
        self.state.selection.set(Selection::Nothing);
    }

    pub fn select_by(self, rows: isize) {
        let from = if let Selection::Task(task) = self.state.selection.get_untracked() { Some(task) } else { None };
        if let Some(task) = self.rows.get_untracked().step(from, rows) {
            self.state.selection.set(Selection::Task(task));
        }
    }

    pub fn go_to_selection(self) {
        if let Selection::Task(task) = self.state.selection.get_untracked() {
            self.state.seek(self.state.board_untracked().plan.spans[task].start.0 as f64);
            self.set_overview(false);
        }
    }
}
