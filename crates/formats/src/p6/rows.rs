//! A project as the rows of P6's tables.

use super::calendar_data;
use super::tables::escaped;
use super::words;
use crate::assignments::Assignments;
use crate::importer::OutsideDates;
use crate::keys::Keys;
use crate::shorten::Shortener;
use crate::source::Export;
use model::*;
use planning::Handover;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The id among the [`Keys`] of the calendar that new resources have. No calendar of a project's can have this id.
pub const RESOURCE_CALENDAR: &str = "";

/// A field whose name starts with a capital is only for P6 XML, and has its element's name.
pub type Cells = Vec<(&'static str, String)>;

macro_rules! cells {
    ($($column:ident: $value:expr),* $(,)?) => { vec![$((stringify!($column), $value.to_string())),*] };
}
pub(super) use cells;

/// Which activities are given their computed dates.
#[derive(Clone, Copy, PartialEq)]
pub enum Dated {
    All,
    /// The activities whose dates are not the ones in the imported file.
    Changed,
    None,
}

#[derive(Default)]
pub struct TableRows {
    tables: BTreeMap<&'static str, Vec<Cells>>,
    pub shortener: Shortener,
}

pub struct RowBuilder<'a> {
    pub handover: &'a Handover,
    pub project: &'a Project,
    pub clocks: Clocks,
    pub dated: Dated,
    pub is_written_back: bool,
    pub assignments: Assignments,
    pub outside_dates: FxHashMap<TaskId, OutsideDates>,
    pub keys: &'a mut Keys,
    pub project_key: String,
    rows: TableRows,
}

/// What P6 is to know the project by.
fn short_name(project: &Project) -> String {
    let imported =
        project.import.as_ref().filter(|import| matches!(import.format, ImportFormat::Xer | ImportFormat::P6Xml));
    let by_name = || project.name.as_deref().map(|name| name.trim().chars().take(20).collect::<String>().trim().into());
    imported
        .and_then(|import| import.project.clone())
        .or_else(by_name)
        .filter(|name: &String| !name.is_empty())
        .unwrap_or("Elbowroom".into())
}

fn outside_dates(export: Export) -> FxHashMap<TaskId, OutsideDates> {
    let Some(source) = export.source else { return FxHashMap::default() };
    let imported = source.imported_tasks(export.project);
    imported.entries().filter_map(|(id, &old)| Some((id, *source.details.outside_dates.get(&old?)?))).collect()
}

impl TableRows {
    pub fn new(export: Export, handover: &Handover, dated: Dated, keys: &mut Keys) -> Result<Self, Fault> {
        let project = &handover.project;
        let short_name = &short_name(export.project);
        let project_key = keys.of("PROJECT", "");
        let mut builder = RowBuilder {
            handover,
            project,
            clocks: Clocks::new(project),
            dated,
            is_written_back: export.written_back().is_some(),
            assignments: export.assignments(),
            outside_dates: outside_dates(export),
            keys,
            project_key,
            rows: Self::default(),
        };
        builder.settings(short_name);
        builder.calendars(short_name)?;
        builder.outline(short_name);
        builder.resources();
        project.tasks.ids().for_each(|task| builder.activity(task));
        builder.codes();
        builder.links();
        Ok(builder.rows)
    }

    pub fn of(&self, table: &str) -> &[Cells] {
        self.tables.get(table).map_or(&[], Vec::as_slice)
    }
}

pub fn cell<'c>(cells: &'c Cells, column: &str) -> Option<&'c str> {
    cells.iter().find(|cell| cell.0 == column).map(|cell| cell.1.as_str())
}

pub fn date(instant: impl Into<Option<Instant>>) -> String {
    instant.into().map(|instant| instant.iso_text().replace('T', " ")).unwrap_or_default()
}

pub fn decimal(number: f64) -> f64 {
    (number * 1e8).round() / 1e8
}

pub fn hours(work: WorkTime) -> f64 {
    decimal(work.0 as f64 / 60.0)
}

fn flag(is_set: bool) -> &'static str {
    words::code(words::FLAGS, is_set)
}

impl RowBuilder<'_> {
    pub fn add(&mut self, table: &'static str, cells: Cells) {
        self.rows.tables.entry(table).or_default().push(cells);
    }

    /// A name as a cell, within P6's limit for `what` it is.
    pub fn name(&mut self, text: &str, most: usize, what: &'static str) -> String {
        escaped(&self.rows.shortener.name(text, most, what))
    }

    pub fn id(&mut self, text: &str, most: usize, what: &'static str, position: usize) -> String {
        escaped(&self.rows.shortener.id(text, most, what, position))
    }

    pub fn calendar_key(&mut self, calendar: Option<CalendarId>) -> String {
        self.keys.of(
            "CALENDAR",
            calendar.or(self.project.calendar).map_or("", |calendar| &self.project.calendars[calendar].id),
        )
    }

    pub fn summary_key(&mut self, summary: Option<SummaryId>) -> String {
        self.keys.of("PROJWBS", summary.map_or("", |summary| &self.project.summaries[summary].id))
    }

    fn settings(&mut self, short_name: &str) {
        let project = self.project;
        let start = self.project.timescale.origin();
        let row = cells! {
            curr_id: self.keys.of("CURRTYPE", ""), decimal_digit_cnt: 2, curr_symbol: "$", decimal_symbol: ".", digit_group_symbol: ",",
            pos_curr_fmt_type: "#1.1", neg_curr_fmt_type: "(#1.1)", curr_type: "US Dollar", curr_short_name: "USD", group_digit_cnt: 3, base_exch_rate: 1,
        };
        self.add("CURRTYPE", row);
        let row = cells! { obs_id: self.keys.of("OBS", ""), parent_obs_id: "", seq_num: 0, obs_name: "Enterprise" };
        self.add("OBS", row);
        let mut row = cells! {
            proj_id: self.project_key, fy_start_month_num: 1, rsrc_self_add_flag: "Y", allow_complete_flag: "Y", rsrc_multi_assign_flag: "Y",
            checkout_flag: "N", project_flag: "Y", step_complete_flag: "N", cost_qty_recalc_flag: "N", batch_sum_flag: "Y", name_sep_char: ".",
            def_complete_pct_type: "CP_Drtn", proj_short_name: escaped(short_name), clndr_id: self.calendar_key(None), task_code_base: 1000,
            task_code_step: 10, priority_num: 10, wbs_max_sum_level: 2, strgy_priority_num: 500, critical_drtn_hr_cnt: 0,
            last_recalc_date: date(project.data_date.unwrap_or(start)), plan_start_date: date(start), plan_end_date: date(project.finish_by),
            add_date: date(start), def_duration_type: "DT_FixedDrtn", task_code_prefix: "A", def_qty_type: "QT_Hour", def_rate_type: "COST_PER_QTY",
            def_task_type: "TT_Task", critical_path_type: "CT_TotFloat", export_flag: "Y",
            Name: self.name(project.name.as_deref().unwrap_or(short_name), 100, "WBS names"), OBSObjectId: self.keys.of("OBS", ""), Status: "Active", WBSObjectId: self.summary_key(None),
        };
        if self.dated == Dated::All || project.tasks.ids().any(|task| self.has_new_dates(task)[0]) {
            row.extend(cells! { scd_end_date: date(self.handover.dates.planned.iter().map(|span| span.finish).max()) });
        }
        self.add("PROJECT", row);
        let Conventions { out_of_sequence, lag_from_actual_start, open_ends_critical, .. } = project.conventions;
        let row = cells! {
            schedoptions_id: self.keys.of("SCHEDOPTIONS", ""), proj_id: self.project_key, sched_outer_depend_type: "SD_Both",
            sched_open_critical_flag: flag(open_ends_critical), sched_lag_early_start_flag: flag(!lag_from_actual_start),
            sched_retained_logic: flag(out_of_sequence == OutOfSequence::Retained), sched_setplantoforecast: "N", sched_float_type: "FT_FF",
            sched_calendar_on_relationship_lag: words::code(words::LAG_CALENDARS, self.handover.lag_calendar), sched_use_expect_end_flag: "Y",
            sched_progress_override: flag(out_of_sequence == OutOfSequence::Override), sched_use_project_end_date_for_float: "Y",
            OutOfSequenceScheduleType: words::in_xml(words::code(words::SEQUENCES, out_of_sequence)),
        };
        self.add("SCHEDOPTIONS", row);
    }

    fn calendars(&mut self, short_name: &str) -> Result<(), Fault> {
        let project = self.project;
        let mut days = 0;
        let day = project.timescale.ticks_per_day() / 60.0;
        let used: rustc_hash::FxHashSet<_> =
            project.tasks.iter().filter_map(|task| task.calendar).chain(project.calendar).collect();
        for (id, calendar) in
            project.calendars.entries().filter(|(id, calendar)| !calendar.is_elapsed() || used.contains(id))
        {
            let exceptions = || calendar_data::days_of(calendar, project.timescale.horizon());
            days += exceptions().count();
            limits::EXCEPTIONS.check(days)?;
            let week =
                calendar.week.iter().flatten().map(|shift| f64::from(shift.closes - shift.opens) / 60.0).sum::<f64>();
            let hours = cells! {
                day_hr_cnt: decimal(day), week_hr_cnt: decimal(week.max(day)), month_hr_cnt: decimal(week.max(day) * 4.3), year_hr_cnt: decimal(week.max(day) * 50.0),
                rsrc_private: "N", clndr_data: calendar_data::write(Some(&calendar.week), exceptions()),
            };
            // Importing a global calendar, P6 would keep the one that its database has under that name.
            let name = if calendar.is_elapsed() { &calendar.id } else { calendar.label() };
            let own = cells! {
                clndr_id: self.calendar_key(Some(id)), default_flag: "N", clndr_name: self.name(name, 255, "calendar names"),
                proj_id: self.project_key, base_clndr_id: "", clndr_type: "CA_Project",
            };
            self.add("CALENDAR", [own, hours.clone()].concat());
            if project.calendar == Some(id) && !project.resources.is_empty() && !self.is_written_back {
                let shared = cells! {
                    clndr_id: self.keys.of("CALENDAR", RESOURCE_CALENDAR), default_flag: "N", clndr_name: escaped(&format!("{short_name} resources")),
                    proj_id: "", base_clndr_id: "", clndr_type: "CA_Rsrc",
                };
                self.add("CALENDAR", [shared, hours].concat());
            }
        }
        Ok(())
    }

    fn outline(&mut self, short_name: &str) {
        let project = self.project;
        // Summaries are numbered as their rows stand.
        let mut ranks = project.summaries.map(|_| None);
        for (nth, (node, _)) in project.outline().into_iter().enumerate() {
            if let Node::Summary(summary) = node {
                ranks[summary] = Some(nth);
            }
        }
        let is_in_order = ranks.iter().flatten().is_sorted();
        for id in [None].into_iter().chain(project.summaries.ids().map(Some)) {
            let summary = id.map(|id| &project.summaries[id]);
            let above =
                summary.and_then(|summary| summary.parent).map_or(short_name, |parent| &project.summaries[parent].id);
            let code = summary.map_or(short_name, |summary| {
                summary.id.strip_prefix(above).and_then(|rest| rest.strip_prefix('.')).unwrap_or(&summary.id)
            });
            let rank = id.map_or(0, |id| {
                1 + if is_in_order { id.index() } else { ranks[id].unwrap_or(project.tasks.len() + id.index()) }
            });
            let row = cells! {
                wbs_id: self.summary_key(id), proj_id: self.project_key, obs_id: self.keys.of("OBS", ""), seq_num: rank, est_wt: 1,
                proj_node_flag: flag(id.is_none()), sum_data_flag: "N", status_code: "WS_Open", wbs_short_name: self.id(code, 40, "WBS codes", rank),
                wbs_name: self.name(summary.map_or(project.name.as_deref().unwrap_or(short_name), Summary::label), 100, "WBS names"),
                parent_wbs_id: summary.map(|summary| self.summary_key(summary.parent)).unwrap_or_default(),
                ev_compute_type: "EC_Cmp_pct", ev_etc_compute_type: "EE_Rem_hr",
            };
            self.add("PROJWBS", row);
        }
    }

    fn resources(&mut self) {
        let shared = self.keys.get("CALENDAR", RESOURCE_CALENDAR).map(String::from);
        let calendar = shared.unwrap_or_else(|| self.calendar_key(None));
        for (id, resource) in self.project.resources.entries() {
            let key = self.keys.of("RSRC", &resource.id);
            let row = cells! {
                rsrc_id: key, parent_rsrc_id: "", clndr_id: calendar, rsrc_seq_num: id.index(), rsrc_name: self.name(resource.label(), 100, "resource names"),
                rsrc_short_name: self.id(&resource.id, 255, "resource IDs", id.index()), def_qty_per_hr: 1, cost_qty_type: "QT_Hour", active_flag: "Y", auto_compute_act_flag: "Y",
                def_cost_qty_link_flag: "Y", ot_flag: "N", rsrc_type: words::code(words::RESOURCE_KINDS, resource.kind),
            };
            self.add("RSRC", row);
            let row = cells! {
                rsrc_rate_id: self.keys.of("RSRCRATE", &resource.id), rsrc_id: key, max_qty_per_hr: resource.limit().map(|limit| decimal(limit).to_string()).unwrap_or_default(),
                cost_per_qty: 0, start_date: date(self.project.timescale.origin().day().midnight()),
            };
            self.add("RSRCRATE", row);
        }
    }

    fn codes(&mut self) {
        let project = self.project;
        let type_keys = project.code_types.map(|name| self.keys.of("ACTVTYPE", name));
        // A project file has the codes by type. They go in that order here too, so that saving changes no export.
        let mut by_type = Vec::from_iter(project.codes.entries());
        by_type.sort_by_key(|(_, code)| code.of_type);
        let mut code_keys = project.codes.map(|_| String::new());
        for &(id, code) in &by_type {
            code_keys[id] = self.keys.of("ACTVCODE", &format!("{}\t{}", project.code_types[code.of_type], code.value));
        }
        for (id, name) in project.code_types.entries() {
            let row = cells! {
                actv_code_type_id: type_keys[id], actv_short_len: 60, seq_num: id.index(), actv_code_type: self.id(name, 40, "names of activity codes", id.index()), proj_id: self.project_key,
                actv_code_type_scope: "AS_Project",
            };
            self.add("ACTVTYPE", row);
        }
        for (position, &(id, code)) in by_type.iter().enumerate() {
            let row = cells! {
                actv_code_id: code_keys[id], parent_actv_code_id: "", actv_code_type_id: type_keys[code.of_type],
                actv_code_name: self.name(code.name.as_deref().unwrap_or(&code.value), 100, "descriptions of codes"),
                short_name: self.id(&code.value, 60, "code values", position), seq_num: position,
                ProjectObjectId: self.project_key,
            };
            self.add("ACTVCODE", row);
        }
        let in_order = |task: &Task| {
            let mut codes = task.planning.codes.clone();
            codes.sort_by_key(|&code| project.codes[code].of_type);
            codes
        };
        for (task, code) in
            project.tasks.iter().flat_map(|task| in_order(task).into_iter().map(move |code| (task, code)))
        {
            let row = cells! {
                task_id: self.keys.of("TASK", &task.key_in_original()), actv_code_type_id: type_keys[project.codes[code].of_type], actv_code_id: code_keys[code], proj_id: self.project_key,
            };
            self.add("TASKACTV", row);
        }
    }

    /// P6 has one link of each kind between two activities, so of several the longest lag is kept.
    fn links(&mut self) {
        let mut lags = BTreeMap::<_, WorkTime>::new();
        for link in self.project.links.iter() {
            lags.entry((link.to, link.from, words::code(words::LINK_KINDS, link.kind)))
                .and_modify(|lag| *lag = link.lag.max(*lag))
                .or_insert(link.lag);
        }
        for ((to, from, kind), lag) in lags {
            let [to, from] = [to, from].map(|task| self.keys.of("TASK", &self.project.tasks[task].key_in_original()));
            let row = cells! {
                task_pred_id: self.keys.of("TASKPRED", &format!("{to}\t{from}\t{kind}")), task_id: to, pred_task_id: from, proj_id: self.project_key,
                pred_proj_id: self.project_key, pred_type: kind, lag_hr_cnt: hours(lag),
            };
            self.add("TASKPRED", row);
        }
    }
}
