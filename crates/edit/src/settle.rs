//! What follows every edit: floors, solids, routes and tags are brought in step, and the result must be schedulable.

use crate::command::Edit;
use crate::edited::Edited;
use crate::{crews, places, routes, site};
use engine::{Engine, Rule};
use geometry::{Geometry, check_grids};
use model::*;
use rustc_hash::FxHashSet;

/// What an edit means for the passages between touching zones.
pub enum Routing {
    Keep,
    /// They are made anew, except for those that the user has closed.
    Follow(FxHashSet<String>),
    JoinAll,
}

impl Routing {
    pub fn after(edit: &Edit, before: &Project, geometry: &Geometry) -> Self {
        let has_routes = |project: &Project| matches!(project.distance, Distance::Route(_));
        match edit {
            Edit::JoinAdjacent => Self::JoinAll,
            Edit::Model(model) if has_routes(model) || has_routes(before) => {
                Self::Follow(routes::closed_openings(before, geometry))
            }
            Edit::Build(_) | Edit::Schematic(_) | Edit::Draw { .. } | Edit::Zone(..) | Edit::CopyFloor { .. } => {
                Self::after_reshaping(before, geometry)
            }
            _ => Self::Keep,
        }
    }

    /// A file's own network, or its own measure, is left as it is.
    pub fn after_reshaping(before: &Project, geometry: &Geometry) -> Self {
        let is_real = |workspace: &Workspace| workspace.shape.is_some() && workspace.origin != Origin::Schematic;
        let follows = match &before.distance {
            Distance::Route(route) => {
                route.passages.iter().all(|passage| passage.kind == PassageKind::Assumed)
                    || route.passages.iter().any(|passage| passage.kind == PassageKind::Adjacent)
                    || before.workspaces.iter().any(|workspace| workspace.kind == PlaceKind::Floor)
            }
            other => *other == Distance::default() && !before.workspaces.iter().any(is_real),
        };
        if follows { Self::Follow(routes::closed_openings(before, geometry)) } else { Self::Keep }
    }
}

/// Whether a crew is to walk to a place that a norm or a curve cannot measure to.
fn walks_to_shapeless_place(project: &Project) -> bool {
    let is_unmeasurable = |task: &Task, need: &Need| {
        project.resources[need.resource].travels()
            && task.workspace_of(need).is_some_and(|place| project.workspaces[place].shape.is_none())
    };
    matches!(project.distance, Distance::Norm { .. } | Distance::Curve(_))
        && project.tasks.iter().any(|task| task.held().iter().any(|need| is_unmeasurable(task, need)))
}

/// Completes an edit that sets a project up, and refuses one that leaves a fault.
pub fn settle(edited: &mut Edited, earlier: &Geometry, routing: Routing) -> Result<(), Faults> {
    let project = &mut edited.project;
    site::gather_floors(project);
    if project.has_shapes() {
        places::keep_locations_as_code(project);
    }
    if !project.setup.place_rules.is_empty() {
        // With other rooms on the site, a task's words may now come under a rule.
        places::follow_rules(project);
    }
    validate(project).or(())?;
    settle_site(edited, earlier, routing)?;

    let Edited { project, geometry, notices, .. } = edited;
    if project.has_fixed_dates()
        && project.conventions.fixed_dates == FixedDates::Keep
        && fixed_dates_clash(project, geometry)
    {
        project.conventions.fixed_dates = FixedDates::Move;
        notices.push("Tasks with mandatory or manual dates clash with each other, so those dates may now move. The Import tab has the switch.".into());
    }
    Ok(())
}

/// Brings the tags, solids and routes in step. Only a faulty shape is refused.
pub fn settle_site(edited: &mut Edited, earlier: &Geometry, mut routing: Routing) -> Result<(), Faults> {
    let Edited { project, geometry, notices, .. } = edited;
    let mut faults = Faults::default();
    crews::retag(project);
    *geometry = Geometry::new(project, earlier, &mut faults, &mut |_, _| {})?;
    check_grids(project, &mut faults);
    faults.or(())?;

    if walks_to_shapeless_place(project) {
        notices.push("Some crews work in locations with no shape, so walks are now measured along routes.".into());
        routing = Routing::JoinAll;
    }
    match routing {
        Routing::Keep => {}
        Routing::Follow(closed) => routes::join_adjacent(project, geometry, &closed, false),
        Routing::JoinAll => routes::join_adjacent(project, geometry, &FxHashSet::default(), true),
    }
    if matches!(project.distance, Distance::Route(_)) {
        routes::assume_missing_ways(project);
    }
    Ok(())
}

fn fixed_dates_clash(project: &Project, geometry: &Geometry) -> bool {
    let solve = || Engine::new(project, geometry)?.solve_by_rules(&[Rule::Lft.into()]);
    solve().is_err_and(|faults| faults.has(Code::PinConflict) || faults.has(Code::PinsUnmet))
}
