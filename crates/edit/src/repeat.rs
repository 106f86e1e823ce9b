//! Makes the tasks and links of trades that follow each other through a set of zones.

use crate::crews::{Preset, crew_named};
use crate::faults::{check_range, refusal, workspaces_by_id};
use model::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pace {
    /// The days that each zone takes, or the periods if the project is undated.
    Days(f64),
    /// The floor area that one worker finishes in a day, in m².
    Rate(f64),
}

/// One trade's work in each zone. Takt planning calls it a wagon, because the trades follow each other like a train.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wagon {
    /// The id of the trade's preset.
    pub trade: String,
    pub name: String,
    pub workers: u32,
    /// How many zones the trade can work in at once.
    pub gangs: u32,
    pub pace: Pace,
}

impl Wagon {
    pub fn of(preset: &Preset) -> Self {
        let name = capitalised(preset.id);
        Self { trade: preset.id.into(), name, workers: preset.gang as u32, gangs: 1, pace: Pace::Rate(preset.rate) }
    }

    /// A duration from a rate is rounded up to a quarter of a day.
    fn duration(&self, zone: &Workspace, timescale: Timescale) -> Result<WorkTime, Fault> {
        let days = match (self.pace, zone.floor_area) {
            (Pace::Days(days), _) => days,
            (Pace::Rate(rate), Some(area)) => (area / (rate * f64::from(self.workers)) * 4.0 - 1e-6).ceil() / 4.0,
            (Pace::Rate(_), None) => {
                return Err(refusal(
                    format!("Location {}", quoted(zone.label())),
                    "it has no floor area to work out a duration from",
                    "Give the trades fixed durations, or leave this location out",
                ));
            }
        };
        Ok(WorkTime((days * timescale.ticks_per_day()).ceil() as i64).clamp(WorkTime::TICK, WorkTime::ENDLESS))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repeat {
    pub wagons: Vec<Wagon>,
    /// The ids of the zones.
    pub zones: Vec<String>,
    /// Whether each trade takes the zones in the order of the list. Otherwise the solver chooses.
    pub keeps_order: bool,
}

impl Repeat {
    pub fn add_to(&self, project: &mut Project) -> Result<(), Fault> {
        if self.wagons.is_empty() || self.zones.is_empty() {
            return Err(refusal(
                "The repeating work",
                "it has no trades, or no locations",
                "Choose at least one of each",
            ));
        }
        let zones = workspaces_by_id(project, &self.zones)?;
        limits::TASKS.check(project.tasks.len().saturating_add(zones.len().saturating_mul(self.wagons.len())))?;
        let crews = self.wagons.iter().map(|wagon| wagon.crew(project)).collect::<Result<Vec<_>, _>>()?;
        let taken: FxHashSet<String> = project
            .tasks
            .iter()
            .map(|task| &task.id)
            .chain(project.summaries.iter().map(|summary| &summary.id))
            .cloned()
            .collect();
        let mut ids = (1..).map(|number| format!("R{number}")).filter(|id| !taken.contains(id));
        for (nth, &zone) in zones.iter().enumerate() {
            for (step, (wagon, &crew)) in self.wagons.iter().zip(&crews).enumerate() {
                let task = project.tasks.push(Task {
                    id: ids.next().unwrap_or_default(),
                    name: Some(format!("{}: {}", wagon.name.trim(), project.workspaces[zone].label())),
                    duration: wagon.duration(&project.workspaces[zone], project.timescale)?,
                    workspace: Some(zone),
                    needs: vec![Need::new(crew, wagon.workers.into())],
                    ..Task::default()
                });
                let mut follow = |rows_back: usize| {
                    project.links.push(Link {
                        from: TaskId::new(task.index() - rows_back),
                        to: task,
                        ..Link::default()
                    });
                };
                if step > 0 {
                    follow(1);
                }
                // Each gang goes on from the last zone that it worked in.
                let gangs = wagon.gangs as usize;
                if self.keeps_order && nth >= gangs {
                    follow(gangs * self.wagons.len());
                }
            }
        }
        Ok(())
    }
}

impl Wagon {
    fn crew(&self, project: &mut Project) -> Result<ResourceId, Fault> {
        let (Pace::Days(amount) | Pace::Rate(amount)) = self.pace;
        let item = format!("The work {}", quoted(&self.name));
        check_range(&item, &[amount, self.workers.into(), f64::from(self.workers) * f64::from(self.gangs)])?;
        let is_complete = amount > 0.0 && self.workers > 0 && self.gangs > 0 && !self.name.trim().is_empty();
        let preset = match Preset::by_id(&self.trade) {
            Some(preset) if is_complete => preset,
            _ => return Err(refusal(item, "it has no name, no workers or no duration", "Give it each of those")),
        };
        let crew = crew_named(project, preset.name, preset);
        let resource = &mut project.resources[crew];
        if resource.depots.is_empty() {
            resource.set_limit(resource.capacity.max((self.workers * self.gangs).into()));
        }
        Ok(crew)
    }
}
