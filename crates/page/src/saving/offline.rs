//! Installs the service worker, and hears of updates. `www/scripts/service-worker.js` is the other half.

use super::Saving;
use crate::browser::{call, property};
use host::locks;
use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

const BETWEEN_CHECKS: Duration = Duration::from_secs(3600);

impl Saving {
    pub(super) fn prepare_for_offline(self) {
        let workers = property(&window(), &["navigator", "serviceWorker"]).dyn_into::<web_sys::EventTarget>();
        // Only a hosted page that `scripts/build` has made has a build id.
        let build = document().document_element().and_then(|root| root.get_attribute("data-build"));
        let (Ok(workers), Some(build)) = (workers, build) else { return };
        // While this lock is held, the service worker keeps this build's files.
        locks::hold(&format!("elbowroom {build}"), || {});

        let on_answer = Closure::<dyn Fn(web_sys::MessageEvent)>::new(move |event: web_sys::MessageEvent| {
            self.is_offline_ready.set(true);
            self.has_update.set(event.data().as_string().is_some_and(|newest| newest != build));
        });
        let own = workers.clone();
        let ask = move || {
            let controller = property(&own, &["controller"]);
            spawn_local(async move { _ = call(&controller, "postMessage", &["build?".into()]).await });
        };
        js_sys::Reflect::set(&workers, &"onmessage".into(), &on_answer.into_js_value()).ok();
        ask();
        workers
            .add_event_listener_with_callback(
                "controllerchange",
                Closure::<dyn Fn()>::new(ask).into_js_value().unchecked_ref(),
            )
            .ok();

        let check = move || {
            let workers = workers.clone();
            spawn_local(async move {
                // With no connection this fails, and what is installed stays.
                if let Ok(registration) = call(&workers, "register", &["service-worker.js".into()]).await {
                    call(&registration, "update", &[]).await.ok();
                }
            });
        };
        self.state.after_solver_has_loaded(check.clone());
        set_interval(check.clone(), BETWEEN_CHECKS);
        window_event_listener(leptos::ev::online, move |_| check());
    }
}
