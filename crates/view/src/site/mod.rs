//! The 3D view: what stands where at a moment, the camera, and the labels.

mod building;
mod camera;
mod crews;
mod guides;
mod interval_index;
mod labels;
mod layout;
mod route;
mod saved_cameras;
mod scene;
mod skin;
mod solids;

pub use camera::Camera;
pub use guides::{Stroke, drawn_curve};
pub use labels::{compass, labels};
pub use layout::{SiteIndex, SiteLayout};
pub use route::CrewRoute;
pub use saved_cameras::SavedCameras;
pub use scene::Scene;
pub use skin::{SkinId, Vertex, skin};
pub use solids::{Colouring, Solid, Tint};
