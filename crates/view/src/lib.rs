//! What the page shows, worked out in plain Rust so that it is tested without a browser.
//!
//! The worker reduces a project to an [`Outline`] and each schedule to a [`Plan`]. Both are
//! flat arrays, which cross to the page in a few copies however large the project is.

mod board;
mod cells;
mod codes;
pub mod compare;
mod distinct_names;
mod drawing;
mod faults;
mod findings;
pub mod flowline;
pub mod gantt;
pub mod grid;
pub mod heat;
mod hot_spots;
pub mod itinerary;
pub mod lanes;
pub mod lettering;
pub mod measures;
mod outline;
pub mod overview;
pub mod paper;
mod pieces;
mod plan;
mod raster;
mod reasons;
mod relations;
pub mod setup;
pub mod site;
mod storeys;
pub mod table;
mod task_analysis;
mod task_cells;
mod texts;
mod tracking;
mod update_facts;
mod variant;
mod view_state;
mod view_words;
pub mod words;

pub use board::{Board, Selection};
pub use cells::Cells;
pub use drawing::{Align, Drawing, Ink, Mark, Rect};
pub use findings::{Findings, Question};
pub use hot_spots::{HotSpot, Overload, WorstLocation};
pub use outline::Outline;
pub use pieces::{Piece, plain};
pub use plan::{Plan, PlanFigures, Verdict};
pub use relations::Relation;
pub use tracking::Track;
pub use update_facts::{UpdateFacts, actual_date_ahead};
pub use variant::{DateSource, outline_and_plan};
pub use view_state::{ViewState, Viewpoint};
