//! Web Locks, which come free when their holder ends, however it ends. In a browser without them, these functions do nothing.

use crate::js::{call, property};
use js_sys::{Array, Function, Promise};
use wasm_bindgen::prelude::*;

fn manager() -> JsValue {
    property(&js_sys::global(), &["navigator", "locks"])
}

fn request(name: &str, mode: &str, on_granted: impl FnOnce() -> JsValue + 'static) {
    let options = js_sys::JSON::parse(&format!(r#"{{"mode": "{mode}"}}"#)).unwrap_or_default();
    let arguments = [name.into(), options, Closure::once_into_js(on_granted)];
    wasm_bindgen_futures::spawn_local(async move {
        call(&manager(), "request", &arguments).await.ok();
    });
}

/// Holds a shared lock for as long as this page or worker lives.
pub fn hold(name: &str, on_held: impl FnOnce() + 'static) {
    request(name, "shared", || {
        on_held();
        Promise::new(&mut |_, _| {}).into()
    });
}

/// A shared lock that is held until this is dropped.
pub struct Held(Option<Function>);

impl Held {
    pub fn new(name: &str) -> Self {
        let mut release = None;
        let until = Promise::new(&mut |resolve, _| release = Some(resolve));
        request(name, "shared", || until.into());
        Self(release)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        if let Some(release) = &self.0 {
            release.call0(&JsValue::NULL).ok();
        }
    }
}

pub async fn is_held(name: &str) -> bool {
    let all = call(&manager(), "query", &[]).await.unwrap_or_default();
    let held = property(&all, &["held"]).dyn_into::<Array>().unwrap_or_default();
    held.iter().any(|lock| property(&lock, &["name"]) == name)
}

pub fn when_free(name: &str, on_free: impl FnOnce() + 'static) {
    request(name, "exclusive", || {
        on_free();
        JsValue::UNDEFINED
    });
}
