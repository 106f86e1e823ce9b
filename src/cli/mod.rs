//! The command line: a thin shell over the library.

mod args;
mod explain;
mod files;
mod import_report;
mod output;
mod places;
mod reports;
mod solve;
mod source;

use args::{Arguments, Command};
use clap::Parser;
use files::{BROKEN_RULES, PINS_UNMET, REFUSED};
use model::{Code, Faults};
use output::Output;
use source::print_warnings;
use std::process::ExitCode;

pub fn run() -> ExitCode {
    execute(Arguments::parse().command).unwrap_or_else(|faults| {
        files::print_diagnostics(faults.to_string().lines().map(|line| format!("error: {line}")));
        ExitCode::from(if faults.has(Code::PinsUnmet) { PINS_UNMET } else { REFUSED })
    })
}

fn execute(command: Command) -> Result<ExitCode, Faults> {
    match command {
        Command::Solve(request) => return solve::solve(&request),
        Command::Check { source, schedule } => {
            let formats::Document { project, geometry, .. } = source.open()?;
            let schedule = formats::read_schedule(&files::read(&schedule)?, &project)?;
            let violations = engine::check(&project, &geometry, &schedule)?;
            if !violations.is_empty() {
                files::print(violations.iter().map(|violation| format!("{violation}\n")).collect::<String>())?;
                return Ok(ExitCode::from(BROKEN_RULES));
            }
            files::print(format!("The schedule is valid: {}.\n", project.timescale.work_in_words(schedule.makespan)))?;
        }
        Command::Explain(request) => files::print(explain::explain(&request)?)?,
        Command::Cpm { source, json } => files::print(reports::critical_path(&source.open()?.project, json)?)?,
        Command::Inspect { source, json } => {
            let document = source.open_quietly()?;
            // An import's warnings are its report, which follows in full.
            if json || !document.survey.is_import {
                print_warnings(&document);
            }
            files::print(reports::inspection(&document, json)?)?
        }
        Command::Places { source, json } => {
            let mut document = source.read()?;
            document.warnings.clear();
            source.set_up(&mut document, true)?;
            print_warnings(&document);
            files::print(places::report(&document.project, json))?
        }
        Command::Convert { source, out, move_links, force } => {
            let output = Output::new(&out, force)?;
            let document = source.open()?;
            output.refuse_to_replace(&source.file, &document)?;
            output.write(&document, document.schedule.as_ref(), move_links)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
