//! The 3D view: what stands where at a moment, the camera, and the labels.

mod camera;
mod crews;
mod guides;
mod interval_index;
mod labels;
mod layout;
mod route;
mod scene;
mod skin;

pub use camera::Camera;
pub use guides::{Stroke, drawn_curve};
pub use labels::{compass, labels};
pub use layout::{SiteIndex, SiteLayout};
pub use route::CrewRoute;
pub use scene::{Scene, Solid, Tint};
pub use skin::{SkinId, Vertex, skin};
