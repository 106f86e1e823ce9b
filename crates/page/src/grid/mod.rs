//! A table that behaves like a spreadsheet. Only the cells in view exist as elements.
//!
//! The worker makes each edit a moment later. Until it has, the typed text and the new rows are shown as typed, and the
//! cursor goes by its row's id, so that nobody has to wait before typing on.

mod blocks;
mod body;
mod callout;
mod columns;
mod cursor;
mod entry;
mod grid_state;
mod keys;
mod line;
mod source;

pub use body::body;
pub use callout::callout;
pub use grid_state::Grid;
pub use source::{GridEvent, GridSource, RowStyle};
