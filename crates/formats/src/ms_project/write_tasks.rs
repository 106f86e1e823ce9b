//! Writes MS Project's tasks, their outline and their links.

use super::numbers::{
    CONSTRAINTS, DAYS, ELAPSED_DAYS, ELAPSED_PERCENT, FIXED_DURATION, LINK_KINDS, PERCENT, is_elapsed,
};
use super::uids::code_value;
use super::writer::{MsProjectWriter, duration, durations, hours, percent_done, put_span};
use crate::assignments::{Assignment, Durations};
use crate::xml::{XmlWriter, stamp};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The UID of the row that stands for the whole project.
const WHOLE_PROJECT: &str = "0";

impl<'a> MsProjectWriter<'a> {
    pub fn tasks(&self, out: &mut XmlWriter) {
        let mut links = FxHashMap::<Node, Vec<_>>::default();
        self.project.all_links().for_each(|link| links.entry(link.0.to).or_default().push(link));
        let unread = self.unread_rows();
        let mut row_number = 0;
        self.put_unread_rows(out, unread.get(&None), &mut row_number);
        let mut numbers = Vec::<usize>::new();
        for &(node, depth) in &self.rows {
            numbers.resize(depth + 1, 0);
            numbers[depth] += 1;
            row_number += 1;
            out.group("Task", |out| {
                out.put("UID", &self.uids.rows[&node]);
                out.put_any("ID", self.stated.outline().then_some(row_number));
                match node {
                    Node::Task(task) => self.task(out, task, &numbers),
                    Node::Summary(summary) => self.summary(out, summary, &numbers),
                }
                for &(link, percent) in links.get(&node).into_iter().flatten() {
                    self.link(out, link, percent);
                }
                self.text_fields(out, node);
            });
            self.put_unread_rows(out, unread.get(&Some(&self.uids.rows[&node])), &mut row_number);
        }
    }

    /// The UIDs of the imported rows that are not in the project's outline, such as blank ones, by that of the row
    /// before them.
    fn unread_rows(&self) -> FxHashMap<Option<&'a str>, Vec<&'a str>> {
        let mut unread = FxHashMap::<_, Vec<_>>::default();
        let Some(file) = self.file else { return unread };
        let imported = &file.source.project;
        let read: FxHashSet<&str> = imported.outline().into_iter().map(|(node, _)| imported.id_of(node)).collect();
        let mut previous = None;
        for uid in file.root.listed("Tasks", "Task").filter_map(|element| element.get("UID")) {
            if read.contains(uid) {
                previous = Some(uid);
            } else {
                unread.entry(previous).or_default().push(uid);
            }
        }
        unread
    }

    fn put_unread_rows(&self, out: &mut XmlWriter, uids: Option<&Vec<&str>>, row_number: &mut usize) {
        for &uid in uids.into_iter().flatten() {
            out.group("Task", |out| {
                out.put("UID", uid);
                if uid != WHOLE_PROJECT {
                    *row_number += 1;
                    out.put_any("ID", self.stated.outline().then_some(*row_number));
                } else if self.stated.schedule() {
                    let starts = self.rows.iter().map(|&(node, _)| self.shown_span(node).start);
                    let span = Span { start: starts.min().unwrap_or(self.finish()), finish: self.finish() };
                    put_span(out, "", span);
                    out.put("Duration", duration(self.clocks.of(None).between(span.start, span.finish)));
                }
            });
        }
    }

    /// `numbers` has the row's number at each level of the outline.
    fn put_place(&self, out: &mut XmlWriter, node: Node, numbers: &[usize]) {
        out.put("IsNull", 0);
        out.put_any("Contact", self.imported(node, "Contact"));
        if self.stated.outline() {
            let number = numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
            let typed = self.imported(node, "WBS").filter(|&code| Some(code) != self.imported(node, "OutlineNumber"));
            out.put("WBS", typed.unwrap_or(&number));
            out.put("OutlineNumber", &number);
            out.put("OutlineLevel", numbers.len());
        }
    }

    fn text_fields(&self, out: &mut XmlWriter, node: Node) {
        for &(id, of_type) in &self.uids.fields {
            let value = match (of_type, node) {
                (None, _) => Some(self.project.id_of(node)),
                (Some(of_type), Node::Task(task)) => code_value(self.project, task, of_type),
                (Some(_), Node::Summary(_)) => None,
            };
            if let Some(value) = value {
                out.group("ExtendedAttribute", |out| {
                    out.put("FieldID", id);
                    out.put("Value", value);
                });
            }
        }
    }

    fn put_dates(&self, out: &mut XmlWriter, node: Node, length: WorkTime, is_manual: bool, is_in_elapsed_time: bool) {
        if !self.stated.dates(node) {
            return;
        }
        put_span(out, "", self.shown_span(node));
        out.put("Duration", duration(length));
        // MS Project has these for every row, and shows them in place of the others.
        if is_manual || self.imported(node, "ManualStart").is_some() {
            put_span(out, "Manual", self.shown_span(node));
            out.put("ManualDuration", duration(length));
        }
        let format = self.imported(node, "DurationFormat").and_then(|text| text.parse().ok());
        let format = format.filter(|&format| is_elapsed(format) == is_in_elapsed_time);
        out.put("DurationFormat", format.unwrap_or(if is_in_elapsed_time { ELAPSED_DAYS } else { DAYS }));
    }

    fn summary(&self, out: &mut XmlWriter, id: SummaryId, numbers: &[usize]) {
        let summary = &self.project.summaries[id];
        let node = Node::Summary(id);
        let span = self.shown_span(node);
        let is_manual = summary.manual_dates.is_some();
        out.put("Name", summary.label());
        out.put("Active", 1);
        out.put("Manual", u8::from(is_manual));
        out.put("Type", FIXED_DURATION);
        self.put_place(out, node, numbers);
        self.put_dates(out, node, self.clocks.of(None).between(span.start, span.finish), is_manual, false);
        out.put("Milestone", 0);
        out.put("Summary", 1);
        if self.stated.dates(node) {
            put_span(out, "Early", self.rolled_up[1][id].unwrap_or_default());
            put_span(out, "Late", self.rolled_up[2][id].unwrap_or_default());
        }
        // A typed start holds the tasks back by itself.
        let not_before = summary.not_before.filter(|&date| !is_manual || date != span.start);
        out.put("ConstraintType", if not_before.is_some() { 4 } else { 0 });
        out.put("CalendarUID", -1);
        out.put_any("ConstraintDate", not_before.map(stamp));
        out.put_any("Deadline", summary.deadline.map(stamp));
    }

    /// The hours that the task's crews have worked on it, and those that remain.
    fn work(&self, task: TaskId) -> [f64; 2] {
        let mut assignments = self.assignments_of(task);
        assignments.retain(|&(resource, _)| self.project.resources[resource].kind != ResourceKind::Material);
        let add = |[actual, remaining]: [f64; 2], own: &Assignment| [actual + own.actual, remaining + own.remaining];
        assignments.iter().flat_map(|(_, all)| all).fold([0.0; 2], add)
    }

    fn task(&self, out: &mut XmlWriter, id: TaskId, numbers: &[usize]) {
        let task = &self.project.tasks[id];
        let node = Node::Task(id);
        let planning = &task.planning;
        let actuals = planning.actuals;
        let Durations { whole, left } = durations(task);
        let [actual_work, remaining_work] = self.work(id);
        let has_dates = self.stated.dates(node);
        let is_in_elapsed_time = task.calendar.is_some_and(|own| self.project.calendars[own].is_elapsed());
        let calendar = if is_in_elapsed_time { None } else { task.calendar };
        let first_start = task.not_before.map(|date| Constraint::new(ConstraintKind::StartFrom, date));
        let constraint = planning.constraints.first().copied().or(first_start);
        let is_manual = constraint.is_some_and(|constraint| constraint.kind == ConstraintKind::Manual);
        let number = constraint.and_then(|constraint| CONSTRAINTS.iter().position(|&kind| kind == constraint.kind));
        out.put("Name", task.label());
        out.put("Active", u8::from(planning.role != Role::Inactive));
        out.put("Manual", u8::from(is_manual));
        out.put_any("Type", self.stated.calendar(id).then(|| self.task_type(id)));
        self.put_place(out, node, numbers);
        out.put("Priority", planning.priority.unwrap_or(500));
        self.put_dates(out, node, whole, is_manual, is_in_elapsed_time);
        out.put("Work", hours(actual_work + remaining_work));
        if let Some(actuals) = actuals.filter(|actuals| has_dates && actuals.finish.is_none()) {
            let resume = self.dates.planned[id].start;
            out.put("Stop", stamp(self.clocks.of(task.calendar).after(actuals.start, whole - left).min(resume)));
            out.put("Resume", stamp(resume));
        }
        out.put("EffortDriven", self.imported(node, "EffortDriven").unwrap_or("0"));
        let marked = self.carried.row(self.project, node).and_then(|item| item.get("Milestone"));
        out.put("Milestone", marked.unwrap_or(if task.is_milestone() { "1" } else { "0" }));
        out.put("Summary", 0);
        if has_dates || self.stated.schedule() && !planning.is_done() {
            out.put("Critical", u8::from(self.dates.total_float[id] <= WorkTime::ZERO && !planning.is_done()));
            put_span(out, "Early", self.dates.early[id]);
            put_span(out, "Late", self.dates.late[id]);
            out.put("TotalSlack", self.dates.total_float[id].0 * 10);
        }
        out.put_any("FixedCost", self.imported(node, "FixedCost"));
        out.put("PercentComplete", percent_done(task, (whole - left).0 as f64, whole.0 as f64));
        out.put_any("ActualStart", actuals.map(|actuals| stamp(actuals.start)));
        out.put_any("ActualFinish", actuals.and_then(|actuals| actuals.finish).map(stamp));
        out.put_any("ActualDuration", has_dates.then(|| duration(whole - left)));
        out.put("ActualWork", hours(actual_work));
        out.put_any("RemainingDuration", has_dates.then(|| duration(left)));
        out.put("RemainingWork", hours(remaining_work));
        out.put("ConstraintType", number.map_or(usize::from(planning.as_late_as_possible), |number| number + 2));
        out.put_any(
            "CalendarUID",
            self.stated.calendar(id).then(|| calendar.map_or("-1", |own| &self.uids.calendars[own])),
        );
        out.put_any("ConstraintDate", number.and(constraint).map(|constraint| stamp(constraint.date)));
        out.put_any("Deadline", task.deadline.map(stamp));
        out.put("LevelingDelay", planning.delay.0 * 10);
        out.put("LevelingDelayFormat", ELAPSED_DAYS);
        out.put_any("IgnoreResourceCalendar", self.stated.calendar(id).then_some(u8::from(calendar.is_some())));
        out.put_any("Notes", planning.notes.as_ref());
    }

    /// Only a fixed duration follows neither from the work nor from the resources' calendars.
    fn task_type(&self, id: TaskId) -> &str {
        let Some(carried) = self.carried.row(self.project, Node::Task(id)) else { return FIXED_DURATION };
        let length = durations(&self.project.tasks[id]).whole.0 as f64 / 60.0;
        let is_even = |(resource, all): &(ResourceId, Vec<Assignment>)| {
            self.project.resources[*resource].kind == ResourceKind::Material
                || all.iter().all(|own| (own.planned - own.units * length).abs() < TOLERANCE)
        };
        if self.assignments_of(id).iter().all(is_even) {
            carried.get("Type").unwrap_or(FIXED_DURATION)
        } else {
            FIXED_DURATION
        }
    }

    fn link(&self, out: &mut XmlWriter, link: SummaryLink, percent: Option<i16>) {
        let Some(from) = self.uids.rows.get(&link.from) else { return };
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
}
