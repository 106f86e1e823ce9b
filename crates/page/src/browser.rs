//! Small wrappers around what the browser offers.

pub use host::js::{blob_of, call, local, measured, property, today};
use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Element, HtmlAnchorElement, MouseEvent, ResizeObserver, Url, WheelEvent};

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

/// How far the wheel has turned, in pixels, whichever unit the browser gives.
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

/// Whether an event comes from an element that matches the selector, or from within one.
pub fn comes_from(event: &web_sys::Event, selector: &str) -> bool {
    let element = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    element.is_some_and(|element| element.closest(selector).is_ok_and(|found| found.is_some()))
}

pub fn error_name(error: &JsValue) -> String {
    property(error, &["name"]).as_string().unwrap_or_default()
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
    let url = Url::create_object_url_with_blob(blob)?;
    let link = document().create_element("a")?.unchecked_into::<HtmlAnchorElement>();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || _ = Url::revoke_object_url(&url), Duration::from_secs(60));
    Ok(())
}

/// Makes the field that has the focus hand over its text, which it does only on losing the focus.
pub fn enter_what_is_typed() {
    if let Some(field) = document().active_element().and_then(|focus| focus.dyn_into::<web_sys::HtmlElement>().ok()) {
        field.blur().and_then(|()| field.focus()).ok();
    }
}

/// Opens a dialog, and says whether it did.
pub fn show_modal(dialog: NodeRef<leptos::html::Dialog>) -> bool {
    dialog.get_untracked().is_some_and(|dialog| dialog.show_modal().is_ok())
}
