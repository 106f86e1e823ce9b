//! What the page and its workers share in a browser.

#![cfg(target_arch = "wasm32")]

pub mod js;
pub mod locks;
pub mod mail;
pub mod messages;
pub mod scripts;
