//! The Gantt chart and the crew histogram. The cost of a frame follows what is in view.

mod arrows;
mod chart;
mod histogram;
mod rows;
pub mod ruler;
mod viewport;

pub use chart::{Chart, Layers};
pub use histogram::histogram;
pub use rows::{Folded, Order, Row, Rows};
pub use viewport::{HEADER_HEIGHT, ROW_HEIGHT, Viewport};

mod grip;
mod sifting;

pub use grip::{Dragged, Grip, Outcome};
pub use sifting::{Filter, Only};
