//! What the two JSON formats share.

mod not_finite;
pub mod option;
mod reader;
mod times;
mod tree;
pub mod write;

pub use reader::{Ids, JsonField, Noun, Object, Range, Reader, Subject, VERSION};
pub use times::parse_instant;
pub use tree::{Tree, Value};
