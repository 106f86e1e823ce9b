use super::opened::Opened;
use super::writer::*;
use crate::support::column;
use serde_json::json;
use std::io::{Cursor, Write};

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn storeys_are_the_unions_of_their_spaces() {
    let house = Opened::of(HOUSE);
    let (kitchen, floor) = (house.place("101 Kitchen"), house.place("Level 1"));
    assert!(HOUSE.contains(&format!("IFCSPACE('{}',$,'101'", kitchen["id"].as_str().unwrap())));
    assert_eq!(
        [&kitchen["floor"], &kitchen["origin"], &floor["kind"]],
        [&floor["id"], &json!("model"), &json!("floor")]
    );
    let rooms = ["100 Corridor", "101 Kitchen", "102 Living room", "103 Study"];
    assert_eq!(column(&floor["shape"]["union"], "workspace"), json!(rooms.map(|room| &house.place(room)["id"])));
    house.assert_shape("Level 1", "union", rooms.iter().map(|room| house.volume(room)).sum());
    assert_eq!((&house.file["start"], &house.file["tasks"]), (&json!("2027-01-04T08:00"), &json!([])));
}

#[test]
fn a_model_is_the_same_however_it_is_saved() {
    let wide: Vec<u8> = format!("\u{feff}{HOUSE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms = [
        format!("\u{feff}\r\n /* Exported */\n{}", HOUSE.replace('\n', "\r\n")).into_bytes(),
        HOUSE.replace('\n', "").replace("=IFCSPACE(", " = IfcSpace (").into_bytes(),
        wide,
        zipped(&[("house.ifc", HOUSE)]),
        zipped(&[("textures/brick.png", "brick"), ("model/HOUSE.IFC", HOUSE), ("readme.txt", "")]),
    ];
    let plain = Opened::of(HOUSE).file;
    for form in forms {
        assert_eq!(Opened::of(form).file, plain);
    }
}

#[test]
fn names_lose_their_escapes() {
    let escaped = HOUSE.replace("Kitchen", r"K\X\FCche \X2\041A0443\X0\ Jo''s \S\d").replace("'103'", "'Study'");
    let model = Opened::of(escaped);
    assert_eq!(model.volume("101 Küche Ку Jo's ä"), model.volume("Study"));
    let legacy: Vec<u8> = HOUSE.replace("Kitchen", "Küche für Gäste").chars().map(|letter| letter as u8).collect();
    let model = Opened::of(legacy);
    assert!(model.volume("101 Küche für Gäste") > 0.0);
    model.assert_warns(&["not UTF-8", "windows-1252"]);
}

#[test]
fn spaces_find_their_storey_through_any_relation() {
    let mut ifc = Ifc::new();
    ifc.add_storey("Level 2", [0.0, 0.0, 3.0]);
    let (flat, storey) = (ifc.space("flat", ""), ifc.storey.clone());
    let [nested, contained, _] = [("nested", 0.0), ("contained", 5.0), ("astray", 10.0)].map(|(name, x)| {
        let body = ifc.block([x, 0.0, x + 4.0, 3.0], 0.0, 2.0);
        ifc.loose_space(name, "Body", &body)
    });
    ifc.relate("IFCRELAGGREGATES", &flat, &[&nested]);
    ifc.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", &storey, &[&contained]);
    let model = ifc.open();
    for name in ["flat", "nested", "contained", "astray"] {
        assert_eq!(model.place(name)["floor"], model.place("Level 2")["id"]);
    }
    model.assert_shape("flat", "union", 24.0);
    model.assert_shape("Level 2", "union", 72.0);
    model.assert_warns(&["belong to no storey", "astray"]);
    model.assert_warns(&["These storeys have no spaces", "Level 1"]);
}

#[test]
fn zones_are_groups_and_storeys_are_named_by_their_buildings() {
    let mut ifc = Ifc::new();
    let [a, b] = [("a", 0.0), ("b", 5.0)].map(|(name, x)| ifc.room(name, [x, 0.0, x + 2.0, 5.0]));
    ifc.building = ifc.rooted("IFCBUILDING", "Annex", "$,$,$,$,.ELEMENT.,$,$,$");
    ifc.add_storey("Ground", [20.0, 0.0, 0.0]);
    let (c, body) = (ifc.room("c", [0.0, 0.0, 2.0, 5.0]), ifc.block([0.0, 0.0, 5.0, 5.0], 0.0, 4.0));
    let [inner, outer, _] = ["inner", "outer", "empty"].map(|name| ifc.rooted("IFCZONE", name, "$,$"));
    let fire = ifc.product("IFCSPATIALZONE", "fire", "Body", "", "$,$");
    ifc.product("IFCSPATIALZONE", "drawn", "Body", &body, "$,$");
    ifc.relate("IFCRELASSIGNSTOGROUP", &inner, &[&a, &b, &outer]);
    ifc.relate("IFCRELASSIGNSTOGROUP", &outer, &[&inner, &c]);
    ifc.relate("IFCRELREFERENCEDINSPATIALSTRUCTURE", &fire, &[&a, &b]);
    let model = ifc.open();
    model.assert_shape("outer", "union", 81.0);
    model.assert_shape("fire", "union", 54.0);
    model.assert_shape("drawn", "box", 100.0);
    model.assert_shape("Annex Ground", "union", 27.0);
    assert_eq!(
        [&model.place("fire")["floor"], &model.place("outer")["floor"]],
        [&model.place("Main Level 1")["id"], &json!(null)]
    );
    assert_eq!(model.place("outer")["kind"], "group");
    model.assert_warns(&["These zones have no shape", "empty"]);
}

#[test]
fn a_model_with_no_spaces_has_a_workspace_for_each_storey() {
    let mut ifc = Ifc::new();
    _ = [0.0, 5.8].map(|y| ifc.wall([0.0, y, 10.0, y + 0.2]));
    let tree = ifc.block([30.0, 0.0, 31.0, 1.0], 0.0, 9.0);
    ifc.element("IFCGEOGRAPHICELEMENT", "Tree", &tree);
    ifc.add_storey("Level 2", [0.0, 0.0, 3.0]);
    let slab = ifc.block([0.0, 0.0, 5.0, 6.0], -0.3, 0.3);
    ifc.element("IFCSLAB", "Deck", &slab);
    let model = ifc.open();
    assert_eq!(model.place("Level 1")["shape"], json!({"box": {"min": [0, 0, 0], "max": [10, 6, 3]}}));
    assert_eq!(model.place("Level 2")["shape"], json!({"box": {"min": [0, 0, 3], "max": [5, 6, 6]}}));
    model.assert_warns(&["The model has no spaces", "Level 1", "Level 2"]);
    assert_eq!(model.file["distance"]["by"], "manhattan");
}
