//! Makes a building of identical floors and bays in one step.

use super::adding::{WorkspaceAdder, clear_ground, remove_schematic, stair_beside};
use crate::faults::refusal;
use crate::places::Level;
use model::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Building {
    pub floors: u32,
    pub basements: u32,
    /// The number of bays along x and along y.
    pub bays: [u32; 2],
    pub bay_size: Corner,
    pub floor_height: f64,
    /// Whether the floor at ground level is called Ground floor, and not Level 1.
    pub has_ground_floor: bool,
}

impl Default for Building {
    fn default() -> Self {
        Self { floors: 4, basements: 0, bays: [3, 2], bay_size: [8.0, 6.0], floor_height: 3.2, has_ground_floor: false }
    }
}

impl Building {
    const MOST_FLOORS: u32 = 199;

    pub fn build(self, project: &mut Project) -> Result<Vec<String>, Fault> {
        let [across, deep] = self.bays;
        let [width, depth] = self.bay_size;
        if !(1..=Self::MOST_FLOORS).contains(&self.floors) || self.basements > Self::MOST_FLOORS {
            return Err(refusal(
                "The building",
                "its count of floors is out of range",
                "Give from 1 to 199 floors, and at most as many basements",
            ));
        }
        if across == 0
            || deep == 0
            || ![width, depth, self.floor_height].iter().all(|metres| (0.1..=1e4).contains(metres))
        {
            return Err(refusal(
                "The building",
                "it has no bays, or a size is out of range",
                "Give at least one bay each way, and sizes from 0.1 to 10,000 m",
            ));
        }
        let zones = f64::from(self.floors + self.basements) * f64::from(across) * f64::from(deep);
        limits::WORKSPACES.check(project.workspaces.len().saturating_add(zones as usize))?;

        let notices = Vec::from_iter(remove_schematic(project));
        let prefix = next_building(project);
        let [x, y] = clear_ground(project);
        let mut adder = WorkspaceAdder::new(project, Origin::User);
        let levels = -(self.basements as i16)..self.floors as i16;
        let height = |nth: i16| f64::from(nth) * self.floor_height;
        for nth in levels.clone() {
            let name = format!("{prefix}{}", Level::numbered(nth + i16::from(nth >= 0 && !self.has_ground_floor)));
            let floor = adder.add_floor(&name);
            for bay in 0..across * deep {
                let corner = |step: u32, z| {
                    [x + f64::from(bay % across + step) * width, y + f64::from(bay / across + step) * depth, z]
                };
                let shape = Shape::Box(Bounds { min: corner(0, height(nth)), max: corner(1, height(nth + 1)) });
                adder.add(&format!("{name}, Zone {}", bay + 1), PlaceKind::Space, Some(floor), shape);
            }
        }
        if levels.len() > 1 {
            let shape = stair_beside([x, y], depth, [levels.start, levels.end].map(height));
            adder.add(&format!("{prefix}Stair"), PlaceKind::Stair, None, shape);
        }
        Ok(notices)
    }
}

/// What the names of a further building begin with; nothing for the first.
fn next_building(project: &Project) -> String {
    let floors = || project.workspaces.iter().filter(|workspace| workspace.kind == PlaceKind::Floor);
    let labels = ('B'..='Z').map(String::from).chain((27..).map(|number: u32| number.to_string()));
    let mut free = labels
        .map(|label| format!("Building {label}, "))
        .filter(|prefix| floors().all(|floor| !floor.label().starts_with(prefix)));
    if floors().next().is_none() { String::new() } else { free.next().unwrap_or_default() }
}
