use super::opened::{Opened, assert_near};
use super::writer::*;
use crate::support::{column, list};

/// Rooms `a` and `b` of 4 × 4 m, with 0.2 m between them.
fn pair() -> Ifc {
    let mut ifc = Ifc::new();
    ifc.room("a", [0.0, 0.0, 4.0, 4.0]);
    ifc.room("b", [4.2, 0.0, 8.2, 4.0]);
    ifc
}

const BETWEEN: [f64; 4] = [4.0, -0.2, 4.2, 4.2];
const GAP: [f64; 4] = [4.0, 1.5, 4.2, 2.5];

fn metres(ifc: &Ifc, from: &str, to: &str) -> Option<f64> {
    Some(ifc.open().network().walk(from, to)?.metres)
}

#[test]
fn the_room_upstairs_is_as_far_as_the_stairs_make_it() {
    let house = Opened::of(HOUSE);
    let network = house.network();
    let walk = network.walk("101 Kitchen", "201 Bedroom").unwrap();
    assert!(walk.passes("/step ") && (20.0..26.0).contains(&walk.metres), "{}", walk.metres);
    for room in ["102 Living room", "103 Study", "202 Bathroom", "203 Nursery"] {
        assert_eq!(network.walk("101 Kitchen", room).unwrap().passes("/step "), room.starts_with('2'));
    }
    assert!(network.walk("200 Corridor", "204 Loft store").is_none());
    assert_eq!(house.warnings.lines().count(), 1);
    house.assert_warns(&["cannot be reached", ": \"204 Loft store\"."]);
    let is_at_waist = |z: f64| [1.35, 4.35].iter().any(|waist| (z - waist).abs() < 0.2);
    assert!(network.at.iter().all(|(id, at)| id.contains("/step ") || !id.contains('/') || is_at_waist(at[2])));
}

#[test]
fn only_a_door_or_an_open_doorway_leads_through_a_wall() {
    let through = |cut: &dyn Fn(&mut Ifc, &str)| {
        let mut ifc = pair();
        let wall = ifc.wall(BETWEEN);
        cut(&mut ifc, &wall);
        metres(&ifc, "a", "b")
    };
    assert_near(through(&|ifc, wall| ifc.door("door", wall, GAP)).unwrap(), 4.2, 0.01);
    assert_near(through(&|ifc, wall| ifc.door("deep", wall, [2.5, 1.5, 5.0, 2.5])).unwrap(), 4.2, 0.01);
    assert_near(through(&|ifc, wall| _ = ifc.opening(wall, GAP, 0.0)).unwrap(), 4.2, 0.01);
    assert_eq!(through(&|_, _| {}), None);
    assert_eq!(through(&|ifc, wall| ifc.filling("IFCWINDOW", "window", wall, GAP)), None);
    assert_eq!(through(&|ifc, wall| _ = ifc.opening(wall, GAP, 0.65)), None, "a hatch");
    assert_eq!(through(&|ifc, wall| _ = ifc.opening(wall, [4.0, 1.5, 4.1, 2.5], 0.0)), None, "a niche");
}

#[test]
fn rooms_that_meet_are_joined_unless_something_stands_between() {
    let joined = |kind: &str, plan| {
        let mut ifc = Ifc::new();
        _ = [("a", 0.0), ("b", 4.0)].map(|(name, x)| ifc.room(name, [x, 0.0, x + 4.0, 4.0]));
        let body = ifc.block(plan, 0.0, 1.1);
        ifc.element(kind, "", &body);
        metres(&ifc, "a", "b")
    };
    assert_near(joined("IFCWALL", [0.0, -0.2, 8.0, 0.0]).unwrap(), 4.0, 0.01);
    assert!(joined("IFCWALL", [3.9, 0.0, 4.1, 3.0]).unwrap() > 4.8);
    for kind in ["IFCWALL", "IFCCURTAINWALL", "IFCRAILING"] {
        assert_eq!(joined(kind, [3.95, 0.0, 4.05, 4.0]), None, "{kind}");
    }
    pair().open().assert_warns(&["no door, opening or stair", "along the axes"]);
}

#[test]
fn a_space_around_a_flat_is_no_way_through_its_walls() {
    let mut ifc = pair();
    ifc.room("flat", [0.0, 0.0, 8.2, 4.0]);
    assert_eq!(metres(&ifc, "a", "b"), None);
}

#[test]
fn a_walk_keeps_within_a_bent_corridor() {
    let mut ifc = Ifc::new();
    let bent = [[0.0, 0.0], [12.0, 0.0], [12.0, 20.0], [10.0, 20.0], [10.0, 2.0], [2.0, 2.0], [2.0, 20.0], [0.0, 20.0]];
    let body = ifc.prism(&bent, 0.0, 2.7);
    ifc.space("corridor", &body);
    for (name, x) in [("a", 0.0), ("b", 10.0)] {
        ifc.room(name, [x, 20.2, x + 2.0, 22.2]);
        let wall = ifc.wall([x, 20.0, x + 2.0, 20.2]);
        ifc.door(&format!("door {name}"), &wall, [x + 0.5, 20.0, x + 1.5, 20.2]);
    }
    let wall = ifc.wall([-0.2, 0.0, 0.0, 20.0]);
    ifc.filling("IFCWINDOW", "deep window", &wall, [-2.5, 9.0, 2.5, 10.0]);
    assert_near(metres(&ifc, "a", "b").unwrap(), 47.5, 0.02);
}

#[test]
fn a_long_corridor_is_walked_from_door_to_door_with_few_passages() {
    const ROOMS: usize = 120;
    let (mut ifc, length) = (Ifc::new(), 3.0 * ROOMS as f64);
    ifc.room("corridor", [0.0, 0.0, length, 2.0]);
    let wall = ifc.wall([0.0, 2.0, length, 2.2]);
    for nth in 0..ROOMS {
        let x = 3.0 * nth as f64;
        ifc.room(&format!("room {nth}"), [x, 2.2, x + 2.8, 6.2]);
        ifc.wall([x + 2.8, 2.2, x + 3.0, 6.2]);
        ifc.door(&format!("door {nth}"), &wall, [x + 0.9, 2.0, x + 1.9, 2.2]);
    }
    let model = ifc.open();
    assert_near(model.network().walk("room 0", "room 1").unwrap().metres, 8.0, 0.01);
    assert_near(model.network().walk("room 0", "room 119").unwrap().metres, 362.0, 0.01);
    assert!(list(&model.file["distance"]["passages"]).len() < 4 * ROOMS);
}

/// Two flats with a door at each end of the pair, and none between them.
fn add_outer_doors(ifc: &mut Ifc, storey: &str) {
    ifc.wall(BETWEEN);
    for x in [-0.2, 8.2] {
        let wall = ifc.wall([x, -0.2, x + 0.2, 4.2]);
        ifc.door(&format!("{storey} {x}"), &wall, [x, 1.5, x + 0.2, 2.5]);
    }
}

#[test]
fn outer_doors_are_joined_round_the_building_but_only_on_the_ground() {
    let mut ifc = pair();
    add_outer_doors(&mut ifc, "ground");
    ifc.add_storey("Level 2", [0.0, 0.0, 3.0]);
    _ = [("c", 0.0), ("d", 4.2)].map(|(name, x)| ifc.room(name, [x, 0.0, x + 4.0, 4.0]));
    add_outer_doors(&mut ifc, "upper");
    assert!((18.0..21.0).contains(&metres(&ifc, "a", "b").unwrap()));
    assert_eq!([metres(&ifc, "c", "d"), metres(&ifc, "a", "c")], [None; 2]);
}

/// A `well` through two storeys, with a door on each: at its one end below, and at the other above.
fn tower(well: &str, depth: f64) -> Ifc {
    let mut ifc = Ifc::new();
    let body = ifc.block([0.0, 0.0, 7.0, depth], 0.0, 5.7);
    ifc.space(well, &body);
    for (name, x) in [("below", 0.0), ("above", 5.5)] {
        if name == "above" {
            ifc.add_storey("Level 2", [0.0, 0.0, 3.0]);
        }
        ifc.room(name, [0.0, -3.2, 7.0, -0.2]);
        let wall = ifc.wall([0.0, -0.2, 7.0, 0.0]);
        ifc.door(&format!("door {name}"), &wall, [x + 0.2, -0.2, x + 1.2, 0.0]);
    }
    ifc
}

#[test]
fn a_tall_space_joins_floors_only_by_a_stair_a_ramp_or_a_lift() {
    assert_eq!(metres(&tower("Atrium", 6.0), "below", "above"), None);
    let lift = tower("Lift 1", 6.0).open();
    assert!(lift.network().walk("below", "above").unwrap().passes("/up"));
    lift.assert_warns(&["taken to have a lift or stair", "Lift 1"]);

    let mut ifc = tower("Lift and stair", 6.0);
    ifc.add_storey("Ground", [0.0; 3]);
    ifc.stair([1.5, 4.0], 15);
    let model = ifc.open();
    let walk = model.network().walk("below", "above").unwrap();
    assert!(walk.passes("/step ") && walk.metres > 19.0, "{}", walk.metres);

    let mut ifc = tower("Atrium", 6.0);
    let wedge = [4.0, 5.0].map(|y| [[1.0, y, -3.0], [6.0, y, -3.0], [6.0, y, 0.0]]).concat();
    let body = ifc.brep(&wedge, &[&[0, 1, 2], &[5, 4, 3], &[0, 3, 4, 1], &[1, 4, 5, 2], &[2, 5, 3, 0]]);
    ifc.element("IFCRAMP", "Ramp", &body);
    assert!(ifc.open().network().walk("below", "above").unwrap().passes("/step "));
}

#[test]
fn a_corridor_that_has_no_space_is_walked_all_the_same() {
    let mut ifc = pair();
    ifc.add_storey("Level 2", [0.0, 0.0, 3.0]);
    for (name, x) in [("c", -4.2), ("d", 10.2)] {
        ifc.room(name, [x, 0.0, x + 4.0, 4.0]);
        let x = if x < 0.0 { -0.2 } else { 10.0 };
        let wall = ifc.wall([x, -0.2, x + 0.2, 4.2]);
        ifc.door(&format!("door {name}"), &wall, [x, 1.5, x + 0.2, 2.5]);
    }
    _ = [-0.2, 4.0].map(|y| ifc.wall([0.0, y, 10.0, y + 0.2]));
    assert_near(metres(&ifc, "c", "d").unwrap(), 14.4, 0.01);
}

#[test]
fn junctions_keep_their_ids_when_a_model_is_exported_again() {
    let mut lines: Vec<String> = HOUSE.lines().map(|line| line.replace('#', "#70")).collect();
    let records = 7..lines.len() - 2;
    lines[records].reverse();
    let ids = |text: &str| column(&Opened::of(text).file["distance"]["junctions"], "id");
    let (before, after) = (ids(HOUSE), ids(&lines.join("\n").replace("=IFCSPACE(", "=IFCSPACE( ")));
    assert!(list(&before).len() > 12 && list(&before).iter().all(|id| list(&after).contains(id)));
}
