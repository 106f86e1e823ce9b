use super::opened::{Opened, assert_near};
use super::writer::*;
use serde_json::json;
use std::f64::consts::PI;

/// A box of 4 × 3 × 2 m, with one edge of its top raised by `rise`.
fn corners([x, y]: [f64; 2], rise: f64) -> Vec<[f64; 3]> {
    let level = |z: f64, rise: f64| [[x, y, z], [x + 4.0, y, z + rise], [x + 4.0, y + 3.0, z + rise], [x, y + 3.0, z]];
    [level(0.0, 0.0), level(2.0, rise)].concat()
}

const FACES: [&[usize]; 6] = [&[3, 2, 1, 0], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]];

fn point_list(ifc: &mut Ifc, points: &[[f64; 3]]) -> String {
    ifc.add(format!(
        "IFCCARTESIANPOINTLIST3D(({}))",
        points.iter().map(|point| numbers(point)).collect::<Vec<_>>().join(",")
    ))
}

#[test]
fn upright_bodies_are_boxes_or_prisms_however_they_are_written() {
    let mut ifc = Ifc::new();
    let [outer, hole] = [[0.0, 0.0, 5.0, 4.0], [1.0, 1.0, 2.0, 2.0]].map(|plan| ifc.ring(&rectangle(plan)));
    let bodies = [
        ("rectangle", ifc.extruded("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,4.,3.)", 0.0, 2.0)),
        ("holed", ifc.extruded(format!("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},({hole}))"), 0.0, 2.0)),
        ("downward", ifc.block([0.0, 0.0, 4.0, 3.0], 2.0, -2.0)),
        ("trapezium", ifc.extruded("IFCTRAPEZIUMPROFILEDEF(.AREA.,$,$,4.,2.,3.,0.5)", 0.0, 2.0)),
        ("brep", ifc.brep(&corners([9.0, 0.0], 0.0), &FACES)),
        ("two items", [[0.0, 0.0, 4.0, 3.0], [3.0, 0.0, 6.0, 1.0]].map(|plan| ifc.block(plan, 0.0, 2.0)).join(",")),
    ];
    for (name, body) in &bodies {
        ifc.space(name, body);
    }
    let model = Opened::of(ifc.text().replace("IFCPRODUCTDEFINITIONSHAPE", "IFCPRODUCTREPRESENTATION"));
    assert_eq!(model.place("rectangle")["shape"], json!({"box": {"min": [-2, -1.5, 0], "max": [2, 1.5, 2]}}));
    assert_eq!(model.place("downward")["shape"], json!({"box": {"min": [0, 0, 0], "max": [4, 3, 2]}}));
    model.assert_shape("trapezium", "prism", 18.0);
    model.assert_shape("holed", "prism", 38.0);
    model.assert_shape("brep", "box", 24.0);
    model.assert_shape("two items", "prism", 28.0);
}

#[test]
fn round_rooms_keep_their_area() {
    let mut ifc = Ifc::new();
    let many: Corners =
        (0..200).map(|nth| (f64::from(nth) * PI / 100.0).sin_cos()).map(|(y, x)| [3.0 * x, 3.0 * y]).collect();
    let points = ifc.add("IFCCARTESIANPOINTLIST2D(((3.,0.),(0.,3.),(-3.,0.)))");
    let indexed = ifc.add(format!("IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),.F.)"));
    let [center, east, west] = [0.0, 3.0, -3.0001].map(|x| ifc.point(&[x, 0.0]));
    let axes = ifc.add(format!("IFCAXIS2PLACEMENT2D({center},$)"));
    let circle = ifc.add(format!("IFCCIRCLE({axes},3.)"));
    let parts = [
        format!("IFCTRIMMEDCURVE({circle},({east}),({west}),.T.,.CARTESIAN.)"),
        format!("IFCPOLYLINE(({west},{east}))"),
    ];
    let segments = parts.map(|part| {
        let curve = ifc.add(part);
        ifc.add(format!("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{curve})"))
    });
    let composite = ifc.add(format!("IFCCOMPOSITECURVE(({}),.F.)", segments.join(",")));
    let drawn = |curve| format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})");
    let bodies = [
        ("circle", ifc.extruded("IFCCIRCLEPROFILEDEF(.AREA.,$,$,3.)", 0.0, 1.0)),
        ("ellipse", ifc.extruded("IFCELLIPSEPROFILEDEF(.AREA.,$,$,4.5,2.)", 0.0, 1.0)),
        ("polygon", ifc.prism(&many, 0.0, 1.0)),
        ("indexed", ifc.extruded(drawn(indexed), 0.0, 2.0)),
        ("composite", ifc.extruded(drawn(composite), 0.0, 2.0)),
    ];
    for (name, body) in &bodies {
        ifc.space(name, body);
    }
    let model = ifc.open();
    for (name, _) in &bodies {
        assert_near(model.volume(name), 9.0 * PI, 0.002);
    }
}

#[test]
fn sloping_bodies_are_meshes() {
    let mut ifc = Ifc::new();
    let (vertices, whole) = (corners([0.0, 0.0], 1.0), ifc.block([0.0, 0.0, 4.0, 3.0], 0.0, 5.0));
    let (shell, list) = (ifc.faces(&vertices, &FACES), point_list(&mut ifc, &vertices));
    let face = |corners: &[usize]| {
        format!("({})", corners.iter().map(|at| (at + 1).to_string()).collect::<Vec<_>>().join(","))
    };
    let polygons = FACES.map(|corners| ifc.add(format!("IFCINDEXEDPOLYGONALFACE({})", face(corners)))).join(",");
    let triangles = FACES.map(|at| format!("{},{}", face(&at[..3]), face(&[at[0], at[2], at[3]]))).join(",");
    let (origin, normal) = (ifc.point(&[0.0, 0.0, 2.0]), ifc.direction([-1.0, 0.0, 4.0]));
    let axes = ifc.add(format!("IFCAXIS2PLACEMENT3D({origin},{normal},$)"));
    let plane = ifc.add(format!("IFCPLANE({axes})"));
    let above = ifc.add(format!("IFCHALFSPACESOLID({plane},.F.)"));
    let (base, half) = (ifc.axes([0.0; 3]), ifc.ring(&rectangle([-1.0, -1.0, 5.0, 1.5])));
    let bounded = ifc.add(format!("IFCPOLYGONALBOUNDEDHALFSPACE({plane},.F.,{base},{half})"));
    let set = ifc.add(format!("IFCPOLYGONALFACESET({list},.T.,({polygons}),$)"));
    let tree = ifc.add(format!("IFCBOOLEANRESULT(.INTERSECTION.,{whole},{set})"));
    let loose = FACES.map(|face| {
        let shell = ifc.faces(&vertices, &[face]);
        ifc.add(format!("IFCSHELLBASEDSURFACEMODEL(({shell}))"))
    });
    let bodies = [
        ("brep", ifc.add(format!("IFCFACETEDBREP({shell})")), 30.0),
        ("surfaces", ifc.add(format!("IFCFACEBASEDSURFACEMODEL(({shell}))")), 30.0),
        ("loose faces", loose.join(","), 30.0),
        ("triangles", ifc.add(format!("IFCTRIANGULATEDFACESET({list},$,.T.,({triangles}),$)")), 30.0),
        ("polygons", set, 30.0),
        ("clipped", ifc.add(format!("IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{whole},{above})")), 30.0),
        ("half clipped", ifc.add(format!("IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{whole},{bounded})")), 45.0),
        ("tree", ifc.add(format!("IFCCSGSOLID({tree})")), 30.0),
    ];
    for (name, body, _) in &bodies {
        ifc.space(name, body);
    }
    let model = ifc.open();
    for (name, _, volume) in &bodies {
        model.assert_shape(name, "mesh", *volume);
    }
    assert!(!model.warnings.contains("These spaces have"), "{}", model.warnings);
}

#[test]
fn a_solid_of_revolution_is_read() {
    let mut ifc = Ifc::new();
    let (ring, origin, up) =
        (ifc.ring(&rectangle([2.0, 0.0, 4.0, 3.0])), ifc.point(&[0.0; 3]), ifc.direction([0.0, 1.0, 0.0]));
    let profile = ifc.add(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{ring})"));
    let (axis, axes) = (ifc.add(format!("IFCAXIS1PLACEMENT({origin},{up})")), ifc.axes([0.0; 3]));
    let body = ifc.add(format!("IFCREVOLVEDAREASOLID({profile},{axes},{axis},{PI})"));
    ifc.space("arch", &body);
    assert_near(ifc.open().volume("arch"), 18.0 * PI, 0.005);
}

#[test]
fn a_mapped_item_is_moved_turned_and_scaled() {
    let mut ifc = Ifc::new();
    let (body, origin) = (ifc.block([0.0, 0.0, 4.0, 3.0], 0.0, 2.0), ifc.axes([0.0; 3]));
    let representation = ifc.representation("Body", &body);
    let map = ifc.add(format!("IFCREPRESENTATIONMAP({origin},{representation})"));
    let (x, y, at) = (ifc.direction([0.0, 1.0, 0.0]), ifc.direction([-1.0, 0.0, 0.0]), ifc.point(&[10.0, 0.0, 0.0]));
    let operator = ifc.add(format!("IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM({x},{y},{at},2.,$,1.,1.5)"));
    let item = ifc.add(format!("IFCMAPPEDITEM({map},{operator})"));
    ifc.space("copy", &item);
    assert_eq!(ifc.open().place("copy")["shape"], json!({"box": {"min": [7, 0, 0], "max": [10, 8, 3]}}));
}

#[test]
fn any_unit_of_length_gives_metres() {
    let millimetre = "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)";
    let inch = [
        millimetre,
        "IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(25.4),#1)",
        "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'INCH',#2)",
    ];
    for (schema, units, metres) in [("IFC2X3", &[millimetre][..], 0.001f64), ("IFC4X3", &inch, 0.0254)] {
        let mut ifc = Ifc::with(schema, units);
        ifc.add_storey("Level 2", [0.0, 0.0, 1000.0]);
        let body = ifc.block([0.0, 0.0, 400.0, 300.0], 0.0, 200.0);
        ifc.space("room", &body);
        let model = ifc.open();
        model.assert_shape("room", "box", 24e6 * metres.powi(3));
        assert_near(model.place("room")["shape"]["box"]["min"][2].as_f64().unwrap(), 1000.0 * metres, 1e-9);
    }
}

#[test]
fn a_georeferenced_site_keeps_its_millimetres() {
    let ([east, north], mut ifc) = ([2_600_000.123, 5_400_000.456], Ifc::new());
    let body = ifc.brep(&corners([east, north], 1.0), &FACES);
    ifc.space("far points", &body);
    ifc.add_storey("Level 2", [east, north, 400.0]);
    ifc.room("far placement", [0.0, 0.0, 4.001, 3.0]);
    let model = ifc.open();
    assert_near(model.volume("far points"), 30.0, 1e-8);
    assert_near(model.place("far placement")["shape"]["box"]["max"][0].as_f64().unwrap(), east + 4.001, 1e-14);
}

#[test]
fn broken_bodies_are_mended_or_approximated_by_name() {
    let (mut ifc, vertices) = (Ifc::new(), corners([0.0, 0.0], 1.0));
    let cracked = [&vertices[..], &[[0.0004, 0.0, 2.0003]]].concat();
    let bodies = [
        ("no lid", ifc.brep(&vertices, &[&FACES[..1], &FACES[2..]].concat()), 30.0),
        ("turned face", ifc.brep(&vertices, &[&FACES[..5], &[&[7, 4, 0, 3]]].concat()), 30.0),
        ("cracked", ifc.brep(&cracked, &[&FACES[..5], &[&[3, 0, 8, 7]]].concat()), 30.0),
        ("bow tie", ifc.prism(&[[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 4.0]], 0.0, 2.0), 16.0),
        ("two lids", ifc.brep(&vertices, &FACES[..2]), 36.0),
    ];
    for (name, body, _) in &bodies {
        ifc.space(name, body);
    }
    let model = ifc.open();
    for (name, _, volume) in &bodies {
        assert_near(model.volume(name), *volume, 1e-3);
    }
    model.assert_warns(&["was mended", "no lid", "turned face", "cracked", "bow tie"]);
    model.assert_warns(&["past mending", "two lids"]);
}

#[test]
fn a_space_with_no_body_gets_the_next_best_thing() {
    let mut ifc = Ifc::new();
    let (ring, origin) = (ifc.ring(&rectangle([0.0, 0.0, 4.0, 3.0])), ifc.point(&[0.0; 3]));
    let (curves, bounds) =
        (ifc.add(format!("IFCGEOMETRICCURVESET(({ring}))")), ifc.add(format!("IFCBOUNDINGBOX({origin},4.,3.,2.)")));
    ifc.space_seen("footprint", "FootPrint", &curves);
    let face = ifc.brep(&corners([0.0, 0.0], 0.0), &FACES[..1]);
    ifc.space("one face", &face);
    ifc.space_seen("boxed", "Box", &bounds);
    let high = ifc.space_seen("high", "FootPrint", &ring);
    let [bounded, stated, overstated, _] = ["bounded", "stated", "overstated", "bare"].map(|name| ifc.space(name, ""));
    for z in [0.0, 2.5] {
        let axes = ifc.axes([0.0, 0.0, z]);
        let plane = ifc.add(format!("IFCPLANE({axes})"));
        let surface = ifc.add(format!("IFCCURVEBOUNDEDPLANE({plane},{ring},())"));
        let connection = ifc.add(format!("IFCCONNECTIONSURFACEGEOMETRY({surface},$)"));
        ifc.rooted("IFCRELSPACEBOUNDARY", "", &format!("{bounded},$,{connection},.PHYSICAL.,.INTERNAL."));
    }
    for (space, quantity) in [
        (&high, "IFCQUANTITYLENGTH('Height',$,$,5.,$)"),
        (&stated, "IFCQUANTITYVOLUME('NetVolume',$,$,41.,$)"),
        (&overstated, "IFCQUANTITYVOLUME('NetVolume',$,$,41000.,$)"),
        (&overstated, "IFCQUANTITYAREA('NetFloorArea',$,$,14.,$)"),
    ] {
        let quantity = ifc.add(quantity);
        let set = ifc.rooted("IFCELEMENTQUANTITY", "", &format!("$,({quantity})"));
        ifc.relate("IFCRELDEFINESBYPROPERTIES", &set, &[space]);
    }
    let model = ifc.open();
    for (name, volume, note) in [
        ("footprint", 36.0, "raised by 3 m"),
        ("one face", 36.0, "raised by 3 m"),
        ("high", 60.0, "stated heights"),
        ("boxed", 24.0, "bounding boxes"),
        ("bounded", 30.0, "their boundaries"),
        ("stated", 41.0, "stated volumes"),
        ("overstated", 42.0, "stated volumes"),
        ("bare", f64::INFINITY, "no shape, position or volume"),
    ] {
        assert_eq!(model.volume(name), volume, "{name}");
        model.assert_warns(&[note, name]);
    }
}

#[test]
fn primitives_and_rounded_rectangles_have_their_volumes() {
    let mut ifc = Ifc::new();
    let at = ifc.axes([0.0; 3]);
    let bodies = [
        ("cylinder", ifc.add(format!("IFCRIGHTCIRCULARCYLINDER({at},3.,2.)")), 12.0 * PI),
        ("cone", ifc.add(format!("IFCRIGHTCIRCULARCONE({at},3.,2.)")), 4.0 * PI),
        ("pyramid", ifc.add(format!("IFCRECTANGULARPYRAMID({at},3.,2.,4.)")), 8.0),
        ("rounded", ifc.extruded("IFCROUNDEDRECTANGLEPROFILEDEF(.AREA.,$,$,4.,3.,1.)", 0.0, 1.0), 8.0 + PI),
    ];
    for (name, body, _) in &bodies {
        ifc.space(name, body);
    }
    let model = ifc.open();
    for &(name, _, volume) in &bodies {
        assert_near(model.volume(name), volume, 0.001);
    }
}
