//! What the editor's worker and the reader of models say to each other. A reader reads one model, and is then ended.

use formats::{Choices, Survey};
use model::Faults;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Serialize, Deserialize)]
pub struct ToModelReader {
    pub model: ByteBuf,
    pub choices: Choices,
}

#[derive(Serialize, Deserialize)]
pub enum FromModelReader {
    Progress {
        done: usize,
        of: usize,
    },
    /// Holds the model as a project file.
    Finished(Result<(ByteBuf, Box<Survey>), Faults>),
}
