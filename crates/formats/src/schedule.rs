//! The schedule file, alone or inside a project file.

use crate::json::write::{Number, Stamp, Stream, object, to_lines};
use crate::json::{Ids, JsonField, Noun, Object, Reader, Tree, VERSION, Value};
use crate::text;
use model::*;
use serde::Serialize;

const FORMAT: &str = "elbowroom-schedule";
const FIELDS: &[&str] = &[
    "format",
    "version",
    "makespan",
    "lateness",
    "peak",
    "idle",
    "lower_bound",
    "shortest_found",
    "schedules_tried",
    "seed",
    "tasks",
    "moves",
    "$schema",
];
const MOVE_FIELDS: &[&str] = &["resource", "units", "from", "from_workspace", "to", "distance", "time"];

pub fn write_schedule(project: &Project, schedule: &Schedule) -> Vec<u8> {
    to_lines(&schedule_object(project, schedule))
}

pub(crate) fn schedule_object<'a>(project: &'a Project, schedule: &'a Schedule) -> impl Serialize {
    let stamp = |instant| Stamp(project.timescale, instant);
    let tasks = (project.tasks.entries().zip(schedule.spans.iter())).map(move |((id, task), &span)| {
        let is_under_way = task.planning.actuals.is_some() && !task.planning.is_done();
        let start =
            task.planning.actuals.map_or(span.start, |actuals| if is_under_way { actuals.start } else { span.start });
        object! {
            id: &task.id,
            start: stamp(start),
            #[optional] resume: is_under_way.then(|| stamp(span.start)),
            finish: stamp(span.finish),
            #[optional] held_back: schedule.is_held_back(id).then_some(true),
        }
    });
    let moves = schedule.moves.iter().map(|leg| {
        object! {
            resource: &project.resources[leg.resource].id,
            units: leg.units,
            from: leg.from.map(|task| &project.tasks[task].id),
            from_workspace: leg.from_workspace.map(|workspace| &project.workspaces[workspace].id),
            to: &project.tasks[leg.to].id,
            #[optional] distance: leg.distance.map(Number),
            #[optional] time: leg.time,
        }
    });
    object! {
        format: FORMAT,
        version: VERSION,
        makespan: schedule.makespan,
        #[optional] lateness: schedule.lateness,
        #[optional] peak: schedule.peak.map(Number),
        #[optional] idle: schedule.idle.map(Number),
        #[optional] lower_bound: schedule.lower_bound,
        #[optional] shortest_found: schedule.shortest_found,
        #[optional] schedules_tried: schedule.schedules_tried.map(Number),
        #[optional] seed: schedule.seed,
        tasks: Stream(tasks),
        moves: Stream(moves),
    }
}

/// Reads a schedule file, or the schedule that was saved in a project file.
pub fn read_schedule(bytes: &[u8], project: &Project) -> Result<Schedule, Faults> {
    let parsed = text::decode(bytes, None).and_then(|decoded| Tree::parse(&decoded.text));
    let tree = parsed.map_err(|fault| Fault { item: "The schedule".into(), ..fault })?;
    read_value(tree.root().get("schedule").unwrap_or(tree.root()), project)
}

pub(crate) fn read_value<'t>(value: Value<'t>, project: &'t Project) -> Result<Schedule, Faults> {
    let mut reader = Reader::new("The schedule", project.timescale);
    reader.header(value, FORMAT, "Give a schedule file, as \"elbowroom solve --json\" prints it")?;
    let Some(root) = reader.object(JsonField { name: "schedule", value }, FIELDS) else { return Err(reader.faults) };
    let tasks = Ids::of(ItemKind::Task, project.tasks.entries().map(|(id, task)| (id, task.id.as_str())));
    let makespan = reader.required(root, "makespan");
    let mut schedule = Schedule {
        makespan: read_ticks(&mut reader, makespan).unwrap_or_default(),
        lateness: read_ticks(&mut reader, root.get("lateness")),
        peak: read_amount(&mut reader, root.get("peak")),
        idle: read_amount(&mut reader, root.get("idle")),
        lower_bound: read_ticks(&mut reader, root.get("lower_bound")),
        shortest_found: read_ticks(&mut reader, root.get("shortest_found")),
        schedules_tried: read_amount(&mut reader, root.get("schedules_tried")),
        seed: read_amount(&mut reader, root.get("seed")).map(|seed| seed as u64),
        ..Schedule::default()
    };
    read_tasks(&mut reader, root, project, &tasks, &mut schedule);
    schedule.moves = read_moves(&mut reader, root, project, &tasks);
    reader.faults.or(schedule)
}

fn read_ticks(reader: &mut Reader, field: Option<JsonField>) -> Option<WorkTime> {
    reader.whole(field?, "a whole number of ticks").map(WorkTime)
}

/// A computed figure, which may be larger than any number in a project.
fn read_amount(reader: &mut Reader, field: Option<JsonField>) -> Option<f64> {
    let field = field?;
    field.value.number().filter(|&amount| amount >= 0.0).or_else(|| reader.expect(field, "a number that is 0 or more"))
}

fn read_tasks<'t>(
    reader: &mut Reader<'t>,
    root: Object<'t>,
    project: &Project,
    tasks: &Ids<TaskId>,
    schedule: &mut Schedule,
) {
    let mut spans = IdVec::filled(project.tasks.len(), None);
    let noun = Noun::of_items("Scheduled task", ItemKind::Task);
    reader.each(root.get("tasks"), noun, &["id", "start", "resume", "finish", "held_back"], |reader, item| {
        let task = reader.required_reference(item, "id", tasks);
        let [start, finish] = ["start", "finish"].map(|end| {
            let end = reader.required(item, end);
            reader.instant(end).unwrap_or_default()
        });
        if reader.flag(item.get("held_back")) {
            schedule.held_back.extend(task);
        }
        let resume = reader.instant(item.get("resume"));
        let start = task.map_or(start, |task| rest_start(reader, project, task, Span { start, finish }, resume));
        if task.is_some_and(|task| spans[task].replace(Span { start, finish }).is_some()) {
            reader.refuse(Code::RepeatedId, "it is listed twice", "List each task once");
        }
    });
    if spans.contains(&None) {
        let missing = project.listed_tasks(spans.ids().filter(|&task| spans[task].is_none()));
        reader.refuse(Code::UnknownId, message!["it has no dates for ", missing], "Solve the project again");
    }
    schedule.held_back.sort_unstable();
    schedule.spans = spans.map(|span| span.unwrap_or_default());
}

/// Where the rest of a task's work starts.
fn rest_start(reader: &mut Reader, project: &Project, task: TaskId, span: Span, resume: Option<Instant>) -> Instant {
    let task = &project.tasks[task];
    match task.planning.actuals.filter(|actuals| actuals.finish.is_none()) {
        Some(actuals) if span.start == actuals.start => {
            let calendar = || {
                task.calendar.map_or_else(|| project.main_calendar().into_owned(), |id| project.calendars[id].clone())
            };
            let clock = || if project.timescale.is_dated() { Clock::new(&calendar()) } else { Clock::ALWAYS };
            resume.unwrap_or_else(|| clock().after(span.finish, -actuals.remaining))
        }
        _ if resume.is_some() => {
            let remedy = message![
                "Give ",
                Message::setting("resume"),
                " only for a task under way, with its actual start as ",
                Message::setting("start")
            ];
            reader.refuse(Code::Value, "it resumes, but did not start when the project says", remedy);
            span.start
        }
        _ => span.start,
    }
}

fn read_moves<'t>(
    reader: &mut Reader<'t>,
    root: Object<'t>,
    project: &'t Project,
    tasks: &Ids<TaskId>,
) -> IdVec<MoveId, Move> {
    let resources = Ids::of(ItemKind::Resource, project.resources.entries().map(|(id, item)| (id, item.id.as_str())));
    let workspaces =
        Ids::of(ItemKind::Workspace, project.workspaces.entries().map(|(id, item)| (id, item.id.as_str())));
    let mut moves = IdVec::default();
    reader.each(root.get("moves"), "Move", MOVE_FIELDS, |reader, item| {
        const UNITS: &str = "a whole number of units, 0 or more";
        let units = reader.required(item, "units").and_then(|field| {
            let units = reader.whole(field, UNITS)?;
            u32::try_from(units).ok().or_else(|| reader.expect(field, UNITS))
        });
        moves.push(Move {
            resource: reader.required_reference(item, "resource", &resources).unwrap_or_default(),
            units: units.unwrap_or_default(),
            from: reader.reference(item.get("from"), tasks),
            from_workspace: reader.reference(item.get("from_workspace"), &workspaces),
            to: reader.required_reference(item, "to", tasks).unwrap_or_default(),
            distance: read_amount(reader, item.get("distance")),
            time: read_ticks(reader, item.get("time")),
        });
    });
    moves
}
