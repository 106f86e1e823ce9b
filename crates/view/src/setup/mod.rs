//! What the Set up tab shows. It names things by their ids and labels, so it stays readable while an edit is under way.

mod crews;
mod drafting;
mod figures;
mod floor_plan;
mod frame;
mod review;

pub use crews::{CrewFacts, CrewsReview};
pub use drafting::{Drafting, DraftingAction, Tool};
pub use figures::{FORMS, Figure, corners_text, figures, form_of, reformed, with_corners};
pub use floor_plan::{FloorPlan, PlanZone, shown_passages};
pub use frame::Frame;
pub use review::{ClashFacts, GroupFacts, Place, Review, UnreachedFacts};
