//! Resources: crews, equipment and materials.

use crate::{Distance, Keyword, PeriodConversion, WorkTime, WorkspaceId, limits};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ResourceKind {
    #[default]
    Labour,
    Equipment,
    /// Used up, not held: a need's units are a quantity, and nothing waits for it.
    Material,
}

impl Keyword for ResourceKind {
    const WORDS: &'static [(&'static str, Self)] =
        &[("labour", Self::Labour), ("equipment", Self::Equipment), ("material", Self::Material)];
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Resource {
    pub id: String,
    pub name: Option<String>,
    pub kind: ResourceKind,
    pub capacity: f64,
    /// The limit in the imported file, where that was too low for one of its tasks.
    pub stated_capacity: Option<f64>,
    /// Whether the user set the capacity, which then outlasts an update of the schedule.
    pub is_limit_given: bool,
    pub unit_volume: f64,
    /// The floor area that a unit takes besides, in m².
    pub unit_area: f64,
    /// The preset that its area, speed and set-up follow.
    pub trade: Option<String>,
    /// Metres per tick for one unit, two together, and so on. Empty if it does not travel.
    pub speeds: Vec<f64>,
    pub setup: WorkTime,
    pub depots: Vec<Depot>,
    pub distance: Option<Distance>,
    /// A table or routes of its own that are kept while it measures in another way.
    pub unused_distance: Option<Distance>,
}

impl Resource {
    /// The capacity of a resource that has no limit.
    pub const UNLIMITED: f64 = limits::MAGNITUDE;

    /// Sets a limit that the user gives, which takes the place of the imported file's.
    pub fn set_limit(&mut self, capacity: f64) {
        if capacity != self.capacity {
            self.capacity = capacity;
            self.stated_capacity = None;
            self.is_limit_given = true;
        }
    }

    /// As [`Self::set_limit`]. The first depot takes the further units, and the last ones give up those that go.
    pub fn resize(&mut self, capacity: f64) {
        self.set_limit(capacity);
        let mut left = capacity;
        for depot in &mut self.depots {
            depot.units = depot.units.min(left);
            left -= depot.units;
        }
        if let Some(first) = self.depots.first_mut() {
            first.units += left;
        }
    }

    /// The limit that an export gives the resource, or `None` if it has no limit.
    pub fn limit(&self) -> Option<f64> {
        self.stated_capacity.or((self.capacity < Self::UNLIMITED).then_some(self.capacity))
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }

    /// Converts every time and speed in it, when a project with no dates is given a start.
    pub fn convert_periods(&mut self, to: PeriodConversion) {
        self.setup = to.duration(self.setup);
        for speed in &mut self.speeds {
            *speed /= to.ticks_per_period as f64;
        }
    }

    pub fn travels(&self) -> bool {
        !self.speeds.is_empty()
    }

    /// The time that `units` of a resource that travels take to move together between two different workspaces.
    pub fn move_time(&self, metres: f64, units: u32) -> WorkTime {
        let speed = self.speeds[(units as usize).clamp(1, self.speeds.len()) - 1];
        self.setup + WorkTime((metres / speed - 1e-9).ceil() as i64).min(WorkTime::ENDLESS)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Depot {
    pub workspace: WorkspaceId,
    pub units: f64,
}
