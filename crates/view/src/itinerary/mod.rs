//! Each crew's itinerary: its tasks in order, with the travel and the waiting before each.

mod chart;
mod figures;
mod look_ahead;
mod stops;

pub use chart::{CrewRow, Roster};
pub use figures::CrewFigures;
pub(crate) use look_ahead::text_cell;
pub use look_ahead::{Booking, LookAhead};
pub use stops::{Itinerary, Stop};
