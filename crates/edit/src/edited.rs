//! The result of an edit.

use engine::PriorSchedule;
use geometry::Geometry;
use model::{Project, WorkTime};

pub struct Edited {
    pub project: Project,
    pub geometry: Geometry,
    /// What the Undo button calls the edit.
    pub label: String,
    /// What the user should know about the edit.
    pub notices: Vec<String>,
    /// The id of the workspace that the edit drew, if it drew one.
    pub drawn: Option<String>,
    /// The schedule to repair, if that is not the one from before the edit.
    pub prior: Option<PriorSchedule>,
}

impl Edited {
    /// Gives the usual travel allowance to a dated project whose first crew this edit has set walking.
    pub fn allow_for_first_walks(&mut self, before: &Project) {
        let project = &mut self.project;
        let has_first_walks = project.has_travelling_crews() && !before.has_travelling_crews();
        if has_first_walks && project.timescale.is_dated() && project.travel_allowance == WorkTime::ZERO {
            project.travel_allowance = Project::USUAL_ALLOWANCE;
            self.notices.push("A move of up to an hour now delays no task. You can change this travel allowance among the project's settings.".into());
        }
    }

    pub(crate) fn copy_of(project: &Project) -> Self {
        Self {
            project: project.clone(),
            geometry: Geometry::default(),
            label: String::new(),
            notices: Vec::new(),
            drawn: None,
            prior: None,
        }
    }
}
