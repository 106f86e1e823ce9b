//! Workspaces of every shape: their volumes and overlaps, and what is refused or mended.

use crate::support::*;
use elbowroom::Project;
use elbowroom::private::measure;
use serde_json::{Value, json};
use std::f64::consts::PI;

fn site(shapes: &[Value]) -> Value {
    let workspaces = (b'a'..).zip(shapes).map(|(id, shape)| json!({"id": char::from(id), "shape": shape}));
    json!({"tasks": [], "workspaces": workspaces.collect::<Value>()})
}

fn volume(shape: Value) -> f64 {
    measure(&read(&site(&[shape]))).unwrap().volumes[0]
}

/// Of the first two.
fn overlap(shapes: &[Value]) -> f64 {
    let overlaps = measure(&read(&site(shapes))).unwrap().overlaps;
    overlaps.iter().find(|(pair, _)| *pair == [0, 1]).map_or(0.0, |(_, volume)| *volume)
}

fn refusal(shapes: &[Value]) -> String {
    Project::read(site(shapes).to_string().as_bytes()).unwrap_err().to_string()
}

fn cuboid(min: [f64; 3], max: [f64; 3]) -> Value {
    json!({"box": {"min": min, "max": max}})
}

fn cylinder(base: [f64; 3], radius: f64, height: f64) -> Value {
    json!({"cylinder": {"base": base, "radius": radius, "height": height}})
}

fn sphere(center: [f64; 3], radius: f64) -> Value {
    json!({"sphere": {"center": center, "radius": radius}})
}

fn placed(shape: &Value, rotate: [f64; 3], shift: [f64; 3]) -> Value {
    json!({"placed": {"shape": shape, "rotate": rotate, "move": shift}})
}

fn prism(outline: Value) -> Value {
    json!({"prism": {"outline": outline, "z": 0, "height": 2}})
}

/// Two triangles for each face, each with three vertices of its own, as STL files have them.
fn cube_soup(min: [f64; 3], side: f64) -> Vec<[[f64; 3]; 3]> {
    let corner = |bits: usize| [0, 1, 2].map(|axis| min[axis] + side * (bits >> axis & 1) as f64);
    let faces = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    faces.iter().flat_map(|&[a, b, c, d]| [[a, b, c].map(corner), [a, c, d].map(corner)]).collect()
}

fn mesh(soup: &[[[f64; 3]; 3]]) -> Value {
    let triangles: Vec<_> = (0..soup.len()).map(|nth| [3 * nth, 3 * nth + 1, 3 * nth + 2]).collect();
    json!({"mesh": {"vertices": soup.as_flattened(), "triangles": triangles}})
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected, "{found} for {expected}");
}

#[test]
fn the_sixteen_pairs_have_their_closed_forms_near_the_origin_and_far_from_it() {
    for (rotate, shift) in
        [([0.0; 3], [0.0; 3]), ([0.0; 3], [1e6 + 0.1, -1e6, 1e6]), ([10.0, 20.0, 33.0], [5e5, 5.8e6, 40.0])]
    {
        let mut project = file("tests/cases/shapes.json");
        let workspaces = project["workspaces"].as_array_mut().unwrap();
        for workspace in workspaces.iter_mut() {
            workspace["shape"] = placed(&workspace["shape"], rotate, shift);
        }
        let position =
            |id: &str| list(&project["workspaces"]).iter().position(|workspace| workspace["id"] == id).unwrap();
        let (found, rows) =
            (measure(&read(&project)).unwrap(), include_str!("../cases/shapes.expected.csv").lines().skip(1));
        assert_eq!((rows.clone().count(), found.overlaps.len()), (16, 14));
        for row in rows.map(|row| row.split(',').collect::<Vec<_>>()) {
            let (pair, [a, b, common, tolerance]) =
                ([row[0], row[1]].map(position), [2, 3, 4, 5].map(|at| row[at].parse().unwrap()));
            assert_near(found.volumes[pair[0]], a, tolerance);
            assert_near(found.volumes[pair[1]], b, tolerance);
            assert_near(
                found.overlaps.iter().find(|overlap| overlap.0 == pair).map_or(0.0, |overlap| overlap.1),
                common,
                tolerance,
            );
        }
    }
}

#[test]
fn shallow_overlaps_and_thin_shells_are_as_exact_as_deep_ones() {
    for (depth, rotate) in
        [0.05, 0.2, 0.5, 1.0, 3.0].into_iter().flat_map(|depth| [0.0, 17.0, 41.0].map(|turn| (depth, turn)))
    {
        let wall = placed(&cuboid([10.0 - depth, -20.0, -20.0], [30.0, 20.0, 20.0]), [0.0, 0.0, rotate], [0.0; 3]);
        let (near, cos) = (10.0 - depth, 1.0 - depth / 10.0);
        let segment = 100.0 * f64::acos(cos) - near * (100.0 - near * near).sqrt();
        assert_near(overlap(&[cylinder([0.0; 3], 10.0, 2.0), wall.clone()]), 2.0 * segment, 0.005);
        assert_near(overlap(&[sphere([0.0; 3], 10.0), wall]), PI * depth * depth * (10.0 - depth / 3.0), 0.005);
        let shell =
            json!({"difference": [sphere([0.0; 3], 10.0), placed(&sphere([0.0; 3], near), [rotate; 3], [0.0; 3])]});
        assert_near(volume(shell), 4.0 / 3.0 * PI * (1000.0 - near * near * near), 0.005);
    }
}

#[test]
fn round_solids_that_touch_do_not_overlap_however_their_facets_fall() {
    let tank = cylinder([0.0; 3], 8.0, 12.0);
    let scaffold = json!({"difference": [cylinder([0.0; 3], 10.0, 12.0), tank]});
    let wall = cuboid([8.0, -20.0, -20.0], [9.0, 20.0, 20.0]);
    for turn in [0.0, 1.0, 22.5, 77.7] {
        let turned = |shape| placed(shape, [0.0, 0.0, turn], [0.0; 3]);
        let (sin, cos) = f64::to_radians(turn).sin_cos();
        for pair in [
            [tank.clone(), turned(&scaffold)],
            [placed(&tank, [30.0, 0.0, 0.0], [0.0; 3]), placed(&turned(&scaffold), [30.0, 0.0, 0.0], [0.0; 3])],
            [tank.clone(), turned(&wall)],
            [sphere([0.0; 3], 8.0), turned(&wall)],
            [sphere([0.0, 0.0, 6.0], 8.0), turned(&scaffold)],
            [tank.clone(), cylinder([11.0 * cos, 11.0 * sin, 1.0], 3.0, 5.0)],
        ] {
            assert_eq!(overlap(&pair), 0.0, "{pair:?}");
        }
    }
    let plate = placed(&cuboid([-1.0, -1.0, 0.0], [70.0, 1.0, 0.001]), [10.0, 0.0, 0.0], [0.0; 3]);
    assert_near(overlap(&[sphere([0.0; 3], 50.0), plate]), 51.0 * 2.0 * 0.001, 0.005);
}

#[test]
fn slanted_rooms_on_map_coordinates_share_walls_and_floors_and_fill_their_storey() {
    let (sin, cos) = 0.4f64.sin_cos();
    let room = |[left, near, right, far]: [f64; 4], z: f64| {
        let outline = [[left, near], [right, near], [right, far], [left, far]];
        let outline = outline.map(|[x, y]| [1e6 + x * cos - y * sin, 1e6 + x * sin + y * cos]);
        json!({"prism": {"outline": outline, "z": z, "height": 3.1}})
    };
    let plans = [[0.0, 0.0, 40.0, 2.0], [0.0, 2.0, 13.0, 9.0], [13.0, 2.0, 40.0, 11.0]];
    let mut shapes: Vec<Value> = [0.2, 3.3].into_iter().flat_map(|z| plans.map(|plan| room(plan, z))).collect();
    let union = |ids: &str| json!({"union": ids.chars().map(|id| json!({"workspace": id})).collect::<Value>()});
    shapes.extend([union("hi"), union("abc"), union("def")]);
    let found = measure(&read(&site(&shapes))).unwrap();
    assert_near(found.volumes[6], 6.2 * (80.0 + 91.0 + 243.0), 1e-9);
    assert_eq!(found.overlaps.len(), 6 + 6 + 2, "{:?}", found.overlaps);
    for ([a, b], common) in found.overlaps {
        assert_near(common, found.volumes[a].min(found.volumes[b]), 1e-9);
    }
}

#[test]
fn unions_of_boxes_with_faces_in_common_keep_their_shape_however_they_are_nested_and_turned() {
    const CELL: [f64; 3] = [4.2, 5.1, 3.3];
    let rotations = [[0.0; 3], [0.0, 0.0, 30.0], [20.0, 35.0, 50.0]];
    for (mut dice, rotate) in random::many_dice(450).zip(rotations.into_iter().cycle()) {
        let blocks: Vec<_> =
            (0..6).map(|_| [0; 3].map(|_| dice.roll(0..=2)).map(|low| low..low + dice.roll(1..=3))).collect();
        let shapes = blocks.iter().map(|block| {
            let corner =
                |end: fn(&std::ops::Range<i64>) -> i64| [0, 1, 2].map(|axis| end(&block[axis]) as f64 * CELL[axis]);
            placed(&cuboid(corner(|cells| cells.start), corner(|cells| cells.end)), rotate, [0.0; 3])
        });
        let shapes: Vec<Value> = shapes.collect();
        let wing = json!({"union": [{"union": shapes[1..4]}, {"union": shapes[4..]}]});
        let holds = |nth: usize, cell: i64| {
            [cell % 5, cell / 5 % 5, cell / 25].iter().zip(&blocks[nth]).all(|(at, range)| range.contains(at))
        };
        let in_wing = (0..125).filter(|&cell| (1..6).any(|nth| holds(nth, cell)));
        let [whole, common] = [in_wing.clone().count(), in_wing.filter(|&cell| holds(0, cell)).count()]
            .map(|cells| cells as f64 * 4.2 * 5.1 * 3.3);
        assert_near(volume(wing.clone()), whole, 1e-6);
        assert_near(overlap(&[wing, shapes[0].clone()]), common, 1e-6);
    }
}

#[test]
fn a_shape_built_on_a_storey_meets_each_room_as_it_should() {
    let room = |nth: usize| {
        let (x, y) = ((nth % 6 * 5) as f64, (nth / 6 * 5) as f64);
        json!({"id": nth, "shape": cuboid([x, y, 0.0], [x + 4.0, y + 4.0, 3.0 + (nth % 3) as f64])})
    };
    let storey = json!({"union": (0..36).map(|nth| json!({"workspace": nth})).collect::<Value>()});
    let corridors = json!({"difference": [cuboid([0.0; 3], [30.0, 30.0, 3.0]), storey]});
    let shifted = json!({"id": "shifted", "shape": placed(&corridors, [0.0, 0.0, 90.0], [28.0, 0.0, 0.0])});
    let workspaces: Value =
        (0..36).map(room).chain([json!({"id": "corridors", "shape": corridors}), shifted]).collect();
    let overlaps = measure(&read(&json!({"tasks": [], "workspaces": workspaces}))).unwrap().overlaps;
    let of_rooms: Vec<_> =
        overlaps.into_iter().filter(|([a, _], _)| *a < 36).map(|([a, b], volume)| (a, b, volume.round())).collect();
    // A corridor runs along the east wall of each room, but for the last column, which it has passed.
    assert_eq!(of_rooms, (0..36).filter(|nth| nth % 6 < 5).map(|nth| (nth, 37, 12.0)).collect::<Vec<_>>());
}

#[test]
fn outlines_and_meshes_that_are_wound_the_wrong_way_or_repeat_points_are_mended() {
    assert_eq!(volume(prism(json!([[0, 0], [0, 3], [0, 3], [2, 3], [4, 3], [4, 0], [0, 0]]))), 24.0);
    let turned = |soup: &[[[f64; 3]; 3]], every: usize| -> Vec<_> {
        soup.iter().enumerate().map(|(nth, &[a, b, c])| if nth % every == 0 { [a, c, b] } else { [a, b, c] }).collect()
    };
    let (cube, cavity) = (cube_soup([0.0; 3], 4.0), cube_soup([1.0; 3], 1.0));
    let cases = [
        (cube.clone(), 64.0),
        (turned(&cube, 1), 64.0),
        (turned(&cube, 3), 64.0),
        ([&cube[..], &cube[..2], &[[[0.0; 3], [0.0; 3], [4.0; 3]]]].concat(), 64.0),
        ([cube.clone(), turned(&cavity, 1)].concat(), 63.0),
        ([cube.clone(), cavity.clone()].concat(), 63.0),
        ([turned(&cube, 1), cavity].concat(), 63.0),
        ([cube.clone(), turned(&cube, 1)].concat(), 64.0),
        ([cube.clone(), turned(&cube_soup([4.0, 0.0, 0.0], 4.0), 1)].concat(), 128.0),
        ([&cube_soup([0.0, 0.0, 0.499e-6], 4.0)[..6], &cube_soup([0.0, 0.0, 0.501e-6], 4.0)[6..]].concat(), 64.0),
        ([cube.clone(), turned(&cube_soup([9.0; 3], 1.0), 1)].concat(), 65.0),
        ([cube.clone(), cube_soup([4.0, 4.0, 0.0], 4.0)].concat(), 128.0),
        ([cube.clone(), cube_soup([4.0, 0.0, 0.0], 4.0)].concat(), 128.0),
        ([cube, cube_soup([3.0; 3], 4.0)].concat(), 127.0),
    ];
    for (soup, expected) in cases {
        assert_near(volume(mesh(&soup)), expected, 1e-9);
        assert_near(overlap(&[mesh(&soup), cuboid([-1.0; 3], [3.0, 0.5, 2.0])]), 3.0, 1e-6);
    }
}

#[test]
fn each_faulty_shape_is_refused_by_name_with_a_remedy_and_brings_no_false_faults() {
    let unit = cuboid([0.0; 3], [1.0; 3]);
    for (shape, cause) in [
        (
            mesh(&cube_soup([0.0; 3], 1.0)[1..]),
            "its mesh is open: a face is missing along the edge from vertex 0 to vertex 1. Close it",
        ),
        (mesh(&[]), "its shape is empty"),
        (
            json!({"mesh": {"vertices": [[0, 0, 0]], "triangles": [[0, 0, 1]]}}),
            "\"triangles\" has 1. Give three of its 1 vertices",
        ),
        (
            prism(json!([[0, 0], [4, 4], [4, 0], [0, 4]])),
            "the outline of its prism crosses itself at [2.00, 2.00]. List its corners in order",
        ),
        (prism(json!([[0, 0], [9, 3], [9, 0], [0, 1]])), "crosses itself at [2.25, 0.75]"),
        (
            prism(json!([[0, 0], [1, 1], [2, 2]])),
            "the outline of its prism encloses no area. Give it three or more corners",
        ),
        (prism(json!([])), "encloses no area"),
        (
            json!({"pyramid": {"outline": [[0, 0], [1, 0], [0, 1]], "z": 2, "apex": [0, 0, 2]}}),
            "its apex is level with its outline",
        ),
        (json!({"intersection": [unit, cuboid([1.0, 0.0, 0.0], [2.0; 3])]}), "have no volume in common. Move them"),
        (
            json!({"difference": [sphere([0.0; 3], 1.0), sphere([0.0; 3], 1.0)]}),
            "takes away all of the first shape. Put the shape to keep first",
        ),
        (json!({"union": []}), "Give a list of one or more shapes"),
        (sphere([0.0; 3], 0.0), "\"radius\" has 0. Give a number above 0"),
        (placed(&cylinder([0.0; 3], 1.0, -2.0), [0.0; 3], [0.0; 3]), "\"height\" has -2. Give a number above 0"),
        (json!({"cylindre": {}}), "Did you mean \"cylinder\"?"),
        (json!({"box": unit["box"], "sphere": {}}), "Give an object with one key"),
        (json!({"workspace": "z"}), "the unknown location \"z\""),
        (json!({"workspace": "a"}), "defined through itself: \"a\" → \"a\""),
        (
            json!({"union": [unit, {"workspace": "b"}]}),
            "defined through itself: \"a\" → \"b\" → \"a\". Give one of these a shape of its own",
        ),
    ] {
        let text = refusal(&[shape, json!({"intersection": [{"workspace": "a"}, unit]})]);
        assert!(text.starts_with("Location \"a\": ") && text.contains(cause) && text.lines().count() == 1, "{text}");
    }
    assert_mentions(
        &refusal(&[json!({"workspace": "b"}), Value::Null]),
        &["Location \"a\": its shape refers to \"b\", which has none"],
    );
}

#[test]
fn a_number_that_is_not_finite_is_refused_by_its_workspace() {
    for number in ["NaN", "Infinity", "-Infinity", "1e999"] {
        let text =
            site(&[sphere([0.0; 3], 77.0)]).to_string().replace("77.0", number).replace("\"a\"", r#""NaN \" inf""#);
        let refusal = Project::read(text.as_bytes()).unwrap_err().to_string();
        assert_mentions(
            &refusal,
            &["Location \"NaN \" inf\": \"radius\" has", "which is not a finite number. Give a number"],
        );
    }
}

#[test]
fn references_nest_64_deep_and_may_not_multiply_without_end() {
    let chain = |length: usize, link: &dyn Fn(Value) -> Value, order: fn(&mut [Value])| {
        let shape = |nth: usize| {
            nth.checked_sub(1).map_or(cylinder([0.0; 3], 5.0, 0.1), |before| link(json!({"workspace": before})))
        };
        let mut workspaces: Vec<Value> = (0..=length).map(|nth| json!({"id": nth, "shape": shape(nth)})).collect();
        order(&mut workspaces);
        Project::read(json!({"tasks": [], "workspaces": workspaces}).to_string().as_bytes())
            .map_err(|refusal| refusal.to_string())
    };
    let lifted = |shape| placed(&shape, [0.0; 3], [0.0, 0.0, 1.0]);
    for order in [|_| {}, <[Value]>::reverse] as [fn(&mut [Value]); 2] {
        assert!(measure(&chain(64, &lifted, order).unwrap()).unwrap().overlaps.is_empty());
        assert_mentions(&chain(65, &lifted, order).unwrap_err(), &["nest deeper than the limit of 64"]);
    }
    let doubled = |shape: Value| json!({"union": [shape.clone(), lifted(shape)]});
    assert_mentions(&chain(60, &doubled, |_| {}).unwrap_err(), &["more triangles", "limit of 10,000,000"]);
}

#[test]
fn tasks_crowd_each_other_by_their_true_shapes_and_not_by_the_boxes_around_them() {
    let scaffold = json!({"difference": [cylinder([0.0; 3], 10.0, 12.0), {"workspace": "a"}]});
    let task = |id| json!({"id": id, "duration": 5, "workspace": id, "fill": 1});
    let shapes =
        [cylinder([0.0; 3], 8.0, 12.0), scaffold, cuboid([8.0, 8.0, 0.0], [12.0; 3]), sphere([0.0, 0.0, 13.0], 2.0)];
    let project = with(&site(&shapes), json!({"tasks": (["a", "b", "c", "d"].map(task))}));
    assert_eq!(starts(&project, "lft"), json!([0, 0, 0, 5]));
}
