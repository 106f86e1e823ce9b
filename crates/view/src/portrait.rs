//! Any project and its dates as the views read them, for one that is not the open one.

use crate::{Outline, Plan, Verdict};
use engine::Engine;
use geometry::Geometry;
use model::*;
use planning::{Dates, baseline_left};

#[derive(Clone, Copy)]
pub enum Dating<'a> {
    Scheduled(&'a Schedule),
    Unlevelled,
    /// The dates in the imported file, and the unlevelled ones for tasks that it did not have.
    Baseline,
}

pub fn portray(project: &Project, geometry: &Geometry, dating: Dating) -> Result<(Outline, Plan), Faults> {
    validate(project).or(())?;
    let engine = Engine::for_display(project, geometry)?;
    let plan = |schedule: &Schedule, dates: Option<&Dates>| {
        let verdict = Verdict::new(project, geometry, schedule, dates.is_some())?;
        Ok::<_, Fault>(Plan::new(&engine, schedule, &verdict, dates))
    };
    let plan = if let Dating::Scheduled(schedule) = dating {
        plan(schedule, None)?
    } else {
        let (dates, clocks) = (Dates::new(project)?, Clocks::new(project));
        let in_file = |task| if let Dating::Baseline = dating { baseline_left(project, &clocks, task) } else { None };
        let spans = project.tasks.ids().map(|id| in_file(id).unwrap_or(dates.planned[id]));
        plan(&engine.schedule_of(spans.collect()), Some(&dates))?
    };
    Ok((Outline::bare(project, geometry)?, plan))
}
