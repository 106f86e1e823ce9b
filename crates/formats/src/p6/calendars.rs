//! Reads P6's calendars.

use super::calendar_data::{Hours, parse};
use super::reader::P6Reader;
use super::tables::Row;
use model::*;
use rustc_hash::FxHashMap;

/// P6 itself has a project's calendar on a global one, and no more.
const MOST_BASES: usize = 4;

impl<'t> P6Reader<'t> {
    /// The project's own, and the shared ones. Resources' calendars are read when an activity depends on them.
    pub fn read_calendars(&mut self) -> Result<(), Fault> {
        let rows: Vec<Row> = self.tables.rows("CALENDAR").collect();
        let named = self.own_rows("PROJECT").next().map_or("", |row| row.get("clndr_id"));
        let usual = rows.iter().find(|row| matches!(row.get("default_flag"), "Y" | "1" | "true"));
        let main = rows.iter().find(|row| row.get("clndr_id") == named).or(usual).or(rows.first());
        let activities = self.tables.rows_up_to("TASK", &["proj_id", "clndr_id"]);
        let used: rustc_hash::FxHashSet<&str> = activities
            .filter(|row| self.owns(row))
            .map(|row| row.get("clndr_id"))
            .chain(main.map(|row| row.get("clndr_id")))
            .collect();
        let by_key = self.calendar_rows();
        for row in &rows {
            let is_used = used.contains(row.get("clndr_id"));
            let is_offered = self.owns(row) && !matches!(row.get("clndr_type"), "CA_Rsrc" | "Resource");
            if is_used || is_offered {
                let calendar = self.calendar_of(row, &by_key, is_used)?;
                if is_used || !calendar.has_no_work() {
                    self.add_calendar(row.get("clndr_id"), calendar)?;
                }
            }
        }
        let calendar = match main {
            Some(row) => self.calendars[row.get("clndr_id")],
            None => {
                self.into.notes.add(
                    NoteKind::Assumed,
                    "The file has no calendar, so work is done from Monday to Friday, 08:00-12:00 and 13:00-17:00",
                );
                self.into.add_calendar(Calendar { id: "Standard".into(), ..Calendar::office() })?
            }
        };
        let stated = main.and_then(|row| self.amount(row, "day_hr_cnt")).filter(|&hours| hours > 0.0 && hours <= 24.0);
        let day = |shifts: &Vec<Shift>| shifts.iter().map(|shift| shift.closes - shift.opens).sum::<u16>();
        let longest = self.into.project.calendars[calendar].week.iter().map(day).max().filter(|&minutes| minutes > 0);
        let hours_per_day = stated.or(longest.map(|minutes| f64::from(minutes) / 60.0)).unwrap_or(8.0);
        self.into.project.calendar = Some(calendar);
        self.into.project.timescale = Timescale::Dated { start: Instant(0), hours_per_day };
        Ok(())
    }

    pub fn calendar_rows(&self) -> FxHashMap<&'t str, Row<'t>> {
        self.tables.rows("CALENDAR").map(|row| (row.get("clndr_id"), row)).collect()
    }

    pub fn add_calendar(&mut self, key: &'t str, calendar: Calendar) -> Result<CalendarId, Fault> {
        let id = self.into.add_calendar(calendar)?;
        self.keys.remember("CALENDAR", &self.into.project.calendars[id].id, key);
        self.calendars.insert(key, id);
        Ok(id)
    }

    /// It has the holidays of the calendar that it is based on, and that one's week if it has none.
    pub fn calendar_of(&mut self, row: &Row, by_key: &FxHashMap<&str, Row>, is_used: bool) -> Result<Calendar, Fault> {
        let Hours { mut week, mut exceptions, unreadable } = parse(row.get("clndr_data"));
        let name = row.text("clndr_name");
        if is_used {
            for part in &unreadable {
                self.into.not_understood::<()>(row.line, &self.field_name(row, "clndr_data"), part, "a shift or a day");
            }
        }
        let base_of = |row: &Row| {
            by_key
                .get(row.get("base_clndr_id"))
                .filter(|base| !row.get("base_clndr_id").is_empty() && base.line != row.line)
        };
        for base in std::iter::successors(base_of(row), |row| base_of(row)).take(MOST_BASES) {
            let hours = parse(base.get("clndr_data"));
            self.into.count_exceptions(hours.exceptions.len())?;
            week = week.or(hours.week);
            exceptions.splice(..0, hours.exceptions);
        }
        if week.is_none() && is_used {
            self.into.notes.about(NoteKind::Assumed, "These calendars have no hours in the file, and were given Monday to Friday, 08:00-12:00 and 13:00-17:00", &name);
        }
        let calendar = Calendar { id: name, name: None, week: week.unwrap_or(Calendar::office().week), exceptions };
        let mut runs = calendar.disjoint_exceptions();
        runs.dedup_by(|next, kept| {
            let joins = next.from.0 == kept.to.0 + 1 && next.hours == kept.hours;
            if joins {
                kept.to = next.to;
            }
            joins
        });
        Ok(Calendar { exceptions: runs, ..calendar })
    }
}
