//! What the readers of planners' files share: a project under construction, and the readings that make any of them
//! schedulable.

use crate::assignments::{ListedAssignment, peak};
use crate::{Document, Reading, Survey};
use indexmap::IndexSet;
use model::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Hands out ids, and numbers those that are taken.
#[derive(Default)]
pub struct Names {
    /// An `IndexSet` frees the ids in the order in which they were made. Any other order fragments the heap, which
    /// slows all that follows.
    taken: IndexSet<String, FxBuildHasher>,
    repeats: FxHashMap<String, usize>,
}

impl Names {
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_string();
        while !self.taken.insert(id.clone()) {
            let nth = self.repeats.entry(wanted.into()).or_insert(1);
            *nth += 1;
            id = format!("{wanted} ({nth})");
        }
        id
    }
}

/// What a P6 or MS Project file says that the project has no place for, but that an export needs.
#[derive(Default)]
pub struct Details {
    pub assignments: Vec<ListedAssignment>,
    /// The calendar that the file gives each task that works by another, such as its resources'.
    pub own_calendars: FxHashMap<TaskId, Option<CalendarId>>,
    /// The tasks whose pauses were added to their durations.
    pub split_tasks: FxHashSet<TaskId>,
    pub outside_dates: FxHashMap<TaskId, OutsideDates>,
}

/// The dates that other projects give a task, and those of its own that they may have replaced.
#[derive(Clone, Copy, Default)]
pub struct OutsideDates {
    pub first_start: Option<Instant>,
    pub last_finish: Option<Instant>,
    pub own_not_before: Option<Instant>,
    pub own_deadline: Option<Instant>,
}

#[derive(Default)]
pub struct Importer {
    pub project: Project,
    pub details: Details,
    pub notes: Notes,
    pub faults: Faults,
    /// The ids that tasks and summaries have taken.
    pub ids: Names,
    calendar_ids: Names,
    resource_ids: Names,
    code_type_ids: Names,
    codes: FxHashMap<(CodeTypeId, String), CodeId>,
    exceptions: usize,
    elapsed: Option<CalendarId>,
}

impl Importer {
    /// Notes that a value was passed over.
    pub fn not_understood<T>(&mut self, line: usize, field: &str, value: &str, wanted: &str) -> Option<T> {
        self.notes.add(
            NoteKind::NotUnderstood,
            format!("Line {line}: {field} has {}, which is not {wanted}, and was passed over", quoted(value)),
        );
        None
    }

    /// Minutes as working time, if they are within the horizon.
    pub fn work(&mut self, minutes: f64, item: impl FnOnce() -> String) -> WorkTime {
        if minutes.abs() <= f64::from(limits::HORIZON_YEARS) * 366.0 * MINUTES_PER_DAY as f64 {
            return WorkTime(((minutes * 1e6).round() / 1e6).round() as i64);
        }
        let cause = format!("it has a duration or lag past the horizon's limit of {} years", limits::HORIZON_YEARS);
        self.faults.add(Code::Limit, item(), cause, "Give a smaller value");
        WorkTime::ZERO
    }

    pub fn count_exceptions(&mut self, more: usize) -> Result<(), Fault> {
        self.exceptions += more;
        limits::EXCEPTIONS.check(self.exceptions)
    }

    /// Adds a calendar. Its id is numbered if another calendar has the same.
    pub fn add_calendar(&mut self, calendar: Calendar) -> Result<CalendarId, Fault> {
        self.count_exceptions(calendar.exceptions.len())?;
        let id = self.calendar_ids.claim(if calendar.id.is_empty() { "Calendar" } else { &calendar.id });
        let name = (id != calendar.id && !calendar.id.is_empty()).then(|| calendar.id.clone());
        Ok(self.project.calendars.push(Calendar { id, name, ..calendar }))
    }

    pub fn elapsed_calendar(&mut self) -> CalendarId {
        *self.elapsed.get_or_insert_with(|| {
            let id = self.calendar_ids.claim(Calendar::ELAPSED);
            self.project.calendars.push(Calendar {
                id,
                name: Some("Elapsed time".into()),
                ..Calendar::round_the_clock()
            })
        })
    }

    /// `limit` is the one that the file states.
    pub fn add_resource(&mut self, id: &str, name: Option<&str>, kind: ResourceKind, limit: Option<f64>) -> ResourceId {
        let id = self.resource_ids.claim(id);
        let limit = limit.map(|limit| limit.clamp(0.0, Resource::UNLIMITED));
        let is_unlimited = kind == ResourceKind::Material || limit == Some(0.0);
        self.project.resources.push(Resource {
            name: name.filter(|&name| name != id && !name.is_empty()).map(String::from),
            id,
            kind,
            capacity: if is_unlimited { Resource::UNLIMITED } else { limit.unwrap_or(Resource::UNLIMITED) },
            stated_capacity: if is_unlimited { limit } else { None },
            ..Resource::default()
        })
    }

    /// A resource that is on a task twice is needed once, for the sum.
    pub fn add_need(&mut self, task: TaskId, resource: ResourceId, units: f64) {
        let needs = &mut self.project.tasks[task].needs;
        let units = units.clamp(0.0, Resource::UNLIMITED);
        match needs.iter_mut().find(|need| need.resource == resource) {
            Some(need) => need.units = (need.units + units).min(Resource::UNLIMITED),
            None => needs.push(Need::new(resource, units)),
        }
    }

    /// Gives each task the peak of its assignments of each resource as a need.
    pub fn add_assignments(&mut self, mut listed: Vec<ListedAssignment>) {
        listed.sort_by_key(|&(task, resource, _)| (task, resource));
        for same in listed.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (task, resource, _) = same[0];
            let kind = self.project.resources[resource].kind;
            self.add_need(task, resource, peak(same.iter().map(|listed| &listed.2), kind));
            let task = &self.project.tasks[task];
            if same.iter().any(|listed| listed.2.is_partial()) && task.work_left() > WorkTime::ZERO {
                let text = "These tasks' resources work for only part of the time, but are held from start to finish";
                self.notes.about(NoteKind::Approximated, text, &task.id);
            }
        }
        self.details.assignments = listed;
    }

    /// Makes a task work by another calendar than the one that the file gives it.
    pub fn replace_calendar(&mut self, task: TaskId, calendar: CalendarId) {
        let new = Some(calendar).filter(|&calendar| Some(calendar) != self.project.calendar);
        let own = std::mem::replace(&mut self.project.tasks[task].calendar, new);
        if own != new {
            self.details.own_calendars.entry(task).or_insert(own);
        }
    }

    /// Holds a task by the dates that another project gives it.
    pub fn add_outside_dates(&mut self, id: TaskId, first_start: Option<Instant>, last_finish: Option<Instant>) {
        let task = &mut self.project.tasks[id];
        let own = OutsideDates { own_not_before: task.not_before, own_deadline: task.deadline, ..Default::default() };
        let dates = self.details.outside_dates.entry(id).or_insert(own);
        dates.first_start = dates.first_start.max(first_start);
        dates.last_finish = dates.last_finish.into_iter().chain(last_finish).min();
        task.not_before = task.not_before.max(first_start);
        task.add_deadline(last_finish);
        let text = "These are linked to another project, whose dates stand as a first start or a deadline";
        self.notes.about(NoteKind::Approximated, text, &task.id);
    }

    pub fn add_code_type(&mut self, name: &str) -> CodeTypeId {
        self.project.code_types.push(self.code_type_ids.claim(if name.is_empty() { "Code" } else { name }))
    }

    pub fn code(&mut self, of_type: CodeTypeId, value: &str, name: Option<&str>) -> CodeId {
        *self.codes.entry((of_type, value.into())).or_insert_with(|| {
            let name = name.filter(|&name| name != value && !name.is_empty()).map(String::from);
            self.project.codes.push(ActivityCode { of_type, value: value.into(), name })
        })
    }

    /// A task has one value of each type, and they are kept in the order of the types.
    pub fn set_code(&mut self, task: TaskId, code: CodeId) {
        let all = &self.project.codes;
        let codes = &mut self.project.tasks[task].planning.codes;
        if let Err(position) = codes.binary_search_by_key(&all[code].of_type, |&other| all[other].of_type) {
            codes.insert(position, code);
        }
    }

    /// Leaves out, with a note, the links that neither tool would schedule by.
    pub fn add_link(&mut self, link: SummaryLink, percent: Option<i16>) {
        let project = &mut self.project;
        let is_over = |upper: Node, lower: Node| matches!(upper, Node::Summary(upper) if project.ancestors(lower).any(|summary| summary == upper));
        let why = if is_over(link.from, link.to) || is_over(link.to, link.from) {
            "These have a link between a summary and what lies under it, which cannot hold"
        } else if matches!(link.to, Node::Summary(_)) && link.kind.enters_finish() {
            "These summaries have a link into their finish, which cannot hold"
        } else {
            return project.add_link(link, percent);
        };
        self.notes.about(NoteKind::LeftOut, why, project.id_of(link.to));
    }

    /// An actual finish before the actual start is taken as it is by P6; here the task is given no length.
    pub fn actuals(
        &mut self,
        id: &str,
        start: Instant,
        finish: Option<Instant>,
        remaining: WorkTime,
        resume: Option<Instant>,
    ) -> Actuals {
        if finish.is_some_and(|finish| finish < start) {
            self.notes.about(
                NoteKind::Assumed,
                "These tasks finished before they started, and are taken to have started at their actual finish",
                id,
            );
        }
        match finish {
            Some(end) => Actuals { start: start.min(end), finish, remaining: WorkTime::ZERO, resume: None },
            None => Actuals { start, finish, remaining, resume },
        }
    }

    fn fit_limits(&mut self) {
        let largest = self.project.largest_needs();
        for task in self.project.tasks.iter() {
            if task.planning.role.stretches() {
                self.notes.about(
                    NoteKind::Assumed,
                    "These only stretch between other tasks, so they delay none, and their resources are not levelled",
                    &task.id,
                );
            }
        }
        for (resource, &largest) in self.project.resources.iter_mut().zip(largest.iter()) {
            match largest {
                _ if resource.kind == ResourceKind::Material => self.notes.about(
                    NoteKind::Assumed,
                    "Materials are used up, so nothing waits for them",
                    resource.label(),
                ),
                need if need > 0.0 && resource.capacity >= Resource::UNLIMITED => {
                    self.notes.about(
                        NoteKind::Assumed,
                        "These resources have no limit, so nothing waits for them until they are given one (--limit)",
                        resource.label(),
                    );
                }
                need if need > resource.capacity + TOLERANCE => {
                    let text = "These resources' limits are below what one task needs, and were raised to that. Others can be given (--limit)";
                    let [stated, raised] = [resource.capacity, need].map(|units| (units * 1e3).round() / 1e3);
                    self.notes.about(NoteKind::Assumed, text, &format!("{}: {stated} to {raised}", resource.label()));
                    resource.stated_capacity = Some(std::mem::replace(&mut resource.capacity, need));
                }
                _ => {}
            }
        }
    }

    pub fn finish(
        mut self,
        format: ImportFormat,
        survey: Survey,
        original: Option<Original>,
    ) -> Result<Reading, Fault> {
        limits::TASKS.check(self.project.tasks.len() + self.project.summaries.len())?;
        limits::LINKS.check(self.project.links.len() + self.project.summary_links.len())?;
        self.fit_limits();
        let chosen = survey.offers.get(survey.chosen).map(|offer| offer.id.clone());
        self.project.import =
            Some(Import { format, project: chosen, notes: self.notes.into_list(), original, packed_xml: None });
        let document =
            Document { project: self.project, survey: Survey { is_import: true, ..survey }, ..Document::default() };
        Ok(Reading { document, faults: self.faults })
    }
}

/// One day's shifts in order, with those that overlap or touch as one. A shift that closes before it opens runs
/// past midnight; its part after midnight is returned apart, for the next day.
pub fn tidy_shifts(times: impl IntoIterator<Item = (u16, u16)>) -> (Vec<Shift>, Option<Shift>) {
    let mut shifts = Vec::new();
    let mut overnight = None;
    for (opens, closes) in times {
        let is_overnight = closes < opens || closes == 0;
        shifts.push(Shift { opens, closes: if is_overnight { Shift::ALL_DAY.closes } else { closes } });
        if is_overnight && closes > 0 {
            overnight = overnight.max(Some(Shift { opens: 0, closes }));
        }
    }
    (merged(shifts), overnight)
}

pub fn merged(mut shifts: Vec<Shift>) -> Vec<Shift> {
    shifts.retain(|shift| shift.opens < shift.closes);
    shifts.sort_unstable();
    shifts.dedup_by(|next, kept| {
        let joins = next.opens <= kept.closes;
        if joins {
            kept.closes = kept.closes.max(next.closes);
        }
        joins
    });
    shifts
}

/// A week from each day's times, Monday first.
pub fn tidy_week(days: [Vec<(u16, u16)>; 7]) -> [Vec<Shift>; 7] {
    let days = days.map(tidy_shifts);
    std::array::from_fn(|day| merged(days[day].0.iter().copied().chain(days[(day + 6) % 7].1).collect()))
}

/// The time that is worked on either calendar, or with `on_both`, on both.
pub fn combined(a: &Calendar, b: &Calendar, on_both: bool) -> Calendar {
    let join = |a: &[Shift], b: &[Shift]| match on_both {
        true => merged(
            a.iter()
                .flat_map(|a| b.iter().map(|b| Shift { opens: a.opens.max(b.opens), closes: a.closes.min(b.closes) }))
                .collect(),
        ),
        false => merged([a, b].concat()),
    };
    let runs = [a, b].map(Calendar::disjoint_exceptions);
    let mut edges: Vec<Day> = runs.iter().flatten().flat_map(|run| [run.from, Day(run.to.0 + 1)]).collect();
    edges.sort_unstable();
    edges.dedup();
    let mut exceptions = Vec::new();
    for pair in edges.windows(2) {
        let (from, to) = (pair[0], Day(pair[1].0 - 1));
        let [of_a, of_b] = runs.each_ref().map(|runs| {
            runs.get(runs.partition_point(|run| run.to < from)).filter(|run| run.from <= from).map(|run| &run.hours[..])
        });
        match (of_a, of_b) {
            (None, None) => {}
            (Some(a), Some(b)) => exceptions.push(CalendarException { from, to, hours: join(a, b) }),
            (Some([]), None) | (None, Some([])) if on_both => {
                exceptions.push(CalendarException { from, to, hours: Vec::new() })
            }
            _ => {
                let days = (from.0..=to.0.min(from.0 + i64::from(limits::HORIZON_YEARS) * 366)).map(Day);
                let hours = |day| join(of_a.unwrap_or(a.usual_hours(day)), of_b.unwrap_or(b.usual_hours(day)));
                exceptions.extend(days.map(|day| CalendarException { from: day, to: day, hours: hours(day) }));
            }
        }
    }
    let week: [_; 7] = std::array::from_fn(|day| join(&a.week[day], &b.week[day]));
    exceptions.retain(|exception| exception.from != exception.to || exception.hours != week[exception.from.weekday()]);
    Calendar { id: format!("{} + {}", a.id, b.id), name: None, week, exceptions }
}
