//! The commands, their options and their help.

use clap::{Args, Parser, Subcommand};
use formats::{Column, DateOrder, typed_day};
use model::{Congestion, Criterion, Day, FixedDates, Keyword, OutOfSequence, Resource, Starts, Travel, limits};
use solver::Chain;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  elbowroom solve hotel.json                      Schedule a project and print a summary
  elbowroom solve hotel.json --json > plan.json   Save the schedule file
  elbowroom check hotel.json plan.json            Test a schedule against every rule
  elbowroom explain hotel.json \"Refit room 104\"   Say why a task starts when it does
  elbowroom cpm hotel.json                        Early and late dates, ignoring crews and space
  elbowroom inspect tower.xer                     Compare a P6 file's dates with the computed ones
  elbowroom solve tower.xer -o levelled.xer       Level it, and write it back for P6
  elbowroom convert tasks.xlsx project.xml        Turn a task list into MS Project XML

A small project file:
  {\"format\": \"elbowroom-project\", \"version\": 1, \"start\": \"2027-03-01T08:00\",
   \"resources\": [{\"id\": \"painters\", \"capacity\": 2}],
   \"tasks\": [{\"id\": \"screed\", \"duration\": \"1d\"},
             {\"id\": \"paint\", \"duration\": \"4h\", \"needs\": [{\"resource\": \"painters\", \"units\": 2}]}],
   \"links\": [{\"from\": \"screed\", \"to\": \"paint\", \"lag\": \"2d\"}]}

Exit codes: 0 done, 1 a rule is broken, 2 the input is refused, 3 no schedule was found that keeps the pins.";

const SOLVE_EXAMPLES: &str = "\
Rules, and the task that each takes first:
  mdr   The one that travel delays least for its duration; ties go to lft
  lft   The earliest late finish          lst   The earliest late start
  mslk  The least total float             mts   The most successors, direct and indirect
  grpw  The most work in it and its direct successors
  wrup  The most direct successors and the largest share of the crews

Examples:
  elbowroom solve hotel.json                                     Search for two seconds on every core
  elbowroom solve hotel.json --schedules 5000 --seed 1 --threads 2   The same schedule every time
  elbowroom solve hotel.json --rule lft --congestion exclusive   The classic method, to compare with
  elbowroom solve hotel.json --rule mdr,mslk --json              One pass; print the schedule file
  elbowroom solve tower.json --objective lateness,makespan,idle --tolerance 3   Steady crews, for up to 3% more time
  elbowroom solve tower.json --deadline 2027-12-17 --objective lateness,distance   The least walking by that day
  elbowroom solve hotel.json -o scheduled.json                   Save the project with its schedule";

const CHECK_EXAMPLES: &str = "\
Examples:
  elbowroom check hotel.json plan.json
  elbowroom check hotel.json plan.json --congestion exclusive   Would it pass the classic rule too?
  elbowroom solve hotel.json --json | elbowroom check hotel.json -";

const EXPLAIN_EXAMPLES: &str = "\
With no options it explains the schedule that is saved in the file, or else solves as `solve` does.

Examples:
  elbowroom explain hotel.json \"Refit room 104\" --rule mdr
  elbowroom explain hotel.json refit-104 --schedule plan.json
  elbowroom explain tower.xer A1040 --unlevelled";

const IMPORT: &str = "Planners' files";
const SET_UP: &str = "Making a schedule spatial";

#[derive(Parser)]
#[command(name = "elbowroom", version, about, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Schedule a project
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(Solve),
    /// List each rule that a schedule breaks, and exit 1 if there is one
    #[command(after_help = CHECK_EXAMPLES)]
    Check {
        #[command(flatten)]
        source: Source,
        /// A schedule file, or a project file that was saved with its schedule
        schedule: PathBuf,
    },
    /// Say what sets a task's start, and follow that back to the project's start
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain(Explain),
    /// Early dates, late dates and float from links, dates and calendars alone
    #[command(after_help = "Example:\n  elbowroom cpm hotel.json --json")]
    Cpm {
        #[command(flatten)]
        source: Source,
        /// Print JSON instead of a table
        #[arg(long)]
        json: bool,
    },
    /// Show what was read: tasks, workspaces, their overlaps, warnings, and the import report
    #[command(after_help = "Example:\n  elbowroom inspect hotel.json --json")]
    Inspect {
        #[command(flatten)]
        source: Source,
        /// Print JSON instead of a summary
        #[arg(long)]
        json: bool,
    },
    /// Propose a place for each task, by groups and with the evidence
    #[command(
        after_help = "Examples:\n  elbowroom places tower.xer\n  elbowroom places tasks.xlsx --site tower.ifc --json"
    )]
    Places {
        #[command(flatten)]
        source: Source,
        /// Print JSON instead of a list
        #[arg(long)]
        json: bool,
    },
    /// Write a project in another format
    #[command(
        after_help = "Examples:\n  elbowroom convert tower.xer tower.xml\n  elbowroom convert j301_1.sm project.json"
    )]
    Convert {
        #[command(flatten)]
        source: Source,
        /// The file to write: .json (the project file), .xml (MS Project), .xer or .pmxml (P6), .xlsx or .csv
        out: PathBuf,
        /// Write the crew moves of a saved schedule as links
        #[arg(long)]
        move_links: bool,
        /// Replace the output even if it is read-only, or is the planner's file that was read
        #[arg(long)]
        force: bool,
    },
}

#[derive(Args)]
pub struct Source {
    /// A P6, MS Project (.mpp, .xml), XLSX, CSV, IFC, project (.json), PSPLIB or Patterson file; - is standard input
    pub file: PathBuf,
    /// Override the project's rule on space: strict, averaged, exclusive or off
    #[arg(long, value_name = "MODE", value_parser = keyword::<Congestion>)]
    pub congestion: Option<Congestion>,
    /// Override whether moves take time: timed or instant
    #[arg(long, value_name = "MODE", value_parser = keyword::<Travel>)]
    pub travel: Option<Travel>,
    /// Override the project's allowance: a move that would take no longer, such as 1h, takes no time
    #[arg(long, value_name = "DURATION")]
    pub travel_allowance: Option<String>,
    /// Override when tasks may start: any, shift or day
    #[arg(long, value_name = "MODE", value_parser = keyword::<Starts>)]
    pub starts: Option<Starts>,
    /// Override what counts, most important first: any of lateness, makespan, peak, idle and distance
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = keyword::<Criterion>)]
    pub objective: Option<Vec<Criterion>>,
    /// Override by how many percent a makespan may exceed the shortest found, and still count as a tie
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    pub tolerance: Option<f64>,
    /// Override the project's deadline: a date, a date and time, or a period if the project has no dates
    #[arg(long, value_name = "INSTANT")]
    pub deadline: Option<String>,
    /// Which of a file's projects, or of a workbook's sheets; otherwise the largest
    #[arg(long, value_name = "NAME", help_heading = IMPORT)]
    pub project: Option<String>,
    /// Give a resource this limit, or none; may be repeated
    #[arg(long, value_name = "RESOURCE=UNITS", value_parser = limit, help_heading = IMPORT)]
    pub limit: Vec<(String, f64)>,
    /// Whether levelling is to keep mandatory and manual dates, or may move them: keep or move
    #[arg(long, value_name = "MODE", value_parser = keyword::<FixedDates>, help_heading = IMPORT)]
    pub fixed_dates: Option<FixedDates>,
    /// Override the rule for work that began before its links allowed: retained, actual-dates or override
    #[arg(long, value_name = "MODE", value_parser = keyword::<OutOfSequence>, help_heading = IMPORT)]
    pub out_of_sequence: Option<OutOfSequence>,
    /// The file's encoding, such as windows-1251; otherwise it is detected
    #[arg(long, value_name = "NAME", help_heading = IMPORT)]
    pub encoding: Option<String>,
    /// Whether a date like 04/05/2027 has the day first (dmy) or the month (mdy)
    #[arg(long, value_name = "ORDER", value_parser = keyword::<DateOrder>, help_heading = IMPORT)]
    pub date_order: Option<DateOrder>,
    /// The day on which a task list starts, or a model that has no dates
    #[arg(long, value_name = "DATE", value_parser = typed_day, help_heading = IMPORT)]
    pub start: Option<Day>,
    /// What each column of a task list holds, such as id,name,skip,duration,predecessors
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = keyword::<Column>, help_heading = IMPORT)]
    pub columns: Option<Vec<Column>>,
    /// The row of a task list that has the headings; 0 for none
    #[arg(long, value_name = "N", help_heading = IMPORT)]
    pub header_row: Option<usize>,
    /// Take the site from an IFC model, or the site, place rules and crews from a project file; may be repeated
    #[arg(long, value_name = "FILE", help_heading = SET_UP)]
    pub site: Vec<PathBuf>,
    /// Put tasks where their words say, on a schematic site if there is no other; doubtful ones get no place
    #[arg(long, help_heading = SET_UP)]
    pub auto_place: bool,
    /// Give crews the room, speed and set-up time of their trades, and a crew to each placed task that has none
    #[arg(long, help_heading = SET_UP)]
    pub crew_presets: bool,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub source: Source,
    /// Print the schedule file instead of a summary
    #[arg(long)]
    pub json: bool,
    /// Write the scheduled project: .json (the project file), .xml (MS Project), .xer or .pmxml (P6), .xlsx or .csv
    #[arg(short, long)]
    pub out: Option<PathBuf>,
    /// Write the crew moves as links
    #[arg(long, requires = "out")]
    pub move_links: bool,
    /// Replace the output even if it is read-only, or is the planner's file that was read
    #[arg(long, requires = "out")]
    pub force: bool,
    #[command(flatten)]
    pub method: Method,
}

#[derive(Args, Default, PartialEq)]
pub struct Method {
    /// Make one pass with this rule, or chain of rules such as mdr,mslk, and no search
    #[arg(long)]
    pub rule: Option<Chain>,
    /// Search at most this many schedules, over all threads
    #[arg(long, value_name = "N", value_parser = count)]
    pub schedules: Option<u64>,
    /// Finish within this time, or else with the first schedule; 2 unless --schedules is given
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Seed of the search; a random one is reported
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Threads of the search; one for each core unless given
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub source: Source,
    /// The task's id, or a name that only it has
    pub task: String,
    /// Explain this schedule file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["Method", "unlevelled"])]
    pub schedule: Option<PathBuf>,
    /// Explain the dates from links and calendars alone
    #[arg(long, conflicts_with = "Method")]
    pub unlevelled: bool,
    #[command(flatten)]
    pub method: Method,
}

fn keyword<K: Keyword>(word: &str) -> Result<K, String> {
    K::parse(word).ok_or_else(|| format!("use one of: {}", K::listed()))
}

fn limit(text: &str) -> Result<(String, f64), String> {
    let units = |units: &str| {
        if units == "none" {
            Some(Resource::UNLIMITED)
        } else {
            units.parse().ok().filter(|units| (0.0..=Resource::UNLIMITED).contains(units))
        }
    };
    let limit = text.rsplit_once('=').and_then(|(name, limit)| Some((name.trim().into(), units(limit.trim())?)));
    limit.ok_or_else(|| "give a resource and its limit, such as Painters=4 or Painters=none".into())
}

fn percent(text: &str) -> Result<f64, String> {
    let percent = text.trim_end_matches('%').parse().ok().filter(|percent| (0.0..=limits::MAGNITUDE).contains(percent));
    percent.ok_or_else(|| "give a percentage from 0 up, such as 3".into())
}

fn count(text: &str) -> Result<u64, String> {
    text.parse().ok().filter(|&count| count > 0).ok_or_else(|| "give a whole number from 1 on, such as 5000".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "give a number of seconds, such as 2 or 0.5".into())
}
