//! What the table, the chart and the histogram share: their rows and their viewport.

use crate::model::{Node, SummaryId};
use crate::ui::state::State;
use crate::view::Selection;
use crate::view::gantt::{Folded, Layers, Order, Row, Rows, Viewport};
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Sheet {
    state: State,
    pub order: RwSignal<Order>,
    pub layers: RwSignal<Layers>,
    pub folded: RwSignal<Folded>,
    /// Of the outline, as last chosen for all summaries together.
    pub levels: RwSignal<u32>,
    pub rows: Memo<Arc<Rows>>,
    pub view: RwSignal<Viewport>,
}

impl Sheet {
    pub const ZOOM_STEP: f64 = 1.6;

    pub fn provide() -> Self {
        let (state, order, folded) = (State::get(), RwSignal::default(), RwSignal::<Folded>::default());
        let rows = Memo::new_with_compare(
            move |_| Arc::new(Rows::new(&state.board.read(), order.get(), &folded.read())),
            |_, _| true,
        );
        let sheet = Self {
            state,
            order,
            layers: RwSignal::default(),
            folded,
            levels: RwSignal::new(u32::MAX),
            rows,
            view: RwSignal::default(),
        };
        Effect::new(move |had_outline: Option<bool>| {
            state.opened.track();
            let has_outline = sheet.deepest() > 1;
            sheet.show_levels(u32::MAX);
            if has_outline || had_outline == Some(true) || order.get_untracked() == Order::Slip {
                order.set(if has_outline { Order::File } else { Order::Start });
            }
            has_outline
        });
        provide_context(sheet);
        Effect::new(move |opened_before: Option<u32>| {
            let (opened, extent, row_count) = (state.opened.get(), state.board.read().extent(), rows.read().rows.len());
            sheet.view.update(|view| {
                if opened_before != Some(opened) {
                    let size = view.size;
                    *view = Viewport::default();
                    view.size = size;
                }
                (view.extent, view.row_count) = (extent, row_count);
                view.settle();
            });
            opened
        });
        Effect::new(move || {
            order.track();
            state.selection.track();
            untrack(|| sheet.reveal_selection());
        });
        sheet
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// The count of the outline's levels, its tasks included.
    pub fn deepest(self) -> u32 {
        self.state
            .board
            .read_untracked()
            .outline
            .tracking
            .entries
            .iter()
            .map(|entry| entry.depth + 1)
            .max()
            .unwrap_or(1)
    }

    pub fn show_levels(self, levels: u32) {
        let board = self.state.board.get_untracked();
        let deep = board.outline.tracking.entries.iter().filter(|entry| entry.depth + 1 >= levels);
        self.folded.set(
            deep.filter_map(|entry| if let Node::Summary(summary) = entry.node() { Some(summary) } else { None })
                .collect(),
        );
        self.levels.set(if levels >= self.deepest() { u32::MAX } else { levels });
    }

    pub fn fold_or_unfold(self, summary: SummaryId) {
        self.folded.update(|folded| _ = folded.remove(&summary) || folded.insert(summary));
    }

    fn reveal_selection(self) {
        if let Selection::Task(task) = self.state.selection.get()
            && !self.rows.read().shows(task)
        {
            let board = self.state.board.get();
            self.folded.update(|folded| {
                board.outline.tracking.ancestors(task).for_each(|summary| _ = folded.remove(&summary))
            });
            self.view.update(|view| view.row_count = self.rows.read().rows.len());
        }
        let (board, rows, selection) = (self.state.board.get(), self.rows.get(), self.state.selection.get());
        let lit = board.plan.spans.ids().filter(|&task| board.is_lit(task, selection));
        if let Some(task) = lit.min_by_key(|&task| rows.row_of(task)) {
            let span = board.plan.spans[task];
            self.view.update(|view| {
                view.reveal_row(rows.row_of(task));
                view.reveal_moments(span.start.0 as f64, span.finish.0 as f64);
            });
        }
    }

    /// About the time cursor if that is in view.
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
        match row.and_then(|row| self.rows.read_untracked().rows.get(row).copied()) {
            Some(Row::Summary(summary)) => self.fold_or_unfold(summary),
            Some(Row::Task(task)) => self.state.selection.set(Selection::Task(task)),
            _ => self.state.selection.set(Selection::Nothing),
        }
    }

    /// Adds a row to those that are to be put in a place, or takes it out. A range runs from the selected task.
    pub fn pick_row(self, row: usize, is_range: bool) {
        let (rows, board) = (self.rows.get_untracked(), self.state.board.get_untracked());
        let selected = if let Selection::Task(task) = self.state.selection.get_untracked() { Some(task) } else { None };
        let from = selected.filter(|_| is_range).map_or(row, |task| rows.row_of(task));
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
            picked.tasks.extend(selected.filter(|_| picked.count() == 0));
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
            self.state.seek(self.state.board.get_untracked().plan.spans[task].start.0 as f64);
            self.set_overview(false);
        }
    }
}
