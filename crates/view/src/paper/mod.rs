//! Charts on paper: a table beside a timeline, cut into pages that each have a title, headers and a legend.

mod flowline;
mod gantt;
mod heat;
mod hot_spots;
mod layout;
mod legend;
mod look_ahead;
mod page;
mod picture;
mod subject;

pub use flowline::FlowlineSubject;
pub use gantt::GanttSubject;
pub use hot_spots::HotSpotsSubject;
pub use layout::{Layout, Options, PaperSize};
pub use look_ahead::LookAheadSubject;
pub use page::{DIGIT_WIDTH, FONT, Page};
pub use picture::site_page;
pub use subject::Subject;
use subject::{Column, Line, cut};
