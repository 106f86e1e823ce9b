//! The fields of the project itself: its settings, and its lists of items.

use super::column::{DATE_HINT, Field, column};
use super::descriptor::{Described, Fields, Member, THE_REST, descriptors};
use super::json::{ObjectReader, ObjectWriter, put_items};
use super::link::{read_links, write_links};
use super::resource::{RESOURCE, read_resources};
use super::summary::{SUMMARY, read_summaries};
use super::task::{TASK, read_tasks};
use super::workspace::{WORKSPACE, read_workspaces};
use crate::json::write::{Number, Writer, list, unless};
use crate::json::{JsonField, Reader, Subject, VERSION, Value};
use crate::project::context::{Attachments, ProjectReader, ProjectWriter};
use crate::project::parts::codes::{read_code_types, write_code_types};
use crate::project::parts::distance::{DistanceObject, read_distance, read_unused_distance};
use crate::project::parts::time::{DEFAULT_HOURS_PER_DAY, calendar_object, read_time};
use crate::project::parts::{import, setup, update};
use crate::schedule::schedule_object;
use model::*;
use std::io;

pub const FORMAT: &str = "elbowroom-project";
/// In `incompatible`, this is the tag of every task.
const ANY_TAG: &str = "*";

const DESCRIBED: Described<Project> = descriptors! {
    for Project;
    // A file has the tags within its tasks, the code types within "codes", and the summaries' links within "links".
    Project in (project) except [tags, code_types, summary_links] {
        _: read_apart("format", |out, _| out.put(FORMAT)).required(),
        _: read_apart("version", |out, _| out.put(VERSION)).required(),
        name: plain("name"),
        timescale: read_apart("start", write_start)
            .defined_as("dateTime")
            .about("With a start the project is dated and a tick is a minute; without one, times are whole periods.")
            .columns(&[column("Start", DATE_HINT).named(Field::ProjectStart)]),
        calendar: read_apart("calendar", |out, project| out.put_calendar(project.calendar))
            .defined_as("id")
            .about("The default is Monday to Friday, 08:00-12:00 and 13:00-17:00.")
            .columns(&[column("Calendar", "Name one of the calendars").named(Field::MainCalendar)]),
        _: read_apart("hours_per_day", write_hours_per_day).about("The hours in a duration of \"1d\".").columns(&[
            column("Hours in a day", "Type the hours that a duration of 1d stands for, up to 24")
                .named(Field::HoursPerDay),
        ]),
        calendars: read_apart("calendars", |out, project| out.put_some(list(&project.calendars, calendar_object))),
        congestion: plain("congestion").always_written(),
        travel: plain("travel").always_written(),
        travel_allowance: plain("travel_allowance")
            .about("A move that would take no longer than this takes no time.")
            .columns(&[column("Travel allowance", "Type a duration such as 1h: a move that takes no longer delays nothing")]),
        starts: plain("starts")
            .about("Whether a task may start at any time, or only when a shift or a day opens.")
            .columns(&[column("Tasks start", "Type any, shift or day: at any time, or only as a shift or a day begins")]),
        deadline: plain("deadline").end_of_day().about("Working time past this counts as lateness.").columns(&[
            column("Project deadline", "Type the date by which Optimise is to get all the work done")
                .named(Field::ProjectDeadline),
        ]),
        criteria: own("objective", read_criteria, write_criteria)
            .about("Each figure breaks the ties of the one before. Lateness, makespan and distance follow, if left out.")
            .columns(&[
                column("Objective", "List any of lateness, makespan, peak, idle and distance, the most important first")
                    .named(Field::Objective),
            ]),
        tolerance: plain("tolerance")
            .about("Makespans within this percentage of the shortest found count as a tie.")
            .columns(&[column("Tolerance, in %", "Type by how many percent the finish may exceed the earliest one found")]),
        distance: own("distance", read_own_distance, |out, project| out.put(DistanceObject(project, &project.distance))),
        unused_distance: own("unused_distance", read_own_unused_distance, write_unused_distance)
            .defined_as("distance")
            .about("A table or routes that are kept while \"distance\" is a norm or a curve."),
        workspaces: own("workspaces", read_workspaces, |out, project| put_items(out, &WORKSPACE, &project.workspaces)),
        resources: own("resources", read_resources, |out, project| put_items(out, &RESOURCE, &project.resources)),
        tasks: own("tasks", read_tasks, |out, project| ObjectWriter::new(&TASK).put_list(out, project.tasks.iter())),
        links: own("links", read_links, write_links),
        incompatible: own("incompatible", read_incompatible, write_incompatible)
            .about("Pairs of tags that never run together in overlapping workspaces; \"*\" is every task.")
            .columns(&[
                column("Kept apart", "List pairs of tags that never share a location, as in hot + dust; wet + *")
                    .named(Field::Incompatible),
            ]),
        data_date: plain("data_date")
            .columns(&[column("Data date", "Type the date up to which progress is recorded").named(Field::DataDate)]),
        finish_by: plain("finish_by").end_of_day().about("Late dates count back from here.").columns(&[
            column("Must finish by", "Type the date that unlevelled float counts back from").named(Field::FinishBy),
        ]),
        frozen_until: plain("frozen_until").about("No task starts before this, unless it is pinned.").columns(&[
            column("Frozen before", "Type a date: what starts before it stays where it is, and nothing moves in")
                .named(Field::FrozenUntil),
        ]),
        progress_update: read_apart("progress_update", write_progress_update),
        conventions: own("conventions", read_conventions, write_conventions),
        codes: own("codes", read_code_types, write_code_types),
        summaries: own("summaries", read_summaries, |out, project| put_items(out, &SUMMARY, &project.summaries)),
        setup: own("setup", read_setup, |out, project| out.put_some(setup::write(project)))
            .about("Decisions that are applied to the schedule's next update."),
        import: own("import", read_import, |out, project| out.put_some(project.import.as_ref().map(import::write))),
        _: read_apart("schedule", write_schedule),
        _: read_apart("unlevelled", |out, _| out.put_some(unless(out.attachments.is_unlevelled, false))),
        _: read_apart("scenarios", write_scenarios),
        _: read_apart("$schema", |_, _| Ok(())).defined_as("text"),
    }
};

/// An item is read after those that it can refer to. The settings are written before the long lists.
#[rustfmt::skip]
pub static PROJECT: Fields<Project> = DESCRIBED
    .fields()
    .read_in_order(&[
        "name", "congestion", "travel", "workspaces", "distance", "unused_distance", "resources",
        THE_REST,
        "import", "codes", "summaries", "tasks", "links", "incompatible", "setup",
    ])
    .written_in_order(&[
        THE_REST,
        "calendars", "congestion", "travel", "distance", "unused_distance", "workspaces", "resources", "codes",
        "summaries", "tasks", "links", "incompatible", "setup", "schedule", "progress_update", "scenarios", "import",
    ]);

/// Every member of a project, for undo to compare. It compares the items of the lists whole.
pub static PROJECT_MEMBERS: &[Member<Project>] = DESCRIBED.members;

pub static CONVENTIONS: Fields<Conventions> = descriptors! {
    for Conventions;
    Conventions in (conventions) {
        tool: plain("tool").always_written(),
        out_of_sequence: plain("out_of_sequence").always_written(),
        is_out_of_sequence_given: plain("out_of_sequence_given").about("The user chose that rule, so an update keeps it."),
        fixed_dates: plain("fixed_dates").always_written(),
        lag_from_actual_start: plain("lag_from_actual_start"),
        ignores_future_actuals: plain("ignores_future_actuals"),
        open_ends_critical: plain("open_ends_critical"),
    }
}
.fields();

/// Reads a project without its schedule and its scenarios. The reader that is returned has the faults and warnings.
pub fn read_project(file: Value<'_>) -> Result<(Project, Reader<'_>), Fault> {
    let mut json = Reader::new("The file", Timescale::Undated);
    json.header(file, FORMAT, "Open a project file; a schedule file can only be checked against its project")?;
    let count = |key| file.get(key).and_then(Value::count).unwrap_or(0);
    limits::TASKS.check(count("tasks"))?;
    limits::WORKSPACES.check(count("workspaces"))?;
    limits::LINKS.check(count("links"))?;

    json.subject = Subject::Whole("The project");
    let mut reader = ProjectReader::new(json, count("tasks"), count("workspaces"));
    let mut project = Project::default();
    let mut fields = ObjectReader::new(&PROJECT);
    if let Some(root) = fields.open(&mut reader.json, JsonField { name: "project", value: file }) {
        read_time(&mut reader, root, &mut project);
        fields.read(&mut reader, &mut project);
    }
    project.tags = reader.tags;
    project.workspaces = reader.workspaces;
    Ok((project, reader.json))
}

pub fn write_project_object(json: &mut Writer, project: &Project, attachments: Attachments) -> io::Result<()> {
    ObjectWriter::new(&PROJECT).write(&mut ProjectWriter { json, project, attachments, key: "" }, project)
}

fn write_start(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    let Timescale::Dated { start, .. } = project.timescale else { return Ok(()) };
    out.put(start.iso_text())
}

fn write_hours_per_day(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    let Timescale::Dated { hours_per_day, .. } = project.timescale else { return Ok(()) };
    out.put_some(unless(hours_per_day, DEFAULT_HOURS_PER_DAY).map(Number))
}

fn read_own_distance<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    let distance = read_distance(&mut reader.json, field, &reader.workspaces, &reader.workspace_ids);
    reader.has_distance = distance.is_some();
    project.distance = distance.unwrap_or_default();
}

fn read_own_unused_distance<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    project.unused_distance = read_unused_distance(reader, field, Some(&project.distance));
}

fn write_unused_distance(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    out.put_some(project.unused_distance.as_ref().map(|distance| DistanceObject(project, distance)))
}

fn read_criteria<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    for word in reader.json.list(Some(field)) {
        project.criteria.extend(reader.json.keyword::<Criterion>(Some(word)));
    }
}

fn write_criteria(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    out.put_some(list(&project.criteria, |criterion| criterion.word()))
}

fn read_incompatible<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    for pair in reader.json.list(Some(field)) {
        let Some(pair) = reader.json.tuple(pair, "pairs of tags, such as [[\"wet\", \"*\"]]") else { continue };
        let [Some(a), Some(b)] = pair.map(|tag| reader.json.text(Some(tag))) else { continue };
        project.incompatible.push([a, b].map(|tag| {
            if tag == ANY_TAG {
                return None;
            }
            if !reader.has_tag(&tag) {
                let warning = format!("No task has the tag {}, which \"incompatible\" names.", quoted(&tag));
                reader.json.warnings.push(warning);
            }
            Some(reader.tag(tag))
        }));
    }
}

fn write_incompatible(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    let name = |tag: Option<TagId>| tag.map_or(ANY_TAG, |tag| &project.tags[tag]);
    out.put_some(list(&project.incompatible, |pair| pair.map(name)))
}

fn read_conventions<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    let mut fields = ObjectReader::new(&CONVENTIONS);
    if fields.open(&mut reader.json, field).is_some() {
        fields.read(reader, &mut project.conventions);
    }
}

fn write_conventions(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    if project.conventions == Conventions::default() {
        return Ok(());
    }
    out.json.key(out.key)?;
    ObjectWriter::new(&CONVENTIONS).write(out, &project.conventions)
}

fn read_setup<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    project.setup = setup::read(&mut reader.json, field, &reader.workspace_ids).unwrap_or_default();
}

fn read_import<'t>(reader: &mut ProjectReader<'t>, field: JsonField<'t>, project: &mut Project) {
    project.import = import::read(&mut reader.json, field);
}

fn write_schedule(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    out.put_some(out.attachments.schedule.map(|schedule| schedule_object(project, schedule)))
}

fn write_progress_update(out: &mut ProjectWriter, project: &Project) -> io::Result<()> {
    let Some(open) = &project.progress_update else { return Ok(()) };
    out.json.key(out.key)?;
    out.json.begin_object()?;
    update::write_entries(out, open)?;
    out.json.key("forecast")?;
    let Forecast { project, schedule } = &open.forecast;
    write_project_object(out.json, project, Attachments { schedule: Some(schedule), ..Attachments::default() })?;
    out.json.end_object()
}

/// Each scenario holds a whole project.
fn write_scenarios(out: &mut ProjectWriter, _: &Project) -> io::Result<()> {
    if out.attachments.scenarios.is_empty() {
        return Ok(());
    }
    let json = &mut *out.json;
    json.key(out.key)?;
    json.begin_list()?;
    for scenario in out.attachments.scenarios {
        json.item()?;
        json.begin_object()?;
        json.key("name")?;
        json.value(&scenario.name)?;
        json.key("project")?;
        let attachments = Attachments { schedule: scenario.schedule.as_deref(), ..Attachments::default() };
        write_project_object(json, &scenario.project, attachments)?;
        if let Some(changes) = &scenario.changes {
            json.key("changes")?;
            json.value(&serde_json::from_str::<serde_json::Value>(changes)?)?;
        }
        json.end_object()?;
    }
    json.end_list()
}
