//! Changes the room, the speed and the set-up time of crews, by hand or from the presets of their trades.

use super::capacity::{has_part_units, round_up};
use super::trades::{GENERAL, PLANT, Preset};
use crate::faults::{check_range, refusal};
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum CrewChange {
    /// The id of a preset. With none, the crew takes no room and does not walk.
    Trade(Option<String>),
    /// The floor area for each unit, in m².
    Area(f64),
    /// The volume for each unit, in m³.
    Volume(f64),
    /// The speed in metres a minute, or 0 if the crew does not walk.
    Speed(f64),
    Setup(f64),
    Limit(f64),
}

/// Whole needs cannot use the odd part of a limit, so dropping it changes no schedule.
pub fn set_speed(resource: &mut Resource, speed: f64) {
    resource.speeds = if speed > 0.0 { vec![speed] } else { Vec::new() };
    if resource.travels() && resource.capacity.fract() > 0.0 {
        resource.stated_capacity.get_or_insert(resource.capacity);
        resource.capacity = resource.capacity.floor();
    }
    if !resource.travels() {
        resource.setup = WorkTime::ZERO;
        resource.depots.clear();
        resource.distance = None;
    }
}

/// Speeds are by the minute, so in an undated project a trade only takes room.
pub fn apply_trade(project: &mut Project, crew: ResourceId, trade: &Trade, has_part_units: bool) {
    let walks = project.timescale.is_dated() && !has_part_units;
    let resource = &mut project.resources[crew];
    resource.trade = Some(trade.id.clone());
    (resource.unit_area, resource.unit_volume) = (trade.area, 0.0);
    if walks {
        resource.setup = WorkTime(trade.setup.round() as i64);
        set_speed(resource, trade.speed);
    }
}

/// Whether it is a crew that takes no room and does not walk yet.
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
        ResourceKind::Labour => Preset::named_in(resource.label()).or(Preset::by_id(GENERAL)),
    }
}

/// Gives the suggested preset to each crew that has no room or speed yet.
pub fn use_presets(project: &mut Project) {
    let has_parts = has_part_units(project);
    for crew in project.resources.ids() {
        if is_blank(&project.resources[crew])
            && let Some(preset) = suggested_trade(&project.resources[crew])
        {
            apply_trade(project, crew, &preset.in_force(project), has_parts[crew]);
        }
    }
}

pub fn change_trade(project: &mut Project, trade: Trade) -> Result<(), Fault> {
    check_range("The preset", &[trade.area, trade.speed, trade.setup])?;
    let has_parts = has_part_units(project);
    for crew in project.resources.ids() {
        if project.resources[crew].trade.as_ref() == Some(&trade.id) {
            apply_trade(project, crew, &trade, has_parts[crew]);
        }
    }
    project.setup.trades.retain(|other| other.id != trade.id);
    if Preset::by_id(&trade.id).is_none_or(|preset| preset.estimate() != trade) {
        project.setup.trades.push(trade);
    }
    Ok(())
}

pub fn change_crew(project: &mut Project, crew: ResourceId, change: CrewChange) -> Result<(), Fault> {
    let has_parts = has_part_units(project)[crew];
    let item = format!("Crew {}", quoted(project.resources[crew].label()));
    if let CrewChange::Area(number)
    | CrewChange::Volume(number)
    | CrewChange::Speed(number)
    | CrewChange::Setup(number) = change
    {
        check_range(&item, &[number])?;
        project.resources[crew].trade = None;
    }
    let resource = &mut project.resources[crew];
    match change {
        CrewChange::Trade(id) => match id.as_deref().and_then(Preset::by_id) {
            Some(preset) => apply_trade(project, crew, &preset.in_force(project), has_parts),
            None => {
                resource.trade = None;
                (resource.unit_area, resource.unit_volume) = (0.0, 0.0);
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

/// Makes whole workers of the crews that take room but cannot walk, and lets them walk.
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
            apply_trade(project, crew, &preset.in_force(project), false);
        }
    }
}
