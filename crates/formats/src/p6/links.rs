//! Reads P6's relationships, including those to other projects.

use super::reader::P6Reader;
use super::tables::Row;
use super::words;
use model::*;
use rustc_hash::FxHashMap;

impl P6Reader<'_> {
    pub fn read_links(&mut self) -> Result<(), Fault> {
        let mut others = None::<FxHashMap<&str, Row>>;
        let mut clocks = None;
        for row in self.tables.rows("TASKPRED") {
            let ends = ["pred_task_id", "task_id"].map(|column| self.tasks.get(&row.key(column)).copied());
            if ends == [None; 2] {
                if row.get("proj_id") == self.project {
                    self.into.not_understood::<()>(
                        row.line,
                        &self.field_name(&row, "task_id"),
                        row.get("task_id"),
                        "an activity in the file",
                    );
                }
                continue;
            }
            // Some versions write PR_FS1.
            let kind = self
                .field(&row, "pred_type", "a kind of link", |text| {
                    words::meaning(words::LINK_KINDS, text.trim_end_matches('1'))
                })
                .unwrap_or_default();
            let lag = self.number(&row, "lag_hr_cnt");
            let lag = self.hours(&row, lag).unwrap_or_default();
            if let [Some(from), Some(to)] = ends {
                self.into.project.links.push(Link { from, to, kind, lag, ..Link::default() });
                limits::LINKS.check(self.into.project.links.len())?;
            } else {
                let others = others
                    .get_or_insert_with(|| self.tables.rows("TASK").map(|row| (row.get("task_id"), row)).collect());
                let other = others.get(row.get(if ends[0].is_none() { "pred_task_id" } else { "task_id" }));
                let clocks = clocks.get_or_insert_with(|| Clocks::new(&self.into.project));
                self.read_outside_link(ends, other, kind, lag, clocks);
            }
        }
        let calendars = self.into.project.tasks.map(|task| task.calendar);
        self.lag_calendar.apply(&mut self.into.project, &calendars);
        Ok(())
    }

    /// The other project's dates are taken as they stand.
    fn read_outside_link(
        &mut self,
        ends: [Option<TaskId>; 2],
        other: Option<&Row>,
        kind: LinkKind,
        lag: WorkTime,
        clocks: &Clocks,
    ) {
        let (is_incoming, Some(own)) = (ends[0].is_none(), ends[0].or(ends[1])) else { return };
        let columns: &[&str] = match (is_incoming, kind.leaves_finish(), kind.enters_finish()) {
            (true, true, _) => &["act_end_date", "early_end_date", "reend_date"],
            (true, false, _) => &["act_start_date", "early_start_date", "restart_date"],
            (false, _, true) => &["late_end_date", "rem_late_end_date"],
            (false, _, false) => &["late_start_date", "rem_late_start_date"],
        };
        let date = match other {
            Some(row) if self.heeds_other_projects => columns.iter().find_map(|column| self.date(row, column)),
            _ => None,
        };
        let task = &self.into.project.tasks[own];
        let Some(date) = date else {
            return self.into.notes.about(
                NoteKind::LeftOut,
                "These have a link to an activity that is not in the file, has no dates, or is set to be ignored",
                &task.id,
            );
        };
        let clock = clocks.of(task.calendar);
        let is_on_finish = if is_incoming { kind.enters_finish() } else { kind.leaves_finish() };
        let kind = if is_on_finish { ConstraintKind::FinishOn } else { ConstraintKind::StartOn };
        let span = Constraint::new(kind, clock.after(date, if is_incoming { lag } else { -lag }))
            .span(clock, task.work_left());
        if is_incoming {
            self.into.add_outside_dates(own, Some(span.start), None);
        } else {
            self.into.add_outside_dates(own, None, Some(span.finish));
        }
    }
}
