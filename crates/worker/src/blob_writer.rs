//! Writes a file straight into the browser's hands, so that the program's memory, which never shrinks, need not hold it.

use js_sys::{Array, Uint8Array};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufWriter, Write};
use wasm_bindgen::UnwrapThrowExt;
use web_sys::{Blob, BlobPropertyBag};

const PART_BYTES: usize = 32 << 10;

pub struct Parts<'a> {
    parts: Array,
    hasher: Option<&'a mut DefaultHasher>,
}

impl Write for Parts<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.parts.push(&Uint8Array::from(bytes));
        self.hasher.iter_mut().for_each(|hasher| hasher.write(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// All that is written also goes through the `hasher`.
pub fn json_blob<'a>(
    hasher: Option<&'a mut DefaultHasher>,
    write: impl FnOnce(BufWriter<Parts<'a>>) -> io::Result<()>,
) -> Blob {
    let (parts, options) = (Array::new(), BlobPropertyBag::new());
    write(BufWriter::with_capacity(PART_BYTES, Parts { parts: parts.clone(), hasher })).unwrap_throw();
    options.set_type("application/json");
    Blob::new_with_u8_array_sequence_and_options(&parts, &options).unwrap_throw()
}
