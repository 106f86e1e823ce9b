//! The Gantt chart and the crew histogram. The cost of a frame follows what is in view.

mod arrows;
mod chart;
mod grip;
mod histogram;
mod rows;
pub mod ruler;
mod sifting;
mod viewport;

pub use chart::{Chart, Layers};
pub use grip::{Dragged, Grip, Outcome};
pub use histogram::histogram;
pub(super) use histogram::peak;
pub use rows::{Folded, Order, Row, Rows};
pub use sifting::{Filter, Only};
pub use viewport::{HEADER_HEIGHT, ROW_HEIGHT, Viewport};
