//! The editor as the page uses it: requests in, replies out.

mod flow;
mod host;
mod opening;
mod page;
mod progress;
mod queries;
mod random_edits;
mod samples;
mod scenarios;
mod search;
mod settings;
mod sheet;
mod snapshots;
mod two_tabs;
mod undo;
mod updated_files;
mod weekly_updates;
