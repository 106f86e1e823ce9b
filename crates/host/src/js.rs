//! Small wrappers around what the browser offers to the page and to workers alike.

use model::{Day, Instant};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, Performance};

/// Shows `work` in the browser's profiler under `name`. The benchmarks read these too.
pub fn measured<T>(name: &str, work: impl FnOnce() -> T) -> T {
    let Ok(timeline) =
        js_sys::Reflect::get(&js_sys::global(), &"performance".into()).map(Performance::unchecked_from_js)
    else {
        return work();
    };
    timeline.clear_marks_with_mark_name(name);
    timeline.clear_measures_with_measure_name(name);
    timeline.mark(name).ok();
    let result = work();
    timeline.measure_with_start_mark(name, name).ok();
    result
}

/// Milliseconds since 1970, in the user's own zone.
pub fn local(time: f64) -> Instant {
    Instant((time / 60e3 - js_sys::Date::new(&time.into()).get_timezone_offset()) as i64)
}

pub fn today() -> Day {
    local(js_sys::Date::now()).day()
}

/// Undefined where the browser lacks it.
pub fn property(object: &JsValue, path: &[&str]) -> JsValue {
    path.iter().fold(object.clone(), |object, &name| js_sys::Reflect::get(&object, &name.into()).unwrap_or_default())
}

/// Calls a method that not every browser has, and waits for what it promises.
pub async fn call(object: &JsValue, method: &str, arguments: &[JsValue]) -> Result<JsValue, JsValue> {
    let method = property(object, &[method]).dyn_into::<js_sys::Function>()?;
    let promised = method.apply(object, &arguments.iter().collect())?;
    wasm_bindgen_futures::JsFuture::from(js_sys::Promise::resolve(&promised)).await
}

pub fn blob_of(bytes: &[u8], media_type: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)), &options)
}
