//! Reads and writes the browser's files.

use host::File;
use js_sys::{Array, Uint8Array};
use model::{Code, Fault, Faults, limits};
use std::io::{self, Write};
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag};

pub async fn read(File(blob): &File) -> Result<Vec<u8>, Faults> {
    limits::check_file_size(blob.size() as u64)?;
    match JsFuture::from(blob.array_buffer()).await {
        Ok(buffer) => Ok(Uint8Array::new(&buffer).to_vec()),
        Err(_) => {
            let remedy = "Pick a file, not a folder, and try again";
            Err(Fault::new(Code::Unreadable, "The file", "the browser could not read it", remedy).into())
        }
    }
}

/// Each write goes straight to the browser, so that the program's memory, which never shrinks, need not hold the file.
pub fn write_json(write: impl FnOnce(&mut dyn Write)) -> File {
    let mut parts = Parts(Array::new());
    write(&mut parts);
    let options = BlobPropertyBag::new();
    options.set_type("application/json");
    File(Blob::new_with_u8_array_sequence_and_options(&parts.0, &options).unwrap_throw())
}

struct Parts(Array);

impl Write for Parts {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.push(&Uint8Array::from(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
