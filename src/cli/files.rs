//! Files, standard streams and exit codes.

use formats::{self, Document, Target};
use model::{Code, Fault, Faults, Keyword, Schedule, limits};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

pub const BROKEN_RULES: u8 = 1;
pub const REFUSED: u8 = 2;
pub const PINS_UNMET: u8 = 3;

fn file_fault(path: &std::path::Path, cause: String, remedy: &str) -> Fault {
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

pub fn target_of(path: &Path) -> Result<Target, Fault> {
    let remedy = "End the name in .json (the project file), .xml (MS Project), .xer or .pmxml (P6), .xlsx or .csv";
    path.extension()
        .and_then(|ending| Target::parse(ending.to_str()?))
        .ok_or_else(|| file_fault(path, "its ending is not a format that Elbowroom writes".into(), remedy))
}

/// Writes the project in the format that the file's ending names.
pub fn export(path: &Path, document: &Document, schedule: Option<&Schedule>, links_moves: bool) -> Result<(), Faults> {
    let written = engine::export(document, schedule, target_of(path)?, links_moves)?;
    print_diagnostics(written.warnings.iter().map(|warning| format!("warning: {warning}")));
    Ok(write(path, &written.bytes)?)
}

/// Writes beside the file and then renames, so that a failure leaves the old file whole.
fn write(path: &Path, bytes: &[u8]) -> Result<(), Fault> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let partial = target.with_added_extension(format!("{}.part", std::process::id()));
    let keep_permissions =
        |()| fs::metadata(&target).map_or(Ok(()), |old| fs::set_permissions(&partial, old.permissions()));
    fs::write(&partial, bytes).and_then(keep_permissions).and_then(|()| fs::rename(&partial, &target)).map_err(
        |error| {
            fs::remove_file(&partial).ok();
            file_fault(path, format!("it cannot be written: {error}"), "Check that its folder exists and has room")
        },
    )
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
