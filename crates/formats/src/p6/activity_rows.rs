//! An activity and its assignments as rows of P6's tables.

use super::rows::{Cells, Dated, RowBuilder, cells, date, decimal, hours};
use super::words::{self, Status};
use crate::assignments::{Assignment, Durations};
use crate::importer::OutsideDates;
use model::*;

impl RowBuilder<'_> {
    /// Whether an activity's early dates, and its late ones, are to be written.
    pub fn has_new_dates(&self, id: TaskId) -> [bool; 2] {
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

    /// The dates that an activity and its assignments both have. `part` gives the row's span within one of the activity's.
    fn shared_dates(&self, id: TaskId, part: impl Fn(Span) -> Span) -> Cells {
        let task = &self.project.tasks[id];
        let dates = &self.handover.dates;
        let [is_early_new, is_late_new] = self.has_new_dates(id);
        let [early, late, planned] = [dates.early[id], dates.late[id], dates.planned[id]].map(part);
        let whole = Span { start: task.planning.actuals.map_or(planned.start, |actuals| actuals.start), ..planned };
        let mut cells = Cells::new();
        if is_early_new {
            cells.extend(cells! { restart_date: date(early.start), reend_date: date(early.finish) });
        }
        if is_early_new || task.planning.is_done() {
            cells.extend(cells! { StartDate: date(whole.start), FinishDate: date(whole.finish) });
        }
        if is_early_new && task.planning.actuals.is_none() || self.dated == Dated::All {
            cells.extend(cells! { target_start_date: date(whole.start), target_end_date: date(whole.finish) });
        }
        if is_late_new {
            cells.extend(cells! { rem_late_start_date: date(late.start), rem_late_end_date: date(late.finish) });
        }
        cells
    }

    fn own_dates(&self, id: TaskId) -> Cells {
        let dates = &self.handover.dates;
        let [is_early_new, is_late_new] = self.has_new_dates(id);
        let (early, late) = (dates.early[id], dates.late[id]);
        let mut cells = Cells::new();
        if is_early_new {
            // P6 would stretch or squeeze the work to meet an expected finish.
            cells.extend(cells! { early_start_date: date(early.start), early_end_date: date(early.finish), expect_end_date: "", free_float_hr_cnt: "" });
        }
        if is_late_new {
            cells.extend(cells! { late_start_date: date(late.start), late_end_date: date(late.finish) });
        }
        if is_early_new || is_late_new {
            cells.extend(cells! { total_float_hr_cnt: hours(dates.total_float[id]) });
        }
        cells
    }

    pub fn activity(&mut self, id: TaskId) {
        let project = self.project;
        let task = &self.project.tasks[id];
        let key = self.keys.of("TASK", &task.key_in_original());
        let actuals = task.planning.actuals;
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
        let assignments = self.assignments.of(project, id, Durations { whole: duration, left: remaining });
        let [labour, equipment] = [ResourceKind::Labour, ResourceKind::Equipment].map(|kind| {
            let of_kind = assignments.iter().filter(|(resource, _)| project.resources[*resource].kind == kind);
            let sum = |amount: fn(&Assignment) -> f64| {
                decimal(of_kind.clone().flat_map(|(_, all)| all).fold(0.0, |sum, assignment| sum + amount(assignment)))
            };
            [sum(|own| own.planned), sum(|own| own.remaining), sum(|own| own.actual)]
        });
        let until = |actuals: Actuals| actuals.finish.or(project.data_date).unwrap_or(span.start);
        let spent = actuals
            .map(|actuals| self.clocks.of(task.calendar).between(actuals.start, until(actuals)))
            .unwrap_or_default()
            .max(WorkTime::ZERO);
        let outside = self.outside_dates(id);
        let [first, second] = constraints(task, outside);
        let resume = actuals.and_then(|actuals| actuals.resume);
        let row = cells! {
            task_id: key, proj_id: self.project_key, wbs_id: self.summary_key(task.planning.parent), clndr_id: self.calendar_key(task.calendar),
            phys_complete_pct: (done * 1e4).round() / 100.0, rev_fdbk_flag: "N", est_wt: 1, lock_plan_flag: "N", auto_compute_act_flag: "N", complete_pct_type: "CP_Drtn",
            task_type: words::code(words::ROLES, task.planning.role), duration_type: "DT_FixedDrtn", status_code: words::code(words::STATUSES, status),
            task_code: self.id(&task.id, 40, "activity IDs", id.index()), task_name: self.name(task.label(), 120, "activity names"),
            remain_drtn_hr_cnt: hours(remaining), target_drtn_hr_cnt: hours(duration),
            act_work_qty: labour[2], remain_work_qty: labour[1], target_work_qty: labour[0],
            act_equip_qty: equipment[2], remain_equip_qty: equipment[1], target_equip_qty: equipment[0],
            cstr_type: first.0, cstr_date: first.1, cstr_type2: second.0, cstr_date2: second.1, priority_type: "PT_Normal",
            act_start_date: date(actuals.map(|actuals| actuals.start)), act_end_date: date(actuals.and_then(|actuals| actuals.finish)),
            external_early_start_date: date(outside.first_start), external_late_end_date: date(outside.last_finish),
            suspend_date: date(resume.and(actuals).map(|actuals| self.clocks.of(task.calendar).after(actuals.start, (duration - remaining).max(WorkTime::ZERO))).min(resume).map(|date| project.data_date.map_or(date, |now| date.min(now)))),
            resume_date: date(resume), ActualDuration: hours(spent), AtCompletionDuration: hours(spent + remaining), DurationPercentComplete: decimal(done), PercentComplete: decimal(done),
        };
        self.add("TASK", [row, self.shared_dates(id, |span| span), self.own_dates(id)].concat());
        for (resource, assignments) in assignments {
            for (nth, assignment) in assignments.iter().enumerate() {
                let own_key = match &assignment.key {
                    Some(own_key) if self.is_written_back => own_key.clone(),
                    _ => self.keys.of("TASKRSRC", &format!("{key}\t{}\t{nth}", project.resources[resource].id)),
                };
                self.assignment(id, resource, assignment, [&own_key, &key], duration);
            }
        }
    }

    /// The keys are the assignment's own and its activity's.
    fn assignment(&mut self, id: TaskId, resource: ResourceId, own: &Assignment, keys: [&str; 2], duration: WorkTime) {
        let (task, resource) = (&self.project.tasks[id], &self.project.resources[resource]);
        let clock = self.clocks.of(task.calendar);
        let rate =
            if resource.kind == ResourceKind::Material { own.units / hours(duration).max(1.0) } else { own.units };
        // An assignment that is still waiting out its lag has not started with its activity.
        let is_waiting = own.lag > WorkTime::ZERO && own.actual == 0.0 && !task.planning.is_done();
        let actuals = if is_waiting { None } else { task.planning.actuals };
        let lag = if task.planning.is_done() { WorkTime::ZERO } else { own.lag };
        let row = cells! {
            taskrsrc_id: keys[0], task_id: keys[1], proj_id: self.project_key, cost_qty_link_flag: "Y",
            rsrc_id: self.keys.of("RSRC", &resource.id), remain_qty: decimal(own.remaining), target_qty: decimal(own.planned), remain_qty_per_hr: decimal(rate),
            target_lag_drtn_hr_cnt: hours(own.planned_lag), target_qty_per_hr: decimal(rate), act_ot_qty: decimal(own.overtime),
            act_reg_qty: decimal(own.actual - own.overtime), relag_drtn_hr_cnt: hours(lag),
            rollup_dates_flag: "Y", rate_type: "COST_PER_QTY", rsrc_type: words::code(words::RESOURCE_KINDS, resource.kind),
            act_start_date: date(actuals.map(|actuals| actuals.start)), act_end_date: date(actuals.and_then(|actuals| actuals.finish)),
            ActualUnits: decimal(own.actual), AtCompletionUnits: decimal(own.actual + own.remaining),
        };
        let dates = self.shared_dates(id, |span| own.span(clock, span));
        self.add("TASKRSRC", [row, dates].concat());
    }

    /// The dates that other projects gave the activity, as far as they still hold.
    fn outside_dates(&self, id: TaskId) -> OutsideDates {
        let Some(&dates) = self.outside_dates.get(&id) else { return OutsideDates::default() };
        let task = &self.project.tasks[id];
        let holds_start = |&date: &Instant| {
            task.not_before >= Some(date) || task.not_before.is_none() && self.handover.dates.planned[id].start > date
        };
        OutsideDates {
            first_start: dates.first_start.filter(holds_start),
            last_finish: dates.last_finish.filter(|&date| task.deadline.is_some_and(|deadline| deadline <= date)),
            ..dates
        }
    }
}

/// A task's primary and secondary constraint, each with its date. Dates that other projects give it need none.
fn constraints(task: &Task, outside: OutsideDates) -> [(&'static str, String); 2] {
    let put_off = task.planning.as_late_as_possible.then(|| (words::code(words::CONSTRAINTS, None), String::new()));
    let own = |date: Option<Instant>, outside, own| if date.is_some() && date == outside { own } else { date };
    let first = own(task.not_before, outside.first_start, outside.own_not_before);
    let last = own(task.deadline, outside.last_finish, outside.own_deadline);
    let mut dated = task.planning.constraints.clone();
    dated.extend(first.map(|date| Constraint::new(ConstraintKind::StartFrom, date)));
    dated.extend(last.map(|date| Constraint::new(ConstraintKind::FinishBy, date)));
    let is_started = task.planning.actuals.is_some();
    // What is said of a start that has been made must not come to hold the finish.
    dated.retain(|constraint| {
        !is_started || task.planning.role != Role::FinishMilestone || constraint.kind.is_on_finish()
    });
    dated.sort_by_key(|constraint| (!constraint.is_mandatory, !constraint.kind.raises_early_dates()));
    let spelt = |constraint: Constraint| {
        let is_under_way = is_started && !task.planning.is_done();
        let kind = if is_under_way { constraint.kind } else { on_own_end(task.planning.role, constraint.kind) };
        (words::code(words::CONSTRAINTS, Some((kind, constraint.is_mandatory))), date(constraint.date))
    };
    let mut all = put_off.into_iter().chain(dated.into_iter().map(spelt));
    [(); 2].map(|()| all.next().unwrap_or_default())
}

/// In P6 a start milestone has no finish to constrain, and a finish milestone has no start.
fn on_own_end(role: Role, kind: ConstraintKind) -> ConstraintKind {
    use ConstraintKind::*;
    match (role, kind) {
        (Role::FinishMilestone, StartFrom) => FinishFrom,
        (Role::FinishMilestone, StartBy) => FinishBy,
        (Role::FinishMilestone, StartOn) => FinishOn,
        (Role::StartMilestone, FinishFrom) => StartFrom,
        (Role::StartMilestone, FinishBy) => StartBy,
        (Role::StartMilestone, FinishOn) => StartOn,
        _ => kind,
    }
}
