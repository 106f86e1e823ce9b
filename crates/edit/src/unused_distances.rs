//! A table or routes that are not in use must still follow each edit of the site. So an edit is made with them in use, and
//! they are put aside again after it.

use model::*;
use std::borrow::Cow;

/// The project with its tables and routes in use.
pub fn with_listed_distances(project: &Project) -> Cow<'_, Project> {
    if project.unused_distance.is_none() && project.resources.iter().all(|crew| crew.unused_distance.is_none()) {
        return Cow::Borrowed(project);
    }
    let mut project = project.clone();
    if let Some(listed) = project.unused_distance.take() {
        project.distance = listed;
    }
    for crew in project.resources.iter_mut().filter(|crew| crew.unused_distance.is_some()) {
        crew.distance = crew.unused_distance.take();
    }
    Cow::Owned(project)
}

/// Puts the tables and routes aside wherever `before` had them aside, and uses its measures in their place.
pub fn put_aside_as_in(before: &Project, project: &mut Project) {
    if before.unused_distance.is_some() && project.distance.is_listed() {
        project.unused_distance = Some(std::mem::replace(&mut project.distance, before.distance.clone()));
    }
    for old in before.resources.iter().filter(|crew| crew.unused_distance.is_some()) {
        let is_same =
            |crew: &&mut Resource| crew.id == old.id && crew.distance.as_ref().is_some_and(Distance::is_listed);
        if let Some(crew) = project.resources.iter_mut().find(is_same) {
            crew.unused_distance = std::mem::replace(&mut crew.distance, old.distance.clone());
        }
    }
}
