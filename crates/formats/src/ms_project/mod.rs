//! MS Project XML (MSPDI).

mod calendars;
mod carried;
mod codes;
mod numbers;
mod read;
mod reader;
mod resources;
mod tasks;
mod write;
mod write_calendar;

pub use read::read;
pub use write::write;
