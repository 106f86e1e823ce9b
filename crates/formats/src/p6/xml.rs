//! Reads P6 XML into the tables of an XER file.

use super::calendar_data;
use super::tables::{Line, Table, Tables, escaped};
use crate::importer::{tidy_shifts, tidy_week};
use crate::loose;
use crate::xml::Element;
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
        target_qty=PlannedUnits remain_qty=RemainingUnits act_reg_qty=ActualRegularUnits act_ot_qty=ActualOvertimeUnits \
        target_lag_drtn_hr_cnt=PlannedLag target_qty_per_hr=PlannedUnitsPerTime \
        remain_qty_per_hr=RemainingUnitsPerTime relag_drtn_hr_cnt=RemainingLag curv_id=ResourceCurveObjectId act_start_date=ActualStartDate \
        act_end_date=ActualFinishDate target_start_date=PlannedStartDate target_end_date=PlannedFinishDate restart_date=RemainingStartDate \
        reend_date=RemainingFinishDate rem_late_start_date=RemainingLateStartDate rem_late_end_date=RemainingLateFinishDate \
        *rate_type=RateType",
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
pub const DAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

pub struct XmlField {
    pub column: &'static str,
    pub element: &'static str,
    pub is_code: bool,
    pub is_written: bool,
}

/// A table's element, and its fields.
pub fn entry(table: &str) -> (&'static str, Vec<XmlField>) {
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
pub fn to_tables<'t>(root: Element<'t>, text: &'t str) -> Tables<'t> {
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
        // Scheduling options may stand on the project itself, in an element of their own, or in both.
        let is_options = name == "SCHEDOPTIONS";
        let holder = if is_options { "Project" } else { element_name };
        for (element, mut project) in elements.clone().filter(|(element, _)| element.name() == holder) {
            let mut cells = vec![""; fields.len()];
            let data = (name == "CALENDAR").then(|| calendar_data_of(element));
            let options = if is_options { options_of(root, element) } else { None };
            for child in element.children().chain(options.into_iter().flat_map(Element::children)) {
                if let Some(&at) = positions.get(child.name()) {
                    cells[at] = child.text();
                }
            }
            if is_options {
                if cells.iter().all(|cell| cell.is_empty()) {
                    continue;
                }
                project = element.get("ObjectId");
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
    let header = text.get(..root.bytes().start).unwrap_or_default();
    Tables { header, tables, is_xml: true, ..Tables::default() }
}

fn options_of<'t>(root: Element<'t>, project: Element<'t>) -> Option<Element<'t>> {
    let is_own =
        |options: &Element| options.get("ProjectObjectId").is_none_or(|id| Some(id) == project.get("ObjectId"));
    project.child("ScheduleOptions").or_else(|| root.all("ScheduleOptions").find(is_own))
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
