//! Solids, overlaps and distances. Uses only `model`.

pub mod curves;
mod metric;
mod neighbours;
mod norms;
mod overlaps;
mod references;
mod site;
mod solids;
mod walkways;

pub use metric::{Location, Metric, Metrics, check_grids};
pub use neighbours::{Neighbours, Overlap};
pub use norms::separation;
pub use site::{Geometry, Progress, extent_of, surface_of};
pub use solids::Region;
