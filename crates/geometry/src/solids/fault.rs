//! What can be wrong with a shape.

use model::Message;

/// A fault of a shape, before it is known which workspace to name.
#[derive(Debug)]
pub struct ShapeFault {
    pub cause: Message,
    pub remedy: &'static str,
}

impl ShapeFault {
    pub(super) fn new(cause: impl Into<Message>, remedy: &'static str) -> Self {
        Self { cause: cause.into(), remedy }
    }
}
