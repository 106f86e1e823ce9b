//! The layout of the task table: its columns, and how its rows are grouped, filtered and coloured.

mod categories;
mod columns;
mod condition;
mod export;
mod layout;
mod saved;
#[cfg(test)]
pub(crate) mod tests;

pub use categories::Categories;
pub use columns::{PRESETS, ShownColumn, StandardTable};
pub use condition::{Condition, Test};
pub use export::spreadsheet;
pub use layout::TableLayout;
pub use saved::SavedLayouts;
