//! Writes a new MS Project XML file, or writes the imported one back. The elements stand in the order in which MS
//! Project writes them.

use super::carried::{self, Carried};
use super::changes::Stated;
use super::numbers::{DAYS, text_fields};
use super::schema::MsProjectSchema;
use super::uids::{ImportedFile, Uids};
use super::write_calendar::{put_calendar, time};
use super::writer::MsProjectWriter;
use crate::importer::Names;
use crate::shorten::Shortener;
use crate::source::{Export, in_source};
use crate::xml::{XmlTree, XmlWriter, stamp};
use crate::xml_merge::merge;
use model::*;
use planning::{Destination, Handover};

pub fn write(export: Export, handover: &mut Handover) -> Result<Vec<u8>, Faults> {
    let Some(source) = export.written_back() else {
        let tree = carried::parse(export.project).map_err(in_source)?;
        let carried = Carried::new(tree.as_ref());
        let mut assignments = export.assignments();
        carried.add_assignments(&handover.project, &mut assignments);
        let uids = Uids::new(&handover.project, None, &mut handover.notes);
        shorten_names(handover);
        let writer = MsProjectWriter::new(handover, uids, assignments, Stated::everything(), None);
        return Ok(MsProjectWriter { carried, ..writer }.document().into());
    };
    let tree = XmlTree::parse(&source.text, &mut |_, _| {})?;
    let file = Some(ImportedFile { source, root: tree.root() });
    // The imported project is not restated, so that whatever restating changes reaches the file.
    let imported = Handover::new(&source.project, None, &Destination::default())?;
    let uids = Uids::new(&imported.project, file, &mut Notes::default());
    let before = MsProjectWriter::new(&imported, uids, source.unchanged().assignments(), Stated::default(), file);

    let stated = Stated::changes(export, source, &imported, handover);
    let uids = Uids::new(&handover.project, file, &mut handover.notes);
    shorten_names(handover);
    let after = MsProjectWriter::new(handover, uids, export.assignments(), stated, file);
    Ok(merge(&MsProjectSchema, &source.text, &before.document(), &after.document())?.into())
}

fn shorten_names(Handover { project, notes, .. }: &mut Handover) {
    const MOST: usize = 255;
    let mut cut = Shortener::default();
    for (nth, calendar) in project.calendars.iter_mut().enumerate() {
        calendar.id = cut.id(&calendar.id, 51, "calendar names", nth);
    }
    for (nth, name) in project.code_types.iter_mut().enumerate() {
        *name = cut.id(name, 50, "names of text fields", nth);
    }
    for code in project.codes.iter_mut() {
        code.value = cut.name(&code.value, MOST, "texts");
    }
    let tasks = project.tasks.iter_mut().map(|task| &mut task.name);
    let summaries = project.summaries.iter_mut().map(|summary| &mut summary.name);
    let resources = project.resources.iter_mut().map(|resource| &mut resource.name);
    for name in tasks.chain(summaries).chain(resources).chain([&mut project.name]).flatten() {
        *name = cut.name(name, MOST, "names");
    }
    cut.report("MS Project", &Shortener::default(), notes);
}

impl MsProjectWriter<'_> {
    fn document(&self) -> String {
        XmlWriter::document("Project", "xmlns=\"http://schemas.microsoft.com/project\"", |out| {
            self.settings(out);
            out.group("ExtendedAttributes", |out| self.field_definitions(out));
            out.group("Calendars", |out| self.calendars(out));
            out.group("Tasks", |out| self.tasks(out));
            out.group("Resources", |out| self.resources(out));
            out.group("Assignments", |out| self.assignments(out));
        })
    }

    fn settings(&self, out: &mut XmlWriter) {
        let project = self.project;
        let calendar = self.project.main_calendar();
        let day = project.timescale.ticks_per_day().round();
        let shifts = calendar.week.iter().find(|shifts| !shifts.is_empty());
        out.put("SaveVersion", 14);
        out.put_any("Name", project.name.as_ref());
        out.put_any("Title", project.name.as_ref());
        out.put("ScheduleFromStart", u8::from(project.finish_by.is_none()));
        out.put("StartDate", stamp(project.timescale.origin()));
        if self.stated.schedule() {
            out.put("FinishDate", stamp(self.finish()));
        }
        out.put_any("CalendarUID", project.calendar.map(|calendar| &self.uids.calendars[calendar]));
        out.put_any("DefaultStartTime", shifts.and_then(|shifts| shifts.first()).map(|shift| time(shift.opens)));
        out.put_any("DefaultFinishTime", shifts.and_then(|shifts| shifts.last()).map(|shift| time(shift.closes)));
        out.put("MinutesPerDay", day);
        out.put("MinutesPerWeek", day * calendar.week.iter().filter(|shifts| !shifts.is_empty()).count().max(1) as f64);
        out.put("DaysPerMonth", 20);
        out.put("DurationFormat", DAYS);
        out.put("WorkFormat", 2);
        // The setting is of no account, and so is left as it is, unless a constraint could hold a task against its links.
        let constraints = project.tasks.iter().flat_map(|task| &task.planning.constraints);
        let mut limits = constraints.filter(|constraint| constraint.kind.lowers_late_dates()).peekable();
        if self.stated.is_new_file() || limits.peek().is_some() {
            out.put("HonorConstraints", u8::from(limits.any(|constraint| constraint.is_mandatory)));
        }
        out.put("MultipleCriticalPaths", u8::from(project.conventions.open_ends_critical));
        out.put("SplitsInProgressTasks", u8::from(project.conventions.out_of_sequence != OutOfSequence::Override));
        out.put_any("StatusDate", project.data_date.map(stamp));
        out.put("NewTasksAreManual", 0);
    }

    pub fn finish(&self) -> Instant {
        self.dates.planned.iter().map(|span| span.finish).fold(self.project.timescale.origin(), Instant::max)
    }

    fn field_definitions(&self, out: &mut XmlWriter) {
        let mut names = Names::default();
        self.project.code_types.iter().for_each(|name| _ = names.claim(name));
        let for_ids = names.claim("Activity ID");
        for &(id, of_type) in &self.uids.fields {
            let name = format!("Text{}", 1 + text_fields().take_while(|&other| other != id).count());
            let alias = of_type.map_or(&*for_ids, |of_type| &self.project.code_types[of_type]);
            out.group("ExtendedAttribute", |out| {
                out.put("FieldID", id);
                out.put("FieldName", &name);
                out.put_any("Alias", Some(alias).filter(|&alias| alias != name));
            });
        }
    }

    /// A calendar that was made from those of resources is added to an imported file only if a task is to name it.
    fn calendars(&self, out: &mut XmlWriter) {
        let project = self.project;
        let mut is_named = project.calendars.map(|_| false);
        for task in project.tasks.ids().filter(|&task| self.stated.calendar(task)) {
            project.tasks[task].calendar.into_iter().for_each(|own| is_named[own] = true);
        }
        for (id, calendar) in project.calendars.entries() {
            let is_derived = self.file.is_some_and(|file| {
                let uid = Some(&*self.uids.calendars[id]);
                file.source.project.calendars.iter().any(|old| old.id == calendar.id)
                    && file.root.listed("Calendars", "Calendar").all(|element| element.get("UID") != uid)
            });
            if Some(id) == project.calendar || !calendar.is_elapsed() && (is_named[id] || !is_derived) {
                put_calendar(out, &self.uids.calendars[id], calendar);
            }
        }
    }
}
