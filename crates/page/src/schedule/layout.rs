//! The layout of the task table: how it starts, how it is changed, and how it goes into links and exports.

use super::Gantt;
use crate::browser;
use crate::state::Change;
use edit::sheet::Field;
use leptos::prelude::*;
use protocol::{Answer, Query};
use std::sync::Arc;
use view::Outline;
use view::gantt::{Arrangement, Filter, Order, TaskFilter};
use view::paper::GanttSubject;
use view::table::{ShownColumn, StandardTable, TableLayout, spreadsheet};
use wasm_bindgen::UnwrapThrowExt;

/// The table grows to show its columns until it has this share of the window. The user can drag it wider.
const MOST_OF_WINDOW: f64 = 0.58;

impl Gantt {
    pub(super) fn keep_layout(self) {
        Effect::new(move |before: Option<(u32, Arc<Outline>)>| {
            let openings = self.state.project().openings;
            let outline = self.outline();
            untrack(|| match before {
                Some((opened, before)) if opened == openings => self.follow_edit(&before, &outline),
                _ => self.start_afresh(&outline),
            });
            (openings, outline)
        });
        for key in TableLayout::KEYS {
            let words = move || {
                let [own, usual] =
                    [self.layout(), self.standard_layout()].map(|layout| layout.words(key, &self.outline()));
                (own != usual).then_some(own)
            };
            self.state.keep_in_view_state(key, words, move |words| {
                let mut layout = self.layout();
                layout.set(key, words, &self.outline());
                self.apply(layout);
            });
        }
    }

    pub(super) fn outline(self) -> Arc<Outline> {
        self.state.track(Change::Edit);
        Arc::clone(&self.state.board_untracked().outline)
    }

    fn start_afresh(self, outline: &Outline) {
        let standard = StandardTable::new(outline);
        self.grid.columns.usual_widths.set(standard.widths.clone());
        self.table_width.set(standard.width);
        self.standard.set_value(standard);
        self.show_levels(u32::MAX);
        self.filter.set(Filter::default());
        let mut layout = self.standard_layout();
        // A project that is still to be typed stays in the order of typing.
        if outline.tasks.is_empty() {
            layout.arrangement.order = Order::File;
        }
        self.apply(layout);
    }

    fn follow_edit(self, before: &Outline, now: &Outline) {
        if before.headed_columns() != now.headed_columns() {
            // The edit may have renumbered or removed the codes that the layout has columns for.
            self.apply(TableLayout::read(&self.layout().text(before), now));
        }
        if now.tracking.has_progress != before.tracking.has_progress {
            let [was, is] = [before, now].map(StandardTable::date_widths);
            self.grid.columns.usual_widths.update(|widths| {
                widths.retain(|width| !was.contains(width));
                widths.extend(is);
            });
            *self.table_width.write() += is[0].1 + is[1].1 - was[0].1 - was[1].1;
        }
    }

    pub(super) fn standard_layout(self) -> TableLayout {
        let order = if self.outline().tracking.entries.is_empty() { Order::Start } else { Order::File };
        TableLayout {
            columns: self.standard.read_value().columns.clone(),
            arrangement: order.into(),
            ..TableLayout::default()
        }
    }

    pub(super) fn layout(self) -> TableLayout {
        let Filter { only, conditions, .. } = self.filter.get();
        TableLayout { columns: self.grid.columns.shown(), arrangement: self.arrangement.get(), only, conditions }
    }

    pub(super) fn apply(self, TableLayout { columns, arrangement, only, conditions }: TableLayout) {
        self.arrange(|own| *own = arrangement);
        let filter = Filter { only, conditions, ..self.filter.get_untracked() };
        if filter != self.filter.get_untracked() {
            self.filter.set(filter);
        }
        if columns != untrack(|| self.grid.columns.shown()) {
            self.show_only(columns);
        }
    }

    pub(super) fn arrange(self, change: impl FnOnce(&mut Arrangement)) {
        let before = self.arrangement.get_untracked();
        let mut arrangement = before;
        change(&mut arrangement);
        if arrangement.group != before.group {
            self.fold_all_groups(false);
        }
        if arrangement != before {
            self.arrangement.set(arrangement);
        }
    }

    /// Sorts by a column: rising at the first call, falling at the second, and as in the file at the third.
    pub(super) fn sort_by(self, field: Field) {
        self.arrange(|Arrangement { order, .. }| {
            *order = match *order {
                Order::Column(sorted, false) if sorted == field => Order::Column(field, true),
                Order::Column(sorted, true) if sorted == field => Order::File,
                _ => Order::Column(field, false),
            }
        });
    }

    /// Replaces the columns, and makes the table as wide as those that are worth seeing at once.
    pub(super) fn show_only(self, columns: Vec<ShownColumn>) {
        self.grid.set_columns(columns);
        let standard = self.standard.get_value();
        match untrack(|| standard.printed(&self.grid.columns.fields())) {
            Some(fields) => self.widen_table(0.0, untrack(|| self.grid.columns.widths())[..fields.len()].iter().sum()),
            None => self.table_width.set(standard.width),
        }
    }

    fn widen_table(self, least: f64, wanted: f64) {
        let window = window().inner_width().ok().and_then(|width| width.as_f64()).unwrap_or(0.0);
        self.table_width.set(wanted.min((MOST_OF_WINDOW * window).round()).max(least));
    }

    /// Adds a column, and widens the table to show it.
    pub(super) fn show_column(self, field: Field) {
        untrack(|| {
            let columns = self.grid.columns;
            if columns.position(field).is_some() {
                return;
            }
            let position = StandardTable::position_for_new(&columns.fields());
            let mut shown = columns.shown();
            shown.insert(position, field.into());
            self.grid.set_columns(shown);
            self.widen_table(self.table_width.get(), columns.widths()[..=position].iter().sum());
            // The table learns of its new width only after the browser's next layout.
            request_animation_frame(move || request_animation_frame(move || columns.reveal(position)));
        });
    }

    pub(super) fn hide_column(self, field: Field) {
        untrack(|| {
            let mut shown = self.grid.columns.shown();
            shown.retain(|column| column.field != field || field == Field::Name);
            self.grid.set_columns(shown);
            let all: f64 = self.grid.columns.widths().iter().sum();
            self.table_width.set(self.table_width.get().min(all));
        });
    }

    pub(super) fn move_column(self, field: Field, to: usize) {
        let mut shown = untrack(|| self.grid.columns.shown());
        if let Some(from) = shown.iter().position(|column| column.field == field) {
            let column = shown.remove(from);
            shown.insert(to.min(shown.len()), column);
            self.grid.set_columns(shown);
        }
    }

    /// Shows the tasks that the open progress update is about, and their Done column.
    pub fn show_due_tasks(self) {
        self.filter.set(Filter { only: TaskFilter::Due, ..Filter::default() });
        for field in [Field::Done, Field::ActualStart, Field::ActualFinish, Field::Remaining] {
            self.show_column(field);
        }
        for field in [Field::ActualStart, Field::Done] {
            if let Some(column) = untrack(|| self.grid.columns.position(field)) {
                self.grid.columns.reveal(column);
            }
        }
    }

    /// The table and the chart as they are shown, to be printed.
    pub fn on_paper(self) -> GanttSubject {
        let board = self.state.board();
        let fields = self.standard.read_value().printed(&self.grid.columns.fields());
        let filter = self.filter.read().parts(&board.outline).join(", ");
        GanttSubject::new(board, self.rows.get(), self.layers.get(), fields, filter)
    }

    /// Downloads the rows and columns that are shown as an Excel workbook.
    pub fn export_table(self) {
        let state = self.state;
        let rows = untrack(|| spreadsheet(&state.board(), &self.rows.get(), &self.grid.columns.fields()));
        state.ask(Query::Workbook(rows), move |answer| match answer {
            Answer::Download(file) => browser::download(&file.name, &file.bytes).unwrap_throw(),
            Answer::NotExported(faults) => state.fail("Nothing was exported", faults),
            _ => {}
        });
    }
}
