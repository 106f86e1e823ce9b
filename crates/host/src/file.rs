//! Files in messages.

use serde::{Deserialize, Serialize};
use web_sys::Blob;

/// Bytes that the browser keeps. They cross between the page and a worker without being copied.
#[derive(Clone, Serialize, Deserialize)]
pub struct File(#[serde(with = "serde_wasm_bindgen::preserve")] pub Blob);
