//! Writes MS Project's resources and assignments.

use super::carried::OF_RESOURCES;
use super::numbers::{NOBODY, is_nobody};
use super::uids::next;
use super::writer::{MsProjectWriter, durations, hours, percent_done};
use crate::assignments::{Assignment, peak};
use crate::importer::Names;
use crate::xml::{XmlWriter, stamp};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

impl<'a> MsProjectWriter<'a> {
    pub fn resources(&self, out: &mut XmlWriter) {
        let in_file = self.file.into_iter().flat_map(|file| file.root.listed("Resources", "Resource"));
        let imported: FxHashSet<&str> = in_file.clone().filter_map(|element| element.get("UID")).collect();
        let mut last_row =
            in_file.filter_map(|element| element.get("ID")?.parse::<u16>().ok()).max().unwrap_or(0).into();
        let mut names = Names::default();
        for (resource, uid) in self.project.resources.iter().zip(self.uids.resources.iter()) {
            let carried = |field| (field, self.carried.resource(resource).and_then(|item| item.get(field)));
            let [before, after] = OF_RESOURCES.map(|fields| fields.iter().copied().map(carried));
            out.group("Resource", |out| {
                out.put("UID", uid);
                if !imported.contains(&**uid) {
                    out.put("ID", next(&mut last_row));
                }
                // MS Project refuses a file with any of these in a resource's name.
                let name = resource.label().replace([',', ';'], " ").replace('[', "(").replace(']', ")");
                out.put("Name", names.claim(&name));
                out.put("Type", u8::from(resource.kind != ResourceKind::Material));
                out.put("IsNull", 0);
                before.for_each(|(field, value)| out.put_any(field, value));
                // It has no way to say that there is no limit, and takes a missing one as 100%.
                if resource.kind != ResourceKind::Material {
                    out.put_any("MaxUnits", resource.limit());
                }
                after.for_each(|(field, value)| out.put_any(field, value));
            });
        }
    }

    /// The UIDs of the resources that the imported file assigns to each row, by the row's UID.
    fn imported_assignments(&self) -> FxHashMap<&'a str, Vec<&'a str>> {
        let mut all = FxHashMap::<_, Vec<_>>::default();
        for element in self.file.into_iter().flat_map(|file| file.root.listed("Assignments", "Assignment")) {
            let resource = element.get("ResourceUID").filter(|&uid| !is_nobody(Some(uid))).unwrap_or(NOBODY);
            all.entry(element.get("TaskUID").unwrap_or("")).or_default().push(resource);
        }
        all
    }

    pub fn assignments(&self, out: &mut XmlWriter) {
        let imported = self.imported_assignments();
        let read: FxHashSet<&str> = (self.file.iter().map(|file| file.source))
            .flat_map(|source| source.project.resources.iter().filter_map(|old| source.keys.get("Resource", &old.id)))
            .collect();
        let mut last_uid = self.uids.last_assignment;
        for &(node, _) in &self.rows {
            let row = &self.uids.rows[&node];
            let in_file = imported.get(&**row).map_or(&[][..], Vec::as_slice);
            let mut put = |resource: &str, fields: &dyn Fn(&mut XmlWriter, bool)| {
                let is_new = !in_file.contains(&resource);
                out.group("Assignment", |out| {
                    out.put_any("UID", is_new.then(|| next(&mut last_uid)));
                    out.put("TaskUID", row);
                    out.put("ResourceUID", resource);
                    fields(out, is_new || self.stated.dates(node));
                });
            };
            if let Node::Task(id) = node {
                for (resource, all) in self.assignments_of(id) {
                    let kind = self.project.resources[resource].kind;
                    put(&self.uids.resources[resource], &|out, has_dates| {
                        self.put_work(out, id, &all, kind, has_dates)
                    });
                }
                let task = &self.project.tasks[id];
                // Progress on a task with no resources is lost without an assignment to nobody.
                let has_progress = task.planning.actuals.is_some() && self.stated.dates(node);
                if task.needs.is_empty() && (has_progress || in_file.contains(&NOBODY)) {
                    let all = [Assignment::even(1.0, ResourceKind::Labour, durations(task))];
                    put(NOBODY, &|out, has_dates| self.put_work(out, id, &all, ResourceKind::Labour, has_dates));
                }
            }
            // Costs, and assignments to summaries, only move with their rows.
            let is_unread = |&&resource: &&&str| match node {
                Node::Task(_) => resource != NOBODY && !read.contains(resource),
                Node::Summary(_) => {
                    self.imported(node, "Summary") == Some("1")
                        && (!read.contains(resource) || self.uids.resources.iter().any(|kept| kept == resource))
                }
            };
            for resource in in_file.iter().filter(is_unread) {
                put(resource, &|out, has_dates| {
                    out.put_any("Finish", has_dates.then(|| stamp(self.shown_span(node).finish)));
                    out.put_any("Start", has_dates.then(|| stamp(self.shown_span(node).start)));
                });
            }
        }
    }

    /// MS Project has a resource on a task only once, so `all` of its assignments are written as one.
    fn put_work(&self, out: &mut XmlWriter, id: TaskId, all: &[Assignment], kind: ResourceKind, has_dates: bool) {
        let task = &self.project.tasks[id];
        let clock = self.clocks.of(task.calendar);
        let [actual, remaining] = all.iter().fold([0.0; 2], |sum, own| [sum[0] + own.actual, sum[1] + own.remaining]);
        let units = peak(all.iter(), kind);
        let planned = self.dates.planned[id];
        let rest = all.iter().map(|own| own.span(clock, planned)).reduce(Span::union).unwrap_or(planned);
        // An assignment that is still waiting out its lag has not started with its task.
        let is_waiting = rest.start > planned.start && actual == 0.0 && !task.planning.is_done();
        let actuals = if is_waiting { None } else { task.planning.actuals };
        let span = match actuals {
            Some(Actuals { finish: Some(_), .. }) => planned,
            Some(_) => task.whole_span(rest),
            None => rest,
        };
        out.put("PercentWorkComplete", percent_done(task, actual, actual + remaining));
        out.put_any("ActualFinish", actuals.and_then(|actuals| actuals.finish).map(stamp));
        out.put_any("ActualStart", actuals.map(|actuals| stamp(actuals.start)));
        out.put("ActualWork", hours(actual));
        let delay = clock.between(task.whole_span(planned).start, span.start);
        out.put_any("Delay", (delay > WorkTime::ZERO).then_some(delay.0 * 10));
        out.put_any("Finish", has_dates.then(|| stamp(span.finish)));
        let even = units * clock.between(rest.start, rest.finish).0 as f64 / 60.0;
        let is_uneven =
            kind != ResourceKind::Material && !task.planning.is_done() && (remaining - even).abs() > 0.005 * even;
        out.put_any("PeakUnits", (has_dates && is_uneven).then_some(units));
        out.put("RemainingWork", hours(remaining));
        out.put_any("Start", has_dates.then(|| stamp(span.start)));
        out.put("Units", units);
        out.put("Work", hours(actual + remaining));
    }
}
