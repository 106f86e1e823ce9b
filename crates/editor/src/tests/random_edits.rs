//! Random runs of edits.

use super::page::Page;
use edit::Edit;
use edit::sheet::{self, Field, Rearrangement, SheetEdit, Table};
use edit::site::{Building, ZoneChange};
use edit::{Repeat, Wagon};
use formats::{Target, write_project};
use model::*;
use proptest::prelude::*;
use protocol::{Export, Request};
use test_random::seeded;
use test_support::open;

/// An edit that suits the project as it is, from three random numbers.
fn some_edit(project: &Project, (kind, a, b): (u8, usize, usize)) -> Edit {
    let place = |nth: usize| {
        project.workspaces.get(nth % project.workspaces.len().max(1)).map(|place| place.id.clone()).unwrap_or_default()
    };
    let crew = |nth: usize| {
        project.resources.get(nth % project.resources.len().max(1)).map(|crew| crew.id.clone()).unwrap_or_default()
    };
    let (x, y) = ((a % 20) as f64, (b % 8) as f64);
    let preset = &edit::crews::PRESETS[a % 5];
    match kind {
        0 => Edit::Build(Building {
            floors: 1 + a as u32 % 3,
            basements: 0,
            bays: [2, 1],
            bay_size: [8.0, 6.0],
            floor_height: 3.0,
            has_ground_floor: false,
        }),
        1 => Edit::Schematic(100.0 + x),
        2 | 3 => Edit::Draw {
            kind: PlaceKind::WORDS[[0, 0, 3, 4, 5, 6][b % 6]].1,
            z: y,
            outline: vec![[x, y], [x + 5.0, y], [x + 5.0, y + 4.0], [x, y + 4.0]],
        },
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
            tasks: vec![TaskId::new(a % project.tasks.len().max(1))],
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

fn some_sheet_edit(project: &Project, (kind, a, b): (u8, usize, usize)) -> SheetEdit {
    let table = [Table::Crews, Table::Calendars, Table::Workspaces, Table::Settings]
        .get(a % 11)
        .copied()
        .unwrap_or(Table::Tasks);
    let row = |table, nth: usize| {
        let rows = sheet::rows(project, table);
        rows.get(nth % rows.len().max(1)).map(|row| row.1.to_string()).unwrap_or_default()
    };
    let (field, task) = (table.fields()[b % table.fields().len()], |nth| row(Table::Tasks, nth));
    let text = match field {
        _ if a % 13 == 0 => String::new(),
        Field::Id | Field::Name | Field::Notes => format!("<{a}> \"Кран\", {b}"),
        Field::Duration | Field::Remaining | Field::Setup => format!("{}{}", a % 5, ["d", "h", "ed"][a % 3]),
        Field::Predecessors => {
            format!("\"{}\"{}", task(a / 7).replace('"', "\"\""), ["", "SS+1d", "FF-2h", "FS+50%"][a % 4])
        }
        Field::Crews => format!("Painters[{}], Gang {}", 1 + a % 3, a % 2),
        Field::Workspace => row(Table::Workspaces, a / 7),
        Field::Calendar | Field::MainCalendar => row(Table::Calendars, a / 7),
        Field::Constraints => format!("finish on or after {} Jan 2027{}", 1 + a % 28, ["", " mandatory; alap"][a % 2]),
        Field::Role => Role::WORDS[a % 6].0.into(),
        Field::Done | Field::Fill => (25 * (a % 5)).to_string(),
        Field::Tags | Field::Incompatible => ["wet", "wet + *"][usize::from(field != Field::Tags)].into(),
        Field::Codes => format!("Area: {}", a % 2),
        Field::Limit | Field::Speed | Field::Area | Field::Room | Field::HoursPerDay => (1 + a % 9).to_string(),
        Field::Weekday(_) => "7-12".into(),
        Field::Exceptions => "6 Jan 2027 to 8 Jan 2027".into(),
        Field::Box => format!("{} 0 0 to 20 6 3", a % 9),
        Field::Unlimited => "yes".into(),
        _ => format!("{} Jan 2027", 1 + a % 28),
    };
    match kind % 12 {
        0 => SheetEdit::Delete(table, vec![row(table, b)]),
        1 | 2 => {
            let how = [
                Rearrangement::Indent,
                Rearrangement::Indent,
                Rearrangement::Outdent,
                Rearrangement::Up,
                Rearrangement::Down,
            ];
            SheetEdit::Rearrange(how[a % 5], vec![task(b), task(b + a % 2)])
        }
        3 => SheetEdit::Link(vec![task(a), task(b)], LinkKind::WORDS[a % 4].1),
        4 => SheetEdit::Type {
            table,
            new_rows: vec![format!("new {b}")],
            above: (b % 2 == 0).then(|| task(a)),
            cells: Vec::new(),
        },
        _ => SheetEdit::typed(table, &row(table, a / 11), field, text),
    }
}

fn steps(kinds: std::ops::Range<u8>) -> impl Strategy<Value = Vec<(u8, usize, usize)>> {
    prop::collection::vec((kinds, 0..1000usize, 0..1000usize), 1..30)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_run_of_edits_is_undone_to_the_same_project_and_redone_to_the_edited_one(steps in steps(0..68)) {
        let list = "Name,Duration,Crew,Location\nPaint,2d,Painters[2],L1 Z1\nWire,3d,Electricians[50%],L1 Z1\nTile,1d,,Level 2\nTidy,1d,,";
        let mut page = Page::with_one_pass(open(list.as_bytes()).unwrap());
        let mut versions = vec![page.version()];
        for step in steps {
            let changes = page.history.revision.changes;
            let outcome = page.send(match step.0 {
                0..20 => Request::Edit(some_edit(page.project(), step)),
                _ => Request::EditSheet(some_sheet_edit(page.project(), step)),
            });
            page.assert_dates_can_be_shown_out_of_date();
            if page.history.revision.changes == changes {
                prop_assert!(Some(&page.version()) == versions.last(), "an edit that is no step has changed something");
            } else {
                outcome.succeeds();
                versions.push(page.version());
            }
        }
        if page.is_up_to_date() {
            let file = write_project(page.project(), Some(page.schedule()));
            let reopened = open(&file).unwrap();
            let again = write_project(&reopened.project, reopened.schedule.as_ref());
            let plain = |file: Vec<u8>| String::from_utf8(file).unwrap().lines().filter(|line| !line.contains("makespan")).collect::<String>();
            prop_assert_eq!(plain(again), plain(file));
        }
        for version in versions.iter().rev().skip(1) {
            page.undo();
            prop_assert_eq!(&page.version(), version);
        }
        prop_assert!(page.history.undo.is_none());
        for version in &versions[1..] {
            page.redo();
            prop_assert_eq!(&page.version(), version);
        }
    }

    #[test]
    fn an_edited_p6_file_is_written_back_with_its_edits(steps in steps(0..12)) {
        let mut page = Page::with_one_pass(open(include_bytes!("../../../../tests/cases/floors.xer")).unwrap());
        for step in steps.into_iter().take(8) {
            // Random text is often refused, and then the run goes on with the next edit.
            let _ = page.send(Request::EditSheet(some_sheet_edit(page.project(), step)));
            page.assert_dates_can_be_shown_out_of_date();
        }
        prop_assume!(page.is_up_to_date());
        let written = page.download(Export::For { target: Target::Xer, links_moves: false });
        let reopened = open(&written.bytes).unwrap();
        let facts = |project: &Project| {
            let parent = |task: &Task| task.planning.parent.map(|parent| project.summaries[parent].label().to_string());
            let active = project.tasks.iter().filter(|task| task.planning.role == Role::Work && !task.is_milestone());
            active.map(|task| (task.id.clone(), (task.label().to_string(), task.duration, parent(task)))).collect::<std::collections::BTreeMap<_, _>>()
        };
        let found = facts(&reopened.project);
        for (id, (name, duration, parent)) in facts(page.project()) {
            let is_there = found.get(&id).is_some_and(|task| (&task.0, task.1) == (&name, duration) && (parent.is_none() || task.2 == parent));
            prop_assert!(is_there, "{id}: {name} {duration:?} {parent:?}, but {:?}", found.get(&id));
        }
    }
}
