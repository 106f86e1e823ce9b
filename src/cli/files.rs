//! Files, standard streams and exit codes.

use model::{Code, Fault, limits};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

pub const BROKEN_RULES: u8 = 1;
pub const REFUSED: u8 = 2;
pub const PINS_UNMET: u8 = 3;

pub fn file_fault(path: &Path, cause: String, remedy: &str) -> Fault {
    Fault::new(Code::Unreadable, format!("File {:?}", path.to_string_lossy()), cause, remedy)
}

pub fn read(path: &Path) -> Result<Vec<u8>, Fault> {
    let unreadable =
        |error: io::Error| file_fault(path, format!("it cannot be read: {error}"), "Check its name and permissions");
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        limits::check_file_size(size)?;
        bytes.reserve(size as usize + 1);
        Box::new(file)
    };
    // A pipe has no size to ask for; one byte too many is enough for the reader to refuse it.
    source.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// Reads a file, and refuses it if its name says that it is an IFC model but its content is not.
pub fn read_project(path: &Path) -> Result<Vec<u8>, Fault> {
    let bytes = read(path)?;
    let ending = path.extension().unwrap_or_default();
    if ending.eq_ignore_ascii_case("ifc") || ending.eq_ignore_ascii_case("ifczip") {
        formats::expect_model(&bytes)?;
    }
    Ok(bytes)
}

/// Writes to standard output. It is no error if the reader closes the pipe early, as `head` does.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Fault> {
    match io::stdout().lock().write_all(text.as_ref()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(file_fault(Path::new("-"), format!("standard output cannot be written: {error}"), "Send it elsewhere"))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. A failure is ignored, because there is nowhere left to report it.
pub fn print_diagnostics(lines: impl IntoIterator<Item = String>) {
    io::stderr().write_all(lines.into_iter().map(|line| line + "\n").collect::<String>().as_bytes()).ok();
}
