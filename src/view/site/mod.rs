//! The 3D view: what stands where at a moment, the camera, and the labels.

mod camera;
mod crews;
mod labels;
mod scene;
mod stage;

pub use camera::Camera;
pub use labels::labels;
pub use scene::{Scene, Solid, Stroke, Tint};
pub use stage::{Stage, Survey};
