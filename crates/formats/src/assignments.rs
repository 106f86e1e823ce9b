//! Assignments as P6 and MS Project have them. A project keeps only the peak of a task's assignments of one resource,
//! so an export takes their lags, lengths and hours from the imported file.

use indexmap::IndexMap;
use model::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// One resource's work on a task. The amounts are hours, or for a material its quantity.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    /// The imported file's number for it, if an export is to find it by that.
    pub key: Option<String>,
    /// How many of the resource work at once, or the quantity of a material.
    pub units: f64,
    /// The time from the start of the task's remaining work to its own. A finished task has the planned times.
    pub lag: WorkTime,
    /// `None` if it lasts until the task finishes.
    pub length: Option<WorkTime>,
    pub planned_lag: WorkTime,
    pub planned: f64,
    pub actual: f64,
    /// The part of `actual` that was overtime.
    pub overtime: f64,
    pub remaining: f64,
}

/// An assignment in a file, with its task and its resource.
pub type ListedAssignment = (TaskId, ResourceId, Assignment);

/// A task's duration, and how much of it remains.
#[derive(Clone, Copy, PartialEq)]
pub struct Durations {
    pub whole: WorkTime,
    pub left: WorkTime,
}

impl Durations {
    /// Unlike [`Task::work_left`], this counts the time of a task that only stretches between others.
    pub fn of(task: &Task) -> Self {
        Self { whole: task.duration, left: task.planning.actuals.map_or(task.duration, |actuals| actuals.remaining) }
    }
}

impl Assignment {
    /// An assignment that is spread evenly over the whole of its task.
    pub fn even(units: f64, kind: ResourceKind, Durations { whole, left }: Durations) -> Self {
        let (planned, remaining) = match kind {
            ResourceKind::Material if whole == WorkTime::ZERO => (units, units),
            ResourceKind::Material => (units, units * (left.0 as f64 / whole.0 as f64).min(1.0)),
            _ => (units * whole.0 as f64 / 60.0, units * left.0 as f64 / 60.0),
        };
        Self { units, planned, actual: (planned - remaining).max(0.0), remaining, ..Self::default() }
    }

    /// Sets its lag and its length within the `available` time of its task. A minute is left to rounding.
    pub fn place(&mut self, lag: WorkTime, length: Option<WorkTime>, available: WorkTime) {
        self.lag = lag.clamp(WorkTime::ZERO, available.max(WorkTime::ZERO));
        self.length = length.filter(|&length| self.lag + length + WorkTime::TICK < available);
    }

    pub fn is_partial(&self) -> bool {
        self.lag > WorkTime::ZERO || self.length.is_some()
    }

    /// Its own dates, given those of the task's remaining work.
    pub fn span(&self, clock: &Clock, task: Span) -> Span {
        let from = clock.worked(task.start) + self.lag;
        let start = if self.lag > WorkTime::ZERO { clock.start_at(from).min(task.finish) } else { task.start };
        let finish = self.length.map_or(task.finish, |length| clock.finish_at(from + length).min(task.finish));
        Span { start, finish: finish.max(start) }
    }

    fn scale_units(&mut self, factor: f64) {
        self.units *= factor;
        self.planned *= factor;
        self.remaining *= factor;
    }

    /// Follows a change to the task. Work that has gone by becomes actual, and any other change stretches it evenly.
    fn follow(&mut self, was: Durations, is: Durations, has_started: bool, kind: ResourceKind) {
        let ratio = |is: WorkTime, was: WorkTime| is.0 as f64 / was.0.max(1) as f64;
        let scaled = |time: WorkTime, factor: f64| WorkTime((time.0 as f64 * factor).round() as i64);
        let is_by_the_hour = kind != ResourceKind::Material;
        if is.whole != was.whole {
            self.planned_lag = scaled(self.planned_lag, ratio(is.whole, was.whole));
            self.planned *= if is_by_the_hour { ratio(is.whole, was.whole) } else { 1.0 };
        }
        // The task's remaining time if only its duration had changed.
        let stretched = (was.left + is.whole - was.whole).max(WorkTime::ZERO);
        let before_progress = if has_started { stretched.max(is.left) } else { is.left };
        if before_progress != was.left {
            let factor = ratio(before_progress, was.left);
            self.lag = scaled(self.lag, factor);
            self.length = self.length.map(|length| scaled(length, factor));
            self.remaining *= if is_by_the_hour { factor } else { 1.0 };
        }
        let gone_by = before_progress - is.left;
        if gone_by > WorkTime::ZERO {
            let length = self.length.unwrap_or(before_progress - self.lag);
            let worked = (gone_by - self.lag).clamp(WorkTime::ZERO, length.max(WorkTime::ZERO));
            let done = self.remaining * if is.left == WorkTime::ZERO { 1.0 } else { ratio(worked, length) };
            self.actual += done;
            self.remaining -= done;
            if is.left > WorkTime::ZERO {
                self.lag = (self.lag - gone_by).max(WorkTime::ZERO);
                self.length = self.length.map(|length| length - worked);
            }
        }
    }
}

/// How many of a resource the assignments need at once, at the most. The quantities of a material add up.
pub fn peak<'a>(assignments: impl Iterator<Item = &'a Assignment>, kind: ResourceKind) -> f64 {
    let mut changes = Vec::new();
    for assignment in assignments {
        changes.push((assignment.lag, true, assignment.units));
        if let Some(length) = assignment.length
            && kind != ResourceKind::Material
        {
            // Lengths come from rounded rates, so a minute's overlap is none.
            let end = assignment.lag + (length - WorkTime::TICK).max(WorkTime::ZERO);
            changes.push((end, false, -assignment.units));
        }
    }
    changes.sort_by_key(|&(time, is_start, _)| (time, is_start));
    let mut held = 0.0;
    let mut most = 0.0_f64;
    for (_, _, units) in changes {
        held += units;
        most = most.max(held);
    }
    most
}

/// The assignments that an export gives each need of a project.
#[derive(Default)]
pub struct Assignments(FxHashMap<(TaskId, ResourceId), Vec<Assignment>>);

impl Assignments {
    /// Fits the assignments that were `listed` for the `imported` project to what it has become.
    pub fn new(project: &Project, imported: &Project, listed: &[ListedAssignment]) -> Self {
        let mut by_ids = FxHashMap::<_, (&Task, Vec<&Assignment>)>::default();
        for (task, resource, assignment) in listed {
            let task = &imported.tasks[*task];
            let ids = (&*task.id, &*imported.resources[*resource].id);
            by_ids.entry(ids).or_insert((task, Vec::new())).1.push(assignment);
        }
        let mut all = Self::default();
        for (id, task) in project.tasks.entries() {
            let key = task.key_in_original();
            for (resource, units) in units_by_resource(task) {
                let Resource { id: resource_id, kind, .. } = &project.resources[resource];
                if let Some((old, listed)) = by_ids.get(&(&*key, resource_id)) {
                    all.0.insert((id, resource), fitted(listed, old, task, units, *kind));
                }
            }
        }
        all
    }

    pub fn insert(&mut self, task: TaskId, resource: ResourceId, assignment: Assignment) {
        self.0.insert((task, resource), vec![assignment]);
    }

    /// The assignments of each resource that a task needs. `durations` serves for those that no file gave.
    pub fn of(&self, project: &Project, task: TaskId, durations: Durations) -> Vec<(ResourceId, Vec<Assignment>)> {
        let assignments = |(resource, units)| {
            let even = || vec![Assignment::even(units, project.resources[resource].kind, durations)];
            (resource, self.0.get(&(task, resource)).cloned().unwrap_or_else(even))
        };
        units_by_resource(&project.tasks[task]).into_iter().map(assignments).collect()
    }
}

/// A task may need one resource in several workspaces.
fn units_by_resource(task: &Task) -> IndexMap<ResourceId, f64, FxBuildHasher> {
    let mut units = IndexMap::default();
    for need in &task.needs {
        *units.entry(need.resource).or_default() += need.units;
    }
    units
}

fn fitted(listed: &[&Assignment], old: &Task, task: &Task, units: f64, kind: ResourceKind) -> Vec<Assignment> {
    let (was, is) = (Durations::of(old), Durations::of(task));
    let old_units = peak(listed.iter().copied(), kind);
    let has_new_units = (units - old_units).abs() > TOLERANCE;
    // Nothing can be scaled up from zero.
    if has_new_units && old_units == 0.0 || was.left == WorkTime::ZERO && is.left > WorkTime::ZERO {
        return vec![Assignment { key: listed[0].key.clone(), ..Assignment::even(units, kind, is) }];
    }
    let fit = |&assignment: &&Assignment| {
        let mut assignment = assignment.clone();
        if has_new_units {
            assignment.scale_units(units / old_units);
        }
        assignment.follow(was, is, task.planning.actuals.is_some(), kind);
        if old.planning.actuals.is_some() && task.planning.actuals.is_none() {
            (assignment.actual, assignment.overtime) = (0.0, 0.0);
        }
        assignment
    };
    listed.iter().map(fit).collect()
}
