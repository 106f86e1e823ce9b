//! A project as the page needs it.

use crate::Cells;
use crate::codes::Codes;
use crate::measures::Measures;
use crate::site::{SkinId, Vertex, skin};
pub(crate) use crate::texts::Texts;
use crate::tracking::Tracking;
use bytemuck::{Pod, Zeroable};
use formats::Survey;
use geometry::{Geometry, Progress};
use model::*;
use serde::{Deserialize, Serialize};

const MOST_PASSAGES_DRAWN: usize = 20_000;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct TaskFacts {
    pub duration: WorkTime,
    /// This is [`Instant::NEVER`] if the task has no deadline.
    pub deadline: Instant,
    /// The task's own workspace, or else its first need's.
    pub workspace: Maybe<WorkspaceId>,
    /// The resource of the task's first need, which gives the task its colour.
    pub crew: Maybe<ResourceId>,
    pub calendar: Maybe<CalendarId>,
    /// This is 0 for no pin, 1 for a pin, and 2 for a pin that a freeze made.
    pin: u32,
}

impl TaskFacts {
    pub fn is_pinned(&self) -> bool {
        self.pin > 0
    }

    pub fn is_frozen(&self) -> bool {
        self.pin == 2
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct NeedFacts {
    pub units: f64,
    pub resource: ResourceId,
    pub workspace: Maybe<WorkspaceId>,
}

/// A share of a workspace: what a task fills of it, or what a neighbour covers of it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Share {
    pub workspace: WorkspaceId,
    pub share: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct LinkFacts {
    pub lag: WorkTime,
    pub from: TaskId,
    pub to: TaskId,
    /// A position in [`LinkKind::WORDS`].
    kind: u32,
    is_elapsed: u32,
}

impl LinkFacts {
    fn new(
        project: &Project,
        [from, to]: [TaskId; 2],
        kind: LinkKind,
        lag: WorkTime,
        calendar: Option<CalendarId>,
    ) -> Self {
        let kind = LinkKind::WORDS.iter().position(|word| word.1 == kind).unwrap_or(0) as u32;
        let is_elapsed = calendar.is_some_and(|calendar| project.calendars[calendar].is_elapsed()).into();
        Self { lag, from, to, kind, is_elapsed }
    }

    /// Whether its lag counts every hour of the day.
    pub fn is_elapsed(&self) -> bool {
        self.is_elapsed == 1
    }

    pub fn kind(&self) -> LinkKind {
        LinkKind::WORDS[self.kind as usize].1
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Outline {
    pub name: String,
    pub warnings: Vec<String>,
    pub has_saved_schedule: bool,
    pub timescale: Timescale,
    /// The project's calendar, if it is dated.
    pub calendar: Option<Calendar>,
    pub calendar_names: Texts<CalendarId>,
    pub main_calendar: Option<CalendarId>,
    pub frozen_until: Option<Instant>,
    /// What Optimise offers first. It is `None` if the project has an objective that neither goal stands for.
    pub goal: Option<Goal>,
    /// The imported must-finish date, if the project has no deadline of its own.
    pub offered_deadline: Option<Instant>,
    /// The project's deadline, or else its must-finish date.
    pub required_finish: Option<Instant>,
    pub tasks: IdVec<TaskId, TaskFacts>,
    /// The cells of the task table: the tasks, and then the summaries.
    pub cells: Cells,
    pub task_ids: Texts<TaskId>,
    pub task_names: Texts<TaskId>,
    pub needs: Grouped<TaskId, NeedFacts>,
    pub uses: Grouped<TaskId, Share>,
    pub links: IdVec<LinkId, LinkFacts>,
    /// The links into and out of each task.
    pub links_of: Grouped<TaskId, LinkId>,
    /// The links that have a summary at either end, in the order of their predecessors. The ends are rows of `cells`.
    #[serde(with = "packed")]
    pub summary_links: Vec<LinkFacts>,
    pub codes: Codes,
    pub workspace_names: Texts<WorkspaceId>,
    pub workspace_ids: Texts<WorkspaceId>,
    /// 1 for a floor or a group that is only the union of others, which are drawn in its place.
    pub is_union: IdVec<WorkspaceId, u8>,
    pub floors: Vec<WorkspaceId>,
    /// The lines of the walking network, and those that are only assumed.
    #[serde(with = "packed")]
    pub passages: Vec<[Point; 2]>,
    #[serde(with = "packed")]
    pub assumed_passages: Vec<[Point; 2]>,
    /// Measured from the site's lowest corner, like all that is drawn, because `f32` is too coarse for
    /// map coordinates. A workspace with no shape has no volume here.
    pub boxes: IdVec<WorkspaceId, Bounds>,
    /// Each workspace's volume, which is infinite if it has none.
    pub volumes: IdVec<WorkspaceId, f64>,
    /// The surface of each workspace that is not a box.
    pub skin_of: IdVec<WorkspaceId, Maybe<SkinId>>,
    pub skins: Grouped<SkinId, Vertex>,
    pub site: Bounds,
    /// The size of a usual workspace, which makes a good first cell for a curve.
    pub usual_size: Point,
    /// The measures of distance as the file has them.
    pub measures: Measures,
    pub travelling: Vec<ResourceId>,
    pub neighbours: Grouped<WorkspaceId, Share>,
    pub crew_names: Texts<ResourceId>,
    pub crew_ids: Texts<ResourceId>,
    /// The resources that are not materials, and the most that one task needs of each.
    pub crews: Vec<ResourceId>,
    pub largest_needs: IdVec<ResourceId, f64>,
    /// The crews that are people, and not plant.
    pub labour: Vec<ResourceId>,
    pub tracking: Tracking,
    pub survey: Survey,
}

fn first_goal(project: &Project) -> Option<Goal> {
    let has_objective = !project.criteria.is_empty() || project.tolerance > 0.0;
    if !has_objective && project.has_travelling_crews() {
        Some(Goal::SteadyCrews)
    } else {
        Goal::of(project.objective())
    }
}

fn summary_links(project: &Project) -> Vec<LinkFacts> {
    let row = |node| match node {
        Node::Task(task) => task,
        Node::Summary(summary) => TaskId::new(project.tasks.len() + summary.index()),
    };
    let facts =
        |link: &SummaryLink| LinkFacts::new(project, [link.from, link.to].map(row), link.kind, link.lag, link.calendar);
    let mut links: Vec<_> = project.summary_links.iter().map(facts).collect();
    links.sort_by_key(|link| link.from);
    links
}

fn usual_size(project: &Project) -> Point {
    std::array::from_fn(|axis| {
        let mut sides: Vec<f64> =
            project.workspaces.iter().filter_map(|workspace| Some(workspace.bounds()?.size()[axis])).collect();
        sides.sort_unstable_by(f64::total_cmp);
        sides.get(sides.len() / 2).map_or(1.0, |median| ((median * 100.0).round() / 100.0).max(0.01))
    })
}

impl Outline {
    /// Leaves the name, the warnings, the survey and whether a schedule was saved to the caller.
    pub fn new(project: &Project, geometry: &Geometry, progress: Progress) -> Result<Self, Fault> {
        let mut outline = Self::bare(project, geometry)?;
        let mut next = SkinId::default();
        geometry.meshes(project, progress, |id, mesh| {
            let skin = skin(&mesh, project.workspaces[id].bounds().unwrap_or_default(), next);
            outline.skin_of[id] = Some(outline.skins.push_group(skin)).into();
            next = SkinId::new(next.index() + 1);
        })?;
        let cells = Cells::new(project, edit::sheet::Table::Tasks);
        Ok(Self { cells, codes: Codes::new(project), summary_links: summary_links(project), ..outline })
    }

    /// An outline with no cells, and with each workspace as its box.
    pub fn bare(project: &Project, geometry: &Geometry) -> Result<Self, Fault> {
        let site = project.site_bounds();
        let neighbours = geometry.neighbours(project)?;
        let task = |task: &Task| TaskFacts {
            duration: task.duration,
            deadline: task.deadline.unwrap_or(Instant::NEVER),
            workspace: task.workspace.or_else(|| task.needs.iter().find_map(|need| need.workspace)).into(),
            crew: task
                .held()
                .iter()
                .map(|need| need.resource)
                .find(|&crew| project.resources[crew].kind != ResourceKind::Material)
                .into(),
            calendar: task.calendar.into(),
            pin: task.pinned.map_or(0, |_| 1 + u32::from(task.planning.is_frozen)),
        };
        let need = |task: &Task, need: &Need| NeedFacts {
            units: need.units,
            resource: need.resource,
            workspace: task.workspace_of(need).into(),
        };
        let link = |link: &Link| LinkFacts::new(project, [link.from, link.to], link.kind, link.lag, link.calendar);
        let shifted = |bounds: Bounds| bounds.measured_from(site.min);
        let share = |workspace, share: f64| Share { workspace, share: share as f32 };
        let tasks = project.tasks.iter();
        let lines = |is_assumed: bool| {
            let Distance::Route(route) = &project.distance else { return Vec::new() };
            let passages = super::setup::shown_passages(project, route)
                .filter(|(passage, _)| (passage.kind == PassageKind::Assumed) == is_assumed);
            passages.take(MOST_PASSAGES_DRAWN).map(|(_, line)| line.map(|end| minus(end, site.min))).collect()
        };
        Ok(Self {
            timescale: project.timescale,
            calendar: project.timescale.is_dated().then(|| project.main_calendar().into_owned()),
            calendar_names: Texts::new(project.calendars.iter().map(Calendar::label)),
            main_calendar: project.calendar,
            frozen_until: project.frozen_until,
            goal: first_goal(project),
            offered_deadline: project.finish_by.filter(|_| project.deadline.is_none()),
            required_finish: project.deadline.or(project.finish_by),
            tasks: project.tasks.map(task),
            task_ids: Texts::new(tasks.clone().map(|task| task.id.as_str())),
            task_names: Texts::new(tasks.clone().map(|task| task.name.as_deref().unwrap_or(&task.id))),
            needs: tasks.clone().map(|task| task.held().iter().map(move |held| need(task, held))).collect(),
            uses: tasks.map(|task| project.uses(task).map(|usage| share(usage.workspace, usage.density))).collect(),
            links: project.links.map(link),
            links_of: Grouped::new(
                project.tasks.len(),
                project.links.entries().flat_map(|(id, link)| [(link.from, id), (link.to, id)]),
            ),
            workspace_names: Texts::new(project.workspaces.iter().map(Workspace::label)),
            workspace_ids: Texts::new(project.workspaces.iter().map(|workspace| workspace.id.as_str())),
            is_union: project
                .workspaces
                .map(|workspace| (workspace.kind.holds_others() && workspace.members().is_some()).into()),
            floors: project.workspaces.ids().filter(|&id| project.workspaces[id].kind == PlaceKind::Floor).collect(),
            passages: lines(false),
            assumed_passages: lines(true),
            boxes: project.workspaces.map(|workspace| workspace.bounds().map(shifted).unwrap_or_default()),
            neighbours: (project.workspaces.ids())
                .map(|id| neighbours.of(id).iter().map(|other| share(other.workspace, other.covered)))
                .collect(),
            crew_names: Texts::new(crew_names(project).iter().map(String::as_str)),
            crew_ids: Texts::new(project.resources.iter().map(|crew| crew.id.as_str())),
            crews: project.resources.ids().filter(|&id| project.resources[id].kind != ResourceKind::Material).collect(),
            labour: project.resources.ids().filter(|&id| project.resources[id].kind == ResourceKind::Labour).collect(),
            largest_needs: project.largest_needs(),
            tracking: Tracking::new(project),
            volumes: project.workspaces.map(Workspace::room),
            skin_of: project.workspaces.map(|_| None.into()),
            site: shifted(site),
            usual_size: usual_size(project),
            measures: Measures::listed_in(project),
            travelling: project.resources.ids().filter(|&id| project.resources[id].travels()).collect(),
            ..Self::default()
        })
    }

    pub fn has_site(&self) -> bool {
        self.site.volume() > 0.0
    }

    pub fn shape(&self, workspace: WorkspaceId) -> Option<Bounds> {
        Some(self.boxes[workspace]).filter(|bounds| bounds.volume() > 0.0)
    }

    pub(crate) fn is_union(&self, workspace: WorkspaceId) -> bool {
        self.is_union[workspace] == 1
    }

    pub fn workspace_by_id(&self, id: &str) -> Option<WorkspaceId> {
        self.boxes.ids().find(|&workspace| self.workspace_ids.of(workspace) == id)
    }

    pub fn crew_by_id(&self, id: &str) -> Option<ResourceId> {
        self.largest_needs.ids().find(|&crew| self.crew_ids.of(crew) == id)
    }

    /// Finds a task by its id, looking at `likely` first.
    pub fn task_by_id(&self, id: &str, likely: TaskId) -> Option<TaskId> {
        let first = Some(likely).filter(|task| task.index() < self.tasks.len());
        first.into_iter().chain(self.tasks.ids()).find(|&task| self.task_ids.of(task) == id)
    }

    pub(crate) fn summary_by_id(&self, id: &str) -> Option<SummaryId> {
        self.tracking.summaries_done.ids().find(|&summary| self.tracking.summary_ids.of(summary) == id)
    }

    /// The row of a task or a summary in [`Self::cells`].
    pub fn cell_row(&self, node: Node) -> usize {
        match node {
            Node::Task(task) => task.index(),
            Node::Summary(summary) => self.tasks.len() + summary.index(),
        }
    }

    /// The task or summary in a row of [`Self::cells`].
    pub(crate) fn node_in_row(&self, row: usize) -> Node {
        match row.checked_sub(self.tasks.len()) {
            None => Node::Task(TaskId::new(row)),
            Some(summary) => Node::Summary(SummaryId::new(summary)),
        }
    }

    pub fn works_in(&self, task: TaskId, workspace: WorkspaceId) -> bool {
        self.tasks[task].workspace.get() == Some(workspace)
            || self.uses[task].iter().any(|usage| usage.workspace == workspace)
    }
}

/// A file may have two crews of one name, which their ids then tell apart.
fn crew_names(project: &Project) -> Vec<String> {
    let mut counts = rustc_hash::FxHashMap::<&str, usize>::default();
    for crew in project.resources.iter() {
        *counts.entry(crew.label()).or_default() += 1;
    }
    let name = |crew: &Resource| match crew.label() {
        label if counts[label] > 1 && label != crew.id => format!("{label} ({})", crew.id),
        label => label.into(),
    };
    project.resources.iter().map(name).collect()
}
