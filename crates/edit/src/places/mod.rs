//! Matches tasks to places by their words, in groups that are accepted or changed together.

mod address;
mod groups;
mod index;
mod locations;
mod mentions;
mod numbers;
mod placing;
mod reading;
mod words;

pub use address::{Address, Level};
pub use groups::{Group, MatchStatus, addresses, groups};
pub use index::mentions_of;
pub use locations::{is_only_words, keep_locations_as_code, needs_place};
pub use placing::{accept_proposals, follow_rules, remember, send};
pub use reading::named_places;
pub use words::place_field;
pub use words::split as split_words;
