//! A progress update that has been begun and is not yet applied.

use crate::{Project, Schedule, WorkTime};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The project already has the progress and the data date that were entered. This holds what it takes to work out their
/// effect anew after each entry, so that the order of the entries does not matter.
#[derive(Clone, Debug, PartialEq)]
pub struct ProgressUpdate {
    pub forecast: Forecast,
    /// Whether the user has entered the update's data date.
    pub has_date: bool,
    /// The tasks whose progress was entered, by their ids.
    pub reports: BTreeMap<String, ProgressReport>,
}

/// What the project and its schedule were before an update.
#[derive(Clone, Debug)]
pub struct Forecast {
    /// It has only the items' ids, the calendars, and what an update can change.
    pub project: Arc<Project>,
    pub schedule: Arc<Schedule>,
}

impl PartialEq for Forecast {
    fn eq(&self, other: &Self) -> bool {
        let is_shared = Arc::ptr_eq(&self.project, &other.project) && Arc::ptr_eq(&self.schedule, &other.schedule);
        is_shared || self.project == other.project && self.schedule == other.schedule
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ProgressReport {
    /// These two say which actual dates are known. The others are taken from the forecast.
    pub has_start: bool,
    pub has_finish: bool,
    /// What remained by an earlier entry for the same task, which was made when the update already had its date.
    pub earlier_remaining: Option<WorkTime>,
}
