//! Open and Save with the user's own files, where the browser lets a page write to one.

use super::saving_state::{OwnFile, Saving};
use crate::browser::{self, call, error_name, property};
use leptos::prelude::*;
use model::{Code, Fault};
use protocol::{Answer, Download, Export, Purpose, Query, Revision};
use serde::Serialize;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

async fn file_of(handle: &JsValue) -> Result<File, JsValue> {
    call(handle, "getFile", &[]).await?.dyn_into()
}

impl Saving {
    /// Lets the user choose a file to open. `input` is used in browsers with no picker of their own.
    pub fn choose_file(self, input: web_sys::HtmlInputElement) {
        if property(&window(), &["showOpenFilePicker"]).is_undefined() {
            return input.click();
        }
        spawn_local(async move {
            match call(&window(), "showOpenFilePicker", &[]).await.map(|handles| property(&handles, &["0"])) {
                Ok(handle) => match file_of(&handle).await {
                    Ok(file) => self.open_own(file, std::future::ready(Ok(handle))),
                    Err(_) => input.click(),
                },
                Err(error) if error_name(&error) == "AbortError" => {}
                Err(_) => input.click(),
            }
        });
    }

    pub fn open_dropped(self, data: &web_sys::DataTransfer) {
        let Some(file) = data.files().and_then(|files| files.get(0)) else { return };
        // The browser gives the file's handle only during the drop event.
        let item = JsValue::from(data.items().get(0));
        let ask = property(&item, &["getAsFileSystemHandle"]).dyn_into::<js_sys::Function>();
        let promised = ask.and_then(|ask| ask.call0(&item)).unwrap_or_default();
        self.open_own(file, wasm_bindgen_futures::JsFuture::from(js_sys::Promise::resolve(&promised)));
    }

    /// Only a project file is written back to: any other could not hold all of the project.
    fn open_own(self, file: File, handle: impl Future<Output = Result<JsValue, JsValue>> + 'static) {
        let is_project = file.name().to_lowercase().ends_with(".json");
        let modified = Some(file.last_modified());
        self.state.open_file(file, Purpose::Guess);
        let project_number = self.state.latest_project_number();
        spawn_local(async move {
            if let Some(handle) = handle.await.ok().filter(|handle| is_project && handle.is_object()) {
                self.files.update_value(|files| _ = files.insert(project_number, OwnFile { handle, modified }));
            }
        });
    }

    fn own_file(self, project_number: u32) -> Option<OwnFile> {
        self.files.with_value(|files| files.get(&project_number).cloned())
    }

    fn set_own_file(self, project_number: u32, own: Option<OwnFile>) {
        self.files.update_value(|files| {
            files.remove(&project_number);
            files.extend(own.map(|own| (project_number, own)));
        });
    }

    /// Whatever needs the user's consent is asked at once, while the click still counts.
    pub fn save(self) {
        let project_number = self.state.project_untracked().number;
        spawn_local(async move {
            let json = |options: serde_json::Value| {
                [options.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()]
            };
            if let Some(own) = self.own_file(project_number) {
                call(&own.handle, "requestPermission", &json(serde_json::json!({"mode": "readwrite"}))).await.ok();
            } else {
                let name = format!("{}.json", self.state.board_untracked().outline.name.replace(['/', '\\'], "-"));
                match call(&window(), "showSaveFilePicker", &json(serde_json::json!({"suggestedName": name}))).await {
                    Ok(handle) => self.set_own_file(project_number, Some(OwnFile { handle, modified: None })),
                    Err(error) if error_name(&error) == "AbortError" => return,
                    Err(_) => {}
                }
            }
            self.export(Export::Saved);
        });
    }

    /// Has the worker write a file, and downloads or saves it.
    pub fn export(self, what: Export) {
        self.state.ask(Query::Export(what), move |answer| match answer {
            Answer::Download(Download { name, bytes, warnings, what }) => {
                self.export_notes.set(warnings);
                self.take_file(name, bytes, what);
            }
            Answer::NotExported(faults) => self.state.fail("Nothing was exported", faults),
            _ => {}
        });
    }

    fn take_file(self, name: String, bytes: Vec<u8>, what: Export) {
        let revision = self.state.history.read_untracked().revision;
        match what {
            Export::Saved => return self.write_saved(revision, name, bytes),
            Export::ScheduledProject => self.filed.set(Some(revision)),
            _ => {}
        }
        browser::download(&name, &bytes).unwrap_throw();
    }

    /// Writes to the project's own file. It downloads instead if there is none.
    fn write_saved(self, revision: Revision, name: String, bytes: Vec<u8>) {
        let is_writing = self.is_writing_file;
        if is_writing.get_value() {
            return set_timeout(move || self.write_saved(revision, name, bytes), Duration::from_millis(50));
        }
        let Some(own) = self.own_file(revision.project_number) else {
            self.filed.set(Some(revision));
            return browser::download(&name, &bytes).unwrap_throw();
        };
        is_writing.set_value(true);
        spawn_local(async move {
            let outcome = write(&own, &bytes).await;
            is_writing.set_value(false);
            let written = outcome.ok().map(|modified| OwnFile { modified: Some(modified), ..own.clone() });
            self.set_own_file(revision.project_number, written);
            let Err(cause) = outcome else { return self.filed.set(Some(revision)) };
            let remedy = "Save again to choose another file, or export the project";
            let item = model::quoted(&property(&own.handle, &["name"]).as_string().unwrap_or_default());
            self.state.fail("The file was not saved", Fault::new(Code::Unreadable, item, cause, remedy));
        });
    }
}

/// Returns the file's new time. The browser puts the new bytes in its place only once all are written.
async fn write(OwnFile { handle, modified, .. }: &OwnFile, bytes: &[u8]) -> Result<f64, &'static str> {
    let refused = |_| "it is gone, or the browser may not write to it, or the disk is full";
    let found = file_of(handle).await.map_err(refused)?.last_modified();
    if modified.is_some_and(|known| known != found) {
        return Err("another tab or program has changed it since");
    }
    let stream = call(handle, "createWritable", &[]).await.map_err(refused)?;
    call(&stream, "write", &[js_sys::Uint8Array::from(bytes).into()]).await.map_err(refused)?;
    call(&stream, "close", &[]).await.map_err(refused)?;
    Ok(file_of(handle).await.map_err(refused)?.last_modified())
}
