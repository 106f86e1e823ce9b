//! The sizes of crews: whole units for those that walk, and limits that fit the unlevelled dates.

use model::*;
use planning::{Dates, Usage, usage};

/// For each crew, whether some task needs a part of a unit. Only whole units can walk.
pub fn has_part_units(project: &Project) -> IdVec<ResourceId, bool> {
    let mut has_parts = project.resources.map(|resource| resource.capacity < 1.0);
    for need in project.tasks.iter().flat_map(|task| &task.needs) {
        has_parts[need.resource] |= need.units.fract() > 0.0;
    }
    has_parts
}

/// Rounds the needs for some crews up to whole units, and raises their limits to match.
pub fn round_up(project: &mut Project, is_rounded: &IdVec<ResourceId, bool>) {
    let needs = project.tasks.iter_mut().flat_map(|task| &mut task.needs);
    for need in needs.filter(|need| is_rounded[need.resource]) {
        need.units = (need.units - TOLERANCE).ceil().max(0.0);
    }
    let largest = project.largest_needs();
    for crew in project.resources.ids().filter(|&crew| is_rounded[crew]) {
        let resource = &mut project.resources[crew];
        resource.set_limit(resource.capacity.ceil().max(largest[crew]).max(1.0));
    }
}

/// The most of each crew that the unlevelled dates use at once.
pub fn own_peaks(project: &Project) -> Result<IdVec<ResourceId, f64>, Faults> {
    let dates = Dates::new(project)?;
    let usage = usage(project, |task| Some(dates.planned[task]));
    Ok(project.resources.ids().map(|crew| Usage::peak(&usage[crew]).min(Resource::UNLIMITED)).collect())
}

/// Raises the limits to what the unlevelled dates use, so that only space and travel can delay the work.
pub fn fit_limits(project: &mut Project, is_fitted: impl Fn(ResourceId) -> bool) -> Result<(), Faults> {
    let peaks = own_peaks(project)?;
    for crew in project.resources.ids().filter(|&crew| is_fitted(crew)) {
        let resource = &mut project.resources[crew];
        if resource.depots.is_empty() && peaks[crew] > resource.capacity + TOLERANCE {
            resource.set_limit((peaks[crew] - TOLERANCE).ceil());
        }
    }
    Ok(())
}
