//! The messages between the page and the editor's worker: requests and replies, and the care of helpers.
//!
//! A helper is a further worker: an island of a search, or the reader of models. The page starts and ends them all,
//! because Firefox, while a tool is attached to it, can freeze a worker that starts another. The editor's worker talks to each through a `MessagePort`.

use crate::reply::Reply;
use crate::request::{Request, RequestId};
use crate::snapshot::Snapshot;
use serde::{Deserialize, Serialize};

/// The editor's worker numbers the helpers that it asks for.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct HelperId(pub u32);

#[derive(Serialize, Deserialize)]
pub enum ToEditor<File> {
    Request(RequestId, Request<File>),
    /// A helper has died, or could not be loaded.
    HelperLost {
        helper: HelperId,
        had_loaded: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub enum FromEditor<File> {
    /// The worker holds the lock of this name for as long as it lives.
    Holding(String),
    Reply(RequestId, Reply),
    /// Is sent unasked, when the project has changed and the user pauses.
    Snapshot(Snapshot<File>),
    /// Comes with the port that the helper is to be given.
    StartHelper {
        helper: HelperId,
        program: String,
    },
    EndHelper(HelperId),
}
