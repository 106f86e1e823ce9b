//! Says what a project says in the terms that P6 or MS Project has for it.

use super::backing::fitted_lag;
use super::logic::is_levelled;
use crate::model::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Monday 4 January 2027, for projects that have no date of their own.
pub const STAND_IN_START: Day = Day(20_822);

/// Adds each move between two tasks as a link, unless it runs against the others.
pub fn link_moves(project: &mut Project, schedule: &Schedule) -> Result<(), Fault> {
    let mut lags = std::collections::BTreeMap::<_, WorkTime>::new();
    for (leg, from) in schedule.moves.iter().filter_map(|leg| Some((leg, leg.from?))) {
        let lag = lags.entry((from, leg.to)).or_default();
        *lag = (*lag).max(leg.time.filter(|_| project.travel == Travel::Timed).unwrap_or_default());
    }
    project.links.iter().for_each(|link| _ = lags.remove(&(link.from, link.to)));
    // Links that all follow one order make no cycle. This one keeps the project's links, and is otherwise that of time.
    let (network, mut rank) =
        (Network::new(project.tasks.len(), &project.links), schedule.spans.map(|span| (span.start, 0)));
    for (nth, &task) in network.order.iter().enumerate() {
        let before = network.incoming[task].iter().map(|&link| rank[project.links[link].from].0);
        rank[task] = (before.fold(rank[task].0, Instant::max), nth);
    }
    for ((from, to), lag) in lags.into_iter().filter(|&((from, to), _)| rank[from] < rank[to]) {
        project.links.push(Link { from, to, lag, calendar: project.tasks[to].calendar, ..Link::default() });
    }
    limits::LINKS.check(project.links.len())
}

/// Gives the project a start and a calendar of its own. Periods become working days.
pub fn give_dates(project: &mut Project, spans: &mut IdVec<TaskId, Span>, notes: &mut Notes) -> Result<(), Fault> {
    if project.calendar.is_none() {
        let id = unused_id("Standard", |id| project.calendars.iter().any(|calendar| calendar.id == id));
        project.calendar = Some(project.calendars.push(Calendar { id, ..Calendar::office() }));
    }
    if project.timescale.is_dated() {
        return Ok(());
    }
    const DAY: i64 = 480;
    let (clock, start) = (Clock::new(&Calendar::office()), STAND_IN_START.at(8 * 60));
    project.timescale = Timescale::Dated { start, hours_per_day: 8.0 };
    notes.add(
        NoteKind::Assumed,
        format!("The project has no dates, so each period became a working day from {} on", STAND_IN_START.date()),
    );
    let start_of = |period: Instant| clock.start_at(clock.worked(start) + WorkTime(period.0 * DAY));
    let end_of = |period: Instant| clock.after(start, WorkTime(period.0 * DAY));
    for (task, span) in project.tasks.iter_mut().zip(spans.iter_mut()) {
        // A milestone stays with the finishes that lead to it.
        let start_of = |period| if task.duration == WorkTime::ZERO { end_of(period) } else { start_of(period) };
        *span = Span { start: start_of(span.start), finish: end_of(span.finish) };
        (task.not_before, task.pinned) = (task.not_before.map(start_of), task.pinned.map(start_of));
        (task.deadline, task.duration) = (task.deadline.map(end_of), WorkTime(task.duration.0 * DAY));
        if span.finish > project.timescale.horizon() {
            let cause = format!(
                "with a day for each period, it would finish past the limit of {} years",
                limits::HORIZON_YEARS
            );
            return Err(Fault::new(
                Code::Limit,
                format!("Task {}", quoted(&task.id)),
                cause,
                "Give the project a \"start\", or write it as .json",
            ));
        }
    }
    project.summaries.iter_mut().for_each(|summary| {
        (summary.not_before, summary.deadline) = (summary.not_before.map(start_of), summary.deadline.map(end_of))
    });
    let lags = project
        .links
        .iter_mut()
        .map(|link| &mut link.lag)
        .chain(project.summary_links.iter_mut().map(|link| &mut link.lag));
    lags.for_each(|lag| lag.0 *= DAY);
    Ok(())
}

pub fn in_terms_of(
    tool: Tool,
    project: &mut Project,
    spans: &IdVec<TaskId, Span>,
    notes: &mut Notes,
) -> Result<(), Fault> {
    code_workspaces(project);
    let clocks = Clocks::new(project);
    for (task, span) in project.tasks.iter_mut().zip(spans.iter()) {
        // Only a mandatory start says in both tools that a task is held against its links.
        let is_capped = |constraint: &Constraint| {
            let clock = clocks.of(task.calendar);
            let cap = task.not_before.into_iter().fold(constraint.span(clock, task.duration).start, Instant::max);
            constraint.is_mandatory
                && !constraint.kind.raises_early_dates()
                && clock.worked(cap) == clock.worked(span.start)
        };
        let is_held = task.planning.constraints.iter().any(is_capped)
            && (tool == Tool::P6
                || task.not_before.is_some()
                || task.planning.constraints.len() > 1
                || task.planning.as_late_as_possible);
        if (task.pinned.take().is_some() || is_held) && task.planning.actuals.is_none() {
            task.planning.constraints =
                vec![Constraint { kind: ConstraintKind::StartOn, date: span.start, is_mandatory: true }];
            task.not_before = None;
        }
    }
    match tool {
        Tool::P6 => for_p6(project, &clocks, spans, notes)?,
        Tool::MsProject => for_ms_project(project, &clocks, spans, notes),
    }
    project.conventions.tool = tool;
    fit_lags(project, &clocks, spans, notes);
    Ok(())
}

/// Neither tool has workspaces, so they go along as an activity code.
fn code_workspaces(project: &mut Project) {
    if project.tasks.iter().all(|task| task.workspace.is_none()) {
        return;
    }
    let of_type =
        project.code_types.push(unused_id("Workspace", |name| project.code_types.iter().any(|taken| taken == name)));
    let mut codes = FxHashMap::default();
    for (task, place) in project.tasks.iter_mut().filter_map(|task| task.workspace.map(|place| (task, place))) {
        let Workspace { id, name, .. } = &project.workspaces[place];
        let code = || project.codes.push(ActivityCode { of_type, value: id.clone(), name: name.clone() });
        task.planning.codes.push(*codes.entry(place).or_insert_with(code));
    }
}

/// Leaves a task with no constraints but a first start and a deadline, and says whether that changed it.
pub fn fold_constraints(task: &mut Task, clocks: &Clocks) -> bool {
    if task.planning.constraints.is_empty() && !task.planning.as_late_as_possible {
        return false;
    }
    for constraint in std::mem::take(&mut task.planning.constraints) {
        let counts = task.planning.actuals.is_none() || constraint.kind.is_on_finish();
        let span = constraint.span(clocks.of(task.calendar), task.work_left());
        task.not_before = task.not_before.max((counts && constraint.kind.raises_early_dates()).then_some(span.start));
        let deadline = (counts && constraint.kind.lowers_late_dates()).then_some(span.finish);
        task.deadline = task.deadline.into_iter().chain(deadline).min();
    }
    task.planning.as_late_as_possible = false;
    true
}

fn for_p6(project: &mut Project, clocks: &Clocks, spans: &IdVec<TaskId, Span>, notes: &mut Notes) -> Result<(), Fault> {
    spread_summaries(project, spans, notes)?;
    if project.conventions.tool == Tool::MsProject {
        follow_ms_projects_progress(&mut project.conventions);
        // P6 starts nothing before the project or the data date.
        let open =
            project.tasks.iter().zip(spans.iter()).filter(|(task, _)| is_levelled(task)).map(|(_, span)| span.start);
        let (first, origin) = (open.min().unwrap_or(Instant::NEVER), project.timescale.origin());
        let is_progressed = project.tasks.iter().any(|task| task.planning.actuals.is_some());
        let latest_actual = project
            .tasks
            .iter()
            .filter_map(|task| task.planning.actuals)
            .map(|actuals| actuals.finish.unwrap_or(actuals.start))
            .max();
        project.data_date = project.data_date.filter(|_| is_progressed).or(latest_actual).map(|date| date.min(first));
        if let Timescale::Dated { start, .. } = &mut project.timescale {
            *start = origin.min(first);
        }
    }
    let after_finishes: FxHashSet<TaskId> =
        project.links.iter().filter(|link| link.kind.leaves_finish()).map(|link| link.to).collect();
    for (id, task) in project.tasks.ids().zip(project.tasks.iter_mut()) {
        if task.planning.role == Role::Inactive {
            notes.about(NoteKind::Approximated, "P6 has no inactive tasks, so these became milestones", &task.id);
            (task.duration, task.planning.role) = (WorkTime::ZERO, Role::Work);
        }
        if task.is_milestone() && task.planning.role == Role::Work && task.needs.is_empty() {
            let opens = !after_finishes.contains(&id)
                && clocks.of(task.calendar).next_working(spans[id].start) == spans[id].start;
            task.planning.role = if opens { Role::StartMilestone } else { Role::FinishMilestone };
        }
        let count = task.planning.constraints.len()
            + [task.not_before.is_some(), task.deadline.is_some(), task.planning.as_late_as_possible]
                .iter()
                .filter(|&&is| is)
                .count();
        let is_foreign = |constraint: &Constraint| {
            constraint.is_mandatory && !constraint.fixes() || constraint.kind == ConstraintKind::Manual
        };
        if task.planning.constraints.iter().any(|constraint| constraint.fixes()) && task.planning.actuals.is_none() {
            if count > 2 || task.planning.constraints.iter().any(is_foreign) {
                task.planning.constraints =
                    vec![Constraint { kind: ConstraintKind::StartOn, date: spans[id].start, is_mandatory: true }];
                (task.not_before, task.planning.as_late_as_possible) = (None, false);
            }
        } else if count > 2 || task.planning.constraints.iter().any(is_foreign) {
            fold_constraints(task, clocks);
        }
        if task.planning.delay > WorkTime::ZERO {
            task.planning.delay = WorkTime::ZERO;
        }
    }
    // P6 has one rule for the calendar of every lag; the one that fits most links is taken.
    let rule = LagCalendar::of(project);
    for link in project.links.ids() {
        project.links[link].calendar = rule.calendar_of(project, link);
    }
    Ok(())
}

/// P6's summaries have neither links nor dates, so those go to the tasks under them.
fn spread_summaries(project: &mut Project, spans: &IdVec<TaskId, Span>, notes: &mut Notes) -> Result<(), Fault> {
    for task in project.tasks.ids() {
        let summaries = project.ancestors(Node::Task(task)).map(|summary| &project.summaries[summary]);
        project.tasks[task].deadline =
            summaries.filter_map(|summary| summary.deadline).chain(project.tasks[task].deadline).min();
    }
    project.summaries.iter_mut().for_each(|summary| (summary.not_before, summary.deadline) = (None, None));
    let links = std::mem::take(&mut project.summary_links);
    if links.is_empty() {
        return Ok(());
    }
    // A task that follows another under the same summary needs no link of its own, nor does one that leads to another.
    let mut is_inner = FxHashSet::default();
    for link in project.links.iter().filter(|link| link.kind == LinkKind::FinishStart && link.lag >= WorkTime::ZERO) {
        if ![link.from, link.to].iter().all(|&task| project.tasks[task].counts_in_summaries()) {
            continue;
        }
        let theirs: Vec<_> = project.ancestors(Node::Task(link.to)).collect();
        for summary in project.ancestors(Node::Task(link.from)).filter(|summary| theirs.contains(summary)) {
            is_inner.extend([(summary, link.from, true), (summary, link.to, false)]);
        }
    }
    let is_member = |&task: &TaskId| project.tasks[task].counts_in_summaries();
    let members = project
        .tasks
        .ids()
        .filter(is_member)
        .flat_map(|task| project.ancestors(Node::Task(task)).map(move |summary| (summary, task)));
    let members = Grouped::new(project.summaries.len(), members);
    let ends = |node: Node, at_finish: bool| match node {
        Node::Task(task) => vec![task],
        Node::Summary(summary) => {
            members[summary].iter().copied().filter(|&task| !is_inner.contains(&(summary, task, at_finish))).collect()
        }
    };
    for link in links {
        let sources = match link.from {
            // A summary starts with its first task, so the others must not hold anything back.
            Node::Summary(summary) if !link.kind.leaves_finish() => {
                let start = |&task: &TaskId| project.tasks[task].whole_span(spans[task]).start;
                members[summary].iter().copied().min_by_key(start).into_iter().collect()
            }
            _ => ends(link.from, true),
        };
        let targets = ends(link.to, false);
        limits::LINKS.check(project.links.len().saturating_add(sources.len().saturating_mul(targets.len())))?;
        for summary in [link.from, link.to].into_iter().filter(|node| matches!(node, Node::Summary(_))) {
            notes.about(
                NoteKind::Approximated,
                "P6 cannot link summaries, so the links on these went to the tasks under them",
                project.id_of(summary),
            );
        }
        sources.iter().for_each(|&from| targets.iter().for_each(|&to| _ = project.links.push(link.between(from, to))));
    }
    Ok(())
}

/// MS Project passes no link through finished work, and counts lags from actual starts.
fn follow_ms_projects_progress(conventions: &mut Conventions) {
    if conventions.out_of_sequence == OutOfSequence::Retained {
        conventions.out_of_sequence = OutOfSequence::ActualDates;
    }
    conventions.lag_from_actual_start = true;
}

fn for_ms_project(project: &mut Project, clocks: &Clocks, spans: &IdVec<TaskId, Span>, notes: &mut Notes) {
    follow_ms_projects_progress(&mut project.conventions);
    let is_from_p6 = project.conventions.tool == Tool::P6;
    if is_from_p6 && project.finish_by.take().is_some() {
        notes.add(
            NoteKind::LeftOut,
            "MS Project has no must-finish date, so its late dates count back from the last finish",
        );
    }
    // One setting makes all of its constraints mandatory, or none.
    let is_honoured =
        project.tasks.iter().flat_map(|task| &task.planning.constraints).any(|constraint| constraint.is_mandatory);
    let (origin, mut is_bound) = (project.timescale.origin(), IdVec::<SummaryId, bool>::default());
    let linked: FxHashSet<Node> = project.summary_links.iter().flat_map(|link| [link.from, link.to]).collect();
    for (id, summary) in project.summaries.entries() {
        is_bound.push(
            linked.contains(&Node::Summary(id))
                || summary.not_before.is_some()
                || summary.parent.is_some_and(|parent| is_bound[parent]),
        );
    }
    for (task, span) in project.tasks.iter_mut().zip(spans.iter()) {
        if task.planning.role.stretches() {
            notes.about(
                NoteKind::Approximated,
                "MS Project has no level of effort, so these became tasks of the length that they have now",
                &task.id,
            );
            (task.not_before, task.planning.constraints, task.planning.as_late_as_possible) = (None, Vec::new(), false);
            // As a task it would hold, and be held by, the links on the summaries above it.
            task.planning.parent = task.planning.parent.filter(|&parent| !is_bound[parent]);
            let work = clocks.of(task.calendar).between(span.start, span.finish);
            match &mut task.planning.actuals {
                Some(actuals) => actuals.remaining = work,
                None => task.duration = work,
            }
        }
        if !matches!(task.planning.role, Role::Work | Role::Inactive) {
            task.planning.role = Role::Work;
        }
        if let Some(actuals) = task.planning.actuals {
            if is_from_p6 {
                // P6 keeps the planned duration, where MS Project's is the actual and the remaining one together.
                let worked_until = actuals.finish.unwrap_or(span.start.min(project.data_date.unwrap_or(span.start)));
                task.duration = clocks.of(task.calendar).between(actuals.start, worked_until).max(WorkTime::ZERO)
                    + task.work_left();
            }
            task.planning.actuals =
                Some(Actuals { resume: Some(span.start).filter(|_| actuals.finish.is_none()), ..actuals });
        }
        let constraints = &task.planning.constraints;
        let count =
            constraints.len() + usize::from(task.not_before.is_some()) + usize::from(task.planning.as_late_as_possible);
        let is_too_weak = constraints
            .iter()
            .any(|constraint| is_honoured && !constraint.is_mandatory && constraint.kind.lowers_late_dates());
        if let Some(&fixed) = constraints.iter().find(|constraint| constraint.fixes()) {
            (task.planning.constraints, task.planning.as_late_as_possible, task.not_before) =
                (vec![fixed], false, None);
        } else if count > 1 || is_too_weak || is_from_p6 && task.planning.as_late_as_possible {
            fold_constraints(task, clocks);
        }
        if is_from_p6 {
            task.not_before = task.not_before.filter(|&date| date > origin);
        }
    }
    let elapsed: Vec<bool> = project.calendars.iter().map(Calendar::never_rests).collect();
    let lag_calendar =
        |own: Option<CalendarId>, successors: Option<CalendarId>| own.filter(|own| elapsed[own.index()]).or(successors);
    for link in project.links.iter_mut() {
        link.calendar = lag_calendar(
            link.calendar,
            project.tasks[link.to].calendar.filter(|&own| !project.calendars[own].is_elapsed()),
        );
    }
    for task in doubly_linked(project).into_iter().collect::<std::collections::BTreeSet<_>>() {
        let text = "MS Project keeps one link between two tasks, so these, which have several from one, are also held by a constraint";
        notes.about(NoteKind::Approximated, text, &project.tasks[task].id);
    }
}

/// The tasks that have more than one link from the same predecessor.
pub fn doubly_linked(project: &Project) -> FxHashSet<TaskId> {
    let mut pairs = FxHashSet::default();
    project.links.iter().filter(|link| !pairs.insert((link.from, link.to))).map(|link| link.to).collect()
}

/// Shortens the lags that would push a task past its dates, now that they count on another calendar or from another task.
fn fit_lags(project: &mut Project, clocks: &Clocks, spans: &IdVec<TaskId, Span>, notes: &mut Notes) {
    for id in project.links.ids() {
        let link = project.links[id];
        let (from, to) = (&project.tasks[link.from], &project.tasks[link.to]);
        let is_overridden =
            to.planning.actuals.is_some() && project.conventions.out_of_sequence == OutOfSequence::Override;
        let holds_it = |constraint: &Constraint| {
            (constraint.fixes() || constraint.is_mandatory && constraint.kind.lowers_late_dates())
                && (to.planning.actuals.is_none() || constraint.kind.is_on_finish())
                && constraint.span(clocks.of(to.calendar), to.work_left()) == spans[link.to]
        };
        let is_fixed = to.planning.constraints.iter().any(holds_it);
        if !is_levelled(to)
            || from.planning.role.stretches()
            || to.planning.role == Role::Inactive
            || is_overridden
            || is_fixed
        {
            continue;
        }
        let lag = fitted_lag(project, clocks, &link, from.whole_span(spans[link.from]), spans[link.to]);
        if lag != link.lag {
            let text = "The other tool would count a lag into these tasks differently, so it was shortened to keep their dates";
            notes.about(NoteKind::Approximated, text, &to.id);
            project.links[id] = Link { lag, percent: None, ..link };
        }
    }
}

/// Which calendar P6 counts lags on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LagCalendar {
    #[default]
    Predecessor,
    Successor,
    Project,
    Elapsed,
}

impl LagCalendar {
    /// The rule that the fewest links with a lag break; of equals, the one that the fewest links of any kind do.
    pub fn of(project: &Project) -> Self {
        let is_elapsed = project.calendars.map(Calendar::is_elapsed);
        let breaks = |rule: Self, link: &Link| match rule {
            Self::Elapsed => !link.calendar.is_some_and(|calendar| is_elapsed[calendar]),
            _ => rule.of_tasks(project, link).or(project.calendar) != link.calendar.or(project.calendar),
        };
        let misfits = |&rule: &Self| {
            let broken = project.links.iter().filter(|link| breaks(rule, link));
            (broken.clone().filter(|link| link.lag != WorkTime::ZERO).count(), broken.count())
        };
        [Self::Predecessor, Self::Successor, Self::Project, Self::Elapsed]
            .into_iter()
            .min_by_key(misfits)
            .unwrap_or_default()
    }

    fn of_tasks(self, project: &Project, link: &Link) -> Option<CalendarId> {
        match self {
            Self::Predecessor => project.tasks[link.from].calendar,
            Self::Successor => project.tasks[link.to].calendar,
            Self::Project | Self::Elapsed => None,
        }
    }

    pub fn calendar_of(self, project: &mut Project, link: LinkId) -> Option<CalendarId> {
        if self == Self::Elapsed {
            Some(project.elapsed_calendar())
        } else {
            self.of_tasks(project, &project.links[link])
        }
    }
}
