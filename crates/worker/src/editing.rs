//! Edits, undo and redo on the open project.

use crate::editor::Editor;
use edit::reschedule::{after_typing, carried, mended, out_of_date};
use edit::sheet::{SheetEdit, Spot, Table, Unread};
use edit::{Direction, Edit, Edited, Version};
use formats::Document;
use geometry::Geometry;
use host::js::measured;
use host::messages::{Failure, Method, News, Setback, Steps};
use model::*;
use planning::Work;
use solver::{PriorSchedule, Problem};
use std::mem::replace;
use std::rc::Rc;
use std::sync::Arc;
use view::measures::{Listings, Measures};

const NOT_MADE: &str = "The change was not made";

/// What an undo brings back besides the project and its schedule.
#[derive(Clone, PartialEq)]
pub struct Extra {
    pub method: Method,
    /// Those that are being tried in the place of the project's own.
    pub measures: Measures,
    pub setback: Option<Rc<Setback>>,
    pub saved: Option<Rc<Schedule>>,
    pub scenarios: Vec<Arc<Scenario>>,
}

impl Editor {
    /// What undoing the opening of another file comes back to.
    pub fn work_to_keep(mut self) -> Option<Box<Self>> {
        const MOST_KEPT: usize = 5;
        if !self.has_work {
            return self.earlier;
        }
        self.later = None;
        self.history.forget_redo();
        let mut oldest = &mut self.earlier;
        for _ in 1..MOST_KEPT {
            let Some(editor) = oldest else { break };
            oldest = &mut editor.earlier;
        }
        *oldest = None;
        Some(Box::new(self))
    }

    pub fn steps(&self) -> Steps {
        let opening = |editor: &Self| format!("Open {}", editor.stem);
        let [undo, redo] =
            [Direction::Undo, Direction::Redo].map(|direction| self.history.next(direction).map(String::from));
        Steps {
            has_work: self.has_work && undo.is_some() || self.earlier.is_some(),
            mark: self.mark,
            undo: undo.or(self.earlier.as_ref().map(|_| opening(self))),
            redo: redo.or(self.later.as_deref().map(opening)),
            scenarios: self.document.scenarios.iter().map(|scenario| scenario.name.clone()).collect(),
        }
    }

    /// The project with its table or routes, even while the user tries another measure.
    pub fn with_listings(&self) -> Project {
        let mut project = self.document.project.clone();
        self.listings.restore(&mut project);
        project
    }

    pub fn version(&self) -> Version<Extra> {
        let extra = Extra {
            method: self.method.get(),
            measures: Measures::of(&self.document.project),
            setback: self.setback.borrow().clone(),
            saved: self.saved.clone(),
            scenarios: self.document.scenarios.clone(),
        };
        Version { project: self.with_listings(), schedule: self.shown.borrow().clone(), extra }
    }

    /// Makes all that has happened since `before` one step.
    pub fn record(&mut self, before: &Version<Extra>, label: String) {
        let after = self.version();
        if after != *before {
            self.history.record(before, &after, label);
            self.later = None;
            self.mark.changes += 1;
        }
    }

    /// An edit that sets the project up. If it leaves no schedule, it is refused.
    pub fn edit(&mut self, edit: Edit, news: News) -> Result<(), Failure> {
        let before = self.version();
        let edited = measured("edit", || edit.applied(&before.project, &self.document.geometry));
        edited
            .and_then(|edited| {
                let draft = carried(&before.project, &before.schedule, &edited.project);
                self.take(&before, edited, draft, news, None)
            })
            .map_err(|faults| Failure::new(NOT_MADE, faults))
    }

    /// An edit in a table or on the chart. If it leaves no schedule, the last one stays, out of date.
    pub fn change(&mut self, edit: SheetEdit) -> Result<(), Failure> {
        let before = self.version();
        let (spot, is_progress) = (edit.spot(), edit.records_progress());
        let spans = self.overtaken.spans_for(&edit, &before.project, &before.schedule.spans);
        let mut edited = measured("edit", || edit.applied(&before.project, &self.document.geometry, &spans)).map_err(
            |Unread { spot, faults }| Failure { spot: spot.map(Box::new), ..Failure::new(NOT_MADE, faults) },
        )?;
        if edited.project == before.project {
            return Ok(());
        }
        self.overtaken.note(&before.project, &before.schedule.spans, &edited.project);
        let draft = after_typing(&before, !self.shows_unlevelled(), is_progress, &mut edited);
        self.take(&before, edited, draft, News::default(), Some(spot)).map_err(|faults| Failure::new(NOT_MADE, faults))
    }

    /// With `lenience`, a project that has no schedule is taken too, and explained at that spot.
    fn take(
        &mut self,
        before: &Version<Extra>,
        edited: Edited,
        draft: PriorSchedule,
        mut news: News,
        lenience: Option<Option<(Table, Spot)>>,
    ) -> Result<(), Faults> {
        let Edited { mut project, geometry, label, notices, drawn } = edited;
        news.notices.extend(notices);
        let listings = Listings::of(&project);
        self.listings.keep_trying(&before.extra.measures, &mut project);
        let undone = self.install(project, geometry, listings);
        self.saved = None;
        self.start_afresh(News { is_edit: true, drawn, ..news });
        let outcome = match (self.show_mended(&draft), lenience) {
            (Err(faults), Some(spot)) => {
                // A fault that was there before stays at its cell. One that it hid may be anywhere.
                let spot = before.extra.setback.as_ref().map_or(spot, |old| {
                    old.spot.clone().filter(|_| old.faults.listed.first() == faults.listed.first())
                });
                let schedule = out_of_date(&self.document.project, draft);
                self.show_out_of_date(schedule, Rc::new(Setback { spot, faults })).map_err(Faults::from)
            }
            (outcome, _) => outcome,
        };
        if outcome.is_ok() {
            self.has_work = true;
            measured("record", || self.record(before, label));
        } else {
            self.install(undone.0, undone.1, undone.2);
            (self.saved, *self.news.get_mut()) = (before.extra.saved.clone(), None);
        }
        outcome
    }

    /// Returns those that they replace.
    fn install(&mut self, project: Project, geometry: Geometry, listings: Listings) -> (Project, Geometry, Listings) {
        self.resources_as_read = project.resources.clone();
        let document = &mut self.document;
        (
            replace(&mut document.project, project),
            replace(&mut document.geometry, geometry),
            replace(&mut self.listings, listings),
        )
    }

    fn show_mended(&self, draft: &PriorSchedule) -> Result<(), Faults> {
        let Document { project, geometry, .. } = &self.document;
        validate(project).or(())?;
        if self.shows_unlevelled() {
            return self.show_unlevelled();
        }
        let work = Work::new(project)?;
        let problem = measured("compile", || Problem::new(work.to_solve(), geometry))?;
        let schedule = measured("repair", || mended(&work, &problem, draft))?;
        Ok(self.show(&work, &problem, schedule, (Method::Repaired, None), None)?)
    }

    /// Shows a version just as it was. After a failure the editor is as it was.
    pub fn restore(
        &mut self,
        Version { mut project, schedule, extra }: Version<Extra>,
        is_edit: bool,
    ) -> Result<(), Faults> {
        let (geometry, listings) = (Geometry::anew(&mut project, &self.document.geometry)?, Listings::of(&project));
        listings.apply(&extra.measures, &mut project);
        let undone = self.install(project, geometry, listings);
        let (method, saved) = (self.method.replace(extra.method), replace(&mut self.saved, extra.saved));
        self.start_afresh(News { is_edit, ..News::default() });
        let show = || match extra.setback {
            Some(setback) => Ok(self.show_out_of_date(schedule, setback)?),
            None if self.shows_unlevelled() => {
                validate(&self.document.project).or(()).and_then(|()| self.show_unlevelled())
            }
            None => {
                let work = Work::new(&self.document.project)?;
                let problem = Problem::unlevelled(work.to_solve(), &self.document.geometry)?;
                Ok(self.show(&work, &problem, schedule, (extra.method, None), None)?)
            }
        };
        let outcome = show();
        if outcome.is_ok() {
            self.document.scenarios = extra.scenarios;
        } else {
            self.install(undone.0, undone.1, undone.2);
            (self.saved, *self.method.get_mut(), *self.news.get_mut()) = (saved, method, None);
        }
        outcome
    }

    pub fn go(&mut self, direction: Direction) -> Result<(), Failure> {
        let now = self.version();
        let outcome = match self.history.go(direction, &now) {
            Some(then) => {
                self.mark.changes += 1;
                self.restore(then.clone(), true).inspect_err(|_| _ = self.history.go(direction.opposite(), &then))
            }
            None => self.go_to_other_project(direction),
        };
        outcome.map_err(|faults| Failure::new("That step could not be shown, so nothing was changed", faults))
    }

    /// Undoes or redoes an opening, if there is one.
    fn go_to_other_project(&mut self, direction: Direction) -> Result<(), Faults> {
        let swap = |editor: &mut Self, direction| {
            let other = if direction == Direction::Undo { editor.earlier.take() } else { editor.later.take() };
            let left = Some(Box::new(replace(editor, *other?)));
            *(if direction == Direction::Undo { &mut editor.later } else { &mut editor.earlier }) = left;
            Some(())
        };
        let Some(()) = swap(self, direction) else { return Ok(()) };
        self.restore(self.version(), false).inspect_err(|_| _ = swap(self, direction.opposite()))
    }
}
