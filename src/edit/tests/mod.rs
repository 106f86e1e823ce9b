//! Edits as a user makes them, one after another.

mod crews;
mod places;
mod site;

use super::places::{Standing, groups};
use super::site::{Building, ZoneChange};
use super::*;
use crate::formats::{Document, write_project};
use crate::geometry::Metric;
use crate::open::{blank, complete, open};
use crate::testing::{seeded, solved};
use proptest::prelude::*;

fn read(text: &str) -> Document {
    open(text.as_bytes(), &Default::default(), &Default::default()).unwrap()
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

impl Document {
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

/// An edit that suits the project as it is, from three random numbers.
fn some_edit(project: &Project, (kind, a, b): (u8, usize, usize)) -> Edit {
    let place = |nth: usize| {
        project.workspaces.get(nth % project.workspaces.len().max(1)).map(|place| place.id.clone()).unwrap_or_default()
    };
    let crew = |nth: usize| project.resources[ResourceId::new(nth % project.resources.len())].id.clone();
    let (x, y) = ((a % 20) as f64, (b % 8) as f64);
    let preset = &super::crews::PRESETS[a % 5];
    match kind {
        0 => Edit::Build(Building { floors: 1 + a as u32 % 3, ..SMALL }),
        1 => Edit::Schematic(100.0 + x),
        2 | 3 => rectangle(PlaceKind::WORDS[[0, 0, 3, 4, 5, 6][b % 6]].1, y, [x, y, x + 5.0, y + 4.0]),
        4 => Edit::Zone(place(a), ZoneChange::Delete),
        5 => Edit::Zone(place(a), ZoneChange::Move([y, -1.0, 0.0])),
        6 => Edit::Zone(place(a), ZoneChange::Split([[x, -1.0], [x + y, 9.0]])),
        7 => Edit::Zone(place(a), ZoneChange::Combine(Operation::WORDS[(a + b) % 3].1, place(b))),
        8 => Edit::Zone(place(a), ZoneChange::Turn(10.0 * y)),
        9 => Edit::CopyFloor { z: y, copies: 1 },
        10 => Edit::Connect(vec![[place(a), place(b)]]),
        11 => Edit::AcceptProposals,
        12 => Edit::Place {
            groups: Vec::new(),
            tasks: vec![TaskId::new(a % project.tasks.len())],
            workspace: Some(place(b)),
        },
        13 => Edit::UsePresets(Some(CrewSource::Names)),
        14 => Edit::KeepApart(crew(a), Some(crew(b)).filter(|_| b % 2 == 0), b % 5 > 0),
        15 => {
            Edit::Repeat(Repeat { wagons: vec![Wagon::of(preset)], zones: vec![place(a), place(b)], keeps_order: true })
        }
        16 => Edit::Trade(Trade { area: 5.0 + x, ..preset.estimate() }),
        17 => Edit::LetAllWalk,
        18 => Edit::JoinAdjacent,
        _ => Edit::FitLimits,
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_run_of_edits_can_be_scheduled_saved_undone_and_redone(steps in prop::collection::vec((0..20u8, 0..1000usize, 0..1000usize), 1..14)) {
        let mut document = read("Name,Duration,Crew,Location\nPaint,2d,Painters[2],L1 Z1\nWire,3d,Electricians[50%],L1 Z1\nTile,1d,,Level 2\nTidy,1d,,");
        let (mut history, mut states) = (History::default(), vec![document.project.clone()]);
        for step in steps {
            let Ok(edited) = some_edit(&document.project, step).applied(&document.project, &document.geometry) else { continue };
            history.record(std::mem::replace(&mut document.project, edited.project), &document.project, edited.label);
            document.geometry = edited.geometry;
            solved(&document, "mdr");
            states.push(document.project.clone());
        }
        let file = write_project(&document.project, None);
        let reopened = open(&file, &Default::default(), &Default::default()).unwrap();
        prop_assert_eq!(String::from_utf8(write_project(&reopened.project, None)), String::from_utf8(file));
        let mut project = document.project;
        for state in states.iter().rev().skip(1) {
            prop_assert!(history.go(Direction::Undo, &mut project) && project == *state);
        }
        prop_assert!(!history.go(Direction::Undo, &mut project));
        for state in &states[1..] {
            prop_assert!(history.go(Direction::Redo, &mut project) && project == *state);
        }
    }
}
