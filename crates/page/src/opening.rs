//! Asks the worker to open a file, an example or an empty project.

use crate::browser;
use crate::state::State;
use engine::open::Overrides;
use examples::Example;
use formats::Choices;
use host::messages::{Opening, Purpose, Request, Source};
use leptos::prelude::*;

impl State {
    pub fn open_file(self, file: web_sys::File, purpose: Purpose) {
        self.purpose.set_value(purpose);
        self.previewed.set(None);
        self.last_file.set_value(Some((file, Choices { today: Some(browser::today()), ..Choices::default() })));
        self.try_again(&|_| {}, Overrides::default());
    }

    /// Cells from a spreadsheet or a planner's tool, as a task list.
    pub fn open_pasted(self, text: &str) {
        let file = web_sys::File::new_with_str_sequence(&js_sys::Array::of1(&text.into()), "Pasted cells.txt");
        file.into_iter().for_each(|file| self.open_file(file, Purpose::Guess));
    }

    /// Reads the latest file again.
    pub fn try_again(self, change: &dyn Fn(&mut Choices), overrides: Overrides) {
        let Some((file, mut choices)) = self.last_file.get_value() else { return };
        change(&mut choices);
        self.last_file.set_value(Some((file.clone(), choices.clone())));
        self.open(file.name(), Source::File(file), choices, overrides, None);
    }

    /// Reads the file that is shown again.
    pub fn reopen(self, change: &dyn Fn(&mut Choices)) {
        self.last_file.set_value(self.shown_file.get_value());
        self.purpose.set_value(Purpose::Guess);
        self.try_again(change, Overrides::default());
    }

    /// An example, or with none, an empty project.
    pub fn open_example(self, example: Option<Example>) {
        let name = example.map_or("a new project", Example::title);
        self.open_alone(name, example.map_or(Source::Blank, Source::Example), None);
    }

    /// What is not a file of the user's. Returns the number of its editor.
    pub fn open_alone(self, name: &str, source: Source, view_state: Option<String>) -> u32 {
        self.previewed.set(None);
        self.last_file.set_value(None);
        self.purpose.set_value(Purpose::Alone);
        let choices = Choices { today: Some(browser::today()), ..Choices::default() };
        self.open(name.into(), source, choices, Overrides::default(), view_state);
        self.desks.get_value()
    }

    pub fn dismiss_failure(self) {
        if self.failure.read_untracked().as_ref().is_some_and(|failure| failure.survey.is_some()) {
            self.previewed.set(None);
        }
        self.failure.set(None);
    }

    fn open(self, name: String, source: Source, choices: Choices, overrides: Overrides, view_state: Option<String>) {
        self.opening.set(Some(name));
        self.desks.update_value(|count| *count += 1);
        let (editor, purpose) = (self.desks.get_value(), self.purpose.get_value());
        self.begin(Request::Open(Box::new(Opening { editor, view_state, source, choices, overrides, purpose })));
    }
}
