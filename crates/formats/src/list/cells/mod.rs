//! What people type into cells: durations like `2.5d`, links like `12FS+2d`, and crews like `Painters[2]`.

mod crews;
mod items;
mod lengths;
mod links;
mod marks;
mod status;

pub use crews::crew;
pub use items::{items, spelt};
pub use lengths::{DAY, Length, duration_in};
pub(super) use lengths::{Scale, duration, is_of_a_unit, unit, unit_in};
pub use links::{LinkTerms, link};
pub(super) use links::{lag, link_items, link_kind, links};
pub(super) use marks::is_zero_date;
pub use marks::{constraint, is_blank, is_no, is_yes, marked_date};
pub(super) use status::{Status, status};
