//! Small wrappers around what the browser offers to the page and to workers alike.

use model::{Day, Instant};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, Performance};

fn timeline() -> Performance {
    property(&js_sys::global(), &["performance"]).unchecked_into()
}

/// Marks the start of a stage for the browser's profiler. Only the latest measure of each name is kept.
pub fn begin_measure(name: &str) {
    let timeline = timeline();
    timeline.clear_marks_with_mark_name(name);
    timeline.clear_measures_with_measure_name(name);
    timeline.mark(name).ok();
}

pub fn end_measure(name: &str) {
    timeline().measure_with_start_mark(name, name).ok();
}

/// Shows `work` in the browser's profiler under `name`. The benchmarks read these too.
pub fn measured<T>(name: &str, work: impl FnOnce() -> T) -> T {
    begin_measure(name);
    let result = work();
    end_measure(name);
    result
}

/// The time in seconds since 1970, on which the page and all its workers agree.
pub fn now() -> f64 {
    js_sys::Date::now() / 1e3
}

/// Turns milliseconds since 1970 into the time in the user's own zone.
pub fn local(time: f64) -> Instant {
    Instant((time / 60e3 - js_sys::Date::new(&time.into()).get_timezone_offset()) as i64)
}

pub fn today() -> Day {
    local(js_sys::Date::now()).day()
}

/// Follows a path of property names. The result is undefined where the browser lacks one of them.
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
