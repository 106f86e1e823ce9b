//! The projects that the page offers. They are part of the program, so nothing is fetched.
//!
//! A share link names an example and nothing more, so neither its project nor its schedule may ever change. A better
//! one needs another word. Each schedule is a gzipped result of `elbowroom solve --json`.

mod campus;

use formats::{Document, Reading, read_project_file, read_schedule};
use model::{Fault, Faults, Project, Schedule, WorkTime};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Example {
    Hotel,
    FiveWorkers,
    Campus,
    Industrial,
    /// These three have no travel allowance. They are no longer offered, but links name them.
    HotelByMinutes,
    CampusByMinutes,
    IndustrialByMinutes,
}

impl Example {
    pub const ALL: [Self; 4] = [Self::Hotel, Self::FiveWorkers, Self::Campus, Self::Industrial];

    pub const RETIRED: [Self; 3] = [Self::HotelByMinutes, Self::CampusByMinutes, Self::IndustrialByMinutes];

    pub fn title(self) -> &'static str {
        match self {
            Self::Hotel | Self::HotelByMinutes => "Hotel refit",
            Self::FiveWorkers => "Five workers",
            Self::Campus | Self::CampusByMinutes => "Campus",
            Self::Industrial | Self::IndustrialByMinutes => "Industrial site",
        }
    }

    /// No word may begin with another, or a link that is cut off could open the wrong example.
    pub fn word(self) -> &'static str {
        match self {
            Self::Hotel => "refit",
            Self::FiveWorkers => "five-workers",
            Self::Campus => "six-buildings",
            Self::Industrial => "plant",
            Self::HotelByMinutes => "hotel",
            Self::CampusByMinutes => "campus",
            Self::IndustrialByMinutes => "industrial",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Hotel | Self::HotelByMinutes => {
                "Fitters and electricians share 34 rooms on two floors. Compare Classic with Spatial."
            }
            Self::FiveWorkers => "The smallest case: one crew splits up and gathers again across four locations.",
            Self::Campus | Self::CampusByMinutes => {
                "Eight trades follow each other through six buildings, in nearly 3,000 tasks."
            }
            Self::Industrial | Self::IndustrialByMinutes => {
                "Tanks, a pipe rack and two cranes whose swings overlap, with walks along a curve."
            }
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
            Self::HotelByMinutes => Self::Hotel.read().map(by_minutes),
            Self::CampusByMinutes => Self::Campus.read().map(by_minutes),
            Self::IndustrialByMinutes => Self::Industrial.read().map(by_minutes),
        }
    }

    /// Reads the example's stored schedule. `project` must be the example's own.
    pub fn schedule(self, project: &Project) -> Result<Schedule, Faults> {
        let packed: &[u8] = match self {
            Self::Hotel => include_bytes!("schedules/refit.json.gz"),
            Self::Campus => include_bytes!("schedules/six-buildings.json.gz"),
            Self::Industrial => include_bytes!("schedules/plant.json.gz"),
            Self::HotelByMinutes => include_bytes!("schedules/hotel.json.gz"),
            Self::FiveWorkers => include_bytes!("schedules/five-workers.json.gz"),
            Self::CampusByMinutes => include_bytes!("schedules/campus.json.gz"),
            Self::IndustrialByMinutes => include_bytes!("schedules/industrial.json.gz"),
        };
        let file = std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap_or_default();
        read_schedule(file.as_bytes(), project)
    }
}

fn by_minutes(mut reading: Reading) -> Reading {
    let project = &mut reading.document.project;
    project.travel_allowance = WorkTime::ZERO;
    project.criteria.clear();
    project.tolerance = 0.0;
    reading
}
