use super::*;
use serde_json::json;
use test_support::opened;

fn list(names: &[&str]) -> Document {
    read(&names.iter().fold("Name\tDuration".to_string(), |list, name| format!("{list}\n{name}\t1d")))
}

fn open_groups(document: &Document) -> Vec<(String, usize)> {
    groups(&document.project)
        .iter()
        .filter(|group| group.status == MatchStatus::Open)
        .map(|group| (group.title(), group.candidates.len()))
        .collect()
}

#[test]
fn a_schematic_site_stacks_the_floors_that_the_names_speak_of() {
    let mut site = list(&[
        "Paint L3",
        "Wire Level 03",
        "Tile 3rd floor zone B",
        "Screed B1",
        "Roof membrane",
        "GF Z2 doors",
        "Handover",
    ]);
    site.edit(Edit::Schematic(600.0));
    site.edit(Edit::AcceptProposals);
    assert_eq!(
        site.places(),
        ["Level 3", "Level 3", "Level 3, Zone B", "Basement 1", "Roof", "Ground floor, Zone 2", "-"]
    );
    assert_eq!(
        ["Basement 1", "Ground floor", "Level 3", "Roof"].map(|id| site.place(id).bounds().unwrap().min[2]),
        [-3.5, 0.0, 3.5, 7.0]
    );
    assert!((site.place("Roof").floor_area.unwrap() - 600.0).abs() < 1.0);
    assert_eq!(site.unreached(), [""; 0]);
    site.edit(Edit::Schematic(150.0));
    assert_eq!((site.places()[2], site.place("Roof").floor_area.map(f64::round)), ("Level 3, Zone B", Some(150.0)));
    solved(&site.with(Edit::UsePresets(Some(CrewSource::Names))), "mdr");
}

#[test]
fn codes_and_outline_give_places_and_their_evidence() {
    let site = opened(json!({
        "codes": [{"id": "Floor", "values": [{"id": "02"}]}, {"id": "Bill", "values": [{"id": "B1"}]}],
        "summaries": [{"id": "s", "name": "Levels 1-2"}, {"id": "t", "name": "Zone # 1", "parent": "s"}],
        "tasks": [{"id": "paint", "duration": 1, "parent": "t", "codes": {"Floor": "02", "Bill": "B1"}}],
    }))
    .with(Edit::Build(SMALL));
    let group = &groups(&site.project)[0];
    assert_eq!(site.project.workspaces[group.workspace.unwrap()].id, "Level 2, Zone 1");
    assert_eq!(group.evidence(&site.project), ["Floor: \"02\"", "WBS: \"Zone # 1\""]);
    assert_eq!(site.places(), ["-"], "a proposal places nothing");
}

#[test]
fn what_is_in_doubt_is_left_open_with_what_it_might_mean() {
    let mut site = list(&["Riser L1 to L2", "Paint zone 2", "Paint ground floor", "Paint L1", "Submit L2 drawings"])
        .with(Edit::Build(SMALL));
    site.edit(Edit::AcceptProposals);
    assert_eq!(site.places(), ["-", "-", "-", "Level 1", "-"]);
    assert_eq!(
        open_groups(&site),
        [("Level 1 or Level 2".into(), 2), ("Zone 2".into(), 2), ("Ground floor".into(), 0)]
    );
}

#[test]
fn rooms_are_found_by_number_or_by_a_name_that_only_one_has() {
    let room = |id: &str, floor, x: u32| json!({"id": id, "floor": floor, "shape": {"box": {"min": [x, 0, 0], "max": [x + 3, 3, 3]}}});
    let floor = |id, room| json!({"id": id, "kind": "floor", "shape": {"union": [{"workspace": room}]}});
    let model = opened(json!({"tasks": [], "workspaces": [
        floor("01", "A101 Kitchen"), floor("02", "A201 Bathroom 2"),
        room("A101 Kitchen", "01", 0), room("A102 Bathroom 1", "01", 4), room("A201 Bathroom 2", "02", 8), room("100 Plant room", "01", 12),
    ]}));
    let names = [
        "Kitchen units",
        "Tile a102",
        "Tile bathroom",
        "Tile bathroom, 2nd floor",
        "Room A201 door",
        "L2 room A101",
        "Lay 100 mm drain",
        "Plant room pumps",
        "Kitchen and plant room",
    ];
    let site = list(&names).with(Edit::Model(Box::new(model.project))).with(Edit::AcceptProposals);
    assert_eq!(
        site.places(),
        ["A101 Kitchen", "A102 Bathroom 1", "-", "A201 Bathroom 2", "A201 Bathroom 2", "-", "-", "100 Plant room", "-"]
    );
}

#[test]
fn a_location_column_gives_rooms_and_stays_as_evidence() {
    let mut site =
        read("Name,Duration,Location\nStrip,1d,Café\nPaint,1d,café\nShelve,1d,Store").with(Edit::Schematic(60.0));
    site.edit(Edit::AcceptProposals);
    assert_eq!(site.places(), ["Café", "Café", "Store"]);
    assert_eq!(groups(&site.project)[1].evidence(&site.project), ["Location: \"Store\""]);
}

#[test]
fn next_months_update_lands_in_the_same_places_with_the_same_crews() {
    let mut may = list(&["Paint L1", "Paint penthouse", "Tile L1", "Sweep"]).with(Edit::Build(SMALL));
    let clue = |by, text: &str| Clue { by, text: text.into() };
    may.edit(Edit::Place {
        groups: vec![clue(ClueKind::Place, "Level 1")],
        tasks: Vec::new(),
        workspace: Some("Level 1, Zone 2".into()),
    });
    may.edit(Edit::Place {
        groups: vec![clue(ClueKind::Name, "Paint penthouse")],
        tasks: vec![TaskId::new(2)],
        workspace: Some("Level 2".into()),
    });
    may.edit(Edit::UsePresets(Some(CrewSource::Names)));
    may.edit(Edit::Crew("Painters".into(), crate::crews::CrewChange::Area(7.0)));
    may.edit(Edit::KeepApart("Painters".into(), None, true));
    let saved = open(&write_project(&may.project, None)).unwrap();

    let mut june = list(&["Paint L1", "Paint penthouse", "Tile L1", "Sweep", "Paint 1st floor again", "Paint L2"]);
    assert!(
        is_same_schedule(&saved.project, &june.project)
            && !is_same_schedule(&saved.project, &list(&["Dig", "Pour"]).project)
    );
    let notices = june.edit(Edit::CarryOver(Box::new(saved.project)));
    assert_eq!(june.places(), ["Level 1, Zone 2", "Level 2", "Level 2", "-", "Level 1, Zone 2", "-"]);
    assert!(notices[0].ends_with("Tasks in a location: 4; in none: 2. New tasks: 2; gone: 0."), "{notices:?}");
    let new = &june.project.tasks[TaskId::new(4)];
    assert_eq!((june.project.resources[new.needs[0].resource].unit_area, new.tags.len()), (7.0, 1));
    solved(&june, "mdr");
}

#[test]
fn an_update_follows_a_task_that_has_moved_and_is_not_misled_by_rows_that_have_shifted() {
    let mut may = read("Name,Duration,Location\nPaint,1d,L1\nTile,1d,L1\nSnag,1d,")
        .with(Edit::Build(SMALL))
        .with(Edit::AcceptProposals);
    may.edit(Edit::Place { groups: Vec::new(), tasks: vec![TaskId::new(2)], workspace: Some("Stair".into()) });
    let mut june = read("Name,Duration,Location\nStrip,1d,L1\nPaint,1d,L2\nTile,1d,L1\nSnag,1d,");
    let notices = june.edit(Edit::CarryOver(Box::new(may.project)));
    assert!(notices[1].ends_with("their words now name others: \"Paint\" (2)."), "{notices:?}");
    assert_eq!(june.places(), ["Level 1", "-", "Level 1", "Stair"]);
    assert_eq!(june.with(Edit::AcceptProposals).places()[1], "Level 2");
}

/// A list of these names with no ids, whose rows are placed one by one on the levels given.
fn placed_one_by_one(rows: &[(&str, u32)]) -> Document {
    let mut site = list(&Vec::from_iter(rows.iter().map(|row| row.0))).with(Edit::Build(SMALL));
    for (task, (_, level)) in rows.iter().enumerate() {
        let workspace = Some(format!("Level {level}"));
        site.edit(Edit::Place { groups: Vec::new(), tasks: vec![TaskId::new(task)], workspace });
    }
    site
}

#[test]
fn rows_with_one_name_keep_their_own_places_or_are_left_open() {
    let may = placed_one_by_one(&[("Paint", 1), ("Paint", 2), ("Tile", 1), ("Paint", 1), ("Tile", 2)]).project;
    for (names, levels, counts, lost) in [
        ("Strip Paint Paint Tile Paint Tile", "-12112", "New tasks: 1; gone: 0.", 0),
        ("Paint Paint Tile Strip Paint Tile", "121-12", "New tasks: 1; gone: 0.", 0),
        ("Paint Paint Paint Tile Paint Tile", "---112", "New tasks: 1; gone: 0.", 3),
        ("Paint Tile Paint Tile", "-112", "New tasks: 0; gone: 1.", 1),
        ("Tile Tile Paint Paint Paint", "-----", "New tasks: 0; gone: 0.", 5),
    ] {
        let mut june = list(&Vec::from_iter(names.split(' ')));
        let notices = june.edit(Edit::CarryOver(Box::new(may.clone())));
        assert_eq!(String::from_iter(june.places().iter().map(|place| place.trim_start_matches("Level "))), levels);
        assert!(notices[0].ends_with(counts), "{names}: {notices:?}");
        assert_eq!(notices[1..].concat().matches("\" (").count(), lost, "{names}: {notices:?}");
    }
}

#[test]
fn a_renamed_heading_keeps_its_place_for_old_tasks_and_new() {
    let under = |heading: &str, more: &str| {
        read(&format!("Id,Name,Duration,Outline level\nH,{heading},,1\nA,Dig,1d,2\nB,Pour,1d,2\n{more}"))
    };
    let groups = vec![Clue { by: ClueKind::Outline, text: "Construction".into() }];
    let place = Edit::Place { groups, tasks: Vec::new(), workspace: Some("Level 2".into()) };
    let may = under("Construction", "").with(Edit::Build(SMALL)).with(place);
    assert_eq!(may.places(), ["Level 2"; 2]);
    let june = under("Main works", "C,Cure,1d,2").with(Edit::CarryOver(Box::new(may.project)));
    assert_eq!(june.places(), ["Level 2"; 3]);
}

#[test]
fn a_columns_heading_says_what_its_bare_values_are_and_rooms_lie_within_their_zone() {
    let site = read("Name,Duration,Floor,Zone,Room\na,1d,2,A,\nb,1d,2,A,2.01\nc,1d,-1,,")
        .with(Edit::Schematic(90.0))
        .with(Edit::AcceptProposals);
    assert_eq!(site.places(), ["Level 2, Zone A", "Level 2, Zone A, Room 2.01", "Basement 1"]);
    assert_eq!(site.place("Level 2, Zone A").bounds(), site.place("Level 2, Zone A, Room 2.01").bounds());
    let site = read("Name,Duration,Building,Level\na,1d,A,1\nb,1d,B,2\nc L1,1d,,")
        .with(Edit::Schematic(90.0))
        .with(Edit::AcceptProposals);
    assert_eq!(site.places()[..2], ["Building A, Level 1", "Building B, Level 2"]);
}

#[test]
fn work_on_site_is_not_office_work_for_one_word() {
    let site = list(&[
        "Level 2 Design Studio painting",
        "Lay engineering bricks L1",
        "Level 2 pour per approved drawings",
        "L2 shop drawings",
    ]);
    assert_eq!(
        site.with(Edit::Build(SMALL)).with(Edit::AcceptProposals).places(),
        ["Level 2", "Level 1", "Level 2", "-"]
    );
}
