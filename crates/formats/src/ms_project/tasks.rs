//! Reads MS Project's tasks, their outline and their links.

use super::numbers::{CONSTRAINTS, ELAPSED_PERCENT, LINK_KINDS, PERCENT, is_elapsed};
use super::reader::{MsProjectReader, TaskElements};
use crate::loose;
use crate::xml::Element;
use model::*;

impl<'t> MsProjectReader<'t> {
    pub fn read_tasks(&mut self) -> Result<TaskElements<'t>, Fault> {
        let mut listed = Vec::new();
        for element in self.root.listed("Tasks", "Task") {
            let is_blank = self.flag(element, "IsNull") == Some(true)
                || ["Name", "Duration", "Start"].iter().all(|name| element.child(name).is_none());
            let by_number = || element.get("OutlineNumber").map(|number| number.split('.').count() as i64);
            let level = self.whole(element, "OutlineLevel").or_else(by_number).unwrap_or(1);
            let is_whole_project = element.get("UID") == Some("0")
                && (level == 0 || element.get("Summary") == Some("1") && element.child("OutlineLevel").is_none());
            if is_whole_project && self.into.project.name.is_none() {
                self.into.project.name = element.get("Name").map(String::from);
            }
            if !is_blank && !is_whole_project {
                listed.push((element, level));
            }
        }
        limits::TASKS.check(listed.len())?;
        let row_number = |(element, _): &(Element, i64)| element.get("ID")?.parse::<u32>().ok();
        if listed.iter().all(|row| row_number(row).is_some()) {
            listed.sort_by_cached_key(row_number);
        }
        let mut rows = TaskElements::new();
        let mut open = Vec::<(i64, SummaryId)>::new();
        for (nth, &(element, level)) in listed.iter().enumerate() {
            let damaged = |cause: String| {
                Fault::new(
                    Code::Unreadable,
                    format!("Line {}, in <Task>", element.line()),
                    cause,
                    "Export the file again",
                )
            };
            let uid = element.get("UID").ok_or_else(|| damaged("it has no <UID>, so the file is damaged".into()))?;
            open.retain(|&(above, _)| above < level);
            let parent = open.last().map(|&(_, summary)| summary);
            let stands_for_a_file = ["IsSubproject", "ExternalTask"].iter().any(|name| element.get(name) == Some("1"));
            let is_summary = listed.get(nth + 1).is_some_and(|next| next.1 > level)
                || self.flag(element, "Summary") == Some(true) && !stands_for_a_file;
            let node = if is_summary {
                limits::check_outline_depth(open.len() + 1, uid)?;
                let summary = self.read_summary(element, uid, parent);
                open.push((level, self.into.project.summaries.push(summary)));
                Node::Summary(open[open.len() - 1].1)
            } else {
                let task = self.read_task(element, uid, parent, stands_for_a_file)?;
                Node::Task(self.into.project.tasks.push(task))
            };
            if self.nodes.insert(uid, node).is_some() {
                return Err(damaged(format!("a second task has the UID {}, so the file is damaged", quoted(uid))));
            }
            rows.push((element, node));
        }
        Ok(rows)
    }

    fn constraint(&mut self, element: Element<'t>, uid: &str) -> Option<Constraint> {
        let kind = self.field(element, "ConstraintType", "a number from 0 to 7", |text| {
            match loose::number(text)? as usize {
                0 | 1 => Some(None),
                number => CONSTRAINTS.get(number - 2).copied().map(Some),
            }
        })??;
        let Some(date) = self.date_unless_placeholder(element, "ConstraintDate") else {
            self.into.notes.about(NoteKind::LeftOut, "These tasks have a constraint with no date", uid);
            return None;
        };
        Some(Constraint {
            kind,
            date,
            is_mandatory: kind.lowers_late_dates()
                && self.root.get("HonorConstraints").is_none_or(|text| !matches!(text, "0" | "false")),
        })
    }

    fn read_summary(&mut self, element: Element<'t>, uid: &str, parent: Option<SummaryId>) -> Summary {
        let constraint = self.constraint(element, uid);
        let date_of = |kind| constraint.filter(|constraint| constraint.kind == kind).map(|constraint| constraint.date);
        if constraint
            .is_some_and(|constraint| !matches!(constraint.kind, ConstraintKind::StartFrom | ConstraintKind::FinishBy))
        {
            self.into.notes.about(
                NoteKind::LeftOut,
                "These summaries have a constraint of a kind that only a task can have",
                uid,
            );
        }
        // Start and Finish may hold the dates that are rolled up from the tasks.
        let [typed, typed_finish] = match self.flag(element, "Manual") {
            Some(true) => [["ManualStart", "Start"], ["ManualFinish", "Finish"]]
                .map(|names| names.into_iter().find_map(|name| self.date(element, name))),
            _ => [None; 2],
        };
        Summary {
            id: uid.into(),
            name: element.get("Name").map(String::from),
            parent,
            manual_dates: typed.zip(typed_finish).map(|(start, finish)| Span { start, finish }),
            not_before: date_of(ConstraintKind::StartFrom).max(typed),
            deadline: self
                .date_unless_placeholder(element, "Deadline")
                .into_iter()
                .chain(date_of(ConstraintKind::FinishBy))
                .min(),
        }
    }

    fn span(&mut self, element: Element<'t>, ends: [&'static str; 2]) -> Option<Span> {
        let [start, finish] = ends.map(|end| self.date(element, end));
        Some(Span { start: start?, finish: finish? })
    }

    /// The task's own calendar, if it has one.
    pub fn own_calendar(&mut self, element: Element<'t>) -> Result<Option<CalendarId>, Fault> {
        let Some(uid) = element.get("CalendarUID").filter(|uid| !matches!(*uid, "-1")) else { return Ok(None) };
        let calendar = self.calendar(uid)?;
        if calendar.is_none() && uid != "0" {
            self.into.notes.about(
                NoteKind::Assumed,
                "These tasks' calendars are not in the file, so they use the project's",
                element.get("UID").unwrap_or(""),
            );
        }
        Ok(calendar)
    }

    fn read_task(
        &mut self,
        element: Element<'t>,
        uid: &str,
        parent: Option<SummaryId>,
        stands_for_a_file: bool,
    ) -> Result<Task, Fault> {
        let calendar = if self.whole(element, "DurationFormat").is_some_and(is_elapsed) {
            Some(self.into.elapsed_calendar())
        } else {
            self.own_calendar(element)?.filter(|&own| Some(own) != self.into.project.calendar)
        };
        let shown = self.span(element, ["Start", "Finish"]);
        let duration = self.duration(element, "Duration").unwrap_or_else(|| {
            self.into.notes.about(
                NoteKind::Assumed,
                "These tasks have no duration in the file; it is the time between their dates, if they have any",
                uid,
            );
            let project = &self.into.project;
            let between = |span: Span| {
                Clock::new(&project.calendars[calendar.or(project.calendar).unwrap_or_default()])
                    .between(span.start, span.finish)
            };
            shown.map(between).unwrap_or_default().max(WorkTime::ZERO)
        });
        let is_inactive = self.flag(element, "Active") == Some(false);
        let (early, late) =
            (self.span(element, ["EarlyStart", "EarlyFinish"]), self.span(element, ["LateStart", "LateFinish"]));
        let delay = self.number(element, "LevelingDelay").unwrap_or(0.0).max(0.0) / 10.0;
        let mut task = Task {
            id: uid.into(),
            name: element.get("Name").map(String::from),
            duration,
            calendar,
            deadline: self.date_unless_placeholder(element, "Deadline"),
            ..Task::default()
        };
        task.planning = Planning {
            parent,
            role: if is_inactive { Role::Inactive } else { Role::Work },
            as_late_as_possible: element.get("ConstraintType") == Some("1"),
            delay: self.into.work(delay, || format!("Line {}", element.line())),
            actuals: self.actuals(element, uid, duration, shown),
            baseline: if is_inactive { None } else { shown.or(early).map(|span| Baseline { span, early, late }) },
            priority: self
                .whole(element, "Priority")
                .filter(|&priority| priority != 500)
                .map(|priority| priority.clamp(0, 1000) as u16),
            notes: element.get("Notes").map(String::from),
            ..Planning::default()
        }
        .into();
        let is_manual = self.flag(element, "Manual") == Some(true) || stands_for_a_file;
        let typed =
            if is_manual { shown.map(|span| Constraint::new(ConstraintKind::Manual, span.start)) } else { None };
        match typed.or_else(|| self.constraint(element, uid)) {
            Some(Constraint { kind: ConstraintKind::StartFrom, date, .. }) => task.not_before = Some(date),
            constraint => task.planning.constraints.extend(constraint),
        }
        let notes = &mut self.into.notes;
        if is_inactive {
            notes.about(
                NoteKind::Assumed,
                "These tasks are inactive: they take no time, and their links pass through them",
                uid,
            );
        }
        if stands_for_a_file {
            notes.about(NoteKind::Approximated, "These stand for work in other files, and keep their dates", uid);
        }
        if delay > 0.0 {
            let text = "These tasks have a levelling delay. \
                        It counts in their early dates, and levelling starts afresh without it";
            notes.about(NoteKind::Assumed, text, uid);
        }
        if task.planning.priority.is_some() {
            notes.about(
                NoteKind::LeftOut,
                "These tasks have a priority, which is written back but does not steer levelling",
                uid,
            );
        }
        Ok(task)
    }

    /// A manual task runs from its start to its finish, whatever its duration and calendar say.
    pub fn keep_typed_dates(&mut self, rows: &TaskElements<'t>) {
        let clocks = Clocks::new(&self.into.project);
        for &(_, node) in rows {
            let Node::Task(id) = node else { continue };
            let task = &self.into.project.tasks[id];
            let is_manual =
                task.planning.constraints.iter().any(|constraint| constraint.kind == ConstraintKind::Manual);
            let is_open = is_manual && task.planning.actuals.is_none() && !task.is_milestone();
            if !is_open {
                continue;
            }
            let Some(Baseline { span, .. }) = task.planning.baseline else { continue };
            let clock = clocks.of(task.calendar);
            let last = Instant(span.finish.0 - 1);
            let is_day_off = |day: Day| clock.between(day.midnight(), Day(day.0 + 1).midnight()) == WorkTime::ZERO;
            let (calendar, duration) = if is_day_off(span.start.day()) || is_day_off(last.day()) {
                let text = "These manual tasks start or finish on a day off, so their time counts as elapsed";
                self.into.notes.about(NoteKind::Approximated, text, &task.id);
                (Some(self.into.elapsed_calendar()), WorkTime(span.finish.0 - span.start.0))
            } else {
                (task.calendar, clock.between(span.start, span.finish))
            };
            if duration > WorkTime::ZERO {
                self.into.project.tasks[id].duration = duration;
                if let Some(calendar) = calendar {
                    self.into.replace_calendar(id, calendar);
                }
            }
        }
    }

    fn actuals(&mut self, element: Element<'t>, uid: &str, duration: WorkTime, shown: Option<Span>) -> Option<Actuals> {
        let share = self.number(element, "PercentComplete").unwrap_or(0.0).clamp(0.0, 100.0) / 100.0;
        let mut finish = self.date_unless_placeholder(element, "ActualFinish");
        let mut start = self.date_unless_placeholder(element, "ActualStart");
        // Some writers give only the percentage, and then the dates on show are the actual ones.
        if let Some(shown) = shown {
            if share == 1.0 {
                finish.get_or_insert(shown.finish);
            }
            if share > 0.0 || finish.is_some() {
                start.get_or_insert(shown.start);
            }
        }
        let start = start.or(finish)?;
        let remaining = self
            .duration(element, "RemainingDuration")
            .unwrap_or(WorkTime((duration.0 as f64 * (1.0 - share)).round() as i64));
        let resume =
            self.date_unless_placeholder(element, "Resume").or_else(|| self.date_unless_placeholder(element, "Stop"));
        Some(self.into.actuals(uid, start, finish, remaining, resume))
    }

    /// A lag counts on the successor's own calendar, whatever those of its resources are.
    pub fn read_links(&mut self, rows: &TaskElements<'t>) -> Result<(), Fault> {
        for &(successor, to) in rows {
            for element in successor.all("PredecessorLink") {
                let known = element.get("PredecessorUID").and_then(|uid| self.nodes.get(uid));
                let Some(&from) = known else {
                    self.into.notes.about(
                        NoteKind::LeftOut,
                        "These have a link from a task that is not in the file",
                        self.into.project.id_of(to),
                    );
                    continue;
                };
                let kind = self
                    .field(element, "Type", "a number from 0 to 3", |text| {
                        LINK_KINDS.get(loose::number(text)? as usize).copied()
                    })
                    .unwrap_or_default();
                let amount = self.number(element, "LinkLag").unwrap_or(0.0);
                let format = self.whole(element, "LagFormat").unwrap_or(0);
                let is_share = matches!(format & 31, PERCENT | ELAPSED_PERCENT) && amount != 0.0;
                let whole = match from {
                    Node::Task(from) => self.into.project.tasks[from].duration,
                    Node::Summary(_) if is_share => {
                        self.into.notes.about(
                            NoteKind::Approximated,
                            "These follow a summary by a share of its length, which is taken as it is in the file",
                            self.into.project.id_of(to),
                        );
                        rows.iter()
                            .find(|row| row.1 == from)
                            .and_then(|row| self.duration(row.0, "Duration"))
                            .unwrap_or_default()
                    }
                    Node::Summary(_) => WorkTime::ZERO,
                };
                let lag =
                    self.into.work(if is_share { amount * whole.0 as f64 / 100.0 } else { amount / 10.0 }, || {
                        format!("Line {}", element.line())
                    });
                let calendar = if is_elapsed(format) && amount != 0.0 {
                    Some(self.into.elapsed_calendar())
                } else {
                    self.own_calendar(successor)?.filter(|&own| Some(own) != self.into.project.calendar)
                };
                let percent = Some(amount as i16).filter(|&percent| is_share && f64::from(percent) == amount);
                self.into.add_link(SummaryLink { from, to, kind, lag, calendar }, percent);
            }
        }
        Ok(())
    }
}
