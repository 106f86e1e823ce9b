//! The command line: a thin shell over the library.

mod args;
mod explain;
mod files;
mod import_report;
mod places;
mod reports;
mod solve;

use args::{Arguments, Command};
use clap::Parser;
use engine::open::Overrides;
use formats::{self, Choices};
use model::{Code, Fault, Faults};
use planning::Work;
use std::process::ExitCode;

const BROKEN_RULES: u8 = 1;
const REFUSED: u8 = 2;
const PINS_UNMET: u8 = 3;

pub fn run() -> ExitCode {
    execute(Arguments::parse().command).unwrap_or_else(|faults| {
        files::tell(faults.to_string().lines().map(|line| format!("error: {line}")));
        ExitCode::from(if faults.has(Code::PinsUnmet) { PINS_UNMET } else { REFUSED })
    })
}

fn execute(command: Command) -> Result<ExitCode, Faults> {
    match command {
        Command::Solve(request) => return solve::solve(&request),
        Command::Check { source, schedule } => {
            let formats::Document { project, geometry, .. } = source.open()?;
            let schedule = formats::read_schedule(&files::read(&schedule)?, &project)?;
            let violations = Work::new(&project)?.check(&geometry, &schedule)?;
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
                tell_warnings(&document);
            }
            files::print(reports::inspection(&document, json)?)?
        }
        Command::Places { source, json } => {
            let mut document = source.read()?;
            document.warnings.clear();
            source.set_up(&mut document, true)?;
            tell_warnings(&document);
            files::print(places::report(&document.project, json))?
        }
        Command::Convert { source, out, move_links } => {
            files::target_of(&out)?;
            let document = source.open()?;
            files::export(&out, &document, document.schedule.as_ref(), move_links)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

impl args::Source {
    fn open(&self) -> Result<formats::Document, Faults> {
        self.open_quietly().inspect(tell_warnings)
    }

    fn open_quietly(&self) -> Result<formats::Document, Faults> {
        let mut document = self.read()?;
        self.set_up(&mut document, false).map(|()| document)
    }

    fn overrides(&self) -> Overrides {
        let &Self { congestion, travel, fixed_dates, out_of_sequence, .. } = self;
        Overrides { congestion, travel, fixed_dates, out_of_sequence, limits: self.limit.clone(), is_to_mend: false }
    }

    fn read(&self) -> Result<formats::Document, Faults> {
        let (&Self { date_order, start, header_row, .. }, mut overrides) = (self, self.overrides());
        // A limit may be for a crew that is still to be made.
        overrides.limits.retain(|_| !self.asks_for_set_up());
        let (project, encoding, columns) = (self.project.clone(), self.encoding.clone(), self.columns.clone());
        let choices = Choices { project, encoding, date_order, start, header_row, columns, ..Choices::default() };
        let document = engine::open::open(&files::read_project(&self.file)?, &choices, &overrides, ifc::read)?;
        if self.project.is_some() && document.survey.offers.is_empty() {
            files::tell(["warning: The file holds one project, so --project was ignored.".into()].into_iter());
        }
        Ok(document)
    }
}

fn tell_warnings(document: &formats::Document) {
    files::tell(document.warnings.iter().map(|warning| format!("warning: {warning}")));
}

fn file_fault(path: &std::path::Path, cause: String, remedy: &str) -> Fault {
    Fault::new(Code::Unreadable, format!("File {:?}", path.to_string_lossy()), cause, remedy)
}
