//! What the worker does on the side: downloads, and answers about the site.

use super::desk::Desk;
use super::mail::send;
use crate::formats::{write_project, write_schedule};
use crate::ui::messages::{Errand, Export, Reply};

impl Desk {
    pub fn run(&self, errand: Errand) {
        let project = &self.document.project;
        send(&match errand {
            Errand::Export(what) => self.export(what),
            Errand::Ask(question) if !question.suits(project) => return,
            Errand::Ask(question) => {
                Reply::Found(question, question.answer(project, &self.document.geometry).map(Box::new))
            }
            Errand::Fit(wish) => Reply::Fitted(self.listings.fit(project, &wish)),
        });
    }

    fn export(&self, what: Export) -> Reply {
        let (project, shown) = (&self.document.project, self.shown.borrow());
        let (ending, bytes) = match (what, shown.as_ref()) {
            (Export::Schedule, Some(schedule)) => (".schedule", write_schedule(project, schedule)),
            (Export::ScheduledProject, Some(schedule)) => (".scheduled", write_project(project, Some(schedule))),
            _ => ("", write_project(project, None)),
        };
        Reply::Download { name: format!("{}{ending}.json", self.stem), bytes }
    }
}
