//! Which calendar each task works by, and which base calendar that one stands on.

use super::calendars::{Definition, usual_hours};
use super::outline::Row;
use crate::ifc_model::Model;
use crate::relations::Relation;
use crate::step::Key;
use formats::importer::Importer;
use ifc_lite_core::IfcType::*;
use model::*;
use rustc_hash::FxHashMap;

struct Calendars<'m> {
    controls: &'m Relation,
    usual: Vec<Shift>,
    definitions: FxHashMap<Key, Definition>,
    /// A calendar that needs a base is made once for each base that it meets.
    made: FxHashMap<(Key, Option<CalendarId>), CalendarId>,
}

impl Calendars<'_> {
    fn assigned_to(&self, key: Key) -> Option<Key> {
        self.controls.owners(key).iter().copied().find(|owner| self.definitions.contains_key(owner))
    }

    /// The calendar `key`, on the bases that are assigned to it. The last of those stands on `outer`.
    fn make(&mut self, key: Key, outer: Option<CalendarId>, into: &mut Importer) -> Result<CalendarId, Fault> {
        let mut bases = Vec::new();
        let mut next = self.assigned_to(key);
        while let Some(base) =
            next.filter(|base| *base != key && !bases.contains(base) && bases.len() < limits::NESTING)
        {
            bases.push(base);
            next = self.assigned_to(base);
        }
        let mut base = outer;
        for &key in bases.iter().rev() {
            base = Some(self.make_on(key, base, into)?);
        }
        self.make_on(key, base, into)
    }

    fn make_on(&mut self, key: Key, base: Option<CalendarId>, into: &mut Importer) -> Result<CalendarId, Fault> {
        let definition = &self.definitions[&key];
        let base = if definition.stands_alone() { None } else { base };
        if let Some(&made) = self.made.get(&(key, base)) {
            return Ok(made);
        }
        let calendar =
            definition.calendar(base.map(|base| &into.project.calendars[base]), &self.usual, &mut into.notes)?;
        let made = into.add_calendar(calendar)?;
        self.made.insert((key, base), made);
        // A task that repeats its parent's calendar has that one, and not a copy on top of it.
        self.made.insert((key, Some(made)), made);
        Ok(made)
    }
}

/// For each row, its calendar if that is not the project's.
pub fn read(
    model: &Model,
    controls: &Relation,
    rows: &[Row],
    start: Day,
    into: &mut Importer,
) -> Result<Vec<Option<CalendarId>>, Fault> {
    let usual = usual_hours(rows.iter().map(|row| &row.times));
    let mut keys = Vec::new();
    let mut definitions = FxHashMap::default();
    for record in model.file.all(IfcWorkCalendar) {
        keys.push(record.id);
        definitions.insert(record.id, Definition::read(&record, start, &usual, &mut into.notes));
    }
    let mut calendars = Calendars { controls, usual, definitions, made: FxHashMap::default() };
    for &key in &keys {
        if calendars.definitions[&key].stands_alone() {
            calendars.make_on(key, None, into)?;
        }
    }
    // A calendar that is assigned to nothing can only be meant for the tasks that have none, and as the last base.
    let mut spare = None;
    for &key in keys.iter().filter(|&&key| controls.members(key).is_empty()) {
        spare = spare.or(Some(calendars.make(key, None, into)?));
    }
    let mut own: Vec<Option<CalendarId>> = Vec::new();
    for Row { task, parent, .. } in rows {
        let mut calendar = parent.and_then(|parent| own[parent]);
        let schedules = controls.owners(task.id).iter().take(limits::NESTING);
        let mut schedules = schedules.filter(|owner| !calendars.definitions.contains_key(owner));
        if calendar.is_none()
            && let Some(key) = schedules.find_map(|&schedule| calendars.assigned_to(schedule))
        {
            calendar = Some(calendars.make(key, spare, into)?);
        }
        if let Some(key) = calendars.assigned_to(task.id) {
            calendar = Some(calendars.make(key, calendar.or(spare), into)?);
        }
        own.push(calendar);
    }
    choose_main(&own, spare, calendars.usual, into)?;
    Ok(own.into_iter().map(|calendar| calendar.filter(|&id| Some(id) != into.project.calendar)).collect())
}

fn choose_main(
    own: &[Option<CalendarId>],
    spare: Option<CalendarId>,
    usual: Vec<Shift>,
    into: &mut Importer,
) -> Result<(), Fault> {
    let mut users = into.project.calendars.map(|_| 0);
    for &calendar in own.iter().flatten() {
        users[calendar] += 1;
    }
    let commonest = users.ids().find(|&calendar| 2 * users[calendar] > own.len());
    let has_tasks_without = own.contains(&None);
    into.project.calendar = if has_tasks_without { spare.or(commonest) } else { commonest };
    if into.project.calendar.is_none() && has_tasks_without {
        let mut calendar = Calendar::office();
        if calendar.week[0] != usual {
            calendar.week[..5].fill(usual);
            into.project.calendar = Some(into.add_calendar(calendar)?);
        }
        into.notes.add(NoteKind::Assumed, "Tasks that have no calendar in the model work from Monday to Friday");
    }
    Ok(())
}
