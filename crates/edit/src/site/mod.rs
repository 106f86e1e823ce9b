//! Builds and changes the site: whole buildings, single zones, and models.

mod adding;
mod building;
mod from_model;
mod schematic;
mod shapes;
mod storeys;
mod zones;

pub use building::Building;
pub use from_model::attach_model;
pub use schematic::{build_schematic, schematic_area};
pub use shapes::upright;
pub use storeys::{Storey, copy_floor, gather_floors, storeys};
pub use zones::{ZoneChange, change_zone, delete_all, draw};
