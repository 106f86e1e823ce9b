//! What the scripts in `www/scripts` do for the page. It differs between a hosted page and `elbowroom.html`.

use wasm_bindgen::prelude::*;

/// The program of the editor, and of the islands of a search.
pub const SOLVER: &str = "worker";
pub const MODEL_READER: &str = "model_reader";
pub const MPP_READER: &str = "mpp_reader";

#[wasm_bindgen(js_namespace = elbowroom)]
extern "C" {
    /// Only the page may call this, because a worker that starts another can freeze in Firefox.
    #[wasm_bindgen(js_name = startWorker, catch)]
    pub fn start_worker(program: &str) -> Result<web_sys::Worker, JsValue>;

    /// Gives the text of `elbowroom.html`.
    #[wasm_bindgen(js_name = oneFile, catch)]
    pub async fn one_file() -> Result<JsValue, JsValue>;

    /// Fetches what `scripts/previews.js` wrote for an example. It fails in `elbowroom.html`, whose worker needs no download.
    #[wasm_bindgen(catch)]
    pub async fn preview(example: &str) -> Result<JsValue, JsValue>;

    /// Says what to offer as a download if the page's own program fails.
    #[wasm_bindgen(js_name = keepForRescue)]
    pub fn keep_for_rescue(name: &str, file: &web_sys::Blob);
}
