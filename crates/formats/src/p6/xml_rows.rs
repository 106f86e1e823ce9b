//! Writes the rows of P6's tables as P6 XML, and merges two such documents into an imported file.

use super::calendar_data;
use super::rows::{Cells, TableRows, cell};
use super::words;
use super::xml::{DAYS, XmlField, entry};
use crate::loose;
use crate::xml::{Element, XmlTree, XmlWriter, stamp};
use crate::xml_merge::{self, Schema};
use model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The tables whose rows stand in the root element, before the projects, and those whose rows stand in a project. The
/// rows of a table that is in both lists may be shared between projects.
const SHARED_TABLES: [&str; 6] = ["OBS", "CALENDAR", "RSRC", "RSRCRATE", "ACTVTYPE", "ACTVCODE"];
const OWN_TABLES: [&str; 8] =
    ["CALENDAR", "PROJWBS", "ACTVTYPE", "ACTVCODE", "TASK", "TASKRSRC", "TASKPRED", "SCHEDOPTIONS"];

/// The elements that hold other elements, in the schema's order within the root and within a project.
const RECORDS: &str = "OBS Calendar Resource ResourceRate WBS ActivityCodeType ActivityCode Activity ResourceAssignment \
    Relationship ScheduleOptions Project BaselineProject StandardWorkWeek HolidayOrExceptions";
/// These come straight after an activity's or a project's plain fields.
const ATTACHMENTS: [&str; 3] = ["Code", "UDF", "Spread"];

struct Writer<'a> {
    rows: &'a TableRows,
    /// The root element of the file that is written back.
    file: Option<Element<'a>>,
    /// The key of the top of the WBS, which is the project itself and has no element.
    top: Option<&'a str>,
    codes: FxHashMap<Option<&'a str>, Vec<&'a Cells>>,
}

pub fn write(rows: &TableRows, file: Option<Element>) -> String {
    let namespace = "xmlns=\"http://xmlns.oracle.com/Primavera/P6Professional/V19.12/API/BusinessObjects\" \
                     xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
    let mut codes = FxHashMap::<_, Vec<&Cells>>::default();
    rows.of("TASKACTV").iter().for_each(|code| codes.entry(cell(code, "task_id")).or_default().push(code));
    let writer = Writer { rows, file, top: rows.of("PROJWBS").first().and_then(|root| cell(root, "wbs_id")), codes };
    XmlWriter::document("APIBusinessObjects", namespace, |out| {
        SHARED_TABLES.into_iter().for_each(|table| writer.put_table(out, table, true));
        writer.put_table(out, "PROJECT", false);
    })
}

impl Writer<'_> {
    /// Writes those of a table's rows that are shared between projects, or those that are not.
    fn put_table(&self, out: &mut XmlWriter, table: &'static str, takes_shared: bool) {
        let (element, fields) = entry(table);
        let may_be_shared = SHARED_TABLES.contains(&table);
        let in_root = self.file.into_iter().flat_map(|root| root.all(element));
        let shared_keys: FxHashSet<&str> = in_root.filter_map(|shared| shared.get("ObjectId")).collect();
        let is_shared = |cells: &Cells| {
            !OWN_TABLES.contains(&table) || cell(cells, "proj_id") == Some("") || shared_keys.contains(&*cells[0].1)
        };
        for cells in self.rows.of(table).iter().skip(usize::from(table == "PROJWBS")) {
            if takes_shared == (may_be_shared && is_shared(cells)) {
                out.group(element, |out| {
                    self.put_fields(out, &fields, cells);
                    match table {
                        "PROJECT" => OWN_TABLES.into_iter().for_each(|table| self.put_table(out, table, false)),
                        "CALENDAR" => put_hours(out, cells),
                        "TASK" => self.put_codes(out, cells),
                        _ => {}
                    }
                });
            }
        }
    }

    fn put_codes(&self, out: &mut XmlWriter, task: &Cells) {
        for code in self.codes.get(&cell(task, "task_id")).into_iter().flatten() {
            out.group("Code", |out| {
                out.put_any("TypeObjectId", cell(code, "actv_code_type_id"));
                out.put_any("ValueObjectId", cell(code, "actv_code_id"));
            });
        }
    }

    /// P6's schema has the fields in the order of the alphabet.
    fn put_fields(&self, out: &mut XmlWriter, fields: &[XmlField], cells: &Cells) {
        let element = |(column, value): &(&'static str, String)| {
            let field = fields.iter().find(|field| field.column == *column && field.is_written);
            let name = field.map(|field| field.element).or(column.starts_with(char::is_uppercase).then_some(column))?;
            let is_top = matches!(*column, "wbs_id" | "parent_wbs_id") && Some(value.as_str()) == self.top;
            let text = match name {
                // This clears a date that only the imported file has.
                "ExpectedFinishDate" if self.file.is_some() => None,
                _ if value.is_empty() || is_top => return None,
                _ if name.ends_with("Date") => Some(stamp(loose::instant(value, None)?)),
                _ if field.is_some_and(|field| field.is_code) => Some(words::in_xml(value).into()),
                _ => Some(value.replace("\"\"", "\"").replace("\x7f\x7f", "\n")),
            };
            Some((name, text))
        };
        let mut elements: Vec<_> = cells.iter().filter_map(element).collect();
        elements.sort_unstable();
        for (name, text) in elements {
            match text {
                Some(text) => out.put(name, text),
                None => out.put_nil(name),
            }
        }
    }
}

fn put_hours(out: &mut XmlWriter, calendar: &Cells) {
    let hours = calendar_data::parse(cell(calendar, "clndr_data").unwrap_or(""));
    let put_shifts = |out: &mut XmlWriter, shifts: &[Shift]| {
        if shifts.is_empty() {
            out.put_nil("WorkTime");
        }
        for shift in shifts {
            out.group("WorkTime", |out| {
                let time = |minute| Day(0).at(minute).time_text() + ":00";
                out.put("Start", time(shift.opens));
                out.put("Finish", time(shift.closes - 1));
            });
        }
    };
    let week = hours.week.unwrap_or_default();
    out.group("StandardWorkWeek", |out| {
        for day in [6, 0, 1, 2, 3, 4, 5] {
            out.group("StandardWorkHours", |out| {
                out.put("DayOfWeek", DAYS[day]);
                put_shifts(out, &week[day]);
            });
        }
    });
    out.group("HolidayOrExceptions", |out| {
        for exception in &hours.exceptions {
            out.group("HolidayOrException", |out| {
                out.put("Date", stamp(exception.from.midnight()));
                put_shifts(out, &exception.hours);
            });
        }
    });
}

/// Makes the changes between two sets of rows in an imported file.
pub fn write_back(file: &str, tree: &XmlTree, before: &TableRows, after: &TableRows) -> Result<String, Fault> {
    let mut gone = FxHashSet::default();
    for (table, references) in [
        ("TASK", &["ActivityObjectId", "PredecessorActivityObjectId", "SuccessorActivityObjectId"][..]),
        ("TASKRSRC", &["ResourceAssignmentObjectId"]),
        ("PROJWBS", &["WBSObjectId"]),
    ] {
        let kept: FxHashSet<&str> = after.of(table).iter().map(|cells| &*cells[0].1).collect();
        for key in before.of(table).iter().map(|cells| &*cells[0].1).filter(|key| !kept.contains(key)) {
            gone.extend(references.iter().map(|&reference| (reference, key)));
        }
    }
    let [before, after] = [before, after].map(|rows| write(rows, Some(tree.root())));
    xml_merge::merge(&P6Schema { gone }, file, &before, &after)
}

struct P6Schema<'a> {
    /// The references to what has been deleted, each as an element's name and its text.
    gone: FxHashSet<(&'a str, &'a str)>,
}

impl Schema for P6Schema<'_> {
    fn key<'t>(&self, element: Element<'t>) -> [&'t str; 3] {
        let fields = match element.name() {
            "Relationship" => ["PredecessorActivityObjectId", "SuccessorActivityObjectId", "Type"],
            "ResourceRate" => ["ResourceObjectId", "", ""],
            "Code" => ["TypeObjectId", "", ""],
            _ => ["ObjectId", "", ""],
        };
        fields.map(|field| element.get(field).unwrap_or(""))
    }

    fn rank<'t>(&self, parent: &str, child: &'t str) -> Option<(usize, &'t str)> {
        let attachment = if parent == "WBS" { None } else { ATTACHMENTS.iter().position(|&name| name == child) };
        let record = RECORDS.split(' ').position(|name| name == child).map(|nth| ATTACHMENTS.len() + nth);
        match attachment.or(record) {
            Some(nth) => Some((1 + nth, "")),
            None if parent == "APIBusinessObjects" => None,
            None => Some((0, child)),
        }
    }

    fn sets(&self) -> &[&[&str]] {
        &[
            &["StandardWorkWeek", "HolidayOrExceptions"],
            &["PrimaryConstraintType", "PrimaryConstraintDate", "SecondaryConstraintType", "SecondaryConstraintDate"],
        ]
    }

    fn is_outdated(&self, element: Element, _: Element, _: Element) -> bool {
        element.children().any(|field| self.gone.contains(&(field.name(), field.text())))
    }

    fn is_ordered(&self, _: &str) -> bool {
        false
    }
}
