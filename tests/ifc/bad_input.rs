use super::opened::{Opened, refusal};
use super::structure::zipped;
use super::writer::*;
use crate::support::command::{run, scratch};
use crate::support::random::many_dice;
use crate::support::{Fate, assert_mentions, assert_varied, list, try_damaged};

#[test]
fn a_file_that_is_not_ifc_is_named_as_such() {
    let xml = "<?xml version=\"1.0\"?>\n<ifc:ifcXML xmlns:ifc=\"x\"><IfcProject/></ifc:ifcXML>";
    assert_mentions(
        &refusal(HOUSE.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'")),
        &["not IFC", "AUTOMOTIVE_DESIGN", "Export"],
    );
    assert_mentions(&refusal(HOUSE.replace("'IFC4'", "'IFC20_LONGFORM'")), &["IFC20_LONGFORM", "2x3, 4 or 4.3"]);
    assert_mentions(&refusal(xml), &["it is ifcXML", "plain IFC"]);
    assert_mentions(&refusal(zipped(&[("a.ifcxml", xml), ("b.png", "")])), &["it is ifcXML"]);
    assert_mentions(&refusal(zipped(&[("a.ifc", HOUSE), ("b.ifc", HOUSE)])), &["2 IFC models", "Unpack"]);
    for (name, content) in
        [("list.ifc", "Name,Duration\nDig,2d\n"), ("empty.IFC", ""), ("page.ifczip", "<html></html>")]
    {
        let outcome = run(&["inspect", &scratch(name, content)]);
        assert_eq!(outcome.code, 2);
        assert_mentions(&outcome.err, &["it is not IFC", "Export the model"]);
    }
}

#[test]
fn a_file_that_is_cut_off_is_named_as_such() {
    for length in (13..HOUSE.len() - 3).step_by(211) {
        assert_mentions(&refusal(&HOUSE[..length]), &["cut off", "again"]);
    }
    assert_mentions(&refusal(&zipped(&[("a.ifc", HOUSE)])[..900]), &["cut off"]);
}

#[test]
fn circles_and_loose_ends_lose_no_space() {
    let mut ifc = Ifc::new();
    let [a, b] = [("a", 0.0), ("b", 5.0)].map(|(name, x)| ifc.room(name, [x, 0.0, x + 4.0, 4.0]));
    ifc.room("a", [10.0, 0.0, 14.0, 4.0]);
    let [c, d] = ["c", "d"].map(|name| ifc.loose_space(name, "Body", ""));
    for (whole, part) in [(&a, &b), (&b, &a), (&c, &d), (&d, &c), (&c, &"#99999".into())] {
        ifc.relate("IFCRELAGGREGATES", whole, &[part]);
    }
    ifc.space("dangling", "#99998");
    let huge = ifc.block([0.0, 0.0, 1e300, 1e300], 0.0, 3.0);
    ifc.space("huge", &huge);
    let axes = ifc.axes([1.0, 0.0, 0.0]);
    let next = format!("#{}", axes[1..].parse::<u32>().unwrap() + 1);
    ifc.add(format!("IFCBOOLEANRESULT(.UNION.,{next},{next})"));
    ifc.space("own operand", &next);
    let circle = ifc.add("IFCLOCALPLACEMENT(OWN)");
    let body = ifc.block([0.0, 0.0, 1.0, 1.0], 0.0, 1.0);
    let representation = ifc.representation("Body", &body);
    let shape = ifc.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({representation}))"));
    ifc.rooted("IFCSPACE", "adrift", &format!("$,{circle},{shape},$,$,$,$"));
    let model = Opened::of(ifc.text().replace("OWN", &format!("{circle},{axes}")));
    assert_eq!(list(&model.file["workspaces"]).len(), 10);
    model.assert_warns(&["no GlobalId of their own", "\"a\""]);
    model.assert_warns(&["cannot be read", "dangling", "huge", "own operand"]);
    model.assert_warns(&["broken placement", "adrift"]);
    model.assert_warns(&["damaged or missing", "#99998"]);
}

#[test]
fn references_that_multiply_without_end_are_refused() {
    let mut ifc = Ifc::new();
    let (mut item, origin) = (ifc.point(&[0.0; 3]), ifc.axes([0.0; 3]));
    for _ in 0..15 {
        let representation = ifc.representation("Body", &vec![item; 50].join(","));
        let map = ifc.add(format!("IFCREPRESENTATIONMAP({origin},{representation}/*{}*/)", " ".repeat(20_000)));
        item = ifc.add(format!("IFCMAPPEDITEM({map},$)"));
    }
    ifc.space("endless", &item);
    assert_mentions(&refusal(ifc.text()), &["with its references written out", "limit"]);
}

#[test]
fn a_damaged_model_is_refused_or_reads_back() {
    let mut fates = Vec::new();
    for mut dice in many_dice(150) {
        let mut values: Vec<String> = HOUSE.split_inclusive([',', '(', ')']).map(String::from).collect();
        for _ in 0..dice.roll(1..=7) {
            let at = dice.roll(0..=values.len() as i64 - 1) as usize;
            let other = format!("#{}", dice.roll(0..=499));
            let forms = ["$", "0.", "-1.", "1.E300", "1.E8", "1.E-9", "''", "()", "'", &other, &other, &other];
            values[at] = format!("{}{}", dice.pick(&forms), &values[at][values[at].len() - 1..]);
        }
        let fate = try_damaged(values.concat().as_bytes());
        if fate != Fate::Unread {
            // This also compares the volumes before and after saving.
            Opened::of(values.concat());
        }
        fates.push(fate);
    }
    assert_varied(&fates);
}
