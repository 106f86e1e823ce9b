//! Small wrappers around what the browser offers.

use crate::model::{Day, Instant};
use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, BlobPropertyBag, Element, HtmlAnchorElement, MouseEvent, Performance, ResizeObserver, Url, WheelEvent,
};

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

pub fn media_matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

pub fn media_signal(query: &'static str) -> RwSignal<bool> {
    let matches = RwSignal::new(media_matches(query));
    if let Ok(Some(list)) = window().match_media(query) {
        let kept = list.clone();
        list.set_onchange(Some(
            Closure::<dyn Fn()>::new(move || matches.set(kept.matches())).into_js_value().unchecked_ref(),
        ));
    }
    matches
}

/// Calls back with the element's size now and whenever it changes, but not while it is hidden.
/// For elements that last as long as the page.
pub fn watch_size(element: &Element, on_size: impl Fn([f64; 2]) + 'static) {
    let watched = element.clone();
    let report = Closure::<dyn Fn()>::new(move || {
        let size = [watched.client_width(), watched.client_height()];
        if size.iter().all(|&pixels| pixels > 0) {
            on_size(size.map(f64::from));
        }
    });
    ResizeObserver::new(report.into_js_value().unchecked_ref()).unwrap_throw().observe(element);
}

/// Where the pointer is, from the top left of the element that listens.
pub fn pointer_in(event: &MouseEvent) -> [f64; 2] {
    let corner = event.current_target().map(|target| target.unchecked_into::<Element>().get_bounding_client_rect());
    let (left, top) = corner.map_or((0.0, 0.0), |rect| (rect.left(), rect.top()));
    [f64::from(event.client_x()) - left, f64::from(event.client_y()) - top]
}

/// In pixels, whichever unit the browser gives.
pub fn wheel_travel(event: &WheelEvent) -> [f64; 2] {
    let unit = match event.delta_mode() {
        WheelEvent::DOM_DELTA_LINE => 22.0,
        WheelEvent::DOM_DELTA_PAGE => 400.0,
        _ => 1.0,
    };
    [event.delta_x() * unit, event.delta_y() * unit]
}

/// How much a turn of the wheel, or a pinch, magnifies.
pub fn wheel_zoom(event: &WheelEvent) -> f64 {
    (-wheel_travel(event)[1].clamp(-40.0, 40.0) / 130.0).exp()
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

pub fn error_name(error: &JsValue) -> String {
    property(error, &["name"]).as_string().unwrap_or_default()
}

pub fn blob_of(bytes: &[u8], media_type: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)), &options)
}

pub fn download(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    let media_type = match name.rsplit('.').next() {
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    };
    download_blob(name, &blob_of(bytes, media_type)?)
}

pub fn download_blob(name: &str, blob: &Blob) -> Result<(), JsValue> {
    let (url, link) = (
        Url::create_object_url_with_blob(blob)?,
        document().create_element("a")?.unchecked_into::<HtmlAnchorElement>(),
    );
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || _ = Url::revoke_object_url(&url), Duration::from_secs(60));
    Ok(())
}

/// A field takes its text when it loses the focus.
pub fn enter_what_is_typed() {
    if let Some(field) = document().active_element().and_then(|focus| focus.dyn_into::<web_sys::HtmlElement>().ok()) {
        field.blur().and_then(|()| field.focus()).ok();
    }
}
