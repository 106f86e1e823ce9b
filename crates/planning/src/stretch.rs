//! The dates of the tasks that only stretch between others.

use model::*;

/// Gives each unfinished level of effort and overview its span, from those of the other tasks.
pub fn stretch(project: &Project, spans: &mut IdVec<TaskId, Span>) {
    let stretches = |task: TaskId| project.tasks[task].planning.role.stretches();
    if !project.tasks.ids().any(stretches) {
        return;
    }
    let clocks = Clocks::new(project);
    let whole = |task: TaskId| project.tasks[task].whole_span(spans[task]);
    // For each task's start and finish, this has the date that its predecessors give and the date that its successors
    // give.
    let mut ends = IdVec::<TaskId, [[Option<Instant>; 2]; 2]>::filled(spans.len(), Default::default());
    let mut widen = |task: TaskId, at_finish: bool, is_by_successor: bool, date: Instant| {
        let end = &mut ends[task][usize::from(at_finish)][usize::from(is_by_successor)];
        *end = Some(end.map_or(date, |end| if at_finish { end.max(date) } else { end.min(date) }));
    };
    for link in project.links.iter().filter(|link| stretches(link.from) != stretches(link.to)) {
        let clock = clocks.of(link.calendar);
        if stretches(link.to) {
            widen(
                link.to,
                link.kind.enters_finish(),
                false,
                clock.after(whole(link.from).left_by(link.kind), link.lag),
            );
        } else {
            let entered = if link.kind.enters_finish() { whole(link.to).finish } else { whole(link.to).start };
            widen(link.from, link.kind.leaves_finish(), true, clock.after(entered, -link.lag));
        }
    }
    let others = |task: TaskId| (!stretches(task)).then(|| whole(task));
    let summaries = project.rolled_up(others);
    let everything = spans.ids().filter_map(others).reduce(Span::union);
    let now = project.data_date.unwrap_or(Instant::DAWN).max(project.timescale.origin());
    for (id, task) in project.tasks.entries().filter(|(id, task)| stretches(*id) && !task.planning.is_done()) {
        let clock = clocks.of(task.calendar);
        let [starts, finishes] = ends[id];
        let (start, finish) = if task.planning.role == Role::Overview {
            let covered = task.planning.parent.map_or(everything, |parent| summaries[parent]);
            (covered.map(|span| span.start), covered.map(|span| span.finish))
        } else {
            (starts[0].or(starts[1]), finishes[0].max(finishes[1]))
        };
        let start = clock.worked(if task.planning.actuals.is_some() { now } else { start.unwrap_or(now).max(now) });
        let length = task.planning.actuals.map_or(task.duration, |actuals| actuals.remaining);
        let finish = finish.map_or(start + length, |finish| clock.worked(finish));
        spans[id] = Span { start: clock.start_at(start), finish: clock.finish_at(finish).max(clock.start_at(start)) };
    }
}
