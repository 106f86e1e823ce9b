//! The commands, their options and their help.

use crate::model::{Congestion, Keyword, Travel};
use crate::solver::Chain;
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  elbowroom solve hotel.json                      Schedule a project and print a summary
  elbowroom solve hotel.json --json > plan.json   Save the schedule file
  elbowroom check hotel.json plan.json            Test a schedule against every rule
  elbowroom cpm hotel.json                        Early and late dates, ignoring crews and space
  elbowroom convert j301_1.sm project.json        Turn a PSPLIB file into a project file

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
  elbowroom solve hotel.json -o scheduled.json                   Save the project with its schedule";

const CHECK_EXAMPLES: &str = "\
Examples:
  elbowroom check hotel.json plan.json
  elbowroom check hotel.json plan.json --congestion exclusive   Would it pass the classic rule too?
  elbowroom solve hotel.json --json | elbowroom check hotel.json -";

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
    /// Early dates, late dates and float from links, dates and calendars alone
    #[command(after_help = "Example:\n  elbowroom cpm hotel.json --json")]
    Cpm {
        #[command(flatten)]
        source: Source,
        /// Print JSON instead of a table
        #[arg(long)]
        json: bool,
    },
    /// Show what was read: tasks, workspaces, their overlaps, and warnings
    #[command(after_help = "Example:\n  elbowroom inspect hotel.json --json")]
    Inspect {
        #[command(flatten)]
        source: Source,
        /// Print JSON instead of a summary
        #[arg(long)]
        json: bool,
    },
    /// Write a project in another format
    #[command(after_help = "Example:\n  elbowroom convert j301_1.sm project.json")]
    Convert {
        #[command(flatten)]
        source: Source,
        /// The file to write; .json is the project file
        out: PathBuf,
    },
}

#[derive(Args)]
pub struct Source {
    /// A project (.json), PSPLIB (.sm) or Patterson (.rcp) file; - is standard input
    pub file: PathBuf,
    /// Override the project's rule on space: strict, averaged, exclusive or off
    #[arg(long, value_name = "MODE", value_parser = keyword::<Congestion>)]
    pub congestion: Option<Congestion>,
    /// Override whether moves take time: timed or instant
    #[arg(long, value_name = "MODE", value_parser = keyword::<Travel>)]
    pub travel: Option<Travel>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub source: Source,
    /// Make one pass with this rule, or chain of rules such as mdr,mslk, and no search
    #[arg(long)]
    pub rule: Option<Chain>,
    /// Print the schedule file instead of a summary
    #[arg(long)]
    pub json: bool,
    /// Write the project with its schedule to this .json file
    #[arg(short, long)]
    pub out: Option<PathBuf>,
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

fn keyword<K: Keyword>(word: &str) -> Result<K, String> {
    K::parse(word).ok_or_else(|| format!("use one of: {}", K::listed()))
}

fn count(text: &str) -> Result<u64, String> {
    text.parse().ok().filter(|&count| count > 0).ok_or_else(|| "give a whole number from 1 on, such as 5000".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "give a number of seconds, such as 2 or 0.5".into())
}
