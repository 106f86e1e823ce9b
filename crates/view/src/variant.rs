//! A project and its dates as the views read them, for a variant that is compared with the open project.

use crate::{Outline, Plan, Verdict};
use engine::Engine;
use geometry::Geometry;
use model::*;
use planning::{Dates, baseline_left};

#[derive(Clone, Copy)]
pub enum DateSource<'a> {
    Scheduled(&'a Schedule),
    Unlevelled,
    /// The dates in the imported file, and the unlevelled ones for tasks that it did not have.
    Baseline,
}

pub fn outline_and_plan(project: &Project, geometry: &Geometry, source: DateSource) -> Result<(Outline, Plan), Faults> {
    validate(project).or(())?;
    let engine = Engine::for_display(project, geometry)?;
    let plan = |schedule: &Schedule, dates: Option<&Dates>| {
        let verdict = Verdict::new(project, geometry, schedule, dates.is_some())?;
        Ok::<_, Fault>(Plan::new(&engine, schedule, &verdict, dates))
    };
    let plan = if let DateSource::Scheduled(schedule) = source {
        plan(schedule, None)?
    } else {
        let dates = Dates::new(project)?;
        let clocks = Clocks::new(project);
        let in_file =
            |task| if let DateSource::Baseline = source { baseline_left(project, &clocks, task) } else { None };
        let spans = project.tasks.ids().map(|id| in_file(id).unwrap_or(dates.planned[id]));
        plan(&engine.schedule_of(spans.collect()), Some(&dates))?
    };
    Ok((Outline::bare(project, geometry)?, plan))
}
