//! The Gantt chart and the crew histogram. The cost of a frame follows what is in view.

mod arrows;
mod chart;
mod filter;
mod grip;
mod histogram;
mod rows;
pub mod ruler;
mod viewport;

pub use chart::{Chart, Layers};
pub use filter::{Filter, TaskFilter};
pub use grip::{Dragged, DropPreview, Grip};
pub use histogram::histogram;
pub(super) use histogram::peak;
pub use rows::{Arrangement, Folded, Order, Row, Rows};
pub use viewport::{HEADER_HEIGHT, ROW_HEIGHT, Viewport};
