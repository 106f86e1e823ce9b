//! The projects that the page offers. They are part of the program, so nothing is fetched.
//!
//! A share link names an example and nothing more, so neither its project nor its schedule may ever change. A better
//! one needs another word. Each schedule is a gzipped result of `elbowroom solve --json`.

mod campus;

use crate::formats::{Document, Reading, read_project_file, read_schedule};
use crate::model::{Fault, Faults, Project, Schedule};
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
            Self::Hotel => read_project_file(include_bytes!("../../www/examples/hotel.json")),
            Self::FiveWorkers => read_project_file(include_bytes!("../../www/examples/five-workers.json")),
            Self::Industrial => read_project_file(include_bytes!("../../www/examples/industrial.json")),
            Self::Campus => Ok(Reading {
                document: Document { project: campus::project(), ..Document::default() },
                faults: Faults::default(),
            }),
        }
    }

    /// `project` is the example's own.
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

    #[cfg(test)]
    pub fn open(self) -> Document {
        crate::open::complete(self.read().unwrap(), &Default::default(), &Default::default(), &mut |_, _| {}).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::write_project;
    use crate::open::{Overrides, open};
    use crate::testing::solved;

    #[test]
    fn every_example_solves_and_downloads_as_a_file_that_opens_to_the_same_project() {
        for example in Example::ALL {
            let document = example.open();
            solved(&document, "mdr");
            let project = document.project;
            let reopened = open(&write_project(&project, None), &Default::default(), &Overrides::default()).unwrap();
            assert_eq!(reopened.warnings, [""; 0]);
            assert!(reopened.project == project, "{example:?}");
        }
    }

    #[test]
    fn every_example_has_the_valid_schedule_that_released_links_stand_for() {
        let figures = Example::ALL.map(|example| {
            let Document { project, geometry, .. } = example.open();
            let schedule = example.schedule(&project).unwrap();
            assert!(crate::check::check(&project, &geometry, &schedule).unwrap().is_empty(), "{example:?}");
            (project.tasks.len(), schedule.makespan.0)
        });
        assert_eq!(figures, [(39, 48123), (4, 23), (2839, 64007), (41, 26431)]);
    }

    #[test]
    fn the_industrial_site_uses_every_primitive_and_every_operation() {
        let file = String::from_utf8(write_project(&Example::Industrial.open().project, None)).unwrap();
        for kind in "box cylinder cone sphere prism holes pyramid mesh union intersection difference placed".split(' ')
        {
            assert!(file.contains(&format!("\"{kind}\": ")), "{kind}");
        }
        assert!(file.contains("[{\"workspace\": "));
    }

    #[test]
    fn a_short_search_makes_the_campus_shorter_and_its_crews_walk_less() {
        let document = Example::Campus.open();
        let [by_rules, found] = [7, 120].map(|passes| crate::testing::searched(&document, passes));
        assert!(crate::check::check(&document.project, &document.geometry, &found).unwrap().is_empty());
        let (before, after) = (by_rules.score(), found.score());
        assert!(after.makespan < before.makespan && after.distance < before.distance, "{before:?} {after:?}");
    }

    #[test]
    fn the_campus_is_as_large_as_its_card_says() {
        assert!((2800..3000).contains(&Example::Campus.open().project.tasks.len()));
    }
}
