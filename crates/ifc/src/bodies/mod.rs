//! The geometry of products. Flat faces and extrusions are built here, since ifc-lite's meshes have only the digits of `f32`.

mod curves;
mod faces;
mod frame;
mod items;
mod mending;
mod outlines;
mod products;
mod reader;
mod solid;

pub use frame::{Frame, within_limit};
pub use outlines::{areas_under, points_of};
pub use products::View;
pub use reader::Bodies;
pub use solid::{Solid, hull_prism, prisms};
