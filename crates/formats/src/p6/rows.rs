//! A project as the rows of P6's tables.

use super::calendar_data;
use super::keys::Keys;
use super::tables::escaped;
use super::words::{self, Status};
use model::*;
use planning::{Handover, LagCalendar};
use std::collections::BTreeMap;

/// A field whose name starts with a capital is only for P6 XML, and has its element's name.
pub type Cells = Vec<(&'static str, String)>;

macro_rules! cells {
    ($($column:ident: $value:expr),* $(,)?) => { vec![$((stringify!($column), $value.to_string())),*] };
}

/// Which activities are given their computed dates.
#[derive(Clone, Copy, PartialEq)]
pub enum Dated {
    All,
    /// The activities whose dates are not the ones in the imported file.
    Changed,
    None,
}

#[derive(Default)]
pub struct TableRows(BTreeMap<&'static str, Vec<Cells>>);

struct RowBuilder<'a> {
    handover: &'a Handover,
    project: &'a Project,
    clocks: Clocks,
    dated: Dated,
    keys: &'a mut Keys,
    rows: TableRows,
    project_key: String,
}

impl TableRows {
    pub fn new(handover: &Handover, short_name: &str, dated: Dated, keys: &mut Keys) -> Result<Self, Fault> {
        let project = &handover.project;
        let project_key = keys.of("PROJECT", "");
        let mut builder = RowBuilder {
            handover,
            project,
            clocks: Clocks::new(project),
            dated,
            keys,
            rows: Self::default(),
            project_key,
        };
        builder.settings(short_name);
        builder.calendars()?;
        builder.outline(short_name);
        builder.resources();
        project.tasks.ids().for_each(|task| builder.activity(task));
        builder.codes();
        builder.links();
        Ok(builder.rows)
    }

    pub fn of(&self, table: &str) -> &[Cells] {
        self.0.get(table).map_or(&[], Vec::as_slice)
    }
}

pub fn cell<'c>(cells: &'c Cells, column: &str) -> Option<&'c str> {
    cells.iter().find(|cell| cell.0 == column).map(|cell| cell.1.as_str())
}

fn date(instant: impl Into<Option<Instant>>) -> String {
    instant.into().map(|instant| instant.iso_text().replace('T', " ")).unwrap_or_default()
}

fn decimal(number: f64) -> f64 {
    (number * 1e8).round() / 1e8
}

fn hours(work: WorkTime) -> f64 {
    decimal(work.0 as f64 / 60.0)
}

fn flag(is_set: bool) -> &'static str {
    words::code(words::FLAGS, is_set)
}

impl RowBuilder<'_> {
    fn add(&mut self, table: &'static str, cells: Cells) {
        self.rows.0.entry(table).or_default().push(cells);
    }

    fn calendar_key(&mut self, calendar: Option<CalendarId>) -> String {
        self.keys.of(
            "CALENDAR",
            calendar.or(self.project.calendar).map_or("", |calendar| &self.project.calendars[calendar].id),
        )
    }

    fn summary_key(&mut self, summary: Option<SummaryId>) -> String {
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
            Name: escaped(project.name.as_deref().unwrap_or(short_name)), OBSObjectId: self.keys.of("OBS", ""), Status: "Active", WBSObjectId: self.summary_key(None),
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
            sched_calendar_on_relationship_lag: words::code(words::LAG_CALENDARS, LagCalendar::of(project)), sched_use_expect_end_flag: "Y",
            sched_progress_override: flag(out_of_sequence == OutOfSequence::Override), sched_use_project_end_date_for_float: "Y",
            OutOfSequenceScheduleType: words::in_xml(words::code(words::SEQUENCES, out_of_sequence)),
        };
        self.add("SCHEDOPTIONS", row);
    }

    fn calendars(&mut self) -> Result<(), Fault> {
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
            // A calendar of the project's own cannot be mistaken for one that the importing database already has.
            let is_main = project.calendar == Some(id);
            let week =
                calendar.week.iter().flatten().map(|shift| f64::from(shift.closes - shift.opens) / 60.0).sum::<f64>();
            let row = cells! {
                clndr_id: self.calendar_key(Some(id)), default_flag: flag(is_main), clndr_name: escaped(if calendar.is_elapsed() { &calendar.id } else { calendar.label() }),
                proj_id: if is_main { "" } else { &self.project_key }, base_clndr_id: "", clndr_type: if is_main { "CA_Base" } else { "CA_Project" },
                day_hr_cnt: decimal(day), week_hr_cnt: decimal(week.max(day)), month_hr_cnt: decimal(week.max(day) * 4.3), year_hr_cnt: decimal(week.max(day) * 50.0),
                rsrc_private: "N", clndr_data: calendar_data::write(Some(&calendar.week), exceptions()),
            };
            self.add("CALENDAR", row);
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
                proj_node_flag: flag(id.is_none()), sum_data_flag: "N", status_code: "WS_Open", wbs_short_name: escaped(code),
                wbs_name: escaped(summary.map_or(project.name.as_deref().unwrap_or(short_name), Summary::label)),
                parent_wbs_id: summary.map(|summary| self.summary_key(summary.parent)).unwrap_or_default(),
                ev_compute_type: "EC_Cmp_pct", ev_etc_compute_type: "EE_Rem_hr",
            };
            self.add("PROJWBS", row);
        }
    }

    fn resources(&mut self) {
        for (id, resource) in self.project.resources.entries() {
            let key = self.keys.of("RSRC", &resource.id);
            let row = cells! {
                rsrc_id: key, parent_rsrc_id: "", clndr_id: self.calendar_key(None), rsrc_seq_num: id.index(), rsrc_name: escaped(resource.label()),
                rsrc_short_name: escaped(&resource.id), def_qty_per_hr: 1, cost_qty_type: "QT_Hour", active_flag: "Y", auto_compute_act_flag: "Y",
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

    /// Whether an activity's early dates, and its late ones, are to be written.
    fn has_new_dates(&self, id: TaskId) -> [bool; 2] {
        let task = &self.project.tasks[id];
        let dates = &self.handover.dates;
        let agree = |stored: Option<Span>, computed| {
            stored.is_some_and(|stored| self.clocks.of(task.calendar).agrees(stored, computed))
        };
        let are_kept = task.planning.baseline.map_or([false; 2], |Baseline { span, early, late }| {
            [agree(early, dates.early[id]) && span == task.whole_span(dates.early[id]), agree(late, dates.late[id])]
        });
        are_kept.map(|is_kept| {
            !task.planning.is_done() && (self.dated == Dated::All || self.dated == Dated::Changed && !is_kept)
        })
    }

    /// The dates that an activity and its assignments share, and the activity's own.
    fn dates(&self, id: TaskId) -> [Cells; 2] {
        let task = &self.project.tasks[id];
        let dates = &self.handover.dates;
        let [is_early_new, is_late_new] = self.has_new_dates(id);
        let early = dates.early[id];
        let late = dates.late[id];
        let whole = task.whole_span(dates.planned[id]);
        let mut shared = Cells::new();
        let mut own = cells! { StartDate: date(whole.start), FinishDate: date(whole.finish) };
        if is_early_new {
            shared.extend(cells! { restart_date: date(early.start), reend_date: date(early.finish) });
            // P6 would stretch or squeeze the work to meet an expected finish.
            own.extend(cells! { early_start_date: date(early.start), early_end_date: date(early.finish), expect_end_date: "", free_float_hr_cnt: "" });
        }
        if is_early_new && task.planning.actuals.is_none() || self.dated == Dated::All {
            shared.extend(cells! { target_start_date: date(whole.start), target_end_date: date(whole.finish) });
        }
        if is_late_new {
            shared.extend(cells! { rem_late_start_date: date(late.start), rem_late_end_date: date(late.finish) });
            own.extend(cells! { late_start_date: date(late.start), late_end_date: date(late.finish) });
        }
        if is_early_new || is_late_new {
            own.extend(cells! { total_float_hr_cnt: hours(dates.total_float[id]) });
        }
        [shared, own]
    }

    fn activity(&mut self, id: TaskId) {
        let project = self.project;
        let task = &self.project.tasks[id];
        let key = self.keys.of("TASK", &task.key_in_original());
        let actuals = task.planning.actuals;
        let [shared, own] = self.dates(id);
        let span = self.handover.dates.planned[id];
        let (duration, remaining) = match actuals {
            _ if task.planning.role.stretches() && !task.planning.is_done() => {
                let left = self.clocks.of(task.calendar).between(span.start, span.finish);
                (if actuals.is_some() { task.duration } else { left }, left)
            }
            _ => (task.duration, task.work_left()),
        };
        let status =
            actuals.map_or(
                Status::Waiting,
                |actuals| if actuals.finish.is_some() { Status::Complete } else { Status::Active },
            );
        let done = if status == Status::Complete {
            1.0
        } else {
            (duration - remaining).0.max(0) as f64 / duration.0.max(1) as f64
        };
        let worked = cells! { act_start_date: date(actuals.map(|actuals| actuals.start)), act_end_date: date(actuals.and_then(|actuals| actuals.finish)) };
        let units = |kind| {
            task.needs
                .iter()
                .filter(|need| project.resources[need.resource].kind == kind)
                .fold(0.0, |sum, need| sum + need.units)
        };
        let [labour, equipment] = [ResourceKind::Labour, ResourceKind::Equipment]
            .map(|kind| [duration, remaining].map(|work| decimal(units(kind) * hours(work))));
        let until = |actuals: Actuals| actuals.finish.or(project.data_date).unwrap_or(span.start);
        let spent = actuals
            .map(|actuals| self.clocks.of(task.calendar).between(actuals.start, until(actuals)))
            .unwrap_or_default()
            .max(WorkTime::ZERO);
        let [first, second] = constraints(task);
        let resume = actuals.and_then(|actuals| actuals.resume);
        let row = cells! {
            task_id: key, proj_id: self.project_key, wbs_id: self.summary_key(task.planning.parent), clndr_id: self.calendar_key(task.calendar),
            phys_complete_pct: (done * 1e4).round() / 100.0, rev_fdbk_flag: "N", est_wt: 1, lock_plan_flag: "N", auto_compute_act_flag: "N", complete_pct_type: "CP_Drtn",
            task_type: words::code(words::ROLES, task.planning.role), duration_type: "DT_FixedDrtn", status_code: words::code(words::STATUSES, status),
            task_code: escaped(&task.id), task_name: escaped(task.label()), remain_drtn_hr_cnt: hours(remaining), target_drtn_hr_cnt: hours(duration),
            act_work_qty: decimal((labour[0] - labour[1]).max(0.0)), remain_work_qty: labour[1], target_work_qty: labour[0],
            act_equip_qty: decimal((equipment[0] - equipment[1]).max(0.0)), remain_equip_qty: equipment[1], target_equip_qty: equipment[0],
            cstr_type: first.0, cstr_date: first.1, cstr_type2: second.0, cstr_date2: second.1, priority_type: "PT_Normal",
            suspend_date: date(resume.and(actuals).map(|actuals| self.clocks.of(task.calendar).after(actuals.start, (duration - remaining).max(WorkTime::ZERO))).min(resume)),
            resume_date: date(resume), ActualDuration: hours(spent), AtCompletionDuration: hours(spent + remaining), DurationPercentComplete: decimal(done), PercentComplete: decimal(done),
        };
        self.add("TASK", [row, worked.clone(), shared.clone(), own].concat());
        for need in &task.needs {
            let resource = &project.resources[need.resource];
            let (whole, left, rate) = match resource.kind {
                ResourceKind::Material => {
                    (need.units, need.units * (1.0 - done), need.units / hours(duration).max(1.0))
                }
                _ => (need.units * hours(duration), need.units * hours(remaining), need.units),
            };
            let row = cells! {
                taskrsrc_id: self.keys.of("TASKRSRC", &format!("{key}\t{}", resource.id)), task_id: key, proj_id: self.project_key, cost_qty_link_flag: "Y",
                rsrc_id: self.keys.of("RSRC", &resource.id), remain_qty: decimal(left), target_qty: decimal(whole), remain_qty_per_hr: decimal(rate),
                target_lag_drtn_hr_cnt: 0, target_qty_per_hr: decimal(rate), act_reg_qty: decimal((whole - left).max(0.0)), relag_drtn_hr_cnt: 0,
                rollup_dates_flag: "Y", rate_type: "COST_PER_QTY", rsrc_type: words::code(words::RESOURCE_KINDS, resource.kind),
            };
            self.add("TASKRSRC", [row, worked.clone(), shared.clone()].concat());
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
                actv_code_type_id: type_keys[id], actv_short_len: 60, seq_num: id.index(), actv_code_type: escaped(name), proj_id: self.project_key,
                actv_code_type_scope: "AS_Project",
            };
            self.add("ACTVTYPE", row);
        }
        for (position, &(id, code)) in by_type.iter().enumerate() {
            let row = cells! {
                actv_code_id: code_keys[id], parent_actv_code_id: "", actv_code_type_id: type_keys[code.of_type],
                actv_code_name: escaped(code.name.as_deref().unwrap_or(&code.value)), short_name: escaped(&code.value), seq_num: position,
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

/// A task's primary and secondary constraint, each with its date.
fn constraints(task: &Task) -> [(&'static str, String); 2] {
    let put_off = task.planning.as_late_as_possible.then(|| (words::code(words::CONSTRAINTS, None), String::new()));
    let first = task.not_before.map(|date| Constraint::new(ConstraintKind::StartFrom, date));
    let last = task.deadline.map(|date| Constraint::new(ConstraintKind::FinishBy, date));
    let mut dated: Vec<Constraint> = task.planning.constraints.iter().copied().chain(first).chain(last).collect();
    dated.sort_by_key(|constraint| (!constraint.is_mandatory, !constraint.kind.raises_early_dates()));
    let spelt = |constraint: Constraint| {
        (words::code(words::CONSTRAINTS, Some((constraint.kind, constraint.is_mandatory))), date(constraint.date))
    };
    let mut all = put_off.into_iter().chain(dated.into_iter().map(spelt));
    [(); 2].map(|()| all.next().unwrap_or_default())
}
