//! Turns an .mpp file into XML in a worker of its own, whose program is fetched only when such a file is opened.

#![cfg(target_arch = "wasm32")]

use host::channel::Channel;
use host::file_reading::{FromReader, ToReader};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        if let Some(editor) = Channel::to_page().to_editor().await {
            let ToReader { file, .. } = editor.receive().await;
            editor.send(&FromReader::Converted(mpp::to_xml(&file).map_err(Into::into))).unwrap_throw();
        }
    });
}
