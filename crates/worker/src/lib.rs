//! The Web Worker that hosts the editor, so that reading, solving, checking and writing never block the page.
//! The same program also runs each island of a search.

#![cfg(target_arch = "wasm32")]

mod editor_host;
mod file_reader;
mod files;
mod helper;
mod island;
mod pool;

use editor::Editor;
use editor_host::WorkerHost;
use host::channel::Channel;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
pub fn run() {
    console_error_panic_hook::set_once();
    wasm_bindgen_futures::spawn_local(async {
        let page = Channel::to_page();
        match page.to_editor().await {
            Some(editor) => island::serve(editor).await,
            None => Editor::new(WorkerHost::new(page)).run().await,
        }
    });
}
