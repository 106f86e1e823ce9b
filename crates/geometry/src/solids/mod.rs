//! Shapes as solids: their volumes, their bounds, and what two of them have in common.
//!
//! A solid remembers how it was made, so that its round parts can be cut into other facets: finer
//! ones where a result is thin, and ones that stay inside it to tell touching from overlapping.

mod builder;
mod fault;
mod mending;
mod motion;
mod operand;
mod overlap_cache;
mod plan;
mod primitives;
#[cfg(test)]
mod properties;
mod round;
mod solid;

pub use builder::SolidBuilder;
pub use fault::ShapeFault;
pub use overlap_cache::OverlapCache;
pub use plan::Region;
pub use round::Resolution;
pub use solid::{Solid, TOUCHING};
