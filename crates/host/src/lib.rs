//! What the page and its workers share in a browser.

#![cfg(target_arch = "wasm32")]

pub mod channel;
mod file;
pub mod file_reading;
pub mod js;
pub mod locks;
pub mod scripts;

pub use file::File;
