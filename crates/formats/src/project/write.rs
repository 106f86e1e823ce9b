//! Writes a project file. Fields that hold their default are left out.

use super::write_planning as planning;
use super::write_shape::ShapeObject;
use super::{ANY_TAG, DEFAULT_HOURS_PER_DAY, FORMAT, WEEKDAYS};
use crate::json::VERSION;
use crate::json::write::{Number, Stamp, Stream, Work, object, to_lines, unless, write_lines};
use crate::schedule::schedule_object;
use model::*;
use serde::{Serialize, Serializer};
use std::sync::Arc;

pub fn write_project(project: &Project, schedule: Option<&Schedule>) -> Vec<u8> {
    write_project_with(project, schedule, &[])
}

pub fn write_project_with(project: &Project, schedule: Option<&Schedule>, scenarios: &[Arc<Scenario>]) -> Vec<u8> {
    to_lines(&ProjectObject(project, schedule, scenarios))
}

/// As [`write_project_with`], for a file that is not to be held in memory.
pub fn stream_project(
    project: &Project,
    schedule: Option<&Schedule>,
    scenarios: &[Arc<Scenario>],
    out: impl std::io::Write,
) -> std::io::Result<()> {
    write_lines(&ProjectObject(project, schedule, scenarios), out)
}

pub(super) struct ProjectObject<'a>(pub &'a Project, pub Option<&'a Schedule>, pub &'a [Arc<Scenario>]);

impl Serialize for ProjectObject<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        project_object(self).serialize(out)
    }
}

fn project_object<'a>(&ProjectObject(project, schedule, scenarios): &ProjectObject<'a>) -> impl Serialize + 'a {
    let (start, hours_per_day) = match project.timescale {
        Timescale::Undated => (None, None),
        Timescale::Dated { start, hours_per_day } => (Some(start), unless(hours_per_day, DEFAULT_HOURS_PER_DAY)),
    };
    let tag = move |tag: Option<TagId>| tag.map_or(ANY_TAG, |tag| &project.tags[tag]);
    object! {
        format: FORMAT,
        version: VERSION,
        #[optional] name: project.name.as_ref(),
        #[optional] start: start.map(Instant::iso_text),
        #[optional] calendar: calendar_id(project, project.calendar),
        #[optional] hours_per_day: hours_per_day.map(Number),
        #[optional] data_date: project.data_date.map(|date| Stamp(project.timescale, date)),
        #[optional] finish_by: project.finish_by.map(|date| Stamp(project.timescale, date)),
        #[optional] frozen_until: project.frozen_until.map(|date| Stamp(project.timescale, date)),
        #[optional] conventions: planning::conventions(project.conventions),
        #[optional] calendars: list(&project.calendars, calendar),
        congestion: project.congestion.word(),
        travel: project.travel.word(),
        distance: DistanceObject(project, &project.distance),
        #[optional] workspaces: list(&project.workspaces, move |item| workspace(project, item)),
        #[optional] resources: list(&project.resources, move |item| resource(project, item)),
        #[optional] codes: planning::code_types(project),
        #[optional] summaries: list(&project.summaries, move |item| planning::summary(project, item)),
        tasks: Stream(project.tasks.iter().map(move |item| task(project, item))),
        #[optional] links: project.all_links().next().map(|_| Stream(project.all_links().map(move |item| link(project, item)))),
        #[optional] incompatible: list(&project.incompatible, move |pair| pair.map(tag)),
        #[optional] setup: super::setup::write(project),
        #[optional] schedule: schedule.map(|schedule| schedule_object(project, schedule)),
        #[optional] scenarios: super::scenarios::write(scenarios),
        #[optional] import: project.import.as_ref().map(planning::import),
    }
}

/// `None` for an empty list.
pub(super) fn list<'a, T, U: Serialize>(items: &'a [T], write: impl Fn(&'a T) -> U + Clone) -> Option<impl Serialize> {
    (!items.is_empty()).then(|| Stream(items.iter().map(write)))
}

fn calendar_id(project: &Project, calendar: Option<CalendarId>) -> Option<&str> {
    calendar.map(|id| project.calendars[id].id.as_str())
}

fn workspace_id(project: &Project, workspace: Option<WorkspaceId>) -> Option<&str> {
    workspace.map(|id| project.workspaces[id].id.as_str())
}

fn hours(shifts: &[Shift]) -> Vec<String> {
    let time = |minute: u16| format!("{:02}:{:02}", minute / 60, minute % 60);
    shifts.iter().map(|shift| format!("{}-{}", time(shift.opens), time(shift.closes))).collect()
}

struct Week<'a>(&'a [Vec<Shift>; 7]);

impl Serialize for Week<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let worked = WEEKDAYS.iter().zip(self.0).filter(|(_, shifts)| !shifts.is_empty());
        out.collect_map(worked.map(|(day, shifts)| (day, hours(shifts))))
    }
}

fn calendar(calendar: &Calendar) -> impl Serialize {
    let exception = |exception: &CalendarException| {
        object! { from: exception.from.date().to_string(), to: exception.to.date().to_string(), hours: hours(&exception.hours) }
    };
    object! {
        id: &calendar.id,
        #[optional] name: calendar.name.as_ref(),
        week: Week(&calendar.week),
        #[optional] exceptions: list(&calendar.exceptions, exception),
    }
}

fn workspace<'a>(project: &'a Project, workspace: &'a Workspace) -> impl Serialize {
    object! {
        id: &workspace.id,
        #[optional] name: workspace.name.as_ref(),
        #[optional] kind: unless(workspace.kind, PlaceKind::Space).map(PlaceKind::word),
        #[optional] floor: workspace_id(project, workspace.floor),
        #[optional] origin: unless(workspace.origin, Origin::User).map(Origin::word),
        #[optional] shape: workspace.shape.as_ref().map(|shape| ShapeObject(project, shape)),
        #[optional] volume: workspace.volume.map(Number),
        #[optional] unlimited: unless(workspace.is_unlimited, false),
    }
}

struct DistanceObject<'a>(&'a Project, &'a Distance);

impl Serialize for DistanceObject<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let id = |workspace: WorkspaceId| &self.0.workspaces[workspace].id;
        match self.1 {
            &Distance::Norm { norm, anchor, scale } => object! {
                by: norm.word(),
                #[optional] anchor: unless(anchor, Anchor::Center).map(Anchor::word),
                #[optional] scale: unless(scale, [1.0; 3]).map(|scale| scale.map(Number)),
            }
            .serialize(out),
            Distance::Table { workspaces, rows } => object! {
                by: "table",
                workspaces: Stream(workspaces.iter().copied().map(id)),
                rows: Stream(rows.chunks(workspaces.len().max(1)).map(|row| Stream(row.iter().copied().map(Number)))),
            }
            .serialize(out),
            &Distance::Curve(CurveChoice { order, orientation, cell }) => {
 object! { by: "curve", order: order.word(), orientation: orientation.to_string(), cell: cell.map(Number) }.serialize(out)
}
Distance::Route(Route { junctions, passages }) => {
                let end = |end| match end {
                    PassageEnd::Workspace(workspace) => id(workspace),
                    PassageEnd::Junction(junction) => &junctions[junction].id,
                };
                object! {
                    by: "route",
                    junctions: Stream(junctions.iter().map(|junction| {
                        object! { id: &junction.id, #[optional] at: junction.at.map(|at| at.map(Number)) }
                    })),
                    passages: Stream(passages.iter().map(|passage| {
                        object! {
                            between: passage.between.map(end),
                            #[optional] length: passage.length.map(Number),
                            #[optional] kind: unless(passage.kind, PassageKind::Given).map(PassageKind::word),
                        }
                    })),
                }
                .serialize(out)
            }
        }
    }
}

struct Speeds<'a>(&'a [f64]);

impl Serialize for Speeds<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            &[speed] => Number(speed).serialize(out),
            speeds => out.collect_seq(speeds.iter().copied().map(Number)),
        }
    }
}

fn work(project: &Project, work: WorkTime) -> Option<Work> {
    unless(work, WorkTime::ZERO).map(|work| Work(project.timescale, work))
}

fn resource<'a>(project: &'a Project, resource: &'a Resource) -> impl Serialize {
    let depot =
        |depot: &Depot| object! { workspace: &project.workspaces[depot.workspace].id, units: Number(depot.units) };
    object! {
        id: &resource.id,
        #[optional] name: resource.name.as_ref(),
        #[optional] kind: unless(resource.kind, ResourceKind::Labour).map(ResourceKind::word),
        capacity: Number(resource.capacity),
        #[optional] stated_capacity: resource.stated_capacity.map(Number),
        #[optional] limit_given: unless(resource.is_limit_given, false),
        #[optional] unit_volume: unless(resource.unit_volume, 0.0).map(Number),
        #[optional] unit_area: unless(resource.unit_area, 0.0).map(Number),
        #[optional] trade: resource.trade.as_ref(),
        #[optional] speed: resource.travels().then_some(Speeds(&resource.speeds)),
        #[optional] setup: work(project, resource.setup),
        #[optional] depots: list(&resource.depots, depot),
        #[optional] distance: resource.distance.as_ref().map(|distance| DistanceObject(project, distance)),
    }
}

fn task<'a>(project: &'a Project, task: &'a Task) -> impl Serialize {
    let stamp = |instant: Option<Instant>| instant.map(|instant| Stamp(project.timescale, instant));
    let need = |need: &Need| {
        object! {
            resource: &project.resources[need.resource].id,
            units: Number(need.units),
            #[optional] workspace: workspace_id(project, need.workspace),
            #[optional] presence: unless(need.presence, 1.0).map(Number),
        }
    };
    object! {
        id: &task.id,
        #[optional] name: task.name.as_ref(),
        duration: Work(project.timescale, task.duration),
        #[optional] workspace: workspace_id(project, task.workspace),
        #[optional] calendar: calendar_id(project, task.calendar),
        #[optional] fill: unless(task.fill, 0.0).map(Number),
        #[optional] tags: list(&task.tags, |&tag| &project.tags[tag]),
        #[optional] not_before: stamp(task.not_before),
        #[optional] pinned: stamp(task.pinned),
        #[optional] deadline: stamp(task.deadline),
        #[optional] needs: list(&task.needs, need),
        #[optional] parent: task.planning.parent.map(|parent| &project.summaries[parent].id),
        #[optional] kind: unless(task.planning.role, Role::Work).map(Role::word),
        #[optional] codes: planning::codes(project, &task.planning.codes),
        #[optional] constraints: list(&task.planning.constraints, |&item| planning::constraint(project, item)),
        #[optional] as_late_as_possible: unless(task.planning.as_late_as_possible, false),
        #[optional] delay: unless(task.planning.delay, WorkTime::ZERO),
        #[optional] frozen: unless(task.planning.is_frozen, false),
        #[optional] progress: task.planning.actuals.map(|item| planning::progress(project, item)),
        #[optional] baseline: task.planning.baseline.map(|item| planning::baseline(project, item)),
        #[optional] priority: task.planning.priority,
        #[optional] notes: task.planning.notes.as_ref(),
        #[optional] imported_id: task.planning.imported_id.as_ref(),
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Lag {
    Time(Work),
    Share(String),
}

fn link(project: &Project, (link, percent): (SummaryLink, Option<i16>)) -> impl Serialize {
    object! {
        from: project.id_of(link.from),
        to: project.id_of(link.to),
        #[optional] r#type: unless(link.kind, LinkKind::FinishStart).map(LinkKind::word),
        #[optional] lag: percent.map(|percent| Lag::Share(format!("{percent}%"))).or(work(project, link.lag).map(Lag::Time)),
        #[optional] calendar: calendar_id(project, link.calendar),
    }
}
