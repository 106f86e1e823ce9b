//! Edits, undo and redo on the open project.

use super::desk::Desk;
use super::mail::Inbox;
use crate::edit::{Direction, Edit};
use crate::geometry::Geometry;
use crate::model::*;
use crate::ui::browser::measured;
use crate::ui::messages::{Failure, Method, News};
use crate::view::measures::{Listings, Measures};
use std::mem::replace;
use std::rc::Rc;

impl Desk {
    /// Whether the user has changed it.
    pub fn has_work(&self) -> bool {
        self.is_carried_over || self.history.next(Direction::Undo).is_some()
    }

    pub fn has_work_to_keep(&self) -> bool {
        self.has_work() || self.earlier.is_some()
    }

    /// What undoing the opening of another file comes back to.
    pub fn work_to_keep(mut self) -> Option<Box<Self>> {
        const MOST_KEPT: usize = 5;
        if !self.has_work() {
            return self.earlier;
        }
        self.later = None;
        self.history.forget_redo();
        let mut oldest = &mut self.earlier;
        for _ in 1..MOST_KEPT {
            let Some(desk) = oldest else { break };
            oldest = &mut desk.earlier;
        }
        *oldest = None;
        Some(Box::new(self))
    }

    /// With the names of the steps that can be taken from here.
    fn steps(&self) -> News {
        let [undo, redo] =
            [Direction::Undo, Direction::Redo].map(|direction| self.history.next(direction).map(String::from));
        News {
            undo: undo.or(self.earlier.as_ref().map(|_| self.opening_label())),
            redo: redo.or(self.later.as_ref().map(|later| later.opening_label())),
            ..News::default()
        }
    }

    /// Undoes or redoes an opening, if there is one.
    async fn go_to_other_project(&mut self, direction: Direction, inbox: &Rc<Inbox>) -> Result<(), Faults> {
        let swap = |desk: &mut Self, direction| {
            let other = if direction == Direction::Undo { desk.earlier.take() } else { desk.later.take() };
            let left = Some(Box::new(replace(desk, *other?)));
            *(if direction == Direction::Undo { &mut desk.later } else { &mut desk.earlier }) = left;
            Some(())
        };
        let Some(()) = swap(self, direction) else { return Ok(()) };
        self.show_first(self.steps(), inbox).await.inspect_err(|_| _ = swap(self, direction.opposite()))
    }

    pub fn opening_label(&self) -> String {
        format!("Open {}", self.stem)
    }

    /// The project with its table or routes, even while the user tries another measure.
    pub fn with_listings(&self) -> Project {
        let mut project = self.document.project.clone();
        self.listings.restore(&mut project);
        project
    }

    pub async fn edit(&mut self, edit: Edit, method: Method, mut news: News, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let refused = |faults| Failure::new("The change was not made", faults);
        let before = self.with_listings();
        let edited = measured("edit", || edit.applied(&before, &self.document.geometry)).map_err(refused)?;
        news.notices.extend(edited.notices);
        let news = News { is_edit: true, undo: Some(edited.label.clone()), drawn: edited.drawn, ..news };
        self.change_to(edited.project, edited.geometry, news, method, inbox).await.map_err(refused)?;
        let after = self.with_listings();
        self.history.record(before, &after, edited.label);
        self.later = None;
        Ok(())
    }

    pub async fn go(&mut self, direction: Direction, method: Method, inbox: &Rc<Inbox>) -> Result<(), Failure> {
        let refused = |faults| {
            Failure::new("With these settings there is no schedule at that step, so nothing was changed", faults)
        };
        let mut project = self.with_listings();
        if !self.history.go(direction, &mut project) {
            return self.go_to_other_project(direction, inbox).await.map_err(refused);
        }
        let news = News { is_edit: true, ..self.steps() };
        let mut faults = Faults::default();
        let geometry = Geometry::new(&mut project, &self.document.geometry, &mut faults, &mut |_, _| {});
        let outcome = match geometry.map_err(Faults::from).and_then(|geometry| faults.or(geometry)) {
            Ok(geometry) => self.change_to(project.clone(), geometry, news, method, inbox).await,
            Err(faults) => Err(faults),
        };
        outcome.inspect_err(|_| _ = self.history.go(direction.opposite(), &mut project)).map_err(refused)
    }

    /// If it has no schedule, the desk stays as it was.
    async fn change_to(
        &mut self,
        mut project: Project,
        geometry: Geometry,
        news: News,
        method: Method,
        inbox: &Rc<Inbox>,
    ) -> Result<(), Faults> {
        let listings = Listings::of(&project);
        self.listings.keep_trying(&Measures::of(&self.document.project), &mut project);
        let resources = replace(&mut self.resources_as_read, project.resources.clone());
        let before = (
            replace(&mut self.document.project, project),
            replace(&mut self.document.geometry, geometry),
            replace(&mut self.listings, listings),
            resources,
        );
        let (saved, shown) = (self.document.schedule.take(), self.shown.take());
        let outcome = self.show_anew(news, if method == Method::Saved { Method::Search } else { method }, inbox).await;
        if outcome.is_err() {
            (self.document.project, self.document.geometry, self.listings, self.resources_as_read) = before;
            (self.document.schedule, *self.shown.get_mut()) = (saved, shown);
        }
        outcome
    }
}
