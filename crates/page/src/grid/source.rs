//! What a grid reads from its owner, and what it tells its owner.

use edit::sheet::Field;
use view::{Cells, Ink};

/// The rows of a table, as they are sorted and filtered.
pub trait GridSource: Send + Sync {
    /// The cells of all rows, shown or not.
    fn cells(&self) -> &Cells;
    fn row_count(&self) -> usize;
    /// A row's id, or `None` for a heading.
    fn id(&self, row: usize) -> Option<&str>;
    fn text(&self, row: usize, field: Field) -> String;
    /// The revision of the project that the rows are from.
    fn revision(&self) -> u32;

    fn heading(&self, field: Field) -> &str {
        field.heading()
    }

    /// What the user has put into the cell, if that is not what it shows.
    fn typed(&self, _row: usize, _field: Field) -> Option<String> {
        None
    }

    /// Whether the cell has an actual date that lies after the data date.
    fn is_ahead(&self, _row: usize, _field: Field) -> bool {
        false
    }

    fn is_as_in_file(&self) -> bool {
        true
    }

    fn style(&self, _row: usize) -> RowStyle {
        RowStyle::default()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct RowStyle {
    pub depth: u8,
    pub colour: Option<Ink>,
    pub is_heading: bool,
    pub is_critical: bool,
    pub is_pinned: bool,
    pub is_lit: bool,
    /// Whether the row is unfolded, if it can be folded.
    pub is_open: Option<bool>,
}

/// What a grid asks of its owner.
pub enum GridEvent {
    /// The user has moved the cursor to this row.
    Select(usize),
    /// The user has picked this row to be placed. With `true`, the pick is a range that ends there.
    Pick(usize, bool),
    Fold(usize),
    GoTo,
    Sort(Field),
    /// Rows are about to be added or rearranged. `true` if they are to be shown in the file's order.
    Reveal(bool),
}
