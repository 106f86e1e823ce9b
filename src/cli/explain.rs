//! `elbowroom explain`, in the page's own sentences.

use super::args::{Explain, Method};
use super::{files, solve};
use formats::read_schedule;
use model::*;
use view::{Board, DateSource, lettering, outline_and_plan, words};

pub fn explain(request: &Explain) -> Result<String, Faults> {
    let began = std::time::Instant::now();
    let mut document = request.source.open()?;
    let task = find(&document.project, &request.task)?;
    let saved = document.schedule.take();
    let (schedule, origin) = if request.unlevelled {
        (None, "the unlevelled dates".into())
    } else if let Some(file) = &request.schedule {
        (Some(read_schedule(&files::read(file)?, &document.project)?), "the schedule given".into())
    } else if saved.is_some() && request.method == Method::default() {
        (saved, "the saved schedule".into())
    } else {
        let (found, how) = solve::find(&document, &request.method, began)?;
        (Some(found), format!("the schedule by {how}"))
    };
    let dates = schedule.as_ref().map_or(DateSource::Unlevelled, DateSource::Scheduled);
    let (outline, plan) = outline_and_plan(&document.project, &document.geometry, dates)?;
    if let Some(breach) = plan.figures.breaches.first() {
        files::print_diagnostics([format!("warning: The schedule breaks the rules, first with {breach}.")]);
    }

    let board = Board::new(outline.into(), plan);
    let printable = |text: String| text.replace(lettering::is_unprintable, " ");
    let entry = |task: TaskId| {
        let own = &document.project.tasks[task];
        let start = board.whole_span(task).start;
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
    let mut found = those(&|task| task.id == name);
    if found.is_empty() {
        found = those(&|task| [&task.id, task.label()].iter().any(|own| own.to_lowercase() == wanted));
    }
    let (cause, candidates) = match found[..] {
        [task] => return Ok(task),
        [] => (
            "the project has no such task",
            those(&|task| [&task.id, task.label()].iter().any(|own| own.to_lowercase().contains(&wanted))),
        ),
        _ => ("several tasks have that name", found),
    };
    let examples = if candidates.is_empty() { project.tasks.ids().take(3).collect() } else { candidates };
    let remedy = if examples.is_empty() {
        Message::from("Give a project that has tasks")
    } else {
        message!["Give a task's id, such as ", project.listed_tasks(examples)]
    };
    Err(Fault::new(Code::UnknownId, format!("Task {}", quoted(name)), cause, remedy))
}
