//! What the scripts in `www/scripts` do for the page and its workers. It differs between a hosted page and the one file.

use wasm_bindgen::prelude::*;

pub const SOLVER: &str = "worker";
pub const MODEL_READER: &str = "model_reader";

#[wasm_bindgen(js_namespace = elbowroom)]
extern "C" {
    #[wasm_bindgen(js_name = startWorker, catch)]
    pub fn start_worker(program: &str) -> Result<web_sys::Worker, JsValue>;

    /// The text of `elbowroom.html`.
    #[wasm_bindgen(js_name = oneFile, catch)]
    pub async fn one_file() -> Result<JsValue, JsValue>;

    /// An example's file from `scripts/previews.js`. The one file has none, since its worker is at hand.
    #[wasm_bindgen(catch)]
    pub async fn preview(example: &str) -> Result<JsValue, JsValue>;

    /// What to offer as a download if the page's own program fails.
    #[wasm_bindgen(js_name = keepForRescue)]
    pub fn keep_for_rescue(name: &str, file: &web_sys::Blob);
}
