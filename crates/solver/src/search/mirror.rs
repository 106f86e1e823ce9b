//! The project with time running backward, for passes from the finish.

use model::*;

/// Calendars, dates and depots have no mirror image and are left out. So unless the project has
/// none, a backward pass only suggests an order to the next forward one.
pub fn mirrored(project: &Project) -> Project {
    let turned = |distance: &Distance| match distance {
        Distance::Table { workspaces, rows } => {
            let size = workspaces.len();
            Distance::Table {
                workspaces: workspaces.clone(),
                rows: (0..rows.len()).map(|at| rows[at % size * size + at / size]).collect(),
            }
        }
        symmetric => symmetric.clone(),
    };
    let task = |task: &Task| Task {
        name: None,
        calendar: None,
        not_before: None,
        pinned: None,
        deadline: None,
        planning: SparsePlanning::default(),
        ..task.clone()
    };
    let link = |link: &Link| {
        let kind = match link.kind {
            LinkKind::StartStart => LinkKind::FinishFinish,
            LinkKind::FinishFinish => LinkKind::StartStart,
            kind => kind,
        };
        Link { from: link.to, to: link.from, kind, lag: link.lag, ..Link::default() }
    };
    let resource = |resource: &Resource| Resource {
        depots: Vec::new(),
        distance: resource.distance.as_ref().map(turned),
        ..resource.clone()
    };
    Project {
        congestion: project.congestion,
        travel: project.travel,
        distance: turned(&project.distance),
        workspaces: project.workspaces.map(|workspace| Workspace {
            volume: workspace.volume,
            extent: workspace.extent,
            floor_area: workspace.floor_area,
            ..Workspace::default()
        }),
        resources: project.resources.map(resource),
        tasks: project.tasks.map(task),
        links: project.links.map(link),
        tags: project.tags.clone(),
        incompatible: project.incompatible.clone(),
        ..Project::default()
    }
}
