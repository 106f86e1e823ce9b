//! `elbowroom explain`, in the page's own sentences.

use super::args::{Explain, Method};
use super::{files, solve};
use formats::read_schedule;
use model::*;
use view::{Board, Dating, lettering, portray, words};

pub fn explain(request: &Explain) -> Result<String, Faults> {
    let (began, mut document) = (std::time::Instant::now(), request.source.open()?);
    let (task, saved) = (find(&document.project, &request.task)?, document.schedule.take());
    let (schedule, origin) = match &request.schedule {
        _ if request.unlevelled => (None, "the unlevelled dates".into()),
        Some(file) => (Some(read_schedule(&files::read(file)?, &document.project)?), "the schedule given".into()),
        None if saved.is_some() && request.method == Method::default() => (saved, "the saved schedule".into()),
        None => solve::find(&document, &request.method, began)
            .map(|(found, how)| (Some(found), format!("the schedule by {how}")))?,
    };
    let dating = schedule.as_ref().map_or(Dating::Unlevelled, Dating::Scheduled);
    let (outline, plan) = portray(&document.project, &document.geometry, dating)?;
    files::tell(
        plan.figures
            .breaches
            .iter()
            .take(1)
            .map(|breach| format!("warning: The schedule breaks the rules, first with {breach}.")),
    );

    let board = Board::new(outline.into(), plan);
    let printable = |text: String| text.replace(lettering::is_unprintable, " ");
    let entry = |task: TaskId| {
        let (own, start) = (&document.project.tasks[task], board.whole_span(task).start);
        let id = if own.name.is_some() { format!(" ({})", own.id) } else { String::new() };
        let heading =
            format!("{}{id} starts {}", board.task_piece(task).0, words::date_and_time(board.outline.timescale, start));
        format!(
            "{}\n  {}\n",
            printable(heading),
            printable(board.reason(task).into_iter().map(|piece| piece.0).collect())
        )
    };
    let chain: String = board.chain(task).map(entry).collect();
    let back = if chain.is_empty() { "" } else { "\nWhat sets that, back to the start:\n" };
    Ok(format!("{}{back}{chain}\nThis is in {origin}.\n", entry(task)))
}

fn find(project: &Project, name: &str) -> Result<TaskId, Fault> {
    let those = |fits: &dyn Fn(&Task) -> bool| {
        project.tasks.ids().filter(|&task| fits(&project.tasks[task])).collect::<Vec<_>>()
    };
    let wanted = name.trim().to_lowercase();
    let found = Some(those(&|task| task.id == name)).filter(|found| !found.is_empty());
    let found =
        found.unwrap_or_else(|| those(&|task| [&task.id, task.label()].iter().any(|own| own.to_lowercase() == wanted)));
    let (cause, candidates) = match found[..] {
        [task] => return Ok(task),
        [] => (
            "the project has no such task",
            those(&|task| [&task.id, task.label()].iter().any(|own| own.to_lowercase().contains(&wanted))),
        ),
        _ => ("several tasks have that name", found),
    };
    let examples = project
        .listed_tasks(if candidates.is_empty() { project.tasks.ids().take(3).collect() } else { candidates })
        .to_string();
    let remedy = if examples.is_empty() {
        "Give a project that has tasks".into()
    } else {
        format!("Give a task's id, such as {examples}")
    };
    Err(Fault::new(Code::UnknownId, format!("Task {}", quoted(name)), cause, remedy))
}
