//! `elbowroom solve`.

use super::args::{Method, Solve};
use super::files::{self, BROKEN_RULES};
use super::output::Output;
use engine::{Engine, Event};
use formats::Document;
use indicatif::{ProgressBar, ProgressStyle};
use model::*;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use view::words;

pub fn solve(request: &Solve) -> Result<ExitCode, Faults> {
    let began = std::time::Instant::now();
    let output = request.out.as_deref().map(|out| Output::new(out, request.force)).transpose()?;
    let mut document = request.source.open()?;
    // The new schedule takes the place of whatever the page was showing.
    document.is_unlevelled = false;
    document.project.progress_update = None;
    if let Some(output) = &output {
        output.refuse_to_replace(&request.source.file, &document)?;
    }
    let (schedule, method) = find(&document, &request.method, began)?;
    let Document { project, geometry, .. } = &document;
    let violations = engine::check(project, geometry, &schedule)?;
    if !violations.is_empty() {
        let apology = "error: the solver's schedule fails the check. This is a fault in Elbowroom; please report it.";
        files::print_diagnostics([apology.into()].into_iter().chain(violations.iter().map(ToString::to_string)));
        return Ok(ExitCode::from(BROKEN_RULES));
    }
    if let Some(output) = &output {
        output.write(&document, Some(&schedule), request.move_links)?;
    }
    files::print(if request.json {
        formats::write_schedule(project, &schedule)
    } else {
        summary(project, &schedule, &method)?.into()
    })?;
    // The process ends here, and freeing a large project piece by piece takes longer than printing it.
    std::mem::forget(document);
    Ok(ExitCode::SUCCESS)
}

/// Returns a schedule, and a description of the method that is enough to find it again.
pub fn find(document: &Document, method: &Method, began: std::time::Instant) -> Result<(Schedule, String), Faults> {
    let progress = progress_bar();
    let found = Engine::new(&document.project, &document.geometry).and_then(|engine| match &method.rule {
        Some(chain) => Ok((engine.solve_by_rules(std::slice::from_ref(chain))?, format!("rule {chain}"))),
        None => by_search(&engine, document.schedule.clone(), method, began, &progress),
    });
    progress.finish_and_clear();
    found
}

fn progress_bar() -> ProgressBar {
    let progress = ProgressBar::new(100);
    if !progress.is_hidden() {
        progress
            .set_style(ProgressStyle::with_template("{spinner} Solving {wide_bar} {msg}").unwrap_or(progress.style()));
        progress.enable_steady_tick(Duration::from_millis(100));
    }
    progress
}

fn by_search(
    engine: &Engine,
    saved: Option<Schedule>,
    request: &Method,
    began: std::time::Instant,
    progress: &ProgressBar,
) -> Result<(Schedule, String), Faults> {
    let no_seed = |error| {
        Fault::new(Code::Unreadable, "The system", format!("it gave no random seed: {error}"), "Give one with --seed")
    };
    let seed = request.seed.map_or_else(|| getrandom::u32().map(u64::from).map_err(no_seed), Ok)?;
    let threads =
        request.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    let search = threads::Search { passes: request.schedules, time: request.time_limit, began, seed, threads };
    let is_stopped = stop_on_ctrl_c();
    let schedule = search.run_from(engine, saved, request.seed.is_some(), Arc::clone(&is_stopped), &mut |event| {
        if let Event::Round { status, .. } = event {
            progress.set_position((100.0 * status.spent) as u64);
            progress.set_message(engine.project().timescale.work_in_words(status.makespan));
        }
        Ok(())
    })?;
    if is_stopped.load(Relaxed) {
        progress.finish_and_clear();
        files::print_diagnostics(["warning: The search was stopped, so this is the best schedule so far.".into()]);
    }
    let tried = limits::counted(schedule.schedules_tried.unwrap_or(0.0) as usize, "schedule");
    Ok((schedule, format!("search of {tried}, seed {seed}, threads {threads}")))
}

/// The first Ctrl-C sets the flag, and the second ends the program. If it cannot be caught, the first does.
fn stop_on_ctrl_c() -> Arc<AtomicBool> {
    let is_stopped = Arc::new(AtomicBool::new(false));
    #[cfg(any(unix, windows))]
    {
        let flag = Arc::clone(&is_stopped);
        let on_ctrl_c = move || {
            if flag.swap(true, Relaxed) {
                // This is what shells report for a program that Ctrl-C has ended.
                std::process::exit(130);
            }
        };
        ctrlc::set_handler(on_ctrl_c).ok();
    }
    is_stopped
}

/// What an imported project's levelled finish is to be held against, and the limits that may have caused the difference.
fn before_levelling(project: &Project) -> Result<Vec<(&'static str, String)>, Faults> {
    let Some(report) = planning::Report::new(project)? else { return Ok(Vec::new()) };
    let finish = planning::Dates::new(project)?.planned.iter().map(|span| span.finish).max();
    let finish = finish.map(|finish| ("Before", format!("{}, unlevelled", project.timescale.instant_in_words(finish))));
    let limits = report.default_limits.iter().map(|overload| {
        let crew = &project.resources[overload.resource];
        let [limit, peak] = [crew.capacity, overload.peak].map(words::units);
        let text = format!(
            "{} has {limit}, which looks like a default: the file's own dates use {peak}",
            quoted(crew.label())
        );
        ("Limit", text + " (--limit)")
    });
    Ok(finish.into_iter().chain(limits).collect())
}

fn summary(project: &Project, schedule: &Schedule, method: &str) -> Result<String, Faults> {
    let timescale = project.timescale;
    let figures = schedule.figures();
    let finish = schedule.spans.iter().map(|span| span.finish).max().unwrap_or(timescale.origin());
    let bound = timescale.gap_in_words(figures.makespan, schedule.lower_bound.unwrap_or_default());
    let mut lines = Vec::from_iter(project.name.as_ref().map(|name| ("Project", quoted(name))));
    lines.push(("Tasks", limits::with_commas(project.tasks.len() as u64)));
    lines.push(("Finish", timescale.instant_in_words(finish)));
    lines.extend(before_levelling(project)?);
    lines.push(("Makespan", format!("{} ({bound})", timescale.work_in_words(figures.makespan))));
    if let Some(shortest) = schedule.shortest_found {
        lines.push((
            "Shortest",
            format!("{}, given up within the tolerance of {}%", timescale.work_in_words(shortest), project.tolerance),
        ));
    }
    if figures.lateness > WorkTime::ZERO
        || project.deadline.is_some()
        || project.tasks.iter().any(|task| task.deadline.is_some())
    {
        lines.push(("Lateness", timescale.work_in_words(figures.lateness)));
    }
    if !schedule.moves.is_empty() {
        let [moves, metres] = [schedule.moves.len() as u64, figures.distance.round() as u64].map(limits::with_commas);
        lines.push(("Travel", format!("{metres} m over all units, in {moves} moves")));
    }
    if project.objective().holds_work_back() {
        let waiting = words::unit_time(timescale, figures.idle);
        lines.push(("Crews", format!("peak {}, idle {waiting}", words::units(figures.peak))));
    }
    lines.push((
        "Method",
        format!("{method}, congestion {}, travel {}", project.congestion.word(), project.travel.word()),
    ));
    lines.push(("Checked", "no rule is broken".into()));
    Ok(lines.iter().map(|(label, text)| format!("{label:<10}{text}\n")).collect())
}
