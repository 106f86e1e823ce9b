//! MS Project XML (MSPDI).

mod assignments;
mod calendars;
mod carried;
mod changes;
mod codes;
mod honouring;
mod numbers;
mod read;
mod reader;
mod resources;
mod schema;
mod tasks;
mod uids;
mod write;
mod write_calendar;
mod write_resources;
mod write_tasks;
mod writer;

pub use read::{read, read_source};
pub use write::write;
