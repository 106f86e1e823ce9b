//! Reads IFC in a worker of its own. Its program is large, and so is fetched only when a model is opened.

#![cfg(target_arch = "wasm32")]

use formats::{Reading, write_project};
use host::channel::Channel;
use host::file_reading::{FromReader, ToReader};
use model::Faults;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        if let Some(editor) = Channel::to_page().to_editor().await {
            read_model(editor.receive().await, &editor);
        }
    });
}

fn read_model(ToReader { file, choices }: ToReader, editor: &Channel) {
    let mut next_report = 0;
    let mut report_each_hundredth = |done, of| {
        if done >= next_report {
            next_report = done + of / 100 + 1;
            editor.send(&FromReader::Progress { done, of }).unwrap_throw();
        }
    };
    let reading = ifc::read(&file, &choices, &mut report_each_hundredth).map_err(Faults::from);
    let outcome = reading.and_then(|Reading { document, faults }| {
        faults.or((write_project(&document.project, None).into(), Box::new(document.survey)))
    });
    editor.send(&FromReader::Finished(outcome)).unwrap_throw();
}
