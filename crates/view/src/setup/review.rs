//! How far a project has come on its way from a plain schedule to a spatial one.

use super::CrewsReview;
use edit::places::{Group, MatchStatus, groups, is_only_words};
use edit::routes::unreached;
use edit::site::{schematic_area, storeys};
use geometry::Geometry;
use model::*;
use planning::{Dates, Lowering};
use serde::{Deserialize, Serialize};

/// The most entries in each list. Bulk actions work on all, listed or not.
const MOST_LISTED: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub id: String,
    pub label: String,
    pub kind: PlaceKind,
    /// The position of its storey.
    pub storey: Option<usize>,
}

impl Place {
    /// The label includes the floor, if the name does not already tell it.
    fn of(project: &Project, id: WorkspaceId) -> Self {
        let workspace = &project.workspaces[id];
        let floor = workspace
            .floor
            .map(|floor| project.workspaces[floor].label())
            .filter(|floor| !workspace.label().contains(floor));
        let label = floor.map_or_else(|| workspace.label().into(), |floor| format!("{}, {floor}", workspace.label()));
        Self { id: workspace.id.clone(), label: crate::words::clipped(&label, 80), kind: workspace.kind, storey: None }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GroupFacts {
    pub clue: Option<Clue>,
    pub title: String,
    pub status: MatchStatus,
    pub place: Option<Place>,
    pub candidates: Vec<Place>,
    pub evidence: Vec<String>,
    pub remark: Option<String>,
    #[serde(with = "packed")]
    pub tasks: Vec<TaskId>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct UnreachedFacts {
    pub names: Vec<String>,
    pub connection: [Place; 2],
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ClashFacts {
    /// When the first clash of the hot spot starts.
    pub at: Instant,
    pub place: Place,
    pub dates: String,
    pub trades: String,
    pub size: String,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub places: Vec<Place>,
    pub place_count: usize,
    pub has_shapes: bool,
    pub has_model: bool,
    pub is_schematic: bool,
    /// The area of the first floor of a schematic site.
    pub floor_area: f64,
    /// Each storey's height and name.
    pub storeys: Vec<(f64, String)>,
    /// The counts of floors and their parts that a schematic site would have, and a floor area for it.
    pub schematic: ([usize; 2], f64),
    pub has_routes: bool,
    pub unreached: Vec<UnreachedFacts>,
    pub groups: Vec<GroupFacts>,
    /// This and `task_counts` are indexed by [`MatchStatus`].
    pub group_counts: [usize; 3],
    pub task_counts: [usize; 3],
    pub placed_tasks: usize,
    pub crews: CrewsReview,
    /// The finish of the unlevelled dates. The clashes below are in those dates too.
    pub own_finish: Instant,
    pub clash_count: usize,
    /// The hot spots, the worst first.
    pub clashes: Vec<ClashFacts>,
}

impl Review {
    pub fn new(project: &Project, geometry: &Geometry) -> Self {
        let real = project.workspaces.entries().filter(|(_, workspace)| !is_only_words(project, workspace));
        let storeys = storeys(project);
        let mut storey_of = project.workspaces.map(|_| None);
        for (nth, storey) in storeys.iter().enumerate() {
            for &place in storey.places.iter().chain(&storey.floors) {
                storey_of[place] = Some(nth);
            }
        }
        let has_origin = |origin| project.workspaces.iter().any(|workspace| workspace.origin == origin);
        let has_shapes = project.has_shapes();
        let is_schematic = has_origin(Origin::Schematic);
        let mut review = Self {
            places: real
                .clone()
                .take(MOST_LISTED)
                .map(|(id, _)| Place { storey: storey_of[id], ..Place::of(project, id) })
                .collect(),
            place_count: real.count(),
            has_shapes,
            has_model: has_origin(Origin::Model),
            is_schematic,
            floor_area: project
                .workspaces
                .iter()
                .find(|place| place.origin == Origin::Schematic)
                .and_then(|floor| floor.floor_area)
                .unwrap_or(0.0),
            storeys: storeys.iter().map(|storey| (storey.z, storey.name(project))).collect(),
            schematic: if is_schematic || !has_shapes { schematic_area(project) } else { Default::default() },
            crews: CrewsReview::new(project),
            ..Self::default()
        };
        if let Distance::Route(route) = &project.distance {
            let facts = unreached(project, route).into_iter().take(MOST_LISTED).map(|island| UnreachedFacts {
                names: island.places.iter().map(|&place| Place::of(project, place).label).collect(),
                connection: island.connection.map(|end| Place::of(project, end)),
            });
            review.has_routes = true;
            review.unreached = facts.collect();
        }
        review.list_groups(project);
        // The page says why a project has no dates, and the rest of the review helps to mend it.
        if review.list_clashes(project, geometry).is_err() {
            review.own_finish = project.timescale.origin();
        }
        review
    }

    fn list_groups(&mut self, project: &Project) {
        let mut groups = groups(project);
        // Groups are sorted by place, and those with no place by their size.
        groups.sort_by_key(|group| {
            (group.status, group.workspace.is_none(), group.workspace, std::cmp::Reverse(group.tasks.len()))
        });
        for group in groups {
            let status = group.status as usize;
            self.group_counts[status] += 1;
            self.task_counts[status] += group.tasks.len();
            if group.status == MatchStatus::Settled && group.workspace.is_some() {
                self.placed_tasks += group.tasks.len();
            }
            if self.group_counts[status] <= MOST_LISTED {
                self.groups.push(GroupFacts::new(project, group));
            }
        }
    }

    fn list_clashes(&mut self, project: &Project, geometry: &Geometry) -> Result<(), Faults> {
        let own = Lowering::new(project)?.schedule_of(Dates::new(project)?.planned);
        let clashes = crate::Verdict::new(project, geometry, &own, true)?.clashes;
        self.own_finish = own.spans.iter().map(|span| span.finish).max().unwrap_or(project.timescale.origin());
        self.clash_count = clashes.len();
        if clashes.is_empty() {
            return Ok(());
        }
        // With no usage, the troubles are the clashes alone.
        let troubles = analysis::troubles(project, &own.spans, &planning::usage(project, |_| None), &clashes);
        let plan = crate::Plan { troubles, ..Default::default() };
        let board = crate::Board::new(crate::Outline::bare(project, geometry)?.into(), plan);
        let facts = board.hot_spots().into_iter().map(|spot| ClashFacts {
            at: spot.span.start,
            place: Place::of(project, spot.workspace),
            dates: board.dates(spot.span),
            trades: spot.trades_in_words(&board),
            size: spot.size_in_words(&board),
        });
        self.clashes = facts.collect();
        Ok(())
    }
}

impl GroupFacts {
    fn new(project: &Project, group: Group) -> Self {
        Self {
            title: group.title(),
            evidence: group.evidence(project),
            place: group.workspace.map(|place| Place::of(project, place)),
            candidates: group.candidates.iter().map(|&place| Place::of(project, place)).collect(),
            remark: group.remark.map(String::from),
            status: group.status,
            clue: group.clue,
            tasks: group.tasks,
        }
    }
}
