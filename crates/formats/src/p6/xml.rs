//! P6 XML, to and from the tables of an XER file.

use super::calendar_data;
use super::rows::{Cells, TableRows, cell};
use super::tables::{Line, Table, Tables, escaped};
use super::words;
use crate::importer::{tidy_shifts, tidy_week};
use crate::loose;
use crate::xml::{Element, XmlWriter, stamp};
use model::*;
use rustc_hash::FxHashMap;

/// Each table, its element, and its fields as `column=Element`. A `*` marks a code, and `<` a field that is only read.
const DICTIONARY: [(&str, &str, &str); 12] = [
    ("OBS", "OBS", "obs_id=ObjectId obs_name=Name seq_num=SequenceNumber"),
    (
        "CALENDAR",
        "Calendar",
        "clndr_id=ObjectId clndr_name=Name proj_id=ProjectObjectId base_clndr_id=BaseCalendarObjectId *clndr_type=Type \
        *default_flag=IsDefault day_hr_cnt=HoursPerDay week_hr_cnt=HoursPerWeek month_hr_cnt=HoursPerMonth year_hr_cnt=HoursPerYear <clndr_data=StandardWorkWeek",
    ),
    (
        "RSRC",
        "Resource",
        "rsrc_id=ObjectId rsrc_short_name=Id rsrc_name=Name clndr_id=CalendarObjectId *rsrc_type=ResourceType *active_flag=IsActive \
        def_qty_per_hr=DefaultUnitsPerTime rsrc_seq_num=SequenceNumber",
    ),
    (
        "RSRCRATE",
        "ResourceRate",
        "rsrc_rate_id=ObjectId rsrc_id=ResourceObjectId max_qty_per_hr=MaxUnitsPerTime start_date=EffectiveDate cost_per_qty=PricePerUnit",
    ),
    (
        "PROJECT",
        "Project",
        "proj_id=ObjectId proj_short_name=Id <proj_name=Name clndr_id=ActivityDefaultCalendarObjectId last_recalc_date=DataDate \
        plan_start_date=PlannedStartDate plan_end_date=MustFinishByDate scd_end_date=ScheduledFinishDate",
    ),
    (
        "PROJWBS",
        "WBS",
        "wbs_id=ObjectId proj_id=ProjectObjectId parent_wbs_id=ParentObjectId wbs_short_name=Code wbs_name=Name seq_num=SequenceNumber \
        obs_id=OBSObjectId *status_code=Status",
    ),
    (
        "ACTVTYPE",
        "ActivityCodeType",
        "actv_code_type_id=ObjectId actv_code_type=Name proj_id=ProjectObjectId *actv_code_type_scope=Scope actv_short_len=Length \
        seq_num=SequenceNumber",
    ),
    (
        "ACTVCODE",
        "ActivityCode",
        "actv_code_id=ObjectId actv_code_type_id=CodeTypeObjectId parent_actv_code_id=ParentObjectId short_name=CodeValue \
        actv_code_name=Description seq_num=SequenceNumber",
    ),
    (
        "TASK",
        "Activity",
        "task_id=ObjectId proj_id=ProjectObjectId wbs_id=WBSObjectId clndr_id=CalendarObjectId task_code=Id task_name=Name *task_type=Type \
        *status_code=Status *duration_type=DurationType *complete_pct_type=PercentCompleteType target_drtn_hr_cnt=PlannedDuration \
        remain_drtn_hr_cnt=RemainingDuration act_start_date=ActualStartDate act_end_date=ActualFinishDate target_start_date=PlannedStartDate \
        target_end_date=PlannedFinishDate restart_date=RemainingEarlyStartDate reend_date=RemainingEarlyFinishDate rem_late_start_date=RemainingLateStartDate \
        rem_late_end_date=RemainingLateFinishDate early_start_date=EarlyStartDate early_end_date=EarlyFinishDate late_start_date=LateStartDate \
        late_end_date=LateFinishDate *cstr_type=PrimaryConstraintType cstr_date=PrimaryConstraintDate *cstr_type2=SecondaryConstraintType \
        cstr_date2=SecondaryConstraintDate expect_end_date=ExpectedFinishDate suspend_date=SuspendDate resume_date=ResumeDate external_early_start_date=ExternalEarlyStartDate \
        external_late_end_date=ExternalLateFinishDate target_work_qty=PlannedLaborUnits remain_work_qty=RemainingLaborUnits act_work_qty=ActualLaborUnits \
        target_equip_qty=PlannedNonLaborUnits remain_equip_qty=RemainingNonLaborUnits act_equip_qty=ActualNonLaborUnits",
    ),
    (
        "TASKRSRC",
        "ResourceAssignment",
        "taskrsrc_id=ObjectId proj_id=ProjectObjectId task_id=ActivityObjectId rsrc_id=ResourceObjectId *rsrc_type=ResourceType \
        target_qty=PlannedUnits remain_qty=RemainingUnits act_reg_qty=ActualRegularUnits target_qty_per_hr=PlannedUnitsPerTime \
        remain_qty_per_hr=RemainingUnitsPerTime relag_drtn_hr_cnt=RemainingLag curv_id=ResourceCurveObjectId act_start_date=ActualStartDate \
        act_end_date=ActualFinishDate target_start_date=PlannedStartDate target_end_date=PlannedFinishDate restart_date=RemainingStartDate \
        reend_date=RemainingFinishDate *rate_type=RateType",
    ),
    (
        "TASKPRED",
        "Relationship",
        "task_pred_id=ObjectId task_id=SuccessorActivityObjectId pred_task_id=PredecessorActivityObjectId \
        proj_id=SuccessorProjectObjectId pred_proj_id=PredecessorProjectObjectId *pred_type=Type lag_hr_cnt=Lag",
    ),
    (
        "SCHEDOPTIONS",
        "ScheduleOptions",
        "proj_id=ProjectObjectId *sched_calendar_on_relationship_lag=RelationshipLagCalendar \
        <out_of_sequence=OutOfSequenceScheduleType *sched_lag_early_start_flag=StartToStartLagCalculationType \
        *sched_open_critical_flag=MakeOpenEndedActivitiesCritical <ignores_other_projects=IgnoreOtherProjectRelationships",
    ),
];
const DAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

struct XmlField {
    column: &'static str,
    element: &'static str,
    is_code: bool,
    is_written: bool,
}

/// A table's element, and its fields.
fn entry(table: &str) -> (&'static str, Vec<XmlField>) {
    let (_, element, fields) = DICTIONARY.into_iter().find(|entry| entry.0 == table).unwrap_or_default();
    let field = |(column, element): (&'static str, _)| XmlField {
        column: column.trim_start_matches(['*', '<']),
        element,
        is_code: column.starts_with('*'),
        is_written: !column.starts_with('<'),
    };
    (element, fields.split_whitespace().filter_map(|field| field.split_once('=')).map(field).collect())
}

pub fn element_name(table: &str, column: &str) -> String {
    let (element, fields) = entry(table);
    format!("{element}/{}", fields.iter().find(|field| field.column == column).map_or(column, |field| field.element))
}

/// Baseline projects repeat the activities, so they count among the parts that are not read.
pub fn to_tables(root: Element) -> Tables {
    let mut tables = Vec::new();
    // Each element is paired with the id of the project that it lies in.
    let elements = root.children().flat_map(|outer| {
        let project = if outer.name() == "Project" { outer.get("ObjectId") } else { None };
        let inner =
            outer.children().filter(move |inner| outer.name() == "Project" && inner.children().next().is_some());
        [(outer, None)].into_iter().chain(inner.map(move |inner| (inner, project)))
    });
    let line = |element: Element, cells: &[&str]| Line {
        number: element.line(),
        text: cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join("\t").into(),
    };
    for (name, ..) in DICTIONARY {
        let (element_name, fields) = entry(name);
        let positions: FxHashMap<&str, usize> =
            fields.iter().enumerate().map(|(nth, field)| (field.element, nth)).collect();
        let mut table = Table::new(name, fields.iter().map(|field| field.column).collect());
        for (element, project) in elements.clone().filter(|(element, _)| element.name() == element_name) {
            let mut cells = vec![""; fields.len()];
            let data = (name == "CALENDAR").then(|| calendar_data_of(element));
            for child in element.children() {
                if let Some(&at) = positions.get(child.name()) {
                    cells[at] = child.text();
                }
            }
            if name != "TASKPRED"
                && let Some(project) = project
                && let Some(at) = table.position("proj_id")
            {
                cells[at] = project;
            }
            if let Some(data) = &data
                && let Some(at) = table.position("clndr_data")
            {
                cells[at] = data;
            }
            table.lines.push(line(element, &cells));
        }
        tables.push(table);
    }
    let mut codes = Table::new("TASKACTV", vec!["task_id", "actv_code_id"]);
    for (activity, _) in elements.clone().filter(|(element, _)| element.name() == "Activity") {
        codes.lines.extend(activity.all("Code").map(|code| {
            line(code, &[activity.get("ObjectId"), code.get("ValueObjectId")].map(Option::unwrap_or_default))
        }));
    }
    let mut seen: rustc_hash::FxHashSet<&str> =
        DICTIONARY.iter().map(|entry| entry.1).chain(["Currency", "DisplayCurrency"]).collect();
    for (element, _) in elements.filter(|(element, _)| seen.insert(element.name())) {
        let mut table = Table::new(element.name(), Vec::new());
        table.lines.push(line(element, &[]));
        tables.push(table);
    }
    tables.push(codes);
    Tables { tables, is_xml: true, ..Tables::default() }
}

fn calendar_data_of(calendar: Element) -> String {
    let mut unreadable = String::new();
    // P6 gives the last minute that is worked, as 15:59; some other writers give the end.
    let shifts = calendar.children().flat_map(Element::children).flat_map(|day| day.all("WorkTime"));
    let is_from_p6 = shifts.filter_map(|shift| loose::time(shift.get("Finish")?)).any(|last| last % 5 != 0);
    let mut times = |day: Element| -> Vec<(u16, u16)> {
        let shift = |shift: Element| {
            let [opens, last] = ["Start", "Finish"].map(|end| shift.get(end).unwrap_or(""));
            let times = loose::time(opens).zip(loose::time(last));
            if times.is_none() {
                unreadable += &format!("(0||Exceptions()((0||0({opens} to {last})())))");
            }

            times.map(|(opens, last)| (opens, (last + u16::from(is_from_p6)).min(Shift::ALL_DAY.closes)))
        };
        day.all("WorkTime").filter_map(shift).collect()
    };
    let mut week = None::<[Vec<(u16, u16)>; 7]>;
    for day in calendar.listed("StandardWorkWeek", "StandardWorkHours") {
        if let Some(nth) =
            DAYS.iter().position(|name| day.get("DayOfWeek").is_some_and(|day| day.eq_ignore_ascii_case(name)))
        {
            week.get_or_insert_default()[nth] = times(day);
        }
    }
    let days = calendar
        .listed("HolidayOrExceptions", "HolidayOrException")
        .map(|day| (day.get("Date").unwrap_or(""), tidy_shifts(times(day)).0));
    let mut exceptions = Vec::new();
    let days = days.collect::<Vec<_>>();
    for (date, hours) in days {
        match loose::instant(date, None) {
            Some(date) => exceptions.push((date.day(), hours)),
            None => unreadable += &format!("(0||Exceptions()((0||0({date})())))"),
        }
    }
    calendar_data::write(week.map(tidy_week).as_ref(), exceptions.into_iter()) + &unreadable
}

pub fn write(rows: &TableRows) -> Vec<u8> {
    let namespace = "xmlns=\"http://xmlns.oracle.com/Primavera/P6Professional/V19.12/API/BusinessObjects\" \
                     xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
    let top = rows.of("PROJWBS").first().and_then(|root| cell(root, "wbs_id"));
    let mut codes = FxHashMap::<_, Vec<&Cells>>::default();
    rows.of("TASKACTV").iter().for_each(|code| codes.entry(cell(code, "task_id")).or_default().push(code));
    let is_shared = |calendar: &&Cells| cell(calendar, "proj_id") == Some("");
    let put_all = |out: &mut XmlWriter,
                   table: &str,
                   rows: &mut dyn Iterator<Item = &Cells>,
                   more: &dyn Fn(&mut XmlWriter, &Cells)| {
        let (element, fields) = entry(table);
        rows.for_each(|cells| {
            out.group(element, |out| {
                put_fields(out, &fields, cells, top);
                more(out, cells);
            });
        });
    };
    let put_table = |out: &mut XmlWriter, table: &str| put_all(out, table, &mut rows.of(table).iter(), &|_, _| {});
    let put_codes = |out: &mut XmlWriter, task: &Cells| {
        for code in codes.get(&cell(task, "task_id")).into_iter().flatten() {
            out.group("Code", |out| {
                out.put_any("TypeObjectId", cell(code, "actv_code_type_id"));
                out.put_any("ValueObjectId", cell(code, "actv_code_id"));
            });
        }
    };
    XmlWriter::document("APIBusinessObjects", namespace, |out| {
        put_table(out, "OBS");
        put_all(out, "CALENDAR", &mut rows.of("CALENDAR").iter().filter(is_shared), &put_hours);
        ["RSRC", "RSRCRATE"].into_iter().for_each(|table| put_table(out, table));
        put_all(out, "PROJECT", &mut rows.of("PROJECT").iter(), &|out, _| {
            put_all(
                out,
                "CALENDAR",
                &mut rows.of("CALENDAR").iter().filter(|calendar| !is_shared(calendar)),
                &put_hours,
            );
            put_all(out, "PROJWBS", &mut rows.of("PROJWBS").iter().skip(1), &|_, _| {});
            ["ACTVTYPE", "ACTVCODE"].into_iter().for_each(|table| put_table(out, table));
            put_all(out, "TASK", &mut rows.of("TASK").iter(), &put_codes);
            ["TASKRSRC", "TASKPRED", "SCHEDOPTIONS"].into_iter().for_each(|table| put_table(out, table));
        });
    })
}

/// P6's schema has them in the order of the alphabet. The `top` of the WBS is the project itself, and has no element.
fn put_fields(out: &mut XmlWriter, fields: &[XmlField], cells: &Cells, top: Option<&str>) {
    let element = |(column, value): &(&'static str, String)| {
        let field = fields.iter().find(|field| field.column == *column && field.is_written);
        let name = field.map(|field| field.element).or(column.starts_with(char::is_uppercase).then_some(column))?;
        let is_top = matches!(*column, "wbs_id" | "parent_wbs_id") && Some(value.as_str()) == top;
        let text = match name {
            _ if value.is_empty() || is_top => return None,
            _ if name.ends_with("Date") => stamp(loose::instant(value, None)?),
            _ if field.is_some_and(|field| field.is_code) => words::in_xml(value).into(),
            _ => value.replace("\"\"", "\"").replace("\x7f\x7f", "\n"),
        };
        Some((name, text))
    };
    let mut elements: Vec<_> = cells.iter().filter_map(element).collect();
    elements.sort_unstable();
    elements.into_iter().for_each(|(name, text)| out.put(name, text));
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
