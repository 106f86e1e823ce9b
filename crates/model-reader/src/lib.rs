//! Reads IFC in a worker of its own. Its program is large, and so is fetched only when a model is opened.

#![cfg(target_arch = "wasm32")]

use formats::{Reading, write_project};
use host::mail::{Inbox, reporter, send};
use host::messages::{Reply, Request, Stage};
use model::Faults;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let Request::ReadModel(bytes, choices) = Inbox::open().next().await else { return };
        let reading = ifc::read(&bytes, &choices, &mut reporter(Stage::Model)).map_err(Faults::from);
        send(&Reply::Model(reading.and_then(|Reading { document, faults }| {
            faults.or((write_project(&document.project, None).into(), Box::new(document.survey)))
        })));
    });
}
