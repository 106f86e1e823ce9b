//! Web Locks, which come free when their holder ends, however it ends. Where there are none, nothing happens.

use super::browser::{call, property};
use js_sys::Promise;
use wasm_bindgen::prelude::*;

fn request(name: &str, mode: &str, on_granted: impl FnOnce() -> JsValue + 'static) {
    let options = js_sys::JSON::parse(&format!(r#"{{"mode": "{mode}"}}"#)).unwrap_or_default();
    let arguments = [name.into(), options, Closure::once_into_js(on_granted)];
    wasm_bindgen_futures::spawn_local(async move {
        call(&property(&js_sys::global(), &["navigator", "locks"]), "request", &arguments).await.ok();
    });
}

/// For good, and shared with any other holder.
pub fn hold(name: &str, on_held: impl FnOnce() + 'static) {
    request(name, "shared", || {
        on_held();
        Promise::new(&mut |_, _| {}).into()
    });
}

pub fn when_free(name: &str, on_free: impl FnOnce() + 'static) {
    request(name, "exclusive", || {
        on_free();
        JsValue::UNDEFINED
    });
}
