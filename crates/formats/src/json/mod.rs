//! What the two JSON formats share.

mod not_finite;
mod reader;
mod times;
mod tree;
pub mod write;

pub use reader::{Field, Ids, Item, Object, Range, Reader};
pub use times::parse_instant;
pub use tree::{Tree, Value};

/// The version of both formats that this release writes, and the latest that it reads.
pub const VERSION: u32 = 1;
