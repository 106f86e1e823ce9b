//! The clocks of a project's calendars.

use crate::{CalendarId, Clock, IdVec, Project};

/// The clock of each of a project's calendars.
#[derive(Clone, Debug)]
pub struct Clocks {
    named: IdVec<CalendarId, Clock>,
    project: Clock,
}

impl Clocks {
    pub fn new(project: &Project) -> Self {
        let dated = project.timescale.is_dated();
        let main = if dated { Clock::new(&project.main_calendar()) } else { Clock::ALWAYS };
        Self { named: project.calendars.map(Clock::new), project: main }
    }

    /// The clock of a calendar, or the project's clock if none is named.
    #[inline]
    pub fn of(&self, calendar: Option<CalendarId>) -> &Clock {
        calendar.map_or(&self.project, |calendar| &self.named[calendar])
    }
}
