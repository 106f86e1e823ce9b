//! The result of an edit.

use geometry::Geometry;
use model::Project;

pub struct Edited {
    pub project: Project,
    pub geometry: Geometry,
    /// What the Undo button calls the edit.
    pub label: String,
    /// What the user should know about the edit.
    pub notices: Vec<String>,
    /// The id of the workspace that the edit drew, if it drew one.
    pub drawn: Option<String>,
}

impl Edited {
    pub(crate) fn copy_of(project: &Project) -> Self {
        Self {
            project: project.clone(),
            geometry: Geometry::default(),
            label: String::new(),
            notices: Vec::new(),
            drawn: None,
        }
    }
}
