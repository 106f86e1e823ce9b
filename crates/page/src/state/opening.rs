//! Asks the worker to open a file, an example or an empty project.

use super::State;
use super::sources::SourceFile;
use crate::browser;
use engine::open::Overrides;
use examples::Example;
use formats::Choices;
use leptos::prelude::*;
use protocol::{Opening, Purpose, Request, Source};
use std::sync::Arc;
use web_sys::File;

fn default_choices() -> Choices {
    Choices { today: Some(browser::today()), ..Choices::default() }
}

impl State {
    pub fn open_file(self, file: File, purpose: Purpose) {
        self.set_source(Some(SourceFile { file, choices: default_choices() }), purpose);
        self.list_preview.set(None);
        self.read_latest(&|_| {}, Overrides::default());
    }

    /// Opens cells that were copied from a spreadsheet or a planner's tool, as a task list.
    pub fn open_pasted(self, text: &str) {
        if let Ok(file) = File::new_with_str_sequence(&js_sys::Array::of1(&text.into()), "Pasted cells.txt") {
            self.open_file(file, Purpose::Guess);
        }
    }

    /// Reads the latest file again, with other choices or settings.
    pub fn try_again(self, change: &dyn Fn(&mut Choices), overrides: Overrides) {
        self.sources.write_value().note_reading_again();
        self.read_latest(change, overrides);
    }

    fn read_latest(self, change: &dyn Fn(&mut Choices), overrides: Overrides) {
        let Some(mut source) = self.sources.read_value().latest.clone() else { return };
        change(&mut source.choices);
        self.sources.write_value().latest = Some(source.clone());
        let name = source.file.name();
        self.open(
            name.clone(),
            Source::File { name, file: host::File(source.file.into()) },
            source.choices,
            overrides,
            None,
        );
    }

    /// Reads the file of the project that is shown again, with other choices.
    pub fn reopen(self, change: &dyn Fn(&mut Choices)) {
        self.return_to_shown_file();
        self.try_again(change, Overrides::default());
    }

    /// Shows how the open task list was read. Nothing is read again until the user corrects that.
    pub fn show_list_preview(self) {
        self.return_to_shown_file();
        self.failure.set(None);
        self.list_preview.set(Some(Arc::new(self.board_untracked().outline.survey.clone())));
    }

    fn return_to_shown_file(self) {
        let shown = self.sources.read_value().shown.clone();
        self.set_source(shown, Purpose::Again);
    }

    /// Opens an example, or an empty project if there is none.
    pub fn open_example(self, example: Option<Example>) {
        let name = example.map_or("a new project", Example::title);
        self.open_alone(name, example.map_or(Source::Blank, Source::Example), None);
    }

    /// Opens something other than a file of the user's, and returns the project's number.
    pub fn open_alone(self, name: &str, source: Source<host::File>, view_state: Option<String>) -> u32 {
        self.list_preview.set(None);
        self.set_source(None, Purpose::Alone);
        self.open(name.into(), source, default_choices(), Overrides::default(), view_state);
        self.latest_project_number()
    }

    /// The number of the latest project that the worker was asked to open, or 0 before the first.
    pub fn latest_project_number(self) -> u32 {
        self.sources.read_value().latest_number
    }

    /// The file that [`Self::try_again`] would read.
    pub fn latest_file(self) -> Option<File> {
        self.sources.read_value().latest.as_ref().map(|latest| latest.file.clone())
    }

    /// The file that the worker joined to the project without being asked to.
    pub fn joined_file(self) -> Option<File> {
        self.sources.read_value().joined.clone()
    }

    pub fn dismiss_failure(self) {
        if self.failure.read_untracked().as_ref().is_some_and(|failure| failure.survey.is_some()) {
            self.list_preview.set(None);
        }
        self.failure.set(None);
    }

    fn set_source(self, file: Option<SourceFile>, purpose: Purpose) {
        let mut sources = self.sources.write_value();
        sources.latest = file;
        sources.purpose = purpose;
    }

    fn open(
        self,
        name: String,
        source: Source<host::File>,
        choices: Choices,
        overrides: Overrides,
        view_state: Option<String>,
    ) {
        self.activity.write().opening = Some(name);
        self.sources.write_value().latest_number += 1;
        let purpose = self.sources.read_value().purpose;
        let opening =
            Opening { project_number: self.latest_project_number(), view_state, source, choices, overrides, purpose };
        self.begin(Request::Open(Box::new(opening)));
    }
}
