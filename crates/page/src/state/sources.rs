//! The user's files that projects were read from, kept so that they can be read again in another way.

use formats::Choices;
use model::ResourceId;
use protocol::Purpose;
use rustc_hash::FxHashMap;
use web_sys::File;

#[derive(Clone)]
pub struct SourceFile {
    pub file: File,
    pub choices: Choices,
}

pub struct Sources {
    /// The number of the latest project that the worker was asked to open, or 0 before the first.
    pub latest_number: u32,
    /// The latest file that was picked, which may have failed to open. It is `None` after an example or a link.
    pub latest: Option<SourceFile>,
    /// What the latest file is to be opened as.
    pub purpose: Purpose,
    /// The file of the project that is shown.
    pub shown: Option<SourceFile>,
    /// The file that the worker joined to the project without being asked to.
    pub joined: Option<File>,
    /// The limits that were typed into the import report. They are set again if the same file is read again.
    pub typed_limits: Vec<(ResourceId, f64)>,
    /// The file of each project that has been shown, since undoing an opening comes back to it.
    by_project: FxHashMap<u32, Option<SourceFile>>,
}

impl Sources {
    pub fn new() -> Self {
        Self {
            latest_number: 0,
            latest: None,
            purpose: Purpose::Guess,
            shown: None,
            joined: None,
            typed_limits: Vec::new(),
            by_project: FxHashMap::default(),
        }
    }

    /// Returns whether the project came from the same file as the one that was shown before it.
    pub fn note_opening(&mut self, project_number: u32, was_joined: bool) -> bool {
        self.latest = self.by_project.entry(project_number).or_insert(self.latest.clone()).clone();
        self.note_joining(was_joined);
        let before = std::mem::replace(&mut self.shown, self.latest.clone());
        before.zip(self.latest.as_ref()).is_some_and(|(before, latest)| before.file == latest.file)
    }

    /// A file that has not opened yet is tried again for the purpose that it was picked for.
    pub fn note_reading_again(&mut self) {
        if self.latest.as_ref().zip(self.shown.as_ref()).is_some_and(|(latest, shown)| latest.file == shown.file) {
            self.purpose = Purpose::Again;
        }
    }

    pub fn note_edit(&mut self, was_joined: bool) {
        self.note_joining(was_joined);
        self.typed_limits.clear();
        self.latest = self.shown.clone();
    }

    fn note_joining(&mut self, was_joined: bool) {
        self.joined = if was_joined { self.latest.as_ref().map(|latest| latest.file.clone()) } else { None };
    }
}
