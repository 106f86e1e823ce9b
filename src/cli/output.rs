//! The file that a command writes. All that can be known to go wrong is refused before the work begins.

use super::files::{file_fault, print_diagnostics};
use formats::{Document, Target};
use model::{Fault, Faults, Keyword, Schedule};
use same_file::Handle;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

pub struct Output<'a> {
    path: &'a Path,
    target: Target,
    is_forced: bool,
}

impl<'a> Output<'a> {
    pub fn new(path: &'a Path, is_forced: bool) -> Result<Self, Fault> {
        let remedy = "End the name in .json (the project file), .xml (MS Project), .xer or .pmxml (P6), .xlsx or .csv";
        let target = path
            .extension()
            .and_then(|ending| Target::parse(ending.to_str()?))
            .ok_or_else(|| file_fault(path, "its ending is not a format that Elbowroom writes".into(), remedy))?;
        if path.is_dir() {
            return Err(file_fault(path, "it is a folder".into(), "Give the name of a file"));
        }
        if !is_forced && fs::metadata(path).is_ok_and(|old| old.permissions().readonly()) {
            return Err(file_fault(path, "it is read-only".into(), "Give another name, or add --force to replace it"));
        }
        let output = Self { path, target, is_forced };
        let (_, partial) = output.real_and_partial_paths();
        fs::write(&partial, []).and_then(|()| fs::remove_file(&partial)).map_err(|error| output.unwritable(error))?;
        Ok(output)
    }

    /// Only a project file holds all that was read from it. Any other may have further projects, columns or fields.
    pub fn refuse_to_replace(&self, source: &Path, document: &Document) -> Result<(), Fault> {
        let read = if source == Path::new("-") { Handle::stdin() } else { Handle::from_path(source) };
        let is_source = read.is_ok_and(|read| Handle::from_path(self.path).is_ok_and(|written| written == read));
        let loses_nothing = self.target == Target::Project && document.survey.is_project_file;
        if is_source && !loses_nothing && !self.is_forced {
            let cause = "it is the file that was read, and whatever Elbowroom did not take from it would be lost";
            return Err(file_fault(self.path, cause.into(), "Give another name, or add --force to replace it"));
        }
        Ok(())
    }

    /// Writes beside the file and then renames, so that a failure leaves the old file whole.
    pub fn write(&self, document: &Document, schedule: Option<&Schedule>, links_moves: bool) -> Result<(), Faults> {
        let written = engine::export(document, schedule, self.target, links_moves)?;
        print_diagnostics(written.warnings.iter().map(|warning| format!("warning: {warning}")));
        let (real, partial) = self.real_and_partial_paths();
        let keep_permissions =
            |()| fs::metadata(&real).map_or(Ok(()), |old| fs::set_permissions(&partial, old.permissions()));
        let outcome =
            fs::write(&partial, written.bytes).and_then(keep_permissions).and_then(|()| fs::rename(&partial, &real));
        outcome.map_err(|error| {
            fs::remove_file(&partial).ok();
            self.unwritable(error).into()
        })
    }

    /// A symbolic link is followed, so that it stays a link.
    fn real_and_partial_paths(&self) -> (PathBuf, PathBuf) {
        let real = fs::canonicalize(self.path).unwrap_or_else(|_| self.path.into());
        let partial = real.with_added_extension(format!("{}.part", std::process::id()));
        (real, partial)
    }

    fn unwritable(&self, error: io::Error) -> Fault {
        let remedy = "Check that its folder exists, may be written to and has room";
        file_fault(self.path, format!("it cannot be written: {error}"), remedy)
    }
}
