//! One line of a table, with its cells.

use super::columns::Placed;
use super::{Grid, GridEvent, RowStyle};
use crate::memos::transient_memo;
use edit::sheet::{Field, Spot};
use leptos::prelude::*;
use view::words;

/// Builds one line of the table. `line` is the row that it shows now, and its offset in its block.
pub fn line(
    grid: Grid,
    line: Memo<Option<(usize, f64)>>,
    placed: Memo<Vec<Placed>>,
    faulty: Memo<Option<Spot>>,
) -> AnyView {
    let row = Memo::new(move |_| line.get().map(|line| line.0));
    let style = transient_memo(move || {
        let source = grid.source.get();
        row.get().filter(|&row| row < source.row_count()).map(|row| source.style(row)).unwrap_or_default()
    });
    let colour = move || style.read().colour.map_or("transparent".into(), |ink| format!("var({})", ink.css_variable()));
    let top = move || format!("translateY({}px)", line.get().map_or(0.0, |line| line.1));
    let is_blank = transient_memo(move || row.get() == Some(grid.row_count() - 1));
    // One memo for them all: with one for each, keeping track of them costs more than their text does.
    let cells = transient_memo(move || match row.get() {
        Some(row) => Cell::all_of(grid, row, style.get(), &placed.read(), faulty.read().as_ref()),
        None => Vec::new(),
    });
    let places = transient_memo(move || Vec::from_iter(cells.read().iter().filter_map(|cell| cell.placed).enumerate()));
    let cell = move |(nth, placed): (usize, Placed)| {
        let own = transient_memo(move || cells.read().get(nth).cloned().unwrap_or_default());
        cell(grid, row, placed, own)
    };
    view! {
        <div
            role="row" hidden=move || row.get().is_none() aria-rowindex=move || row.get().map(|row| row + 2) aria-selected=move || style.read().is_lit.to_string()
            style:transform=top style=("--crew", colour) style=("--depth", move || style.read().depth.to_string())
            class:heading=move || style.read().is_heading class:critical=move || style.read().is_critical class:pinned=move || style.read().is_pinned
            class:blank=is_blank
        >
            <For each=move || places.get() key=|&(nth, at)| (nth, at.column, at.field, at.left.to_bits(), at.width.to_bits()) children=cell />
        </div>
    }
    .into_any()
}

#[derive(Clone, Default, PartialEq)]
struct Cell {
    placed: Option<Placed>,
    text: String,
    class: String,
    is_ahead: bool,
    /// Whether the row is unfolded, if this is the name of a row that can be folded.
    is_open: Option<bool>,
}

impl Cell {
    fn all_of(grid: Grid, row: usize, style: RowStyle, columns: &[Placed], faulty: Option<&Spot>) -> Vec<Self> {
        let range = grid.range();
        let source = grid.source.get();
        let is_blank = row + 1 == grid.row_count();
        let faulty_field = faulty.filter(|spot| grid.id(row).as_ref() == Some(&spot.row)).map(|spot| spot.field);
        let cell = |&placed: &Placed| {
            let at = [row, placed.column];
            let field = placed.field;
            let is_ahead = row < source.row_count() && source.is_ahead(row, field);
            let marks = [
                (field == Field::Name, " name"),
                (field == Field::Start, " start"),
                (field == Field::Float, " float"),
                (field.is_amount(), " amount"),
                (range.contains(at) && range.0 != range.1, " marked"),
                (range.1 == at, " current"),
                (faulty_field == Some(field), " faulty"),
                (is_ahead, " doubtful"),
            ];
            Self {
                placed: Some(placed),
                text: match field {
                    Field::Name if is_blank => format!("Type to add a {}", grid.table.noun()),
                    _ => words::clipped(&grid.text_in(row, field), 200),
                },
                class: marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1).collect(),
                is_ahead,
                is_open: if field == Field::Name { style.is_open } else { None },
            }
        };
        columns.iter().map(cell).collect()
    }
}

/// Its element stays while rows pass through it. One that is built anew has its style worked out anew.
fn cell(
    grid: Grid,
    row: Memo<Option<usize>>,
    Placed { column, field, left, width }: Placed,
    cell: Memo<Cell>,
) -> AnyView {
    let text = move || cell.read().text.clone();
    let title = move || if cell.read().is_ahead { format!("{} is after the data date", text()) } else { text() };
    let fold = move || {
        let is_open = cell.read().is_open?;
        Some(view! {
            <button
                type="button" class="fold" tabindex="-1" aria-label=text() aria-expanded=is_open.to_string()
                on:pointerdown=|event| event.stop_propagation() on:dblclick=|event| event.stop_propagation()
                on:click=move |_| if let Some(row) = row.get_untracked() { grid.on_event.run(GridEvent::Fold(row)); }
            ></button>
        })
    };
    view! {
        <div role="gridcell" aria-colindex=column + 1 class=move || cell.read().class.clone() title=title style=format!("left: {left}px; width: {width}px")>
            {(field == Field::Name).then_some(fold)}
            <bdi>{text}</bdi>
        </div>
    }
    .into_any()
}
