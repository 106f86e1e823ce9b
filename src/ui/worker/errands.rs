//! What the worker does on the side: downloads, and answers about the site.

use super::desk::Desk;
use super::mail::send;
use crate::formats::{Target, Written, write, write_project, write_schedule};
use crate::model::Keyword;
use crate::ui::messages::{Errand, Export, Reply};
use crate::view::setup::{FloorPlan, Review};

impl Desk {
    pub fn run(&self, errand: Errand) {
        let project = &self.document.project;
        send(&match errand {
            Errand::Export(what) => self.export(what),
            Errand::Ask(question) if !question.suits(project) => return,
            Errand::Ask(question) => {
                Reply::Found(question, question.answer(project, &self.document.geometry).map(Box::new))
            }
            Errand::Review => match Review::new(&self.with_listings(), &self.document.geometry) {
                Ok(review) => Reply::Reviewed(Box::new(review)),
                Err(_) => return,
            },
            Errand::FloorPlan(z) => {
                Reply::FloorPlan(Box::new(FloorPlan::new(&self.with_listings(), &self.document.geometry, z)))
            }
            Errand::Fit(wish) => Reply::Fitted(self.listings.fit(project, &wish)),
        });
    }

    fn export(&self, what: Export) -> Reply {
        let (project, shown) = (&self.document.project, self.shown.borrow());
        let levelled = shown.as_ref().filter(|_| !self.shows_unlevelled.get());
        let json = |ending: &str, bytes| Reply::Download {
            name: format!("{}{ending}.json", self.stem),
            bytes,
            warnings: Vec::new(),
        };
        match (what, shown.as_ref()) {
            (Export::For { target, links_moves }, _) => {
                // P6 looks for its own XML under the usual ending.
                let ending = if target == Target::P6Xml { "p6.xml" } else { target.word() };
                let name = format!("{}{}.{ending}", self.stem, if levelled.is_some() { ".levelled" } else { "" });
                let written = write(&self.document, levelled, target, links_moves);
                written.map_or_else(Reply::NotExported, |Written { bytes, warnings }| Reply::Download {
                    name,
                    bytes,
                    warnings,
                })
            }
            (Export::Schedule, Some(schedule)) => json(".schedule", write_schedule(project, schedule)),
            (Export::ScheduledProject, _) if levelled.is_some() => json(".scheduled", write_project(project, levelled)),
            _ => json("", write_project(project, None)),
        }
    }
}
