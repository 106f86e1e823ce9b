//! What the editor's worker and the readers of models and of .mpp files say to each other. A reader reads one file, and
//! is then ended.

use formats::{Choices, Survey};
use model::Faults;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Serialize, Deserialize)]
pub struct ToReader {
    pub file: ByteBuf,
    pub choices: Choices,
}

#[derive(Serialize, Deserialize)]
pub enum FromReader {
    Progress {
        done: usize,
        of: usize,
    },
    /// Holds the model as a project file.
    Finished(Result<(ByteBuf, Box<Survey>), Faults>),
    /// Holds an .mpp file as MS Project XML.
    Converted(Result<String, Faults>),
}
