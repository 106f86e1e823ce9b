//! Edits as a spreadsheet makes them: text typed into cells, and rows added, moved and deleted.
//!
//! Text that cannot be read is refused. An edit that only leaves the project with no schedule is made all the same,
//! since the next one may mend it.

mod crews;
mod edit;
mod links;
mod names;
mod outline;
mod places;
mod plain;
mod progress;
mod removal;
mod rows;
mod settings;
mod spot;
mod tasks;
mod texts;
mod typing;
pub mod values;

pub use edit::{SheetEdit, UpdateStep};
pub use formats::fields::{Field, Table};
pub use outline::Rearrangement;
pub use plain::keywords_of;
pub use rows::{Item, rows};
pub use spot::{Spot, Unread};
pub use texts::Texts;
