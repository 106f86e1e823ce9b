//! Gives crews their room, speed and set-up time.

mod apart;
mod making;
mod trades;

pub use apart::{keep_apart, kept_apart, retag, tag_named};
pub use making::{SourceOffer, crew_named, crew_sources, lacks_crew, make_crews};
use trades::{GENERAL, PLANT};
pub use trades::{PRESETS, Preset, presets};

use super::refusal;
use model::*;
use planning::{Dates, Usage, usage};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum CrewChange {
    /// With none, it takes no room and does not walk.
    Trade(Option<String>),
    /// In m² for each unit.
    Area(f64),
    /// In m³ for each unit.
    Volume(f64),
    /// 0 if it does not walk.
    Speed(f64),
    Setup(f64),
    Limit(f64),
}

/// For each crew, whether some task needs a part of a unit. Only whole units can walk.
pub fn has_part_units(project: &Project) -> IdVec<ResourceId, bool> {
    let mut has_parts = project.resources.map(|resource| resource.capacity < 1.0);
    project
        .tasks
        .iter()
        .flat_map(|task| &task.needs)
        .for_each(|need| has_parts[need.resource] |= need.units.fract() > 0.0);
    has_parts
}

/// Whole needs cannot use the odd part of a limit, so dropping it changes no schedule.
pub fn set_speed(resource: &mut Resource, speed: f64) {
    resource.speeds = Vec::from_iter((speed > 0.0).then_some(speed));
    if resource.travels() && resource.capacity.fract() > 0.0 {
        resource.stated_capacity.get_or_insert(resource.capacity);
        resource.capacity = resource.capacity.floor();
    }
    if !resource.travels() {
        (resource.setup, resource.depots, resource.distance) = Default::default();
    }
}

/// Speeds are by the minute, so in an undated project a trade only takes room.
fn follow(project: &mut Project, crew: ResourceId, trade: &Trade, has_part_units: bool) {
    let walks = project.timescale.is_dated() && !has_part_units;
    let resource = &mut project.resources[crew];
    (resource.trade, resource.unit_area, resource.unit_volume) = (Some(trade.id.clone()), trade.area, 0.0);
    if walks {
        resource.setup = WorkTime(trade.setup.round() as i64);
        set_speed(resource, trade.speed);
    }
}

pub fn is_blank(resource: &Resource) -> bool {
    resource.kind != ResourceKind::Material && resource.unit_area + resource.unit_volume == 0.0 && !resource.travels()
}

/// The preset that a resource's name suggests. Equipment that is no known machine may be a mere allowance, and gets none.
pub fn suggested_trade(resource: &Resource) -> Option<&'static Preset> {
    match resource.kind {
        ResourceKind::Material => None,
        _ if Preset::is_machine(resource.label()) => Preset::by_id(PLANT),
        ResourceKind::Equipment => None,
        ResourceKind::Labour if Preset::is_staff(resource.label()) => None,
        ResourceKind::Labour => Preset::spoken_of(resource.label()).or(Preset::by_id(GENERAL)),
    }
}

/// For each crew that has no room or speed yet.
pub fn use_presets(project: &mut Project) {
    let has_parts = has_part_units(project);
    for crew in project.resources.ids() {
        if let Some(preset) = suggested_trade(&project.resources[crew]).filter(|_| is_blank(&project.resources[crew])) {
            follow(project, crew, &preset.in_force(project), has_parts[crew]);
        }
    }
}

pub fn change_trade(project: &mut Project, trade: Trade) -> Result<(), Fault> {
    in_range("The preset", &[trade.area, trade.speed, trade.setup])?;
    let has_parts = has_part_units(project);
    for crew in project.resources.ids() {
        if project.resources[crew].trade.as_ref() == Some(&trade.id) {
            follow(project, crew, &trade, has_parts[crew]);
        }
    }
    project.setup.trades.retain(|other| other.id != trade.id);
    project
        .setup
        .trades
        .extend(Preset::by_id(&trade.id).is_none_or(|preset| preset.estimate() != trade).then_some(trade));
    Ok(())
}

pub fn in_range(item: &str, numbers: &[f64]) -> Result<(), Fault> {
    let is_sound = numbers.iter().all(|&number| number == 0.0 || (1e-3..=1e6).contains(&number));
    is_sound
        .then_some(())
        .ok_or_else(|| refusal(item, "a number is out of range", "Give 0, or from 0.001 to 1,000,000"))
}

pub fn change_crew(project: &mut Project, crew: ResourceId, change: CrewChange) -> Result<(), Fault> {
    let (has_parts, item) =
        (has_part_units(project)[crew], format!("Crew {}", quoted(project.resources[crew].label())));
    if let CrewChange::Area(number)
    | CrewChange::Volume(number)
    | CrewChange::Speed(number)
    | CrewChange::Setup(number) = change
    {
        in_range(&item, &[number])?;
        project.resources[crew].trade = None;
    }
    let resource = &mut project.resources[crew];
    match change {
        CrewChange::Trade(id) => match id.as_deref().and_then(Preset::by_id) {
            Some(preset) => follow(project, crew, &preset.in_force(project), has_parts),
            None => {
                (resource.trade, resource.unit_area, resource.unit_volume) = Default::default();
                set_speed(resource, 0.0);
            }
        },
        CrewChange::Area(area) => (resource.unit_area, resource.unit_volume) = (area, 0.0),
        CrewChange::Volume(volume) => (resource.unit_area, resource.unit_volume) = (0.0, volume),
        CrewChange::Speed(speed) if speed > 0.0 && has_parts => {
            return Err(refusal(
                &item,
                "some tasks need only a part of a worker, and only whole ones can walk",
                "Round the crews up first",
            ));
        }
        CrewChange::Speed(speed) => set_speed(resource, speed),
        CrewChange::Setup(_) if !resource.travels() => {
            return Err(refusal(&item, "it does not walk, so it is never set up anew", "Give it a speed first"));
        }
        CrewChange::Setup(ticks) => resource.setup = WorkTime(ticks.round() as i64),
        CrewChange::Limit(limit) => resource.set_limit(limit),
    }
    Ok(())
}

pub fn round_up(project: &mut Project, is_rounded: &IdVec<ResourceId, bool>) {
    let needs = project.tasks.iter_mut().flat_map(|task| &mut task.needs);
    needs
        .filter(|need| is_rounded[need.resource])
        .for_each(|need| need.units = (need.units - TOLERANCE).ceil().max(0.0));
    let largest = project.largest_needs();
    for crew in project.resources.ids().filter(|&crew| is_rounded[crew]) {
        let resource = &mut project.resources[crew];
        resource.set_limit(resource.capacity.ceil().max(largest[crew]).max(1.0));
    }
}

/// Makes whole workers of the crews that take room but cannot walk, and lets them.
pub fn let_all_walk(project: &mut Project) {
    let has_parts = has_part_units(project);
    let is_rounded = project
        .resources
        .entries()
        .map(|(crew, resource)| has_parts[crew] && !is_blank(resource) && resource.kind != ResourceKind::Material)
        .collect();
    round_up(project, &is_rounded);
    for crew in project.resources.ids().filter(|&crew| is_rounded[crew]) {
        if let Some(preset) = project.resources[crew].trade.as_deref().and_then(Preset::by_id) {
            follow(project, crew, &preset.in_force(project), false);
        }
    }
}

/// The most of each crew that the unlevelled dates use at once.
pub fn own_peaks(project: &Project) -> Result<IdVec<ResourceId, f64>, Faults> {
    let dates = Dates::new(project)?;
    let usage = usage(project, |task| Some(dates.planned[task]));
    Ok(project.resources.ids().map(|crew| Usage::peak(&usage[crew]).min(Resource::UNLIMITED)).collect())
}

/// Then only space and travel can delay the work.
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
