//! Reads a project file: its settings, calendars, resources, tasks and links.

use super::read_planning::{OutlineIds, read_planning, read_settings};
use super::read_site::{read_distance, read_workspaces};
use super::scenarios::read_scenarios;
use super::{ANY_TAG, DEFAULT_HOURS_PER_DAY, FORMAT, WEEKDAYS};
use crate::json::{Field, Ids, Item, Object, Range, Reader, Tree, Value};
use crate::{Document, Reading, schedule};
use model::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

const PROJECT_FIELDS: &[&str] = &[
    "format",
    "version",
    "name",
    "start",
    "calendar",
    "hours_per_day",
    "calendars",
    "congestion",
    "travel",
    "distance",
    "workspaces",
    "resources",
    "tasks",
    "links",
    "incompatible",
    "data_date",
    "finish_by",
    "frozen_until",
    "conventions",
    "codes",
    "summaries",
    "setup",
    "import",
    "schedule",
    "scenarios",
    "$schema",
];
const RESOURCE_FIELDS: &[&str] = &[
    "id",
    "name",
    "kind",
    "capacity",
    "stated_capacity",
    "limit_given",
    "unit_volume",
    "unit_area",
    "trade",
    "speed",
    "setup",
    "depots",
    "distance",
];
/// Those from `parent` on are a task's [`Planning`].
const TASK_FIELDS: &[&str] = &[
    "id",
    "name",
    "duration",
    "workspace",
    "calendar",
    "fill",
    "tags",
    "not_before",
    "pinned",
    "deadline",
    "needs",
    "parent",
    "kind",
    "codes",
    "constraints",
    "as_late_as_possible",
    "delay",
    "frozen",
    "progress",
    "baseline",
    "priority",
    "notes",
    "imported_id",
];
const FIRST_PLANNING_FIELD: usize = 11;

/// The project so far, and the ids that later items may refer to.
struct Draft<'t> {
    project: Project,
    calendars: Ids<CalendarId>,
    workspaces: Ids<WorkspaceId>,
    resources: Ids<ResourceId>,
    tasks: Ids<TaskId>,
    tags: FxHashMap<Cow<'t, str>, TagId>,
    outline: OutlineIds,
    /// Whether the project's own distance could be read.
    has_distance: bool,
    /// Whether its start and calendars could be read. If not, pins cannot be judged.
    has_time: bool,
}

pub fn read(text: &str) -> Result<Reading, Fault> {
    let tree = Tree::parse(text)?;
    let mut reading = read_value(tree.root())?;
    read_scenarios(tree.root(), &mut reading.document);
    Ok(reading)
}

pub(super) fn read_value(file: Value) -> Result<Reading, Fault> {
    let mut reader = Reader::new("The file", Timescale::Undated);
    reader.header(file, FORMAT, "Open a project file; a schedule file can only be checked against its project")?;
    let count = |list| file.get(list).and_then(|list| list.count()).unwrap_or(0);
    limits::TASKS.check(count("tasks"))?;
    limits::WORKSPACES.check(count("workspaces"))?;
    limits::LINKS.check(count("links"))?;

    reader.item = Item::Whole("The project");
    let mut draft = Draft {
        project: Project {
            tasks: IdVec::with_capacity(count("tasks")),
            links: IdVec::with_capacity(count("links")),
            ..Project::default()
        },
        calendars: Ids::new("calendar", 0),
        workspaces: Ids::new("workspace", count("workspaces")),
        resources: Ids::new("resource", 0),
        tasks: Ids::new("task", count("tasks")),
        tags: FxHashMap::default(),
        outline: OutlineIds::default(),
        has_distance: true,
        has_time: true,
    };
    let mut schedule = None;
    if let Some(root) = reader.object(Field { name: "project", value: file }, PROJECT_FIELDS) {
        draft.read_all(&mut reader, root);
        if let Some(saved) = root.get("schedule").filter(|_| reader.faults.is_empty()) {
            // The project may have been edited since; that must not lock it.
            match schedule::read_value(saved.value, &draft.project) {
                Ok(saved) => schedule = Some(saved),
                Err(faults) => reader.warnings.push(format!("The saved schedule was left out. {}", faults.listed[0])),
            }
        }
    }
    let document = Document { project: draft.project, schedule, warnings: reader.warnings, ..Document::default() };
    Ok(Reading { document, faults: reader.faults })
}

impl<'t> Draft<'t> {
    fn read_all(&mut self, reader: &mut Reader<'t>, root: Object<'t>) {
        self.read_time(reader, root);
        self.project.name = reader.text(root.get("name")).map(Cow::into_owned);
        self.project.congestion = reader.keyword(root.get("congestion")).unwrap_or_default();
        self.project.travel = reader.keyword(root.get("travel")).unwrap_or_default();
        self.project.workspaces = read_workspaces(reader, root.get("workspaces"), &mut self.workspaces);
        if let Some(field) = root.get("distance") {
            let distance = read_distance(reader, field, &self.project.workspaces, &self.workspaces);
            self.has_distance = distance.is_some();
            self.project.distance = distance.unwrap_or_default();
        }
        reader
            .each(root.get("resources"), "Resource", RESOURCE_FIELDS, |reader, item| self.read_resource(reader, item));
        read_settings(reader, root, &mut self.project);
        self.outline = OutlineIds::read(reader, root, &mut self.project);
        reader.each(root.get("tasks"), "Task", TASK_FIELDS, |reader, item| self.read_task(reader, item));
        reader.each(root.get("links"), "Link", &["from", "to", "type", "lag", "calendar"], |reader, item| {
            self.read_link(reader, item);
        });
        self.read_incompatible(reader, root.get("incompatible"));
        self.project.setup =
            root.get("setup").and_then(|field| super::setup::read(reader, field, &self.workspaces)).unwrap_or_default();
    }

    fn read_time(&mut self, reader: &mut Reader<'t>, root: Object<'t>) {
        let faults_before = reader.faults.count();
        let hours_per_day = root.get("hours_per_day").and_then(|field| match field.value.number() {
            Some(hours) if hours > 0.0 && hours <= 24.0 => Some(hours),
            _ => reader.expect(field, "a number above 0 and at most 24"),
        });
        let start = root.get("start").and_then(|start| reader.civil_instant(start));
        if root.get("start").is_some() || root.has_slip_for("start") {
            // A start that cannot be read still makes the project dated, or every duration would be a fault too.
            let start = start.unwrap_or(Day(20_000).midnight());
            reader.timescale =
                Timescale::Dated { start, hours_per_day: hours_per_day.unwrap_or(DEFAULT_HOURS_PER_DAY) };
        } else if root.get("calendars").is_some_and(|calendars| calendars.value.count() != Some(0)) {
            let remedy = "Add a \"start\" such as \"2027-03-01T08:00\", or remove the calendars";
            reader.refuse(Code::Calendar, "it has calendars, but no \"start\" to count them from", remedy);
        } else if hours_per_day.is_some() {
            reader.warnings.push("\"hours_per_day\" was ignored, because the project has no \"start\".".into());
        }
        self.project.timescale = reader.timescale;
        reader.each(root.get("calendars"), "Calendar", &["id", "name", "week", "exceptions"], |reader, item| {
            self.read_calendar(reader, item);
        });
        self.project.calendar = reader.reference(root.get("calendar"), &self.calendars);
        self.has_time = reader.faults.count() == faults_before && start.is_some() == reader.timescale.is_dated();
    }

    fn read_calendar(&mut self, reader: &mut Reader<'t>, item: Object<'t>) {
        let id = reader.new_id(item, &mut self.calendars, CalendarId::new(self.project.calendars.len()));
        let name = reader.text(item.get("name")).map(Cow::into_owned);
        let faults_before = reader.faults.count();
        let days = reader.required(item, "week").and_then(|week| reader.object(week, &WEEKDAYS));
        let week = WEEKDAYS.map(|day| reader.shifts(days.and_then(|days| days.get(day))));
        let week = if reader.faults.count() == faults_before { week } else { Calendar::office().week };
        let exceptions =
            reader.list(item.get("exceptions")).filter_map(|field| read_exception(reader, field)).collect();
        self.project.calendars.push(Calendar { id, name, week, exceptions });
    }

    fn read_resource(&mut self, reader: &mut Reader<'t>, item: Object<'t>) {
        let id = reader.new_id(item, &mut self.resources, ResourceId::new(self.project.resources.len()));
        let faults_before = reader.faults.count();
        let capacity = reader.required(item, "capacity");
        let mut resource = Resource {
            id,
            name: reader.text(item.get("name")).map(Cow::into_owned),
            kind: reader.keyword(item.get("kind")).unwrap_or_default(),
            capacity: reader.number(capacity, Range::NotNegative).unwrap_or(limits::MAGNITUDE),
            stated_capacity: reader.number(item.get("stated_capacity"), Range::NotNegative),
            is_limit_given: reader.flag(item.get("limit_given")),
            unit_volume: reader.number(item.get("unit_volume"), Range::NotNegative).unwrap_or(0.0),
            unit_area: reader.number(item.get("unit_area"), Range::NotNegative).unwrap_or(0.0),
            trade: reader.text(item.get("trade")).map(Cow::into_owned),
            speeds: item.get("speed").map_or_else(Vec::new, |field| read_speeds(reader, field)),
            setup: reader.work(item.get("setup"), Range::NotNegative).unwrap_or_default(),
            depots: reader.list(item.get("depots")).filter_map(|field| self.read_depot(reader, field)).collect(),
            distance: (item.get("distance"))
                .and_then(|field| read_distance(reader, field, &self.project.workspaces, &self.workspaces)),
        };
        if reader.faults.count() > faults_before || (!self.has_distance && resource.distance.is_none()) {
            // Half a description of its travel would only raise false faults.
            (resource.speeds, resource.depots) = (Vec::new(), Vec::new());
        } else if !resource.travels() && ["setup", "depots", "distance"].iter().any(|name| item.get(name).is_some()) {
            let id = quoted(&resource.id);
            reader
                .warnings
                .push(format!("Resource {id} has no \"speed\", so its set-up, depots and distance have no effect."));
        }
        self.project.resources.push(resource);
    }

    fn read_depot(&self, reader: &mut Reader<'t>, field: Field<'t>) -> Option<Depot> {
        let depot = reader.object(field, &["workspace", "units"])?;
        let workspace = reader.required_reference(depot, "workspace", &self.workspaces);
        let units = reader.required(depot, "units");
        Some(Depot { units: reader.number(units, Range::NotNegative)?, workspace: workspace? })
    }

    // Out of line: browsers optimise a function only between its calls, and the caller runs once.
    #[inline(never)]
    fn read_task(&mut self, reader: &mut Reader<'t>, item: Object<'t>) {
        let id = reader.new_id(item, &mut self.tasks, TaskId::new(self.project.tasks.len()));
        let duration = reader.required(item, "duration");
        let mut task = Task {
            id,
            name: reader.text(item.get("name")).map(Cow::into_owned),
            duration: reader.work(duration, Range::NotNegative).unwrap_or(WorkTime::TICK),
            workspace: reader.reference(item.get("workspace"), &self.workspaces),
            calendar: reader.reference(item.get("calendar"), &self.calendars),
            fill: reader.number(item.get("fill"), Range::NotNegative).unwrap_or(0.0),
            tags: reader.list(item.get("tags")).filter_map(|tag| Some(self.tag(reader.text(Some(tag))?))).collect(),
            not_before: reader.instant_in_horizon(item.get("not_before")),
            pinned: reader.instant_in_horizon(item.get("pinned")),
            deadline: reader.deadline(item.get("deadline")),
            needs: Vec::with_capacity(item.get("needs").and_then(|needs| needs.value.count()).unwrap_or(0)),
            planning: SparsePlanning::default(),
        };
        if item.has_any_but(&TASK_FIELDS[..FIRST_PLANNING_FIELD]) {
            task.planning = read_planning(reader, item, task.duration, &self.outline).into();
        }
        if self.outline.summaries.get(&task.id).is_some() {
            reader.refuse(Code::RepeatedId, "a summary has the same id", "Give each its own id");
        }
        if item.get("calendar").is_some() && task.calendar.is_none() {
            // On the wrong calendar it would seem to contradict pins.
            (task.pinned, task.duration) = (None, task.duration.min(WorkTime::TICK));
        }
        task.pinned = task.pinned.filter(|_| self.has_time);
        task.needs.extend(reader.list(item.get("needs")).filter_map(|field| self.read_need(reader, field)));
        if task.fill > 0.0 && item.get("workspace").is_none() {
            reader.warnings.push(format!("Task {} has a \"fill\" but no workspace to fill.", quoted(&task.id)));
        }
        self.project.tasks.push(task);
    }

    fn read_need(&self, reader: &mut Reader<'t>, field: Field<'t>) -> Option<Need> {
        let need = reader.object(field, &["resource", "units", "workspace", "presence"])?;
        let resource = reader.required_reference(need, "resource", &self.resources);
        let units = reader.number(need.get("units"), Range::NotNegative).unwrap_or(1.0);
        let workspace = reader.reference(need.get("workspace"), &self.workspaces);
        let presence = reader.number(need.get("presence"), Range::Share).unwrap_or(1.0);
        Some(Need { resource: resource?, units, workspace, presence })
    }

    fn read_link(&mut self, reader: &mut Reader<'t>, item: Object<'t>) {
        let faults_before = reader.faults.count();
        let ends = ["from", "to"].map(|end| {
            let summary = item
                .get(end)
                .filter(|_| !self.project.summaries.is_empty())
                .and_then(|field| self.outline.summary(field));
            summary.map(Node::Summary).or_else(|| reader.required_reference(item, end, &self.tasks).map(Node::Task))
        });
        let kind = reader.keyword(item.get("type")).unwrap_or_default();
        let percent =
            item.get("lag").and_then(|lag| lag.value.text()?.trim().strip_suffix('%')?.trim().parse::<i16>().ok());
        let lag = match (percent, ends[0]) {
            (Some(percent), Some(Node::Task(from))) => Link::lag_of(percent, self.project.tasks[from].duration),
            _ => reader.work(item.get("lag"), Range::Any).unwrap_or_default(),
        };
        let calendar = reader.reference(item.get("calendar"), &self.calendars);
        if let [Some(from), Some(to)] = ends
            && reader.faults.count() == faults_before
        {
            self.project.add_link(SummaryLink { from, to, kind, lag, calendar }, percent);
        }
    }

    fn read_incompatible(&mut self, reader: &mut Reader<'t>, field: Option<Field<'t>>) {
        for pair in reader.list(field) {
            let pair = reader.tuple(pair, "pairs of tags, such as [[\"wet\", \"*\"]]");
            let Some([Some(a), Some(b)]) = pair.map(|pair| pair.map(|tag| reader.text(Some(tag)))) else { continue };
            let pair = [a, b].map(|tag| {
                if tag != ANY_TAG && !self.tags.contains_key(&tag) {
                    reader
                        .warnings
                        .push(format!("No task has the tag {}, which \"incompatible\" names.", quoted(&tag)));
                }
                (tag != ANY_TAG).then(|| self.tag(tag))
            });
            self.project.incompatible.push(pair);
        }
    }

    fn tag(&mut self, name: Cow<'t, str>) -> TagId {
        *self.tags.entry(name).or_insert_with_key(|name| self.project.tags.push(name.to_string()))
    }
}

fn read_exception<'t>(reader: &mut Reader<'t>, field: Field<'t>) -> Option<CalendarException> {
    let exception = reader.object(field, &["from", "to", "hours"])?;
    let from = reader.required(exception, "from");
    let (from, to, hours) = (reader.day(from), reader.day(exception.get("to")), reader.shifts(exception.get("hours")));
    let (from, to) = (from?, to.or(from)?);
    if to < from {
        let cause = format!("an exception runs from {} back to {}", from.date(), to.date());
        reader.refuse(Code::Calendar, cause, "Swap its \"from\" and \"to\"");
    }
    Some(CalendarException { from, to, hours })
}

fn read_speeds<'t>(reader: &mut Reader<'t>, field: Field<'t>) -> Vec<f64> {
    match field.value.count() {
        Some(1..) => reader.list(Some(field)).filter_map(|speed| reader.number(Some(speed), Range::Positive)).collect(),
        _ => reader.number(Some(field), Range::Positive).into_iter().collect(),
    }
}
