//! Edits as a user makes them, one after another.

mod crews;
mod places;
mod sheet;
mod site;

use super::places::{MatchStatus, groups};
use super::site::{Building, ZoneChange};
use super::*;
use crate::faults::workspace_by_id;
use engine::open::{blank, complete};
use formats::{Document, write_project};
use geometry::Metric;
use model::*;
use test_support::{open, solved};

fn read(text: &str) -> Document {
    open(text.as_bytes()).unwrap()
}

fn empty() -> Document {
    complete(blank(None), &Default::default(), &Default::default(), &mut |_, _| {}).unwrap()
}

/// Two floors of two bays of 8 by 6 m, 3 m high.
const SMALL: Building = Building {
    floors: 2,
    basements: 0,
    bays: [2, 1],
    bay_size: [8.0, 6.0],
    floor_height: 3.0,
    has_ground_floor: false,
};

trait Editing {
    fn edit(&mut self, edit: Edit) -> Vec<String>;
    fn with(self, edit: Edit) -> Self;
    fn refusal(&self, edit: Edit) -> String;
    fn place(&self, id: &str) -> &Workspace;
    fn walk(&self, from: &str, to: &str) -> f64;
    fn places(&self) -> Vec<&str>;
    fn unreached(&self) -> Vec<&str>;
}

impl Editing for Document {
    #[track_caller]
    fn edit(&mut self, edit: Edit) -> Vec<String> {
        let edited = edit.applied(&self.project, &self.geometry).unwrap();
        (self.project, self.geometry) = (edited.project, edited.geometry);
        edited.notices
    }

    #[track_caller]
    fn with(mut self, edit: Edit) -> Self {
        self.edit(edit);
        self
    }

    #[track_caller]
    fn refusal(&self, edit: Edit) -> String {
        edit.applied(&self.project, &self.geometry).err().unwrap().to_string()
    }

    #[track_caller]
    fn place(&self, id: &str) -> &Workspace {
        &self.project.workspaces[workspace_by_id(&self.project, id).unwrap()]
    }

    fn walk(&self, from: &str, to: &str) -> f64 {
        let [from, to] = [from, to].map(|id| workspace_by_id(&self.project, id).unwrap());
        Metric::new(&self.project.distance, &self.project).distance(from, to).unwrap()
    }

    /// Each task's, by its label; `-` for none.
    fn places(&self) -> Vec<&str> {
        self.project
            .tasks
            .iter()
            .map(|task| task.workspace.map_or("-", |place| self.project.workspaces[place].label()))
            .collect()
    }

    fn unreached(&self) -> Vec<&str> {
        let Distance::Route(route) = &self.project.distance else { panic!("no routes") };
        routes::unreached(&self.project, route)
            .iter()
            .flat_map(|island| &island.places)
            .map(|&place| self.project.workspaces[place].label())
            .collect()
    }
}

fn rectangle(kind: PlaceKind, z: f64, [x, y, u, v]: [f64; 4]) -> Edit {
    Edit::Draw { kind, z, outline: vec![[x, y], [u, y], [u, v], [x, v]] }
}
