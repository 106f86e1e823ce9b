//! The site's storeys, whether or not it has workspaces for its floors.

use super::adding::WorkspaceAdder;
use super::shapes::{heighten, shifted};
use crate::faults::refusal;
use crate::places::{Level, mentions_of};
use crate::renumber::remove_workspaces;
use model::*;

/// Bases closer than this, in metres, are on one storey.
const STEP: f64 = 1.0;

pub struct Storey {
    pub z: f64,
    pub height: f64,
    /// Several buildings may each have a floor at this height.
    pub floors: Vec<WorkspaceId>,
    /// What stands on it: rooms, zones, yards, and floors that are not divided.
    pub places: Vec<WorkspaceId>,
}

impl Default for Storey {
    fn default() -> Self {
        Self { z: 0.0, height: 3.0, floors: Vec::new(), places: Vec::new() }
    }
}

impl Storey {
    pub fn name(&self, project: &Project) -> String {
        self.floors
            .first()
            .map_or_else(|| format!("At {:+.1} m", self.z), |&floor| project.workspaces[floor].label().into())
    }

    pub fn nearest(storeys: Vec<Self>, z: f64) -> Self {
        storeys.into_iter().min_by(|a, b| (a.z - z).abs().total_cmp(&(b.z - z).abs())).unwrap_or_default()
    }
}

/// The storeys, from the lowest up.
pub fn storeys(project: &Project) -> Vec<Storey> {
    let stands = |workspace: &Workspace| {
        matches!(workspace.kind, PlaceKind::Space | PlaceKind::Yard | PlaceKind::Floor) && workspace.members().is_none()
    };
    let mut places: Vec<_> = project
        .workspaces
        .entries()
        .filter(|(_, workspace)| stands(workspace))
        .filter_map(|(id, workspace)| {
            // A room with a raised or sunken floor still belongs to its storey.
            let base =
                workspace.floor.and_then(|floor| project.workspaces[floor].bounds()).or(workspace.bounds())?.min[2];
            Some((base, id, workspace.bounds()?))
        })
        .collect();
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut storeys = Vec::new();
    let mut rest = &places[..];
    while let Some(&(base, ..)) = rest.first() {
        let here;
        (here, rest) = rest.split_at(rest.partition_point(|place| place.0 < base + STEP).max(1));
        let median = |measure: fn(&Bounds) -> f64| {
            let mut values: Vec<f64> = here.iter().map(|place| measure(&place.2)).collect();
            *values.select_nth_unstable_by((here.len() - 1) / 2, f64::total_cmp).1
        };
        let floor_of = |id: WorkspaceId| {
            project.workspaces[id].floor.or((project.workspaces[id].kind == PlaceKind::Floor).then_some(id))
        };
        let mut floors: Vec<_> = here.iter().filter_map(|place| floor_of(place.1)).collect();
        floors.sort_unstable();
        floors.dedup();
        storeys.push(Storey {
            z: median(|bounds| bounds.min[2]),
            height: median(|bounds| bounds.size()[2]),
            floors,
            places: here.iter().map(|place| place.1).collect(),
        });
    }
    storeys
}

/// Makes each divided floor the union of what is on it now. One that is left with nothing goes.
pub fn gather_floors(project: &mut Project) {
    let on_floors = project
        .workspaces
        .entries()
        .filter(|(_, workspace)| workspace.shape.is_some() && !workspace.kind.holds_others());
    let members =
        Grouped::new(project.workspaces.len(), on_floors.filter_map(|(id, workspace)| Some((workspace.floor?, id))));
    let mut is_gone = project.workspaces.map(|_| false);
    for id in project.workspaces.ids() {
        let workspace = &mut project.workspaces[id];
        if workspace.kind != PlaceKind::Floor {
            continue;
        }
        let Some(mut all) = workspace.members() else { continue };
        let known: rustc_hash::FxHashSet<_> = all.iter().copied().collect();
        all.extend(members[id].iter().filter(|member| !known.contains(member)));
        is_gone[id] = all.is_empty();
        workspace.shape = Some(Shape::union_of(all));
    }
    if is_gone.contains(&true) {
        remove_workspaces(project, &is_gone);
    }
}

/// Stacks copies of the storey at `z` on top of the site, and takes the stairs, hoists and cranes up with them.
pub fn copy_floor(project: &mut Project, z: f64, copies: u32) -> Result<(), Fault> {
    let all = storeys(project);
    let top = all.last().map_or(0.0, |last| last.z + last.height);
    let mut storey = Storey::nearest(all, z);
    storey.places.retain(|&place| project.workspaces[place].kind != PlaceKind::Yard);
    if storey.places.is_empty() || !(1..=200).contains(&copies) {
        return Err(refusal(
            "The floor",
            "it has no locations, or the count of copies is out of range",
            "Draw its locations first, and ask for 1 to 200 copies",
        ));
    }
    limits::WORKSPACES
        .check(project.workspaces.len() + (storey.places.len() + storey.floors.len() + 1) * copies as usize)?;
    let rise = storey.height * f64::from(copies);
    for workspace in project
        .workspaces
        .iter_mut()
        .filter(|workspace| workspace.bounds().is_some_and(|bounds| bounds.max[2] > top - STEP))
    {
        match (workspace.kind, &mut workspace.shape) {
            (PlaceKind::Stair | PlaceKind::Hoist, Some(shape)) => heighten(shape, rise),
            (PlaceKind::Crane, Some(shape)) => *shape = shifted(shape.clone(), [0.0, 0.0, rise]),
            _ => {}
        }
    }
    let floors = project.workspaces.iter().filter(|workspace| workspace.kind == PlaceKind::Floor);
    let highest = floors
        .filter_map(
            |floor| if let [Level::Upper(number)] = mentions_of(floor).levels[..] { Some(number) } else { None },
        )
        .max();
    let originals: Vec<_> = storey.places.iter().map(|&place| project.workspaces[place].clone()).collect();
    let mut adder = WorkspaceAdder::new(project, Origin::User);
    for copy in 0..copies {
        let level = Level::Upper(highest.unwrap_or(0) + 1 + copy as i16);
        let mut new_floors = Vec::new();
        for original in &originals {
            let old_floor = original.floor.map_or(original, |floor| &adder.workspaces[floor]).clone();
            let building = mentions_of(&old_floor).buildings.first().map(|label| format!("Building {label}, "));
            let name = format!("{}{level}", building.unwrap_or_default());
            let shape = shifted(
                original.shape.clone().unwrap_or(Shape::Refused),
                [0.0, 0.0, top + storey.height * f64::from(copy) - storey.z],
            );
            if original.kind == PlaceKind::Floor {
                new_floors.push((name.clone(), adder.add(&name, PlaceKind::Floor, None, shape)));
                continue;
            }
            let floor = new_floors.iter().find(|floor| floor.0 == name).map(|floor| floor.1).unwrap_or_else(|| {
                new_floors.push((name.clone(), adder.add_floor(&name)));
                new_floors[new_floors.len() - 1].1
            });
            let own = original.label().strip_prefix(&format!("{}, ", old_floor.label())).unwrap_or(original.label());
            adder.add(&format!("{name}, {own}"), original.kind, Some(floor), shape);
        }
    }
    Ok(())
}
