//! Reads and writes files, with one module for each format. [`fields`] describes the fields of a project.

mod archive;
mod assignments;
mod choices;
mod classic;
mod const_list;
mod detect;
mod document;
mod export;
pub mod ifc_header;
pub mod importer;
mod json;
mod keys;
mod list;
pub mod loose;
mod ms_project;
mod p6;
mod patterson;
mod project;
mod psplib;
pub mod recurrence;
mod schedule;
mod shorten;
mod source;
pub mod text;
mod xml;
mod xml_merge;

pub use choices::{Choices, Offer, Survey};
pub use detect::{Found, look_at, read_ms_project_xml, read_project_file, record_encoding};
pub use document::{Document, Reading};
pub use export::{Target, Written, write};
pub use ifc_header::expect_model;
pub use json::option::{option_as_deadline, option_as_duration};
pub use json::parse_instant;
pub use json::write::{Number, Stamp, Stream, to_lines};
pub use list::{Cell, Column, Preview, Spreadsheet, UnusedColumn, cells, guarded_cell};
pub use loose::{DateOrder, day_in_order, typed_day};
pub use project::{
    Attachments, changes_between, changes_with_new_ids, fields, stream_project, with_changes, write_project,
    write_project_with,
};
pub use schedule::{read_schedule, write_schedule};
pub use xml::XmlWriter;
