//! `elbowroom solve`.

use super::args::Solve;
use super::{BROKEN_RULES, files};
use crate::model::*;
use crate::solver::{Chain, Problem, Solver};
use crate::{check, formats};
use indicatif::{ProgressBar, ProgressStyle};
use std::process::ExitCode;
use std::time::Duration;

pub fn solve(request: &Solve) -> Result<ExitCode, Faults> {
    let began = std::time::Instant::now();
    request.out.as_deref().map_or(Ok(()), files::check_ending)?;
    let formats::Document { project, geometry, .. } = request.source.open()?;
    let (chain, schedule) = best_within_budget(&Problem::new(&project, &geometry)?, request, began)?;
    let violations = check::check(&project, &geometry, &schedule)?;
    if !violations.is_empty() {
        let apology = "error: the solver's schedule fails the check. This is a fault in Elbowroom; please report it.";
        files::tell([apology.into()].into_iter().chain(violations.iter().map(ToString::to_string)));
        return Ok(ExitCode::from(BROKEN_RULES));
    }
    if let Some(out) = &request.out {
        files::write(out, &formats::write_project(&project, Some(&schedule)))?;
    }
    files::print(if request.json {
        formats::write_schedule(&project, &schedule)
    } else {
        summary(&project, &schedule, &chain).into()
    })?;
    // The process ends here, and freeing a large project piece by piece takes longer than printing it.
    std::mem::forget((project, geometry));
    Ok(ExitCode::SUCCESS)
}

fn best_within_budget(
    problem: &Problem,
    request: &Solve,
    began: std::time::Instant,
) -> Result<(Chain, Schedule), Faults> {
    let mut solver = Solver::new(problem);
    let chains = solver.contenders(request.rule.as_ref());
    let progress = ProgressBar::new(chains.len() as u64);
    if !progress.is_hidden() {
        progress.set_style(
            ProgressStyle::with_template("{spinner} Solving by {msg} {wide_bar} {pos}/{len}")
                .unwrap_or(progress.style()),
        );
        progress.enable_steady_tick(Duration::from_millis(100));
    }
    for chain in chains {
        let is_spent = request.schedules.is_some_and(|most| u64::from(solver.passes()) >= most)
            || request.time_limit.is_some_and(|limit| began.elapsed() >= limit);
        if is_spent && solver.has_schedule() {
            break;
        }
        progress.set_message(chain.to_string());
        solver.attempt(&chain);
        progress.inc(1);
    }
    progress.finish_and_clear();
    solver.best()
}

fn summary(project: &Project, schedule: &Schedule, chain: &Chain) -> String {
    let (timescale, score) = (project.timescale, schedule.score());
    let finish = schedule.spans.iter().map(|span| span.finish).max().unwrap_or(timescale.origin());
    let bound = timescale.work_in_words(schedule.lower_bound.unwrap_or_default());
    let mut lines = Vec::from_iter(project.name.as_ref().map(|name| ("Project", quoted(name))));
    lines.push(("Tasks", limits::with_commas(project.tasks.len() as u64)));
    lines.push(("Finish", timescale.instant_in_words(finish)));
    lines.push(("Makespan", format!("{} (the links alone need {bound})", timescale.work_in_words(score.makespan))));
    if project.tasks.iter().any(|task| task.deadline.is_some()) {
        lines.push(("Lateness", timescale.work_in_words(score.lateness)));
    }
    if !schedule.moves.is_empty() {
        let [moves, metres] = [schedule.moves.len() as u64, score.distance.round() as u64].map(limits::with_commas);
        lines.push(("Travel", format!("{metres} m over all units, in {moves} moves")));
    }
    lines.push((
        "Method",
        format!("rule {chain}, congestion {}, travel {}", project.congestion.word(), project.travel.word()),
    ));
    lines.push(("Checked", "no rule is broken".into()));
    lines.iter().map(|(label, text)| format!("{label:<10}{text}\n")).collect()
}
