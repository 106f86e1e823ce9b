use super::*;
use serde_json::json;
use test_support::opened;

fn small() -> Document {
    empty().with(Edit::Build(SMALL))
}

fn change(id: &str, change: ZoneChange) -> Edit {
    Edit::Zone(id.into(), change)
}

#[test]
fn a_building_has_floors_of_zones_and_the_room_upstairs_is_as_far_as_the_stairs_make_it() {
    let site = small();
    assert_eq!((site.place("Level 2").room(), site.place("Level 2").floor_area), (288.0, Some(96.0)));
    assert_eq!(site.unreached(), [""; 0]);
    assert_eq!(site.walk("Level 1, Zone 1", "Level 1, Zone 2"), 8.0);
    let to_the_landing = 8.0 + 4f64.hypot(0.5) + 1.5;
    assert!((site.walk("Level 1, Zone 2", "Level 2, Zone 2") - (2.0 * to_the_landing + 9.0)).abs() < 1e-9);
}

#[test]
fn a_second_building_stands_clear_is_named_as_unreached_and_a_yard_joins_the_two() {
    let mut site = small().with(Edit::Build(Building { floors: 1, bays: [1, 1], ..SMALL }));
    assert_eq!(site.unreached(), ["Building B, Level 1, Zone 1"]);
    assert!(site.walk("Level 1, Zone 2", "Building B, Level 1, Zone 1") > 15.0, "a way is assumed meanwhile");
    site.edit(rectangle(PlaceKind::Yard, 0.0, [16.0, 0.0, 31.0, 6.0]));
    assert_eq!(site.unreached(), [""; 0]);
}

#[test]
fn a_closed_passage_stays_closed_through_other_edits_until_a_connection_is_made() {
    let mut site =
        small().with(Edit::Close(["Level 1, Zone 2", "Level 1, Zone 1 | Level 1, Zone 2"].map(String::from)));
    site.edit(change("Level 2, Zone 2", ZoneChange::Move([0.0, 1.0, 0.0])));
    assert_eq!(site.unreached(), ["Level 1, Zone 2"]);
    site.edit(Edit::Connect(vec![["Level 1, Zone 2", "Level 2, Zone 2"].map(String::from)]));
    site.edit(change("Level 2, Zone 2", ZoneChange::Move([0.0, -1.0, 0.0])));
    assert_eq!(site.unreached(), [""; 0]);
    assert!(site.walk("Level 1, Zone 1", "Level 1, Zone 2") > 30.0);
}

#[test]
fn a_drawn_floor_is_copied_upward_and_its_hoist_goes_along() {
    let mut site = empty().with(rectangle(PlaceKind::Space, 0.0, [0.0, 0.0, 10.0, 5.0])).with(rectangle(
        PlaceKind::Space,
        0.0,
        [10.2, 0.0, 14.0, 5.0],
    ));
    site.edit(rectangle(PlaceKind::Hoist, 0.0, [0.0, 5.0, 2.0, 7.0]));
    site.edit(Edit::CopyFloor { z: 0.0, copies: 2 });
    assert_eq!(site.place("Level 3, Zone 2").bounds(), Some(Bounds { min: [10.2, 0.0, 6.0], max: [14.0, 5.0, 9.0] }));
    assert_eq!((site.place("Hoist 1").room(), site.unreached().len()), (36.0, 0));
    assert_eq!(site.walk("Level 1, Zone 1", "Level 3, Zone 1") - site.walk("Level 1, Zone 1", "Level 2, Zone 1"), 3.0);
}

#[test]
fn splitting_and_merging_keep_the_volume_and_plain_shapes() {
    let mut site = small().with(change("Level 1, Zone 1", ZoneChange::Split([[3.0, -1.0], [3.0, 2.0]])));
    assert_eq!(
        site.place("Level 1, Zone 1").shape,
        Some(Shape::Box(Bounds { min: [3.0, 0.0, 0.0], max: [8.0, 6.0, 3.0] }))
    );
    site.edit(change("Level 1, Zone 2", ZoneChange::Split([[8.0, 0.0], [16.0, 6.0]])));
    assert!(
        (site.place("Level 1, Zone 4").room() - 72.0).abs() < 1e-6
            && (site.place("Level 1").room() - 288.0).abs() < 1e-6
    );
    site.edit(change("Level 1, Zone 1", ZoneChange::Combine(Operation::Union, "Level 1, Zone 3".into())));
    assert_eq!(site.place("Level 1, Zone 1").shape, small().place("Level 1, Zone 1").shape);
    assert!(workspace_by_id(&site.project, "Level 1, Zone 3").is_err() && site.unreached().is_empty());
}

#[test]
fn a_bad_change_names_the_zone_and_a_remedy() {
    let (site, flat) = (small(), Shape::Box(Bounds { min: [0.0; 3], max: [4.0, 0.0, 3.0] }));
    let bow_tie = Shape::Prism {
        outline: vec![[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 3.0]],
        holes: Vec::new(),
        z: 0.0,
        height: 3.0,
    };
    for (bad, why) in [
        (ZoneChange::Reshape(flat), "no volume"),
        (ZoneChange::Reshape(bow_tie), "crosses itself"),
        (ZoneChange::Split([[50.0, 0.0], [50.0, 9.0]]), "does not cross"),
        (ZoneChange::Combine(Operation::Intersection, "Level 2, Zone 2".into()), "no volume in common"),
    ] {
        let refusal = site.refusal(change("Level 1, Zone 1", bad));
        assert!(refusal.starts_with("Location \"Level 1, Zone 1\"") && refusal.contains(why), "{refusal}");
    }
    assert!(site.refusal(Edit::Build(Building { bays: [u32::MAX; 2], ..SMALL })).contains("200,000"));
}

#[test]
fn a_revised_model_keeps_the_tasks_places_and_lists_what_changed() {
    let model = |rooms: &[(&str, &str, f64)]| {
        let room = |(nth, &(id, name, depth)): (usize, &(&str, &str, f64))| json!({"id": id, "name": name, "origin": "model", "shape": {"box": {"min": [10 * nth, 0, 0], "max": [10 * nth + 5, depth, 3]}}});
        Edit::Model(Box::new(
            opened(json!({"tasks": [], "workspaces": rooms.iter().enumerate().map(room).collect::<Vec<_>>()})).project,
        ))
    };
    let mut site = read("Name,Duration,Location\nTile,1d,Kitchen\nPaint,1d,Hall\nFit,1d,Bath\nClean,1d,Attic");
    site.edit(model(&[
        ("k", "Kitchen", 4.0),
        ("h", "Hall", 4.0),
        ("b", "Bath", 4.0),
        ("a", "Attic", 4.0),
        ("s", "Shed", 4.0),
    ]));
    site.edit(Edit::AcceptProposals);
    let notices =
        site.edit(model(&[("k", "Galley", 4.0), ("h", "Hall", 6.0), ("b2", "Bath", 4.0), ("p", "Porch", 4.0)]));
    assert_eq!(site.places(), ["Galley", "Hall", "Bath", "Attic"]);
    assert_eq!(site.place("h").room(), 90.0);
    assert_eq!(
        notices,
        [
            "New (1): Porch.",
            "Removed (1): Shed.",
            "Moved or resized (1): Hall (60.0 to 90.0 m³).",
            "Renamed (1): Kitchen to Galley.",
            "Gone from the model, but kept for the work that is there (1): Attic.",
            "With a new GlobalId, and known by name and floor (1): Bath.",
        ]
    );
}
