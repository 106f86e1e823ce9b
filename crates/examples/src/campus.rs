//! An invented campus: six buildings fitted out zone by zone. Its durations and crew sizes are made up.

use jiff::civil::date;
use model::*;

/// Each building's name, its corner, its floors, and its zones along each side of the corridor.
const BUILDINGS: [(&str, [f64; 2], usize, usize); 6] = [
    ("Library", [0.0, 0.0], 4, 6),
    ("Labs", [85.0, 0.0], 6, 6),
    ("Lecture halls", [0.0, 65.0], 3, 5),
    ("Offices", [85.0, 65.0], 6, 5),
    ("West residence", [0.0, 120.0], 7, 5),
    ("East residence", [85.0, 120.0], 7, 5),
];
const ZONE: Point = [10.0, 9.0, 3.5];

struct Trade {
    work: &'static str,
    crew: &'static str,
    capacity: f64,
    gang: f64,
    half_days: i64,
    /// The positions in [`TRADES`] of the trades that this one follows.
    after: &'static [usize],
}

const TRADES: [Trade; 8] = [
    Trade { work: "Partitions", crew: "Framers", capacity: 24.0, gang: 3.0, half_days: 4, after: &[] },
    Trade { work: "Pipework", crew: "Plumbers", capacity: 12.0, gang: 2.0, half_days: 3, after: &[0] },
    Trade { work: "Wiring", crew: "Electricians", capacity: 16.0, gang: 2.0, half_days: 3, after: &[0] },
    Trade { work: "Boarding", crew: "Dryliners", capacity: 24.0, gang: 3.0, half_days: 4, after: &[1, 2] },
    Trade { work: "Screed", crew: "Screeders", capacity: 12.0, gang: 3.0, half_days: 1, after: &[3] },
    Trade { work: "Painting", crew: "Painters", capacity: 16.0, gang: 2.0, half_days: 4, after: &[SCREED] },
    Trade { work: "Flooring", crew: "Floor layers", capacity: 12.0, gang: 2.0, half_days: 2, after: &[SCREED] },
    Trade { work: "Joinery", crew: "Joiners", capacity: 12.0, gang: 2.0, half_days: 3, after: &[5, 6] },
];
const WIRING: usize = 2;
const SCREED: usize = 4;
const HALF_DAY: i64 = 240;

pub fn project() -> Project {
    let start = Instant(Day::of(date(2027, 3, 1)).midnight().0 + 8 * 60);
    let mut project = Project {
        name: Some("Campus fit-out".into()),
        timescale: Timescale::Dated { start, hours_per_day: 8.0 },
        distance: Distance::Norm { norm: Norm::Manhattan, anchor: Anchor::Center, scale: [1.0, 1.0, 8.0] },
        travel_allowance: Project::USUAL_ALLOWANCE,
        ..Project::default()
    };
    project.set_goal(Goal::SteadyCrews);
    let wet = project.tags.push("wet".into());
    project.incompatible.push([Some(wet), None]);
    let yard = add_box(&mut project, "Yard".into(), [62.0, 35.0, 0.0], [20.0, 16.0, 3.0]);
    project.resources = (TRADES.iter())
        .map(|trade| Resource {
            id: trade.crew.to_lowercase(),
            name: Some(trade.crew.into()),
            capacity: trade.capacity,
            unit_volume: 70.0,
            speeds: vec![12.0],
            setup: WorkTime(10),
            depots: vec![Depot { workspace: yard, units: trade.capacity }],
            ..Resource::default()
        })
        .collect();
    for (building, [x, y], floors, bays) in BUILDINGS {
        let mut below = None;
        let handover = add_task(&mut project, format!("{building} handed over"), Task::default());
        for floor in 0..floors {
            let corner = [x, y, floor as f64 * ZONE[2]];
            below = Some(add_floor(&mut project, &format!("{building} L{}", floor + 1), corner, bays, below, handover));
        }
    }
    project
}

/// Returns the floor-wide task that the floor above waits for.
fn add_floor(
    project: &mut Project,
    name: &str,
    [x, y, z]: Point,
    bays: usize,
    below: Option<TaskId>,
    handover: TaskId,
) -> TaskId {
    let floor = add_box(project, name.into(), [x, y, z], [bays as f64 * ZONE[0], 2.0 * ZONE[1], ZONE[2]]);
    let needs = vec![Need::new(ResourceId::new(WIRING), 2.0)];
    let trays = Task { duration: WorkTime(4 * HALF_DAY), workspace: Some(floor), fill: 0.3, needs, ..Task::default() };
    let trays = add_task(project, format!("Cable trays, {name}"), trays);
    if let Some(below) = below {
        link(project, below, trays, 0);
    }
    for zone in 0..2 * bays {
        let place = format!("{name} zone {}", zone + 1);
        let corner = [x + (zone / 2) as f64 * ZONE[0], y + (zone % 2) as f64 * ZONE[1], z];
        let workspace = Some(add_box(project, place.clone(), corner, ZONE));
        let mut tasks = Vec::new();
        for (position, trade) in TRADES.iter().enumerate() {
            let duration = WorkTime((trade.half_days + ((zone + position) % 3) as i64) * HALF_DAY);
            let tags = if position == SCREED { project.tags.ids().collect() } else { Default::default() };
            let needs = vec![Need::new(ResourceId::new(position), trade.gang)];
            let task = add_task(
                project,
                format!("{}, {place}", trade.work),
                Task { duration, workspace, tags, needs, ..Task::default() },
            );
            for &before in trade.after {
                link(project, tasks[before], task, if before == SCREED { 4 * HALF_DAY } else { 0 });
            }
            tasks.push(task);
        }
        link(project, trays, tasks[WIRING], 0);
        link(project, tasks[TRADES.len() - 1], handover, 0);
    }
    trays
}

fn add_box(project: &mut Project, id: String, min: Point, size: Point) -> WorkspaceId {
    let shape = Shape::Box(Bounds { min, max: std::array::from_fn(|axis| min[axis] + size[axis]) });
    project.workspaces.push(Workspace { id, shape: Some(shape), ..Workspace::default() })
}

fn add_task(project: &mut Project, name: String, task: Task) -> TaskId {
    project.tasks.push(Task { id: format!("A{:04}", project.tasks.len() + 1), name: Some(name), ..task })
}

fn link(project: &mut Project, from: TaskId, to: TaskId, lag: i64) {
    project.links.push(Link { from, to, lag: WorkTime(lag), ..Link::default() });
}
