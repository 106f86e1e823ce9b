//! Tells what a column means by its cells, where its heading does not say.

mod guesser;
mod references;
mod shape;

pub use guesser::Guesser;
pub use shape::Shape;
