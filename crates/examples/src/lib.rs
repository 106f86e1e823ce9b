//! The projects that the page offers. They are part of the program, so nothing is fetched.
//!
//! A share link names an example and nothing more, so neither its project nor its schedule may ever change. A better
//! one needs another word. Each schedule is a gzipped result of `elbowroom solve --json`.

mod campus;

use formats::{Document, Reading, read_project_file, read_schedule};
use model::{Fault, Faults, Project, Schedule};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Example {
    Hotel,
    FiveWorkers,
    Campus,
    Industrial,
}

impl Example {
    pub const ALL: [Self; 4] = [Self::Hotel, Self::FiveWorkers, Self::Campus, Self::Industrial];

    pub fn title(self) -> &'static str {
        match self {
            Self::Hotel => "Hotel refit",
            Self::FiveWorkers => "Five workers",
            Self::Campus => "Campus",
            Self::Industrial => "Industrial site",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Hotel => "hotel",
            Self::FiveWorkers => "five-workers",
            Self::Campus => "campus",
            Self::Industrial => "industrial",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Hotel => "Fitters and electricians share 34 rooms on two floors. Compare Classic with Spatial.",
            Self::FiveWorkers => "The smallest case: one crew splits up and gathers again across four workspaces.",
            Self::Campus => "Eight trades follow each other through six buildings, in nearly 3,000 tasks.",
            Self::Industrial => "Tanks, a pipe rack and two cranes whose swings overlap, with walks along a curve.",
        }
    }

    pub fn read(self) -> Result<Reading, Fault> {
        match self {
            Self::Hotel => read_project_file(include_bytes!("../../../www/examples/hotel.json")),
            Self::FiveWorkers => read_project_file(include_bytes!("../../../www/examples/five-workers.json")),
            Self::Industrial => read_project_file(include_bytes!("../../../www/examples/industrial.json")),
            Self::Campus => Ok(Reading {
                document: Document { project: campus::project(), ..Document::default() },
                faults: Faults::default(),
            }),
        }
    }

    /// Reads the example's stored schedule. `project` must be the example's own.
    pub fn schedule(self, project: &Project) -> Result<Schedule, Faults> {
        let packed: &[u8] = match self {
            Self::Hotel => include_bytes!("schedules/hotel.json.gz"),
            Self::FiveWorkers => include_bytes!("schedules/five-workers.json.gz"),
            Self::Campus => include_bytes!("schedules/campus.json.gz"),
            Self::Industrial => include_bytes!("schedules/industrial.json.gz"),
        };
        let file = std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap_or_default();
        read_schedule(file.as_bytes(), project)
    }
}
