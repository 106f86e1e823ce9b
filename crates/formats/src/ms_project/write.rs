//! Writes MS Project XML. The elements stand in the order in which MS Project writes them.

use super::carried::{self, Carried, Key, OF_RESOURCES};
use super::numbers::{CONSTRAINTS, DAYS, ELAPSED_DAYS, ELAPSED_PERCENT, LINK_KINDS, PERCENT, is_elapsed, text_fields};
use super::write_calendar::{put_calendar, time};
use crate::importer::Names;
use crate::xml::{XmlWriter, stamp};
use model::*;
use planning::{Dates, Handover};
use rustc_hash::FxHashMap;

const NOBODY: i64 = -65535;

struct MsProjectWriter<'a> {
    project: &'a Project,
    dates: &'a Dates,
    clocks: Clocks,
    carried: Carried<'a>,
    rows: Vec<(Node, usize)>,
    uids: FxHashMap<Node, usize>,
    /// The ids could not be the UIDs, so they go into the last text field that is used.
    has_foreign_ids: bool,
    /// The spans of the summaries: as shown, early and late.
    rolled_up: [IdVec<SummaryId, Option<Span>>; 3],
}

pub fn write(whole: &Project, handover: &mut Handover) -> Result<Vec<u8>, Fault> {
    let kept = carried::parse(whole)?;
    let Handover { project, dates, notes } = handover;
    let project = &*project;
    let rows = project.outline();
    let as_uid = |node: Node| {
        project.id_of(node).parse::<i32>().ok().filter(|&uid| uid > 0 && uid.to_string() == project.id_of(node))
    };
    let has_foreign_ids = rows.iter().any(|row| as_uid(row.0).is_none());
    let uid = |(nth, &(node, _)): (usize, &(Node, usize))| match as_uid(node) {
        Some(uid) if !has_foreign_ids => (node, uid as usize),
        _ => (node, nth + 1),
    };
    for name in project.code_types.iter().skip(text_fields().count() - 1) {
        notes.about(NoteKind::LeftOut, "MS Project has too few text fields for these activity codes", name);
    }
    let writer = MsProjectWriter {
        project,
        dates,
        clocks: Clocks::new(project),
        carried: Carried::new(project, kept.as_ref()),
        uids: rows.iter().enumerate().map(uid).collect(),
        rolled_up: [&dates.planned, &dates.early, &dates.late]
            .map(|spans| project.rolled_up(|task| Some(project.tasks[task].whole_span(spans[task])))),
        rows,
        has_foreign_ids,
    };
    Ok(XmlWriter::document("Project", "xmlns=\"http://schemas.microsoft.com/project\"", |out| {
        writer.settings(out);
        out.group("Calendars", |out| {
            for (id, calendar) in project.calendars.entries() {
                if !calendar.is_elapsed() || Some(id) == project.calendar {
                    put_calendar(out, id, calendar);
                }
            }
        });
        out.group("Tasks", |out| writer.tasks(out));
        out.group("Resources", |out| writer.resources(out));
        out.group("Assignments", |out| writer.assignments(out));
    }))
}

fn duration(minutes: f64) -> String {
    let seconds = (minutes * 60.0).round() as i64;
    format!("PT{}H{}M{}S", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

impl MsProjectWriter<'_> {
    /// Each text field that is used: its `FieldID`, its number, and its code type unless it holds the ids.
    fn fields(&self) -> impl Iterator<Item = (i64, usize, Option<CodeTypeId>)> {
        let types = self.project.code_types.ids().take(text_fields().count() - 1).map(Some);
        text_fields()
            .zip(1..)
            .zip(types.chain(self.has_foreign_ids.then_some(None)))
            .map(|((id, number), of_type)| (id, number, of_type))
    }

    fn settings(&self, out: &mut XmlWriter) {
        let project = self.project;
        let calendar = self.project.main_calendar();
        let day = project.timescale.ticks_per_day().round();
        let shifts = calendar.week.iter().find(|shifts| !shifts.is_empty());
        let finish = self.dates.planned.iter().map(|span| span.finish).fold(project.timescale.origin(), Instant::max);
        out.put("SaveVersion", 14);
        out.put_any("Name", project.name.as_ref());
        out.put_any("Title", project.name.as_ref());
        out.put("ScheduleFromStart", u8::from(project.finish_by.is_none()));
        out.put("StartDate", stamp(project.timescale.origin()));
        out.put("FinishDate", stamp(project.finish_by.unwrap_or(finish)));
        out.put_any("CalendarUID", project.calendar.map(|calendar| calendar.index() + 1));
        out.put_any("DefaultStartTime", shifts.and_then(|shifts| shifts.first()).map(|shift| time(shift.opens)));
        out.put_any("DefaultFinishTime", shifts.and_then(|shifts| shifts.last()).map(|shift| time(shift.closes)));
        out.put("MinutesPerDay", day);
        out.put("MinutesPerWeek", day * calendar.week.iter().filter(|shifts| !shifts.is_empty()).count().max(1) as f64);
        out.put("DaysPerMonth", 20);
        out.put("DurationFormat", DAYS);
        out.put("WorkFormat", 2);
        out.put(
            "HonorConstraints",
            u8::from(
                project
                    .tasks
                    .iter()
                    .flat_map(|task| &task.planning.constraints)
                    .any(|constraint| constraint.is_mandatory),
            ),
        );
        out.put("MultipleCriticalPaths", u8::from(project.conventions.open_ends_critical));
        out.put("SplitsInProgressTasks", u8::from(project.conventions.out_of_sequence != OutOfSequence::Override));
        out.put_any("StatusDate", project.data_date.map(stamp));
        out.put("NewTasksAreManual", 0);
        out.group("ExtendedAttributes", |out| {
            for (id, number, of_type) in self.fields() {
                out.group("ExtendedAttribute", |out| {
                    out.put("FieldID", id);
                    out.put("FieldName", format_args!("Text{number}"));
                    out.put("Alias", of_type.map_or("Activity ID", |of_type| &project.code_types[of_type]));
                });
            }
        });
    }

    fn tasks(&self, out: &mut XmlWriter) {
        let mut links = FxHashMap::<Node, Vec<_>>::default();
        self.project.all_links().for_each(|link| links.entry(link.0.to).or_default().push(link));
        let mut numbers = Vec::<usize>::new();
        for (nth, &(node, depth)) in self.rows.iter().enumerate() {
            numbers.resize(depth + 1, 0);
            numbers[depth] += 1;
            let number = numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
            out.group("Task", |out| {
                out.put("UID", self.uids[&node]);
                out.put("ID", nth + 1);
                let put_place = |out: &mut XmlWriter| {
                    out.put("IsNull", 0);
                    out.put_any("Contact", self.carried.get(Key::Row(node), "Contact"));
                    out.put("WBS", self.carried.get(Key::Row(node), "WBS").unwrap_or(&number));
                    out.put("OutlineNumber", &number);
                    out.put("OutlineLevel", depth + 1);
                };
                match node {
                    Node::Task(task) => self.task(out, task, put_place),
                    Node::Summary(summary) => self.summary(out, summary, put_place),
                }
                for &(link, percent) in links.get(&node).into_iter().flatten() {
                    self.link(out, link, percent);
                }
                let codes =
                    if let Node::Task(task) = node { &self.project.tasks[task].planning.codes[..] } else { &[] };
                for (id, _, of_type) in self.fields() {
                    let code = |of_type| {
                        codes
                            .iter()
                            .map(|&code| &self.project.codes[code])
                            .find(|code| code.of_type == of_type)
                            .map(|code| code.value.as_str())
                    };
                    if let Some(value) = of_type.map_or(Some(self.project.id_of(node)), code) {
                        out.group("ExtendedAttribute", |out| {
                            out.put("FieldID", id);
                            out.put("Value", value);
                        });
                    }
                }
            });
        }
    }

    fn summary(&self, out: &mut XmlWriter, id: SummaryId, put_place: impl Fn(&mut XmlWriter)) {
        let summary = &self.project.summaries[id];
        let [span, early, late] = self.rolled_up.each_ref().map(|spans| spans[id].unwrap_or_default());
        out.put("Name", summary.label());
        out.put("Active", 1);
        out.put("Manual", 0);
        out.put("Type", 1);
        put_place(out);
        put_span(out, "", span);
        out.put("Duration", duration(self.clocks.of(None).between(span.start, span.finish).0 as f64));
        out.put("DurationFormat", DAYS);
        out.put("Milestone", 0);
        out.put("Summary", 1);
        put_span(out, "Early", early);
        put_span(out, "Late", late);
        out.put("ConstraintType", if summary.not_before.is_some() { 4 } else { 0 });
        out.put("CalendarUID", -1);
        out.put_any("ConstraintDate", summary.not_before.map(stamp));
        out.put_any("Deadline", summary.deadline.map(stamp));
    }

    /// The minutes of its duration that are done, and those that remain.
    fn progress(task: &Task) -> [f64; 2] {
        let left = if task.planning.actuals.is_some() { task.work_left() } else { task.duration };
        [(task.duration - left).0.max(0) as f64, left.0 as f64]
    }

    fn percent_done(task: &Task) -> f64 {
        let [done, left] = Self::progress(task);
        if task.planning.is_done() { 100.0 } else { (100.0 * done / (done + left).max(1.0)).round().min(99.0) }
    }

    fn task(&self, out: &mut XmlWriter, id: TaskId, put_place: impl Fn(&mut XmlWriter)) {
        let project = self.project;
        let task = &self.project.tasks[id];
        let planned = self.dates.planned[id];
        let planning = &task.planning;
        let [done, left] = Self::progress(task);
        let actuals = task.planning.actuals;
        let is_in_elapsed_time = task.calendar.is_some_and(|own| project.calendars[own].is_elapsed());
        let carried = |field| self.carried.get(Key::Row(Node::Task(id)), field);
        let share = |need: &Need| self.carried.share(id, need.resource);
        let constraint = planning
            .constraints
            .first()
            .copied()
            .or(task.not_before.map(|date| Constraint::new(ConstraintKind::StartFrom, date)));
        let is_manual = constraint.is_some_and(|constraint| constraint.kind == ConstraintKind::Manual);
        let number = constraint.and_then(|constraint| CONSTRAINTS.iter().position(|&kind| kind == constraint.kind));
        let crews = task
            .needs
            .iter()
            .filter(|need| project.resources[need.resource].kind != ResourceKind::Material)
            .fold(0.0, |sum, need| sum + need.units * share(need).unwrap_or(1.0));
        out.put("Name", task.label());
        out.put("Active", u8::from(planning.role != Role::Inactive));
        out.put("Manual", u8::from(is_manual));
        // A fixed duration does not follow from the work.
        let has_partial_work = task.needs.iter().any(|need| share(need).is_some());
        out.put("Type", if has_partial_work { "1" } else { carried("Type").unwrap_or("1") });
        put_place(out);
        out.put("Priority", planning.priority.unwrap_or(500));
        put_span(out, "", task.whole_span(planned));
        out.put("Duration", duration(done + left));
        if is_manual {
            put_span(out, "Manual", task.whole_span(planned));
            out.put("ManualDuration", duration(done + left));
        }
        let format = carried("DurationFormat")
            .and_then(|text| text.parse().ok())
            .filter(|&format| is_elapsed(format) == is_in_elapsed_time);
        out.put("DurationFormat", format.unwrap_or(if is_in_elapsed_time { ELAPSED_DAYS } else { DAYS }));
        out.put("Work", duration(crews * (done + left)));
        if let Some(actuals) = actuals.filter(|actuals| actuals.finish.is_none()) {
            out.put(
                "Stop",
                stamp(self.clocks.of(task.calendar).after(actuals.start, WorkTime(done as i64)).min(planned.start)),
            );
            out.put("Resume", stamp(planned.start));
        }
        out.put("EffortDriven", carried("EffortDriven").unwrap_or("0"));
        out.put("Milestone", carried("Milestone").unwrap_or(if task.is_milestone() { "1" } else { "0" }));
        out.put("Summary", 0);
        out.put("Critical", u8::from(self.dates.total_float[id] <= WorkTime::ZERO && !planning.is_done()));
        put_span(out, "Early", self.dates.early[id]);
        put_span(out, "Late", self.dates.late[id]);
        out.put("TotalSlack", self.dates.total_float[id].0 * 10);
        out.put_any("FixedCost", carried("FixedCost"));
        out.put("PercentComplete", Self::percent_done(task));
        out.put_any("ActualStart", actuals.map(|actuals| stamp(actuals.start)));
        out.put_any("ActualFinish", actuals.and_then(|actuals| actuals.finish).map(stamp));
        out.put("ActualDuration", duration(done));
        out.put("ActualWork", duration(crews * done));
        out.put("RemainingDuration", duration(left));
        out.put("RemainingWork", duration(crews * left));
        out.put("ConstraintType", number.map_or(usize::from(planning.as_late_as_possible), |number| number + 2));
        let calendar = if is_in_elapsed_time { None } else { task.calendar };
        out.put("CalendarUID", calendar.map_or(-1, |calendar| calendar.index() as i64 + 1));
        if let (Some(constraint), Some(_)) = (constraint, number) {
            out.put("ConstraintDate", stamp(constraint.date));
        }
        out.put_any("Deadline", task.deadline.map(stamp));
        out.put("LevelingDelay", planning.delay.0 * 10);
        out.put("LevelingDelayFormat", ELAPSED_DAYS);
        out.put("IgnoreResourceCalendar", u8::from(calendar.is_some()));
        out.put_any("Notes", planning.notes.as_ref());
    }

    fn link(&self, out: &mut XmlWriter, link: SummaryLink, percent: Option<i16>) {
        let Some(from) = self.uids.get(&link.from) else { return };
        let is_elapsed = link.calendar.is_some_and(|calendar| self.project.calendars[calendar].never_rests());
        let is_right = |percent: &i16| matches!(link.from, Node::Task(from) if Link::lag_of(*percent, self.project.tasks[from].duration) == link.lag);
        let (lag, formats) = percent
            .filter(is_right)
            .map_or((link.lag.0 * 10, [DAYS, ELAPSED_DAYS]), |percent| (percent.into(), [PERCENT, ELAPSED_PERCENT]));
        out.group("PredecessorLink", |out| {
            out.put("PredecessorUID", from);
            out.put_any("Type", LINK_KINDS.iter().position(|&kind| kind == link.kind));
            out.put("CrossProject", 0);
            out.put("LinkLag", lag);
            out.put("LagFormat", formats[usize::from(is_elapsed)]);
        });
    }

    fn resources(&self, out: &mut XmlWriter) {
        let mut names = Names::default();
        for (id, resource) in self.project.resources.entries() {
            out.group("Resource", |out| {
                out.put("UID", id.index() + 1);
                out.put("ID", id.index() + 1);
                // MS Project refuses a file with any of these in a resource's name.
                out.put(
                    "Name",
                    names.claim(&resource.label().replace([',', ';'], " ").replace('[', "(").replace(']', ")")),
                );
                out.put("Type", u8::from(resource.kind != ResourceKind::Material));
                out.put("IsNull", 0);
                let [before, after] = OF_RESOURCES
                    .map(|fields| fields.iter().map(|&field| (field, self.carried.get(Key::Resource(id), field))));
                before.for_each(|(field, value)| out.put_any(field, value));
                // It has no way to say that there is no limit, and takes a missing one as 100%.
                if resource.kind != ResourceKind::Material {
                    out.put_any("MaxUnits", resource.limit());
                }
                after.for_each(|(field, value)| out.put_any(field, value));
            });
        }
    }

    fn assignments(&self, out: &mut XmlWriter) {
        let mut uid = 0;
        for (id, task) in self.project.tasks.entries() {
            let span = task.whole_span(self.dates.planned[id]);
            let actuals = task.planning.actuals;
            let [done, left] = Self::progress(task);
            // Progress on a task with no resources is lost without an assignment to nobody.
            let nobody = (actuals.is_some() && task.needs.is_empty()).then_some((NOBODY, 1.0, 1.0));
            let needs = task.needs.iter().map(|need| {
                let share = match self.project.resources[need.resource].kind {
                    // A material's quantity stands where the hours would.
                    ResourceKind::Material => 60.0 / (done + left).max(1.0),
                    _ => self.carried.share(id, need.resource).unwrap_or(1.0),
                };
                (need.resource.index() as i64 + 1, need.units, need.units * share)
            });
            for (resource, units, rate) in needs.chain(nobody) {
                uid += 1;
                out.group("Assignment", |out| {
                    out.put("UID", uid);
                    out.put("TaskUID", self.uids[&Node::Task(id)]);
                    out.put("ResourceUID", resource);
                    out.put("PercentWorkComplete", Self::percent_done(task));
                    out.put_any("ActualFinish", actuals.and_then(|actuals| actuals.finish).map(stamp));
                    out.put_any("ActualStart", actuals.map(|actuals| stamp(actuals.start)));
                    out.put("ActualWork", duration(rate * done));
                    out.put("Finish", stamp(span.finish));
                    out.put("RemainingWork", duration(rate * left));
                    out.put("Start", stamp(span.start));
                    out.put("Units", units);
                    out.put("Work", duration(rate * (done + left)));
                });
            }
        }
    }
}

fn put_span(out: &mut XmlWriter, prefix: &str, span: Span) {
    out.put(&format!("{prefix}Start"), stamp(span.start));
    out.put(&format!("{prefix}Finish"), stamp(span.finish));
}
