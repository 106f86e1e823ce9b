//! What the solver is given. None of these types has a default, so whoever makes one must name every field.

use crate::logic::TaskTimes;
use crate::timing::Timing;
use geometry::{Metric, Neighbours};
use model::*;
use std::sync::Arc;

#[derive(Clone)]
pub struct Instance {
    pub objective: Objective,
    pub timing: Arc<Timing>,
    pub resources: IdVec<ResourceId, Supply>,
    /// What each task holds while it runs. A milestone holds nothing.
    pub needs: Grouped<TaskId, Requirement>,
    pub travel: Travel,
    /// This is `None` if space is ignored.
    pub space: Option<SpaceRules>,
}

#[derive(Clone)]
pub struct Supply {
    pub capacity: f64,
    pub depots: Vec<Depot>,
    /// This is `None` if the resource's units need no time to get anywhere.
    pub mobility: Option<Mobility>,
}

#[derive(Clone)]
pub struct Mobility {
    /// Metres per tick for one unit, two together, and so on. There is at least one.
    pub speeds: Vec<f64>,
    pub setup: WorkTime,
    /// A move that would take no longer than this takes no time.
    pub allowance: WorkTime,
    pub metric: Arc<Metric>,
}

#[derive(Clone, Copy)]
pub struct Requirement {
    pub resource: ResourceId,
    pub units: f64,
    /// Where the units must be.
    pub workspace: Option<WorkspaceId>,
}

#[derive(Clone)]
pub struct SpaceRules {
    pub congestion: Congestion,
    pub volumes: IdVec<WorkspaceId, f64>,
    pub neighbours: Arc<Neighbours>,
    /// The workspaces that each task works in, and the share of each that it takes up.
    pub places: Grouped<TaskId, (WorkspaceId, f64)>,
    pub tags: Grouped<TaskId, TagId>,
    pub tag_count: usize,
    /// Pairs of tags whose tasks must be kept apart. `None` matches every task.
    pub incompatible: Vec<[Option<TagId>; 2]>,
}

/// Something that tasks compete for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Resource(ResourceId),
    Workspace(WorkspaceId),
}

impl Limit {
    /// The limit as two numbers, for the flat arrays that go to the page.
    pub fn pack(self) -> [usize; 2] {
        match self {
            Self::Resource(resource) => [0, resource.index()],
            Self::Workspace(workspace) => [1, workspace.index()],
        }
    }

    pub fn unpack([kind, index]: [usize; 2]) -> Option<Self> {
        match kind {
            0 => Some(Self::Resource(Id::new(index))),
            1 => Some(Self::Workspace(Id::new(index))),
            _ => None,
        }
    }
}

/// What an instance may have besides durations, links and capacities.
///
/// Each fast path of the solver lists the features that it supports. So a new feature turns them all off, until each
/// has been taught about it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Calendars,
    NotBefore,
    Pins,
    /// Those of tasks. The project's own deadline only adds to a figure, and limits nothing.
    Deadlines,
    /// Tasks start only when a shift or a day opens.
    Openings,
    Depots,
    Travel,
    Space,
}

/// A set of features.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Features(u32);

impl Features {
    pub fn set(&mut self, feature: Feature, is_present: bool) {
        self.0 = self.0 & !(1 << feature as u32) | u32::from(is_present) << feature as u32;
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    pub fn are_all_in(mut self, supported: &[Feature]) -> bool {
        for &feature in supported {
            self.set(feature, false);
        }
        self.0 == 0
    }
}

impl Instance {
    /// An instance with links and capacities, and no other rule.
    pub fn basic(
        objective: Objective,
        timing: Timing,
        resources: IdVec<ResourceId, Supply>,
        needs: Grouped<TaskId, Requirement>,
    ) -> Self {
        Self { objective, timing: Arc::new(timing), resources, needs, travel: Travel::Timed, space: None }
    }

    /// Lists the features that the instance uses. It names every field, so that a new one does not compile until its
    /// feature has been thought about.
    pub fn features(&self) -> Features {
        let Self { objective: _, timing, resources, needs: _, travel: _, space } = self;
        let mut has_not_before = false;
        let mut has_pins = false;
        let mut has_deadlines = false;
        let mut has_openings = false;
        for task in timing.tasks.iter() {
            // A task's own calendar, and a start milestone's wait for it, matter only in a dated project.
            let TaskTimes {
                duration: _,
                calendar: _,
                not_before,
                pinned,
                deadline,
                aim,
                is_start_milestone: _,
                starts,
            } = task;
            has_openings |= *starts != Starts::Any;
            has_not_before |= not_before.is_some();
            has_pins |= pinned.is_some();
            has_deadlines |= deadline.is_some() || aim.is_some();
        }
        let mut has_depots = false;
        let mut has_travel = false;
        for Supply { capacity: _, depots, mobility } in resources.iter() {
            has_depots |= !depots.is_empty();
            has_travel |= mobility.is_some();
        }
        let mut features = Features(0);
        features.set(Feature::Calendars, timing.timescale.is_dated());
        features.set(Feature::NotBefore, has_not_before);
        features.set(Feature::Pins, has_pins);
        features.set(Feature::Deadlines, has_deadlines);
        features.set(Feature::Openings, has_openings);
        features.set(Feature::Depots, has_depots);
        features.set(Feature::Travel, has_travel);
        features.set(Feature::Space, space.is_some());
        features
    }
}
