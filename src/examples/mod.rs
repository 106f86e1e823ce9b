//! The projects that the page offers. They are part of the program, so nothing is fetched.

mod campus;

use crate::formats::Document;
use crate::model::Faults;
use crate::open::{Overrides, open};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Example {
    Hotel,
    FiveWorkers,
    Campus,
}

impl Example {
    pub const ALL: [Self; 3] = [Self::Hotel, Self::FiveWorkers, Self::Campus];

    pub fn title(self) -> &'static str {
        match self {
            Self::Hotel => "Hotel refit",
            Self::FiveWorkers => "Five workers",
            Self::Campus => "Campus",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Hotel => "Fitters and electricians share 34 rooms on two floors. Compare Classic with Spatial.",
            Self::FiveWorkers => "The smallest case: one crew splits up and gathers again across four workspaces.",
            Self::Campus => "Eight trades follow each other through six buildings, in nearly 3,000 tasks.",
        }
    }

    pub fn open(self) -> Result<Document, Faults> {
        match self {
            Self::Hotel => open(include_bytes!("../../www/examples/hotel.json"), Overrides::default()),
            Self::FiveWorkers => open(include_bytes!("../../www/examples/five-workers.json"), Overrides::default()),
            Self::Campus => Ok(Document { project: campus::project(), ..Document::default() }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::write_project;
    use crate::testing::solved;

    #[test]
    fn every_example_solves_and_downloads_as_a_file_that_opens_to_the_same_project() {
        for example in Example::ALL {
            let project = example.open().unwrap().project;
            solved(&project, "mdr");
            let reopened = open(&write_project(&project, None), Overrides::default()).unwrap();
            assert_eq!(reopened.warnings, [""; 0]);
            assert!(reopened.project == project, "{example:?}");
        }
    }

    #[test]
    fn the_campus_is_as_large_as_its_card_says() {
        assert!((2800..3000).contains(&Example::Campus.open().unwrap().project.tasks.len()));
    }
}
