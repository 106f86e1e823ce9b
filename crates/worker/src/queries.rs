//! What the worker does on the side: downloads, and answers about the site.

use crate::editor::Editor;
use formats::{Target, Written, write, write_project, write_schedule};
use host::mail::send;
use host::messages::{Export, Query, Reply};
use model::Keyword;
use view::Cells;
use view::setup::{FloorPlan, Review};

const WITHOUT_LISTING: &str = "Another measure of distance is in use, so this file lacks the project's own table or routes. The file that you opened was not written over.";

impl Editor {
    pub fn run(&self, query: Query) {
        let project = &self.document.project;
        send(&match query {
            Query::Export(what) => self.export(what),
            Query::Ask(question) if !question.suits(project) => return,
            Query::Ask(question) => {
                Reply::Found(question, question.answer(project, &self.document.geometry).map(Box::new))
            }
            Query::Review => Reply::Reviewed(Box::new(Review::new(&self.with_listings(), &self.document.geometry))),
            Query::Cells(table) => Reply::Cells(table, Cells::new(project, table)),
            Query::Portray(variant) => Reply::Portrayed(variant.clone(), self.portray(&variant).map(Box::new)),
            Query::FloorPlan(z) => {
                Reply::FloorPlan(Box::new(FloorPlan::new(&self.with_listings(), &self.document.geometry, z)))
            }
            Query::Share(view_state) => Reply::Shared(self.shared(view_state)),
            Query::Fit(wish) => Reply::Fitted(self.listings.fit(project, &wish)),
        });
    }

    fn export(&self, what: Export) -> Reply {
        let (project, shown) = (&self.document.project, self.shown.borrow());
        let setback = self.setback.borrow();
        let levelled = Some(&*shown).filter(|_| !self.shows_unlevelled());
        let warning = "The project has no schedule as it is. To open this file again, choose “Open it to mend” in the list of its faults.";
        let json = |ending: &str, bytes| Reply::Download {
            name: format!("{}{ending}.json", self.stem),
            bytes,
            warnings: setback.iter().map(|_| warning.into()).collect(),
            what,
        };
        match (what, setback.as_ref()) {
            (Export::For { .. } | Export::Schedule, Some(setback)) => Reply::NotExported(setback.faults.clone()),
            (Export::For { target, links_moves }, _) => {
                // P6 looks for its own XML under the usual ending.
                let ending = if target == Target::P6Xml { "p6.xml" } else { target.word() };
                let name = format!("{}{}.{ending}", self.stem, if levelled.is_some() { ".levelled" } else { "" });
                let written = write(&self.document, levelled, target, links_moves);
                written.map_or_else(Reply::NotExported, |Written { bytes, warnings }| Reply::Download {
                    name,
                    bytes,
                    warnings,
                    what,
                })
            }
            (Export::Schedule, _) => json(".schedule", write_schedule(project, &shown)),
            (Export::ScheduledProject, _) => {
                json(if levelled.is_some() { ".scheduled" } else { "" }, self.file_of(project))
            }
            (Export::Saved, _) if self.listings.tried_in(project).is_none() => json("", self.file_of(project)),
            (Export::Saved | Export::SavedInPart, _) => Reply::Download {
                name: format!("{}.json", self.stem),
                bytes: self.file_of(project),
                warnings: vec![WITHOUT_LISTING.into()],
                what: Export::SavedInPart,
            },
            (Export::Project, _) => json("", write_project(project, None)),
        }
    }
}
