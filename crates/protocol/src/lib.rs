//! What the page and the editor say to each other, as plain data.
//!
//! Each [`Request`] has a [`RequestId`], which all its replies carry. The editor takes requests in order. A [`Query`]
//! gets exactly one [`Reply::Answer`]. Any other request ends with [`Reply::Done`], and cuts short a search that is under way.
//!
//! The type parameter `File` is a handle to bytes that the browser keeps, so that the page never holds a large file.

mod opening;
mod query;
mod reply;
mod request;
mod settings;
mod snapshot;
mod transport;
mod variant;

pub use engine::SearchStatus;
pub use opening::{Opening, Purpose, Source};
pub use query::{Answer, Download, Export, Query, Shared};
pub use reply::{ChangeInfo, Failure, HistoryStatus, OutOfDate, Progress, Reply, Scheduled, Stage, StudyStatus};
pub use request::{Request, RequestId, ScenarioChange};
pub use settings::{Effort, MOST_WORKERS, Method, Settings};
pub use snapshot::{Revision, Snapshot};
pub use transport::{FromEditor, HelperId, ToEditor};
pub use variant::Variant;
